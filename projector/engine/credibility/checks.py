"""Refuses standard deviations that do not fit the baseline."""

from collections.abc import Iterator

from projector.engine.fertility.checks import KeyChecks
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import FertilityModel
from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model.arrays import AGE_AXIS
from projector.problems import Problem
from projector.spec.schema import ScenarioFile


def deviation_key_problems(file: ScenarioFile, keys: KeyChecks) -> Iterator[Problem]:
    for key in file.uncertainty.sd.stated if file.uncertainty else ():
        if key not in keys.given and (key not in keys.equations.known or key == "method_use_pct"):
            yield Problem(t("the baseline has no {key} to draw around.", key=key), ("uncertainty", "sd", key))


def check_deviations(file: ScenarioFile, model: FertilityModel, baseline: Baseline, notices: Notices) -> None:
    for key, sd in file.uncertainty.sd.stated.items() if file.uncertainty else ():
        mismatched = key in baseline.values and model.array(sd).shape[AGE_AXIS] > baseline.values[key].shape[AGE_AXIS]
        notices.refuse(
            mismatched, ("uncertainty", "sd", key), marked("the baseline gives one number, so give one here.")
        )
