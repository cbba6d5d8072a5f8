"""The `[[goal]]` table: a target, and what to solve for."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema, create_model

from projector.language import marked, t
from projector.model.arrays import Array
from projector.problems import Location, Problem, listed
from projector.spec import values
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
from projector.spec.targets import CHANCES, TARGETS, TFR, UNMET_NEED, WANTED, Subject, Target
from projector.spec.values import Name, Shape, Table, Year, as_typed, checked_as, one_of, read_number, value_type

YEAR, PACKAGE, LEAST_COST = "year", "package", "least_cost_mix"
OWN = "own"  # stands for a target that differs by area, and that the baseline holds under `Goal.own_target_key`
MAX_PACKAGE = 10  # times a scenario's changes. An assumption: any more says only that the scenario is the wrong one.
AIMS = {"at_most": -1, "at_least": 1, "exactly": 0}  # each with the side of the target that will do

_NOT_LEVERS = {
    YEAR: Quantity(YEAR, "year", "calendar year", values.FIRST_YEAR, values.LAST_YEAR),
    PACKAGE: Quantity(PACKAGE, "multiple of the scenario's changes", "1 is all of them", 0, MAX_PACKAGE),
    LEAST_COST: LEVERS["prevalence_pct"],
}
# A goal's default name is a key in the results, so it keeps these labels whatever the reports say.
_LABELS_IN_NAMES = {
    "tfr": "TFR",
    MODERN: "Modern contraceptive prevalence",
    ALL_WOMEN: "Modern prevalence among all women",
}
_NUMBER_LEVERS = [key for key, lever in LEVERS.items() if not lever.is_by_method]


class WordWithLevels(str):
    """A word such as "likely" or "funding", once the level that it stands for is known for each case."""

    levels: Array


def solved_quantity(solve_for: str) -> Quantity:
    """The label, unit and range of what a goal solves for."""
    return _NOT_LEVERS.get(solve_for) or quantity_of(solve_for)


def read_lever(value: object, methods: list[str], others: tuple[str, ...] = ()) -> str:
    """The name of a lever that a goal or a sweep can set, or one of the `others`."""
    key, dot, method = str(value).partition(".")
    if key in (METHOD_USE, METHOD_MIX) and dot:
        values.known_method(method, methods)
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


def _number_or_word(value: object, target: Target) -> float | str:
    if isinstance(value, str) and value.strip().casefold() in target.words:
        return target.words[value.strip().casefold()]
    try:
        return read_number(value, target.quantity)
    except ValueError as error:
        words = listed(f'"{word}"' for word in target.words)
        template = marked("{error} The words {words} are allowed too.")
        if len(target.words) == 1:
            template = marked("{error} The word {words} is allowed too.")
        raise ValueError(t(template, error=error, words=words)) from None


def _target_type(target: Target) -> Any:
    if not target.words:
        return value_type(target.quantity) | None
    schema: dict[str, Any] = {"anyOf": [{"type": "number"}, {"enum": list(target.words)}]}
    return Annotated[
        float | str | None, PlainValidator(partial(_number_or_word, target=target)), WithJsonSchema(schema)
    ]


if TYPE_CHECKING:

    class _NameAndTargets(Table):
        name: str | None = None

else:
    _TARGET_FIELDS = {key: (_target_type(target), None) for key, target in TARGETS.items()}
    _NameAndTargets = create_model("NameAndTargets", __base__=Table, name=(Name | None, None), **_TARGET_FIELDS)

# Bounds need not add up.
UseByMethod = Annotated[dict[str, float], checked_as(value_type(QUANTITIES[METHOD_USE], is_spread=True))]
_SOLVE_FOR: dict[str, Any] = {
    "anyOf": [{"enum": [*_NUMBER_LEVERS, *_NOT_LEVERS]}, {"type": "string", "pattern": r"^method_(mix|use)_pct\.\w+$"}]
}


class Goal(_NameAndTargets):
    budget_from: Year | None = None
    aim: Annotated[str, one_of(tuple(AIMS))] | None = None
    year: Year | None = None
    solve_for: Annotated[str, PlainValidator(_solve_for), WithJsonSchema(_SOLVE_FOR)] = "prevalence_pct"
    growth: Annotated[str, one_of(("modern", "all"))] | None = None
    across_areas: Annotated[str, one_of(("unmet_need", "points", "floor"))] | None = None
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
    def target(self) -> Target:
        return TARGETS[self.targets[0]] if self.targets else TFR

    @property
    def target_value(self) -> float | str:
        value: float | str | None = getattr(self, self.target.key)
        return "?" if value is None else value

    @property
    def is_set_by_chance(self) -> bool:
        return self.target_value in CHANCES

    def with_levels(self, levels: Array) -> "Goal":
        """The same goal, with the level that its word stands for. A level by chance is the least that will do."""
        word = WordWithLevels(self.target_value)
        word.levels = levels
        aim = self.aim or (self.target.aim if self.is_set_by_chance else None)
        return self.model_copy(update={self.target.key: word, "aim": aim})

    @property
    def level(self) -> float:
        """Of a target that is the same for every case."""
        value = self.target_value
        return float(value.levels.item() if isinstance(value, WordWithLevels) else value)

    def budget_years(self, first_plan_year: int) -> range:
        return range(max(self.budget_from or 0, first_plan_year), (self.year or 0) + 1)

    @property
    def meets_stated_need(self) -> bool:
        """By custom, a target of no unmet need means that the baseline's is met, whatever new demand arises."""
        return self.target is UNMET_NEED and self.target_value == 0

    @property
    def own_target_key(self) -> str:
        return f"target of {self.title}"

    def with_own_target(self, key: str, **changes: object) -> "Goal":
        """The same goal by name, on a target that each area has for itself."""
        turned = TARGETS[key].direction != self.target.direction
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
        return self.growth or ("modern" if self.solve_for == MODERN else self.target.growth)

    @property
    def title(self) -> str:
        if self.name:
            return self.name
        quantity, value = self.target.quantity, self.target_value
        label = _LABELS_IN_NAMES.get(quantity.key) or quantity.label.capitalize()
        unit = "%" if quantity.is_percent else ""
        title = f"{label} {value}" if isinstance(value, str) else f"{label} {value:,.12g}{unit}"
        if self.year is not None:
            title += f" by {self.year}"
        if self.scenario is not None:
            title += f" with {self.scenario}"
        return title if self.solve_for == PREVALENCE else f"{title} ({self.solve_for})"


