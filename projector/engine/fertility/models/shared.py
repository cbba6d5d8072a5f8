"""The links that several models have in common."""

import math

import numpy as np

from projector.engine.fertility.links import Caution, Link
from projector.language import marked
from projector.model import aggregate, constants, nuptiality, use
from projector.model.arrays import AGES, Array, by_case, sum_ages
from projector.spec.levers import INDICES, METHOD_MIX, MODERN, PREVALENCE, TRADITIONAL
from projector.spec.values import ROUNDING_POINTS

INDEX_TOLERANCE = 0.01
# Assumptions: how far rounding, or another table of effectiveness, can take a stated figure from its inputs.
TFR_TOLERANCE = 0.1  # births per woman
EFFECTIVENESS_TOLERANCE = 0.1
ABORTION_TOLERANCE = 0.05  # abortions per woman

MODERN_SHARE = "modern_share_pct"  # of users
SHARES_BY_AGE = "shares_by_age"  # a flag, known when in_union_pct is given by age
DEMAND_GROWS = "demand_grows"  # a flag, known unless the file holds demand fixed
STATED_NEED_LEFT = "stated_need_left_pct"  # the baseline's demand less use, whether or not demand grows
MARRIAGE_SD = "sd_age_at_marriage"
MARRIAGE_SD_RATIO = "marriage_sd_ratio"  # to the usual one for the mean age: 1, except in a draw
_GROUP_INPUTS = ("within_groups", "method_effectiveness", "method_is_modern")

DETERMINANTS = ("postpartum", "contraception", "abortion", "marriage")

HOW_TO_GIVE = {
    "postpartum_index": marked("postpartum_index, insusceptibility_months or breastfeeding_months"),
    "contraception_index": marked("contraception_index, or prevalence_pct with effectiveness or method_mix_pct"),
    "effectiveness": marked("effectiveness or method_mix_pct"),
    "method_mix_pct": marked("method_mix_pct or method_use_pct"),
    MODERN: marked("modern_prevalence_pct or method_use_pct"),
    TRADITIONAL: marked("prevalence_pct with modern_prevalence_pct, or method_use_pct"),
    "total_abortion_rate": marked("total_abortion_rate or abortions_per_1000"),
    "tfr_without_abortion": "tfr",
    "demand_satisfied_pct": marked("unmet_need_pct, with prevalence_pct and modern_prevalence_pct or a mix"),
    "demand_pct": "unmet_need_pct",
    SHARES_BY_AGE: marked("in_union_pct by age"),
}


def same(value: Array) -> Array:
    return value


def product(*factors: Array) -> Array:
    return math.prod(factors[1:], start=factors[0])


def mean_over_ages(values: Array) -> Array:
    return sum_ages(values) / len(AGES) if values.shape[-1] > 1 else values


OBSERVED_TFR = Link("tfr", aggregate.total_fertility, held=("asfr_per_1000",), tolerance=TFR_TOLERANCE)

AGE_AT_MARRIAGE = (
    Link(MARRIAGE_SD_RATIO, lambda: by_case(1.0), only_with=("mean_age_at_marriage",)),
    Link(
        MARRIAGE_SD,
        lambda mean_age, ratio: ratio * nuptiality.usual_sd_age(mean_age),
        moving=("mean_age_at_marriage",),
        held=(MARRIAGE_SD_RATIO,),
        unless=(MARRIAGE_SD,),  # a stated one is held
    ),
    Link("ever_married_pct", nuptiality.ever_married_pct_by_age, ("mean_age_at_marriage", MARRIAGE_SD)),
    Link(
        "in_union_pct",
        nuptiality.in_union_pct_by_age,
        moving=("ever_married_pct",),
        held=("ever_married_pct", "in_union_pct"),
        sets_level=False,
        in_proportion=False,
        only_with=(SHARES_BY_AGE,),
    ),
    Link("in_union_pct", mean_over_ages, ("ever_married_pct",), sets_level=False, unless=(SHARES_BY_AGE,)),
)

