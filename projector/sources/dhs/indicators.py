"""Baseline figures from the DHS's published indicators, however they were downloaded."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from projector.language import marked, t
from projector.model.arrays import AGES, age_label
from projector.sources.dhs.extract import Extract, Figure, breakdown_of

_USING = "Married women currently using"
# Each indicator's id, and its label in STATcompiler.
LABELS = {
    "FE_FRTR_W_TFR": "Total fertility rate 15-49",
    **{f"FE_FRTR_W_A{age}": f"Age specific fertility rate: {age_label(n)}" for n, age in enumerate(AGES)},
    "PR_WTFR_W_WFR": "Total wanted fertility rate",
    "FP_CUSM_W_ANY": f"{_USING} any method of contraception",
    "FP_CUSM_W_MOD": f"{_USING} any modern method of contraception",
    "FP_CUSA_W_MOD": "Current use of any modern method of contraception (all women)",
    "FP_CUSM_W_TRA": f"{_USING} any traditional method",
    "FP_CUSM_W_TFK": f"{_USING} any traditional or folk method",
    "FP_CUSM_W_FST": f"{_USING} female sterilization",
    "FP_CUSM_W_MST": f"{_USING} male sterilization",
    "FP_CUSM_W_IUD": f"{_USING} IUD",
    "FP_CUSM_W_IMP": f"{_USING} implants",
    "FP_CUSM_W_INJ": f"{_USING} injections",
    "FP_CUSM_W_PIL": f"{_USING} pill",
    "FP_CUSM_W_MCN": f"{_USING} condom",
    "FP_CUSM_W_LAM": f"{_USING} lactational amenorrhea",
    "FP_CUSM_W_RHY": f"{_USING} periodic abstinence",
    "FP_CUSM_W_WTH": f"{_USING} withdrawal",
    "FP_NADM_W_UNT": "Unmet need for family planning",
    "MA_MSTA_W_UNI": "Current marital status [Women]: Married or living in union",
    "FE_PPIS_W_MNI": "Mean duration postpartum insusceptible",
    "FE_PPID_W_MDI": "Median duration postpartum insusceptible",
    "CN_BFDR_C_MNA": "Mean duration of any breastfeeding",
    "CN_BFDR_C_MDA": "Median duration of any breastfeeding",
}
IN_UNION, UNMET_NEED = "MA_MSTA_W_UNI", "FP_NADM_W_UNT"
# Each key's indicators, the best first.
_KEYS = {
    "tfr": ["FE_FRTR_W_TFR"],
    "wanted_tfr": ["PR_WTFR_W_WFR"],
    "prevalence_pct": ["FP_CUSM_W_ANY"],
    "modern_prevalence_pct": ["FP_CUSM_W_MOD"],
    "all_women_modern_prevalence_pct": ["FP_CUSA_W_MOD"],
    "unmet_need_pct": [UNMET_NEED],
    "in_union_pct": [IN_UNION],
    "insusceptibility_months": ["FE_PPIS_W_MNI", "FE_PPID_W_MDI"],
    "breastfeeding_months": ["CN_BFDR_C_MNA", "CN_BFDR_C_MDA"],
}
_METHODS = {
    "FST": "female_sterilization", "MST": "male_sterilization", "IUD": "iud", "IMP": "implant", "INJ": "injectable",
    "PIL": "pill", "MCN": "condom", "LAM": "lam", "RHY": "periodic_abstinence", "WTH": "withdrawal",
}  # fmt: skip
_TRADITIONAL = ("periodic_abstinence", "withdrawal")
_AGE_LABELS = [age_label(position) for position in range(len(AGES))]
_AREAS = re.compile(r"(?i)\b(count(y|ies)|provinc|state|district|zone|depart[e]?ment|division|governorate)")
_LEVEL = re.compile(r"\s*\(L([0-9])\)$")
_ROUNDING = 0.051  # published figures have one decimal
_MOST_UNLISTED = 1.0  # points of use that a list of methods may lack and still be whole. An assumption.
ESSENTIAL = ("FE_FRTR_W_TFR", "FP_CUSM_W_ANY", "FP_CUSM_W_MOD")


@dataclass(frozen=True)
class Observation:
    country: str
    iso_code: str | None
    year: int
    survey: str
    category: str  # such as "Region"; empty for the whole country
    group: str
    indicator: str
    value: float
    sd: float | None
    file: str
    period: str  # such as "Five years preceding the survey", where the source says


def named(indicators: Iterable[str]) -> str:
    """With STATcompiler's English labels, by which they are found there."""
    return t("; ").join(f"{indicator} ({LABELS[indicator]})" for indicator in indicators)


