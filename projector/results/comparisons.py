"""The tables that set goals beside each other, and beside a later survey."""

from collections.abc import Callable, Iterable

import numpy as np
import polars as pl

from projector.engine.credibility.track_record import chances_met
from projector.engine.goals.agreement import TargetPair
from projector.engine.study import Outcome
from projector.results.goals import chance_of_the_rise, pace_grade
from projector.results.records.comparisons import Tracking
from projector.results.rows import schema_of
from projector.results.tables import in_order_of_case
from projector.spec.verdicts import AgreementVerdict

_UNLIKELY_BELOW = 1 / 3  # a chance. An assumption: the odds against are more than two to one.


def agreement_table(outcome: Outcome) -> pl.DataFrame:
    """Each target for use beside each one for the TFR."""
    again = ("tfr_at_use_target", "use_for_tfr_target", "tfr_shortfall", "verdict", "chance_met", "is_unlikely")
    return _pairs_table(outcome, (pair for pair in outcome.agreements if pair.is_on_tfr), _beside_tfr, again)


def use_agreement_table(outcome: Outcome) -> pl.DataFrame:
    """Each target for use beside each one for another measure of use."""
    again = ("other_at_use_target", "use_for_other_target", "other_shortfall", "verdict")
    return _pairs_table(outcome, (pair for pair in outcome.agreements if not pair.is_on_tfr), _beside_use, again)


def _pairs_table(
    outcome: Outcome, pairs: Iterable[TargetPair], rows: Callable[[TargetPair], pl.DataFrame], again: Iterable[str]
) -> pl.DataFrame:
    """A row for each case and pair, with a null verdict where they are not compared; or none.

    The columns named in `again` are also given from a later survey.
    """
    tables, now = [], {pair.titles: pair for pair in outcome.agreements_now}
    for pair in pairs:
        table, later = rows(pair), now.get(pair.titles)
        row = rows(later).row(0, named=True) if later else {}
        fields = {f"{key}_now": pl.lit(row.get(key), table.schema[key]) for key in again}
        year_now = later.on_use.unknown.baseline.year if later else None
        tables.append(table.with_columns(**fields, year_now=pl.lit(year_now, pl.Int64)))
    return in_order_of_case(tables) if tables else pl.DataFrame()


def _beside_tfr(pair: TargetPair) -> pl.DataFrame:
    table = _compared(pair, "tfr").drop("tfr")
    chance = pl.Series(chances_met(pair.at_use_target).if_delivered, nan_to_null=True)
    is_enough = pl.col("verdict") != AgreementVerdict.FALLS_SHORT.value
    return table.with_columns(chance_met=chance).with_columns(
        is_unlikely=is_enough & (pl.col("chance_met") < _UNLIKELY_BELOW)
    )


def _beside_use(pair: TargetPair) -> pl.DataFrame:
    return _compared(pair, "other")


def _compared(pair: TargetPair, other: str) -> pl.DataFrame:
    """`other` is what the columns call the second target."""
    goal, other_goal = pair.on_use.goal, pair.other.goal
    names = {"year": goal.year, f"{other}_goal": other_goal.title, "use_goal": goal.title}
    names |= {"use": goal.target.key, other: other_goal.target.key}
    figures = {
        f"{other}_target": np.array(pair.other.target),
        "use_target": np.array(pair.on_use.target),
        f"{other}_at_use_target": np.array(pair.other_at_use_target),
        f"use_for_{other}_target": pair.use_for_other,
        f"{other}_shortfall": pair.shortfall,
        "use_shortfall": pair.use_shortfall,
    }
    verdict = pl.when(pl.Series(pair.applies)).then(pl.Series(pair.verdict))
    table = pl.DataFrame(figures, nan_to_null=True)
    return table.select(*(pl.lit(value).alias(key) for key, value in names.items()), pl.all(), verdict=verdict)


def tracking_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each goal of which a later survey says anything."""
    rows, chances = [], []
    for answer in outcome.goals.values():
        if tracked := answer.tracked:
            goal, reading, found = answer.solution.goal, tracked.reading, tracked.found
            row: dict[str, object] = {"goal": goal.title, "target": goal.target.key, "solve_for": goal.solve_for}
            row |= {"year": reading.survey.year, "source": reading.survey.source}
            row |= {"observed": reading.value, "tolerance": reading.tolerance}
            row |= {"judged_year": found.year, "judged_value": found.value, "judged_use": found.use}
            row |= {"is_worked_out": found.is_worked_out, "survey_before": found.survey_before}
            rows.append(row | vars(tracked) | vars(tracked.from_now))
            chances.append(pl.select(chance_of_the_rise(answer)).item())
    schema = schema_of(Tracking)
    return pl.DataFrame({key: [row.get(key) for row in rows] for key in schema}, schema).with_columns(
        pace_grade=pace_grade(pl.lit(pl.Series(chances, dtype=pl.Float64)), pl.col("pace_share"))
    )
