"""How contraceptive use divides between modern and traditional methods. Keys that end in _pct run from 0 to 100."""

import numpy as np

from projector.model.arrays import Array, divide_or, sum_methods


def modern_share(method_mix_pct: Array, is_modern: Array) -> Array:
    """The percentage of users who have a modern method."""
    return sum_methods(method_mix_pct * is_modern)


def modern_share_from_totals(modern_pct: Array, prevalence_pct: Array) -> Array:
    """With no users, any new ones are taken to be modern."""
    return divide_or(100 * modern_pct, prevalence_pct, 100.0)


def modern_prevalence(prevalence_pct: Array, modern_share_pct: Array) -> Array:
    return prevalence_pct * modern_share_pct / 100


def traditional_prevalence(prevalence_pct: Array, modern_share_pct: Array) -> Array:
    return prevalence_pct * np.maximum(100 - modern_share_pct, 0) / 100


def shares_within_groups(weights: Array, is_modern: Array, is_catch_all: Array) -> Array:
    """Each method's share of its own group, from 0 to 1. A group with no users is all its catch-all method."""
    modern, traditional = (
        divide_or(weights * group, sum_methods(weights * group), is_catch_all * group)
        for group in (is_modern, 1 - is_modern)
    )
    return modern + traditional


def mix_at_modern_share(modern_share_pct: Array, within_groups: Array, is_modern: Array) -> Array:
    """The mix when the methods of each group keep their proportions."""
    return within_groups * np.where(is_modern == 1, modern_share_pct, np.maximum(100 - modern_share_pct, 0))


def group_effectiveness(within_groups: Array, method_effectiveness: Array, in_group: Array) -> Array:
    return sum_methods(within_groups * method_effectiveness * in_group)


def effectiveness_at_modern_share(modern_share_pct: Array, of_modern: Array, of_traditional: Array) -> Array:
    """The mean effectiveness of `mix_at_modern_share`."""
    return of_traditional + (of_modern - of_traditional) * modern_share_pct / 100


def use_outside_union(all_women_pct: Array, in_union_use_pct: Array, share_in_union: Array) -> Array:
    """What women not in union must use, for all women to come to their figure. It can fall outside 0 to 100."""
    return divide_or(all_women_pct - share_in_union * in_union_use_pct, 1 - share_in_union, 0.0)


def use_among_all_women(in_union_use_pct: Array, outside_use_pct: Array, share_in_union: Array) -> Array:
    return share_in_union * in_union_use_pct + (1 - share_in_union) * outside_use_pct