USE_AND_DEMAND = (
    Link(
        "effectiveness",
        aggregate.mean_effectiveness,
        moving=("method_mix_pct",),
        held=("method_effectiveness",),
        tolerance=EFFECTIVENESS_TOLERANCE,
    ),
    Link(MODERN_SHARE, use.modern_share, (METHOD_MIX,), ("method_is_modern",), in_proportion=False),
    Link(MODERN_SHARE, use.modern_share_from_totals, held=(MODERN, PREVALENCE)),
    Link(MODERN, use.modern_prevalence, (PREVALENCE, MODERN_SHARE)),
    Link(TRADITIONAL, use.traditional_prevalence, (PREVALENCE, MODERN_SHARE), in_proportion=False),
    Link(
        "demand_pct",
        lambda users, need: np.where(users + need <= 100 + ROUNDING_POINTS, users + need, np.nan),
        held=("prevalence_pct", "unmet_need_pct"),
        undefined=marked("prevalence_pct and unmet_need_pct add up to more than 100."),
    ),
    Link(
        STATED_NEED_LEFT,
        aggregate.unmet_need,
        moving=("prevalence_pct",),
        held=("demand_pct",),
        caution=Caution(
            lambda users, demand: users > demand + 1e-6,
            marked(
                "in {year:.0f}, use passes the stated demand (prevalence plus unmet need), so more women would first "
                "have to want it."
            ),
            kind="demand",
        ),
    ),
    Link("unmet_need_pct", same, (STATED_NEED_LEFT,), sets_level=False, unless=(DEMAND_GROWS,)),
    Link(
        "unmet_need_pct",
        aggregate.unmet_need_as_demand_grows,
        moving=(PREVALENCE,),
        held=(PREVALENCE, "unmet_need_pct"),
        sets_level=False,
        only_with=(DEMAND_GROWS,),
    ),
    Link("demand_satisfied_pct", aggregate.demand_satisfied, (MODERN, PREVALENCE, "unmet_need_pct")),
)

# These follow every link that gives effectiveness its level. Effectiveness moves by the two groups' means, so that a
# projection of the TFR alone need not work out each method.
MODERN_AND_TRADITIONAL = (
    Link("within_groups", use.shares_within_groups, held=(METHOD_MIX, "method_is_modern", "method_is_catch_all")),
    Link("within_groups", same, held=("method_is_catch_all",), only_with=(MODERN_SHARE,)),
    Link("modern_effectiveness", use.group_effectiveness, held=_GROUP_INPUTS),
    Link(
        "traditional_effectiveness",
        lambda shares, effectiveness, is_modern: use.group_effectiveness(shares, effectiveness, 1 - is_modern),
        held=_GROUP_INPUTS,
    ),
    Link(
        "effectiveness",
        use.effectiveness_at_modern_share,
        moving=(MODERN_SHARE,),
        held=("modern_effectiveness", "traditional_effectiveness"),
        sets_level=False,
    ),
    Link(
        METHOD_MIX,
        use.mix_at_modern_share,
        moving=(MODERN_SHARE,),
        held=("within_groups", "method_is_modern"),
        sets_level=False,
        in_proportion=False,
    ),
)

POSTPARTUM = (
    Link(
        "insusceptibility_months",
        aggregate.insusceptibility_from_breastfeeding,
        moving=("breastfeeding_months",),
        note=marked(
            "insusceptibility_months is estimated from breastfeeding, by a curve that can be far off. "
            "Give a measured figure if there is one."
        ),
        caution=Caution(
            lambda months: months > constants.BREASTFEEDING_PEAK_MONTHS,
            marked(
                "breastfeeding_months is above {peak:.1f} in {year:.0f}. "
                "The curve for insusceptibility peaks there, so longer breastfeeding has no further effect."
            ),
            marked(
                "breastfeeding_months is above {peak:.1f}. The curve for insusceptibility peaks there, so longer "
                "breastfeeding has no further effect."
            ),
            values={"peak": constants.BREASTFEEDING_PEAK_MONTHS},
        ),
    ),
    Link("postpartum_index", aggregate.postpartum_index, ("insusceptibility_months",), tolerance=INDEX_TOLERANCE),
)


