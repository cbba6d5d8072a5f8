"""Commands for writing a scenario file: `new`, `check` and `schema`."""

import re
from datetime import date
from pathlib import Path

import click

from projector.cli.common import load_each, set_option
from projector.cli.paths import PATH, paths_argument
from projector.problems import InputError, printable, suggest
from projector.report.files.folder import refuse_existing, replacing_file
from projector.sources.examples import EXAMPLES, STARTER, example_names

# What to do with each example that is a table.
_TABLE_COMMANDS = {
    "bangladesh_1975_2007": "decompose",
    "bangladesh_subgroups": "indices",
    "korea_us": "indices",
    "made_up_districts": "run bangladesh_2020.toml --areas",
}


@click.command()
@click.argument("file", type=PATH, required=False)
@click.option("--example", metavar="NAME", help="Copy a shipped example, such as bangladesh_2020 or kenya_2030.")
@click.option("--country", metavar="NAME", help="Start from the UN's fertility figures for a country.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(file: Path | None, example: str | None, country: str | None, force: bool) -> None:
    """Write a commented starter file, or a copy of an example.

    FILE is scenario.toml by default, or the name of the example or the country.
    """
    if example is not None and country is not None:
        raise click.UsageError("Give --example or --country, not both.")
    name, content = "scenario.toml", STARTER.read_bytes()
    if country is not None:
        name, content = _for_country(country)
    if example is not None:
        names = example_names(".toml") + example_names(".csv")
        name = next((name for name in names if example in (name, Path(name).stem)), example)
        if name not in names:
            raise InputError(example, f"no such example. {suggest(name, names)}")
        content = (EXAMPLES / name).read_bytes()
    file = file or Path(name)
    refuse_existing(file, force)
    with replacing_file(file) as draft:
        draft.write_bytes(content)
    command = _TABLE_COMMANDS.get(Path(name).stem, "run")
    typed = f'"{file}"' if re.search(r"[\s&()']", str(file)) else file
    click.echo(printable(f"Wrote {file}. Edit it, then: projector {command} {typed}"))


def _for_country(country: str) -> tuple[str, bytes]:
    from projector.report.files.country_starter import country_starter
    from projector.sources.population.un_population import countries, country_code
    from projector.sources.text import plain_words

    try:
        code = country_code(country)
    except ValueError as error:
        raise InputError("--country", str(error)) from None
    return f"{'_'.join(plain_words(countries()[code].name))}.toml", country_starter(code, date.today().year).encode()


@click.command()
@paths_argument("files", "FILE...", required=True)
@set_option
def check(files: tuple[Path, ...], changes: dict[str, object]) -> None:
    """List a scenario file's problems and warnings; write nothing."""
    from projector import api
    from projector.report.terminal.page import Page

    page = Page()
    for path, study in load_each(files, changes):
        page.say(f"{path} is valid with your changes." if changes else f"{path} is valid.")
        page.warnings(api.check(study), "the results of projector run")


@click.command()
def schema() -> None:
    """Print the scenario file's JSON Schema, for editors."""
    import json

    from projector.spec.schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2))
