"""Units, and what arithmetic makes of them.

A formula's type is the set of units that it could have: a bare number could be dollars, years or a rate, and its
place settles which. Years times a rate is either, since `2% * service` is a rate and `50% * service` is years.
"""

from itertools import product

Units = frozenset[str]

DOLLARS, YEARS, RATE, DATE, YES_NO, TEXT = (
    frozenset({unit}) for unit in ("dollars", "years", "rate", "date", "yes/no", "text")
)
PLAIN = YEARS | RATE
BARE = DOLLARS | PLAIN
ANY = BARE | DATE | YES_NO | TEXT

BY_NAME = {"dollars": DOLLARS, "years": YEARS, "rate": RATE, "date": DATE, "yes/no": YES_NO, "text": TEXT}
BY_NAME |= {"number": PLAIN, "any": ANY}

# `allowance * $75,000 / benefit` passes through dollars squared on its way back to dollars.
_POWERS_OF_DOLLARS = {"years": 0, "rate": 0, "dollars": 1, "dollars squared": 2, "per dollar": -1}
NUMERIC = frozenset(_POWERS_OF_DOLLARS)

_WORDS = {
    "dollars": "an amount in dollars",
    "rate": "a rate",
    "years": "a number of years",
    "date": "a date",
    "yes/no": "yes or no",
    "text": "text",
    "dollars squared": "dollars times dollars",
    "per dollar": "a number divided by dollars",
}


def describe(units: Units) -> str:
    if units >= BARE:
        return "a number"
    return "a rate or a number of years" if units == PLAIN else next(_WORDS[unit] for unit in _WORDS if unit in units)


def of_sum(left: Units, right: Units) -> Units:
    shifted = (left >= DATE and right >= YEARS) or (left >= YEARS and right >= DATE)
    return left & right & NUMERIC | (DATE if shifted else frozenset())


def of_difference(left: Units, right: Units) -> Units:
    found = left & right & NUMERIC
    if left >= DATE:
        found |= (YEARS if right >= DATE else frozenset()) | (DATE if right >= YEARS else frozenset())
    return found


def of_product(left: Units, right: Units, dividing: bool = False) -> Units:
    found: Units = frozenset()
    for first, second in product(left & NUMERIC, right & NUMERIC):
        power = _POWERS_OF_DOLLARS[first] + (-1 if dividing else 1) * _POWERS_OF_DOLLARS[second]
        if first == second == "rate" and not dividing:
            found |= RATE
        else:
            found |= {unit for unit, its_power in _POWERS_OF_DOLLARS.items() if its_power == power}
    return found
