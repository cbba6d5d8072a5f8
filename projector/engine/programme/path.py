"""The people, users and cost along one path."""

from dataclasses import dataclass

from projector.engine.fertility.path import FertilityPath
from projector.engine.programme.people import People, project_people
from projector.engine.programme.services import yearly_cost
from projector.engine.programme.setting import ProgrammeSetting
from projector.engine.programme.users import Users, can_count_users, count_users
from projector.model.arrays import Array


@dataclass(frozen=True)
class ProgrammePath:
    """Each part is None where the file does not give what it needs."""

    people: People | None = None
    users: Users | None = None
    cost: Array | None = None


def project_programme(programme: ProgrammeSetting, path: FertilityPath) -> ProgrammePath:
    """For every year of the path but its last, whose users only fix the acceptors of the year before."""
    if programme.demography is None:
        return ProgrammePath()
    people, women_by_age = project_people(programme, path)
    if not can_count_users(path.baseline.wiring.known):
        return ProgrammePath(people)
    users = count_users(programme, path, women_by_age)
    return ProgrammePath(people, users, yearly_cost(programme, users))
