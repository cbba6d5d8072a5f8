"""File names on the command line. A Windows shell leaves wildcards and ~ for the program to expand."""

import glob
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from projector.problems import printable

Command = TypeVar("Command", bound=Callable[..., Any])


def _is_windows() -> bool:
    return sys.platform == "win32"


def paths_meant(typed: str) -> list[Path]:
    """Only * and ? are wildcards. No Windows name can hold those, but many hold brackets, as in "plan [2].toml"."""
    if not _is_windows() or os.path.lexists(typed):
        return [Path(typed)]
    name = os.path.expandvars(os.path.expanduser(typed))  # noqa: PTH111 (pathlib raises on a name such as ~draft)
    matches = sorted(glob.glob(name.replace("[", "[[]"), recursive=True))  # noqa: PTH207 (it may be absolute)
    return [Path(match) for match in matches or [name]]


class _OnePath(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        first, *others = paths_meant(os.fspath(value))
        if others:
            self.fail(printable(f"{value} matches {len(others) + 1} files. Name one."), param, ctx)
        return first


PATH = _OnePath()


def paths_argument(name: str, metavar: str, *, required: bool) -> Callable[[Command], Command]:
    def expanded(context: click.Context, parameter: click.Parameter, typed: tuple[str, ...]) -> tuple[Path, ...]:
        return tuple(path for one in typed for path in paths_meant(one))

    kind = click.Path(readable=False)
    return click.argument(name, metavar=metavar, nargs=-1, required=required, type=kind, callback=expanded)
