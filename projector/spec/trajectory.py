"""How a scenario gives the path of a lever."""

import re
from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Discriminator, Tag, WithJsonSchema, model_validator

from projector.language import marked, t
from projector.problems import suggest
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, Quantity, quantity_of
from projector.spec.values import KnownMethod, Shape, Table, Value, as_typed, value_type, whole_year

_TRAJECTORY_KEY = r"\d+|shape|change_per_year"
TREND = "trend"
FORM_TAGS = ("[whole]", "[in parts]")  # pydantic puts them in an error's location


class Trajectory(Table):
    """Values by year, or a change per year."""

    model_config = ConfigDict(extra="allow")

    shape: Shape | None = None
    change_per_year: Value | None = None

    @property
    def points(self) -> dict[int, Value]:
        return dict(sorted((int(year), value) for year, value in (self.model_extra or {}).items()))

    @property
    def is_open_ended(self) -> bool:
        return not self.points

    @model_validator(mode="before")
    @classmethod
    def _is_table(cls, value: object) -> object:
        if not isinstance(value, dict):
            if value == TREND:
                raise ValueError(t("only modern_prevalence_pct has a trend to follow."))
            template = marked("{typed} has no year; write {{ YEAR = VALUE }} or {{ change_per_year = ... }}.")
            raise ValueError(t(template, typed=as_typed(value)))
        return value

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if bool(self.model_extra) == (self.change_per_year is not None):
            raise ValueError(t("give either values by year, as {{ YEAR = VALUE }}, or a change_per_year."))
        if self.change_per_year is not None and self.shape not in (None, "linear"):
            message = t('a change_per_year is a straight line, so it cannot have shape = "{shape}".', shape=self.shape)
            raise ValueError(message)
        return self


class FollowsTrend(Trajectory):
    """Stands for the word "trend"."""


def _trend(word: str) -> FollowsTrend:
    if word.strip().casefold() != TREND:
        template = marked('{typed} has no year; write {{ YEAR = VALUE }}, {{ change_per_year = ... }} or "trend".')
        raise ValueError(t(template, typed=as_typed(word)))
    return FollowsTrend.model_construct()


def _trajectory_year(key: str) -> str:
    if not re.fullmatch(r"[0-9]+", key):
        hint = suggest(key, [t("a year such as 2030"), "change_per_year", "shape"])
        raise ValueError(t("this is not a year. {hint}", hint=hint))
    whole_year(key)
    return key


YearKey = Annotated[str, AfterValidator(_trajectory_year)]


def _trajectory_type(lever: Quantity) -> type[Trajectory]:
    namespace = {
        "__annotations__": {
            "__pydantic_extra__": dict[YearKey, value_type(lever)],  # type: ignore[misc]
            "change_per_year": value_type(lever, is_change=True) | None,
        },
        "__module__": __name__,
        "change_per_year": None,
        "model_config": ConfigDict(json_schema_extra={"propertyNames": {"pattern": f"^({_TRAJECTORY_KEY})$"}}),
    }
    return type(f"{lever.key.replace('.', '_')}_trajectory", (Trajectory,), namespace)


def _is_by_method(value: object) -> bool:
    return isinstance(value, dict) and bool(value) and not any(re.fullmatch(_TRAJECTORY_KEY, key) for key in value)


def _by_method(value: object) -> object:
    if not _is_by_method(value):
        message = t("name each method that moves, as in method_use_pct.implant = {{ 2030 = 25 }}. The rest are held.")
        raise ValueError(message)
    return value


def lever_type(lever: Quantity) -> Any:
    """A trajectory; or, for use and the mix, one for each method that moves alone."""
    if lever.key == MODERN:
        word = Annotated[str, AfterValidator(_trend), WithJsonSchema({"const": TREND})]
        return whole_or_parts(word, _trajectory_type(lever), lambda value: not isinstance(value, str))
    if lever.key not in (METHOD_USE, METHOD_MIX):
        return _trajectory_type(lever)
    each: Any = dict[KnownMethod, _trajectory_type(quantity_of(f"{lever.key}.method"))]  # type: ignore[misc]
    if lever.key == METHOD_USE:
        return Annotated[each, BeforeValidator(_by_method)]
    return whole_or_parts(_trajectory_type(lever), each, _is_by_method)


def whole_or_parts(whole: object, parts: object, is_in_parts: Callable[[object], bool]) -> Any:
    """A union of two types, whose errors come only from the one that the value looks like."""
    return Annotated[
        Annotated[whole, Tag(FORM_TAGS[0])] | Annotated[parts, Tag(FORM_TAGS[1])],
        Discriminator(lambda value: FORM_TAGS[is_in_parts(value)]),
    ]
