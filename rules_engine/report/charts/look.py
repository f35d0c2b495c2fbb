"""Colours, type and units that all charts share."""

import textwrap
from collections.abc import Iterable
from typing import Any

from matplotlib.axis import Axis as DrawnAxis
from matplotlib.ticker import FuncFormatter, MaxNLocator, StrMethodFormatter

from rules_engine.report.forms.printed import MINUS
from rules_engine.report.plots import Axis
from rules_engine.report.words import about, harmless

# Blue and orange stay apart in every common colour blindness, and these two differ in grey as well.
BLUE, ORANGE, NAVY, GREY, INK = "#2166ac", "#f0a24a", "#17406b", "#6b727c", "#1b1f24"
BANDS = ("#d7e5f3", "#a3c3e3", "#7aa7d4")

STYLE: dict[str, Any] = {
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e1e5ea",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "hatch.linewidth": 0.6,
    "svg.fonttype": "none",
    "svg.hashsalt": "chart",
}


def wrapped(text: str, width: int, lines: int = 3) -> str:
    return textwrap.fill(harmless(text), width, max_lines=lines, placeholder="\u2026")


def signed(dollars: float) -> str:
    return (("+" if dollars > 0 else MINUS) if round(dollars) else "") + about(dollars, 3)


def scale_of(axis: Axis, values: Iterable[float | None]) -> tuple[float, str]:
    """What to divide by, and the unit in words."""
    if axis.unit != "dollars":
        return (0.01, "percent") if axis.unit == "rate" else (1, "members")
    largest = max((abs(value) for value in values if value), default=0)
    sizes = ((1e9, "billions of dollars"), (1e6, "millions of dollars"), (1e3, "thousands of dollars"))
    return next((scale for scale in sizes if largest >= 2 * scale[0]), (1, "dollars"))


def bar_look(amount: float) -> dict[str, Any]:
    """More is light and hatched, and less is dark and plain."""
    return {"color": ORANGE if amount > 0 else BLUE, "hatch": "////" * (amount > 0), "edgecolor": INK, "linewidth": 0.5}


def label_years(drawn: DrawnAxis, title: str, narrow: bool) -> None:
    drawn.set_label_text(title)
    drawn.set_major_locator(MaxNLocator(4 if narrow else 8, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    drawn.set_major_formatter(StrMethodFormatter("{x:.0f}"))


def label_axis(drawn: DrawnAxis, axis: Axis, values: Iterable[float | None], width: int = 0) -> None:
    """The unit has a line of its own, unless the label is given a `width`."""
    size, unit = scale_of(axis, values)
    drawn.set_label_text(wrapped(f"{axis.title} ({unit})", width) if width else f"{wrapped(axis.title, 30)}\n({unit})")
    drawn.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    drawn.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value / size, 9):z,.8g}".replace("-", MINUS)))
    drawn.grid(True)
