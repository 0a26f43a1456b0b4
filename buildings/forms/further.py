"""Inputs for uncertainty, accumulated damage and aftershocks. Each shows its default."""

from typing import Any

from django import forms

from eqloss_site.forms import NumberField, NumberListField, Section

from ..draft import Draft, update
from ..file.further import (
    GAP_LAWS,
    USUAL_AFTERSHOCKS,
    USUAL_DOUBTS,
    Aftershocks,
    Epistemic,
    LifeCycle,
)
from ..file.read import Document
from ..hazard.ground_motion import require_reach
from ..problems import Path
from .base import DocumentForm, choices
from .rows import RowsField

_SCATTERS = ("building", "kind", "element")


def _given(values: Document) -> Document:
    return {key: value for key, value in values.items() if value not in (None, [])}


class DoubtsForm(DocumentForm):
    hazard = NumberField("How often earthquakes come", "0.5 is usual for a national hazard model.")
    response = NumberField(
        "How the building moves", "0.1 after a full analysis; 0.4 for a rough one."
    )
    fragility = NumberField("What damages each kind of element")
    cost = NumberField("What repairs cost")
    collapse = NumberField(
        "What makes it collapse", "A part of the collapse capacity's dispersion."
    )
    correlation = NumberField(
        "Correlation across shaking levels",
        "Of the error in the building's movement, at levels a factor of two apart.",
    )
    hazard_profile = RowsField(
        label="Hazard's deviation by annual rate",
        help_text="A rate and a deviation on each line. They stand in for the first figure above.",
        width=2,
        required=False,
    )
    building = NumberField("Common to the whole building")
    kind = NumberField("Common to a class of elements")
    element = NumberField("Each element's own")

    layout = (
        Section(
            "What is not known",
            "hazard response fragility cost collapse",
            "Each is a logarithmic deviation: 0.3 means that the truth is probably within 30% "
            "of the estimate. They widen the intervals, and leave the expected losses as they are.",
        ),
        Section("Across levels of shaking", "correlation hazard_profile", folded=True),
        Section(
            "Scatter of repair costs from one earthquake to the next",
            " ".join(_SCATTERS),
            "On top of the library's own, such as from a shortage of builders. It widens every "
            "loss distribution of this building.",
            folded=True,
        ),
    )
    places = {("epistemic", key): key for key in Epistemic.model_fields} | {
        ("cost_scatter", key): key for key in _SCATTERS
    }

    def initial_from(self, stored: Document) -> Document:
        given = stored["epistemic"]
        doubts = USUAL_DOUBTS if given is None else Epistemic(**given)
        return doubts.model_dump() | dict.fromkeys(_SCATTERS, 0) | (stored["cost_scatter"] or {})

    def apply(self, draft: Draft) -> Path:
        scatter = self.values(" ".join(_SCATTERS))
        doubts = _given(self.values(" ".join(Epistemic.model_fields)))
        update(
            draft.document,
            {"epistemic": doubts, "cost_scatter": scatter if any(scatter.values()) else None},
        )
        return ()


def _matrix(label: str, help_text: str) -> RowsField:
    return RowsField(label=label, help_text=help_text, width=5, required=False)


class LifeCycleForm(DocumentForm):
    counted = forms.ChoiceField(
        label="Aftershocks in ordinary assessments and comparisons",
        choices=choices({"yes": "Show their cost", "no": "Leave them out"}),
        widget=forms.RadioSelect,
    )
    magnitude = NumberField("Mainshock's magnitude")
    distance_km = NumberField("Its distance, km")
    smallest = NumberField("Smallest aftershock's magnitude")
    days = NumberField("Length of the sequence, days")
    vs30 = NumberField("Ground's shear-wave speed, m/s", "760 for rock; 260 for deep soil.")
    a, b = NumberField("Productivity, a"), NumberField("Magnitude slope, b")
    p, c = NumberField("Decay, p"), NumberField("Delay, c, days")
    thresholds = NumberListField(
        label="Repair cost at which each begins",
        help_text="Light, moderate and severe, as shares of the replacement cost.",
    )
    capacities = NumberListField(
        label="Strength that remains", help_text="Light, moderate and severe."
    )
    repair_days = NumberListField(
        label="Days to repair", help_text="Light, moderate, severe and collapsed."
    )
    daily_costs = NumberListField(
        label="Disruption per day",
        help_text="The same four. If any is above 0 they take the place of the indirect loss "
        "factors, so that time out of use is counted once.",
    )
    event_rate = NumberField("Earthquakes per year", required=False)
    transitions = _matrix(
        "Chances of each move", "A row for each state before, and a column for each after."
    )
    costs = _matrix("Cost of each move", "Laid out alike.")
    gap_law = forms.ChoiceField(label="Law of the gaps", choices=choices(GAP_LAWS))
    mean_gap = NumberField(
        "Mean gap, years", "Weaker and more frequent earthquakes come at random."
    )
    gap_variation = NumberField("Its coefficient of variation")
    years_since = NumberField("Years since the last")

    layout = (
        Section("", "counted"),
        Section(
            "The mainshock that aftershocks follow", "magnitude distance_km", when="counted=yes"
        ),
        Section(
            "The sequence",
            "smallest days vs30 a b p c",
            "The defaults are Reasenberg and Jones's for California.",
            "counted=yes",
            True,
        ),
        Section("Damage states", "thresholds capacities repair_days daily_costs"),
        Section(
            "How the strongest earthquakes recur",
            "gap_law mean_gap gap_variation years_since",
            folded=True,
        ),
        Section(
            "Your own transitions",
            "event_rate transitions costs",
            "Five rows of five: intact, light, moderate, severe, collapsed. Left blank, they are "
            "derived from the building's fragilities.",
            folded=True,
        ),
    )
    places = {("aftershocks", key): key for key in Aftershocks.model_fields} | {
        ("life_cycle", key): key for key in LifeCycle.model_fields
    }

    def initial_from(self, stored: Document) -> Document:
        after: Any = USUAL_AFTERSHOCKS.model_dump() | (stored["aftershocks"] or {})
        counted = "no" if stored["life_cycle"] and not stored["aftershocks"] else "yes"
        return (
            after | LifeCycle().model_dump() | (stored["life_cycle"] or {}) | {"counted": counted}
        )

    def apply(self, draft: Draft) -> Path:
        after = _given(self.values(" ".join(Aftershocks.model_fields))) or None
        if after:
            measure = draft.document["intensity_measure"]
            require_reach(measure, after["magnitude"], after["distance_km"])
        states = _given(self.values(" ".join(LifeCycle.model_fields)))
        update(draft.document, {"aftershocks": after, "life_cycle": states})
        return ()
