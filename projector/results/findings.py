"""The typed results of one run, which every report reads. They decide which path leads, and which chance is shown."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import polars as pl

from projector.engine.credibility.uncertainty import Sensitivity
from projector.engine.programme.all_women import counts_all_women
from projector.engine.programme.finance import Money
from projector.engine.start import Start, level_aimed_at
from projector.model.arrays import Array
from projector.model.constants import REPLACEMENT_TFR
from projector.model.methods import LABELS, UNLISTED_LABELS, Method
from projector.model.population import Demography
from projector.results.costed_plan import costed_plan_table
from projector.results.records.comparisons import Agreement, Tracking, UseAgreement
from projector.results.records.finance import FinanceYear, PlanFinance
from projector.results.records.goals import GoalResult, Pace
from projector.results.records.impact import Impact
from projector.results.records.years import BaselineResult, Now, PathYear, TrendYear
from projector.results.rows import Rows, record_of, records_of
from projector.results.tables import baseline_figures
from projector.sources.toml_file import TomlFile
from projector.spec.goals import Goal
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE
from projector.spec.observations import OBSERVED, Observation
from projector.spec.programme import NO_SOURCE, ONE_SOURCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.verdicts import Verdict


@dataclass(frozen=True)
class Chance:
    value: float
    is_on_trend: bool  # or else it is the chance if the plan is delivered


@dataclass(frozen=True, eq=False)
class Findings:
    origin: TomlFile
    start: Start
    baseline: BaselineResult  # with `plan_from`, the estimate for now
    now: Now | None
    projection: pl.DataFrame  # its columns depend on the model, the methods and the file's groups
    projection_keys: list[str]
    goals: Rows[GoalResult]
    paces: Rows[Pace]
    agreements: Rows[Agreement]
    use_agreements: Rows[UseAgreement]
    tracking: Rows[Tracking]
    trend: Rows[TrendYear]
    impact: Rows[Impact]
    programme: pl.DataFrame
    finance: Rows[FinanceYear]
    sensitivity: list[Sensitivity] | None
    end_by_age: dict[str, Array]  # each path's last population by sex and age, if there is one
    resolved_inputs: dict[str, Any]
    warnings: list[str]
    notes: frozenset[str]  # the warnings that only state a routine assumption, or say how to get more output
    caveats: frozenset[str]  # the kinds of warning that were given
    leading: str | None = None  # the scenario that reports are about, if one was chosen

    @property
    def file(self) -> ScenarioFile:
        return self.start.file

    @property
    def demography(self) -> Demography | None:
        return self.start.programme.demography

    @property
    def counts_all_women(self) -> bool:
        return counts_all_women(self.start.programme, self.start.baseline.equations.known)

    @property
    def determinants(self) -> tuple[str, ...]:
        return self.start.model.published.determinants

    @property
    def group_names(self) -> list[str]:
        return list(self.start.programme.groups) if self.demography else []

    @property
    def last_year(self) -> int:
        return self.start.last_year

    @property
    def first_plan_year(self) -> int:
        """The first that totals cover."""
        return self.file.first_plan_year

    @cached_property
    def typed_baseline(self) -> BaselineResult:
        """As the file gives it, in the year of its survey."""
        if self.now is None:
            return self.baseline
        return record_of(BaselineResult, next(baseline_figures(self.start.model, self.start.typed)))

    @property
    def spans_years(self) -> bool:
        return self.last_year > self.baseline.year

    @cached_property
    def methods(self) -> Mapping[str, Method]:
        """Where the baseline lists no method, its users are not on "other" ones."""
        methods = dict(self.start.model.methods)
        if self.start.baseline.stated.isdisjoint({METHOD_MIX, METHOD_USE}):
            unlisted = {name: label for name, label in UNLISTED_LABELS.items() if methods[name].label == LABELS[name]}
            methods |= {name: replace(methods[name], label=label) for name, label in unlisted.items()}
        return methods

    @cached_property
    def surveys(self) -> list[Observation]:
        """The file's surveys and its baseline, in order; or nothing if the run starts from its only one."""
        found = {survey.year: survey for survey in self.file.survey}
        if found or self.now:
            typed = self.start.typed.values
            figures: dict[str, Any] = {key: typed[key].item(0) if key in typed else None for key in OBSERVED}
            year, source = self.file.baseline.year, self.file.baseline.source
            found[year] = Observation.model_construct(year=year, source=source, **figures)
        return [found[year] for year in sorted(found)]

    @property
    def has_own_trend(self) -> bool:
        """With one survey of modern use, the trend is that of similar countries alone."""
        return sum(survey.modern_prevalence_pct is not None for survey in self.surveys) > 1

    def path(self, name: str) -> list[PathYear]:
        if name not in self._paths_read:
            self._paths_read[name] = records_of(PathYear, self.projection.filter(scenario=name))
        return self._paths_read[name]

    @cached_property
    def _paths_read(self) -> dict[str, list[PathYear]]:
        return {}

    @cached_property
    def first_row(self) -> PathYear:
        return records_of(PathYear, self.projection.head(1))[0]

    @cached_property
    def final_rows(self) -> list[PathYear]:
        return records_of(PathYear, self.projection.filter(year=self.last_year))

    def row_when_due(self, goal: GoalResult) -> PathYear:
        """The goal's path in its year, or in the first whole year after that is projected."""
        rows = self.path(goal.path)
        return next((row for row in rows if row.year >= goal.due_year), rows[-1])

    def rise_in_target(self, goal: GoalResult) -> tuple[float, float]:
        """The target's own figure in the last year without change, and its change a year from there."""
        rows = self.path(goal.path)
        start = next((row for row in rows if row.year >= goal.start_year), rows[-1]).level(goal.target.key)
        return start, (goal.target_value - start) / (goal.due_year - goal.start_year)

    def goal_named(self, name: str) -> GoalResult | None:
        return self.goals.first(lambda goal: goal.name == name)

    def target_of(self, goal: Goal) -> float:
        return level_aimed_at(self.start, goal)

    def is_set_by_chance(self, goal: GoalResult) -> bool:
        return any(own.is_set_by_chance and own.title == goal.name for own in self.file.goal)

    @property
    def planned_goals(self) -> list[GoalResult]:
        return [goal for goal in self.goals if goal.is_plan]

    def pace_on(self, name: str) -> Pace | None:
        return self.paces.first(lambda pace: pace.scenario == name)

    def impact_on(self, name: str) -> Impact | None:
        return self.impact.first(lambda impact: impact.scenario == name)

    def tracking_of(self, name: str) -> Tracking | None:
        return self.tracking.first(lambda tracked: tracked.goal == name)

    @cached_property
    def costed_plan(self) -> pl.DataFrame:
        return costed_plan_table(self.programme, self.start)

    @cached_property
    def costed_plan_by_source(self) -> pl.DataFrame:
        return costed_plan_table(self.programme, self.start, by_source=True)

    @property
    def has_sources(self) -> bool:
        """Whether the file names any."""
        return not set(self.start.programme.supply.sources) <= {ONE_SOURCE, NO_SOURCE}

    def costed_plan_on(self, name: str) -> pl.DataFrame:
        """One path's rows, for the plan's years and the methods that it uses."""
        if self.programme.is_empty():
            return pl.DataFrame(schema={"method": pl.String})
        rows = self.costed_plan.filter(pl.col("year") >= self.first_plan_year, scenario=name)
        return rows.filter(pl.col("users").max().over("method") >= 0.5)

    def has_cost_on(self, name: str) -> bool:
        return all(row.cost is not None for row in self.path(name))

    @property
    def money(self) -> Money:
        return self.start.programme.money

    def finance_on(self, name: str) -> PlanFinance | None:
        rows = [row for row in self.finance if row.scenario == name]
        return PlanFinance(name, rows, self.money, self.counts_all_women) if rows else None

    def finance_when_due(self, goal: GoalResult) -> PlanFinance | None:
        """For the years that a goal's budget pays for, or else for those of the plan up to the goal's."""
        plan = self.finance_on(goal.path)
        return plan and plan.within(goal.budget_from, max(self.row_when_due(goal).year, self.first_plan_year))

    @property
    def headline_finance(self) -> PlanFinance | None:
        return self.finance_when_due(self.headline_goal) if self.headline_goal else self.finance_on(self.headline_path)

    def cost_through(self, name: str, first: int, last: int) -> float:
        """Of services, at every source."""
        return float(self.projection.filter(pl.col("year").is_between(first, last), scenario=name)["cost"].sum())

    def leaves_use_alone(self, row: PathYear) -> bool:
        """Whether a path changes the TFR by other means than contraception, so that users are beside its point."""
        changes = ((row.figure(key) or 0) - (self.baseline.figure(key) or 0) for key in (PREVALENCE, MODERN))
        keeps_use = all(abs(change) < 1e-6 for change in changes)
        return keeps_use and abs(row.tfr_change_from_contraception or 0) < 1e-9 < abs(row.tfr_change)

    def catching_up(self, goal: GoalResult) -> list[tuple[float, float]]:
        """An even pace from the latest survey to the goal's target, in each year; or nothing if none is called for."""
        tracked = self.tracking_of(goal.name)
        if not tracked or tracked.verdict_now is not Verdict.NEEDS_CHANGE or not goal.year:
            return []
        years = [tracked.year, *range(math.floor(tracked.year) + 1, goal.year + 1)]
        pace = (goal.target_value - tracked.observed) / (goal.year - tracked.year)
        return [(year, tracked.observed + pace * (year - tracked.year)) for year in years]

    @cached_property
    def ranked_scenarios(self) -> list[PathYear]:
        """Each one's last year, from the lowest TFR; or from the highest, where the question is how to raise it."""
        others = {BASELINE_NAME, *(goal.name for goal in self.goals)}
        rows = [row for row in self.final_rows if row.scenario not in others]
        changes = [row.tfr_change for row in rows] or [0]
        seeks_a_rise = self.baseline.tfr < REPLACEMENT_TFR and max(changes) > -min(changes)
        return sorted(rows, key=lambda row: round(row.tfr, 9), reverse=seeks_a_rise)

    @property
    def compared(self) -> list[str]:
        """The scenarios to draw beside the headline path."""
        kept = {row.scenario for row in self.final_rows}
        return [name for name in dict.fromkeys(self.file.brief.compare) if name in kept]

    @property
    def headline_goal(self) -> GoalResult | None:
        return self.goals.first()

    @property
    def headline_path(self) -> str:
        """The first goal's, or else the scenario that was chosen or that does most, or else the baseline."""
        if goal := self.headline_goal:
            return goal.path
        return self.leading or next((row.scenario for row in self.ranked_scenarios), BASELINE_NAME)

    @property
    def has_no_plan(self) -> bool:
        return not self.headline_goal and self.headline_path == BASELINE_NAME

    @cached_property
    def headline_row(self) -> PathYear:
        """The headline path in the year that matters: its goal's, or else the last."""
        return self.row_when_due(self.headline_goal) if self.headline_goal else self.path(self.headline_path)[-1]

    @property
    def headline_tracking(self) -> Tracking | None:
        return self.tracking_of(self.headline_path)

    @property
    def headline_chance(self) -> Chance | None:
        """The chance if the plan is delivered dates from the baseline, so a later survey outdates it.

        A target that is named by its chance on the trend shows that chance.
        """
        goal = self.headline_goal
        if goal is None or not goal.is_plan:
            return None
        if goal.is_met and not (self.now or self.is_set_by_chance(goal)):  # from an estimate, it is only likely met
            return None
        if goal.chance_if_delivered is not None and not (self.headline_tracking or self.is_set_by_chance(goal)):
            return Chance(goal.chance_if_delivered, is_on_trend=False)
        return None if goal.chance_on_trend is None else Chance(goal.chance_on_trend, is_on_trend=True)

    def plans_only(self) -> "Findings":
        """Without the paths that only take contraception away. The tables keep those; no report offers them."""
        return self._without_paths([goal.name for goal in self.goals if not goal.is_plan])

    def led_by(self, name: str) -> "Findings":
        """With this goal as the headline; or with this scenario as the headline, and no goals."""
        if self.goal_named(name):
            pairs = sorted(self.agreements, key=lambda pair: name not in (pair.tfr_goal, pair.use_goal))
            on_use = sorted(self.use_agreements, key=lambda pair: name not in (pair.use_goal, pair.other_goal))
            return replace(
                self,
                goals=self.goals.only(sorted(self.goals, key=lambda goal: goal.name != name)),
                agreements=self.agreements.only(pairs),
                use_agreements=self.use_agreements.only(on_use),
                tracking=self.tracking.only(sorted(self.tracking, key=lambda tracked: tracked.goal != name)),
            )
        dropped = [goal.name for goal in self.goals]
        if name == BASELINE_NAME:
            dropped += [row.scenario for row in self.ranked_scenarios]
        emptied = {key: getattr(self, key).only([]) for key in ("goals", "agreements", "use_agreements", "tracking")}
        return replace(self._without_paths(dropped), leading=name, **emptied)

    def _without_paths(self, names: Collection[str]) -> "Findings":
        if not names:
            return self
        is_kept = ~pl.col("scenario").is_in(list(names))
        return replace(
            self,
            projection=self.projection.filter(is_kept),
            programme=self.programme.filter(is_kept) if len(self.programme) else self.programme,
            finance=self.finance.only(row for row in self.finance if row.scenario not in names),
            impact=self.impact.only(impact for impact in self.impact if impact.scenario not in names),
        )
