"""What a worker does with a run: claim it, keep it alive, and finish it exactly once."""

import json
import logging
from threading import Event, Thread
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import BooleanField, ExpressionWrapper, Q
from django.utils import timezone

from buildings.problems import InputError

from . import jobs, runs, standings
from .engine import VERSION
from .models import Run, Status, Task

logger = logging.getLogger(__name__)


class ClaimLostError(Exception):
    """The run has been cancelled, deleted, or handed to another worker."""


class Claim:
    """One attempt at a run. All its writes are void once the run has moved on without it."""

    def __init__(self, pk: int, attempt: int) -> None:
        self.pk, self.attempt = pk, attempt
        self._share = 0.0
        self._lost, self._over = Event(), Event()
        self._pulse = Thread(target=self._beat, daemon=True)

    @classmethod
    def of(cls, pk: int) -> "Claim | None":
        """None if the run is not waiting, as when its message is delivered twice."""
        waiting = Run.objects.filter(pk=pk, status=Status.QUEUED)
        before = waiting.values_list("attempts", flat=True).first()
        if before is None:
            return None
        changes = {"status": Status.RUNNING, "attempts": before + 1, "heartbeat": timezone.now()}
        return cls(pk, before + 1) if waiting.filter(attempts=before).update(**changes) else None

    def update(self, **changes: Any) -> bool:
        own = Run.objects.filter(pk=self.pk, status=Status.RUNNING, attempts=self.attempt)
        return bool(own.update(heartbeat=timezone.now(), **changes))

    def progress(self, share: float) -> None:
        self._share = share
        if self._lost.is_set():
            raise ClaimLostError

    def __enter__(self) -> "Claim":
        self._pulse.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._over.set()
        self._pulse.join()

    def _beat(self) -> None:
        while not self._over.wait(min(0.5, settings.RUN_STALE_SECONDS / 4)):
            try:
                if not self.update(progress=self._share):
                    self._lost.set()
            except (DatabaseError, InterfaceError):
                connection.close()  # The next beat connects afresh.
        connection.close()


def work_until_idle() -> None:
    """A campus's many parts come last, so that nobody waits behind them for one building."""
    in_background = ExpressionWrapper(Q(task=Task.SUMMARISE), BooleanField())
    waiting = Run.objects.filter(status=Status.QUEUED).order_by(in_background, "pk")
    while pk := waiting.values_list("pk", flat=True).first():
        work_on(pk)


def work_on(pk: int) -> None:
    claim = Claim.of(pk)
    run = claim and Run.objects.filter(pk=pk).first()
    if not (claim and run):
        return
    try:
        with claim:
            ending = _attempt(run, claim)
    except ClaimLostError:
        return
    except (DatabaseError, InterfaceError):
        raise  # Not the run's fault: the sweep will queue it again.
    except InputError as error:
        ending = {"status": Status.FAILED, "failure": str(error)}
    except Exception as error:
        logger.exception("Run %s failed.", pk)
        failure = (
            f"The calculation met an error of its own ({type(error).__name__}). Your data is "
            f"unharmed. Ask your admin to look for run {pk} in the log."
        )
        ending = {"status": Status.FAILED, "failure": failure}
    try:
        _finish(run, claim, ending)
    except (DatabaseError, InterfaceError):
        connection.close()  # The connection may have dropped during a long calculation.
        _finish(run, claim, ending)
    runs.release()


def _attempt(run: Run, claim: Claim) -> dict[str, Any]:
    if run.engine_version != VERSION:
        raise InputError("The application was upgraded while this run waited. Run it again.")
    result = jobs.perform(run, claim.progress)
    if result is None:
        return {"status": Status.PENDING, "finished": None, "document": run.document}
    json.dumps(result, allow_nan=False)  # A figure that is not a number must fail the run.
    return {"status": Status.DONE, "progress": 1, "result": result}


@transaction.atomic
def _finish(run: Run, claim: Claim, ending: dict[str, Any]) -> None:
    if claim.update(**{"finished": timezone.now()} | ending):
        standings.record(run, ending.get("result"), ending.get("failure", ""))
