"""Which rows of a table of areas make up its total, so that a region is never added to its own parts."""

from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from projector.engine.areas.people import OwnPeople
from projector.engine.areas.places import MOST_LEVELS
from projector.language import marked, t
from projector.model.arrays import Array, Mask, Positions
from projector.problems import Note
from projector.sources.joining import some_names
from projector.sources.population.un_population import known_code
from projector.sources.sums import is_telling, rounding_of, totals_among
from projector.sources.totals import SUBTOTAL, called_a_total
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.surveys import Surveys

Doubtful = dict[int, list[int]]  # the rows that add up like totals, but that nothing else shows to be so

_PARTS_WITHIN = 0.05  # of their parent's people. An assumption.
# How far a total's own figure may be from the mean of its parts, in births or points. Assumptions.
_NEAR_THE_MEAN = {"tfr": 0.3, PREVALENCE: 5.0, MODERN: 5.0}
_MOST_EXPLAINED, _FEW_ROWS = 8, 20  # among more rows, some pair is sure to add up to a third


def drop_bare_totals(surveys: Surveys) -> None:
    """A row that only sums the people has no fertility, so it cannot be run."""
    has_figures = np.any([np.zeros(len(surveys.lines), bool), *(column.given for column in surveys.columns)], axis=0)
    if has_figures.all() or not has_figures.any():
        return
    is_total = called_a_total(surveys.labels["place"].fill_null(""), None)
    people = np.where(is_total, np.nan, surveys.labels["population"].fill_null(np.nan).to_numpy())
    is_total[np.setdiff1d(_totals_by_sum(surveys, people, [np.flatnonzero(people > 0)])[0], [-1])] = True
    if (is_bare := is_total & ~has_figures).any():
        surveys.warn(is_bare, lambda _: Note(t("it is a total with no TFR, so it is left out.")))
        surveys.keep(~is_bare)


def _totals_by_sum(surveys: Surveys, people: Array, groups: Iterable[Positions]) -> tuple[Positions, Doubtful]:
    """Each row's total within its group of rows, or -1."""
    found, doubtful = np.full(len(people), -1), Doubtful()
    for rows in (rows for rows in groups if len(rows) > 2):
        found[rows], unsure = _totals_within(surveys, rows, people[rows])
        doubtful |= unsure
    return found, doubtful


def _totals_within(surveys: Surveys, rows: Positions, sizes: Array) -> tuple[Positions, Doubtful]:
    columns, doubtful = [own for own in surveys.columns if own.key in _NEAR_THE_MEAN], Doubtful()
    rates = [(own.key, np.where(own.given[rows], own.values[rows, 0, 0, 0], np.nan)) for own in columns]

    def accepts(row: int, parts: list[int]) -> bool:
        known = [(key, own[row], own[parts]) for key, own in rates if not np.isnan(own[[row, *parts]]).any()]
        for key, level, levels in known:
            slack = _NEAR_THE_MEAN[key]
            is_near = abs(level - np.average(levels, weights=sizes[parts])) <= slack or len(parts) > 3
            if not (is_near and levels.min() - slack / 5 <= level <= levels.max() + slack / 5):
                return False
        is_bare = all(np.isnan(own[row]) for _, own in rates) and any(
            not np.isnan(own[parts]).all() for _, own in rates
        )
        lies_between = any(levels.min() < level < levels.max() for _, level, levels in known)
        is_sure = len(parts) > 1 and (is_bare or lies_between or is_telling(sizes[row], list(sizes[parts])))
        if len(parts) > 1 and not is_sure and len(rows) <= _FEW_ROWS:
            doubtful[rows[row]] = list(rows[parts])
        return is_sure

    totals = np.array(totals_among(sizes.tolist(), accepts, rounding_of(sizes.tolist())))
    return np.where(totals < 0, -1, rows[totals]), doubtful


def find_totals(surveys: Surveys, own: OwnPeople) -> Mask:
    """Gives a parent to each row that the census, or a sum, shows to lie within another. Returns those others."""
    labels, people = surveys.labels, own.counts(surveys)
    parent, is_whole = labels["parent_row"].to_numpy().copy(), labels["is_whole"].to_numpy().copy()
    typed = parent.copy()
    matches = own.joined.found if own.joined else {}
    row_of = {place: row for row, places in matches.items() for place in places if not is_whole[row]}
    for row in (row for row in matches if parent[row] < 0):
        above = (row_of.get(place, -1) for place in reversed(matches[row][0].lineage[:-1]))
        parent[row] = next((other for other in above if other not in (-1, row)), -1)
    # A census with levels of its own has said which places are side by side, and so has a column of levels.
    is_placed = np.isin(np.arange(len(parent)), [row for row, places in matches.items() if places[0].level > 1])
    is_placed |= (parent >= 0) | is_whole | (labels["level"].is_not_null() | labels["parent"].is_not_null()).to_numpy()
    siblings = _with_a_sum(labels, np.where(is_whole | labels["in_census"].to_numpy(), np.nan, people))
    by_sum, doubtful = _totals_by_sum(surveys, people, [np.flatnonzero(~is_placed & (people > 0)), *siblings])
    parent = np.where(by_sum >= 0, by_sum, parent)
    _explain(surveys, by_sum, {row: parts for row, parts in doubtful.items() if row not in by_sum})
    holds_others = np.isin(np.arange(len(parent)), parent[parent != typed])
    if len(tops := np.flatnonzero((parent < 0) & ~is_whole)) == 1 and holds_others[tops[0]]:
        is_whole[tops[0]] = people[parent == tops[0]].sum() > (1 - _PARTS_WITHIN) * people[tops[0]]
    is_sum = np.isin(np.arange(len(parent)), by_sum)
    surveys.labels = labels.with_columns(parent_row=parent, is_whole=is_whole, is_sum=is_sum)
    return holds_others


