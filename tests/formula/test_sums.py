import random

import sympy

from rules_engine.formula import expression as ex
from rules_engine.formula.sums import product_of, sum_of


def test_sums_and_products_are_exactly_those_that_sympy_builds():
    chance, (x, y) = random.Random(0), sympy.symbols("x y")
    simple = [x, y, ex.least(x, y), (x + y) ** -1, *map(sympy.Rational, ("0", "1", "-1", "2", "-2/3"))]
    made = []
    for _ in range(600):
        parts = [chance.choice(made if made and chance.random() < 0.5 else simple) for _ in range(chance.randint(0, 4))]
        for ours, theirs in ((sum_of, sympy.Add), (product_of, sympy.Mul)):
            built = ours(parts)
            assert built == theirs(*parts), parts
            if sum(1 for _ in sympy.preorder_traversal(built)) < 15:
                made.append(built)
