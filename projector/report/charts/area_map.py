"""What the map of the areas shows: each one's level now and the change needed, in a few classes."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import polars as pl

from projector.language import numeral, t
from projector.problems import said_of
from projector.report.text.labels import axis_title, sentences
from projector.report.text.tables import gap_target
from projector.results.areas import AreaResults
from projector.spec.goals import solved_quantity
from projector.spec.levers import MODERN
from projector.spec.verdicts import Verdict

# ColorBrewer's Blues and Oranges. Each runs steadily from light to dark, so it needs no sense of colour.
_BLUES = ("#EFF3FF", "#BDD7E7", "#6BAED6", "#3182BD", "#08519C")
_ORANGES = ("#FEEDDE", "#FDBE85", "#FD8D3C", "#E6550D", "#A63603")
NO_FIGURE, _NO_CHANGE = "#D9D9D9", "#FFFFFF"


@dataclass(frozen=True)
class Panel:
    name: str  # for the legend
    title: str
    colours: dict[str, str]  # of each class, in order
    classes: dict[str, str]  # of each area that has a figure


@dataclass(frozen=True)
class AreaMap:
    now: Panel
    change: Panel
    out_of_reach: list[str]
    note: str


def area_map(results: AreaResults) -> AreaMap | None:
    if (outlines := results.outlines) is None:
        return None
    goal, drawn = results.headline_goal, pl.col("place").is_in(list(outlines.by_place))
    if goal and goal.turns_a_lever:
        key, rows = results.in_its_measure(goal, results.answers(goal).filter(drawn))
        rows = rows.with_columns(now="baseline_value", change=pl.col("needed") - pl.col("baseline_value"))
        unit = t("points") if solved_quantity(key).is_percent else t(solved_quantity(key).unit)
        title = t("Change needed ({unit})", unit=unit)
        missed = rows.filter(verdict=Verdict.OUT_OF_REACH)["place"].to_list()
    else:
        key, rows, missed = "tfr", results.gaps().filter(drawn), []
        title = t("Fall in the TFR needed to reach {target}", target=gap_target(rows))
        rows = rows.with_columns(now="tfr_now", change=pl.col("gap").clip(0))
    # A figure that is only the file's would pass for the area's own.
    borrowed = set(results.without_own_use) if key == MODERN else results.inherited().get(key, set())
    has_no_answer = borrowed | (results.unmeasured if key == "tfr" or (goal and goal.target.key == "tfr") else set())
    levels = dict(rows.filter(~pl.col("place").is_in(list(borrowed))).select("place", "now").rows())
    changes = dict(rows.filter(~pl.col("place").is_in(list(has_no_answer))).select("place", "change").rows())
    years = {area.start.baseline.year for area, _ in results.parts}
    when = t("In {year}", year=years.pop()) if len(years) == 1 else t("Baseline")
    now = Panel(when, said_of(when, axis_title(key)), *_classes(levels, _BLUES))
    moving = {place: own for place, own in changes.items() if abs(own) > 1e-9}
    colours, classes = _classes(moving, _ORANGES, "+" * (key != "tfr"))
    if unchanged := dict.fromkeys(changes.keys() - moving.keys(), t("no change")):
        colours = {t("no change"): _NO_CHANGE} | colours
    needed = Panel(t("Change"), title, colours, classes | unchanged)
    is_any_grey = outlines.others or len(changes) < len(outlines.by_place)
    note = sentences(
        t("A grey, hatched area has no figure.") if is_any_grey else None,
        t("A cross marks an area whose target is out of reach; it is shown as close as it comes.") if missed else None,
        t("Areas that have no outline, and are not shown: {count:,}.", count=len(outlines.undrawn))
        if outlines.undrawn
        else None,
        t("The boundaries are the user's own, from {file}. They imply no view on any border.", file=outlines.file),
    )
    return AreaMap(now, needed, missed, note)


def _classes(values: dict[str, float], ramp: tuple[str, ...], sign: str = "") -> tuple[dict[str, str], dict[str, str]]:
    """Up to five classes of one round width. The darkest is furthest from 0."""
    if not values:
        return {}, {}
    low, high = min(values.values()), max(values.values())
    span = max(high - low, 0.02 * abs(high), 1e-3)
    widths = (n * 10.0**power for power in range(-4, 19) for n in (1, 2, 2.5, 4, 5))
    width = next(
        w for w in widths if w >= span / 5 and np.floor(high / w - 1e-9) - np.floor(low / w + 1e-9) < len(ramp)
    )
    first = np.floor(low / width + 1e-9)
    edges = width * np.arange(first, max(np.floor(high / width - 1e-9), first) + 2)
    labels = [
        t("{low} to {high}", low=numeral(a + 0.0, f"{sign * bool(a)}g"), high=numeral(b + 0.0, f"{sign * bool(b)}g"))
        for a, b in pairwise(edges)
    ]
    shades = [ramp[round(n)] for n in np.linspace(len(ramp) - 1, bool(sign) and len(labels) < len(ramp), len(labels))]
    positions = np.clip(np.floor(np.array(list(values.values())) / width + 1e-9) - first, 0, len(labels) - 1)
    colours = dict(zip(labels, shades if high <= 0 else shades[::-1], strict=True))
    return colours, {place: labels[int(n)] for place, n in zip(values, positions, strict=True)}
