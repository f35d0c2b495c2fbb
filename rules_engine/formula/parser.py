"""Formula text to a tree, by a grammar of our own. No part of the text is ever run."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from rules_engine import limits
from rules_engine.errors import InputError, Place, error
from rules_engine.formula.tree import Call, Day, Flag, Formula, Name, Number, Operation, Text
from rules_engine.formula.values import DASHES, parse_date, parse_number

Locate = Callable[[int, int], Place]

GRAMMAR = r"""
?either: both (OR both)*
?both: negation (AND negation)*
?negation: NOT negation -> prefix | comparison
?comparison: sum (COMPARE sum)*
?sum: sum SIGN product -> infix | product
?product: product TIMES signed -> infix | signed
?signed: SIGN signed -> prefix | power
?power: atom RAISE signed -> infix | atom
?atom: NUMBER | DATE | TEXT | FLAG | NAME | NAME "(" either ("," either)* ")" -> call | "(" either ")"

OR.2: /or\b/i
AND.2: /and\b/i
NOT.2: /not\b/i
FLAG.2: /(yes|no|true|false)\b/i
DATE.2: /[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}/
NUMBER: /(\$[0-9]{1,3}(,[0-9]{3})+(?![0-9])(\.[0-9]+)?|\$?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)( ?%)?/
NAME: /[A-Za-z_][A-Za-z0-9_]*/
TEXT: /"[^"]*"|'[^']*'/
COMPARE: /[<>=!]=|[<>≤≥≠]/
SIGN: /[-+]/
TIMES: /[*\/]/
RAISE: "^"
%ignore /\s+/
"""

# What a word processor makes of plain characters. Each maps to one character, so that columns stay right.
_PASTED = DASHES | str.maketrans("“”‘’×÷⁄\u200b", "\"\"''*// ")
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!="}
_CHARACTER_HINTS = {
    "=": "Compare with `==`, `>=` or `<=`. A formula needs no `=` at its start.",
    ":": "A colon needs a space after it, as in `key: value`.",
    "&": "Write `and`.",
    "|": "Write `or`.",
    "!": "Write `not`, or `!=` for `is not equal to`.",
    "%": "A percent sign goes straight after a number, like 2%.",
    "$": "A dollar sign goes straight before a number, like $75,000.",
    '"': "Add the closing quote.",
    "'": "Add the closing quote.",
    ".": "Name a parameter or a definition by its own name alone, with no dots.",
}
_THOUSANDS = re.compile(r"(?<![\w.$])(?P<bare>\d{1,3}(?:,\d{3})+)(?![\d-])|\$\d[\d,]*")
_PLAIN_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?%?")
_FRACTION_OF_A_PERCENT = re.compile(r"(?<![\w.])(\d+/\d+) ?%")


@cache
def _grammar() -> Lark:
    return Lark(GRAMMAR, start="either", parser="lalr", lexer="basic")


def parse_formula(text: str, locate: Locate | None = None) -> Formula:
    """`locate` gives the place of the text from an offset and a length."""
    locate = locate or (lambda offset, length: Place("formula", 1, offset + 1, length, text))
    if len(text) > limits.FORMULA_CHARACTERS:
        message = f"This formula is past the limit of {limits.FORMULA_CHARACTERS:,} characters."
        raise error(message, locate(0, 1), "Move parts of it to definitions.")
    plain = text.translate(_PASTED)
    _check_commas(plain, locate)
    if fraction := _FRACTION_OF_A_PERCENT.search(plain):
        place, remedy = (
            locate(fraction.start(), len(fraction[0])),
            f"For a part of one percent, write `{fraction[1]} * 1%`.",
        )
        raise error(f"`{fraction[0]}` would divide by a percentage.", place, remedy)
    try:
        # Most formulas are one plain number, such as each in a schedule.
        parsed = Token("NUMBER", plain, 0) if _PLAIN_NUMBER.fullmatch(plain) else _grammar().parse(plain)
    except UnexpectedCharacters as failure:
        character = text[failure.pos_in_stream or 0]
        named = f"`{character}` ({unicodedata.name(character, 'a control character').lower()})"
        remedy = _CHARACTER_HINTS.get(plain[failure.pos_in_stream or 0], "Use names, numbers, + - * / ^ and ( ).")
        raise error(f"A formula cannot hold {named} here.", locate(failure.pos_in_stream or 0, 1), remedy) from None
    except UnexpectedToken as failure:
        raise _unexpected(failure, plain, locate) from None
    return _build(parsed, locate, 1)


def _check_commas(text: str, locate: Locate) -> None:
    """`min(pay, 75,000)` would be the least of three numbers, and so zero."""
    for match in _THOUSANDS.finditer(re.sub(r'"[^"]*"', lambda quoted: " " * len(quoted[0]), text)):
        place = locate(match.start(), len(match[0]))
        if number := match["bare"]:
            remedy = f"Write `${number}` or `{number.replace(',', '')}`; for two numbers, put a space after the comma."
            raise error(f"The comma in `{number}` would split it in two.", place, remedy)
        if not re.fullmatch(r"\$(\d+|\d{1,3}(,\d{3})+)(,0?)?", match[0]):
            remedy = "Group the digits in threes, like $75,000; for two numbers, put a space after the comma."
            raise error(f"The commas in `{match[0]}` are not between thousands.", place, remedy)


def _unexpected(failure: UnexpectedToken, text: str, locate: Locate) -> InputError:
    token = failure.token
    if token.type == "$END":
        opened: list[int] = []
        for offset, character in enumerate(text):
            opened = [*opened, offset] if character == "(" else opened[:-1] if character == ")" else opened
        if opened:
            return error("This bracket is not closed.", locate(opened[-1], 1), "Add the `)`.")
        return error("The formula stops too soon.", locate(max(len(text.rstrip()) - 1, 0), 1), "Add the missing value.")
    offset = token.start_pos or 0
    if text[offset - 1 : offset + 1] == "**":
        remedy = "Write a power with `^`."
    elif text[offset - 1 : offset + 1] == "<>":
        remedy = "Write `!=` for `is not equal to`."
    elif token.type in ("NAME", "NUMBER", "LPAR", "TEXT", "DATE", "FLAG"):
        remedy = "Put an operator before it, such as `*` or `and`. A name has no spaces, and a number no unit after it."
    elif token.type in ("RPAR", "COMMA"):
        remedy = "Check that the brackets match, and that no value is missing. Decimals take a point, like 2.5%."
    else:
        remedy = "Put a value before it."
    return error(f"`{token}` is not expected here.", locate(offset, len(token)), remedy)


def _build(parsed: Tree[Token] | Token, locate: Locate, depth: int) -> Formula:
    def at(token: Tree[Token] | Token) -> Place:
        return locate(token.start_pos or 0, len(token)) if isinstance(token, Token) else at(token.children[0])

    if isinstance(parsed, Token):
        return _atom(parsed, at(parsed))
    if depth > limits.FORMULA_DEPTH:
        message = f"This formula is nested past the limit of {limits.FORMULA_DEPTH} levels."
        raise error(message, locate(0, 1), "Move parts of it to definitions.")

    def build(children: list[Tree[Token] | Token]) -> tuple[Formula, ...]:
        return tuple(_build(child, locate, depth + 1) for child in children)

    first, second = parsed.children[:2]
    if parsed.data == "call":
        return Call(at(first), str(first), build(parsed.children[1:]))
    if parsed.data == "prefix":
        operands = build([second])
        return operands[0] if first == "+" else Operation(at(first), "negative" if first == "-" else "not", operands)
    operands = build(parsed.children[::2])
    if parsed.data != "comparison":
        return Operation(at(second), str(second).lower(), operands)
    links = tuple(
        Operation(at(sign), _SPELLINGS.get(str(sign), str(sign)), pair)
        for sign, pair in zip(parsed.children[1::2], pairwise(operands), strict=True)
    )
    return links[0] if len(links) == 1 else Operation(at(second), "and", links)


def _atom(token: Token, place: Place) -> Formula:
    text = str(token)
    match token.type:
        case "NUMBER":
            return Number(place, parse_number(text, place), text)
        case "DATE":
            return Day(place, parse_date(text, place))
        case "TEXT":
            return Text(place, text[1:-1])
        case "FLAG":
            return Flag(place, text.lower() in ("yes", "true"))
    return Name(place, text)
