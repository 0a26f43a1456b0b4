"""Finding library components."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..library.stored import search
from ..models import Component, Library

SHOWN = 12


def index(request: HttpRequest) -> HttpResponse:
    found = search(Component.objects.restrict(request.user), request.GET.get("q", ""))
    context = {
        "libraries": Library.objects.restrict(request.user),
        "page": Paginator(found, 40).get_page(request.GET.get("page")),
    }
    return render(request, "library/index.html", context)


def suggestions(request: HttpRequest) -> HttpResponse:
    """The fragment under the element form's component field."""
    query = "".join(filter(str.isprintable, request.GET.get("component", ""))).strip()
    components = Component.objects.restrict(request.user)
    chosen = components.filter(reference=query).first()
    found = search(components, query) if query and not chosen else components.none()
    context = {"chosen": chosen, "found": found[:SHOWN], "count": found.count(), "query": query}
    return render(request, "library/suggestions.html", context)
