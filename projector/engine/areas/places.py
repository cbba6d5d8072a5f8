"""The rows of a table of areas as places: each one's parent, a name of its own, and its match in another file."""

from itertools import chain

import numpy as np
import polars as pl

from projector.language import marked, t
from projector.model.arrays import Positions
from projector.problems import Problem, quoted, said_of, shorten, suggest
from projector.sources.joining import Joined
from projector.sources.places import Gazetteer, Place, place_key
from projector.sources.toml_file import TomlFile
from projector.spec.areas import Areas
from projector.spec.messages import raise_problems
from projector.spec.surveys import Surveys

MOST_LEVELS = 10


def name_places(surveys: Surveys) -> None:
    """Gives each row its `parent_row` and its own `name`. Namesakes take their parent, level or code in `place`."""
    place, is_namesake = pl.col("place"), pl.col("place").is_duplicated()
    # `import` marks a sub-region that has its parent's name.
    labels = surveys.labels.with_columns(name=place.str.strip_suffix(" (part)"))
    surveys.labels = labels.with_columns(parent_row=pl.Series(_parent_rows(surveys, labels)))
    level = pl.lit("level ") + pl.col("level").cast(pl.Int64, strict=False).cast(pl.String)
    for detail in (pl.col("parent"), pl.col("code"), level):
        tells_apart = is_namesake & detail.is_not_null() & (detail.n_unique().over("place") > 1)
        named = pl.when(tells_apart).then(pl.format("{} ({})", place, detail)).otherwise(place)
        surveys.labels = surveys.labels.with_columns(place=named)


def _parent_rows(surveys: Surveys, labels: pl.DataFrame) -> Positions:
    """-1 where there is none. A parent that is no row only groups its parts."""
    found = np.full(len(labels), -1)
    if not labels["parent"].count():
        return found
    rows: dict[str, list[int]] = {}
    for row, names in enumerate(labels.select("place", "code").iter_rows()):
        for key in {place_key(name) for name in names if name}:
            rows.setdefault(key, []).append(row)
    levels, parents = labels["level"].to_list(), [place_key(name or "") for name in labels["parent"]]
    for row, key in enumerate(parents):
        level, named = levels[row], [own for own in rows.get(key, ())[:100] if key and own != row]
        if level is not None and (stated := [own for own in named if levels[own] is not None]):
            above = [own for own in stated if levels[own] < level]
            named = [own for own in above if levels[own] == max(levels[each] for each in above)]
        else:  # a district with its region's name is not the parent of the others
            named = [own for own in named if parents[own] != key]
        if len(named) > 1:
            template = marked(
                'several rows are named "{typed}". Add a column named level, or give the parent by its code.'
            )
            surveys.refuse_cells(np.arange(len(found)) == row, labels["parent"], template)
        found[row] = named[0] if len(named) == 1 else -1
    ancestor = found
    for _ in range(MOST_LEVELS):
        ancestor = np.where(ancestor < 0, -1, found[ancestor])
    surveys.refuse_cells(ancestor >= 0, labels["parent"], marked('"{typed}" leads back to itself.'))
    return np.where(ancestor >= 0, -1, found)


def places_of(surveys: Surveys) -> list[Place]:
    rows = surveys.labels.select("name", "place", "code", "level", "parent", "parent_row").rows()
    places = [
        Place(name or "", None, level, (code,) if code else (), (place,) if place != name else ())
        for name, place, code, level, _, _ in rows
    ]
    for own, (*_, parent, row) in zip(places, rows, strict=True):
        own.parent = places[row] if row >= 0 else Place(parent) if parent else None
    return places


def note_joins(surveys: Surveys, result: Joined, file: str) -> None:
    """On the joins that could be wrong."""

    def as_broadest(row: int) -> str:
        template = marked(
            "{file} has this name at several levels, and the broadest is taken. "
            'For another, give its parent, as in names = {{ "{name}" = "PARENT, {name}" }} under [areas].'
        )
        return t(template, file=file, name=shorten(surveys.labels["name"][row]))

    surveys.warn(np.array(result.taken_as_broadest, np.intp), as_broadest)
    elsewhere = t("{file} has it under another parent. Check that it is the same place.", file=file)
    surveys.warn(np.array(result.under_another_parent, np.intp), lambda _: elsewhere)


def names_found(areas: Areas, places: Gazetteer) -> set[str]:
    return {name for names in areas.spellings.values() for name in names if places.called(places.pieces_of(name))}


def check_spellings(areas: Areas, surveys: Surveys, origin: TomlFile) -> None:
    """A spelling that does nothing draws a warning. A list that lacks a part would lose people, so it is refused."""
    if not areas.names:
        return
    names = list(dict.fromkeys(filter(None, chain(*surveys.labels.select("place", "name", "parent")))))
    known, problems = set(map(place_key, names)), []
    for name, others in areas.names.items():
        lacking = [own for own in others if own not in surveys.spelt_names]
        template = marked('neither the census nor the boundaries have "{other}", for "{name}".')
        if place_key(name) not in known:
            hint = suggest(quoted(name), map(quoted, names[:3000]))
            text = t('the table has no place "{name}". {hint}', name=shorten(name), hint=hint)
            surveys.warnings.insert(0, said_of("areas.names", text))
        elif lacking and len(lacking) < len(others):
            problems.append(
                Problem(t(template, name=shorten(name), other=shorten(lacking[0])), ("areas", "names", name))
            )
        elif lacking:
            surveys.warnings.insert(
                0, said_of("areas.names", t(template, name=shorten(name), other=shorten(lacking[0])))
            )
    raise_problems(problems, origin)
