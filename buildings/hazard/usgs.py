"""The USGS's hazard curves in JSON: nshmp-haz's `{xs, ys}`, and the Unified Hazard Tool's."""

from math import exp, isfinite
from typing import Any

from ..problems import InputError, Problem, shortened
from ..tables.reading import Reading
from .headings import measure_in
from .points import Found, Point

ROCK_VS30 = "760"


def recognises(document: Any) -> bool:
    return isinstance(document, dict) and (
        isinstance(document.get("response"), list)
        or any(isinstance(curve, dict) and "xs" in curve for curve in document.values())
    )


def curves(document: dict[str, Any], reading: Reading) -> list[Found]:
    try:
        if isinstance(document.get("response"), list):
            found = [_from_tool(entry, reading) for entry in document["response"]]
        else:
            found = [_from_logs(name, curve, reading) for name, curve in document.items()]
    except (KeyError, TypeError, AttributeError, IndexError, OverflowError) as error:
        lacking = (
            f" It has no {error} where one is expected." if isinstance(error, KeyError) else ""
        )
        raise InputError(
            f"This looks like a USGS hazard file but is not laid out as one.{lacking}"
        ) from None
    return [curve for curve in found if curve]


def _measure(name: str, reading: Reading) -> str | None:
    measure = measure_in(name)
    if measure is None:
        reading.note(f"“{shortened(name)}” is not an acceleration, so it is left out.")
    return measure


def _from_logs(name: str, curve: Any, reading: Reading) -> Found | None:
    if not (measure := _measure(name, reading)):
        return None
    logs = _numbers(name, curve["xs"])
    if logs and min(logs) > 0:
        raise InputError(Problem("“xs” must hold ln(g), but none of them is negative.", place=name))
    return Found(measure, _points(name, [exp(x) for x in logs], _numbers(name, curve["ys"])))


def _from_tool(entry: Any, reading: Reading) -> Found | None:
    about = entry["metadata"]
    if not (measure := _measure(about["imt"]["value"], reading)):
        return None
    # The dynamic service lists each kind of source after their total.
    data = [part for part in entry["data"] if part.get("component", "Total") == "Total"]
    if len(data) != 1:
        message = f"There are {len(data)} curves. Ask the tool for a point that lies on its grid."
        raise InputError(Problem(message, place=measure))
    levels = _numbers(measure, about["xvals" if "xvals" in about else "xvalues"])
    rates = _numbers(measure, data[0]["yvals" if "yvals" in data[0] else "yvalues"])
    latitude, longitude = _numbers(measure, [about["latitude"], about["longitude"]])
    rock = str(about["vs30"]["value"]) == ROCK_VS30 if "vs30" in about else None
    points = _points(measure, levels, rates)
    return Found(measure, points, latitude=latitude, longitude=longitude, rock=rock)


def _numbers(name: str, values: Any) -> list[float]:
    for value in values:
        if type(value) not in (int, float) or not isfinite(value):
            raise InputError(Problem(f"“{shortened(value)}” is not a finite number.", place=name))
    return [float(value) for value in values]


def _points(name: str, levels: list[float], rates: list[float]) -> list[Point]:
    if len(levels) != len(rates):
        raise InputError(
            Problem(f"There are {len(levels)} levels but {len(rates)} rates.", place=name)
        )
    if min(rates, default=0) < 0:
        raise InputError(Problem(f"A rate cannot be negative, as {min(rates):g} is.", place=name))
    pairs = enumerate(zip(levels, rates, strict=True), 1)
    return [Point(level, rate, f"{name}, point {n}") for n, (level, rate) in pairs]
