"""The form that makes a plan from a country's survey, and then offers its four targets."""

from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from projector.app import starting
from projector.app.answer import quick_answer
from projector.app.forms.fields import Accepts, Field, Group
from projector.app.forms.files import SURVEY_MEGABYTES
from projector.app.forms.goal import chance_choices, levels_by_chance
from projector.app.open_plan import OpenPlan
from projector.app.screens.form import Form
from projector.app.screens.uploads import MAX_FILES
from projector.app.screens.widgets import box, button, dialog, text
from projector.app.screens.window import Window
from projector.app.starting import FoundSurvey
from projector.app.typed import box_text, number_in, numbers_in
from projector.app.wording import in_page_words
from projector.app.work import in_process, in_thread
from projector.language import marked, t
from projector.model.trend import LONGEST_SPAN
from projector.problems import InputError, RunError, problems_of
from projector.progress import unwatched
from projector.report.files.country_starter import last_plan_year
from projector.report.text.labels import label_of, sentence_case, sentences
from projector.report.text.names import country_name
from projector.report.text.numbers import figure
from projector.sources.population.un_population import countries
from projector.sources.text import plain_words
from projector.spec.levers import MODERN, PREVALENCE, QUANTITIES
from projector.spec.values import whole_year

_FIGURES = ("tfr", PREVALENCE, MODERN, "unmet_need_pct", "in_union_pct")
_WITH_ACRONYM = {PREVALENCE: marked("Contraceptive prevalence (CPR)"), MODERN: marked("Modern use (mCPR)")}
_SURVEY_FILES = Accepts((".dta", ".sav", ".zip", ".csv", ".json", ".xlsx"), SURVEY_MEGABYTES, MAX_FILES)


@dataclass
class _Draft:
    """It outlasts a reload, and a change of language."""

    typed: dict[str, str] = field(default_factory=dict)
    found: FoundSurvey | None = None


