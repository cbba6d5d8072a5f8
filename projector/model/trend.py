"""Where modern use has gone after a survey, in countries at a similar level. A fitted association, not a cause."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from projector.model.arrays import Array, divide_or
from projector.model.history import BAND

SHORTEST_SPAN, LONGEST_SPAN = 3, 15  # years between the surveys of a fitted pair
# The rest are assumptions, chosen by the error on countries left out.
_MEMORY_YEARS = 12  # a survey's weight in the country's own line falls to 1 / e over this many
_SLOPE_DAMPING = 10  # years squared: it keeps two close surveys from giving a steep line
_MOST_GAP = 2  # points: a wider gap between the line and the latest survey is a change of trend, not survey error
_ERA = (1990, 2010)  # growth slowed over these years; the slowing is not carried beyond them
# The terms that make up the pace of similar countries. Their sum is never below 0, or use would sink for decades.
POOLED_TERMS = ("growth", "growth_by_level", "growth_by_era", "growth_in_africa")


@dataclass(frozen=True)
class Standing:
    """Where a country stands at its latest survey."""

    year: Array | float
    level_pct: Array
    own_pace: Array  # points a year, along the line through its surveys
    line_gap: Array  # points by which that line lies above the latest survey
    sub_saharan: Array  # 1 or 0; nan if it is not known

    @classmethod
    def of(cls, years: Array, levels_pct: Array, sub_saharan: Array) -> "Standing":
        """The surveys are in order along the first axis of `levels_pct`."""
        weights = np.exp((years - years[-1]) / _MEMORY_YEARS)
        offsets = years - np.average(years, weights=weights)
        pace = np.tensordot(weights * offsets, levels_pct, 1) / (weights @ offsets**2 + _SLOPE_DAMPING)
        on_line = np.average(levels_pct, axis=0, weights=weights) + pace * offsets[-1]
        line_gap = np.clip(on_line - levels_pct[-1], -_MOST_GAP, _MOST_GAP)
        return cls(float(years[-1]), levels_pct[-1], pace, line_gap, sub_saharan)


def terms(standing: Standing, elapsed: Array) -> dict[str, Array]:
    """The change in points comes from some of these, each times its coefficient."""
    share = standing.level_pct / 100
    growth = elapsed * share * (1 - share)
    return {
        "growth": growth,
        "growth_by_level": growth * share,
        "growth_by_era": growth * (np.clip(standing.year, *_ERA) - _ERA[1]) / 10,
        "growth_in_africa": growth * np.nan_to_num(standing.sub_saharan),
        "own_pace": elapsed * standing.own_pace,
        "return_to_line": np.minimum(elapsed / SHORTEST_SPAN, 1) * standing.line_gap,
    }


def spread_shape(level_pct: Array) -> Array:
    """Errors are largest at middling levels of use. An assumption."""
    return np.asarray(np.sqrt(level_pct / 100 * (1 - level_pct / 100) + 0.1))


@dataclass(frozen=True)
class TrendFit:
    coefficients: dict[str, float]
    spread_at_one_year: float  # points, before `spread_shape`
    spread_exponent: float

    def change(self, terms: dict[str, Array]) -> Array:
        """In points. Only the country's own terms can carry use down."""
        parts = {name: value * terms[name] for name, value in self.coefficients.items()}
        pooled = sum((parts.pop(name) for name in POOLED_TERMS if name in parts), np.zeros(1))
        return sum(parts.values(), np.maximum(pooled, 0))

    def centre(self, standing: Standing, elapsed: Array) -> Array:
        """Past the longest fitted span it goes on from the level reached, at the pace of other countries alone."""
        while True:
            step = np.clip(elapsed, 0, LONGEST_SPAN)
            level = np.clip(standing.level_pct + self.change(terms(standing, step)), 0, 100)
            if (elapsed <= LONGEST_SPAN).all():
                return np.asarray(level)
            standing = Standing(standing.year + step, level, np.zeros(1), np.zeros(1), standing.sub_saharan)
            elapsed = elapsed - step

    def spread(self, standing: Standing, elapsed: Array) -> Array:
        growing = np.maximum(elapsed, 0) ** self.spread_exponent
        return np.asarray(self.spread_at_one_year * growing * spread_shape(standing.level_pct))


@dataclass(frozen=True)
class TrendBand:
    """In % of women in union. The error is normal, and is cut off at 0 and 100."""

    centre: Array
    spread: Array

    @property
    def low(self) -> Array:
        return self.quantile(BAND[0])

    @property
    def high(self) -> Array:
        return self.quantile(BAND[1])

    def chance_at_most(self, level: Array | float) -> Array:
        """nan for a level that is nan."""
        gap = level - self.centre
        deviations = divide_or(gap, self.spread, np.copysign(np.inf, gap))
        return np.select(
            [np.isnan(gap), np.less(level, 0), np.greater_equal(level, 100)], [np.nan, 0, 1], ndtr(deviations)
        )

    def quantile(self, p: Array | float) -> Array:
        """The level whose `chance_at_most` is p, between 0 and 1, unless that level is cut off."""
        return np.asarray(np.clip(self.centre + ndtri(p) * self.spread, 0, 100))


@dataclass(frozen=True)
class Trend:
    surveys: int
    places: int
    pairs: int
    levels_pct: list[float]  # the lowest and highest from which a fitted pair starts
    with_region: TrendFit
    without_region: TrendFit

    def band(self, standing: Standing, years: Array) -> TrendBand:
        elapsed, is_known = years - standing.year, ~np.isnan(standing.sub_saharan)
        known, unknown = self.with_region, self.without_region
        return TrendBand(
            np.where(is_known, known.centre(standing, elapsed), unknown.centre(standing, elapsed)),
            np.where(is_known, known.spread(standing, elapsed), unknown.spread(standing, elapsed)),
        )

    def slowing_since(self, year: Array, level_pct: Array, sub_saharan: Array) -> Array:
        """Points a year by which similar countries gained faster from a survey of that year than they do now."""
        then, now = (
            self.band(Standing(start, level_pct, np.zeros(1), np.zeros(1), sub_saharan), start + 1).centre
            for start in (year, np.maximum(year, _ERA[1]))
        )
        return then - now
