"""A baseline, and a year of a path or of the trend."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Levels:
    """What the baseline, a year of a path and a year of the areas' total have in common."""

    year: int
    tfr: float
    prevalence_pct: float | None = None
    modern_prevalence_pct: float | None = None
    traditional_prevalence_pct: float | None = None
    all_women_modern_prevalence_pct: float | None = None
    unmet_need_pct: float | None = None
    figures: Mapping[str, Any] = field(repr=False)  # every column, for a lever, a target or a group that a file names

    def figure(self, key: str) -> float | None:
        return self.figures.get(key)

    def level(self, key: str) -> float:
        """A figure that is known to be there."""
        return float(self.figures[key])


@dataclass(frozen=True, kw_only=True)
class BaselineResult(Levels):
    method_mix_pct: dict[str, float] | None = None
    wanted_tfr: float | None = None
    contraception_index: float | None
    total_fecundity: float
    total_fecundity_implied: float | None
    tfr_predicted: float | None
    chain: dict[str, float | None]
    phase: str


@dataclass(frozen=True, kw_only=True)
class CountedYear(Levels):
    """A year of one path, with the people and the programme if there is a population."""

    scenario: str
    population: float | None = None
    women_15_49: float | None = None
    births: float | None = None
    births_15_19: float | None = None
    modern_users: float | None = None
    additional_modern_users: float | None = None
    cost: float | None = None
    pregnancies_averted_by_use: float | None = None


@dataclass(frozen=True, kw_only=True)
class PathYear(CountedYear):
    tfr_history: float
    tfr_history_low: float
    tfr_history_high: float
    tfr_un: float | None
    tfr_low: float | None = None
    tfr_high: float | None = None
    tfr_change: float
    tfr_change_from_marriage: float | None
    tfr_change_from_contraception: float | None

    def change_from(self, determinant: str) -> float:
        return self.figure(f"tfr_change_from_{determinant}") or 0.0

    @property
    def is_only_use(self) -> bool:
        """Whether contraception is all that moves the TFR."""
        return abs(self.tfr_change - (self.tfr_change_from_contraception or 0)) < 1e-9

    @property
    def outruns_experience(self) -> bool:
        """Whether contraception and marriage, which are all that experience covers, take the TFR below its range."""
        change = (self.tfr_change_from_contraception or 0) + (self.tfr_change_from_marriage or 0)
        return change < -1e-9 and self.tfr - self.tfr_change + change < self.tfr_history_low


@dataclass(frozen=True)
class TrendYear:
    year: int
    modern_prevalence_pct: float
    modern_prevalence_low: float
    modern_prevalence_high: float


@dataclass(frozen=True)
class Now:
    """The estimate for the year before the plan, with its 80% ranges."""

    year: int
    last_survey_year: int
    tfr: float
    prevalence_pct: float | None
    modern_prevalence_pct: float | None
    unmet_need_pct: float | None
    all_women_modern_prevalence_pct: float | None
    modern_prevalence_low: float | None
    modern_prevalence_high: float | None
    tfr_low: float
    tfr_high: float

    @property
    def use_is_estimated(self) -> bool:
        """And neither given for that year, nor held."""
        return self.modern_prevalence_low != self.modern_prevalence_high
