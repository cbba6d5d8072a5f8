"""The people, users and cost along one path."""

from dataclasses import dataclass

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.all_women import Women, modern_use_among_all_women
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.people import People, project_people
from projector.engine.programme.services import services_for
from projector.engine.programme.users import Users, can_count_users, count_users, pregnancies_averted_by
from projector.model.arrays import Array, sum_methods, sum_sources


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
    return ProgrammePath(
        people, users, Totals(cost, cyp, pregnancies_averted_by(programme, users.by_method)), all_women
    )
