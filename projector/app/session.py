"""Keeps one tab's answer in step with its open plan.

A change gets a quick answer, for the paths on the chart. When the changes rest, the whole file is run. A value that
the file's checks refuse never enters the file: it waits at its field, and is tried again with the next change.
"""

import asyncio
import logging
import math
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from projector.app import contents
from projector.app.answer import Answer, quick_answer, whole_answer
from projector.app.areas import areas_content
from projector.app.contents import AREAS, PLAN, TABS, Content
from projector.app.forms.fields import RESET, Field, Group
from projector.app.forms.files import MISSING, missing_groups
from projector.app.forms.goal import goal_groups
from projector.app.forms.levers import lever_groups
from projector.app.headline import plan_headline
from projector.app.open_plan import OpenPlan
from projector.app.pasting import with_paste
from projector.app.refusals import Refusal, refusals
from projector.app.wording import in_page_words
from projector.app.work import Superseded, in_thread, stopping
from projector.language import current, own, t
from projector.problems import InputError, Problem, problems_of
from projector.progress import Progress
from projector.report.text.names import speaking_of
from projector.sources.scratch import HeldFile

_REST_SECONDS = 0.35
_ONE_GESTURE_SECONDS = 0.8  # changes to one field that follow sooner are undone together
_PATIENCE_SECONDS = 0.4  # a shorter run is finished, so that a slider shows answers while it is dragged


@dataclass(frozen=True)
class View:
    """An answer in words. `content` is None until the tab's own figures are ready."""

    answer: Answer
    tab: str
    title: str
    headline: str
    controls: list[Group]
    tab_form: list[Group]
    content: Content | None

    def field_named(self, name: str) -> Field | None:
        fields = (each for group in (*self.controls, *self.tab_form) for each in group.fields)
        return next((each for each in fields if each.id == name), None)


