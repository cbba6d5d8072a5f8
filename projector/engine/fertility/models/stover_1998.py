"""Stover's model. Its Cx is reported as marriage_index, its Cu as contraception_index and its PF as total_fecundity."""

from projector.engine.fertility.links import Caution, Link, PublishedModel
from projector.engine.fertility.models import shared
from projector.engine.fertility.models.shared import INDEX_TOLERANCE, mean_over_ages
from projector.language import marked
from projector.model import constants, nuptiality, stover
from projector.model.arrays import Array, by_case

_DETERMINANTS = ("infecundity", *shared.DETERMINANTS)


def _sexually_active(in_union: Array, base_in_union: Array, base_active: Array) -> Array:
    return nuptiality.exposure(mean_over_ages(in_union), mean_over_ages(base_in_union), base_active)


def _contraception_index(prevalence: Array, redundant: Array, effectiveness: Array) -> Array:
    return stover.contraception_index(stover.net_use(prevalence, redundant, effectiveness))


_OWN_INDICES = (
    Link(
        "sexually_active_pct",
        _sexually_active,
        moving=("in_union_pct",),
        held=("in_union_pct", "sexually_active_pct"),
        sets_level=False,
    ),
    Link("marriage_index", stover.sexual_activity_index, ("sexually_active_pct",), tolerance=INDEX_TOLERANCE),
    Link("infecundity_index", stover.infecundity_index, ("infecund_pct",), tolerance=INDEX_TOLERANCE),
    Link(
        "redundant_use_pct",
        lambda: by_case(0.0),
        only_with=("prevalence_pct",),
        note=marked("No redundant_use_pct is given, so no use is taken to overlap with infecundity or amenorrhoea."),
    ),
    Link(
        "effectiveness",
        stover.implied_effectiveness,
        held=("contraception_index", "prevalence_pct", "redundant_use_pct"),
        undefined=marked("with no net use, contraception_index implies no effectiveness; add effectiveness."),
    ),
    *shared.MODERN_AND_TRADITIONAL,
    Link(
        "contraception_index",
        _contraception_index,
        moving=("prevalence_pct", "redundant_use_pct", "effectiveness"),
        tolerance=INDEX_TOLERANCE,
        caution=Caution(
            lambda use, redundant, _: redundant > use,
            marked("redundant_use_pct is above prevalence_pct in {year:.0f}, so net use stops at 0."),
            marked("redundant_use_pct is above prevalence_pct, so net use stops at 0."),
        ),
    ),
)

STOVER_1998 = PublishedModel(
    name="stover-1998",
    effectiveness_set="bongaarts-potter",
    constants={"total_fecundity": by_case(constants.POTENTIAL_FERTILITY)},
    links=(
        shared.OBSERVED_TFR,
        *shared.AGE_AT_MARRIAGE,
        *shared.USE_AND_DEMAND,
        *_OWN_INDICES,
        *shared.POSTPARTUM,
        Link("births_averted", stover.births_averted_per_abortion, held=("contraception_index",)),
        *shared.aggregate_fertility(_DETERMINANTS),
    ),
    determinants=_DETERMINANTS,
    how_to_give=shared.HOW_TO_GIVE
    | {
        "marriage_index": marked("marriage_index or sexually_active_pct"),
        "infecundity_index": marked("infecundity_index or infecund_pct"),
        "abortion_index": marked("abortion_index, or contraception's inputs beside the abortion rate"),
        "births_averted": marked("prevalence_pct with effectiveness"),
        "tfr_without_abortion": marked("prevalence_pct with effectiveness"),
    },
)
