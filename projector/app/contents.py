"""What each tab holds: its form, the charts' descriptions, and the brief's own sections."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from projector.app.answer import Answer
from projector.app.forms.assumptions import baseline_groups
from projector.app.forms.comparison import comparison_groups
from projector.app.forms.fields import Group
from projector.app.forms.files import area_groups, brief_groups, census_groups
from projector.app.forms.methods import method_groups
from projector.app.forms.money import money_groups
from projector.app.forms.surveys import survey_groups
from projector.app.wording import in_page_words
from projector.language import marked, t
from projector.problems import listed, quoted
from projector.report.brief import caveats, finance, paths, programme
from projector.report.brief.as_html import sections_html
from projector.report.brief.determinants import contributions
from projector.report.brief.document import Bullets, Paragraph, Picture, Section
from projector.report.charts.contributions import contributions_chart
from projector.report.charts.description import BarChart, LineChart, StackedChart
from projector.report.charts.finance import finance_chart
from projector.report.charts.methods import by_method
from projector.report.charts.plan import plan_chart
from projector.report.plots.fonts import Fonts
from projector.report.text.agreement import agreement_sentences
from projector.report.text.answers import five_answers
from projector.report.text.credibility import uncertainty_sentence
from projector.report.text.decision import detail_sentences
from projector.report.text.labels import method_label
from projector.report.text.likelihood import likelihood
from projector.report.text.names import warnings_and_notes
from projector.report.text.tracking import tracking_sentences, untracked_sentence
from projector.spec.levers import MODERN, PREVALENCE

Chart = LineChart | StackedChart | BarChart

PLAN, AREAS, FILE = "plan", "areas", "file"  # the tabs that the screen treats specially


@dataclass(frozen=True)
class Content:
    charts: list[Chart] = field(default_factory=list)
    html: str = ""
    headline: str = ""  # in place of the plan's


@dataclass(frozen=True)
class Tab:
    label: str
    content: Callable[[Answer], Content] = lambda answer: Content()
    form: Callable[[Answer], Iterable[Group]] = lambda answer: ()


def content_of(tab: str, answer: Answer) -> Content:
    """Only the plan's tab can be made before the whole file has run."""
    return TABS[tab].content(answer)


def _content(charts: Iterable[Chart], *sections: Section | None) -> Content:
    """A section's own picture is left out, since the page draws its charts itself."""
    bare = [replace(s, blocks=[b for b in s.blocks if not isinstance(b, Picture)]) for s in sections if s]
    return Content([chart for chart in charts if not chart.is_flat], sections_html(bare, Fonts()))


def _advice(text: str) -> Content:
    return _content([], Section("", [Paragraph(text)]))


def listing(heading: str, items: list[str]) -> Section | None:
    return Section(heading, [Bullets(items)]) if items else None


def _plan_charts(answer: Answer, key: str | None = None) -> list[Chart]:
    if answer.file.last_year <= answer.file.first_year:
        return []
    return [plan_chart(answer.findings, answer.name, answer.goal_result, key)]


def _plan(answer: Answer) -> Content:
    results, goal = answer.shown, answer.shown.headline_goal
    answers = five_answers(results)
    texts = [detail_sentences(results, answers), *likelihood(results), *agreement_sentences(results)[:1]]
    if goal and goal.is_plan and goal.unreachable_share is not None:
        texts.append(uncertainty_sentence(goal) or "")
    said = [Section(question, [Paragraph(text)]) for question, text in answers]
    said.append(Section(t("In more detail"), [Paragraph(text) for text in texts if text]))
    warnings = warnings_and_notes(answer.findings)[0] if answer.is_whole else []
    return _content(_plan_charts(answer), *said, listing(t("Warnings"), list(map(in_page_words, warnings))))


def _surveys(answer: Answer) -> Content:
    results, goal = answer.shown, answer.shown.headline_goal
    verdicts = [" ".join(tracking_sentences(results, tracked)) for tracked in results.tracking]
    if not verdicts and goal:
        year = results.baseline.year
        waiting = t("A survey from after {year} will show here whether the plan is on track.", year=year)
        if results.now and (latest := results.now.last_survey_year) > results.file.baseline.year:
            moved = t(
                "The survey of {year} is from before the plan's first year, so the plan now starts from it.",
                year=latest,
            )
            waiting = f"{moved} {waiting}"
        verdicts = [untracked_sentence(results) or waiting]
    return _content(_plan_charts(answer), listing(t("Are we on track?"), verdicts))


def _methods(answer: Answer) -> Content:
    results = answer.shown
    if results.baseline.prevalence_pct is None:
        return _advice(t("Enter the survey's contraceptive prevalence under Assumptions to see this."))
    keys = [key for key in (MODERN, PREVALENCE) if results.baseline.figure(key) is not None]
    charts = [chart for key in keys for chart in _plan_charts(answer, key)]
    if len(results.programme):
        plan = results.costed_plan_on(results.headline_path)
        counted = ["users"] if plan["cost"].has_nulls() else ["users", "cost"]
        charts = [*(by_method(results, plan, key) for key in counted), *charts]
    return _content(charts, paths.methods(results), paths.milestones(results), programme.programme(results))


def _people(answer: Answer) -> Content:
    results = answer.shown
    if "population" not in results.projection:
        return _advice(t("Enter the country under Assumptions to see this."))
    return _content(_plan_charts(answer, "population"), paths.population(results), programme.impact(results))


def _money(answer: Answer) -> Content:
    results = answer.shown
    if not len(results.programme):
        return _advice(t('To count users and their cost, fill in "Women to count", above.'))
    costs = results.costed_plan_on(results.headline_path)
    if unpriced := costs.filter(costs["cost"].is_null())["method"].unique(maintain_order=True).to_list():
        names = [quoted(method_label(results.methods[name])) for name in unpriced if results.methods[name].modern]
        return _advice(t("To see the cost and the gap, enter a price for {names}.", names=listed(names or unpriced)))
    plan, sections = results.finance_on(results.headline_path), (finance.funding(results), finance.saved(results))
    chart = finance_chart(plan) if plan else None
    advice = None if results.file.funding else Section("", [Paragraph(t("To see the gap, enter the funding."))])
    return _content([chart] if chart else [], advice, *sections)


def _compare(answer: Answer) -> Content:
    results = answer.findings.plans_only()
    charts = filter(None, [contributions_chart(results), *_plan_charts(answer, "tfr")])
    return _content(charts, contributions(results), paths.scenarios(results, goals_from=0))


def _assumptions(answer: Answer) -> Content:
    warnings, notes = (list(map(in_page_words, texts)) for texts in warnings_and_notes(answer.findings))
    said = listing(t("Warnings"), warnings), listing(t("Notes"), notes)
    return _content([], *said, caveats.certainty(answer.shown), caveats.assumptions(answer.shown))


TABS = {
    PLAN: Tab(marked("Plan"), _plan),
    "surveys": Tab(marked("Surveys"), _surveys, survey_groups),
    "methods": Tab(marked("Methods"), _methods, method_groups),
    "people": Tab(marked("People"), _people, census_groups),
    "money": Tab(marked("Money"), _money, money_groups),
    "compare": Tab(marked("Compare"), _compare, comparison_groups),
    AREAS: Tab(marked("Areas"), form=area_groups),
    "assumptions": Tab(marked("Assumptions"), _assumptions, baseline_groups),
    "brief": Tab(marked("Brief"), form=brief_groups),
    FILE: Tab(marked("File")),
}
