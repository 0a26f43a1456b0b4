import csv
import io
import re

import pytest
from plotly import graph_objects

from eqloss_site.figures import money, percent
from tests import make
from tests.pages import submit

HOSTILE = "=1+1<img src=x>%{y}"


def valid_charts(page):
    assert page.status_code == 200
    for chart in page.context["charts"].values():
        for figure in (chart.figure, *(frame.figure for frame in chart.frames[:2])):
            graph_objects.Figure(figure)
    return page.context["charts"]


def test_one_click_compares_the_reports_cases(manager, report, work):
    submit(manager, f"/buildings/{report.pk}/scenarios/", then="compare", follow=True)
    page = manager.get(work().get_absolute_url())
    assert valid_charts(page).keys() == {"costs", "cdfs"}
    shown = re.findall(r'<td class="number">([\d,]+)</td>\s*<td class="number"><strong>', page.text)
    losses = [float(text.replace(",", "")) for text in shown]
    assert losses == pytest.approx([11_900, 8_400, 7_965, 4_790, 4_770, 4_750], rel=0.01)
    assert "<strong>Case 4</strong> costs least" in page.text
    assert "Case 6" in manager.get(page.wsgi_request.path + "?case=5&floor=1").text


def test_scenarios_are_ranked_over_the_lifetime(viewer, stored, work):
    states = [
        {"name": name, "ilf": {"Floor": "none"}, "investment": {"building": price}}
        for name, price in (("Cheap", 10), ("Dear", 5000))
    ]
    building = stored(make.building(hazard=make.HAZARD, states=states))
    submit(viewer, f"/buildings/{building.pk}/compare/", years="40", discount="0")
    page = viewer.get(work().get_absolute_url())
    valid_charts(page)
    today, cheap, dear = (row["choice"] for row in page.context["rows"])
    saving = today.case["annual"]["direct"] / 2
    assert (cheap.net_present_value, cheap.benefit_cost_ratio) == pytest.approx(
        (40 * saving - 10, 4 * saving)
    )
    assert dear.payback == pytest.approx(5000 / saving)
    assert page.context["best"].name == "Cheap"


@pytest.mark.parametrize(
    "question",
    [
        {"kind": "earthquake", "intensity": "0.8"},
        {"kind": "earthquake", "intensity": "0"},
        {"kind": "lifetime"},
    ],
    ids=str,
)
def test_users_text_stays_text_in_every_chart_and_download(viewer, stored, work, question):
    floors = make.floor(make.beta(HOSTILE), name=HOSTILE)
    collapse = {"median": 1, "dispersion": 0.5}
    building = stored(
        make.building(floors, name=HOSTILE, currency="<b>", hazard=make.HAZARD, collapse=collapse)
    )
    submit(viewer, building.get_absolute_url(), **question)
    url = work().get_absolute_url()
    valid_charts(viewer.get(url + "?scale=log&confidence=99&floor=0"))
    page = viewer.get(url + "?scale=linear&confidence=nonsense")
    assert "<img src=x" not in page.text
    for key, chart in [*valid_charts(page).items(), ("elements", None)]:
        assert not chart or not re.search("<img|<b>", str(chart.figure))
        rows = list(csv.reader(io.StringIO(viewer.get(f"{url}?data={key}").text)))
        assert len(rows) > 1 and not any(cell.startswith("=") for row in rows for cell in row)


def test_point_masses_and_the_confidence_level_are_drawn(viewer, stored, work):
    building = stored(
        make.building(make.floor(make.part()), collapse={"median": 2, "dispersion": 0.5})
    )
    submit(viewer, building.get_absolute_url(), intensity="1.2")
    run = work()
    figure = viewer.get(run.get_absolute_url() + "?confidence=95").context["charts"]["pdf"].figure
    stems = {trace["x"][0]: trace["y"][0] for trace in figure["data"] if "yaxis" in trace}
    assert stems.keys() == {0, 1e7}
    assert stems[1e7] == pytest.approx(100 * run.result[0]["collapse_probability"])
    total = run.result[0]["total"]
    assert [shape["x0"] for shape in figure["layout"]["shapes"]] == [
        total["mean"],
        total["percentiles"][94],
    ]


def test_figures_have_three_significant_digits_and_no_false_certainty():
    assert [money(x, "USD") for x in (0, 12.345, 805_360, 999_600, 1_818_300)] == [
        "0 USD",
        "12.3 USD",
        "805,000 USD",
        "1.00 million USD",
        "1.82 million USD",
    ]
    assert [percent(x) for x in (0.0035, 0.9999, 1e-9)] == ["0.35%", "over 99.9%", "under 0.001%"]
