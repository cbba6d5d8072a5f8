"""Fertility along one path, and how much of its change each determinant accounts for."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass

from projector.engine.fertility.forward import Baseline, Values, project
from projector.engine.fertility.wirings.bongaarts_2015 import effect_key
from projector.engine.notices import Notices
from projector.model.aggregate import total_fertility
from projector.model.arrays import Array, by_case, divide_or
from projector.model.decomposition import order_free_contributions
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
        """The age pattern of births, if the file gives one. Only a model by age scales it to the TFR."""
        return self.values.get("scaled_asfr", self.values.get("asfr_per_1000"))

    def first_years(self, count: int) -> "FertilityPath":
        levers, moved = ({key: path[:, :count] for key, path in paths.items()} for paths in (self.levers, self.moved))
        return FertilityPath(self.baseline, self.years[:, :count], levers, moved)


@dataclass(frozen=True)
class TfrChange:
    """In births per woman since the baseline year."""

    total: Array
    by_determinant: Values


def tfr_change(path: FertilityPath) -> TfrChange:
    model, base, moved = path.baseline.wiring.model, path.baseline.values, path.moved
    factors = {name: effect_key(name) if model.by_age else INDICES[name] for name in model.determinants}
    ratios = {name: divide_or(moved[key], base[key], 1.0) for name, key in factors.items() if key in moved}
    parts = order_free_contributions(base["scaled_asfr" if model.by_age else "tfr"], ratios)
    if model.by_age:
        parts = {name: total_fertility(part) for name, part in parts.items()}
    nothing = by_case(0)
    total = moved["tfr"] - base["tfr"] if "tfr" in moved else nothing
    return TfrChange(total, {name: parts.get(name, nothing) for name in factors})
