"""Refuses changes that the baseline cannot carry, so that no lever silently does nothing."""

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
            yield Problem(
                t(
                    '"{estimate}" would estimate what {names} already gives. Keep one.',
                    estimate=estimate,
                    names=listed(given),
                ),
                location,
            )
        elif link not in self.equations.links:
            known = self.equations.known - ({"tfr"} if {"tfr", "asfr_per_1000"}.isdisjoint(self.given) else set())
            lacking = [self._published.keys_for(key) for key in link.inputs if key not in known]
            yield Problem(
                t('"{estimate}" needs more inputs. Add {keys}.', estimate=estimate, keys=t("; ").join(lacking)),
                location,
            )

    def of_baseline_and_scenarios(self, file: ScenarioFile) -> Iterator[Problem]:
        yield from self.of_abortion_estimate()
        yield from self._of_level()
        by_name = plans(file)
        for position, scenario in enumerate(file.scenario):
            moving = by_name[scenario.name].trajectories
            for key in scenario.trajectories:
                # Of two keys written together, only one is blamed.
                others = [other for other in moving if other not in scenario.trajectories or other < key]
                yield from self.of_lever(key, others, ("scenario", position, *key.split(".")))

    def of_lever(self, key: str, others: Collection[str], location: Location) -> Iterator[Problem]:
        equations, written, key = self.equations, key, lever_behind(key)
        start = METHOD_MIX if "." in written else key if written == "tfr" else written
        if start != key and (
            start not in equations.known or (start == TRADITIONAL and knows_only_modern_use(self.given))
        ):
            keys = self._published.keys_for(start)
            yield Problem(
                t("{key} has no baseline value to start from. Add {keys} to [baseline].", key=written, keys=keys),
                location,
            )
        elif key not in self._published.keys:
            users = [f'"{name}"' for name, model in MODELS.items() if key in model.keys]
            yield Problem(
                t(
                    "{model} does not use {key}. Choose model = {names}.",
                    model=self._published.name,
                    key=key,
                    names=listed(users, "or"),
                ),
                location,
            )
        elif key not in equations.known:
            keys = self._published.keys_for(key)
            yield Problem(
                t("{key} has no baseline value to start from. Add {keys} to [baseline].", key=key, keys=keys), location
            )
        elif "." in written and PREVALENCE not in equations.known:
            yield Problem(t("{written} needs prevalence_pct. Add it to [baseline].", written=written), location)
        elif "tfr" not in equations.moved_by(key) and not any(self._of_level()):
            lacking = listed(equations.lacking_for(key) or [t("more inputs")])
            if model := self._model_moved_by(key):
                message = t(
                    "{key} cannot move fertility without {lacking}. Add that to [baseline], or choose model = "
                    '"{model}".',
                    key=key,
                    lacking=lacking,
                    model=model,
                )
            else:
                message = t(
                    "{key} cannot move fertility without {lacking}. Add that to [baseline].", key=key, lacking=lacking
                )
            yield Problem(message, location)
        if cause := _overstated_use(written, others):
            yield Problem(cause, location)
        for other in others:
            if lever_behind(other) != key and (conflict := self._conflict(key, lever_behind(other))):
                yield Problem(conflict, location)

    @property
    def given(self) -> set[str]:
        return {*self._stated, *self._assumed}

    def _of_level(self) -> Iterator[Problem]:
        model, known = self._published, self.equations.known
        if model.by_age and "asfr_per_1000" not in known:
            message = t(
                '{model} works by age. Add asfr_per_1000, or choose model = "{other}".',
                model=model.name,
                other=MODEL_NAMES[0],
            )
            yield Problem(message, ("baseline",))
        elif "tfr" not in known:
            lacking = t("; ").join(model.keys_for(INDICES[d]) for d in model.determinants if INDICES[d] not in known)
            message = t(
                "there is no tfr or asfr_per_1000. Add one, or else the inputs of every index: {lacking}.",
                lacking=lacking,
            )
            yield Problem(message, ("baseline",))

    def _conflict(self, one: str, other: str) -> str | None:
        for source, derived in ((one, other), (other, one)):
            if derived in self.equations.moved_by(source):
                return t(
                    "{derived} is computed from {source}, so they cannot both move. Keep one.",
                    derived=derived,
                    source=source,
                )
        rival = self.equations.rival_for(one, other)
        return rival and t(
            "{one} and {other} are two ways to move {rival}, so they cannot both move. Keep one.",
            one=one,
            other=other,
            rival=rival,
        )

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
        return t(
            "a path of tfr is followed by solving for prevalence_pct. Keep one: tfr or {names}.",
            names=listed(sorted(rivals)),
        )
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
            notices.refuse(
                np.abs(model.level(key, value) - base) > _SAME_WITHIN * (lever.high - lever.low),
                location,
                marked(
                    "{key} keeps its baseline value through {start}, so it cannot be {typed} in {year}. "
                    "Name a year after {start}."
                ),
                key=key,
                start=plan.start_year,
                typed=as_typed(value),
                year=year,
            )
