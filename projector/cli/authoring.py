"""Commands for writing a scenario file: `new`, `check` and `schema`."""

import re
from datetime import date
from pathlib import Path

import click

from projector.cli.common import (
    is_for_areas,
    language_option,
    load_each,
    plan_from_option,
    set_option,
    speak_as_flagged,
)
from projector.cli.paths import PATH, paths_argument
from projector.language import ENGLISH, chosen_over, current, speaking, t
from projector.problems import InputError, printable, suggest
from projector.report.files.folder import refuse_existing, replacing_file
from projector.sources.examples import EXAMPLES, example_names, made_up_starter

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
@plan_from_option
@language_option
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(
    file: Path | None, example: str | None, country: str | None, plan_from: int | None, language: str, force: bool
) -> None:
    """Write a commented starter file, or a copy of an example.

    FILE is scenario.toml by default, or the name of the example or the country.
    """
    speak_as_flagged(language)
    if example is not None and country is not None:
        raise click.UsageError(t("Give --example or --country, not both."))
    if country is not None:
        name, content = _for_country(country, plan_from)
    elif example is not None:
        name, content = _example(example, plan_from)
    else:
        name, content = "scenario.toml", made_up_starter(plan_from).encode()
    file = file or Path(name)
    refuse_existing(file, force)
    with replacing_file(file) as draft:
        draft.write_bytes(content)
    command = _TABLE_COMMANDS.get(Path(name).stem, "run")
    typed = f'"{file}"' if re.search(r"[\s&()']", str(file)) else file
    next_step = f"projector {command} {typed}"
    click.echo(printable(t("Wrote {file}. Edit it, then: {command}", file=str(file), command=next_step)))


def _example(example: str, plan_from: int | None) -> tuple[str, bytes]:
    names = example_names(".toml") + example_names(".csv")
    name = next((name for name in names if example in (name, Path(name).stem)), example)
    if name not in names:
        raise InputError(example, t("no such example. {hint}", hint=suggest(name, names)))
    content = (EXAMPLES / name).read_bytes()
    if plan_from and not name.endswith(".toml"):
        raise click.UsageError(t("--plan-from is for a .toml scenario file, and not for a table."))
    keys = {"plan_from": plan_from, "language": None if current().code == ENGLISH else current().code}
    if not any(keys.values()) or not name.endswith(".toml"):
        return name, content

    from projector import api
    from projector.sources.toml_editing import with_value
    from projector.sources.toml_file import parse_toml

    text = content.decode()
    for key in filter(keys.get, keys):
        text = with_value(text, (key,), keys[key])
    api.load(parse_toml(text, EXAMPLES / name))  # the example's own years may lie before the plan
    return name, text.encode()


def _for_country(country: str, plan_from: int | None) -> tuple[str, bytes]:
    from projector.report.files.country_starter import country_starter
    from projector.sources.population.un_population import countries, country_code
    from projector.sources.text import plain_words

    try:
        code = country_code(country)
    except ValueError as error:
        raise InputError("--country", str(error)) from None
    text = country_starter(code, plan_from - 1 if plan_from else date.today().year, plan_from)
    return f"{'_'.join(plain_words(countries()[code].name))}.toml", text.encode()


@click.command()
@paths_argument("files", "FILE...", required=True)
@set_option
@language_option
def check(files: tuple[Path, ...], changes: dict[str, object], language: str) -> None:
    """List a scenario file's problems and warnings; write nothing."""
    from projector import api
    from projector.analysis.what_if import file_of
    from projector.report.terminal.page import Page

    speak_as_flagged(language)
    plain = [file for file in files if not is_for_areas(file, changes)]
    page, loaded, checked = Page(), dict(zip(plain, load_each(plain, changes), strict=True)), []
    for file in files:
        if file in loaded:
            path, study = loaded[file]
            checked.append((path, file_of(study).language, api.check(study)))
        else:
            results = api.run_areas(file, changes=changes)
            checked.append((file, results.file.language, results.warnings))
    for path, stated, warnings in checked:
        with speaking(chosen_over(stated)):
            page.say(
                t("{path} is valid with your changes.", path=str(path))
                if changes
                else t("{path} is valid.", path=str(path))
            )
            page.warnings(warnings, t("the results of projector run"))


@click.command()
def schema() -> None:
    """Print the scenario file's JSON Schema, for editors."""
    import json

    from projector.spec.schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2))
