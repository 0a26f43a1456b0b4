"""Suggests a use or a structural system for the words and codes that building lists hold."""

import re

from ..tables.cells import key_of
from ..vocabulary import CODE_LEVELS, OCCUPANCIES, STRUCTURES

UNKNOWN = "unknown"
CHOICES = {
    "occupancy": OCCUPANCIES,
    "structure": {key: kind.label for key, kind in STRUCTURES.items()} | {UNKNOWN: "I don't know"},
    "code_level": {key: label.partition(":")[0] for key, label in CODE_LEVELS.items()}
    | {UNKNOWN: "From the year built"},
}

# The first pattern that matches wins. Numbers are Open Exposure Data's codes.
_PATTERNS = {
    "occupancy": {
        "RES1": r"^1051$|single.?family|^house$",
        "RES4": r"^1053$|hotel|lodging|motel",
        "RES5": r"^1054$|dorm|student",
        "RES3": r"^105[025]$|resid|^res$|apartment|housing|condo",
        "COM1": r"^110[01]$|retail|shop|store$",
        "COM2": r"^1102$|warehouse|wholesale|storage",
        "COM3": r"^1103$|workshop",
        "COM4": r"^1104$|office|admin",
        "COM6": r"^1105$|hospital",
        "COM8": r"^11(08|19)$|sport|gym|restaurant|recreation",
        "COM10": r"^1113$|parking|garage",
        "IND1": r"^1151$",
        "IND3": r"^115[34]$",
        "IND4": r"^1155$",
        "IND5": r"^1156$|data cent",
        "IND6": r"^1157$",
        "IND2": r"^115[02]$|factory|industr",
        "REL1": r"^1200$|church|worship",
        "GOV1": r"^1210$|government",
        "GOV2": r"^1220$|police|fire station",
        "AGR1": r"^1351$|farm|agricult",
        "EDU2": r"^1230$|universit|college|academic|teaching|research|\blab|library|lecture",
        "EDU1": r"school",
    },
    "structure": {
        UNKNOWN: r"^5000$|unknown|know",
        "URM": r"^510[34]$|unreinforced|^brick|^stone|adobe",
        "RM1": r"^510[57]$|reinforced masonry|\bcmu\b",
        "PC1": r"^5155$|tilt",
        "PC2": r"^5156$|pre.?cast",
        "S4": r"shear wall.*steel|steel.*shear wall",
        "C2": r"^515[12]$|(concrete|\brc\b).*wall",
        "C1": r"^515[34]$|(concrete|\brc\b).*frame",
        "S3": r"^5201$|light metal",
        "S2": r"brace",
        "S1": r"^5203$|steel",
        "W1": r"^5050$",
        "W2": r"wood|timber",
        "MH": r"^5350$|mobile|portable",
    },
    "code_level": {"HC": "high", "MC": "moderate", "LC": "low", "PC": "pre", UNKNOWN: "unknown"},
}


def exactly(field: str, text: str) -> str | None:
    """The choice whose own code or label this is, which needs no confirming."""
    wanted = key_of(text)
    return next(
        (key for key, label in CHOICES[field].items() if wanted in (key_of(key), key_of(label))),
        None,
    )


def likely(field: str, text: str) -> str | None:
    patterns = _PATTERNS[field].items()
    return next((key for key, pattern in patterns if re.search(pattern, text.lower())), None)
