"""Which rows of a table of areas make up its total, so that a region is never added to its own parts."""

import re

import numpy as np
import polars as pl

from projector.language import t
from projector.model.arrays import Mask
from projector.problems import Note, shorten
from projector.sources.population.census_choice import place_key
from projector.sources.population.census_words import label_of
from projector.sources.population.un_population import known_code
from projector.spec.surveys import Surveys

_MOST_LEVELS = 10
_PARTS_WITHIN = 0.05  # of their parent's people. An assumption.
_MAY_BE_THE_WHOLE = r"(?i)total|national|ensemble|^all\b"
_COUNT_OF_AREAS = re.compile(
    r"(?i)\(.*\)|[,:]? (of |for |des )?(all |the )?(\d+ )?"
    r"(states|counties|r[eé]gions|districts|provinces|d[eé]parte?ments|divisions|zones|areas)$"
)


def drop_bare_totals(surveys: Surveys) -> None:
    """A row that only sums the people has no fertility, so it cannot be run."""
    has_figures = np.zeros(len(surveys.lines), bool)
    for column in surveys.columns:
        has_figures |= column.given
    is_bare = _called_a_total(surveys.labels["place"].fill_null(""), None) & ~has_figures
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
    gives_way, is_reached = has_parts & ((lacking == 0) | ~has_people), parent < 0
    for _ in range(_MOST_LEVELS):
        is_reached = (parent < 0) | (is_reached & gives_way)[parent]
    people = labels["population"].fill_null(np.nan).to_numpy()
    in_parts = np.bincount(parent[parent >= 0], people[parent >= 0], len(parent))
    for row in np.flatnonzero(gives_way & (np.abs(in_parts - people) > _PARTS_WITHIN * people))[:5]:
        surveys.doubt_total(
            t(
                "The parts of {place} have {share:.0f}% of its people, and the total counts only them.",
                place=surveys.name(row),
                share=100 * (in_parts[row] / people[row]),
            )
        )
    return np.asarray(is_reached & ~gives_way & (has_parts | ~is_whole))


def _called_a_total(names: pl.Series, country: str | None) -> Mask:
    """Such as "Total", "Total (12 states)", "All counties" and "All India"."""
    is_total = np.zeros(len(names), bool)
    for row in np.flatnonzero(names.str.contains(_MAY_BE_THE_WHOLE).to_numpy()):
        name = _COUNT_OF_AREAS.sub("", names[int(row)]).strip()
        is_all_of_it = bool(country) and name[:3].lower() == "all" and known_code(name[4:]) == country
        is_total[row] = is_all_of_it or label_of(name).kind == "whole"
    return is_total


def named_as_the_whole(labels: pl.DataFrame, country: str | None) -> Mask:
    """A total; or a row with its country's name, if it has as many people as the others, or is alone in having none."""
    names, people = labels["place"].fill_null(""), labels["population"].fill_null(0).to_numpy()
    is_whole = _called_a_total(names, country)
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
    surveys.refuse(
        above >= 0, "parent", lambda row: t('"{typed}" leads back to itself.', typed=shorten(labels["parent"][row]))
    )
    return parent
