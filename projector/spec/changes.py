"""Changes to a scenario file, each given as a dotted key and a value."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import tomli

from projector.language import marked, t
from projector.problems import Location, Problem, shorten, suggest
from projector.sources.mapping import as_toml
from projector.sources.toml_file import TomlFile
from projector.spec.goals import Goal
from projector.spec.loading import copy_tables, own_methods
from projector.spec.places import item_numbered

_NAMED = {  # lists whose items go by name, each with what to say of a name that is not there
    "scenario": marked('no scenario is named "{name}".'),
    "goal": marked('no goal is named "{name}".'),
    "cost": marked('no cost is named "{name}".'),
    "funding": marked('no funding is named "{name}".'),
}
_PART = re.compile(r"""\s*("(?:\\.|[^"\\])*"|'[^']*'|[^."]*[^."\s])\s*(?:\.(?=.)|$)""")
_SETTING = re.compile(r"""((?:"(?:\\.|[^"\\])*"|[^="])+)=(.*)""", re.DOTALL)
_MAX_CHARACTERS = 1000  # in a key


@dataclass(frozen=True)
class _Unreadable:
    """Stands for a value, so that it is reported together with the other problems."""

    cause: str  # marked


_NO_VALUE = _Unreadable(marked("it has no value. Write KEY=VALUE, as in baseline.tfr=2.9, or KEY=none to remove it."))


def read_settings(texts: Iterable[str]) -> dict[str, object]:
    """Each KEY=VALUE of a command line. The value is TOML, or else plain text; `none` removes the key."""
    changes: dict[str, object] = {}
    for text in texts:
        parts = _SETTING.fullmatch(text)
        key, value = (parts[1].strip(), parts[2].strip()) if parts else (text, "")
        changes.pop(key, None)  # changes are made in order, so a repeat moves to the end
        changes[key] = _typed_value(value) if value else _NO_VALUE
    return changes


def _typed_value(text: str) -> object:
    with suppress(ValueError, RecursionError):
        document = tomli.loads(f"value = {text}")
        return document["value"] if len(document) == 1 else text
    if text[0] in "[{":
        return _Unreadable(
            marked("this is not a list or table in TOML, such as [20, 60] or {{ tfr = 2.1, year = 2030 }}.")
        )
    return {"none": None, "true": True, "false": False}.get(text.casefold(), text)


def changed_document(source: TomlFile, changes: Mapping[str, object]) -> TomlFile:
    """A copy of the document. A key that cannot be followed becomes one of its problems."""
    if not isinstance(changes, Mapping):
        raise TypeError('changes are a mapping from keys to values, as in {"baseline.tfr": 2.9}')
    if not changes:
        return source
    document, problems, changed = copy_tables(source.document), list(source.problems), list(source.changed)
    # Names are those before any change, since a goal without one of its own is named after its target.
    names = {kind: _names(document, kind) for kind in _NAMED}
    for key, value in changes.items():
        try:
            if isinstance(value, _Unreadable):
                raise ValueError(t(value.cause))
            location = _location(_parts(key), names, is_table=isinstance(value, Mapping))
            new = None if value is None else as_toml(value, location, problems)
            if location[0] in _NAMED and len(location) == 2 and isinstance(new, dict):
                new.setdefault("name", names[str(location[0])][int(location[1])])
            _inherit(document, location)
            _put(document, location, new)
            changed.append(location)
        except ValueError as error:
            changed.append((str(key),))
            problems.append(Problem(str(error), place=shorten(str(key))))
    for kind in _NAMED:
        if isinstance(items := document.get(kind), list) and None in items:
            document[kind] = [item for item in items if item is not None]
            changed.append((kind,))  # the rest have moved up, away from their lines
    return replace(source, document=document, problems=problems, changed=tuple(changed))


def _parts(key: object) -> list[str]:
    """A name with spaces needs no quotes here, because a shell removes them."""
    text = unicodedata.normalize("NFC", key) if isinstance(key, str) and len(key) <= _MAX_CHARACTERS else ""
    parts, position = [], 0
    while position < len(text) and (part := _PART.match(text, position)):
        is_quoted = part[1][0] == part[1][-1] and part[1][0] in "\"'" and len(part[1]) > 1
        parts.append(tomli.loads(f"name = {part[1]}")["name"] if is_quoted else part[1])
        position = part.end()
    if not parts or position < len(text):
        raise ValueError(t('this is not a key such as baseline.tfr or scenario."Its name".prevalence_pct.2030.'))
    return parts


def _names(document: dict[str, Any], kind: str) -> list[str]:
    items = document.get(kind)
    return [_name(item, kind, document) for item in items] if isinstance(items, list) else []


def _name(item: object, kind: str, document: dict[str, Any]) -> str:
    if isinstance(item, dict) and isinstance(item.get("name"), str):
        return str(item["name"]).strip()
    with suppress(ValueError):
        return Goal.model_validate(item, context=own_methods(document)).title if kind == "goal" else ""
    return ""


def _location(parts: list[str], names: dict[str, list[str]], is_table: bool) -> Location:
    kind, *rest = parts
    if kind not in _NAMED or not rest:
        return tuple(parts)
    known = names[kind]
    for length in range(len(rest), 0, -1):  # a name that lost its quotes may hold dots, as "TFR 3.0" does
        if (name := ".".join(rest[:length])) in known:
            return kind, known.index(name), *rest[length:]
    if is_table and len(rest) == 1:
        known.append(rest[0])
        return kind, len(known) - 1
    choices = suggest(f'"{rest[0]}"', (f'"{name}"' for name in known if name))
    if is_table:
        advice = t("To add one, give its whole table, and put a name with a dot in double quotes.")
    else:
        advice = t("To add one, give its whole table.")
    raise ValueError(" ".join([t(_NAMED[kind], name=shorten(rest[0])), choices, advice]))


def _inherit(document: dict[str, Any], location: Location) -> None:
    """A change to one point of an inherited trajectory keeps its other points."""
    if location[0] != "scenario" or len(location) < 4 or int(location[1]) >= len(document.get("scenario", ())):
        return
    scenarios = {str(item.get("name")).strip(): item for item in document["scenario"] if isinstance(item, dict)}
    own = ancestor = document["scenario"][location[1]]
    for _ in scenarios if isinstance(own, dict) else ():  # no line of descent is longer, but for a cycle
        if location[2] in ancestor:
            own[location[2]] = copy_tables(ancestor[location[2]])
            return
        ancestor = scenarios.get(str(ancestor.get("extends")).strip(), {})


def _put(document: dict[str, Any], location: Location, value: object) -> None:
    """None removes a key, and marks the place of a list's item for removal."""
    parent: Any = document
    for key, following in pairwise(location):
        kind = list if isinstance(following, int) else dict
        if isinstance(parent, dict) and value is not None:
            parent.setdefault(key, kind())
        parent = parent.get(key, {}) if isinstance(parent, dict) else parent[key] if int(key) < len(parent) else None
        if not isinstance(parent, kind):
            template = marked("{owner} is not a table, so it has no part {following}. Give its whole value.")
            owner = item_numbered(str(location[0]), key) if isinstance(key, int) else key
            raise ValueError(t(template, owner=owner, following=following))
    last = location[-1]
    if isinstance(last, int):
        parent[last : last + 1] = [value]
    elif value is not None:
        parent[last] = value
    elif parent.pop(last, None) is None:
        raise ValueError(t("there is no such key to remove. {hint}", hint=suggest(last, parent)))
