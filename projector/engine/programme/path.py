"""The people, users and cost along one path."""

from dataclasses import dataclass, field

import numpy as np

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.all_women import Women, modern_use_among_all_women
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.people import People, project_people
from projector.engine.programme.services import services_for
from projector.engine.programme.users import Users, can_count_users, count_users, pregnancies_averted_by
from projector.model.arrays import Array, by_case, sum_methods, sum_sources
from projector.spec.levers import ALL_WOMEN

_PEOPLE_KEYS = (
    "population", "women_15_49", "births", "deaths", "deaths_under_5", "net_migrants", "growth_rate_pct",
    "dependency_ratio", "nrr", "births_15_19",
)  # fmt: skip


@dataclass(frozen=True)
class Totals:
    """Each year's, over all methods and sources."""

    cost: Array
    cyp: Array
    pregnancies_averted_by_use: Array


@dataclass(frozen=True)
class ProgrammePath:
    """Each part is None where the file does not give what it needs."""

    people: People | None = None
    users: Users | None = None
    totals: Totals | None = None
    all_women_modern_pct: Array | None = None
    services_cost: Array = field(default_factory=lambda: by_case(np.nan))  # at the funded sources; nan if unknown

    @property
    def figures(self) -> dict[str, Array]:
        """Each yearly figure that is known, under the name of its column."""
        figures = {} if self.all_women_modern_pct is None else {ALL_WOMEN: self.all_women_modern_pct}
        if self.people:
            figures |= {key: getattr(self.people, key) for key in _PEOPLE_KEYS}
        if (users := self.users) and self.totals:
            figures |= {"users": users.total, "modern_users": users.modern}
            figures |= {"additional_modern_users": users.additional_modern, **vars(self.totals)}
            outside = by_case(np.nan) if users.modern_not_in_union is None else users.modern_not_in_union
            figures |= {"modern_users_in_union": users.modern_in_union, "modern_users_not_in_union": outside}
        return figures


def project_programme(programme: ProgrammeInputs, path: FertilityPath) -> ProgrammePath:
    """With a population the path's last year is not reported: its users only fix the acceptors of the year before."""
    if programme.demography is None:
        return ProgrammePath(all_women_modern_pct=modern_use_among_all_women(programme, Women.of(path, None), path))
    people, women_by_age = project_people(programme, path)
    women = Women.of(path, women_by_age)
    if (all_women := modern_use_among_all_women(programme, women, path)) is not None:
        all_women = all_women[:, :-1]
    if women is None or not can_count_users(path.baseline.equations.known):
        return ProgrammePath(people, all_women_modern_pct=all_women)
    users = count_users(programme, path, women)
    services = services_for(programme, users)
    cost, cyp = (sum_methods(sum_sources(parts)) for parts in (services.cost, services.cyp))
    totals, is_funded = (
        Totals(cost, cyp, pregnancies_averted_by(programme, users.by_method)),
        programme.supply.is_funded,
    )
    funded = cost if is_funded.all() else sum_methods(sum_sources(np.where(is_funded, services.cost, 0)))
    return ProgrammePath(people, users, totals, all_women, funded)
