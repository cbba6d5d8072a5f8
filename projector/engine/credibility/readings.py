"""What each later survey says of a goal's target: the figure that it measured, or one worked out from its use."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from projector.engine.credibility.latest import baseline_at
from projector.engine.fertility.forward import Baseline, Values
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.path import FertilityPath
from projector.engine.goals.measures import measured, yearly_figure
from projector.engine.goals.solve import Solution
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.path import project_programme
from projector.engine.roots import first_root
from projector.model.arrays import Array, by_year
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, USE_KEYS, whole_key
from projector.spec.observations import OBSERVED, Observation
from projector.spec.targets import ALL_WOMEN_USE, POINTS_TOLERANCE, TARGETS, TFR, Needs, Subject, Target

Figures = dict[str, float]
_SET_BY_USE = {*USE_KEYS, "contraception_index", "tfr"}  # levers that a survey's use takes the place of
_SAME_WITHIN = 1e-6  # points, or births per woman


@dataclass(frozen=True)
class Reading:
    survey: Observation
    value: float  # of the goal's target
    tolerance: float
    is_worked_out: bool
    filled: Figures  # the survey's figures, with those worked out that it takes to solve the goal again


def figure_in(
    year: float, target: Target, programme: ProgrammeInputs, baseline: Baseline, levers: Callable[[Array], Values]
) -> float:
    """A target's figure on a path, where `levers` gives the path's levers for any years."""
    needs_whole_path = target.needs is not Needs.BASELINE
    years = by_year(np.arange(baseline.year, int(year) + 3) if needs_whole_path else year)
    path = FertilityPath.of(baseline, levers(years), years)
    if not needs_whole_path:
        return float(path.values[target.key].item())
    levels = yearly_figure(target, programme, path).ravel()
    return float(np.interp(year, years.ravel()[: len(levels)], levels))


def totals_of_use(baseline: Baseline) -> list[str]:
    """Those that a baseline and a survey can be compared on. With only modern use, prevalence is a stand-in."""
    keys = [MODERN] if knows_only_modern_use(baseline.stated) else [PREVALENCE, MODERN]
    return [key for key in keys if key in baseline.values]


class Readings:
    """A figure that a survey lacks moves with that survey's use, from the last survey that measured it.

    Use is never worked out from the TFR or from unmet need, since both also move for other reasons.
    """

    def __init__(self, solution: Solution, model: FertilityModel, later: Sequence[Observation]) -> None:
        """`later` has the surveys after the baseline, the latest first."""
        self._solution, self._model, self._later = solution, model, later
        self._baseline = solution.unknown.baseline

    def first_of(self, surveys: Iterable[Observation]) -> Reading | None:
        """From the first of them that says anything of the target."""
        return next(filter(None, map(self._read, surveys)), None)

    def _read(self, survey: Observation) -> Reading | None:
        target, use = self._solution.goal.target, self.use_in(survey)
        if (value := target.in_survey(survey.figures)) is not None:
            filled = self._filled(survey, use, ["tfr"])
            return Reading(survey, value, target.tolerance, is_worked_out=False, filled=filled)
        if not use or not (target is TFR or target.subject is Subject.USE):
            return None
        filled, tolerance = self._filled(survey, use, OBSERVED), target.tolerance
        value = target.in_survey(filled)
        if target.is_count:  # no survey counts users, so the tolerance is the one on use, in people
            value, more = (
                self._figure(survey.year, target, self._baseline, {key: use[key] + gap for key in use})
                for gap in (0, POINTS_TOLERANCE)
            )
            tolerance = abs(more - value)
        return None if value is None else Reading(survey, value, tolerance, is_worked_out=True, filled=filled)

    def use_in(self, survey: Observation) -> Figures:
        """Among women in union: as the survey measured it, or else from its figure for all women."""
        if use := self._stated_use(survey):
            return use
        if (all_women := survey.figures.get(ALL_WOMEN)) is None or not self._follows_use(ALL_WOMEN):
            return {}
        earlier = self._earlier(survey, {ALL_WOMEN, MODERN})
        if (start := self._moved_to(earlier) if earlier else self._baseline) is None:
            return {}

        def gap(levels: Array, _: object) -> Array:
            return np.array([self._figure(survey.year, ALL_WOMEN_USE, start, {MODERN: x}) - all_women for x in levels])

        return {MODERN: first_root(gap, np.zeros(1), [np.full(1, 100.0)])[0].item()}

    def _stated_use(self, survey: Observation) -> Figures:
        return {key: survey.figures[key] for key in totals_of_use(self._baseline) if key in survey.figures}

    def _filled(self, survey: Observation, use: Figures, keys: Iterable[str]) -> Figures:
        figures = use | survey.figures
        for key in keys if use else ():
            if key not in figures and self._follows_use(key) and (start := self._start_for(key, survey, use)):
                figures[key] = self._figure(survey.year, TARGETS[key], start, use)
        return figures

    def _follows_use(self, key: str) -> bool:
        baseline = self._baseline
        if key == ALL_WOMEN:
            return self._counts_all_women
        if key in (PREVALENCE, MODERN):
            return key in totals_of_use(baseline)
        return key in baseline.equations.moved_by(PREVALENCE) and not (key == "tfr" and self._leaves_use_alone)

    @cached_property
    def _counts_all_women(self) -> bool:
        years = by_year(self._baseline.year + np.arange(2))
        path = project_programme(self._solution.programme, FertilityPath.of(self._baseline, {}, years))
        return path.all_women_modern_pct is not None

    @cached_property
    def _leaves_use_alone(self) -> bool:
        """Whether the plan moves the TFR by other means, so that a survey of use cannot say how it is going."""
        unknown, value = self._solution.unknown, self._solution.value
        moves = {
            key: abs(measured(unknown, key, value).item() - self._baseline.values[key].item()) > _SAME_WITHIN
            for key in ("tfr", PREVALENCE)
        }
        return moves["tfr"] and not moves[PREVALENCE]

    def _earlier(self, survey: Observation, keys: set[str]) -> Observation | None:
        return next((each for each in self._later if each.year < survey.year and keys <= each.figures.keys()), None)

    def _start_for(self, key: str, survey: Observation, use: Figures) -> Baseline | None:
        """The baseline as of the last survey before this one that measured `key`."""
        if (earlier := self._earlier(survey, {key})) is None:
            return self._baseline
        use_then = self.use_in(earlier)
        for total in () if use_then else use:  # it lies between the surveys on either side
            points = {each.year: each.figures[total] for each in self._later if total in each.figures}
            points |= {self._baseline.year: self._baseline.values[total].item(), survey.year: use[total]}
            years = sorted(points)
            use_then[total] = float(np.interp(earlier.year, years, [points[year] for year in years]))
        return self._moved_to(earlier.model_copy(update=use_then))

    def _moved_to(self, survey: Observation) -> Baseline | None:
        return baseline_at(survey, self._model, self._baseline, self._other_levers(by_year(survey.year)))

    def _other_levers(self, years: Array) -> Values:
        """Marriage and the like follow the plan. Its use is left out, or the plan would be checked against itself."""
        levers = self._solution.unknown.levers(self._solution.value, years)
        return {key: path for key, path in levers.items() if whole_key(key) not in _SET_BY_USE}

    def _figure(self, year: float, target: Target, start: Baseline, use: Figures) -> float:
        def levers(years: Array) -> Values:
            is_later = years > self._baseline.year
            levels = {key: np.where(is_later, min(level, 100), start.values[key]) for key, level in use.items()}
            return self._other_levers(years) | levels

        return figure_in(year, target, self._solution.programme, start, levers)
