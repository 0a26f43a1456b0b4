"""Reads the hazard curves in any supported file."""

from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any

from ..problems import InputError
from ..tables.reading import Question, Reading
from ..tables.source import Source
from ..tables.table import find_table
from . import questions, tabular, usgs
from .curve import SiteCurve
from .fractiles import stated_in
from .points import Found, cleaned

MOST_CURVES = 60
GRID_START = 0.0025  # g; in the cities' figures this only says "no more than this".
INDICATIVE = (
    "Interpolated from test runs of the USGS 2018 western US model, on rock. Not published "
    "design values."
)


@dataclass(frozen=True)
class Curve:
    found: Found
    levels: list[float]
    rates: list[float]

    def describe(self) -> dict[str, Any]:
        return {
            "site": self.found.site or None,
            "intensity_measure": self.found.measure,
            "levels": self.levels,
            "annual_rates": self.rates,
        }


@dataclass(frozen=True)
class HazardImport:
    """`curves` are those of the chosen site, or of all sites until one is chosen."""

    curves: list[Curve] = field(default_factory=list)
    rock: bool = True

    def site_curves(self, source: str) -> list[SiteCurve]:
        return [
            SiteCurve(
                curve.found.measure or "",
                tuple(curve.levels),
                tuple(curve.rates),
                rock=self.rock,
                source=f"{source}, {curve.found.site[:200]}." if curve.found.site else f"{source}.",
            )
            for curve in self.curves
        ]


def read_hazard(source: Source, reading: Reading, mean: bool = True) -> HazardImport:
    if mean and (fractile := stated_in(source)):
        reading.note(
            f"This is the {fractile:g} fractile, not the mean curve, so losses from it are biased. "
            "A fractile belongs under a building's “Going further”."
        )
    if source.is_json and not usgs.recognises(source.json):
        raise InputError("This JSON is neither a USGS hazard file nor the Unified Hazard Tool's.")
    if source.is_json:
        found = usgs.curves(source.json, reading)
    else:
        found = tabular.curves(find_table(source.sheets, reading, tabular.recognise))
    sites = {curve.site: curve.site for curve in found}
    if len(sites) > 1:
        chosen = reading.ask(Question("site", "The file has several sites. Which is yours?", sites))
        found = [curve for curve in found if chosen in (None, curve.site)]
        if chosen is None:
            # A curve that nobody wants must not stand in the way of choosing another.
            quiet = Reading()
            return HazardImport([Curve(c, *p) for c in found[:1_000] if (p := cleaned(c, quiet))])
    if len(found) > MOST_CURVES:
        raise InputError(f"A site may have {MOST_CURVES} curves, and this has {len(found)}.")
    if len({curve.measure for curve in found}) < len(found):
        raise InputError("The file has more than one curve for the same intensity measure.")
    usable = [curve for curve in found if curve.points or reading.ready]
    curves = [Curve(curve, *points) for curve in usable if (points := cleaned(curve, reading))]
    if not curves and reading.ready:
        raise InputError("The file holds no hazard curve for PGA or spectral acceleration.")
    stated = {curve.found.rock for curve in curves}
    rock = stated == {True} if stated in ({True}, {False}) else questions.ask_rock(reading)
    return HazardImport(curves, rock)


@cache
def indicative_cities() -> dict[str, list[SiteCurve]]:
    reading = Reading({"unit": "g"})
    source = Source(files(__package__).joinpath("indicative.csv").read_bytes(), reading)
    cities: dict[str, list[SiteCurve]] = {}
    for found in tabular.curves(find_table(source.sheets, reading, tabular.recognise)):
        above = replace(found, points=[point for point in found.points if point.level > GRID_START])
        levels, rates = cleaned(above, reading) or ([], [])
        credit, own = f"{found.site}. {INDICATIVE}", cities.setdefault(found.site, [])
        curve = SiteCurve(found.measure or "", tuple(levels), tuple(rates), True, True, credit)
        own.append(_extended(curve, own[-1]) if above != found else curve)
    return cities


def _extended(curve: SiteCurve, shorter: SiteCurve) -> SiteCurve:
    """Without its frequent shaking, every tall building's yearly loss would be cut short."""
    count = len(shorter.rates) - len(curve.rates)
    ratio = curve.levels[0] / shorter.levels[count]
    levels = tuple(float(f"{ratio * level:.3g}") for level in shorter.levels[:count])
    remark = f"Below {GRID_START} g, in proportion to the next shorter period."
    return replace(
        curve, levels=levels + curve.levels, rates=shorter.rates, source=curve.noting(remark)
    )
