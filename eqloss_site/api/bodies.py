"""What the API is sent."""

from typing import Annotated, Any, Literal, TypeVar

from django.http import HttpRequest
from pydantic import Field, field_validator

from analysis.results.options import Aims, Earthquake, Lifetime
from buildings.file.fields import Name, Part
from buildings.file.messages import validated
from buildings.file.schema import BuildingFile, Hazard
from buildings.tables.reading import Reading
from buildings.tables.source import Source
from buildings.units import spectral_period

Model = TypeVar("Model", bound=Part)
Key = Annotated[int, Field(gt=0, lt=2**63)]


class Curve(Part):
    """Levels are in g. A curve for `rock` is adjusted to the site's soil."""

    intensity_measure: Name
    rock: bool = False
    hazard: Hazard

    @field_validator("intensity_measure")
    @classmethod
    def _known(cls, measure: str) -> str:
        if spectral_period(measure) is None:
            raise ValueError("Must be PGA, or a spectral acceleration such as SA(1.0).")
        return measure


class NewRun(Part):
    """`state` and `compare` are for "assess", and `aims` for "optimise"."""

    task: Literal["assess", "optimise", "suggest", "uncertainty", "life_cycle"] = "assess"
    options: Annotated[Earthquake | Lifetime, Field(discriminator="kind")] = Lifetime()
    state: Name | None = None
    compare: bool = False
    aims: Aims | None = None


class NewPlan(Part):
    """For all the buildings that you may see in the organisation, or at one of its sites."""

    site: Key | None = None
    options: Lifetime = Lifetime()
    aims: Aims


DESCRIBED = (BuildingFile, Curve, NewRun, NewPlan)


def json_of(request: HttpRequest) -> Any:
    return Source(request.body, Reading()).json


def body_of(request: HttpRequest, model: type[Model]) -> Model:
    return validated(model, json_of(request))


def takes(model: type[Part]) -> dict[str, Any]:
    """Describes an operation's body."""
    schema = {"$ref": f"#/components/schemas/{model.__name__}"}
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}
