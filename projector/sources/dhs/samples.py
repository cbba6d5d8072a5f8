"""Whom a women's file covers: which surveys, in which years, and whether it was cut down to some of the women."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

import numpy as np
import polars as pl

from projector.language import marked, t
from projector.model.arrays import AGES, Array, Mask
from projector.model.survey import STATUS_MONTHS
from projector.problems import InputError, shorten
from projector.sources.dhs.method_labels import NO_METHOD, methods_of
from projector.sources.dhs.recode import Recode

# Months to add to a date in the calendar of Afghanistan, Ethiopia or Nepal, from the distance between the calendars.
_CALENDAR_MONTHS = {"AF": 255, "ET": 92, "NP": -681}
# The first and last year of each phase, which is the third character of v000. Assumptions, made wide.
_PHASE_YEARS = {"3": (1991, 2001), "4": (1996, 2007), "5": (2002, 2012), "6": (2007, 2017), "7": (2012, 2022)}
_FIRST_YEAR, _WOMAN = 1984, 2  # of the DHS Program; the code of aidsex
# Months. Assumptions: fieldwork has paused for over a year, as in 2020, but no survey has taken four.
_SHORTEST_BREAK, _LONGEST_PAUSE, _LONGEST_FIELDWORK = 3, 18, 48
_FEWEST_TEENAGERS = 0.65  # for each woman aged 20-24. An assumption, below any sample of all women that we know of.

IN_UNION_KEYS = ("prevalence_pct", "modern_prevalence_pct", "method_use_pct", "unmet_need_pct", "redundant_use_pct")
MOTHERS_KEYS = ("insusceptibility_months", "breastfeeding_months")


@dataclass(frozen=True)
class Subset:
    """A file that holds only some of the women, and the figures that those women are enough for."""

    template: str
    supports: tuple[str, ...]
    values: Mapping[str, float] = field(default_factory=dict)

    @property
    def women(self) -> str:
        return t(self.template, **self.values)


_LARGE_SAMPLE = 500  # women
# A variable, a word of the label that makes it telling, the codes that a whole sample has, and the subset without them.
_TELLING_ANSWERS = (
    ("v536", "not active", (2, 3), Subset(marked("sexually active women"), ())),
    ("v536", "never", (0,), Subset(marked("women who have had sex"), MOTHERS_KEYS)),
    ("v213", "yes", (1,), Subset(marked("women who are not pregnant"), ())),
    ("v623", "infecund", (3,), Subset(marked("fecund women"), ())),
    ("v625a", "infecund", (3,), Subset(marked("fecund women"), ())),
    ("v626a", "no unmet", (7,), Subset(marked("women with a demand for contraception"), ())),
    ("v626a", "infecund", (9,), Subset(marked("fecund women"), ())),
)


def surveys_in(recode: Recode, most: int) -> list[Recode]:
    """Each survey's women. Appended surveys differ in v000, or in their dates."""
    if "aidsex" in recode:
        if not (is_woman := recode.numbers("aidsex") == _WOMAN).any():
            raise InputError(recode.path, t("holds only men (aidsex). Use the women's records."))
        recode = recode.of(is_woman)
    codes = recode.columns["v000"].cast(pl.String) if "v000" in recode else pl.repeat("", len(recode), eager=True)
    codes = codes.fill_null("")
    if codes.n_unique() > most or np.ptp(recode.numbers("v008")) > 1e4:
        message = t("has over {most} codes in v000, or impossible dates of interview in v008.", most=most)
        raise InputError(recode.path, message)
    parts = [recode.of((codes == code).to_numpy()) for code in codes.unique(maintain_order=True)]
    return [part.of(women) for part in parts for women in _rounds(part)]


def _rounds(recode: Recode) -> list[Mask]:
    """A break in fieldwork starts another survey if it is long, or if the same clusters come round again."""
    interview = recode.numbers("v008")
    starts: list[float] = []
    months, cluster = np.unique(interview), next((recode.numbers(n) for n in ("v001", "v021") if n in recode), None)
    for before, after in pairwise(months):
        is_new = after - before > _LONGEST_PAUSE
        if not is_new and after - before >= _SHORTEST_BREAK and cluster is not None:
            earlier = (interview <= before) & (interview >= max(starts, default=0))
            again = np.isin(cluster[interview >= after], cluster[earlier]).mean()
            # A few late or mistyped dates are no survey.
            is_new = again > 0.5 and min(earlier.mean(), (interview >= after).mean()) > 0.1
        if is_new:
            starts.append(after)
    which = np.searchsorted(starts, interview, side="right")
    return [which == position for position in range(len(starts) + 1)]


def dhs_code(recode: Recode) -> str:
    """The country's two letters and the phase, or nothing."""
    if "v000" not in recode:
        return ""
    value = recode.columns["v000"][0]
    return (value if isinstance(value, str) else recode.labels.get("v000", {}).get(int(value), "")).strip().upper()


