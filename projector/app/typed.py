"""Numbers as people type them in a box, and as a box shows them."""

import re

from projector.language import ENGLISH, current, numeral, t
from projector.problems import InputError, Problem
from projector.sources.cells import parse_number

_LARGEST = 1e18  # a TOML integer has 64 bits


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
