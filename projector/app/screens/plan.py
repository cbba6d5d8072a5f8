"""The one screen for the plan."""

import textwrap
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from nicegui import background_tasks, ui

from projector.app.areas import regional_totals
from projector.app.attachments import AREAS_TABLE, LOGO, held_copy
from projector.app.contents import AREAS, FILE, PLAN, TABS, Content
from projector.app.open_plan import OpenPlan
from projector.app.refusals import Refusal
from projector.app.screens.actions import Actions
from projector.app.screens.charts import Charts
from projector.app.screens.editor import Editor
from projector.app.screens.form import Form
from projector.app.screens.recovery import remember
from projector.app.screens.widgets import box, button, icon_button, language_button, text
from projector.app.screens.window import Window
from projector.app.session import Session
from projector.app.wording import in_page_words
from projector.app.work import in_process, in_thread
from projector.language import t
from projector.problems import InputError
from projector.report.brief.content import small_logo
from projector.report.text.direction import is_right_to_left
from projector.report.text.labels import sentence_case
from projector.sources.dhs.selection import WOMEN_SUFFIXES
from projector.sources.scratch import HeldFile

_CHARACTERS_SENT_FREELY = 100_000  # a longer file is copied to the browser only when the sliders rest
_MOST_CHARACTERS = 450  # of why the areas cannot run, above the answer; their tab has it all
_MOST_PROBLEMS = 3  # above the answer; the file's tab marks them all


def _first_tab(plan: OpenPlan) -> str:
    with suppress(InputError):  # the screen explains a file that cannot be read
        return AREAS if plan.state.at(*AREAS_TABLE) else PLAN
    return PLAN


