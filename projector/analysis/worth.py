"""What each scenario is worth in points of prevalence."""

import numpy as np

from projector.analysis.what_if import levers_that_act
from projector.engine.fertility.scenarios import prevalence_for
from projector.model.arrays import by_year
from projector.results.findings import Findings
from projector.spec.levers import PREVALENCE


def worths(results: Findings) -> dict[str, float]:
    """For each scenario, the change in prevalence that would alone give the same TFR, with the mix held.

    A scenario is left out where no prevalence would.
    """
    rows = results.ranked_scenarios
    if not rows or PREVALENCE not in levers_that_act(results):
        return {}
    tfr, years = by_year([row.tfr for row in rows]), by_year([row.year for row in rows])
    levels, solved = prevalence_for(results.start.baseline, tfr, {}, years)
    points = np.ravel(levels) - results.baseline.level(PREVALENCE)
    return {
        row.scenario: float(own)
        for row, own, is_solved in zip(rows, points, np.ravel(solved), strict=True)
        if is_solved
    }
