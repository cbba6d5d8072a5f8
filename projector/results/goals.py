"""The tables on goals, in columns for any number of cases: their answers, their pace and the trend."""

from dataclasses import asdict

import numpy as np
import polars as pl

from projector.engine.credibility.uncertainty import RequiredRange
from projector.engine.start import Start
from projector.engine.study import GoalOutcome, Outcome, PathOutcome
from projector.model.arrays import Array, by_case, sum_years
from projector.results.records.goals import GoalResult
from projector.results.records.years import Now, TrendYear
from projector.results.rows import schema_of
from projector.results.tables import in_order_of_case
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import TFR
from projector.spec.verdicts import PACE_GRADES, RARE_UP_TO, ROUNDS_TO_ONE_IN_TEN, USUAL_ABOVE, PaceGrade, Status

# The range of a goal's answer is reported only with [uncertainty].
_GOAL_COLUMNS = {key: kind for key, kind in schema_of(GoalResult).items() if key not in asdict(RequiredRange())}


def pace_grade(chance: pl.Expr, share: pl.Expr) -> pl.Expr:
    """By the share. Where the trend's chance of the same rise lies at the other end, it is the middle grade."""
    disagree = ((share > USUAL_ABOVE) & (chance <= RARE_UP_TO)) | ((share <= RARE_UP_TO) & (chance > USUAL_ABOVE))
    tests = [(disagree, PaceGrade.AMBITIOUS), *((share > cut, grade) for grade, cut in PACE_GRADES.items())]
    tests.append((share.is_not_null(), PaceGrade.UNPRECEDENTED))
    return pl.coalesce(pl.when(test).then(pl.lit(str(grade))) for test, grade in tests)


def path_pace_grade(path: PathOutcome, answer: GoalOutcome | None) -> pl.Expr:
    """A chance stands in for `pace_share` where the start is only an estimate, or the target is named by its chance."""
    share, chance = pl.col("pace_share"), chance_of_the_rise(answer)
    instead = pl.lit(pl.Series(path.chance_of_use, nan_to_null=True))
    if answer and answer.solution.goal.is_set_by_chance:
        instead = pl.coalesce(instead, chance)
    stands_in = share.is_not_null() & (instead >= ROUNDS_TO_ONE_IN_TEN)
    return pace_grade(chance, pl.when(stands_in).then(instead).otherwise(share))


def chance_of_the_rise(answer: GoalOutcome | None) -> pl.Expr:
    """A goal's chance on the trend, where that is the chance of its rise in use; otherwise null."""
    if answer is None or answer.solution.goal.target is TFR or answer.solution.goal.side < 0:
        return pl.lit(None, pl.Float64)
    return pl.lit(pl.Series(np.array(answer.on_trend.chance), nan_to_null=True))


