"""The screen that starts a plan."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from babel import Locale
from nicegui import ui

from projector.app import saving, starting
from projector.app.answer import quick_answer
from projector.app.forms.fields import Field, Group, unit_and_range, with_labels
from projector.app.open_plan import OpenPlan
from projector.app.screens.uploads import MAX_FILES, DropZone
from projector.app.screens.widgets import Form, box, button, language_button, text
from projector.app.screens.window import Window
from projector.app.typed import number_in
from projector.app.work import in_process, in_thread
from projector.language import ENGLISH, t
from projector.problems import InputError, RunError, problems_of
from projector.progress import unwatched
from projector.report.text.labels import label_of, sentence_case
from projector.sources.population.un_population import countries
from projector.sources.text import plain_words
from projector.sources.toml_file import MAX_MEGABYTES
from projector.spec.levers import MODERN, PREVALENCE, QUANTITIES
from projector.spec.values import whole_year

_FIGURES = ("tfr", PREVALENCE, MODERN)
_SURVEY_SUFFIXES = (".dta", ".sav", ".zip", ".csv", ".json", ".xlsx")
_SURVEY_MEGABYTES = 2000


class StartScreen(ui.element):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self._window = window
        self._typed: dict[str, str] = window.memory.get("start") or {}
        self._countries = _country_names(window.language)
        with self.classes("start-screen"):
            with box("bar", "header"):
                with box("names"):
                    text("h1", "projector")
                    text("p", t("What a fertility or family planning target takes"))
                with box("tools"):
                    language_button(window)
            with box("cards"):
                self._build_country()
                with box("column"):
                    self._build_examples()
                    self._build_files()
                self._build_import()

    def _enter(self, name: str, typed: str) -> None:
        self._typed[name] = typed
        self._window.memory["start"] = dict(self._typed)

    def _build_country(self) -> None:
        with box("card", "section"):
            text("h2", t("Start from a country"))
            self._form = Form("country", self._enter)
            self._show_country({})
            button(self._window, t("Start the plan"), self._start_from_country, look="unelevated")

    def _show_country(self, errors: dict[str, str]) -> None:
        fields = [
            Field("country", "select", t("Country"), options={"": "", **self._countries}),
            Field("year", "number", t("Year of the survey")),
        ]
        for key in _FIGURES:
            unit = sentence_case(unit_and_range(QUANTITIES[key]))
            fields.append(Field(key, "number", sentence_case(label_of(key)), unit=unit))
        note = t("Take three figures from its latest survey. With none, you get the UN's TFR and population.")
        self._form.show([Group("country", "", fields, note)], self._typed, errors)

    async def _start_from_country(self) -> None:
        code, year = self._typed.get("country"), number_in(self._typed.get("year", ""))
        figures = {key: value for key in _FIGURES if (value := number_in(self._typed.get(key, ""))) is not None}
        errors = {} if code in self._countries else {"country": t("Choose a country.")}
        if PREVALENCE in figures and MODERN not in figures:
            errors[MODERN] = t("Enter this too, so that the methods' effectiveness is known.")
        try:
            first = whole_year(self._typed.get("year", "").strip() if figures or year else date.today().year)
        except ValueError:
            errors["year"] = t("Enter the year of the survey, such as 2022.")
        if code and not errors:
            plan = starting.from_country(code, self._countries[code], first, figures)
            try:
                await in_thread(quick_answer, plan, unwatched)
            except InputError as error:
                for problem in problems_of(error):
                    key = next((key for key in ("year", *_FIGURES) if key in problem.location), PREVALENCE)
                    if problem.location[:1] != ("goal",) or not errors:
                        errors.setdefault(key, with_labels(problem.message))
            else:
                self._window.open(plan)
                return
        self._show_country(errors)

    def _build_examples(self) -> None:
        with box("card", "section"):
            text("h2", t("Open an example"))
            for name, title in starting.examples(self._window.language).items():
                self._link(title, partial(starting.from_example, name))

    def _build_files(self) -> None:
        async def read(paths: list[Path]) -> None:
            self._window.open(starting.from_upload(paths[0]))

        with box("card", "section"):
            text("h2", t("Open a saved plan"))
            for path in starting.files_here():
                self._link(path.name, partial(saving.opened, path))
            DropZone(self._window, t("Choose or drop a scenario file"), (".toml",), MAX_MEGABYTES, read)

    def _link(self, label: str, opener: Callable[[], OpenPlan]) -> None:
        button(self._window, label, lambda: self._window.open(opener()), look="flat dense align=left").classes("link")

    def _build_import(self) -> None:
        fields = [
            Field("of country", "select", t("Country in the files"), options={"": "", **self._countries}),
            Field("of survey", "number", t("Year of the survey to take")),
        ]

        async def read(paths: list[Path]) -> None:
            chosen = (self._typed.get(field.id, "").strip() for field in fields)
            try:
                plan, notes = await in_process(starting.from_surveys, paths, *chosen, self._window.language)
            except InputError as error:
                raise RunError(_without_flags(str(error))) from None
            self._window.open(plan)
            if notes:
                self._window.tell(" ".join(notes))

        with box("card", "section"):
            text("h2", t("Import a survey"))
            text("p", t(
                "A DHS women's file, an export from STATcompiler or HDX, or Track20's or the UN's database. "
                "The files stay on this computer, and only their totals are kept."
            ), "note")  # fmt: skip
            label = t("Choose or drop the files")
            DropZone(self._window, label, _SURVEY_SUFFIXES, _SURVEY_MEGABYTES, read, MAX_FILES)
            group = Group("choose", "", fields, t("Fill these in only if the files hold several."))
            Form("import", self._enter).show([group], self._typed)


def _without_flags(message: str) -> str:
    """Advice on the command's flags gives way to advice on the form."""
    sentences = re.split(r"(?<=\.) (?=[A-Z\u00c0-\u00dd])", message)
    advice = t("Choose the country and the year below, then try again.")
    kept = [each for each in sentences if "--country" in each or "--" not in each]
    return " ".join(advice if "--country" in each else each for each in kept) or message


def _country_names(language: str) -> dict[str, str]:
    """By ISO code, in alphabetical order. Among each country's names is its code of two letters."""
    local = {} if language == ENGLISH else Locale.parse(language).territories
    names = {code: next((local[n] for n in each.names if n in local), each.name) for code, each in countries().items()}
    return dict(sorted(names.items(), key=lambda pair: plain_words(pair[1])))
