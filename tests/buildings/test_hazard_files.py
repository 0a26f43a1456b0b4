import json
from math import log

import pytest

from tests import make

RATES = [1 / 100, 1 / 475, 1 / 2475]
LEVELS = [0.1, 0.3, 0.6]


def inspect(cli, data, *answers):
    data = data.encode() if isinstance(data, str) else data
    return cli("inspect", data, "--json", *(word for a in answers for word in ("--answer", a)))


def table(header, first, second, separator=","):
    return "\n".join([header, *(f"{a}{separator}{b}" for a, b in zip(first, second, strict=True))])


def chances(years, scale=1):
    return [scale * (1 - 2.718281828459045 ** (-rate * years)) for rate in RATES]


PERIODS = [100, 475, 2475]
SAME_CURVE = [
    table("Return period (years),PGA (g)", PERIODS, LEVELS),
    table("pga_g,annual_rate", LEVELS[::-1], RATES[::-1]),
    table(
        "PGA [m/s²];Probability in 50 years (%)",
        [x * 9.80665 for x in LEVELS],
        chances(50, 100),
        ";",
    ).replace(".", ","),
    table("PoE in 1 year\tPGA (gal)", chances(1), [x * 980.665 for x in LEVELS], "\t"),
    table("Hazard at the site\n\nRP,PGA\nyears,%g", PERIODS, [10, 30, 60]),
    table(
        "Return period,PGA", ["100 years", "475 yr", '"2,475 years"'], ["0.1 g", "0.3g", "0.6 g"]
    ),
    "Intensity measure,Unit,100 years,475 years,2475 years\nPGA,g,0.1,0.3,0.6",
    make.workbook(
        Hazard=[["Return period", "PGA (g)"], *map(list, zip(PERIODS, LEVELS, strict=True))]
    ),
    json.dumps(
        {"Peak Ground Acceleration": {"xs": [log(x) for x in [*LEVELS, 2]], "ys": [*RATES, 0]}}
    ),
    "# mean, "
    "investigation_time=50.0,imt=PGA\nlon,lat,depth,PGA-0.01:float32,PGA-0.1:float32,PGA-0.3:float32,PGA-0.6:float32\n"
    + ",".join(map(str, [10, 45, 0, 1.0, *chances(50)])),
    "#,,,\"kind='mean', investigation_time=1.0, imt='PGA'\"\nlon,lat,poe-0.1,poe-0.3,poe-0.6\n"
    + ",".join(map(str, [10, 45, *chances(1)])),
    json.dumps(
        {
            "response": [
                {
                    "metadata": {
                        "imt": {"value": "PGA"},
                        "latitude": 34,
                        "longitude": -118,
                        "xvalues": LEVELS,
                    },
                    "data": [
                        {"component": "Total", "yvalues": RATES},
                        {"component": "Grid", "yvalues": [0, 0, 0]},
                    ],
                }
            ]
        }
    ),
]


@pytest.mark.parametrize("data", SAME_CURVE, ids=range(len(SAME_CURVE)))
def test_every_format_gives_the_same_curve(cli, data):
    found = inspect(cli, data).json
    assert (found["kind"], found["problems"]) == ("hazard", [])
    (curve,) = found["curves"]
    assert curve["intensity_measure"] == "PGA"
    assert curve["levels"] == pytest.approx(LEVELS) and curve["annual_rates"] == pytest.approx(
        RATES
    )


def test_mmi_follows_worden(cli):
    (curve,) = inspect(cli, "Return period,MMI\n10,3.33\n475,VIII\n2475,9.5").json["curves"]
    assert [980.665 * level for level in curve["levels"]] == pytest.approx(
        [10, 10 ** (9.6 / 3.7), 1000]
    )


def test_several_measures_are_told_apart_by_name(cli):
    found = inspect(cli, "SA(1.0) (g),Return period,Sa 0.2s (g)\n0.1,100,0.3\n0.2,475,0.8").json
    assert {c["intensity_measure"]: c["levels"] for c in found["curves"]} == {
        "SA(1.0)": [0.1, 0.2],
        "SA(0.2)": [0.3, 0.8],
    }


def test_a_usgs_table_asks_for_its_site_and_measure(cli):
    text = "name,lon,lat,0.1,0.3,0.6\nNorth,1,2,0.01,0.001,0.0\nSouth,3,4,0.02,0.002,1e-4"
    assert {question["key"] for question in inspect(cli, text).json["questions"]} == {
        "site",
        "measure",
    }
    found = inspect(cli, text, "site=North", "measure=sa(1)").json
    assert found["curves"] == [
        {
            "site": "North",
            "intensity_measure": "SA(1.0)",
            "levels": [0.1, 0.3],
            "annual_rates": [0.01, 0.001],
        }
    ]
    assert "1 point at the end with a rate of zero" in " ".join(found["notices"])


def test_unusable_points_are_trimmed_with_a_notice(cli):
    found = inspect(cli, "PGA (g),Annual probability\n0,0\n0.01,1\n0.1,0.01\n0.3,0.001\n1,0").json
    assert found["curves"][0]["levels"] == [0.1, 0.3]
    assert len(found["notices"]) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Annual rate,PGA (g)\n100,0.1\n475,0.3", "Row 3, column “PGA (g)”: The curve rises"),
        ("Return period,PGA\n100,98\n475,300", "In which unit"),
        ("Return period,PGA (g)\n100,98\n475,300", "Is the unit right?"),
        ("Probability,PGA (g)\n0.1,0.3\n0.02,0.6", "In how many years"),
        ("x,PGA (g)\n0.1,0.3\n0.02,0.6", "What do the numbers in column “x” mean?"),
        ("Return period,PGA (g)\n100,0.1\n475,\n975,0.5", "Row 3"),
        ("Return period,PGA (g)\n100,0.1\n-475,0.3", "Must be above 0"),
        ("Return period,PGA (g)\n100,0.1", "at least two points"),
        ("Return period,PGV (cm/s)\n100,10\n475,30", "no hazard curve for PGA"),
        ('{"PGA": {"xs": [-2, -1], "ys": [0.1]}}', "2 levels but 1 rates"),
    ],
)
def test_an_unclear_or_wrong_curve_is_not_read(cli, text, message):
    done = inspect(cli, text)
    assert done.code == 2 and message in done.err


FRACTILE = [["# quantile-0.9"], ["PGA (g)", "Annual rate"], *zip(LEVELS, RATES, strict=True)]


@pytest.mark.parametrize("form", ["utf-8", "utf-16", "workbook"])
def test_a_fractile_does_not_pass_for_the_mean_curve(cli, form):
    text = "\n".join(",".join(map(str, row)) for row in FRACTILE)
    data = make.workbook(Curve=FRACTILE) if form == "workbook" else text.encode(form)
    assert "This is the 0.9 fractile" in str(inspect(cli, data))
