"""The engine's arrays as the baseline, projection and goals tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from projector.engine.fertility.forward import Baseline, Values, pick
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.model import UN_ROW, FertilityModel
from projector.engine.study import Outcome, PathOutcome
from projector.model.aggregate import transition_phase
from projector.model.arrays import Array, Positions
from projector.results.columns import gather, table_of
from projector.sources.population.un_population import yearly_tfr
from projector.spec.levers import ALL_WOMEN, LEVERS, MODERN, PREVALENCE, QUANTITIES, TRADITIONAL, Form
from projector.spec.schema import BASELINE_NAME

GROUP_PREFIX = "groups_"
CHAIN = ("chain_total_fecundity", "chain_natural_marital_tfr", "chain_marital_tfr", "chain_tfr")


def baseline_keys(baseline: Baseline) -> list[str]:
    """What the model can use, and whatever else was given. Use by method is reported as prevalence and mix."""
    keys = [key for key in QUANTITIES if key in baseline.equations.published.keys or key in baseline.values]
    return [*(key for key in keys if key != "method_use_pct"), "tfr_predicted", "total_fecundity_implied"]


def projection_keys(outcome: Outcome) -> list[str]:
    model, first = outcome.start.model.published, outcome.paths[BASELINE_NAME]
    quantities = [PREVALENCE, MODERN, TRADITIONAL]
    if first.programme.all_women_modern_pct is not None:
        quantities.append(ALL_WOMEN)
    quantities += ["unmet_need_pct", "demand_satisfied_pct", *(key for key in LEVERS if key in model.keys)]
    if "asfr_per_1000" in outcome.start.baseline.values:
        quantities.append("asfr_per_1000")
    keys = ["tfr", *_ranges(outcome, BASELINE_NAME), *quantities, *_changes(first)]
    keys += [*first.programme.figures, *_groups(outcome, first)]
    # Quantities that may take many columns go last, so that a spreadsheet opens on the headline figures.
    wide = {key for key in quantities if QUANTITIES[key].form is not Form.NUMBER}
    return sorted(dict.fromkeys(keys), key=lambda key: key in wide)


def _row_fields(outcome: Outcome, name: str) -> Values:
    """A path's figures under the names of their columns."""
    path = outcome.paths[name]
    rates = {} if (asfr := path.fertility.asfr_per_1000) is None else {"asfr_per_1000": asfr}
    values = _reported(path.fertility.values, path.fertility.baseline) | rates
    return values | _ranges(outcome, name) | _changes(path) | path.programme.figures | _groups(outcome, path)


def _reported(values: Mapping[str, Array], baseline: Baseline) -> Values:
    """Traditional use that is unknown counts as none in the model, but is not reported as a figure."""
    return {
        key: value for key, value in values.items() if key != TRADITIONAL or not knows_only_modern_use(baseline.stated)
    }


def _ranges(outcome: Outcome, name: str) -> Values:
    history, drawn = outcome.paths[name].history, outcome.input_ranges
    ranges = dict(zip(("tfr_low", "tfr_high"), drawn.tfr[name], strict=True)) if drawn else {}
    ranges |= {"tfr_history": history.centre, "tfr_history_low": history.low, "tfr_history_high": history.high}
    return ranges | {"tfr_un": yearly_tfr(outcome.start.baseline.values[UN_ROW], outcome.start.years)}


def _changes(path: PathOutcome) -> Values:
    parts = {f"tfr_change_from_{name}": part for name, part in path.change.by_determinant.items()}
    return {"tfr_change": path.change.total} | parts


def _groups(outcome: Outcome, path: PathOutcome) -> Values:
    if (people := path.programme.people) is None:
        return {}
    return {GROUP_PREFIX + name: people.groups[..., n : n + 1] for n, name in enumerate(outcome.start.programme.groups)}


def baseline_table(model: FertilityModel, baseline: Baseline) -> pl.DataFrame:
    reported = _reported({**baseline.values, **baseline.lagged}, baseline)
    table = table_of(baseline_keys(baseline), [reported], (baseline.cases, 1), list(model.methods))
    # Each step is worked back from the TFR, so that the chain ends at what was observed.
    marital = pl.col("tfr") / pl.col("marriage_index")
    natural = marital / pl.col("contraception_index") / pl.col("abortion_index")
    fecundity = natural / pl.col("postpartum_index")
    if "infecundity" in model.published.determinants:
        fecundity /= pl.col("infecundity_index")
    phase = pl.Series("phase", transition_phase(table["tfr"].to_numpy()), dtype=pl.String)
    return table.with_columns(phase, **dict(zip(CHAIN, (fecundity, natural, marital, pl.col("tfr")), strict=True)))


def projection_table(outcome: Outcome, only: Positions | None = None) -> pl.DataFrame:
    cases = outcome.start.baseline.cases if only is None else len(only)
    years, names = outcome.start.years.ravel().astype(np.int64), list(outcome.paths)
    keys, methods = projection_keys(outcome), list(outcome.start.model.methods)
    labels = pl.DataFrame(
        {
            "scenario": pl.Series(names).gather(np.tile(np.repeat(np.arange(len(names)), len(years)), cases)),
            "year": np.tile(years, cases * len(names)),
        }
    )
    fields = (_row_fields(outcome, name) for name in names)
    paths = [{key: pick(path[key], only) for key in keys if key in path} for path in fields]
    table = labels.hstack(table_of(keys, paths, (cases, len(years)), methods))
    is_plan = np.ones((outcome.start.baseline.cases, len(names)), bool)
    for title, goal in outcome.goals.items():
        is_plan[:, names.index(title)] = ~goal.judgement.needs_less_use
    return table.with_columns(is_plan=np.repeat(is_plan if only is None else is_plan[only], len(years)))


def rows_by_path(table: pl.DataFrame, keys: Sequence[str], methods: Sequence[str]) -> dict[str, list[dict[str, Any]]]:
    """As JSON has them: a quantity by age or by method is one value again, and so are the groups."""
    paths: dict[str, list[dict[str, Any]]] = {}
    for row in table.iter_rows(named=True):
        values = {key: gather(key, row, methods) for key in keys if not key.startswith(GROUP_PREFIX)}
        if groups := {key.removeprefix(GROUP_PREFIX): row[key] for key in keys if key.startswith(GROUP_PREFIX)}:
            values["groups"] = groups
        paths.setdefault(row["scenario"], []).append({"year": row["year"], **values})
    return paths


def in_order_of_case(tables: list[pl.DataFrame]) -> pl.DataFrame:
    """Joins tables that each have a row for every case."""
    if len(tables) == 1:
        return tables[0]
    return pl.concat(table.with_row_index("case") for table in tables).sort("case", maintain_order=True).drop("case")


def baseline_figures(model: FertilityModel, baseline: Baseline) -> Iterator[dict[str, Any]]:
    """For each case, as results.json has them."""
    for row in baseline_table(model, baseline).iter_rows(named=True):
        yield {
            "year": baseline.year,
            **{key: gather(key, row, list(model.methods)) for key in baseline_keys(baseline)},
            "chain": {key.removeprefix("chain_"): row[key] for key in CHAIN},
            "phase": row["phase"],
        }
