"""What the buttons above the plan do: keep a scenario, save, download, and start another plan."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from functools import partial

from nicegui import ui

from projector.app import saving
from projector.app.answer import quick_answer, source_of
from projector.app.attachments import names_files
from projector.app.downloads import PLAN_FILE, download, download_labels
from projector.app.open_plan import SavedFile
from projector.app.scenario_edits import with_kept_scenario
from projector.app.screens.widgets import box, button, dialog, text
from projector.app.screens.window import Window
from projector.app.session import Session
from projector.app.wording import in_page_words
from projector.app.work import in_thread
from projector.language import t
from projector.problems import InputError, RunError, problems_of
from projector.progress import unwatched
from projector.report.text.direction import isolated
from projector.report.text.labels import sentence_case
from projector.sources.packed_plan import SUFFIX
from projector.spec.reading import names_areas


@dataclass(frozen=True)
class Actions:
    window: Window
    session: Session

    def undo(self) -> None:
        """A value that was refused is the first thing to be taken back."""
        self.session.move_to(self.session.plan if self.session.pending else self.session.plan.undone())

    def redo(self) -> None:
        self.session.move_to(self.session.plan.redone())

    async def keep(self) -> None:
        await self._require_answer()

        async def keep_as(name: str) -> None:
            plan, view = self.session.plan, self.session.view
            assert view is not None
            changed = plan.changed(with_kept_scenario(plan.state, view.answer, name.strip()))
            await in_thread(quick_answer, changed, unwatched)
            self.session.move_to(changed)

        note = t("It stays on the chart while you try other settings.")
        self._ask_name(t("Keep as a scenario"), note, t("Name"), "", t("Keep"), keep_as)

    async def save(self) -> None:
        await self.session.settled()
        if self.session.pending:
            raise RunError(t("Correct or undo the marked value first."))
        saved = self.session.plan.saved
        if saved.fingerprint is None or saving.needs_packing(self.session.plan):
            self.save_as()
            return
        try:
            await self._save_at(saved)
        except saving.NeedsNewName as refusal:
            self.save_as(str(refusal))

    def save_as(self, reason: str = "") -> None:
        path = self.session.plan.saved.path
        if saving.needs_packing(self.session.plan):
            path, reason = path.with_suffix(SUFFIX), t("The plan and its files are packed together as one zip file.")

        async def save_named(name: str) -> None:
            await self._save_at(saving.renamed(self.session.plan, name))

        where = t("It goes in the folder {folder}.", folder=str(path.resolve().parent))
        self._ask_name(t("Save as"), f"{reason} {where}", t("File name"), path.name, t("Save"), save_named)

    async def _save_at(self, saved: SavedFile) -> None:
        saved = await in_thread(saving.save, saved, self.session.plan.state)
        self.session.plan = replace(self.session.plan, saved=saved)
        self.session.on_change()
        message = t("Saved {name}, with its problems.", name=saved.path.name)
        self.window.tell(message if self.session.problems else t("Saved {name}.", name=saved.path.name))

    def offer_downloads(self) -> None:
        async def fetch(kind: str) -> None:
            working.visible, problem.text = True, ""
            try:
                await self.session.settled()
                if self.session.pending or not (kind == PLAN_FILE or names_areas(source_of(self.session.plan))):
                    await self._require_answer()
                answer = None if kind == PLAN_FILE else await self.session.whole()
                made = await in_thread(download, kind, self.session.plan, answer)
            except (InputError, RunError) as error:
                problem.text = in_page_words(str(error))
                return
            finally:
                working.visible = False
            ui.download.content(made.content, made.name)
            problem.text = " ".join(map(in_page_words, made.warnings))

        with dialog(self.window, t("Download")) as shown:
            text("p", t("The brief leads with the goal or scenario on show, in the page's language."))
            if names_files(self.session.plan.state):
                text("p", t("The plan itself comes as one zip file, with all the files that it names."))
            with box("choices"):
                for kind, label in download_labels().items():
                    button(self.window, label, partial(fetch, kind), look="outline")
            working = box("", "progress", t("Working")).set_visibility(False)
            problem = text("p", classes="problem").props("role=alert")
            with box("buttons"):
                button(self.window, t("Close"), shown.close)

    def start_another(self) -> None:
        if not self.session.plan.has_unsaved_work:
            self.window.open(None)
            return

        def discard() -> None:
            shown.close()
            self.window.open(None)

        with dialog(self.window, t("This plan has changes that are not saved")) as shown, box("buttons"):
            button(self.window, t("Go back"), shown.close, look="unelevated autofocus")
            button(self.window, t("Discard them"), discard)

    async def _require_answer(self) -> None:
        await self.session.settled()
        if self.session.problems:
            raise RunError(t("Correct or undo the marked value first."))

    def _ask_name(
        self, heading: str, note: str, label: str, start: str, verb: str, use: Callable[[str], Awaitable[None]]
    ) -> None:
        async def submit() -> None:
            try:
                await use(name.value or "")
            except InputError as error:
                name.error = isolated(sentence_case(problems_of(error)[0].message))
            except RunError as error:
                name.error = isolated(str(error))
            else:
                shown.close()

        with dialog(self.window, heading) as shown:
            text("p", note)
            name = ui.input(label, value=start, validation={})
            name.props("outlined autofocus stack-label maxlength=200 dir=auto")
            name.on("keydown.enter.prevent", self.window.action(submit))
            with box("buttons"):
                button(self.window, t("Cancel"), shown.close)
                button(self.window, verb, submit, look="unelevated")
