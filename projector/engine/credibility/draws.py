"""Baselines drawn at random around the stated one."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from projector.engine.fertility.baseline import resolve_baseline
from projector.engine.fertility.forward import Baseline, Values
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.models.shared import MARRIAGE_SD, MARRIAGE_SD_RATIO, MODERN_SHARE
from projector.engine.fertility.overrides import overridden
from projector.engine.notices import Notices
from projector.model.arrays import Array, divide_or, sum_methods
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, QUANTITIES, TRADITIONAL


def drawn_baseline(
    model: FertilityModel,
    central: Baseline,
    stated: Values,
    sds: Mapping[str, Array],
    count: int,
    random: np.random.Generator,
) -> Baseline:
    """Up to `count` cases: a draw that the model cannot start from, such as an index of 0, is left out."""
    drawn = {
        key: _draw(key, stated[key] if key in stated else central.values[key], sd, count, random)
        for key, sd in sds.items()
    }
    _restate_as_mix(drawn, stated, central.values)
    _restate_as_totals(drawn, stated, central.values)
    if MODERN in drawn and PREVALENCE in central.values and not knows_only_modern_use(stated):
        total = drawn.get(PREVALENCE, central.values[PREVALENCE])
        drawn[MODERN] = np.minimum(drawn[MODERN], total)
        if METHOD_MIX in drawn:  # the stated total is kept, and the drawn mix is scaled to it
            stated = {key: value for key, value in stated.items() if key not in (METHOD_USE, MODERN)}
            stated |= {METHOD_MIX: drawn.pop(METHOD_MIX), PREVALENCE: total}
    if "asfr_per_1000" in drawn and "tfr" in stated:
        drawn.setdefault("tfr", stated["tfr"])
    if MARRIAGE_SD in drawn and MARRIAGE_SD not in stated:  # it must go on moving with the mean age
        drawn[MARRIAGE_SD_RATIO] = drawn.pop(MARRIAGE_SD) / central.values[MARRIAGE_SD]

    notices = Notices()
    baseline = resolve_baseline(model, central.year, overridden(stated, drawn, model), notices, cases=count)
    baseline = replace(baseline, surveyed=central.surveyed)
    refused = np.zeros(count, bool)
    for refusal in notices.refusals:
        refused |= refusal.cases
    return baseline.take(np.flatnonzero(~refused)) if refused.any() else baseline


def restated_for(now: Baseline, typed: Values) -> Values:
    """An estimated baseline, as it would be typed under the file's own keys, so that their errors apply to it."""
    stated = {key: now.values[key] for key in {*typed, "tfr"} if key in now.values}
    if METHOD_USE in typed:
        stated[METHOD_USE] = now.values[METHOD_MIX] * now.values[PREVALENCE] / 100
    if "asfr_per_1000" in typed and "tfr" not in typed:
        del stated["tfr"]
    if stated.keys().isdisjoint({METHOD_USE, METHOD_MIX}):  # a later survey may have added a total of use
        stated |= {key: now.values[key] for key in now.stated & {PREVALENCE, MODERN}}
    return stated


def _restate_as_mix(drawn: Values, stated: Values, central: Mapping[str, Array]) -> None:
    """Turns drawn use by method into a mix, and scales every drawn mix to 100."""
    if (use := drawn.pop(METHOD_USE, None)) is not None:
        # The change is added to the use that the stated totals left, so that their remainder is kept.
        reconciled = central[METHOD_MIX] * central[PREVALENCE] / 100
        drawn[METHOD_MIX] = np.maximum(reconciled + use - stated[METHOD_USE], 0)
        if PREVALENCE not in stated:
            drawn.setdefault(PREVALENCE, np.clip(central[PREVALENCE] + sum_methods(use - stated[METHOD_USE]), 0, 100))
    for key in drawn.keys() & {METHOD_MIX, "exposed_method_mix_pct"}:
        drawn[key] = divide_or(100 * drawn[key], sum_methods(drawn[key]), central[key])


def _restate_as_totals(drawn: Values, stated: Values, central: Mapping[str, Array]) -> None:
    """Adds the prevalence and modern use that follow from drawn traditional or modern use."""
    traditional = drawn.pop(TRADITIONAL, None)
    if PREVALENCE not in central:
        return
    if traditional is not None:
        modern = drawn.get(MODERN, central[MODERN])
        drawn[MODERN] = np.maximum(drawn[PREVALENCE] - traditional, 0) if PREVALENCE in drawn else modern
        drawn.setdefault(PREVALENCE, np.minimum(modern + traditional, 100))
    elif MODERN in drawn and PREVALENCE not in {*drawn, *stated} and METHOD_MIX in stated:
        drawn[PREVALENCE] = np.minimum(divide_or(100 * drawn[MODERN], central[MODERN_SHARE], 100.0), 100)


def _draw(key: str, centre: Array, sd: Array, count: int, random: np.random.Generator) -> Array:
    """A normal distribution cut off at the ends of the key's range, independent for each age and method."""
    quantity = QUANTITIES[key]
    low, high = (ndtr(divide_or(end - centre, sd, 0.0)) for end in (quantity.low, quantity.high))
    uniform = random.random((count, *centre.shape[1:]))
    return np.asarray(np.clip(centre + sd * ndtri(low + (high - low) * uniform), quantity.low, quantity.high))
