"""Pydantic types for single values, whose errors give the value typed and what is allowed."""

import json
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    WrapValidator,
)

from projector.language import marked, numeral, t
from projector.model.arrays import AGES, age_label
from projector.model.methods import METHOD_NAMES
from projector.problems import allowed_choices, nearest, shorten, suggest
from projector.sources.cells import parse_number, read_year
from projector.spec.levers import QUANTITIES, Form, Quantity
from projector.spec.synonyms import method_advice

Value = float | list[float] | dict[str, float] | dict[str, list[float]]

FIRST_YEAR, LAST_YEAR = 1800, 2400
MAX_YEARS = 200  # after the baseline
ROUNDING_POINTS = 1 + 1e-9  # how far rounded shares may miss their total

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def as_typed(value: object) -> str:
    """A value as it would stand in the file."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    try:
        return shorten(json.dumps(value, ensure_ascii=False, default=str, separators=(", ", " = ")))
    except (ValueError, RecursionError):
        return t("the value")


def allowed_range(low: float, high: float, unit: str) -> str:
    """The ends keep their decimal point in every language, as they must in the file."""
    return t("{low} to {high} ({unit})", low=format(low, "g"), high=format(high, "g"), unit=t(unit))


def read_number(value: object, quantity: Quantity, is_change: bool = False) -> float:
    """A finite number in the quantity's range. A yearly change may cross that range either way."""
    low, high = quantity.low, quantity.high
    if is_change:
        low, high = low - high, high - low
    allowed = partial(allowed_range, low, high, quantity.unit)
    if isinstance(value, list) and f"exposed_{quantity.key}" in QUANTITIES:
        message = t("this key is for all ages together; by age, use exposed_{key} (bongaarts-2015).", key=quantity.key)
        raise ValueError(message)
    number = _in_quotes(value, quantity) if isinstance(value, str) else value
    if isinstance(number, bool) or not isinstance(number, int | float):
        message = t("{typed} is not a number; give one from {allowed}.", typed=as_typed(value), allowed=allowed())
        raise ValueError(message)
    if isinstance(number, float) and not math.isfinite(number):
        raise ValueError(
            t("{typed} is not a finite number; give one from {allowed}.", typed=as_typed(value), allowed=allowed())
        )
    if not low <= number <= high:
        message = t("{typed} is out of range; it must be from {allowed}.", typed=as_typed(value), allowed=allowed())
        if high == 1 and 2 < number <= 100:
            message += " " + t("Did you mean {match}?", match=format(number / 100, "g"))
        raise ValueError(message)
    return float(number)


def _in_quotes(text: str, quantity: Quantity) -> float | None:
    """A file has no language, so a single comma could mark decimals or thousands, and is refused."""
    digits = text.strip().removesuffix("%").strip() if quantity.is_percent else text.strip()
    if quantity.high >= 1e6:
        if re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+", digits):
            return float(re.sub("[.,]", "", digits))
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
            raise ValueError(two_readings(text))
        if parse_number(digits) is None and re.search(r"\d", digits):
            template = marked("{typed} is not a plain number. Write it in full, with no words or unit, as in 1200000.")
            raise ValueError(t(template, typed=as_typed(text)))
    number = parse_number(digits)
    if number is not None and "," in digits:
        meant = digits.replace(",", ".")
        raise ValueError(t("{typed} has a decimal comma; write {meant}.", typed=as_typed(text), meant=meant))
    return number


def two_readings(text: str) -> str:
    """For a number such as 1,200 or 1.200."""
    large = re.sub("[.,]", "", text.strip())
    template = marked("{typed} can be read in two ways. Write {large} or {small}, without quotes.")
    return t(template, typed=as_typed(text), large=large, small=format(int(large) / 1000, "g"))


def whole_year(value: object) -> int:
    """A survey's years, as in "2023-24", count as the first."""
    year = read_year(value) if isinstance(value, str) else value
    if isinstance(year, int | float) and FIRST_YEAR <= year <= LAST_YEAR and year == int(year):
        return int(year)
    template = marked("{typed} is not a year; give a whole one from {first_year} to {last_year}.")
    raise ValueError(t(template, typed=as_typed(value), first_year=FIRST_YEAR, last_year=LAST_YEAR))


Year = Annotated[
    int,
    PlainValidator(whole_year),
    WithJsonSchema({"type": ["integer", "string"], "minimum": FIRST_YEAR, "maximum": LAST_YEAR}),
]


def text_of(max_characters: int, may_be_empty: bool = False) -> BeforeValidator:
    def read(value: object) -> str:
        if not isinstance(value, str):
            raise ValueError(t("{typed} is not text; put it in straight double quotes.", typed=as_typed(value)))
        if len(value) > max_characters:
            message = t("it has {count:,} characters; the limit is {limit:,}.", count=len(value), limit=max_characters)
            raise ValueError(message)
        if _CONTROL.search(value):
            raise ValueError(t("{typed} holds a control character; remove it.", typed=as_typed(value)))
        if not value.strip() and not may_be_empty:
            raise ValueError(t("it is empty; give some text."))
        return value.strip()

    return BeforeValidator(read)


def checked_as(kind: Any) -> GetPydanticSchema:
    """For `Annotated`: mypy sees the plain type, while pydantic checks this one, which is built at run time."""
    return GetPydanticSchema(lambda _, handler: handler.generate_schema(kind))


def one_of(choices: Sequence[str]) -> GetPydanticSchema:
    def read(value: object) -> str:
        if isinstance(value, str) and value in choices:
            return value
        hint = suggest(str(value), choices)
        if nearest(str(value), choices) and len(choices) <= 5:
            hint += " " + allowed_choices(choices)
        raise ValueError(t("{typed} is not known. {hint}", typed=as_typed(value), hint=hint))

    return checked_as(Annotated[str, PlainValidator(read), WithJsonSchema({"enum": list(choices)})])


