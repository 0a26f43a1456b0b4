"""Campus jobs on PostgreSQL and Redis. They need TEST_POSTGRES_URL and redis-server."""

import random
import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median, quantiles

from buildings.retrofit.typical import USUAL_PRICES
from tests.installation import Installation

from .browsing import cookie_of, import_buildings, installed, seconds_for

USERS, BROWSING_SECONDS = 20, 40
BUDGET = 50e6


def _start(site: Installation, **aims: object) -> int:
    """Marks every building as changed first, so that none comes from an earlier job."""
    site.command("manage", "shell", "-c", "[site.save() for site in Site.objects.all()]")
    return site.api("organisations/1/plans", {"aims": {"currency": "USD", **aims}})["id"]


def _job(site: Installation, **aims: object) -> tuple[int, float]:
    """The run's ID and its seconds."""
    run, start = _start(site, **aims), time.perf_counter()
    while (found := site.api(f"runs/{run}"))["status"] not in ("done", "failed"):
        time.sleep(2)
    assert found["status"] == "done" and not found["result"]["failed"]
    return run, time.perf_counter() - start


def _browse(site: Installation, cookie: str, seed: int) -> list[float]:
    """A page every two to six seconds."""
    rng, times, end = random.Random(seed), [], time.monotonic() + BROWSING_SECONDS
    while time.monotonic() < end:
        time.sleep(rng.uniform(2, 6))
        own = f"/buildings/{rng.randint(1, 1000)}/"
        times.append(
            seconds_for(site, cookie, rng.choice(["/", own, f"{own}inventory/", "/library/"]))
        )
    return times


def measure() -> Iterator[tuple[str, str]]:
    with installed(services=True) as (site, visitor):
        cookie, first = cookie_of(visitor), site.spawn("eqloss", "worker")
        import_buildings(visitor, 100)
        _job(site)  # The worker loads its libraries.
        _, few = _job(site)
        import_buildings(visitor, 1000)
        visitor.page.close()
        _, one = _job(site)
        yield (
            "100 and 1,000 quick-start buildings, 1 worker",
            f"{few:.0f} s and {one:.0f} s: {one / few:.1f}×",
        )
        site.spawn("eqloss", "worker")
        time.sleep(6)  # For it to start.
        _, two = _job(site)
        yield "1,000 quick-start buildings, 2 workers", f"{two:.0f} s: {one / two:.2f}× as fast"
        plan, tried = _job(site, typical=USUAL_PRICES, budget=BUDGET)
        yield "The same, trying typical measures under a budget", f"{tried:.0f} s"
        peak = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{first.pid}/status").read_text())[0]
        yield "A worker's peak memory", f"{int(peak) / 1024:.0f} MB"
        for name, path in (("Portfolio", "/"), ("Plan", f"/runs/{plan}/")):
            seconds = median(seconds_for(site, cookie, path) for _ in range(5))
            yield f"{name} page of those 1,000", f"{1000 * seconds:.0f} ms"
        _start(site)
        with ThreadPoolExecutor(USERS) as pool:
            times = [
                t for own in pool.map(lambda n: _browse(site, cookie, n), range(USERS)) for t in own
            ]
        yield (
            f"{USERS} users browsing during that job",
            f"{len(times)} pages with no error; 95% within {quantiles(times, n=20)[-1]:.2f} s",
        )
