"""Baseline figures from a women's file, with their sampling errors."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from projector.model import aggregate, survey
from projector.model.arrays import AGES, Array, Positions, age_label
from projector.model.methods import METHOD_NAMES, standard_methods
from projector.problems import InputError, listed, shorten
from projector.sources.dhs.extract import BREAKDOWNS, ISO_CODES, Extract, Figure, breakdown_of, country_name
from projector.sources.dhs.recode import REQUIRED, Recode, read_recode
from projector.sources.dhs.tallies import tally

MIN_WOMEN = 200  # interviewed in a group. An assumption: below it, a TFR's standard error nears half a birth.
MAX_GROUPS = 2000
# Months to add to a date in the calendar of Afghanistan, Ethiopia or Nepal, from the distance between the calendars.
_CALENDAR_MONTHS = {"AF": 255, "ET": 92, "NP": -681}

_EXPOSURE = "v502, v312, v536, v213, v405 and v406"
# Each key, what it was computed from, and whether its error is worth drawing independently of the others'.
_KEYS = {
    "tfr": ("b3, v008 and v011; the 36 months before interview", True),
    "asfr_per_1000": ("b3, v008 and v011; the 36 months before interview", True),
    "prevalence_pct": ("v312 and v502; women in union", True),
    "modern_prevalence_pct": ("v312 and v502; women in union", False),
    "all_women_modern_prevalence_pct": ("v312, asked of all women; every woman aged 15-49", False),
    "method_use_pct": ("v312 and v502; women in union", False),
    "unmet_need_pct": ("v626a (or v626) and v502; women in union", True),
    "in_union_pct": ("v502", True),
    "mean_age_at_marriage": ("v502; the singulate mean", True),
    "insusceptibility_months": ("v405 and v406; the mean by current status", True),
    "breastfeeding_months": ("v404; the mean by current status", True),
    "years_of_schooling": ("v133", False),
    "exposed_pct": (_EXPOSURE, True),
    "exposed_prevalence_pct": (_EXPOSURE, True),
    "overlap_pct": (_EXPOSURE, False),
    "exposed_method_mix_pct": (f"{_EXPOSURE}; use outside the overlap", False),
    "sexually_active_pct": ("v536, v213 and v406", True),
    "infecund_pct": ("v625a (or v623); sexually active women", True),
    "redundant_use_pct": ("v312, v405 and v625a (or v623); women in union", False),
}


def read_women(path: Path, by: str | None) -> list[Extract]:
    breakdown = by and breakdown_of(by)
    variables, factor = BREAKDOWNS.get(breakdown or "", ((breakdown,), "awfactt"))
    variable = by and (by.casefold() if by.casefold() in variables else variables[0])
    recode = read_recode(path, [name for name in (variable, factor) if name], variable)
    for name in list(REQUIRED)[:3]:
        if not (recode.numbers(name) >= 0).all():
            raise InputError(path, f"has women with no {name} ({REQUIRED[name]}). Use the file as it was supplied.")
    all_women, notes = _all_women(recode, factor, by if breakdown not in BREAKDOWNS else None)
    if variable:
        return _groups(recode, variable, all_women, notes)

    cluster = next((name for name in ("v021", "v001") if name in recode and np.ptp(recode.numbers(name)) > 0), None)
    unit = _units(recode.numbers(cluster))[1] if cluster else np.zeros(len(all_women), np.intp)
    tallies = tally(recode, unit, int(unit.max()) + 1, all_women)
    whole = {name: total.sum(axis=0, keepdims=True) for name, total in tallies.totals.items()}
    if absent := [age_label(int(n)) for n in np.flatnonzero(whole["women"][0] == 0)]:
        raise InputError(path, f"has too few women aged {listed(absent)}: there are none, and a TFR needs every age.")
    if not _is_enough(whole)[0]:
        raise InputError(path, f"has too few women: {MIN_WOMEN} aged 15-49 are needed, with some in every age group.")
    errors = {}
    if cluster:
        replicates = _estimates({name: whole[name] - total for name, total in tallies.totals.items()})
        errors = {key: survey.jackknife_error(values) for key, values in replicates.items() if _KEYS[key][1]}
    else:
        notes.append("There are no clusters (v021), so there are no standard errors.")
    return [_extract(recode, None, {key: v[0] for key, v in _estimates(whole).items()}, errors, notes + tallies.notes)]


def _all_women(recode: Recode, factor: str, unusual_breakdown: str | None) -> tuple[Array, list[str]]:
    ever_married = "v020" in recode and (recode.numbers("v020") == 1).any()
    ever_married |= "awfactt" in recode and bool((recode.numbers("awfactt") > 100).any())
    if not ever_married:
        return np.ones(len(recode.columns)), []
    if unusual_breakdown:
        raise InputError(
            recode.path, f"covers only ever-married women, so it can be grouped only by {listed(BREAKDOWNS, 'or')}."
        )
    if factor not in recode or not (recode.numbers(factor) >= 100).all():
        raise InputError(recode.path, f"covers only ever-married women, and lacks their all-women factor, {factor}.")
    note = f"Only ever-married women were asked. {factor} adds the others, who are taken to be unexposed."
    return recode.numbers(factor) / 100, [note]


def _units(codes: Array) -> tuple[Array, Positions]:
    return np.unique(codes, return_inverse=True, equal_nan=True)


def _is_enough(totals: dict[str, Array]) -> np.ndarray:
    every_age = (totals["years_lived"] > 0).all(axis=1) & (totals["women"] > 0).all(axis=1)
    return np.asarray(every_age & (totals["interviewed"].sum(axis=1) >= MIN_WOMEN))


def _groups(recode: Recode, variable: str, all_women: Array, notes: list[str]) -> list[Extract]:
    codes, unit = _units(recode.numbers(variable))
    if len(codes) > MAX_GROUPS:
        raise InputError(recode.path, f"has {len(codes):,} values of {variable}; the limit is {MAX_GROUPS:,} groups.")
    tallies, labels = tally(recode, unit, len(codes), all_women), recode.labels.get(variable, {})
    enough = _is_enough(tallies.totals) & ~np.isnan(codes)
    names = [labels.get(int(code)) if code == code else "missing" for code in codes]
    if not enough.all():
        # A value with no label could be one woman's own, so only labels are shown.
        named = [f'"{shorten(name)}"' for name, ok in zip(names, enough, strict=True) if name and not ok]
        cause = f"too few women ({MIN_WOMEN} are needed, with some in every age group), or no value"
        message = f"{(~enough).sum():,} of the {len(codes):,} groups of {variable} have {cause}"
        message += f": {listed(named[:20])}" if named else ""
        if not enough.any():
            raise InputError(recode.path, f"{message}.")
        notes.append(f"{message}. They are left out.")
    estimates = _estimates(tallies.totals)
    return [
        _extract(
            recode,
            names[n] if names[n] and names.count(names[n]) == 1 else f"{names[n] or variable} {codes[n]:g}",
            {key: values[n] for key, values in estimates.items()},
            {},
            notes + tallies.notes,
        )
        for n in np.flatnonzero(enough)
    ]


def _estimates(totals: dict[str, Array]) -> dict[str, Array]:
    """Each key for each row of the totals; nan where nobody is in its denominator."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return dict(_each_estimate(totals))


