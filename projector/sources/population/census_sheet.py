"""The populations on a sheet. Each count takes its sex, age, year and place from the labels above and beside it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from projector.language import marked, t
from projector.problems import Problem, Remark, shorten
from projector.sources.places import Gazetteer, Place, place_key
from projector.sources.population.census_ages import Entry
from projector.sources.population.census_blocks import Block, Column, blocks_of, cell_at, columns_of, is_number
from projector.sources.population.census_stubs import Stub, stubs_of
from projector.sources.population.census_words import BOTH, FEMALE, MALE, SEXES, TOTAL, Label, label_of, sex_and_rest
from projector.sources.table import Row

_SUBGROUPS = ("residence", "subgroup")


@dataclass(frozen=True)
class _Run:
    """Some rows of some columns, with no age twice. Each column is given with that of its ages, if it has its own."""

    title: str
    stubs: list[Stub]
    columns: list[tuple[Column, Column | None]]
    codes: list[Column]

    def entries(self) -> Iterator[Entry]:
        for column, ages in self.columns:
            above = [label for label in column.headings if label.age not in (None, TOTAL)]
            for stub in self.stubs:
                line, cells = stub.row
                label = above[0] if above else label_of(cell_at(cells, ages.position)) if ages else stub.age
                age, count = label.age if label and label.text else TOTAL, cell_at(cells, column.position)
                if count or age != TOTAL:
                    yield Entry(line, age, label.text if label else "", count)

    def births(self) -> set[object]:
        """Its groups that start at age 0."""
        labels = [*(stub.age for stub in self.stubs), *(own for column, _ in self.columns for own in column.headings)]
        return {label.age for label in labels if label and label.starts_at_birth}


Published = dict[str, list[_Run]]  # by sex. Counts are read only when they are wanted, since there may be millions
_Key = tuple[str, int | None, tuple[tuple[str, bool], ...]]  # the sex, the year, and each name with `is_subgroup`


def entries_of(population: Published) -> dict[str, list[Entry]]:
    return {sex: [entry for run in population.get(sex, ()) for entry in run.entries()] for sex in SEXES}


@dataclass
class Sheet:
    places: Gazetteer = field(default_factory=Gazetteer)
    populations: dict[Place, dict[int | None, Published]] = field(default_factory=dict)  # by place and year
    found: set[str] = field(default_factory=set)  # the kinds of label, for a message if there is no population
    above: str = ""  # the text above its first count
    below: str = ""
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)


def read_sheet(rows: list[Row]) -> Sheet:
    sheet, runs = Sheet(), dict[_Key, list[_Run]]()
    for block in blocks_of(rows):
        for key, run in _runs(block, sheet):
            runs.setdefault(key, []).append(run)
    lines = [run.stubs[end].row[0] for own in runs.values() for run in own for end in (0, -1)] or [0]
    first, last = min(lines), max(lines)
    sheet.above = " ".join(" ".join(cells) for line, cells in rows[:50] if line < first)
    sheet.below = " ".join(" ".join(cells) for line, cells in rows[-100:] if line > last)
    found = [population for key, own in runs.items() for population in _namesakes(key, own)]
    for key, own, number in sorted(found, key=lambda population: population[1][0].stubs[0].row[0]):
        _add_population(sheet, key, own, number)
    sheet.places.settle_codes()
    kept = {
        place: {year: own for year, own in by_year.items() if _has_ages_by_sex(own)}
        for place, by_year in sheet.populations.items()
    }
    sheet.populations = {place: by_year for place, by_year in kept.items() if by_year}
    return sheet


def _has_ages_by_sex(population: Published) -> bool:
    runs = (run for sex in (FEMALE, MALE) for run in population.get(sex, ()))
    return any(entry.age != TOTAL for run in runs for entry in run.entries())


def _runs(block: Block, sheet: Sheet) -> Iterator[tuple[_Key, _Run]]:
    columns, unused = columns_of(block), list[Row]()
    counts, ages, codes = ([own for own in columns if own.role == role] for role in ("count", "age", "code"))
    stubs = stubs_of(block.rows, columns, unused)
    labels = {label for stub in stubs[:5000] for label in stub.labels} | {h for own in counts for h in own.headings}
    has_ages = bool(ages) or any(label.is_span for label in labels)
    sheet.found |= {label.kind for label in labels} | {"header"} | ({"ages"} if has_ages else set())
    if not has_ages:
        return
    _check_widths(block, counts, sheet)
    _report(sheet, columns, stubs, unused)
    letters = {label.text.casefold() for label in labels}
    m_is_female = "h" in letters and "f" not in letters  # as in Spanish and Portuguese
    alike: dict[tuple[Label, ...], list[tuple[Column, Column | None]]] = {}
    for column in counts:
        own = [label_of(h.kind) if h.age and h.kind in SEXES else h for h in column.headings]
        beside = next((each for each in ages[:0:-1] if each.position < column.position), None)
        alike.setdefault(tuple(h for h in own if not h.age), []).append((column, beside))
    for title, group in _grouped(block, stubs):
        for headings, own_columns in alike.items():
            said = [*headings, *group[0].labels, *_said_by(title, labels)]
            yield _key(said, m_is_female), _Run(title, group, own_columns, codes)


def _check_widths(block: Block, counts: list[Column], sheet: Sheet) -> None:
    width, is_padded = max(map(len, block.header)), len({len(cells) for _, cells in block.rows}) == 1
    for line, cells in block.rows if counts else ():
        if cells[width:] and (not is_padded or any(cells[width:])) and is_number(cell_at(cells, counts[0].position)):
            template = marked("it has {count} cells, but the header has {width}. A comma in a cell needs quotes.")
            sheet.problems.append(Problem(t(template, count=len(cells), width=width), line=line))


def _report(sheet: Sheet, columns: list[Column], stubs: list[Stub], unused: list[Row]) -> None:
    for line, row in unused[:20]:
        values = {"line": line, "text": shorten(" ".join(row).strip())}
        sheet.warnings.append(Remark(marked('Line {line} is not used: "{text}"'), values))
    for column in (own for own in columns if own.headings and own.role != "count"):
        cells = {cell_at(stub.row[1], column.position): stub.row[0] for stub in stubs[:200][::-1]}
        if column.role == "unused" and column.headings[-1].kind == "name" and any(cells):
            name = shorten(column.headings[-1].text)
            sheet.warnings.append(Remark(marked('The column "{name}" is not used.'), {"name": name}))
        elif (
            column.role == "label"
            and "sex column" in column.kinds
            and (odd := [text for text in cells if re.fullmatch(r"\d", text)])
        ):
            message = t('"{typed}" is not female or male. Write the words, and not codes.', typed=shorten(odd[-1]))
            sheet.problems.append(Problem(message, line=cells[odd[-1]], place="sex"))


def _grouped(block: Block, stubs: list[Stub]) -> list[tuple[str, list[Stub]]]:
    """Rows with the same labels, under their title. They are parted wherever the ages start again."""
    groups: list[tuple[str, list[Stub]]] = []
    current: dict[tuple[object, ...], list[Stub]] = {}
    titles, title = sorted(block.titles.items(), reverse=True), ""
    for stub in stubs:
        while titles and titles[-1][0] < stub.row[0]:
            title, current = titles.pop()[1], {}
        group = current.get(key := (*(label.text for label in stub.labels), stub.section))
        is_again = group and stub.age and stub.age.starts_at_birth and any(s.age is stub.age for s in group[:30])
        if group is None or is_again or (stub.age is None and group[-1].age is None):
            groups.append((title, current.setdefault(key, []) if group is None else []))
            current[key] = groups[-1][1]
        current[key].append(stub)
    return groups


def _said_by(title: str, labels: set[Label]) -> list[Label]:
    """A block's title may be its year or its residence, or name the sex that its labels do not."""
    if (label := label_of(title)).kind in (*SEXES, "year", "residence"):
        return [label]
    pair = sex_and_rest(title)
    is_one_sex = pair and len(pair[0].text) > 2 and not sex_and_rest(pair[1].text)
    return [pair[0]] if pair and is_one_sex and all(own.kind not in SEXES for own in labels) else []


