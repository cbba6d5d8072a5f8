"""The table `[areas]`."""

from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator, Field

from projector.language import marked, t
from projector.sources.places import place_key
from projector.spec.programme import FileName
from projector.spec.values import Name, Table, as_typed, text_of

MAX_SPELLINGS = 5000
PlaceName = Annotated[str, text_of(500)]


def _names(value: object) -> object:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, list) or not names or not all(isinstance(name, str) and name.strip() for name in names):
        template = marked("{typed} is not a name in double quotes, or a list of names.")
        raise ValueError(t(template, typed=as_typed(value)))
    return names


def _few_enough(value: object) -> object:
    count = sum(len(own) if isinstance(own, list) else 1 for own in value.values()) if isinstance(value, dict) else 0
    if count > MAX_SPELLINGS:
        raise ValueError(t("there are {count:,}; the limit is {limit}.", count=count, limit=MAX_SPELLINGS))
    return value


class Areas(Table):
    table: FileName | None = None
    sheet: Name | None = None
    boundaries: FileName | None = None
    names: Annotated[dict[PlaceName, Annotated[list[str], BeforeValidator(_names)]], BeforeValidator(_few_enough)] = (
        Field(default_factory=dict)
    )

    @cached_property
    def spellings(self) -> dict[str, list[str]]:
        return {place_key(name): others for name, others in self.names.items()}
