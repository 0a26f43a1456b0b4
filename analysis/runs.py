"""Starts and cancels runs, and keeps the queue honest."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F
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
from .models import ACTIVE, NEWEST, Run, Status, Task
from .results.assessment import states_to_compare
from .results.options import Lifetime, Options

logger = logging.getLogger(__name__)

MOST_QUEUED = 25
# A worker that is woken goes on until nothing waits, so a few messages serve any number of runs.
MOST_WAKES = 32


def frozen(checked: Checked) -> dict[str, Any]:
    components = {key: spec.data() for key, spec in checked.components.items()}
    return {"document": checked.document, "components": components}


def assessable(building: Building, options: Options) -> Checked:
    """The building as it is now, held still until the transaction ends. Raises InputError."""
    building.lock()
    checked = export.checked(building)
    engine_building(checked)
    if isinstance(options, Lifetime) and checked.file.hazard is None:
        raise InputError(export.site_hazard(building)[1])
    return checked


@transaction.atomic
def start(
    building: Building,
    user: User,
    options: Options,
    state: str | None = None,
    compare: bool = False,
) -> Run:
    """Freezes the building as it is now. Raises InputError if it cannot be assessed."""
    checked = assessable(building, options)
    if state is not None:
        state_named(checked.file, state)
    states = states_to_compare(checked) if compare else [state]
    if compare and len(states) < 2:
        raise InputError("There is nothing to compare yet: add a scenario that changes something.")
    return _queue(building, user, options, checked, states=states)


@transaction.atomic
def start_task(
    building: Building, user: User, task: str, options: Options, parameters: dict[str, Any]
) -> Run:
    checked = assessable(building, options)
    return _queue(building, user, options, checked, task=task, parameters=parameters)


@transaction.atomic
def try_newest(building: Building, user: User, options: Options) -> Run:
    """Compares the building with itself on the newest versions of its components."""
    current = assessable(building, options)
    document = current.document | {"states": [{"name": NEWEST, "swap": newer_versions(building)}]}
    trial = store.validate(document, Definitions(building.organisation_id))
    return _queue(building, user, options, current, states=[None, NEWEST], trial=trial)


def _queue(
    building: Building,
    user: User,
    options: Options,
    checked: Checked,
    trial: Checked | None = None,
    **more: Any,
) -> Run:
    """A `trial` is assessed in place of `checked`, which still says when the run is stale."""
    own = {"building": building, "as_of": building.updated, "fingerprint": fingerprint_of(checked)}
    checked, direct_only = trial or checked, not building.allows(user, "reveal")
    own |= frozen(export.without_indirect(checked) if direct_only else checked) | more
    return queue(building.organisation_id, user, options, direct_only=direct_only, **own)


def unsaved(organisation: int, user: User | None, options: Options, **columns: Any) -> Run:
    return Run(
        organisation_id=organisation,
        started_by=user,
        options=options.model_dump(),
        engine_version=VERSION,
        heartbeat=timezone.now(),
        **columns,
    )


def queue(organisation: int, user: User, options: Options, **columns: Any) -> Run:
    own = Run.objects.filter(started_by=user, status__in=ACTIVE).exclude(task=Task.SUMMARISE)
    if own.count() >= MOST_QUEUED:
        raise InputError(
            f"You have {MOST_QUEUED} runs waiting, which is the limit. Let some finish, or cancel "
            "them."
        )
    run = unsaved(organisation, user, options, **columns)
    run.save()
    wake_after_commit([run.pk])
    return run


def fingerprint_of(checked: Checked) -> str:
    return export.fingerprint(frozen(checked))


def is_stale(run: Run) -> bool:
    """Whether it assessed a building as it no longer is."""
    if run.building is None:
        return _campus_is_stale(run)
    if run.as_of == run.building.updated:
        return False
    try:
        return fingerprint_of(export.checked(run.building)) != run.fingerprint
    except InputError:
        return True


def _campus_is_stale(run: Run) -> bool:
    """A building that it should now cover counts as a change, too."""
    members = Building.objects.restrict(run.started_by) if run.started_by else Building.objects
    members = members.filter(organisation=run.organisation_id)
    if site := run.parameters["site"]:
        members = members.filter(site=site)
    changed = members.filter(updated__gt=run.created).exists()
    return changed or set(members.values_list("pk", flat=True)) != {*run.parameters["buildings"]}


def wake(pk: int) -> bool:
    try:
        app.send_task("analysis.tasks.work_on", [pk])
    except Exception as error:  # Whatever ails the broker, the run is stored and will be swept up.
        logger.warning("Run %s waits: the broker did not answer (%s).", pk, type(error).__name__)
        return False
    return True


def _wake_all(keys: list[int]) -> None:
    all(map(wake, keys[:MOST_WAKES]))


def wake_after_commit(keys: list[int]) -> None:
    transaction.on_commit(lambda: _wake_all(keys))


def cancel(run: Run) -> bool:
    """A campus takes with it the parts that no other waits for."""
    ending = {"status": Status.CANCELLED, "finished": timezone.now()}
    if not Run.objects.filter(pk=run.pk, status__in=ACTIVE).update(**ending):
        return False
    run.parts.filter(status__in=ACTIVE).exclude(wholes__status__in=ACTIVE).update(**ending)
    return True


def release() -> None:
    """Queues the campuses whose parts have all ended."""
    ready = Run.objects.filter(status=Status.PENDING).exclude(parts__status__in=ACTIVE)
    if keys := list(ready.values_list("pk", flat=True)):
        pending = Run.objects.filter(pk__in=keys, status=Status.PENDING)
        pending.update(status=Status.QUEUED, heartbeat=timezone.now())
        wake_after_commit(keys)


def sweep() -> None:
    """Queues again the runs whose worker has gone quiet, and wakes workers for those that wait."""
    now = timezone.now()
    quiet = Run.objects.filter(heartbeat__lt=now - timedelta(seconds=settings.RUN_STALE_SECONDS))
    quiet.filter(status=Status.RUNNING, stalls__gte=settings.RUN_MOST_ATTEMPTS - 1).update(
        status=Status.FAILED,
        finished=now,
        failure=f"The worker stopped {settings.RUN_MOST_ATTEMPTS} times during this assessment. "
        "It may need more memory than the server has: try fewer samples, or ask your admin.",
    )
    quiet.filter(status=Status.RUNNING).update(
        status=Status.QUEUED, progress=0, stalls=F("stalls") + 1
    )
    waiting = list(quiet.filter(status=Status.QUEUED).values_list("pk", flat=True)[:MOST_WAKES])
    quiet.filter(pk__in=waiting, status=Status.QUEUED).update(heartbeat=now)
    _wake_all(waiting)
    release()


def discard_outdated_summaries() -> None:
    """They are only a cache, and no campus can use one whose building has changed."""
    outdated = Run.objects.filter(task=Task.SUMMARISE, as_of__lt=F("building__updated"))
    unwanted = outdated.exclude(status__in=ACTIVE).exclude(wholes__status__in=ACTIVE)
    Run.objects.filter(pk__in=list(unwanted.values_list("pk", flat=True)[:200])).only("pk").delete()
