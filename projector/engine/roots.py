"""Finds the level at which a projected value meets its target, for many cases at once.

Every bracket is checked before scipy sees it.
"""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.optimize.elementwise import find_root

from projector.model.arrays import Array, Mask, Positions

Gap = Callable[[Array, Positions], Array]  # the projected value less the target, at a level, for some cases

MET = 1e-12  # in the target's unit


def nearer_end(gap: Gap, start: Array, low: Array, high: Array) -> Array:
    """The end of the range towards which a monotonic gap closes; the start, if it closes towards neither."""
    cases = np.arange(len(start))
    start_gap = gap(start, cases)
    down, up = (np.sign(start_gap) * (start_gap - gap(end, cases)) for end in (low, high))
    return np.where(np.maximum(down, up) <= MET, start, np.where(up >= down, high, low))


def first_root(gap: Gap, start: Array, stops: Iterable[Array]) -> tuple[Array, Mask]:
    """The first level, going from the start through the stops, at which the gap closes; and whether it does.

    Where it does not, the level is the first at which the gap is smallest.
    """
    cases = np.arange(len(start))
    best_gap = gap(start, cases)
    side = np.sign(best_gap)
    best, before_best, previous = start.copy(), start.copy(), start
    searching = cases[np.abs(best_gap) > MET]
    for stop in stops:
        if not searching.size:
            break
        found = gap(stop[searching], searching)
        is_closer = side[searching] * (best_gap[searching] - found) > MET
        closer = searching[is_closer]
        best[closer], before_best[closer], best_gap[closer] = stop[closer], previous[closer], found[is_closer]
        searching, previous = searching[side[searching] * found > MET], stop

    crosses = side * best_gap < -MET
    level = best.copy()
    level[crosses] = _root(gap, before_best, best, cases[crosses])

    # A derived value may have met its bound on the way, and then the levels beyond that point add nothing.
    short = cases[~crosses & (best != before_best)]
    if short.size:
        almost = best[short] + (before_best[short] - best[short]) * 1e-6
        flat = short[np.abs(gap(almost, short) - best_gap[short]) < MET / 4]
        level[flat] = _root(lambda x, some: np.abs(gap(x, some) - best_gap[some]) - MET / 2, before_best, best, flat)
    return level, side * best_gap <= MET


def _root(gap: Gap, one_end: Array, other_end: Array, cases: Positions) -> Array:
    if not cases.size:
        return np.empty(0)
    bracket = np.minimum(one_end, other_end)[cases], np.maximum(one_end, other_end)[cases]
    result = find_root(gap, bracket, args=(cases,), tolerances={"xatol": 1e-12, "fatol": MET / 100})
    if not np.all(result.success):
        raise ArithmeticError("the solver did not converge inside a valid bracket")
    return np.asarray(result.x)
