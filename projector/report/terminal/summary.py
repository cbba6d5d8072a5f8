"""The summary of any results: printed, as text, or in a notebook."""

import io
from collections.abc import Callable
from typing import Any

from projector.analysis.decompose import Decomposition
from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.report.kinds import AnyResults
from projector.report.terminal import tables
from projector.report.terminal.page import HtmlPage, Page
from projector.report.terminal.study import print_study
from projector.report.text.names import speaking_about
from projector.results.areas import AreaResults
from projector.results.notebook import ShownInNotebooks, notebook_html
from projector.results.results import Results, findings_of
from projector.results.sweep import SweepResults

_PRINTERS: dict[type, Callable[[Page, Any], None]] = {
    Results: lambda page, results: print_study(page, findings_of(results)),
    AreaResults: tables.print_areas,
    SweepResults: tables.print_sweep,
    IndexAnalysis: tables.print_indices,
    Decomposition: tables.print_decomposition,
    Hindcast: tables.print_hindcast,
}


def print_summary(page: Page, results: AnyResults) -> None:
    with speaking_about(results):
        _PRINTERS[type(results)](page, results)


def summary_text(results: AnyResults, is_verbose: bool) -> str:
    print_summary(Page(text := io.StringIO(), is_verbose), results)
    return text.getvalue()


@notebook_html.register(ShownInNotebooks)
def _summary_html(results: AnyResults) -> str:
    print_summary(page := HtmlPage(), results)
    return page.html
