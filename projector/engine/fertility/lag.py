"""The 2015 model's baseline indices, at the time when the births that the survey counts were conceived."""

import math

import numpy as np

from projector.engine.fertility.forward import Baseline, Values, project
from projector.engine.fertility.method_use import reconcile_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.aggregate import marital_rates, marriage_index
from projector.model.arrays import by_year
from projector.model.by_age import lagged
from projector.spec.levers import INDICES
from projector.spec.schema import Survey

_LAGGED = ("exposed_pct", "effective_use_pct", "insusceptibility_months")
_LOCATION = ("baseline", "earlier_survey")


def lagged_values(baseline: Baseline, survey: Survey, model: FertilityModel, notices: Notices) -> Values:
    """The lagged indices, and the figures that follow from them."""
    equations, later = baseline.equations, baseline.values
    if not equations.published.by_age:
        notices.warn(True, marked("earlier_survey is not used by {model}."), model=equations.published.name)
        return {}
    if survey.year >= baseline.year:
        return {}  # refused where the years are checked
    checked, stated = Notices(), model.levels(survey.stated)
    reconciled = stated | reconcile_use(stated, model.methods, checked)
    for refusal in checked.refusals:
        notices.refuse(refusal.cases, (*_LOCATION, *refusal.location[1:]), refusal.template, **refusal.values)

    # The earlier survey is a move from the later one, so a key that it lacks is held and the levels stay comparable.
    levers = {k: v for k, v in reconciled.items() if k in later and not equations.moved_by(k).isdisjoint(_LAGGED)}
    earlier = project(baseline, levers, by_year(survey.year))
    if unused := [key for key in stated if key not in levers and key != "method_use_pct"]:
        notices.warn(True, marked("Not used from earlier_survey: {keys}."), keys=", ".join(unused))
    if held := [key for key in _LAGGED if key in later and key not in earlier]:
        template = marked("earlier_survey does not give {keys}, so no lag applies there.")
        notices.note(True, template, keys=", ".join(held))

    years = baseline.year - survey.year
    between = {key: lagged(earlier[key], later[key], years) for key in _LAGGED if key in earlier}
    return _indices_at(between, baseline)


def _indices_at(between: Values, baseline: Baseline) -> Values:
    """The indices for inputs that lie between the two surveys, and the figures that follow from them."""
    later, moved = baseline.values, project(baseline, between, by_year(baseline.year))
    if "marriage_index" in moved:
        # Unlike in a projection, the births stay as they were counted, so the weights change with exposure.
        exposed = between["exposed_pct"]
        moved["marriage_index"] = marriage_index(exposed, marital_rates(later["asfr_per_1000"], exposed))
    values = {key: moved[key] for key in INDICES.values() if key in moved and key not in baseline.stated}
    ratio = math.prod((values[key] / later[key] for key in values), start=by_year(1))
    if "residual" in baseline.equations.known and "abortion_index" in later:
        values["abortion_index"] = np.minimum(later["abortion_index"] / ratio, 1)
        ratio = ratio * values["abortion_index"] / later["abortion_index"]
    if "tfr_predicted" in later:
        values["tfr_predicted"] = later["tfr_predicted"] * ratio
    if "total_fecundity_implied" in later:
        values["total_fecundity_implied"] = later["total_fecundity_implied"] / ratio
    return values
