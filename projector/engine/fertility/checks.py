"""Refuses changes that the baseline lacks the inputs for, so that no lever silently does nothing."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.models import MODELS
from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model.arrays import AGE_AXIS, Array
from projector.model.names import MODEL_NAMES
from projector.problems import Location, Problem, listed
from projector.spec.inheritance import Plan, plans
from projector.spec.levers import (
    INDICES,
    METHOD_MIX,
    METHOD_USE,
    MODERN,
    PREVALENCE,
    TRADITIONAL,
    USE_TOTALS,
    quantity_of,
    whole_key,
)
from projector.spec.schema import ScenarioFile
from projector.spec.values import as_typed, is_by_age

_SAME_WITHIN = 1e-3  # of a lever's range: a derived baseline value, typed again, is rounded


class KeyChecks:
    """Problems that follow from which keys are given, whatever their values."""

    def __init__(self, model: FertilityModel, stated: Mapping[str, Array], assumed: Collection[str] = ()) -> None:
        """`assumed` names keys that count as given though they have no value."""
        self._model, self._stated, self._assumed = model, stated, assumed
        self._published, self.equations = model.published, model.equations(stated, assumed)

    def of_abortion_estimate(self) -> Iterator[Problem]:
        estimate, location = self._model.abortion_estimate, ("baseline", "abortion_estimate")
        if estimate is None:
            return
        link = next(link for link in self._published.links if estimate in link.only_with)
        rivals = {"abortion_index", "total_abortion_rate", "abortions_per_1000"}
        given = [key for key in self._stated if key in rivals]
        if given and estimate != "rough":
            template = marked('"{estimate}" would estimate what {names} already gives. Keep one.')
            yield Problem(t(template, estimate=estimate, names=listed(given)), location)
        elif link not in self.equations.links:
            known = self.equations.known
            if self.given.isdisjoint({"tfr", "asfr_per_1000"}):
                known -= {"tfr"}  # an estimate needs an observed TFR, not a predicted one
            keys = t("; ").join(self._published.keys_for(key) for key in link.inputs if key not in known)
            yield Problem(t('"{estimate}" needs more inputs. Add {keys}.', estimate=estimate, keys=keys), location)

    def of_baseline_and_scenarios(self, file: ScenarioFile) -> Iterator[Problem]:
        yield from self.of_abortion_estimate()
        if cause := self._why_no_tfr():
            yield Problem(cause, ("baseline",))
        by_name = plans(file)
        for position, scenario in enumerate(file.scenario):
            moving = by_name[scenario.name].trajectories
            for key in scenario.trajectories:
                # Of two keys written together, only one is blamed.
                others = [other for other in moving if other not in scenario.trajectories or other < key]
                yield from self.of_lever(key, others, ("scenario", position, *key.split(".")))

    def of_lever(self, key: str, others: Collection[str], location: Location) -> Iterator[Problem]:
        """Why this key cannot move, alone or together with the others."""
        lever = lever_behind(key)
        causes = [self._why_unusable(key), _overstated_use(key, others)]
        causes += [self._conflict(lever, other) for other in map(lever_behind, others) if other != lever]
        return (Problem(cause, location) for cause in causes if cause)

    @property
    def given(self) -> set[str]:
        return {*self._stated, *self._assumed}

    def _why_unusable(self, written: str) -> str | None:
        model, known, key = self._published, self.equations.known, lever_behind(written)
        no_start = marked("{key} has no baseline value to start from. Add {keys} to [baseline].")
        start = METHOD_MIX if "." in written else written
        is_unknown = start not in known or (start == TRADITIONAL and knows_only_modern_use(self.given))
        if is_unknown and start not in (key, "tfr"):
            return t(no_start, key=written, keys=model.keys_for(start))
        if key not in model.keys:
            names = listed([f'"{name}"' for name, other in MODELS.items() if key in other.keys], "or")
            return t("{model} does not use {key}. Choose model = {names}.", model=model.name, key=key, names=names)
        if key not in known:
            return t(no_start, key=key, keys=model.keys_for(key))
        if "." in written and PREVALENCE not in known:
            return t("{written} needs prevalence_pct. Add it to [baseline].", written=written)
        if "tfr" in self.equations.moved_by(key) or self._why_no_tfr():
            return None
        if other_model := self._model_moved_by(key):
            template = marked(
                '{key} cannot move fertility without {lacking}. Add that to [baseline], or choose model = "{model}".'
            )
        else:
            template = marked("{key} cannot move fertility without {lacking}. Add that to [baseline].")
        lacking = self.equations.lacking_for(key) or [t("more inputs")]
        return t(template, key=key, lacking=listed(lacking), model=other_model)

    def _why_no_tfr(self) -> str | None:
        model, known = self._published, self.equations.known
        if model.by_age and "asfr_per_1000" not in known:
            template = marked('{model} works by age. Add asfr_per_1000, or choose model = "{other}".')
            return t(template, model=model.name, other=MODEL_NAMES[0])
        if "tfr" not in known:
            lacking = t("; ").join(model.keys_for(INDICES[d]) for d in model.determinants if INDICES[d] not in known)
            template = marked(
                "there is no tfr or asfr_per_1000. Add one, or else the inputs of every index: {lacking}."
            )
            return t(template, lacking=lacking)
        return None

    def _conflict(self, one: str, other: str) -> str | None:
        for source, derived in ((one, other), (other, one)):
            if derived in self.equations.moved_by(source):
                template = marked("{derived} is computed from {source}, so they cannot both move. Keep one.")
                return t(template, derived=derived, source=source)
        if rival := self.equations.rival_for(one, other):
            template = marked("{one} and {other} are two ways to move {rival}, so they cannot both move. Keep one.")
            return t(template, one=one, other=other, rival=rival)
        return None

    def _model_moved_by(self, key: str) -> str:
        for other in MODELS.values():
            model = replace(self._model, published=other, constants={**self._model.constants, **other.constants})
            if "tfr" in model.equations(self._stated, self._assumed).moved_by(key):
                return other.name
        return ""


def lever_behind(key: str) -> str:
    """The lever through which a trajectory reaches the links."""
    return PREVALENCE if whole_key(key) in ("tfr", MODERN, TRADITIONAL, METHOD_USE) else whole_key(key)


def _overstated_use(key: str, others: Collection[str]) -> str | None:
    """Why one statement of use cannot stand beside the others, if it cannot."""
    if "tfr" in (key, *others) and (rivals := {key, *others} & {PREVALENCE, MODERN}) and key in ("tfr", *rivals):
        template = marked("a path of tfr is followed by solving for prevalence_pct. Keep one: tfr or {names}.")
        return t(template, names=listed(sorted(rivals)))
    totals = [name for name in ("tfr", *USE_TOTALS, METHOD_MIX) if name in (key, *others)]
    if key in totals and len(totals) > 2:
        return t("any two of {names} settle the rest. Keep two.", names=listed(totals))
    method = key.partition(".")[2]
    if method and any(other != key and other.endswith(f".{method}") for other in others):
        return t("{method} has both a use and a share. Keep one.", method=method)
    return None


def check_trajectories(file: ScenarioFile, model: FertilityModel, baseline: Baseline, notices: Notices) -> None:
    """Refuse typed values that do not fit the baseline's values."""
    by_name = plans(file)
    for position, scenario in enumerate(file.scenario):
        plan = by_name[scenario.name]
        for key in plan.trajectories:
            has_start = {PREVALENCE, METHOD_MIX} <= baseline.values.keys() if "." in key else key in baseline.values
            if has_start and (key in scenario.trajectories or scenario.start_year):
                blamed = key.split(".") if key in scenario.trajectories else ["start_year"]
                location: Location = ("scenario", position, *blamed)
                _check_trajectory(model, baseline, plan, key, location, notices)


