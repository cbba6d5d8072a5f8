"""Picks one of a table's populations, by its year and its place."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from projector.language import marked, t
from projector.problems import InputError, listed, nearest, shorten
from projector.sources.population.census_ages import Remarks, age_groups
from projector.sources.population.census_layout import Published
from projector.sources.population.census_words import FEMALE, label_of
from projector.sources.population.un_population import known_code
from projector.sources.text import plain_words

_MOST_LISTED, _MOST_SUMMED = 12, 1000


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
    """The population that has exactly the names asked for, ignoring any name that all candidates share."""
    asked = _asked(populations, wanted)
    matches = [one for one in populations if all(_count(one, part) >= asked.count(part) for part in asked)]
    if not matches:
        names = list(dict.fromkeys(name for one in populations for name in one.names))
        slip = nearest(str(wanted.place), names[:5000])
        if slip:
            offer = t('Did you mean "{match}"?', match=shorten(slip))
        else:
            offer = t("It has: {names}.", names=_offered(populations))
        raise InputError(path, t('has no place "{typed}". {offer}', typed=shorten(str(wanted.place)), offer=offer))
    matches = _of_country_and_year(matches, wanted, path)

    shared = _shared(matches)
    whole = [
        one
        for one in matches
        if all(any(_same_place(name, part) for part in asked) for name in _own_names(one, shared))
    ]
    whole = _with_fewest_names(whole) or _named_for_country(matches, shared, wanted.country)
    if len(whole) != 1:
        example = shorten(", ".join([*asked, *_own_names(matches[0], shared)]))
        template = marked(
            'has {count:,} populations: {names}. Choose one under [population], as in place = "{example}".'
        )
        raise InputError(path, t(template, count=len(matches), names=_offered(matches), example=example))
    return whole[0]


def _of_country_and_year(matches: list[Published], wanted: Wanted, path: Path) -> list[Published]:
    is_by_country = all(map(_countries, matches))
    if is_by_country:
        matches = [one for one in matches if wanted.country in _countries(one)] or matches
    is_one_country = not is_by_country or bool(set.intersection(*map(_countries, matches)))
    if len(years := sorted({one.year or 0 for one in matches})) > 1 and is_one_country:
        if wanted.year not in years:
            offer = listed([str(year) for year in years if year][-_MOST_LISTED:])
            message = t("has the years {offer}. Choose one with year = ... under [population].", offer=offer)
            raise InputError(path, message)
        matches = [one for one in matches if one.year == wanted.year]
    return matches


def _with_fewest_names(populations: list[Published]) -> list[Published]:
    fewest = min((len(one.names) for one in populations), default=0)
    return [one for one in populations if len(one.names) == fewest]


def _named_for_country(populations: list[Published], shared: Counter[str], country: str | None) -> list[Published]:
    """A province may have its country's name, so the name counts only if the other populations add up to it."""
    alone = [one for one in populations[:_MOST_SUMMED] if len(_own_names(one, shared)) == 1]
    named = [one for one in alone if country and known_code(_own_names(one, shared)[0]) == country]
    if len(named) != 1 or not (size := _size(named[0])):
        return []
    times = sum(_size(one) for one in alone if one is not named[0]) / size
    return named if round(times) in (1, 2, 3) and abs(times - round(times)) < 0.005 else []


def _size(population: Published) -> float:
    return float(age_groups(population.entries(FEMALE)[:_MOST_SUMMED], True, Remarks())[1].sum())


def _countries(population: Published) -> set[str | None]:
    return {known_code(name) for name in population.names if len(name) > 2} - {None}


def _count(population: Published, asked: str) -> int:
    return sum(_same_place(name, asked) for name in population.names)


def _shared(populations: list[Published]) -> Counter[str]:
    shared = Counter(populations[0].names)
    for population in populations:
        shared &= Counter(population.names) if shared else shared
    return shared


def _own_names(population: Published, shared: Counter[str]) -> list[str]:
    return list((Counter(population.names) - shared).elements() if shared else population.names)


def _asked(populations: list[Published], wanted: Wanted) -> list[str]:
    """The names in `place`, split at each comma that is not inside a name. A name for the whole is left out."""
    if not wanted.place:
        return []
    names, parts, pieces = {place_key(name) for one in populations for name in one.names}, [], wanted.place.split(",")
    while pieces:
        count = next((n for n in range(len(pieces), 1, -1) if _is_known(",".join(pieces[:n]), names)), 1)
        parts.append(",".join(pieces[:count]).strip())
        pieces = pieces[count:]
    return [
        part
        for part in parts
        if any(_count(one, part) for one in populations)
        or not (label_of(part).kind == "whole" or (wanted.country and known_code(part) == wanted.country))
    ]


def _is_known(name: str, keys: set[str]) -> bool:
    return place_key(name) in keys or known_code(name) is not None


def _same_place(name: str, asked: str) -> bool:
    return place_key(name) == place_key(asked) or ((code := known_code(asked)) is not None and code == known_code(name))


def _offered(populations: list[Published]) -> str:
    shared = _shared(populations) if len(populations) > 1 else Counter()
    names = list(dict.fromkeys(shorten(", ".join(_own_names(one, shared)) or "Total") for one in populations))
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED:] = [t("and {count:,} more", count=len(names) - _MOST_LISTED)]
    return t("; ").join(names)


def joined_by_name(populations: list[Published], places: Sequence[str], wanted: Wanted) -> list[Published | None]:
    """Each place's own population: the broadest that has its name. None where there is none, or there are two."""
    in_country = [one for one in populations if wanted.country in _countries(one)]
    populations = in_country if in_country and all(map(_countries, populations)) else populations
    if len({one.year for one in populations}) > 1:
        populations = [one for one in populations if one.year == wanted.year]
    by_name: dict[str, list[Published]] = {}
    shared = _shared(populations) if len(populations) > 1 else Counter()
    for one in populations:
        for key in set(map(place_key, _own_names(one, shared))):
            by_name.setdefault(key, []).append(one)
    broadest = (_with_fewest_names(by_name.get(place_key(place), [])) for place in places)
    return [found[0] if len(found) == 1 else None for found in broadest]
