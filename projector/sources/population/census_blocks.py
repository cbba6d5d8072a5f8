"""Finds a sheet's blocks of counts, and gives each column the labels above it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from projector.sources.population.census_words import (
    BOTH,
    FEMALE,
    MALE,
    SEXES,
    Label,
    label_of,
    labels_together,
    sex_and_rest,
)
from projector.sources.table import Row

_NUMBER = re.compile(r"""\s*['="+-]*[0-9][0-9 .,'"\u00a0\u202f\u2019]*([eE][+-]?[0-9]+)?\s*""")
_PLAINLY_A_COUNT = re.compile(r"(?!(19|20)\d\d(\.0)?$)[1-9][\d ,.]{3,}(?<!\.0)|[2-9]\d\d")  # and no age or year
_FEWEST_AGES_ACROSS, _FEWEST_BARE_AGES_ACROSS, _SAMPLED_ROWS = 3, 10, 300


@dataclass(eq=False)
class Column:
    position: int
    headings: list[Label]
    role: str = "unused"  # or "count"; or it holds labels: "age", "code" or any other "label"

    @property
    def kinds(self) -> set[str]:
        return {label.kind for label in self.headings}


@dataclass
class Block:
    """The rows under one header, however often that header is repeated."""

    header: list[list[str]]
    rows: list[Row] = field(default_factory=list)
    titles: dict[int, str] = field(default_factory=dict)  # by the line of the first row under each