def year_of(recode: Recode) -> int:
    """The middle of fieldwork."""
    code, interview = dhs_code(recode), recode.numbers("v008")
    if np.ptp(interview) > _LONGEST_FIELDWORK:
        template = marked(
            "has interviews over {span:.0f} years (v008), so it is not one survey. Keep one round in each file."
        )
        raise InputError(recode.path, t(template, span=np.ptp(interview) / 12))
    month = int(np.partition(interview, len(recode) // 2)[len(recode) // 2])
    shifts = [0]
    if shift := _CALENDAR_MONTHS.get(code[:2]):
        shifts = [shift, shift + 1200, 0]  # Nepal's first counts from a two-digit year; an analyst may have converted
    years = [1900 + (month + months - 1) // 12 for months in shifts]
    first, last = _PHASE_YEARS.get(code[2:3], (_FIRST_YEAR, date.today().year))
    year = next((year for year in years if first <= year <= last), years[0])
    if "v007" in recode and not shift and (stated := np.nanmedian(recode.numbers("v007"))) > 1900:
        year = int(stated)
    if not _FIRST_YEAR <= year <= date.today().year + 1:
        message = t(
            "is dated {year} by v007 and v008, which is no possible year for a DHS. "
            "Keep v000, and the dates in months as they were supplied.",
            year=year,
        )
        raise InputError(recode.path, message)
    return year


def survey_type(recode: Recode) -> str:
    """The file does not state it. A malaria survey, and an extract, have no questions on contraception."""
    return "AIS" if "aidsex" in recode else "DHS" if "v312" in recode else "survey"


def only_group(recode: Recode) -> str | None:
    """The one region or residence that is left, of several that are labelled."""
    names = []
    for variable in ("v024", "v025"):
        if variable in recode and len(labels := recode.labels.get(variable, {})) > 1:
            codes = recode.columns[variable].drop_nulls().unique()
            if len(codes) == 1:
                names.append(shorten(labels.get(int(codes[0]), variable)))
    return ", ".join(names) or None


def subsets_of(recode: Recode, is_ever_married_sample: bool) -> list[Subset]:
    interview, latest = recode.numbers("v008"), recode.numbers("b3_1")
    subsets = _marital_subsets(recode, is_ever_married_sample, (interview - recode.numbers("v011")) // 12)
    # Every ever-married woman has had sex, so among them that answer tells nothing.
    subsets += [
        subset for subset in _unseen_answers(recode) if not (subset.supports and (subsets or is_ever_married_sample))
    ][:1]
    if not np.isnan(latest).any():
        is_enough = (interview - latest).max() >= STATUS_MONTHS - 1
        subsets.append(Subset(marked("mothers"), MOTHERS_KEYS if is_enough else ()))
    if "v312" in recode:
        codes = np.unique(recode.numbers("v312"))
        methods = set(methods_of(codes[~np.isnan(codes)].astype(int).tolist(), recode.labels.get("v312", {})))
        if methods == {NO_METHOD}:
            subsets.append(Subset(marked("women who use no contraception"), ()))
        elif NO_METHOD not in methods:
            subsets.append(Subset(marked("users of contraception (or v312 is renumbered, with no labels)"), ()))
    return subsets


def _unseen_answers(recode: Recode) -> list[Subset]:
    """In a large sample, an answer that is labelled but that nobody gave shows a subset."""
    return [
        subset
        for name, word, codes, subset in _TELLING_ANSWERS
        if name in recode
        and word in " ".join(recode.labels.get(name, {}).values()).casefold()
        and len(recode) >= _LARGE_SAMPLE
        if not np.isin(values := recode.numbers(name), codes).any() and not np.isnan(values).mean() > 0.05
    ]


def _marital_subsets(recode: Recode, is_ever_married_sample: bool, age: Array) -> list[Subset]:
    if len(ages := np.unique(age)) > 3 * len(AGES) and len(age) > 500 and (ages[0] > 17 or ages[-1] < 47):
        return [Subset(marked("women aged {first:.0f} to {last:.0f}"), (), {"first": ages[0], "last": ages[-1]})]
    if (variable := next((name for name in ("v502", "v501") if name in recode), None)) is None:
        teenagers, next_group = (((age >= first) & (age < first + 5)).sum() for first in AGES[:2])
        is_short = not is_ever_married_sample and teenagers < _FEWEST_TEENAGERS * next_group
        return (
            [Subset(marked("some women, since so few are aged 15-19, and no v502 says which"), ())] if is_short else []
        )
    status = recode.numbers(variable)
    status = status[status < 9]
    in_union = np.isin(status, (1,) if variable == "v502" else (1, 2))
    if not in_union.any():
        return [Subset(marked("women who are not in union"), ())]
    if in_union.all():
        return [Subset(marked("women in union"), IN_UNION_KEYS)]
    return [Subset(marked("ever-married women"), IN_UNION_KEYS)] if status.all() and not is_ever_married_sample else []
