"""The results that the page shows. All come from `projector.load` and `projector.run`."""

from dataclasses import dataclass, replace
from functools import cached_property

import projector
from projector.analysis.what_if import excerpt, file_of
from projector.api import Study
from projector.app.open_plan import OpenPlan, PlanState
from projector.language import t
from projector.problems import InputError
from projector.progress import Progress
from projector.report.files.country_starter import starter_year
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.results.records.years import PathYear
from projector.results.results import findings_of
from projector.sources.text import MEGABYTE
from projector.sources.toml_file import MAX_MEGABYTES, TomlFile, parse_toml
from projector.spec.goals import Goal
from projector.spec.inheritance import Plan, plans
from projector.spec.schema import BASELINE_NAME, ScenarioFile


@dataclass(frozen=True)
class Answer:
    state: PlanState
    study: Study
    findings: Findings  # of every path if `is_whole`, and otherwise of those on the chart
    warnings: list[str]  # those that concern the paths on the chart, and could change a decision
    is_whole: bool = False

    @cached_property
    def file(self) -> ScenarioFile:
        return file_of(self.study)

    @property
    def goal(self) -> Goal | None:
        """The goal in the form, which gives the chart its target even when a scenario is shown."""
        return self.file.goal[self.state.goal] if self.file.goal else None

    @property
    def shown_goal(self) -> Goal | None:
        return self.goal if self.state.scenario is None else None

    @cached_property
    def goal_result(self) -> GoalResult | None:
        return self.findings.goal_named(self.goal.title) if self.goal else None

    @property
    def name(self) -> str:
        """The name of the goal or scenario on show."""
        return self.shown_goal.title if self.shown_goal else self.state.scenario or BASELINE_NAME

    @cached_property
    def shown(self) -> Findings:
        return self.findings.led_by(self.name).plans_only()

    @property
    def scenario(self) -> str:
        """The scenario that the sliders change."""
        return (self.shown_goal.scenario if self.shown_goal else self.state.scenario) or BASELINE_NAME

    @cached_property
    def scenario_plan(self) -> Plan:
        return plans(self.file)[self.scenario]

    @cached_property
    def last_year(self) -> int:
        return self.file.last_year

    @cached_property
    def year(self) -> int:
        """When a lever reaches the value of its slider, unless its scenario has a year of its own."""
        first, last = self.file.first_year, self.last_year
        return (self.goal and self.goal.year) or (last if last > first else starter_year(first))

    def row_in(self, year: int) -> PathYear:
        rows = self.findings.path(self.shown.headline_path)
        return rows[min(max(year - self.file.first_year, 0), len(rows) - 1)]


def source_of(plan: OpenPlan) -> TomlFile:
    if len(plan.state.text) > MAX_MEGABYTES * MEGABYTE:
        raise InputError(plan.saved.path, t("is larger than the limit of {limit} MB.", limit=MAX_MEGABYTES))
    return replace(parse_toml(plan.state.text, plan.saved.path), folder=plan.state.folder)


def quick_answer(plan: OpenPlan, progress: Progress) -> Answer:
    """Raises `InputError` if any of the file is wrong."""
    study = projector.load(source_of(plan))
    file = file_of(study)
    state = _with_valid_selection(plan.state, file)
    goal = file.goal[state.goal] if file.goal else None
    part = excerpt(study, [*file.brief.compare, state.scenario or BASELINE_NAME], goal)
    findings = findings_of(projector.run(part, progress=progress))
    return Answer(state, study, findings, [text for text in findings.warnings if text not in findings.notes])


def whole_answer(quick: Answer, progress: Progress) -> Answer:
    return replace(quick, findings=findings_of(projector.run(quick.study, progress=progress)), is_whole=True)


def _with_valid_selection(state: PlanState, file: ScenarioFile) -> PlanState:
    """The text may have been edited, and what was on show may be gone."""
    names = [scenario.name for scenario in file.scenario]
    scenario = state.scenario if state.scenario in (*names, BASELINE_NAME) else None
    return replace(
        state,
        goal=state.goal if state.goal < len(file.goal) else 0,
        scenario=scenario or (None if file.goal else next(iter(names), BASELINE_NAME)),
    )
