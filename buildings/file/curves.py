"""The schema of an element's own loss curve."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, ValidationInfo, field_validator

from .fields import Part, Positive, Share, rising


class BetaExponential(Part):
    """The report's Beta curve. `h_max` may be left out under the height rule, which has one."""

    kind: Literal["beta_exponential"]
    concentration: Annotated[float, Field(le=1e10, json_schema_extra={"exclusiveMinimum": 0})]
    h_max: Positive | None = None

    @field_validator("concentration")
    @classmethod
    def _possible(cls, value: float) -> float:
        if value < 1e-6:
            raise ValueError("Must be above 0: no Beta distribution has so large a variance.")
        return value


class DamageMatrix(Part):
    """One row of `probabilities` for each level, and one column for each grade of damage."""

    kind: Literal["damage_matrix"]
    levels: Annotated[list[Positive], Field(min_length=1, max_length=100), AfterValidator(rising)]
    damage_ratio_edges: Annotated[
        list[Share], Field(min_length=2, max_length=101), AfterValidator(rising)
    ]
    probabilities: list[list[Share]]

    @field_validator("probabilities")
    @classmethod
    def _fits(cls, rows: list[list[float]], info: ValidationInfo) -> list[list[float]]:
        levels, edges = info.data.get("levels"), info.data.get("damage_ratio_edges")
        faults = []
        if levels and len(rows) != len(levels):
            faults.append(f"There are {len(rows)} rows for {len(levels)} levels.")
        for number, row in enumerate(rows, 1):
            if edges and len(row) != len(edges) - 1:
                faults.append(f"Row {number} has {len(row)} values for {len(edges) - 1} grades.")
            elif abs(sum(row) - 1) > 1e-3:
                faults.append(f"Row {number} adds up to {sum(row):.4g}, not 1.")
        if faults:
            raise ValueError(" ".join(faults))
        return rows


Curve = Annotated[BetaExponential | DamageMatrix, Field(discriminator="kind")]
