"""The tables of goals, of their pace, and of whether their targets agree."""

import numpy as np
import polars as pl

from projector.engine.credibility.uncertainty import RequiredRange
from projector.engine.goals.agreement import AGREE_WITHIN, Agreement
from projector.engine.study import GoalOutcome, Outcome
from projector.results.tables import in_order_of_case
from projector.spec.goals import PACKAGE, TARGETS, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE

_GOAL_COLUMNS = {
    "name": pl.String,
    "status": pl.String,
    "verdict": pl.String,
    "is_plan": pl.Boolean,
    "solve_for": pl.String,
    "required": pl.Float64,
    "best": pl.Float64,
    "best_at": pl.Float64,
    "baseline_value": pl.Float64,
    "change_per_year": pl.Float64,
    "target": pl.String,
    "target_value": pl.Float64,
    "start_year": pl.Int64,
    "year": pl.Int64,
    "scenario": pl.String,
    "shape": pl.String,
    "limit": pl.Float64,
    "pace_share": pl.Float64,
    "pace_grade": pl.String,
    "tfr": pl.Float64,
    "chance_met": pl.Float64,
    "chance_met_unchanged": pl.Float64,
    PREVALENCE: pl.Float64,
    MODERN: pl.Float64,
    ALL_WOMEN: pl.Float64,
    "unchanged_value": pl.Float64,
    "aim": pl.String,
    "growth": pl.String,
    "holds": pl.String,
    "replaces": pl.String,
    "passes_demand": pl.Boolean,
    "budget_from": pl.Int64,
    "unspent": pl.Float64,
    "chance_on_trend": pl.Float64,
}
# Each grade, and the share of comparable periods as fast that it must exceed. The cuts are assumptions.
PACE_GRADES = {"usual": 0.35, "ambitious": 0.15, "rare": 1e-9, "unprecedented": -1.0}


def goals_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and goal, in that order."""
    ranges = outcome.input_ranges
    tables = [_goal_rows(answer, ranges.required[title] if ranges else None) for title, answer in outcome.goals.items()]
    return in_order_of_case(tables) if tables else pl.DataFrame(schema=_GOAL_COLUMNS)


def _goal_rows(answer: GoalOutcome, drawn: RequiredRange | None) -> pl.DataFrame:
    solution, verdict, unknown, goal = (
        answer.solution,
        answer.verdict,
        answer.solution.unknown,
        answer.solution.unknown.goal,
    )
    solved, level, attained = solution.solved, unknown.shown(solution.value), solution.attained
    span = goal.year - unknown.start_year if goal.year and goal.solve_for not in (YEAR, PACKAGE) else np.nan
    unspent = np.where(solved & (attained < solution.target * (1 - 1e-9)), solution.target - attained, 0)
    by_case = {
        "status": np.where(solved, "solved", "unreachable"),
        "verdict": np.select([verdict.already_met, solved], ["already_met", "needs_change"], "out_of_reach"),
        "is_plan": ~verdict.needs_less_use,
        "passes_demand": verdict.passes_demand,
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
        "unspent": unspent if goal.budget is not None else np.nan * unspent,
        **answer.when_due,
    }
    for_all = {key: getattr(goal, key) for key in ("solve_for", "year", "scenario", "shape", "limit")} | {
        "name": goal.title,
        "target": goal.target_key,
        "start_year": unknown.start_year,
        "aim": None if goal.budget is not None else goal.aim or "exactly",
        "growth": goal.growing,
        "holds": verdict.holds,
        "replaces": " ".join(unknown.replaced) or None,
        "budget_from": None if goal.budget is None else goal.budget_from or unknown.baseline.year,
    }
    table = pl.DataFrame({key: np.array(values) for key, values in by_case.items()}, nan_to_null=True)
    constants = {key: pl.lit(value, _GOAL_COLUMNS[key]) for key, value in for_all.items()}
    columns = constants | {"pace_grade": grade_of(pl.col("pace_share"))}
    ends = {key: pl.lit(end).fill_nan(None) for key, end in vars(drawn).items()} if drawn else {}
    return table.select(**{key: columns.get(key, pl.col(key)) for key in _GOAL_COLUMNS}, **ends)


_COMPARED_AGAIN = ("tfr_at_use_target", "use_for_tfr_target", "tfr_shortfall", "verdict")  # from a later survey


def agreement_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and pair of goals, with a null verdict where they are not compared; or none."""
    tables, now = [], {_titles(pair): pair for pair in outcome.agreements_now}
    for pair in outcome.agreements:
        (tfr_goal, use_goal), on_use = _titles(pair), pair.on_use.unknown.goal
        names = {"year": on_use.year, "tfr_goal": tfr_goal, "use_goal": use_goal, "use": on_use.target_key}
        table = _compared(pair).select(*(pl.lit(value).alias(key) for key, value in names.items()), pl.all())
        again = now.get(_titles(pair))
        later = _compared(again).row(0, named=True) if again else {}
        fields = {f"{key}_now": pl.lit(later.get(key), table.schema[key]) for key in _COMPARED_AGAIN}
        tables.append(
            table.with_columns(**fields, year_now=pl.lit(again and again.on_use.unknown.baseline.year, pl.Int64))
        )
    return in_order_of_case(tables) if tables else pl.DataFrame()


def _titles(pair: Agreement) -> tuple[str, str]:
    return pair.on_tfr.unknown.goal.title, pair.on_use.unknown.goal.title


def _compared(pair: Agreement) -> pl.DataFrame:
    shortfall = pair.tfr_at_use_target - pair.on_tfr.target
    verdict = np.select([shortfall > AGREE_WITHIN, shortfall < -AGREE_WITHIN], ["falls_short", "goes_beyond"], "agree")
    figures = {
        "tfr_target": np.array(pair.on_tfr.target),
        "use_target": np.array(pair.on_use.target),
        "tfr_at_use_target": np.array(pair.tfr_at_use_target),
        "use_for_tfr_target": pair.use_for_tfr_target,
        "tfr_shortfall": shortfall,
        "use_shortfall": (pair.use_for_tfr_target - pair.on_use.target) * TARGETS[pair.on_use.unknown.goal.target_key],
    }
    return pl.DataFrame(figures, nan_to_null=True).with_columns(
        verdict=pl.when(pl.Series(pair.applies)).then(pl.Series(verdict))
    )


def pace_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and path, with nulls where prevalence does not rise."""
    tables = []
    for name, path in outcome.paths.items():
        pace = path.pace
        numbers = {
            "from_year": pace.from_year,
            "to_year": pace.to_year,
            "change_per_year": pace.change_per_year,
            "pace_share": pace.share_as_fast,
        }
        table = pl.DataFrame(numbers, nan_to_null=True).cast({"from_year": pl.Int64, "to_year": pl.Int64})
        tables.append(table.select(pl.lit(name).alias("scenario"), pl.all(), pace_grade=grade_of(pl.col("pace_share"))))
    return in_order_of_case(tables)


def grade_of(share: pl.Expr) -> pl.Expr:
    return pl.coalesce(pl.when(share > least).then(pl.lit(grade)) for grade, least in PACE_GRADES.items())
