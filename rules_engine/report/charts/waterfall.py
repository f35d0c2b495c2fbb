"""Changes that add up to a total. The bars lie flat, so that sections' titles can be read."""

from itertools import accumulate

from matplotlib.figure import Figure

from rules_engine.report.charts.look import GREY, INK, bar_look, label_axis, signed, wrapped
from rules_engine.report.plots import Waterfall


def draw(figure: Figure, plot: Waterfall, narrow: bool) -> None:
    titles, amounts = zip(*plot.steps, plot.total, strict=True)
    ends = list(accumulate(amounts[:-1]))
    starts = [0.0, *ends[:-1], 0.0]
    figure.set_figheight(0.7 + len(titles) * (0.55 if narrow else 0.4))
    axes = figure.subplots()
    low, high = min(0, *ends, amounts[-1]), max(0, *ends, amounts[-1])
    span = (high - low) or 1.0
    for row, (start, amount) in enumerate(zip(starts, amounts, strict=True)):
        is_total = row == len(titles) - 1
        look = bar_look(amount)
        look |= {"color": INK, "hatch": ""} if is_total else {}
        axes.barh(row, amount, 0.56, start, **look)
        if not is_total:
            axes.plot([ends[row]] * 2, [row + 0.28, row + 0.72], color=GREY, linewidth=0.8)
        # In a column of their own, the amounts can never run into a bar.
        axes.annotate(
            signed(amount).replace(" ", "\n") if narrow else signed(amount),
            (1, row),
            (42 if narrow else 72, 0),
            xycoords=("axes fraction", "data"),
            textcoords="offset points",
            ha="right",
            va="center",
            fontweight="bold" if is_total else "normal",
        )
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set_xlim(low - 0.04 * span, high + 0.04 * span)
    axes.set_ylim(len(titles) - 0.5, -0.5)
    axes.set_yticks(range(len(titles)), [wrapped(title, *((20, 4) if narrow else (42, 2))) for title in titles])
    axes.get_yticklabels()[-1].set_fontweight("bold")
    axes.tick_params(axis="y", length=0, labelsize=8 if narrow else 9)
    axes.spines["left"].set_visible(False)
    label_axis(axes.xaxis, plot.axis, (low, high), 34 if narrow else 75)
    if narrow:
        axes.locator_params(axis="x", nbins=3)
