"""Cuts a sheet into blocks, each under its own header, and says what each column of a block holds."""

import re
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from projector.sources.population.census_words import BOTH, FEMALE, MALE, TOTAL, Age, Label, label_of
from projector.sources.table import Row

SEXES = (FEMALE, MALE, BOTH)
_NUMBER = re.compile(r"""['="+-]*[0-9][0-9 .,'"\u00a0\u202f\u2019]*([eE][+-]?[0-9]+)?""")
_FEWEST_AGES_ACROSS, _FEWEST_BARE_AGES_ACROSS = 3, 10


@dataclass(frozen=True)
class Column:
    position: int
    headings: tuple[Label, ...]
    role: str  # "age", "sex", "year", "name", "count" or "unused"
    age: Age | None = None

    @property
    def sex(self) -> Label | None:
        return next((label for label in self.headings if label.kind in (FEMALE, MALE)), None)


@dataclass(frozen=True)
class Block:
    title: str
    columns: list[Column]
    rows: list[Row]
    width: int  # of the header

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.strip()) is not None


def cell_at(cells: list[str], position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def blocks_of(rows: list[Row]) -> list[Block]:
    rows = [(line, cells) for line, cells in rows if not "".join(cells).lstrip().startswith("#")]  # HDX's tags
    rows = [row for above, row in pairwise([(0, []), *rows]) if not _numbers_the_columns(row[1], above[1])]
    kinds = [_row_kind(cells) for _, cells in rows]
    headers: list[range] = []
    for position, kind in enumerate(kinds):
        floor = headers[-1].stop if headers else 0
        if kind == "header" and position >= floor:
            start, stop = position, position + 1
            while start > floor and kinds[start - 1] in ("headings", "years"):
                start -= 1
            while stop < len(rows) and kinds[stop] in ("header", "headings", "years"):
                stop += 1
            headers.append(range(start, stop))
    blocks = []
    for header, following in pairwise([*headers, range(len(rows), len(rows))]):
        title = "".join(rows[header.start - 1][1]).strip() if header.start and kinds[header.start - 1] == "line" else ""
        body, above = rows[header.stop : following.start], [rows[position][1] for position in header]
        blocks.append(Block(title, _columns(above, body), body, max(map(len, above))))
    return blocks


def _numbers_the_columns(cells: list[str], above: list[str]) -> bool:
    """As the row (1), (2), (3) under a header does."""
    if next((cell for cell in cells if cell), "").strip("()- ") != "1" or any(map(is_number, above)):
        return False
    texts = [cell.strip("()- ") for cell in cells if cell.strip()]
    return len(texts) > 2 and texts == [str(n + 1) for n in range(len(texts))] and _row_kind(above or [""]) != "counts"


def _row_kind(cells: list[str]) -> str:
    """A "header" is one for certain; "headings" and "years" are part of one if they touch it."""
    numbers = list(filter(is_number, cells))
    if numbers and not _are_years(numbers):
        return "header" if _are_first_ages(numbers) else "counts"
    labels = [label_of(cell) for cell in cells if cell.strip()]
    kinds = [label.kind for label in labels]
    if len(labels) == 1:
        return "line" if cells[0].strip() and kinds != ["age column"] else "headings"
    spans = sum(isinstance(label.age, tuple) for label in labels)
    names_its_columns = {FEMALE, MALE} <= set(kinds) or "age column" in kinds
    if spans >= _FEWEST_AGES_ACROSS or (names_its_columns and not spans):
        return "header"
    if spans or (numbers and cells[0].strip()):
        return "counts"
    return "years" if numbers else "headings"


def _are_years(cells: list[str]) -> bool:
    return all(len(cell) < 9 and cell.strip()[:2] in ("19", "20") and label_of(cell).kind == "year" for cell in cells)


def _are_first_ages(numbers: list[str]) -> bool:
    """As in a header of 0, 1, 5, 10 and so on."""
    if len(numbers) < _FEWEST_BARE_AGES_ACROSS:
        return False
    ages = [label_of(cell).age for cell in numbers[:_FEWEST_BARE_AGES_ACROSS]]
    firsts = [age[0] for age in ages if isinstance(age, tuple)]
    return len(firsts) == len(ages) and firsts[0] <= 1 and {b - a for a, b in pairwise(firsts)} <= {1, 4, 5}


def _columns(header: list[list[str]], body: list[Row]) -> list[Column]:
    stacks = _headings([[cell.strip() for cell in cells] for cells in zip_longest(*header, fillvalue="")])
    has_ages_across = sum(any(isinstance(label.age, tuple) for label in stack) for stack in stacks) > 2
    has_sexes_across = any(label.kind in (FEMALE, MALE) for stack in stacks for label in stack)
    columns = []
    for position, stack in enumerate(stacks):
        cells = [cell for _, cells in body[:200] if (cell := cell_at(cells, position))]
        age = _age_in(stack) if has_ages_across else None
        role = "count" if age is not None else _role(stack, cells, has_sexes_across or has_ages_across)
        if has_ages_across and role == "count" and not age:
            role = "unused"
        columns.append(Column(position, stack, role, age))
    return _with_counts_settled(columns)


def _age_in(headings: tuple[Label, ...]) -> Age | None:
    ages = [label.age for label in headings if label.age]
    return next((age for age in ages if age != TOTAL), TOTAL) if ages else None


def _with_counts_settled(columns: list[Column]) -> list[Column]:
    """Percentages, and then numbers with no telling heading, are counts only where nothing better is."""

    def without(unwanted: list[Column]) -> list[Column]:
        """Those columns are set aside, unless they hold the only counts."""
        if all(column in unwanted for column in columns if column.role in ("count", "numbers")):
            return columns
        return [Column(c.position, c.headings, "unused") if c in unwanted else c for c in columns]

    columns = without(
        [c for c in columns if c.role in ("count", "numbers") and "share" in (h.kind for h in c.headings)]
    )
    columns = without([column for column in columns if column.role == "numbers"])
    return [Column(c.position, c.headings, "count") if c.role == "numbers" else c for c in columns]


def _headings(stacks: list[list[str]]) -> list[tuple[Label, ...]]:
    """Each column's headings from the top down. One over several columns is written above only one of them."""
    _move_to_start_of_runs(stacks)
    found, above = [], [""] * len(stacks[0])
    for stack in stacks:
        if own := [level for level, text in enumerate(stack) if text]:
            above = [*above[: own[0]], *stack[own[0] :]]
        found.append(tuple(label_of(text) for text in above if text and own))
    return found


def _move_to_start_of_runs(stacks: list[list[str]]) -> None:
    """A heading that is centred over "Total, Male, Female" belongs to all three."""
    runs: list[dict[str, list[str]]] = [{}]
    for stack in stacks:
        kind = label_of(stack[-1]).kind.replace("whole", BOTH)
        if kind in runs[-1] or kind not in SEXES:
            runs.append({})
        if kind in SEXES:
            runs[-1][kind] = stack
    for first, *others in (run.values() for run in runs if {FEMALE, MALE} <= run.keys()):
        for level in range(len(first) - 1):
            written = [stack for stack in others if stack[level]]
            if len(written) == 1 and not first[level]:
                first[level], written[0][level] = written[0][level], ""


def _role(stack: tuple[Label, ...], cells: list[str], counts_are_named: bool) -> str:
    """A `Column.role`; or "numbers", for a column that holds counts only if no other does."""
    kinds, labels = [label.kind for label in stack], [label_of(cell) for cell in cells]
    if not cells or "aside" in kinds[-1:]:
        return "count" if kinds and kinds[-1] in (FEMALE, MALE) else "unused"
    if not set(kinds).isdisjoint(SEXES):
        return "count"
    if _holds_ages(labels, is_headed_age="age column" in kinds[-1:]):
        return "age"
    if "sex column" in kinds[-1:] or labels[0].kind in (FEMALE, MALE):
        return "sex"
    if "year column" in kinds[-1:] and _mostly([label.kind == "year" for label in labels]):
        return "year"
    if not _mostly([is_number(cell) for cell in cells]):
        return "age" if "age column" in kinds[-1:] else "name"
    return _role_of_numbers(kinds[-1], counts_are_named) if stack else "unused"


def _holds_ages(labels: list[Label], is_headed_age: bool) -> bool:
    """Bare numbers could be counts, so they need a heading."""
    has_ranges = any(isinstance(label.age, tuple) and not label.is_bare_number for label in labels)
    return _mostly([label.age is not None for label in labels]) and (has_ranges or is_headed_age)


def _role_of_numbers(heading_kind: str, counts_are_named: bool) -> str:
    kinds_of_count = ("whole",) if counts_are_named else ("count", "year")
    return "count" if heading_kind in kinds_of_count else "numbers"


def _mostly(flags: list[bool]) -> bool:
    return sum(flags) > len(flags) / 2
