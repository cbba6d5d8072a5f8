"""The tables for the total of the areas."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import polars as pl

from projector.engine.areas.baselines import AreaBatch
from projector.engine.areas.chance import TotalChance, total_chance
from projector.engine.areas.savings import total_returns
from projector.engine.areas.sharing import Shared, stops_at_stated_demand
from projector.engine.areas.total import GROUPS, SERVICES_COST, Part, as_surveyed, people_by_age, total_of
from projector.engine.areas.women import total_has_all_women
from projector.engine.goals.verdicts import worst_of
from projector.engine.programme.finance import Money
from projector.engine.programme.impact import Averted
from projector.engine.study import Outcome
from projector.model.arrays import Array, by_year
from projector.results.finance import finance_rows
from projector.results.findings import Chance
from projector.results.records.finance import FinanceYear, PlanFinance, Savings
from projector.results.records.years import CountedYear
from projector.results.rows import Rows, plain, records_of, schema_of
from projector.results.tables import GROUP_PREFIX, rows_by_path
from projector.spec.goals import Goal
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.targets import TARGETS, Target
from projector.spec.verdicts import NoChance, Status, Verdict

_LEVELS = ("tfr", PREVALENCE, MODERN, ALL_WOMEN)


@dataclass(frozen=True)
class TotalGoal:
    name: str
    status: Status
    verdict: Verdict
    solve_for: str
    required: float | None
    best: float | None
    best_at: float | None
    baseline_value: float | None
    change_per_year: float | None
    target: Target | None  # None where the areas' targets differ in kind
    target_value: float | None
    year: int
    tfr: float
    prevalence_pct: float | None
    modern_prevalence_pct: float | None
    all_women_modern_prevalence_pct: float | None
    limit: float | None
    growth: str | None
    target_now: float | None
    across_areas: str | None
    shared_level: float | None
    unchanged_value: float | None
    unspent: float | None
    budget_from: int | None  # of a shared budget
    unmet_need_pct: float | None
    stops_at_demand: bool | None  # of a shared target
    chance_met: float | None  # of a shared TFR, as are the next two
    chance_met_unchanged: float | None
    why_no_chance_met: NoChance | None
    chance_on_trend: float | None  # of shared modern use, as is the next
    why_no_chance_on_trend: NoChance | None
    tfr_history: float | None  # of any other shared target than the TFR

    @property
    def chance(self) -> Chance | None:
        if self.chance_met is not None:
            return Chance(self.chance_met, is_on_trend=False)
        return None if self.chance_on_trend is None else Chance(self.chance_on_trend, is_on_trend=True)


@dataclass(frozen=True)
class AgainstFile:
    """A figure of the total that the file's own baseline states too."""

    key: str
    file: float
    total: float


@dataclass(frozen=True)
class Total:
    areas: int
    projection: pl.DataFrame
    goals: dict[str, TotalGoal]  # by name
    against_file: list[AgainstFile]
    by_age: dict[str, dict[int, Array]]  # each path's people by sex and age, in its first and last years
    money: Money
    finance: Rows[FinanceYear]
    savings: Rows[Savings]
    counts_all_women: bool  # in its users and costs; otherwise only women in union

    @property
    def women_counted(self) -> str | None:
        """As the programme table words it. None where no users are counted."""
        if "users" not in self.projection:
            return None
        return "all" if self.counts_all_women else "in_union"

    def years(self, **where: str | int) -> list[CountedYear]:
        return records_of(CountedYear, self.projection.filter(**where))

    def finance_on(self, name: str) -> PlanFinance | None:
        rows = [row for row in self.finance if row.scenario == name]
        return PlanFinance(name, rows, self.money, self.counts_all_women) if rows else None

    def savings_on(self, name: str) -> Savings | None:
        return self.savings.first(lambda savings: savings.scenario == name)

    def to_dict(self) -> dict[str, Any]:
        scenarios = rows_by_path(self.projection, self.projection.drop("scenario", "year").columns, ())
        goals = [{key: plain(value) for key, value in vars(goal).items()} for goal in self.goals.values()]
        against_file = list(map(asdict, self.against_file))
        counted = {"areas": self.areas, "women_counted": self.women_counted}
        money = {"finance": self.finance.to_dicts(), "savings": self.savings.to_dicts()}
        return counted | {"scenarios": scenarios, "goals": goals, "against_file": against_file} | money