def goals_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and goal, in that order."""
    ranges = outcome.input_ranges
    tables = [
        _goal_rows(outcome.start, answer, ranges.required[title] if ranges else None)
        for title, answer in outcome.goals.items()
    ]
    return in_order_of_case(tables) if tables else pl.DataFrame(schema=_GOAL_COLUMNS)


def _goal_rows(start: Start, answer: GoalOutcome, drawn: RequiredRange | None) -> pl.DataFrame:
    solution, judgement = answer.solution, answer.judgement
    unknown, goal = solution.unknown, solution.goal
    solved, level, attained = solution.solved, unknown.shown(solution.value), solution.attained
    span = goal.year - unknown.start_year if goal.year and goal.solve_for not in (YEAR, PACKAGE) else np.nan
    unspent = np.where(solved & (attained < solution.target * (1 - 1e-9)), solution.target - attained, 0)
    for_each = {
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
        "chance_on_trend": answer.on_trend.chance,
        "why_no_chance_met": answer.chances.why_none,
        "unchanged_value": solution.unchanged,
        "unspent": unspent if goal.target.is_budget else np.nan * unspent,
        **answer.when_due,
        **{f"target_{word}": level for word, level in answer.on_trend.levels.items()},
        "required_for_even_chance": answer.required_for_even_chance,
        "plan_cost": _plan_cost(start, answer),
    }
    for_all = {key: getattr(goal, key) for key in ("solve_for", "year", "scenario", "shape", "limit")} | {
        "name": goal.title,
        "target": goal.target.key,
        "start_year": unknown.start_year,
        "aim": None if goal.target.is_budget else goal.aim or "exactly",
        "growth": goal.growing,
        "holds": judgement.holds and str(judgement.holds),
        "replaces": " ".join(unknown.replaced) or None,
        "why_no_chance_on_trend": answer.on_trend.why_none and str(answer.on_trend.why_none),
        "budget_from": goal.budget_from or start.file.first_plan_year if goal.target.is_budget else None,
    }
    table = pl.DataFrame({key: np.array(values) for key, values in for_each.items()}, nan_to_null=True)
    columns = {key: pl.lit(value, _GOAL_COLUMNS[key]) for key, value in for_all.items()} | {
        "pace_grade": path_pace_grade(answer.path, answer)
    }
    columns["why_no_chance_met"] = pl.col("why_no_chance_met").replace("", None)
    ends = {key: pl.lit(end).fill_nan(None) for key, end in vars(drawn).items()} if drawn else {}
    return table.select(**{key: columns.get(key, pl.col(key)) for key in _GOAL_COLUMNS}, **ends)


def _plan_cost(start: Start, answer: GoalOutcome) -> Array:
    """From the plan's first year through the goal's; nan if that is not projected, or a price is missing."""
    unknown, years = answer.solution.unknown, start.years
    due = np.ceil(unknown.when(unknown.shown(answer.solution.value)))
    cost = sum_years(
        np.where((years >= start.file.first_plan_year) & (years <= due), answer.path.finance.total_cost, 0)
    )
    is_known = (due <= start.last_year) & start.programme.supply.has_prices
    return np.broadcast_to(np.where(is_known, cost, np.nan).ravel(), start.baseline.cases)


def now_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case; or none, without `plan_from`."""
    baseline, schema = outcome.start.baseline, schema_of(Now)
    if outcome.now is None or baseline.surveyed is None:
        return pl.DataFrame(schema=schema)
    figures = {**baseline.values, **vars(outcome.now)}
    figures |= {"year": by_case(baseline.year), "last_survey_year": by_case(int(baseline.surveyed.last_year))}
    if (all_women := outcome.paths[BASELINE_NAME].programme.all_women_modern_pct) is not None:
        figures[ALL_WOMEN] = all_women[:, :1]
    columns = {key: np.array(np.broadcast_to(np.ravel(figures.get(key, np.nan)), baseline.cases)) for key in schema}
    return pl.DataFrame(columns, nan_to_null=True).cast(dict(schema))  # type: ignore[arg-type]


def pace_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and path, with nulls where prevalence does not rise."""
    tables = []
    for name, path in outcome.paths.items():
        table = pl.DataFrame(vars(path.pace), nan_to_null=True).rename({"share_as_fast": "pace_share"})
        table = table.cast({"from_year": pl.Int64, "to_year": pl.Int64})
        tables.append(
            table.select(
                pl.lit(name).alias("scenario"),
                pl.all(),
                pace_grade=path_pace_grade(path, outcome.goals.get(name)),
            )
        )
    return in_order_of_case(tables)


def trend_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and year, in that order; or none."""
    if (trend := outcome.trend) is None:
        return pl.DataFrame(schema=schema_of(TrendYear))
    shape = (outcome.start.baseline.cases, *trend.years.shape[1:])
    columns = (trend.years, trend.band.centre, trend.band.low, trend.band.high)
    return pl.DataFrame([np.broadcast_to(own, shape).flatten() for own in columns], schema_of(TrendYear), orient="col")
