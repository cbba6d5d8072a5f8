"""Baseline figures from a women's file, with their sampling errors."""

import itertools
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from projector.language import marked, t
from projector.model import survey
from projector.model.arrays import Array, age_label
from projector.model.methods import METHOD_NAMES
from projector.problems import InputError, listed, quoted, said_of, shorten
from projector.sources.dhs.codes import with_dhs_codes
from projector.sources.dhs.estimates import estimates_from
from projector.sources.dhs.extract import BREAKDOWNS, ISO_CODES, Extract, Figure, breakdown_of, country_name
from projector.sources.dhs.recode import REQUIRED, Recode, read_recode
from projector.sources.dhs.samples import Subset, dhs_code, only_group, subsets_of, survey_type, surveys_in, year_of
from projector.sources.dhs.tallies import tally

MIN_WOMEN = 200  # interviewed in a group. An assumption: below it, a TFR's standard error nears half a birth.
_WIDEST_WEIGHTS = 200_000  # the ratio of a large weight to a small one. An assumption.
MAX_GROUPS, MAX_SURVEYS = 2000, 500
# Births per 1,000 women a year. Assumptions, far past any survey's: the most at any age, and in a peak at 45-49.
_HIGHEST_RATE, _HIGHEST_LAST_RATE = 700, 100

_EXPOSURE = marked("v502, v312, v536, v213, v405 and v406")
_DATES, _USE = marked("b3, v008 and v011"), marked("v312 and v502")
# Each key, the variables that it needs, how it is computed, and whether its error is worth drawing independently.
_KEYS = {
    "tfr": (_DATES, marked("the 36 months before interview"), True),
    "asfr_per_1000": (_DATES, marked("the 36 months before interview"), True),
    "wanted_tfr": (
        marked("v613, b7 and every b3"),
        marked("births within the mother's ideal number of children"),
        False,
    ),
    "prevalence_pct": (_USE, marked("women in union"), True),
    "modern_prevalence_pct": (_USE, marked("women in union"), False),
    "all_women_modern_prevalence_pct": (marked("v312, asked of all women"), marked("every woman aged 15-49"), False),
    "method_use_pct": (_USE, marked("women in union"), False),
    "unmet_need_pct": (marked("v626a and v502"), marked("women in union, by the revised definition of 2012"), True),
    "in_union_pct": ("v502", "", True),
    "mean_age_at_marriage": ("v502", marked("the singulate mean"), True),
    "insusceptibility_months": (marked("v405 and v406"), marked("the mean by current status"), True),
    "breastfeeding_months": ("v404", marked("the mean by current status"), True),
    "years_of_schooling": ("v133", "", False),
    "exposed_pct": (_EXPOSURE, "", True),
    "exposed_prevalence_pct": (_EXPOSURE, "", True),
    "overlap_pct": (_EXPOSURE, "", False),
    "exposed_method_mix_pct": (_EXPOSURE, marked("use outside the overlap"), False),
    "sexually_active_pct": (marked("v536, v213 and v406"), "", True),
    "infecund_pct": (marked("v625a (or v623)"), marked("sexually active women"), True),
    "redundant_use_pct": (marked("v312, v405 and v625a (or v623)"), marked("women in union"), False),
}


def read_women(path: Path, by: str | None) -> list[Extract]:
    """An extract for each survey in the file or, with `by`, for each group of each."""
    breakdown = by and breakdown_of(by)
    variables, factor = BREAKDOWNS.get(breakdown or "", ((breakdown,), "awfactt"))
    variable = by and (by.casefold() if by.casefold() in variables else variables[0])
    recode, notes = with_dhs_codes(read_recode(path, [name for name in (variable, factor) if name], variable))
    for name in list(REQUIRED)[:3]:
        if not (recode.numbers(name) >= 0).all():
            template = marked("has women with no {name} ({meaning}). Use the file as it was supplied.")
            raise InputError(path, t(template, name=name, meaning=t(REQUIRED[name])))
    surveys, found, refusals = surveys_in(recode, MAX_SURVEYS), [], []
    if "aidsex" in recode and sum(map(len, surveys)) < len(recode):
        notes.append(t("The file holds men too (aidsex). They are left out."))
    if len(surveys) > 1:
        message = t("The file holds several surveys but one set of labels, so check the names of methods and regions.")
        notes.append(message)
    for one in surveys:
        try:
            found += _survey(one, variable, factor, by if breakdown not in BREAKDOWNS else None)
        except InputError as refusal:
            refusals.append(refusal)
            code = dhs_code(one) or t("with no v000")
            notes.append(t("One survey in the file, {code}, is left out. {refusal}", code=code, refusal=refusal))
    if not found:
        raise refusals[0]
    for extract in found:
        extract.notes += notes
    return found


