"""A field that is a table of cells. What is typed or pasted in it stays there until all of it can be used."""

import json
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from projector.app.open_plan import PlanState
from projector.app.typed import box_text, cell_number, currency_in, decimal_mark_of, is_same_currency
from projector.language import marked, t
from projector.problems import InputError, Location, Problem, problems_of, quoted, shorten
from projector.report.text.labels import sentences
from projector.sources.text import plain_words

CELL = "cell"  # starts the location of a problem that a grid itself finds, before its row and column
_YES, _NO = {"yes", "y", "oui", "o", "true", "vrai", "x", "1"}, {"", "no", "n", "non", "false", "faux", "0"}


@dataclass(frozen=True)
class Column:
    heading: str
    kind: str = "number"  # or "amount", "text" or "check"
    pattern: str = ""  # of the other headings that mean it, in plain words
    unit: str = ""
    default: str = ""  # in a new row, once that has a name


@dataclass(frozen=True)
class Either:
    """Two neighbouring columns, for a pasted one that does not say which it is."""

    first: int
    heading: str
    pattern: str
    column_for: Callable[[str], int]  # from the row's name
    unit_heading: str  # for a column that gives one unit of what a cell counts
    units_for: Callable[[str], float]  # how many those are, from the row's name; 0 if that is not known


@dataclass(frozen=True)
class Cells:
    rows: list[list[str]]
    extra: list[str] = field(default_factory=list)  # the headings of pasted columns that have no place yet

    @classmethod
    def of(cls, text: str) -> "Cells":
        return cls(**json.loads(text))

    def __str__(self) -> str:
        return json.dumps(vars(self))


@dataclass(frozen=True)
class Row:
    position: int
    values: list[Any]  # None for an empty cell
    changed: set[int]  # its columns
    is_new: bool

    @property
    def is_blank(self) -> bool:
        return all(value is None for value in self.values)

    def problem(self, column: int, message: str) -> Problem:
        return Problem(message, (CELL, self.position, column))


def heading_words(text: str) -> str:
    return " ".join(plain_words(text.replace("%", " pct ")))


def plain_name(name: str) -> Hashable:
    return " ".join(plain_words(name)) or None


