"""Checks a scenario file against its model, and works out where its run starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from projector.engine.credibility.checks import check_deviations, deviation_key_problems
from projector.engine.credibility.plan_start import ready_to_plan
from projector.engine.fertility.baseline import resolve_baseline
from projector.engine.fertility.checks import KeyChecks, check_trajectories
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import FertilityModel
from projector.engine.goals.checks import check_costs, goal_key_problems
from projector.engine.notices import Notices
from projector.engine.programme.all_women import check_all_women
from projector.engine.programme.demography import load_demography
from projector.engine.programme.finance import budget_problems
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.on_trend import reference_problems
from projector.engine.programme.supply import Supply
from projector.engine.start import Start
from projector.model.population import Demography
from projector.problems import Problem, Remark
from projector.sources.toml_file import TomlFile
from projector.spec import consistency, messages
from projector.spec.changes import changed_document
from projector.spec.levers import ALL_WOMEN
from projector.spec.loading import Draft, read_draft
from projector.spec.schema import ScenarioFile


@dataclass(frozen=True)
class Inputs:
    """A scenario file that has passed every check, with its population."""

    source: TomlFile
    file: ScenarioFile
    demography: Demography | None
    population_notes: list[Remark]

    def start(self, notices: Notices) -> Start:
        model = FertilityModel.of(self.file, counts_people=self.demography is not None)
        programme = ProgrammeInputs.of(self.file, model, self.demography)
        baseline = stated_baseline(self.file, model, notices)
        check_all_women(programme, baseline, notices)
        return ready_to_plan(Start(self.file, model, programme, baseline, baseline), notices)


def checked_inputs(source: TomlFile) -> Inputs:
    """Raises `InputError` with every problem in the file."""
    draft = read_draft(source)
    messages.raise_problems(draft.problems + draft.without_echoes(_model_problems(draft)), source)
    model, notices = FertilityModel.of(draft.file), Notices()
    baseline = stated_baseline(draft.file, model, notices)
    demography, notes = load_demography(draft.file, source.folder, baseline.values["tfr"].item())
    inputs, file = Inputs(source, draft.file, demography, notes), draft.file
    if ALL_WOMEN in baseline.values or file.plan_from or any(goal.is_set_by_chance for goal in file.goal):
        start = inputs.start(notices)  # its checks need the people, or the estimate for now
        if file.plan_from:  # or else the typed baseline is the start, and has been checked
            check_start(start, notices)
        messages.raise_problems(notices.problems(), source)
    return inputs


def check_start(start: Start, notices: Notices) -> None:
    """The checks on values, for a baseline that may be later than the typed one."""
    check_trajectories(start.file, start.model, start.baseline, notices)
    check_costs(start.file, start.model, start.programme.supply, start.baseline, notices)


def stated_baseline(file: ScenarioFile, model: FertilityModel, notices: Notices) -> Baseline:
    typed = file.baseline
    return resolve_baseline(model, typed.year, model.levels(typed.stated), notices, typed.earlier_survey)


def key_problems(file: ScenarioFile, keys: KeyChecks, has_population: bool) -> list[Problem]:
    """Problems that follow from which keys are given, whatever their values."""
    return [
        *keys.of_baseline_and_scenarios(file),
        *goal_key_problems(file, keys, has_population),
        *deviation_key_problems(file, keys),
        *reference_problems(file, keys.equations),
    ]


def warnings_from(file: ScenarioFile, notices: Notices) -> list[str]:
    return list(dict.fromkeys([*consistency.doubts(file), *(notice.text() for notice in notices.warnings)]))


def _model_problems(draft: Draft) -> list[Problem]:
    """The problems that the chosen model finds in those parts of a file that passed validation."""
    file = draft.file
    if ("baseline",) in draft.rejected or ("model",) in draft.rejected:
        return []
    model = FertilityModel.of(file)
    # A key with a bad value still counts as given, or each use of it would be reported too.
    rejected_keys = {str(bad[1]) for bad in draft.rejected if bad[0] == "baseline"}
    has_population = bool(file.country or file.population.spectrum or file.population.rates_from)
    has_population |= not draft.is_sound("country")
    keys = KeyChecks(model, model.levels(file.baseline.stated), rejected_keys)
    problems = key_problems(file, keys, has_population)
    if not draft.problems:
        problems += budget_problems(file)
    if draft.is_sound("methods") and not any(problem.location[0] == "methods" for problem in draft.problems):
        notices = Notices()
        baseline = stated_baseline(file, model, notices)
        if not draft.is_sound("baseline"):
            notices.refusals[:] = [n for n in notices.refusals if n.location[-1] in file.baseline.stated]
        if draft.is_sound("baseline", "year") and not file.plan_from:
            check_trajectories(file, model, baseline, notices)
        check_deviations(file, model, baseline, notices)
        if draft.is_sound("goal") and not file.plan_from:
            check_costs(file, model, Supply.of(file, model.methods), baseline, notices)
        problems += notices.problems()
    return problems


@dataclass(frozen=True, eq=False)
class Study:
    """A scenario file that has passed every check. Make one with `load`. `path` is None for a mapping."""

    path: Path | None
    _inputs: Inputs = field(repr=False)

    def with_changes(self, changes: Mapping[str, object]) -> "Study":
        """A new, checked study, as in `study.with_changes({"baseline.tfr": 2.9})`. This one stays as it is.

        Scenarios and goals go by name: `scenario."Programme expansion".prevalence_pct.2020`. None removes a key.
        """
        return Study(self.path, checked_inputs(changed_document(self._inputs.source, changes)))


def inputs_of(study: Study) -> Inputs:
    if not isinstance(study, Study):
        raise TypeError("this takes what load returns, as in projector.run(projector.load(path))")
    return study._inputs
