"""Options and steps that several commands share."""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import click

from projector.cli.paths import PATH, Command
from projector.language import ENGLISH, languages, speaking, t
from projector.model.methods import EFFECTIVENESS_SETS
from projector.model.names import MODEL_NAMES
from projector.problems import InputError
from projector.progress import unwatched

if TYPE_CHECKING:
    from projector.api import Study
    from projector.report.files.outputs import Written
    from projector.report.kinds import AnyResults


_STARTED, _PATIENCE_SECONDS = time.monotonic(), 1.5
_FILES_NAMED = 4


def output_options(command: Command) -> Command:
    options = (
        click.option("--out", type=PATH, metavar="DIR", help="Folder for the outputs.  [default: outputs/<file stem>]"),
        click.option("--json", "as_json", is_flag=True, help="Print the results as JSON instead of the summary."),
        click.option("--no-plots", is_flag=True, help="Draw no plots."),
        click.option(
            "--plot-format",
            "plot_formats",
            type=click.Choice(["png", "svg", "pdf"], case_sensitive=False),
            multiple=True,
            default=["png"],
            show_default=True,
            help="Format of the plots; repeat it for several.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


plan_from_option = click.option(
    "--plan-from",
    type=click.IntRange(1960, 2090),
    metavar="YEAR",
    help="The plan's first year. The plan then starts from an estimate for the year before.",
)
sheet_option = click.option("--sheet", metavar="NAME", help="The sheet to read, if a workbook has several tables.")
areas_option = click.option(
    "--areas", type=PATH, metavar="TABLE", help="A table with a row for each place, in place of any under [areas]."
)


def is_for_areas(
    file: Path, changes: Mapping[str, object], areas: Path | None = None, sheet: str | None = None
) -> bool:
    """By the option, or by the file's own `[areas]`. A file that cannot be read is reported when it is loaded."""
    from projector.spec.reading import names_areas, read_scenario

    with suppress(InputError):
        if areas or names_areas(read_scenario(file, changes)):
            return True
    if sheet:
        raise click.UsageError("--sheet goes with --areas.")
    return False


def _read_settings(context: click.Context, option: click.Parameter, settings: tuple[str, ...]) -> dict[str, object]:
    from projector.spec.changes import read_settings

    return read_settings(settings)


set_option = click.option(
    "--set",
    "changes",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_read_settings,
    help="Change a key for this run only, as in baseline.tfr=2.9. Repeat it for several.",
)


language_option = click.option(
    "--language",
    type=click.Choice(languages(), case_sensitive=False),
    default=ENGLISH,
    help="[default: the file's language, or else en]",
)


def speak_as_flagged(language: str) -> None:
    """For the rest of the command. Without the flag, each file has its own language."""
    context = click.get_current_context()
    if context.get_parameter_source("language") is not click.core.ParameterSource.DEFAULT:
        context.with_resource(speaking(language))


def model_options(command: Command) -> Command:
    model = click.option("--model", type=click.Choice(MODEL_NAMES), default=MODEL_NAMES[0], show_default=True)
    sets = click.option("--effectiveness-set", type=click.Choice(EFFECTIVENESS_SETS), help="[default: the model's own]")
    return model(sets(command))


def default_folder(path: Path) -> Path:
    return Path("outputs") / (path.stem if path.stem.strip(".") else "results")


@dataclass
class Output:
    """The output options, and the steps from results to files and to the terminal."""

    out: Path | None
    as_json: bool
    no_plots: bool
    plot_formats: tuple[str, ...]
    verbose: bool = False
    _written: list[tuple[Path, Path, "Written"]] = field(default_factory=list)  # each with its source and folder

    @contextmanager
    def files(
        self, results: "AnyResults", source: Path, folder: Path | None = None, as_json: object = None
    ) -> Iterator[None]:
        """The files are put in place when the block ends, unless it fails."""
        from projector.report.files.outputs import staged

        folder, formats = folder or self.out or default_folder(source), () if self.no_plots else self.plot_formats
        with ExitStack() as stack:
            with progress_bar(t("Writing")) as progress:
                written = stack.enter_context(staged(results, folder, formats, progress, as_json))
            yield
        self._written.append((source, folder, written))

    def write_and_show(self, results: "AnyResults", source: Path, as_json: object = None) -> None:
        with self.files(results, source, as_json=as_json):
            pass
        self.show(results, as_json=as_json)

    def show(self, *all_results: "AnyResults", as_json: object = None) -> None:
        from projector.report.files.formats import json_text
        from projector.report.terminal.page import Page
        from projector.report.terminal.summary import print_summary
        from projector.report.text.names import speaking_about

        if self.as_json:
            objects = [as_json or results.to_dict() for results in all_results]
            click.echo(json_text(objects if objects[1:] else objects[0]), nl=False)
        else:
            page = Page(is_verbose=self.verbose)
            for results in all_results:
                print_summary(page, results)
                if self.verbose or results is not all_results[-1]:
                    page.say()
            for source, folder, written in sorted(self._written, key=lambda entry: entry[:2]):
                with speaking_about(all_results[0]):
                    page.say(self._files_sentence(source, folder, written))
        for _, _, written in self._written:
            for warning in written.warnings:
                click.echo(warning, err=True)

    def _files_sentence(self, source: Path, folder: Path, written: "Written") -> str:
        names, gone = (", ".join(path.name for path in paths) for paths in (written.paths, written.removed))
        if len(written.paths) > _FILES_NAMED and not self.verbose:
            names = t("{count} files", count=len(written.paths))
        text = t("Read {source}. Wrote to {folder}: {names}", source=str(source), folder=str(folder), names=names)
        return ". ".join([text, t("Removed from an earlier run: {names}", names=gone)]) if gone else text


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """A function to tell the share that is done. On a terminal, a bar appears once the command has lasted a moment."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False)
    task = bar.add_task(label, total=None)
    timer = threading.Timer(max(_STARTED + _PATIENCE_SECONDS - time.monotonic(), 0), bar.start)
    timer.start()
    try:
        yield lambda share: bar.update(task, total=1, completed=share)
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()


def load_each(paths: Iterable[Path], changes: Mapping[str, object]) -> list[tuple[Path, "Study"]]:
    """Every file that was found, with its study; or else the problems of all of them."""
    from projector import api

    loaded, errors = [], []
    for path in paths:
        try:
            study = api.load(path, changes=changes)
            loaded.append((study.path or path, study))
        except InputError as error:
            errors.append(error)
    if errors:
        raise ExceptionGroup("bad input", errors)
    return loaded
