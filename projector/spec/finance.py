"""The tables `[[cost]]`, `[[funding]]` and `[savings]`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, StrictBool, WithJsonSchema

from projector.language import marked, t
from projector.spec.levers import Quantity
from projector.spec.programme import MAX_GROUPS, Programme, SourceName
from projector.spec.trajectory import whole_or_parts
from projector.spec.values import (
    MAX_YEARS,
    Name,
    Table,
    as_typed,
    checked_as,
    read_number,
    two_readings,
    value_type,
    whole_year,
)

MAX_LINES = 200  # of costs, and of funding
# The ranges are assumptions, wide enough for any programme and any currency.
_AMOUNT = Quantity("amount", "amount", marked("units of the currency"), 0, 1e15)
_SHARE = Quantity("share_pct", "share_pct", marked("% of the cost of services"), 0, 1000)


def _amount(value: object) -> float:
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.strip()):
        raise ValueError(two_readings(value))
    if isinstance(value, int | float) and value < 0:
        raise ValueError(t("{typed} is negative; an amount must be 0 or more.", typed=as_typed(value)))
    if isinstance(value, list):
        template = marked("{typed} is a list; give one amount, or one for each year as in {{ 2027 = 5000000 }}.")
        raise ValueError(t(template, typed=as_typed(value)))
    return read_number(value, _AMOUNT)


def _one_year(key: str) -> str:
    """`whole_year` would take 2027-2030 for its first year, and the other years' money would be lost."""
    if not re.fullmatch(r"[0-9]{4}", key):
        raise ValueError(t("this is not one year. Give each year its own amount, as in {{ 2027 = 5000000 }}."))
    whole_year(key)
    return key


def _with_entries(value: object, limit: int, advice: str) -> object:
    if not isinstance(value, dict) or not 0 < len(value) <= limit:
        raise ValueError(t(advice, limit=limit))
    return value


_YEARS_ADVICE = marked("give an amount for each of 1 to {limit} years, as in {{ 2027 = 5000000, 2028 = 4000000 }}.")
_GROUPS_ADVICE = marked('give a yearly cost for each of 1 to {limit} groups, as in {{ "Primary school" = 120 }}.')
Price = Annotated[float, PlainValidator(_amount), WithJsonSchema({"type": ["number", "string"], "minimum": 0})]
_BY_YEAR: Any = Annotated[
    dict[Annotated[str, BeforeValidator(_one_year)], Price],
    BeforeValidator(partial(_with_entries, limit=MAX_YEARS + 1, advice=_YEARS_ADVICE)),
]
Amount = Annotated[
    float | dict[str, float], checked_as(whole_or_parts(Price, _BY_YEAR, lambda value: isinstance(value, dict)))
]
PriceByGroup = Annotated[
    dict[SourceName, Price], BeforeValidator(partial(_with_entries, limit=MAX_GROUPS, advice=_GROUPS_ADVICE))
]


class Line(Table):
    name: Name
    amount: Amount | None = None

    def amounts_in(self, years: Iterable[int]) -> list[float]:
        """As typed. One number is for every year, and a table is for its own years only."""
        amount = self.amount or 0.0
        return [amount.get(str(year), 0.0) if isinstance(amount, dict) else amount for year in years]


class Cost(Line):
    share_of_services_pct: Annotated[float, checked_as(value_type(_SHARE))] | None = None
    ongoing: StrictBool = False


class Funding(Line):
    domestic: StrictBool = False


class Savings(Table):
    per_birth: Price | None = None
    per_post_abortion_case: Price | None = None
    per_person: PriceByGroup | None = None


@dataclass(frozen=True)
class MoneyTerms:
    """A file's costs beyond services, its funding, and the prices of its savings."""

    costs: Sequence[Cost]
    funding: Sequence[Funding]
    savings: Savings
    settings: Programme
    years: range  # the plan's
    price_year: int
