"""A grid of shaded cells, each with its figure written in it."""

from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from rules_engine.report.charts.look import INK, scale_of, wrapped
from rules_engine.report.forms.printed import MINUS
from rules_engine.report.plots import Map


def draw(figure: Figure, plot: Map, narrow: bool) -> None:
    figure.set_figheight(0.95 + 0.25 * len(plot.rows))
    axes = figure.subplots()
    values = [value for row in plot.values for value in row if value is not None]
    size, unit = scale_of(plot.axis, values)
    largest = max(map(abs, values), default=0) or 1.0
    decimals = 0 if largest / size >= (20 if narrow else 100) or plot.axis.unit == "count" else 1
    for row, numbers in enumerate(plot.values):
        for column, value in enumerate(numbers):
            if value is None:
                continue
            depth = abs(value) / largest
            shade = colormaps["Blues" if value < 0 else "Oranges"](0.08 + 0.5 * depth) if value else "#f1f2f4"
            axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, facecolor=shade, edgecolor="white"))
            is_signed = round(value / size, decimals) and plot.axis.unit != "count"
            text = f"{value / size:+,.{decimals}f}" if is_signed else f"{abs(value) / size:,.0f}"
            text = text.replace("-", MINUS) + ("%" if plot.axis.unit == "rate" else "")
            axes.text(column, row, text, ha="center", va="center", color=INK, fontsize=7 if narrow else 9)
    axes.set_xlim(-0.5, len(plot.columns) - 0.5)
    axes.set_ylim(len(plot.rows) - 0.5, -0.5)
    is_crowded = len(plot.columns) > (5 if narrow else 9)
    axes.set_xticks(range(len(plot.columns)), plot.columns, rotation=45 if is_crowded else 0)
    axes.set_yticks(range(len(plot.rows)), plot.rows)
    axes.tick_params(length=0, labelsize=8 if narrow else 9)
    axes.set(xlabel=plot.columns_title, ylabel=plot.rows_title)
    axes.set_title(wrapped(f"{plot.axis.title} ({unit})", 44 if narrow else 100), loc="left", fontsize=9)
