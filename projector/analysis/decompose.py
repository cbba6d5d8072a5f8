"""What accounts for the change in TFR between each place's successive surveys."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from scipy.special import stdtr

from projector.analysis.indices import analyse_indices
from projector.engine.fertility.links import DETERMINANT_NAMES, PublishedModel
from projector.engine.fertility.model import FertilityModel
from projector.language import marked, t
from projector.model.decomposition import bongaarts_potter, order_free_contributions
from projector.problems import InputError
from projector.results.notebook import ShownInNotebooks
from projector.spec.levers import INDICES
from projector.spec.surveys import Surveys


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(ShownInNotebooks):
    path: Path  # of the table
    model: PublishedModel
    changes: pl.DataFrame
    groups: pl.DataFrame
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        tables = {"changes": self.changes.to_dicts(), "groups": self.groups.to_dicts()}
        return {"model": self.model.name, **tables, "warnings": self.warnings}


def decompose_changes(surveys: Surveys, model: FertilityModel) -> Decomposition:
    groups = surveys.labels.select(pl.col("group").drop_nulls().first().over("place")).to_series()
    strays = (surveys.labels["group"] != groups).fill_null(False).to_numpy()
    template = marked('an earlier row puts this place in "{group}"; keep to one group.')
    surveys.refuse(strays, "group", lambda row: t(template, group=groups[row]))
    analysis = analyse_indices(surveys, model, needs_tfr=True)

    rows = analysis.rows.with_columns(group=groups).with_row_index()
    rows = rows.sort(pl.col("index").min().over("place"), "year")
    successive = (rows["place"] == rows["place"].shift(-1)).fill_null(False).arg_true()
    if not len(successive):
        raise InputError(surveys.path, t("has no place with two surveys. Give each place a row for each year."))
    before = len(surveys.warnings)
    alone = rows.filter(~pl.col("place").is_duplicated())["index"].to_numpy()
    surveys.warn(alone, lambda _: t("it is the place's only survey, so it is left out."))

    published = model.published
    changes = _changes(published, rows[successive], rows[successive + 1])
    for name in published.determinants:
        unknown = rows[successive + 1].filter(changes[f"{name}_pct"].is_null())["index"].to_numpy()
        template = marked("{determinant} is not measured in both surveys, so the residual holds it.")
        message = t(template, determinant=t(DETERMINANT_NAMES[name]))
        surveys.warn(unknown, lambda _, message=message: message)  # type: ignore[misc]
    warnings = surveys.warnings[before:] + analysis.warnings
    return Decomposition(surveys.path, published, changes, _groups(published, rows), warnings)


def _comparable(first: pl.DataFrame, second: pl.DataFrame, key: str) -> tuple[np.ndarray, np.ndarray]:
    """A quantity in both surveys, or nan. An index of 1 that stands for no data is no match for a measured one."""
    one, other = first[key].to_numpy(), second[key].to_numpy()
    if key == "abortion_index":
        one = np.where((first["abortion_assumed"] == second["abortion_assumed"]).to_numpy(), one, np.nan)
    return one, other


def _changes(published: PublishedModel, first: pl.DataFrame, second: pl.DataFrame) -> pl.DataFrame:
    start, end = _comparable(first, second, "tfr")
    measured = {name: np.divide(*_comparable(first, second, INDICES[name])[::-1]) for name in published.determinants}
    ratios = {name: np.nan_to_num(ratio, nan=1.0) for name, ratio in measured.items()}
    ratios["residual"] = end / start / math.prod(ratios.values())
    shares = bongaarts_potter(end / start, ratios)
    columns = {"from_tfr": start, "to_tfr": end, "change_pct": 100 * (end / start - 1), "change_births": end - start}
    for suffix, parts, scale in (
        ("pct", shares, 100),
        ("births", shares, start),
        ("order_free_births", order_free_contributions(start, ratios), 1),
    ):
        for name, part in parts.items():
            columns[f"{name}_{suffix}"] = np.where(np.isnan(measured.get(name, 0.0)), np.nan, part * scale)
    labels = first.select("place", "group", from_year="year", to_year=second["year"])
    return labels.hstack(pl.DataFrame(columns, nan_to_null=True))


def _groups(published: PublishedModel, rows: pl.DataFrame) -> pl.DataFrame:
    """Each place counts once, from its first survey to its last, so that the pairs are independent."""
    rows = rows.filter(pl.col("group").is_not_null() & pl.col("place").is_duplicated())
    rows = rows.drop("index")  # in polars 1.35, `unique` fails on a column of that name
    # An index of 1 for want of data would count as a measured absence of change.
    rows = rows.with_columns(pl.when(~pl.col("abortion_assumed")).then("abortion_index"))
    summaries = []
    for (group,), members in rows.group_by("group", maintain_order=True):
        first, last = (members.unique("place", keep=end, maintain_order=True) for end in ("first", "last"))
        means = _changes(published, first, last).select(pl.col("^.*_(pct|births)$").mean()).row(0, named=True)
        summary = {"group": group, "places": len(first), **means}
        for key in ("tfr", *(INDICES[name] for name in published.determinants)):
            summary |= {f"{key}_{name}": value for name, value in _paired_test(*_comparable(first, last, key)).items()}
        summaries.append(summary)
    return pl.DataFrame(summaries, infer_schema_length=None) if summaries else pl.DataFrame(schema={"group": pl.String})


def _paired_test(before: np.ndarray, after: np.ndarray) -> dict[str, float | None]:
    """Both means and the two-sided paired t-test, which is undefined when the differences are all alike."""
    both = ~np.isnan(before - after)
    differences, count = (after - before)[both], int(both.sum())
    result: dict[str, float | None] = dict.fromkeys(("from", "to", "t", "p_value"))
    if count:
        result |= {"from": float(before[both].mean()), "to": float(after[both].mean())}
    if count > 1 and np.ptp(differences) > 1e-12:
        statistic = float(differences.mean() / differences.std(ddof=1) * math.sqrt(count))
        result |= {"t": statistic, "p_value": float(2 * stdtr(count - 1, -abs(statistic)))}
    return result
