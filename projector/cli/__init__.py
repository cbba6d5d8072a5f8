"""The `projector` command. Each subcommand imports the heavy libraries that it needs when it runs."""

import atexit
import gc
import io
import os
import sys
from functools import partial
from typing import Any

import click

from projector._version import __version__
from projector.cli.app import app
from projector.cli.authoring import check, new, schema
from projector.cli.brief import brief
from projector.cli.importing import import_
from projector.cli.run import run
from projector.cli.sweep import sweep
from projector.cli.tables import decompose, hindcast, indices, trend
from projector.problems import InputError, RunError, is_command_line, printable
from projector.processor import choose_polars_build


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        # A console that lacks a character shows its escape instead of failing.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        os.environ["MPLBACKEND"] = "agg"  # plots go to files, so no window system need start
        # The libraries make millions of objects that live to the end; scanning them over and over is wasted time.
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)
        # click would take brackets in any argument for wildcards; paths.py expands file names instead.
        kwargs["windows_expand_args"] = False
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        ctx.call_on_close(partial(is_command_line.reset, is_command_line.set(True)))
        try:
            return super().invoke(ctx)
        except* InputError as group:
            click.echo("\n".join(map(str, group.exceptions)), err=True)
            status = 2
        except* RunError as group:
            click.echo(printable(str(group.exceptions[0])), err=True)
            status = 1
        ctx.exit(status)


@click.group(
    cls=_Commands,
    commands=[app, run, brief, check, new, schema, indices, decompose, hindcast, trend, sweep, import_],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="projector")
def main() -> None:
    """Project fertility from its proximate determinants, and find what a target requires.

    To see it work: projector run bangladesh_2020.toml
    """
    choose_polars_build()
