"""How long work tells a progress bar where it is."""

from collections.abc import Callable

Progress = Callable[[float], None]  # told the share of the work that is done


def unwatched(share: float) -> None:
    """The progress of work that nobody is watching."""
