"""A population by age and sex, from a census table as it is published."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from projector.language import marked, t
from projector.model.arrays import Array
from projector.problems import InputError, Remark, listed, shorten
from projector.sources.cells import GROUPED, SPACED_DECIMAL, parse_number
from projector.sources.places import Place
from projector.sources.population.census_ages import TOTAL_TOLERANCE, Entry, Remarks, age_groups
from projector.sources.population.census_sheet import Sheet, read_sheet
from projector.sources.population.census_words import BOTH, FEMALE, MALE, OTHER, TOTAL, Headings
from projector.sources.table import find_header, read_sheets_of

MAX_COUNTS = 1000  # for one sex of one population
_PLAIN_HEADER = ("age", "age_group", "ages", "female", "females", "women", "f", "male", "males", "men", "m", "sex")
_FOUND = {
    "header": marked("a header"), "ages": marked("ages"), FEMALE: marked("females"), MALE: marked("males"),
    "name": marked("names"), "year": marked("years"), "residence": marked("urban or rural areas"),
}  # fmt: skip


@dataclass(frozen=True)
class Census:
    """For each sex, females first: the first age of each group, of which the last is open, and the counts."""

    starts: tuple[list[int], ...]
    counts: tuple[Array, ...]
    warnings: list[Remark] = field(default_factory=list)

    @property
    def total(self) -> float:
        return float(sum(counts.sum() for counts in self.counts))


def added_up(parts: Sequence[Census]) -> Census:
    """In the age groups that they all have."""
    starts = tuple(sorted(set.intersection(*(set(own.starts[sex]) for own in parts))) for sex in (0, 1))
    counts = tuple(
        np.sum([np.add.reduceat(own.counts[sex], np.searchsorted(own.starts[sex], ages)) for own in parts], axis=0)
        for sex, ages in enumerate(starts)
    )
    return Census(starts, counts, list(dict.fromkeys(remark for own in parts for remark in own.warnings)))


def read_populations(path: Path, sheet: str | None) -> Sheet:
    grids = read_sheets_of(path, Headings(), sheet, t("sheet under [population]"))
    sheets = {name: read_sheet(rows) for name, rows in grids.items()}
    usable = [name for name, own in sheets.items() if own.populations or own.problems]
    plain = [name for name in usable if find_header(grids[name], _PLAIN_HEADER)[0] > 2]
    usable = plain if len(plain) == 1 else [name for name in usable if sheets[name].populations] or usable
    if len(usable) > 1:
        template = marked(
            "has a table by age and sex on each of the sheets {names}. "
            'Choose one under [population], as in sheet = "{example}".'
        )
        places = {name: [own for own in sheets[name].places.places if not own.is_subgroup] for name in usable[:20]}
        names = (f"{name} ({_first_names(own)})" if own else name for name, own in places.items())
        fullest = max(places, key=lambda name: len(places[name]))
        raise InputError(path, t(template, names=listed(names), example=shorten(fullest)))
    if not usable:
        raise InputError(path, _what_was_found(set().union(*(own.found for own in sheets.values()))))
    if problems := sheets[usable[0]].problems:
        raise InputError(path, list(dict.fromkeys(problems)))
    return sheets[usable[0]]


def _first_names(places: Sequence[Place]) -> str:
    names = ", ".join(shorten(place.name) for place in places[:3])
    return f"{names}, \u2026" if len(places) > 3 else names


def _what_was_found(kinds: set[str]) -> str:
    lacks = t("has no counts of females and males.") if "ages" in kinds else t("has no ages.")
    found = [t(words) for kind, words in _FOUND.items() if kind in kinds]
    lacks = t("{lacks} What it has is: {found}.", lacks=lacks, found=listed(found)) if found else t("has no header.")
    return " ".join([lacks, t("A census needs the columns age, female and male; or age, sex and population.")])


def census_from(entries: Mapping[str, list[Entry]], path: Path, are_persons: bool) -> Census:
    both, remarks = [entries[FEMALE], entries[MALE]], Remarks()
    if (most := max(map(len, both))) > MAX_COUNTS:
        template = marked("has {most:,} rows for one sex of one population; the limit is {limit:,}.")
        raise InputError(path, t(template, most=most, limit=MAX_COUNTS))
    whole = _marks_are_thousands([entry.count for own in both for entry in own], are_persons)
    starts, counts = zip(*(age_groups(own, whole, remarks) for own in both), strict=True)
    if remarks.problems:
        raise InputError(path, sorted(dict.fromkeys(remarks.problems), key=lambda problem: problem.line or 0))
    total, others = float(sum(own.sum() for own in counts)), _stated_total(entries[OTHER], whole)
    if 0 < others < 5 * TOTAL_TOLERANCE * total:
        counts, total = tuple(own * (1 + others / total) for own in counts), total + others
        template = marked("Its {count:,.0f} people of another or an unstated sex are spread over females and males.")
        remarks.warnings.append(Remark(template, {"count": others}, is_note=True))
    stated = age_groups(entries[BOTH][:MAX_COUNTS], whole, Remarks())[1].sum()
    if stated and abs(stated - total) > 5 * TOTAL_TOLERANCE * stated and total > 250:
        template = marked("Its two sexes add up to {total:,.0f}, but it gives {stated:,.0f} for both.")
        remarks.warnings.append(Remark(template, {"total": total, "stated": stated}))
    return Census(starts, counts, remarks.warnings)


def _stated_total(entries: list[Entry], are_whole: bool) -> float:
    """Of a group so small that it is often given only for all ages, or with blanks."""
    if totals := [parse_number(own.count, commas_group=True) or 0 for own in entries if own.age == TOTAL]:
        return max(totals)
    filled = [Entry(own.line, own.age, own.label, own.count or "0") for own in entries[:MAX_COUNTS]]
    return float(age_groups(filled, are_whole, Remarks())[1].sum())


def _marks_are_thousands(cells: list[str], are_persons: bool) -> bool:
    """Whether a mark before three digits, as in 6.283, separates thousands throughout this table.

    It marks decimals instead if any cell plainly has them, or if the cells are percentages that add up to 100. A table
    in thousands may well have three decimals, so there it takes some whole hundreds to show that it has none.
    """
    if any(re.search(SPACED_DECIMAL, cell) for cell in cells):
        return False
    with_mark = [cell.strip("'") for cell in cells if re.fullmatch(r"'?[0-9]+[.,][0-9]+", cell)]
    if not are_persons:
        hundreds = sum(bool(re.fullmatch(r"[0-9]{3}", cell)) for cell in cells)
        return hundreds > 1 and all(
            re.fullmatch(r"[1-9][0-9]?[.,][0-9]{3}", cell) or len(cell) == 7 for cell in with_mark
        )
    if any(not re.fullmatch(GROUPED, cell) and not re.fullmatch(r"[0-9]+[.,]0{1,2}", cell) for cell in with_mark):
        return False
    return len(with_mark) < len(cells) or abs(sum(parse_number(cell) or 0 for cell in with_mark) - 100) > 0.5