def _breakdown_in(categories: Mapping[str, set[str]], by: str) -> str | None:
    """One category only: "Education" and "Education (2 groups)" hold the same women.

    Where no category is called a region, the one that cuts the country into the most areas stands for it.
    """
    pattern = rf"\b{re.escape(breakdown_of(by))}"
    if names := [name for name in sorted(categories) if re.search(pattern, name.casefold())]:
        return min(names, key=len)
    areas = [name for name, groups in categories.items() if _AREAS.search(name) or any(map(_LEVEL.search, groups))]
    return max(areas, key=lambda name: len(categories[name])) if areas and breakdown_of(by) == "region" else None


def _without_level(group: str, groups: set[str]) -> str:
    """STATcompiler writes "Bomi (L2)" where the API writes "..Bomi"."""
    if not (own := _LEVEL.search(group)):
        return group
    top = min(int(level[1]) for other in groups if (level := _LEVEL.search(other)))
    return ".." * (int(own[1]) - top) + group[: own.start()].lstrip(". ")


def extracts(observations: list[Observation], by: str | None) -> list[Extract]:
    """One for each survey or, with `by`, for each group of each."""
    categories: dict[tuple[str, str], dict[str, set[str]]] = {}
    for seen in observations:
        categories.setdefault((seen.country, seen.survey), {}).setdefault(seen.category, set()).add(seen.group)
    chosen = {survey: _breakdown_in(names, by) if by else "" for survey, names in categories.items()}
    found: dict[tuple[str, str, str | None], dict[str, list[Observation]]] = {}
    for seen in observations:
        name, is_age = seen.indicator, seen.group in _AGE_LABELS and "marr" not in seen.category.casefold()
        if not by and name == IN_UNION and is_age:
            name = f"{IN_UNION} {seen.group}"
        elif seen.category != chosen[seen.country, seen.survey]:
            continue
        found.setdefault((seen.country, seen.survey, seen.group if by else None), {}).setdefault(name, []).append(seen)
    results = []
    for (country, survey, group), candidates in found.items():
        if group:
            group = _without_level(group, categories[country, survey][chosen[country, survey] or ""])
        results.append(_extract(group, candidates))
    return results


def _settled(candidates: dict[str, list[Observation]], extract: Extract) -> dict[str, Observation]:
    """Each indicator's one value. Where the sources disagree, we do not choose."""
    values = {}
    for name, every in candidates.items():
        best = [seen for seen in every if seen.period.casefold().startswith("three")] or every
        best = [seen for seen in best if seen.group.casefold() == "total 15-49"] or best  # and not older women too
        low, high = min(seen.value for seen in best), max(seen.value for seen in best)
        if high - low > _ROUNDING:
            template = marked("{name} is given as both {low:g} and {high:g} for {survey}, so it is left out.")
            extract.notes.append(t(template, name=name, low=low, high=high, survey=best[0].survey))
            continue
        values[name] = best[0]
        if name == ESSENTIAL[0] and best[0].period and not best[0].period.casefold().startswith("three"):
            extract.note_on("tfr", t('tfr is for "{period}", where three years are usual.', period=best[0].period))
    return values


