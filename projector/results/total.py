"""The tables for the total of the areas."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from projector.engine.areas.baselines import AreaBatch
from projector.engine.areas.sharing import Shared
from projector.engine.areas.total import GROUPS, Part, total_of
from projector.engine.study import Outcome
from projector.results.tables import GROUP_PREFIX
from projector.spec.goals import Goal
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile

_LEVELS = ("tfr", PREVALENCE, MODERN, ALL_WOMEN)


@dataclass(frozen=True)
class Total:
    areas: int
    projection: pl.DataFrame
    goals: list[dict[str, Any]]
    against_file: list[dict[str, Any]]  # each figure that the file's own baseline states too

    def to_dict(self) -> dict[str, Any]:
        scenarios: dict[str, list[dict[str, Any]]] = {}
        for row in self.projection.iter_rows(named=True):
            groups = {key.removeprefix(GROUP_PREFIX): row.pop(key) for key in list(row) if key.startswith(GROUP_PREFIX)}
            scenarios.setdefault(row.pop("scenario"), []).append(row | ({GROUPS: groups} if groups else {}))
        return {"areas": self.areas, "scenarios": scenarios, "goals": self.goals, "against_file": self.against_file}


def first_common_year(areas: Sequence[AreaBatch]) -> int:
    return max(area.start.baseline.year for area in areas if area.is_counted.any())


def total_table(parts: Sequence[tuple[AreaBatch, Outcome]]) -> pl.DataFrame:
    """A row for each path and year; or none, if an area has no people or the areas share no year."""
    parts = [(area, outcome) for area, outcome in parts if area.is_counted.any()]
    if not parts or any(area.start.programme.demography is None for area, _ in parts):
        return pl.DataFrame()
    first, last = first_common_year([area for area, _ in parts]), {area.start.last_year for area, _ in parts}
    if len(last) > 1:
        return pl.DataFrame()
    tables, years = [], np.arange(first, last.pop() + 1)
    for name in parts[0][1].paths:
        own = (part for area, outcome in parts for part in _as_planned(area, outcome, name))
        figures = total_of(own, first)
        groups = zip(parts[0][0].start.programme.groups, figures.pop(GROUPS).T, strict=True)
        columns = {"year": years, **figures, **{GROUP_PREFIX + group: counts for group, counts in groups}}
        tables.append(pl.DataFrame(columns, nan_to_null=True).select(pl.lit(name).alias("scenario"), pl.all()))
    return pl.concat(tables)


def _as_planned(area: AreaBatch, outcome: Outcome, name: str) -> Iterator[Part]:
    """Where only less contraception would meet a goal, an area keeps to the goal's scenario instead."""
    rows = {name: area.is_counted}
    if answer := outcome.goals.get(name):
        is_cut = answer.verdict.needs_less_use
        rows = {
            name: area.is_counted & ~is_cut,
            answer.solution.unknown.goal.scenario or BASELINE_NAME: area.is_counted & is_cut,
        }
    for path, is_counted in rows.items():
        yield Part(area.start.programme, outcome.paths[path].fertility, outcome.paths[path].programme, is_counted)


def total_results(
    file: ScenarioFile, parts: Sequence[tuple[AreaBatch, Outcome]], goals: pl.DataFrame, shared: Mapping[str, Shared]
) -> Total | None:
    """`goals` has the rows of the areas that are counted."""
    if (table := total_table(parts)).is_empty():
        return None
    now = table.row(0, named=True)
    stated = file.baseline.stated if now["year"] == file.baseline.year else {}
    return Total(
        sum(int(area.is_counted.sum()) for area, _ in parts),
        table,
        [_goal_row(goal, table, goals.filter(name=goal.title), shared.get(goal.title)) for goal in file.goal],
        [{"key": key, "file": stated[key], "total": now[key]} for key in _LEVELS if key in stated and key in now],
    )


def _goal_row(goal: Goal, table: pl.DataFrame, by_area: pl.DataFrame, shared: Shared | None) -> dict[str, Any]:
    """Unless its target is shared, a goal's total is what follows when each area does as its own goal says."""
    path = table.filter(scenario=goal.title)
    year = int(by_area["year"].max() or path["year"][-1])  # type: ignore[arg-type]
    now, then = table.row(0, named=True), path.filter(pl.col("year") <= year).row(-1, named=True)
    verdicts = {shared.verdict} if shared else set(by_area["verdict"])
    verdict = next(name for name in ("out_of_reach", "needs_change", "already_met") if name in verdicts)
    is_solved, level, start = verdict != "out_of_reach", then.get(goal.solve_for), now.get(goal.solve_for)
    is_common = by_area["target"].n_unique() == by_area["target_value"].n_unique() == 1
    key = goal.target_key if shared else by_area["target"][0] if by_area["target"].n_unique() == 1 else None
    return {
        "name": goal.title,
        "status": "solved" if is_solved else "unreachable",
        "verdict": verdict,
        "solve_for": goal.solve_for,
        "required": level if is_solved else None,
        "best": None if is_solved else shared.attained if shared else then.get(str(key)),
        "best_at": None if is_solved else level,
        "baseline_value": start,
        "change_per_year": (level - start) / (year - now["year"])
        if is_solved and level and year > now["year"]
        else None,
        "target": key,
        "target_value": goal.target if shared else by_area["target_value"][0] if is_common else None,
        "year": year,
        **{name: then.get(name) for name in _LEVELS},
        "limit": goal.limit,
        "growth": goal.growing,
        "target_now": now.get(str(key)),
        "across_areas": goal.across_areas,
        "shared_level": shared and shared.level,
        "unchanged_value": shared and shared.unchanged,
        "unspent": max(goal.budget - shared.attained, 0) if shared and goal.budget else None,
    }
