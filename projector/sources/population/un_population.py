"""The bundled extract of the UN's World Population Prospects, and its countries by name."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from projector.language import marked, t
from projector.model.arrays import Array, interpolation_weights
from projector.model.decades import Snapshots
from projector.problems import listed, nearest, shorten
from projector.sources.bundled import DATA
from projector.sources.text import plain_words

CREDIT = "UN World Population Prospects (CC BY 3.0 IGO)"
FIRST_YEAR, LAST_YEAR = 1950, 2100
_NO_DATA = marked(
    "Give its name or ISO code. For a small territory, leave it out, and give a census and rates_from instead."
)
LAST_ESTIMATED_YEAR = 2021  # of the TFR; later ones are the medium projection
_IN_FULL = {"st": "saint", "dem": "democratic", "rep": "republic"}


@dataclass(frozen=True)
class Country:
    code: str  # ISO's three letters
    number: int  # the UN's
    subregion: str  # the UN's
    names: list[str]  # the usual one first
    is_approximated: bool  # its sexes and death rates are its neighbours'

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def is_sub_saharan(self) -> bool:
        return self.subregion in ("Eastern Africa", "Middle Africa", "Southern Africa", "Western Africa")


@cache
def countries() -> dict[str, Country]:
    entries = json.loads((DATA / "countries.json").read_text(encoding="ascii"))
    return {entry["code"]: Country(**entry) for entry in entries}


def _plain(name: str) -> str:
    """Without accents, punctuation, or the words that official forms add or shorten."""
    return "".join(_IN_FULL.get(word, word) for word in plain_words(name) if word not in ("the", "of", "and"))


@cache
def _codes() -> dict[str, str]:
    codes = {_plain(name): code for code, country in countries().items() for name in country.names[1:]}
    return codes | {_plain(name): code for code, country in countries().items() for name in (code, country.name)}


@lru_cache(maxsize=4096)
def known_code(name: str) -> str | None:
    return _codes().get(_plain(name))


def country_code(name: str) -> str:
    """The three-letter ISO code. Raises `ValueError` with the names that it may stand for."""
    if code := known_code(name):
        return code
    slip, words = nearest(_plain(name), (key for key in _codes() if len(key) > 3)), set(plain_words(name))
    # A name that is part of others, as Korea is, is no slip for one that only looks like it.
    likely = [country.name for country in countries().values() if words and words <= set(plain_words(country.name))]
    likely = likely[:4] or ([countries()[_codes()[slip]].name] if slip else [])
    hint = t("Did you mean {match}?", match=listed(likely, "or")) if likely else t(_NO_DATA)
    template = marked('"{typed}" is not among the {count} countries of the UN data. {hint}')
    raise ValueError(t(template, typed=shorten(name), count=len(countries()), hint=hint))


def snapshots(codes: Sequence[str]) -> Snapshots:
    rows = [list(countries()).index(code) for code in codes]
    names = ("population", "death_rates", "fertility_pattern", "timing")
    return Snapshots(_extract("years").astype(float), *(_extract(name)[rows].astype(float) for name in names))


@cache
def _extract(name: str) -> Array:
    """Unpacked once, since the page loads a plan again at every step of a slider."""
    with np.load(DATA / "wpp.npz") as extract:
        return np.asarray(extract[name])


def sub_saharan(codes: Iterable[str | None]) -> Array:
    """1 for a country in sub-Saharan Africa, 0 for another, and nan where there is none."""
    return np.array([countries()[code].is_sub_saharan if code else np.nan for code in codes], dtype=float)


@cache
def by_number() -> dict[int, Country]:
    return {country.number: country for country in countries().values()}


@cache
def _yearly_tfr() -> Array:
    return _extract("tfr").astype(float)


def rows_of(codes: Iterable[str | None]) -> Array:
    """Each country's place in the extract, and nan where there is none."""
    rows = {code: row for row, code in enumerate(countries())}
    return np.array([rows[code] if code else np.nan for code in codes], dtype=float)


def yearly_tfr(rows: Array, years: Array) -> Array:
    """Estimates, and then the medium projection; nan with no country, or outside the UN's years."""
    is_known = ~np.isnan(rows) & (years >= FIRST_YEAR) & (years <= LAST_YEAR)
    if not is_known.any():
        return np.full(is_known.shape, np.nan)
    columns = np.clip(years, FIRST_YEAR, LAST_YEAR).astype(int) - FIRST_YEAR
    return np.where(is_known, _yearly_tfr()[np.nan_to_num(rows).astype(int), columns].round(3), np.nan)


def un_tfr(code: str, year: int) -> tuple[float, str]:
    """The UN's TFR, and where it comes from. Outside its years, the nearest is taken."""
    tfr = round(float(_yearly_tfr()[list(countries()).index(code), _nearest_year(year) - FIRST_YEAR]), 2)
    return tfr, un_tfr_origin(year)


def un_tfr_origin(year: int) -> str:
    year = _nearest_year(year)
    if year <= LAST_ESTIMATED_YEAR:
        return t("the UN's estimate for {year} (World Population Prospects 2022), not a survey's figure", year=year)
    return t("the UN's projection for {year} (World Population Prospects 2022), not a survey's figure", year=year)


def _nearest_year(year: int) -> int:
    return min(max(year, FIRST_YEAR), LAST_YEAR)


def un_asfr_per_1000(code: str, year: int) -> list[float]:
    known = snapshots([code])
    (shares,) = interpolation_weights(np.array([float(year)]), known.years) @ known.fertility_pattern[0]
    return [round(200 * un_tfr(code, year)[0] * float(share), 1) for share in shares]
