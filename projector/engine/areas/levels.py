"""Which rows of a table of areas make up its total, so that a region is never added to its own parts."""

import numpy as np
import polars as pl

from projector.language import marked, t
from projector.model.arrays import Mask
from projector.problems import Note
from projector.sources.population.census_choice import place_key
from projector.sources.population.un_population import known_code
from projector.sources.totals import called_a_total
from projector.spec.surveys import Surveys

_MOST_LEVELS = 10
_PARTS_WITHIN = 0.05  # of their parent's people. An assumption.


def drop_bare_totals(surveys: Surveys) -> None:
    """A row that only sums the people has no fertility, so it cannot be run."""
    has_figures = np.zeros(len(surveys.lines), bool)
    for column in surveys.columns:
        has_figures |= column.given
    is_bare = called_a_total(surveys.labels["place"].fill_null(""), None) & ~has_figures
    if is_bare.any() and has_figures.any():
        surveys.warn(is_bare, lambda _: Note(t("it is a total with no TFR, so it is left out.")))
        surveys.keep(~is_bare)


def making_up_the_whole(surveys: Surveys, has_people: Mask) -> Mask:
    """A region's parts stand for it if they all have people, or if it has none itself."""
    labels = surveys.labels
    is_whole = labels["is_whole"].to_numpy()
    parent = _parents(surveys)
    if (parent < 0).all():
        # With levels but no parents, nothing says whether the lower rows are complete.
        level = labels["level"].fill_null(labels["level"].filter(~is_whole).min() or 0).to_numpy()
        return ~is_whole & (level == level[~is_whole].min()) if not is_whole.all() else is_whole
    has_parts, is_covered = np.isin(np.arange(len(parent)), parent), has_people
    for _ in range(_MOST_LEVELS):
        lacking = np.bincount(parent[(parent >= 0) & ~is_covered], minlength=len(parent))
        is_covered = has_people | (has_parts & (lacking == 0))
    is_replaced, is_reached = has_parts & ((lacking == 0) | ~has_people), parent < 0
    for _ in range(_MOST_LEVELS):
        is_reached = (parent < 0) | (is_reached & is_replaced)[parent]
    people = labels["population"].fill_null(np.nan).to_numpy()
    in_parts = np.bincount(parent[parent >= 0], people[parent >= 0], len(parent))
    for row in np.flatnonzero(is_replaced & (np.abs(in_parts - people) > _PARTS_WITHIN * people))[:5]:
        template = marked("The parts of {place} have {share:.0f}% of its people, and the total counts only them.")
        surveys.doubt_total(t(template, place=surveys.name(row), share=100 * (in_parts[row] / people[row])))
    return np.asarray(is_reached & ~is_replaced & (has_parts | ~is_whole))


def named_as_the_whole(labels: pl.DataFrame, country: str | None) -> Mask:
    """A total; or a row with its country's name, if it has as many people as the others, or is alone in having none."""
    names, people = labels["place"].fill_null(""), labels["population"].fill_null(0).to_numpy()
    is_whole = called_a_total(names, country)
    if not country or len(names) <= 2:
        return is_whole
    largest, blank = int(np.where(is_whole, 0, people).argmax()), np.flatnonzero((people == 0) & ~is_whole)
    if known_code(names[largest]) == country:
        is_whole[largest] = people[largest] > 0.95 * (people[~is_whole].sum() - people[largest]) > 0
    if len(blank) == 1 and not labels["has_ages"][int(blank[0])]:
        is_whole[blank[0]] = known_code(names[int(blank[0])]) == country
    return is_whole


def _parents(surveys: Surveys) -> np.ndarray:
    """Each row's parent by position, or -1. A parent that is no row only groups its parts."""
    labels = surveys.labels
    if not labels["parent"].count():
        return np.full(len(labels), -1)
    rows = {place_key(name or ""): row for row, name in enumerate(labels["place"])}
    parent = np.array([rows.get(place_key(name), -1) if name else -1 for name in labels["parent"]])
    above = parent
    for _ in range(_MOST_LEVELS):
        above = np.where(above < 0, -1, parent[above])
    surveys.refuse_cells(above >= 0, labels["parent"], marked('"{typed}" leads back to itself.'))
    return parent
