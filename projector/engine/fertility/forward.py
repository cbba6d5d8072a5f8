"""The one forward model: what follows from a baseline when some levers move."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from projector.engine.fertility.links import Equations, Link
from projector.engine.fertility.use_levers import as_prevalence_and_mix, level_in, note_misfits
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import Array, Positions, divide_or
from projector.spec.levers import LEVERS, quantity_of

Values = dict[str, Array]
Key = TypeVar("Key")

BOUND_SLACK = 1e-9  # floating-point error at a bound is not worth a warning
_BELOW = (
    marked("{key} would be below {bound:g} in {year:.0f}, so it stops at {bound:g}."),
    marked("{key} would be below {bound:g}, so it stops at {bound:g}."),
)
_ABOVE = (
    marked("{key} would be above {bound:g} in {year:.0f}, so it stops at {bound:g}."),
    marked("{key} would be above {bound:g}, so it stops at {bound:g}."),
)


@dataclass(frozen=True)
class Surveyed:
    """What an estimated baseline rests on. Bands and chances count their years from there."""

    last_year: float  # of any survey
    modern_pct: Mapping[float, Array]  # by the date of each survey
    with_tfr: "Baseline"  # as of the latest survey that measured the TFR

    def take(self, cases: Positions) -> "Surveyed":
        return Surveyed(self.last_year, _Picked(self.modern_pct, cases), self.with_tfr.take(cases))


@dataclass(frozen=True)
class Baseline:
    year: int
    cases: int
    equations: Equations
    methods: tuple[str, ...]  # in the order of the method axis
    stated: frozenset[str]
    values: Mapping[str, Array]  # stated and derived
    anchors: Mapping[Link, Array]  # what each moving link's formula gives in the baseline year
    lagged: Mapping[str, Array] = field(default_factory=dict)  # reported in place of the values; never projected
    surveyed: Surveyed | None = None  # None where the baseline is itself a survey

    @property
    def last_measured(self) -> "Baseline":
        """The latest whose TFR is no estimate."""
        return self.surveyed.with_tfr if self.surveyed else self

    def level(self, key: str) -> Array:
        return level_in(self.values, key, self.methods)

    def take(self, cases: Positions | None) -> "Baseline":
        """Some of the cases, or all."""
        if cases is None:
            return self
        values, anchors = _Picked(self.values, cases), _Picked(self.anchors, cases)
        surveyed = self.surveyed and self.surveyed.take(cases)
        return replace(self, cases=len(cases), values=values, anchors=anchors, surveyed=surveyed)


@dataclass(frozen=True)
class _Picked(Mapping[Key, Array]):
    """Copies an array only when it is asked for, since a solver reads few of them."""

    whole: Mapping[Key, Array]
    cases: Positions

    def __getitem__(self, key: Key) -> Array:
        return pick(self.whole[key], self.cases)

    def __iter__(self) -> Iterator[Key]:
        return iter(self.whole)

    def __len__(self) -> int:
        return len(self.whole)


def project(
    baseline: Baseline,
    levers: Mapping[str, Array],
    years: Array,
    notices: Notices | None = None,
    wanted: str | None = None,
) -> Values:
    """The levers and everything that moves with them.

    Each quantity starts from its baseline value, and changes by the same percentage as its formula does.
    With `wanted`, only what leads to that quantity is computed.
    """
    moved = as_prevalence_and_mix(levers, baseline.values, baseline.methods)
    if notices:
        note_misfits(levers, moved, baseline.values, baseline.methods, years, notices)
    for link in baseline.equations.acting(set(moved), wanted):
        arguments = [moved[key] if key in moved else baseline.values[key] for key in link.moving]
        arguments += [baseline.values[key] for key in link.held]
        value = link.formula(*arguments)
        if link.in_proportion:
            level = moved[link.target] if link.target in moved else baseline.values[link.target]
            value = _in_proportion(level, value, baseline.anchors[link])
        moved[link.target] = bounded(link.target, value, years, notices) if link.target in LEVERS else value
        if notices and link.caution:
            already = link.caution.applies(*(baseline.values[key] for key in link.inputs))
            link.caution.warn(link.caution.applies(*arguments) & ~already, years, notices)
    return moved


def _in_proportion(level: Array, formula_now: Array, formula_at_baseline: Array) -> Array:
    value = level * divide_or(formula_now, formula_at_baseline, 0.0)
    # Nothing is in proportion to 0, and then the formula stands as it is.
    return value if formula_at_baseline.all() else np.where(formula_at_baseline == 0, formula_now, value)


def pick(values: Array, cases: Positions | None) -> Array:
    """Some cases of an array, which may hold one value for all."""
    return values if cases is None or len(values) == 1 else values[cases]


def bounded(key: str, value: Array, years: Array, notices: Notices | None) -> Array:
    """A derived value, stopped at the ends of its range."""
    lever = quantity_of(key)
    if notices:
        for outside, (template, undated), bound in (
            (value < lever.low - BOUND_SLACK, _BELOW, lever.low),
            (value > lever.high + BOUND_SLACK, _ABOVE, lever.high),
        ):
            notices.warn_from_year(outside, years, template, "bound", undated, key=key, bound=bound)
    return np.clip(value, lever.low, lever.high)
