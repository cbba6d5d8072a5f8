"""How TFR and prevalence have moved between surveys. These are fitted associations, not causes."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from projector.model.arrays import Array, divide_or, interpolation_weights

BAND = (0.1, 0.9)  # the percentiles of every range that is reported
BAND_DEVIATIONS = float(ndtri(BAND[1]))

# Years between two surveys. Assumptions: less is mostly sampling error, and more is too rare to fit.
SHORTEST_SPAN, LONGEST_SPAN = 3, 25
# Births per woman. An assumption, near the lowest TFR from which a fitted period starts: the drift fades out here.
DRIFT_FLOOR_TFR = 1.5
# Bongaarts's Cc for a survey that gives only totals. Assumptions, in the range of the published effectiveness sets.
MODERN_EFFECTIVENESS, TRADITIONAL_EFFECTIVENESS = 0.92, 0.70

_DRIFT_FADES_BELOW_TFR = 2.5  # births per woman. An assumption.
_MOST_UNMET_NEED_GAP = 20  # points from the mean: as far as the fitted surveys go
_ROUNDING = 1e-9  # points: floating-point error

_DRIFTS = ("years", "drift", "momentum", "africa_drift", "unmet_need_drift")

PACE_PROBABILITIES = np.linspace(0, 1, 11)


@dataclass(frozen=True)
class Response:
    """ln(TFR2 / TFR1) is the sum of the terms times their coefficients, with a normal error that grows with time."""

    coefficients: dict[str, float]
    spread_at_one_year: float  # the error's standard deviation
    spread_exponent: float
    usual_marriage_change: float = 0.0  # in ln Cm for each year of drift; never above 0

    def log_change(self, terms: dict[str, Array]) -> Array:
        """Time alone never raises fertility, which is an assumption: few pairs have had no change in any index."""
        terms = self._with_usual_marriage(terms)
        parts = {name: value * terms[name] for name, value in self.coefficients.items()}
        drift = sum((parts.pop(name) for name in _DRIFTS if name in parts), np.zeros(1))
        return sum(parts.values(), np.minimum(drift, 0))

    def _with_usual_marriage(self, terms: dict[str, Array]) -> dict[str, Array]:
        """Marriage has usually got later, so its usual change is added, less as much as the path itself moves it.

        An assumption. It counts no change twice, has no jump, and never gives later marriage the higher TFR.
        """
        own = divide_or(np.abs(terms["log_marriage"]), terms["drift"], 0.0)
        added = np.minimum(self.usual_marriage_change + own, 0)
        years = {"log_marriage": terms["drift"], "africa_marriage": terms["africa_drift"]}
        return terms | {name: terms[name] + added * years[name] for name in years}

    def spread(self, years: Array) -> Array:
        return np.asarray(self.spread_at_one_year * years**self.spread_exponent)

    def band(self, centre: Array, years: Array) -> dict[str, Array]:
        reach = np.exp(BAND_DEVIATIONS * self.spread(years))
        return {"history": centre, "history_low": centre / reach, "history_high": centre * reach}


@dataclass(frozen=True)
class PaceSummary:
    """Deciles of the yearly gain in prevalence, in points, for periods near each start and span.

    They allow for slower growth since 2010, but for the last, which is the fastest gain as it was surveyed.
    """

    starts: list[float]
    spans: list[float]
    deciles: list[list[list[float]]]
    highest_prevalence_pct: float


@dataclass(frozen=True)
class Typical:
    """The means over the fitted pairs, which stand for an input that is not known."""

    sub_saharan: float  # the share of pairs
    unmet_need_pct: float


@dataclass(frozen=True)
class History:
    surveys: int
    places: int  # with a pair of surveys
    pairs: int
    drift_per_year: float  # in ln TFR
    mean_contraception_index: float
    typical: Typical
    ranges: dict[str, list[float]]  # the least and most seen, of the starting TFR and of each term
    response: Response
    pace: PaceSummary


def response_terms(
    tfr: Array, years: Array, contraception: Array, new_contraception: Array, marriage_ratio: Array
) -> dict[str, Array]:
    """The terms that a response may use. `tfr` and `contraception` (Cc) are those at the start."""
    span = np.minimum(years, LONGEST_SPAN)
    room_to_fall = np.maximum(np.log(tfr / DRIFT_FLOOR_TFR), 0)
    with np.errstate(divide="ignore"):  # an index of 0 gives no births
        return {
            "log_marriage": np.log(marriage_ratio),
            "log_contraception": np.log(new_contraception / contraception),
            "contraception_change": new_contraception - contraception,
            "years": years,
            "drift": span * np.minimum(room_to_fall / np.log(_DRIFT_FADES_BELOW_TFR / DRIFT_FLOOR_TFR), 1),
            # Where use is already common, fertility has gone on falling even as the indices stood still.
            "momentum": span * (1 - contraception) * room_to_fall,
        }


def context_terms(
    terms: dict[str, Array], sub_saharan: Array, unmet_need_pct: Array, typical: Typical
) -> dict[str, Array]:
    """The terms for the region (1 or 0) and for unmet need. Each is 0 at its mean, and where its input is nan."""
    africa = np.nan_to_num(sub_saharan - typical.sub_saharan)
    need = np.clip(np.nan_to_num(unmet_need_pct - typical.unmet_need_pct), -_MOST_UNMET_NEED_GAP, _MOST_UNMET_NEED_GAP)
    return {
        "africa_marriage": africa * terms["log_marriage"],
        "africa_drift": africa * terms["drift"],
        "unmet_need_drift": need * terms["drift"],
    }


@dataclass(frozen=True)
class TfrDistribution:
    """A log-normal TFR."""

    centre: Array  # the median, in births per woman
    spread: Array  # the standard deviation of ln TFR

    def chance_at_most(self, level: Array | float) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self.spread > 0, ndtr(np.log(level / self.centre) / self.spread), self.centre <= level)

    def quantile(self, p: Array | float) -> Array:
        """The level whose `chance_at_most` is p, between 0 and 1."""
        return np.asarray(self.centre * np.exp(ndtri(p) * self.spread))


def share_as_fast(summary: PaceSummary, start_pct: Array, years: Array, pace: Array) -> Array:
    """The share of comparable periods with at least this pace, for flat arrays. Past the grid, its edge is used.

    No period matches a rise that ends above the highest prevalence surveyed, however slow it is.
    """
    weights = interpolation_weights(start_pct, summary.starts), interpolation_weights(years, summary.spans)
    deciles = np.einsum("ns,nh,shq->nq", *weights, summary.deciles, optimize=True)
    widths = np.maximum(np.diff(deciles), 1e-12)
    slower = np.clip((pace[:, None] - deciles[:, :-1]) / widths, 0, 1).mean(axis=1)
    return np.where(start_pct + years * pace > summary.highest_prevalence_pct + _ROUNDING, 0.0, 1 - slower)
