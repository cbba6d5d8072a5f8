"""`projector import`."""

from pathlib import Path

import click

from projector.cli.common import language_option, plan_from_option, progress_bar, sheet_option, speak_as_flagged
from projector.cli.paths import PATH, paths_argument
from projector.language import numeral, t
from projector.problems import InputError

DHS_API = "https://api.dhsprogram.com"


@click.command("import")
@paths_argument("sources", "SOURCE...", required=False)
@click.option("--out", required=True, type=PATH, metavar="FILE", help="A .toml scenario file, or a .csv table.")
@click.option("--country", metavar="NAME", help="The country to take, if there are several.")
@click.option("--survey", "surveys", metavar="YEAR", multiple=True, help="A survey to take; or latest, or all.")
@click.option("--by", metavar="VARIABLE", help="A row for each region, residence, education or wealth; or v024, say.")
@click.option("--online", is_flag=True, help="Fetch --country's figures from the DHS API.")
@click.option("--api-url", metavar="URL", help=f"The API's base address; implies --online.  [default: {DHS_API}]")
@sheet_option
@plan_from_option
@language_option
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def import_(
    sources: tuple[Path, ...],
    out: Path,
    country: str | None,
    surveys: tuple[str, ...],
    by: str | None,
    online: bool,
    api_url: str | None,
    sheet: str | None,
    plan_from: int | None,
    language: str,
    force: bool,
) -> None:
    """Make a scenario file or a table from surveys.

    A SOURCE is a women's file (.dta, .sav or .zip), the API's CSV or JSON, an HDX download, a STATcompiler export,
    Track20's database of surveys, or the UN's workbook World Contraceptive Use.
    """
    speak_as_flagged(language)
    address, is_table = api_url or (DHS_API if online else None), out.suffix.lower() == ".csv"
    if not (country if address else sources):
        raise click.UsageError(t("Give a SOURCE, or --online with --country."))
    if not is_table and (by or out.suffix.lower() != ".toml"):
        raise click.UsageError(
            t("--out must end in .csv for a table, which --by makes, or in .toml for a scenario file.")
        )
    if is_table and plan_from:
        raise click.UsageError(t("--plan-from is for a .toml scenario file, and not for a table."))
    if out.exists() and any(source.exists() and source.samefile(out) for source in sources):
        raise InputError(out, t("is one of the sources. Choose another name."))

    from projector import api
    from projector.report.files import imported
    from projector.report.files.folder import refuse_existing, replacing_file
    from projector.report.files.formats import write_csv
    from projector.report.terminal.page import Page
    from projector.sources.dhs.selection import Request, select
    from projector.sources.dhs.table import survey_table

    refuse_existing(out, force)
    with progress_bar(t("Reading")):
        extracts = select(Request(sources, country, surveys, by, sheet, address, allows_several=is_table))
    with replacing_file(out) as draft:
        if is_table:
            write_csv(survey_table(extracts), draft)
        else:
            draft.write_text(imported.scenario_text(extracts[0], plan_from), encoding="utf-8")

    page, first = Page(), extracts[0]
    if is_table:
        page.say(t("Wrote {file}, with {count:,} rows.", file=str(out), count=len(extracts)), "bold")
    else:
        headline = [
            f"{key} {numeral(first.figures[key].value, 'g')}"
            for key in ("tfr", "prevalence_pct")
            if key in first.figures
        ]
        page.say(t("Wrote {file}: {figures}.", file=str(out), figures=", ".join([first.title, *headline])), "bold")
        if first.others:
            page.say(t("That is the baseline. Other surveys, under [[survey]]: {count}.", count=len(first.others)))
        try:
            page.say(t("Next: projector run {file}", file=str(api.load(out).path)))
        except InputError as error:
            for line in t("It cannot run yet. {error}", error=str(error)).splitlines():
                page.say(line)
    page.warnings(imported.import_notes(extracts), t("the file"))
