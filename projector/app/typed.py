"""Numbers as people type them in a box, and as a box shows them."""

import re
import unicodedata
from collections.abc import Iterable

from babel.numbers import get_currency_symbol, is_currency

from projector.language import ENGLISH, current, numeral, t
from projector.problems import InputError, Problem
from projector.sources.cells import GROUPED, parse_number

_LARGEST = 1e18  # a TOML integer has 64 bits
_FRANCS = ("CFA", "FCFA")


def number_in(text: str) -> float | str | None:
    """None for an empty box. What is no number is passed on as text, for the file's checks to explain."""
    number = parse_number("".join(text.split()).removesuffix("%"), commas_group=current().code == ENGLISH)
    return number if number is not None and abs(number) <= _LARGEST else text.strip() or None


def amount_in(text: str) -> float | str | None:
    """For money or people, where 45.000 may be forty-five or forty-five thousand."""
    number, bare = number_in(text), "".join(text.split())
    if isinstance(number, float) and number < 1000 and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", bare):
        small = bare.rstrip("0").rstrip(".,") if bare.endswith("0") else f"{bare}0"
        large = re.sub("[.,]", "", bare)
        message = t("{typed} can be read in two ways. Write {large} or {small}.", typed=bare, large=large, small=small)
        raise InputError("", [Problem(message)])
    return number


def decimal_mark_of(cells: Iterable[str]) -> str | None:
    """The one that these cells show between them, whatever the page's language."""
    marks = set()
    for bare in map(_bare, cells):
        if decimals := re.fullmatch(r"-?(?:0|[\d.,]*\d(?=[.,](?!\d{3}$))|\d{4,}|\d[\d.,]*\d{3})([.,])\d+", bare):
            is_grouped = bare.count(decimals[1]) > 1
            marks.add(".,".replace(decimals[1], "") if is_grouped else decimals[1])
    return marks.pop() if len(marks) == 1 else None


def cell_number(text: str, is_amount: bool, decimal_mark: str | None) -> float | str | None:
    """As a spreadsheet shows it, in either language, perhaps with its currency. A dash is an empty cell."""
    if (bare := _bare(text)) in ("", "-", "\u2013", "\u2014"):
        return None
    if mark := decimal_mark_of([text]) or (decimal_mark if is_amount else None):
        other = ".,".replace(mark, "")
        whole, _, decimals = bare.partition(mark)
        if re.fullmatch(GROUPED, whole):
            bare = whole.replace(other, "") + f".{decimals}" * bool(decimals)
        if (number := parse_number(bare)) is not None and abs(number) <= _LARGEST:
            return number
    number_or_text = amount_in(bare) if is_amount else parse_number(bare)
    return number_or_text if isinstance(number_or_text, float) and abs(number_or_text) <= _LARGEST else text.strip()


def currency_in(text: str) -> str | None:
    """Its code, or else its sign."""
    codes = [
        code
        for code in re.findall(r"(?<![A-Za-z])[A-Z]{3,4}(?![A-Za-z])", text[:100])
        if is_currency(code) or code in _FRANCS
    ]
    return next(iter(codes), None) or next((own for own in text[:100] if unicodedata.category(own) == "Sc"), None)


def is_same_currency(one: str, other: str) -> bool:
    """A sign such as $ may stand for any of several."""
    signs = [get_currency_symbol(own, ENGLISH)[-1] for own in (one, other)]
    return one == other or signs[0] == other or signs[1] == one or {one, other} <= {*_FRANCS, "XOF", "XAF"}


def _bare(text: str) -> str:
    """Without its spaces, percent sign and currency. A word such as million is left, to be refused."""
    text = unicodedata.normalize("NFKC", text[:100]).replace("\u2212", "-").replace("US$", "").replace("F CFA", "")
    text = re.sub(r"[A-Z]{3,4}", lambda code: "" if is_currency(code[0]) or code[0] in _FRANCS else code[0], text)
    text = "".join(own for own in text if own != "%" and unicodedata.category(own) not in ("Sc", "Cf")).strip()
    return re.sub(r"(?<=\d)[ '\u2019](?=\d{3}\b)", "", text)


def numbers_in(text: str) -> list[float | str] | float | str | None:
    """One number, or a list as it is typed or pasted from a spreadsheet."""
    bare = text.strip(" []")
    only_commas = re.fullmatch(r"[\d.]+(,[\d.]+){2,}", bare)
    parts = bare.split(",") if only_commas else re.split(r"\s*;\s*|,?\s+", bare)
    numbers = [number for part in parts if part != "%" and (number := number_in(part)) is not None]
    return numbers if len(numbers) > 1 else next(iter(numbers), None)


def box_text(value: object, places: int = 6) -> str:
    if isinstance(value, list):
        return "; ".join(box_text(item, places) for item in value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    needed = next(n for n in range(places + 1) if round(value, n) == round(value, places))
    return numeral(value + 0.0, f",.{needed}f" if abs(value) >= 10_000 else f".{needed}f")
