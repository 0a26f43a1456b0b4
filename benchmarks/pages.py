"""Pages on the embedded set-up."""

from collections.abc import Iterator
from statistics import median
from time import perf_counter

from buildings.examples import example

from .browsing import cookie_of, import_buildings, installed, seconds_for


def measure() -> Iterator[tuple[str, str]]:
    with installed(services=False) as (site, visitor):
        office = site.store(example("office"))
        site.reaches(site.start(office), "done")  # The worker has started.
        for kind, chart in (("earthquake", "pdf"), ("lifetime", "lifetime_pdf")):
            visitor.page.goto(f"/buildings/{office}/")
            visitor.fill(kind=kind)
            start = perf_counter()
            visitor.click("Assess", 1)
            visitor.page.wait_for_function(
                f"() => document.querySelector('#chart-{chart}[data-drawn]')"
            )
            yield (
                f"From “Assess” to the office's chart, {kind}"
                + (", in a new browser" if chart == "pdf" else ""),
                f"{perf_counter() - start:.1f} s",
            )
        yield "Import of 1,000 buildings", f"{import_buildings(visitor, 1000):.1f} s"
        paths = [
            "/",
            "/sites/",
            "/sites/2/",
            "/library/",
            "/portfolio/plan/",
            "/runs/3/",
            "/runs/2/",
        ]
        paths += ["/account/", "/organisations/1/people/invite/", "/buildings/quick-start/"]
        tabs = ("", "inventory/", "scenarios/", "measures/", "measures/new/", "history/", "edit/")
        paths += [f"/buildings/{office}/{tab}" for tab in tabs]
        cookie = cookie_of(visitor)
        times = {path: median(seconds_for(site, cookie, path) for _ in range(5)) for path in paths}
        slowest = sorted(times, key=times.__getitem__, reverse=True)[:3]
        yield (
            f"Slowest of {len(paths)} pages, with 1,000 buildings stored",
            ", ".join(f"`{path}` {1000 * times[path]:.0f} ms" for path in slowest),
        )