Name = Annotated[str, text_of(200)]
Shape = Annotated[str, one_of(("linear", "s-curve", "step"))]


class Table(BaseModel):
    # Built on first use, so that start-up pays for the whole file's validator only.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def whole_number(low: int, high: int) -> GetPydanticSchema:
    def read(value: object) -> int:
        if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high or value % 1:
            template = marked("{typed} is not allowed; give a whole number from {low} to the limit of {high:,}.")
            raise ValueError(t(template, typed=as_typed(value), low=low, high=high))
        return int(value)

    schema = WithJsonSchema({"type": "integer", "minimum": low, "maximum": high})
    return checked_as(Annotated[int, PlainValidator(read), schema])


def value_type(quantity: Quantity, is_change: bool = False, is_spread: bool = False) -> Any:
    """The pydantic type of one value of a quantity, of its change in a year, or of its standard deviation."""
    if is_spread:
        quantity = replace(quantity, low=0)
    read = partial(read_number, quantity=quantity, is_change=is_change)
    schema: dict[str, Any] = {"type": "number"}
    if not is_change:
        schema |= {"minimum": quantity.low, "maximum": quantity.high}
    if quantity.is_percent:
        schema = {"anyOf": [schema, {"type": "string", "pattern": r"^\s*[+-]?[0-9.]+\s*%?\s*$"}]}
    number: Any = Annotated[float, PlainValidator(lambda value: read(value)), WithJsonSchema(schema)]

    ages = {"type": "array", "items": schema, "minItems": len(AGES), "maxItems": len(AGES)}
    seven: Any = Annotated[list[number], BeforeValidator(_seven_ages), WithJsonSchema(ages)]

    if quantity.is_by_method:
        total = partial(_check_total, is_mix=quantity.is_mix, is_change=is_change)
        share: Any = seven if quantity.may_be_by_age else number
        table: Any = Annotated[dict[KnownMethod, share], BeforeValidator(_table_of_methods)]
        return table if is_spread else Annotated[table, AfterValidator(total)]
    if quantity.form is Form.NUMBER:
        return number
    if quantity.form is Form.BY_AGE and not (is_change or is_spread):
        return seven

    def number_or_list(value: object, read_list: Callable[[object], object]) -> object:
        return read_list(value) if isinstance(value, list) else read(value)

    return Annotated[seven, WrapValidator(number_or_list), WithJsonSchema({"anyOf": [schema, ages]})]


def is_by_age(value: Value) -> bool:
    return isinstance(next(iter(value.values())) if isinstance(value, dict) else value, list)


def described(quantity: Quantity) -> Any:
    """An optional field that tells an editor what the quantity is."""
    return Field(None, description=f"{quantity.label}: {quantity.range_text} ({quantity.unit})")


def _seven_ages(value: object) -> object:
    if not isinstance(value, list):
        message = t("{typed} is not a list; give a list of seven, for ages 15-19 to 45-49.", typed=as_typed(value))
        raise ValueError(message)
    if len(value) == len(AGES):
        return value
    typed, count = as_typed(value), len(value)
    message = t("{typed} has {count} values; give a list of seven, for ages 15-19 to 45-49.", typed=typed, count=count)
    if count > len(AGES) + 1 and all(isinstance(item, int) for item in value):
        message += " " + t("A decimal comma splits a number in two; write 35.1, not 35,1.")
    raise ValueError(message)


def _table_of_methods(value: object) -> object:
    if not isinstance(value, dict) or not value:
        message = t("{typed} is not a table of methods, such as {{ pill = 60, implant = 40 }}.", typed=as_typed(value))
        raise ValueError(message)
    return value


def known_method(name: str, own_methods: Sequence[str]) -> str:
    known = [*METHOD_NAMES, *own_methods]
    if name not in known:
        advice = method_advice(name) or t(
            "{hint} A new one needs a [methods.NAME].", hint=suggest(name, dict.fromkeys(known))
        )
        raise ValueError(t("unknown method. {advice}", advice=advice))
    return name


def _known_method(name: str, info: ValidationInfo) -> str:
    return known_method(name, (info.context or {}).get("methods", ()))


KnownMethod = Annotated[str, AfterValidator(_known_method)]


def _check_total(shares: dict[str, Any], is_mix: bool, is_change: bool) -> dict[str, Any]:
    totals = np.atleast_1d(np.sum(list(shares.values()), axis=0))
    for position, total in enumerate(totals):
        found, ages = numeral(total, "g"), age_label(position) if len(totals) > 1 else None
        if is_change and abs(total) > 1e-9:
            template = marked("the changes add up to {found}; they must add up to 0, so that shares stay at 100.")
            if ages:
                template = marked(
                    "the changes add up to {found} at ages {ages}; they must add up to 0, so that shares stay at 100."
                )
            raise ValueError(t(template, found=found, ages=ages))
        if not is_change and is_mix and abs(total - 100) > ROUNDING_POINTS:
            template = marked("the shares add up to {found}; they must add up to 100.")
            if ages:
                template = marked("the shares add up to {found} at ages {ages}; they must add up to 100.")
            hint = " " + t("Give percentages, not proportions.") if abs(total - 1) < 0.02 else ""
            raise ValueError(t(template, found=found, ages=ages) + hint)
        if total > 100 + ROUNDING_POINTS:
            raise ValueError(t("the methods add up to {total:g}% of women; they cannot pass 100.", total=total))
    return shares
