"""Commands on a table of surveys: `indices`, `decompose` and `hindcast`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from projector.cli.common import Output, model_options, output_options, progress_bar, sheet_option
from projector.cli.paths import PATH, Command

refit_option = click.option(
    "--refit", type=PATH, metavar="FILE", help="Write the coefficients, fitted to this table, as JSON."
)


def table_command(command: Command) -> click.Command:
    return click.command()(click.argument("table", type=PATH)(model_options(sheet_option(output_options(command)))))


@table_command
def indices(table: Path, model: str, effectiveness_set: str | None, sheet: str | None, **options: Any) -> None:
    """Compute the indices for each row of a table.

    TABLE is CSV, TSV or xlsx, with the columns place and year, and any baseline keys.
    """
    from projector import api

    with progress_bar("Reading"):
        results = api.indices(table, model=model, effectiveness_set=effectiveness_set, sheet=sheet)
    Output(**options).write_and_show(results, results.path)


@table_command
def decompose(table: Path, model: str, effectiveness_set: str | None, sheet: str | None, **options: Any) -> None:
    """Split each change in TFR among its determinants.

    TABLE is CSV, TSV or xlsx, with the columns place, year and tfr, and any baseline keys. A group column adds group
    means and paired t-tests.
    """
    from projector import api

    with progress_bar("Reading"):
        results = api.decompose(table, model=model, effectiveness_set=effectiveness_set, sheet=sheet)
    Output(**options).write_and_show(results, results.path)


@click.command()
@click.argument("table", type=PATH)
@refit_option
@sheet_option
@output_options
def hindcast(table: Path, refit: Path | None, sheet: str | None, **options: Any) -> None:
    """Score projections from each survey to later ones.

    TABLE has the columns place, year, tfr, prevalence_pct and modern_prevalence_pct, and in_union_pct if it is known.
    """
    from projector import api
    from projector.report.files.folder import replacing_file
    from projector.report.files.formats import write_json

    with progress_bar("Scoring"):
        output, results = Output(**options), api.hindcast(table, sheet=sheet, refit=refit is not None)
    with output.files(results, results.path):
        if refit and results.refit:
            with replacing_file(refit) as draft:
                write_json(asdict(results.refit), draft)
    output.show(results)


@click.command()
@click.argument("table", type=PATH)
@refit_option
@click.option("--json", "as_json", is_flag=True, help="Print the scores as JSON, and nothing else.")
def trend(table: Path, refit: Path | None, as_json: bool) -> None:
    """Score the trend in modern use against later surveys.

    TABLE is Track20's database of surveys.
    """
    from projector.analysis.trend_fit import score_trend
    from projector.report.files.folder import replacing_file
    from projector.report.files.formats import write_json
    from projector.report.terminal.page import Page
    from projector.report.terminal.tables import print_trend_record

    with progress_bar("Scoring"):
        record = score_trend(table)
    if refit:
        with replacing_file(refit) as draft:
            write_json(asdict(record.refit), draft)
    if as_json:
        counts = {"pair_count": record.refit.pairs, "place_count": record.refit.places}
        click.echo(json.dumps(counts | {"scores": record.scores}))
    else:
        print_trend_record(Page(), record)