def _each_estimate(totals: dict[str, Array]) -> Iterator[tuple[str, Array]]:
    def overall(part: str, whole: str) -> Array:
        return np.asarray(100 * totals[part].sum(axis=1) / totals[whole].sum(axis=1))

    rates = 1000 * totals.get("births", 0.0) / totals["years_lived"]
    yield from {"asfr_per_1000": rates, "tfr": aggregate.total_fertility(rates)[:, 0]}.items()
    for key, name in (("insusceptibility_months", "insusceptible"), ("breastfeeding_months", "breastfeeding")):
        if f"{name}_deliveries" in totals:
            yield key, survey.mean_duration(totals[name], totals[f"{name}_deliveries"])
    if "schooling" in totals:
        yield "years_of_schooling", overall("schooling", "schooling_known") / 100
    if "in_union" in totals:
        yield "in_union_pct", 100 * totals["in_union"] / totals["women"]
        yield "mean_age_at_marriage", survey.singulate_mean_age(1 - totals["ever_married"] / totals["women"])
    if "unmet_need" in totals:
        yield "unmet_need_pct", overall("unmet_need", "unmet_need_known")
    if "use" in totals:
        use = (
            100
            * totals["use"].reshape(-1, len(METHOD_NAMES), len(AGES)).sum(axis=2)
            / totals["use_known"].sum(axis=1)[:, None]
        )
        is_modern = [method.modern for method in standard_methods("bongaarts-potter").values()]
        yield from {
            "method_use_pct": use,
            "prevalence_pct": use.sum(axis=1),
            "modern_prevalence_pct": use[:, is_modern].sum(axis=1),
        }.items()
        if "all_women_use" in totals:
            modern = totals["all_women_use"].reshape(-1, len(METHOD_NAMES), len(AGES))[:, is_modern].sum(axis=(1, 2))
            yield "all_women_modern_prevalence_pct", 100 * modern / totals["all_women_use_known"].sum(axis=1)
    if "exposed" in totals:
        net = totals["net_use"].reshape(-1, len(METHOD_NAMES), len(AGES))
        yield "exposed_pct", 100 * totals["exposed"] / totals["women"]
        yield "exposed_prevalence_pct", 100 * (net.sum(axis=1) + totals["overlap"]) / totals["exposed"]
        yield "overlap_pct", 100 * totals["overlap"] / totals["exposed"]
        # An age with no users has no mix of its own, and takes that of all ages.
        mix = np.where(net.any(axis=1, keepdims=True), net, net.sum(axis=2, keepdims=True))
        yield "exposed_method_mix_pct", 100 * mix / mix.sum(axis=1, keepdims=True)
        yield "sexually_active_pct", overall("active", "women")
    if "infecund" in totals:
        yield from {
            "infecund_pct": overall("infecund", "active"),
            "redundant_use_pct": overall("redundant", "in_union"),
        }.items()


