"""Shares a target for the total among the areas, by one root-finding over the rule's one number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from projector.engine.areas.baselines import AreaBatch
from projector.engine.areas.targets import with_targets
from projector.engine.areas.total import SERVICES_COST, Part, total_of
from projector.engine.areas.women import in_union_only, total_has_all_women
from projector.engine.fertility.models.shared import STATED_NEED_LEFT
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.measures import measured
from projector.engine.goals.unknowns import UnknownUse
from projector.engine.goals.verdicts import verdict_of
from projector.engine.programme.finance import Money
from projector.engine.programme.path import project_programme
from projector.engine.roots import first_root
from projector.model.arrays import Array, Positions, by_year, divide_or
from projector.spec.goals import Goal
from projector.spec.inheritance import plans
from projector.spec.levers import PREVALENCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.verdicts import Verdict


@dataclass(frozen=True)
class Shared:
    """The answer for the total. `level` is the share of unmet need met, the points gained, or the floor."""

    verdict: Verdict
    level: float
    unchanged: float
    attained: float


def stops_at_stated_demand(file: ScenarioFile, goal: Goal) -> bool:
    """A target that is measured against demand must follow it as it grows."""
    return file.demand == "fixed" or not goal.target.is_on_demand or goal.meets_stated_need


@dataclass(frozen=True)
class _Room:
    """How far a batch's use may rise: to the goal's limit, and for most goals only to the stated demand."""

    unknown: UnknownUse
    start: Array
    need: Array
    most: Array

    @classmethod
    def of(cls, area: AreaBatch, goal: Goal) -> "_Room":
        start = area.start
        unknown = UnknownUse(
            goal, ScenarioLevers(start.model, start.baseline, plans(start.file)[goal.scenario or BASELINE_NAME])
        )
        level, demand = unknown.start, start.baseline.values.get("demand_pct", np.array(100.0)).ravel()
        need, highest = np.maximum(demand - measured(unknown, PREVALENCE, level), 0), unknown.highest
        if goal.limit is not None:
            highest = np.minimum(highest, unknown.value_for(np.full_like(level, goal.limit)))
        if stops_at_stated_demand(start.file, goal):
            highest = np.minimum(highest, level + need)
        return cls(unknown, level, need, np.maximum(highest, level))

    def last_level(self, rule: str | None) -> float:
        """One beyond which the rule moves no area."""
        return float(divide_or(self.most - self.start, self.need, 0.0).max()) if rule == "unmet_need" else 100.0

    def under(self, rule: str | None, level: float) -> Array:
        wanted = {"unmet_need": self.start + level * self.need, "points": self.start + level}.get(rule or "", level)
        return np.clip(wanted, self.start, self.most)


def share_out(areas: Sequence[AreaBatch], goal: Goal, first_year: int, money: Money) -> tuple[list[AreaBatch], Shared]:
    """Each area's goal becomes one on its own level of use. The total begins in `first_year`, and has the money."""
    rooms = [_Room.of(area, goal) for area in areas]
    counted = [(area, room) for area, room in zip(areas, rooms, strict=True) if area.is_counted.any()]
    all_women = total_has_all_women(areas)
    key = STATED_NEED_LEFT if goal.meets_stated_need else goal.target.key

    @cache
    def attained(level: float) -> float:
        parts = (_part(area, room.unknown, room.under(goal.across_areas, level), all_women) for area, room in counted)
        total = total_of(parts, first_year, also=[STATED_NEED_LEFT])
        if goal.target.is_budget:
            years = goal.budget_years(money.years.start)
            services = total[SERVICES_COST][years.start - first_year : years.stop - first_year]
            return float(money.total_cost(by_year(services), by_year(years), is_planned=True).sum())
        return float(total[key][(goal.year or 0) - first_year])

    answer = _solved(goal, attained, max(1.0, *(room.last_level(goal.across_areas) for _, room in counted)))
    shared = []
    for area, room in zip(areas, rooms, strict=True):
        own = goal.with_own_target(
            room.unknown.lever.key, aim="at_least", growth=goal.growing, across_areas=None, limit=None
        )
        file, baseline = with_targets(
            area.start.file, area.start.baseline, own, room.under(goal.across_areas, answer.level)
        )
        shared.append(replace(area, start=replace(area.start, file=file, baseline=baseline)))
    return shared, answer


def _solved(goal: Goal, attained: Callable[[float], float], last_level: float) -> Shared:
    """`attained` gives the total's figure at a level of the rule."""
    target, direction, is_budget = goal.level, goal.target.direction, goal.target.is_budget

    def gap(levels: Array, _: Positions) -> Array:
        return np.array([(attained(float(level)) - target) / max(target / 100, 1) for level in levels])

    level, lead = 0.0, (attained(0.0) - target) * direction
    if lead < 0 and not is_budget and goal.side == -direction:  # such as a TFR of at least 3, where it is 4
        verdict = verdict_of(True, can_be_reached=True)
    elif lead >= 0:
        takes_less_use = lead > 1e-9 and (is_budget or goal.side == -direction)
        verdict = verdict_of(not takes_less_use, can_be_reached=False)
    else:
        found, solved = first_root(gap, np.zeros(1), [np.array([last_level])])
        level, verdict = found.item(), verdict_of(False, solved | is_budget)
    return Shared(Verdict(verdict.item()), level, attained(0.0), attained(level))


def _part(area: AreaBatch, unknown: UnknownUse, value: Array, all_women: bool) -> Part:
    start = area.start
    baseline = start.baseline if all_women else in_union_only(start.baseline)
    path = FertilityPath.of(baseline, unknown.levers(value, start.projected_years), start.projected_years)
    return Part(
        start.programme, path.first_years(start.years.size), project_programme(start.programme, path), area.is_counted
    )
