"""The method of a valuation in plain loops, for one man at a time. It shares no code with the engine."""

from typing import NamedTuple

INTEREST, RAISE, CPI, MARRIED, WIFE_YOUNGER_BY, LAST_AGE = 0.07, 0.03, 0.025, 0.8, 3, 100
V = 1 / (1 + INTEREST)


def dying(age):
    return 1.0 if age >= LAST_AGE else round(0.004 * 1.12 ** (age - 60), 8)


def surviving(age, years):
    chance = 1.0
    for year in range(years):
        chance *= 1 - dying(age + year)
    return chance


def no_increase(year, allowance, first, is_spouse):
    return 0


def monthly(first, payable, increase=no_increase, is_spouse=False):
    """`payable(t)` is the chance of payment t years on. `increase` gives what is added on that anniversary."""
    value, allowance = 0.0, first
    for year in range(LAST_AGE):
        if year:
            allowance += increase(year, allowance, first, is_spouse)
        value += allowance * V**year * (13 / 24 * payable(year) + 11 / 24 * V * payable(year + 1))
    return value


def life_annuity(age, pension, increase=no_increase, is_spouse=False):
    return monthly(pension, lambda year: surviving(age, year), increase, is_spouse)


def widows_pension(age, pension, increase=no_increase, deaths=range(LAST_AGE)):
    """For the member's death in one of the years `deaths`."""
    dead = [0.0]
    for year in range(LAST_AGE):
        dead.append(dead[-1] + (surviving(age, year) * dying(age + year) if year in deaths else 0))
    return MARRIED * monthly(pension, lambda year: dead[year] * surviving(age - WIFE_YOUNGER_BY, year), increase, True)


def paid_at_death(age, amount):
    return sum(amount * V ** (year + 0.5) * surviving(age, year) * dying(age + year) for year in range(LAST_AGE))


def pensioner(age, pension, to_widow, at_death, increase=no_increase):
    return life_annuity(age, pension, increase) + widows_pension(age, to_widow, increase) + paid_at_death(age, at_death)


class Costs(NamedTuple):
    present_value: float
    accrued_liability: float
    normal_cost: float


def in_pay(value):
    return Costs(value, value, 0)


def active(service, rate, benefit, last_year, late=0.0):
    """Projected unit credit. `benefit(k)` is the value of leaving in k years, on that day.

    All have left by `last_year`. Before that, the share `late` of a year's exits come at its end.
    """
    present, exits = 1.0, []
    for year in range(last_year):
        exits += [(year, present * rate(year) * (1 - late)), (year + 1, present * rate(year) * late)]
        present *= 1 - rate(year)
    exits.append((last_year, present))
    values = [(year, chance * V**year * benefit(year)) for year, chance in exits if chance]
    return Costs(
        sum(value for _, value in values),
        sum(value * service / (service + year) for year, value in values),
        sum(value / (service + year) for year, value in values if year),
    )


def pay_in(year, pay):
    return pay * (1 + RAISE) ** year


def never(year):
    return 0
