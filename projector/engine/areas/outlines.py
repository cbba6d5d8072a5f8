"""Each area's outline, from the boundaries that a file names."""

from dataclasses import dataclass

import numpy as np

from projector.engine.areas.places import names_found, note_joins, places_of
from projector.language import t
from projector.problems import InputError, said_of
from projector.sources.boundaries import Shape, read_boundaries
from projector.sources.joining import advice_on, joined, left_over
from projector.sources.plan_folder import PlanFolder
from projector.spec.areas import Areas
from projector.spec.surveys import Surveys


@dataclass(frozen=True)
class Outlines:
    file: str
    by_place: dict[str, Shape]
    others: list[Shape]  # of the places beside them that the table lacks
    undrawn: list[str]  # the areas that have none


def outlines_of(areas: Areas, surveys: Surveys, folder: PlanFolder) -> Outlines | None:
    """Of the narrowest rows that have one. Raises `InputError` if no name joins."""
    if not areas.boundaries:
        return None
    places, labels = places_of(surveys), surveys.labels
    boundaries = read_boundaries(path := folder.file(areas.boundaries), [place.name for place in places])
    result = joined(places, boundaries.places, areas.spellings)
    surveys.spelt_names |= names_found(areas, boundaries.places)
    parent, is_whole = labels["parent_row"].to_numpy(), labels["is_whole"].to_numpy()
    is_area = ~is_whole if not is_whole.all() else is_whole
    found = {row: own for row, own in result.found.items() if is_area[row]}
    holding = {above for own in found.values() for place in own for above in place.lineage[:-1]}
    regions = {above for row in found for above in places[row].lineage[:-1]}
    drawn = {row: own for row, own in found.items() if places[row] not in regions and holding.isdisjoint(own)}
    is_shown = np.isin(np.arange(len(places)), [*found, *parent[parent >= 0]])
    shown = {places[row] for row in drawn}
    lacking = [int(row) for row in np.flatnonzero(is_area & ~is_shown) if shown.isdisjoint(places[row].lineage)]
    if not drawn:
        raise InputError(surveys.path, advice_on(np.flatnonzero(is_area).tolist(), places, result, path.name))
    if lacking:
        advice = said_of(surveys.path.name, advice_on(lacking, places, result, path.name))
        surveys.warnings.insert(0, " ".join([t("The map lacks some areas."), advice]))
    note_joins(surveys, result, path.name)
    by_place = {labels["place"][row]: boundaries.shape_of(*own) for row, own in drawn.items()}
    others = [
        boundaries.shape_of(place)
        for place in left_over(boundaries.places.whole, [p for own in drawn.values() for p in own])
    ]
    return Outlines(path.name, by_place, others, labels["place"].gather(lacking).to_list())