def abortion(determinants: tuple[str, ...]) -> tuple[Link, ...]:
    """The links for abortion. A model must list its own link for `births_averted` before them."""
    fecundity_and_others = ("total_fecundity", *(INDICES[name] for name in determinants if name != "abortion"))
    return (
        Link(
            "total_abortion_rate", aggregate.total_abortion_rate, ("abortions_per_1000",), tolerance=ABORTION_TOLERANCE
        ),
        Link(
            "total_abortion_rate",
            aggregate.westoff_abortion_rate,
            held=("modern_prevalence_pct", "tfr", "years_of_schooling"),
            only_with=("westoff",),
            note=marked(
                "total_abortion_rate comes from Westoff's regression, which is hard to verify in poorer countries."
            ),
        ),
        Link(
            "abortion_index",
            lambda tfr, *factors: tfr / product(*factors),
            held=("tfr", *fecundity_and_others),
            only_with=("residual",),
            note=marked(
                "abortion_index is the residual, so it absorbs every other error and the predicted TFR tests nothing."
            ),
        ),
        Link(
            "total_abortion_rate",
            aggregate.abortions_from_index,
            held=("abortion_index", "tfr", "births_averted"),
            only_with=("residual",),
        ),
        Link(
            "abortion_index",
            aggregate.rough_abortion_index,
            moving=("total_abortion_rate",),
            only_with=("rough",),
            tolerance=INDEX_TOLERANCE,
        ),
        Link(
            "tfr_without_abortion",
            aggregate.fertility_without_abortion,
            held=("tfr", "total_abortion_rate", "births_averted"),
        ),
        # With no observed TFR, TFR + b TA is what the other indices leave of total fecundity.
        Link("tfr_without_abortion", product, held=fecundity_and_others, unless=("tfr",)),
        Link(
            "abortion_index",
            aggregate.abortion_index,
            moving=("total_abortion_rate",),
            held=("births_averted", "tfr_without_abortion"),
            unless=("rough",),
            tolerance=INDEX_TOLERANCE,
            undefined=marked("the other indices leave no births."),
        ),
        Link(
            "abortion_index",
            lambda: by_case(1.0),
            unless=("total_abortion_rate",),
            note=marked("No abortion input is given, so abortion_index is 1."),
            note_kind="no_abortion",
        ),
    )


def fertility_level(determinants: tuple[str, ...]) -> tuple[Link, ...]:
    indices = tuple(INDICES[name] for name in determinants)
    return (
        Link("tfr_predicted", product, held=("total_fecundity", *indices)),
        Link("total_fecundity_implied", lambda tfr, *factors: tfr / product(*factors), held=("tfr", *indices)),
        Link(
            "tfr",
            same,
            held=("tfr_predicted",),
            note=marked(
                "No observed TFR is given, so its level is total fecundity times the indices. "
                "That can be off by a birth or more; add tfr if it is known."
            ),
            note_kind="no_tfr",
            note_warns=True,
        ),
    )


def factors_of(target: str, keys: tuple[str, ...]) -> tuple[Link, ...]:
    """One link for each factor, so that an unknown one simply drops out of the product of ratios."""
    return tuple(Link(target, same, (key,), sets_level=False, compounds=True) for key in keys)


def aggregate_fertility(determinants: tuple[str, ...]) -> tuple[Link, ...]:
    indices = tuple(INDICES[name] for name in determinants)
    return (*abortion(determinants), *fertility_level(determinants), *factors_of("tfr", indices))