def _key(labels: Iterable[Label], m_is_female: bool) -> _Key:
    sex, year, places, subgroups = BOTH, None, list[str](), list[str]()
    for label in labels:
        if label.kind in SEXES:
            own = FEMALE if m_is_female and label.text.casefold() == "m" else label.kind
            sex = own if sex == BOTH else sex
        elif label.kind == "year":
            year = label.year
        elif label.kind in _SUBGROUPS:
            subgroups.append(label.text)
        elif label.kind == "name":
            is_its_total = places and place_key(label.text).replace("total", "", 1) == place_key(places[-1])
            places += [] if is_its_total and "total" in label.text.lower() else [label.text]
    return sex, year, (*((name, False) for name in places), *((name, True) for name in subgroups))


def _namesakes(key: _Key, runs: list[_Run]) -> Iterator[tuple[_Key, list[_Run], int | None]]:
    """Runs with the same labels go on from one another, unless each starts at age 0. Then a title or a number tells."""
    groups = [runs[:1]]
    for run in runs[1:]:
        if not run.births().isdisjoint(age for earlier in groups[-1][:5] for age in earlier.births()):
            groups.append([])
        groups[-1].append(run)
    has_titles = len({own[0].title for own in groups}) == len(groups)
    for number, own in enumerate(groups):
        title = ((own[0].title, False),) * bool(groups[1:] and has_titles and own[0].title)
        yield (*key[:2], (*title, *key[2])), own, None if has_titles else number


def _add_population(sheet: Sheet, key: _Key, runs: list[_Run], namesake: int | None) -> None:
    (sex, year, names), (line, cells), place = key, runs[0].stubs[0].row, sheet.places.whole
    last = sum(not is_subgroup for _, is_subgroup in names) - 1
    for position, (name, is_subgroup) in enumerate(names):
        place = sheet.places.part_of(place, name, (namesake or 0) * (position == last))
        place.is_subgroup = is_subgroup
        place.mark = place.mark or f"line {line}" * (position == last and namesake is not None)
    sheet.populations.setdefault(place, {}).setdefault(year, {}).setdefault(sex, []).extend(runs)
    for column in (own for own in runs[0].codes if cell_at(cells, own.position)):
        sheet.places.has_code(place, column.position, cell_at(cells, column.position).removesuffix(".0"))
