"""Fits a curve to observations of demand with loss, or with damage state (the report, §II.4.1)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.engine import fitting
from analysis.engine.types import Array

from ..file.messages import validated
from ..hazard.questions import ask_measure
from ..problems import InputError
from ..tables.columns import Column, note_unused, recogniser
from ..tables.reading import Question, Reading
from ..tables.source import Source
from ..tables.table import Table, find_table
from ..vocabulary import CATEGORIES, DEMANDS, RESISTANCE_CLASSES
from .spec import BY_VALUE, MOST_STATES, ComponentSpec

FEWEST = 8
COLUMNS = (
    Column(
        "demand", "Demand", "In g, or as a ratio.", "drift acceleration pga sa edp im intensity h"
    ),
    Column(
        "loss",
        "Loss",
        "As a share of the value, from 0 to 1, or in percent with %.",
        "lossratio damageratio",
    ),
    Column(
        "state",
        "Damage state",
        "Instead of the loss: 0 for none, then 1, 2 and so on.",
        "ds damage",
    ),
)


@dataclass(frozen=True, eq=False)
class Fit:
    """`observed` holds loss ratios or damage states, as the `spec` is a curve or not."""

    demands: Array
    observed: Array
    spec: ComponentSpec
    test: fitting.Test


recognise = recogniser(COLUMNS)


def read_observations(source: Source, reading: Reading) -> Fit | None:
    table = find_table(source.sheets, reading, recognise)
    at, loss, state = (column.find(table) for column in COLUMNS)
    if at is None or (loss is None) == (state is None):
        raise InputError("The table needs a column “Demand”, and either “Loss” or “Damage state”.")
    other = state if loss is None else loss
    note_unused(table, [at, other])
    table.settle_mark([at, other])
    demands = _column(table, at, 1e-9, 1e9, "A demand must be above 0.")
    if loss is None:
        observed = _column(
            table, other, 0, MOST_STATES, "A damage state is 0, 1, 2 and so on.", whole=True
        )
    else:
        observed = _column(
            table, other, 0, 1, "A loss is a share from 0 to 1, or a percentage with %."
        )

    name = reading.ask(Question("name", "What is the component called?"))
    demand = reading.ask(Question("demand", "Which demand was observed?", DEMANDS))
    about = {
        "name": name or "-",
        "demand": demand or "drift",
        "measure": ask_measure(reading, "the shaking") or "PGA" if demand == "shaking" else None,
        "category": reading.ask(Question("category", "Category", CATEGORIES, default="other")),
        "source": f"Fitted by maximum likelihood to {len(demands)} observations.",
        "unit": BY_VALUE,
    }
    if reading.problems:
        return None
    if len(demands) < FEWEST or len(set(demands)) < 2 or len(set(observed)) < 2:
        raise InputError(
            f"A fit needs at least {FEWEST} observations, which must differ in both columns."
        )
    try:
        fitted, test = (
            _states(demands, observed, reading)
            if loss is None
            else _beta(demands, observed, reading)
        )
    except fitting.NoFitError as error:
        raise InputError(str(error)) from None
    return Fit(demands, observed, validated(ComponentSpec, about | fitted), test)


def _column(
    table: Table, column: int | None, low: float, high: float, rule: str, whole: bool = False
) -> Array:
    percent = column is not None and "%" in table.header[column]
    values = []
    for row in table.rows:
        value, after = table.quantity(row, column) or (np.nan, "")
        value /= 100 if after == "%" or percent else 1
        if after not in ("", "%") or not low <= value <= high or (whole and value % 1):
            table.refuse(row, column, rule)
        values.append(value)
    return np.array(values)


def _beta(demands: Array, losses: Array, reading: Reading) -> tuple[dict[str, Any], fitting.Test]:
    if ends := int(((losses < fitting.EDGE) | (losses > 1 - fitting.EDGE)).sum()):
        reading.note(
            f"{ends} losses are 0 or 100%. They count as “within {fitting.EDGE:.1%} of that”."
        )
    fit = fitting.fit_beta(demands, losses)
    curve = {
        "kind": "beta_exponential",
        "concentration": fit.concentration,
        "h_max": fit.h90 / RESISTANCE_CLASSES["good"],
    }
    return {"curve": curve, "resistance_factors": _classes(fit.factors)}, fit.test


def _states(demands: Array, states: Array, reading: Reading) -> tuple[dict[str, Any], fitting.Test]:
    fit = fitting.fit_fragilities(demands, states.astype(int))
    group = "The loss in each damage state"
    percents = [
        reading.ask_number(
            Question(f"ratio-{n}", f"Loss in state {n}, % of the value", group=group)
        )
        for n in range(1, len(fit.medians) + 1)
    ]
    return {
        "limit_states": [
            {"median": median, "dispersion": fit.dispersion} for median in fit.medians
        ],
        "damage_states": [{"cost": None if p is None else {"prices": [p / 100]}} for p in percents],
        "resistance_factors": _classes(fit.factors),
    }, fit.test


def _classes(factors: tuple[float, ...]) -> dict[str, float]:
    return dict(zip(RESISTANCE_CLASSES, factors, strict=True))
