"""A scenario's levers in any year, with prevalence solved for where it gives a path of TFR."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import numpy as np

from projector.engine.fertility.forward import Baseline, Values, pick, project
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.trajectories import lever_paths
from projector.engine.notices import Notices
from projector.engine.roots import first_root, nearer_end
from projector.language import marked
from projector.model.arrays import Array, Mask, Positions, by_case
from projector.spec.inheritance import Plan
from projector.spec.levers import LEVERS, METHOD_MIX, MODERN, PREVALENCE, whole_key


@dataclass(frozen=True)
class ScenarioLevers:
    model: FertilityModel
    baseline: Baseline
    plan: Plan
    _last: dict[float, Values] = field(default_factory=dict, init=False)  # a solver asks for one year many times

    def without(self, *keys: str) -> "ScenarioLevers":
        """The same, less the trajectories that a goal or a sweep replaces when it sets these levers."""
        kept = {name: path for name, path in self.plan.trajectories.items() if not is_replaced(name, keys)}
        return replace(self, plan=replace(self.plan, trajectories=kept))

    def at(self, years: Array, cases: Positions | None = None, notices: Notices | None = None) -> Values:
        if years.size > 1 or notices:
            return self._levers(self.baseline.take(cases), years, notices)
        if (year := years.item()) not in self._last:
            self._last.clear()
            self._last[year] = self._levers(self.baseline, years, None)
        return {key: pick(path, cases) for key, path in self._last[year].items()}

    def _levers(self, baseline: Baseline, years: Array, notices: Notices | None) -> Values:
        levers = lever_paths(self.model, baseline, self.plan, years, notices)
        if "tfr" in levers:
            levers["prevalence_pct"], solved = prevalence_for(baseline, levers.pop("tfr"), levers, years)
            if notices:
                template = marked(
                    "no prevalence gives the stated tfr in {year:.0f}; the results show the closest TFR that one does."
                )
                notices.warn_from_year(~solved, years, template)
        return levers


def is_replaced(trajectory: str, by_levers: Collection[str]) -> bool:
    """Prevalence, modern use and a path of TFR are three ways to set the level of use, so each replaces the others."""
    if trajectory in ("tfr", PREVALENCE, MODERN):
        return PREVALENCE in by_levers or MODERN in by_levers
    if trajectory == METHOD_MIX:
        return METHOD_MIX in map(whole_key, by_levers)
    return trajectory in by_levers or whole_key(trajectory) in by_levers


def prevalence_for(baseline: Baseline, tfr: Array, others: Values, years: Array) -> tuple[Array, Mask]:
    """The prevalence that gives each TFR, and whether any does. Each year is solved as a case of its own."""
    shape = (baseline.cases, years.shape[1])

    def flat(values: Array) -> Array:
        return np.broadcast_to(values, shape + values.shape[2:]).reshape(-1, 1, *values.shape[2:])

    levers, targets = {key: flat(path) for key, path in others.items()}, flat(tfr).ravel()

    def gap(level: Array, cells: Positions) -> Array:
        moved = {key: path[cells] for key, path in levers.items()} | {"prevalence_pct": by_case(level)}
        return project(baseline.take(cells // shape[1]), moved, years, wanted="tfr")["tfr"].ravel() - targets[cells]

    start, lever = flat(baseline.values["prevalence_pct"]).ravel(), LEVERS["prevalence_pct"]
    end = nearer_end(gap, start, np.full_like(start, lever.low), np.full_like(start, lever.high))
    level, solved = first_root(gap, start, [end])
    return level.reshape(*shape, 1, 1), solved.reshape(*shape, 1, 1)
