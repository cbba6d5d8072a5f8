"""The women who use each method."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.setting import ProgrammeSetting
from projector.model.arrays import Array, sum_ages, sum_methods

NEEDED_FOR_USERS = "prevalence_pct, a method mix, and in_union_pct or marriage_index"


@dataclass(frozen=True)
class Women:
    """Aged 15 to 49."""

    in_union: Array
    not_in_union: Array


@dataclass(frozen=True)
class Users:
    women: Women
    by_method: Array
    next_by_method: Array  # a year later
    modern: Array

    @property
    def total(self) -> Array:
        return sum_methods(self.by_method)

    @property
    def additional_modern(self) -> Array:
        return self.modern - self.modern[:, :1]


def can_count_users(known: frozenset[str]) -> bool:
    return known >= {"prevalence_pct", "method_mix_pct"} and not known.isdisjoint({"in_union_pct", "marriage_index"})


def count_users(programme: ProgrammeSetting, path: FertilityPath, women_by_age: Array) -> Users:
    """For every year of the path but its last."""
    in_union = sum_ages(women_by_age * _share_in_union(path))
    women = Women(in_union, sum_ages(women_by_age) - in_union)
    users = users_by_method(programme, women, path)
    reported = Women(women.in_union[:, :-1], women.not_in_union[:, :-1])
    return Users(reported, users[:, :-1], users[:, 1:], sum_methods(users * programme.is_modern)[:, :-1])


def _share_in_union(path: FertilityPath) -> Array:
    values = path.values
    if "in_union_pct" not in values:
        return values["marriage_index"]  # Mosley (2006) takes either for the other
    if "marriage_index" in path.levers:
        share = values["in_union_pct"] / 100 * values["marriage_index"] / path.baseline.values["marriage_index"]
        return np.minimum(share, 1)
    return values["in_union_pct"] / 100


def users_by_method(programme: ProgrammeSetting, women: Women, path: FertilityPath) -> Array:
    """The users among these women at a path's prevalence and mix. The women may be those of another path."""
    others = women.not_in_union * programme.supply.settings.prevalence_not_in_union_pct
    return (women.in_union * path.values["prevalence_pct"] + others) * path.values["method_mix_pct"] / 100**2
