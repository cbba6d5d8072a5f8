"""Turns the many ways to state contraceptive use into the one that the links take: prevalence and the mix.

Whatever is stated is met, and whatever is not stated is held as far as it can be.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from projector.engine.fertility.models.shared import MODERN_SHARE
from projector.engine.notices import Notices
from projector.language import marked
from projector.model import use
from projector.model.arrays import Array, by_method, divide_or, sum_methods
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, TRADITIONAL, USE_TOTALS

_FITS_WITHIN = 1e-6  # points


def level_in(values: Mapping[str, Array], key: str, methods: Sequence[str]) -> Array:
    """A quantity's value, where the key may name one method's use or share."""
    whole, _, method = key.partition(".")
    if not method:
        return values[key]
    position = methods.index(method)
    share = values[METHOD_MIX][:, :, position : position + 1]
    return share if whole == METHOD_MIX else share * values[PREVALENCE] / 100


def as_prevalence_and_mix(
    levers: Mapping[str, Array], base: Mapping[str, Array], methods: Sequence[str]
) -> dict[str, Array]:
    """Where no single method moves, the modern share of users stands for the mix."""
    others = {key: path for key, path in levers.items() if not _is_restated(key)}
    if len(others) == len(levers):
        return others
    modern, traditional = _group_totals(levers, base)
    if any("." in key for key in levers):
        by_methods = _use_by_method(levers, modern, traditional, base, methods)
        total = sum_methods(by_methods)
        return others | {PREVALENCE: total, METHOD_MIX: divide_or(100 * by_methods, total, base[METHOD_MIX])}
    modern, traditional = _within_100(modern, traditional, base[MODERN], base[TRADITIONAL])
    total = modern + traditional
    if METHOD_MIX in levers:
        return others | {PREVALENCE: total}
    return others | {PREVALENCE: total, MODERN_SHARE: divide_or(100 * modern, total, base[MODERN_SHARE])}


def _is_restated(key: str) -> bool:
    return key in (MODERN, TRADITIONAL) or "." in key


def _group_totals(levers: Mapping[str, Array], base: Mapping[str, Array]) -> tuple[Array | None, Array | None]:
    """Modern and traditional use, where the levers fix them."""
    total, modern, traditional = (levers.get(key) for key in USE_TOTALS)
    stated = traditional if modern is None else modern
    if stated is None:
        return None, None
    if METHOD_MIX in levers:  # it sets the split
        share = use.modern_share(levers[METHOD_MIX], base["method_is_modern"]) / 100
        total = np.minimum(divide_or(stated, 1 - share if modern is None else share, 0.0), 100)
        return total * share, total * (1 - share)
    if total is None:
        return modern, traditional
    stated = np.minimum(stated, total)
    return (total - stated, stated) if modern is None else (stated, total - stated)


def _within_100(
    modern: Array | None, traditional: Array | None, held_modern: Array, held_traditional: Array
) -> tuple[Array, Array]:
    """A group that is not stated is held, and gives way if the two would pass 100."""
    if modern is None:
        assert traditional is not None
        return np.minimum(held_modern, 100 - traditional), traditional
    return modern, np.minimum(held_traditional if traditional is None else traditional, 100 - modern)


def _use_by_method(
    levers: Mapping[str, Array],
    modern: Array | None,
    traditional: Array | None,
    base: Mapping[str, Array],
    methods: Sequence[str],
) -> Array:
    """Each method's use. The methods that are not named keep their proportions, and fill up the totals."""

    def named(whole: str) -> tuple[Array, Array]:
        """1 for each method that has a lever of this kind, and those levers' values."""
        keys = [f"{whole}.{name}" for name in methods]
        parts = (levers[key] * by_method([other == key for other in keys]) for key in keys if key in levers)
        return by_method([key in levers for key in keys]), sum(parts, by_method(np.zeros(len(methods))))

    has_use, stated_use = named(METHOD_USE)
    has_share, stated_share_pct = named(METHOD_MIX)
    stated_share = stated_share_pct / 100
    is_free, mix = 1 - has_use - has_share, levers.get(METHOD_MIX, base[METHOD_MIX]) / 100
    base_use = base[PREVALENCE] * base[METHOD_MIX] / 100

    if modern is None and traditional is None:
        held = np.minimum(sum_methods(stated_use + base_use * (1 - has_use)), 100)
        total = levers.get(PREVALENCE, held)
        others = divide_or(mix * is_free, sum_methods(mix * is_free), mix)
        return _filled(total, stated_use + stated_share * total, others)

    is_modern = base["method_is_modern"]

    def held_beside(other: Array | None, in_group: Array) -> Array:
        """A group's total when its free methods are held, and its named shares are shares of both groups' users."""
        fixed = sum_methods((stated_use + base_use * is_free) * in_group)
        share, beside = sum_methods(stated_share * in_group), 0 if other is None else other
        return divide_or(fixed + share * beside, np.maximum(1 - share, 0), 100.0)

    held_modern, held_traditional = held_beside(traditional, is_modern), held_beside(modern, 1 - is_modern)
    modern, traditional = _within_100(modern, traditional, held_modern, held_traditional)
    stated = stated_use + stated_share * (modern + traditional)
    others = use.shares_within_groups(mix * is_free, is_modern, base["method_is_catch_all"])
    modern_use = _filled(modern, stated * is_modern, others * is_modern)
    return modern_use + _filled(traditional, stated * (1 - is_modern), others * (1 - is_modern))


def _filled(total: Array, stated: Array, shares_of_the_rest: Array) -> Array:
    """Stated use that would pass the total is scaled down to it."""
    named = sum_methods(stated)
    return stated * np.minimum(divide_or(total, named, 1.0), 1) + np.maximum(total - named, 0) * shares_of_the_rest


def note_misfits(
    levers: Mapping[str, Array],
    moved: Mapping[str, Array],
    base: Mapping[str, Array],
    methods: Sequence[str],
    years: Array,
    notices: Notices,
) -> None:
    """Warn where the stated levels of use could not all be met."""
    if not (restated := [key for key in levers if _is_restated(key)]):
        return
    total, share = moved[PREVALENCE], moved.get(MODERN_SHARE)
    if share is None:
        share = use.modern_share(moved[METHOD_MIX], base["method_is_modern"])
    totals = {MODERN: use.modern_prevalence(total, share), TRADITIONAL: use.traditional_prevalence(total, share)}
    for key in restated:
        misses = np.abs(level_in({**moved, **totals}, key, methods) - levers[key]) > _FITS_WITHIN
        template = marked(
            "{key} does not fit with the other use that is stated in {year:.0f}; the results show the nearest."
        )
        notices.warn_from_year(misses, years, template, "bound", key=key)
    if PREVALENCE not in levers:
        template = marked("prevalence reaches 100 in {year:.0f}, so from then on the other methods give way.")
        notices.warn_from_year(total > 100 - _FITS_WITHIN, years, template, "bound")
