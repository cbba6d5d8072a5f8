"""Which field, and which of a grid's cells, each problem is explained at."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from projector.app.forms.fields import Field
from projector.app.forms.grid import CELL, Cells
from projector.app.wording import in_page_words
from projector.language import t
from projector.problems import Problem, said_of, shorten
from projector.report.text.labels import sentence_case

_MOST_LINES = 4  # under one field; every cell is still marked
Cell = tuple[int | None, int | None]  # a row and a column; None is all of them


@dataclass
class Refusal:
    lines: dict[str, str] = field(default_factory=dict)  # by their cause, which is said once
    cells: list[Cell] = field(default_factory=list)

    def __str__(self) -> str:
        lines = list(self.lines.values())
        more = [t("The other marked cells have problems too.")] if self.cells and lines[_MOST_LINES:] else []
        return "\n".join([*lines[:_MOST_LINES], *more])


def refusals(pending: Mapping[str, Field], problems: Sequence[Problem]) -> dict[str, Refusal]:
    """A problem that belongs to none of the pending fields is blamed on the one that was entered last."""
    found: dict[str, Refusal] = {}
    for problem in problems if pending else ():
        owners = ((entry, cell) for entry in pending.values() if (cell := _place_in(entry, problem)))
        owner, cell = next(owners, (None, None))
        entry = owner or _blamed(list(pending.values()), problem)
        refusal, message = found.setdefault(entry.id, Refusal()), problem.message
        if cell and entry.grid:
            refusal.cells.append(cell)
            message = said_of(_cell_name(entry, cell), message)
        elif not owner and problem.place and not entry.id.startswith("lever."):
            message = str(replace(problem, line=None))
        refusal.lines.setdefault(problem.message, in_page_words(message if entry.dropped else sentence_case(message)))
    return found


def _blamed(pending: list[Field], problem: Problem) -> Field:
    """A problem with no key is a file's, so it stays with the file while its sheet or its year is entered."""
    files = [entry for entry in pending if entry.dropped and not problem.location]
    return ([entry for entry in files if problem.message.startswith(entry.text)] or files or pending)[-1]


def _place_in(entry: Field, problem: Problem) -> Cell | None:
    if entry.grid is None:
        return (None, None) if entry.location and problem.location[: len(entry.location)] == entry.location else None
    match problem.location:
        case (str(name), str(mark), int(row), int(column)) if (name, mark) == (entry.id, CELL):
            return row, column
    filled = [position for position, row in enumerate(Cells.of(entry.text).rows) if any(map(str.strip, row))]
    return entry.grid.cell_of(filled, problem.location)


def _cell_name(entry: Field, cell: Cell) -> str:
    assert entry.grid
    cells, (row, column) = Cells.of(entry.text), cell
    headings = [*(own.heading for own in entry.grid.columns), *cells.extra]
    name = None if row is None else shorten(cells.rows[row][0]) or t("Row {number}", number=row + 1)
    return ", ".join(filter(None, [name, shorten(headings[column]) if column else None])) or entry.label
