"""The public functions. docs/reference/python.md describes them for users."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from projector.analysis.decompose import Decomposition, decompose_changes
from projector.analysis.hindcast import Hindcast, score_projections
from projector.analysis.indices import IndexAnalysis, analyse_indices
from projector.engine.fertility.model import FertilityModel
from projector.engine.inputs import Study, checked_inputs, inputs_of
from projector.engine.notices import Notices
from projector.engine.study import run_study
from projector.language import chosen_over, speaking
from projector.model.methods import METHOD_NAMES
from projector.model.names import MODEL_NAMES
from projector.problems import InputError, RunError
from projector.progress import Progress, unwatched
from projector.report.files.outputs import Written, staged
from projector.report.kinds import AnyResults, require_results
from projector.report.terminal.summary import summary_text
from projector.results.areas import AreaResults
from projector.results.results import Results, assemble, findings_of
from projector.results.sweep import SweepResults, sweep_results
from projector.spec.area_table import read_areas
from projector.spec.changes import changed_document
from projector.spec.reading import ScenarioSource, read_scenario, well_formed
from projector.spec.survey_table import TableSource, read_surveys

if TYPE_CHECKING:
    from plotnine import ggplot

__all__ = [
    "InputError", "Results", "RunError", "Study", "brief", "check", "decompose", "hindcast", "indices", "load", "plots",
    "run", "run_areas", "summary", "sweep", "write",
]  # fmt: skip


def load(path: ScenarioSource, *, changes: Mapping[str, object] | None = None) -> Study:
    """Read and check a scenario file, or a mapping of the same shape. `changes` are made before it is checked.

    Raises `InputError`, which lists every problem.
    """
    source = read_scenario(path, changes)
    with speaking(chosen_over(source.document.get("language"))):
        return Study(source.path, checked_inputs(source))


def run(study: Study, *, progress: Progress = unwatched) -> Results:
    """Project every scenario and solve every goal. Nothing is written or printed."""
    inputs, notices = inputs_of(study), Notices()
    with speaking(chosen_over(inputs.file.language)):
        outcome = run_study(inputs.start(notices), notices, progress)
        return assemble(inputs.source, outcome, notices, inputs.population_notes)


def check(study: Study) -> list[str]:
    """The warnings of a run, without the time that its draws would take."""
    inputs = inputs_of(study)
    return run(Study(study.path, replace(inputs, file=inputs.file.model_copy(update={"uncertainty": None})))).warnings


def sweep(
    study: Study,
    x: str,
    y: str,
    *,
    year: int | None = None,
    scenario: str | None = None,
    tfr: float | None = None,
    progress: Progress = unwatched,
) -> SweepResults:
    """The TFR over a grid of two levers, each given as in "prevalence_pct=50:75"."""
    with speaking(chosen_over(inputs_of(study).file.language)):
        return sweep_results(inputs_of(study), (x, y), year, scenario, tfr, progress)


def run_areas(
    file_or_mapping: ScenarioSource | Study,
    table: TableSource | None = None,
    *,
    sheet: str | None = None,
    changes: Mapping[str, object] | None = None,
) -> AreaResults:
    """Run a scenario file for each row of a table. Its baseline need be complete only together with a row.

    With no `table`, the one under `[areas]` in the file is used.
    """
    if isinstance(file_or_mapping, Study):
        source = changed_document(inputs_of(file_or_mapping).source, changes or {})
    else:
        source = read_scenario(file_or_mapping, changes)
    with speaking(chosen_over(source.document.get("language"))):
        file = well_formed(source)
        return AreaResults.of(
            source, file, read_areas(source, file, table, sheet, list(FertilityModel.of(file).methods))
        )


def indices(
    table: TableSource, *, model: str = MODEL_NAMES[0], effectiveness_set: str | None = None, sheet: str | None = None
) -> IndexAnalysis:
    """The indices of each row of a table, and how well they predict its TFR."""
    chosen = FertilityModel.standard(model, effectiveness_set)
    return analyse_indices(read_surveys(table, list(chosen.methods), ["place"], sheet), chosen)


def decompose(
    table: TableSource, *, model: str = MODEL_NAMES[0], effectiveness_set: str | None = None, sheet: str | None = None
) -> Decomposition:
    """Split the change in TFR between each place's surveys among its determinants."""
    chosen = FertilityModel.standard(model, effectiveness_set)
    return decompose_changes(read_surveys(table, list(chosen.methods), ["place", "year"], sheet), chosen)


def hindcast(table: TableSource, *, sheet: str | None = None, refit: bool = False) -> Hindcast:
    """Score projections from each survey in a table to the same place's later ones."""
    return score_projections(read_surveys(table, METHOD_NAMES, ["place", "year"], sheet), refit)


def summary(results: AnyResults, *, verbose: bool = False) -> str:
    """The summary that the command prints; `verbose` is its --verbose."""
    require_results(results)
    return summary_text(results, verbose)


def plots(results: AnyResults) -> dict[str, "ggplot"]:
    """plotnine objects, by the names of their files."""
    from projector.report.plots.gallery import plots_of

    require_results(results)
    return plots_of(results)


def write(results: AnyResults, folder: str | os.PathLike[str], *, plot_formats: Sequence[str] = ("png",)) -> Written:
    """Write the command's files, all of them or none. With no `plot_formats`, no plot is drawn."""
    require_results(results)
    with staged(results, Path(folder), [plot_formats] if isinstance(plot_formats, str) else plot_formats) as written:
        return written


def brief(
    results: Results | AreaResults,
    path: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    language: str | None = None,
    areas: AreaResults | None = None,
    force: bool = False,
) -> Written:
    """Write a planning brief. The suffix gives the format: .pdf, .docx, .html or .xlsx.

    The results of `run_areas` give a brief about the areas alone. Several paths in one folder are
    written together. `force` replaces an earlier brief even if it has been edited. The language is the
    file's, unless one is given.
    """
    from projector.report.brief.writing import write_briefs

    if not isinstance(results, Results | AreaResults) or not isinstance(areas, AreaResults | None):
        raise TypeError("brief takes the results of projector.run, and as `areas` those of projector.run_areas")
    national, areas = (findings_of(results), areas) if isinstance(results, Results) else (None, results)
    paths = [path] if isinstance(path, str | os.PathLike) else path
    return write_briefs(national, list(dict.fromkeys(map(Path, paths))), language, areas, force)
