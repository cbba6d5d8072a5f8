"""The kinds of results that have a summary, plots and files."""

from projector.analysis.decompose import Decomposition
from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.results.areas import AreaResults
from projector.results.results import Results
from projector.results.sweep import SweepResults

AnyResults = Results | AreaResults | SweepResults | IndexAnalysis | Decomposition | Hindcast


def require_results(results: object) -> None:
    if not isinstance(results, AnyResults):
        raise TypeError(f"this needs results, such as those of projector.run(study), not a {type(results).__name__}")
