"""A building's floors and elements."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from eqloss_site.accounts.access import fetch, user_of
from eqloss_site.pages import confirm_delete, form_page, posted

from .. import store
from ..export import TABLES, part_document
from ..forms.element import ElementForm
from ..forms.subsystem import SubsystemForm
from ..labels import ilf_text
from ..library.stored import lookup_for
from ..models import Building, Element, Subsystem
from ..problems import InputError

_EFFECTS = {
    "subsystems": "Its elements go with it, and scenarios no longer mention them.",
    "elements": "Scenarios will no longer mention it.",
    "states": "Results that have already been computed keep it.",
}


def inventory(request: HttpRequest, pk: int) -> HttpResponse:
    building = fetch(request, Building, pk, "view")
    subsystems = list(Subsystem.objects.filter(building=building).prefetch_related("elements"))
    references = {e.component for s in subsystems for e in s.elements.all() if e.component}
    context = {
        "building": building,
        "subsystems": [(subsystem, ilf_text(subsystem.ilf)) for subsystem in subsystems],
        "components": lookup_for(building.organisation_id)(references),
        "can_edit": building.allows(request.user, "edit"),
        "tab": "inventory",
    }
    return render(request, "buildings/inventory.html", context)


def _back(building: Building, kind: str) -> str:
    return reverse("states" if kind == "states" else "inventory", args=[building.pk])


def _edit(request: HttpRequest, building: Building, form: Any, title: str) -> HttpResponse:
    back = _back(building, "elements")
    if form.save(building, user_of(request)):
        messages.success(request, f"Saved “{form.cleaned_data['name']}”.")
        return redirect(back)
    return form_page(request, form, title, back)


def new_subsystem(request: HttpRequest, pk: int) -> HttpResponse:
    building = fetch(request, Building, pk, "edit")
    return _edit(request, building, SubsystemForm(posted(request), {}), "New floor or unit")


def edit_subsystem(request: HttpRequest, pk: int) -> HttpResponse:
    subsystem = fetch(request, Subsystem, pk, "edit")
    form = SubsystemForm(posted(request), part_document("subsystems", subsystem))
    return _edit(request, subsystem.building, form, f"Edit {subsystem}")


def new_element(request: HttpRequest, pk: int) -> HttpResponse:
    subsystem = fetch(request, Subsystem, pk, "edit")
    form = ElementForm(posted(request), {}, subsystem)
    return _edit(request, subsystem.building, form, f"New element in {subsystem}")


def edit_element(request: HttpRequest, pk: int) -> HttpResponse:
    element = fetch(request, Element, pk, "edit")
    form = ElementForm(posted(request), part_document("elements", element), element.subsystem)
    return _edit(request, element.building, form, f"Edit {element}")


@require_POST
def copy(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    part = fetch(request, TABLES[kind][0], pk, "edit")
    try:
        with store.editing(part.building, user_of(request)) as draft:
            twin = draft.copy(kind, part.name)
        messages.success(request, f"Added “{twin['name']}”.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect(_back(part.building, kind))


def delete(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    part = fetch(request, TABLES[kind][0], pk, "edit")
    back = _back(part.building, kind)
    if request.method != "POST":
        return confirm_delete(request, part.name, _EFFECTS[kind], back)
    try:
        with store.editing(part.building, user_of(request)) as draft:
            draft.delete(kind, {part.name})
        messages.success(request, f"Deleted “{part}”.")
    except InputError as error:
        messages.error(request, str(error))
    return redirect(back)
