"""A population by age and sex: the columns age, female and male, or age, sex and population."""

import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from projector.model.arrays import Array
from projector.problems import InputError, Problem, shorten
from projector.sources.cells import GROUPED, read_count
from projector.sources.table import Table, read_table

_SEXES = (("female", "females", "women", "f"), ("male", "males", "men", "m"))
_AGE_COLUMNS, _COUNT_COLUMNS = ("age", "age_group", "ages"), ("population", "count", "persons")
_KNOWN = (*_AGE_COLUMNS, *_COUNT_COLUMNS, *_SEXES[0], *_SEXES[1], "sex", "total", "both_sexes")
_TOTALS, _UNSTATED = ("total", "all ages", "all"), ("not stated", "unknown", "ns")
_LOWEST_OPEN_AGE, _MAX_ROWS = 50, 1000
_TOTAL_TOLERANCE = 0.002  # an assumption: rounding, and people of unstated sex


Entry = tuple[int, str, str]  # the line, the age and the count


@dataclass(frozen=True)
class Census:
    """For each sex, females first: the first age of each group, of which the last is open, and the counts."""

    starts: tuple[list[int], ...]
    counts: tuple[Array, ...]
    warnings: list[str]

    @property
    def total(self) -> float:
        return float(sum(counts.sum() for counts in self.counts))


def read_census(path: Path, sheet: str | None, are_persons: bool) -> Census:
    table = read_table(path, _KNOWN, [], sheet, example="age, female and male")
    if len(table.lines) > _MAX_ROWS:
        raise InputError(path, f"has {len(table.lines):,} rows; the limit for one population is {_MAX_ROWS:,}.")
    both = _entries(table)
    whole = are_persons and _are_whole([cell for entries in both for _, _, cell in entries])
    by_sex = [_groups(entries, table, whole) for entries in both]
    if table.problems:
        raise InputError(path, sorted(dict.fromkeys(table.problems), key=lambda problem: problem.line or 0))
    starts, counts = zip(*by_sex, strict=True)
    return Census(starts, counts, [f"{path.name}: {warning}" for warning in dict.fromkeys(table.warnings)])


def _are_whole(cells: list[str]) -> bool:
    """Whether a mark before three digits, as in 6.283, separates thousands throughout this table.

    It marks decimals instead if any cell plainly has them, or if the cells are percentages that add up to 100.
    """
    marked = [cell.strip("'") for cell in cells if re.fullmatch(r"'?[0-9]+[.,][0-9]+", cell)]
    if any(not re.fullmatch(GROUPED, cell) and not re.fullmatch(r"[0-9]+[.,]0{1,2}", cell) for cell in marked):
        return False
    return len(marked) < len(cells) or abs(sum(float(cell.replace(",", ".")) for cell in marked) - 100) > 0.5


def _entries(table: Table) -> list[list[Entry]]:
    def column(names: tuple[str, ...]) -> list[str]:
        return next((table.columns[name].to_list() for name in names if name in table.columns), [])

    ages, wide, sexes, counts = (
        column(_AGE_COLUMNS),
        [column(n) for n in _SEXES],
        column(("sex",)),
        column(_COUNT_COLUMNS),
    )
    if ages and all(wide):
        return [list(zip(table.lines, ages, cells, strict=True)) for cells in wide]
    if not (ages and sexes and counts):
        raise InputError(table.path, "needs the columns age, female and male; or age, sex and population.")
    rows = list(zip(table.lines, ages, counts, map(str.casefold, sexes), strict=True))
    for line, _, _, sex in rows:
        if sex not in (*_SEXES[0], *_SEXES[1], "total", "both", "both sexes"):
            table.problems.append(Problem(f'"{shorten(sex)}" is not female or male.', line=line, place="sex"))
    return [[row[:3] for row in rows if row[3] in names] for names in _SEXES]


def _groups(entries: list[Entry], table: Table, are_persons: bool) -> tuple[list[int], Array]:
    groups, extras, before = [], {}, len(table.problems)
    for line, age, cell in entries:
        label = unicodedata.normalize("NFKC", age).casefold().strip(" '")
        try:
            count = read_count(cell, are_persons)
            if label in _TOTALS or label in _UNSTATED:
                extras["total" if label in _TOTALS else "unstated"] = count
            else:
                groups.append((*_ages(label), count, line))
        except ValueError as error:
            table.problems.append(Problem(str(error), line=line))
    if len(table.problems) > before or not groups:
        table.problems += [Problem("one of the sexes has no rows.")] * (not entries)
        return [], np.empty(0)

    groups.sort()
    if all(first == last == 5 * position for position, (first, last, _, _) in enumerate(groups[:-1])):
        groups = [(first, max(first + 4, last), count, line) for first, last, count, line in groups]  # 0, 5, 10 ...
    expected = 0.0
    for first, last, _, line in groups:
        if first != expected:
            cause = (
                f"ages {expected:g} to {first - 1} are missing" if first > expected else f"age {first} is in two rows"
            )
            table.problems.append(Problem(f"{cause}; give every age once.", line=line))
        expected = max(expected, last + 1)
    starts, counts = [group[0] for group in groups], np.array([group[2] for group in groups])
    if starts[-1] < _LOWEST_OPEN_AGE or (expected < 80 and not table.problems):
        table.problems.append(Problem("the older ages are missing; end with an open group of 50+ or older."))
    if not counts.any():
        table.problems.append(Problem("one of the sexes has no people."))
    elif unstated := extras.get("unstated"):
        counts *= 1 + unstated / counts.sum()
        table.warnings.append("People of unstated age are spread over all ages in proportion.")
    if abs(extras.get("total", counts.sum()) - counts.sum()) > _TOTAL_TOLERANCE * counts.sum() and not table.problems:
        table.problems.append(
            Problem(f"the ages add up to {counts.sum():,.0f}, but the total is {extras['total']:,.0f}.")
        )
    return starts, counts


def _ages(label: str) -> tuple[int, float]:
    text = re.sub(r"\b(years?|yrs|ans|aged?)\b", "", label).strip()
    if match := re.fullmatch(r"(?:<|under|less than)\s*([0-9]{1,2})", text):
        return 0, int(match[1]) - 1
    if match := re.fullmatch(r"([0-9]{1,3})\s*(?:\+|plus|(?:and|or|&) (?:over|above|older|more)|et plus)", text):
        return int(match[1]), math.inf
    match = re.fullmatch(r"([0-9]{1,3})(?:\.0)?(?:\s*(?:[-\u2013\u2014]|to)\s*([0-9]{1,3}))?", text)
    if match and int(match[1]) <= int(match[2] or match[1]) <= 130:
        return int(match[1]), int(match[2] or match[1])
    raise ValueError(f'"{shorten(label)}" is not an age such as 7, 5-9 or 80+. Did a spreadsheet turn it into a date?')
