"""What a form needs to know of a study: which levers can act, and how to get one answer quickly."""

from collections.abc import Iterable
from dataclasses import replace

from projector.engine.fertility.checks import KeyChecks
from projector.engine.fertility.scenarios import is_replaced
from projector.engine.inputs import Study, inputs_of
from projector.engine.notices import Notices
from projector.engine.start import level_aimed_at
from projector.results.findings import Findings
from projector.spec.goals import LEAST_COST, Goal
from projector.spec.inheritance import lineage
from projector.spec.levers import LEVERS, METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, USE_KEYS
from projector.spec.schema import ScenarioFile


def file_of(study: Study) -> ScenarioFile:
    return inputs_of(study).file


def excerpt(study: Study, scenarios: Iterable[str], goal: Goal | None) -> Study:
    """The study with only these paths, and no random draws. Their years and figures stay the same."""
    inputs = inputs_of(study)
    file, parents = inputs.file, {scenario.name: scenario.extends for scenario in inputs.file.scenario}
    named = {*scenarios, goal and goal.scenario}
    kept = {ancestor for name in parents if name in named for ancestor in lineage(parents, name)}
    changes = {
        "scenario": [scenario for scenario in file.scenario if scenario.name in kept],
        "goal": [goal] if goal else [],
        "end_year": file.last_year,
        "uncertainty": None,
        "impact": file.impact.model_copy(update={"against": None}),
    }
    return Study(study.path, replace(inputs, file=file.model_copy(update=changes)))


def target_of(study: Study, goal: Goal) -> float:
    """For any goal of the study, though a quick answer has run only one."""
    return level_aimed_at(inputs_of(study).start(Notices()), goal)


def _key_checks(findings: Findings) -> KeyChecks:
    start = findings.start
    return KeyChecks(start.model, start.model.levels(start.file.baseline.stated))


def levers_that_act(findings: Findings) -> list[str]:
    """The levers that would move the TFR from this baseline, in the order of the table of levers."""
    checks, one_method = _key_checks(findings), next(iter(findings.methods))
    trials = {key: f"{key}.{one_method}" if key in (METHOD_USE, METHOD_MIX) else key for key in LEVERS}
    return [key for key, trial in trials.items() if not any(checks.of_lever(trial, (), ()))]


def alternatives_to(findings: Findings, lever: str, others: Iterable[str]) -> list[str]:
    """The other levers that set the same thing as this one, so that a scenario cannot have both."""
    checks, sets_use = _key_checks(findings), lever in (PREVALENCE, MODERN)
    return [
        other
        for other in others
        if other != lever and ((sets_use and is_replaced(other, [lever])) or any(checks.of_lever(lever, [other], ())))
    ]


def is_solved_for(lever: str, goal: Goal) -> bool:
    """Whether the goal sets this lever itself, whatever its scenario says."""
    if goal.solve_for == LEAST_COST:
        return is_replaced(lever, USE_KEYS)
    return goal.turns_a_lever and is_replaced(lever, [goal.solve_for])
