"""Commands for writing a scenario file: `new`, `check` and `schema`."""

from pathlib import Path

import click

from projector.cli.common import PATH, load_each, set_option
from projector.problems import InputError, printable, suggest
from projector.report.files.folder import refuse_existing, replacing_file
from projector.sources.examples import EXAMPLES, STARTER, example_names


@click.command()
@click.argument("file", type=PATH, required=False)
@click.option("--example", metavar="NAME", help="Copy a shipped example, such as bangladesh_2020 or kenya_2030.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(file: Path | None, example: str | None, force: bool) -> None:
    """Write a commented starter file, or a copy of an example.

    FILE is scenario.toml by default, or the example's own name.
    """
    source = STARTER
    if example is not None:
        names = example_names(".toml") + example_names(".csv")
        name = next((name for name in names if example in (name, Path(name).stem)), example)
        if name not in names:
            raise InputError(example, f"no such example. {suggest(name, names)}")
        source = EXAMPLES / name
    file = file or Path("scenario.toml" if example is None else source.name)
    refuse_existing(file, force)
    with replacing_file(file) as draft:
        draft.write_bytes(source.read_bytes())
    click.echo(printable(f"Wrote {file}. Edit it, then: projector run {file}"))


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
@set_option
def check(files: tuple[Path, ...], changes: dict[str, object]) -> None:
    """List a scenario file's problems and warnings; write nothing."""
    from projector import api
    from projector.report.terminal.page import Page

    page = Page()
    for path, study in load_each(files, changes):
        page.say(f"{path} is valid{' with your changes' * bool(changes)}.")
        page.warnings(api.check(study), "the results of projector run")


@click.command()
def schema() -> None:
    """Print the scenario file's JSON Schema, for editors."""
    import json

    from projector.spec.schema import json_schema

    click.echo(json.dumps(json_schema(), indent=2))
