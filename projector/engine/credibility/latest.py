"""A baseline moved up to a later survey, so that a goal can be solved again from there."""

from collections.abc import Sequence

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
    """What the survey did not measure is as `levers` give it in that year. None if the figures do not fit together."""
    expected, base = FertilityPath.of(baseline, levers, by_year(survey.year)).values, baseline.values
    # The use of each method, and its index, are restated as a level, a mix and an effectiveness.
    restated = {*USE_KEYS, ALL_WOMEN}
    if PREVALENCE in base and "effectiveness" in base:
        restated.add("contraception_index")
    keys = {*baseline.stated, "tfr", *map(whole_key, levers)} - restated
    keys |= {"effectiveness"} if "contraception_index" in baseline.stated & restated else set()
    if knows_only_modern_use(baseline.stated):
        keys |= {MODERN}
    else:
        keys |= {PREVALENCE, METHOD_MIX if METHOD_MIX in base else MODERN}
    stated = {key: expected[key] for key in keys if key in expected}

    observed = {key: by_case(value) for key, value in survey.figures.items()}
    if MODERN in observed and PREVALENCE not in observed and PREVALENCE in stated and TRADITIONAL in expected:
        observed[PREVALENCE] = (observed[MODERN] + expected[TRADITIONAL]).clip(max=100)
    if "unmet_need_pct" in stated and PREVALENCE in observed:
        at_that_use = FertilityPath.of(baseline, {PREVALENCE: observed[PREVALENCE]}, by_year(survey.year))
        stated["unmet_need_pct"] = at_that_use.values["unmet_need_pct"]
    notices = Notices()
    moved = resolve_baseline(model, int(survey.year), overridden(stated, observed, model), notices)
    return None if notices.refusals else moved
