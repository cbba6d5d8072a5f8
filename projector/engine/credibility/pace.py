"""How the rise in prevalence on a path compares with what countries have done."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.notices import Notices
from projector.language import marked
from projector.model import history
from projector.model.arrays import Array, by_case
from projector.sources.bundled import fitted_history

_NO_CHANGE = 1e-9  # points


@dataclass(frozen=True)
class Pace:
    """The hardest stretch of a rise in prevalence, for each case; nan where there is no rise."""

    from_year: Array
    to_year: Array
    change_per_year: Array
    share_as_fast: Array


def pace_of(path: FertilityPath, due: Array, notices: Notices) -> Pace:
    """Grades the rarest stretch of the rise, up to the year in which the path is `due`.

    A stretch starts in the last year before prevalence passes its baseline value. It ends at the peak, or where the
    rise slows by half.
    """
    baseline, years = path.baseline, path.years
    summary, prevalence, calendar = fitted_history().pace, path.values.get("prevalence_pct", by_case(0)), years.ravel()
    levels = np.broadcast_to(prevalence[:, :, 0, 0], (baseline.cases, years.size))
    gains = np.where(calendar <= np.ceil(due[:, :, 0, 0]), levels - levels[:, :1], 0)
    first = (gains > _NO_CHANGE).argmax(axis=1) - 1
    spans = np.maximum(np.arange(years.size) - first[:, None], 1)
    paces, following = gains / spans, np.diff(gains, axis=1, append=0)
    is_record = np.diff(np.maximum.accumulate(gains, axis=1), axis=1, prepend=0) > _NO_CHANGE
    ends = np.nonzero(is_record & (following < paces / 2))
    shares = np.full(gains.shape, np.inf)
    shares[ends] = history.share_as_fast(summary, levels[ends[0], 0], spans[ends].astype(float), paces[ends])
    hardest = np.arange(baseline.cases), shares.argmin(axis=1)
    rises, peak = np.isfinite(shares[hardest]), levels.max(axis=1)

    notices.warn(
        (peak > summary.highest_prevalence_pct + _NO_CHANGE) & (peak > levels[:, 0] + _NO_CHANGE),
        marked(
            "prevalence reaches {peak:.1f}%, above the highest in the {count} surveys that we compare with, "
            "{highest:g}%."
        ),
        "prevalence",
        peak=peak,
        count=fitted_history().surveys,
        highest=summary.highest_prevalence_pct,
    )
    notices.note(
        rises & ((spans[hardest] < history.SHORTEST_SPAN) | (spans[hardest] > history.LONGEST_SPAN)),
        marked(
            "no surveyed period is as short or as long as this rise in prevalence, so its pace is graded on the "
            "nearest."
        ),
    )
    figures = calendar[first], calendar[hardest[1]], paces[hardest], shares[hardest]
    return Pace(*(np.where(rises, values, np.nan) for values in figures))
