from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm

from .models import Organisation, RestrictedQuerySet, Role, User


class AccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username"]
        help_texts = {"username": "Letters, digits and @ . + - _"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = "At least 8 characters, and not a common password."
        self.fields["password2"].help_text = ""


class SetupForm(AccountForm):
    organisation = forms.CharField(max_length=200, help_text="The owner of the buildings.")
    field_order = ["organisation"]


class MemberForm(AccountForm):
    role = forms.ChoiceField(choices=Role.choices, widget=forms.RadioSelect, initial=Role.VIEWER)


class OrganisationField(forms.ModelChoiceField):
    """Asks only if there is a choice."""

    def __init__(self, organisations: RestrictedQuerySet[Organisation]) -> None:
        self.only = organisations[0] if len(organisations) == 1 else None
        widget = forms.HiddenInput if self.only else forms.Select
        super().__init__(organisations, empty_label=None, widget=widget, initial=self.only)

    def clean(self, value: Any) -> Any:
        return super().clean(value or self.only)
