"""`projector brief`."""

from pathlib import Path

import click

from projector.cli import common
from projector.cli.common import default_folder, progress_bar
from projector.cli.paths import PATH
from projector.language import current, t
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
@common.language_option
@click.option("--out", type=PATH, metavar="DIR", help="Folder for the brief.  [default: outputs/<file stem>]")
@common.areas_option
@common.sheet_option
@common.set_option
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
    common.speak_as_flagged(language)
    has_areas = common.is_for_areas(file, changes, areas, sheet)
    with progress_bar(t("Projecting")) as progress:
        from projector import api
        from projector.report.terminal.page import Page
        from projector.report.text.names import speaking_about, warnings_and_notes
        from projector.results.results import findings_of

        by_area = api.run_areas(file, areas, sheet=sheet, changes=changes) if has_areas else None
        source, results = (by_area.origin.path if by_area else None) or file, None
        if not (by_area and by_area.shared):  # a target that areas share has no national answer of its own
            try:
                study = api.load(file, changes=changes)
                source, results = study.path or file, api.run(study, progress=progress)
            except InputError:
                if not by_area:  # with areas, the file need have no national figures
                    raise
    subject = results or by_area
    assert subject is not None
    with speaking_about(subject):
        paths = [(out or default_folder(source)) / f"brief_{current().code}.{kind}" for kind in formats]
        with progress_bar(t("Writing")):
            written = api.brief(subject, paths, areas=by_area, force=force)
        page, names = Page(), ", ".join(map(str, written.paths))
        page.say(t("Read {source}. Wrote {names}", source=str(source), names=names), "bold")
        warnings = [
            text for each in (by_area, results and findings_of(results)) if each for text in warnings_and_notes(each)[0]
        ]
        page.warnings(list(dict.fromkeys([*written.warnings, *warnings])), t("the results of projector run"))
