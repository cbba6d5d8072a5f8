"""Picks one of a table's populations, by its year and its place."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from projector.problems import InputError, listed, nearest, shorten
from projector.sources.population.census_layout import Published
from projector.sources.population.census_words import label_of
from projector.sources.population.un_population import known_code
from projector.sources.text import plain_words

_MOST_LISTED = 12


@dataclass(frozen=True)
class Wanted:
    year: int  # the file's choice, or else its baseline's
    place: str | None
    country: str | None  # the ISO code


@lru_cache(maxsize=4096)
def place_key(name: str) -> str:
    """The same for every way of writing a name."""
    return "".join(plain_words(name))


def chosen(populations: list[Published], wanted: Wanted, path: Path) -> Published:
    """The population with every name that is asked for and no others, but for those that all such populations share."""
    asked = _asked(populations, wanted.place) if wanted.place else []
    if not any(_is(name, part) for part in asked[:1] for one in populations for name in one.names):
        asked = [part for part in asked if known_code(part) != wanted.country or not wanted.country]  # the whole
    matches = [one for one in populations if all(any(_is(name, part) for name in one.names) for part in asked)]
    if not matches:
        names = list(dict.fromkeys(name for one in populations for name in one.names))
        slip = nearest(str(wanted.place), names[:5000])
        offer = f'Did you mean "{shorten(slip)}"?' if slip else f"It has: {_offered(populations)}."
        raise InputError(path, f'has no place "{shorten(str(wanted.place))}". {offer}')
    own = [one for one in matches if wanted.country and wanted.country in map(known_code, one.names)]
    matches = own or matches
    countries = {known_code(name) for one in matches for name in one.names if len(name) > 3} - {None}
    if len(years := sorted({one.year or 0 for one in matches})) > 1 and (own or len(countries) < 2):
        if wanted.year not in years:
            offer = listed([str(year) for year in years if year][-_MOST_LISTED:])
            raise InputError(path, f"has the years {offer}. Choose one with year = ... under [population].")
        matches = [one for one in matches if one.year == wanted.year]

    shared = set.intersection(*(set(one.names) for one in matches))
    fewest = min(len(one.names) for one in matches)
    whole = [one for one in matches if all(name in shared or any(_is(name, p) for p in asked) for name in one.names)]
    if len(whole) > 1:
        whole = [one for one in whole if len(one.names) == fewest]
    if len(whole) != 1:
        example = shorten(_described(matches[0], shared - {name for name in shared for p in asked if _is(name, p)}))
        message = f"has {len(matches):,} populations: {_offered(matches)}."
        raise InputError(path, f'{message} Choose one under [population], as in place = "{example}".')
    return whole[0]


def _asked(populations: list[Published], place: str) -> list[str]:
    """Commas part the names, unless they are within one."""
    names, parts, pieces = {place_key(name) for one in populations for name in one.names}, [], place.split(",")
    while pieces:
        count = next((n for n in range(len(pieces), 1, -1) if _is_known(",".join(pieces[:n]), names)), 1)
        parts.append(",".join(pieces[:count]))
        pieces = pieces[count:]
    return [part for part in parts if label_of(part).kind != "whole"]


def _is_known(name: str, keys: set[str]) -> bool:
    return place_key(name) in keys or known_code(name) is not None


def _is(name: str, asked: str) -> bool:
    return place_key(name) == place_key(asked) or ((code := known_code(asked)) is not None and code == known_code(name))


def _described(population: Published, left_out: set[str]) -> str:
    return ", ".join(name for name in population.names if name not in left_out) or "Total"


def _offered(populations: list[Published]) -> str:
    shared = set.intersection(*(set(one.names) for one in populations)) if len(populations) > 1 else set()
    names = list(dict.fromkeys(shorten(_described(one, shared)) for one in populations))
    return "; ".join(names[:_MOST_LISTED]) + f"; and {len(names) - _MOST_LISTED:,} more" * (len(names) > _MOST_LISTED)