def cell_at(cells: list[str], position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def blocks_of(rows: list[Row]) -> list[Block]:
    """A header is a run of rows without counts. It is the first such run, or else it names its columns."""
    rows = [row for above, row in pairwise([(0, []), *rows]) if not _is_apparatus(row[1], above[1])]
    blocks, run = [Block([])], list[Row]()
    for row in rows:
        if not _has_counts(
            row[1], is_among_counts=bool(blocks[-1].header) and row[1] not in blocks[-1].header, follows_counts=not run
        ):
            run.append(row)
            continue
        wide = [n for n, (_, cells) in enumerate(run) if len(_filled(cells)) > 1]
        if naming := [n for n in wide if _names_columns(run[n][1]) or not blocks[-1].header]:
            first = next((n for n in range(naming[-1], 0, -1) if _is_a_line(run[n - 1][1])), 0)
            header, title = [cells for _, cells in run[first : wide[-1] + 1]], run[first - 1][1] if first else []
            blocks += [Block(header)] * (header != blocks[-1].header)
            blocks[-1].titles[run[first][0]], run = " ".join(_filled(title)), run[wide[-1] + 1 :]
        blocks[-1].rows += [*run, row]
        run = []
    blocks[-1].rows += run
    return blocks[1:]


def _filled(cells: list[str]) -> list[str]:
    return list(filter(None, map(str.strip, cells)))


def _is_apparatus(cells: list[str], above: list[str]) -> bool:
    """HDX's row of tags, or the row (1), (2), (3) under a header."""
    if (first := next(filter(None, cells), "").strip("()- ")) != "1" or any(map(is_number, above)):
        return first.startswith("#")
    texts = [cell.strip("()- ") for cell in _filled(cells)]
    return len(texts) > 2 and texts == [str(n + 1) for n in range(len(texts))] and not _has_counts(above)


def _has_counts(cells: list[str], is_among_counts: bool = True, follows_counts: bool = True) -> bool:
    """Years, and first ages such as 0, 1, 5, 10, are numbers that head columns."""
    if len(cells := _filled(cells)) < 2 or any(_PLAINLY_A_COUNT.fullmatch(cell) for cell in reversed(cells)):
        return len(cells) > 1
    numbers, words = ([label_of(own) for own in cells if is_number(own) == wanted] for wanted in (True, False))
    if spans := sum(label.is_span for label in words):
        return spans < _FEWEST_AGES_ACROSS  # its counts may be blank, dashes, or as large as years
    if any(label.kind != "year" for label in numbers):
        ages = list(dict.fromkeys(own.age[0] for own in numbers if isinstance(own.age, tuple)))
        is_series = len(ages) >= _FEWEST_BARE_AGES_ACROSS and {b - a for a, b in pairwise(ages)} <= {1, 4, 5}
        return not (is_series and ages[0] <= 1)
    has_stub = all(" column" not in label.kind for label in words) and bool(words or follows_counts)
    return bool(numbers) and is_among_counts and has_stub


def _is_a_line(cells: list[str]) -> bool:
    """A title or a note, and not a heading over the counts."""
    return _filled(cells) == [cells[0].strip()] and (label_of(cells[0]).kind != "age column" or len(cells[0]) > 25)


def _names_columns(cells: list[str]) -> bool:
    labels = [label_of(cell) for cell in _filled(cells)]
    kinds = {pair[0].kind if (pair := sex_and_rest(label.text)) else label.kind for label in labels}
    is_telling = {FEMALE, MALE} <= kinds or not kinds.isdisjoint({"age column", "sex column", "year"})
    return is_telling or sum(label.is_span for label in labels) >= _FEWEST_AGES_ACROSS


def columns_of(block: Block) -> list[Column]:
    columns = [Column(position, headings) for position, headings in enumerate(_headings(block.header))]
    ages_across = sum(any(label.is_span for label in own.headings) for own in columns) >= _FEWEST_AGES_ACROSS
    sexes_across = any(not own.kinds.isdisjoint({FEMALE, MALE}) for own in columns)
    end = next((n for n in range(len(block.rows), 0, -1) if _has_counts(block.rows[n - 1][1])), 0)
    sample = [cells for _, cells in (*block.rows[: min(end, _SAMPLED_ROWS)], *block.rows[: end : end // 997 + 1])]
    for column in columns:
        cells = {cell for row in sample if (cell := cell_at(row, column.position))}
        if not all(map(is_number, cells)) or len(cells) < _SAMPLED_ROWS / 2:  # a rare label must not be missed
            cells = {cell_at(row, column.position) for _, row in block.rows[: min(end, 20_000)]} - {""}
        column.role = _role(column, cells, ages_across, sexes_across)
    # Numbers left of the labels, percentages, and numbers with no telling heading are counts only if nothing else is.
    stub = next((own.position for own in columns if own.role in ("age", "label")), -1)
    numbers = best = [own for own in columns if own.role in ("count", "numbers")]
    for is_better in (lambda c: c.position > stub, lambda c: "share" not in c.kinds, lambda c: c.role == "count"):
        best = list(filter(is_better, best)) or best
    for column in numbers:
        column.role = "count" if column in best else "unused"
    return columns


def _role(column: Column, cells: set[str], ages_across: bool, sexes_across: bool) -> str:
    last = column.headings[-1].kind if column.headings else ""
    words = [label_of(cell) for cell in cells if not is_number(cell) and cell.strip("-\u2013\u2014.")]
    if last == "aside" or (not cells and last not in (FEMALE, MALE)):
        return "unused"
    if any(label.age for label in column.headings) if ages_across else not column.kinds.isdisjoint(SEXES):
        return "count"
    spans = sum(label_of(cell).is_span for cell in cells) if any(label.is_span for label in words) else 0
    if not ages_across and (last == "age column" or spans >= _FEWEST_AGES_ACROSS):
        return "age"
    if last == "code column":
        return "code"
    if (
        last == "sex column"
        or 4 * len(words) >= len(cells)
        or all(label_of(own).kind == "year" for own in filter(is_number, cells))
    ):
        return "label"
    if ages_across or not last:
        return "unused"
    return "count" if last in (("whole",) if sexes_across else ("count", "year")) else "numbers"


def _headings(header: list[list[str]]) -> list[list[Label]]:
    """Each column's, from the top down. One over several columns is written above only one of them."""
    stacks = [[cell.strip() for cell in cells] for cells in zip_longest(*header, fillvalue="")]
    _move_to_start_of_runs(stacks)
    found, above, known = [], [""] * len(header), labels_together({text for stack in stacks for text in stack})
    for stack in stacks:
        if own := [tier for tier, text in enumerate(stack) if text]:
            above = [*above[: own[0]], *stack[own[0] :]]
        found.append([known[text] for text in above if text and own])
    # A heading is split only if the other sex has the same words, so "Isla Mujeres" stays a place.
    pairs = {own.text: sex_and_rest(own.text) for labels in found for own in labels if own.kind not in SEXES}
    seen = {(sex.kind, rest.text.casefold()) for sex, rest in filter(None, pairs.values())}
    split = {
        text: own for text, own in pairs.items() if own and {(s, own[1].text.casefold()) for s in SEXES[:2]} <= seen
    }
    return [[part for label in labels for part in split.get(label.text, (label,))] for labels in found]


def _move_to_start_of_runs(stacks: list[list[str]]) -> None:
    """A heading that is centred over "Total, Male, Female" belongs to all three."""
    runs: list[dict[str, list[str]]] = [{}]
    for stack in stacks:
        kind = BOTH if (own := label_of(stack[-1]).kind) in ("whole", "count") else own
        if kind in runs[-1] or kind not in SEXES:
            runs.append({})
        if kind in SEXES:
            runs[-1][kind] = stack
    for first, *others in (run.values() for run in runs if {FEMALE, MALE} <= run.keys()):
        for tier in range(len(first) - 1):
            written = [stack for stack in others if stack[tier]]
            if len(written) == 1 and not first[tier]:
                first[tier], written[0][tier] = written[0][tier], ""
