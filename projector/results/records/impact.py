"""What a path averts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Impact:
    scenario: str
    against: str
    births_averted: float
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
    women_counted: str | None = None
