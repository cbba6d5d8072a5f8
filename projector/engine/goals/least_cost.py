"""The cheapest use of each method that reaches a TFR, within floors and ceilings."""

import copy
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from projector.engine.fertility.forward import Baseline, Values, pick
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.fertility.trajectories import through_points
from projector.engine.goals.unknowns import Unknown
from projector.engine.notices import Notices
from projector.engine.programme.supply import Supply
from projector.engine.roots import Gap
from projector.language import marked
from projector.model.arrays import Array, Positions, by_method, divide_or, sum_methods
from projector.problems import Location
from projector.spec.goals import Goal
from projector.spec.levers import USE_KEYS

# They cost little or nothing, so they would always win, but a programme does not supply them. An assumption.
_NOT_SUPPLIED = ("lam", "other_modern")


# Points of prevalence. An assumption: a method that gains this much, and more than doubles, needs a second look.
_NOTABLE_GAIN = 2.0


def _use(baseline: Baseline) -> Array:
    return baseline.values["prevalence_pct"] * baseline.values["method_mix_pct"] / 100


def bounds(goal: Goal, supply: Supply, baseline: Baseline) -> tuple[Array, Array]:
    """Each method's least and most use, in % of women in union."""
    floors, ceilings = [], []
    for (name, method), present in zip(supply.methods.items(), _use(baseline)[0].ravel(), strict=True):
        floors.append((goal.floor_pct or {}).get(name, present))
        can_grow = method.modern and name not in (*_NOT_SUPPLIED, *supply.unpriced)
        ceilings.append((goal.ceiling_pct or {}).get(name, 100.0 if can_grow else max(present, floors[-1])))
    return np.array(floors), np.array(ceilings)


def check_bounds(goal: Goal, supply: Supply, baseline: Baseline, location: Location, notices: Notices) -> None:
    floors, ceilings = bounds(goal, supply, baseline)
    for name, floor, ceiling in zip(supply.methods, floors, ceilings, strict=True):
        template = marked(
            "{name}'s floor of {floor:.3g}% (by default its baseline use) is above its ceiling of {ceiling:g}%."
        )
        notices.refuse(
            floor > ceiling + 1e-9, (*location, "ceiling_pct"), template, name=name, floor=floor, ceiling=ceiling
        )
        template = marked("{name} has no cost to compare. Add one under [methods.{name}].")
        notices.refuse(name in supply.unpriced and ceiling > 0, location, template, name=name)
    most = 100.0 if goal.limit is None else goal.limit
    template = marked(
        "the floors add up to {total:.1f}% of women, so they cannot be met within a prevalence of {most:g}%."
    )
    notices.refuse(bool(floors.sum() > most + 1e-9), (*location, "floor_pct"), template, total=floors.sum(), most=most)


class UnknownMix(Unknown):
    """Solves for the total of use weighted by effectiveness. A linear programme finds the cheapest mix for each total.

    It works on one case at a time.
    """

    can_be_drawn = False

    def __init__(self, goal: Goal, scenario: ScenarioLevers, supply: Supply) -> None:
        super().__init__(goal, scenario, USE_KEYS)
        self.start_year = goal.start_year or self.baseline.year
        self._floors, ceilings = bounds(goal, supply, self.baseline)
        self._effectiveness, self._costs = (
            scenario.model.constants["method_effectiveness"].ravel(),
            supply.steady_cost_per_user(goal.year or 0),
        )
        self._bounds = np.column_stack([self._floors, np.maximum(ceilings, self._floors)])
        self._most = max(100.0 if goal.limit is None else goal.limit, self._floors.sum())

    def for_draws(self, scenario: ScenarioLevers) -> Unknown:
        unknown = copy.copy(self)
        unknown.scenario, unknown.baseline = replace(self.scenario, baseline=scenario.baseline), scenario.baseline
        return unknown

    @property
    def start(self) -> Array:
        return self._each(self._floors @ self._effectiveness)

    @property
    def baseline_value(self) -> Array:
        return self._each(self.baseline.values["prevalence_pct"])

    def stops(self, gap: Gap, is_progress: Array) -> Iterable[Array]:
        return [self._each(self._cheapest(-self._effectiveness) @ self._effectiveness)]

    def shown(self, value: Array, cases: Positions | None = None) -> Array:
        return self._each(self._cheapest(self._costs, value.item()).sum())

    def levers(self, value: Array, years: Array, cases: Positions | None = None) -> Values:
        end = by_method(self._cheapest(self._costs, value.item()))
        use = through_points(
            {self.start_year: pick(_use(self.baseline), cases), self.goal.year or 0: end}, self.goal.shape, years
        )
        mix = divide_or(100 * use, sum_methods(use), pick(self.baseline.values["method_mix_pct"], cases))
        return self.scenario.at(years, cases) | {"prevalence_pct": sum_methods(use), "method_mix_pct": mix}

    def note_lopsided_growth(self, value: Array, notices: Notices) -> None:
        """The cheapest method takes all the growth that it may, whether or not anybody would choose it."""
        ends = zip(_use(self.baseline).ravel(), self._cheapest(self._costs, value.item()), strict=True)
        for name, (before, after) in zip(self.baseline.methods, ends, strict=True):
            is_chosen = (
                name in (self.goal.ceiling_pct or {}) or after <= (self.goal.floor_pct or {}).get(name, 0) + 1e-6
            )
            notices.warn(
                bool(after - before > max(before, _NOTABLE_GAIN)) and not is_chosen,
                marked(
                    "the cheapest mix takes {name} from {before:.1f}% to {after:.1f}% of women in union, which is not "
                    "plausible. Cap it, as in ceiling_pct = {{ {name} = ... }}."
                ),
                "lopsided",
                name=name,
                before=before,
                after=after,
            )

    def _cheapest(self, costs: Array, effective_use: float | None = None) -> Array:
        equal = {} if effective_use is None else {"A_eq": [self._effectiveness], "b_eq": [effective_use]}
        scaled = costs / max(np.abs(costs).max(), 1e-300)
        result = linprog(scaled, A_ub=[np.ones(len(costs))], b_ub=[self._most], bounds=self._bounds, **equal)  # type: ignore[call-overload]
        if not result.success:
            raise ArithmeticError(f"no mix was found inside checked bounds: {result.message}")
        return np.asarray(np.maximum(result.x, 0))
