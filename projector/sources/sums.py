"""Finds the rows of a list that are the sums of other rows, whatever they are called."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate

import numpy as np

Accepts = Callable[[int, list[int]], bool]  # whether a row that adds up is really the total of those rows

# Assumptions. A published total of all the rows may be a little off; any other must be right but for rounding.
_WHOLE_WITHIN = 0.005
_LIKELY_BY_CHANCE = 0.1  # the number of rows as large that would be expected to add up so
_TELLING_DIGITS = 4  # a sum that is right to this many digits is no coincidence


def rounding_of(sizes: Sequence[float]) -> float:
    """The largest power of ten that they are all multiples of."""
    values = np.asarray(sizes, dtype=float)
    units = (10.0**power for power in range(7, -3, -1))
    return next((unit for unit in units if np.abs(values / unit - np.round(values / unit)).max() < 1e-6), 0.001)


def is_telling(total: float, parts: Sequence[float]) -> bool:
    """Two round numbers often add up to a third by chance."""
    return len(parts) > 2 or total >= 10 ** (_TELLING_DIGITS - 1) * rounding_of([total, *parts])


def totals_among(sizes: Sequence[float], accepts: Accepts, rounding: float) -> list[int]:
    """For each row, the position of the row that is its total; or -1.

    A total stands just above or just below its parts, or the totals stand together in the order of their parts.
    The total of all may stand anywhere.
    """

    def adds_up(row: int, parts: list[int], total: float) -> bool:
        slack = min(rounding * (len(parts) + 1) / 2, _WHOLE_WITHIN * total)
        return abs(total - sizes[row]) <= slack and accepts(row, parts)

    def is_no_chance(row: int, parts: list[int], total: float) -> bool:
        as_large = len(in_order) - bisect_left(in_order, sizes[row])
        return as_large * rounding * len(parts) / total < _LIKELY_BY_CHANCE and adds_up(row, parts, total)

    def best(check: _AddsUp) -> dict[int, int]:
        return max(
            (find(sizes, order, check) for find in (_beside, _together) for order in (rows[::-1], rows)), key=len
        )

    rows, in_order = [row for row, size in enumerate(sizes) if size > 0], sorted(sizes)
    parents = best(adds_up)
    if parents and 2 * len(parents) < len(rows):  # in a long list, a few rows will add up by chance
        parents = best(is_no_chance)
    tops = [row for row in rows if row not in parents]
    if len(tops) > 2:
        largest = max(tops, key=sizes.__getitem__)
        others = [row for row in tops if row != largest]
        if math.isclose(sum(sizes[row] for row in others), sizes[largest], rel_tol=_WHOLE_WITHIN):
            parents |= dict.fromkeys(others, largest) if accepts(largest, others) else {}
    return [parents.get(row, -1) for row in range(len(sizes))]


_AddsUp = Callable[[int, list[int], float], bool]


def _beside(sizes: Sequence[float], order: list[int], adds_up: _AddsUp) -> dict[int, int]:
    """In this order each total comes just after its parts, which may themselves be totals."""
    parents: dict[int, int] = {}
    tops: list[int] = []
    for row in order:
        first, total = len(tops), 0.0
        while first and abs(total + sizes[tops[first - 1]] - sizes[row]) < abs(total - sizes[row]):
            first -= 1
            total += sizes[tops[first]]
        if tops[first:] and adds_up(row, tops[first:], total):
            parents |= dict.fromkeys(tops[first:], row)
            del tops[first:]
        tops.append(row)
    return parents


def _together(sizes: Sequence[float], order: list[int], adds_up: _AddsUp) -> dict[int, int]:
    """In this order the totals come first, perhaps after that of all, and their parts follow in the same order."""
    order = order[1:] if order and math.isclose(3 * sizes[order[0]], sum(sizes), rel_tol=_WHOLE_WITHIN) else order
    running = list(accumulate(sizes[row] for row in order))
    count = min(range(len(order)), key=lambda n: abs(2 * running[n] - running[-1]), default=0) + 1
    if count < 2:
        return {}
    parents: dict[int, int] = {}
    first = count
    for row in order[:count]:
        last, total = first, 0.0
        while last < len(order) and abs(total + sizes[order[last]] - sizes[row]) < abs(total - sizes[row]):
            total += sizes[order[last]]
            last += 1
        if last == first or not adds_up(row, order[first:last], total):
            return {}
        parents |= dict.fromkeys(order[first:last], row)
        first = last
    return parents if first == len(order) else {}
