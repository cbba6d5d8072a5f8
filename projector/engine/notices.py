"""Warnings and refusals, each attached to the cases that it concerns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from projector.language import t
from projector.model.arrays import Array, Mask
from projector.problems import Location, Note, Problem

ANY_YEAR = 0  # for cases that each have a year of their own, which warnings then leave out

Figure = Array | str | float  # fills a field of a template; an array has a value for each case


@dataclass(frozen=True)
class Notice:
    cases: Mask  # one entry for each case, or one for all
    template: str  # in English, and ours alone: the user's text goes in `values`
    values: Mapping[str, Figure]
    location: Location = ()
    kind: str = ""  # for the warnings that a brief puts in its own words
    subject: str = ""  # the scenario or goal that it is about
    is_note: bool = False

    def text(self, case: int = 0) -> str:
        values = {
            name: value[min(case, len(value) - 1)].flat[0] if isinstance(value, np.ndarray) else value
            for name, value in self.values.items()
        }
        text = t(self.template, **values)
        if self.subject:
            text = t('"{name}": {text}', name=self.subject, text=text)
        return Note(text) if self.is_note else text


@dataclass(frozen=True)
class Notices:
    """Collects the warnings and refusals of a run. The views that `about` and `until` make share its lists."""

    warnings: list[Notice] = field(default_factory=list)
    refusals: list[Notice] = field(default_factory=list)
    subject: str = ""
    last_year: float = np.inf
    heeded: Mask | None = None  # the cases whose warnings are kept
    are_notes: bool = False

    def about(self, name: str) -> "Notices":
        """A view whose warnings start with a scenario's or a goal's name."""
        return replace(self, subject=name)

    def until(self, year: float) -> "Notices":
        """A view that drops the warnings of later years, which are computed but not reported."""
        return replace(self, last_year=year)

    def only(self, cases: Mask) -> "Notices":
        """A view that drops the warnings of the other cases."""
        return self if cases.all() else replace(self, heeded=cases)

    def as_notes(self) -> "Notices":
        """A view whose warnings are only notes."""
        return replace(self, are_notes=True)

    def warn(self, where: Mask | bool, template: str, kind: str = "", /, **values: Figure) -> None:
        """For what could change a decision."""
        where = where if self.heeded is None else _cases(where) & self.heeded
        if np.any(where):
            self.warnings.append(Notice(_cases(where), template, values, (), kind, self.subject, self.are_notes))

    def note(self, where: Mask | bool, template: str, kind: str = "", /, **values: Figure) -> None:
        """For a routine assumption, or a way to get more output. It is listed among the warnings."""
        self.as_notes().warn(where, template, kind, **values)

    def warn_from_year(
        self, where: Mask, years: Array, template: str, kind: str = "", undated: str = "", /, **values: Figure
    ) -> None:
        """Warn with `{year}` as the first year in which the condition holds. `undated` stands in for `ANY_YEAR`."""
        if years.flat[-1] > self.last_year:
            where = where & (years <= self.last_year)
        if np.any(where):
            first = where.any(axis=(2, 3)).argmax(axis=1)
            if years.flat[0] == ANY_YEAR:
                template = undated or template
            self.warn(where, template, kind, year=years.ravel()[first], **values)

    def refuse(self, where: Mask | bool, location: Location, template: str, **values: Figure) -> None:
        if np.any(where):
            self.refusals.append(Notice(_cases(where), template, values, location))

    def problems(self) -> list[Problem]:
        """The refusals of a run that has one case."""
        return [Problem(refusal.text(), refusal.location) for refusal in self.refusals]


def _cases(where: Mask | bool) -> Mask:
    mask = np.atleast_1d(where)
    return np.asarray(mask.reshape(len(mask), -1).any(axis=1))
