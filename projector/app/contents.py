"""What each tab holds: the charts' descriptions, and the brief's own sections."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from projector.app.answer import Answer
from projector.language import t
from projector.report.brief import caveats, paths, programme
from projector.report.brief.as_html import sections_html
from projector.report.brief.document import Bullets, KeyFigures, Paragraph, Picture, Section
from projector.report.brief.key_figures import key_figures
from projector.report.brief.tracking import surveys
from projector.report.charts.description import LineChart, StackedChart
from projector.report.charts.methods import by_method
from projector.report.charts.plan import plan_chart
from projector.report.plots.fonts import Fonts
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import uncertainty_sentence
from projector.report.text.decision import decision_sentences
from projector.report.text.likelihood import likelihood
from projector.report.text.names import warnings_and_notes
from projector.results.views import costed_plan_on, headline_goal, headline_path, plans_only
from projector.spec.levers import MODERN, PREVALENCE

Chart = LineChart | StackedChart

PLAN, USE, PEOPLE, COST, COMPARE, AREAS, ASSUMPTIONS, FILE = TABS = (
    "plan", "use", "people", "cost", "compare", "areas", "assumptions", "file",
)  # fmt: skip


@dataclass(frozen=True)
class Content:
    charts: list[Chart] = field(default_factory=list)
    html: str = ""


def tab_labels() -> dict[str, str]:
    labels = (
        t("Plan"), t("Use and methods"), t("People"), t("Supplies and cost"), t("Compare"), t("Areas"),
        t("Assumptions"), t("File"),
    )  # fmt: skip
    return dict(zip(TABS, labels, strict=True))


def headline_html(answer: Answer) -> str:
    lead = Paragraph(decision_sentences(answer.shown)[0], "answer")
    return sections_html([Section("", [lead, KeyFigures(key_figures(answer.shown))])], Fonts())


def content_of(tab: str, answer: Answer) -> Content:
    """Only the plan's tab can be made before the whole file has run."""
    makers: dict[str, Callable[[Answer], Content]] = {
        PLAN: _plan, USE: _use, PEOPLE: _people, COST: _cost, COMPARE: _compare, ASSUMPTIONS: _assumptions,
    }  # fmt: skip
    return makers[tab](answer) if tab in makers else Content()


def _content(charts: Iterable[Chart], *sections: Section | None) -> Content:
    """A section's own picture is left out, since the page draws its charts itself."""
    bare = [replace(s, blocks=[b for b in s.blocks if not isinstance(b, Picture)]) for s in sections if s]
    drawn = [chart for chart in charts if (chart.stacks if isinstance(chart, StackedChart) else not chart.is_flat)]
    return Content(drawn, sections_html(bare, Fonts()))


def _saying(*texts: str | None) -> Section:
    return Section("", [Paragraph(text) for text in texts if text])


def listing(heading: str, items: list[str]) -> Section | None:
    return Section(heading, [Bullets(items)]) if items else None


def _spans_years(answer: Answer) -> bool:
    return answer.file.last_year > answer.file.baseline.year


def _plan_charts(answer: Answer, key: str | None = None) -> list[Chart]:
    if not _spans_years(answer):
        return []
    return [plan_chart(answer.results, answer.name, answer.settings.compared, answer.goal_row, key)]


def _plan(answer: Answer) -> Content:
    results, goal = answer.shown, headline_goal(answer.shown)
    later = [likelihood(results), *agreement_sentences(results)[:1]]
    if goal and goal["is_plan"] and goal.get("unreachable_share") is not None:
        later.append(uncertainty_sentence(goal))
    said = _saying(" ".join(decision_sentences(results)[1]), *later)
    return _content(
        _plan_charts(answer),
        said,
        listing(t("Warnings"), warnings_and_notes(answer.results)[0]) if answer.is_whole else None,
    )


def _use(answer: Answer) -> Content:
    results = answer.shown
    if results.baseline[PREVALENCE] is None:
        return _content([], _saying(t("Enter the survey's contraceptive prevalence under Assumptions to see this.")))
    charts = [
        chart
        for key in (MODERN, PREVALENCE)
        if results.baseline[key] is not None
        for chart in _plan_charts(answer, key)
    ]
    return _content(charts, paths.methods(results), paths.milestones(results), surveys(results))


def _people(answer: Answer) -> Content:
    results = answer.shown
    if "population" not in results.projection:
        return _content([], _saying(t("Enter the country under Assumptions to see this.")))
    return _content(_plan_charts(answer, "population"), paths.age_groups(results), programme.impact(results))


def _cost(answer: Answer) -> Content:
    results = answer.shown
    if not len(results.programme):
        needs = t("To count users, enter the country, the prevalence and the share in union under Assumptions.")
        return _content([], _saying(needs))
    plan = costed_plan_on(results, headline_path(results))
    keys = ["users"] if plan["cost"].has_nulls() else ["cost", "users"]
    return _content([by_method(results, plan, key) for key in keys], programme.programme(results))


def _compare(answer: Answer) -> Content:
    return _content(_plan_charts(answer), paths.scenarios(plans_only(answer.results), goals_from=0))


def _assumptions(answer: Answer) -> Content:
    warnings, notes = warnings_and_notes(answer.results)
    said = listing(t("Warnings"), warnings), listing(t("Notes"), notes)
    return _content([], *said, caveats.certainty(answer.shown), caveats.assumptions(answer.shown))
