"""Weighted totals from a women's file, for each cluster or group. No woman's record goes further than this."""

from functools import reduce
from itertools import pairwise

import numpy as np

from projector.language import marked, t
from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, Mask, Positions
from projector.model.methods import METHOD_NAMES
from projector.model.survey import RATE_MONTHS, STATUS_GROUP_MONTHS, STATUS_MONTHS
from projector.problems import listed, shorten
from projector.sources.dhs.births import birth_dates, other_pregnancies, wanted_births
from projector.sources.dhs.method_labels import NO_METHOD, methods_of
from projector.sources.dhs.recode import Recode

_GROUP_MONTHS, _FIRST_MONTH = 12 * AGE_GROUP_YEARS, 12 * AGES[0]
_STATUS_GROUPS = STATUS_MONTHS // STATUS_GROUP_MONTHS
_MODERN, _INFECUND, _MOST_SCHOOLING = 3, 3, 30  # codes of v313, and of v625a or v623; years
_LAST_IDEAL_CODE = 98  # of v613; past it, the answer is missing
_MOST_BLANK = 0.05  # of the women concerned. An assumption: with more blanks, only a subsample was asked.


class Tallies:
    """`totals` have the unit as their first axis, then bins: age groups, unless `add` is given others."""

    def __init__(self, recode: Recode, unit: Positions, units: int) -> None:
        self.recode, self.unit, self.units = recode, unit, units
        self.weight = recode.numbers("v005") / recode.numbers("v005").mean()  # whatever scale the file has it on
        self.age = _age_group(recode.numbers("v008") - recode.numbers("v011"))
        self.totals: dict[str, Array] = {}
        self.notes: list[str] = []

    def add(
        self,
        name: str,
        where: Mask | bool,
        bins: Positions | None = None,
        size: int = len(AGES),
        weights: Array | None = None,
    ) -> None:
        bins, weights = self.age if bins is None else bins, self.weight if weights is None else weights
        keep = np.flatnonzero(where & (bins >= 0) & (bins < size))
        total = np.bincount(self.unit[keep] * size + bins[keep], weights[keep], self.units * size)
        self.totals[name] = np.asarray(self.totals.get(name, 0.0) + total.reshape(self.units, size), dtype=float)

    def asked_of_all(self, among: Mask, *names: str) -> bool:
        if not all(name in self.recode for name in names):
            return False
        if (among & ~self.recode.answered(*names)).sum() <= _MOST_BLANK * among.sum():
            return True
        variables = reduce(lambda one, other: listed([one, other], "or"), names)  # "or" between every two
        self.notes.append(
            t("Many women have no answer in {variables}, so figures that need all are left out.", variables=variables)
        )
        return False


def tally(recode: Recode, unit: Positions, units: int, all_women: Array) -> Tallies:
    """`all_women` is the number of women that each stands for: more than 1 where only the ever married were asked."""
    tallies, dates = Tallies(recode, unit, units), birth_dates(recode)
    tallies.add("interviewed", tallies.weight > 0, weights=np.ones(len(recode)))
    tallies.add("women", True, weights=tallies.weight * all_women)
    _add_births(tallies, recode, dates, all_women)
    _add_postpartum(tallies, recode, dates)
    if "v133" in recode:
        years = recode.numbers("v133")
        tallies.add("schooling_known", years <= _MOST_SCHOOLING)
        tallies.add("schooling", years <= _MOST_SCHOOLING, weights=tallies.weight * years)
    if union := next(
        (name for name in ("v502", "v501") if tallies.asked_of_all(np.ones(len(recode), bool), name)), None
    ):
        in_union = recode.has("v502", 1) if union == "v502" else recode.has("v501", 1, 2)
        tallies.add("in_union", in_union)
        if not any(label.casefold().startswith("not in") for label in recode.labels.get(union, {}).values()):
            tallies.add("ever_married", ~recode.has(union, 0))
        _add_unmet_need(tallies, recode, in_union)
        if "v312" in recode:
            _add_use(tallies, recode, in_union, dates, all_women)
    return tallies


