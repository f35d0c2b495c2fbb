"""Charts as pictures. Colour never carries a meaning alone: signs, hatching, dashes and labels repeat it."""

import io
import warnings
from typing import Literal

import matplotlib.style
from matplotlib.figure import Figure

from rules_engine.report.charts import bars, lines, maps, waterfall
from rules_engine.report.charts.look import STYLE
from rules_engine.report.plots import Bars, Lines, Map, Plot, Waterfall

_INCHES, _NARROW_INCHES = 6.9, 3.5


def picture(plot: Plot, form: Literal["svg", "png"], narrow: bool = False) -> bytes:
    """`narrow` is for a phone, where the wide drawing's text would be too small."""
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((_NARROW_INCHES if narrow else _INCHES, 2.7), layout="constrained")
        match plot:
            case Waterfall():
                waterfall.draw(figure, plot, narrow)
            case Lines():
                lines.draw(figure, plot, narrow)
            case Bars():
                bars.draw(figure, plot, narrow)
            case Map():
                maps.draw(figure, plot, narrow)
        stream = io.BytesIO()
        # Without a date, the same figures give the same file.
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type") if form == "svg" else ("Software",))
        figure.savefig(stream, format=form, dpi=200, metadata=blank)
    return stream.getvalue()
