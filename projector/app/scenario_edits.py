"""What moving a lever, or keeping or removing a scenario, does to the file."""

from dataclasses import replace
from itertools import count
from typing import Any

from projector.analysis.what_if import is_solved_for, rivals_of
from projector.app.answer import Answer
from projector.app.desk import Settings
from projector.language import t
from projector.problems import Location
from projector.results.columns import gather
from projector.results.results import context_of
from projector.spec.goals import LEAST_COST, PACKAGE, Goal
from projector.spec.levers import METHOD_MIX, MODERN, PREVALENCE, whole_key
from projector.spec.schema import BASELINE_NAME
from projector.spec.trajectory import TREND, FollowsTrend, Trajectory

_PLACES = 4  # of a figure that the page works out: enough to give the same TFR to three decimals


def level_of(answer: Answer, key: str, year: int) -> Any:
    """A lever's value on the path on show, in the form that a file gives it."""
    row, (whole, _, method) = answer.row_in(year), key.partition(".")
    if not method:
        return gather(key, row, list(context_of(answer.results).methods))
    share = row[f"{METHOD_MIX}_{method}"]
    return share if whole == METHOD_MIX else share * row[PREVALENCE] / 100


def year_of(answer: Answer, key: str) -> int:
    """A slider moves the last point of its lever's trajectory, if that is within the years shown."""
    path = answer.plan.trajectories.get(key) or answer.plan.trajectories.get(whole_key(key))
    years = [year for year in (path.points if path else ()) if answer.plan.start_year < year <= answer.file.last_year]
    return answer.year if not years or takes_over(answer, key) else years[-1]


def takes_over(answer: Answer, key: str) -> bool:
    """Moving the lever that a goal solves for asks another question: what would follow from that value?"""
    return answer.shown_goal is not None and is_solved_for(key, answer.shown_goal)


def with_lever(settings: Settings, answer: Answer, key: str, value: object, age: int | None = None) -> Settings:
    year, trajectories = year_of(answer, key), answer.plan.trajectories
    if settings.scenario is None and takes_over(answer, key):
        name = _new_name(settings, t("What if"))
        settings = replace(_with_scenario(settings, name, _as_scenario(answer)), scenario=name)
    settings, at = _own_scenario(settings)
    if settings.at(*at, *key.split(".")) is None:  # the slider that moved last decides
        for rival in rivals_of(answer.results, key, [*trajectories, PREVALENCE, MODERN]):
            settings = _without(settings, at, rival)
    if whole_key(key) == METHOD_MIX and isinstance(value, float) and _moves_whole_mix(settings, at, answer):
        key, value = METHOD_MIX, _mix_with(level_of(answer, METHOD_MIX, year), key.partition(".")[2], value)

    location = (*at, *key.split("."))
    written = settings.at(*location)
    if written is None and key in trajectories:  # it is inherited, and keeps its other points
        written = _as_written(trajectories[key])
        settings = settings.with_value(location, written)
    is_by_year = isinstance(written, dict) and "change_per_year" not in written
    if age is not None:
        ages = (is_by_year and written.get(str(year))) or _rounded(level_of(answer, key, year))
        value = [*ages[:age], value, *ages[age + 1 :]]
    if not is_by_year:
        return settings.with_value(location, {str(year): value})
    if not isinstance(value, dict) or str(year) not in written:
        return settings.with_value((*location, str(year)), value)
    for method in dict.fromkeys([*written[str(year)], *value]):  # one at a time, so that each keeps its comment
        settings = settings.with_value((*location, str(year), method), value.get(method, 0))
    return settings


def without_lever(settings: Settings, key: str) -> Settings:
    settings, at = _own_scenario(settings)
    settings = _without(settings, at, key)
    is_empty = set(settings.at(*at)) == {"name"} and not _extending(settings, settings.at(*at, "name"))
    return without_scenario(settings, settings.at(*at, "name")) if is_empty else settings


def is_own(answer: Answer, key: str) -> bool:
    """Whether the sliders' scenario sets this lever itself."""
    own = (scenario.trajectories for scenario in answer.file.scenario if scenario.name == answer.scenario)
    return key in next(own, ()) and not takes_over(answer, key)


def kept(settings: Settings, answer: Answer, name: str) -> Settings:
    """The path on show, as a new scenario that stays on the chart."""
    settings = _with_scenario(settings, name, _as_scenario(answer))
    return replace(settings, compared=(*settings.compared, name))


def without_scenario(settings: Settings, name: str) -> Settings:
    """A goal that built on it builds on the baseline."""
    for position, goal in enumerate(settings.at("goal") or ()):
        if str(goal.get("scenario")).strip() == name.strip():
            settings = settings.with_value(("goal", position, "scenario"), None)
    return settings.with_value(("scenario", _names(settings).index(name.strip())), None)


