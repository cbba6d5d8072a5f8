"""The women who use each method."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme import all_women
from projector.engine.programme.all_women import Women, counts_all_women
from projector.engine.programme.inputs import ProgrammeInputs
from projector.language import marked
from projector.model.arrays import Array, sum_methods
from projector.model.programme import pregnancies_averted
from projector.spec.levers import METHOD_MIX, MODERN, PREVALENCE

NEEDED_FOR_USERS = marked("prevalence_pct, a method mix, and in_union_pct or marriage_index")


@dataclass(frozen=True)
class Users:
    years: Array
    women: Women
    by_method: Array
    before_flows: Array  # each year's acceptors and leavers take the users from these
    after_flows: Array  # to these
    modern: Array
    modern_in_union: Array
    modern_not_in_union: Array | None  # None where only women in union are counted

    @property
    def total(self) -> Array:
        return sum_methods(self.by_method)

    @property
    def additional_modern(self) -> Array:
        return self.modern - self.modern[:, :1]


def can_count_users(known: frozenset[str]) -> bool:
    return known >= {"prevalence_pct", "method_mix_pct"} and not known.isdisjoint({"in_union_pct", "marriage_index"})


def count_users(programme: ProgrammeInputs, path: FertilityPath, women: Women) -> Users:
    """For every year of the path but its last."""
    users = users_by_method(programme, women, path)
    modern, in_union = sum_methods(users * programme.is_modern), women.in_union * path.values[MODERN] / 100
    outside = women.not_in_union * all_women.modern_use_outside_union(programme, women, path) / 100
    before, after = users[:, :-1], users[:, 1:]
    if programme.starts_from_now:  # so that no cost of the plan falls in now, which only replaces its leavers
        before, after = np.concatenate([users[:, :1], users[:, :-2]], axis=1), users[:, :-1]
    return Users(
        years=path.years[:, :-1],
        women=women.first_years(path.years.size - 1),
        by_method=users[:, :-1],
        before_flows=before,
        after_flows=after,
        modern=modern[:, :-1],
        modern_in_union=in_union[:, :-1],
        modern_not_in_union=outside[:, :-1] if counts_all_women(programme, path.baseline.equations.known) else None,
    )


def users_by_method(programme: ProgrammeInputs, women: Women, path: FertilityPath) -> Array:
    """The users among these women at a path's prevalence and mix. The women may be those of another path."""
    in_union = path.values[PREVALENCE] * path.values[METHOD_MIX] / 100
    outside = all_women.use_outside_union_by_method(programme, women, path)
    return (women.in_union * in_union + women.not_in_union * outside) / 100


def pregnancies_averted_by(programme: ProgrammeInputs, users: Array) -> Array:
    """In each year, by the modern methods among these users."""
    failure, rate = programme.supply.of_methods("failure_pct"), programme.impact.pregnancy_rate
    return sum_methods(pregnancies_averted(users * programme.is_modern, failure, rate))
