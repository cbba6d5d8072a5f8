import polars as pl
import pytest

from projector.sources.cells import read_count, read_counts, read_year, read_years


@pytest.mark.parametrize(
    ("text", "year"),
    [("2017", 2017), ("2,017.0", 2017), ("2 017", 2017), ('="2017"', 2017), ("2017,5", 2017.5), ("1999/00", 1999),
     ("2017\u20132018", 2017), ("2017-05", None), ("20_17", None), ("soon", None)],
)  # fmt: skip
def test_years(text, year):
    assert read_year(text) == year
    assert read_years(pl.Series([text])).unreadable.tolist() == [year is None]


@pytest.mark.parametrize(
    ("text", "count"),
    [("1,250,000", 1_250_000), ("12,50,000", 1_250_000), ("1\u2019250", 1250), ("6.283", 6283), ("1,234.5", 1234.5),
     ("1.2E+06", 1.2e6), ("'870", 870), ('="870"', 870), ("+870", 870), ("870.", 870)],
)  # fmt: skip
def test_counts(text, count):
    assert read_count(text) == read_counts(pl.Series([text]))[0] == count


@pytest.mark.parametrize("text", ["-5", "nan", "inf", "many", "1,23,4", ""])
def test_what_is_no_count(text):
    with pytest.raises(ValueError, match="not a count"):
        read_count(text)
