from django.db import connection
from django.test.utils import CaptureQueriesContext

from buildings import sites
from tests import make


def test_no_list_makes_more_queries_for_more_buildings(admin, organisation, stored, work):
    def counts(buildings):
        for n in range(buildings):
            site = (
                sites.chosen(organisation, "city:Los Angeles")
                if n % 2
                else organisation.sites.create(name=f"S{n}")
            )
            own = stored(make.building() | {"latitude": n, "longitude": n}, site=site)
        admin.post("/portfolio/update/")
        work()
        paths = [
            "/",
            "/sites/",
            f"/sites/{site.pk}/",
            "/portfolio/plan/",
            "/buildings/export/",
            "/library/",
        ]
        paths += [
            "/api/v1/buildings",
            f"/buildings/{own.pk}/",
            f"/organisations/{organisation.pk}/people/invite/",
        ]
        found = []
        for path in paths:
            with CaptureQueriesContext(connection) as queries:
                assert admin.get(path).status_code == 200
            found.append(len(queries))
        return found

    assert counts(2) == counts(10)
