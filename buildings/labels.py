"""Short texts for values of the building file, and the way back from them."""

import re
from typing import Any

from eqloss_site.figures import exact
from eqloss_site.forms import parse_number


def ilf_text(ilf: Any) -> str:
    if isinstance(ilf, dict):
        return f"{exact(ilf['min'])} to {exact(ilf['max'])}"
    return "not given" if ilf is None else ilf if isinstance(ilf, str) else exact(ilf)


def parse_ilf(text: str) -> Any:
    """A class's name, a number, or a range such as “0.5 to 2”."""
    if limits := re.fullmatch(r"([\d.]+) *(?:to|-|–) *([\d.]+)", text):
        return {"min": parse_number(limits[1]), "max": parse_number(limits[2])}
    return parse_number(text) if re.match(r"[-\d.]", text) else text.lower()
