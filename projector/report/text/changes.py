"""What a scenario changes, in a sentence."""

from collections.abc import Collection
from typing import Any

from projector.language import own, t
from projector.model.arrays import age_label
from projector.report.text.labels import label_of, method_label, sentences
from projector.report.text.numbers import figure
from projector.results.findings import Findings
from projector.spec.levers import METHOD_MIX, QUANTITIES, whole_key

_MOST_PARTS = 3  # ages or methods, from the largest change


def changes_sentence(
    results: Findings, name: str | None, but: Collection[str] = (), in_brief: bool = False
) -> str | None:
    scenario = {each["name"]: each for each in results.resolved_inputs["scenario"]}.get(name, {})
    keys = [key for key in scenario if whole_key(key) in QUANTITIES and key not in but]
    if not keys:
        return None
    levers = ", ".join(_change(results, key, scenario[key]) for key in keys)
    text = t('"{name}" changes: {levers}.', name=own(scenario["name"]), levers=levers)
    return (
        sentences(text, _young_unions(results, scenario["name"]))
        if "mean_age_at_marriage" in keys and not in_brief
        else text
    )


def _young_unions(results: Findings, name: str) -> str:
    """A year or two in the mean age is a large change at the youngest ages, which a reader should see."""
    rows, keys = results.projection.filter(scenario=name), ["in_union_pct_15", "in_union_pct_20"]
    if rows.is_empty() or not set(keys) <= set(rows.columns):
        return ""
    start, end = ([figure("in_union_pct", rows[key][n]) for key in keys] for n in (0, -1))
    return t(
        "The share in union then goes from {teens} to {teens_end} at ages 15-19, and from {twenties} to "
        "{twenties_end} at 20-24.",
        teens=start[0], teens_end=end[0], twenties=start[1], twenties_end=end[1],
    )  # fmt: skip


def _change(results: Findings, key: str, trajectory: dict[str, Any] | str) -> str:
    """With its last point."""
    if isinstance(trajectory, str):
        return t("{label} (on its trend)", label=label_of(key))
    year = max((when for when in trajectory if when.isdigit()), key=int, default=None)
    if year is None:
        rate = trajectory["change_per_year"]
        pace = t("{label} ({change:+g} a year)", label=label_of(key), change=rate) if isinstance(rate, float) else None
        return pace or label_of(key)
    value = _levels(results, key, trajectory[year])
    return t("{label} ({value} in {year})", label=label_of(key), value=value, year=year) if value else label_of(key)


def _levels(results: Findings, key: str, level: Any) -> str:
    if isinstance(level, float):
        return figure(key, level)
    start, methods = results.baseline.figures.get(key), results.methods
    if isinstance(level, list) and isinstance(start, list):
        parts = [(t("ages {ages}", ages=age_label(n)), *ends) for n, ends in enumerate(zip(start, level, strict=True))]
    elif key == METHOD_MIX and start:
        parts = [(method_label(methods[name]), start[name], level.get(name, 0.0)) for name in start]
    else:
        return ""
    moved = sorted((part for part in parts if abs(part[2] - part[1]) > 1e-3), key=lambda part: -abs(part[2] - part[1]))
    texts = [t("{label}: {value}", label=label, value=figure(key, end)) for label, _, end in moved[:_MOST_PARTS]]
    return t("; ").join([*texts, "\u2026"] if len(moved) > _MOST_PARTS else texts)
