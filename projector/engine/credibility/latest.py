"""Moves a baseline to a later year: that of a survey, or the one from which a plan starts."""

from collections.abc import Sequence
from dataclasses import replace

from projector.engine.fertility.baseline import resolve_baseline
from projector.engine.fertility.forward import Baseline, Values
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.overrides import overridden
from projector.engine.fertility.path import FertilityPath
from projector.engine.notices import Notices
from projector.model.arrays import by_case, by_year
from projector.spec.levers import ALL_WOMEN, METHOD_MIX, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS, whole_key
from projector.spec.observations import Observation


def later_surveys(surveys: Sequence[Observation], baseline: Baseline) -> list[Observation]:
    """The latest first. One from the baseline's own year is too close to say anything of a plan."""
    return sorted((survey for survey in surveys if survey.year >= baseline.year + 1), key=lambda survey: -survey.year)


def baseline_at(survey: Observation, model: FertilityModel, baseline: Baseline, levers: Values) -> Baseline | None:
    """None if the survey's figures do not fit with the rest."""
    notices, observed = Notices(), {key: by_case(value) for key, value in survey.figures.items()}
    moved = moved_to(survey.year, observed, model, baseline, levers, notices)
    return None if notices.refusals else moved


def moved_to(
    year: float, observed: Values, model: FertilityModel, baseline: Baseline, levers: Values, notices: Notices
) -> Baseline:
    """What is not `observed` in that year is as `levers` give it. `notices` takes only refusals."""
    expected, base, observed = FertilityPath.of(baseline, levers, by_year(year)).values, baseline.values, {**observed}
    # The use of each method, and its index, are restated as a level, a mix and an effectiveness.
    restated = {*USE_KEYS, ALL_WOMEN}
    if PREVALENCE in base and "effectiveness" in base and not observed.keys().isdisjoint(USE_KEYS):
        restated.add("contraception_index")
    keys = {*baseline.stated, "tfr", *map(whole_key, levers)} - restated
    keys |= {"effectiveness"} if "contraception_index" in baseline.stated & restated else set()
    if knows_only_modern_use(baseline.stated):
        keys |= {MODERN}
    else:
        keys |= {PREVALENCE, METHOD_MIX if METHOD_MIX in base else MODERN}
    if model.abortion_estimate in ("westoff", "residual"):  # it is made once, from the first survey
        model, keys = replace(model, abortion_estimate=None), keys | {"total_abortion_rate"}
    stated = {key: expected[key] for key in keys if key in expected}

    if MODERN in observed and PREVALENCE not in observed and PREVALENCE in stated and TRADITIONAL in expected:
        observed[PREVALENCE] = (observed[MODERN] + expected[TRADITIONAL]).clip(max=100)
    if "unmet_need_pct" in stated and PREVALENCE in observed:
        at_that_use = FertilityPath.of(baseline, {PREVALENCE: observed[PREVALENCE]}, by_year(year))
        stated["unmet_need_pct"] = at_that_use.values["unmet_need_pct"]
    only_refusals = Notices(refusals=notices.refusals)
    return resolve_baseline(model, int(year), overridden(stated, observed, model), only_refusals, cases=baseline.cases)
