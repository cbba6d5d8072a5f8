"""Fits the response of TFR and the summary of paces to pairs of surveys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from projector.model import history
from projector.model.arrays import Array, Mask
from projector.model.history import History, PaceSummary, Response, Typical
from projector.model.trend import Trend

# The forms that compete, from the simplest.
CANDIDATES: tuple[tuple[str, ...], ...] = (
    ("log_contraception", "log_marriage"),
    ("log_contraception", "log_marriage", "years"),
    ("log_contraception", "log_marriage", "momentum"),
    ("contraception_change", "log_marriage", "momentum"),
    ("contraception_change", "log_marriage", "momentum", "africa_marriage", "unmet_need_drift"),
    ("contraception_change", "log_marriage", "momentum", "drift", "africa_drift", "unmet_need_drift"),
)
_CONTEXT = ("africa_marriage", "africa_drift", "unmet_need_drift")
_WEIGHT_WITHOUT_CONTEXT = 0.25  # of each pair with its region and unmet need hidden, as in many files. An assumption.
MIN_PLACES = 10
_MAX_FOLDS = 50  # beyond this many places, several are left out at a time

# Assumptions: what counts as a comparable period. The windows widen until they hold enough.
_PACE_STARTS, _PACE_SPANS = range(10, 71, 10), range(5, 21, 5)
_START_WINDOW_POINTS, _SPAN_WINDOW_YEARS = 10, 4
_ENOUGH_PERIODS, _ENOUGH_PLACES = 20, 5


@dataclass(frozen=True)
class Sample:
    """One entry for each pair of surveys."""

    fold: Array
    tfr: Array
    log_change: Array
    terms: dict[str, Array]

    @classmethod
    def of(cls, pairs: pl.DataFrame, typical: Typical) -> "Sample":
        keys = ("tfr", "years", "contraception_index", "to_contraception_index", "marriage_ratio")
        tfr, *others = (pairs[key].cast(pl.Float64).to_numpy() for key in keys)
        fold = pairs["place"].rank("dense").to_numpy() % _MAX_FOLDS
        terms = history.response_terms(tfr, *others)
        region, need = pairs["sub_saharan"].to_numpy(), pairs["unmet_need_pct"].to_numpy()
        terms |= history.context_terms(terms, region, need, typical)
        return cls(fold, tfr, np.log(pairs["to_tfr"].to_numpy() / tfr), terms)

    def where(self, keep: Mask) -> "Sample":
        terms = {name: term[keep] for name, term in self.terms.items()}
        return Sample(self.fold[keep], self.tfr[keep], self.log_change[keep], terms)

    def folds(self) -> Iterator[Mask]:
        return (self.fold == fold for fold in np.unique(self.fold))


def typical_of(pairs: pl.DataFrame) -> Typical:
    means = pairs.select(pl.col("sub_saharan", "unmet_need_pct").fill_nan(None).mean().fill_null(0))
    return Typical(*means.row(0))


def coefficients(sample: Sample, names: Sequence[str]) -> dict[str, float]:
    """Least squares on the log change, weighted by TFR so that it is the error in births that counts."""
    design = np.column_stack([sample.terms[name] * sample.tfr for name in names])
    scale, changes = np.sqrt(_WEIGHT_WITHOUT_CONTEXT), sample.log_change * sample.tfr
    hidden = scale * design * [name not in _CONTEXT for name in names]
    solution = np.linalg.lstsq(np.vstack([design, hidden]), np.append(changes, scale * changes), rcond=None)[0]
    return {name: float(value) for name, value in zip(names, solution, strict=True)}


def usual_marriage_change(sample: Sample) -> float:
    """In ln Cm for each year of drift, by least squares. A pair with no change is taken to lack the figure."""
    known = sample.terms["log_marriage"] != 0
    years, change = sample.terms["drift"][known], sample.terms["log_marriage"][known]
    return min(float(years @ change / (years @ years)), 0.0) if years.any() else 0.0


def held_out_log_changes(sample: Sample, names: Sequence[str]) -> Array:
    """Each pair's prediction from a fit to the other places, with marriage as it was measured."""
    predicted = np.zeros(len(sample.tfr))
    for out in sample.folds():
        predicted[out] = Response(coefficients(sample.where(~out), names), 0, 0).log_change(sample.where(out).terms)
    return predicted


