"""A run's page: its progress, its failure or its result."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from buildings.problems import InputError
from eqloss_site.accounts.access import fetch, user_of

from .. import runs
from ..models import Run, Status
from .results import result_page

PATIENCE_SECONDS = 15


def _may_cancel(request: HttpRequest, run: Run) -> bool:
    return run.started_by_id == request.user.pk or run.allows(request.user, "edit")


def _waiting(request: HttpRequest, run: Run) -> dict[str, object]:
    return {
        "run": run,
        "building": run.building,
        "may_cancel": _may_cancel(request, run),
        "overdue": (timezone.now() - run.created).total_seconds() > PATIENCE_SECONDS,
    }


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    run = fetch(request, Run, pk, "view")
    if run.status == Status.DONE:
        return result_page(request, run)
    return render(request, "runs/waiting.html", _waiting(request, run))


def progress(request: HttpRequest, pk: int) -> HttpResponse:
    run = fetch(request, Run.objects.defer(*Run.BULKY), pk, "view")
    if not run.is_active:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "runs/progress.html", _waiting(request, run))


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    run = fetch(request, Run.objects.defer(*Run.BULKY), pk, "view")
    if not _may_cancel(request, run):
        raise PermissionDenied
    if not runs.cancel(run):
        messages.info(request, "It had already ended.")
    return redirect(run)


@require_POST
def again(request: HttpRequest, pk: int) -> HttpResponse:
    """The same question, of the building as it is now."""
    run = fetch(request, Run.objects.defer(*Run.BULKY), pk, "view")
    state = None if run.is_comparison else run.states[0]
    try:
        if run.is_trial:
            return redirect(runs.try_newest(run.building, user_of(request), run.asked))
        return redirect(
            runs.start(run.building, user_of(request), run.asked, state, run.is_comparison)
        )
    except InputError as error:
        messages.error(request, str(error))
        return redirect(run.building)
