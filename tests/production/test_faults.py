"""Every run ends done or clearly failed, once, whatever is killed on the way."""

import signal
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from buildings.examples import example
from tests import make, servers

SLOW = 2**18  # Samples, for a run of some seconds.


@pytest.fixture(scope="module")
def site(installations):
    site = installations().on_postgres()
    site.start_redis()
    site.serve("--workers", "0")
    site.found()
    site.spawn("eqloss", "manage", "sweep", "--forever")
    site.office = site.store(example("office"))
    return site


@pytest.fixture
def worker(site):
    started = []
    yield lambda: started.append(site.spawn("eqloss", "worker")) or started[-1]
    for process in started:
        process.kill()


def column(site, run, name):
    with psycopg.connect(site.variables["DATABASE_URL"]) as connection:
        return connection.execute(
            f"SELECT {name} FROM analysis_run WHERE id = %s", [run]
        ).fetchone()[0]


def test_a_killed_worker_s_run_is_finished_by_another(site, worker):
    first, run = worker(), site.start(site.office, SLOW)
    site.reaches(run, "running")
    first.kill()
    worker()
    assert site.reaches(run, "done")["result"] and column(site, run, "attempts") == 2


def test_a_run_that_keeps_killing_its_worker_is_given_up(site, worker):
    run = site.start(site.office, 2**20)
    for attempt in (1, 2, 3):
        process = worker()
        servers.wait_for(lambda n=attempt: column(site, run, "attempts") == n, "a claim")
        process.kill()
    assert "stopped 3 times" in site.reaches(run, "failed")["failure"]


def test_a_run_submitted_while_redis_is_away_is_done_once_it_is_back_empty(site, worker):
    worker()
    site.reaches(site.start(site.office), "done")
    site.redis.kill()
    site.redis.wait()
    run = site.start(site.office)
    site.start_redis()
    assert site.reaches(run, "done")["result"]


def test_a_task_delivered_twice_is_done_once(site, worker):
    run = site.start(site.office, SLOW // 2)
    site.command(
        "manage", "shell", "-c", f"from analysis import runs; runs.wake({run}); runs.wake({run})"
    )
    worker(), worker()
    assert site.reaches(run, "done") and column(site, run, "attempts") == 1


def test_dropped_database_connections_lose_nothing(site, worker):
    worker()
    run = site.start(site.office, SLOW)
    site.reaches(run, "running")
    with psycopg.connect(site.variables["DATABASE_URL"]) as connection:
        own = "datname = current_database() AND pid <> pg_backend_pid()"
        connection.execute(
            f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE {own}"
        )
    assert site.reaches(run, "done") and site.reaches(site.start(site.office), "done")


def test_the_embedded_server_survives_a_kill_and_two_writers(installation):
    site = installation
    site.serve()
    site.found()
    run = site.start(site.store(example("office")), SLOW)
    site.reaches(run, "running")
    with ThreadPoolExecutor(2) as pool:
        keys = list(pool.map(site.store, [make.building() | {"name": f"B{n}"} for n in range(20)]))
    site.server.process.kill()
    site.serve()
    assert site.reaches(run, "done")["result"]
    assert {building["id"] for building in site.api("buildings")} >= set(keys) and len(
        set(keys)
    ) == 20
    site.server.process.send_signal(signal.SIGINT)
    assert site.server.process.wait(20) == 0 and "Stopped." in site.server.log.read_text()
    assert "/setup/" not in site.server.log.read_text()
