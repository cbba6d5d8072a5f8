"""The trend in modern use, from the baseline and the file's other surveys."""

import numpy as np

from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import SUB_SAHARAN, FertilityModel
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import Array, by_case, interpolation_weights
from projector.model.trend import LONGEST_SPAN, Standing
from projector.sources.bundled import fitted_trend
from projector.spec.levers import MODERN


def surveyed_modern_use(model: FertilityModel, baseline: Baseline) -> dict[float, Array]:
    """By the date of each survey, in order. An estimated baseline is no survey."""
    levels = {year: by_case(level) for year, level in model.surveyed_modern_pct.items()}
    if baseline.surveyed:
        levels |= baseline.surveyed.modern_pct
    elif MODERN in baseline.values:
        levels[baseline.year] = baseline.values[MODERN]
    return dict(sorted(levels.items()))


def standing_of(model: FertilityModel, baseline: Baseline) -> Standing | None:
    """None if modern use is unknown from the baseline on."""
    levels = surveyed_modern_use(model, baseline)
    if MODERN not in baseline.values and max(levels, default=0) < baseline.year:
        return None
    stacked = np.stack(np.broadcast_arrays(*levels.values()))
    return Standing.of(np.array(list(levels), dtype=float), stacked, baseline.values[SUB_SAHARAN])


def modern_use_on_trend(
    model: FertilityModel, baseline: Baseline, years: Array, notices: Notices | None = None
) -> Array:
    """Straight through the surveys up to the latest, and along the trend from there."""
    levels, standing = surveyed_modern_use(model, baseline), standing_of(model, baseline)
    assert standing is not None  # the checks see to it
    if notices:
        template = marked(
            "the trend was fitted to periods of up to {span} years, so from {year:.0f} this path is far beyond its "
            "data, and is only an illustration."
        )
        is_beyond = years > standing.year + LONGEST_SPAN
        notices.warn_from_year(is_beyond, years, template, "trend", span=LONGEST_SPAN)
    levels = dict(sorted((levels | {baseline.year: baseline.values[MODERN]}).items()))  # the path starts from there
    weights = interpolation_weights(years.ravel(), list(levels)).T.reshape(-1, *years.shape)
    through_surveys = sum(weight * level for weight, level in zip(weights, levels.values(), strict=True))
    return np.where(years > max(levels), fitted_trend().band(standing, years).centre, through_surveys)
