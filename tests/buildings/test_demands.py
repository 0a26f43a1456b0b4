import numpy as np
import pytest
from scipy import stats

from analysis.engine.response import DemandKey
from buildings.export import document_of
from tests import make
from tests.pages import imported, preview

COVARIANCE = np.array([[0.25, 0.12, -0.03], [0.12, 0.16, 0], [-0.03, 0, 0.09]])
HEADER = ",1-PID-1-1,1-PFA-1-1,1-PFA-0-1,1-SA_0.8-0-1"


def results(shaking, count=1500, drift=0.004, units="Units,unitless,inps2,g,g", header=HEADER):
    medians = np.log([drift, 386.09 * shaking, 0.5 * shaking])
    rows = np.exp(np.random.default_rng(count).multivariate_normal(medians, COVARIANCE, count))
    lines = [f"{n},{','.join(map(str, row))},{shaking}" for n, row in enumerate(rows)]
    return "\n".join([header, *[units] * bool(units), *lines]) + "\n"


@pytest.fixture
def building(stored):
    return stored(make.building(make.floor(make.beta(demand="drift", h_max=0.05, direction=1))))


def response_of(building):
    building.refresh_from_db()
    return make.model(document_of(building)).response


def test_the_fit_recovers_known_parameters_and_spans_levels(manager, building):
    url = f"/buildings/{building.pk}/response/import/"
    imported(manager, url, results(0.2))
    imported(manager, url, results(0.8, 1400, drift=0.009))
    model = response_of(building)
    order = [
        model.columns[DemandKey(*key)]
        for key in (("drift", 1, 1), ("acceleration", 1, 1), ("acceleration", 0, 1))
    ]
    assert building.intensity_measure == "SA(0.8)"
    expected = np.array([[0.002, 0.006, 0.018], [0.1, 0.4, 1.6], [0.05, 0.2, 0.8]])
    assert model.medians(np.array([0.1, 0.4, 1.6]))[order] == pytest.approx(expected, rel=0.04)
    loadings = (model.dispersions(np.array([0.4])) * model.loadings)[order]
    assert loadings @ loadings.T == pytest.approx(COVARIANCE, abs=0.012)
    assert (
        manager.get(f"/buildings/{building.pk}/response/fit/?data=correlation").text.count("\n")
        == 10
    )

    found = make.scenario(document_of(building), 0.4).building.direct.mean
    assert found == pytest.approx(
        stats.lognorm(0.5, scale=0.006).expect(lambda h: 1000 * (1 - 0.1 ** (h / 0.045))), rel=0.03
    )


def test_missing_units_and_period_are_asked_for(manager, building):
    text = results(0.5, 20, units="", header=HEADER.replace("SA_0.8", "SA"))
    reading = manager.get(
        preview(manager, f"/buildings/{building.pk}/response/import/", text)
    ).context["reading"]
    assert {q.key for q in reading.open_questions} == {
        "unit-drifts",
        "unit-accelerations",
        "unit-levelsofshaking",
        "measure",
    }


def test_zeros_and_collapses_are_handled_and_reported(manager, building):
    text = results(0.5, 17) + "a,0,100,0.2,0.5\nb,0.3,100,0.2,0.5\nc,,,,0.5\n"
    url = f"/buildings/{building.pk}/response/import/"
    notices = " ".join(manager.get(preview(manager, url, text)).context["reading"].notices)
    assert "2 of 20 records collapsed" in notices and "1 values are zero" in notices
    imported(manager, url, text)
    assert np.isfinite(response_of(building).loadings).all()
    assert make.scenario(document_of(building), 0.5).collapse_probability == pytest.approx(
        0.1, abs=0.002
    )


def test_results_that_lack_a_needed_demand_are_refused(manager, stored):
    office = stored("office")
    reading = manager.get(
        preview(manager, f"/buildings/{office.pk}/response/import/", results(0.5, 9))
    ).context["reading"]
    assert "which the building's response does not give" in str(reading.problems[0])


def test_the_unnamed_column_of_record_numbers_may_come_last(cli):
    table = b"PID-1-1,SA_1.0-0-1,\nunitless,g,Units\n0.01,0.5,0\n0.02,0.5,1\n0.04,0.5,2\n"
    assert cli("inspect", table, "--json").json["demands"][0]["medians"] == pytest.approx([0.02])
