"""What a building's results rest on, in words, with every default made visible."""

from analysis.engine.first_mode import FirstMode
from eqloss_site.figures import counted, figure, money

from .file import responses
from .file.demands import engine_response
from .file.read import Checked
from .file.schema import BuildingFile
from .units import measure_label, shaking_text
from .vocabulary import CODE_LEVELS, OCCUPANCIES, RESPONSE_KINDS, STRUCTURES, SYSTEMS


def facts_of(checked: Checked) -> dict[str, str]:
    file = checked.file
    facts: dict[str, str] = {
        "Replacement cost": money(file.replacement_cost, file.currency),
        "Storeys": str(file.storeys),
        "Inventory": f"{counted(len(file.elements), 'element')} in "
        + counted(len(file.subsystems), "floor or unit", "floors or units"),
        "Shaking": measure_label(file.intensity_measure),
        "Response": f"{RESPONSE_KINDS[file.response.kind]}. {_response(file)}".strip(),
        "Collapse": "Not counted: no collapse capacity is given.",
    }
    if file.contents_value:
        facts["Replacement cost"] += (
            f", with contents of {money(file.contents_value, file.currency)}"
        )
    assumed: dict[str, str] = dict.fromkeys(file.assumed or [], " (assumed)")
    if file.occupancy:
        facts["Use"] = OCCUPANCIES[file.occupancy]
    if file.structure and file.code_level:
        built = f", built in {file.year_built}" * bool(file.year_built)
        facts["Structure"] = (
            f"{STRUCTURES[file.structure].label}{assumed.get('structure', '')}{built}"
        )
        facts["Earthquake design"] = CODE_LEVELS[file.code_level] + assumed.get("code_level", "")
    if "collapse" in assumed:
        facts["Collapse"] = (
            "Assumed, from the share of completely damaged buildings of its type that collapse "
            "(Hazus). Structural analyses of older buildings often find collapse far likelier."
        )
    elif file.collapse:
        median = shaking_text(file.collapse.median, file.intensity_measure)
        facts["Collapse"] = (
            f"As likely as not at {median}; dispersion {file.collapse.dispersion:g}."
        )
    if not all(spec.by_value for spec in checked.components.values()):
        overhead = (
            f"{file.overhead.min:.0%} to {file.overhead.max:.0%}" if file.overhead else "none"
        )
        facts["Library prices"] = (
            f"2011 US dollars times {file.cost_factor or 1:g}; contractor's overhead {overhead}."
        )
    own = {**(file.resistance_classes or {}), **(file.ilf_classes or {})}
    if own:
        facts["Own classes"] = ", ".join(own)
    if file.demand_factors:
        facts["Demands"] = ", ".join(f"{key} times {x:g}" for key, x in file.demand_factors.items())
    if file.hazard:
        mark = "Indicative. " if file.hazard.indicative else ""
        facts["Hazard"] = mark + (file.hazard.source or "As given in the building's file.")
    return facts


def _response(file: BuildingFile) -> str:
    response, model = file.response, engine_response(file)
    if isinstance(response, responses.HeightRule):
        fitted = " (both fitted to the report's losses)" * (
            (response.k, response.h_max) == (0.0312, 0.116)
        )
        return f"k = {response.k:g}, h_max = {response.h_max:g}{fitted}."
    if isinstance(response, responses.PowerLaw):
        return f"{len(response.demands)} demands, correlation {response.correlation:g}."
    if isinstance(response, responses.Fitted):
        levels = ", ".join(f"{stripe.intensity:.3g}" for stripe in response.stripes)
        return (
            f"{len(response.demands)} demands at {levels} g; in proportion to the shaking beyond."
        )
    if isinstance(response, responses.FirstMode) and isinstance(model, FirstMode):
        return (
            f"{SYSTEMS[response.system].label}, {figure(sum(model.storey_heights))} m high, period "
            f"{model.period:.2f} s; yields at a drift of {model.yield_drift:g}, which "
            f"{model.yield_shaking:.2g} g causes; dispersion {model.dispersion:g}, correlation "
            f"{model.correlation:g}."
        )
    return ""
