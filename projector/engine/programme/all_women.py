"""Women in and out of union, and modern use among them all."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.models.shared import MODERN_SHARE
from projector.engine.fertility.path import FertilityPath
from projector.engine.notices import Notices
from projector.engine.programme.inputs import ProgrammeInputs
from projector.language import marked, t
from projector.model import use
from projector.model.arrays import AGE_AXIS, Array, by_case, by_year, sum_ages
from projector.model.by_age import logit_shift
from projector.model.population import women_by_group
from projector.spec.levers import ALL_WOMEN, METHOD_MIX, MODERN

# Points. An assumption: how far a survey's own ages and unions, against the UN's, can move the figure for all women.
_ALL_WOMEN_TOLERANCE = 3.0
NEEDED_FOR_ALL_WOMEN = marked("modern_prevalence_pct and in_union_pct, with a country if that is by age")


@dataclass(frozen=True)
class Women:
    """Aged 15 to 49: counts where there is a population, and otherwise shares."""

    in_union: Array
    not_in_union: Array

    @classmethod
    def of(cls, path: FertilityPath, by_age: Array | None) -> "Women | None":
        """None if the share in union is unknown, or is by age with no population to weight the ages."""
        if path.baseline.equations.known.isdisjoint({"in_union_pct", "marriage_index"}):
            return None
        share = _share_in_union(path)
        if by_age is None:
            return cls(share, 1 - share) if share.shape[AGE_AXIS] == 1 else None
        in_union = sum_ages(by_age * share)
        return cls(in_union, sum_ages(by_age) - in_union)

    @property
    def share_in_union(self) -> Array:
        return self.in_union / (self.in_union + self.not_in_union)

    def first_years(self, count: int) -> "Women":
        return Women(self.in_union[:, :count], self.not_in_union[:, :count])


def _share_in_union(path: FertilityPath) -> Array:
    values = path.values
    if "in_union_pct" not in values:
        return values["marriage_index"]  # Mosley (2006) takes either for the other
    if "marriage_index" in path.levers:
        share = values["in_union_pct"] / 100 * values["marriage_index"] / path.baseline.values["marriage_index"]
        return np.minimum(share, 1)
    return values["in_union_pct"] / 100


def counts_all_women(programme: ProgrammeInputs, known: Collection[str]) -> bool:
    return ALL_WOMEN in known or programme.supply.has_use_outside_union


def modern_use_outside_union(programme: ProgrammeInputs, women: Women, path: FertilityPath) -> Array:
    """In % of women not in union. It takes the same logit shift as modern use in union (docs/reference/methods.md)."""
    base = path.baseline.values
    if ALL_WOMEN not in base:
        return programme.supply.settings.prevalence_not_in_union_pct * path.values[MODERN_SHARE] / 100
    return shifted_outside_union(base[ALL_WOMEN], base[MODERN], women.share_in_union[:, :1], path.values[MODERN])


def shifted_outside_union(all_women: Array, in_union: Array, share_in_union: Array, later_in_union: Array) -> Array:
    """Modern use outside union, from the three figures of one year and a later level of use in union."""
    start = np.clip(use.use_outside_union(all_women, in_union, share_in_union), 0, 100)
    can_shift = (in_union > 0) & (in_union < 100)
    return np.where(can_shift, logit_shift(later_in_union, in_union, start), start)


def women_at_start(programme: ProgrammeInputs, baseline: Baseline) -> Women | None:
    by_age = women_by_group(programme.first_people)[:, None, None] if programme.demography else None
    return Women.of(FertilityPath.of(baseline, {}, by_year(baseline.year)), by_age)


def use_outside_union_by_method(programme: ProgrammeInputs, women: Women, path: FertilityPath) -> Array:
    """In % of women not in union, who are taken to choose among methods as women in union do."""
    values = path.values
    if ALL_WOMEN not in values:
        return programme.supply.settings.prevalence_not_in_union_pct * values[METHOD_MIX] / 100
    shares = use.shares_within_groups(values[METHOD_MIX], programme.is_modern, values["method_is_catch_all"])
    return modern_use_outside_union(programme, women, path) * shares * programme.is_modern


def modern_use_among_all_women(programme: ProgrammeInputs, women: Women | None, path: FertilityPath) -> Array | None:
    known = path.baseline.equations.known
    if women is None or MODERN_SHARE not in known or MODERN not in known or not counts_all_women(programme, known):
        return None
    outside = modern_use_outside_union(programme, women, path)
    return use.use_among_all_women(path.values[MODERN], outside, women.share_in_union)


def check_all_women(programme: ProgrammeInputs, baseline: Baseline, notices: Notices) -> None:
    """Whether the stated figure for all women fits use in union and the share in union."""
    if ALL_WOMEN not in baseline.values:
        return
    location = ("baseline", ALL_WOMEN)
    template = marked("keep this or prevalence_not_in_union_pct, not both.")
    notices.refuse(programme.supply.has_use_outside_union, location, template)
    women = women_at_start(programme, baseline)
    if women is None or MODERN not in baseline.values or MODERN_SHARE not in baseline.values:
        notices.warn(True, marked("{key} is not used. It needs {needs}."), key=ALL_WOMEN, needs=t(NEEDED_FOR_ALL_WOMEN))
        return
    stated, share = baseline.values[ALL_WOMEN], women.share_in_union
    least, most = (use.use_among_all_women(baseline.values[MODERN], by_case(end), share) for end in (0, 100))
    figures = {"stated": stated, "share": 100 * share, "least": least, "most": most}
    miss = np.maximum(least - stated, stated - most)
    template = marked(
        "{stated:g} does not fit: with {share:.0f}% of women in union, it must be from {least:.1f} to {most:.1f}."
    )
    notices.refuse(miss > _ALL_WOMEN_TOLERANCE, location, template, **figures)
    template = marked(
        "all_women_modern_prevalence_pct of {stated:g} does not fit: with {share:.0f}% of women in union, it must be "
        "from {least:.1f} to {most:.1f}. The nearer is used."
    )
    notices.warn(miss > 0.05, template, **figures)
