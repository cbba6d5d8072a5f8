"""Puts an area's values, or a draw's, in place of some of the file's baseline."""

from collections.abc import Mapping

import numpy as np

from projector.engine.fertility.forward import Values
from projector.engine.fertility.method_use import knows_only_modern_use, reconcile_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.notices import Notices
from projector.model.aggregate import total_fertility
from projector.model.arrays import Array, divide_or, sum_methods
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, USE_KEYS


def overridden(original: Mapping[str, Array], new: Values, model: FertilityModel) -> Values:
    """Totals of the original that the new values would contradict are dropped, or kept only as proportions."""
    kept = dict(original)
    if "asfr_per_1000" in new:
        kept.pop("tfr", None)
    before, after = _tfr(original), _tfr(new)
    if "marital_tfr" in kept and before is not None and after is not None:
        kept["marital_tfr"] = kept["marital_tfr"] * after / before
    if knows_only_modern_use(original) and knows_only_modern_use(new):
        return kept | new
    if not new.keys().isdisjoint(USE_KEYS):
        kept = {key: value for key, value in kept.items() if key not in USE_KEYS}
        if METHOD_USE not in new:
            kept |= _use(original, new, model)
    return kept | new


def _tfr(values: Mapping[str, Array]) -> Array | None:
    return values.get("tfr", total_fertility(values["asfr_per_1000"]) if "asfr_per_1000" in values else None)


def _use(original: Mapping[str, Array], new: Values, model: FertilityModel) -> Values:
    """The original prevalence and mix, with its modern share unless the new values give their own."""
    use = {key: original[key] for key in (PREVALENCE, METHOD_MIX) if key in original}
    use |= reconcile_use(original, model.methods, Notices())
    prevalence, modern = new.get(PREVALENCE, use.get(PREVALENCE)), new.get(MODERN)
    if METHOD_MIX in new or prevalence is None:
        return use
    if METHOD_MIX not in use:
        if MODERN in original and PREVALENCE in use:
            share = divide_or(original[MODERN], use[PREVALENCE], 1.0)
            use[MODERN] = share * prevalence
    elif modern is not None:
        is_modern, share = model.constants["method_is_modern"], np.minimum(divide_or(modern, prevalence, 1.0), 1)
        groups = (use[METHOD_MIX] * is_modern, use[METHOD_MIX] * (1 - is_modern))
        # A group with no methods in the original mix is left as a gap, for the stated totals to fill.
        within = [100 * divide_or(group, sum_methods(group), 0.0) for group in groups]
        use[METHOD_MIX] = share * within[0] + (1 - share) * within[1]
    return use
