import json
from pathlib import Path

import jsonschema
import pytest

from buildings import examples, export, store
from buildings.file.notices import notices
from buildings.problems import InputError
from buildings.tables.source import read_json
from eqloss_site.cli.schema import json_schema
from tests import make
from tests.make import beta, building, floor, part

MATRIX = {"kind": "damage_matrix", "levels": [0.1, 0.2], "damage_ratio_edges": [0, 0.5, 1]}


def alone(element, **more):
    return building(floor(element), **more)


BAD = [
    (alone(beta(min_loss=2000)), "element “Machine”, max_loss: Must be at least the minimum"),
    (alone(beta(max_loss=-1)), "max_loss: Must be at least 0, not -1"),
    (alone(beta(max_loss=float("nan"))), "max_loss: Must be a finite number"),
    (alone(beta(max_loss="10")), "Must be a number"),
    (alone(beta(max_loss=True)), "Must be a number"),
    (alone(beta(concentration=0)), "curve, concentration: Must be above 0: no Beta"),
    (alone(beta(h_max=None)), "curve, h_max: The largest demand"),
    (alone(beta(resistence="poor")), "Unknown key “resistence”. Did you mean “resistance”?"),
    (building(response={"kind": "height_rule", "k": 1, "hmax": 1}), "Did you mean “h_max”?"),
    (
        building(floor(beta(), ilf={"min": 0, "mx": 1})),
        "ilf, mx: Unknown key “mx”. Did you mean “max”?",
    ),
    (building(floor(beta(), ilf={"min": 2, "max": 1})), "ilf, max: Must be at least the minimum"),
    (building(floor(beta(), ilf="huge")), "“huge” is not one of"),
    (building(floor(beta(), level=4)), "above the roof"),
    (building(floor(beta(), beta())), "Another element in this building is called"),
    (alone(part(component="fema-p58:C.30.32.003x")), "Did you mean “fema-p58:C.30.32.003"),
    (alone(part(unit="ft")), "unit: fema-p58:C.30.32.003b is measured by area"),
    (alone(part(unit="furlong")), "not a known unit"),
    (alone(part(blocks=1.5)), "Must be a whole number"),
    (alone(part(max_loss=5)), "does not apply"),
    (alone({"name": "Nothing"}), "either a library component or a curve"),
    (alone(part(level=3), response=make.power_law()), "needs the acceleration at level 3"),
    (alone(beta(demand=None), response=make.power_law()), "demand: Say which demand"),
    (
        alone(part("W", make.PARTITION, 3, "m"), response=make.power_law()),
        "direction: This component",
    ),
    (
        alone(beta() | {"curve": MATRIX | {"probabilities": [[1, 0], [0.5, 0.4]]}}),
        "Row 2 adds up to 0.9",
    ),
    (building(hazard={"levels": [1, 2], "annual_rates": [0.1, 0.2]}), "The curve rises"),
    (building(states=[{"name": "S", "resistance": {"Machin": "good"}}]), "Did you mean “Machine”?"),
    (building(response={"kind": "first_mode", "system": "other"}), "use SA(0.21)"),
    (building(name="a\0b"), "control character"),
    (building(format="eqloss/2"), "format: Must be 'eqloss/1'"),
]


@pytest.mark.parametrize(("document", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_names_its_place_and_cause(cli, document, message):
    done = cli("assess", document, "--intensity", "0.3", "--json")
    assert (done.code, done.out) == (2, "")
    assert message in done.err


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b'{"a": 1,\n}', "line 2"),
        (b'{"a": 1, "a": 2}', "given twice"),
        (b"[" * 10**5, "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_json(data, message):
    with pytest.raises(InputError, match=message):
        read_json(data)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_any_usual_encoding(encoding):
    assert read_json('{"name": "Bâtiment"}'.encode(encoding))[0] == {"name": "Bâtiment"}


@pytest.mark.parametrize(
    ("document", "notice"),
    [
        (building(floor(beta(), ilf=None)), "No indirect loss factor is given for Floor"),
        (building(floor(beta()), floor(name="Attic")), "Nothing is recorded in Attic"),
        (alone(part(), cost_factor=None, currency="JPY"), "1 USD counted as 1 JPY"),
        (alone(part("Glass", "fema-p58:B.20.23.001")), "no repair cost for damage state 2 and 3"),
        (alone(part("Wall", make.PARTITION, 9, "m")), "curves of Wall expect another"),
        (alone(part(direction=1), response=make.power_law()), "direction given is not used"),
        (alone(part(), response=make.power_law(directions=(1,))), "only one of the two"),
    ],
)
def test_what_is_assumed_is_said(document, notice):
    assert notice in " ".join(notices(make.checked(document)))


RARE_KEYS = building(
    floor(beta(note="Ünïcode", level=2, direction=1), ilf={"min": 0.1, "max": 0.3}, value=5),
    floor(name="Empty", ilf=0),
    intensity_measure="SA(0.5)",
    response={"kind": "first_mode", "system": "other", "period": 0.5},
    hazard=make.HAZARD | {"pga": [0.01, 0.06, 0.3, 1.1], "source": "A study."},
    overhead={"min": 0.15, "max": 0.2},
    epistemic={"hazard": 0.5},
    aftershocks={"magnitude": 7, "distance_km": 15},
    states=[{"name": "Bare"}],
)


@pytest.mark.parametrize(
    "document", [*map(examples.example, examples.NAMES), RARE_KEYS], ids=lambda d: d["name"]
)
def test_a_round_trip_loses_nothing(manager, document):
    from django.core.files.uploadedfile import SimpleUploadedFile

    upload = SimpleUploadedFile("b.json", json.dumps(document).encode())
    address = manager.post("/buildings/upload/", {"file": upload}).url
    assert manager.get(f"{address}file/").json() == document
    jsonschema.validate(document, json_schema())


def test_a_refused_edit_changes_nothing(report):
    before = export.document_of(report)
    with pytest.raises(InputError), store.editing(report, None) as draft:
        draft.delete("subsystems", {"Basement"})
        draft.document["storeys"] = 0
    assert export.document_of(report) == before


def test_the_published_schema_is_current():
    published = Path(__file__).parents[2] / "docs" / "building-file.schema.json"
    assert json.loads(published.read_text()) == json_schema(), "Run ./run schema to renew it."
