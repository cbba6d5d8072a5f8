"""What each scenario is worth in points of prevalence."""

import numpy as np

from projector.analysis.what_if import levers_that_act
from projector.engine.fertility.scenarios import prevalence_for
from projector.model.arrays import by_year
from projector.results.results import Results, context_of
from projector.results.views import Row, ranked_scenarios
from projector.spec.levers import PREVALENCE


def with_worth(results: Results) -> list[Row]:
    """The ranked scenarios. `worth` is the change in prevalence that would alone give the same TFR, with the mix held.

    It is None where no prevalence would.
    """
    rows = ranked_scenarios(results)
    if not rows or PREVALENCE not in levers_that_act(results):
        return [{**row, "worth": None} for row in rows]
    tfr, years = (by_year([row[key] for row in rows]) for key in ("tfr", "year"))
    levels, solved = prevalence_for(context_of(results).start.baseline, tfr, {}, years)
    points = np.ravel(levels) - results.baseline[PREVALENCE]
    return [
        {**row, "worth": float(worth) if is_solved else None}
        for row, worth, is_solved in zip(rows, points, np.ravel(solved), strict=True)
    ]