def common_years(areas: Sequence[AreaBatch]) -> range:
    starts = [area.start for area in areas if area.is_counted.any()]
    return range(max(start.baseline.year for start in starts), max(start.last_year for start in starts) + 1)


def total_table(parts: Sequence[tuple[AreaBatch, Outcome]]) -> pl.DataFrame:
    """A row for each path and year; or none, if an area has no people or the areas share no year."""
    if not parts or any(area.start.programme.demography is None for area, _ in parts):
        return pl.DataFrame()
    first, last = common_years([area for area, _ in parts]).start, {area.start.last_year for area, _ in parts}
    if len(last) > 1:
        return pl.DataFrame()
    tables, years = [], np.arange(first, last.pop() + 1)
    for name in parts[0][1].paths:
        figures = total_of(_path(parts, name), first)
        groups = zip(parts[0][0].start.programme.groups, figures.pop(GROUPS).T, strict=True)
        columns = {"year": years, **figures, **{GROUP_PREFIX + group: counts for group, counts in groups}}
        tables.append(pl.DataFrame(columns, nan_to_null=True).select(pl.lit(name).alias("scenario"), pl.all()))
    return pl.concat(tables)


def _path(parts: Sequence[tuple[AreaBatch, Outcome]], name: str) -> list[Part]:
    return [part for area, outcome in parts for part, _ in _as_planned(area, outcome, name)]


def _as_planned(area: AreaBatch, outcome: Outcome, name: str) -> Iterator[tuple[Part, Averted | None]]:
    """Where only less contraception would meet a goal, an area keeps to the goal's scenario instead."""
    rows = {name: area.is_counted}
    if answer := outcome.goals.get(name):
        is_cut = answer.judgement.needs_less_use
        instead = answer.solution.goal.scenario or BASELINE_NAME
        rows = {name: area.is_counted & ~is_cut, instead: area.is_counted & is_cut}
    for path, is_counted in rows.items():
        own = outcome.paths[path]
        yield Part(area.start.programme, own.fertility, own.programme, is_counted), outcome.impacts.get(path)


def _finance(money: Money, table: pl.DataFrame, has_prices: bool) -> Rows[FinanceYear]:
    if "cost" not in table or not (has_prices or money.costs):
        return Rows([], schema_of(FinanceYear))
    years, by_path = by_year(table["year"].unique(maintain_order=True)), {}
    for (name,), path in table.group_by("scenario", maintain_order=True):
        by_path[str(name)] = money.finance(by_year(path[SERVICES_COST]), years, name != BASELINE_NAME)
    return Rows.of(FinanceYear, finance_rows(by_path, money, years))


def _savings(money: Money, parts: Sequence[tuple[AreaBatch, Outcome]]) -> Rows[Savings]:
    found = []
    for name, averted in parts[0][1].impacts.items() if money.has_savings else ():
        planned = [pair for area, outcome in parts for pair in _as_planned(area, outcome, name)]
        returns = vars(total_returns(money, planned, is_planned=name != BASELINE_NAME))
        figures = {key: None if np.isnan(value.item()) else value.item() for key, value in returns.items()}
        found.append(
            Savings(scenario=name, against=averted.against, is_against_trend=averted.is_against_trend, **figures)
        )
    return Rows(found, schema_of(Savings))


def total_results(
    file: ScenarioFile,
    parts: Sequence[tuple[AreaBatch, Outcome]],
    goals: pl.DataFrame,
    shared: Mapping[str, Shared],
    countries: Collection[str | None],
) -> Total | None:
    """`goals` and `countries` are those of the areas that are counted. `parts` count one kind of women."""
    parts = [(area, outcome) for area, outcome in parts if area.is_counted.any()]
    if (table := total_table(parts)).is_empty():
        return None
    money = Money.of(file, common_years([area for area, _ in parts]))
    finance, table = _finance(money, table, parts[0][0].start.programme.supply.has_prices), table.drop(SERVICES_COST)

    def chance(goal: Goal) -> TotalChance:
        if goal.across_areas:
            return total_chance(goal, _path(parts, goal.title), _path(parts, BASELINE_NAME), countries)
        return TotalChance()

    return Total(
        sum(int(area.is_counted.sum()) for area, _ in parts),
        table,
        {own.title: _total_goal(file, own, table, goals, shared.get(own.title), chance(own)) for own in file.goal},
        _against_file(file, _path(parts, BASELINE_NAME), table),
        {name: people_by_age(_path(parts, name)) for name in parts[0][1].paths},
        money,
        finance,
        _savings(money, parts),
        total_has_all_women(area for area, _ in parts),
    )


