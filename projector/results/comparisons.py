"""The tables that set goals beside each other, and beside a later survey."""

import numpy as np
import polars as pl

from projector.engine.goals.agreement import TargetPair
from projector.engine.study import Outcome
from projector.results.goals import PACE_GRADE
from projector.results.records.comparisons import Tracking
from projector.results.rows import schema_of
from projector.results.tables import in_order_of_case

_COMPARED_AGAIN = ("tfr_at_use_target", "use_for_tfr_target", "tfr_shortfall", "verdict")  # from a later survey


def agreement_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and pair of goals, with a null verdict where they are not compared; or none."""
    tables, now = [], {pair.titles: pair for pair in outcome.agreements_now}
    for pair in outcome.agreements:
        (tfr_goal, use_goal), on_use = pair.titles, pair.on_use.goal
        names = {"year": on_use.year, "tfr_goal": tfr_goal, "use_goal": use_goal, "use": on_use.target.key}
        table = _compared(pair).select(*(pl.lit(value).alias(key) for key, value in names.items()), pl.all())
        again = now.get(pair.titles)
        later = _compared(again).row(0, named=True) if again else {}
        fields = {f"{key}_now": pl.lit(later.get(key), table.schema[key]) for key in _COMPARED_AGAIN}
        year_now = again.on_use.unknown.baseline.year if again else None
        tables.append(table.with_columns(**fields, year_now=pl.lit(year_now, pl.Int64)))
    return in_order_of_case(tables) if tables else pl.DataFrame()


def _compared(pair: TargetPair) -> pl.DataFrame:
    figures = {
        "tfr_target": np.array(pair.on_tfr.target),
        "use_target": np.array(pair.on_use.target),
        "tfr_at_use_target": np.array(pair.tfr_at_use_target),
        "use_for_tfr_target": pair.use_for_tfr_target,
        "tfr_shortfall": pair.tfr_shortfall,
        "use_shortfall": (pair.use_for_tfr_target - pair.on_use.target) * pair.on_use.goal.target.direction,
    }
    verdict = pl.when(pl.Series(pair.applies)).then(pl.Series(pair.verdict))
    return pl.DataFrame(figures, nan_to_null=True).with_columns(verdict=verdict)


def tracking_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each goal that a later survey measures."""
    rows = []
    for answer in outcome.goals.values():
        if tracked := answer.tracked:
            goal, survey = answer.solution.goal, tracked.survey
            names = {"goal": goal.title, "target": goal.target.key, "solve_for": goal.solve_for}
            rows.append(names | {"year": survey.year, "source": survey.source} | vars(tracked) | vars(tracked.from_now))
    schema = schema_of(Tracking)
    return pl.DataFrame({key: [row.get(key) for row in rows] for key in schema}, schema).with_columns(
        pace_grade=PACE_GRADE
    )
