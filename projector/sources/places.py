"""One idea of a place, whichever file it comes from, and the one way to join the places of two files."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import takewhile

from projector.sources.population.un_population import known_code
from projector.sources.text import plain_words

Spellings = Mapping[str, Sequence[str]]  # for a table's name, what other files call that place or its parts
_KINDS = "region|province|state|district|county|division|governorate|departement|department"
_WITH_ITS_KIND = re.compile(
    rf"(?P<before>.+) (?:{_KINDS})|(?:{_KINDS}) (?:of |de la |de l |des |du |de |d )?(?P<after>.+)"
)
_IN_BRACKETS = re.compile(r"(.*\S)\s*\((.+)\)")


@lru_cache(maxsize=65536)
def place_key(name: str) -> str:
    """The same whatever the case, accents, spaces and punctuation."""
    return "".join(plain_words(name)) or name.strip()


@dataclass(eq=False)
class Place:
    name: str
    parent: "Place | None" = None
    stated_level: float | None = None
    codes: tuple[str, ...] = ()
    other_names: tuple[str, ...] = ()
    mark: str = ""  # such as "line 20", for namesakes that nothing else tells apart
    is_subgroup: bool = False  # such as the urban people of its parent
    parts: list["Place"] = field(default_factory=list, repr=False)

    @property
    def lineage(self) -> list["Place"]:
        """From the broadest place down to this one. The whole, which has no name, is left out."""
        line, place = [], self if self.name else None
        while place and place.name:
            line.append(place)
            place = place.parent
        return line[::-1]

    @property
    def level(self) -> float:
        return len(self.lineage) if self.stated_level is None else self.stated_level

    @property
    def keys(self) -> set[str]:
        return {place_key(name) for name in (self.name, *self.other_names)}

    def is_called(self, text: str) -> bool:
        """By a name, a code or its mark; or by another name of the same country."""
        if place_key(text) in {*self.keys, *map(place_key, (*self.codes, self.mark))}:
            return True
        return (country := known_code(text)) is not None and country == known_code(self.name)

    def within(self) -> Iterator["Place"]:
        """Its parts, and theirs."""
        waiting = self.parts[::-1]
        while waiting:
            yield (place := waiting.pop())
            waiting += place.parts[::-1]


class Gazetteer:
    """The places of one file, as a tree under the whole."""

    def __init__(self) -> None:
        self.whole = Place("")
        self._made: dict[tuple[Place, str, int], Place] = {}
        self._coded: dict[tuple[object, str], list[Place]] = {}

    def part_of(self, parent: Place, name: str, namesake: int = 0) -> Place:
        """It is made if it is new. `namesake` counts the earlier places that have the same name and parent."""
        key = parent, place_key(name), namesake
        if (place := self._made.get(key)) is None:
            place = self._made[key] = Place(name, parent)
            parent.parts.append(place)
        return place

    def has_code(self, place: Place, column: object, code: str) -> None:
        """A file repeats a region's code beside each district, so a code is that of the place which holds them all."""
        line = place.lineage
        self._coded[column, code] = _shared([self._coded.get((column, code), line), line])

    def settle_codes(self) -> None:
        for (_, code), line in self._coded.items():
            if owner := next((place for place in reversed(line) if not place.is_subgroup), None):
                owner.codes += (code,)

    @cached_property
    def places(self) -> list[Place]:
        return list(self.whole.within())

    @cached_property
    def _index(self) -> dict[str, list[Place]]:
        index: dict[str, list[Place]] = {}
        for place in self.places:
            for key in {*place.keys, *map(place_key, (*place.codes, *filter(None, [place.mark])))}:
                index.setdefault(key, []).append(place)
        return index

    def named(self, name: str) -> list[Place]:
        return [place for place in self._index.get(place_key(name), ()) if place_key(name) in place.keys]

    @cached_property
    def _by_bare_name(self) -> dict[str, list[Place]]:
        index: dict[str, list[Place]] = {}
        for place in self.places:
            if bare := without_its_kind(place.name):
                index.setdefault(place_key(bare), []).append(place)
        return index

    def named_but_for_its_kind(self, name: str) -> list[Place]:
        """Where only one of the two files adds a word such as Region. Kano State is never Kano District."""
        return self.named(bare) if (bare := without_its_kind(name)) else self._by_bare_name.get(place_key(name), [])

    def coded(self, code: str) -> list[Place]:
        return [
            place for place in self._index.get(place_key(code), ()) if place_key(code) in map(place_key, place.codes)
        ]

    def pieces_of(self, text: str) -> list[str]:
        """Split at each comma that is not inside a name. "Newtown (North)" is read as "North, Newtown"."""
        if place_key(text) not in self._index and (bracketed := _IN_BRACKETS.fullmatch(text)):
            text = f"{bracketed[2]},{bracketed[1]}" if place_key(bracketed[1]) in self._index else text
        found, pieces = [], text.split(",")[:20]
        while pieces:
            joined = (",".join(pieces[:n]) for n in range(len(pieces), 1, -1))
            found.append(next((own for own in joined if place_key(own) in self._index or known_code(own)), pieces[0]))
            pieces = pieces[found[-1].count(",") + 1 :]
        return [piece.strip() for piece in found if piece.strip()]

    def called(self, pieces: Sequence[str]) -> list[Place]:
        """Those that one piece names, and that lie within what the others name."""
        times = Counter(map(place_key, pieces))
        found = [place for piece in pieces for place in self._index.get(place_key(piece), ())]
        if countries := set(map(known_code, pieces)) - {None}:
            found += [place for place in self.places if known_code(place.name) in countries]
        found = [
            place
            for place in dict.fromkeys(found)
            if all(sum(own.is_called(piece) for own in place.lineage) >= times[place_key(piece)] for piece in pieces)
        ]
        return [place for place in found if place.is_called(pieces[-1])] or found  # a parent usually comes first


def without_its_kind(name: str) -> str | None:
    found = _WITH_ITS_KIND.fullmatch(" ".join(plain_words(name)))
    return found and (found["before"] or found["after"])


def _shared(lineages: Iterable[list[Place]]) -> list[Place]:
    return [level[0] for level in takewhile(lambda level: len(set(level)) == 1, zip(*lineages, strict=False))]


def broadest(places: Iterable[Place]) -> list[Place]:
    places = list(places)
    level = min((place.level for place in places), default=0)
    return [place for place in places if place.level == level]


def described(place: Place, among: Sequence[Place] = ()) -> str:
    """As a user can type it. What it shares with all the others is left out."""
    shared = len(_shared([own.lineage[:-1] for own in (place, *among)])) if among else 0
    is_alone = sum(own.parent is place.parent and own.keys == place.keys for own in among) < 2
    return ", ".join([*(own.name for own in place.lineage[shared:]), *([] if is_alone else [place.mark])])