def _survey(recode: Recode, variable: str | None, factor: str, unusual_breakdown: str | None) -> list[Extract]:
    if not (is_weighted := recode.numbers("v005") > 0).any():
        raise InputError(recode.path, t("has weights (v005) that are all 0."))
    least, most = np.quantile(recode.numbers("v005")[is_weighted], [0.01, 0.99])
    if most > _WIDEST_WEIGHTS * least:
        message = t("has weights (v005) on two scales: some were divided by a million, and some not.")
        raise InputError(recode.path, message)
    if variable and variable not in recode:
        raise InputError(recode.path, t("has no values in {variable} to group by.", variable=variable))
    recode = recode if variable else recode.of(is_weighted)
    all_women, notes = _all_women(recode, factor, unusual_breakdown)
    subsets = subsets_of(recode.of(recode.numbers("v005") > 0), is_ever_married_sample=bool(notes))
    blank = _blank_extract(recode, notes)
    if variable:
        extracts = _groups(recode, variable, all_women, blank, subsets)
    else:
        extracts = [_whole(recode, all_women, blank, subsets)]
    for extract, subset in itertools.product(extracts, subsets):
        unsupported = [key for key in _KEYS if key not in subset.supports]
        extract.figures = {key: figure for key, figure in extract.figures.items() if key not in unsupported}
        extract.lacking |= dict.fromkeys(
            unsupported, t("the whole survey, since this file holds only {women}", women=subset.women)
        )
        message = t(
            "The file holds only {women}, so it gives no TFR, nor any other figure that needs the women who were "
            "left out. Use the file as it was supplied.",
            women=subset.women,
        )
        extract.notes.append(message)
    return extracts


def _whole(recode: Recode, all_women: Array, blank: Extract, subsets: list[Subset]) -> Extract:
    cluster = next((name for name in ("v021", "v001") if name in recode and np.ptp(recode.numbers(name)) > 0), None)
    unit = np.unique(recode.numbers(cluster), return_inverse=True)[1] if cluster else np.zeros(len(all_women), np.intp)
    tallies = tally(recode, unit, int(unit.max()) + 1, all_women)
    whole = {name: total.sum(axis=0, keepdims=True) for name, total in tallies.totals.items()}
    _check_sample_size(recode, whole, subsets)
    estimates, errors = {key: values[0] for key, values in estimates_from(whole).items()}, {}
    if not subsets:
        _check_rates(recode, estimates["asfr_per_1000"])
    if cluster:
        replicates = estimates_from({name: whole[name] - total for name, total in tallies.totals.items()})
        errors = {key: survey.jackknife_error(values) for key, values in replicates.items() if _KEYS[key][-1]}
    else:
        tallies.notes.append(t("There are no clusters (v021), so there are no standard errors."))
    if part := only_group(recode):
        blank = replace(blank, survey=f"{blank.survey} ({part} only)")
        tallies.notes.append(
            t("The file holds only {part}, so its figures are not the country's. Give its [population].", part=part)
        )
    return _filled(blank, recode, estimates, errors, tallies.notes)


def _check_sample_size(recode: Recode, whole: dict[str, Array], subsets: list[Subset]) -> None:
    absent = [age_label(int(n)) for n in np.flatnonzero(whole["women"][0] == 0)]
    women = subsets[0].women if subsets else None
    if absent and not (subsets and absent == [age_label(0)]):
        template = marked("has too few women aged {names}: there are none, and a TFR needs every age.")
        if subsets:
            template = marked(
                "holds only {women}, and has too few women aged {names}: there are none, and a TFR needs every age."
            )
        raise InputError(recode.path, t(template, women=women, names=listed(absent)))
    if whole["interviewed"].sum() < MIN_WOMEN or not (subsets or _is_enough(whole)[0]):
        template = marked("has too few women: {min_women} aged 15-49 are needed, with some in every age group.")
        if subsets:
            template = marked(
                "holds only {women}, and has too few women: {min_women} aged 15-49 are needed, "
                "with some in every age group."
            )
        raise InputError(recode.path, t(template, women=women, min_women=MIN_WOMEN))


def _check_rates(recode: Recode, rates: Array) -> None:
    peaks_last = rates[-1] > max(_HIGHEST_LAST_RATE, 2 * rates[1:3].max())
    if rates.max() > _HIGHEST_RATE or peaks_last or not rates.any():
        shown = ", ".join(f"{rate:.0f}" for rate in rates)
        message = t(
            "gives an impossible age pattern of fertility: {rates} per 1,000 at ages 15-19 to 45-49. "
            "Check that v008, v011 and b3 are as they were supplied.",
            rates=shown,
        )
        raise InputError(recode.path, message)


def _all_women(recode: Recode, factor: str, unusual_breakdown: str | None) -> tuple[Array, list[str]]:
    ever_married = "v020" in recode and (recode.numbers("v020") == 1).any()
    ever_married |= "awfactt" in recode and bool((recode.numbers("awfactt") > 100).any())
    if not ever_married:
        return np.ones(len(recode.columns)), []
    if unusual_breakdown:
        template = marked("covers only ever-married women, so it can be grouped only by {names}.")
        raise InputError(recode.path, t(template, names=listed(BREAKDOWNS, "or")))
    if factor not in recode or not (recode.numbers(factor) >= 100).all():
        message = t("covers only ever-married women, and lacks their all-women factor, {factor}.", factor=factor)
        raise InputError(recode.path, message)
    note = t(
        "Only ever-married women were asked. {factor} adds the others, who are taken to be unexposed.", factor=factor
    )
    return recode.numbers(factor) / 100, [note]