def _age_group(months: Array) -> Positions:
    return ((months - _FIRST_MONTH) // _GROUP_MONTHS).astype(np.intp)


def _groups_since(recode: Recode, date: Array) -> Positions:
    """The time from a date to the interview, in the groups of months that durations are estimated from."""
    return np.nan_to_num(recode.numbers("v008") - date, nan=-1).astype(np.intp) // STATUS_GROUP_MONTHS


def _add_births(tallies: Tallies, recode: Recode, dates: list[Array], all_women: Array) -> None:
    interview, born, wanted = recode.numbers("v008"), recode.numbers("v011"), wanted_births(recode, dates)
    has_ideal = recode.numbers("v613") <= _LAST_IDEAL_CODE if wanted else False
    # The months before the month of interview fall in two age groups at most.
    last_age = interview - 1 - born
    in_last = np.minimum((last_age - _FIRST_MONTH) % _GROUP_MONTHS + 1, RATE_MONTHS)
    for earlier, months in enumerate((in_last, RATE_MONTHS - in_last)):
        group, years = _age_group(last_age) - earlier, tallies.weight * all_women * months / 12
        tallies.add("years_lived", True, group, weights=years)
        if wanted:
            tallies.add("wanted_years_lived", has_ideal, group, weights=years)
    for position, date in enumerate(dates):
        if (is_recent := (date < interview) & (date >= interview - RATE_MONTHS)).any():
            mothers_age = _age_group(np.where(is_recent, date - born, -1))
            tallies.add("births", is_recent, mothers_age)
            if wanted:
                tallies.add("wanted_births", wanted[position] & has_ideal, mothers_age)


def _add_postpartum(tallies: Tallies, recode: Recode, dates: list[Array]) -> None:
    """Some surveys put a question to a subsample, so each share is of the women who answered."""
    stillbirths, last_pregnancy = other_pregnancies(recode, dates)
    for state, names, others in (("insusceptible", ("v405", "v406"), stillbirths), ("breastfeeding", ("v404",), [])):
        if not all(name in recode for name in names):
            continue
        asked, latest = recode.answered(*names), reduce(np.fmax, [*dates, *others])
        for previous, date in pairwise([np.full(len(recode), np.nan), *dates, *others]):
            if (date > recode.numbers("v008") - STATUS_MONTHS).any():  # twins count once
                tallies.add(
                    f"{state}_deliveries", asked & (date != previous), _groups_since(recode, date), _STATUS_GROUPS
                )
        is_in_state = asked & np.any([recode.has(name, 1) for name in names], axis=0)
        has_conceived = (last_pregnancy > latest) & (state == "insusceptible")
        tallies.add(state, is_in_state & ~has_conceived, _groups_since(recode, latest), _STATUS_GROUPS)


def _add_unmet_need(tallies: Tallies, recode: Recode, in_union: Mask) -> None:
    if need := next((name for name in ("v626a", "v626") if name in recode), None):
        # If every answer is a need, met or unmet, the blanks are the women with none, and are no random subsample.
        has_only_demand = "v312" in recode and not recode.has(need, 7, 9).any()
        if not has_only_demand or tallies.asked_of_all(in_union & recode.answered("v312"), need):
            tallies.add("unmet_need", in_union & recode.has(need, 1, 2))
            tallies.add("unmet_need_known", in_union & recode.answered(need))


def _add_use(tallies: Tallies, recode: Recode, in_union: Mask, dates: list[Array], all_women: Array) -> None:
    add, has, age = tallies.add, recode.has, tallies.age
    method, answered = _methods(recode, tallies.notes), recode.answered("v312")
    using, cell = method >= 0, np.where((age >= 0) & (age < len(AGES)), method * len(AGES) + age, -1)
    add("use", in_union & using, cell, len(METHOD_NAMES) * len(AGES))
    add("use_known", in_union & answered)
    if (all_women == 1).all() and (~answered & ~in_union).sum() <= _MOST_BLANK * (~in_union).sum():
        add("all_women_use", using, cell, len(METHOD_NAMES) * len(AGES))
        add("all_women_use_known", answered)
    since = _groups_since(recode, reduce(np.fmax, dates))
    mothers = (since >= 0) & (since < _STATUS_GROUPS)
    if tallies.asked_of_all(mothers, "v405", "v406") and tallies.asked_of_all(in_union, "v312", "v536", "v213"):
        insusceptible, active = has("v405", 1) | has("v406", 1), has("v536", 1) | has("v213", 1) | has("v406", 1)
        add("active", active)
        add("exposed", in_union | active | insusceptible | using)
        add("overlap", using & insusceptible)
        add("net_use", using & ~insusceptible, cell, len(METHOD_NAMES) * len(AGES))
        if fecundity := next((name for name in ("v625a", "v623") if tallies.asked_of_all(in_union, name)), None):
            add("infecund", active & has(fecundity, _INFECUND))
            add("redundant", in_union & using & (has(fecundity, _INFECUND) | has("v405", 1)))


def _methods(recode: Recode, notes: list[str]) -> Positions:
    """Each woman's method by its position among ours, or -1."""
    found, which = np.unique(np.nan_to_num(recode.numbers("v312"), nan=-1).astype(np.intp), return_inverse=True)
    codes, labels, positions = found.tolist(), recode.labels.get("v312", {}), []
    for position, (code, name) in enumerate(zip(codes, methods_of(codes, labels), strict=True)):
        if code < 0:
            name = NO_METHOD
        elif name is None:
            is_modern = "v313" in recode and (recode.numbers("v313")[which == position] == _MODERN).mean() > 0.5
            name = "other_modern" if is_modern else "other_traditional"
            label = shorten(labels.get(code, t("no label")))
            template = marked('Method {code} in v312 ("{label}") is unknown, and counts as {name}.')
            notes.append(t(template, code=code, label=label, name=name))
        positions.append(-1 if name == NO_METHOD else METHOD_NAMES.index(name))
    if not labels:
        notes.append(t("v312 has no labels, so its codes are read as in recent surveys. Check any above 10."))
    return np.array(positions)[which]
