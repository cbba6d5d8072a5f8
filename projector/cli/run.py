"""`projector run`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from projector.cli import common
from projector.cli.common import Output, default_folder, load_each, progress_bar
from projector.cli.paths import paths_argument
from projector.language import t


@click.command()
@paths_argument("files", "FILE...", required=True)
@common.areas_option
@common.sheet_option
@common.set_option
@common.language_option
@click.option("--verbose", is_flag=True, help="Print every goal's details, the people, and the notes.")
@common.output_options
def run(
    files: tuple[Path, ...],
    areas: Path | None,
    sheet: str | None,
    changes: dict[str, object],
    language: str,
    **options: Any,
) -> None:
    """Project each scenario and solve each goal.

    FILE is looked for as given, then in ./scenarios/, then among the shipped examples. Several files get a folder
    each, and --json then prints a list.
    """
    common.speak_as_flagged(language)
    has_areas = any(common.is_for_areas(file, changes, areas, sheet) for file in files)
    if has_areas and len(files) > 1:
        raise click.UsageError("--areas goes with one FILE, and a file with a table under [areas] is run alone.")
    if has_areas:
        _run_areas(files[0], areas, sheet, changes, Output(**options))
    else:
        _run_files(files, changes, Output(**options))


def _run_files(files: tuple[Path, ...], changes: dict[str, object], output: Output) -> None:
    with progress_bar(t("Reading")):
        from projector import api

        sources, studies = zip(*load_each(files, changes), strict=True)
    folders = [default_folder(source) for source in sources]
    if output.out:
        folders = [output.out] if len(studies) == 1 else [output.out / folder.name for folder in folders]
    if len({str(folder).casefold() for folder in folders}) < len(folders):
        raise click.UsageError("Two of the files have the same name, so they would share a folder. Run them apart.")

    with progress_bar(t("Projecting")) as progress:
        all_results = [api.run(study, progress=progress) for study in studies]
    with ExitStack() as stack:
        for source, results, folder in zip(sources, all_results, folders, strict=True):
            stack.enter_context(output.files(results, source, folder))
    output.show(*all_results)


def _run_areas(file: Path, table: Path | None, sheet: str | None, changes: dict[str, object], output: Output) -> None:
    with progress_bar(t("Projecting")):
        from projector import api

        results = api.run_areas(file, table, sheet=sheet, changes=changes)
        as_json = results.to_dict() if output.as_json else None  # slow for many areas, so it is made once, on request
    output.write_and_show(results, results.origin.path or file, as_json)
