"""Finds the populations on a sheet. Each count takes its sex, age, year and place from its row and its column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from projector.language import marked, t
from projector.problems import Problem, Remark, shorten
from projector.sources.population.census_header import SEXES, Block, Column, blocks_of, cell_at, is_number
from projector.sources.population.census_words import BOTH, FEMALE, MALE, TOTAL, Age, Label, label_of
from projector.sources.table import Row

_NO_AGE_GROUP = re.compile(
    r"(?i)m[e\u00e9]dian|\bmean\b|average|moyen|promedio|ratio|\b(months?|mois|m[e\u00ea]s(es)?|dias)\b"
)
_NON_NATIONAL = re.compile(r"(?i)\bnon[ -]?national|\bforeign|\bextranjer")


@dataclass(frozen=True)
class Entry:
    line: int
    age: Age | None  # None if the label is no age
    label: str
    count: str


@dataclass(frozen=True)
class _Part:
    """Some rows of some columns, each with the column that holds its ages, if they run down the sheet."""

    title: str
    rows: list[Row]
    columns: list[tuple[Column, Column | None]]
    heading: Row | None  # a row that names the place, and holds its totals

    def entries(self) -> Iterator[Entry]:
        for column, ages in self.columns:
            if self.heading and is_number(total := cell_at(self.heading[1], column.position)):
                yield Entry(self.heading[0], TOTAL, TOTAL, total)
            for line, cells in self.rows:
                count = cell_at(cells, column.position)
                if ages is None:
                    yield Entry(line, column.age, column.headings[-1].text, count)
                elif (label := label_of(cell_at(cells, ages.position))).text or count:
                    yield Entry(line, label.age, label.text, count)


@dataclass
class Published:
    """One population. Its counts are read only when they are wanted, since a sheet may hold thousands."""

    names: tuple[str, ...]  # none for the whole
    year: int | None
    parts: dict[str, list[_Part]] = field(default_factory=dict)  # by sex

    def entries(self, sex: str) -> list[Entry]:
        return [entry for part in self.parts.get(sex, []) for entry in part.entries()]


@dataclass
class Sheet:
    populations: list[Published] = field(default_factory=list)
    lacks: str = ""  # if there are none: "header", "ages" or "counts"
    top: str = ""  # the text above its first count
    has_non_nationals: bool = False  # so "National" is not the whole
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)


def read_sheet(rows: list[Row]) -> Sheet:
    blocks = blocks_of(rows)
    first = next((block.rows[0][0] for block in blocks if block.rows), 0)
    sheet = Sheet(
        top=" ".join(" ".join(cells) for line, cells in rows[:50] if line < first),
        has_non_nationals=any(_NON_NATIONAL.search(" ".join(cells)) for _, cells in rows[:2000]),
    )
    found: dict[tuple[tuple[str, ...], int | None], Published] = {}
    aged = [block for block in blocks if block.having("age") or any(column.age for column in block.columns)]
    for block in aged:
        for sex, names, year, part in _parts(block, sheet):
            found.setdefault((names, year), Published(names, year)).parts.setdefault(sex, []).append(part)
    sheet.populations = [one for own in found.values() if own.parts.keys() - {BOTH} for one in _by_title(own)]
    if not sheet.populations:
        sheet.lacks = "counts" if aged else "ages" if blocks else "header"
    return sheet


def _by_title(population: Published) -> list[Published]:
    """Blocks with the same headings go on from one another, unless each starts at age 0 under a title of its own."""
    parts = population.parts.get(FEMALE, [])
    if len({part.title for part in parts}) < 2 or not all(
        any(isinstance(entry.age, tuple) and entry.age[0] == 0 for entry in part.entries()) for part in parts
    ):
        return [population]
    titled: dict[str, Published] = {}
    for sex, own in population.parts.items():
        for part in own:
            named = Published((*population.names, *filter(None, [part.title])), population.year)
            titled.setdefault(part.title, named).parts.setdefault(sex, []).append(part)
    return list(titled.values())


def _parts(block: Block, sheet: Sheet) -> Iterator[tuple[str, tuple[str, ...], int | None, _Part]]:
    ages, sex_columns = block.having("age"), block.having("sex")
    counts = [
        (column, None if column.age else next((a for a in ages[::-1] if a.position < column.position), ages[0]))
        for column in block.having("count")
        if column.age or ages
    ]
    rows = _data_rows(block, [column for column, _ in counts], sheet)
    sheet.warnings += _unused_columns(block, rows)
    m_is_female = _m_is_female([column for column, _ in counts], sex_columns, rows)

    alike: dict[tuple[Label, ...], list[tuple[Column, Column | None]]] = {}
    for column, age in counts:
        alike.setdefault(tuple(_without_age(column)), []).append((column, age))
    for heading, section in _sections(rows, ages[0] if ages else None, sheet):
        for texts, own in _grouped(block, section, ages).items():
            labels = [label_of(text) for text in texts if text]
            labels += [label_of(cell_at(heading[1], ages[0].position))] if heading else []
            if odd := [text for text in texts[: len(sex_columns)] if label_of(text).kind not in (*SEXES, "whole")]:
                message = t('"{typed}" is not female or male. Write the words, and not codes.', typed=shorten(odd[0]))
                sheet.problems.append(Problem(message, line=own[0][0], place="sex"))
            for headings, columns in alike.items():
                yield *_meaning([*headings, *labels], m_is_female, sheet), _Part(block.title, own, columns, heading)


def _unused_columns(block: Block, rows: list[Row]) -> list[Remark]:
    return [
        Remark(marked('The column "{name}" is not used.'), {"name": shorten(column.headings[-1].text)})
        for column in block.having("unused")
        if column.headings and column.headings[-1].kind == "name"
        if any(cell_at(cells, column.position) for _, cells in rows)
    ]


def _m_is_female(counts: list[Column], sex_columns: list[Column], rows: list[Row]) -> bool:
    """In Spanish and Portuguese, M stands for women beside an H for men."""
    letters = {label.text.casefold() for column in counts for label in column.headings}
    letters |= {cell_at(cells, column.position).casefold() for column in sex_columns for _, cells in rows[:1000]}
    return "h" in letters and "f" not in letters


def _without_age(column: Column) -> Iterator[Label]:
    for label in column.headings:
        if column.age and label.age:
            if label.kind in SEXES:
                yield label_of(label.kind)
        elif label.kind not in ("age column", "sex column", "count", "share"):
            yield label


def _meaning(labels: Sequence[Label], m_is_female: bool, sheet: Sheet) -> tuple[str, tuple[str, ...], int | None]:
    sexes = (
        FEMALE if m_is_female and label.text.casefold() == "m" else label.kind
        for label in labels
        if label.kind in (FEMALE, MALE)
    )
    year = next((int(label.text[:4]) for label in labels if label.kind == "year"), None)
    names = (
        label.text
        for label in labels
        if label.kind not in (*SEXES, "whole", "year") or (sheet.has_non_nationals and "ational" in label.text)
    )
    return next(sexes, BOTH), tuple(names), year


def _data_rows(block: Block, counts: list[Column], sheet: Sheet) -> list[Row]:
    rows, is_padded = [], len({len(cells) for _, cells in block.rows}) == 1
    for line, cells in block.rows:
        if len(cells) > block.width and (not is_padded or "".join(cells[block.width :]).strip()):
            if is_number(cell_at(cells, counts[0].position) if counts else ""):
                template = marked("it has {count} cells, but the header has {width}. A comma in a cell needs quotes.")
                message = t(template, count=len(cells), width=block.width)
                sheet.problems.append(Problem(message, line=line))
        else:
            rows.append((line, cells))
    for column in (*block.having("name"), *block.having("sex"), *block.having("year")):
        _fill_down(rows, column.position)
    has_counts = [any(cell_at(cells, column.position) for column in counts) for _, cells in rows]
    last = max((position for position, is_data in enumerate(has_counts) if is_data), default=-1)
    ages = block.having("age")[:1]
    return [
        (line, cells)
        for position, (line, cells) in enumerate(rows)
        if has_counts[position] or any(position < last or label_of(cell_at(cells, a.position)).age for a in ages)
    ]


def _fill_down(rows: list[Row], position: int) -> None:
    """Copies down a name or a sex that is written once for several rows."""
    texts = [cell_at(cells, position) for _, cells in rows]
    if texts and texts[0] and not all(texts) and not any(a and b for a, b in pairwise(texts)):
        above = texts[0]
        for (_, cells), own in zip(rows, texts, strict=True):
            above = own or above
            if position < len(cells):
                cells[position] = above


def _sections(rows: list[Row], ages: Column | None, sheet: Sheet) -> list[tuple[Row | None, list[Row]]]:
    """A row that holds no age names a place or a sex, if the ages start again below it."""
    if ages is None:
        return [(None, rows)]
    sections: list[tuple[Row | None, list[Row]]] = [(None, [])]
    labels = [label_of(cell_at(cells, ages.position)) for _, cells in rows]
    for position, (row, label) in enumerate(zip(rows, labels, strict=True)):
        below = next((other.age for other in labels[position + 1 : position + 3] if other.age != TOTAL), None)
        if label.text and not label.age and isinstance(below, tuple) and below[0] == 0:
            sections.append((row, []))
        elif label.age is None and (_NO_AGE_GROUP.search(label.text) or sum(bool(c.strip()) for c in row[1]) == 1):
            values = {"line": row[0], "text": shorten(" ".join(row[1]).strip())}
            sheet.warnings.append(Remark(marked('Line {line} is not used: "{text}"'), values))
        else:
            sections[-1][1].append(row)
    return [section for section in sections if section[1]]


def _grouped(block: Block, rows: list[Row], ages: list[Column]) -> dict[tuple[str, ...], list[Row]]:
    """By the cells that say whose rows they are, with the sex first."""

    def texts(cells: list[str], columns: list[Column]) -> tuple[str, ...]:
        return tuple(cell_at(cells, column.position) for column in columns)

    sex, others = block.having("sex"), [*block.having("year"), *block.having("name")]
    if ages:
        keys = [texts(cells, [ages[0], *sex]) for _, cells in rows]
        keys = [key for key in keys if label_of(key[0]).age != TOTAL]
        if len(set(keys)) == len(keys):  # one population, so a column that changes holds only remarks
            others = [column for column in others if len({texts(cells, [column]) for _, cells in rows}) == 1]
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(texts(row[1], sex + others), []).append(row)
    return groups