def _check_trajectory(
    model: FertilityModel, baseline: Baseline, plan: Plan, key: str, location: Location, notices: Notices
) -> None:
    base, trajectory, lever = baseline.level(key), plan.trajectories[key], quantity_of(key)
    base_by_age = base.shape[AGE_AXIS] > 1
    # One change for all ages makes sense; one level for all ages does not.
    mismatched = [value for value in trajectory.points.values() if is_by_age(value) != base_by_age]
    if isinstance(trajectory.change_per_year, list) and not base_by_age:
        mismatched.append(trajectory.change_per_year)
    if mismatched:
        if base_by_age:
            template = marked(
                "{typed} does not match the baseline, which gives {key} as a list of seven, by age. "
                "Give it in the same way."
            )
        else:
            template = marked(
                "{typed} does not match the baseline, which gives {key} as one number. Give it in the same way."
            )
        notices.refuse(True, location, template, typed=as_typed(mismatched[0]), key=key)
        return
    for year, value in trajectory.points.items():
        if baseline.year <= year <= plan.start_year:
            differs = np.abs(model.level(key, value) - base) > _SAME_WITHIN * (lever.high - lever.low)
            template = marked(
                "{key} keeps its baseline value through {start}, so it cannot be {typed} in {year}. "
                "Name a year after {start}."
            )
            notices.refuse(
                differs, location, template, key=key, start=plan.start_year, typed=as_typed(value), year=year
            )
