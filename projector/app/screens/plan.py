"""The one screen for the plan."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from nicegui import background_tasks, ui

from projector.app.contents import AREAS, FILE, PLAN, TABS, Content
from projector.app.open_plan import AreasTable, OpenPlan
from projector.app.screens.actions import Actions
from projector.app.screens.charts import Charts
from projector.app.screens.editor import Editor
from projector.app.screens.recovery import remember
from projector.app.screens.uploads import DropZone
from projector.app.screens.widgets import Form, box, button, icon_button, language_button, text
from projector.app.screens.window import Window
from projector.app.session import Session
from projector.language import t
from projector.report.text.direction import is_right_to_left
from projector.report.text.labels import sentence_case
from projector.sources.table import MAX_MEGABYTES

_CHARACTERS_SENT_FREELY = 100_000  # a longer file is copied to the browser only when the sliders rest
_MOST_PROBLEMS = 3  # above the answer; the file's tab marks them all


class PlanScreen(ui.element):
    def __init__(self, window: Window, plan: OpenPlan) -> None:
        super().__init__()
        self._window = window
        self._session = Session(plan, window.memory.get("tab") or PLAN, self._show, self._show_progress)
        self._editor: Editor | None = None
        self._remembered: OpenPlan | None = None
        self._actions = Actions(window, self._session)
        with self.classes("plan-screen"):
            self._build_header()
            with box("work"):
                with box("results"):
                    self._problems = text("div", classes="problem banner").props("role=alert")
                    self._headline = ui.html(sanitize=False).classes("headline report").props("aria-live=polite")
                    self._build_tabs()
                with box("controls", "section", t("Goal and levers")):
                    self._controls = Form("side", self._session.enter)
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
            self._charts = Charts()
            self._tab_form = Form("tab", self._session.enter)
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
            elif session.tab == AREAS:
                self._build_areas()

    def _build_areas(self) -> None:
        def use(table: AreasTable | None) -> None:
            self._session.move_to(replace(self._session.plan, areas=table))
            self._build_panel()

        async def read(paths: list[Path]) -> None:
            use(AreasTable(paths[0].name, paths[0].read_bytes()))

        if table := self._session.plan.areas:
            button(self._window, t("Remove {name}", name=table.name), lambda: use(None), look="outline")
        else:
            text("p", t(
                "Run this plan for each state or district. The table needs a row for each, with its name and any "
                "figures of its own, under headings such as State, TFR, CPR, mCPR and Population."
            ))  # fmt: skip
            DropZone(self._window, t("Choose or drop a table of areas"), (".csv", ".xlsx"), MAX_MEGABYTES, read)
        self._areas_problem = text("p", classes="problem").props("role=alert")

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
        self._window.memory["plan"] = session.plan
        self._show_status()
        if self._editor:
            self._editor.show(session.plan.state.text, session.file_problems)
        if view is None and session.problems and session.tab == PLAN:
            self._tabs.value = FILE
        self._show_content()
        if view:
            self._title.text, self._headline.content = view.title, view.headline
            self._title.props["dir"] = "rtl" if is_right_to_left(view.title) else "ltr"
            errors, is_locked = session.errors_by_field(), bool(session.file_problems)
            typed = {name: entry.text for name, entry in session.pending.items()} if errors else {}
            self._controls.show(view.controls, typed, errors, is_locked)
            self._tab_form.show(view.tab_form if view.tab == session.tab else [], typed, errors, is_locked)

    def _show_content(self) -> None:
        session, view = self._session, self._session.view
        content = view.content if view and view.tab == session.tab else None
        if session.tab == AREAS:
            content = Content() if isinstance(session.areas, str) else session.areas
            self._areas_problem.text = session.areas if isinstance(session.areas, str) else ""
        if content:
            self._charts.show(content.charts)
            self._report.content = content.html
        flags = {"out-of-date": session.problems, "busy": session.is_busy, "waiting": session.is_busy and not content}
        self.classes(replace=" ".join(["plan-screen", *(name for name, is_set in flags.items() if is_set)]))

    def _show_status(self) -> None:
        session, plan = self._session, self._session.plan
        name = plan.saved.path.name
        self._status.text = t("{name}: not saved", name=name) if plan.has_unsaved_work else name
        self._undo.enabled, self._redo.enabled = bool(plan.before or session.pending), bool(plan.after)
        is_large = len(plan.state.text) > _CHARACTERS_SENT_FREELY
        if plan is not self._remembered and not (is_large and session.is_busy):
            remember(self._window, plan)
            self._remembered = plan
        lines = []
        if session.problems:
            lines = [t("This answer is out of date.") if session.view else t("This file cannot run yet.")]
            lines += [
                t("{label}: {value}", label=session.pending[name].label, value=error)
                for name, error in session.errors_by_field().items()
            ] or [sentence_case(str(problem)) for problem in session.problems[:_MOST_PROBLEMS]]
        self._problems.text = "\n".join(lines)
