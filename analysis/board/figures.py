"""Draws the pages' line charts without a browser."""

from html import unescape
from io import BytesIO
from typing import Any

from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter

from eqloss_site.charts import Figure
from eqloss_site.figures import money

SIZE = (7.0, 3.3)
_MARKERS = {"star": "*", "diamond": "D"}
_DASHES = {"dash": "--", "dot": ":", "dashdot": "-."}


def _words(text: str) -> str:
    return unescape(text).replace("$", r"\$")


def _set_up(axes: Any, name: str, axis: Figure) -> None:
    logarithmic = axis.get("type") == "log"
    axes.set(**{f"{name}scale": "log" if logarithmic else "linear"})
    axes.set(**{f"{name}label": _words(axis["title"]["text"])})
    if limits := axis.get("range"):
        axes.set(**{f"{name}lim": [10**end if logarithmic else end for end in limits]})
    ticks = FuncFormatter(lambda x, _: money(x, "").strip() if abs(x) >= 1e6 else f"{x:,.6g}")
    getattr(axes, f"{name}axis").set_major_formatter(ticks)


def png(figure: Figure) -> BytesIO:
    canvas = Canvas(figsize=SIZE, layout="constrained")
    axes = canvas.subplots()
    for trace in figure["data"]:
        style = {"color": trace["line"]["color"], "label": _words(trace["name"])}
        if marker := trace.get("marker"):
            style |= {"marker": _MARKERS[marker["symbol"]], "markersize": 0.8 * marker["size"]}
        dashes = "" if marker else _DASHES.get(trace["line"].get("dash"), "-")
        axes.plot(trace["x"], trace["y"], linestyle=dashes, **style)
    for name in "xy":
        _set_up(axes, name, figure["layout"][f"{name}axis"])
    axes.grid(color="#e7ebef")
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    canvas.legend(loc="outside upper left", ncols=5, frameon=False, fontsize=8)
    image = BytesIO()
    canvas.savefig(image, format="png", dpi=200)
    image.seek(0)
    return image
