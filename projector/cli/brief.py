"""`projector brief`."""

from contextlib import suppress
from pathlib import Path

import click

from projector.cli.common import PATH, areas_option, default_folder, progress_bar, set_option, sheet_option
from projector.language import ENGLISH, languages
from projector.problems import InputError


@click.command()
@click.argument("file", type=PATH)
@click.option(
    "--format",
    "formats",
    type=click.Choice(["pdf", "docx", "html", "xlsx"], case_sensitive=False),
    multiple=True,
    default=["pdf"],
    show_default=True,
    help="Repeat it for several.",
)
@click.option("--language", type=click.Choice(languages(), case_sensitive=False), default=ENGLISH, show_default=True)
@click.option("--out", type=PATH, metavar="DIR", help="Folder for the brief.  [default: outputs/<file stem>]")
@areas_option
@sheet_option
@set_option
@click.option("--force", is_flag=True, help="Replace an earlier brief even if it has been edited.")
def brief(
    file: Path,
    formats: tuple[str, ...],
    language: str,
    out: Path | None,
    areas: Path | None,
    sheet: str | None,
    changes: dict[str, object],
    force: bool,
) -> None:
    """Write a planning brief that is ready to send."""
    if sheet and not areas:
        raise click.UsageError("--sheet goes with --areas.")
    from projector import api
    from projector.report.terminal.page import Page

    by_area = api.run_areas(file, areas, sheet=sheet, changes=changes) if areas else None
    source, results = (by_area and by_area.origin.path) or file, None
    # With areas, the file need not have national figures; and a target that they share has no national answer apart.
    with suppress(*[InputError] * bool(by_area)), progress_bar("Drawing inputs") as progress:
        if not (by_area and by_area.shared):
            study = api.load(file, changes=changes)
            source, results = study.path or file, api.run(study, progress=progress)
    paths = [(out or default_folder(source)) / f"brief_{language}.{kind}" for kind in formats]
    subject = results or by_area
    assert subject is not None
    written = api.brief(subject, paths, language=language, areas=by_area, force=force)

    page = Page()
    page.say(f"Read {source}. Wrote {', '.join(map(str, written.paths))}", "bold")
    warnings = [*written.warnings, *(by_area.warnings if by_area else []), *subject.warnings]
    page.warnings(list(dict.fromkeys(warnings)), "the results of projector run")
