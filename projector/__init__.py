"""Fertility projection and goal setting with the proximate determinants model.

The names in `__all__` are the public interface. The modules below this one may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from projector._version import __version__

__all__ = [
    "InputError",
    "Results",
    "RunError",
    "Study",
    "__version__",
    "brief",
    "check",
    "decompose",
    "hindcast",
    "indices",
    "load",
    "plots",
    "run",
    "run_areas",
    "summary",
    "sweep",
    "write",
]

if TYPE_CHECKING:
    from projector.api import (
        InputError,
        Results,
        RunError,
        Study,
        brief,
        check,
        decompose,
        hindcast,
        indices,
        load,
        plots,
        run,
        run_areas,
        summary,
        sweep,
        write,
    )
else:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that `projector --help` does not wait for scipy and polars.
        if name in __all__:
            import_module("projector.processor").choose_polars_build()
            return getattr(import_module("projector.api"), name)
        raise AttributeError(f"module 'projector' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
