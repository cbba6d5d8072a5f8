"""The tables on goals, in columns for any number of cases: their answers, pace, agreement, tracking and the trend."""

from dataclasses import asdict

import numpy as np
import polars as pl

from projector.engine.credibility.uncertainty import RequiredRange
from projector.engine.goals.agreement import TargetPair
from projector.engine.study import GoalOutcome, Outcome
from projector.results.records import GoalResult, Tracking, TrendYear
from projector.results.rows import schema_of
from projector.results.tables import in_order_of_case
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.verdicts import PaceGrade, Status

# The range of a goal's answer is reported only with [uncertainty].
_GOAL_COLUMNS = {key: kind for key, kind in schema_of(GoalResult).items() if key not in asdict(RequiredRange())}
_COMPARED_AGAIN = ("tfr_at_use_target", "use_for_tfr_target", "tfr_shortfall", "verdict")  # from a later survey
# Each grade, and the share of comparable periods as fast that it must exceed. The cuts are assumptions.
_PACE_GRADES = {PaceGrade.USUAL: 0.35, PaceGrade.AMBITIOUS: 0.15, PaceGrade.RARE: 1e-9, PaceGrade.UNPRECEDENTED: -1.0}
_GRADE = pl.coalesce(
    pl.when(pl.col("pace_share") > cut).then(pl.lit(str(grade))) for grade, cut in _PACE_GRADES.items()
)


def goals_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and goal, in that order."""
    ranges = outcome.input_ranges
    tables = [_goal_rows(answer, ranges.required[title] if ranges else None) for title, answer in outcome.goals.items()]
    return in_order_of_case(tables) if tables else pl.DataFrame(schema=_GOAL_COLUMNS)


def _goal_rows(answer: GoalOutcome, drawn: RequiredRange | None) -> pl.DataFrame:
    solution, judgement = answer.solution, answer.judgement
    unknown, goal = solution.unknown, solution.goal
    solved, level, attained = solution.solved, unknown.shown(solution.value), solution.attained
    span = goal.year - unknown.start_year if goal.year and goal.solve_for not in (YEAR, PACKAGE) else np.nan
    unspent = np.where(solved & (attained < solution.target * (1 - 1e-9)), solution.target - attained, 0)
    by_case = {
        "status": np.where(solved, Status.SOLVED, Status.UNREACHABLE),
        "verdict": judgement.verdict,
        "is_plan": ~judgement.needs_less_use,
        "passes_demand": judgement.passes_demand,
        "required": np.where(solved, level, np.nan),
        "best": np.where(solved, np.nan, attained),
        "best_at": np.where(solved, np.nan, level),
        "baseline_value": unknown.baseline_value,
        "change_per_year": np.where(solved, (level - unknown.baseline_value) / span, np.nan),
        "target_value": solution.target,
        "pace_share": answer.path.pace.share_as_fast,
        "chance_met": answer.chances.if_delivered,
        "chance_met_unchanged": answer.chances.if_unchanged,
        "chance_on_trend": answer.chance_on_trend,
        "unchanged_value": solution.unchanged,
        "unspent": unspent if goal.target.is_budget else np.nan * unspent,
        **answer.when_due,
    }
    for_all = {key: getattr(goal, key) for key in ("solve_for", "year", "scenario", "shape", "limit")} | {
        "name": goal.title,
        "target": goal.target.key,
        "start_year": unknown.start_year,
        "aim": None if goal.target.is_budget else goal.aim or "exactly",
        "growth": goal.growing,
        "holds": judgement.holds and str(judgement.holds),
        "replaces": " ".join(unknown.replaced) or None,
        "budget_from": goal.budget_from or unknown.baseline.year if goal.target.is_budget else None,
    }
    table = pl.DataFrame({key: np.array(values) for key, values in by_case.items()}, nan_to_null=True)
    columns = {key: pl.lit(value, _GOAL_COLUMNS[key]) for key, value in for_all.items()} | {"pace_grade": _GRADE}
    ends = {key: pl.lit(end).fill_nan(None) for key, end in vars(drawn).items()} if drawn else {}
    return table.select(**{key: columns.get(key, pl.col(key)) for key in _GOAL_COLUMNS}, **ends)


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


def pace_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and path, with nulls where prevalence does not rise."""
    tables = []
    for name, path in outcome.paths.items():
        table = pl.DataFrame(vars(path.pace), nan_to_null=True).rename({"share_as_fast": "pace_share"})
        table = table.cast({"from_year": pl.Int64, "to_year": pl.Int64})
        tables.append(table.select(pl.lit(name).alias("scenario"), pl.all(), pace_grade=_GRADE))
    return in_order_of_case(tables)


def tracking_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each goal that a later survey measures."""
    rows = []
    for answer in outcome.goals.values():
        if tracked := answer.tracked:
            goal, survey = answer.solution.goal, tracked.survey
            names = {"goal": goal.title, "target": goal.target.key, "solve_for": goal.solve_for}
            rows.append(names | {"year": survey.year, "source": survey.source} | vars(tracked) | vars(tracked.from_now))
    schema = schema_of(Tracking)
    return pl.DataFrame({key: [row.get(key) for row in rows] for key in schema}, schema).with_columns(pace_grade=_GRADE)


def trend_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and year, in that order; or none."""
    if (trend := outcome.trend) is None:
        return pl.DataFrame(schema=schema_of(TrendYear))
    shape = (outcome.start.baseline.cases, *trend.years.shape[1:])
    columns = (trend.years, trend.band.centre, trend.band.low, trend.band.high)
    return pl.DataFrame([np.broadcast_to(own, shape).flatten() for own in columns], schema_of(TrendYear), orient="col")