def _against_file(file: ScenarioFile, parts: Sequence[Part], table: pl.DataFrame) -> list[AgainstFile]:
    """In the year of the national baseline, if the total has figures for it."""
    year, levels = file.baseline.year, {}
    if table["year"][0] == year:
        levels = table.row(0, named=True)
    elif all(part.fertility.baseline.last_measured.year == year for part in parts):
        levels = {key: float(values[0]) for key, values in as_surveyed(parts).items()}
    stated = (key for key in _LEVELS if key in file.baseline.stated and key in levels)
    return [AgainstFile(key, getattr(file.baseline, key), levels[key]) for key in stated]


def _total_goal(
    file: ScenarioFile, goal: Goal, table: pl.DataFrame, goals: pl.DataFrame, shared: Shared | None, chance: TotalChance
) -> TotalGoal:
    """Unless its target is shared, a goal's total is what follows when each area does as its own goal says."""
    path, by_area = table.filter(scenario=goal.title), goals.filter(name=goal.title)
    year = int(by_area["year"].max() or path["year"][-1])  # type: ignore[arg-type]
    now = records_of(CountedYear, table.head(1))[0]
    then = records_of(CountedYear, path.filter(pl.col("year") <= year).tail(1))[0]
    verdict = shared.verdict if shared else worst_of(set(by_area["verdict"]))
    target, value = (goal.target, goal.level) if shared else _common_target(by_area)
    first, last = (row.figure(target.key) if target else None for row in (now, then))
    start, level = now.figure(goal.solve_for), then.figure(goal.solve_for)
    if verdict is Verdict.OUT_OF_REACH:
        status, required, best, best_at = Status.UNREACHABLE, None, shared.attained if shared else last, level
    else:
        status, required, best, best_at = Status.SOLVED, level, None, None
    pace = (required - now.level(goal.solve_for)) / (year - now.year) if required and year > now.year else None
    budget_years = goal.budget_years(file.plan_from or now.year)
    return TotalGoal(
        name=goal.title,
        status=status,
        verdict=verdict,
        solve_for=goal.solve_for,
        required=required,
        best=best,
        best_at=best_at,
        baseline_value=start,
        change_per_year=pace,
        target=target,
        target_value=value,
        year=year,
        **{key: getattr(then, key) for key in _LEVELS},
        limit=goal.limit,
        growth=goal.growing,
        target_now=first,
        across_areas=goal.across_areas,
        shared_level=shared.level if shared else None,
        unchanged_value=shared.unchanged if shared else None,
        unspent=_unspent(goal, by_area, shared),
        budget_from=budget_years.start if shared and goal.target.is_budget else None,
        unmet_need_pct=then.unmet_need_pct,
        stops_at_demand=stops_at_stated_demand(file, goal) if shared else None,
        chance_met=chance.if_delivered,
        chance_met_unchanged=chance.if_unchanged,
        why_no_chance_met=chance.why_none,
        chance_on_trend=chance.on_trend,
        why_no_chance_on_trend=chance.why_none_on_trend,
        tfr_history=chance.tfr_history,
    )


def _unspent(goal: Goal, by_area: pl.DataFrame, shared: Shared | None) -> float | None:
    """Of the shared budget, or of all the areas' own."""
    if not goal.target.is_budget:
        return None
    return max(goal.level - shared.attained, 0) if shared else float(by_area["unspent"].sum())


def _common_target(by_area: pl.DataFrame) -> tuple[Target | None, float | None]:
    """The kind of target and its value, as far as all areas have the same."""
    kinds, values = by_area["target"].unique(), by_area["target_value"].unique()
    return (TARGETS[kinds[0]], values[0] if len(values) == 1 else None) if len(kinds) == 1 else (None, None)
