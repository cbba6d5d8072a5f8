"""A Python mapping as the document that the same scenario would give in TOML."""

import os
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from projector.language import t
from projector.model.arrays import AGES, age_label
from projector.problems import InputError, Location, Problem
from projector.sources.toml_file import TomlFile

_MAX_DEPTH = 8  # no valid value lies this deep, and a mapping may contain itself
_MAX_VALUES = 500_000  # about as many as a scenario file of the largest size holds


def read_mapping(mapping: Mapping[Any, Any]) -> TomlFile:
    problems: list[Problem] = []
    return TomlFile(None, "", as_toml(mapping, (), problems), problems)


def as_toml(whole: object, start: Location, problems: list[Problem]) -> Any:
    """A copy with text keys, lists and plain numbers. A key whose value is None is left out."""
    count = 0

    def copied(value: object, location: Location) -> Any:
        nonlocal count
        if (count := count + 1) > _MAX_VALUES:
            raise InputError(
                t("The mapping"), t("has more than the limit of {max_values:,} values.", max_values=_MAX_VALUES)
            )
        if len(location) > _MAX_DEPTH:
            return []
        if isinstance(value, str | os.PathLike):
            return unicodedata.normalize("NFC", os.fspath(value))
        value = _by_its_labels(value)
        if isinstance(value, Mapping):
            table = {}
            for key, item in value.items():
                name = f"{key:g}" if isinstance(key, float) else unicodedata.normalize("NFC", str(key))
                if name in table:
                    problems.append(Problem(t("it is given twice, as a number and as text."), (*location, name)))
                if item is not None:
                    table[name] = copied(item, (*location, name))
            return table
        for method in ("tolist", "to_list"):  # numpy's arrays and numbers, and the series of pandas and polars
            if callable(convert := getattr(value, method, None)):
                value = convert()
                break
        if isinstance(value, list | tuple):
            return [copied(item, (*location, position)) for position, item in enumerate(value)]
        return float(value) if isinstance(value, Decimal | Fraction) else value

    return copied(whole, start)


def _by_its_labels(value: Any) -> Any:
    """A pandas series of ages in order of age, and one of years or methods as a mapping."""
    labels = list(value.index) if hasattr(value, "iloc") and value.ndim == 1 else []
    if labels == list(range(len(labels))):
        return value
    for ages in (list(AGES), [age_label(position) for position in range(len(AGES))]):
        if len(labels) == len(ages) and set(labels) == set(ages):
            return value.loc[ages]
    return value.to_dict() if value.index.is_unique else value
