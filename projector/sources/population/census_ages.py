"""One sex's rows as age groups that cover every age once. Subtotals are checked, and then dropped."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from projector.language import marked, t
from projector.model.arrays import Array
from projector.problems import Problem, Remark, shorten
from projector.sources.cells import read_count
from projector.sources.population.census_words import TOTAL, UNSTATED, Age

TOTAL_TOLERANCE = 0.002  # an assumption: rounding, and people of unstated sex
_LOWEST_OPEN_AGE, _LOWEST_CLOSED_END, _FEW_ALIVE = 50, 80, 90  # years
_NOBODY = ("-", "\u2013", "\u2014")  # as census tables print a count of 0


@dataclass(frozen=True)
class Entry:
    line: int
    age: Age | None  # None if the label is no age
    label: str
    count: str


@dataclass(frozen=True, order=True)
class _Group:
    first: int
    last: float
    count: float
    line: int


@dataclass
class Remarks:
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)

    def refuse(self, message: str, line: int | None = None) -> None:
        self.problems.append(Problem(message, line=line))


def age_groups(entries: list[Entry], are_whole: bool, remarks: Remarks) -> tuple[list[int], Array]:
    """The first age of each group, of which the last is open, and the counts."""
    before = len(remarks.problems)
    groups, totals, unstated = _read(entries, are_whole, remarks)
    if not groups and len(remarks.problems) == before:
        remarks.refuse(t("one of the sexes has no rows."))
    if len(remarks.problems) > before:
        return [], np.empty(0)
    groups = _with_widths(sorted(groups))
    kept = _finest(groups)
    _check_cover(kept, remarks)
    if len(remarks.problems) > before:
        return [], np.empty(0)
    rounding = 0.5 if all(group.count % 1 == 0 for group in groups) else 0.05
    _check_subtotals(kept, set(groups) - set(kept), rounding, remarks)
    total = _grand_total(kept, totals, rounding, remarks)

    counted, end = sum(group.count for group in kept) + unstated, kept[-1].last + 1
    # No population has a greater share of its people past an age than one in which all live to 100.
    if end < _LOWEST_CLOSED_END and total and TOTAL_TOLERANCE < 1 - counted / total.count < 1 - end / 100:
        kept.append(_Group(int(end), math.inf, total.count - counted, total.line))
        template = marked(
            "Its ages stop at {age:g}. The rest of its total is spread over the older ages as in the country."
        )
        remarks.warnings.append(Remark(template, {"age": end - 1}))
    elif kept[-1].first < _LOWEST_OPEN_AGE or end < _LOWEST_CLOSED_END:
        remarks.refuse(t("the older ages are missing; end with an open group of 50+ or older."))
    elif total and abs(total.count - counted) > TOTAL_TOLERANCE * counted:
        remarks.refuse(
            t("the ages add up to {counted:,.0f}, but the total is {total:,.0f}.", counted=counted, total=total.count)
        )
    counts = np.array([group.count for group in kept])
    if not counts.any():
        remarks.refuse(t("one of the sexes has no people."))
    elif unstated:
        counts *= 1 + unstated / counts.sum()
        remarks.warnings.append(
            Remark(marked("People of unstated age are spread over all ages in proportion."), is_note=True)
        )
    return [group.first for group in kept], counts


def _read(entries: list[Entry], are_whole: bool, remarks: Remarks) -> tuple[list[_Group], list[_Group], float]:
    groups, totals, unstated = [], [], 0.0
    for entry in entries:
        may_be_blank = entry.age == UNSTATED or (isinstance(entry.age, tuple) and entry.age[0] >= _FEW_ALIVE)
        try:
            count = (
                0.0
                if entry.count in _NOBODY or (may_be_blank and not entry.count)
                else read_count(entry.count, are_whole)
            )
        except ValueError as error:
            remarks.refuse(str(error), entry.line)
            continue
        if isinstance(entry.age, tuple):
            groups.append(_Group(*entry.age, count, entry.line))
        elif entry.age == TOTAL:
            totals.append(_Group(0, math.inf, count, entry.line))
        elif entry.age == UNSTATED:
            unstated += count
        else:
            template = marked('"{typed}" is not an age such as 7, 5-9 or 80+. Did a spreadsheet turn it into a date?')
            remarks.refuse(t(template, typed=shorten(entry.label)), entry.line)
    return groups, totals, unstated


def _with_widths(groups: list[_Group]) -> list[_Group]:
    """Where only first ages are given, as 0, 5, 10 or 0, 1, 5, 10, each group runs up to the next."""
    steps = [later.first - group.first for group, later in pairwise(groups)]
    steps = [5, *steps[2:]] if steps[:2] == [1, 4] else steps
    if set(steps) not in ({5}, {10}) or any(group.first != group.last for group in groups[:-1]):
        return groups
    ends = [*(group.first - 1 for group in groups[1:]), max(groups[-1].first + steps[0] - 1, groups[-1].last)]
    return [_Group(group.first, end, group.count, group.line) for group, end in zip(groups, ends, strict=True)]


def _finest(groups: list[_Group]) -> list[_Group]:
    """The most groups that run from age 0 to the oldest with no gap or overlap; or all of them, if none do."""
    if len({(group.first, group.last) for group in groups}) < len(groups):
        return groups
    runs: dict[float, list[_Group]] = {0: []}  # by the age that follows
    for group in groups:
        if group.first in runs and len(runs[group.first]) >= len(runs.get(group.last + 1, [])):
            runs[group.last + 1] = [*runs[group.first], group]
    return runs.get(max(group.last for group in groups) + 1, groups)


def _check_cover(groups: list[_Group], remarks: Remarks) -> None:
    expected = 0.0
    for group in groups:
        if group.first > expected:
            cause = t(
                "ages {expected:g} to {last} are missing; give every age once.", expected=expected, last=group.first - 1
            )
            remarks.refuse(cause, group.line)
        elif group.first < expected:
            template = marked("age {first} is in two rows; give every age once, or add a column that names each place.")
            cause = t(template, first=group.first)
            remarks.refuse(cause, group.line)
            return
        expected = group.last + 1


def _check_subtotals(kept: list[_Group], others: set[_Group], rounding: float, remarks: Remarks) -> None:
    """One that cuts across groups, as 18+ does, must lie between the sums just inside and just outside it."""
    edges = [*(group.first for group in kept), kept[-1].last + 1]
    below = [0.0, *accumulate(group.count for group in kept)]
    for other in sorted(others):
        inner = bisect_left(edges, other.first), bisect_right(edges, other.last + 1) - 1
        outer = bisect_right(edges, other.first) - 1, bisect_left(edges, other.last + 1)
        least, most = (max(below[end] - below[start], 0) for start, end in (inner, outer))
        slack = TOTAL_TOLERANCE * most + rounding * (outer[1] - outer[0] + 1)
        if not least - slack <= other.count <= most + slack:
            template = marked("this subtotal is {subtotal:,.0f}, but the rows for its ages add up to {most:,.0f}.")
            message = t(template, subtotal=other.count, most=most)
            remarks.refuse(message, other.line)


def _grand_total(kept: list[_Group], totals: list[_Group], rounding: float, remarks: Remarks) -> _Group | None:
    """Of several rows called "Total", one that sums the rows just above or below it is a subtotal."""
    if len(totals) < 2:
        return totals[0] if totals else None
    lines = [-1, *sorted(total.line for total in totals), math.inf]
    runs = [[group.count for group in kept if start < group.line < end] for start, end in pairwise(lines)]
    rest = [
        total
        for total, beside in zip(sorted(totals, key=lambda total: total.line), pairwise(runs), strict=True)
        if not any(abs(sum(run) - total.count) <= TOTAL_TOLERANCE * total.count + rounding * len(run) for run in beside)
    ]
    grand = max(rest, key=lambda total: total.count, default=None)
    for total in rest:
        if grand and total.count != grand.count:
            message = t("this total, {total:,.0f}, is not the sum of the rows beside it.", total=total.count)
            remarks.refuse(message, total.line)
    return grand
