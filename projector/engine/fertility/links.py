"""A model is a list of links, each computing one quantity from others. Which links apply depends on the keys given."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model.arrays import Array, Mask

DETERMINANT_NAMES = {
    "marriage": marked("marriage"),
    "contraception": marked("contraception"),
    "postpartum": marked("postpartum"),
    "abortion": marked("abortion"),
    "infecundity": marked("infecundity"),
}


@dataclass(frozen=True)
class Caution:
    """A warning for inputs at which a formula departs from its published form."""

    applies: Callable[..., Mask]  # takes the formula's arguments
    template: str  # may use {year}
    undated: str = ""  # the same with no year, if a baseline can draw it
    kind: str = ""
    values: Mapping[str, float] = field(default_factory=dict)

    def warn(self, where: Mask, years: Array, notices: Notices) -> None:
        notices.warn_from_year(where, years, self.template, self.kind, self.undated, **self.values)


@dataclass(frozen=True, eq=False)
class Link:
    """`target = formula(*moving, *held)`.

    The first link that can give an unknown target its baseline value does so. From then on the target moves in
    proportion to the first of its links whose moving inputs move; held inputs keep their baseline values.
    """

    target: str
    formula: Callable[..., Array]
    moving: tuple[str, ...] = ()
    held: tuple[str, ...] = ()
    sets_level: bool = True  # False for a formula that gives only proportional change
    in_proportion: bool = True  # False where the target is simply what the formula gives
    compounds: bool = False  # True for one of several factors, which all apply
    tolerance: float | None = None  # a baseline value further than this from the formula draws a warning
    only_with: tuple[str, ...] = ()  # keys and flags that must be known besides the inputs
    unless: tuple[str, ...] = ()  # keys that rule the link out when they are known
    note: str = ""  # what to tell the user when the link sets the level
    note_kind: str = ""
    note_warns: bool = False  # True where the assumption could change a decision
    undefined: str = ""  # why the formula can fail to give a number
    caution: Caution | None = None

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.moving + self.held


@dataclass(frozen=True)
class PublishedModel:
    name: str
    effectiveness_set: str
    constants: Mapping[str, Array]
    links: tuple[Link, ...]  # every link comes after those that give its inputs
    determinants: tuple[str, ...]  # in the order in which they step down from total fecundity
    how_to_give: Mapping[str, str]  # in the user's keys, for a quantity that has no key or several
    usual_fecundity: tuple[float, float] | None = None
    too_fecund: str = ""  # what may explain an implied total fecundity above the usual
    by_age: bool = False  # whether fertility is projected age by age

    def keys_for(self, key: str) -> str:
        """What the user must add for the baseline to have this quantity."""
        return t(self.how_to_give[key]) if key in self.how_to_give else key

    @cached_property
    def keys(self) -> set[str]:
        return {key for link in self.links for key in (link.target, *link.inputs)}


@dataclass(frozen=True)
class Equations:
    """The links of a model that a set of baseline keys makes usable."""

    published: PublishedModel
    links: tuple[Link, ...]
    known: frozenset[str]

    @classmethod
    def of(cls, published: PublishedModel, given: Iterable[str]) -> "Equations":
        known = {*given, *published.constants}
        usable = []
        for link in published.links:
            if known.issuperset(link.inputs + link.only_with) and known.isdisjoint(link.unless):
                has_use = bool(link.moving) or link.tolerance is not None
                if has_use if link.target in known else link.sets_level:
                    usable.append(link)
                    known.add(link.target)
        return cls(published, tuple(usable), frozenset(known))

    def acting(self, levers: Collection[str], wanted: str | None = None) -> list[Link]:
        """The links through which these levers move other quantities, or the one that is wanted, in order."""
        moved, acting = set(levers), []
        for link in self.links:
            is_free = link.target not in moved or (link.compounds and link.target not in levers)
            if is_free and not moved.isdisjoint(link.moving):
                moved.add(link.target)
                acting.append(link)
        if wanted is None:
            return acting
        needed, leading = {wanted}, []
        for link in reversed(acting):
            if link.target in needed:
                needed.update(link.moving)
                leading.append(link)
        return leading[::-1]

    def moved_by(self, key: str) -> set[str]:
        """The key and everything that moves when it does."""
        return {key, *(link.target for link in self.acting([key]))}

    def rival_for(self, one: str, other: str) -> str | None:
        """A quantity that two levers would each move in their own way."""
        ways = {link.target: link for link in self.acting([one]) if not link.compounds}
        return next((link.target for link in self.acting([other]) if ways.get(link.target, link) is not link), None)

    def sources_of(self, targets: Iterable[str]) -> set[str]:
        """The targets and everything that they are computed from."""
        sources = set(targets)
        for link in reversed(self.links):
            if link.target in sources:
                sources.update(link.inputs)
        return sources

    def lacking_for(self, key: str) -> list[str]:
        """What the baseline must add before moving this key can move fertility."""
        moved = self.moved_by(key)
        for link in self.published.links:
            leads_on = link.target not in moved and "tfr" in self._could_move(link.target)
            lacks_inputs = link not in self.links and self.known.isdisjoint(link.unless)
            if lacks_inputs and leads_on and not moved.isdisjoint(link.moving):
                names = [name for name in (*link.inputs, *link.only_with) if name not in self.known] or [link.target]
                return list(dict.fromkeys(map(self.published.keys_for, names)))
        return []

    def _could_move(self, key: str) -> set[str]:
        """What the key would move if every input were known."""
        return Equations(self.published, self.published.links, self.known).moved_by(key)
