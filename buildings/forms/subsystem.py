"""A floor or functional unit, with its indirect loss factor."""

from django import forms

from eqloss_site.forms import NumberField, Section

from ..draft import Draft
from ..file.read import Document
from ..problems import Path
from ..vocabulary import ILF_DESCRIPTIONS
from .base import DocumentForm, choices


class SubsystemForm(DocumentForm):
    name = forms.CharField(help_text="A floor, or a unit such as a laboratory.")
    level = NumberField(
        "Level", "1 is the ground floor, 0 the basement; the roof is one above the top."
    )
    value = NumberField(
        "Value",
        "Its share of the replacement cost in a collapse. Blank means an equal share.",
        required=False,
    )
    ilf = forms.ChoiceField(
        label="Indirect loss factor (ILF)",
        choices=choices(ILF_DESCRIPTIONS | {"own": "A range or number of my own"}),
        widget=forms.RadioSelect,
    )
    ilf_min = NumberField("Lowest factor")
    ilf_max = NumberField("Highest factor", "Blank for a fixed number.", required=False)

    layout = (
        Section("", "name level value"),
        Section(
            "Indirect losses",
            "ilf",
            "What damage here costs beyond its repair, such as lost income, moving out or lost "
            "work, as a multiple of the repair cost.",
        ),
        Section("", "ilf_min ilf_max", when="ilf=own"),
    )
    places = {("ilf",): "ilf_min", ("ilf", "max"): "ilf_max"}

    def initial_from(self, stored: Document) -> Document:
        ilf = stored.get("ilf")
        if isinstance(ilf, dict):
            return {"ilf": "own", "ilf_min": ilf["min"], "ilf_max": ilf["max"]}
        return {"ilf": "own", "ilf_min": ilf} if isinstance(ilf, int | float) else {}

    def apply(self, draft: Draft) -> Path:
        values = self.values("name level value ilf")
        if values["ilf"] == "own":
            low, high = self.cleaned_data["ilf_min"], self.cleaned_data["ilf_max"]
            values["ilf"] = low if high is None else {"min": low, "max": high}
        return draft.put("subsystems", self.stored.get("name"), values)
