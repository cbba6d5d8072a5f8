"""The contents of resolved_inputs.json."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from projector._version import __version__
from projector.engine.fertility.model import FertilityModel
from projector.spec.inheritance import plans
from projector.spec.schema import BASELINE_NAME, FORMAT, ScenarioFile
from projector.spec.trajectory import TREND, FollowsTrend
from projector.spec.values import Table


def resolved_inputs(file: ScenarioFile, model: FertilityModel) -> dict[str, Any]:
    """The file as it was understood: defaults filled in and `extends` worked out."""
    return {
        "projector_version": __version__,
        "format": FORMAT,
        "title": file.title,
        "model": file.model,
        **({"plan_from": file.plan_from} if file.plan_from else {}),
        "end_year": file.last_year,
        "effectiveness_set": file.effectiveness_set or model.published.effectiveness_set,
        "demand": file.demand,
        "methods": {
            name: asdict(method) | _typed(file.methods.get(name, ())) for name, method in model.methods.items()
        },
        "baseline": _typed(file.baseline),
        "scenario": [
            {"name": name, "start_year": plan.start_year, "shape": plan.shape}
            | {
                key: TREND if isinstance(path, FollowsTrend) else _typed(path)
                for key, path in plan.trajectories.items()
            }
            for name, plan in plans(file).items()
            if name != BASELINE_NAME
        ],
        "goal": [
            _typed(goal) | {"name": goal.title, "start_year": goal.start_year or file.first_year} for goal in file.goal
        ],
        **({"survey": [_typed(survey) for survey in file.survey]} if file.survey else {}),
        "country": file.country,
        **{key: _typed(getattr(file, key)) for key in ("population", "programme", "impact")},
        **{key: [_typed(line) for line in lines] for key in ("cost", "funding") if (lines := getattr(file, key))},
        **({"savings": savings} if (savings := _typed(file.savings)) else {}),
        "uncertainty": file.uncertainty and _typed(file.uncertainty),
    }


def _typed(table: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    return {key: _typed(value) if isinstance(value, Table) else value for key, value in table if value is not None}
