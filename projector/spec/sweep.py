"""The options of a sweep. An axis is typed as KEY=FROM:TO or KEY=FROM:TO:POINTS."""

import math
from dataclasses import dataclass

from projector.problems import InputError, Problem, suggest
from projector.spec.goals import read_lever, solved_quantity
from projector.spec.levers import QUANTITIES
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.values import MAX_YEARS, read_number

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
    name, _, numbers = text.partition("=")
    key, parts = read_lever(name.strip(), methods), numbers.split(":")
    if len(parts) not in (2, 3):
        raise ValueError(f"write {key}=FROM:TO, or {key}=FROM:TO:POINTS.")
    first, last = sorted(read_number(part, solved_quantity(key)) for part in parts[:2])
    points = parts[2].strip() if parts[2:] else str(DEFAULT_POINTS)
    if first == last or not points.isdecimal() or len(points) > 12 or int(points) < 2:
        raise ValueError("FROM and TO must differ, and POINTS must be a whole number, 2 or more.")
    return Axis(key, first, last, int(points))


def checked_axes(
    name: str, file: ScenarioFile, typed: tuple[str, str], year: int, scenario: str | None, tfr: float | None
) -> tuple[Axis, Axis]:
    """Raises `InputError` with every problem in the options."""
    axes, problems = [], []
    for option, text in zip(("--x", "--y"), typed, strict=True):
        try:
            axes.append(read_axis(text, list(file.methods)))
        except ValueError as error:
            problems.append(Problem(str(error), place=option))
    if len(axes) == 2 and axes[0].key.partition(".")[0] == axes[1].key.partition(".")[0]:
        problems.append(Problem("it moves the same lever as --x.", place="--y"))
    if (size := math.prod(axis.points for axis in axes)) > MAX_GRID_POINTS:
        problems.append(Problem(f"the grid has {size:,} points; the limit is {MAX_GRID_POINTS:,}."))
    if not 0 <= year - file.baseline.year <= MAX_YEARS:
        problems.append(Problem(f"{year} must be within {MAX_YEARS} years from {file.baseline.year}.", place="--year"))
    names = [scenario.name for scenario in file.scenario]
    if scenario not in (None, BASELINE_NAME, *names):
        problems.append(Problem(f"no scenario has that name. {suggest(str(scenario), names)}", place="--scenario"))
    if tfr is not None and not QUANTITIES["tfr"].low <= tfr <= QUANTITIES["tfr"].high:
        problems.append(Problem(f"{tfr:g} must be from {QUANTITIES['tfr'].range_text}.", place="--tfr"))
    if problems:
        raise InputError(name, problems)
    return axes[0], axes[1]
