"""Projects from each survey to the same place's later ones, and scores the ways of doing so."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from projector.analysis import history_fit
from projector.analysis.history_fit import MIN_PLACES, Sample, forecast_scores
from projector.analysis.indices import analyse_indices
from projector.engine.fertility.model import FertilityModel
from projector.language import marked, t
from projector.model import history
from projector.model.arrays import Array, divide_or
from projector.model.history import History, Response
from projector.problems import InputError
from projector.results.notebook import ShownInNotebooks
from projector.sources.bundled import fitted_history, fitted_trend
from projector.sources.population.un_population import known_code, sub_saharan
from projector.spec.surveys import Column, Surveys

METHODS = ("textbook", "no_change", "drift", "history")
MAX_PAIRS = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Hindcast(ShownInNotebooks):
    path: Path  # of the table
    pairs: pl.DataFrame
    scores: dict[str, dict[str, float]]  # with the shipped coefficients
    leave_one_out: dict[str, dict[str, float]] | None  # refitted without each place in turn
    refit: History | None
    warnings: list[str]

    def summary(self) -> dict[str, Any]:
        counts = {"pair_count": len(self.pairs), "place_count": self.pairs["place"].n_unique()}
        return counts | {"scores": self.scores, "leave_one_out": self.leave_one_out, "warnings": self.warnings}

    def to_dict(self) -> dict[str, Any]:
        return self.summary() | {"pairs": self.pairs.to_dicts()}


def score_projections(surveys: Surveys, refit: bool = False) -> Hindcast:
    rows, warnings = survey_rows(surveys)
    pairs = survey_pairs(rows, surveys)
    shipped, observed = fitted_history(), pairs["to_tfr"].to_numpy()
    sample = Sample.of(pairs, shipped.typical)
    terms = sample.terms
    predictions = {
        "textbook": sample.tfr * np.exp(terms["log_contraception"] + terms["log_marriage"]),
        "no_change": sample.tfr,
        "drift": sample.tfr * np.exp(shipped.drift_per_year * terms["years"]),
        **_with_band(shipped.response, sample),
    }
    table = pairs.select("place", from_year="year", to_year="to_year", from_tfr="tfr", to_tfr="to_tfr")
    table = table.hstack(pl.DataFrame({f"tfr_{name}": values for name, values in predictions.items()}))

    enough = pairs["place"].n_unique() >= MIN_PLACES
    if refit and (not enough or rows["prevalence_pct"].has_nulls()):
        template = marked("needs {min_places} places with pairs, and prevalence in every row, for a refit.")
        raise InputError(surveys.path, t(template, min_places=MIN_PLACES))
    held_out = _scores(predictions | _held_out(pairs), observed) if enough else None
    fit = history_fit.fit_history(pairs, rows, fitted_trend()) if refit else None
    return Hindcast(surveys.path, table, _scores(predictions, observed), held_out, fit, warnings)


def survey_rows(surveys: Surveys) -> tuple[pl.DataFrame, list[str]]:
    """TFR, Cc and Cm, worked out as they were for the fit."""
    columns = {column.key: column for column in surveys.columns}
    prevalence, modern = columns.get("prevalence_pct"), columns.get("modern_prevalence_pct")
    if prevalence and modern:
        # Where both totals are given they set the effectiveness, since lists of methods are often incomplete.
        both, share = prevalence.given & modern.given, np.minimum(divide_or(modern.values, prevalence.values, 1.0), 1)
        value = share * history.MODERN_EFFECTIVENESS + (1 - share) * history.TRADITIONAL_EFFECTIVENESS
        if stated := columns.get("effectiveness"):
            value, both = np.where(stated.given[:, None, None, None], stated.values, value), both | stated.given
        replaced = ("effectiveness", "method_use_pct", "method_mix_pct")
        surveys.columns = [Column(c.key, c.values, c.given & ~(both & (c.key in replaced))) for c in surveys.columns]
        surveys.columns.append(Column("effectiveness", value, both))
    reading_warnings = list(surveys.warnings)
    rows = analyse_indices(surveys, FertilityModel.standard("bongaarts-1983"), needs_tfr=True).rows
    surveys.warnings = reading_warnings  # notes on each survey's own fit are beside the point here
    needs = t("the row needs prevalence_pct, with modern_prevalence_pct, effectiveness or methods.")
    surveys.refuse(rows["contraception_index"].is_null().to_numpy(), "", lambda _: needs)
    surveys.raise_problems()
    unchanged = t(
        "marriage is not given, so the textbook model holds it and the fitted response allows for its usual change."
    )
    surveys.warn(rows["marriage_index"].is_null().to_numpy(), lambda _: unchanged)
    levels = np.where(prevalence.given, prevalence.values.ravel(), np.nan) if prevalence else np.full(len(rows), np.nan)
    modern_levels = np.where(modern.given, modern.values.ravel(), levels) if modern else levels
    rows = rows.select("place", "year", "tfr", "contraception_index", "marriage_index")
    need = columns.get("unmet_need_pct")
    names = surveys.labels.select(pl.coalesce("country", "place")).to_series()
    return rows.with_columns(
        prevalence_pct=pl.Series(levels, nan_to_null=True),
        modern_prevalence_pct=modern_levels,  # all use stands in for it, to allow for the era of a pace
        unmet_need_pct=np.where(need.given, need.values.ravel(), np.nan) if need else np.nan,
        sub_saharan=sub_saharan(map(known_code, names)),
    ), surveys.warnings


def survey_pairs(rows: pl.DataFrame, surveys: Surveys) -> pl.DataFrame:
    counts = rows["place"].value_counts()["count"].to_numpy().astype(float)
    if (counts * (counts - 1) / 2).sum() > MAX_PAIRS:
        message = t("has more than the limit of {max_pairs:,} pairs of surveys.", max_pairs=MAX_PAIRS)
        raise InputError(surveys.path, message)
    later = rows.select("place", pl.exclude("place").name.prefix("to_"))
    pairs = rows.join(later, on="place").with_columns(
        years=pl.col("to_year") - pl.col("year"),
        marriage_ratio=(pl.col("to_marriage_index") / pl.col("marriage_index")).fill_null(1),
    )
    pairs = pairs.filter(pl.col("years").round(6).is_between(history.SHORTEST_SPAN, history.LONGEST_SPAN))
    if not len(pairs):
        span = {"shortest": history.SHORTEST_SPAN, "longest": history.LONGEST_SPAN}
        raise InputError(surveys.path, t("has no place with two surveys {shortest} to {longest} years apart.", **span))
    return pairs.sort("place", "year", "to_year")


def _with_band(response: Response, sample: Sample) -> dict[str, Array]:
    centre = sample.tfr * np.exp(response.log_change(sample.terms))
    return response.band(centre, sample.terms["years"])


def _held_out(pairs: pl.DataFrame) -> dict[str, Array]:
    """Each place's predictions when the form, the coefficients and the band are all chosen without it."""
    sample = Sample.of(pairs, history_fit.typical_of(pairs))
    found = {"drift": sample.tfr * np.exp(history_fit.held_out_log_changes(sample, ["years"]))}
    for out in sample.folds():
        for name, values in _with_band(history_fit.fit_response(sample.where(~out)), sample.where(out)).items():
            found.setdefault(name, np.zeros(len(out)))[out] = values
    return found


def _scores(predictions: dict[str, Array], observed: Array) -> dict[str, dict[str, float]]:
    bands = {"history": (predictions["history_low"], predictions["history_high"])}
    return {name: forecast_scores(predictions[name], observed, bands.get(name)) for name in METHODS}
