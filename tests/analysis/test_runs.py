from datetime import timedelta

import pytest
from django.utils import timezone

from analysis import jobs, runs, worker
from analysis.models import Run, Status
from analysis.results.options import Earthquake
from buildings import store
from buildings.models import Component
from tests import make
from tests.pages import errors_of, submit


@pytest.fixture
def woken(monkeypatch):
    sent = []
    monkeypatch.setattr(runs.app, "send_task", lambda name, args, **more: sent.append(args[0]))
    return sent


@pytest.fixture
def run(report, manager):
    return runs.start(report, manager.user, Earthquake(intensity=8))


def go_quiet(run):
    Run.objects.filter(pk=run.pk).update(heartbeat=timezone.now() - timedelta(hours=1))


def status(run):
    run.refresh_from_db()
    return run.status


def test_a_run_is_queued_only_after_commit(
    report, manager, woken, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        run = runs.start(report, manager.user, Earthquake(intensity=8))
        assert woken == []
    assert woken == [run.pk]


def test_a_run_freezes_its_building_and_its_library(stored, manager, work):
    document = make.building(make.floor(make.part()))
    building = stored(document)
    runs.start(building, manager.user, Earthquake(intensity=1.5))
    with store.editing(building, None) as draft:
        draft.find("elements", "Ceiling")["quantity"] = 1
    Component.objects.filter(reference=make.CEILING).delete()
    expected = make.scenario(document, 1.5).building.total.mean
    assert work().result[0]["total"]["mean"] == pytest.approx(expected)


def test_a_run_is_claimed_once(run):
    assert worker.Claim.of(run.pk) and worker.Claim.of(run.pk) is None


def test_a_quiet_run_is_requeued_and_its_old_worker_cannot_write(run, woken, work):
    old = worker.Claim.of(run.pk)
    runs.sweep()
    assert (status(run), woken) == (Status.RUNNING, [])
    go_quiet(run)
    runs.sweep()
    assert (status(run), woken) == (Status.QUEUED, [run.pk])
    worker.Claim.of(run.pk)
    assert not old.update(status=Status.FAILED)


def test_attempts_are_capped(run, woken, manager):
    for _ in range(3):
        worker.Claim.of(run.pk)
        go_quiet(run)
        runs.sweep()
    assert status(run) == Status.FAILED
    assert "stopped 3 times" in manager.get(run.get_absolute_url()).text


def test_a_broker_that_is_down_loses_no_run(run, monkeypatch, work):
    def refuse(*args, **more):
        raise ConnectionError

    monkeypatch.setattr(runs.app, "send_task", refuse)
    runs.wake(run.pk)
    assert work().status == Status.DONE


def test_only_its_starter_or_a_manager_cancels(run, viewer, manager):
    claim = worker.Claim.of(run.pk)
    assert viewer.post(f"/runs/{run.pk}/cancel/").status_code == 403
    manager.post(f"/runs/{run.pk}/cancel/")
    assert not claim.update(status=Status.DONE) and status(run) == Status.CANCELLED


def test_a_failure_is_explained_without_its_confidential_message(run, manager, monkeypatch, work):
    monkeypatch.setattr(jobs, "assess_states", lambda *args: {}["secret figure"])
    page = manager.get(work().get_absolute_url()).text
    assert "failed" in page and "KeyError" in page and "secret figure" not in page


def test_a_run_of_another_engine_version_is_not_passed_off(run, work):
    Run.objects.update(engine_version="0.0")
    assert "upgraded" in work().failure


def test_a_changed_building_offers_a_rerun(run, report, viewer, work):
    assert not viewer.get(work().get_absolute_url()).context["stale"]
    with store.editing(report, None) as draft:
        draft.find("elements", "B.1")["max_loss"] = 1
    assert "has changed since" in viewer.get(run.get_absolute_url()).text
    viewer.post(f"/runs/{run.pk}/again/")
    assert not viewer.get(work().get_absolute_url()).context["stale"]


def test_what_cannot_be_assessed_is_refused_at_the_form(report, viewer):
    url = report.get_absolute_url()
    assert "at least 0" in errors_of(submit(viewer, url, intensity="-1"))["intensity"]
    assert "no site" in errors_of(submit(viewer, url, kind="lifetime"))["__all__"]
    assert "50%" in errors_of(submit(viewer, url, kind="lifetime", discount="300"))["discount"]
    assert not Run.objects.exists()
