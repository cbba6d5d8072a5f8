"""Work that is done beside the page, so that the page stays alive."""

import asyncio
import contextvars
import multiprocessing
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from projector.language import t
from projector.problems import RunError

Result = TypeVar("Result")

drawing_lock = threading.Lock()  # matplotlib keeps its settings in globals
stopping = threading.Event()  # a run then gives up, so that Ctrl-C need not wait for it
_threads = ThreadPoolExecutor(max_workers=8)


class Superseded(Exception):
    """Raised through a run's progress function, when a newer change has made the run pointless."""


async def in_thread(work: Callable[..., Result], *arguments: Any) -> Result:
    """In the caller's language."""
    context = contextvars.copy_context()
    return await asyncio.get_running_loop().run_in_executor(_threads, lambda: context.run(work, *arguments))


async def in_process(work: Callable[..., Result], *arguments: Any) -> Result:
    """For a library that would keep every thread waiting, and gigabytes of memory afterwards."""
    spawning, leave_ctrl_c_to_us = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_IGN)
    pool = ProcessPoolExecutor(1, spawning, signal.signal, leave_ctrl_c_to_us)
    try:
        return await asyncio.wrap_future(pool.submit(work, *arguments))
    except BrokenProcessPool:
        raise RunError(t("Reading the file failed, perhaps for want of memory.")) from None
    finally:
        pool.shutdown(wait=False)


def stop_work() -> None:
    stopping.set()
    for process in multiprocessing.active_children():
        process.kill()
        process.join()
