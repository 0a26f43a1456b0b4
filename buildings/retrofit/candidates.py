"""Measures worth a look, from what drives a building's loss. They come without prices."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher

from ..draft import unused_name
from ..file import responses
from ..file.read import Checked, Document
from ..file.schema import BuildingFile, Element
from ..library import builtin
from ..library.behaviour import demand_range, loss_moments
from ..library.spec import ComponentSpec
from ..problems import shortened
from ..vocabulary import CATEGORIES

MOST_OF_A_KIND = 8
STRUCTURE = "Structure"

# A measure without its price, and a sentence about it.
Candidate = tuple[Document, str]

# Factors on drift, floor acceleration and collapse capacity. They are round figures of our own
# for a first look, and each suggestion says so.
STIFFENING, DAMPERS, ISOLATION = "Stiffen with walls or braces", "Add dampers", "Isolate the base"
STRUCTURAL = {STIFFENING: (0.5, 1.15, 1.8), DAMPERS: (0.7, 0.85, 1.3), ISOLATION: (0.3, 0.4, 2.5)}
HAZUS_SWAPS = {"NSA": "Brace and anchor installations and ceilings", "CON": "Restrain contents"}
_LOWER_ILF = {"high": "average", "average": "low"}


def candidates(checked: Checked, losses: Mapping[str, float]) -> list[Candidate]:
    """`losses` are the elements' mean losses. What the building's measures offer is left out."""
    file = checked.file
    found = [
        *_swaps(checked, losses),
        *_repairs(checked, losses),
        *_continuity(file, losses),
        *structural(file),
    ]
    present = [measure.model_dump(exclude_unset=True) for measure in file.measures]
    taken = {measure.name for measure in file.measures}
    fresh = []
    for measure, about in found:
        effect = {key: value for key, value in measure.items() if key not in ("name", "group")}
        if not any(other.items() >= effect.items() for other in present):
            taken.add(name := unused_name(measure["name"][:200].strip(), taken, "another"))
            fresh.append((measure | {"name": name, "cost": 0}, about))
    return fresh


def _costliest(groups: Mapping[str, list[Element]], losses: Mapping[str, float]) -> list[str]:
    return sorted(groups, key=lambda key: -sum(losses.get(e.name, 0) for e in groups[key]))


def _swaps(checked: Checked, losses: Mapping[str, float]) -> list[Candidate]:
    groups = defaultdict(list)
    for element in checked.file.elements:
        if element.component and element.name in losses:
            groups[element.component].append(element)
    found = []
    for reference in _costliest(groups, losses):
        if better := _better(reference, checked.components[reference]):
            target, name = better
            swap = {element.name: target for element in groups[reference]}
            becomes = shortened(builtin.catalogue()[target].name, 140)
            about = f"They become “{becomes}” ({target}), in place of {reference}."
            found.append(({"name": name, "swap": swap}, about))
    return found[:MOST_OF_A_KIND]


def _better(reference: str, spec: ComponentSpec) -> tuple[str, str] | None:
    """The most alike component that loses at least a third less, and a name for the measure."""
    library, _, id_ = reference.partition(":")
    if library == "hazus":
        part, _, level = id_.partition(".")
        improvable = part in HAZUS_SWAPS and level != "HC"
        return (f"hazus:{part}.HC", HAZUS_SWAPS[part]) if improvable else None
    if library != "fema-p58" or spec.category == "structural" or spec.missing:
        return None
    demands = demand_range(spec)[:60]
    loss = loss_moments(spec, demands)[0].sum()
    alike = {
        other_id: SequenceMatcher(None, spec.name, other.name).ratio()
        for other_id, other in builtin.library(library).components.items()
        if other_id[:7] == id_[:7]
        and not other.missing
        and all(
            getattr(other, key) == getattr(spec, key)
            for key in ("unit", "unit_size", "demand", "offset", "directional")
        )
        and ("BRACING" in other.name) == ("BRACING" in spec.name)
        and (other.limit_states[0].median or 0) > (spec.limit_states[0].median or 0)
        and loss_moments(other, demands)[0].sum() < 2 / 3 * loss
    }
    best = max(alike, key=alike.__getitem__, default=None)
    name = f"Upgrade {spec.name.partition(',')[0].partition(' - ')[0].lower()[:80]} ({id_})"
    return (f"{library}:{best}", name) if best and alike[best] > 0.7 else None


def _repairs(checked: Checked, losses: Mapping[str, float]) -> Iterator[Candidate]:
    groups, shares = defaultdict(list), checked.file.resistances
    for element in checked.file.elements:
        spec = checked.components.get(element.component or "")
        if shares[element.resistance or "good"] < shares["good"]:
            groups[element.category or (spec.category if spec else "other")].append(element)
    for category in _costliest(groups, losses):
        resistance = {element.name: "good" for element in groups[category]}
        about = f"Brings {len(resistance)} fair or poor elements to the good resistance class."
        yield (
            {"name": f"Repair and fix: {CATEGORIES[category].lower()}", "resistance": resistance},
            about,
        )


def _continuity(file: BuildingFile, losses: Mapping[str, float]) -> Iterator[Candidate]:
    groups = {
        s.name: s.elements
        for s in file.subsystems
        if isinstance(s.ilf, str) and s.ilf in _LOWER_ILF
    }
    ilfs = {subsystem.name: str(subsystem.ilf) for subsystem in file.subsystems}
    for name in _costliest(groups, losses)[: MOST_OF_A_KIND // 2]:
        lower = _LOWER_ILF[ilfs[name]]
        about = (
            f"Backups, spare space or a recovery plan lower its indirect loss factor to {lower}."
        )
        yield {"name": f"Continuity plan for {name}", "ilf": {name: lower}}, about


def structural(file: BuildingFile) -> Iterator[Candidate]:
    if isinstance(file.response, responses.Direct | responses.HeightRule):
        return
    for name, (drift, acceleration, collapse) in STRUCTURAL.items():
        measure: Document = {
            "name": name,
            "group": STRUCTURE,
            "demand_factors": {"drift": drift, "acceleration": acceleration},
        }
        about = f"Sway (drift) times {drift}, and the floors' shaking times {acceleration}"
        if file.collapse:
            measure["collapse_factor"] = collapse
            about += f"; it takes {collapse} times the shaking to collapse"
        yield measure, f"{about}. These are rough factors, for an engineer to replace."
