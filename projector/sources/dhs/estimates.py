"""Baseline figures from the weighted totals of a women's file."""

from collections.abc import Iterator

import numpy as np

from projector.model import aggregate, survey
from projector.model.arrays import AGES, Array
from projector.model.methods import METHOD_NAMES, standard_methods


def estimates_from(totals: dict[str, Array]) -> dict[str, Array]:
    """Each key for each row of the totals; nan where nobody is in its denominator."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return dict(_each_estimate(totals))


def _each_estimate(totals: dict[str, Array]) -> Iterator[tuple[str, Array]]:
    def overall(part: str, whole: str) -> Array:
        return np.asarray(100 * totals[part].sum(axis=1) / totals[whole].sum(axis=1))

    def by_method(name: str) -> Array:
        return totals[name].reshape(-1, len(METHOD_NAMES), len(AGES))

    rates = 1000 * totals.get("births", 0.0) / totals["years_lived"]
    yield "asfr_per_1000", rates
    yield "tfr", aggregate.total_fertility(rates)[:, 0]
    if "wanted_years_lived" in totals:
        wanted = 1000 * totals.get("wanted_births", 0.0) / totals["wanted_years_lived"]
        yield "wanted_tfr", aggregate.total_fertility(wanted)[:, 0]
    for key, name in (("insusceptibility_months", "insusceptible"), ("breastfeeding_months", "breastfeeding")):
        if f"{name}_deliveries" in totals:
            yield key, survey.mean_duration(totals[name], totals[f"{name}_deliveries"])
    if "schooling" in totals:
        yield "years_of_schooling", overall("schooling", "schooling_known") / 100
    if "in_union" in totals:
        yield "in_union_pct", 100 * totals["in_union"] / totals["women"]
    if "ever_married" in totals:
        yield "mean_age_at_marriage", survey.singulate_mean_age(1 - totals["ever_married"] / totals["women"])
    if "unmet_need" in totals:
        yield "unmet_need_pct", overall("unmet_need", "unmet_need_known")
    if "use" in totals:
        use = 100 * by_method("use").sum(axis=2) / totals["use_known"].sum(axis=1)[:, None]
        is_modern = [method.modern for method in standard_methods("bongaarts-potter").values()]
        yield "method_use_pct", use
        yield "prevalence_pct", use.sum(axis=1)
        yield "modern_prevalence_pct", use[:, is_modern].sum(axis=1)
        if "all_women_use" in totals:
            modern = by_method("all_women_use")[:, is_modern].sum(axis=(1, 2))
            yield "all_women_modern_prevalence_pct", 100 * modern / totals["all_women_use_known"].sum(axis=1)
    if "exposed" in totals:
        net = by_method("net_use")
        yield "exposed_pct", 100 * totals["exposed"] / totals["women"]
        yield "exposed_prevalence_pct", 100 * (net.sum(axis=1) + totals["overlap"]) / totals["exposed"]
        yield "overlap_pct", 100 * totals["overlap"] / totals["exposed"]
        # An age with no users has no mix of its own, and takes that of all ages.
        mix = np.where(net.any(axis=1, keepdims=True), net, net.sum(axis=2, keepdims=True))
        yield "exposed_method_mix_pct", 100 * mix / mix.sum(axis=1, keepdims=True)
        yield "sexually_active_pct", overall("active", "women")
    if "infecund" in totals:
        yield "infecund_pct", overall("infecund", "active")
        yield "redundant_use_pct", overall("redundant", "in_union")
