"""YAML's syntax errors, in words that say what to do."""

import re
import unicodedata

import yaml

from rules_engine.errors import InputError, Place, Problems, error

# Characters that YAML refuses or takes for line ends, and unusual spaces where they would pass for an indent.
_UNREADABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff\ud800-\udfff]")
_FALSE_INDENT = re.compile(
    "^ *(?:- +)?([\t\xa0\u2000-\u200b\u202f\u3000\ufeff])\\s*[^\\s#]|^[- ]*[\\w.()]+:([\xa0\u202f])"
)

_FALSE_DASH = re.compile(r" *([‐‑‒–—−•]) +(?:\w+:|\{)")

_INDENT = "Line it up with the keys or list items beside it. Text that starts with a quote must end with one."
_HINTS = (
    ("mapping values are not allowed", "A colon stands where no key can be.",
     "Check the indent of this line, and put text that holds `: ` in quotes."),
    ("could not find expected ':'", "This line has no colon.", "Write `key: value`, with a space after the colon."),
    ("flow sequence", "The `[` here is not closed.", "Add the `]`, and put items that hold punctuation in quotes."),
    ("flow mapping", "The `{` here is not closed.", "Add the `}`, and put values that hold punctuation in quotes."),
    ("flow node", "A bracket is not closed, or a value is missing.", "Check the brackets and commas before here."),
    ("unknown escape", "A backslash has a special meaning between double quotes.", "Use single quotes, or `/`."),
    ("quoted scalar", "The quote here is not closed.", "Add the closing quote."),
    ("'\\t'", "A tab stands here.", "Use spaces in place of tabs."),
    ("cannot start any token", "A value cannot start with this character.", "Put the whole value in quotes."),
    ("alias", "A value cannot start with `*`.", "Put the whole value in quotes."),
    ("block scalar", "A value cannot start with `>` or `|`.", "Put a name before it, as in `age >= 60`."),
    ("block", "This does not line up with what is above it.", _INDENT),
)  # fmt: skip
_POINT_AT_OPENING = ("could not find expected ':'", "flow sequence", "flow mapping", "quoted scalar")


def check_characters(lines: list[str], file: str) -> None:
    problems = Problems()
    for number, line in enumerate(lines, 1):
        if match := _UNREADABLE.search(line):
            message = f"This is not plain text: it holds the character U+{ord(match[0]):04X}."
            place = Place(file, number, match.start() + 1, 1, line)
            raise error(message, place, "Delete the character, and save the file as plain text in UTF-8.")
        if match := _FALSE_INDENT.search(line):
            group = match.lastindex or 1
            name = "tab" if match[group] == "\t" else unicodedata.name(match[group]).lower()
            place = Place(file, number, match.start(group) + 1, 1, line)
            problems.error(f"A {name} stands where spaces are needed.", place, "Indent with ordinary spaces.")
        if line.startswith("```"):
            problems.error("This line of backticks is not YAML.", Place(file, number, 1, 3, line), "Remove it.")
        if match := _FALSE_DASH.match(line):
            place = Place(file, number, match.start(1) + 1, 1, line)
            problems.error(
                f"A list item cannot start with `{match[1]}` ({unicodedata.name(match[1]).lower()}).",
                place,
                "Type `-`.",
            )
    problems.raise_errors()


def explain_syntax_error(lines: list[str], file: str) -> InputError:
    """Parse again with the pure-Python parser, whose errors say more and are the same everywhere."""
    try:
        for _ in yaml.parse("\n".join(lines), Loader=yaml.BaseLoader):
            pass
    except yaml.MarkedYAMLError as failure:
        said = f"{failure.context} {failure.problem}"
        clue, message, remedy = next((hint for hint in _HINTS if hint[0] in said), ("", "This is not YAML.", _INDENT))
        mark = (failure.context_mark if clue in _POINT_AT_OPENING else None) or failure.problem_mark
        if mark:
            row = min(mark.line, len(lines) - 1)
            return error(message, Place(file, row + 1, mark.column + 1, 1, lines[row]), remedy)
    except (yaml.YAMLError, ValueError, OverflowError):
        pass
    return error("This file is not YAML.", Place(file, 1, 1), "Check its indents, brackets and quotes.")
