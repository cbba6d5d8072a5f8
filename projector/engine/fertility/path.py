"""Fertility along one path, and how much of its change each determinant accounts for."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.forward import Baseline, Values, project
from projector.engine.fertility.models.bongaarts_2015 import effect_key
from projector.engine.notices import Notices
from projector.model import aggregate
from projector.model.aggregate import total_fertility
from projector.model.arrays import AGE_AXIS, AGE_GROUP_YEARS, Array, by_case, divide_or, sum_ages
from projector.model.constants import FECUNDITY_PER_1000
from projector.model.decomposition import order_free_contributions
from projector.model.nuptiality import births_after_marriage
from projector.spec.levers import INDICES


@dataclass(frozen=True)
class FertilityPath:
    """Quantities go by their keys in the table of levers."""

    baseline: Baseline
    years: Array
    levers: Values  # what the scenario or goal sets
    moved: Values  # the levers, and everything that moves with them

    @classmethod
    def of(cls, baseline: Baseline, levers: Values, years: Array, notices: Notices | None = None) -> "FertilityPath":
        return cls(baseline, years, levers, project(baseline, levers, years, notices))

    @property
    def values(self) -> Mapping[str, Array]:
        """Every known quantity. One that does not move has its baseline value."""
        return ChainMap(self.moved, self.baseline.values)  # type: ignore[arg-type]

    @property
    def asfr_per_1000(self) -> Array | None:
        """Scaled to the path's TFR; None if the file gives no age pattern."""
        values = self.values
        if "scaled_asfr" in values or "asfr_per_1000" not in values:
            return values.get("scaled_asfr")
        shares = self.with_marriage(values["asfr_per_1000"] / sum_ages(values["asfr_per_1000"]))
        return shares * values["tfr"] * 1000 / AGE_GROUP_YEARS

    def with_marriage(self, birth_shares: Array) -> Array:
        """Each age's share of births after any change in marriage. An aggregate model gives only their total."""
        base = self.baseline.values
        for key in ("in_union_pct", "ever_married_pct"):
            if key in self.moved and base[key].shape[AGE_AXIS] > 1:
                rates = base.get("marriage_weights", FECUNDITY_PER_1000)
                return births_after_marriage(birth_shares, rates, base[key], self.moved[key])
        return birth_shares

    @property
    def abortions_added(self) -> Array:
        """Abortions per woman beyond the baseline's; nan if the index moves and nothing says what it stands for."""
        base, values = self.baseline.values, self.values
        if "abortion_index" not in self.levers:
            return values.get("total_abortion_rate", by_case(0)) - base.get("total_abortion_rate", by_case(0))
        ratio = values["abortion_index"] / base["abortion_index"]
        return aggregate.abortions_added(ratio, base["tfr"], base.get("births_averted", by_case(np.nan)))

    def first_years(self, count: int) -> "FertilityPath":
        levers, moved = ({key: path[:, :count] for key, path in paths.items()} for paths in (self.levers, self.moved))
        return FertilityPath(self.baseline, self.years[:, :count], levers, moved)


@dataclass(frozen=True)
class TfrChange:
    """In births per woman since the baseline year."""

    total: Array
    by_determinant: Values


def tfr_change(path: FertilityPath) -> TfrChange:
    model, base, moved = path.baseline.equations.published, path.baseline.values, path.moved
    factors = {name: effect_key(name) if model.by_age else INDICES[name] for name in model.determinants}
    ratios = {name: divide_or(moved[key], base[key], 1.0) for name, key in factors.items() if key in moved}
    parts = order_free_contributions(base["scaled_asfr" if model.by_age else "tfr"], ratios)
    if model.by_age:
        parts = {name: total_fertility(part) for name, part in parts.items()}
    nothing = by_case(0)
    total = moved["tfr"] - base["tfr"] if "tfr" in moved else nothing
    return TfrChange(total, {name: parts.get(name, nothing) for name in factors})