class NewPlan:
    def __init__(self, window: Window, dhs_api: str) -> None:
        self._window, self._dhs_api, self._countries = window, dhs_api, _country_names()
        first = date.today().year + 1
        years = {"plan_from": str(first), "end_year": str(last_plan_year(first))}
        self._draft: _Draft = window.memory.get("start") or _Draft(years)
        window.memory["start"] = self._draft
        self._errors: dict[str, str] = {}
        self._is_fetching = self._is_starting = self._starts_when_fetched = False
        with box("card new-plan", "section"):
            text("h2", t("Make a plan"))
            self._form = Form(window, "country", self._enter, self._read_files)
            self._form.on("submit", window.action(self._start))
            button(window, t("Next: choose a target"), self._start, look="unelevated")
        self._show()

    def _show(self) -> None:
        plan = [
            Field("country", "select", t("Country"), options={"": "", **self._countries}),
            Field("plan_from", "number", t("First year of the plan")),
            Field("end_year", "number", t("Last year")),
        ]
        label = t("Fetching\u2026") if self._is_fetching else t("Fetch the figures from the DHS")
        online = t("This button is the only part of the page that uses the internet.")
        files = t("From the DHS, STATcompiler, HDX, Track20 or the UN. Only their totals are kept.")
        sources = [
            Field("fetch", "button", label, help=online),
            Field("survey files", "file", t("Or read them from a survey's files"), help=files, accepts=_SURVEY_FILES),
        ]
        figures = [Field("year", "number", t("Year of the survey"))]
        for key in _FIGURES:
            unit = sentence_case(t(QUANTITIES[key].unit))
            unit = t("{unit}; optional", unit=unit) if key in _FIGURES[3:] else unit
            label = t(_WITH_ACRONYM[key]) if key in _WITH_ACRONYM else sentence_case(label_of(key))
            figures.append(Field(key, "number", label, unit=unit))
        note = t("Or type them from the survey's report.")
        if found := self._draft.found:
            note = sentences(
                t("These figures are from {survey}.", survey=found.title), *map(in_page_words, found.notes)
            )
        groups = [
            Group("plan", "", plan),
            Group("sources", t("Its latest survey"), sources),
            Group("figures", "", figures, note),
        ]
        self._form.show(groups, self._draft.typed, self._errors)

    async def _enter(self, name: str, typed: str) -> None:
        draft = self._draft
        self._errors.pop(name, None)
        if name == "fetch":
            await self._fetch()
            return
        if name == "country" and draft.found and draft.found.code not in (None, typed):  # they are another country's
            draft.typed, draft.found = (
                {key: own for key, own in draft.typed.items() if key not in ("year", *_FIGURES)},
                None,
            )
        if name == "plan_from" and (first := _year(typed)) and (was := _year(draft.typed[name])):
            last = _year(draft.typed["end_year"]) or last_plan_year(was)
            draft.typed["end_year"] = (
                str(last + first - was) if last == last_plan_year(was) else draft.typed["end_year"]
            )
        draft.typed[name] = typed
        self._show()

    async def _find(self, paths: list[Path], address: str | None) -> None:
        typed = self._draft.typed
        code, year = typed.get("country", ""), typed.get("year", "").strip()
        country = countries()[code].name if code else ""
        found = await in_process(starting.find_survey, paths, address, country, year, self._window.language)
        if self._form.is_deleted or self._draft.typed.get("country", "") != code:  # the user has moved on
            return
        self._draft.found, self._errors = found, {}
        self._draft.typed |= {key: box_text(found.state.at("baseline", key)) for key in ("year", *_FIGURES)}
        self._draft.typed["country"] = found.code or code

    async def _read_files(self, _: str, paths: list[Path]) -> None:
        await self._find(paths, None)
        self._show()

    async def _fetch(self) -> None:
        if not self._draft.typed.get("country"):
            self._errors["country"] = t("Choose a country.")
        elif not self._is_fetching:
            self._is_fetching = True
            self._show()
            try:
                await self._find([], self._dhs_api)
            except (InputError, RunError) as error:
                self._errors["fetch"] = sentence_case(in_page_words(str(error)))
            finally:
                self._is_fetching = False
        if not self._form.is_deleted:
            self._show()
        if self._starts_when_fetched and not self._is_fetching:
            self._starts_when_fetched = False
            if self._draft.found and not self._errors:
                await self._start()

    async def _start(self) -> None:
        if self._is_starting:
            return
        if self._is_fetching and not self._draft.typed.get("tfr"):
            self._starts_when_fetched = True
            return
        self._is_starting = True
        try:
            plan, self._errors = self._plan_and_errors()
            if plan:
                await in_thread(quick_answer, plan, unwatched)
                await self._offer_targets(plan)
        except InputError as error:
            for problem in problems_of(error):
                key = next(
                    (key for key in (*_FIGURES, "year", "plan_from", "end_year") if key in problem.location), None
                )
                self._errors.setdefault(key or "year", sentence_case(in_page_words(problem.message)))
        finally:
            self._is_starting = False
        if not self._form.is_deleted:
            self._show()

    def _plan_and_errors(self) -> tuple[OpenPlan | None, dict[str, str]]:
        typed, found = self._draft.typed, self._draft.found
        code, first, last = typed.get("country") or None, _year(typed["plan_from"]), _year(typed["end_year"])
        figures: dict[str, Any] = {key: number_in(typed.get(key, "")) for key in _FIGURES}
        figures["in_union_pct"] = numbers_in(typed.get("in_union_pct", ""))
        has_survey = typed.get("year", "").strip() or any(value is not None for value in figures.values())
        year = _year(typed.get("year", "")) if has_survey else first and first - 1
        errors = {} if code or found else {"country": t("Choose a country.")}
        if figures[PREVALENCE] is not None and figures[MODERN] is None:
            errors[MODERN] = t("Enter this too, so that the methods' effectiveness is known.")
        if has_survey and year is None:
            errors["year"] = t("Enter the year of the survey, such as 2022.")
        if first is None or (year and first <= year):
            errors["plan_from"] = t("Enter a year after that of the survey.")
        elif last is None or last < first:
            errors["end_year"] = t("Enter {year} or a later year.", year=first)
        if errors or not (first and last and year):
            return None, errors
        name = self._countries[code] if code else found.title if found else ""
        return starting.from_country(code, name, range(first, last + 1), year, figures, found), {}

    async def _offer_targets(self, plan: OpenPlan) -> None:
        window, year = self._window, plan.state.at("end_year")
        try:
            answer = await in_thread(quick_answer, starting.with_goal(plan, MODERN, "even", year), unwatched)
        except InputError:
            self._offer_no_target(plan)
            return
        assert answer.goal_result
        now, levels = answer.findings.baseline, levels_by_chance(answer.goal_result)

        def choose(word: str) -> None:
            shown.close()
            window.open(starting.with_goal(plan, MODERN, word, year))

        with dialog(window, t("Choose a target for modern use in {year}", year=year)) as shown:
            text("p", t(
                "About {level} of women in union use a modern method in {now}. Each target has its chance of being "
                "reached, by what similar countries have done. You can change it later.",
                level=figure(MODERN, now.level(MODERN)), now=now.year,
            ))  # fmt: skip
            if not answer.findings.has_own_trend:
                text(
                    "p", t("Add earlier surveys in the tab Surveys, and the chances will use your country's own pace.")
                )
            with box("choices targets"):
                for word, label in chance_choices(answer.goal_result).items():
                    label += "\n" + t("It allows for a fall") if levels[word] < now.level(MODERN) - 0.05 else ""
                    button(
                        window,
                        label,
                        partial(choose, word),
                        look="unelevated autofocus" if word == "even" else "outline",
                    )
            with box("buttons"):
                button(window, t("Go back"), shown.close)

    def _offer_no_target(self, plan: OpenPlan) -> None:
        window = self._window

        def go_on() -> None:
            shown.close()
            window.open(plan)

        with dialog(window, t("No target can be offered by its chance")) as shown:
            text("p", t(
                "That needs modern use and prevalence, from a survey at most {span} years before the plan's last year. "
                "You can go on, and add a goal or a newer survey yourself.",
                span=LONGEST_SPAN,
            ))  # fmt: skip
            with box("buttons"):
                button(window, t("Go back"), shown.close)
                button(window, t("Go on without a target"), go_on, look="unelevated autofocus")


def _year(typed: str) -> int | None:
    try:
        return whole_year(typed.strip())
    except ValueError:
        return None


def _country_names() -> dict[str, str]:
    """By ISO code, in alphabetical order."""
    return dict(sorted(((code, country_name(code)) for code in countries()), key=lambda pair: plain_words(pair[1])))
