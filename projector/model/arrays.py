"""The one array layout: (case, year, method, age). An axis that does not apply has length 1 and broadcasts."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]

YEAR_AXIS = -3
METHOD_AXIS = -2
AGE_AXIS = -1
SOURCE_AXIS = -1  # services are not counted by age, so their source takes that axis

AGES = (15, 20, 25, 30, 35, 40, 45)  # the first year of each age group
AGE_GROUP_YEARS = 5


def by_case(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).reshape(-1, 1, 1, 1)


def by_year(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).reshape(1, -1, 1, 1)


def by_method(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).reshape(1, 1, -1, 1)


def by_age(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).reshape(1, 1, 1, -1)


def sum_methods(values: Array) -> Array:
    return np.asarray(values.sum(axis=METHOD_AXIS, keepdims=True))


def sum_ages(values: Array) -> Array:
    return np.asarray(values.sum(axis=AGE_AXIS, keepdims=True))


def sum_sources(values: Array) -> Array:
    return np.asarray(values.sum(axis=SOURCE_AXIS, keepdims=True))


def sum_years(values: Array) -> Array:
    return np.asarray(values.sum(axis=YEAR_AXIS, keepdims=True))


def divide_or(numerator: Array, denominator: Array, otherwise: Array | float) -> Array:
    """The quotient, or `otherwise` where the denominator is 0."""
    empty = denominator == 0
    if not empty.any():
        return numerator / denominator
    return np.where(empty, otherwise, numerator / np.where(empty, 1.0, denominator))


def interpolation_weights(values: Array, grid: Array | list[float]) -> Array:
    """For each value, the weight of each grid point in a linear interpolation."""
    return np.stack([np.interp(values, grid, unit) for unit in np.eye(len(grid))], axis=1)


def age_label(position: int) -> str:
    return f"{AGES[position]}-{AGES[position] + AGE_GROUP_YEARS - 1}"
