"""How long work tells a progress bar where it is."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import accumulate
from typing import TypeVar

Item = TypeVar("Item")
Progress = Callable[[float], None]  # told the share of the work that is done


def unwatched(share: float) -> None:
    """Discards progress, where there is no bar to show it."""


def in_parts(progress: Progress, weights: Sequence[float]) -> list[Progress]:
    """A progress function for each part of the work, whose sizes are the weights."""

    def part(before: float, weight: float) -> Progress:
        return lambda share: progress((before + share * weight) / sum(weights))

    return [part(before, weight) for before, weight in zip(accumulate(weights, initial=0), weights, strict=False)]


def counted(items: Collection[Item], progress: Progress) -> Iterator[Item]:
    """Yields the items, and reports progress after each."""
    for done, item in enumerate(items, start=1):
        yield item
        progress(done / len(items))
