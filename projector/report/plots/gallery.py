"""The plots of any results."""

from collections.abc import Callable
from typing import Any

import plotnine as p9

from projector.analysis.decompose import Decomposition
from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.report.kinds import AnyResults
from projector.report.plots.areas import area_plots
from projector.report.plots.fonts import Fonts
from projector.report.plots.hindcast import hindcast_plots
from projector.report.plots.study import study_plots
from projector.report.plots.sweep import sweep_plots
from projector.report.plots.tables import decomposition_plots, index_plots
from projector.report.text.names import speaking_about
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.results.results import Results, findings_of
from projector.results.sweep import SweepResults

_DRAWERS: dict[type, Callable[[Any], dict[str, p9.ggplot]]] = {
    Results: lambda results: study_plots(findings_of(results)),
    AreaResults: area_plots,
    SweepResults: sweep_plots,
    IndexAnalysis: index_plots,
    Decomposition: decomposition_plots,
    Hindcast: hindcast_plots,
}


def plots_of(results: AnyResults) -> dict[str, p9.ggplot]:
    with speaking_about(results):
        return _DRAWERS[type(results)](results)


def fonts_for(results: AnyResults) -> Fonts:
    """A table that comes with no scenario file has no font of its own."""
    owner = findings_of(results) if isinstance(results, Results) else results
    if isinstance(owner, Findings | AreaResults | SweepResults):
        return Fonts.with_users(owner.file.font, owner.origin)
    return Fonts()
