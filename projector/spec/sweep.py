"""The options of a sweep. An axis is typed as KEY=FROM:TO or KEY=FROM:TO:POINTS."""

import math
from dataclasses import dataclass

from projector.language import marked, t
from projector.model.constants import REPLACEMENT_TFR
from projector.problems import InputError, Problem, option, suggest
from projector.spec.goals import read_lever, solved_quantity
from projector.spec.levers import QUANTITIES
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.values import MAX_YEARS, read_number, whole_year

DEFAULT_POINTS = 41
MAX_GRID_POINTS = 1_000_000


@dataclass(frozen=True)
class Axis:
    key: str
    first: float
    last: float
    points: int


def read_axis(text: str, methods: list[str]) -> Axis:
    """Raises `ValueError` with the cause."""
    name, _, numbers = str(text).partition("=")
    key, parts = read_lever(name.strip(), methods), numbers.split(":")
    if len(parts) not in (2, 3):
        raise ValueError(t("write {key}=FROM:TO, or {key}=FROM:TO:POINTS.", key=key))
    first, last = sorted(read_number(part, solved_quantity(key)) for part in parts[:2])
    points = parts[2].strip() if parts[2:] else str(DEFAULT_POINTS)
    if first == last or not points.isdecimal() or len(points) > 12 or int(points) < 2:
        raise ValueError(t("FROM and TO must differ, and POINTS must be a whole number, 2 or more."))
    return Axis(key, first, last, int(points))


@dataclass(frozen=True)
class SweepOptions:
    axes: tuple[Axis, Axis]
    year: int
    scenario: str | None
    tfr: float | None


def checked_options(
    name: str, file: ScenarioFile, typed: tuple[str, str], year: object, scenario: str | None, tfr: object
) -> SweepOptions:
    """Raises `InputError` with every problem in the options."""
    axes, problems = [], []
    for axis, text in zip("xy", typed, strict=True):
        try:
            axes.append(read_axis(text, list(file.methods)))
        except ValueError as error:
            problems.append(Problem(str(error), place=option(axis)))
    if len(axes) == 2 and axes[0].key == axes[1].key:
        problems.append(Problem(t("it moves the same lever as {option}.", option=option("x")), place=option("y")))
    if (size := math.prod(axis.points for axis in axes)) > MAX_GRID_POINTS:
        message = t("the grid has {size:,} points; the limit is {limit:,}.", size=size, limit=MAX_GRID_POINTS)
        problems.append(Problem(message))
    base, when, target = file.first_year, file.last_year, None
    try:
        when = when if year is None else whole_year(year)
        if not base <= when <= base + MAX_YEARS:
            template = marked("{when} must be the baseline year, {base}, or within {limit} years after it.")
            raise ValueError(t(template, when=when, base=base, limit=MAX_YEARS))
    except ValueError as error:
        problems.append(Problem(str(error), place=option("year")))
    names = [scenario.name for scenario in file.scenario]
    if scenario not in (None, BASELINE_NAME, *names):
        message = t("no scenario has that name. {hint}", hint=suggest(str(scenario), names))
        problems.append(Problem(message, place=option("scenario")))
    try:
        if tfr is not None:
            target = REPLACEMENT_TFR if tfr == "replacement" else read_number(tfr, QUANTITIES["tfr"])
    except ValueError as error:
        problems.append(Problem(str(error), place=option("tfr")))
    if problems:
        raise InputError(name, problems)
    return SweepOptions((axes[0], axes[1]), when, scenario, target)
