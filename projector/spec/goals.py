"""The `[[goal]]` table: a target, and what to solve for."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema

from projector.model.constants import REPLACEMENT_TFR
from projector.problems import Location, Problem, listed, suggest
from projector.spec.levers import LEVERS, QUANTITIES, Quantity
from projector.spec.values import (
    FIRST_YEAR,
    LAST_YEAR,
    Name,
    Shape,
    Table,
    Year,
    as_typed,
    known_method,
    read_number,
    value_type,
)

YEAR, PACKAGE, LEAST_COST, WANTED = "year", "package", "least_cost_mix", "wanted"
MAX_PACKAGE = 10  # times a scenario's changes. An assumption: any more says only that the scenario is the wrong one.

# Each target, and the direction in which a programme moves it.
TARGETS = {"tfr": -1, "modern_prevalence_pct": 1, "unmet_need_pct": -1, "demand_satisfied_pct": 1}
POPULATION_TARGETS = {"nrr": -1, "additional_modern_users": 1, "budget": 1}
TARGETS |= POPULATION_TARGETS

_NOT_LEVERS = {
    YEAR: Quantity(YEAR, "year", "calendar year", FIRST_YEAR, LAST_YEAR),
    PACKAGE: Quantity(PACKAGE, "multiple of the scenario's changes", "1 is all of them", 0, MAX_PACKAGE),
    LEAST_COST: LEVERS["prevalence_pct"],
}
_NUMBER_LEVERS = [key for key, lever in LEVERS.items() if not lever.is_mix]


def solved_quantity(solve_for: str) -> Quantity:
    """The label, unit and range of what a goal solves for."""
    key = solve_for.partition(".")[0]
    return _NOT_LEVERS.get(key) or LEVERS[key]


def read_lever(value: object, methods: list[str], others: tuple[str, ...] = ()) -> str:
    """The name of a lever that a goal or a sweep can set, or one of the `others`."""
    key, dot, method = str(value).partition(".")
    if key == "method_mix_pct" and dot:
        known_method(method, methods)
    elif value == "method_mix_pct":
        raise ValueError("name one method, as in method_mix_pct.implant; a goal may also solve for least_cost_mix.")
    elif value not in (*_NUMBER_LEVERS, *others):
        raise ValueError(
            f"{as_typed(value)} is not known. {suggest(key, [*_NUMBER_LEVERS, 'method_mix_pct.NAME', *others])}"
        )
    return str(value)


def _solve_for(value: object, info: ValidationInfo) -> str:
    return read_lever(value, (info.context or {}).get("methods", []), tuple(_NOT_LEVERS))


def _limit(value: object, info: ValidationInfo) -> float | None:
    return read_number(value, solved_quantity(info.data["solve_for"])) if "solve_for" in info.data else None


def _target_tfr(value: object) -> float | str:
    words: dict[str, float | str] = {"replacement": REPLACEMENT_TFR, WANTED: WANTED}
    if isinstance(value, str) and value.strip().casefold() in words:
        return words[value.strip().casefold()]
    try:
        return read_number(value, QUANTITIES["tfr"])
    except ValueError as error:
        raise ValueError(f'{error} The words "replacement" and "wanted" are allowed too.') from None


if TYPE_CHECKING:
    Percent = float
    Reproduction = float
    Users = float
    Budget = float
    UseByMethod = dict[str, float]
else:
    Percent, Reproduction, Users, Budget = (
        value_type(QUANTITIES[key]) for key in ("modern_prevalence_pct", *POPULATION_TARGETS)
    )
    UseByMethod = value_type(QUANTITIES["method_use_pct"], is_spread=True)  # bounds need not add up

_SOLVE_FOR: dict[str, Any] = {
    "anyOf": [{"enum": [*_NUMBER_LEVERS, *_NOT_LEVERS]}, {"type": "string", "pattern": r"^method_mix_pct\.\w+$"}]
}
_TFR: dict[str, Any] = {"anyOf": [{"type": "number"}, {"enum": ["replacement", WANTED]}]}


class Goal(Table):
    name: Name | None = None
    tfr: Annotated[float | str | None, PlainValidator(_target_tfr), WithJsonSchema(_TFR)] = None
    modern_prevalence_pct: Percent | None = None
    unmet_need_pct: Percent | None = None
    demand_satisfied_pct: Percent | None = None
    nrr: Reproduction | None = None
    additional_modern_users: Users | None = None
    budget: Budget | None = None
    year: Year | None = None
    solve_for: Annotated[str, PlainValidator(_solve_for), WithJsonSchema(_SOLVE_FOR)] = "prevalence_pct"
    scenario: Name | None = None
    limit: Annotated[float | None, PlainValidator(_limit), WithJsonSchema({"type": ["number", "string"]})] = None
    shape: Shape = "linear"
    start_year: Year | None = None
    floor_pct: UseByMethod | None = None
    ceiling_pct: UseByMethod | None = None

    @property
    def targets(self) -> list[str]:
        return [key for key in TARGETS if getattr(self, key) is not None]

    @property
    def target_key(self) -> str:
        return next(iter(self.targets), "tfr")

    @property
    def target(self) -> float | str:
        value: float | str | None = getattr(self, self.target_key)
        return "?" if value is None else value

    @property
    def lever(self) -> str:
        return self.solve_for.partition(".")[0]

    @property
    def method(self) -> str:
        return self.solve_for.partition(".")[2]

    @property
    def turns_a_lever(self) -> bool:
        return self.solve_for not in _NOT_LEVERS

    @property
    def title(self) -> str:
        if self.name:
            return self.name
        key, value = self.target_key, self.target if isinstance(self.target, str) else f"{self.target:,.12g}"
        words = [
            f"TFR {value}"
            if key == "tfr"
            else f"{QUANTITIES[key].label.capitalize()} {value}" + "%" * key.endswith("_pct")
        ]
        words += [f"by {self.year}"] * (self.year is not None)
        words += [f"with {self.scenario}"] * (self.scenario is not None)
        words += [f"({self.solve_for})"] * (self.solve_for != "prevalence_pct")
        return " ".join(words)


def goal_problems(goal: Goal, location: Location) -> Iterator[Problem]:
    if len(goal.targets) != 1:
        given = f"it has {listed(goal.targets)}" if goal.targets else "it has no target"
        yield Problem(f"{given}; give one of {listed(TARGETS, 'or')}.", location)
    if goal.year is None and goal.solve_for != YEAR:
        yield Problem("this key is missing; add it.", (*location, "year"))
    if goal.budget is not None and goal.solve_for not in ("prevalence_pct", PACKAGE):
        yield Problem("a budget is spent on prevalence_pct or on a package.", (*location, "solve_for"))
    if goal.solve_for == LEAST_COST and goal.target_key not in ("tfr", "nrr"):
        yield Problem("the least-cost mix is found for a target of tfr or nrr.", (*location, "solve_for"))
    for key in sorted(goal.model_fields_set & {"floor_pct", "ceiling_pct"} if goal.solve_for != LEAST_COST else ()):
        yield Problem(f'this goes with solve_for = "{LEAST_COST}".', (*location, key))
    if goal.solve_for in (YEAR, PACKAGE):
        if goal.scenario is None:
            yield Problem(f'solve_for = "{goal.solve_for}" needs a scenario to work on.', (*location, "scenario"))
        for key in sorted(goal.model_fields_set & {"shape", "start_year"}):
            yield Problem(f'with solve_for = "{goal.solve_for}", put this on the scenario.', (*location, key))
