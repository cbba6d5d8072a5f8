"""The one place where typed text, from a table, a scenario file or the page, becomes a number, a count or a year."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from projector.language import t
from projector.problems import shorten

GROUPED = r"[1-9][0-9]{0,2}(?:(?:,[0-9]{2})*([,. '\u2019])[0-9]{3})+"  # in threes, or in India's twos and three
SPACED_DECIMAL = r"[0-9]\s[0-9]{3}[.,]([0-9]{1,2}|[0-9]{4,})\b"  # as in 1 234,5, which is plainly not whole
THOUSANDS = re.compile(r"(?i)\(?\b(?:(?:in|en|em) )?(?:thousands|milliers|miles|milhares)\b\)?|\('?000s?\)")
_NUMERAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_GROUPED_BY_SPACES = re.compile(r"[+-]?[1-9]\d{0,2}([ \u00a0\u2009\u202f]\d{3})+([.,]\d+)?")
_GROUPED_BY_COMMAS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
# Negative, with a stray comma, or absurdly large.
_NO_COUNT = re.compile(r"^[-\u2212]|(?<!\d),|,(?!\d)|^\+?\d{31}|[eE][+-]?0*[1-9]\d\d")
_KEPT_AS_TEXT = r"^'|^=\"(.*)\"$"
_MISSING = [
    "", ".", "..", "...", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none",
    "nd", "n.d.", "n/d",  # non disponible
]  # fmt: skip


@dataclass(frozen=True)
class Numbers:
    values: NDArray[np.float64]  # nan where the cell is missing or unreadable
    unreadable: NDArray[np.bool_]
    has_percent_sign: NDArray[np.bool_]


def parse_number(text: str, commas_group: bool = False) -> float | None:
    """Reads 1234.5, 1234,5, 1 234,5 and 1.2345e3. With `commas_group`, 1,234 is 1234 rather than 1.234."""
    text = text.strip().replace("\u2212", "-")
    if _GROUPED_BY_SPACES.fullmatch(text):
        text = "".join(text.split())
    elif commas_group and _GROUPED_BY_COMMAS.fullmatch(text):
        text = text.replace(",", "")
    text = text.replace(",", ".")
    return float(text) if _NUMERAL.fullmatch(text) else None


def read_figure(cell: str) -> float | None:
    """A finite number from a survey's published table. As in Python, an underscore may stand between digits."""
    number = parse_number(re.sub(r"(?<=\d)_(?=\d)", "", cell))
    return number if number is not None and np.isfinite(number) else None


def is_missing(cells: pl.Series) -> pl.Series:
    return cells.str.normalize("NFKC").str.to_lowercase().is_in(_MISSING)


def read_numbers(cells: pl.Series) -> Numbers:
    """For quantities below 1,000, in which a comma can only be a decimal one."""
    values = cells.cast(pl.Float64, strict=False)
    if not values.has_nulls() and values.is_finite().all():
        nowhere = np.zeros(len(cells), dtype=bool)
        return Numbers(values.to_numpy(), nowhere, nowhere)
    text = _plain(cells)
    bare = text.str.strip_suffix("%").str.strip_chars()
    # Polars reads the usual forms all at once, which leaves few cells to be parsed one by one.
    values = bare.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    if (is_left := values.is_null() & (bare != "")).any():
        values.scatter(is_left.arg_true(), _each_distinct(bare.filter(is_left), parse_number))
    return _numbers(cells, values, text.str.ends_with("%"))


def read_counts(cells: pl.Series, is_whole: bool = True) -> NDArray[np.float64]:
    """Numbers of people; nan where a cell holds none."""
    is_whole = is_whole and not cells.str.contains(SPACED_DECIMAL).any()

    def count(text: str) -> float | None:
        with suppress(ValueError):
            return read_count(text, is_whole)
        return None

    return _each_distinct(cells, count).to_numpy()


def without_thousands_marks(cells: pl.Series, others: Sequence[pl.Series]) -> pl.Series:
    """For counts that may have decimals. The table's other numbers show which mark is the decimal one."""
    marks = [mark for mark in ".," if any(other.str.contains(rf"^\d+[{mark}]\d+ ?%?$").any() for other in others)]
    if len(marks) != 1:
        return cells
    decimal, thousands = marks[0], ".,".replace(marks[0], "")
    is_grouped = cells.str.contains(rf"^[1-9]\d{{0,2}}([{thousands}]\d{{3}})*([{decimal}]\d+)?$")
    plain = cells.str.replace_all(thousands, "", literal=True).str.replace(decimal, ".", literal=True)
    return plain.zip_with(is_grouped, cells)


def read_count(cell: str, is_whole: bool = True) -> float:
    """A number of people, with any thousands marks. Raises `ValueError` with the cause.

    People come whole, so three digits after a mark are thousands. In a table of thousands they may be decimals.
    """
    text = _plain_text(cell)
    if grouped := re.fullmatch(GROUPED, text):
        if is_whole or grouped[1] not in ",." or text.count(grouped[1]) > 1:
            return float(re.sub(r"\D", "", text))
        if grouped[1] == ",":
            message = t(
                'the comma in "{text}" may mark decimals or thousands. Use a point for decimals, and no other mark.',
                text=text,
            )
            raise ValueError(message)
    count = parse_number(text, commas_group=True)
    if count is None or _NO_COUNT.search(text):
        raise ValueError(t('"{typed}" is not a count of people.', typed=shorten(cell)))
    return count


def read_years(cells: pl.Series) -> Numbers:
    return _numbers(cells, _each_distinct(cells, read_year), cells.str.ends_with("%"))


def read_year(cell: str) -> float | None:
    """A year, perhaps with a fraction. A survey that spans years, as 2017-18 or 2017/2018 does, counts as its first."""
    text = _plain_text(cell)
    if marked := re.fullmatch(r"([12])[,. ']([0-9]{3})(?:[.,]0+)?", text):  # a spreadsheet took it for a count
        return float(marked[1] + marked[2])
    if span := re.fullmatch(r"([0-9]{4})\s*[-/\u2013\u2014]\s*([0-9]{4}|[0-9]{2})", text):
        first, second = int(span[1]), int(span[2])
        return float(first) if 1 <= ((second - first) % 100 if second < 100 else second - first) <= 3 else None
    return parse_number(text)


def _each_distinct(cells: pl.Series, read: Callable[[str], float | None]) -> pl.Series:
    texts = cells.unique()
    values = pl.Series([*map(read, texts)], dtype=pl.Float64)
    return cells.replace_strict(texts, values, return_dtype=pl.Float64).cast(pl.Float64)


def _plain_text(cell: str) -> str:
    """`_plain` for one cell."""
    return re.sub(_KEPT_AS_TEXT, r"\1", unicodedata.normalize("NFKC", cell)).strip().strip("'")


def _plain(cells: pl.Series) -> pl.Series:
    """In ASCII, and without the apostrophe or ="..." that keeps a number as text in a spreadsheet."""
    text = cells.str.normalize("NFKC").str.replace("\u2212", "-", literal=True)
    return text.str.replace(_KEPT_AS_TEXT, "${1}").str.strip_chars()


def _numbers(cells: pl.Series, values: pl.Series, has_percent_sign: pl.Series) -> Numbers:
    array = values.to_numpy()
    finite = np.isfinite(array)
    unreadable = ~finite & ~is_missing(cells).to_numpy()
    return Numbers(np.where(finite, array, np.nan), unreadable, has_percent_sign.to_numpy())
