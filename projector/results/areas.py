"""The results for a table of areas."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from projector.engine.areas.baselines import AreaBatch, area_baselines
from projector.engine.areas.batches import summarise_warnings
from projector.engine.areas.sharing import Shared, share_out
from projector.engine.areas.targets import takes_the_goals_target
from projector.engine.programme.all_women import counts_all_women
from projector.engine.study import Outcome, run_study
from projector.language import current, speaking, t
from projector.model.arrays import Positions
from projector.model.constants import REPLACEMENT_TFR
from projector.progress import Progress, unwatched
from projector.results import tables
from projector.results.costed_plan import summed
from projector.results.goals import goals_table
from projector.results.notebook import ShownInNotebooks
from projector.results.programme import impact_table, programme_table
from projector.results.results import assemble_each, notes_among
from projector.results.total import Total, first_common_year, total_results
from projector.sources.toml_file import TomlFile
from projector.spec.consistency import doubts
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.surveys import Surveys

_ROWS_AT_A_TIME = 250_000  # of the projection, which is made piece by piece to bound memory


@dataclass(frozen=True, eq=False, repr=False)
class AreaResults(ShownInNotebooks):
    """`projection`, `goals`, `programme` and `impact` are as in `Results`, with a `place` column."""

    origin: TomlFile
    file: ScenarioFile
    surveys: Surveys
    parts: list[tuple[AreaBatch, Outcome]]
    shared: dict[str, Shared]  # by the name of each goal that has across_areas
    language: str = field(default_factory=lambda: current().code)  # of the run, and so of its warnings

    @classmethod
    def of(cls, origin: TomlFile, file: ScenarioFile, surveys: Surveys) -> "AreaResults":
        areas, shared = area_baselines(file, surveys, origin.folder), {}
        for goal in (goal for goal in file.goal if goal.across_areas):
            areas, shared[goal.title] = share_out(areas, goal, first_common_year(areas))
        file = file if file.goal else file.model_copy(update={"goal": areas[0].start.file.goal})
        return cls(origin, file, surveys, [(area, run_study(area.start, area.batch.notices)) for area in areas], shared)

    @cached_property
    def total(self) -> pl.DataFrame:
        """A row for each path and year, over all the areas. It is empty unless each has a population."""
        return self.summed.projection if self.summed else pl.DataFrame()

    @cached_property
    def summed(self) -> Total | None:
        return total_results(
            self.file, self.parts, self.goals.filter(pl.col("place").is_in(self.counted_places)), self.shared
        )

    @cached_property
    def counted_places(self) -> list[str]:
        rows = np.concatenate([area.batch.rows[area.is_counted] for area, _ in self.parts])
        return self.surveys.labels["place"].gather(rows).to_list()

    def total_programme(self) -> pl.DataFrame:
        """Each path's services by year and method, over all the areas."""
        if not self.summed or "users" not in self.total:
            return pl.DataFrame()
        first, keys = self.total["year"][0], ("scenario", "year", "method")
        pieces = (
            piece.filter(pl.col("place").is_in(self.counted_places), pl.col("year") >= first)
            for piece in self.planned_programme()
        )
        return summed(pl.concat(summed(piece, *keys) for piece in pieces), *keys)

    def planned_programme(self) -> Iterator[pl.DataFrame]:
        """In pieces. An area whose goal only takes contraception away has its scenario's rows in their place."""
        cuts = self.goals.filter(~pl.col("is_plan")).select(
            "place", "name", pl.col("scenario").fill_null(BASELINE_NAME)
        )
        for piece in self.pieces(programme_table):
            if len(cuts):
                instead = piece.join(cuts, on=["place", "scenario"]).with_columns(scenario="name").drop("name")
                piece = pl.concat(
                    [piece.join(cuts.select("place", scenario="name"), on=["place", "scenario"], how="anti"), instead]
                )
            yield piece

    def _without_the_whole(self, table: pl.DataFrame) -> pl.DataFrame:
        """A row for the whole country is run, but is not one of the areas."""
        whole = self.surveys.labels.filter("is_whole")["place"].to_list()
        return table.filter(~pl.col("place").is_in(whole)) if 0 < len(whole) < len(self.surveys.lines) else table

    @cached_property
    def by_goal(self) -> list[pl.DataFrame]:
        """Each goal's rows, in the file's order."""
        return self._without_the_whole(self.goals).partition_by("name", maintain_order=True) if self.file.goal else []

    def needs(self, position: int = 0) -> pl.DataFrame:
        """A goal in each area: those out of reach, then by the change needed, then those that met it."""
        goals = self.by_goal[position]
        is_met, level = pl.col("verdict") == "already_met", pl.coalesce("required", "best_at")
        goals = goals.with_columns(needed=pl.when(is_met | ~pl.col("is_plan")).then("baseline_value").otherwise(level))
        change = (pl.col("needed") - pl.col("baseline_value")).abs()
        return goals.sort(is_met, pl.col("verdict") != "out_of_reach", -change, "place")

    @property
    def without_own_target(self) -> list[str]:
        return self.surveys.labels["place"].filter(takes_the_goals_target(self.surveys.labels)).to_list()

    def by_experience(self, name: str, year: int) -> pl.DataFrame:
        """Each place's `tfr_history` on one path."""
        pieces = (piece.filter(scenario=name, year=year) for piece in self.pieces(tables.projection_table))
        return pl.concat(piece.select("place", "tfr_history") for piece in pieces)

    @property
    def later_shared_goals(self) -> list[int]:
        """Their positions, the first goal apart."""
        return [position for position, goal in enumerate(self.file.goal) if position and goal.across_areas]

    @cached_property
    def projection(self) -> pl.DataFrame:
        return pl.concat(self.pieces(tables.projection_table))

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
            no_total = [t("There is no total, since not every area has a population for the same years.")] * (
                has_people and not self.summed
            )
            return [*doubts(self.file), *self.surveys.warnings, *no_total, *by_row]

    @property
    def names(self) -> pl.Series:
        """Every name that the long tables hold, so that a CSV writer can choose its quoting before it sees them."""
        return pl.concat(
            [
                self.surveys.labels["place"],
                pl.Series([*self.parts[0][1].paths, *self.parts[0][1].start.programme.supply.sources]),
            ]
        )

    @cached_property
    def goals(self) -> pl.DataFrame:
        return self._joined([(area.batch.rows, goals_table(outcome)) for area, outcome in self.parts])

    def gaps(self) -> pl.DataFrame:
        """Each area's TFR less the first goal's target, or less replacement, widest first; and what that goal needs."""
        levels = []
        for area, _ in self.parts:
            tfr = np.broadcast_to(area.start.baseline.values["tfr"].ravel(), area.batch.rows.shape)
            levels.append((area.batch.rows, pl.DataFrame({"tfr": np.array(tfr)})))
        gaps = self._joined(levels).with_columns(target_tfr=pl.lit(REPLACEMENT_TFR))
        if self.file.goal:
            gaps = gaps.hstack(self.goals.filter(name=self.file.goal[0].title).drop("place", "tfr"))
            first = self.file.goal[0]
            otherwise = first.tfr if first.across_areas and first.tfr else REPLACEMENT_TFR
            gaps = gaps.with_columns(target_tfr=pl.when(target="tfr").then("target_value").otherwise(otherwise))
        gaps = gaps.with_columns(gap=pl.col("tfr") - pl.col("target_tfr"))
        return self._without_the_whole(gaps).sort("gap", descending=True, maintain_order=True)

    def inherited(self) -> dict[str, set[str]]:
        """The places that take each key from the file."""
        places: dict[str, set[str]] = {}
        for area, _ in self.parts:
            for notice in area.batch.notices.warnings:
                if notice.kind == "inherited":
                    rows = area.batch.rows_of(notice)
                    places.setdefault(str(notice.values["key"]), set()).update(
                        self.surveys.labels["place"].gather(rows)
                    )
        return places

    @cached_property
    def unmeasured(self) -> frozenset[str]:
        """The places that take their TFR from the file, where it would pass for their own."""
        return frozenset(self.inherited().get("tfr", ()))

    @cached_property
    def impact(self) -> pl.DataFrame:
        return self._joined([(area.batch.rows, impact_table(outcome)) for area, outcome in self.parts])

    @property
    def counts_all_women(self) -> bool:
        return all(
            counts_all_women(area.start.programme, area.start.baseline.equations.known)
            for area, _ in self.parts
            if area.is_counted.any()
        )

    @property
    def has_programme(self) -> bool:
        return any(outcome.paths[BASELINE_NAME].programme.users for _, outcome in self.parts)

    def pieces(
        self, table: Callable[[Outcome, Positions], pl.DataFrame], progress: Progress = unwatched
    ) -> Iterator[pl.DataFrame]:
        """A long table in the areas' order, in pieces that all have the same columns."""
        one_case = np.zeros(1, np.intp)
        samples = [table(outcome, one_case) for _, outcome in self.parts]
        empty = self._joined([(one_case, sample) for sample in samples]).clear()
        step = max(_ROWS_AT_A_TIME // max(map(len, samples)), 1)
        for first in range(0, len(self.surveys.lines), step):
            pieces = []
            for area, outcome in self.parts:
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
                for row, results in zip(area.batch.rows, assemble_each(self.origin, outcome, warnings), strict=True):
                    found[int(row)] = results.to_dict()
        total = self.summed and self.summed.to_dict() | {"programme": self.total_programme().to_dicts()}
        return {"areas": {place: found[row] for row, place in enumerate(self.surveys.labels["place"])}, "total": total}

    def _joined(self, pieces: list[tuple[Positions, pl.DataFrame]]) -> pl.DataFrame:
        """Tables with equally many rows for each of their areas, as one that is in the areas' order."""
        joined = pl.concat([table for _, table in pieces], how="diagonal")
        rows = np.concatenate([np.repeat(rows, len(table) // len(rows)) for rows, table in pieces])
        joined = pl.DataFrame([self.surveys.labels["place"].gather(rows), *joined.get_columns()])
        return joined[np.argsort(rows, kind="stable")] if len(pieces) > 1 else joined
