"""The five questions that a minister asks, answered in the same order and words wherever a plan is shown."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import assert_never

from projector.language import marked, plural, t
from projector.problems import listed
from projector.report.text import finance
from projector.report.text.chances import chance_in_view, even_chance_sentence
from projector.report.text.changes import changes_sentence
from projector.report.text.goals import answer_sentence
from projector.report.text.labels import sentences
from projector.report.text.numbers import figure, three_figures
from projector.report.text.paths import scenarios_headline
from projector.report.text.population import relies_on_migration_sentence, teen_births_sentence
from projector.report.text.targets import aim_phrase, by_year, phrase, target_phrase
from projector.report.text.terms import set_aside_sentence
from projector.report.text.tracking import needed_sentence, untracked_sentence, verdict_sentences
from projector.results.findings import Findings
from projector.results.records.comparisons import Tracking
from projector.results.records.finance import PlanFinance
from projector.results.records.goals import GoalResult
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.targets import TARGETS, TFR, UP, Subject
from projector.spec.verdicts import AgreementVerdict, TrackingVerdict, Verdict

_MOST_CHARACTERS = 160  # of what a goal's scenario changes; a longer account is left to the details
_MARRIAGE_AGE = "mean_age_at_marriage"
_NEAR_EVEN = 0.45  # from here on, the trend's own level would only repeat the target


@dataclass(frozen=True)
class Answers:
    now: str
    target: str
    takes: str
    likely: str
    cost: str
    has_target: bool = True

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Each after its question."""
        yield t("Where we are now"), self.now
        yield t("The target"), self.target
        yield t("What it takes") if self.has_target else t("Where it leads"), self.takes
        yield t("How likely it is"), self.likely
        yield t("What it costs"), self.cost


def five_answers(results: Findings) -> Answers:
    goal, likely, cost = results.headline_goal, _likely(results), _cost(results)
    if goal is None:
        changes = _if_short(changes_sentence(results, results.headline_path, in_brief=True))
        leads = sentences(scenarios_headline(results), teen_births_sentence(results))
        return Answers(_now(results), sentences(_no_target(results), changes), leads, likely, cost, has_target=False)
    return Answers(_now(results), _target(results, goal), _takes(results, goal), likely, cost)


def _now(results: Findings) -> str:
    if tracked := results.headline_tracking:
        return _progress(results, tracked)
    start, now, goal = results.first_row, results.now, results.headline_goal
    keys = [goal.target.key] if goal and not goal.target.is_count else []
    use = next((key for key in (MODERN, PREVALENCE) if start.figure(key) is not None), None)
    keys = [
        key
        for key in dict.fromkeys([*keys, *[use] * (ALL_WOMEN not in keys), "tfr"])
        if key and start.figure(key) is not None
    ]
    words = {"year": start.year, "figures": listed(phrase(results, TARGETS[key], start.level(key)) for key in keys)}
    if now is None or now.last_survey_year == now.year:
        text = t("The plan starts from {year}, with {figures}.", **words)
        return sentences(text, _marriage_now(results), untracked_sentence(results))
    text = t("For {year}, we estimate {figures}.", **words)
    basis = t("The last survey was in {year}.", year=now.last_survey_year)
    measured = [own for own in results.surveys if own.year < now.year + 1 and MODERN in own.figures]
    if now.use_is_estimated and MODERN in keys and measured:
        basis = t(
            "The survey of {survey} found modern use of {level}, and the 80% range for {year} is {low:.0f}% to "
            "{high:.0f}%.",
            survey=int(measured[-1].year),
            level=figure(MODERN, measured[-1].figures[MODERN]),
            year=now.year,
            low=now.modern_prevalence_low,
            high=now.modern_prevalence_high,
        )
    return sentences(text, basis, _marriage_now(results), untracked_sentence(results))


def _marriage_now(results: Findings) -> str | None:
    """Where the plan moves it."""
    before, after = (row.figure(_MARRIAGE_AGE) for row in (results.first_row, results.headline_row))
    if before == after:
        return None
    return t("The mean age at first marriage is {age}.", age=figure(_MARRIAGE_AGE, before))


def _progress(results: Findings, tracked: Tracking) -> str:
    goal = results.goal_named(tracked.goal)
    is_plain = not (tracked.is_worked_out or tracked.survey_before or tracked.only_use_is_behind)
    if not (is_plain and goal and tracked.year < goal.due_year):
        return verdict_sentences(results, tracked)
    found = t(
        "The survey of {year} found {observed}, where the plan needed {planned}.",
        year=int(tracked.year),
        observed=phrase(results, tracked.target, tracked.observed),
        planned=figure(tracked.target.key, tracked.planned),
    )
    match tracked.verdict:
        case TrackingVerdict.BEHIND:
            return sentences(found, t("The plan is behind."))
        case TrackingVerdict.ON_TRACK:
            return sentences(found, t("The plan counts as on track, because any difference is within survey error."))
        case TrackingVerdict.AHEAD:
            return sentences(found, t("The plan is ahead."))
        case _:
            assert_never(tracked.verdict)


