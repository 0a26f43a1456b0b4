"""Asks what a plan must respect, for one building or a campus."""

from collections import Counter
from typing import Any

from django import forms

from buildings.file.messages import validated
from buildings.forms.base import CheckedForm, choices
from buildings.models import Building, Site
from buildings.problems import InputError
from eqloss_site.accounts.forms import OrganisationField
from eqloss_site.accounts.models import Organisation, RestrictedQuerySet, User
from eqloss_site.forms import NumberField, Section

from ..results.options import Aims, Lifetime
from .question import AssessForm, QuestionForm

_CRITERIA = {level: f"The loss at {level}% confidence" for level in (75, 90, 95, 99)}


class AimsForm(CheckedForm):
    budget = NumberField("Budget", "Blank means no limit.", required=False)
    ceiling = NumberField(
        "Highest acceptable chance of collapse, %",
        "For each building, in the earthquake or within the exposure time.",
        per=100,
        required=False,
    )
    aims: Aims

    def read_aims(self, **more: Any) -> None:
        given = {k: v for k, v in self.cleaned_data.items() if k in Aims.model_fields}
        try:
            self.aims = validated(Aims, {k: v for k, v in given.items() if v is not None} | more)
        except InputError as error:
            self.show(error.problems)


class PlanForm(AssessForm, AimsForm):
    percentile = forms.TypedChoiceField(
        label="Weigh the price against",
        choices=choices(_CRITERIA, "The expected loss"),
        coerce=int,
        empty_value=None,
        required=False,
        help_text="A cautious owner picks a confidence level.",
    )
    layout = (
        Section("", "budget"),
        *AssessForm.layout[:3],
        Section("More settings", "percentile ceiling samples seed", folded=True),
    )

    def __init__(self, data: Any, building: Building) -> None:
        super().__init__(data, building, with_state=False)
        self.fields["budget"].label = f"Budget, {building.currency}"

    def clean(self) -> None:
        super().clean()
        self.read_aims()


class CampusForm(AimsForm):
    site = forms.ModelChoiceField(
        Site.objects.none(), label="Buildings", empty_label="At all sites", required=False
    )
    currency = forms.ChoiceField(label="Give all money in")
    yearly_budget = NumberField("Budget per year", "Spreads the work over years.", required=False)
    years = QuestionForm.base_fields["years"]
    discount = QuestionForm.base_fields["discount"]
    options: Lifetime

    def __init__(
        self, data: Any, user: User, organisations: RestrictedQuerySet[Organisation]
    ) -> None:
        super().__init__(data)
        counts = Counter(Building.objects.restrict(user).values_list("currency", flat=True))
        currencies = [currency for currency, _ in counts.most_common()]
        fields: Any = self.fields
        fields["organisation"] = OrganisationField(organisations)
        fields["site"].queryset = Site.objects.restrict(user)
        fields["currency"].choices = [(currency, currency) for currency in currencies]
        if len(currencies) == 1:
            self.initial["currency"], fields["currency"].widget = currencies[0], forms.HiddenInput()
            for name in ("budget", "yearly_budget"):
                fields[name].label += f", {currencies[0]}"
        self.rates = {f"rate_{n}": c for n, c in enumerate(sorted(currencies)) if len(counts) > 1}
        for name, currency in self.rates.items():
            fields[name] = NumberField(f"1 {currency} is worth", required=False)
        note = "Different currencies are added only at the rates that you state here."
        self.layout = (
            Section("", "organisation site budget yearly_budget years discount ceiling"),
            *(
                [Section("Currencies", " ".join(["currency", *self.rates]), note)]
                * bool(self.rates)
            ),
        )

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        rates = {c: data[name] for name, c in self.rates.items() if data[name] is not None}
        if rates.pop(data["currency"], 1) != 1:
            self.add_error("currency", "Its own rate can only be 1. Leave that blank.")
        self.read_aims(rates=rates)
        try:
            self.options = validated(Lifetime, {key: data[key] for key in ("years", "discount")})
        except InputError as error:
            self.show(error.problems)
