"""Whether each goal's target is already passed. Every report takes this from here."""

import numpy as np
import polars as pl

from projector.engine.study import Outcome
from projector.model.arrays import by_case
from projector.results.tables import in_order_of_case, row_fields
from projector.spec.goals import TARGETS, YEAR
from projector.spec.schema import BASELINE_NAME

_SAME_WITHIN = 1e-9


def standings_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and goal, as in the table of goals: where its target stands if nothing changes."""
    tables, baseline = [], outcome.start.baseline
    for answer in outcome.goals.values():
        goal = answer.solution.dial.goal
        # A growing population adds users by itself, so that target is judged in its own year.
        grows = goal.target_key == "additional_modern_users" and goal.solve_for != YEAR
        year = (grows and goal.year) or baseline.year
        series = row_fields(outcome, BASELINE_NAME).get(goal.target_key, by_case(np.nan))
        level = np.array(np.broadcast_to(series[:, year - baseline.year].ravel(), baseline.cases))
        is_passed = (level - answer.solution.target) * TARGETS[goal.target_key] > _SAME_WITHIN
        table = pl.DataFrame({"is_passed": is_passed, "unchanged_value": level}, nan_to_null=True)
        tables.append(table.with_columns(unchanged_year=pl.lit(year)))
    return in_order_of_case(tables) if tables else pl.DataFrame()
