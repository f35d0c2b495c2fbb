"""The level of prices: as recorded before the valuation date, and as assumed after it."""

import csv
import io
import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from rules_engine import limits
from rules_engine.errors import Place, error, suggest
from rules_engine.files import InputFile, read_input
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Expr
from rules_engine.formula.values import parse_number
from rules_engine.shipped import PLANS
from rules_engine.spec.document import Mapping, Scalar
from rules_engine.valuation.histories import YEAR, growth, in_each_year
from rules_engine.valuation.law import LawReader


def price_index(reader: LawReader) -> Expr:
    rules, life = reader.rules, reader.life
    rate = in_each_year(reader, life.at_work).assumption("cpi")
    if rules.valuation and (history := rules.valuation.price_history):
        prices, inputs = rules.compiled.once(("prices", history.place), lambda: read_prices(history))
        rules.compiled.note(inputs)
        assumed, key = rate, ("inflation", rate, history.place)
        rate = rules.compiled.once(key, lambda: with_past_inflation(assumed, YEAR, rules.origin, prices))
    return growth(reader, "prices", rate, ex.subtract(reader.day, life.origin))


def read_prices(node: Mapping) -> tuple[dict[int, float], tuple[InputFile, ...]]:
    """The average index of each calendar year."""
    if sum(key in node for key in ("file", "table", "values")) != 1:
        raise error("This needs exactly one of `file`, `table` and `values`.", node.place, "Give one.")
    inputs: tuple[InputFile, ...] = ()
    if "values" in node:
        pairs = [(key, node.mapping("values").scalar(text)) for text, key in node.mapping("values").keys.items()]
    else:
        pairs, inputs = _from_file(node)
    prices: dict[int, float] = {}
    for year, index in pairs:
        if year.number() % 1 or not 1800 <= year.number() <= 2500 or year.number() in prices or index.number() <= 0:
            raise error("This is not a new year with an index above zero.", year.place, "Write it like 2010, 213.967.")
        prices[int(year.number())] = float(parse_number(index.text, index.place))
    if len(prices) < 2:
        raise error("A price index needs at least two years.", node.place, "Add more, or remove `price_index`.")
    return dict(sorted(prices.items())), inputs


def _from_file(node: Mapping) -> tuple[list[tuple[Scalar, Scalar]], tuple[InputFile, ...]]:
    named = node.scalar("file" if "file" in node else "table")
    shipped = {path.stem: path for path in PLANS.glob("prices/*.csv")}
    if "table" in node and named.text not in shipped:
        raise error(f"No shipped index is called `{named.text}`.", named.place, suggest(named.text, shipped))
    content, file = read_input(shipped[named.text] if "table" in node else named.path(), limits.YAML_BYTES, named.place)
    pairs: list[tuple[Scalar, Scalar]] = []
    for line, text in enumerate(io.StringIO(content.decode("utf-8-sig", errors="replace"), newline=None), 1):
        place = Place(file.path, line, 1, 1, text.rstrip())
        cells = [cell.strip() for cell in next(csv.reader([text[:1000].replace("\0", "")]), []) if cell.strip()]
        if cells and (pairs or cells[0][0].isdigit()):
            if len(cells) != 2:
                raise error("This row is not a year and an index.", place, "Write it like 2010,213.967.")
            pairs.append((Scalar(cells[0], place), Scalar(cells[1], place)))
    return pairs, (file,)


def with_past_inflation(assumed: Expr, year: Expr, origin: Fraction, prices: dict[int, float]) -> Expr:
    """The assumed rate, but the recorded one in the plan years before the valuation date that the prices span."""
    middles = np.array(list(prices)) + 0.5
    years = list(range(math.ceil(middles[0] - origin), min(math.floor(middles[-1] - origin), 0) + 1))
    if len(years) < 2:
        return assumed
    levels = np.exp(np.interp([float(origin + back) for back in years], middles, np.log(list(prices.values()))))
    rates = [ex.number(float(later / earlier - 1)) for earlier, later in pairwise(levels)]
    schedule = [part for back, rate in zip(years, rates, strict=False) for part in (ex.number(back), rate)]
    recorded = ex.all_of(ex.at_least(year, schedule[0]), ex.below(year, ex.number(years[-1])))
    return ex.where(recorded, ex.steps(year, *schedule[1:]), assumed)
