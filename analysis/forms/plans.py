"""Asks what a plan must respect, for one building or a campus."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django import forms

from buildings.file.messages import validated
from buildings.forms.base import CheckedForm, choices
from buildings.models import Building, Site
from buildings.problems import InputError
from buildings.retrofit.typical import TYPICAL
from eqloss_site.accounts.forms import OrganisationField
from eqloss_site.accounts.models import Organisation, RestrictedQuerySet, User
from eqloss_site.figures import counted
from eqloss_site.forms import NumberField, Section

from ..models import Run
from ..results.options import Aims, Lifetime
from .question import AssessForm, QuestionForm

_CRITERIA = {level: f"The loss at {level}% confidence" for level in (75, 90, 95, 99)}
_BARE = {"typical": "Try typical measures, at rough prices", "none": "Leave them as they are"}


class AimsForm(CheckedForm):
    budget = NumberField("Budget", "Blank means no limit.", required=False)
    ceiling = NumberField(
        "Highest acceptable chance of collapse, %",
        "For each building, in the earthquake or the years ahead. US codes aim at 1% in 50 years "
        "for new buildings.",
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
    places = {("typical", key): f"price_{key}" for key in TYPICAL}

    def __init__(
        self, data: Any, user: User, organisations: RestrictedQuerySet[Organisation]
    ) -> None:
        super().__init__(data)
        fields: Any = self.fields
        fields["organisation"] = OrganisationField(organisations)
        fields["site"].queryset = Site.objects.restrict(user)
        buildings = Building.objects.restrict(user)
        self.layout = (
            Section("", "organisation budget site yearly_budget ceiling years discount"),
            *self._currencies(Counter(buildings.values_list("currency", flat=True))),
            *self._typical(buildings.filter(measure=None).count()),
        )

    def start_from(self, earlier: Run) -> None:
        aims = earlier.aims
        known = {**earlier.options, **aims.model_dump(), "site": earlier.parameters["site"]}
        known |= {name: aims.rates.get(currency) for name, currency in self.rates.items()}
        if aims.typical:
            known |= {f"price_{key}": aims.typical.get(key) for key in TYPICAL}
        self.initial = known | dict(self.initial)

    def _currencies(self, counts: Counter[str]) -> Iterator[Section]:
        fields: Any = self.fields
        currencies = [currency for currency, _ in counts.most_common()]
        self.rates: dict[str, str] = {}
        fields["currency"].choices = [(currency, currency) for currency in currencies]
        if len(counts) == 1:
            only = self.initial["currency"] = currencies[0]
            fields["currency"].widget = forms.HiddenInput()
            for name in ("budget", "yearly_budget"):
                fields[name].label += f", {only}"
            return
        for n, currency in enumerate(sorted(counts)):
            self.rates[f"rate_{n}"] = currency
            fields[f"rate_{n}"] = NumberField(f"1 {currency} is worth", required=False)
        note = "Different currencies are added only at the rates that you state here."
        yield Section("Currencies", " ".join(["currency", *self.rates]), note)

    def _typical(self, count: int) -> Iterator[Section]:
        if not count:
            return
        self.fields["bare"] = forms.ChoiceField(
            label=f"For the {counted(count, 'building')} with no retrofit measures on record",
            choices=choices(_BARE),
            widget=forms.RadioSelect,
            initial="typical",
        )
        for key, typical in TYPICAL.items():
            self.fields[f"price_{key}"] = NumberField(
                f"{typical.name}, %", per=100, initial=typical.price, required=False
            )
        note = (
            "In percent of each building's value without its contents. They are our own round "
            "figures, and the plan marks them as placeholders. Blank leaves a measure out."
        )
        yield Section("", "bare")
        names = " ".join(self.places.values())
        yield Section("Prices of the typical measures", names, note, "bare=typical", folded=True)

    def clean(self) -> None:
        if self.errors:
            return
        data = {name: value for name, value in self.cleaned_data.items() if value is not None}
        rates = {currency: data[name] for name, currency in self.rates.items() if name in data}
        if rates.pop(data["currency"], 1) != 1:
            self.add_error("currency", "Its own rate can only be 1. Leave that blank.")
        prices = {key: data[f"price_{key}"] for key in TYPICAL if f"price_{key}" in data}
        self.read_aims(rates=rates, typical=prices)
        try:
            self.options = validated(Lifetime, {key: data[key] for key in ("years", "discount")})
        except InputError as error:
            self.show(error.problems)
