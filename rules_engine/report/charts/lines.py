"""Figures by year, with the bands of a fan where there are any."""

import numpy as np
from matplotlib.figure import Figure

from rules_engine.report.charts.look import BANDS, GREY, INK, NAVY, label_axis, label_years, wrapped
from rules_engine.report.plots import Lines

_REFERENCE = {"color": "#c96a10", "linestyle": (0, (4, 2)), "linewidth": 1.8, "zorder": 3}
_GUIDE = {"color": INK, "linestyle": (0, (1, 2)), "linewidth": 1.1}
_OWN = {"color": NAVY, "linewidth": 2.2}


def draw(figure: Figure, plot: Lines, narrow: bool) -> None:
    axes = figure.subplots()
    for band, colour in zip(plot.bands, BANDS, strict=False):
        low, high = np.array([band.low, band.high], dtype=float)
        axes.fill_between(plot.years, low, high, facecolor=colour, edgecolor=GREY, linewidth=0.3, label=band.label)
    for line in plot.lines:
        drawn = axes.plot(
            plot.years, np.array(line.values, dtype=float), label=wrapped(line.label, 20 if narrow else 40, 2)
        )[0]
        look = _GUIDE if line.guide else _REFERENCE if line.reference else _OWN
        drawn.set(**look, marker="o" if len(plot.years) < 8 and not line.guide else "")
    series = [*(line.values for line in plot.lines), *(side for band in plot.bands for side in (band.low, band.high))]
    values = [value for numbers in series for value in numbers if value is not None]
    # From zero, so that a small gap looks small.
    lowest, highest = min((0, *values)), max((0, *values))
    axes.set_ylim(1.06 * lowest, 1.06 * highest or (0 if lowest else 1))
    axes.margins(x=0.01)
    label_axis(axes.yaxis, plot.axis, values)
    label_years(axes.xaxis, wrapped(plot.years_title, 40 if narrow else 90, 1), narrow)
    if plot.labels:
        step = -(-len(plot.labels) // (4 if narrow else 9))
        axes.set_xticks(plot.years[::step], [wrapped(label, 12, 2) for label in plot.labels[::step]])
    entries = len(plot.lines) + len(plot.bands)
    columns = 2 if narrow else 3 if entries > 4 else entries
    figure.set_figheight(2.3 + 0.18 * -(-entries // columns))
    figure.legend(loc="outside upper center", ncols=columns, handlelength=2.6, borderpad=0)
