"""Bongaarts's 2015 model. Each age's fertility moves with its own indices; the aggregate ones are only reported."""

import numpy as np

from projector.engine.fertility.links import Caution, Link, PublishedModel
from projector.engine.fertility.models import shared
from projector.engine.fertility.models.shared import DETERMINANTS, INDEX_TOLERANCE, SHARES_BY_AGE, same
from projector.language import marked
from projector.model import aggregate, by_age, constants, nuptiality
from projector.model.arrays import Array, by_case
from projector.spec.levers import INDICES

_USE_TOLERANCE = 1.0  # points. An assumption, in step with the tolerance for an index.


def effect_key(determinant: str) -> str:
    """The factor, 1 in the baseline year, by which a determinant moves fertility at each age."""
    return f"{determinant}_effect"


def _effect(determinant: str, *by_age_keys: str) -> tuple[Link, ...]:
    """Moved by the index at each age or else, when a scenario moves the aggregate index itself, by that at all ages."""
    target = effect_key(determinant)
    movers = (Link(target, same, (key,), sets_level=False) for key in (*by_age_keys, INDICES[determinant]))
    return (Link(target, lambda: by_case(1.0)), *movers)


def _shifted(prevalence: Array, base_prevalence: Array, pattern: Array) -> Array:
    defined = (base_prevalence > 0) & (base_prevalence < 100)
    return np.where(defined, by_age.logit_shift(prevalence, base_prevalence, pattern), np.nan)


def _shift_of(target: str, unless: tuple[str, ...] = ()) -> Link:
    return Link(
        target,
        _shifted,
        moving=("prevalence_pct",),
        held=("prevalence_pct", target),
        sets_level=False,
        unless=unless,
        undefined=marked("prevalence_pct must be above 0 and below 100 to shift use by age on the logit scale."),
    )


def _no_overlap(*only_with: str) -> Link:
    note = marked("No overlap_pct is given, so no use is taken to overlap with postpartum insusceptibility.")
    return Link("overlap_pct", lambda: by_case(0.0), only_with=only_with, note=note)


_EXPOSURE = (
    Link(
        "exposed_pct",
        nuptiality.exposure,
        moving=("in_union_pct",),
        held=("in_union_pct", "exposed_pct"),
        sets_level=False,
        only_with=(SHARES_BY_AGE,),
    ),
    Link(
        "exposed_rates",
        aggregate.marital_rates,
        held=("asfr_per_1000", "exposed_pct"),
        undefined=marked("exposed_pct is 0 at an age that has births."),
    ),
    Link("marriage_index", aggregate.marriage_index, ("exposed_pct",), ("exposed_rates",), tolerance=INDEX_TOLERANCE),
)

_CONTRACEPTION = (
    Link(
        "exposed_effectiveness",
        aggregate.mean_effectiveness,
        moving=("exposed_method_mix_pct",),
        held=("method_effectiveness",),
        tolerance=shared.EFFECTIVENESS_TOLERANCE,
    ),
    Link("exposed_effectiveness", same, ("effectiveness",), tolerance=shared.EFFECTIVENESS_TOLERANCE),
    _no_overlap("exposed_prevalence_pct"),
    _no_overlap("effective_use_pct", "exposed_effectiveness"),
    Link(
        "exposed_prevalence_pct",
        by_age.implied_prevalence,
        held=("effective_use_pct", "overlap_pct", "exposed_effectiveness"),
        undefined=marked("with an effectiveness of 0, effective_use_pct implies no prevalence."),
    ),
    _shift_of("exposed_prevalence_pct"),
    Link(
        "effective_use_pct",
        by_age.effective_use,
        moving=("exposed_prevalence_pct", "overlap_pct", "exposed_effectiveness"),
        tolerance=_USE_TOLERANCE,
        caution=Caution(
            lambda use, overlap, _: overlap > use,
            marked(
                "overlap_pct is above exposed_prevalence_pct at some age in {year:.0f}, so net use stops at 0 there."
            ),
            marked("overlap_pct is above exposed_prevalence_pct at some age, so net use stops at 0 there."),
        ),
    ),
    _shift_of("effective_use_pct", unless=("exposed_effectiveness",)),
    Link(
        "contraception_by_age",
        by_age.contraception_by_age,
        moving=("effective_use_pct",),
        caution=Caution(
            lambda use: by_age.unfloored_contraception(use) < constants.CONTRACEPTION_FLOOR,
            marked(
                "The index of contraception reaches its floor of {floor} at some age in {year:.0f}; more use at that "
                "age has no effect."
            ),
            marked(
                "The index of contraception reaches its floor of {floor} at some age; more use at that age has no "
                "effect."
            ),
            values={"floor": constants.CONTRACEPTION_FLOOR},
        ),
    ),
    Link("contraception_index", by_age.contraception_index, ("contraception_by_age",), tolerance=INDEX_TOLERANCE),
)

_FERTILITY = (
    *_effect("marriage", "exposed_pct"),
    *_effect("contraception", "contraception_by_age"),
    *_effect("postpartum"),
    *_effect("abortion"),
    Link(
        "scaled_asfr", lambda asfr, tfr: asfr * (tfr / aggregate.total_fertility(asfr)), held=("asfr_per_1000", "tfr")
    ),
    *shared.factors_of("scaled_asfr", tuple(effect_key(name) for name in DETERMINANTS)),
    Link("tfr", aggregate.total_fertility, ("scaled_asfr",), sets_level=False),
)

BONGAARTS_2015 = PublishedModel(
    name="bongaarts-2015",
    effectiveness_set="bongaarts-2015",
    constants={"total_fecundity": by_case(constants.TOTAL_FECUNDITY_2015)},
    links=(
        shared.OBSERVED_TFR,
        *shared.AGE_AT_MARRIAGE,
        *_EXPOSURE,
        *shared.USE_AND_DEMAND,
        *shared.MODERN_AND_TRADITIONAL,
        *_CONTRACEPTION,
        *shared.POSTPARTUM,
        Link("births_averted", by_age.births_averted_per_abortion, held=("insusceptibility_months",)),
        Link("births_averted", by_age.births_averted_from_index, held=("postpartum_index",)),
        *shared.abortion(DETERMINANTS),
        *shared.fertility_level(DETERMINANTS),
        *_FERTILITY,
    ),
    determinants=DETERMINANTS,
    how_to_give=shared.HOW_TO_GIVE
    | {
        "marriage_index": marked("marriage_index, or exposed_pct with asfr_per_1000"),
        "contraception_index": marked(
            "contraception_index, effective_use_pct, or exposed_prevalence_pct with effectiveness"
        ),
        "abortion_index": marked("abortion_index, or insusceptibility_months beside the abortion rate"),
        "exposed_prevalence_pct": marked("exposed_prevalence_pct or effective_use_pct"),
        "exposed_effectiveness": marked("exposed_method_mix_pct, effectiveness or method_mix_pct"),
        "births_averted": "insusceptibility_months",
        "tfr_without_abortion": "insusceptibility_months",
    },
    usual_fecundity=constants.USUAL_TOTAL_FECUNDITY,
    too_fecund=marked("use may be overstated, or less effective than is assumed."),
    by_age=True,
)
