"""Draws on a second core. matplotlib cannot use threads, and a fresh process would take too long to start."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

Result = TypeVar("Result")


def can_fork() -> bool:
    """Windows has no fork, and on macOS it is unsafe."""
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


@contextmanager
def beside(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Starts the work in a copy of this process, and gives a function that waits for its result.

    The work must not use polars, whose threads are not copied. If the copy fails, the work is done again here, where
    its error can be reported.
    """
    forks = multiprocessing.get_context("fork")
    receiver, sender = forks.Pipe(duplex=False)

    def in_the_copy() -> None:
        with suppress(BaseException):
            receiver.close()
            sender.send(work())
        os._exit(0)

    def result() -> Result:
        try:
            done: Result = receiver.recv()
        except (EOFError, OSError):
            return work()
        return done

    copy = forks.Process(target=in_the_copy)
    with receiver:
        with sender, suppress(OSError):  # no room for another process
            copy.start()
        try:
            yield result
        finally:
            if copy.pid:
                copy.kill()
                copy.join()
