"""The kinds of unknown that a goal can solve for."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from projector.engine.fertility.forward import Values, pick, project
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.fertility.trajectories import through_points
from projector.engine.fertility.use_levers import level_in
from projector.engine.roots import Gap, first_root, nearer_end
from projector.model import constants
from projector.model.arrays import AGE_AXIS, Array, Positions, by_case, by_year, divide_or, sum_ages
from projector.model.by_age import logit_shift
from projector.spec.goals import MAX_PACKAGE, Goal
from projector.spec.levers import METHOD_MIX, MODERN, PREVALENCE, USE_KEYS, quantity_of, whole_key
from projector.spec.targets import Needs
from projector.spec.values import MAX_YEARS

_PACKAGE_STOPS = 20  # changes that pull against each other can close the gap and open it again


class Unknown(ABC):
    """The one unknown that a goal solves for, such as prevalence in 2030, and the lever paths that it implies.

    It has one value for each case.
    """

    can_be_drawn = True  # whether it can be solved for many cases at once

    def __init__(self, goal: Goal, scenario: ScenarioLevers, sets: Sequence[str] = ()) -> None:
        """The scenario loses its own trajectories of the levers that the goal `sets`."""
        self.goal, self.scenario, self.baseline = goal, scenario.without(*sets), scenario.baseline
        self.replaced = [key for key in scenario.plan.trajectories if key not in self.scenario.plan.trajectories]
        self.start_year = scenario.plan.start_year

    @property
    @abstractmethod
    def start(self) -> Array:
        """The value at which nothing changes."""

    @abstractmethod
    def stops(self, gap: Gap, is_progress: Array) -> Iterable[Array]:
        """The values to try in turn, ending at the furthest allowed.

        `is_progress` is 1 where the target asks for less fertility or more use, and -1 where it asks for the reverse.
        """

    @abstractmethod
    def levers(self, value: Array, years: Array, cases: Positions | None = None) -> Values:
        """Every lever that moves on the goal's path."""

    def shown(self, value: Array, cases: Positions | None = None) -> Array:
        """The figure that is reported for a value, in the unit of `solve_for`."""
        return value

    @property
    def baseline_value(self) -> Array:
        return self.shown(self.start)

    def for_draws(self, scenario: ScenarioLevers) -> "Unknown":
        """The same unknown on other baselines."""
        return type(self)(self.goal, scenario)

    def when(self, value: Array) -> Array:
        """The year in which the target is to be met."""
        return by_year(self.goal.year or 0)

    def _each(self, figure: Array | float) -> Array:
        return np.array(np.broadcast_to(np.ravel(figure), self.baseline.cases), dtype=float)


class UnknownLever(Unknown):
    """A lever that is one number."""

    def __init__(self, goal: Goal, scenario: ScenarioLevers) -> None:
        super().__init__(goal, scenario, [goal.solve_for])
        self.lever = quantity_of(self._turned())
        self.base = scenario.baseline.level(self.lever.key)
        self.start_year = goal.start_year or scenario.baseline.year

    def _turned(self) -> str:
        return self.goal.solve_for

    @property
    def start(self) -> Array:
        return self._each(self.base)

    @property
    def highest(self) -> Array:
        return self._each(self.lever.high)

    def lever_level(self, value: Array, base: Array) -> Array:
        return by_case(value)

    def value_for(self, shown: Array) -> Array:
        return shown

    def _search_for(self, shown: Array) -> Array:
        """`value_for`, where the reported figure rises with the value but is not the same."""
        end = np.where(shown > self.shown(self.start), self.lever.high, self.lever.low)
        return first_root(lambda x, cases: self.shown(x, cases) - shown[cases], self.start, [end])[0]

    def stops(self, gap: Gap, is_progress: Array) -> Iterable[Array]:
        start = self.start
        end = nearer_end(gap, start, self._each(self.lever.low), self.highest)
        if self.goal.limit is None:
            return [end]
        limit = np.minimum(self.value_for(self._each(self.goal.limit)), self.highest)
        ahead = (limit - start) * (end - start) > 0
        # A limit that is already passed still forbids going further in the programme's direction.
        return [np.where(ahead, limit, np.where(is_progress == 1, start, end))]

    def levers(self, value: Array, years: Array, cases: Positions | None = None) -> Values:
        base, year = pick(self.base, cases), self.goal.year or 0
        path = self.lever_level(value, base)
        if years.size > 1 or years.item() < year:
            path = through_points({self.start_year: base, year: path}, self.goal.shape, years)
        return self.scenario.at(years, cases) | {self.lever.key: path}


class UnknownByAge(UnknownLever):
    """Shifts every age of a lever by the same amount on the logit scale.

    The unknown's value stands for the shift: it is the level to which an age at the middle of the range would move.
    """

    @property
    def start(self) -> Array:
        return self._each(self.lever.high / 2)

    def lever_level(self, value: Array, base: Array) -> Array:
        percent = 100 / self.lever.high
        return logit_shift(by_case(value) * percent, by_case(50), base * percent) / percent

    def shown(self, value: Array, cases: Positions | None = None) -> Array:
        weights = constants.FECUNDITY_PER_1000
        return (sum_ages(self.lever_level(value, pick(self.base, cases)) * weights) / sum_ages(weights)).ravel()

    def value_for(self, shown: Array) -> Array:
        return self._search_for(shown)


