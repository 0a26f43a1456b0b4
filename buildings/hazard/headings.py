"""What the headings and words of a hazard table say about its numbers."""

import re
from dataclasses import dataclass
from math import log1p

from analysis.engine.types import GRAVITY

from ..tables.cells import key_of
from ..units import measure_at

LEVEL_UNITS = {
    "g": "g",
    "percent_g": "% of g",
    "m/s2": "m/s²",
    "gal": "gal (cm/s²)",
    "mmi": "Modified Mercalli intensity (MMI)",
}
FREQUENCIES = {
    "return_period": "Return period in years",
    "rate": "Annual rate of exceedance",
    "percent": "Probability in a number of years, in percent",
    "probability": "Probability in a number of years, from 0 to 1",
}
_IN_G = {"g": 1.0, "percent_g": 0.01, "m/s2": 1 / GRAVITY, "gal": 0.01 / GRAVITY}
_UNIT_WORDS = (
    ("mmi", r"\bmmi\b|mercalli"),
    ("gal", r"\bgals?\b|\bcm ?/? ?s(ec)? ?(\^?-?2|/s)|\bcmps2"),
    ("m/s2", r"\bm ?/? ?s(ec)? ?(\^?-?2|/s)|\bmps2"),
    ("percent_g", r"% ?(of )?g\b|percent (of )?g\b"),
    ("g", r"\bg\b"),
)
_DECIMAL = r"(\d+(?:[.,p]\d+)?)"
_YEARS = r"(?:years?|yrs?|y|a)\b"
_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
_ROLES = {
    "site": "site sitename name location city place siteid customsiteid",
    "measure": "intensitymeasure imt measure intensitymeasuretype",
    "period": "period periods periodsec spectralperiod spectralperiods t ts",
    "unit": "unit units",
    "longitude": "lon long longitude lng",
    "latitude": "lat latitude",
    "depth": "depth",
}


def words_of(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{3})(?=\d)|(?<=PGA)(?=[a-zA-Z])", " ", text)
    return re.sub(r"[_\s]+", " ", spaced.lower().replace("²", "2")).strip()


def _decimal(text: str) -> float:
    return float(re.sub("[,p]", ".", text))


def role_of(heading: str) -> str | None:
    """What a column says about a curve, if it is not one of the curve's numbers."""
    return next((role for role, keys in _ROLES.items() if key_of(heading) in keys.split()), None)


def unit_in(text: str) -> str | None:
    words = words_of(text)
    return next((unit for unit, pattern in _UNIT_WORDS if re.search(pattern, words)), None)


def measure_in(text: str) -> str | None:
    """PGA or SA(period), in any usual spelling. MMI is converted to PGA, so it counts as that."""
    words = words_of(text)
    if re.search(r"\bpga\b|peak ground acc|\bmmi\b|mercalli", words):
        return "PGA"
    after = re.search(rf"(?:\bp?sa|spectral acc\w*)[ (\[,@-]*(?:at |t ?= ?)?{_DECIMAL}", words)
    before = re.search(rf"{_DECIMAL}[ -]?s(?:ec\w*)? (?:spectral acc|sa\b)", words)
    match = before or after
    return measure_at(_decimal(match[1])) if match and _decimal(match[1]) <= 100 else None


def is_other_measure(text: str) -> bool:
    return bool(re.search(r"\bpg[vd]\b|velocity|displacement", words_of(text)))


def is_level(heading: str) -> bool:
    named = re.search(
        r"\b(levels?|imls?|im|intensity|shaking|motion|accel\w*|sa)\b", words_of(heading)
    )
    known = named or measure_in(heading) or unit_in(heading) or is_other_measure(heading)
    return bool(known) and not role_of(heading) and not frequency_in(heading)


def in_g(level: float, unit: str) -> float:
    """MMI follows Worden and others (2012), whose two lines meet at log10(PGA in gal) = 1.57."""
    if unit != "mmi":
        return level * _IN_G[unit]
    low = (level - 1.78) / 1.55
    return 10 ** (low if low < 1.57 else (level + 1.60) / 3.70) * _IN_G["gal"]


def roman(cell: str) -> int | None:
    return _ROMAN.index(cell.upper()) + 1 if cell.upper() in _ROMAN else None


@dataclass(frozen=True)
class Frequency:
    """How often a level is exceeded: `kind` is a key of FREQUENCIES, and `years` a span."""

    kind: str
    years: float | None = None

    def rate(self, value: float) -> float:
        """Per year; infinite for a probability of 1. Raises ValueError."""
        if value < 0 or (value == 0 and self.kind == "return_period"):
            raise ValueError(f"Must be above 0, not {value:g}.")
        if self.kind == "return_period":
            return 1 / value
        if self.kind == "rate":
            return value
        chance = value / 100 if self.kind == "percent" else value
        if chance > 1:
            raise ValueError(f"A probability cannot be above 100%, as {value:g} is.")
        return -log1p(-chance) / (self.years or 1) if chance < 1 else float("inf")


def frequency_in(heading: str) -> Frequency | None:
    words = words_of(heading)
    span = re.search(rf"{_DECIMAL}[ -]?{_YEARS}", words) or re.search(
        rf"(?:in|poe) ?{_DECIMAL}$", words
    )
    percent = "%" in re.sub(r"% ?(of )?g\b", "", words) or re.search(
        r"\b(percent|pct)\b(?! g)", words
    )
    if re.search(r"prob|\bpoes?\b|\bpoe\d|chance|\baep\b|\bp\b.*exceed|\bpe\b", words) or (
        percent and span
    ):
        annual = re.search(r"annual|yearly|per year|\baep\b", words)
        years = _decimal(span[1]) if span else 1.0 if annual else None
        return Frequency("percent" if percent else "probability", years)
    if re.search(
        r"\brates?\b|annualrate|freq|\b(m?afe|maf|afoe|lambda)\b|λ|per year|1 ?/ ?y", words
    ):
        return None if percent or span else Frequency("rate")
    if re.search(r"return|recurrence|\b(m?rp|mri|ari|tr)\b|^\(?(years?|yrs?)\)?$", words):
        return Frequency("return_period")
    return None


def stated_rate(text: str) -> float | None:
    """The annual rate of words such as “475 years” or “10% in 50 years”."""
    words = words_of(text)
    try:
        if match := re.fullmatch(rf"{_DECIMAL} ?% ?(?:in|/) ?{_DECIMAL}[ -]?(?:{_YEARS})?", words):
            return Frequency("percent", _decimal(match[2])).rate(_decimal(match[1]))
        words = re.sub(r"(?<=[1-9]),(?=\d{3}\b)|(?<=\d0),(?=\d{3}\b)", "", words)
        match = re.fullmatch(rf"(?:rp ?)?{_DECIMAL}[ -]?{_YEARS}|rp ?{_DECIMAL}", words)
        return Frequency("return_period").rate(_decimal(match[1] or match[2])) if match else None
    except ValueError:
        return None
