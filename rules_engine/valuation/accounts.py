"""The balance of an account that builds up while a member works."""

from collections.abc import Callable

from rules_engine.errors import Place, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Expr
from rules_engine.valuation.histories import Account, in_each_year
from rules_engine.valuation.law import LawReader
from rules_engine.valuation.pay import over_a_year
from rules_engine.valuation.years import over_the_year


def balance_of(reader: LawReader, account: str, place: Place) -> Expr:
    life = reader.life.at_work
    opening = reader.another(life, life.origin).provision(f"{account}.opening_balance", absent=ex.number(-1))
    if life.pay_is_final:
        message = f"The balance of `{account}` is not known for a member who has already left."
        unknown = ex.undefined(Problem(message, place, "Give the account an `opening_balance` from the census."))
        return unknown if opening == -1 else opening

    def credit_on(day: LawReader) -> Expr:
        return ex.where(day.provision(account), day.provision(f"{account}.credit"), ex.ZERO)

    return built_up(reader, account, credit_on, lambda day: day.provision(f"{account}.interest"), opening)


def built_up(
    reader: LawReader,
    name: str,
    credit_on: Callable[[LawReader], Expr],
    interest_on: Callable[[LawReader], Expr],
    opening: Expr,
) -> Expr:
    """Each year earns interest on its opening balance, and a credit at its end. An `opening` of -1 builds from hire."""
    rules, life = reader.rules, over_a_year(reader.rules, reader.life.at_work)
    start = in_each_year(reader, life)
    credit = over_the_year(lambda day: credit_on(reader.another(life, day)), start.day, rules.origin)
    if life.service_counts_until is not None:
        credit = ex.where(ex.below(start.day, life.service_counts_until), credit, ex.ZERO)
    yearly = (credit, interest_on(start), life.service, opening)
    history = rules.compiled.once(("account", yearly), lambda: Account(name, yearly, rules.compiled.places))
    return history.at(reader.years_worked())
