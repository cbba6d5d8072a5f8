"""What each path averts, against a reference path, over all the years projected."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.notices import Notices
from projector.engine.programme.all_women import Women
from projector.engine.programme.path import ProgrammePath
from projector.engine.programme.setting import ProgrammeSetting
from projector.engine.programme.users import users_by_method
from projector.model.aggregate import mean_effectiveness
from projector.model.arrays import Array, divide_or, sum_methods, sum_years
from projector.model.programme import pregnancies_averted
from projector.problems import listed
from projector.spec.programme import Impact
from projector.spec.schema import BASELINE_NAME

Projected = tuple[FertilityPath, ProgrammePath]


@dataclass(frozen=True)
class Averted:
    """A figure whose inputs are missing is None."""

    births_averted: Array
    unintended_pregnancies_averted: Array | None = None
    abortions_averted: Array | None = None
    unintended_births_averted: Array | None = None
    unsafe_abortions_averted: Array | None = None
    maternal_deaths_averted: Array | None = None
    extra_cost: Array | None = None
    cost_per_birth_averted: Array | None = None


def impacts(
    programme: ProgrammeSetting, impact: Impact, paths: Mapping[str, Projected], notices: Notices
) -> dict[str, Averted]:
    against = impact.against or BASELINE_NAME
    if programme.demography is None or len(paths) == 1:
        return {}
    lacking = [
        key for key in ("aborted_pct", "unsafe_pct", "maternal_deaths_per_100000") if getattr(impact, key) is None
    ]
    if lacking:
        template = "Some abortions and maternal deaths averted are left out. Under [impact], add {keys}."
        notices.warn(True, template, keys=listed(lacking))
    return {name: _averted(programme, impact, path, paths[against]) for name, path in paths.items() if name != against}


def _averted(programme: ProgrammeSetting, impact: Impact, path: Projected, reference: Projected) -> Averted:
    (fertility, own), (other_fertility, other) = path, reference
    assert own.people and other.people
    births = 0.0 - sum_years(own.people.births - other.people.births)
    found = {"births_averted": births}
    if own.users:
        # Both sides count this path's women: those who are not born, or not in union, are not users who were lost.
        prevented = [_prevented(programme, impact, own.users.women, use) for use in (fertility, other_fertility)]
        found["unintended_pregnancies_averted"] = pregnancies = sum_years(prevented[0] - prevented[1])
        if impact.aborted_pct is not None:
            found["abortions_averted"] = pregnancies * impact.aborted_pct / 100
            found["unintended_births_averted"] = pregnancies * (1 - (impact.aborted_pct + impact.miscarriage_pct) / 100)
            if impact.unsafe_pct is not None:
                found["unsafe_abortions_averted"] = found["abortions_averted"] * impact.unsafe_pct / 100
    if impact.maternal_deaths_per_100000 is not None:
        found["maternal_deaths_averted"] = births * impact.maternal_deaths_per_100000 / 100_000
    if own.cost is not None and other.cost is not None and programme.supply.has_prices:
        found["extra_cost"] = cost = sum_years(own.cost - other.cost)
        found["cost_per_birth_averted"] = np.where(
            (births > 0.5) & (cost != 0), divide_or(cost, births, np.nan), np.nan
        )
    return Averted(**found)


def _prevented(programme: ProgrammeSetting, impact: Impact, women: Women, path: FertilityPath) -> Array:
    """By modern methods, each as much more or less effective than its standard as the path's mean is."""
    use = path.values
    standard = use["method_effectiveness"]
    scale = divide_or(use["effectiveness"], mean_effectiveness(use["method_mix_pct"], standard), 1.0)
    modern = users_by_method(programme, women, path) * programme.is_modern
    return sum_methods(pregnancies_averted(modern, np.minimum(standard * scale, 1), impact.pregnancy_rate))
