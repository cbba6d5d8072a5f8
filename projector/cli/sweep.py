"""`projector sweep`."""

from pathlib import Path
from typing import Any

import click

from projector.cli.common import Output, load_each, output_options, progress_bar, set_option
from projector.cli.paths import PATH

_AXIS = "KEY=FROM:TO[:POINTS]"


@click.command()
@click.argument("file", type=PATH)
@click.option("--x", "x_axis", required=True, metavar=_AXIS, help="The first lever, such as prevalence_pct=50:75.")
@click.option("--y", "y_axis", required=True, metavar=_AXIS, help="The second, such as marriage_index=0.6:0.8:21.")
@click.option("--year", type=int, help="The year to show.  [default: the last one projected]")
@click.option("--scenario", metavar="NAME", help="What else changes meanwhile.  [default: nothing]")
@click.option("--tfr", type=float, help="The target to draw.  [default: the first goal's, or 2.1]")
@set_option
@output_options
def sweep(
    file: Path,
    x_axis: str,
    y_axis: str,
    year: int | None,
    scenario: str | None,
    tfr: float | None,
    changes: dict[str, object],
    **options: Any,
) -> None:
    """Compute the TFR over a grid of two levers."""
    from projector import api

    ((source, study),) = load_each([file], changes)
    with progress_bar("Sweeping") as progress:
        results = api.sweep(study, x_axis, y_axis, year=year, scenario=scenario, tfr=tfr, progress=progress)
    Output(**options).write_and_show(results, source)
