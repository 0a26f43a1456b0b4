"""Keeps each building's line in the portfolio in step with its runs."""

from typing import Any

from .models import Run, Standing, Task


def record(run: Run, result: Any, failure: str) -> None:
    """Only figures over time of the building as it is count, and never older over newer."""
    if run.direct_only:
        return
    if run.task == Task.ASSESS and result and run.states[0] is None and "annual" in result[0]:
        result = result[0]
    elif run.task != Task.SUMMARISE or run.parameters.get("measures"):
        return
    assert run.building_id and run.as_of
    if Standing.objects.filter(building=run.building_id, as_of__gt=run.as_of).exists():
        return
    annual = result["annual"] if result else {}
    has_collapse = "collapse" in run.document
    Standing.objects.update_or_create(
        building_id=run.building_id,
        defaults={
            "as_of": run.as_of,
            "engine_version": run.engine_version,
            "total": annual.get("total"),
            "direct": annual.get("direct"),
            "collapse_rate": annual.get("collapse_rate") if has_collapse else None,
            "incomplete": bool(result and result["left_out"]),
            "failure": failure,
        },
    )