def goal_problems(goal: Goal, location: Location) -> Iterator[Problem]:
    choices = listed(TARGETS, "or")
    if not goal.targets:
        yield Problem(t("it has no target; give one of {choices}.", choices=choices), location)
    elif len(goal.targets) > 1:
        yield Problem(
            t("it has {names}; give one of {choices}.", names=listed(goal.targets), choices=choices), location
        )
    if goal.year is None and goal.solve_for != YEAR:
        yield Problem(t("this key is missing; add it."), (*location, "year"))
    for key, message in (*_at_odds_with_target(goal), *_at_odds_with_solve_for(goal)):
        yield Problem(message, (*location, key))


def _at_odds_with_target(goal: Goal) -> Iterator[tuple[str, str]]:
    """Each key, with the cause."""
    if goal.target.is_budget:
        if goal.solve_for not in (PREVALENCE, MODERN, PACKAGE):
            yield "solve_for", t("a budget is spent on prevalence_pct, on modern_prevalence_pct or on a package.")
        if goal.aim:
            yield "aim", t("a budget needs no aim: it is the most that may be spent.")
    elif goal.budget_from:
        yield "budget_from", t("this goes with a budget.")
    if goal.is_set_by_chance:
        words = {"word": goal.target_value, "aim": goal.target.aim}
        if goal.year is None:
            yield "year", t('"{word}" is a level for one year, so the goal needs a year.', word=goal.target_value)
        if goal.aim not in (None, "exactly", goal.target.aim):
            yield "aim", t('"{word}" is a level to reach or pass, so its aim is "{aim}".', **words)
        if goal.across_areas:
            yield "across_areas", t("a shared target must be a number. Run the plan without areas, and type its level.")
    elif goal.across_areas and not (goal.growing and goal.target.can_be_shared and goal.target_value != WANTED):
        message = t(
            "a target is shared by solving for prevalence_pct or modern_prevalence_pct, and is a number other than "
            "the nrr."
        )
        yield "across_areas", message


def _at_odds_with_solve_for(goal: Goal) -> Iterator[tuple[str, str]]:
    if goal.growth and not goal.growing:
        yield "growth", t("this goes with solving for prevalence_pct or modern_prevalence_pct.")
    if goal.solve_for == LEAST_COST:
        if goal.side > 0:
            yield "aim", t("the least-cost mix lowers fertility, so its aim cannot be at_least.")
        if goal.target.subject is not Subject.FERTILITY:
            yield "solve_for", t("the least-cost mix is found for a target of tfr or nrr.")
    else:
        for key in sorted(goal.model_fields_set & {"floor_pct", "ceiling_pct"}):
            yield key, t('this goes with solve_for = "least_cost_mix".')
    if goal.solve_for in (YEAR, PACKAGE):
        if goal.scenario is None:
            yield "scenario", t('solve_for = "{solve_for}" needs a scenario to work on.', solve_for=goal.solve_for)
        for key in sorted(goal.model_fields_set & {"shape", "start_year"}):
            yield key, t('with solve_for = "{solve_for}", put this on the scenario.', solve_for=goal.solve_for)