@dataclass(frozen=True)
class Grid:
    """The first column names each row."""

    columns: Sequence[Column]
    values: Sequence[Sequence[Any]]  # as the file has them
    apply: Callable[[PlanState, list[Row]], PlanState]
    # The cell of a problem in the file, from the positions of the rows that are not blank. None if it is elsewhere.
    cell_of: Callable[[list[int], Location], tuple[int | None, int | None] | None]
    can_grow: bool = True  # or else its rows' names are fixed
    hints: Sequence[Sequence[str]] = ()  # shown in empty cells
    key_of: Callable[[str], Hashable] = plain_name  # the same for every name of one row, and None for no row's
    whole_column: int | None = None  # whose figures go together, so that a paste by name replaces them all
    whole_sums: Sequence[float] = ()  # by one of which those figures are known when they come with no heading
    either: Either | None = None
    doubtful: tuple[str, str] | None = None  # a pattern of headings that the user must place, and why
    may_be_across: bool = False  # whether a paste may have its rows side by side

    @property
    def cells(self) -> Cells:
        return Cells([["yes" if value is True else box_text(value) for value in row] for row in self.values])

    @property
    def keys(self) -> set[Hashable]:
        return {self.key_of(row[0]) for row in self.cells.rows} - {None}

    @property
    def has_years(self) -> bool:
        """As headings."""
        return any(column.heading.isdigit() for column in self.columns)

    def are_names(self, cells: Iterable[str]) -> bool:
        texts = [cell for cell in cells if cell]
        return 2 * sum(isinstance(cell_number(cell, False, None), str) for cell in texts) > len(texts)

    def edit(self, state: PlanState, typed: str) -> PlanState:
        """Raises `InputError` with every cell that cannot be read."""
        cells, shown, width = Cells.of(typed), self.cells.rows, len(self.columns)
        before = [shown[n] if n < len(shown) else [""] * width for n in range(len(cells.rows))]
        changes = [
            {n for n in range(width) if new[n].strip() != old[n].strip()}
            for new, old in zip(cells.rows, before, strict=True)
        ]
        figures = [n for n, column in enumerate(self.columns) if column.kind in ("number", "amount")]
        mark = decimal_mark_of(
            row[n] for row, own in zip(cells.rows, changes, strict=True) for n in own if n in figures
        )
        rows, problems = [], []
        for position, (texts, changed) in enumerate(zip(cells.rows, changes, strict=True)):
            is_new = position >= len(shown)
            rows.append(
                row := Row(position, [None] * width if is_new else list(self.values[position]), changed, is_new)
            )
            for column in sorted(changed):
                try:
                    row.values[column] = _value(texts[column], self.columns[column].kind, mark)
                except InputError as error:
                    problems.append(row.problem(column, problems_of(error)[0].message))
            problems += [
                row.problem(n, self._why_stray(own)) for n, own in enumerate(cells.extra, width) if texts[n].strip()
            ]
        refuse(problems)
        return self.apply(self._with_currency(state, cells, rows), rows) if any(changes) else state

    def doubts(self, heading: str) -> bool:
        return bool(self.doubtful and re.search(self.doubtful[0], heading_words(heading)))

    def _why_stray(self, heading: str) -> str:
        advice = t("this pasted column has no place. Above it, choose where it goes, or leave it out.")
        return sentences(advice, self.doubtful[1] if self.doubtful and self.doubts(heading) else None)

    def _with_currency(self, state: PlanState, cells: Cells, rows: list[Row]) -> PlanState:
        """A plan has one currency, which it takes from the first amounts that show one."""
        amounts = [(row, n) for row in rows for n in sorted(row.changed) if self.columns[n].kind == "amount"]
        shown = [(row, n, own) for row, n in amounts if (own := currency_in(cells.rows[row.position][n]))]
        if not shown:
            return state
        stated = state.at("programme", "currency")
        first = currency_in(str(stated or "")) or shown[0][2]
        message = marked("this is in {other}, but the plan is in {currency}. Convert it first.")
        refuse(
            [
                row.problem(n, t(message, other=own, currency=first))
                for row, n, own in shown
                if not is_same_currency(own, first)
            ]
        )
        return state if stated else state.with_value(("programme", "currency"), first)


def refuse(problems: Sequence[Problem]) -> None:
    if problems:
        raise InputError("", problems)


def _value(text: str, kind: str, decimal_mark: str | None) -> object:
    text = text.strip()
    if kind == "text":
        return text or None
    if kind == "check":
        if text.casefold() in _YES | _NO:
            return text.casefold() in _YES or None
        message = t("{typed} is neither yes nor no.", typed=quoted(shorten(text)))
    elif isinstance(number := cell_number(text, kind == "amount", decimal_mark), str):
        message = t("{typed} is not a number. Write it in full, with no words.", typed=quoted(shorten(text)))
    else:
        return number
    raise InputError("", [Problem(message)])


def with_list(state: PlanState, table: str, rows: Sequence[Row], keys_of: Callable[[Row], dict[str, Any]]) -> PlanState:
    """For a grid with a row for each of the file's `[[table]]`. `keys_of` gives the keys that a row has changed."""
    for position, row in enumerate(rows):
        if row.is_blank or not row.changed:
            continue
        if row.is_new:
            keys = {key: value for key, value in keys_of(row).items() if value is not None}
            state = state.with_value((table, len(state.at(table) or ())), keys)
        else:
            for key, value in keys_of(row).items():
                state = state.with_key((table, position, key), value)
    for position, row in reversed(list(enumerate(rows))):
        if row.is_blank and not row.is_new:
            state = state.with_value((table, position), None)
    return state


def require_names(rows: Sequence[Row], message: str) -> None:
    refuse([row.problem(0, message) for row in rows if row.values[0] is None and not row.is_blank])
