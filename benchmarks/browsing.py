"""A real installation, and a browser to fill it with."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from urllib.request import Request, urlopen

from playwright.sync_api import sync_playwright

from tests.browser.conftest import PASSWORD, Visitor
from tests.installation import Installation

from .work import listed


@contextmanager
def installed(services: bool) -> Iterator[tuple[Installation, Visitor]]:
    """With `services` it is on PostgreSQL and Redis, and has no workers yet."""
    with ExitStack() as stack:
        site = Installation(Path(stack.enter_context(TemporaryDirectory())), stack)
        del site.variables["EQLOSS_STALE_SECONDS"]
        if services:
            site.on_postgres().start_redis()
        site.serve("--workers", str(int(not services)))
        site.found()
        browser = stack.enter_context(sync_playwright()).chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-gpu"]
        )
        visitor = Visitor(browser.new_context(base_url=site.server.address).new_page())
        visitor.sign_in("admin", PASSWORD)
        yield site, visitor


def import_buildings(visitor: Visitor, count: int) -> float:
    """Gives the seconds that it took to store them."""
    visitor.page.goto("/buildings/import/")
    visitor.upload("list.csv", listed(count))
    visitor.click("Preview")
    visitor.fill(**{"answer-site-": "city:Los Angeles"})
    visitor.click("Update the preview")
    start = perf_counter()
    visitor.click("Import")
    visitor.sees("Imported")
    return perf_counter() - start


def cookie_of(visitor: Visitor) -> str:
    return "; ".join(f"{c['name']}={c['value']}" for c in visitor.page.context.cookies())


def seconds_for(site: Installation, cookie: str, path: str) -> float:
    """Raises unless the page itself comes."""
    start = perf_counter()
    with urlopen(Request(site.server.address + path, headers={"Cookie": cookie})) as response:
        response.read()
        assert "/sign-in/" not in response.url
    return perf_counter() - start
