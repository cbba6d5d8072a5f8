"""What a path averts."""

from dataclasses import dataclass

from projector.results.records.finance import Savings


@dataclass(frozen=True, kw_only=True)
class Impact(Savings):
    births_averted: float
    births_15_19_averted: float
    child_deaths_averted: float
    maternal_deaths_averted: float | None = None
    unintended_pregnancies_averted: float | None = None
    unintended_births_averted: float | None = None
    abortions_averted: float | None = None
    miscarriages_averted: float | None = None
    unsafe_abortions_averted: float | None = None
    post_abortion_cases_averted: float | None = None
    maternal_deaths_averted_by_use: float | None = None
    abortions_added_by_lever: float | None = None
    births_averted_low: float | None = None
    births_averted_high: float | None = None
    extra_cost: float | None = None
    cost_per_birth_averted: float | None = None
    births_averted_beyond_trend: float | None = None
    extra_cost_beyond_trend: float | None = None
    extra_services_cost_beyond_trend: float | None = None
    total_pregnancies_averted_by_use: float | None = None
    return_low_beyond_trend: float | None = None
    return_high_beyond_trend: float | None = None
    women_counted: str | None = None

    @property
    def also_beyond_trend(self) -> float | None:
        """Births averted beyond the trend, where reports show them as a second figure."""
        return None if self.is_against_trend else self.births_averted_beyond_trend
