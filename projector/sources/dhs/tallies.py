"""Weighted totals from a women's file, for each cluster or group. No woman's record goes further than this."""

from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np

from projector.language import t
from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, Mask, Positions
from projector.model.methods import METHOD_NAMES
from projector.model.survey import RATE_MONTHS, STATUS_GROUP_MONTHS, STATUS_MONTHS
from projector.problems import listed, shorten
from projector.sources.dhs.births import birth_dates, other_pregnancies, wanted_births
from projector.sources.dhs.method_labels import NO_METHOD, methods_of
from projector.sources.dhs.recode import Recode

_GROUP_MONTHS, _FIRST_MONTH = 12 * AGE_GROUP_YEARS, 12 * AGES[0]
_MODERN, _INFECUND, _MOST_SCHOOLING = 3, 3, 30  # codes of v313, and of v625a or v623; years
_LAST_IDEAL_CODE = 98  # of v613; past it, the answer is missing
_MOST_BLANK = 0.05  # of the women concerned. An assumption: with more blanks, only a subsample was asked.


@dataclass
class Tallies:
    totals: dict[str, Array]  # each with the unit as its first axis
    notes: list[str]


def tally(recode: Recode, unit: Positions, units: int, all_women: Array) -> Tallies:
    """`all_women` is the number of women that each stands for: more than 1 where only the ever married were asked."""
    weight, interview, born = recode.numbers("v005"), recode.numbers("v008"), recode.numbers("v011")
    weight = weight / weight.mean()  # whatever scale the file has it on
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
        variables = reduce(lambda one, other: listed([one, other], "or"), names)  # "or" between every two
        tallies.notes.append(
            t("Many women have no answer in {variables}, so figures that need all are left out.", variables=variables)
        )
        return False

    add("interviewed", weight > 0, weights=np.ones_like(weight))
    add("women", True, weights=weight * all_women)
    # The months before the month of interview fall in two age groups at most.
    last_age = interview - 1 - born - _FIRST_MONTH
    in_last = np.minimum(last_age % _GROUP_MONTHS + 1, RATE_MONTHS)

    def add_years_lived(name: str, where: Mask | bool) -> None:
        for earlier, months in enumerate((in_last, RATE_MONTHS - in_last)):
            group = (last_age // _GROUP_MONTHS).astype(np.intp) - earlier
            add(name, where, group, weights=weight * all_women * months / 12)

    dates, status_groups = birth_dates(recode), STATUS_MONTHS // STATUS_GROUP_MONTHS
    wanted = wanted_births(recode, dates)
    has_ideal = recode.numbers("v613") <= _LAST_IDEAL_CODE if wanted else None
    add_years_lived("years_lived", True)
    if has_ideal is not None:
        add_years_lived("wanted_years_lived", has_ideal)
    for position, date in enumerate(dates):
        if (is_recent := (date < interview) & (date >= interview - RATE_MONTHS)).any():
            mothers_age = (np.where(is_recent, date - born - _FIRST_MONTH, -1) // _GROUP_MONTHS).astype(np.intp)
            add("births", is_recent, mothers_age)
            if wanted and has_ideal is not None:
                add("wanted_births", wanted[position] & has_ideal, mothers_age)

    def months_since(date: Array) -> Positions:
        return np.nan_to_num(interview - date, nan=-1).astype(np.intp) // STATUS_GROUP_MONTHS

    stillbirths, last_pregnancy = other_pregnancies(recode, dates)
    since = months_since(reduce(np.fmax, dates))
    # Some surveys put a question to a subsample, so each share is of the women who answered.
    for state, names, others in (("insusceptible", ("v405", "v406"), stillbirths), ("breastfeeding", ("v404",), [])):
        if not all(name in recode for name in names):
            continue
        asked, latest = answered(*names), reduce(np.fmax, [*dates, *others])
        for previous, date in pairwise([np.full_like(weight, np.nan), *dates, *others]):
            if (date > interview - STATUS_MONTHS).any():  # twins count once
                add(f"{state}_deliveries", asked & (date != previous), months_since(date), status_groups)
        is_in_state = asked & np.any([has(name, 1) for name in names], axis=0)
        has_conceived = (last_pregnancy > latest) & (state == "insusceptible")
        add(state, is_in_state & ~has_conceived, months_since(latest), status_groups)
    if "v133" in recode:
        years = recode.numbers("v133")
        add("schooling_known", years <= _MOST_SCHOOLING)
        add("schooling", years <= _MOST_SCHOOLING, weights=weight * years)
    union = next((name for name in ("v502", "v501") if asked_of_all(np.ones(len(weight), bool), name)), None)
    if union is None:
        return tallies

    in_union = has("v502", 1) if union == "v502" else has("v501", 1, 2)
    add("in_union", in_union)
    if not any(label.casefold().startswith("not in") for label in recode.labels.get(union, {}).values()):
        add("ever_married", ~has(union, 0))
    need = next((name for name in ("v626a", "v626") if name in recode), None)
    # If every answer is a need, met or unmet, the blanks are the women with none, and are no random subsample.
    has_only_demand = need and "v312" in recode and not has(need, 7, 9).any()
    if need and (not has_only_demand or asked_of_all(in_union & answered("v312"), need)):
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
        insusceptible, active = has("v405", 1) | has("v406", 1), has("v536", 1) | has("v213", 1) | has("v406", 1)
        add("active", active)
        add("exposed", in_union | active | insusceptible | using)
        add("overlap", using & insusceptible)
        add("net_use", using & ~insusceptible, cell, len(METHOD_NAMES) * len(AGES))
        if fecundity := next((name for name in ("v625a", "v623") if asked_of_all(in_union, name)), None):
            add("infecund", active & has(fecundity, _INFECUND))
            add("redundant", in_union & using & (has(fecundity, _INFECUND) | has("v405", 1)))
    return tallies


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
            notes.append(
                t(
                    'Method {code} in v312 ("{label}") is unknown, and counts as {name}.',
                    code=code,
                    label=label,
                    name=name,
                )
            )
        positions.append(-1 if name == NO_METHOD else METHOD_NAMES.index(name))
    if not labels:
        notes.append(t("v312 has no labels, so its codes are read as in recent surveys. Check any above 10."))
    return np.array(positions)[which]
