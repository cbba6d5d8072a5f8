"""The indices of each survey in a table, and how well they predict its TFR."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from projector.engine.areas.batches import batches, report_refusals, summarise_warnings
from projector.engine.fertility.baseline import resolve_baseline
from projector.engine.fertility.checks import KeyChecks
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.links import PublishedModel
from projector.engine.fertility.model import FertilityModel
from projector.engine.notices import ANY_YEAR
from projector.language import t
from projector.model.aggregate import transition_phase
from projector.model.arrays import Array
from projector.model.decomposition import order_free_contributions
from projector.results.notebook import ShownInNotebooks
from projector.spec.levers import INDICES
from projector.spec.surveys import Surveys, refuse_repeats


@dataclass(frozen=True, eq=False, repr=False)
class IndexAnalysis(ShownInNotebooks):
    path: Path  # of the table
    model: PublishedModel
    rows: pl.DataFrame
    warnings: list[str]

    @property
    def summary(self) -> dict[str, Any]:
        error, fecundity = self.rows["tfr_error"], self.rows["total_fecundity_implied"]
        errors = {"count": error.count(), "bias": error.mean(), "sd_error": error.std()}
        return errors | {"mean_total_fecundity": fecundity.mean()}

    def to_dict(self) -> dict[str, Any]:
        rows = self.rows.to_dicts()
        return {"model": self.model.name, "rows": rows, "summary": self.summary, "warnings": self.warnings}


def analyse_indices(surveys: Surveys, model: FertilityModel, needs_tfr: bool = False) -> IndexAnalysis:
    """Raises `InputError` with every bad row."""
    refuse_repeats(surveys, ["place", "year"])
    determinants = model.published.determinants
    names = ["tfr", *(INDICES[name] for name in determinants), "tfr_predicted", "tfr_error", "total_fecundity_implied"]
    names += [f"births_inhibited_{name}" for name in determinants]
    columns = {name: np.full(len(surveys.lines), np.nan) for name in names}
    assumed = np.zeros(len(surveys.lines), bool)
    all_batches = list(batches(surveys, model))
    for batch in all_batches:
        baseline = resolve_baseline(batch.model, ANY_YEAR, batch.stated, batch.notices, cases=len(batch.rows))
        report_refusals(surveys, batch, KeyChecks(batch.model, batch.stated).of_abortion_estimate())
        if needs_tfr and not _is_observed(baseline):
            surveys.refuse(batch.rows, "tfr", lambda _: t("it is missing, and a change cannot be split without it."))
        if not surveys.problems:
            for name, values in _figures(baseline).items():
                columns[name][batch.rows] = values.ravel()
        has_input = not baseline.stated.isdisjoint(baseline.equations.sources_of(["abortion_index"]))
        assumed[batch.rows] = "abortion_index" in baseline.values and not has_input
    surveys.raise_problems()

    labels = surveys.labels.select("place", "year", "group")
    if (labels["year"] % 1 == 0).all():
        labels = labels.cast({"year": pl.Int64})
    rows = labels.hstack(pl.DataFrame(columns, nan_to_null=True)).with_columns(
        phase=pl.when(pl.col("tfr").is_not_null()).then(pl.Series(transition_phase(columns["tfr"]), dtype=pl.String)),
        abortion_assumed=pl.Series(assumed),
    )
    warnings = [*surveys.warnings, *summarise_warnings(surveys, all_batches)]
    return IndexAnalysis(surveys.path, model.published, rows, list(map(str, warnings)))


def _is_observed(baseline: Baseline) -> bool:
    return not baseline.stated.isdisjoint({"tfr", "asfr_per_1000"})


def _figures(baseline: Baseline) -> dict[str, Array]:
    values, determinants = baseline.values, baseline.equations.published.determinants
    keys = [*(INDICES[name] for name in determinants), "tfr_predicted", "total_fecundity_implied"]
    if _is_observed(baseline):
        keys.append("tfr")
    figures = {key: values[key] for key in keys if key in values}
    if "tfr_predicted" in values:
        if _is_observed(baseline):
            figures["tfr_error"] = values["tfr_predicted"] - values["tfr"]
        fecundity = values.get("total_fecundity_implied", values["total_fecundity"])
        parts = order_free_contributions(fecundity, {name: values[INDICES[name]] for name in determinants})
        figures |= {f"births_inhibited_{name}": 0.0 - part for name, part in parts.items()}
    return figures
