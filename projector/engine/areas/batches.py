"""A table's rows in batches that give the same keys, so that each batch is one vectorised pass."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from projector.engine.fertility.forward import Values
from projector.engine.fertility.method_use import with_totals
from projector.engine.fertility.model import FertilityModel, rescaled
from projector.engine.notices import Notice, Notices
from projector.language import t
from projector.model.arrays import Positions, by_case
from projector.problems import Note, Problem, said_of
from projector.spec.surveys import Surveys

_OPTIONS = ("abortion_estimate", "adjust_teen_marital_rate")


@dataclass(frozen=True)
class Batch:
    rows: Positions  # in the table
    stated: Values
    model: FertilityModel
    labels: dict[str, Any]  # those that the rows were split by
    notices: Notices

    def rows_of(self, notice: Notice) -> Positions:
        return self.rows[np.broadcast_to(notice.cases, self.rows.shape)]

    def text(self, notice: Notice, row: int) -> str:
        return notice.text(int(np.searchsorted(self.rows, row)))

    def warnings_by_row(self) -> Iterator[list[str]]:
        """A warning with no figure of a row's own is worded once for them all."""
        notices = self.notices.warnings
        alike = ["" if any(np.size(value) > 1 for value in own.values.values()) else own.text() for own in notices]
        for case in range(len(self.rows)):
            yield [
                text or notice.text(case)
                for notice, text in zip(notices, alike, strict=True)
                if notice.cases[min(case, len(notice.cases) - 1)]
            ]


def batches(surveys: Surveys, model: FertilityModel, also_by: Sequence[str] = ()) -> Iterator[Batch]:
    """The sound rows, split by the keys that they give, by their options, and by any other labels."""
    given = {f"given {number}": column.given for number, column in enumerate(surveys.columns)}
    keys = surveys.labels.select(*_OPTIONS, *also_by).hstack(pl.DataFrame(given))
    groups = keys.with_row_index().filter(surveys.sound).group_by(keys.columns, maintain_order=True).agg("index")
    for labels in groups.iter_rows(named=True):
        rows = np.array(labels["index"], dtype=np.intp)
        stated = with_totals({c.key: rescaled(c.key, c.values[rows]) for c in surveys.columns if c.given[rows[0]]})
        own = replace(model, abortion_estimate=labels["abortion_estimate"] or model.abortion_estimate)
        if adjust := labels["adjust_teen_marital_rate"]:
            own = replace(own, constants={**own.constants, "adjust_teen_marital_rate": by_case(adjust == "true")})
        yield Batch(rows, stated, own, labels, Notices())


def report_refusals(surveys: Surveys, batch: Batch, problems: Iterable[Problem] = ()) -> None:
    """Mark the rows that each refusal concerns as bad. `problems` concern every row of the batch."""
    for problem in problems:
        surveys.refuse(batch.rows, problem.place, lambda _, message=problem.message: message)  # type: ignore[misc]
    for refusal in batch.notices.refusals:
        place = str(refusal.location[-1]) if len(refusal.location) > 1 else ""
        surveys.refuse(batch.rows_of(refusal), place, lambda row, refusal=refusal: batch.text(refusal, row))  # type: ignore[misc]


def summarise_warnings(surveys: Surveys, all_batches: Iterable[Batch]) -> list[str]:
    """Each kind of warning once, with the first row that drew it and the number of others."""
    kinds: dict[tuple[object, ...], list[tuple[Positions, Batch, Notice]]] = {}
    for batch in all_batches:
        for notice in batch.notices.warnings:
            words = [value for value in notice.values.values() if isinstance(value, str)]
            kind = (notice.subject, notice.template, *words)
            kinds.setdefault(kind, []).append((batch.rows_of(notice), batch, notice))
    summaries = []
    for found in kinds.values():
        rows = np.unique(np.concatenate([some for some, _, _ in found]))
        _, batch, notice = min(found, key=lambda entry: entry[0][0])
        text = batch.text(notice, rows[0])
        sampled = (own.text(other, row) for some, own, other in found for row in some[:: len(some) // 50 + 1])
        if any(other != text for other in sampled):
            text = t("{text} The figures are the first row's.", text=text)
        summary = said_of(surveys.some(rows), text)
        summaries.append(Note(summary) if all(other.is_note for _, _, other in found) else summary)
    return summaries
