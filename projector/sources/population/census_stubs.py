"""Gives each row of a block the labels beside its counts: its own, and those carried down from the rows above."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from projector.sources.population.census_blocks import Column, cell_at, is_number
from projector.sources.population.census_words import (
    FEMALE,
    MALE,
    OTHER,
    SEXES,
    TOTAL,
    UNSTATED,
    Label,
    label_of,
    labels_together,
)
from projector.sources.table import Row

_NO_AGE_GROUP = re.compile(r"(?i)m[eé]dian|\bmean\b|average|moyen|promedio|ratio|\b(months?|mois|m[eê]s(es)?|dias)\b")
_INDENTED = "place"  # with its depth, the dimension of a name
_MOST_ROWS_OF_ONE = 1000
_REPEATS = 1.4  # times that each label stands in a column, if it comes round again under other labels

Dimension = tuple[str, int]
State = dict[Dimension, Label]


@dataclass(frozen=True)
class Stub:
    row: Row
    labels: tuple[Label, ...]  # all but the age, from the broadest
    age: Label | None  # None for all ages, or where the ages run across
    section: int  # it changes under each heading


def stubs_of(rows: list[Row], columns: list[Column], unused: list[Row]) -> list[Stub]:
    """For the rows that have counts. Those that stand among them and are neither counts nor headings are `unused`."""
    counts = [column.position for column in columns if column.role == "count"]
    ages = [column for column in columns if column.role == "age"][:1]
    stubs = [column for column in columns if column.role == "label" or column in ages]
    has_counts = [any(is_number(cell_at(cells, n)) for n in counts) for _, cells in rows]
    for n in (n for n, is_data in enumerate(has_counts) if not is_data):  # its counts may be dashes
        has_counts[n] = any(cell_at(rows[n][1], own) for own in counts) and any(label_of(c).is_span for c in rows[n][1])
    end = max((n + 1 for n, is_data in enumerate(has_counts) if is_data), default=0)
    if rows[end:] and any(label_of(cell_at(rows[end][1], own.position)).is_span for own in ages):
        has_counts[end], end = True, end + 1  # the oldest group must not be lost unseen
    texts = [_own_texts(row[1], stubs, is_data) for row, is_data in zip(rows[:end], has_counts, strict=False)]
    _carry_down(texts)
    sheet = (_Column(own, [row[n] for row in texts], has_counts) for n, own in enumerate(stubs))
    readers = sorted((own for own in sheet if not _holds_remarks(own, texts)), key=lambda own: own.breadth)
    found, section = [], 0
    for n, row in enumerate(rows[:end]):
        states = [reader.state_at(n) for reader in readers]
        if None in states:
            unused.append(row)
            continue
        labels = [label for state in states for _, label in sorted((state or {}).items(), key=lambda own: own[0])]
        age = next((state["age", 0] for state in states if state and ("age", 0) in state), None)
        section += age is None and bool(ages)
        if has_counts[n]:
            coded = [label_of(age.kind)] if age and age.kind in SEXES else []
            found.append(Stub(row, (*(label for label in labels if label is not age), *coded), age, section))
    return found


def _own_texts(cells: list[str], stubs: list[Column], has_counts: bool) -> list[str]:
    """A heading that is centred over the counts belongs to the labels."""
    texts = [cell_at(cells, column.position) for column in stubs]
    if not has_counts and texts and not any(texts) and len(filled := list(filter(None, map(str.strip, cells)))) == 1:
        texts[next((n for n, own in enumerate(stubs) if own.role == "age"), 0)] = filled[0]
    return texts


def _carry_down(texts: list[list[str]]) -> None:
    """Fills the blanks under a label that is written once. In a column that repeats its labels, a blank is a total."""
    own = [list(row) for row in texts]
    for n in range(len(texts[0]) - 1 if texts else 0):
        if any(above[n] and above[n] == below[n] and above[:n] == below[:n] for above, below in pairwise(own)):
            continue
        for above, row in pairwise(texts):
            if not row[n] and row[:n] == above[:n] and any(row[n + 1 :]):
                row[n] = above[n]


def _holds_remarks(reader: "_Column", texts: list[list[str]]) -> bool:
    """If no age and sex comes twice there is one population, so a column of changing words says nothing of it."""
    if reader.distinct < 2 or reader.dimensions != {_INDENTED} or len(texts) > _MOST_ROWS_OF_ONE:
        return False
    rows = [[own for own in map(label_of, row) if own.is_span or own.kind in SEXES] for row in texts]
    keys = [tuple(own.text for own in row) for row in rows if any(own.is_span for own in row)]
    return len(set(keys)) == len(keys) > 0


class _Column:
    """One column of labels. It may mix dimensions, as when places, sexes and ages stand above one another."""

    def __init__(self, column: Column, texts: list[str], has_counts: list[bool]) -> None:
        self.column, self.distinct, self._has_counts = column, len(set(texts) - {""}), has_counts
        known = labels_together(set(texts))
        has_sexes = {FEMALE, MALE} <= {label.kind for label in known.values()} or "sex column" in column.kinds
        known = {text: self._in_context(label, has_sexes) for text, label in known.items()}
        self._labels = [known[text] for text in texts]
        self._dimensions = list(self._classified())
        counts = Counter(own[0] for own in self._dimensions if own)
        distinct = Counter(own[0] for own, _ in set(zip(self._dimensions, texts, strict=True)) if own)
        self.dimensions = set(counts) - {"unused"}
        # A dimension lies within those that change less often, provided that its labels come round again.
        self._rank = {name: rank for rank, (name, _) in enumerate(sorted(counts.items(), key=lambda own: own[1]))}
        self._repeats = {name for name in counts if name in ("age", "sex") or counts[name] > _REPEATS * distinct[name]}
        self._state: State = {}
        self._seen: set[object] = set()

    @property
    def breadth(self) -> tuple[int, int]:
        """Broader places come first: by the number in a heading such as ADM2, or else by having fewer names."""
        numbered = re.search(r"(?i)(?:adm(?:in)?|level|name)[ _]?(\d)", " ".join(h.text for h in self.column.headings))
        return (9 if "age" in self.dimensions else int(numbered[1]) if numbered else -1), self.distinct

    def _in_context(self, label: Label, has_sexes: bool) -> Label:
        if "sex column" in self.column.kinds and label.age == UNSTATED and self.column.role != "age":
            return replace(label, kind=OTHER, age=None)
        is_ours = label.kind in ("whole", "year", "residence", "subgroup") or (label.kind in SEXES and has_sexes)
        if is_ours or (label.age and self.column.role == "age"):
            return label
        is_whole = label.age == TOTAL and "sub" not in label.text.lower()
        return Label(label.text, "whole" if is_whole else "name", depth=label.depth)

    def _classified(self) -> Iterator[Dimension | None]:
        """None for a total or a blank."""
        labels = self._labels
        follows_an_age = [above.is_span for above, own in pairwise(labels) if own.is_span]
        is_age = 2 * sum(follows_an_age) > len(follows_an_age)  # ages run down it, with nothing between them
        for n, label in enumerate(labels):
            if not label.text or (label.kind not in SEXES and (label.kind == "whole" or label.age == TOTAL)):
                yield None
            elif label.age or label.kind != "name":
                yield "age" if label.age else "sex" if label.kind in SEXES else label.kind, 0
            elif is_age and not self._is_heading(n):
                is_aside = _NO_AGE_GROUP.search(label.text) or not self._has_counts[n]
                yield "unused" if is_aside else "age", 0
            else:  # of several headings in a row, each holds the next
                below = zip(labels[n + 1 : n + 6], self._has_counts[n : n + 5], strict=False)
                held = takewhile(lambda own: own[0].kind == "name" and own[0].text and (is_age or not own[1]), below)
                yield _INDENTED, label.depth or -len(list(held))

    def _is_heading(self, n: int) -> bool:
        """Among ages, a name is a place if the ages start again below it."""
        below = next((own for own in self._labels[n + 1 : n + 9] if own.is_span), None)
        return bool(below and below.starts_at_birth) and not _NO_AGE_GROUP.search(self._labels[n].text)

    def state_at(self, n: int) -> State | None:
        """The labels that hold in a row, for each row in turn. None if the row is to be passed over."""
        if (dimension := self._dimensions[n]) == ("unused", 0):
            return None
        is_mixed = len(self.dimensions) > 1
        self._state = self._with(self._state, n) if dimension else self._under_total(n) if is_mixed else {}
        if is_mixed:
            self._seen.add(frozenset(self._state.items()))
        return self._state

    def _with(self, state: State, n: int) -> State:
        name, depth = own = self._dimensions[n] or ("", 0)
        is_inner = name in self._repeats
        kept = {
            key: label
            for key, label in state.items()
            if (key[1] < depth if key[0] == name else is_inner and self._rank[key[0]] < self._rank[name])
        }
        return kept | {own: self._labels[n]}

    def _under_total(self, n: int) -> State:
        """A total ends the narrowest dimension, and each broader one under which the next row would be a repeat."""
        narrowest = max(self.dimensions, key=self._rank.__getitem__)
        state = {key: label for key, label in self._state.items() if key[0] != narrowest}
        if self._dimensions[n + 1 : n + 2] not in ([], [None]) and self._labels[n].text:
            while state and frozenset((following := self._with(state, n + 1)).items()) in self._seen:
                if not (broader := [key for key in state if key in following and key != self._dimensions[n + 1]]):
                    break
                last = max(broader, key=lambda key: (self._rank[key[0]], key[1]))
                state = {key: state[key] for key in broader if key != last}
        return state
