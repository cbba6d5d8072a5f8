"""Typed rows, and the frames and dicts that the public results make from them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar, get_args

import polars as pl

from projector.spec.targets import TARGETS, Target

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Record = TypeVar("Record", bound="DataclassInstance")
Schema = Mapping[str, pl.DataType]
_COLUMN_TYPES = {bool: pl.Boolean(), int: pl.Int64(), float: pl.Float64()}  # anything else is written as text


@cache
def _field_types(kind: type) -> dict[str, Any]:
    """`float` for a field of `float | None`."""
    return {field.name: (*get_args(field.type), field.type)[0] for field in fields(kind)}


def schema_of(kind: type) -> Schema:
    return {name: _COLUMN_TYPES.get(own, pl.String()) for name, own in _field_types(kind).items()}


def record_of(kind: type[Record], row: Mapping[str, Any]) -> Record:
    """Columns that the record has no field for are passed over. A record with `figures` keeps them all there."""
    values = {name: _typed(own, row[name]) for name, own in _field_types(kind).items() if name in row}
    return kind(**values, figures=row) if "figures" in _field_types(kind) else kind(**values)  # type: ignore[call-arg]


def records_of(kind: type[Record], table: pl.DataFrame) -> list[Record]:
    return [record_of(kind, row) for row in table.iter_rows(named=True)]


def _typed(kind: type, value: Any) -> object:
    if not isinstance(value, str):
        return value
    return TARGETS[value] if kind is Target else kind(value)


def plain(value: object) -> object:
    """A field's value as the files hold it."""
    if isinstance(value, Target):
        return value.key
    return value.value if isinstance(value, StrEnum) else value


@dataclass(frozen=True)
class Rows(Generic[Record]):
    """A table's records. The schema has the fields that this run reports, even where it has no rows."""

    records: list[Record]
    schema: Schema

    @classmethod
    def of(cls, kind: type[Record], table: pl.DataFrame) -> "Rows[Record]":
        return cls(records_of(kind, table), table.schema)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)

    def first(self, applies: Callable[[Record], object] = bool) -> Record | None:
        return next(filter(applies, self.records), None)

    def only(self, records: Iterable[Record]) -> "Rows[Record]":
        return replace(self, records=list(records))

    def to_dicts(self) -> list[dict[str, Any]]:
        return [{name: plain(getattr(record, name)) for name in self.schema} for record in self.records]

    def to_frame(self) -> pl.DataFrame:
        return pl.DataFrame(self.to_dicts(), schema=self.schema)
