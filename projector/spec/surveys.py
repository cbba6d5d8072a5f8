"""The rows of a table of places or surveys as arrays, with the problems and warnings found in them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import polars as pl

from projector.language import marked, numeral, plural, t
from projector.model.arrays import Array, Mask, Positions
from projector.problems import (
    MAX_PROBLEMS_SHOWN,
    InputError,
    Note,
    Problem,
    line_named,
    listed,
    quoted,
    said_of,
    shorten,
)
from projector.spec.levers import MODERN

OWN_TARGETS = {f"target_{key}": key for key in ("tfr", MODERN)}
UNIT_ADVICE = marked('If its unit is thousands or millions, say so in the header, as in "Population (millions)".')


@dataclass(frozen=True)
class Column:
    """A quantity in one of its forms, for every row."""

    key: str
    values: Array
    given: Mask


@dataclass
class Surveys:
    path: Path
    lines: list[int]
    labels: pl.DataFrame  # place, year, group and the options; null where a row does not say
    sound: Mask
    columns: list[Column] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    line_word: str = "line"
    by_age_and_sex: dict[str, pl.Series] = field(default_factory=dict)  # counts of people, under their headers
    unused: list[str] = field(default_factory=list)
    has_doubtful_total: bool = False  # a warning says why
    left_out: list[str] = field(default_factory=list)  # the places of the census that no row has
    spelt_names: set[str] = field(default_factory=set)  # those of `[areas] names` that another file has
    population_year: int | None = None  # if its header gives one

    def keep(self, rows: Mask) -> None:
        self.lines = [line for line, is_kept in zip(self.lines, rows, strict=True) if is_kept]
        self.labels, self.sound = self.labels.filter(rows), self.sound[rows]
        self.columns = [Column(own.key, own.values[rows], own.given[rows]) for own in self.columns]
        self.by_age_and_sex = {header: cells.filter(pl.Series(rows)) for header, cells in self.by_age_and_sex.items()}

    def name(self, row: int) -> str:
        return quoted(shorten(self.labels["place"][int(row)] or ""))

    def refuse(self, rows: Mask | Positions, column: str, message: str | Callable[[int], str]) -> None:
        positions = np.arange(len(self.lines))[rows]
        self.sound[positions] = False
        for row in map(int, positions[: MAX_PROBLEMS_SHOWN + 1]):
            place = ", ".join(filter(None, [self.name(row), column]))
            text = message if isinstance(message, str) else message(row)
            self.problems.append(Problem(text, line=self.lines[row], place=place, line_word=self.line_word))

    def warn(self, rows: Mask | Positions, message: Callable[[int], str]) -> None:
        """One warning for all the rows, in the words that fit the first. It is a `Note` if they are."""
        positions = np.arange(len(self.lines))[rows]
        if len(positions):
            text = message(int(positions[0]))
            warning = said_of(self.some(positions), text)
            self.warnings.append(Note(warning) if isinstance(text, Note) else warning)

    def refuse_cells(self, rows: Mask, cells: pl.Series, template: str, **values: object) -> None:
        """The template quotes each row's cell as {typed}."""
        self.refuse(rows, cells.name, lambda row: t(template, typed=shorten(cells[row]), **values))

    def doubt_total(self, message: str) -> None:
        self.has_doubtful_total = True
        self.warnings.insert(0, message)

    def some(self, rows: Positions) -> str:
        first = self.name(rows[0])
        if self.labels["place"].is_duplicated()[int(rows[0])] and (year := self.labels["year"][int(rows[0])]):
            first += " " + numeral(year, "g")
        if not (more := len(rows) - 1):
            return first
        return plural(
            "{first} (and {count:,} more row)", "{first} (and {count:,} more rows)", more, first=first, count=more
        )

    def raise_problems(self) -> None:
        if not self.problems:
            return
        problems = sorted(dict.fromkeys(self.problems), key=lambda problem: problem.line or 0)
        if self.unused:
            names = listed(map(quoted, self.unused[:20]))
            cause = t("These columns were not used, which may be the cause of what follows: {names}.", names=names)
            problems.insert(0, Problem(cause))
        raise InputError(self.path, problems)


def refuse_repeats(surveys: Surveys, keys: Sequence[str], advice: str = "") -> None:
    first = surveys.labels.with_row_index().select(pl.col("index").first().over(keys)).to_series().to_numpy()
    repeats = (first != np.arange(len(first))) & surveys.labels["place"].is_not_null().to_numpy()
    if "year" in keys:
        repeats &= ~surveys.labels["has_bad_year"].to_numpy()

    def message(row: int) -> str:
        line = line_named(surveys.line_word, surveys.lines[first[row]])
        text = t("it has the same {columns} as {line}; keep one.", columns=listed(keys), line=line)
        return " ".join([text, advice]).strip()

    surveys.refuse(repeats, "", message)
