"""A page of the manual as the steps that a reader takes: files to save, and commands to type."""

import re
import shlex
import textwrap
from dataclasses import dataclass

_BLOCK = re.compile(r"^(?P<indent> *)```(?P<language>\w*)\n(?P<text>.*?)^(?P=indent)```", re.MULTILINE | re.DOTALL)
_NAMED_INSIDE = re.compile(r"# ([\w./-]+\.(?:yaml|csv))\n")
_NAMED_ABOVE = re.compile(r"`([\w./-]+\.csv)`:\s*\Z")


@dataclass
class File:
    name: str
    text: str


@dataclass
class Command:
    line: int
    typed: str
    shown: list[str]

    @property
    def arguments(self):
        """Up to any pipe or redirection."""
        words = shlex.split(self.typed, comments=True)[1:]
        return words[: next((at for at, word in enumerate(words) if word in ("|", ">")), None)]

    @property
    def exit_code(self):
        starts = {line.split(":")[0].strip() for line in self.shown}
        return 2 if "Error" in starts else 1 if "error" in starts else 0

    def first_missing(self, output):
        """The first shown line that the output lacks, in order. Spacing is free, and `...` stands for any text."""
        rest = " ".join(output.split())
        for line in self.shown:
            for piece in filter(None, (" ".join(piece.split()) for piece in line.split("..."))):
                # 1,200 is not in 31,200 or 1,200,000.
                before = r"(?<!\d)(?<!\d[,.])" if piece[0].isdigit() else ""
                after = r"(?![,.]?\d)" if piece[-1].isdigit() and not line.rstrip().endswith("...") else ""
                if not (found := re.search(before + re.escape(piece) + after, rest)):
                    return line
                rest = rest[found.end() :]
        return None


def steps_of(page):
    for block in _BLOCK.finditer(page):
        text = textwrap.dedent(block["text"])
        if block["language"] == "console":
            yield from _commands(text, page.count("\n", 0, block.start()) + 2)
        elif block["language"] in ("yaml", "csv"):
            above = _NAMED_ABOVE.search(page[: block.start()]) if block["language"] == "csv" else None
            if named := _NAMED_INSIDE.match(text) or above:
                yield File(named[1], text)


def _commands(text, first_line):
    commands = []
    for number, line in enumerate(text.splitlines(), first_line):
        if line.startswith("$ "):
            commands.append(Command(number, line[2:], []))
        elif commands and commands[-1].typed.endswith("\\"):
            commands[-1].typed = commands[-1].typed[:-1] + line
        elif commands:
            commands[-1].shown.append(line)
    return [command for command in commands if command.typed.startswith("pension")]
