"""The tables of the trend in modern use, and of each goal against the latest survey."""

import numpy as np
import polars as pl

from projector.engine.study import Outcome
from projector.results.goals import grade_of
from projector.spec.levers import MODERN

_TREND = {
    "year": pl.Int64,
    MODERN: pl.Float64,
    "modern_prevalence_low": pl.Float64,
    "modern_prevalence_high": pl.Float64,
}
_TEXTS = ("goal", "source", "target", "verdict", "solve_for", "verdict_now", "use_verdict")
_TRACKING = (
    "goal", "year", "source", "target", "planned", "observed", "tolerance", "verdict", "solve_for", "verdict_now",
    "level_now", "required_now", "change_per_year_now", "change_per_year_so_far", "pace_share", "use_planned",
    "use_verdict",
)  # fmt: skip


def trend_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and year, in that order; or none."""
    if (trend := outcome.trend) is None:
        return pl.DataFrame(schema=_TREND)
    shape = (outcome.start.baseline.cases, *trend.years.shape[1:])
    columns = (trend.years, trend.band.centre, trend.band.low, trend.band.high)
    return pl.DataFrame([np.broadcast_to(values, shape).flatten() for values in columns], schema=_TREND, orient="col")


def tracking_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each goal that a later survey measures."""
    rows = [
        {
            "goal": title,
            "target": answer.solution.unknown.goal.target_key,
            "solve_for": answer.solution.unknown.goal.solve_for,
        }
        | {"year": tracked.survey.year, "source": tracked.survey.source}
        | vars(tracked)
        | vars(tracked.from_now)
        for title, answer in outcome.goals.items()
        if (tracked := answer.tracked)
    ]
    schema = {key: pl.String if key in _TEXTS else pl.Float64 for key in _TRACKING}
    table = pl.DataFrame({key: [row[key] for row in rows] for key in _TRACKING}, schema=schema)
    return table.with_columns(pace_grade=grade_of(pl.col("pace_share")))
