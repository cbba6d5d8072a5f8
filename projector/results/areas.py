"""The results for a table of areas."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from projector.engine.areas.baselines import AreaBatch, area_baselines
from projector.engine.areas.batches import summarise_warnings
from projector.engine.areas.outlines import Outlines, outlines_of
from projector.engine.areas.places import check_spellings
from projector.engine.areas.sharing import Shared, share_out
from projector.engine.areas.targets import takes_the_goals_target
from projector.engine.areas.women import has_all_women, recounted_in_union, total_has_all_women
from projector.engine.programme.finance import Money, with_funding_as_budget
from projector.engine.study import Outcome, run_study
from projector.language import current, marked, speaking, t
from projector.model.arrays import Positions
from projector.model.constants import REPLACEMENT_TFR
from projector.problems import said_of
from projector.progress import Progress, unwatched
from projector.results.costed_plan import summed
from projector.results.goals import goals_table, now_table
from projector.results.notebook import ShownInNotebooks
from projector.results.programme import impact_table, programme_table
from projector.results.records.finance import PlanFinance
from projector.results.records.goals import GoalResult
from projector.results.results import as_dict, findings_by_case, notes_among
from projector.results.rows import record_of
from projector.results.tables import projection_table
from projector.results.total import Total, common_years, total_results
from projector.sources.toml_file import TomlFile
from projector.spec.consistency import doubts
from projector.spec.goals import Goal
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.surveys import Surveys
from projector.spec.targets import TFR
from projector.spec.verdicts import Verdict

_ROWS_AT_A_TIME = 250_000  # of the projection, which is made piece by piece to bound memory


@dataclass(frozen=True)
class AreaGap:
    place: str
    tfr_now: float
    gap: float


@dataclass(frozen=True)
class AreaGoal:
    place: str
    tfr_now: float
    needed: float  # its level now, where the goal is met or has no plan
    goal: GoalResult
    tfr_history: float | None = None


def area_goals(table: pl.DataFrame) -> list[AreaGoal]:
    """Records are slow for many areas, so filter and sort the table first."""
    return [record_of(AreaGoal, row | {"goal": record_of(GoalResult, row)}) for row in table.iter_rows(named=True)]


@dataclass(frozen=True, eq=False, repr=False)
class AreaResults(ShownInNotebooks):
    """`projection`, `goals`, `programme` and `impact` are as in `Results`, with a `place` column."""

    origin: TomlFile
    file: ScenarioFile
    surveys: Surveys
    parts: list[tuple[AreaBatch, Outcome]]
    shared: dict[str, Shared]  # by the name of each goal that has across_areas
    outlines: Outlines | None = None
    language: str = field(default_factory=lambda: current().code)  # of the run, and so of its warnings

    @classmethod
    def of(cls, origin: TomlFile, file: ScenarioFile, surveys: Surveys) -> "AreaResults":
        areas, shared = area_baselines(file, surveys, origin.folder), {}
        outlines = outlines_of(file.areas, surveys, origin.folder)
        check_spellings(file.areas, surveys, origin)
        years = common_years(areas)
        money = Money.of(file, years)
        goals = with_funding_as_budget(file.goal, money)
        for goal in (goal for goal in goals if goal.across_areas):
            areas, shared[goal.title] = share_out(areas, goal, years.start, money)
        file = file.model_copy(update={"goal": goals or areas[0].start.file.goal})
        parts = [(area, run_study(area.start, area.batch.notices)) for area in areas]
        return cls(origin, file, surveys, parts, shared, outlines)

    @property
    def headline_goal(self) -> Goal | None:
        return next(iter(self.file.goal), None)

    @property
    def headline_path(self) -> str:
        """The first goal's, or else the first scenario, or else the baseline."""
        if goal := self.headline_goal:
            return goal.title
        return next((scenario.name for scenario in self.file.scenario), BASELINE_NAME)

    @cached_property
    def total(self) -> pl.DataFrame:
        """A row for each path and year, over all the areas. It is empty unless each has a population."""
        return self.summed.projection if self.summed else pl.DataFrame()

    @property
    def finance(self) -> pl.DataFrame:
        """As in `Results`, for the total. It has no rows unless there is a total, and something has a cost."""
        return self.summed.finance.to_frame() if self.summed else pl.DataFrame()

    @property
    def headline_finance(self) -> PlanFinance | None:
        return self.summed.finance_on(self.headline_path) if self.summed else None

    @cached_property
    def summed(self) -> Total | None:
        is_counted = pl.col("place").is_in(self.counted_places)
        named = self.surveys.labels.filter(is_counted)["country"].unique()
        countries = {None} if self.surveys.left_out else {country or self.file.country for country in named}
        return total_results(self.file, self._parts_of_the_total, self.goals.filter(is_counted), self.shared, countries)

    @cached_property
    def _parts_of_the_total(self) -> list[tuple[AreaBatch, Outcome]]:
        return self.parts if self.counts_all_women else [(area, recounted_in_union(own)) for area, own in self.parts]

    @cached_property
    def rows_without_all_women(self) -> Positions:
        """The areas for whose sake the total counts only women in union, though other areas in it count all."""
        counted = [area for area, _ in self.parts if area.is_counted.any()]
        lacking = [area.batch.rows[area.is_counted] for area in counted if not has_all_women(area.start)]
        if not (0 < len(lacking) < len(counted) and self.summed and self.summed.women_counted):
            return np.zeros(0, np.intp)
        return np.sort(np.concatenate(lacking))

    @cached_property
    def counted_places(self) -> list[str]:
        rows = np.concatenate([area.batch.rows[area.is_counted] for area, _ in self.parts])
        return self.surveys.labels["place"].gather(rows).to_list()

    def total_programme(self) -> pl.DataFrame:
        """Each path's services by year and method, over all the areas."""
        if not self.summed or not self.summed.women_counted:
            return pl.DataFrame()
        first, keys = self.total["year"][0], ("scenario", "year", "method")
        pieces = (
            piece.filter(pl.col("place").is_in(self.counted_places), pl.col("year") >= first)
            for piece in self.planned_programme(self._parts_of_the_total)
        )
        table = summed(pl.concat(summed(piece, *keys) for piece in pieces), *keys)
        return table.with_columns(women_counted=pl.lit(self.summed.women_counted))

    def planned_programme(self, parts: Sequence[tuple[AreaBatch, Outcome]] = ()) -> Iterator[pl.DataFrame]:
        """In pieces. An area whose goal only takes contraception away has its scenario's rows in their place."""
        cuts = self.goals.filter(~pl.col("is_plan")).with_columns(pl.col("scenario").fill_null(BASELINE_NAME))
        for piece in self.pieces(programme_table, parts=parts):
            if len(cuts):
                kept = piece.join(cuts.select("place", scenario="name"), on=["place", "scenario"], how="anti")
                instead = piece.join(cuts.select("place", "scenario", "name"), on=["place", "scenario"])
                piece = pl.concat([kept, instead.with_columns(scenario="name").drop("name")])
            yield piece

    def _without_the_whole(self, table: pl.DataFrame) -> pl.DataFrame:
        """A row for the whole country, or a subtotal, is run but is not one of the areas."""
        whole = self.surveys.labels.filter(pl.col("is_whole") | pl.col("is_sum"))["place"].to_list()
        return table.filter(~pl.col("place").is_in(whole)) if 0 < len(whole) < len(self.surveys.lines) else table

    @cached_property
    def _tfr_now(self) -> pl.DataFrame:
        levels = []
        for area, _ in self.parts:
            tfr = np.broadcast_to(area.start.baseline.values["tfr"].ravel(), area.batch.rows.shape)
            levels.append((area.batch.rows, pl.DataFrame({"tfr_now": np.array(tfr)})))
        return self._joined(levels)

    def answers(self, goal: Goal) -> pl.DataFrame:
        """A goal in each area, in their order, with the columns that `area_goals` reads."""
        stays = (pl.col("verdict") == Verdict.ALREADY_MET) | ~pl.col("is_plan")
        needed = pl.when(stays).then("baseline_value").otherwise(pl.coalesce("required", "best_at"))
        rows = self.goals.filter(name=goal.title).with_columns(self._tfr_now["tfr_now"], needed=needed)
        return self._without_the_whole(rows)

    def is_told_in_modern_use(self, goal: Goal) -> bool:
        """Whether every area aims at modern use, and reaches it by modern methods alone."""
        kinds = set(self.goals.filter(name=goal.title)["target"])
        is_plain = goal.solve_for in (PREVALENCE, MODERN) and goal.growing == "modern" and not goal.scenario
        return is_plain and kinds == {MODERN}

    def in_its_measure(self, goal: Goal, answers: pl.DataFrame) -> tuple[str, pl.DataFrame]:
        """The key in which to show a goal's answers, and those with `baseline_value` and `needed` in it."""
        if not self.is_told_in_modern_use(goal):
            return goal.solve_for, answers
        rise = pl.col("needed") - pl.col("baseline_value")
        return MODERN, answers.with_columns(baseline_value="unchanged_value", needed=pl.col("unchanged_value") + rise)

    def needs(self, goal: Goal) -> pl.DataFrame:
        """Its answers: those out of reach, then by the change needed, then those that met it."""
        verdict, change = pl.col("verdict"), (pl.col("needed") - pl.col("baseline_value")).abs()
        return self.answers(goal).sort(
            verdict == Verdict.ALREADY_MET, verdict != Verdict.OUT_OF_REACH, -change, "place"
        )

    def gaps(self) -> pl.DataFrame:
        """Each area's TFR less the headline goal's target, or less replacement, widest first; and its answer."""
        if goal := self.headline_goal:
            otherwise = goal.target_value if goal.across_areas and goal.target is TFR else REPLACEMENT_TFR
            rows, target = self.answers(goal), pl.when(target=TFR.key).then("target_value").otherwise(otherwise)
        else:
            rows, target = self._without_the_whole(self._tfr_now), pl.lit(REPLACEMENT_TFR)
        rows = rows.with_columns(target_tfr=target, gap=pl.col("tfr_now") - target)
        return rows.sort("gap", descending=True, maintain_order=True)

    @property
    def without_own_target(self) -> list[str]:
        return self.surveys.labels["place"].filter(takes_the_goals_target(self.surveys.labels)).to_list()

    def with_experience(self, rows: pl.DataFrame, goal: Goal) -> pl.DataFrame:
        """Adds each place's `tfr_history` on the goal's path, in its year."""
        pieces = (piece.filter(scenario=goal.title, year=goal.year or 0) for piece in self.pieces(projection_table))
        history = pl.concat(piece.select("place", "tfr_history") for piece in pieces)
        return rows.join(history, "place", "left", maintain_order="left")

    @property
    def later_shared_goals(self) -> list[Goal]:
        return [goal for goal in self.file.goal if goal.across_areas and goal is not self.headline_goal]

    @cached_property
    def projection(self) -> pl.DataFrame:
        return pl.concat(self.pieces(projection_table))

    @cached_property
    def programme(self) -> pl.DataFrame:
        return pl.concat(self.pieces(programme_table)) if self.has_programme else pl.DataFrame()

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._warnings))

    @property
    def notes(self) -> frozenset[str]:
        """Those of the warnings that only state a routine assumption, or say how to get more output."""
        return notes_among(self._warnings)

    @cached_property
    def _warnings(self) -> list[str]:
        has_people = any(area.start.programme.demography for area, _ in self.parts)
        with speaking(self.language):
            by_row = summarise_warnings(self.surveys, (area.batch for area, _ in self.parts))
            warnings = [*doubts(self.file), *self.surveys.warnings]
            if has_people and not self.summed:
                warnings.append(t("There is no total, since not every area has a population for the same years."))
            warnings += self._warnings_on_money()
            if len(rows := self.rows_without_all_women):
                template = marked(
                    "with no {key} here, the total's users and costs count only women in union, as does any shared "
                    "budget or number of users. Areas that have it count all women in their own tables."
                )
                warnings.append(said_of(self.surveys.some(rows), t(template, key=ALL_WOMEN)))
            return [*warnings, *by_row]

    def _warnings_on_money(self) -> Iterator[str]:
        if not (self.file.cost or self.file.funding):
            return
        if not self.summed or not self.summed.finance:
            yield t("[[cost]] and [[funding]] are left out, since they belong to a total with users and prices.")
        elif (years := self.summed.money.years) != self.file.plan_years:
            template = marked("The total covers {first} to {last}, so only those years' costs and funding count.")
            yield t(template, first=years[0], last=years[-1])

    @property
    def names(self) -> pl.Series:
        """Every name that the long tables hold, so that a CSV writer can choose its quoting before it sees them."""
        outcome = self.parts[0][1]
        return pl.concat(
            [self.surveys.labels["place"], pl.Series([*outcome.paths, *outcome.start.programme.supply.sources])]
        )

    @cached_property
    def goals(self) -> pl.DataFrame:
        return self._joined([(area.batch.rows, goals_table(outcome)) for area, outcome in self.parts])

    def inherited(self) -> dict[str, set[str]]:
        """The places that take each key from the file."""
        places: dict[str, set[str]] = {}
        for area, _ in self.parts:
            for notice in area.batch.notices.warnings:
                if notice.kind == "inherited":
                    names = self.surveys.labels["place"].gather(area.batch.rows_of(notice))
                    places.setdefault(str(notice.values["key"]), set()).update(names)
        return places

    @cached_property
    def unmeasured(self) -> frozenset[str]:
        """The places that take their TFR from the file, where it would pass for their own."""
        return frozenset(self.inherited().get("tfr", ()))

    @cached_property
    def without_own_use(self) -> list[str]:
        """The places that take their use of contraception from the file."""
        borrowing = self.inherited().get(PREVALENCE, set()) | self.inherited().get(MODERN, set())
        return [place for place in self.surveys.labels["place"] if place in borrowing]

    @cached_property
    def now(self) -> pl.DataFrame:
        """Each area's estimate for the year before the plan. It is empty without `plan_from`."""
        if not self.file.plan_from:
            return pl.DataFrame()
        return self._joined([(area.batch.rows, now_table(outcome)) for area, outcome in self.parts])

    @cached_property
    def impact(self) -> pl.DataFrame:
        return self._joined([(area.batch.rows, impact_table(outcome)) for area, outcome in self.parts])

    @property
    def counts_all_women(self) -> bool:
        return total_has_all_women(area for area, _ in self.parts)

    @property
    def has_programme(self) -> bool:
        return any(outcome.paths[BASELINE_NAME].programme.users for _, outcome in self.parts)

    def pieces(
        self,
        table: Callable[[Outcome, Positions], pl.DataFrame],
        progress: Progress = unwatched,
        parts: Sequence[tuple[AreaBatch, Outcome]] = (),
    ) -> Iterator[pl.DataFrame]:
        """A long table in the areas' order, in pieces that all have the same columns. `parts` replace its own."""
        one_case, parts = np.zeros(1, np.intp), parts or self.parts
        samples = [table(outcome, one_case) for _, outcome in parts]
        empty = self._joined([(one_case, sample) for sample in samples]).clear()
        step = max(_ROWS_AT_A_TIME // max(map(len, samples)), 1)
        for first in range(0, len(self.surveys.lines), step):
            pieces = []
            for area, outcome in parts:
                cases = np.arange(*np.searchsorted(area.batch.rows, [first, first + step]))
                if len(cases):
                    pieces.append((area.batch.rows[cases], table(outcome, cases)))
            yield pl.concat([empty, self._joined(pieces)], how="diagonal")
            progress(min((first + step) / len(self.surveys.lines), 1))

    def to_dict(self) -> dict[str, Any]:
        """Each place's results, in the form of a single run's."""
        found = {}
        with speaking(self.language):
            shared = [*doubts(self.file), *self.surveys.warnings[:20]]
            for area, outcome in self.parts:
                warnings = (shared + own for own in area.batch.warnings_by_row())
                for row, results in zip(area.batch.rows, findings_by_case(self.origin, outcome, warnings), strict=True):
                    found[int(row)] = as_dict(results)
        total = self.summed and self.summed.to_dict() | {"programme": self.total_programme().to_dicts()}
        return {"areas": {place: found[row] for row, place in enumerate(self.surveys.labels["place"])}, "total": total}

    def _joined(self, pieces: list[tuple[Positions, pl.DataFrame]]) -> pl.DataFrame:
        """Tables with equally many rows for each of their areas, as one that is in the areas' order."""
        joined = pl.concat([table for _, table in pieces], how="diagonal")
        rows = np.concatenate([np.repeat(rows, len(table) // len(rows)) for rows, table in pieces])
        joined = pl.DataFrame([self.surveys.labels["place"].gather(rows), *joined.get_columns()])
        return joined[np.argsort(rows, kind="stable")] if len(pieces) > 1 else joined
