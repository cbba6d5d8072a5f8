"""A census table's places and its unit, and the population that a file asks for."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from pathlib import Path

from projector.language import marked, t
from projector.problems import InputError, Remark, listed, nearest, shorten
from projector.sources.joining import some_names
from projector.sources.places import Place, broadest, described, place_key
from projector.sources.population.census import Census, added_up, census_from, read_populations
from projector.sources.population.census_sheet import entries_of
from projector.sources.population.census_words import label_of
from projector.sources.population.un_population import known_code
from projector.sources.sums import is_telling, rounding_of, totals_among
from projector.sources.totals import SUBTOTAL

_MOST_SUMMED = 5000  # places, above which totals are known only by their names
_NEAR_THE_UN = 0.15  # an assumption: a census and the UN's count seldom differ by more
_PARTS_WITHIN = 0.005  # of their total. An assumption, for rounding.
_IN_THOUSANDS = re.compile(
    r"(?i)\b(in|en|em|units?:?) +(thousands|milliers|milhares|1[ ,.]?000s?)\b(?! of (square|sq|hect))|\ben miles\b"
    r"|\((thousands?|milliers|miles|milhares|x ?1[ ,.]?000|['\u2019]?000s?)\)|thousands? (of )?(persons|people)"
    r"|miles de (personas|habitantes)|milliers d.habitants|mil pessoas"
)


class NoWhole(InputError):
    """The table has several populations, and none stands for all of it."""


@dataclass(frozen=True)
class Wanted:
    """What a file says of its census."""

    path: Path
    sheet: str | None
    unit: str | None
    year: int  # the file's choice, or else its baseline's
    country: str | None  # the ISO code
    people: float | None  # of that country, by the UN


class CensusTable:
    def __init__(self, wanted: Wanted) -> None:
        self.wanted, self.sheet = wanted, read_populations(wanted.path, wanted.sheet)
        self.places, self._read = self.sheet.places, dict[Place, Census]()
        self._says_thousands = bool(_IN_THOUSANDS.search(f"{self.sheet.above} {self.sheet.below}"))
        self.unit = 1000.0 if wanted.unit == "thousands" or (self._says_thousands and not wanted.unit) else 1.0
        largest = max(map(self._size, [*self.sheet.populations][:20])) if self.unit > 1 and not wanted.unit else 0
        if largest > 2 * (wanted.people or math.inf):  # the words are about something else
            self.unit, self._read = 1.0, {}
        if len(every := list(self.places.whole.within())) <= _MOST_SUMMED:
            for place in [*reversed(every), self.places.whole]:
                self._nest(place)

    def _refusal(self, template: str, **values: object) -> InputError:
        return InputError(self.wanted.path, t(template, **values))

    def year_of(self, place: Place) -> int | None:
        """Raises `InputError` if the place has several years, but not the one that is wanted."""
        years = next(filter(None, map(self.sheet.populations.get, chain([place], place.within()))), [None])
        if len(years) > 1 and self.wanted.year not in years:
            template = marked("has the years {offer}. Choose one with year = ... under [population].")
            raise self._refusal(template, offer=listed(sorted(str(year) for year in years if year)[-12:]))
        return next(iter(years)) if len(years) == 1 else self.wanted.year

    def stated_year(self, place: Place) -> int | None:
        in_title = set(re.findall(r"\b(?:19[5-9]|20[0-9])[0-9]\b", self.sheet.above))
        return self.year_of(place) or (int(in_title.pop()) if len(in_title) == 1 else None)

    def census_of(self, place: Place) -> Census:
        """In persons. A place with no counts of its own has those of its parts."""
        if place in self._read:
            return self._read[place]
        if by_year := self.sheet.populations.get(place):
            census = census_from(entries_of(by_year[self.year_of(place)]), self.wanted.path, self.unit == 1)
            census = replace(census, counts=tuple(own * self.unit for own in census.counts))
        elif len(set(map(self.year_of, parts := self._making_up(place)))) != 1:
            raise self._refusal(marked('has no counts of one year for all of "{name}".'), name=described(place))
        else:
            census = added_up([self.census_of(part) for part in parts])
        return self._read.setdefault(place, census)

    def _making_up(self, place: Place) -> list[Place]:
        """Its urban and rural people if it has both, or else its named parts, or else its only subgroup."""
        residences = [own for own in place.parts if own.is_subgroup and label_of(own.name).kind == "residence"]
        if {"urb", "rur"} <= {word for own in residences for word in re.findall("urb|rur", place_key(own.name))}:
            return residences
        return [own for own in place.parts if not own.is_subgroup] or (place.parts if len(place.parts) == 1 else [])

    def _size(self, place: Place) -> float:
        with suppress(InputError):
            return self.census_of(place).total
        return 0.0

    def _nest(self, place: Place) -> None:
        """Puts each part that is the sum of others above them."""
        if len(parts := [own for own in place.parts if not own.is_subgroup]) < (2 if place.name else 3):
            return
        sizes = [round(self._size(own), 3) for own in parts]
        women = [self.census_of(own).counts[0].sum() if size else 0 for own, size in zip(parts, sizes, strict=True)]

        def has_their_women(row: int, rows: list[int]) -> bool:
            return math.isclose(women[row], sum(women[n] for n in rows), rel_tol=0.006 if rows[1:] else 1e-9)

        def is_sure(row: int, rows: list[int]) -> bool:
            name, is_exact = place_key(parts[row].name), is_telling(sizes[row], [sizes[n] for n in rows])
            if len(rows) == 1:  # a town with its district's people; but not one of many made-up places of one size
                is_exact = place_key(parts[rows[0]].name) in name or (is_exact and len(set(sizes)) > len(sizes) / 2 > 5)
            return has_their_women(row, rows) and (is_exact or ("total" in name and len(rows) > 1))

        rounding = rounding_of(sizes) * (6 if self.unit > 1 else 1)  # each age was rounded apart
        above = totals_among(sizes, has_their_women, rounding)
        # Lesser sums count too, if they make one tree of several levels.
        if above.count(-1) > 1 or sum(above.count(row) > 1 for row in set(above) - {-1}) < 2:
            above = totals_among(sizes, is_sure, rounding)
        if len(parts) == 2:  # a region's only district, and its subtotal
            is_named = [bool(re.search(SUBTOTAL, own.name)) for own in parts]
            is_same = sizes[0] == sizes[1] > 0 and women[0] == women[1]
            is_one = is_same and (any(is_named) or is_telling(sizes[0], sizes[1:]))
            above = [-1, -1] if not is_one else [-1, 0] if is_named[0] else [1, -1]
        for part, row in zip(parts, above, strict=True):
            if row >= 0:
                part.parent = parts[row]
                parts[row].parts.append(part)
        place.parts = [own for own in place.parts if own.parent is place]

    @cached_property
    def country(self) -> Place | None:
        """The file's country, in a table of several."""
        places = [own for own in self.places.places[:_MOST_SUMMED] if len(own.name) > 3 or own.name.isupper()]
        named = broadest(own for own in places if self._is_its_name(own.name))
        if len(named) != 1 or (self.places.whole in self.sheet.populations and self._is_the_country(self.places.whole)):
            return None
        countries = {known_code(own.name) for own in places if own.level == named[0].level} - {None}
        return named[0] if len(countries) > 1 or self._is_the_country(named[0]) else None

    def _is_the_country(self, place: Place) -> bool:
        """A province may have its country's name, so the name is not enough."""
        return math.isclose(self._size(place), self.wanted.people or 0, rel_tol=_NEAR_THE_UN)

    def _is_its_name(self, name: str) -> bool:
        return known_code(name) == (self.wanted.country or "")

    def chosen(self, asked: str | None) -> Place:
        pieces = self.places.pieces_of(asked or "")
        if dated := [own for own in pieces if label_of(own).kind == "year" and not self.places.called([own])]:
            self.wanted, self._read = replace(self.wanted, year=label_of(dated[0]).year), {}
            pieces.remove(dated[0])
        for_the_whole = [own for own in pieces if label_of(own).kind == "whole" or self._is_its_name(own)]
        pieces = [own for own in pieces if own not in for_the_whole or self.places.called([own])]
        if not (found := self.places.called(pieces) if pieces else self._whole()):
            names = list(dict.fromkeys(place.name for place in self.places.places[:_MOST_SUMMED]))
            offer = t("It has: {names}.", names=some_names(names or ["Total"]))
            if slip := nearest(str(asked), names):
                offer = t('Did you mean "{match}"?', match=shorten(slip))
            raise self._refusal(marked('has no place "{typed}". {offer}'), typed=shorten(str(asked)), offer=offer)
        found = broadest([own for own in found if found[1:] and self.country in own.lineage] or found)
        if names := [self._to_type(place, found[:40]) for place in found[:40] if found[1:]]:
            names += [place.name for place in found[40:]]  # only counted
            template = marked(
                'has {count:,} populations: {names}. Choose one under [population], as in place = "{example}".'
            )
            raise NoWhole(self.wanted.path, t(template, count=len(found), names=some_names(names), example=names[0]))
        return found[0]

    def _to_type(self, place: Place, among: list[Place]) -> str:
        """In full, if the short name would choose another place."""
        short = described(place, among)
        return (
            short
            if broadest(self.places.called(self.places.pieces_of(short))) == [place]
            else described(place, [*among, self.places.whole])
        )

    def _whole(self) -> list[Place]:
        """The one population that stands for the table; or else those among which the user must choose."""
        place = self.country or self.places.whole
        while place not in self.sheet.populations and len(place.parts) == 1:
            place = place.parts[0]
        if place in self.sheet.populations or any(own.is_subgroup for own in self._making_up(place)):
            return [place]
        parts = self._making_up(place) or place.parts
        sizes = list(map(self._size, parts[:_MOST_SUMMED]))
        total = sum(sizes)
        # One that the others add up to. They may do so several times over if it has the country's name.
        for own, size in zip(parts, sizes, strict=False):
            times = (2, 3, 4) if self._is_its_name(own.name) else (2,) if len(parts) > 2 else ()
            if size and any(abs(total / size - n) < 0.005 for n in times):
                return [own]
        return [place] if len(parts) <= _MOST_SUMMED and self._is_the_country(place) else parts

    def remarks(self) -> list[Remark]:
        """On the table as a whole."""
        remarks = self.sheet.warnings[:20]
        if self.unit > 1 and not self.wanted.unit:
            remarks.append(Remark(marked("Its title or its footer says thousands, so it is read so."), is_note=True))
        elif self._says_thousands and not self.wanted.unit:
            template = marked(
                "It says thousands, which would be too many people, so it is read as persons. If that is wrong, add "
                'unit = "thousands" under [population].'
            )
            remarks.append(Remark(template))
        return remarks

    def doubts_on(self, place: Place, asked: str | None) -> Iterator[Remark]:
        total, parts = self._size(place), self._making_up(place)
        called = self.places.called(self.places.pieces_of(asked))[:40] if asked else []
        lower = [own for own in called if own.level > place.level and place.keys & own.keys and not own.is_subgroup]
        if others := [own for own in lower if self._size(own) != total]:
            template = marked('A place at a lower level has that name too. To read it, give place = "{name}".')
            yield Remark(template, {"name": self._to_type(others[0], others)})
        in_parts = sum(map(self._size, parts)) if parts[1:] and parts[0].is_subgroup else 0
        if in_parts and not math.isclose(in_parts, total, rel_tol=_PARTS_WITHIN):
            template = marked("Its total is {total:,.0f}, but its urban and rural people add up to {parts:,.0f}.")
            yield Remark(template, {"total": total, "parts": in_parts})

    def remark_on(self, place: Place, asked: str | None) -> list[Remark]:
        name = ", ".join(filter(None, [described(place) or "Total", str(self.year_of(place) or "")]))
        count = sum(map(len, self.sheet.populations.values()))
        template = marked('Of its {count:,} populations, "{name}" is read: {total:,.0f}.')
        if place not in self.sheet.populations:
            count = len(self._making_up(place))
            template = marked(
                'It has no row for "{name}", so {count:,} parts are added up: {total:,.0f}. Is any missing?'
            )
        elif count == 1 and (asked or all(known_code(own.name) for own in place.lineage)):
            return []
        elif count == 1:
            template = marked('Its one population is "{name}": {total:,.0f}.')
        return [Remark(template, {"count": count, "name": shorten(name), "total": self.census_of(place).total})]