def _no_target(results: Findings) -> str:
    if count := len(results.ranked_scenarios):
        return plural(
            "This plan sets no target. It shows {count} scenario.",
            "This plan sets no target. It compares {count} scenarios.",
            count,
            count=count,
        )
    if results.baseline.prevalence_pct is None:
        return t("This is a starting point, not a plan. A plan needs the use of contraception from the latest survey.")
    return t("This plan sets no target.")


def _target(results: Findings, goal: GoalResult) -> str:
    template = marked("The plan has {aim}.") if goal.target.is_budget else marked("The plan aims for {aim}.")
    aim = phrase(results, goal.target, goal.target_value) if goal.target.is_budget else aim_phrase(results, goal)
    return sentences(t(template, aim=aim), *_other_targets(results, goal))


def _other_targets(results: Findings, goal: GoalResult) -> Iterator[str]:
    """One goal's verdict must not pass for that of the whole plan."""
    if not (count := len(results.goals) - 1):
        return
    if count == 1:
        yield _second_goal(results, goal, results.goals.records[1])
    else:
        yield t("It has {count} other goals.", count=count)
    pairs = [(own.from_later_survey or own).verdict for own in results.agreements]
    pairs += [(own.from_later_survey or own).verdict for own in results.use_agreements]
    if AgreementVerdict.FALLS_SHORT in pairs:
        yield t("Its targets do not agree: meeting one would not meet another.")
    if any(own.goal != goal.name and own.verdict is TrackingVerdict.BEHIND for own in results.tracking):
        yield t("It is behind on another target.")


def _second_goal(results: Findings, first: GoalResult, second: GoalResult) -> str:
    if second.target.is_budget and second.required is not None and second.modern_prevalence_pct is not None:
        words = {"budget": target_phrase(results, second), "level": figure(MODERN, second.modern_prevalence_pct)}
        text = t(
            "A second goal finds that {budget} pays for modern use of {level} by {year}.", year=second.year, **words
        )
        is_uneven = finance.covered_but_short_sentence(results.finance_when_due(second))
        return sentences(text, t("That needs money to move between years.") if is_uneven else None)
    aim = aim_phrase(results, second)
    if second.target is first.target and not (second.target.is_count or second.has_scenario):
        aim = by_year(figure(second.target.key, second.target_value), second.year)
    return t("A second goal aims for {aim}.", aim=aim)


def _takes(results: Findings, goal: GoalResult) -> str:
    if (tracked := results.headline_tracking) is None:
        caution = t("That is the model's arithmetic, and not a promise.") if goal.is_far_from_even_chance else None
        return sentences(
            answer_sentence(results, goal),
            caution,
            _modern_use(goal),
            _growth_unchanged(goal),
            None if caution else _more_users(results, goal),
            _relies_on(results, goal),
        )
    as_made = t(
        "The plan as it was made, from {year}: {answer}",
        year=results.baseline.year,
        answer=answer_sentence(results, goal),
    )
    if (needed := needed_sentence(goal, tracked)) is None:
        return as_made
    return sentences(t("The last survey was in {year}.", year=int(tracked.year)), needed)


def _modern_use(goal: GoalResult) -> str | None:
    """Where the answer is given in prevalence, but is about modern use."""
    if goal.target.is_budget and goal.is_plan and goal.solve_for == PREVALENCE and goal.modern_prevalence_pct:
        return t("Modern use is then {level}.", level=figure(MODERN, goal.modern_prevalence_pct))
    is_hidden = goal.growth == "modern" and goal.solve_for == PREVALENCE and not goal.is_told_in_its_target
    if not (is_hidden and goal.is_plan and goal.verdict is Verdict.NEEDS_CHANGE and goal.level > goal.baseline_value):
        return None
    return t(
        "All of the rise is in modern use, which reaches {level}.", level=figure(MODERN, goal.modern_prevalence_pct)
    )


def _growth_unchanged(goal: GoalResult) -> str | None:
    """Growth moves by itself, so a target near today's rate may still take a great deal."""
    if goal.target.key != "growth_rate_pct" or goal.is_met or goal.has_scenario or goal.year is None:
        return None
    return t("With no change, growth would be {rate:.2f}% a year in {year}.", rate=goal.unchanged_value, year=goal.year)


