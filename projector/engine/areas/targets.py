"""Each area's own target and year, in place of the first goal's."""

from dataclasses import replace

import polars as pl

from projector.engine.areas.batches import Batch
from projector.engine.fertility.forward import Baseline
from projector.language import t
from projector.model.arrays import Array, Mask, by_case
from projector.problems import InputError
from projector.spec.goals import Goal
from projector.spec.schema import ScenarioFile
from projector.spec.surveys import OWN_TARGETS, Surveys

_DEFAULT_NAME = "Own target"


def with_room_for_own_targets(file: ScenarioFile, surveys: Surveys) -> ScenarioFile:
    """The file with a first goal, and with one last year for all areas. Each row gains the key of its own target."""
    labels = surveys.labels = surveys.labels.with_columns(
        own_target=pl.coalesce(pl.when(pl.col(name).is_not_null()).then(pl.lit(name)) for name in OWN_TARGETS)
    )
    if not (labels["own_target"].count() or labels["target_year"].count()):
        return file
    if file.goal and file.goal[0].across_areas:
        raise InputError(
            surveys.path,
            t(
                'gives areas their own targets or years, but "{title}" shares one target among them. '
                "Put another goal first, or take those columns out.",
                title=file.goal[0].title,
            ),
        )
    last = max(file.last_year, int(labels["target_year"].max() or 0))  # type: ignore[arg-type]
    if file.goal:
        surveys.warn(
            takes_the_goals_target(labels),
            lambda _: t('it has no target of its own, so that of "{title}" is used.', title=file.goal[0].title),
        )
    else:
        is_short = (labels["own_target"].is_null() | labels["target_year"].is_null()).to_numpy()
        if is_short.any():
            surveys.warn(
                is_short,
                lambda _: t("with no [[goal]] in the file, no target is used unless every row has one and its year."),
            )
            surveys.labels = labels.with_columns(
                own_target=pl.lit(None, pl.String), target_year=pl.lit(None, pl.Float64)
            )
            return file
        goal = Goal.model_validate({"name": _DEFAULT_NAME, "tfr": "replacement", "aim": "at_most", "year": last})
        file = file.model_copy(update={"goal": [goal]})
    return file.model_copy(update={"end_year": file.end_year or last})


def takes_the_goals_target(labels: pl.DataFrame) -> Mask:
    """The areas with no target of their own, where others have one."""
    is_blank = labels["own_target"].is_null() & (labels["own_target"].count() > 0)
    return (is_blank & ~labels["is_whole"]).to_numpy()


def with_own_target(
    file: ScenarioFile, baseline: Baseline, batch: Batch, surveys: Surveys
) -> tuple[ScenarioFile, Baseline]:
    if not file.goal:
        return file, baseline
    if year := batch.labels["target_year"]:
        first = file.goal[0].model_copy(update={"name": file.goal[0].title, "year": int(year)})
        file = file.model_copy(update={"goal": [first, *file.goal[1:]]})
    if name := batch.labels["own_target"]:
        values = surveys.labels[name].gather(batch.rows).to_numpy()
        return with_targets(file, baseline, file.goal[0].with_own_target(OWN_TARGETS[name]), values)
    return file, baseline


def with_targets(file: ScenarioFile, baseline: Baseline, goal: Goal, values: Array) -> tuple[ScenarioFile, Baseline]:
    """The goal takes the place of the one with its name, and its targets go into the baseline."""
    goals = [goal if other.title == goal.title else other for other in file.goal]
    return file.model_copy(update={"goal": goals}), replace(
        baseline, values={**baseline.values, goal.own_target_key: by_case(values)}
    )
