"""Bongaarts's aggregate model, with the sterility correction of 1983 or of 1978."""

from dataclasses import replace

import numpy as np

from projector.engine.fertility.links import Link, PublishedModel
from projector.engine.fertility.models import shared
from projector.engine.fertility.models.shared import DETERMINANTS, INDEX_TOLERANCE, SHARES_BY_AGE
from projector.language import marked
from projector.model import aggregate, constants
from projector.model.arrays import Array, by_case


def _marital_rates(asfr: Array, in_union_pct: Array, adjust_teens: Array) -> Array:
    rates = aggregate.marital_rates(asfr, in_union_pct)
    return np.where(adjust_teens == 1, aggregate.with_teen_adjustment(rates), rates)


def _as_fraction(share_pct: Array) -> Array:
    return share_pct / 100


def _weights(shares: str, only_with: tuple[str, ...] = ()) -> tuple[Link, ...]:
    return (
        Link(
            "marriage_weights",
            _marital_rates,
            held=("asfr_per_1000", shares, "adjust_teen_marital_rate"),
            only_with=only_with,
            undefined=marked(
                "the share in union is 0 at an age that has births, so that marital fertility is infinite."
            ),
        ),
        Link(
            "marriage_weights",
            lambda: constants.FECUNDITY_PER_1000,
            only_with=(shares, *only_with),
            note=marked("With no asfr_per_1000, the shares in union are weighted by a standard fecundity schedule."),
        ),
    )


_NO_BIRTHS = marked("asfr_per_1000 leaves no births to weight the ages by.")
_FROM_AGE = Link(
    "marriage_index",
    aggregate.marriage_index,
    moving=("ever_married_pct",),
    held=("marriage_weights",),
    unless=(SHARES_BY_AGE,),
    undefined=_NO_BIRTHS,
    note=marked(
        "marriage_index comes from age at marriage alone, as if all women married and stayed so. Add in_union_pct."
    ),
)
_MARRIAGE = (
    *_weights("in_union_pct", only_with=(SHARES_BY_AGE,)),
    *_weights("ever_married_pct"),
    Link(
        "marriage_index", aggregate.marriage_index_from_totals, held=("tfr", "marital_tfr"), tolerance=INDEX_TOLERANCE
    ),
    Link(
        "marriage_index",
        aggregate.marriage_index,
        moving=("in_union_pct",),
        held=("marriage_weights",),
        only_with=(SHARES_BY_AGE,),
        tolerance=INDEX_TOLERANCE,
        undefined=_NO_BIRTHS,
    ),
    # One share for all ages sets the level, but age at marriage moves it through the schedule by age.
    Link("marriage_index", _as_fraction, held=("in_union_pct",), unless=(SHARES_BY_AGE, "marriage_index")),
    _FROM_AGE,
    Link("marriage_index", _as_fraction, ("in_union_pct",), unless=(SHARES_BY_AGE,), tolerance=INDEX_TOLERANCE),
)

_CONTRACEPTION = (
    Link(
        "effectiveness",
        aggregate.implied_effectiveness,
        held=("contraception_index", "prevalence_pct", "sterility_correction"),
        undefined=marked("with prevalence_pct at 0, contraception_index implies no effectiveness; add effectiveness."),
    ),
    *shared.MODERN_AND_TRADITIONAL,
    Link(
        "contraception_index",
        aggregate.contraception_index,
        moving=("prevalence_pct", "effectiveness"),
        held=("sterility_correction",),
        tolerance=INDEX_TOLERANCE,
    ),
)

BONGAARTS_1983 = PublishedModel(
    name="bongaarts-1983",
    effectiveness_set="bongaarts-potter",
    constants={
        "sterility_correction": by_case(constants.STERILITY_CORRECTION_1983),
        "total_fecundity": by_case(constants.TOTAL_FECUNDITY),
    },
    links=(
        shared.OBSERVED_TFR,
        *shared.AGE_AT_MARRIAGE,
        *_MARRIAGE,
        *shared.USE_AND_DEMAND,
        *_CONTRACEPTION,
        *shared.POSTPARTUM,
        Link("births_averted", aggregate.births_averted_per_abortion, held=("prevalence_pct",)),
        *shared.aggregate_fertility(DETERMINANTS),
    ),
    determinants=DETERMINANTS,
    how_to_give=shared.HOW_TO_GIVE
    | {
        "marriage_index": marked("marriage_index or in_union_pct"),
        "abortion_index": marked("abortion_index, or prevalence_pct beside the abortion rate"),
        "births_averted": "prevalence_pct",
        "tfr_without_abortion": "prevalence_pct",
    },
    usual_fecundity=constants.USUAL_TOTAL_FECUNDITY,
    too_fecund=marked(
        "births outside union, or use during postpartum insusceptibility, may be the cause. "
        'model = "bongaarts-2015" allows for both.'
    ),
)

BONGAARTS_1978 = replace(
    BONGAARTS_1983,
    name="bongaarts-1978",
    constants={**BONGAARTS_1983.constants, "sterility_correction": by_case(constants.STERILITY_CORRECTION_1978)},
)