def _more_users(results: Findings, goal: GoalResult) -> str | None:
    row = results.headline_row
    if goal.verdict is not Verdict.NEEDS_CHANGE or not goal.growth or goal.target.key == "additional_modern_users":
        return None
    words = {
        "count": figure("additional_modern_users", row.additional_modern_users),
        "year": row.year,
        "first": results.baseline.year,
    }
    if not goal.is_plan or (row.additional_modern_users or 0) < 1:
        return None
    if results.counts_all_women:
        return t("That is {count} more modern users in {year} than in {first}.", **words)
    return t("That is {count} more modern users in union in {year} than in {first}.", **words)


def _relies_on(results: Findings, goal: GoalResult) -> str | None:
    text = changes_sentence(results, goal.scenario, (goal.replaces or "").split(), in_brief=True)
    return sentences(_if_short(text), set_aside_sentence(goal))


def _if_short(text: str | None) -> str | None:
    return text if text and len(text) <= _MOST_CHARACTERS else None


def _likely(results: Findings) -> str:
    goal, text = results.headline_goal, chance_in_view(results)[1]
    if goal is None or not goal.is_plan:
        return text
    if goal.target.subject is Subject.POPULATION:
        text = sentences(text, relies_on_migration_sentence(results.headline_row))
    if _counts_on_the_trend(results) and goal.target_even is not None:
        level = figure(goal.target.key, goal.target_even)
        return sentences(text, t("That chance counts on the trend, which points to {level}.", level=level))
    passes_demand = goal.passes_demand and not results.headline_tracking
    demand = t("More women would first have to want contraception.") if passes_demand else None
    if goal.target is TFR:
        is_far = goal.is_far_from_even_chance and not results.headline_tracking
        return sentences(text, even_chance_sentence(goal) if is_far else None, demand)
    expected = None
    if goal.target_even is not None and goal.target.direction == UP and (goal.chance_on_trend or 0) < _NEAR_EVEN:
        expected = t(
            "The trend assumes a usual effort, and points to {level}.", level=figure(goal.target.key, goal.target_even)
        )
    return sentences(text, expected, demand)


def _cost(results: Findings) -> str:
    goal, plan = results.headline_goal, results.headline_finance
    if goal and not goal.is_plan:
        return t("No cost is given, because there is no plan to cost.")
    as_made = (
        t("That is for the plan as it was made.")
        if plan and plan.total.total_cost and results.headline_tracking
        else None
    )
    is_budget = bool(goal and goal.target.is_budget)
    cost = cost_answer(plan, results.file.has_finance, counts_users=bool(len(results.programme)), is_budget=is_budget)
    trend = _cost_of_the_trend(results) if plan and plan.total.total_cost else None
    return sentences(cost, trend, as_made, finance.later_gap_sentence(results))


def _counts_on_the_trend(results: Findings) -> bool:
    """A target that is met has a path on which nothing changes, but a chance that lets use rise."""
    if (goal := results.headline_goal) is None or goal.target.subject is not Subject.USE:
        return False
    return goal.is_met and not (goal.has_scenario or goal.moves_its_lever) and results.headline_chance is not None


def _cost_of_the_trend(results: Findings) -> str | None:
    if not _counts_on_the_trend(results):
        return None
    held, impact = t("That cost only keeps use where it is."), results.impact_on(results.headline_path)
    more = -((impact and impact.extra_services_cost_beyond_trend) or 0)
    if more < 1 or results.headline_row.year != results.last_year:  # the impact runs to the last year
        return held
    return sentences(held, t("To follow the trend costs {more} more.", more=three_figures(more)))


def cost_answer(plan: PlanFinance | None, has_finance: bool, counts_users: bool, is_budget: bool) -> str:
    """A budget's own answer names the years that are short."""
    if not counts_users:
        return t(
            "The cost and the gap are not known, because users cannot be counted. That takes the share of women in "
            "union and the use of each method, as well as a population."
        )
    if plan is None or plan.total.total_cost is None:
        return t("The cost and the gap are not known, because the plan does not have a price for every method in use.")
    total, cost = plan.total, finance.cost_sentence(plan)
    if not has_finance:
        words = {"total": finance.in_currency(total.total_cost, plan.money), "period": finance.period(**plan.span)}
        cost = t("All services together cost {total} {period}.", **words)
    covers = None if plan.counts_all_women else t("The cost is for women in union only.")
    if total.funding is None:
        return sentences(cost, covers, t("The plan lists no funding, so the gap is not known."))
    if not total.gap or (plan.lacking_overall == 0 and not is_budget):
        return sentences(cost, covers, finance.gap_sentences(plan))
    words = {"funding": three_figures(total.funding), "gap": three_figures(total.gap)}
    gap = t("Funding is {funding}, which leaves a gap of {gap}.", **words)
    if total.gap - (plan.lacking_overall or 0) >= 0.005 * total.gap:
        gap = sentences(gap, t("One year's surplus is not carried over to another."))
    return sentences(cost, gap, covers)
