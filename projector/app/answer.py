"""The results that the page shows. All come from `projector.load` and `projector.run`."""

from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property

import projector
from projector.analysis.what_if import excerpt, file_of
from projector.api import Study
from projector.app.desk import Desk, Settings
from projector.language import current, t
from projector.problems import InputError
from projector.progress import Progress
from projector.report.files.country_starter import starter_year
from projector.report.text.names import speaking_of
from projector.results.results import Results
from projector.results.views import Row, headline_path, led_by, plans_only
from projector.sources.text import MEGABYTE
from projector.sources.toml_file import MAX_MEGABYTES, TomlFile, parse_toml
from projector.spec.goals import Goal
from projector.spec.inheritance import Plan, plans
from projector.spec.schema import BASELINE_NAME, ScenarioFile


@dataclass(frozen=True)
class Answer:
    settings: Settings
    study: Study
    results: Results  # of every path if `is_whole`, and otherwise of those on the chart
    is_whole: bool = False

    @property
    def file(self) -> ScenarioFile:
        return file_of(self.study)

    @property
    def goal(self) -> Goal | None:
        """The goal in the form, which gives the chart its target even when a scenario is shown."""
        return self.file.goal[self.settings.goal] if self.file.goal else None

    @property
    def shown_goal(self) -> Goal | None:
        return self.goal if self.settings.scenario is None else None

    @cached_property
    def goal_row(self) -> Row | None:
        return self.results.goals.filter(name=self.goal.title).row(0, named=True) if self.goal else None

    @property
    def name(self) -> str:
        """Of the goal or scenario on show."""
        return self.shown_goal.title if self.shown_goal else self.settings.scenario or BASELINE_NAME

    @cached_property
    def shown(self) -> Results:
        return plans_only(led_by(self.results, self.name))

    @property
    def scenario(self) -> str:
        """The one that the sliders change."""
        return (self.shown_goal.scenario if self.shown_goal else self.settings.scenario) or BASELINE_NAME

    @cached_property
    def plan(self) -> Plan:
        return plans(self.file)[self.scenario]

    @property
    def year(self) -> int:
        """When a lever reaches the value of its slider, unless its scenario has a year of its own."""
        first, last = self.file.baseline.year, self.file.last_year
        return (self.goal and self.goal.year) or (last if last > first else starter_year(first))

    @cached_property
    def _rows(self) -> list[Row]:
        return list(self.results.projection.filter(scenario=headline_path(self.shown)).to_dicts())

    def row_in(self, year: int) -> Row:
        return self._rows[min(max(year - self.file.baseline.year, 0), len(self._rows) - 1)]

    def speaking(self) -> AbstractContextManager[None]:
        return speaking_of(self.file, self.results, current().code)


def source_of(desk: Desk) -> TomlFile:
    if len(desk.settings.text) > MAX_MEGABYTES * MEGABYTE:
        raise InputError(desk.home.path, t("is larger than the limit of {limit} MB.", limit=MAX_MEGABYTES))
    return parse_toml(desk.settings.text, desk.home.path)


def quick_answer(desk: Desk, progress: Progress) -> Answer:
    """Raises `InputError` if any of the file is wrong."""
    study = projector.load(source_of(desk))
    file = file_of(study)
    settings = _within(desk.settings, file)
    goal = file.goal[settings.goal] if file.goal else None
    part = excerpt(study, [*settings.compared, settings.scenario or BASELINE_NAME], goal)
    return Answer(settings, study, projector.run(part, progress=progress))


def whole_answer(quick: Answer, progress: Progress) -> Answer:
    return Answer(quick.settings, quick.study, projector.run(quick.study, progress=progress), is_whole=True)


def _within(settings: Settings, file: ScenarioFile) -> Settings:
    """The text may have been edited, and what was on show may be gone."""
    names = [scenario.name for scenario in file.scenario]
    scenario = settings.scenario if settings.scenario in (*names, BASELINE_NAME) else None
    return replace(
        settings,
        goal=settings.goal if settings.goal < len(file.goal) else 0,
        scenario=scenario or (None if file.goal else next(iter(names), BASELINE_NAME)),
        compared=tuple(name for name in settings.compared if name in names),
    )
