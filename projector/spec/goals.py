"""The `[[goal]]` table: a target, and what to solve for."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema

from projector.language import t
from projector.model.constants import REPLACEMENT_TFR
from projector.problems import Location, Problem, listed
from projector.spec.levers import (
    ALL_WOMEN,
    LEVERS,
    METHOD_MIX,
    METHOD_USE,
    MODERN,
    PREVALENCE,
    QUANTITIES,
    Quantity,
    quantity_of,
)
from projector.spec.synonyms import key_advice
from projector.spec.values import (
    FIRST_YEAR,
    LAST_YEAR,
    Name,
    Shape,
    Table,
    Year,
    as_typed,
    known_method,
    one_of,
    read_number,
    value_type,
)

YEAR, PACKAGE, LEAST_COST, WANTED = "year", "package", "least_cost_mix", "wanted"
OWN = "own"  # stands for a target that differs by area, and that the baseline holds under `Goal.own_target_key`
MAX_PACKAGE = 10  # times a scenario's changes. An assumption: any more says only that the scenario is the wrong one.

# Each target, and the direction in which a programme moves it.
TARGETS = {"tfr": -1, PREVALENCE: 1, MODERN: 1, ALL_WOMEN: 1, "unmet_need_pct": -1, "demand_satisfied_pct": 1}
POPULATION_TARGETS = {"nrr": -1, "additional_modern_users": 1, "budget": 1}
TARGETS |= POPULATION_TARGETS
# Surveys show traditional use standing still as these rise (docs/methods.md), so by default only modern methods grow.
MODERN_TARGETS = (MODERN, ALL_WOMEN, "demand_satisfied_pct", "additional_modern_users")
USE_TARGETS = (PREVALENCE, *MODERN_TARGETS, "unmet_need_pct")
AIMS = {"at_most": -1, "at_least": 1, "exactly": 0}  # each with the side of the target that will do

_NOT_LEVERS = {
    YEAR: Quantity(YEAR, "year", "calendar year", FIRST_YEAR, LAST_YEAR),
    PACKAGE: Quantity(PACKAGE, "multiple of the scenario's changes", "1 is all of them", 0, MAX_PACKAGE),
    LEAST_COST: LEVERS["prevalence_pct"],
}
_NUMBER_LEVERS = [key for key, lever in LEVERS.items() if not lever.is_by_method]


def solved_quantity(solve_for: str) -> Quantity:
    """The label, unit and range of what a goal solves for."""
    return _NOT_LEVERS.get(solve_for) or quantity_of(solve_for)


def read_lever(value: object, methods: list[str], others: tuple[str, ...] = ()) -> str:
    """The name of a lever that a goal or a sweep can set, or one of the `others`."""
    key, dot, method = str(value).partition(".")
    if key in (METHOD_USE, METHOD_MIX) and dot:
        known_method(method, methods)
    elif value in (METHOD_USE, METHOD_MIX):
        raise ValueError(t("name one method, as in {key}.implant; a goal may also solve for least_cost_mix.", key=key))
    elif value not in (*_NUMBER_LEVERS, *others):
        choices = [*_NUMBER_LEVERS, f"{METHOD_USE}.NAME", f"{METHOD_MIX}.NAME", *others]
        raise ValueError(t("{typed} is not known. {hint}", typed=as_typed(value), hint=key_advice(key, choices)))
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
        raise ValueError(t('{error} The words "replacement" and "wanted" are allowed too.', error=error)) from None


if TYPE_CHECKING:
    Percent = float
    Reproduction = float
    Users = float
    Budget = float
    UseByMethod = dict[str, float]
    AllWomen = float
    Aim = str
    Growth = str
    Sharing = str
else:
    Percent, Reproduction, Users, Budget = (
        value_type(QUANTITIES[key]) for key in (MODERN, "nrr", "additional_modern_users", "budget")
    )
    Aim, Growth = one_of(tuple(AIMS)), one_of(("modern", "all"))
    Sharing = one_of(("unmet_need", "points", "floor"))
    AllWomen = value_type(QUANTITIES[ALL_WOMEN])
    UseByMethod = value_type(QUANTITIES["method_use_pct"], is_spread=True)  # bounds need not add up

_SOLVE_FOR: dict[str, Any] = {
    "anyOf": [{"enum": [*_NUMBER_LEVERS, *_NOT_LEVERS]}, {"type": "string", "pattern": r"^method_(mix|use)_pct\.\w+$"}]
}
_TFR: dict[str, Any] = {"anyOf": [{"type": "number"}, {"enum": ["replacement", WANTED]}]}


class Goal(Table):
    name: Name | None = None
    tfr: Annotated[float | str | None, PlainValidator(_target_tfr), WithJsonSchema(_TFR)] = None
    prevalence_pct: Percent | None = None
    modern_prevalence_pct: Percent | None = None
    all_women_modern_prevalence_pct: AllWomen | None = None
    unmet_need_pct: Percent | None = None
    demand_satisfied_pct: Percent | None = None
    nrr: Reproduction | None = None
    additional_modern_users: Users | None = None
    budget: Budget | None = None
    budget_from: Year | None = None
    aim: Aim | None = None
    year: Year | None = None
    solve_for: Annotated[str, PlainValidator(_solve_for), WithJsonSchema(_SOLVE_FOR)] = "prevalence_pct"
    growth: Growth | None = None
    across_areas: Sharing | None = None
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
    def own_target_key(self) -> str:
        return f"target of {self.title}"

    def with_own_target(self, key: str, **changes: object) -> "Goal":
        """The same goal by name, on a target that each area has for itself."""
        turned = TARGETS[key] != TARGETS[self.target_key]
        aim = next(aim for aim, side in AIMS.items() if side == -self.side) if turned and self.aim else self.aim
        kept = {"name": self.title, "aim": aim, "budget_from": None}
        return self.model_copy(update=dict.fromkeys(TARGETS) | kept | {key: OWN} | changes)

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
    def names_its_lever(self) -> bool:
        return "solve_for" in self.model_fields_set

    @property
    def side(self) -> int:
        """1 if any value above the target will do, -1 if any below it, and 0 if it is to be met exactly."""
        return AIMS[self.aim or "exactly"]

    @property
    def growing(self) -> str | None:
        """Which methods take a change in prevalence; None if the goal solves for something else."""
        if self.solve_for not in (PREVALENCE, MODERN):
            return None
        return self.growth or ("modern" if self.solve_for == MODERN or self.target_key in MODERN_TARGETS else "all")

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
        choices = listed(TARGETS, "or")
        if goal.targets:
            yield Problem(
                t("it has {names}; give one of {choices}.", names=listed(goal.targets), choices=choices), location
            )
        else:
            yield Problem(t("it has no target; give one of {choices}.", choices=choices), location)
    if goal.year is None and goal.solve_for != YEAR:
        yield Problem(t("this key is missing; add it."), (*location, "year"))
    if goal.budget is not None and goal.solve_for not in (PREVALENCE, MODERN, PACKAGE):
        yield Problem(
            t("a budget is spent on prevalence_pct, on modern_prevalence_pct or on a package."),
            (*location, "solve_for"),
        )
    if goal.budget is not None and goal.aim:
        yield Problem(t("a budget needs no aim: it is the most that may be spent."), (*location, "aim"))
    if goal.budget is None and goal.budget_from:
        yield Problem(t("this goes with a budget."), (*location, "budget_from"))
    if goal.across_areas and (not goal.growing or goal.target_key == "nrr" or goal.target == WANTED):
        message = t(
            "a target is shared by solving for prevalence_pct or modern_prevalence_pct, and is a number other than "
            "the nrr."
        )
        yield Problem(message, (*location, "across_areas"))
    if goal.growth and not goal.growing:
        yield Problem(t("this goes with solving for prevalence_pct or modern_prevalence_pct."), (*location, "growth"))
    if goal.solve_for == LEAST_COST and goal.side > 0:
        yield Problem(t("the least-cost mix lowers fertility, so its aim cannot be at_least."), (*location, "aim"))
    if goal.solve_for == LEAST_COST and goal.target_key not in ("tfr", "nrr"):
        yield Problem(t("the least-cost mix is found for a target of tfr or nrr."), (*location, "solve_for"))
    for key in sorted(goal.model_fields_set & {"floor_pct", "ceiling_pct"} if goal.solve_for != LEAST_COST else ()):
        yield Problem(t('this goes with solve_for = "least_cost_mix".'), (*location, key))
    if goal.solve_for in (YEAR, PACKAGE):
        if goal.scenario is None:
            yield Problem(
                t('solve_for = "{solve_for}" needs a scenario to work on.', solve_for=goal.solve_for),
                (*location, "scenario"),
            )
        for key in sorted(goal.model_fields_set & {"shape", "start_year"}):
            yield Problem(
                t('with solve_for = "{solve_for}", put this on the scenario.', solve_for=goal.solve_for),
                (*location, key),
            )