def _extract(
    recode: Recode, group: str | None, values: dict[str, Array], errors: dict[str, Array], notes: list[str]
) -> Extract:
    dhs_code = str(recode.columns["v000"][0])[:2] if "v000" in recode else ""
    iso_code, middle = ISO_CODES.get(dhs_code), len(recode.columns) // 2
    year = (
        1900 + int(np.partition(recode.numbers("v008"), middle)[middle] + _CALENDAR_MONTHS.get(dhs_code, 0) - 1) // 12
    )
    if "v007" in recode and dhs_code not in _CALENDAR_MONTHS and (stated := np.median(recode.numbers("v007"))) > 1900:
        year = int(stated)
    extract = Extract(
        country_name(iso_code) if iso_code else recode.path.stem,
        iso_code,
        year,
        f"{year} DHS",
        group,
        notes=list(notes),
    )
    for key, (origin, _) in _KEYS.items():
        if key in values and np.isfinite(values[key]).all():
            has_error = key in errors and np.isfinite(errors[key]).all()
            sd = errors[key].round(3).tolist() if has_error else None
            extract.figures[key] = Figure(_typed(key, values[key]), f"{recode.path.name}: {origin}", sd)
        else:
            extract.lacking[key] = origin.partition(";")[0]
    return extract


def _typed(key: str, values: Array) -> Any:
    rounded = values.round(1 if key == "exposed_method_mix_pct" else 3).tolist()
    if "method" not in key:
        return rounded
    return {name: shares for name, shares in zip(METHOD_NAMES, rounded, strict=True) if np.any(shares)} or {
        "other_modern": 0.0
    }
