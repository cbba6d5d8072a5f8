"""The tables `[population]`, `[programme]`, `[impact]` and `[methods.NAME]`."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, StrictBool, WithJsonSchema, WrapValidator

from projector.language import marked, t
from projector.model.programme import MISCARRIAGE_PCT, PREGNANCY_RATE
from projector.sources.population.un_population import country_code
from projector.spec import values
from projector.spec.levers import QUANTITIES, Quantity
from projector.spec.trajectory import YearKey, whole_or_parts
from projector.spec.values import Name, Table, Year, as_typed, checked_as, one_of, text_of, value_type

MAX_SOURCES = MAX_GROUPS = 20
ONE_SOURCE, NO_SOURCE = "all", "none"  # of a modern and of a traditional method that has no source mix
_OLDEST_AGE = 120
SourceName = Annotated[str, text_of(60)]
FileName = Annotated[str, text_of(1000)]


def _number(key: str, unit: str, low: float, high: float) -> object:
    """The ranges are assumptions, wide enough for any programme and any currency."""
    return checked_as(value_type(Quantity(key, key, unit, low, high)))


def _by_source(value: object) -> object:
    if not isinstance(value, dict) or not 0 < len(value) <= MAX_SOURCES:
        template = marked("{typed} is not a table of up to {limit} sources, such as {{ public = 60, private = 40 }}.")
        raise ValueError(t(template, typed=as_typed(value), limit=MAX_SOURCES))
    return value


def _adding_up(shares: dict[str, float]) -> dict[str, float]:
    total = sum(shares.values())
    if abs(total - 100) > values.ROUNDING_POINTS:
        raise ValueError(t("the sources add up to {total:g}; they must add up to 100.", total=total))
    return {name: 100 * share / total for name, share in shares.items()}


def _number_or_table(value: object, read: Callable[[object], dict[str, float]]) -> object:
    if isinstance(value, dict):
        return read(_by_source(value))
    return values.read_number(value, _MONEY)


_MONEY = Quantity("money", "money", marked("units of the currency"), 0, 1e12)
_BY_SOURCE = dict[SourceName, Annotated[float, checked_as(value_type(_MONEY))]]
_NUMBER_OR_TABLE = WrapValidator(_number_or_table), WithJsonSchema({"type": ["number", "object"]})
Money = Annotated[float | dict[str, float], checked_as(Annotated[_BY_SOURCE, *_NUMBER_OR_TABLE])]
Percent = Annotated[float, _number("share_pct", "%", 0, 100)]
YearlyRate = Annotated[float, _number("rate_pct", marked("% a year"), -20, 100)]


def _over_time(one_value: Any, is_by_year: Callable[[object], bool]) -> Any:
    """One value for all years, or a table of values by year."""
    by_year: Any = Annotated[dict[YearKey, one_value], BeforeValidator(_some_years)]
    return whole_or_parts(one_value, by_year, is_by_year)


def _some_years(value: dict[str, object]) -> object:
    if not value or not all(str(key).isdigit() for key in value):
        raise ValueError(t("give one value, or a value for each of some years, as in {{ 2025 = ..., 2030 = ... }}."))
    return value


def _is_mix_by_year(value: object) -> bool:
    return isinstance(value, dict) and any(isinstance(part, dict) for part in value.values())


def mixes_by_year(mix: "SourceMix") -> dict[int, dict[str, float]]:
    """A mix that does not change is given one year, which may be any."""
    return {int(year): part for year, part in mix.items()} if _is_mix_by_year(mix) else {values.FIRST_YEAR: mix}  # type: ignore[misc, dict-item]


def _age_range(value: object) -> object:
    is_pair = isinstance(value, list) and len(value) == 2 and all(type(age) is int for age in value)
    if not (isinstance(value, list) and is_pair and 0 <= value[0] <= value[1] <= _OLDEST_AGE):
        template = marked("{typed} is not a first and a last age from 0 to {oldest_age}, such as [6, 11].")
        raise ValueError(t(template, typed=as_typed(value), oldest_age=_OLDEST_AGE))
    return value


def _some_groups(value: object) -> object:
    if not isinstance(value, dict) or not 0 < len(value) <= MAX_GROUPS:
        template = marked('give from 1 to {limit} groups under [population.groups], as in "Primary school" = [6, 11].')
        raise ValueError(t(template, limit=MAX_GROUPS))
    return value


def _source_names(value: object) -> object:
    names = [value] if isinstance(value, str) else value
    if not (isinstance(names, list) and 0 < len(names) <= MAX_SOURCES and all(isinstance(n, str) for n in names)):
        template = marked('{typed} is not a list of 1 to {limit} sources, such as ["public"].')
        raise ValueError(t(template, typed=as_typed(value), limit=MAX_SOURCES))
    return [name.strip() for name in names]


_ONE_MIX = Annotated[dict[SourceName, Percent], BeforeValidator(_by_source), AfterValidator(_adding_up)]
SourceMix = Annotated[dict[str, float] | dict[str, dict[str, float]], checked_as(_over_time(_ONE_MIX, _is_mix_by_year))]
# At 100 everybody would stop at once, and no number of acceptors could keep up.
_STOPPING = Annotated[float, _number("share_pct", marked("% in 12 months"), 0, 99)]
Discontinuation = Annotated[float | dict[str, float], checked_as(_over_time(_STOPPING, lambda v: isinstance(v, dict)))]
Groups = Annotated[dict[SourceName, Annotated[list[int], BeforeValidator(_age_range)]], BeforeValidator(_some_groups)]
COSTS = ("cost_per_user", "cost_per_acceptor", "cost_per_removal")
PRICES = (*COSTS, "fee_per_user", "fee_per_acceptor")


class MethodSettings(Table):
    effectiveness: Annotated[float, checked_as(value_type(QUANTITIES["effectiveness"]))] | None = None
    modern: StrictBool | None = None
    label: Annotated[str, text_of(60)] | None = None
    failure_pct: Percent | None = None
    years_of_use: Annotated[float, _number("years", marked("years"), 1, 35)] | None = None
    cyp_per_acceptor: Annotated[float, _number("years", marked("couple-years"), 0, 35)] | None = None
    discontinuation_pct: Discontinuation | None = None
    units_per_year: Annotated[float, _number("units", marked("units a year"), 0, 1000)] | None = None
    removable: StrictBool | None = None
    source_mix_pct: SourceMix | None = None
    cost_per_user: Money | None = None
    cost_per_acceptor: Money | None = None
    cost_per_removal: Money | None = None
    fee_per_user: Money | None = None
    fee_per_acceptor: Money | None = None


class Population(Table):
    table: FileName | None = None
    sheet: Name | None = None
    unit: Annotated[str, one_of(("persons", "thousands"))] | None = None
    year: Year | None = None
    place: Annotated[str, text_of(300)] | None = None
    rates_from: Annotated[str, text_of(200), AfterValidator(country_code)] | None = None
    spectrum: FileName | None = None
    total: Annotated[float, checked_as(value_type(QUANTITIES["population"]))] | None = None
    migration: StrictBool = True
    groups: Groups | None = None


class Programme(Table):
    currency: Annotated[str, text_of(30)] | None = None
    inflation_pct: YearlyRate = 0.0
    discount_pct: YearlyRate = 0.0
    source_mix_pct: SourceMix | None = None
    funded_sources: Annotated[list[str], BeforeValidator(_source_names)] | None = None
    prevalence_not_in_union_pct: Percent = 0.0


class Impact(Table):
    against: Name | None = None
    pregnancy_rate: Annotated[float, _number("rate", marked("pregnancies a year"), 0, 1)] = PREGNANCY_RATE
    miscarriage_pct: Percent = MISCARRIAGE_PCT
    aborted_pct: Percent | None = None
    unsafe_pct: Percent | None = None
    needing_care_pct: Percent | None = None
    maternal_deaths_per_100000: (
        Annotated[float, _number("deaths", marked("per 100,000 live births"), 0, 5000)] | None
    ) = None
