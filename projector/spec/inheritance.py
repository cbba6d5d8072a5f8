"""Scenarios with `extends` worked out."""

from dataclasses import dataclass, field

from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.trajectory import Trajectory


@dataclass(frozen=True)
class Plan:
    """Everything that changes in a scenario, whether it is its own or inherited."""

    start_year: int
    shape: str = "linear"
    trajectories: dict[str, Trajectory] = field(default_factory=dict)


def lineage(parents: dict[str, str | None], name: str) -> list[str]:
    """The scenario and those it extends, nearest first. It ends before an unknown name or a repeat."""
    line = {name: None}
    while (parent := parents[name]) is not None and parent in parents and parent not in line:
        line[name := parent] = None
    return list(line)


def plans(file: ScenarioFile) -> dict[str, Plan]:
    """Each scenario's plan by name, after the one in which nothing changes."""
    scenarios = {scenario.name: scenario for scenario in file.scenario}
    parents = {scenario.name: scenario.extends for scenario in file.scenario}
    unchanged = Plan(file.first_year)
    found: dict[str, Plan] = {}
    for name in parents:
        plan = unchanged
        for ancestor in reversed(lineage(parents, name)):
            if ancestor not in found:
                scenario = scenarios[ancestor]
                found[ancestor] = Plan(
                    scenario.start_year or plan.start_year,
                    scenario.shape or plan.shape,
                    plan.trajectories | scenario.trajectories,
                )
            plan = found[ancestor]
    return {BASELINE_NAME: unchanged} | {name: found[name] for name in parents}
