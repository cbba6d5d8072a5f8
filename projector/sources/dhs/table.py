"""Imported figures as a table of places or surveys."""

from typing import Any

import polars as pl

from projector.model.arrays import AGES
from projector.problems import printable
from projector.sources.dhs.extract import Extract


def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def title_of(extract: Extract) -> str:
    return one_line(extract.title)[:300]


def source_of(extract: Extract) -> str:
    title, tfr = title_of(extract), extract.figures.get("tfr")
    return f"{title}; the UN's TFR" if tfr and tfr.is_stand_in else title


def survey_table(extracts: list[Extract]) -> pl.DataFrame:
    """A row for each, with a column for each baseline key, age and method."""
    several_countries = len({extract.country for extract in extracts}) > 1
    rows = []
    above: list[str] = []  # the places that the row lies within, from the broadest
    has_levels, groups = has_sub_regions(extracts), {extract.group for extract in extracts}
    for extract in extracts:
        group = _without_dots(extract.group or "", groups)
        place = ", ".join(filter(None, [group, extract.country if several_countries or not group else None]))
        row: dict[str, Any] = {"place": place, "year": extract.year}
        if has_levels:
            name = extract.group or ""
            above[(len(name) - len(name.lstrip(".")) + 1) // 2 :] = [place]
            row |= {"level": len(above), "parent": above[-2] if above[1:] else None}
        for key, figure in extract.figures.items():
            row |= _cells(key, figure.value)
        rows.append(row | {"source": source_of(extract)})
    return pl.DataFrame(rows, infer_schema_length=None).select(pl.exclude("source"), "source")


def has_sub_regions(extracts: list[Extract]) -> bool:
    return any((extract.group or "").startswith(".") for extract in extracts)


def _without_dots(group: str, all_groups: set[str | None]) -> str:
    """Leading dots mark a sub-region. One with its parent's name is told apart as a part."""
    name = group.lstrip(". ")
    return f"{name} (part)" if group.startswith(".") and name in all_groups else name


def _cells(key: str, value: Any) -> dict[str, float]:
    if isinstance(value, list):
        value = dict(zip(AGES, value, strict=True))
    if not isinstance(value, dict):
        return {key: value}
    return {name: cell for suffix, part in value.items() for name, cell in _cells(f"{key}_{suffix}", part).items()}
