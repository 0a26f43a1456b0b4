"""A building that is described by one whole-building curve."""

from typing import Any

from django import forms
from django.db import transaction

from eqloss_site.accounts.forms import OrganisationField
from eqloss_site.accounts.models import User
from eqloss_site.forms import NumberField, Section

from .. import sites, store
from ..file.schema import FORMAT
from ..models import Building, Component
from ..problems import InputError, Path
from ..vocabulary import ILF_DESCRIPTIONS
from .base import CheckedForm, choices


class WholeBuildingForm(CheckedForm):
    name = forms.CharField()
    storeys = NumberField("Storeys above ground")
    replacement_cost = NumberField("Replacement cost", "Of all that the curve covers.")
    currency = forms.CharField(initial="USD")
    ilf = forms.ChoiceField(
        label="What damage costs beyond its repair (indirect loss factor)",
        choices=choices(ILF_DESCRIPTIONS),
        widget=forms.RadioSelect,
    )
    layout = (Section("", "organisation name site replacement_cost currency storeys ilf"),)

    def __init__(self, data: Any, user: User, organisations: Any) -> None:
        super().__init__(data)
        self.user = user
        self.fields["organisation"] = OrganisationField(organisations)
        self.fields["site"] = forms.ChoiceField(choices=choices(sites.on_offer(user), "Choose…"))

    def create(self, component: Component) -> Building | None:
        if not self.is_valid():
            return None
        given, name = self.cleaned_data, "Whole building"
        element = {"name": name, "component": component.reference}
        element |= {"max_loss": given["replacement_cost"]}
        document = {
            "format": FORMAT,
            **{key: given[key] for key in ("name", "storeys", "replacement_cost", "currency")},
            "intensity_measure": component.spec.measure,
            "response": {"kind": "direct"},
            "subsystems": [{"name": name, "level": 1, "ilf": given["ilf"], "elements": [element]}],
        }
        try:
            with transaction.atomic():
                site = sites.chosen(given["organisation"], given["site"])
                return store.create(given["organisation"], document, self.user, site)
        except InputError as error:
            self.show(error.problems)
            return None

    def field_at(self, path: Path) -> str | None:
        return "replacement_cost" if path[-1:] == ("max_loss",) else super().field_at(path)
