"""Tables as CSV, and other values as JSON."""

import json
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import Any, Literal

import polars as pl
import polars.selectors as cs

_STARTS_FORMULA = r"^(\s*[=+\-@]|[\t\r])"


def write_csv(table: pl.DataFrame | Iterable[pl.DataFrame], path: Path, texts: pl.Series | None = None) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe.

    A table may come in pieces, together with all the `texts` that they hold.
    """
    if isinstance(table, pl.DataFrame):
        texts = pl.concat([pl.Series(dtype=pl.String), *table.select(cs.string())])
    assert texts is not None
    pieces = iter([table] if isinstance(table, pl.DataFrame) else table)
    first = next(pieces)
    texts = pl.concat([texts, pl.Series(first.columns, dtype=pl.String)])  # a header may hold the name of an age group
    risky = texts.str.contains(_STARTS_FORMULA).any()
    # Excel needs the mark to read accents, and other readers are simpler without it.
    accented = texts.str.contains(r"[^\x00-\x7f]").any()
    # Where Excel splits on semicolons, an unquoted one could start a cell inside a name.
    quoting: Literal["non_numeric", "necessary"] = "non_numeric" if texts.str.contains(r"[;\t]").any() else "necessary"
    with path.open("wb") as file:
        for position, piece in enumerate(chain([first], pieces)):
            safe = piece.with_columns(cs.string().str.replace(_STARTS_FORMULA, "'${1}")) if risky else piece
            is_first = position == 0
            safe.write_csv(file, include_header=is_first, include_bom=accented and is_first, quote_style=quoting)


def json_text(value: Any) -> str:
    """ASCII only, so that no console or default encoding can damage it."""
    return json.dumps(value, indent=2, allow_nan=False) + "\n"


def write_json(value: Any, path: Path) -> None:
    path.write_text(json_text(value), encoding="ascii")