class UnknownUse(UnknownLever):
    """Prevalence, modern or traditional use, or one method's use or share.

    Where only modern methods grow it turns modern use, and where all do it turns prevalence, whichever of the two the
    goal reports.
    """

    def _turned(self) -> str:
        if self.goal.growing is None:
            return self.goal.solve_for
        mix_sets_the_split = METHOD_MIX in self.scenario.plan.trajectories and self.goal.solve_for == PREVALENCE
        return MODERN if self.goal.growing == "modern" and not mix_sets_the_split else PREVALENCE

    @cached_property
    def _untouched(self) -> Mapping[str, Array]:
        """Use in the goal's year if only the scenario moves it, as one that adds implant users adds to prevalence."""
        year = by_year(self.goal.year or 0)
        return FertilityPath.of(self.baseline, self.scenario.at(year), year).values

    @property
    def start(self) -> Array:
        return self._each(level_in(self._untouched, self.lever.key, self.baseline.methods))

    @property
    def highest(self) -> Array:
        """Use that is added to the rest stops when every woman is a user."""
        displaces = not self.scenario.plan.trajectories.keys().isdisjoint({"tfr", PREVALENCE, MODERN})
        if displaces or whole_key(self.lever.key) in (PREVALENCE, METHOD_MIX):
            return self._each(100)
        return self.start + 100 - self._each(self._untouched[PREVALENCE])

    @property
    def baseline_value(self) -> Array:
        return self._each(self.baseline.level(self.goal.solve_for))

    def shown(self, value: Array, cases: Positions | None = None) -> Array:
        if (key := self.goal.solve_for) == self.lever.key:
            return value
        year = self.when(value)
        return project(self.baseline.take(cases), self.levers(value, year, cases), year, wanted=key)[key].ravel()

    def value_for(self, shown: Array) -> Array:
        return shown if self.goal.solve_for == self.lever.key else self._search_for(shown)


class UnknownPackage(Unknown):
    """Solves for the multiple of all of a scenario's changes: 0.8 is 80% of each."""

    @property
    def start(self) -> Array:
        return self._each(0)

    def stops(self, gap: Gap, is_progress: Array) -> Iterable[Array]:
        most = self._each(MAX_PACKAGE if self.goal.limit is None else self.goal.limit)
        for key, path in self.scenario.at(by_year(np.arange(self.baseline.year, (self.goal.year or 0) + 1))).items():
            base, lever = self.baseline.level(key), quantity_of(key)
            room = np.where(path > base, lever.high, lever.low) - base
            most = np.minimum(most, divide_or(room, path - base, np.inf).min(axis=(1, 2, 3)))
        return (most * step / _PACKAGE_STOPS for step in range(1, _PACKAGE_STOPS + 1))

    def levers(self, value: Array, years: Array, cases: Positions | None = None) -> Values:
        levers = {}
        for key, path in self.scenario.at(np.minimum(years, self.goal.year or 0), cases).items():
            base, lever = pick(self.baseline.level(key), cases), quantity_of(key)
            levers[key] = np.clip(base + by_case(value) * (path - base), lever.low, lever.high)
        return levers


class UnknownYear(Unknown):
    """Solves for the year in which an unchanged scenario meets the target."""

    @property
    def start(self) -> Array:
        return self._each(self.baseline.year)

    def stops(self, gap: Gap, is_progress: Array) -> Iterable[Array]:
        first, trajectories = self.baseline.year, self.scenario.plan.trajectories.values()
        still_after = max((max(path.points, default=first + MAX_YEARS) for path in trajectories), default=first)
        years = np.arange(first + 1, still_after + 1)
        if self.goal.target.needs is not Needs.BASELINE:  # a population goes on changing, but smoothly
            years = np.append(years, [*range(still_after + 10, first + MAX_YEARS, 10), first + MAX_YEARS])
        last = min(self.goal.limit or np.inf, self.goal.year or np.inf)
        return (self._each(year) for year in np.unique(np.minimum(years, last)))

    def levers(self, value: Array, years: Array, cases: Positions | None = None) -> Values:
        return self.scenario.at(years, cases)

    def shown(self, value: Array, cases: Positions | None = None) -> Array:
        return value.round(9)  # a step falls on a whole year, not just before it

    def when(self, value: Array) -> Array:
        return by_case(value)


def unknown_lever(goal: Goal, scenario: ScenarioLevers) -> UnknownLever:
    if goal.lever in USE_KEYS:
        return UnknownUse(goal, scenario)
    return (UnknownByAge if scenario.baseline.values[goal.lever].shape[AGE_AXIS] > 1 else UnknownLever)(goal, scenario)
