"""How a message refers to one item of a file's lists."""

from projector.language import marked, t

# For each list, an item by its name and by its number.
LISTS = {
    "scenario": (marked('scenario "{name}"'), marked("scenario number {number}")),
    "goal": (marked('goal "{name}"'), marked("goal number {number}")),
    "survey": (marked('survey "{name}"'), marked("survey number {number}")),
    "cost": (marked('cost "{name}"'), marked("cost number {number}")),
    "funding": (marked('funding "{name}"'), marked("funding number {number}")),
}


def item_named(kind: str, name: str) -> str:
    return t(LISTS[kind][0], name=name)


def item_numbered(kind: str, position: int) -> str:
    return t(LISTS[kind][1], number=position + 1)