def _names(settings: Settings) -> list[str]:
    return [scenario["name"].strip() for scenario in settings.at("scenario") or ()]


def _extending(settings: Settings, name: str) -> bool:
    return any(scenario.get("extends") == name for scenario in settings.at("scenario"))


def _new_name(settings: Settings, stem: str) -> str:
    taken = {name.casefold() for name in _names(settings)}
    return next(name for n in count(1) if (name := stem + f" {n}" * (n > 1)).casefold() not in taken)


def _with_scenario(settings: Settings, name: str, keys: dict[str, Any]) -> Settings:
    return settings.with_value(("scenario", len(_names(settings))), {"name": name, **keys})


def _own_scenario(settings: Settings) -> tuple[Settings, Location]:
    """Where the sliders' scenario is. One is made if there is none."""
    name = str(settings.scenario or settings.at("goal", settings.goal, "scenario") or BASELINE_NAME).strip()
    if name == BASELINE_NAME:
        name = _new_name(settings, t("What if") if settings.scenario else t("Other changes"))
        settings = _with_scenario(settings, name, {})
        if settings.scenario:
            settings = replace(settings, scenario=name)
        else:
            settings = settings.with_value(("goal", settings.goal, "scenario"), name)
    return settings, ("scenario", _names(settings).index(name))


def _without(settings: Settings, at: Location, key: str) -> Settings:
    if settings.at(*at, *key.split(".")) is not None:
        settings = settings.with_value((*at, *key.split(".")), None)
    return settings.with_value((*at, whole_key(key)), None) if settings.at(*at, whole_key(key)) == {} else settings


def _moves_whole_mix(settings: Settings, at: Location, answer: Answer) -> bool:
    written = settings.at(*at, METHOD_MIX)
    return METHOD_MIX in answer.plan.trajectories if written is None else any(key.isdigit() for key in written)


def _mix_with(mix: dict[str, float], method: str, share: float) -> dict[str, float]:
    """The other methods give way in proportion."""
    rest = sum(mix.values()) - mix[method]
    others = {name: own * max(100 - share, 0) / rest for name, own in mix.items() if own and name != method}
    return {name: round(own, 2) for name, own in (others | {method: share}).items()}


def _as_written(trajectory: Trajectory) -> Any:
    if isinstance(trajectory, FollowsTrend):
        return TREND
    options = {key: value for key in ("shape", "change_per_year") if (value := getattr(trajectory, key)) is not None}
    return {str(year): value for year, value in trajectory.points.items()} | options


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items() if item}
    return [_rounded(item) for item in value] if isinstance(value, list) else round(value, _PLACES)


def _as_scenario(answer: Answer) -> dict[str, Any]:
    """The keys of a scenario that takes the path on show, with a goal's answer written in."""
    plan, goal, first = answer.plan, answer.shown_goal, answer.file.baseline.year
    paths = {key: _as_written(path) for key, path in plan.trajectories.items() if not takes_over(answer, key)}
    if goal and goal.year and answer.goal_row and answer.goal_row["is_plan"]:
        start = goal.start_year or first
        # A lever that starts later than its scenario, or in the midst of others, is given every year.
        is_plain = goal.solve_for not in (PACKAGE, LEAST_COST) and start == plan.start_year
        years = [goal.year] if is_plain else range(plan.start_year + 1, goal.year + 1)
        for key in _solved_levers(answer, goal):
            paths[key] = {str(year): _rounded(level_of(answer, key, year)) for year in years}
            paths[key] |= {"shape": goal.shape} if is_plain and goal.shape != plan.shape else {}
    keys: dict[str, Any] = {"shape": plan.shape} if plan.shape != "linear" else {}
    keys |= {"start_year": plan.start_year} if plan.start_year > first else {}
    for key, path in paths.items():
        whole, _, method = key.partition(".")
        keys[whole] = {**keys.get(whole, {}), method: path} if method else path
    return keys


def _solved_levers(answer: Answer, goal: Goal) -> list[str]:
    if goal.solve_for == LEAST_COST:
        return [PREVALENCE, METHOD_MIX]
    if not goal.turns_a_lever:
        return list(answer.plan.trajectories) if goal.solve_for == PACKAGE else []
    if goal.solve_for == PREVALENCE and METHOD_MIX in answer.plan.trajectories:  # the mix sets the split
        return [PREVALENCE]
    return [{"modern": MODERN, "all": PREVALENCE, None: goal.solve_for}[goal.growing]]
