"""Changes one value in a TOML text, and leaves every other character where it was.

tomlkit's documents would do this, but they gather scattered [[tables]] together, and put a new key below the comment
that introduces the next table. So tomlkit only writes the values here.
"""

import re
from collections.abc import Mapping
from typing import Any

import tomli
import tomlkit

from projector.problems import Location
from projector.sources.toml_file import value_at
from projector.sources.toml_lines import Statement, statements


def with_value(text: str, location: Location, value: object) -> str:
    """None removes the key. The position after a list's last adds a table to it. The text must parse."""
    text = text if text.endswith("\n") or not text else text + "\n"
    found = statements(text)
    for own in found:
        if own.value and _is_within(location, own.location) and (value is not None or location != own.location):
            return _with_inner_value(text, own.value, location[len(own.location) :], value)
    for own in reversed([own for own in found if _is_within(own.location, location)]):
        text = text[: own.start] + text[own.end :]
    return text if value is None else _with_new(text, location, value)


def _is_within(location: Location, outer: Location) -> bool:
    return location[: len(outer)] == outer


def _with_inner_value(text: str, span: tuple[int, int], inside: Location, value: object) -> str:
    old = text[span[0] : span[1]]
    new = _written(_put(tomli.loads(f"value = {old}")["value"], inside, value))
    # A comment keeps its column, if there is room.
    gap = re.match(r" {2,}(?=#)", text[span[1] :])
    if gap and "\n" not in old:
        return text[: span[0]] + new.ljust(len(old) + gap.end() - 2) + "  " + text[span[1] + gap.end() :]
    comments = [f"  {comment}" for comment in re.findall(r"""(?m)^[^"'#]*(#.*)$""", old)]
    return text[: span[0]] + new + "".join(comments) + text[span[1] :]


def _put(whole: Any, inside: Location, value: object) -> object:
    if not inside:
        return value
    part, new = inside[0], _put(value_at(whole, inside[:1]), inside[1:], value)
    if isinstance(part, int):
        return [item for item in (*whole[:part], new, *whole[part + 1 :]) if item is not None]
    table = {**(whole if isinstance(whole, dict) else {}), part: new}
    return {key: item for key, item in table.items() if item is not None}


def _with_new(text: str, location: Location, value: object) -> str:
    found = statements(text)
    if isinstance(location[-1], int):
        assert isinstance(value, Mapping)
        last = max((own.end for own in found if _is_within(own.location, location[:-1])), default=len(text))
        return _inserted(text, last, f"\n[[{_key(location[:-1])}]]\n", *(_pair((key,), value[key]) for key in value))

    def kinship(own: Statement) -> tuple[int, int]:
        return max(n for n in range(len(location) + 1) if own.location[:n] == location[:n]), own.end

    # A key can be written in any table that holds it, and goes best beside its nearest relatives.
    anchor = max((own for own in found if _is_within(location, own.table)), key=kinship, default=None)
    if len(location) > 1 and (anchor is None or not kinship(anchor)[0]):
        return _inserted(text, len(text), f"\n[{_key(location[:-1])}]\n", _pair(location[-1:], value))
    return _inserted(text, anchor.end if anchor else 0, _pair(location[len(anchor.table) if anchor else 0 :], value))


def _inserted(text: str, position: int, *lines: str) -> str:
    return text[:position] + "".join(lines) + text[position:]


def _pair(key: Location, value: object) -> str:
    return f"{_key(key)} = {_written(value)}\n"


def _key(parts: Location) -> str:
    return ".".join(tomlkit.key(str(part)).as_string() for part in parts)


def _written(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key((key,))} = {_written(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return str(tomlkit.item(int(value) if is_whole else value).as_string())  # type: ignore[call-overload]