def _with_a_sum(labels: pl.DataFrame, people: Array) -> Iterator[Positions]:
    """The rows under each parent, where one of them has exactly the people of all the others."""
    rows = labels.select("parent", "level", people=people).with_row_index()
    rows = rows.filter(pl.col("parent").is_not_null(), pl.col("level").is_null(), pl.col("people").is_not_nan())
    groups = rows.group_by("parent", maintain_order=True).agg("index", "people").filter(pl.col("index").list.len() > 2)
    for _, group, sizes in groups.iter_rows():
        if abs(2 * max(sizes) - sum(sizes)) <= rounding_of(sizes) * len(sizes) / 2:
            yield np.array(group, np.intp)[np.array(sizes) > 0]


def _explain(surveys: Surveys, by_sum: Positions, doubtful: Doubtful) -> None:
    def names(rows: Positions | list[int]) -> str:
        return some_names(surveys.labels["place"].gather(sorted(rows)).to_list())

    def as_total(row: int) -> str:
        template = marked(
            "its people are the sum of {names}, so it is taken as their total, and is not added to them. "
            "If it is an area like the others, add a column named level, with 1 in every row."
        )
        return t(template, names=names(np.flatnonzero(by_sum == row)))

    def as_area(row: int) -> str:
        template = marked(
            "its people are the sum of {names}, but it is added to them, since that may be chance. "
            "If it is their total, name it in a column named parent."
        )
        return t(template, names=names(doubtful[row]))

    for rows, message in ((np.unique(by_sum[by_sum >= 0]), as_total), (np.array(sorted(doubtful), np.intp), as_area)):
        for some in np.split(rows, range(1, _MOST_EXPLAINED)):
            surveys.warn(some, message)


def making_up_the_whole(surveys: Surveys, has_people: Mask, people: Array, is_inferred: Mask) -> Mask:
    """A region's parts stand for it if they all have people, or if it has none itself.

    Where the table does not say that it is a region, which is then `is_inferred`, the parts must also add up to it.
    """
    labels = surveys.labels
    is_whole = labels["is_whole"].to_numpy()
    parent = np.where(is_whole, -1, labels["parent_row"].to_numpy())
    if (parent < 0).all():
        # With levels but no parents, nothing says whether the lower rows are complete.
        level = labels["level"].fill_null(labels["level"].filter(~is_whole).min() or 0).to_numpy()
        return ~is_whole & (level == level[~is_whole].min()) if not is_whole.all() else is_whole
    has_parts, is_covered = np.isin(np.arange(len(parent)), parent), has_people
    for _ in range(MOST_LEVELS):
        lacking = np.bincount(parent[(parent >= 0) & ~is_covered], minlength=len(parent))
        is_covered = has_people | (has_parts & (lacking == 0))
    in_parts = np.bincount(parent[parent >= 0], people[parent >= 0], len(parent))
    falls_short = np.abs(in_parts - people) > _PARTS_WITHIN * people
    is_replaced, is_reached = has_parts & ((lacking == 0) | ~has_people) & ~(is_inferred & falls_short), parent < 0
    for _ in range(MOST_LEVELS):
        is_reached = (parent < 0) | (is_reached & is_replaced)[parent]
    for row in np.flatnonzero(is_replaced & falls_short)[:5]:
        template = marked("The parts of {place} have {share:.0f}% of its people, and the total counts only them.")
        surveys.doubt_total(t(template, place=surveys.name(row), share=100 * (in_parts[row] / people[row])))
    return np.asarray(is_reached & ~is_replaced & (has_parts | ~is_whole))


def _called_a_subtotal(labels: pl.DataFrame) -> Mask:
    """Such as "Subtotal"; or "Total Kolda" among the districts of Kolda."""
    name, parent = pl.col("name").fill_null(""), pl.col("parent")
    says_so = name.str.contains(SUBTOTAL)
    is_among_parts = parent.is_not_null() & (says_so.sum().over(parent) == 1) & (pl.len().over(parent) > 1)
    is_subtotal = (says_so & is_among_parts) | name.str.contains(r"(?i)^(sub|sous)[ -]?total$")
    return labels.select(is_subtotal).to_series().to_numpy()


def named_as_the_whole(labels: pl.DataFrame, country: str | None) -> Mask:
    """A total; or a row with its country's name, if it has as many people as the others, or is alone in having none."""
    names, people = labels["place"].fill_null(""), labels["population"].fill_null(0).to_numpy()
    is_whole = called_a_total(names, country) | _called_a_subtotal(labels)
    if not country or len(names) <= 2:
        return is_whole
    largest, blank = int(np.where(is_whole, 0, people).argmax()), np.flatnonzero((people == 0) & ~is_whole)
    if known_code(names[largest]) == country:
        is_whole[largest] = people[largest] > 0.95 * (people[~is_whole].sum() - people[largest]) > 0
    if len(blank) == 1 and not labels["has_ages"][int(blank[0])]:
        is_whole[blank[0]] = known_code(names[int(blank[0])]) == country
    return is_whole
