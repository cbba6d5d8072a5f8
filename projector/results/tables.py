"""The engine's arrays as the baseline, projection and goals tables."""

import numpy as np
import polars as pl

from projector.engine.fertility.forward import Baseline, Values, pick
from projector.engine.fertility.setting import Setting
from projector.engine.study import Outcome, PathOutcome
from projector.model.aggregate import transition_phase
from projector.model.arrays import Positions
from projector.results.columns import table_of
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.levers import LEVERS, QUANTITIES, Form
from projector.spec.schema import BASELINE_NAME

CHAIN = ("chain_total_fecundity", "chain_natural_marital_tfr", "chain_marital_tfr", "chain_tfr")
_PEOPLE_KEYS = (
    "population", "women_15_49", "births", "deaths", "net_migrants", "growth_rate_pct", "dependency_ratio", "nrr",
)  # fmt: skip
_GOAL_COLUMNS = {
    "name": pl.String,
    "status": pl.String,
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
}
# Each grade, and the share of comparable periods as fast that it must exceed. The cuts are assumptions.
PACE_GRADES = {"usual": 0.35, "ambitious": 0.15, "rare": 1e-9, "unprecedented": -1.0}


def baseline_keys(baseline: Baseline) -> list[str]:
    """What the model can use, and whatever else was given. Use by method is reported as prevalence and mix."""
    keys = [key for key in QUANTITIES if key in baseline.wiring.model.keys or key in baseline.values]
    return [*(key for key in keys if key != "method_use_pct"), "tfr_predicted", "total_fecundity_implied"]


def projection_keys(outcome: Outcome) -> list[str]:
    model, first = outcome.start.setting.model, outcome.paths[BASELINE_NAME]
    quantities = [
        "prevalence_pct",
        "modern_prevalence_pct",
        "unmet_need_pct",
        "demand_satisfied_pct",
        *(key for key in LEVERS if key in model.keys),
        *["asfr_per_1000"] * model.by_age,
    ]
    keys = ["tfr", *_ranges(outcome, BASELINE_NAME), *quantities, *_changes(first), *_counts(first)]
    # Quantities that may take many columns go last, so that a spreadsheet opens on the headline figures.
    wide = {key for key in quantities if QUANTITIES[key].form is not Form.NUMBER}
    return sorted(dict.fromkeys(keys), key=lambda key: key in wide)


def row_fields(outcome: Outcome, name: str) -> Values:
    """A path's figures under the names of their columns."""
    path = outcome.paths[name]
    rates = {} if (asfr := path.fertility.asfr_per_1000) is None else {"asfr_per_1000": asfr}
    return {**path.fertility.values, **rates, **_ranges(outcome, name), **_changes(path), **_counts(path)}


def _ranges(outcome: Outcome, name: str) -> Values:
    history, drawn = outcome.paths[name].history, outcome.input_ranges
    ranges = dict(zip(("tfr_low", "tfr_high"), drawn.tfr[name], strict=True)) if drawn else {}
    return ranges | {"tfr_history": history.centre, "tfr_history_low": history.low, "tfr_history_high": history.high}


def _changes(path: PathOutcome) -> Values:
    parts = {f"tfr_change_from_{name}": part for name, part in path.change.by_determinant.items()}
    return {"tfr_change": path.change.total} | parts


def _counts(path: PathOutcome) -> Values:
    people, users, cost = path.programme.people, path.programme.users, path.programme.cost
    counts = {key: getattr(people, key) for key in _PEOPLE_KEYS} if people else {}
    if users and cost is not None:
        counts |= {"users": users.total, "modern_users": users.modern}
        counts |= {"additional_modern_users": users.additional_modern, "cost": cost}
    return counts


