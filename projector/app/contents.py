"""What each tab holds: the charts' descriptions, and the brief's own sections."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from projector.app.answer import Answer
from projector.app.forms.assumptions import baseline_groups, price_groups
from projector.app.forms.fields import Group
from projector.app.forms.goal import comparison_groups, sharing_groups
from projector.language import marked, t
from projector.report.brief import caveats, finance, paths, programme
from projector.report.brief.as_html import sections_html
from projector.report.brief.document import Bullets, KeyFigures, Paragraph, Picture, Section
from projector.report.brief.key_figures import key_figures
from projector.report.brief.tracking import surveys
from projector.report.charts.description import LineChart, StackedChart
from projector.report.charts.finance import finance_chart
from projector.report.charts.methods import by_method
from projector.report.charts.plan import plan_chart
from projector.report.plots.fonts import Fonts
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import uncertainty_sentence
from projector.report.text.decision import decision_sentences
from projector.report.text.likelihood import likelihood
from projector.report.text.names import warnings_and_notes
from projector.spec.levers import MODERN, PREVALENCE

Chart = LineChart | StackedChart

PLAN, AREAS, FILE = "plan", "areas", "file"  # the tabs that the screen treats specially


@dataclass(frozen=True)
class Content:
    charts: list[Chart] = field(default_factory=list)
    html: str = ""


@dataclass(frozen=True)
class Tab:
    label: str
    content: Callable[[Answer], Content] = lambda answer: Content()
    form: Callable[[Answer], Iterable[Group]] = lambda answer: ()


def headline_html(answer: Answer) -> str:
    lead = Paragraph(decision_sentences(answer.shown)[0], "answer")
    return sections_html([Section("", [lead, KeyFigures(key_figures(answer.shown))])], Fonts())


def content_of(tab: str, answer: Answer) -> Content:
    """Only the plan's tab can be made before the whole file has run."""
    return TABS[tab].content(answer)


def _content(charts: Iterable[Chart], *sections: Section | None) -> Content:
    """A section's own picture is left out, since the page draws its charts itself."""
    bare = [replace(s, blocks=[b for b in s.blocks if not isinstance(b, Picture)]) for s in sections if s]
    drawn = [chart for chart in charts if (chart.stacks if isinstance(chart, StackedChart) else not chart.is_flat)]
    return Content(drawn, sections_html(bare, Fonts()))


def _advice(text: str) -> Content:
    return _content([], Section("", [Paragraph(text)]))


def listing(heading: str, items: list[str]) -> Section | None:
    return Section(heading, [Bullets(items)]) if items else None


def _plan_charts(answer: Answer, key: str | None = None) -> list[Chart]:
    if answer.file.last_year <= answer.file.first_year:
        return []
    return [plan_chart(answer.findings, answer.name, answer.state.compared, answer.goal_result, key)]


def _plan(answer: Answer) -> Content:
    results, goal = answer.shown, answer.shown.headline_goal
    texts = [" ".join(decision_sentences(results)[1]), likelihood(results), *agreement_sentences(results)[:1]]
    if goal and goal.is_plan and goal.unreachable_share is not None:
        texts.append(uncertainty_sentence(goal) or "")
    said = Section("", [Paragraph(text) for text in texts if text])
    warnings = warnings_and_notes(answer.findings)[0] if answer.is_whole else []
    return _content(_plan_charts(answer), said, listing(t("Warnings"), warnings))


def _use(answer: Answer) -> Content:
    results = answer.shown
    if results.baseline.prevalence_pct is None:
        return _advice(t("Enter the survey's contraceptive prevalence under Assumptions to see this."))
    keys = [key for key in (MODERN, PREVALENCE) if results.baseline.figure(key) is not None]
    charts = [chart for key in keys for chart in _plan_charts(answer, key)]
    return _content(charts, paths.methods(results), paths.milestones(results), surveys(results))


def _people(answer: Answer) -> Content:
    results = answer.shown
    if "population" not in results.projection:
        return _advice(t("Enter the country under Assumptions to see this."))
    return _content(_plan_charts(answer, "population"), paths.population(results), programme.impact(results))


def _cost(answer: Answer) -> Content:
    results = answer.shown
    if not len(results.programme):
        return _advice(t("To count users, enter the country, the prevalence and the share in union under Assumptions."))
    plan = results.costed_plan_on(results.headline_path)
    keys = ["users"] if plan["cost"].has_nulls() else ["cost", "users"]
    return _content([by_method(results, plan, key) for key in keys], programme.programme(results))


def _money(answer: Answer) -> Content:
    results = answer.shown
    sections, plan = (finance.funding(results), finance.saved(results)), results.finance_on(results.headline_path)
    if not any(sections):
        return _advice(t("To see the funding gap, enter the prices, and then add costs and funding under File."))
    chart = finance_chart(plan) if plan and results.file.has_finance else None
    return _content([chart] if chart else [], *sections)


def _compare(answer: Answer) -> Content:
    return _content(_plan_charts(answer), paths.scenarios(answer.findings.plans_only(), goals_from=0))


def _assumptions(answer: Answer) -> Content:
    warnings, notes = warnings_and_notes(answer.findings)
    said = listing(t("Warnings"), warnings), listing(t("Notes"), notes)
    return _content([], *said, caveats.certainty(answer.shown), caveats.assumptions(answer.shown))


TABS = {
    PLAN: Tab(marked("Plan"), _plan),
    "use": Tab(marked("Use and methods"), _use),
    "people": Tab(marked("People"), _people),
    "cost": Tab(marked("Supplies and cost"), _cost, price_groups),
    "money": Tab(marked("Funding"), _money),
    "compare": Tab(marked("Compare"), _compare, comparison_groups),
    AREAS: Tab(marked("Areas"), form=sharing_groups),
    "assumptions": Tab(marked("Assumptions"), _assumptions, baseline_groups),
    FILE: Tab(marked("File")),
}
