"""Makes the use of each method add up to the stated totals. Where they differ, the totals are kept."""

from collections.abc import Collection, Mapping

import numpy as np

from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model.arrays import Array, Mask, by_method, divide_or, sum_methods
from projector.model.methods import Method
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS
from projector.spec.values import ROUNDING_POINTS

_NEGLIGIBLE_POINTS = 1e-9
_HIDDEN_BY_ROUNDING = 0.05 - _NEGLIGIBLE_POINTS  # points: surveys print one decimal


def with_totals(stated: dict[str, Array]) -> dict[str, Array]:
    """Traditional use and one other total give the third."""
    if TRADITIONAL in stated and MODERN in stated and PREVALENCE not in stated:
        return stated | {PREVALENCE: np.minimum(stated[MODERN] + stated[TRADITIONAL], 100)}
    if TRADITIONAL in stated and PREVALENCE in stated and MODERN not in stated:
        return stated | {MODERN: np.maximum(stated[PREVALENCE] - stated[TRADITIONAL], 0)}
    return stated


def knows_only_modern_use(given: Collection[str]) -> bool:
    """If so, prevalence is taken to be modern use, and traditional use is reported as unknown."""
    return set(given) & {*USE_KEYS, "contraception_index"} == {MODERN}


def keys_from_use(given: Collection[str]) -> set[str]:
    """The keys that `reconcile_use` returns for these given ones."""
    has_totals = MODERN in given and (PREVALENCE in given or "contraception_index" not in given)
    # Totals make a poor mix, so it is used only where nothing else gives the effectiveness.
    has_effectiveness = "effectiveness" in given or "contraception_index" in given
    if METHOD_USE in given or (has_totals and (METHOD_MIX in given or not has_effectiveness)):
        return {PREVALENCE, METHOD_MIX}
    return {PREVALENCE} if has_totals else set()


def _refuse_contradictory_totals(modern: Array, prevalence: Array, traditional: Array | None, notices: Notices) -> None:
    template = marked("{modern:g} is more than prevalence_pct, {prevalence:g}, which counts every method.")
    notices.refuse(modern > prevalence, ("baseline", MODERN), template, modern=modern, prevalence=prevalence)
    if traditional is not None:
        misses = np.abs(modern + traditional - prevalence) > ROUNDING_POINTS
        template = marked("{typed:g} and a modern use of {modern:g} do not add up to a prevalence of {prevalence:g}.")
        notices.refuse(
            misses, ("baseline", TRADITIONAL), template, typed=traditional, modern=modern, prevalence=prevalence
        )


def _warn_of_weak_catch_all(modern_use: Array, methods: Mapping[str, Method], notices: Notices) -> None:
    unnamed = sum_methods(modern_use * by_method([name == "other_modern" for name in methods]))
    notices.warn(
        (unnamed > sum_methods(modern_use) / 2)
        & (methods["other_modern"].effectiveness <= methods["other_traditional"].effectiveness),
        marked(
            "Most modern use is counted as other_modern, which here works no better than traditional methods. That "
            "understates what modern use does. List the methods, or set methods.other_modern.effectiveness."
        ),
    )


def reconcile_use(stated: Mapping[str, Array], methods: Mapping[str, Method], notices: Notices) -> dict[str, Array]:
    """Prevalence and a mix that agree with it and with any stated modern prevalence."""
    prevalence, modern = stated.get(PREVALENCE), stated.get(MODERN)
    if prevalence is not None and modern is not None:
        _refuse_contradictory_totals(modern, prevalence, stated.get(TRADITIONAL), notices)
    notices.note(
        knows_only_modern_use(stated),
        marked(
            "Only modern use is given. Traditional use is unknown and left out, so the prevalence shown is modern use "
            "alone. Add prevalence_pct if it is known."
        ),
    )
    if METHOD_MIX not in (keys := keys_from_use(stated)):
        return {PREVALENCE: stated.get(PREVALENCE, stated[MODERN])} if keys else {}
    is_modern = by_method([method.modern for method in methods.values()])
    if prevalence is None and METHOD_MIX in stated and modern is not None:  # the mix sets the split
        prevalence = np.minimum(divide_or(100 * modern, sum_methods(stated[METHOD_MIX] * is_modern), 100.0), 100)
    listing = METHOD_MIX if METHOD_MIX in stated else METHOD_USE
    if METHOD_MIX in stated and prevalence is not None:
        use = stated[METHOD_MIX] * prevalence / 100
    else:
        use = stated.get(METHOD_USE, 0 * is_modern)

    def fitted(part: Array, total: Array, remainder: str, what: str, limit: str, checked: Mask | bool = True) -> Array:
        """Use that adds up to the total: a difference from rounding scales it, and a real gap goes to one method."""
        listed = sum_methods(part)
        is_over = (listed > total + ROUNDING_POINTS) & checked
        template = marked(
            "the {what} add up to {listed:.1f}% of women, more than the {total:.1f}% that {limit} allows."
        )
        notices.refuse(is_over, ("baseline", listing), template, what=what, listed=listed, total=total, limit=limit)
        least_gap = np.where(listed > 0, _HIDDEN_BY_ROUNDING, _NEGLIGIBLE_POINTS)
        gap = np.where(total - listed > least_gap, total - listed, 0)
        template = marked(
            "The listed methods leave {gap:g} points of {limit} unexplained; they are counted as {remainder}."
        )
        has_gap = (gap.round(2) > 0) & (listing in stated)
        # With both totals stated, whoever is not a modern user is known to be a traditional one.
        is_minor = (gap <= ROUNDING_POINTS) | (modern is not None and remainder == "other_traditional")
        for say, where in ((notices.note, is_minor), (notices.warn, ~is_minor)):
            say(has_gap & where, template, gap=gap.round(2), limit=limit, remainder=remainder)
        scale = np.where(gap > 0, 1.0, divide_or(total, listed, 1.0))
        return part * scale + gap * by_method([name == remainder for name in methods])

    if modern is None:
        prevalence = np.minimum(sum_methods(use), 100) if prevalence is None else prevalence
        # Nothing says that the unexplained users are modern, so the less effective group is the cautious choice.
        use = fitted(use, prevalence, "other_traditional", t("methods"), PREVALENCE)
    else:
        traditional = use * (1 - is_modern)
        prevalence = np.minimum(modern + sum_methods(traditional), 100) if prevalence is None else prevalence
        rest = np.maximum(prevalence - modern, 0)
        notices.note(
            (rest < _NEGLIGIBLE_POINTS) & (METHOD_USE in stated and PREVALENCE not in stated),
            marked(
                "No traditional use is given, so the prevalence shown is modern use alone. "
                "Add prevalence_pct if it is known."
            ),
        )
        use = fitted(use * is_modern, modern, "other_modern", t("modern methods"), MODERN)
        limit = t("prevalence_pct less modern use")
        use = use + fitted(
            traditional, rest, "other_traditional", t("traditional methods"), limit, modern <= prevalence
        )

    notices.note(
        listing not in stated,
        marked(
            "No methods are listed, so all use is counted as other_modern and other_traditional, whose effectiveness "
            "is a rough guess. Add method_use_pct, above all before moving the mix."
        ),
    )
    _warn_of_weak_catch_all(use * is_modern, methods, notices)
    template = marked("With no users there is no method mix; any new users count as other_modern.")
    notices.note((prevalence == 0) & (METHOD_MIX not in stated), template)
    no_users_mix = stated.get(METHOD_MIX, 100 * by_method([name == "other_modern" for name in methods]))
    return {PREVALENCE: prevalence, METHOD_MIX: divide_or(100 * use, sum_methods(use), no_users_mix)}
