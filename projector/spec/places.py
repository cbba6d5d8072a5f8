"""How a message refers to one of a file's scenarios, goals or surveys."""

from projector.language import marked, t

_NAMED = {"scenario": marked('scenario "{name}"'), "goal": marked('goal "{name}"'), "survey": marked('survey "{name}"')}
_NUMBERED = {
    "scenario": marked("scenario number {number}"),
    "goal": marked("goal number {number}"),
    "survey": marked("survey number {number}"),
}


def item_named(kind: str, name: str) -> str:
    return t(_NAMED[kind], name=name)


def item_numbered(kind: str, position: int) -> str:
    return t(_NUMBERED[kind], number=position + 1)
