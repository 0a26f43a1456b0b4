"""Starts and cancels runs, and keeps the queue honest."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from buildings import export, store
from buildings.definitions import Definitions
from buildings.file.compile import engine_building
from buildings.file.read import Checked
from buildings.file.variants import state_named
from buildings.library.versions import newer_versions
from buildings.models import Building
from buildings.problems import InputError
from eqloss_site.accounts.models import User
from eqloss_site.celery import app

from .engine import VERSION
from .models import ACTIVE, NEWEST, Run, Status
from .results.assessment import states_to_compare
from .results.options import Lifetime, Options

logger = logging.getLogger(__name__)


def _frozen(checked: Checked) -> dict[str, Any]:
    components = {key: spec.data() for key, spec in checked.components.items()}
    return {"document": checked.document, "components": components}


@transaction.atomic
def start(
    building: Building,
    user: User,
    options: Options,
    state: str | None = None,
    compare: bool = False,
) -> Run:
    """Freezes the building as it is now. Raises InputError if it cannot be assessed."""
    building.refresh_from_db(from_queryset=Building.objects.select_for_update())
    checked = export.checked(building)
    engine_building(checked)
    if isinstance(options, Lifetime) and checked.file.hazard is None:
        raise InputError(export.site_hazard(building)[1])
    if state is not None:
        state_named(checked.file, state)
    states = states_to_compare(checked) if compare else [state]
    if compare and len(states) < 2:
        raise InputError("There is nothing to compare yet: add a scenario that changes something.")
    return _queue(building, user, options, states, checked, fingerprint_of(checked))


@transaction.atomic
def try_newest(building: Building, user: User, options: Options) -> Run:
    """Compares the building with itself on the newest versions of its components."""
    current = export.checked(building)
    document = current.document | {"states": [{"name": NEWEST, "swap": newer_versions(building)}]}
    trial = store.validate(document, Definitions(building.organisation_id))
    return _queue(building, user, options, [None, NEWEST], trial, fingerprint_of(current))


def _queue(
    building: Building,
    user: User,
    options: Options,
    states: list[str | None],
    checked: Checked,
    fingerprint: str,
) -> Run:
    run = Run.objects.create(
        building=building,
        started_by=user,
        options=options.model_dump(),
        states=states,
        fingerprint=fingerprint,
        engine_version=VERSION,
        heartbeat=timezone.now(),
        **_frozen(checked),
    )
    transaction.on_commit(lambda: wake(run.pk))
    return run


def fingerprint_of(checked: Checked) -> str:
    return export.fingerprint(_frozen(checked))


def current_fingerprint(building: Building) -> str:
    """A run with another fingerprint assessed the building as it no longer is."""
    try:
        return fingerprint_of(export.checked(building))
    except InputError:
        return ""


def wake(pk: int) -> None:
    try:
        app.send_task("analysis.tasks.work_on", [pk])
    except Exception as error:  # Whatever ails the broker, the run is stored and will be swept up.
        logger.warning("Run %s waits: the broker did not answer (%s).", pk, type(error).__name__)


def cancel(run: Run) -> bool:
    rows = Run.objects.filter(pk=run.pk, status__in=ACTIVE)
    return bool(rows.update(status=Status.CANCELLED, finished=timezone.now()))


def sweep() -> None:
    """Queues again the runs whose worker has gone quiet, and wakes workers for those that wait."""
    now = timezone.now()
    quiet = Run.objects.filter(heartbeat__lt=now - timedelta(seconds=settings.RUN_STALE_SECONDS))
    quiet.filter(status=Status.RUNNING, attempts__gte=settings.RUN_MOST_ATTEMPTS).update(
        status=Status.FAILED,
        finished=now,
        failure=f"The worker stopped {settings.RUN_MOST_ATTEMPTS} times during this assessment. "
        "It may need more memory than the server has: try fewer samples, or ask your admin.",
    )
    quiet.filter(status=Status.RUNNING).update(status=Status.QUEUED, progress=0)
    waiting = list(quiet.filter(status=Status.QUEUED).order_by("pk").values_list("pk", flat=True))
    quiet.filter(pk__in=waiting, status=Status.QUEUED).update(heartbeat=now)
    for pk in waiting:
        wake(pk)
