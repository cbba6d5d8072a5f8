"""The chance of the modern use that a path takes, for a path that has no chance of its own."""

from projector.engine.credibility.on_trend import modern_use_band, why_no_chance_on_trend
from projector.model.arrays import by_case
from projector.results.findings import Findings
from projector.results.records.years import PathYear
from projector.spec.verdicts import NoChance


def chance_of_use(results: Findings, row: PathYear) -> float | NoChance:
    """That the trend takes modern use at least as high as this year of a path has it."""
    model, baseline = results.start.model, results.start.baseline
    if row.modern_prevalence_pct is None or (band := modern_use_band(model, baseline, row.year)) is None:
        return why_no_chance_on_trend(model, baseline, row.year) or NoChance.USE_UNKNOWN
    return 1 - float(band.chance_at_most(by_case([row.modern_prevalence_pct])).item())
