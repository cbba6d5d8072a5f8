"""A population by age and sex, from a census table as it is published."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from projector.language import marked, t
from projector.model.arrays import Array
from projector.problems import InputError, Remark, listed, shorten
from projector.sources.cells import GROUPED, SPACED_DECIMAL, THOUSANDS, parse_number
from projector.sources.population.census_ages import TOTAL_TOLERANCE, Remarks, age_groups
from projector.sources.population.census_choice import Wanted, chosen
from projector.sources.population.census_layout import Entry, Published, Sheet, read_sheet
from projector.sources.population.census_words import BOTH, FEMALE, MALE, Headings
from projector.sources.population.un_population import known_code
from projector.sources.table import find_header, read_sheets_of

MAX_COUNTS = 1000  # for one sex of one population
_PLAIN_HEADER = ("age", "age_group", "ages", "female", "females", "women", "f", "male", "males", "men", "m", "sex")
_LAYOUTS = marked("A census needs the columns age, female and male; or age, sex and population.")
_FAULTS = {
    "header": (marked("has no header."), marked('its sheet "{sheet}" has no header.')),
    "ages": (marked("has no ages."), marked('its sheet "{sheet}" has no ages.')),
    "counts": (
        marked("has no counts of females and males."),
        marked('its sheet "{sheet}" has no counts of females and males.'),
    ),
}


@dataclass(frozen=True)
class Census:
    """For each sex, females first: the first age of each group, of which the last is open, and the counts."""

    starts: tuple[list[int], ...]
    counts: tuple[Array, ...]
    names: tuple[str, ...]
    year: int | None
    warnings: list[Remark]

    @property
    def total(self) -> float:
        return float(sum(counts.sum() for counts in self.counts))


def read_census(path: Path, sheet: str | None, unit: str | None, wanted: Wanted) -> Census:
    found = read_populations(path, sheet)
    population = chosen(found.populations, wanted, path)
    census = census_of(population, path, unit != "thousands")
    notes = list(found.warnings[:20])
    name = ", ".join(population.names or ["Total"])
    name = shorten(f"{name}, {population.year}" if population.year else name)
    values = {"count": len(found.populations), "name": name, "total": census.total}
    if len(found.populations) > 1:
        notes.append(Remark(marked('Of its {count:,} populations, "{name}" is read: {total:,.0f}.'), values))
    elif population.names and not wanted.place and not all(map(known_code, population.names)):
        notes.append(Remark(marked('Its one population is "{name}": {total:,.0f}.'), values))
    if unit is None and THOUSANDS.search(found.top):
        template = marked(
            'Its heading says thousands, but it is read as persons. Add unit = "thousands" under [population].'
        )
        notes.append(Remark(template))
    in_title = set(re.findall(r"\b(?:19[5-9]|20[0-9])[0-9]\b", found.top))
    year = census.year or (int(in_title.pop()) if len(in_title) == 1 else None)
    return replace(
        census, year=year, warnings=[note.about(path.name) for note in dict.fromkeys(notes + census.warnings)]
    )


def read_populations(path: Path, sheet: str | None) -> Sheet:
    grids = read_sheets_of(path, Headings(), sheet, t("sheet under [population]"))
    sheets = {name: read_sheet(rows) for name, rows in grids.items()}
    usable = [name for name, own in sheets.items() if own.populations]
    plain = [name for name in usable if find_header(grids[name], _PLAIN_HEADER)[0] > 2]
    usable = plain if len(plain) == 1 else usable
    if len(usable) > 1:
        message = t(
            "has a table by age and sex on each of the sheets {names}. "
            'Choose one under [population], as in sheet = "{example}".',
            names=listed(usable[:20]),
            example=shorten(usable[0]),
        )
        raise InputError(path, message)
    if not usable:
        fault = t("has no sheet with counts by age and sex.")
        if len(sheets) == 1:
            of_file, of_sheet = _FAULTS[next(iter(sheets.values())).lacks]
            fault = t(of_sheet, sheet=shorten(sheet)) if sheet else t(of_file)
        raise InputError(path, f"{fault} {t(_LAYOUTS)}")
    if problems := sheets[usable[0]].problems:
        raise InputError(path, list(dict.fromkeys(problems)))
    return sheets[usable[0]]


def census_of(population: Published, path: Path, are_persons: bool) -> Census:
    census = census_from({sex: population.entries(sex) for sex in (FEMALE, MALE, BOTH)}, path, are_persons)
    return replace(census, names=population.names, year=population.year)


def census_from(entries: Mapping[str, list[Entry]], path: Path, are_persons: bool) -> Census:
    both, remarks = [entries[FEMALE], entries[MALE]], Remarks()
    if (most := max(map(len, both))) > MAX_COUNTS:
        template = marked("has {most:,} rows for one sex of one population; the limit is {limit:,}.")
        raise InputError(path, t(template, most=most, limit=MAX_COUNTS))
    whole = are_persons and _are_whole([entry.count for own in both for entry in own])
    starts, counts = zip(*(age_groups(own, whole, remarks) for own in both), strict=True)
    if remarks.problems:
        raise InputError(path, sorted(dict.fromkeys(remarks.problems), key=lambda problem: problem.line or 0))
    census = Census(starts, counts, (), None, remarks.warnings)
    stated = age_groups(entries[BOTH][:MAX_COUNTS], whole, Remarks())[1].sum()
    if stated and abs(stated - census.total) > 5 * TOTAL_TOLERANCE * stated and census.total > 250:
        template = marked("Its two sexes add up to {total:,.0f}, but it gives {stated:,.0f} for both.")
        remarks.warnings.append(Remark(template, {"total": census.total, "stated": stated}))
    return census


def _are_whole(cells: list[str]) -> bool:
    """Whether a mark before three digits, as in 6.283, separates thousands throughout this table.

    It marks decimals instead if any cell plainly has them, or if the cells are percentages that add up to 100.
    """
    if any(re.search(SPACED_DECIMAL, cell) for cell in cells):
        return False
    with_mark = [cell.strip("'") for cell in cells if re.fullmatch(r"'?[0-9]+[.,][0-9]+", cell)]
    if any(not re.fullmatch(GROUPED, cell) and not re.fullmatch(r"[0-9]+[.,]0{1,2}", cell) for cell in with_mark):
        return False
    return len(with_mark) < len(cells) or abs(sum(parse_number(cell) or 0 for cell in with_mark) - 100) > 0.5
