"""The results for a table of areas."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from projector.engine.areas.baselines import AreaBatch, area_baselines
from projector.engine.areas.batches import summarise_warnings
from projector.engine.study import Outcome, run_study
from projector.model.arrays import Positions
from projector.model.constants import REPLACEMENT_TFR
from projector.progress import Progress, unwatched
from projector.results import tables
from projector.results.goals import goals_table
from projector.results.notebook import ShownInNotebooks
from projector.results.programme import impact_table, programme_table
from projector.results.results import assemble_each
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

    @classmethod
    def of(cls, origin: TomlFile, file: ScenarioFile, surveys: Surveys) -> "AreaResults":
        areas = area_baselines(file, surveys, origin.folder)
        return cls(origin, file, surveys, [(area, run_study(area.start, area.batch.notices)) for area in areas])

    @cached_property
    def projection(self) -> pl.DataFrame:
        return pl.concat(self.pieces(tables.projection_table))

    @cached_property
    def programme(self) -> pl.DataFrame:
        return pl.concat(self.pieces(programme_table)) if self.has_programme else pl.DataFrame()

    @property
    def warnings(self) -> list[str]:
        by_row = summarise_warnings(self.surveys, (area.batch for area, _ in self.parts))
        return [*doubts(self.file), *self.surveys.warnings, *by_row]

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
            if self.file.goal[0].target_key == "tfr":
                gaps = gaps.with_columns(target_tfr="target_value")
        gaps = gaps.with_columns(gap=pl.col("tfr") - pl.col("target_tfr"))
        return gaps.sort("gap", descending=True, maintain_order=True)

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
    def impact(self) -> pl.DataFrame:
        return self._joined([(area.batch.rows, impact_table(outcome)) for area, outcome in self.parts])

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
        for area, outcome in self.parts:
            notices, shared = area.batch.notices.warnings, [*doubts(self.file), *self.surveys.warnings[:20]]
            warnings = (
                shared + [f.text(case) for f in notices if f.cases[min(case, len(f.cases) - 1)]]
                for case in range(len(area.batch.rows))
            )
            for row, results in zip(area.batch.rows, assemble_each(self.origin, outcome, warnings), strict=True):
                found[int(row)] = results.to_dict()
        return {"areas": {place: found[row] for row, place in enumerate(self.surveys.labels["place"])}}

    def _joined(self, pieces: list[tuple[Positions, pl.DataFrame]]) -> pl.DataFrame:
        """Tables with equally many rows for each of their areas, as one that is in the areas' order."""
        joined = pl.concat([table for _, table in pieces], how="diagonal")
        rows = np.concatenate([np.repeat(rows, len(table) // len(rows)) for rows, table in pieces])
        joined = pl.DataFrame([self.surveys.labels["place"].gather(rows), *joined.get_columns()])
        return joined[np.argsort(rows, kind="stable")] if len(pieces) > 1 else joined
