"""Renders the kinds of page that recur."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from .charts import Chart
from .downloads import csv_download


def posted(request: HttpRequest) -> Any:
    """What to bind a form to: the submitted data, or None when the page is first shown."""
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest, form: forms.BaseForm, title: str, back: str, **context: Any
) -> HttpResponse:
    """`context` may give `intro`, the `submit` label, and a `template` that extends form.html."""
    template = context.pop("template", "form.html")
    return render(request, template, {"form": form, "title": title, "back": back, **context})


def confirm_delete(request: HttpRequest, what: str, effect: str, back: str) -> HttpResponse:
    return render(request, "delete.html", {"what": what, "effect": effect, "back": back})


def chart_page(
    request: HttpRequest, template: str, context: dict[str, Any], charts: Sequence[Chart]
) -> HttpResponse:
    """The page, or with `?data=KEY` that chart's data: both then pass the same checks."""
    by_key = {chart.key: chart for chart in charts}
    if key := request.GET.get("data"):
        if key not in by_key:
            raise Http404
        return csv_download(by_key[key].rows(), by_key[key].title)
    return render(request, template, {**context, "charts": by_key})
