"""The built-in names, their units, and where each may be used."""

from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase

from rules_engine.formula import tree
from rules_engine.formula.checker import Vocabulary
from rules_engine.formula.tree import Definition, Formula
from rules_engine.formula.units import BY_NAME, DATE, DOLLARS, PLAIN, RATE, TEXT, YEARS, YES_NO, Units
from rules_engine.formula.values import SEXES, STATUSES
from rules_engine.spec.exit_facts import SHARE_WITH
from rules_engine.spec.fund_names import FUND_NAMES
from rules_engine.spec.plan import Plan
from rules_engine.spec.provisions import AFTER_EXIT

# A plan may not take these names for its own.
RESERVED: dict[str, Units] = {
    "age": YEARS,
    "service": YEARS,
    "pay": DOLLARS,
    "sex": TEXT,
    "status": TEXT,
    "hire_date": DATE,
    "date": DATE,
    "cpi": RATE,
    "benefit": DOLLARS,
    "allowance": DOLLARS,
    "original_allowance": DOLLARS,
    "years_in_pay": YEARS,
    "age_at_death": YEARS,
}
# A plan's own name wins over these, so that more can be added without breaking any plan.
BUILT_IN = RESERVED | {
    "price_index": PLAIN,
    "pension_start_date": DATE,
    "plan_year_start": DATE,
    "take_up": RATE,
    "children": PLAIN,
    "parents": PLAIN,
    "has_spouse": YES_NO,
    "in_drop": YES_NO,
}
CENSUS_COLUMNS = {
    name: RESERVED[name] for name in ("sex", "age", "service", "hire_date", "pay", "benefit", "years_in_pay")
}
CENSUS_COLUMNS |= {"original_benefit": DOLLARS, "starts_at_age": YEARS, "ends_at_age": YEARS}

# Names that are known only in some places: those in words, and as patterns of paths.
_AFTER_EXIT = "in pensioners' rules, such as `survivors` and `increases`, and in a section's `applies_to`"
_ONLY = {
    **dict.fromkeys(
        ("benefit", "years_in_pay", "pension_start_date", "left_by", "benefit_taken"),
        (_AFTER_EXIT, (*(f"{group}.*" for group in AFTER_EXIT), "applies_to", "fill")),
    ),
    **dict.fromkeys(
        ("allowance", "original_allowance"),
        (
            "in `increases` and `one_time_payments`, and in the `lump_sum` of `buyouts`",
            ("increases.*", "one_time_payments.*", "buyouts.*.lump_sum"),
        ),
    ),
    "age_at_death": ("in the `lump_sum` and `insured_lump_sum` of `survivors`", ("survivors.*lump_sum",)),
    "has_spouse": (
        "in a `children_pension`, and in the lump sums of `benefits`",
        ("*.children_pension", "benefits.*lump_sum"),
    ),
    "in_drop": ("in `contributions`", ("contributions.*",)),
    "spouse_age": ("in `forms`", ("forms.*", "fill")),
    "form": ("in a census and its `fill`", ("fill",)),
}


def vocabulary_of(plan: Plan, more: Mapping[str, Units] | None = None) -> Vocabulary:
    facts = {name: units for name, units in (BUILT_IN | FUND_NAMES).items() if name not in plan.definitions}
    facts |= {name: BY_NAME.get(fact.unit, BY_NAME["any"]) for name, fact in plan.base.facts.items()}
    facts |= dict.fromkeys(plan.base.tables, PLAIN)
    facts |= {path.partition(".")[2]: DOLLARS for path in plan.rules("accounts")}
    choices = {"sex": tuple(SEXES), "status": STATUSES}
    choices |= {name: fact.choices for name, fact in plan.base.facts.items() if fact.choices}
    return Vocabulary({**facts, **(more or {})}, plan.definitions, choices)


def facts_used(formula: Formula, definitions: Mapping[str, Definition], sections: bool = True) -> dict[str, tree.Name]:
    """The names other than definitions that a formula reaches, each with its first use.

    Without `sections`, the `applies_to` of amendments is passed over.
    """
    found: dict[str, tree.Name] = {}
    seen: set[Formula] = set()
    waiting: list[tuple[Formula, Collection[str]]] = [(formula, ())]
    while waiting:
        part, arguments = waiting.pop()
        if part in seen:
            continue
        seen.add(part)
        if isinstance(part, tree.Name | tree.Call) and part.name in definitions and part.name not in arguments:
            waiting.append((definitions[part.name].formula, definitions[part.name].arguments))
        elif isinstance(part, tree.Name) and part.name not in arguments:
            found.setdefault(part.name, part)
        inside = (part.new, part.old) if isinstance(part, tree.Amended) and not sections else tree.children(part)
        waiting.extend((child, arguments) for child in reversed(inside))
    return found


def why_unavailable(name: str, path: str) -> str | None:
    """Where a built-in name can be used, if `path` is not such a place. `applies_to` stands for any section's."""
    where, paths = _ONLY.get("form" if name.startswith(SHARE_WITH) else name, ("", ("*",)))
    return None if any(fnmatchcase(path, pattern) for pattern in paths) else f"It can be used only {where}."


def definitions_reached(formulas: Collection[Formula], definitions: Mapping[str, Definition]) -> set[str]:
    reached: set[str] = set()
    waiting = list(formulas)
    while waiting:
        new = {name for name in tree.names_in(waiting.pop()) if name in definitions and name not in reached}
        reached |= new
        waiting += [definitions[name].formula for name in new]
    return reached
