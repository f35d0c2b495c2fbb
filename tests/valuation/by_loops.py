"""The method of docs/method.md as plain loops over one member's years. It shares no code with the engine.

Plans, bills and assumptions are dictionaries, as YAML gives them. A table is a function of age, sex and year.
"""

import math
from dataclasses import dataclass, field, replace

from tests.formula.interpreter import day_number, work_out

EVENTS = ("retirement", "withdrawal", "disability", "accidental_disability", "death", "accidental_death")
FALLBACK = {"accidental_death": "death", "accidental_disability": "disability"}
FALLBACK |= {"disability": "withdrawal", "retirement": "withdrawal"}
RULES = ("benefits", "survivors", "increases", "one_time_payments", "accounts")


def by_path(key, value):
    steps = key.split(".")
    is_rule = steps[0] in RULES and len(steps) == 2
    if is_rule or key in (*RULES, "parameters", "definitions", "assumptions", "assumptions.rates"):
        inside = {path: part for name in value for path, part in by_path(f"{key}.{name}", value[name]).items()}
        return inside | ({key: "1 > 0"} if is_rule else {})
    return {key: value}


@dataclass(frozen=True)
class Seen:
    """A member on a day, under the law of a day."""

    model: "Model"
    member: dict
    day: float
    law: float
    known: dict = field(default_factory=dict)
    previous: tuple = ()

    def on(self, day):
        return replace(self, day=day, known={})

    def versions(self, path):
        found = [self.model.formulas.get(path)]
        for opens, closes, applies_to, changes in self.model.sections:
            if path in changes and opens <= self.law < closes:
                day = max(opens, self.member.get("hire_date", 0))
                if applies_to is None or work_out(applies_to, Seen(self.model, self.member, day, opens - 0.001), float):
                    found.append(changes[path])
        return found

    def read(self, path, otherwise=0.0):
        return self._last_of(self.versions(path), otherwise)

    def _last_of(self, versions, otherwise):
        if versions[-1] is None:
            return otherwise
        return work_out(versions[-1], replace(self, previous=(versions[:-1], otherwise)), float)

    def open_rules(self, group):
        rules = (rule for rule in self.model.rules if rule.startswith(group))
        return [rule for rule in rules if self.read(rule) and self.read(f"{rule}.when", True)]

    def name(self, name):
        member, today = self.member, self.model.today
        worked = min(self.day, member.get("exit", math.inf)) - today
        if name in self.known:
            return self.known[name]
        if name == "previous":
            return self._last_of(*self.previous)
        if name in self.model.named:
            return self.read(self.model.named[name])
        if name in self.model.tables:
            return self.model.tables[name](self.name("age"), member["sex"], math.floor(self.day))
        if f"accounts.{name}" in self.model.rules:
            return self.model.balance({**member, "exit": math.inf}, f"accounts.{name}", round(worked))
        match name:
            case "status" if "after" in member:
                waiting = "deferred" if member["after"] == "deferred" else "active"
                at_work = member["status"] == "active" and self.day < member["exit"]
                paid_as = "retired" if member["after"] == "deferred" else member["after"]
                return "active" if at_work else waiting if self.day < member["first paid"] else paid_as
            case "age":
                return member["age"] + self.day - today
            case "date":
                return self.day
            case "cpi":
                return self.read("assumptions.cpi")
            case "service" if member["status"] == "active":
                return max(member["service"] + worked, 0)
            case "pay" if member["status"] == "active":
                return self.model.pay(member, math.floor(worked))
        return member[name]


