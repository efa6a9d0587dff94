"""From a pipeline's cells to arrays, with every fault named at its cell."""

from collections.abc import Iterator

import numpy as np

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field
from baliza.core.i18n import Message, msg, tr
from baliza.core.study import Floats
from baliza.pipeline.study import PAIR_INPUTS, SECTION_INPUTS, Cells, Pipeline

Inputs = dict[str, Floats]
"""By name: shape (sections, 1) for a section's inputs and (sections, scenarios) for a pair's. A blank ω is inf."""

_OPENING_ROUNDING = 1.01  # a full-bore opening is often typed to three digits


def inspect(pipeline: Pipeline) -> tuple[Inputs, list[Problem]]:
    """The arrays, with NaN in bad cells, and the faults, each with the path (table, field, row)."""
    count, scenarios = pipeline.shape
    inputs: Inputs = {}
    problems: list[Problem] = []
    for table, fields, width in (("sections", SECTION_INPUTS, 1), ("pairs", PAIR_INPUTS, scenarios)):
        for name, field in fields.items():
            values, faults = _column(getattr(getattr(pipeline, table), name), field)
            inputs[name] = values.reshape(count, width)
            problems += [Problem(message, (table, name, row)) for row, message in faults]
    problems += _across_columns(inputs, scenarios)
    if not count:
        problems.append(Problem(msg("the pipeline has no sections"), ("sections",)))
    if not scenarios:
        problems.append(Problem(msg("the pipeline has no scenarios"), ("scenarios",)))
    return inputs, problems


def numbers(pipeline: Pipeline) -> Inputs:
    inputs, problems = inspect(pipeline)
    if problems:
        raise InputError(Problem(problem.message, place=place_of(pipeline, problem)) for problem in problems)
    return inputs


def place_of(pipeline: Pipeline, problem: Problem) -> str:
    """A fault's cell in words: "S3, F1, g"."""
    if len(problem.path) != 3:
        return ""
    table, name, row = str(problem.path[0]), str(problem.path[1]), int(problem.path[2])
    if table == "sections":
        return tr(
            "section {section}, {field}", section=pipeline.sections.id[row], field=SECTION_INPUTS[name].spec.symbol
        )
    section, scenario = divmod(row, len(pipeline.scenarios))
    return tr(
        "section {section}, scenario {scenario}, {field}",
        section=pipeline.sections.id[section],
        scenario=pipeline.scenarios.id[scenario],
        field=PAIR_INPUTS[name].spec.symbol,
    )


def _column(cells: Cells, field: Field) -> tuple[Floats, list[tuple[int, Message]]]:
    blank = np.inf if field.spec.blank else np.nan
    values = np.array([cell if type(cell) is float else blank if cell is None else np.nan for cell in cells], float)
    fine = field.spec.allows(values)
    if field.name == "n":
        fine &= values == np.round(values)
    required = msg("a value is required")
    faults = []
    for row in np.flatnonzero(~fine).tolist():
        cell = cells[row]
        if cell is None:
            faults.append((row, required))
        elif isinstance(cell, str):
            faults.append((row, msg("expected a number, found “{text}”", text=cell[:60])))
        elif field.spec.allows(cell):
            faults.append((row, msg("expected a whole number, found “{text}”", text=cell)))
        else:
            faults.append((row, field.spec.out_of_range(cell)))
    values[~fine] = np.nan
    return values, faults


def _across_columns(inputs: Inputs, scenarios: int) -> Iterator[Problem]:
    with np.errstate(over="ignore"):
        bore = np.pi * inputs["d"] ** 2 / 4
    for section, scenario in np.argwhere(inputs["a_i"] > bore * _OPENING_ROUNDING).tolist():
        cause = msg(
            "the opening, {area:.4g} m², is larger than the pipe's bore, {bore:.4g} m²",
            area=inputs["a_i"][section, scenario],
            bore=bore[section, 0],
        )
        yield Problem(cause, ("pairs", "a_i", section * scenarios + scenario))
    totals = np.nansum(inputs["pi"], axis=1)
    for section in np.flatnonzero(totals > 1 + 1e-9).tolist():
        cause = msg("this section's probabilities sum to {total}, which is above 1", total=totals[section])
        yield Problem(cause, ("pairs", "pi", section * scenarios + int(np.nanargmax(inputs["pi"][section]))))
