"""The files that each command writes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from projector.analysis.decompose import Decomposition
from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.problems import InputError
from projector.progress import Progress, in_parts, unwatched
from projector.report.files.folder import replacing
from projector.report.files.formats import write_csv, write_json
from projector.report.kinds import AnyResults
from projector.report.text.names import speaking_about
from projector.results.areas import AreaResults
from projector.results.programme import programme_table
from projector.results.results import Results, findings_of
from projector.results.sweep import SweepResults
from projector.results.tables import projection_table

PLOT_FORMATS = ("png", "svg", "pdf")


@dataclass
class Written:
    """What `write` or `brief` did."""

    paths: list[Path] = field(default_factory=list)
    removed: list[Path] = field(default_factory=list)  # left by an earlier run, and no longer made
    warnings: list[str] = field(default_factory=list)


@contextmanager
def staged(
    results: AnyResults,
    folder: Path,
    plot_formats: Sequence[str],
    progress: Progress = unwatched,
    as_json: object = None,
) -> Iterator[Written]:
    """Makes the files, and puts them in the folder when the block ends. `as_json` adds a results.json to areas."""
    if unknown := [kind for kind in plot_formats if kind not in PLOT_FORMATS]:
        raise InputError("plot_formats", f'"{unknown[0]}" is not known. Allowed: {", ".join(PLOT_FORMATS)}.')
    written = Written()
    with replacing(folder, _COMMANDS[type(results)]) as staging:
        before = [path for path in sorted(folder.iterdir()) if not path.name.startswith(".")]
        on_tables, on_plots = in_parts(progress, (1, 2 * bool(plot_formats)))
        _write_tables(results, staging, on_tables)
        if as_json is not None:
            write_json(as_json, staging / "results.json")
        if plot_formats:
            from projector.report.plots import gallery
            from projector.report.plots.saving import save_plots

            with speaking_about(results):
                plots, fonts = gallery.plots_of(results), gallery.fonts_for(results)
                written.warnings += save_plots(plots, staging, plot_formats, fonts, on_plots)
        written.paths += sorted(folder / path.name for path in staging.iterdir())
        yield written
    written.removed += [path for path in before if not path.exists()]


# Each command replaces only its own files, so that several can share a folder.
_COMMANDS = {
    Results: "run",
    AreaResults: "run",
    SweepResults: "sweep",
    IndexAnalysis: "indices",
    Decomposition: "decompose",
    Hindcast: "hindcast",
}


def _write_tables(results: AnyResults, folder: Path, progress: Progress) -> None:
    def unless_empty(**tables: pl.DataFrame) -> None:
        for name, table in tables.items():
            if len(table):
                write_csv(table, folder / f"{name}.csv")

    match results:
        case Results():
            write_csv(results.goals, folder / "goals.csv")
            unless_empty(projection=results.projection, programme=results.programme, impact=results.impact)
            unless_empty(costed_plan=results.costed_plan, tracking=results.tracking, finance=results.finance)
            if findings_of(results).has_sources:
                unless_empty(costed_plan_by_source=results.costed_plan_by_source)
            if len(results.trend) > 1:
                write_csv(results.trend, folder / "trend.csv")
            write_json(results.to_dict(), folder / "results.json")
            write_json(findings_of(results).resolved_inputs, folder / "resolved_inputs.json")
        case AreaResults():
            write_csv(results.pieces(projection_table, progress), folder / "projection.csv", results.names)
            if results.has_programme:
                write_csv(results.pieces(programme_table, progress), folder / "programme.csv", results.names)
            write_csv(results.goals, folder / "goals.csv")
            unless_empty(impact=results.impact, total=results.total, total_programme=results.total_programme())
            unless_empty(now=results.now, finance=results.finance)
            if results.summed:
                unless_empty(total_savings=results.summed.savings.to_frame())
        case SweepResults():
            unless_empty(sweep=results.table)
        case IndexAnalysis():
            unless_empty(indices=results.rows)
            write_json(results.summary, folder / "indices_summary.json")
        case Decomposition():
            unless_empty(changes=results.changes, groups=results.groups)
        case Hindcast():
            unless_empty(hindcast=results.pairs)
            write_json(results.summary(), folder / "hindcast_scores.json")
