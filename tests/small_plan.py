"""A plan small enough to value on paper. At 25% interest, the yearly annuity at 65 is 1 + 0.64 + 0.256 = 1.896."""

import yaml

DEATHS = "age,rate\n65,0.2\n66,0.5\n67,1\n"
RETIREMENT = {"event": "retirement", "when": "age >= 65", "pension": "accrual * service * pay"}
PLAN = {"parameters": {"accrual": "2%"}, "benefits": {"retirement": RETIREMENT}, "mandatory_retirement": "age >= 65"}
ASSUMPTIONS = {
    "interest": "25%",
    "salary_increase": "0%",
    "exits": "start_of_year",
    "payments": "yearly",
    "married": "100%",
    "husband_older_by": 0,
    "tables": {"deaths": {"file": "deaths.csv"}},
    "mortality": dict.fromkeys(("retired", "disabled", "survivor"), "deaths"),
}


def as_yaml(**keys):
    return yaml.safe_dump({"format": 1, **keys}, sort_keys=False, width=999)


class SmallPlan:
    def __init__(self, write):
        self.write = write

    def valuation(self, *members, plan=(), deaths=DEATHS, census=(), **assumptions):
        """`plan` and the assumptions replace whole keys of the small plan's."""
        columns = list({key: 0 for member in members for key in ("sex", *member)})
        rows = [",".join(str({"sex": "M", **member}.get(key, "")) for key in columns) for member in members]
        self.write("census.csv", "\n".join([",".join(columns), *rows, ""]))
        self.write("deaths.csv", deaths)
        self.write("plan.yaml", as_yaml(plan="small", **PLAN | dict(plan)))
        keys = {"census": {"files": ["census.csv"], **dict(census)}, "assumptions": ASSUMPTIONS | assumptions}
        return self.write("valuation.yaml", as_yaml(valuation="small", plan="plan.yaml", date="2025-07-01", **keys))

    def bill(self, name="draft", effective="2025-07-01", **section):
        sections = [{"title": f"Section of {name}", **section}]
        return self.write(f"{name}.yaml", as_yaml(bill=name, amends="small", effective=effective, sections=sections))


def pensioner(age=65, benefit=1, **facts):
    return {"status": "retired", "age": age, "benefit": benefit, **facts}


def active(age=64, service=9, pay=50_000, **facts):
    return {"status": "active", "age": age, "service": service, "pay": pay, **facts}