def baseline_table(setting: Setting, baseline: Baseline) -> pl.DataFrame:
    reported = {**baseline.values, **baseline.lagged}
    table = table_of(baseline_keys(baseline), [reported], (baseline.cases, 1), list(setting.methods))
    # Each step is worked back from the TFR, so that the chain ends at what was observed.
    marital = pl.col("tfr") / pl.col("marriage_index")
    natural = marital / pl.col("contraception_index") / pl.col("abortion_index")
    fecundity = natural / pl.col("postpartum_index")
    if "infecundity" in setting.model.determinants:
        fecundity /= pl.col("infecundity_index")
    phase = pl.Series("phase", transition_phase(table["tfr"].to_numpy()), dtype=pl.String)
    return table.with_columns(phase, **dict(zip(CHAIN, (fecundity, natural, marital, pl.col("tfr")), strict=True)))


def projection_table(outcome: Outcome, only: Positions | None = None) -> pl.DataFrame:
    cases = outcome.start.baseline.cases if only is None else len(only)
    years, names = outcome.start.years.ravel().astype(np.int64), list(outcome.paths)
    keys, methods = projection_keys(outcome), list(outcome.start.setting.methods)
    labels = pl.DataFrame(
        {
            "scenario": pl.Series(names).gather(np.tile(np.repeat(np.arange(len(names)), len(years)), cases)),
            "year": np.tile(years, cases * len(names)),
        }
    )
    fields = (row_fields(outcome, name) for name in names)
    paths = [{key: pick(path[key], only) for key in keys if key in path} for path in fields]
    return labels.hstack(table_of(keys, paths, (cases, len(years)), methods))


def goals_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and goal, in that order."""
    tables = []
    solved, level = pl.col("solved"), pl.col("level")
    for title, answer in outcome.goals.items():
        solution, dial, goal = answer.solution, answer.solution.dial, answer.solution.dial.goal
        figures = {"tfr": answer.tfr, "chance_met": answer.chance_met}
        if outcome.input_ranges:
            figures |= {key: np.array([end]) for key, end in vars(outcome.input_ranges.required[title]).items()}
        numbers = {
            "solved": solution.solved,
            "level": dial.shown(solution.position),
            "attained": solution.attained,
            "baseline_value": dial.baseline_value,
            "target_value": solution.target,
            "pace_share": answer.path.pace.share_as_fast,
            **figures,
        }
        span = goal.year - dial.start_year if goal.year and goal.solve_for not in (YEAR, PACKAGE) else None
        typed = {key: pl.lit(getattr(goal, key)) for key in ("solve_for", "year", "scenario", "shape", "limit")}
        table = pl.DataFrame({key: np.array(values) for key, values in numbers.items()}, nan_to_null=True).with_columns(
            name=pl.lit(title),
            status=pl.when(solved).then(pl.lit("solved")).otherwise(pl.lit("unreachable")),
            required=pl.when(solved).then(level),
            best=pl.when(~solved).then("attained"),
            best_at=pl.when(~solved).then(level),
            change_per_year=pl.when(solved).then((level - pl.col("baseline_value")) / pl.lit(span, pl.Float64)),
            target=pl.lit(goal.target_key),
            start_year=pl.lit(dial.start_year),
            pace_grade=_grade(pl.col("pace_share")),
            **typed,
        )
        tables.append(table.select(*(pl.col(name).cast(kind) for name, kind in _GOAL_COLUMNS.items()), *figures))
    return in_order_of_case(tables) if tables else pl.DataFrame(schema=_GOAL_COLUMNS)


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
        tables.append(table.select(pl.lit(name).alias("scenario"), pl.all(), pace_grade=_grade(pl.col("pace_share"))))
    return in_order_of_case(tables)


def _grade(share: pl.Expr) -> pl.Expr:
    return pl.coalesce(pl.when(share > least).then(pl.lit(grade)) for grade, least in PACE_GRADES.items())


def in_order_of_case(tables: list[pl.DataFrame]) -> pl.DataFrame:
    """Joins tables that each have a row for every case."""
    if len(tables) == 1:
        return tables[0]
    return pl.concat(table.with_row_index("case") for table in tables).sort("case", maintain_order=True).drop("case")
