"""What a worker does with a run: claim it, keep it alive, and finish it exactly once."""

import json
import logging
from threading import Event, Thread
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection
from django.utils import timezone

from buildings.problems import InputError

from .engine import VERSION
from .models import Run, Status
from .results.assessment import assess_states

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


def work_on(pk: int) -> None:
    claim = Claim.of(pk)
    if claim is None:
        return
    try:
        with claim:
            ending = {"status": Status.DONE, "progress": 1, "result": _assess(claim)}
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
        claim.update(finished=timezone.now(), **ending)
    except (DatabaseError, InterfaceError):
        connection.close()  # The connection may have dropped during a long calculation.
        claim.update(finished=timezone.now(), **ending)


def _assess(claim: Claim) -> Any:
    run = Run.objects.filter(pk=claim.pk).first()
    if run is None:
        raise ClaimLostError
    if run.engine_version != VERSION:
        raise InputError("The application was upgraded while this run waited. Run it again.")
    result = assess_states(run.input, run.asked, run.states, claim.progress)
    json.dumps(result, allow_nan=False)  # A figure that is not a number must fail the run.
    return result
