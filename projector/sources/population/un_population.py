"""The bundled extract of the UN's World Population Prospects, and its countries by name."""

import json
import re
import unicodedata
from collections.abc import Sequence
from functools import cache

import numpy as np

from projector.model.decades import Snapshots
from projector.problems import nearest, shorten
from projector.sources.bundled import DATA

CREDIT = "UN World Population Prospects (CC BY 3.0 IGO)"
FIRST_YEAR, LAST_YEAR = 1950, 2100


@cache
def countries() -> dict[str, list[str]]:
    """Each ISO code's names, the usual one first."""
    return {code: names for code, *names in json.loads((DATA / "countries.json").read_text(encoding="ascii"))}


def _plain(name: str) -> str:
    """Without accents, punctuation, or the words that official forms add or reorder."""
    letters = unicodedata.normalize("NFKD", name[:200].casefold())
    return "".join(word for word in re.findall(r"[^\W_]+", letters) if word not in ("the", "of"))


@cache
def _codes() -> dict[str, str]:
    codes = {_plain(name): code for code, names in countries().items() for name in names[1:]}
    return codes | {_plain(name): code for code, names in countries().items() for name in (code, names[0])}


def country_code(name: str) -> str:
    """The three-letter ISO code. Raises `ValueError` with the nearest name."""
    if code := _codes().get(_plain(name)):
        return code
    match = nearest(_plain(name), (key for key in _codes() if len(key) > 3))
    hint = f"Did you mean {countries()[_codes()[match]][0]}?" if match else "Give its name or ISO code."
    raise ValueError(f'"{shorten(name)}" is not among the {len(countries())} countries of the UN data. {hint}')


def snapshots(codes: Sequence[str]) -> Snapshots:
    rows = [list(countries()).index(code) for code in codes]
    with np.load(DATA / "wpp.npz") as extract:
        series = (
            extract[name][rows].astype(float) for name in ("population", "death_rates", "fertility_pattern", "timing")
        )
        return Snapshots(extract["years"].astype(float), *series)
