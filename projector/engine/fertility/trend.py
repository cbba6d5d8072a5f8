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


def _surveyed(model: FertilityModel, baseline: Baseline) -> dict[float, Array]:
    """Modern use by year, in order."""
    levels = {year: by_case(level) for year, level in model.surveyed_modern_pct.items()}
    if MODERN in baseline.values:
        levels[baseline.year] = baseline.values[MODERN]
    return dict(sorted(levels.items()))


def standing_of(model: FertilityModel, baseline: Baseline) -> Standing | None:
    """None if modern use is unknown from the baseline on."""
    levels = _surveyed(model, baseline)
    if max(levels, default=0) < baseline.year:
        return None
    stacked = np.stack(np.broadcast_arrays(*levels.values()))
    return Standing.of(np.array(list(levels), dtype=float), stacked, baseline.values[SUB_SAHARAN])


def modern_use_on_trend(
    model: FertilityModel, baseline: Baseline, years: Array, notices: Notices | None = None
) -> Array:
    """Straight through the surveys up to the latest, and along the trend from there."""
    levels, standing = _surveyed(model, baseline), standing_of(model, baseline)
    assert standing is not None  # the checks see to it
    if notices:
        template = marked(
            "the trend was fitted to periods of up to {span} years, so from {year:.0f} this path is far beyond its "
            "data, and is only an illustration."
        )
        is_beyond = years > standing.year + LONGEST_SPAN
        notices.warn_from_year(is_beyond, years, template, "trend", span=LONGEST_SPAN)
    weights = interpolation_weights(years.ravel(), list(levels)).T.reshape(-1, *years.shape)
    through_surveys = sum(weight * level for weight, level in zip(weights, levels.values(), strict=True))
    return np.where(years > standing.year, fitted_trend().band(standing, years).centre, through_surveys)