class Model:
    def __init__(self, plan, assumptions, tables, date, sections=()):
        self.assumptions, self.tables, self.today = assumptions, tables, float(day_number(date))
        self.formulas, self.sections = {}, []
        for key, value in {**plan, "assumptions": assumptions}.items():
            self.formulas |= by_path(key, value)
        for section in sorted(sections, key=lambda section: section["effective"]):
            changes = dict.fromkeys(section.get("repeal", ())) | by_path("assumptions", section.get("assumptions", {}))
            for key, value in (section.get("set", {}) | section.get("add", {})).items():
                changes |= by_path(key, value)
            opens, closes = (float(day_number(section.get(key, "9999-01-01"))) for key in ("effective", "until"))
            self.sections.append((opens, closes, section.get("applies_to"), changes))
        paths = [path for found in (self.formulas, *(s[3] for s in self.sections)) for path in found]
        self.named = {path.split(".")[1]: path for path in paths if path.startswith(("parameters", "definitions"))}
        self.rules = sorted({path for path in paths if path.count(".") == 1 and path.startswith(RULES)})
        self.v = 1 / (1 + work_out(assumptions["interest"], None, float))

    def seen(self, member, day, law=None, **known):
        return Seen(self, member, day, day if law is None else law, known)

    def pay(self, member, years):
        if years not in (known := member["pay by year"]):
            working = {**member, "exit": math.inf}
            growth = 1 + self.seen(working, self.today + years - (years > 0)).read("assumptions.salary_increase")
            known[years] = self.pay(member, years - 1) * growth if years > 0 else self.pay(member, years + 1) / growth
        return known[years]

    def balance(self, member, account, years):
        total = 0.0
        for year in range(-math.ceil(member["service"]), years):
            seen, worked = self.seen(member, self.today + year), min(member["service"] + year + 1, 1)
            total += total * seen.read(f"{account}.interest") + worked * seen.read(f"{account}.credit")
        return total

    def survival(self, kind, age, sex, day):
        table, alive = self.tables[self.assumptions["mortality"][kind]], [1.0]
        while alive[-1] > 0:
            years = len(alive) - 1
            alive.append(alive[-1] * (1 - table(age + years, sex, math.floor(day + years))))
        return alive

    def annuity(self, member, day, amount, payable, wait, in_pay, original, **payee):
        """`payable` is the chance on each anniversary of `day`. `in_pay` is the years in pay at the first payment."""
        total, allowance, monthly = 0.0, amount, self.assumptions["payments"] == "monthly"
        for year in range(wait, len(payable) - 1):
            if year > wait:
                facts = {"allowance": allowance, "original_allowance": original, "years_in_pay": in_pay + year - wait}
                seen = self.seen(member, day + year, **facts, **payee)
                allowance += sum(seen.read(f"{rule}.amount") for rule in seen.open_rules("increases"))
            now, then = payable[year], payable[year + 1]
            total += allowance * self.v**year * (13 / 24 * now + 11 / 24 * self.v * then if monthly else now)
            for rule in (rule for rule in self.rules if rule.startswith("one_time_payments")):
                paid_on = max(self.seen(member, day, opens).read(f"{rule}.paid_on") for opens, *_ in self.sections)
                if 0 <= (share := paid_on - day - year) < 1 and paid_on >= self.today:
                    seen = self.seen(member, paid_on, allowance=allowance, **payee)
                    due = seen.read(f"{rule}.amount") if rule in seen.open_rules(rule) else 0.0
                    total += due * self.v ** (year + share) * (now + share * (then - now))
        return total

    def spouse(self, at_exit):
        sex, gap = at_exit.member["sex"], at_exit.read("assumptions.husband_older_by")
        age = at_exit.name("age") + (gap if sex == "F" else -gap)
        return at_exit.read("assumptions.married"), self.survival("survivor", age, "MF"[sex == "M"], at_exit.day)

    def pension(self, member, day, status, amount, wait=0, in_pay=0, original=None):
        """The value on the day of exit, with what the pensioner leaves."""
        member = {**member, "after": status, "first paid": day + wait - in_pay}
        at_exit = self.seen(member, day, status=status, benefit=amount)
        paid_as = "retired" if status == "deferred" else status
        alive = self.survival(paid_as, at_exit.name("age"), member["sex"], day)
        total = self.annuity(member, day, amount, alive, wait, in_pay, original or amount, status=paid_as)
        deaths_by_amount = {}
        for year in range(wait, len(alive) - 1) if status != "survivor" else ():
            dying, known = alive[year] - alive[year + 1], {**at_exit.known, "age_at_death": at_exit.name("age") + year}
            at_death = self.seen(member, day, day + year + 0.5, **known)
            for rule in at_death.open_rules("survivors"):
                total += dying * self.v ** (year + 0.5) * at_death.read(f"{rule}.lump_sum")
                if left := at_death.read(f"{rule}.spouse_pension"):
                    deaths_by_amount.setdefault((rule, left), []).append((year, dying))
        for (_, left), deaths in deaths_by_amount.items():
            married, lives = self.spouse(at_exit)
            payable = [lives[t] * sum(dying for year, dying in deaths if year < t) for t in range(len(lives))]
            total += married * self.annuity(member, day, left, payable, wait, in_pay, left, status="survivor")
        return total

    def benefit(self, seen, rule, event):
        member, total = {**seen.member, "exit": seen.day}, seen.read(f"{rule}.lump_sum")
        if left := seen.read(f"{rule}.spouse_pension"):
            (married, lives), gone = self.spouse(seen), {**member, "after": "survivor", "first paid": seen.day}
            total += married * self.annuity(gone, seen.day, left, lives, 0, 0, left, status="survivor")
        if amount := seen.read(f"{rule}.pension"):
            wait = max(math.ceil(seen.read(f"{rule}.starts_at_age") - seen.name("age")), 0)
            status = "disabled" if "disability" in event else "deferred" if wait else "retired"
            total += self.pension(member, seen.day, status, amount, wait)
        return total

    def best(self, member, years, event):
        seen = self.seen(member, self.today + years)
        rules = [rule for rule in seen.open_rules("benefits") if seen.versions(f"{rule}.event")[-1] == event]
        if rules:
            return max(self.benefit(seen, rule, event) for rule in rules)
        return self.best(member, years, FALLBACK[event]) if event in FALLBACK else 0.0

    def career(self, member, year):
        """Seen from today for one at work in `year`: the value of exits, and of counted pay, in each year."""
        exits, pay, present = {}, {}, 1.0
        while present > 0:
            seen = self.seen(member, self.today + year)
            rates = {event: seen.read(f"assumptions.rates.{event}") for event in EVENTS}
            certain = ["retirement"] if seen.read("mandatory_retirement") else [e for e in EVENTS if rates[e] == 1]
            rates = {certain[0]: 1.0} if certain else rates
            early = 1.0 if certain or self.assumptions["exits"] == "start_of_year" else 0.5
            for event, rate in rates.items():
                for when, share in ((year, early), (year + 1, 1 - early)):
                    if rate * share:
                        chances = exits.setdefault(when, {})
                        chances[event] = chances.get(event, 0.0) + present * rate * share
            pay[year] = present * (1 - early * sum(rates.values())) * seen.name("pay") * self.v**year
            present, year = present * (1 - sum(rates.values())), year + 1
        worth = {
            when: self.v**when * sum(chance * self.best(member, when, event) for event, chance in chances.items())
            for when, chances in exits.items()
        }
        return worth, pay

    def value(self, member, method="projected_unit_credit"):
        """The accrued liability, the normal cost and the present value of benefits."""
        status, service = member["status"], member.get("service")
        if status != "active":
            wait = max(member["starts_at_age"] - member["age"], 0) if status == "deferred" else 0
            since = (0, None) if status == "deferred" else (member["years_in_pay"], member["original_benefit"])
            whole = self.pension(member, self.today, status, member["benefit"], wait, *since)
            return whole, 0.0, whole
        member = {"hire_date": self.today - service, **member, "pay by year": {0: member["pay"]}}
        worth, pay = self.career(member, 0)
        whole = sum(worth.values())
        if method == "projected_unit_credit":
            yearly = sum(value / (service + year) for year, value in worth.items() if year)
            return worth.get(0, 0.0) + service * yearly, yearly, whole
        at_entry, pay_at_entry = (sum(part.values()) for part in self.career(member, -math.floor(service)))
        rate = at_entry / pay_at_entry if pay_at_entry else 0.0
        return whole - rate * sum(pay.values()), rate * pay[0], whole
