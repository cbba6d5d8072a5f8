"""How long work tells a progress bar where it is."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import accumulate
from typing import TypeVar

Item = TypeVar("Item")
Progress = Callable[[float], None]  # told the share of the work that is done


def unwatched(share: float) -> None:
    """The progress of work that nobody is watching."""


def in_parts(progress: Progress, weights: Sequence[float]) -> list[Progress]:
    """One for each part of the work, in turn."""

    def part(before: float, weight: float) -> Progress:
        return lambda share: progress((before + share * weight) / sum(weights))

    return [part(before, weight) for before, weight in zip(accumulate(weights, initial=0), weights, strict=False)]


def counted(items: Collection[Item], progress: Progress) -> Iterator[Item]:
    """The items, with word of each that is done."""
    for done, item in enumerate(items, start=1):
        yield item
        progress(done / len(items))
