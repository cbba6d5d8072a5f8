"""Works out every baseline value that the stated ones give, and says what it assumed."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from projector.engine.fertility.forward import Baseline, Values, bounded
from projector.engine.fertility.lag import lagged_values
from projector.engine.fertility.links import Link, PublishedModel
from projector.engine.fertility.method_use import keys_from_use, reconcile_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.models.shared import MODERN_SHARE
from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model import aggregate
from projector.model.arrays import AGE_AXIS, Array, Mask, by_year
from projector.problems import listed
from projector.spec.levers import ALL_WOMEN, INDICES, LEVERS, MODERN, PREVALENCE, QUANTITIES, TRADITIONAL
from projector.spec.schema import Survey


def resolve_baseline(
    model: FertilityModel,
    year: int,
    stated: Mapping[str, Array],
    notices: Notices,
    earlier: Survey | None = None,
    cases: int = 1,
) -> Baseline:
    equations = model.equations(stated)
    values = {**model.constants, **stated, **reconcile_use(stated, model.methods, notices)}
    if PREVALENCE in values and MODERN_SHARE in equations.known:
        values.pop(TRADITIONAL, None)  # it is worked out again, so that the totals add up exactly
    anchors: dict[Link, Array] = {}
    origins: dict[str, Link] = {}  # of the values that are not stated
    # A value that is not finite is refused below by name, so numpy need not warn of it.
    with np.errstate(divide="ignore", invalid="ignore"):
        for link in equations.links:
            arguments = [values[key] for key in link.inputs]
            computed = link.formula(*arguments)
            if link.undefined:
                first_to_fail = reduce(np.logical_and, map(_finite, arguments), ~_finite(computed))
                notices.refuse(first_to_fail, ("baseline",), link.undefined)
            if link.caution:
                link.caution.warn(link.caution.applies(*arguments), by_year(year), notices)
            if link.moving:
                anchors[link] = computed
            if link.target in values:
                _compare(link, values[link.target], origins.get(link.target), computed, notices)
            else:
                is_lever = link.target in LEVERS
                values[link.target] = bounded(link.target, computed, by_year(year), notices) if is_lever else computed
                origins[link.target] = link
                say = notices.warn if link.note_warns else notices.note
                say(bool(link.note), link.note, link.note_kind)
    _refuse_impossible(stated, values, notices)
    baseline = Baseline(year, cases, equations, tuple(model.methods), frozenset(stated), values, anchors)
    if earlier and not notices.refusals:
        baseline = replace(baseline, lagged=lagged_values(baseline, earlier, model, notices))
    _note_assumptions(model.published, values | dict(baseline.lagged), notices)
    if unused := _unused_keys(model, baseline, stated):
        template = marked("Not used by {model} with these inputs: {keys}.")
        notices.warn(True, template, model=model.published.name, keys=", ".join(unused))
    return baseline


def _finite(values: Array) -> Mask:
    return np.asarray(np.isfinite(values).all(axis=(1, 2, 3)))


def _named_inputs(link: Link) -> str:
    return listed([key for key in link.inputs if key in QUANTITIES] or [t("its inputs")])


def _compare(link: Link, level: Array, origin: Link | None, computed: Array, notices: Notices) -> None:
    """Checks a value that the baseline already has against what another link gives for it."""
    if link.tolerance is not None:
        level, computed = _where_furthest(level, computed)
        if origin:
            template = marked(
                "{key} is {level:.3f} from {origin}, but {computed:.3f} from {inputs}. The first sets the level."
            )
        else:
            template = marked(
                "{key} is {level:.3f} as stated, but {computed:.3f} from {inputs}. The first sets the level."
            )
        names = {"key": link.target, "inputs": _named_inputs(link), "origin": _named_inputs(origin) if origin else ""}
        differs = np.abs(level - computed) > link.tolerance + 1e-12
        notices.warn(differs, template, level=level, computed=computed, **names)
    if link.moving and link.sets_level:
        is_index = link.target in INDICES.values()  # an index of 0 has a refusal of its own
        one_is_zero = ((computed <= 0) & (level > 0)) | ((computed > 0) & (level == 0) & (not is_index))
        template = marked(
            "it is {level:g}, but {computed:.3g} from {inputs}, so it cannot move in proportion. Correct one."
        )
        location = ("baseline", link.target)
        notices.refuse(one_is_zero, location, template, level=level, computed=computed, inputs=_named_inputs(link))


def _where_furthest(one: Array, other: Array) -> tuple[Array, Array]:
    """For each case, both values at the age at which they differ most."""
    one, other = np.broadcast_arrays(one, other)
    age = np.abs(one - other).argmax(axis=AGE_AXIS, keepdims=True)
    return np.take_along_axis(one, age, AGE_AXIS), np.take_along_axis(other, age, AGE_AXIS)


def _refuse_impossible(stated: Mapping[str, Array], values: Values, notices: Notices) -> None:
    as_stated = marked("it is 0, which allows no births. It must be above 0 in the baseline.")
    as_derived = marked(
        "its inputs bring it to 0 or below, which allows no births. It must be above 0 in the baseline."
    )
    for key in INDICES.values():
        if key in values:
            notices.refuse(values[key] <= 0, ("baseline", key), as_stated if key in stated else as_derived)
    if "asfr_per_1000" in stated:
        tfr, total = QUANTITIES["tfr"], aggregate.total_fertility(stated["asfr_per_1000"])
        template = marked(
            "these rates give a TFR of {total:.3g}; it must be from {low:g} to {high:g}. "
            "Give births per 1,000 women, as in 133."
        )
        is_outside = (total < tfr.low) | (total > tfr.high)
        notices.refuse(is_outside, ("baseline", "asfr_per_1000"), template, total=total, low=tfr.low, high=tfr.high)


def _note_assumptions(published: PublishedModel, values: Values, notices: Notices) -> None:
    if "total_fecundity_implied" in values and published.usual_fecundity:
        low, high = published.usual_fecundity
        implied = values["total_fecundity_implied"]
        template = marked(
            "Implied total fecundity is {implied:.1f}, outside the usual {low:g} to {high:g}: {reason} A projection "
            "assumes that this gap persists."
        )
        for outside, reason in (
            (implied < low, t("something that the inputs miss, such as unreported abortion, holds fertility down.")),
            (implied > high, t(published.too_fecund)),
        ):
            notices.note(outside, template, "fecundity", reason=reason, implied=implied, low=low, high=high)
    template = marked("{key} is unknown, and is taken not to change. To report it, add {keys}.")
    for key in (INDICES[name] for name in published.determinants):
        notices.note(key not in values, template, key=key, keys=published.keys_for(key))


def _unused_keys(model: FertilityModel, baseline: Baseline, stated: Mapping[str, Array]) -> list[str]:
    """The stated keys and options from which no result is computed."""
    equations, indices = baseline.equations, [INDICES[name] for name in model.published.determinants]
    used = equations.sources_of(["tfr", "total_fecundity", "tfr_predicted", "wanted_tfr", "demand_pct", *indices])
    if keys_from_use(stated) & used:
        used |= {"method_use_pct", MODERN}
    if model.counts_people:
        used |= equations.sources_of(["asfr_per_1000"])
        if "method_mix_pct" in baseline.values:  # so users are counted too
            used |= equations.sources_of(["in_union_pct", "effectiveness"]) | {PREVALENCE, "method_use_pct"}
    if PREVALENCE in used:
        used.add(MODERN)
        if PREVALENCE in stated or MODERN in stated:
            used.add(TRADITIONAL)
    used.add(ALL_WOMEN)  # the programme says so if it cannot use this
    unused_options = [option for option, key in model.options.items() if key not in used]
    return [key for key in stated if key not in used] + unused_options