@dataclass
class Session:
    plan: OpenPlan
    tab: str
    on_change: Callable[[], None]
    on_progress: Callable[[float | None], None]
    view: View | None = None  # the last good one
    pending: dict[str, Field] = field(default_factory=dict)  # by id: fields whose text is not yet in the file
    earlier: dict[str, Field] = field(default_factory=dict)  # those of before a reload, until there is an answer
    problems: list[Problem] = field(default_factory=list)
    areas: Content | str | None = None  # or why they cannot be run
    is_busy: bool = False
    _refusals: dict[str, Refusal] = field(default_factory=dict)
    _revision: int = 0
    _wake: asyncio.Event = field(default_factory=asyncio.Event)
    _idle: asyncio.Event = field(default_factory=asyncio.Event)
    _last_edit: tuple[str, float] = ("", 0)

    def enter(self, name: str, text: str) -> None:
        """A value from a field."""
        if (entry := self.field_named(name)) is None:
            return
        if text == RESET and entry.dropped:  # the file that it was to replace stays
            del self.pending[name]
            self.refresh()
        else:
            self._take(replace(entry, text=with_paste(entry.grid, text) if entry.grid else text))

    def enter_file(self, name: str, file: HeldFile) -> None:
        if entry := self.field_named(name):
            self._take(replace(entry, text=file.path.name, dropped=file))

    def field_named(self, name: str) -> Field | None:
        if missing := next((own for group in self.missing for own in group.fields if own.id == name), None):
            return missing
        if self.view is None or self.file_problems:
            return None
        entry, waiting = self.view.field_named(name), self.pending.get(name)
        return waiting if waiting and waiting.dropped else entry

    def _take(self, entry: Field) -> None:
        if entry.id.startswith(MISSING):  # the plan may need several before it runs
            self.move_to(self.plan.changed(entry.applied(self.plan.state)))
            return
        self.pending.pop(entry.id, None)  # so that it goes last
        self.pending[entry.id] = entry
        if entry.grid:
            self.on_change()
        self.refresh()

    @property
    def missing(self) -> list[Group]:
        return list(missing_groups(self.plan.state))

    def enter_text(self, text: str) -> None:
        """The whole file from the editor, which is kept even when it is wrong."""
        self.pending.clear()
        self.plan = self.plan.changed(replace(self.plan.state, text=text), self._continues("file"))
        self.refresh()

    def move_to(self, plan: OpenPlan) -> None:
        self.pending.clear()
        self.plan, self._last_edit = plan, ("", 0)
        self.refresh()

    def refresh(self) -> None:
        self._revision += 1
        self._idle.clear()
        self._wake.set()

    @property
    def file_problems(self) -> list[Problem]:
        """The problems of the text itself, rather than of a value that waits at its field."""
        return [] if self.pending else self.problems

    @property
    def errors(self) -> dict[str, Refusal]:
        """By the id of the pending field that each is explained at."""
        return {name: own for name, own in self._refusals.items() if self.problems and name in self.pending}

    async def settled(self) -> None:
        """Until every change so far has its quick answer, or its problems."""
        await self._idle.wait()

    async def whole(self) -> Answer | None:
        await self.settled()
        if self.problems or self.view is None:
            return None
        answer = self.view.answer
        return answer if answer.is_whole else await in_thread(whole_answer, answer, self._progress(math.inf))

    async def keep_in_step(self) -> None:
        """Runs for as long as the screen is shown."""
        while True:
            await self._wake.wait()
            self._wake.clear()
            try:
                await self._step()
            except Superseded:
                pass
            except Exception:  # the old answer must not pass for the new one
                logging.getLogger(__name__).exception("A run failed. Please report this, with the scenario file.")
                self.problems = [Problem(t("projector failed on this plan. The window that started it says why."))]
                self.is_busy = False
                self.on_change()

    async def _step(self) -> None:
        revision, self.is_busy = self._revision, True
        try:
            await self._answer_quickly()
        finally:
            if revision == self._revision:
                self._idle.set()
        self.on_change()
        if self.view and not self.view.answer.is_whole:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), _REST_SECONDS)
        if revision != self._revision:
            return
        await self._answer_in_full(revision)
        self.is_busy = False
        self.on_progress(None)
        self.on_change()

    async def _answer_quickly(self) -> None:
        plan, pending = self.plan, dict(self.pending)
        try:
            view = await in_thread(self._quick_view, plan, pending, self._progress(_PATIENCE_SECONDS))
        except InputError as error:
            view, problems = None, problems_of(error)
        if plan.state is not self.plan.state:
            raise Superseded
        if view is None:
            self.problems, self._refusals = problems, refusals(pending, problems)
            return
        continues = len(pending) == 1 and self._continues(next(iter(pending)))
        self.plan, self.view, self.problems = self.plan.changed(view.answer.state, continues), view, []
        # What was entered during the run is still pending, and must edit from the new answer.
        newer = {name: entry for name, entry in self.pending.items() if entry is not pending.get(name)}
        self.pending = {
            name: replace(view.field_named(name) or each, text=each.text, dropped=each.dropped)
            for name, each in newer.items()
        }
        if self.earlier:
            self.pending, self.earlier = self.earlier | self.pending, {}
            self.refresh()

    def _quick_view(self, plan: OpenPlan, pending: Mapping[str, Field], progress: Progress) -> View:
        state = plan.state
        for entry in pending.values():
            state = entry.applied(state)
        if self.view and self.view.answer.state == state:
            return _view_of(self.view.answer, self.tab)
        return _view_of(quick_answer(replace(plan, state=state), progress), self.tab)

    async def _answer_in_full(self, revision: int) -> None:
        view = self.view
        areas: Content | str | None = None
        if view and not self.problems and not view.answer.is_whole:
            answer = await in_thread(whole_answer, view.answer, self._progress(0))
            view = await in_thread(_view_of, answer, self.tab)
        if self.tab == AREAS:
            try:
                areas = await self._unless_changed(in_thread(areas_content, self.plan))
            except InputError as error:
                areas = "\n".join(map(in_page_words, str(error).splitlines()))
        if revision != self._revision:
            raise Superseded
        self.view, self.areas = view, areas

    async def _unless_changed(self, work: Awaitable[Content]) -> Content:
        """For work that cannot be stopped. It is left to end by itself."""
        task, change = asyncio.ensure_future(work), asyncio.ensure_future(self._wake.wait())
        await asyncio.wait([task, change], return_when=asyncio.FIRST_COMPLETED)
        change.cancel()
        if task.cancel():
            raise Superseded
        return task.result()

    def _progress(self, patience: float) -> Progress:
        """Shows a run's progress, and stops it once it is out of date and has had its time."""
        revision, started, loop = self._revision, time.monotonic(), asyncio.get_running_loop()

        def progress(share: float) -> None:
            elapsed = time.monotonic() - started
            if stopping.is_set() or (revision != self._revision and elapsed > patience):
                raise Superseded
            if elapsed > _PATIENCE_SECONDS:
                loop.call_soon_threadsafe(self.on_progress, share)

        return progress

    def _continues(self, name: str) -> bool:
        (last, when), self._last_edit = self._last_edit, (name, time.monotonic())
        return last == name and time.monotonic() - when < _ONE_GESTURE_SECONDS


def _view_of(answer: Answer, tab: str) -> View:
    with speaking_of(answer.file, answer.findings, current().code):
        return View(
            answer=answer,
            tab=tab,
            title=own(answer.file.title),
            headline=plan_headline(answer),
            controls=[*goal_groups(answer), *lever_groups(answer)],
            tab_form=list(TABS[tab].form(answer)),
            content=contents.content_of(tab, answer) if answer.is_whole or tab == PLAN else None,
        )