def _is_enough(totals: dict[str, Array]) -> np.ndarray:
    every_age = (totals["years_lived"] > 0).all(axis=1) & (totals["women"] > 0).all(axis=1)
    return np.asarray(every_age & (totals["interviewed"].sum(axis=1) >= MIN_WOMEN))


def _groups(recode: Recode, variable: str, all_women: Array, blank: Extract, subsets: list[Subset]) -> list[Extract]:
    codes, unit = np.unique(recode.numbers(variable), return_inverse=True)
    if len(codes) > MAX_GROUPS:
        template = marked("has {count:,} values of {variable}; the limit is {limit:,} groups.")
        raise InputError(recode.path, t(template, count=len(codes), variable=variable, limit=MAX_GROUPS))
    tallies, labels = tally(recode, unit, len(codes), all_women), recode.labels.get(variable, {})
    enough, has_weight = _is_enough(tallies.totals) & ~np.isnan(codes), np.bincount(unit, recode.numbers("v005")) > 0
    names = [labels.get(int(code)) if code == code else "missing" for code in codes]
    no_weight = marked(
        "{count:,} of the {groups:,} groups of {variable} have weights (v005) that are all 0, as where the DHS leaves "
        "a region out of the national figures"
    )
    too_few = marked(
        "{count:,} of the {groups:,} groups of {variable} have too few women ({least} are needed, with some in every "
        "age group), or no value"
    )
    for template, left_out, is_fatal in (
        (no_weight, ~has_weight, False),
        (too_few, has_weight & ~enough, not enough.any()),
    ):
        # A value with no label could be one woman's own, so only labels are shown.
        named = [quoted(shorten(name)) for name, is_out in zip(names, left_out, strict=True) if name and is_out]
        message = t(template, count=left_out.sum(), groups=len(codes), variable=variable, least=MIN_WOMEN)
        message = said_of(message, listed(named[:20])) if named else message
        if left_out.any() and is_fatal:
            raise InputError(recode.path, f"{message}.")
        if left_out.any():
            tallies.notes.append(f"{message}. " + t("They are left out."))
    if not subsets:
        together = {name: total[enough].sum(axis=0, keepdims=True) for name, total in tallies.totals.items()}
        _check_rates(recode, estimates_from(together)["asfr_per_1000"][0])
    estimates, extracts = estimates_from(tallies.totals), []
    for n in np.flatnonzero(enough):
        name = names[n] if names[n] and names.count(names[n]) == 1 else f"{names[n] or variable} {codes[n]:g}"
        own = {key: values[n] for key, values in estimates.items()}
        extracts.append(_filled(replace(blank, group=name), recode, own, {}, tallies.notes))
    return extracts


def _blank_extract(recode: Recode, notes: list[str]) -> Extract:
    code, year = dhs_code(recode)[:2], year_of(recode)
    iso_code = ISO_CODES.get(code)
    country = recode.path.stem if code in ("", "ZZ") else f"{recode.path.stem} ({shorten(code)})"
    if iso_code:
        country = country_name(iso_code)
    return Extract(country, iso_code, year, f"{year} {survey_type(recode)}", notes=notes)


def _filled(
    blank: Extract, recode: Recode, values: dict[str, Array], errors: dict[str, Array], notes: list[str]
) -> Extract:
    extract = replace(blank, figures={}, lacking={}, notes=blank.notes + notes, noted_keys={})
    for key, (variables, how, _) in _KEYS.items():
        if key in values and np.isfinite(values[key]).all():
            has_error = key in errors and np.isfinite(errors[key]).all()
            sd = errors[key].round(3).tolist() if has_error else None
            origin = "; ".join(filter(None, [t(variables), t(how)]))
            extract.figures[key] = Figure(_typed(key, values[key]), f"{recode.path.name}: {origin}", sd)
        else:
            extract.lacking[key] = t(variables)
    if (need := extract.figures.get("unmet_need_pct")) and "v626a" not in recode:
        origin = t("{file}: v626 and v502; women in union, by the definition used before 2012", file=recode.path.name)
        extract.figures["unmet_need_pct"] = replace(need, origin=origin, is_stand_in=True)
        message = t(
            "unmet_need_pct is from v626, the older definition, which is usually a point or two lower than the "
            "DHS now publishes. Use a file with v626a, or add the survey's published indicators as another source."
        )
        extract.note_on("unmet_need_pct", message)
    return extract


def _typed(key: str, values: Array) -> Any:
    rounded = values.round(1 if key == "exposed_method_mix_pct" else 3).tolist()
    if "method" not in key:
        return rounded
    used = {name: shares for name, shares in zip(METHOD_NAMES, rounded, strict=True) if np.any(shares)}
    return used or {"other_modern": 0.0}
