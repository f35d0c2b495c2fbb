"""Changes by year, as bars above and below a line."""

from matplotlib.figure import Figure

from rules_engine.report.charts.look import GREY, bar_look, label_axis, label_years
from rules_engine.report.plots import Bars


def draw(figure: Figure, plot: Bars, narrow: bool) -> None:
    figure.set_figheight(2.4)
    axes = figure.subplots()
    for sign, label in ((1, plot.above), (-1, plot.below)):
        if bars := [(year, value) for year, value in zip(plot.years, plot.values, strict=True) if sign * value >= 0.5]:
            years, values = zip(*bars, strict=True)
            axes.bar(years, values, 0.72, label=label, **bar_look(sign))
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.set_xlim(plot.years[0] - 0.8, plot.years[-1] + 0.8)
    label_axis(axes.yaxis, plot.axis, plot.values)
    label_years(axes.xaxis, plot.years_title, narrow)
    figure.legend(loc="outside upper center", ncols=2, borderpad=0)
