"""A polars frame as the table that the same rows would give in a file."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from projector.language import marked, t
from projector.problems import InputError, shorten
from projector.sources.table import MAX_COLUMNS, MAX_ROWS, Table, Vocabulary, read_header, too_large, trimmed

_NAME = marked("the data frame")  # stands for a file's name in messages and captions


def read_frame(frame: pl.DataFrame, known: Vocabulary, required: Sequence[str]) -> Table:
    if frame.height > MAX_ROWS or frame.width > MAX_COLUMNS:
        raise too_large(t(_NAME))
    table = Table(Path(t(_NAME)), {}, list(range(1, frame.height + 1)), line_word="row")
    keys = read_header(table, None, frame.columns, known, required)
    if frame.is_empty():
        raise InputError(t(_NAME), t("has no rows."))
    for key, column in zip(keys, frame.get_columns(), strict=True):
        if key:
            table.columns[key] = _as_text(column).alias(key)
    return table


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_nested() or column.dtype in (pl.Object, pl.Binary, pl.Duration):
        message = t(
            'the column "{typed}" holds {dtype}. Give one number or text in each cell; a key by age takes seven '
            "columns, such as in_union_pct_15.",
            typed=shorten(column.name),
            dtype=column.dtype,
        )
        raise InputError(t(_NAME), message)
    if not column.dtype.is_float():
        return trimmed(column.cast(pl.String).fill_null(""))
    # In a file, three digits after a point may be thousands. A fourth digit says that these are decimals.
    return column.fill_nan(None).cast(pl.String).str.replace(r"^([0-9]{1,3}\.[0-9]{3})$", "${1}0").fill_null("")
