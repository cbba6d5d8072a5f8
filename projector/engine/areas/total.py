"""The areas added up. Counts are summed, use is weighted by women in union, and the TFR comes from births by age."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.all_women import Women
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.path import ProgrammePath
from projector.engine.programme.people import births_per_woman
from projector.model.aggregate import demand_satisfied
from projector.model.arrays import AGE_GROUP_YEARS, Array, Mask, divide_or
from projector.spec.levers import ALL_WOMEN, INDICES, MODERN, PREVALENCE, TRADITIONAL

_PEOPLE = ("population", "women_15_49", "births", "deaths", "deaths_under_5", "net_migrants", "births_15_19")
_SHARES = (PREVALENCE, MODERN, TRADITIONAL, "unmet_need_pct")
GROUPS, SERVICES_COST = "groups", "services_cost"


@dataclass(frozen=True)
class Part:
    """One path of a batch of areas."""

    inputs: ProgrammeInputs
    fertility: FertilityPath  # over the reported years
    programme: ProgrammePath
    is_counted: Mask


def total_of(parts: Iterable[Part], first_year: int, also: Sequence[str] = ()) -> dict[str, Array]:
    """Each figure by year, from one that every area has reached. A figure that any area lacks is left out.

    `also` names more quantities of the fertility model to average.
    """
    averaged = (*_SHARES, *also)
    each = [_sums(part, first_year, averaged) for part in parts if part.is_counted.any()]
    sums = {key: np.sum([own[key] for own in each], axis=0) for key in each[0] if all(key in own for own in each)}
    rates = divide_or(sums.pop("births by age"), sums.pop("women by age"), 0.0)
    total = {"tfr": AGE_GROUP_YEARS * rates.sum(axis=-1, keepdims=True)}
    for key in averaged:
        weight = "women in union" if "women in union" in sums and key != INDICES["marriage"] else "women_15_49"
        if f"{key} by {weight}" in sums:
            total[key] = divide_or(sums[f"{key} by {weight}"], sums[weight], np.nan)
    if total.keys() >= {PREVALENCE, MODERN, "unmet_need_pct"}:
        total["demand_satisfied_pct"] = demand_satisfied(total[MODERN], total[PREVALENCE], total["unmet_need_pct"])
    if ALL_WOMEN in sums:
        total[ALL_WOMEN] = sums.pop(ALL_WOMEN) / sums["women_15_49"]
    total |= {key: values for key, values in sums.items() if " " not in key}
    change = total["births"] - total["deaths"] + total["net_migrants"]
    total["growth_rate_pct"] = 100 * change / (total["population"] - change)
    if "modern_users" in total:
        total["additional_modern_users"] = total["modern_users"] - total["modern_users"][:1]
    return {key: values if key == GROUPS else values[:, 0] for key, values in total.items()}


def as_surveyed(parts: Sequence[Part], also: Sequence[str] = ()) -> dict[str, Array]:
    """The total's fertility and use as the areas' surveys found them, weighted by their women at the start."""
    paths = (FertilityPath.of(part.fertility.baseline.last_measured, {}, part.fertility.years) for part in parts)
    then = [replace(part, fertility=path) for part, path in zip(parts, paths, strict=True)]
    total = total_of(then, max(part.fertility.baseline.year for part in parts), also)
    return {key: total[key] for key in ("tfr", *_SHARES, *also) if key in total}


def people_by_age(parts: Sequence[Part]) -> dict[int, Array]:
    """By sex and age in the last year, and in the first if the areas share it."""

    def added(people: Iterable[Array]) -> Array:
        each = (
            np.broadcast_to(own, (len(part.is_counted), *own.shape[1:]))
            for part, own in zip(parts, people, strict=True)
        )
        return np.asarray(sum(own[part.is_counted].sum(axis=0) for part, own in zip(parts, each, strict=True)))

    years = [part.fertility.years.ravel().astype(int) for part in parts]
    found = {
        int(years[0][-1]): added(part.programme.people.last_by_sex_and_age for part in parts if part.programme.people)
    }
    if len({own[0] for own in years}) == 1:
        found[int(years[0][0])] = added(part.inputs.first_people for part in parts)
    return found


def _sums(part: Part, first_year: int, averaged: Sequence[str]) -> dict[str, Array]:
    """Each with the axes (year, 1 or age or group). A key with a space is a weight or a weighted sum, not a result."""
    people, users, totals = part.programme.people, part.programme.users, part.programme.totals
    assert people is not None  # there is a total only if every counted area has people
    terms = {key: getattr(people, key) for key in _PEOPLE}
    terms |= {GROUPS: people.groups, "women by age": people.women_by_age}
    terms["births by age"] = births_per_woman(part.inputs, part.fertility)[:, :, None] * people.women_by_age
    weights = {"women_15_49": people.women_15_49}
    if women := Women.of(part.fertility, people.women_by_age):
        weights["women in union"] = terms["women in union"] = women.in_union
    shares = {key: part.fertility.values[key] for key in averaged if key in part.fertility.values}
    if knows_only_modern_use(part.fertility.baseline.stated):
        shares.pop(TRADITIONAL, None)
    terms |= {f"{key} by {name}": share * weight for key, share in shares.items() for name, weight in weights.items()}
    if (all_women := part.programme.all_women_modern_pct) is not None:
        terms[ALL_WOMEN] = all_women * people.women_15_49
    if users and totals:
        terms |= {"users": users.total, "modern_users": users.modern, "modern_users_in_union": users.modern_in_union}
        terms |= vars(totals) | {"modern_users_not_in_union": part.programme.figures["modern_users_not_in_union"]}
    terms[SERVICES_COST] = part.programme.services_cost
    return {key: counted_rows(part, term, first_year).sum(axis=0) for key, term in terms.items()}


def counted_rows(part: Part, term: Array, first_year: int) -> Array:
    """With the axes (counted area, year, 1 or age or group)."""
    years = part.fertility.years.ravel()
    by_area = np.broadcast_to(term[:, :, 0], (len(part.is_counted), years.size, term.shape[-1]))
    return np.asarray(by_area[part.is_counted][:, years >= first_year])
