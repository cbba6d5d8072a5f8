import random

import polars as pl
import pytest
from babel.numbers import format_decimal

from projector.sources.cells import parse_number, read_count, read_counts, read_numbers, read_year, read_years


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


@pytest.mark.parametrize(("locale", "space"), [("en", ""), ("fr", " "), ("fr", "\u00a0"), ("fr", "\u202f")])
def test_numbers_as_babel_writes_them(locale, space):
    draw = random.Random(2026)
    numbers = [round(10 ** draw.uniform(-3, 11), draw.randrange(5)) for _ in range(2000)]
    texts = [format_decimal(number, "#,##0.####", locale).replace("\u202f", space) for number in numbers]
    assert [parse_number(text, commas_group=locale == "en") for text in texts] == numbers
    if locale == "fr":
        assert [parse_number(f"\u2212{text}") for text in texts] == [-number for number in numbers]
        assert read_numbers(pl.Series(texts)).values.tolist() == numbers


@pytest.mark.parametrize("text", ["", "5 5", "12 34,5", "1.234,5", "1,2,3", "1_000", "nan", "inf", "5%", "1e"])
def test_what_is_no_number(text):
    assert parse_number(text) is parse_number(text, commas_group=True) is None


def test_a_decimal_among_counts_makes_three_digits_after_a_comma_ambiguous():
    counts = read_counts(pl.Series(["1 234,5", "234,567"]))
    assert pl.Series(counts).fill_nan(None).to_list() == [1234.5, None]