class PlanScreen(ui.element):
    def __init__(self, window: Window, plan: OpenPlan) -> None:
        super().__init__()
        self._window = window
        self._session = Session(plan, window.memory.get("tab") or _first_tab(plan), self._show, self._show_progress)
        self._session.earlier = dict(window.memory.get("pending") or {})
        self._editor: Editor | None = None
        self._remembered: OpenPlan | None = None
        self._actions = Actions(window, self._session)
        with self.classes("plan-screen"):
            self._build_header()
            with box("work"):
                with box("results"):
                    self._problems = text("div", classes="problem banner").props("role=alert")
                    self._missing = Form(window, "missing", self._session.enter, self._enter_files).classes("missing")
                    self._headline = ui.html(sanitize=False).classes("headline report").props("aria-live=polite")
                    self._build_tabs()
                with box("controls", "section", t("Goal and levers")):
                    self._controls = Form(window, "side", self._session.enter)
        self._build_panel()
        self._session.refresh()
        self._task = background_tasks.create(self._keep_in_step(), name="keep the answer in step")

    async def _keep_in_step(self) -> None:
        with self._window.active():
            await self._session.keep_in_step()

    def _handle_delete(self) -> None:
        self._session.refresh()  # any run gives way
        self._task.cancel()
        super()._handle_delete()

    def _build_header(self) -> None:
        window, actions = self._window, self._actions
        with box("bar", "header"):
            icon_button(window, t("Start another plan"), actions.start_another, "home")
            with box("names"):
                self._title, self._status = text("h1", self._session.plan.saved.path.name), text("p")
            with box("tools"):
                self._undo = icon_button(window, t("Undo"), actions.undo, "undo")
                self._redo = icon_button(window, t("Redo"), actions.redo, "redo")
                button(window, t("Keep as a scenario"), actions.keep, "push_pin")
                button(window, t("Save"), actions.save, "save")
                button(window, t("Download"), actions.offer_downloads, "download", "unelevated")
                language_button(window)
            self._progress = box("running", "progress", t("Working"))
        for name, act in {"undo": actions.undo, "redo": actions.redo, "save": actions.save}.items():
            self.on(f"shortcut{name}", window.action(act))

    def _build_tabs(self) -> None:
        with ui.tabs().props("no-caps dense align=left") as self._tabs:
            for name, tab in TABS.items():
                ui.tab(name, t(tab.label))
        self._tabs.set_value(self._session.tab).on_value_change(self._turn_to)
        self._tabs.props("active-color=primary")
        with box("panel").props("role=tabpanel tabindex=0") as self._panel:
            self._extras = box("extras")
            self._areas_problem = text("p", classes="problem").props("role=alert")
            self._tab_form = Form(self._window, "tab", self._session.enter, self._enter_files)
            self._charts = Charts()
            self._report = ui.html(sanitize=False).classes("report")

    def _turn_to(self, event: Any) -> None:
        self._session.tab = self._window.memory["tab"] = event.value
        with self._window.active():
            self._build_panel()
        self._session.refresh()

    def _build_panel(self) -> None:
        session, self._editor = self._session, None
        self._panel.props["aria-label"] = t(TABS[session.tab].label)
        self._panel.classes(replace=f"panel {session.tab}-tab")
        self._charts.show([])
        self._tab_form.show([])
        self._report.content = ""
        with self._extras.clear():
            if session.tab == FILE:
                self._editor = Editor(self._window, session.plan.state.text, session.file_problems, self._enter_text)
                button(self._window, t("Save as"), self._actions.save_as, look="outline")

    async def _enter_files(self, name: str, paths: list[Path]) -> None:
        path, entry = paths[0], self._session.field_named(name)
        if entry is None:
            return
        if paths[1:] or path.suffix.lower() in WOMEN_SUFFIXES:  # a plan is passed on, and women's answers must not be
            state = self._session.plan.state
            survey = state.at("country"), str(state.at("baseline", "year"))
            table, notes = await in_process(regional_totals, paths, *survey, self._window.language)
            self._session.enter_file(name, HeldFile(f"{path.stem}_regions.csv", [table]))
            self._window.tell(" ".join([t("Only the totals of its regions are kept."), *map(in_page_words, notes)]))
            return
        if entry.location == LOGO:
            await in_thread(small_logo, path)
        self._session.enter_file(name, await in_thread(held_copy, path))

    def _enter_text(self, content: str) -> None:
        self._session.enter_text(content)
        self._window.memory["plan"] = self._session.plan

    def _show_progress(self, share: float | None) -> None:
        if share is None:
            self._progress.props(remove="value")
        elif round(share, 2) != self._progress.props.get("value"):
            self._progress.props["value"] = round(share, 2)

    def _show(self) -> None:
        session, view = self._session, self._session.view
        self._window.memory.update(plan=session.plan, pending=session.earlier | session.pending)
        errors, missing = session.errors, session.missing
        self._show_status(errors, bool(missing))
        self._missing.show(missing)
        if self._editor:
            self._editor.show(session.plan.state.text, session.file_problems)
        if view is None and session.problems and session.tab == PLAN and not missing:
            self._tabs.value = FILE
        self._show_content()
        if view:
            self._title.text, is_locked = view.title, bool(session.file_problems)
            self._title.props["dir"] = "rtl" if is_right_to_left(view.title) else "ltr"
            typed = {name: entry.text for name, entry in session.pending.items() if errors or entry.grid}
            self._controls.show(view.controls, typed, errors, is_locked)
            self._tab_form.show(view.tab_form if view.tab == session.tab else [], typed, errors, is_locked)

    def _show_content(self) -> None:
        session, view = self._session, self._session.view
        content, is_stale = view.content if view and view.tab == session.tab else None, False
        if session.tab == AREAS:
            content, is_stale = Content() if isinstance(session.areas, str) else session.areas, session.is_busy
        self._areas_problem.text = session.areas if session.tab == AREAS and isinstance(session.areas, str) else ""
        if content:
            self._charts.show(content.charts)
            self._report.content = content.html
        self._headline.content = (content and content.headline) or (view.headline if view else "")
        flags = {
            "out-of-date": session.problems and not self._has_only_areas,
            "busy": session.is_busy,
            "waiting": session.is_busy and not content,
            "stale": is_stale,
        }
        self.classes(replace=" ".join(["plan-screen", *(name for name, is_set in flags.items() if is_set)]))

    @property
    def _has_only_areas(self) -> bool:
        """Such a plan's baseline need be complete only together with an area's row."""
        session = self._session
        return session.view is None and session.tab == AREAS and not isinstance(session.areas, str)

    def _show_status(self, errors: Mapping[str, Refusal], lacks_files: bool) -> None:
        session, plan = self._session, self._session.plan
        name = plan.saved.path.name
        self._status.text = t("{name}: not saved", name=name) if plan.has_unsaved_work else name
        self._undo.enabled, self._redo.enabled = bool(plan.before or session.pending), bool(plan.after)
        is_large = len(plan.state.text) > _CHARACTERS_SENT_FREELY
        if plan is not self._remembered and not (is_large and session.is_busy):
            remember(self._window, plan)
            self._remembered = plan
        lines = []
        if session.problems and not self._has_only_areas and not (lacks_files and session.view is None):
            lines = [t("This answer is out of date.") if session.view else t("This file cannot run yet.")]
            lines += [
                t("{label}: {value}", label=session.pending[name].label, value=str(error).partition("\n")[0])
                for name, error in errors.items()
            ] or [sentence_case(str(problem)) for problem in session.file_problems[:_MOST_PROBLEMS]]
        elif session.tab == AREAS and isinstance(session.areas, str):
            lines = [t("The areas cannot be run yet, so this answer is for the whole country.")]
            lines += [textwrap.shorten(session.areas, _MOST_CHARACTERS, placeholder="\u2026")]
        self._problems.text = "\n".join(lines)
