import json
import random

from django.test import Client

from analysis import runs
from buildings import export
from buildings.examples import example
from buildings.models import Building
from tests import make


def send(client, method, path, body):
    return getattr(client, method)(f"/api/v1/{path}", json.dumps(body), "application/json")


def test_a_building_is_stored_replaced_assessed_and_planned(manager, organisation, work):
    document = make.building(hazard=make.HAZARD)
    made = send(manager, "post", f"organisations/{organisation.pk}/buildings", document)
    pk = made.json()["id"]
    assert made.status_code == 201 and manager.get(f"/api/v1/buildings/{pk}").json() == document
    assert (
        send(manager, "put", f"buildings/{pk}", document | {"name": "New"}).json()["name"] == "New"
    )
    run = send(
        manager,
        "post",
        f"buildings/{pk}/runs",
        {"options": {"kind": "earthquake", "intensity": 0.3}},
    ).json()
    plan = send(
        manager, "post", f"organisations/{organisation.pk}/plans", {"aims": {"currency": "USD"}}
    ).json()
    work()
    result = manager.get(f"/api/v1/runs/{run['id']}").json()["result"]
    assert result[0]["total"]["mean"] == make.scenario(document, 0.3).building.total.mean
    assert manager.get(f"/api/v1/runs/{plan['id']}").json()["result"]["names"] == ["New"]
    assert (
        manager.delete(f"/api/v1/buildings/{pk}").status_code == 204
        and not Building.objects.exists()
    )


def test_a_curve_goes_round_and_a_rising_one_is_refused(manager, stored):
    path = f"sites/{stored(make.building(hazard=make.HAZARD)).site_id}/curves"
    (curve,) = manager.get(f"/api/v1/{path}").json()
    assert send(manager, "post", path, curve).json() == [curve]
    curve["hazard"]["annual_rates"].reverse()
    assert "rises" in send(manager, "post", path, curve).json()["problems"][0]["message"]


def test_a_token_is_shown_once_and_can_be_revoked_and_a_session_is_not_one(viewer):
    secret = viewer.post("/tokens/new/", {"name": "Script"}).context["secret"]
    script = Client(headers={"Authorization": f"Bearer {secret}"})
    assert (
        script.get("/api/v1/buildings").json() == [] and secret not in viewer.get("/account/").text
    )
    viewer.post(f"/tokens/{viewer.user.tokens.get(name='Script').pk}/revoke/")
    assert script.get("/api/v1/buildings").status_code == 401
    assert viewer.get("/api/v1/buildings", headers={"Authorization": ""}).status_code == 401


def test_the_description_is_whole_and_served_from_here(viewer):
    text = viewer.get("/api/v1/openapi.json").text
    names = {part.partition('"')[0] for part in text.split('"#/components/schemas/')[1:]}
    assert "BuildingFile" in names and names <= json.loads(text)["components"]["schemas"].keys()
    assert "https:" not in viewer.get("/api/v1/docs").text


def test_runs_beyond_the_limit_are_refused(viewer, report):
    body = {"options": {"kind": "earthquake", "intensity": 8}}
    answers = [
        send(viewer, "post", f"buildings/{report.pk}/runs", body)
        for _ in range(runs.MOST_QUEUED + 1)
    ]
    assert answers[-2].status_code == 202 and "limit" in answers[-1].text


ODD = [
    None,
    -1,
    0,
    1e308,
    10**30,
    "",
    "\x00",
    "\ud800",
    "=1",
    [],
    {},
    [[]],
    {"a": 1},
    True,
    "x" * 500,
    float("nan"),
]


def mutated(value, rng):
    if isinstance(value, dict | list) and value and rng.random() < 0.9:
        value = value.copy()
        key = rng.choice(list(value)) if isinstance(value, dict) else rng.randrange(len(value))
        if rng.random() < 0.15:
            del value[key]
        else:
            value[key] = mutated(value[key], rng)
        return value
    return rng.choice(ODD)


def test_no_mutation_of_a_request_is_a_fault(manager, organisation, stored):
    building, rng = stored(make.building(hazard=make.HAZARD)), random.Random(8)
    further = {
        "epistemic": {"hazard": 0.5, "hazard_profile": [[0.1, 0.3]]},
        "life_cycle": {"thresholds": [0.1, 0.2, 0.3]},
    }
    aims = {"currency": "USD", "budget": 5, "rates": {"EUR": 1.1}}
    requests = [
        ("post", f"organisations/{organisation.pk}/buildings", example("masonry-block") | further),
        ("post", f"organisations/{organisation.pk}/buildings", example("report-building")),
        ("put", f"buildings/{building.pk}", export.document_of(building)),
        (
            "post",
            f"sites/{building.site_id}/curves",
            {"intensity_measure": "PGA", "hazard": make.HAZARD},
        ),
        (
            "post",
            f"buildings/{building.pk}/runs",
            {
                "task": "optimise",
                "options": {"kind": "lifetime", "years": 5},
                "aims": {"budget": 1},
            },
        ),
        (
            "post",
            f"organisations/{organisation.pk}/plans",
            {"site": building.site_id, "aims": aims},
        ),
    ]
    for method, path, body in requests * 50:
        assert send(manager, method, path, mutated(body, rng)).status_code in (200, 201, 202, 422)
    for raw in (b"", b"\xff\xfe\x00", b"[" * 100_000, b'{"a": 1, "a": 2}', b"1" * 10_000):
        for method, path, _ in requests:
            assert (
                getattr(manager, method)(f"/api/v1/{path}", raw, "application/json").status_code
                == 422
            )
    assert manager.get(f"/api/v1/runs/{10**30}").status_code == 404
