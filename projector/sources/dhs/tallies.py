"""Weighted totals from a women's file, for each cluster or group. No woman's record goes further than this."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, Mask, Positions
from projector.model.methods import METHOD_NAMES
from projector.model.survey import RATE_MONTHS, STATUS_GROUP_MONTHS, STATUS_MONTHS
from projector.problems import InputError, shorten
from projector.sources.dhs.method_labels import NO_METHOD, method_of
from projector.sources.dhs.recode import Recode

_GROUP_MONTHS, _FIRST_MONTH = 12 * AGE_GROUP_YEARS, 12 * AGES[0]
_MODERN, _INFECUND, _MOST_SCHOOLING = 3, 3, 30  # codes of v313, and of v625a or v623; years
_MOST_BLANK = 0.05  # of the women concerned. An assumption: with more blanks, only a subsample was asked.


@dataclass
class Tallies:
    totals: dict[str, Array]  # each with the unit as its first axis
    notes: list[str]


def tally(recode: Recode, unit: Positions, units: int, all_women: Array) -> Tallies:
    """`all_women` is the number of women that each stands for: more than 1 where only the ever married were asked."""
    weight, interview, born = recode.numbers("v005") / 1e6, recode.numbers("v008"), recode.numbers("v011")
    age = ((interview - born - _FIRST_MONTH) // _GROUP_MONTHS).astype(np.intp)
    tallies = Tallies({}, [])

    def add(
        name: str, where: Mask | bool, bins: Positions = age, size: int = len(AGES), weights: Array = weight
    ) -> None:
        keep = np.flatnonzero(where & (bins >= 0) & (bins < size))
        total = np.bincount(unit[keep] * size + bins[keep], weights[keep], units * size).reshape(units, size)
        tallies.totals[name] = np.asarray(tallies.totals.get(name, 0.0) + total, dtype=float)

    def has(name: str, *codes: int) -> Mask:
        return np.isin(recode.numbers(name), codes)

    def answered(*names: str) -> Mask:
        return np.asarray(np.all([~np.isnan(recode.numbers(name)) for name in names], axis=0))

    def asked_of_all(among: Mask, *names: str) -> bool:
        if not all(name in recode for name in names):
            return False
        if (among & ~answered(*names)).sum() <= _MOST_BLANK * among.sum():
            return True
        tallies.notes.append(
            f"Many women have no answer in {' or '.join(names)}, so figures that need all are left out."
        )
        return False

    add("interviewed", True, weights=np.ones_like(weight))
    add("women", True, weights=weight * all_women)
    # The months before the month of interview fall in two age groups at most.
    last_age = interview - 1 - born - _FIRST_MONTH
    in_last = np.minimum(last_age % _GROUP_MONTHS + 1, RATE_MONTHS)
    for earlier, months in enumerate((in_last, RATE_MONTHS - in_last)):
        add(
            "years_lived",
            True,
            (last_age // _GROUP_MONTHS).astype(np.intp) - earlier,
            weights=weight * all_women * months / 12,
        )

    latest, previous = np.full_like(weight, np.nan), np.full_like(weight, np.nan)
    status_groups = STATUS_MONTHS // STATUS_GROUP_MONTHS
    # Some surveys put a question to a subsample, so each share is of the women who answered.
    states = {
        state: (answered(*names), np.any([has(name, 1) for name in names], axis=0))
        for state, names in (("insusceptible", ("v405", "v406")), ("breastfeeding", ("v404",)))
        if all(name in recode for name in names)
    }
    for date in _birth_dates(recode):
        if (is_recent := (date <= interview) & (date >= interview - max(RATE_MONTHS, STATUS_MONTHS))).any():
            ago = np.where(is_recent, interview - date, -1).astype(np.intp)
            add(
                "births",
                (ago >= 1) & (ago <= RATE_MONTHS),
                ((interview - ago - born - _FIRST_MONTH) // _GROUP_MONTHS).astype(np.intp),
            )
            for state, (asked, _) in states.items():  # twins count once
                add(f"{state}_deliveries", asked & (date != previous), ago // STATUS_GROUP_MONTHS, status_groups)
        latest, previous = np.fmax(latest, date), date
    since = np.nan_to_num(interview - latest, nan=-1).astype(np.intp) // STATUS_GROUP_MONTHS
    for state, (asked, is_in_state) in states.items():
        add(state, asked & is_in_state, since, status_groups)
    if "v133" in recode:
        years = recode.numbers("v133")
        add("schooling_known", years <= _MOST_SCHOOLING)
        add("schooling", years <= _MOST_SCHOOLING, weights=weight * years)
    union = next((name for name in ("v502", "v501") if asked_of_all(np.ones(len(weight), bool), name)), None)
    if union is None:
        return tallies

    in_union = has("v502", 1) if union == "v502" else has("v501", 1, 2)
    add("in_union", in_union)
    add("ever_married", ~has(union, 0))
    if need := next((name for name in ("v626a", "v626") if name in recode), None):
        add("unmet_need", in_union & has(need, 1, 2))
        add("unmet_need_known", in_union & answered(need))
    if "v312" not in recode:
        return tallies

    method = _methods(recode, tallies.notes)
    using, cell = method >= 0, np.where((age >= 0) & (age < len(AGES)), method * len(AGES) + age, -1)
    add("use", in_union & using, cell, len(METHOD_NAMES) * len(AGES))
    add("use_known", in_union & answered("v312"))
    if (all_women == 1).all() and (~answered("v312") & ~in_union).sum() <= _MOST_BLANK * (~in_union).sum():
        add("all_women_use", using, cell, len(METHOD_NAMES) * len(AGES))
        add("all_women_use_known", answered("v312"))
    mothers = (since >= 0) & (since < status_groups)
    if asked_of_all(mothers, "v405", "v406") and asked_of_all(in_union, "v312", "v536", "v213"):
        insusceptible, active = states["insusceptible"][1], has("v536", 1) | has("v213", 1) | has("v406", 1)
        add("active", active)
        add("exposed", in_union | active | insusceptible | using)
        add("overlap", using & insusceptible)
        add("net_use", using & ~insusceptible, cell, len(METHOD_NAMES) * len(AGES))
        if fecundity := next((name for name in ("v625a", "v623") if asked_of_all(in_union, name)), None):
            add("infecund", active & has(fecundity, _INFECUND))
            add("redundant", in_union & using & (has(fecundity, _INFECUND) | has("v405", 1)))
    return tallies


def _birth_dates(recode: Recode) -> Iterator[Array]:
    """From the latest birth back. An extract that keeps too few of them would understate fertility."""
    count = next(n for n in itertools.count() if f"b3_{n + 1}" not in recode)
    if (recode.numbers(f"b3_{count}") >= recode.numbers("v008") - RATE_MONTHS).any():
        raise InputError(
            recode.path, f"lacks b3_{count + 1:02}, so some recent births may be missing. Keep every b3 variable."
        )
    if np.isnan(recode.numbers("b3_1")).all():
        raise InputError(recode.path, "has no dates of births in b3_01, so it gives no TFR.")
    return (recode.numbers(f"b3_{n + 1}") for n in range(count))


def _methods(recode: Recode, notes: list[str]) -> Positions:
    """Each woman's method by its position among ours, or -1."""
    codes, which = np.unique(np.nan_to_num(recode.numbers("v312")).astype(np.intp), return_inverse=True)
    labels, positions = recode.labels.get("v312", {}), []
    for position, code in enumerate(map(int, codes)):
        name = method_of(code, labels.get(code))
        if name is None:
            is_modern = "v313" in recode and (recode.numbers("v313")[which == position] == _MODERN).mean() > 0.5
            name = "other_modern" if is_modern else "other_traditional"
            notes.append(
                f'Method {code} in v312 ("{shorten(labels.get(code, "no label"))}") is unknown, and counts as {name}.'
            )
        positions.append(-1 if name == NO_METHOD else METHOD_NAMES.index(name))
    if not labels:
        notes.append("v312 has no labels, so its codes are read as in recent surveys. Check any above 10.")
    return np.array(positions)[which]