def _extract(group: str | None, candidates: dict[str, list[Observation]]) -> Extract:
    first = next(iter(candidates.values()))[0]
    extract = Extract(first.country, first.iso_code, first.year, first.survey, group)
    values = _settled(candidates, extract)
    _add_single_figures(extract, values)
    _add_figures_by_age(extract, values)
    _add_missing_total(extract.figures, values)
    _add_method_use(extract, values, first.file)
    extract.lacking = {key: how for key, how in extract.lacking.items() if key not in extract.figures}
    return extract


def _add_single_figures(extract: Extract, values: Mapping[str, Observation]) -> None:
    for key, indicators in _KEYS.items():
        best = named(indicators[:1])
        seen = next((values[name] for name in indicators if name in values), None)
        if seen is None:
            extract.lacking[key] = best
            continue
        origin = f"{seen.file}: {seen.indicator}"
        if LABELS[seen.indicator].startswith("Median"):
            origin = t("{origin}, a median", origin=origin)
            message = t("{key} is a median, where the model needs a mean: {indicators}.", key=key, indicators=best)
            extract.note_on(key, message)
        extract.figures[key] = Figure(seen.value, origin, seen.sd)


def _add_figures_by_age(extract: Extract, values: Mapping[str, Observation]) -> None:
    ages = {
        "asfr_per_1000": [f"FE_FRTR_W_A{age}" for age in AGES],
        "in_union_pct": [f"{IN_UNION} {a}" for a in _AGE_LABELS],
    }
    for key, names in ages.items():
        absent = [name for name in names if name not in values]
        if not absent:
            origin = t("{file}: {name} and the later ages", file=values[names[0]].file, name=names[0])
            extract.figures[key] = Figure([values[name].value for name in names], origin)
        elif absent != names:
            extract.lacking[key] = t("the other ages: {names}", names=", ".join(absent))
        elif key == "asfr_per_1000":
            extract.lacking[key] = t("FE_FRTR_W_A15 to FE_FRTR_W_A45 (Age specific fertility rate)")


def _add_missing_total(figures: dict[str, Figure], values: Mapping[str, Observation]) -> None:
    """Traditional use and one other total give the third."""
    if name := next((name for name in ("FP_CUSM_W_TFK", "FP_CUSM_W_TRA") if name in values), None):
        total, modern, traditional = figures.get("prevalence_pct"), figures.get("modern_prevalence_pct"), values[name]
        if modern and not total:
            figures["prevalence_pct"] = Figure(
                round(modern.value + traditional.value, 6), f"{modern.origin} plus {name}"
            )
        elif total and not modern:
            figures["modern_prevalence_pct"] = Figure(
                round(total.value - traditional.value, 6), t("{origin} less {name}", origin=total.origin, name=name)
            )


def _add_method_use(extract: Extract, values: Mapping[str, Observation], file: str) -> None:
    figures, key = extract.figures, "method_use_pct"
    total, modern = figures.get("prevalence_pct"), figures.get("modern_prevalence_pct")
    use = {name: values[f"FP_CUSM_W_{code}"].value for code, name in _METHODS.items() if f"FP_CUSM_W_{code}" in values}
    # Without both totals, a partial list would pass for all use, or what it lacks for traditional use.
    if total and use and (modern or total.value - sum(use.values()) <= _MOST_UNLISTED):
        figures[key] = Figure(use, t("{file}; the totals supply the other methods", file=file + ": FP_CUSM_W_*"))
    elif modern and not total and (use := {name: use[name] for name in use if name not in _TRADITIONAL}):
        figures[key] = Figure(use, t("{file}: FP_CUSM_W_*; modern methods only", file=file))
        extract.note_on(key, t("method_use_pct has only modern methods, since no total for any method is given."))
    else:
        extract.lacking[key] = t(
            "FP_CUSM_W_PIL, _INJ, _IMP and the like (Married women currently using each method), with the totals"
        )
        if total and modern:
            split = {"other_modern": modern.value, "other_traditional": round(total.value - modern.value, 6)}
            figures[key] = Figure(split, t("only modern and any-method use are given"))
            message = t("method_use_pct lists no method, so use counts as other_modern and other_traditional.")
            extract.note_on(key, message)