def fit_response(sample: Sample) -> Response:
    """The candidate with the least error on places left out, and a spread that fits those same errors."""
    predictions = {names: held_out_log_changes(sample, names) for names in CANDIDATES}
    observed = np.exp(sample.log_change)
    best = min(CANDIDATES, key=lambda names: np.mean((sample.tfr * (np.exp(predictions[names]) - observed)) ** 2))
    spread = fit_spread(sample.log_change - predictions[best], sample.terms["years"])
    return Response(coefficients(sample, best), *spread, usual_marriage_change(sample))


def forecast_scores(forecast: Array, observed: Array, band: tuple[Array, Array] | None = None) -> dict[str, float]:
    """The forecast's errors, and the share of outcomes within its band if it has one."""
    errors = forecast - observed
    scores = {"rmse": float(np.sqrt(np.mean(errors**2))), "bias": float(errors.mean())}
    if band:
        scores["coverage"] = float(np.mean((band[0] <= observed) & (observed <= band[1])))
    return scores


def fit_spread(errors: Array, years: Array) -> tuple[float, float]:
    """A standard deviation at one year, and the power of years by which it grows, whose band holds 80% of errors."""
    errors = np.maximum(np.abs(errors), 1e-12)
    # The exponent is that of the likeliest normal errors; 0 is left out so that the band always widens.
    exponents = np.arange(0.1, 1.01, 0.05)
    losses = [np.log(np.mean((errors / years**power) ** 2)) + 2 * power * np.log(years).mean() for power in exponents]
    exponent = round(float(exponents[np.argmin(losses)]), 2)
    edge = np.quantile(errors / years**exponent, history.BAND[1] - history.BAND[0])
    return float(edge) / history.BAND_DEVIATIONS, exponent


def fit_history(pairs: pl.DataFrame, surveys: pl.DataFrame, trend: Trend) -> History:
    sample = Sample.of(pairs, typical := typical_of(pairs))
    seen = {"tfr": sample.tfr, **sample.terms}
    return History(
        surveys=len(surveys),
        places=pairs["place"].n_unique(),
        pairs=len(pairs),
        drift_per_year=coefficients(sample, ["years"])["years"],
        mean_contraception_index=float(pairs["contraception_index"].to_numpy().mean()),
        typical=typical,
        ranges={name: [float(values.min()), float(values.max())] for name, values in seen.items()},
        response=fit_response(sample),
        pace=fit_pace(pairs, float(surveys["prevalence_pct"].to_numpy().max()), trend),
    )


def fit_pace(pairs: pl.DataFrame, highest_prevalence_pct: float, trend: Trend) -> PaceSummary:
    """The allowance for slower growth is the trend's own, so that a grade and a chance speak of the same era."""
    starts = (pairs[key].cast(pl.Float64).to_numpy() for key in ("year", "modern_prevalence_pct", "sub_saharan"))
    pace = (pl.col("to_prevalence_pct") - pl.col("prevalence_pct")) / pl.col("years")
    periods = pairs.with_columns(pace=pace, pace_today=pace - pl.Series(trend.slowing_since(*starts)))
    deciles = [[_pace_deciles(periods, start, span) for span in _PACE_SPANS] for start in _PACE_STARTS]
    return PaceSummary(list(_PACE_STARTS), list(_PACE_SPANS), deciles, highest_prevalence_pct)


def _pace_deciles(pairs: pl.DataFrame, start: float, span: float) -> list[float]:
    distance = pl.max_horizontal(
        (pl.col("prevalence_pct") - start).abs() / _START_WINDOW_POINTS,
        (pl.col("years") - span).abs() / _SPAN_WINDOW_YEARS,
    )
    for reach in np.arange(1, 10, 0.1):
        near = pairs.filter(distance <= reach)
        if len(near) >= _ENOUGH_PERIODS and near["place"].n_unique() >= _ENOUGH_PLACES:
            break
    deciles = np.quantile(near["pace_today"].to_numpy(), history.PACE_PROBABILITIES)
    # "Unprecedented" must stay true of what was surveyed.
    deciles[-1] = max(deciles[-1], near["pace"].to_numpy().max())
    return [round(float(pace), 2) for pace in deciles]
