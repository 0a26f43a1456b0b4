"""Small building files for tests."""

import io
from copy import deepcopy

from openpyxl import Workbook

from analysis.engine.scenario import assess
from analysis.engine.settings import Settings
from buildings.file.compile import engine_building
from buildings.file.read import check
from buildings.library import builtin

CEILING = "fema-p58:C.30.32.003b"
PARTITION = "fema-p58:C.10.11.001a"
LIFT = "fema-p58:D.10.14.011"
INCOMPLETE = "fema-p58:D.30.31.013i"
HAZARD = {"levels": [0.02, 0.1, 0.4, 1.5], "annual_rates": [0.1, 0.02, 0.002, 0.00005]}


def beta(name="Machine", max_loss=1000, concentration=20, h_max=1.0, **more):
    curve = {"kind": "beta_exponential", "concentration": concentration, "h_max": h_max}
    return {"name": name, "curve": curve, "max_loss": max_loss, "demand": "acceleration", **more}


def part(name="Ceiling", component=CEILING, quantity=600, unit="ft2", **more):
    return {"name": name, "component": component, "quantity": quantity, "unit": unit, **more}


def floor(*elements, name="Floor", level=1, ilf="low", **more):
    return {"name": name, "level": level, "ilf": ilf, "elements": list(elements), **more}


def building(*floors, **more):
    return deepcopy(
        {
            "format": "eqloss/1",
            "name": "Test building",
            "currency": "USD",
            "storeys": 2,
            "replacement_cost": 1e7,
            "cost_factor": 1,
            "intensity_measure": "PGA",
            "response": {"kind": "direct"},
            "subsystems": list(floors) or [floor(beta())],
            **more,
        }
    )


def power_law(dispersion=0.4, correlation=0.5, storeys=2, directions=(1, 2)):
    demands = [
        {"type": kind, "level": level, "direction": d, "a": a, "b": 1, "dispersion": dispersion}
        for kind, a, first in (("acceleration", 1.0, 0), ("drift", 0.02, 1))
        for level in range(first, storeys + 1)
        for d in directions
    ]
    return {"kind": "power_law", "correlation": correlation, "demands": demands}


def checked(document):
    return check(document, builtin.lookup)


def model(document):
    return engine_building(checked(document))


def scenario(document, shaking, **settings):
    return assess(model(document), shaking, Settings(**settings))


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
