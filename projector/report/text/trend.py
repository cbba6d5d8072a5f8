"""Sentences on the trend in modern use, and on a goal's chance of being met on it."""

from projector.language import marked, t
from projector.model.trend import LONGEST_SPAN
from projector.report.text.chances import on_trend_sentence
from projector.report.text.credibility import no_chance_sentence
from projector.report.text.labels import sentences
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.spec.targets import TFR


def trend_sentence(results: Findings, year: float, goal: GoalResult | None = None) -> str | None:
    """In that year, or in the last that the trend covers."""
    rows = [row for row in results.trend if row.year <= year][: LONGEST_SPAN + 1]
    if len(rows) < 2:
        return None
    last = rows[-1]
    words = {
        "level": last.modern_prevalence_pct,
        "low": last.modern_prevalence_low,
        "high": last.modern_prevalence_high,
    }
    if results.has_own_trend:
        template = marked(
            "On its trend, modern use in union reaches {level:.0f}% in {year} (80% range {low:.0f}% to {high:.0f}%)."
        )
    else:
        template = marked(
            "On the trend of similar countries, modern use in union is {level:.0f}% in {year} (80% range {low:.0f}% "
            "to {high:.0f}%)."
        )
    return sentences(t(template, year=last.year, **words), _chance_on_trend(goal) if goal else None)


def _chance_on_trend(goal: GoalResult) -> str | None:
    if goal.chance_on_trend is None:
        reason = None if goal.target is TFR else goal.why_no_chance_on_trend  # a TFR has its other chance
        return reason and no_chance_sentence(reason, is_on_trend=True)
    return on_trend_sentence(goal, goal.chance_on_trend)
