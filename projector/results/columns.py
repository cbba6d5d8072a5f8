"""How a quantity given by age or by method becomes the columns of a table, and one value again."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from projector.model.arrays import AGE_AXIS, AGES, Array
from projector.spec.levers import QUANTITIES


def spread(key: str, values: Array, methods: Sequence[str]) -> dict[str, Array]:
    """Arrays of (case, year) by column name: `key`, `key_15` or `key_pill`."""
    by_method = key in QUANTITIES and QUANTITIES[key].is_by_method
    method_suffixes = [f"_{name}" for name in methods] if by_method else [""]
    age_suffixes = [f"_{age}" for age in AGES] if values.shape[AGE_AXIS] > 1 else [""]
    return {
        f"{key}{method_suffix}{age_suffix}": values[:, :, method, age]
        for method, method_suffix in enumerate(method_suffixes)
        for age, age_suffix in enumerate(age_suffixes)
    }


def gather(key: str, row: Mapping[str, Any], methods: Sequence[str]) -> Any:
    """A row's value in the form that a scenario file uses: a number, a list by age or a table of methods."""
    if row.get(key) is not None:
        return row[key]
    if row.get(f"{key}_{AGES[0]}") is not None:
        return [row[f"{key}_{age}"] for age in AGES]
    if key in QUANTITIES and QUANTITIES[key].is_by_method:
        table = {name: gather(f"{key}_{name}", row, ()) for name in methods}
        return None if None in table.values() else table
    return None


def table_of(
    keys: Sequence[str], paths: Sequence[Mapping[str, Array]], shape: tuple[int, int], methods: Sequence[str]
) -> pl.DataFrame:
    """A row for each case, path and year, in that order. An unknown quantity is null, or absent if it is by method."""
    cases, years = shape
    columns = []
    for key in keys:
        if key not in paths[0]:
            if key not in QUANTITIES or not QUANTITIES[key].is_by_method:
                columns.append(pl.Series(key, np.full(cases * len(paths) * years, np.nan), nan_to_null=True))
            continue
        widest = np.broadcast_shapes(*(path[key].shape[2:] for path in paths))
        parts = [spread(key, np.broadcast_to(path[key], shape + widest), methods) for path in paths]
        columns += [
            pl.Series(name, np.stack([part[name] for part in parts], axis=1).ravel(), nan_to_null=True)
            for name in parts[0]
        ]
    return pl.DataFrame(columns)
