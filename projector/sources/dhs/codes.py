"""Brings a women's file back to the DHS's codes. R and other tools renumber them on saving, so labels come first."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from projector.language import marked, t
from projector.problems import listed
from projector.sources.dhs.recode import Recode
from projector.sources.text import plain_words

_YES_OR_NO = {0: r"^no\b|^non\b|^not\b", 1: r"^yes|^oui|^si$|^sim$"}
_FECUNDITY = {3: r"infecund|menopaus", 2: r"amenor", 1: r"pregnant", 0: r"fecund"}
_NEED = {
    7: r"no unmet|desire|wants? (a )?birth",
    1: r"unmet.*spac",
    2: r"unmet.*limit",
    3: r"using.*spac",
    4: r"using.*limit",
    5: r"spacing failure",
    6: r"limiting failure",
    0: r"never had sex",
    8: r"no sex|not married",
    9: r"infecund|menopaus",
}
# Each variable's codes, with the labels that stand for them. The first pattern that matches decides.
_MEANINGS: dict[str, dict[int, str]] = {
    "aidsex": {2: r"^(female|wom[ae]n|femme)", 1: r"^(male|m[ae]n|homme)"},
    "v020": {1: r"ever married", 0: r"all wom"},
    "v213": _YES_OR_NO,
    "v313": {0: r"^no method|^not using", 1: r"folk", 2: r"tradition", 3: r"modern"},
    "v404": _YES_OR_NO,
    "v405": _YES_OR_NO,
    "v406": _YES_OR_NO,
    "v501": {
        0: r"^never|^single|^jamais|^celibat",
        5: r"not living|no longer|separ",
        4: r"divorc",
        3: r"widow|^veuve",
        2: r"living|cohabit",
        1: r"married|^mariee",
    },
    "v502": {0: r"^never|^jamais", 2: r"^former|^previous|^ancienne", 1: r"^current|^actuelle|^married|^in union"},
    "v536": {0: r"^never", 3: r"not active.*not post", 2: r"not active", 1: r"^active"},
    "v623": _FECUNDITY,
    "v625a": _FECUNDITY,
    "v626": _NEED,
    "v626a": _NEED,
    "p32": {2: r"still|born dead", 1: r"live", 3: r"miscarr", 4: r"abort"},
}
_MISSING, _NO_ANSWER = 99, r"^missing|^na$|don ?t know|^dk$"
_UNCODED = {"v133", "v201", "v613", "b7"}  # numbers, unless they were saved as categories


def with_dhs_codes(recode: Recode) -> tuple[Recode, list[str]]:
    """A variable that cannot be read for certain is dropped, with a note."""
    columns, doubtful = recode.columns, []
    for name in recode.columns.columns:
        stem, labels = name.partition("_")[0], recode.labels.get(name, {})
        if stem not in _MEANINGS and not (stem in _UNCODED and any(map(str.isdecimal, labels.values()))):
            continue
        values = recode.numbers(name)
        used = np.unique(values[~np.isnan(values)]).tolist()
        codes = _standard(used, labels, _MEANINGS[stem]) if stem in _MEANINGS else _numbers(used, labels)
        if codes is None:
            doubtful.append(name)
        elif any(code != own for own, code in codes.items()):
            columns = columns.with_columns(pl.col(name).cast(pl.Float64).replace(codes))
    template = marked("The codes of {names} are not the DHS's, and no labels explain them, so they are not used.")
    notes = [t(template, names=listed(doubtful))] if doubtful else []
    return replace(recode, columns=columns.drop(doubtful)), notes


def _standard(used: list[float], labels: Mapping[int, str], meanings: Mapping[int, str]) -> dict[float, float] | None:
    patterns = {_MISSING: _NO_ANSWER, **meanings}
    understood: dict[float, float] = {}
    for own, label in labels.items():
        words = " ".join(plain_words(label))
        code = int(label) if label.isdecimal() else next((c for c, p in patterns.items() if re.search(p, words)), None)
        if code is not None:
            understood[own] = code
    is_renumbered = any(code not in (own, _MISSING) for own, code in understood.items())
    others = [own for own in used if own not in understood and own not in (9, _MISSING)]
    if others and (is_renumbered or any(own not in meanings for own in others)):
        return None
    return understood


def _numbers(used: list[float], labels: Mapping[int, str]) -> dict[float, float]:
    """A label that is no number is a reply such as "don't know", for which the DHS has codes in the nineties."""
    if all(int(label) == code for code, label in labels.items() if label.isdecimal()):
        return {}
    return {own: float(label) if (label := labels.get(int(own), "")).isdecimal() else 98.0 for own in used}
