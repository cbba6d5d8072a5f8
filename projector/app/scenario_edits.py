"""What moving a lever, or keeping or removing a scenario, does to the file."""

from dataclasses import replace
from itertools import count
from typing import Any

from projector.analysis.what_if import alternatives_to, is_solved_for
from projector.app.answer import Answer
from projector.app.open_plan import PlanState
from projector.language import t
from projector.problems import Location
from projector.results.columns import gather
from projector.spec.goals import LEAST_COST, PACKAGE, Goal
from projector.spec.levers import METHOD_MIX, MODERN, PREVALENCE, whole_key
from projector.spec.schema import BASELINE_NAME
from projector.spec.trajectory import TREND, FollowsTrend, Trajectory

_PLACES = 4  # of a figure that the page works out: enough to give the same TFR to three decimals


def level_of(answer: Answer, key: str, year: int) -> Any:
    """A lever's value on the path on show, in the form that a file gives it."""
    row, (whole, _, method) = answer.row_in(year), key.partition(".")
    if not method:
        return gather(key, row.figures, list(answer.findings.methods))
    share = row.level(f"{METHOD_MIX}_{method}")
    return share if whole == METHOD_MIX else share * row.level(PREVALENCE) / 100


def year_of(answer: Answer, key: str) -> int:
    """A slider moves the last point of its lever's trajectory, if that is within the years shown."""
    plan = answer.scenario_plan
    path = plan.trajectories.get(key) or plan.trajectories.get(whole_key(key))
    years = [year for year in (path.points if path else ()) if plan.start_year < year <= answer.last_year]
    return answer.year if not years or is_set_by_goal(answer, key) else years[-1]


def is_set_by_goal(answer: Answer, key: str) -> bool:
    """Whether the goal on show solves for this lever. Moving such a lever starts a new scenario."""
    return answer.shown_goal is not None and is_solved_for(key, answer.shown_goal)


def with_lever(state: PlanState, answer: Answer, key: str, value: object, age: int | None = None) -> PlanState:
    year, trajectories = year_of(answer, key), answer.scenario_plan.trajectories
    if state.scenario is None and is_set_by_goal(answer, key):
        name = _new_name(state, t("What if"))
        state = replace(_with_scenario(state, name, _as_scenario(answer)), scenario=name)
    state, at = _edited_scenario(state)
    if state.at(*at, *key.split(".")) is None:  # the slider that moved last decides
        for other in alternatives_to(answer.findings, key, [*trajectories, PREVALENCE, MODERN]):
            state = state.without(*at, *other.split("."))
    if whole_key(key) == METHOD_MIX and isinstance(value, float) and _moves_whole_mix(state, at, answer):
        key, value = METHOD_MIX, _mix_with(level_of(answer, METHOD_MIX, year), key.partition(".")[2], value)

    location = (*at, *key.split("."))
    written = state.at(*location)
    if written is None and key in trajectories:  # it is inherited, and keeps its other points
        written = _as_written(trajectories[key])
        state = state.with_value(location, written)
    is_by_year = isinstance(written, dict) and "change_per_year" not in written
    if age is not None:
        ages = (is_by_year and written.get(str(year))) or _rounded(level_of(answer, key, year))
        value = [*ages[:age], value, *ages[age + 1 :]]
    if not is_by_year:
        return state.with_value(location, {str(year): value})
    if not isinstance(value, dict) or str(year) not in written:
        return state.with_value((*location, str(year)), value)
    for method in dict.fromkeys([*written[str(year)], *value]):  # one at a time, so that each keeps its comment
        state = state.with_value((*location, str(year), method), value.get(method, 0))
    return state


def without_lever(state: PlanState, key: str) -> PlanState:
    state, at = _edited_scenario(state)
    state = state.without(*at, *key.split("."))
    name = state.at(*at, "name")
    is_extended = any(scenario.get("extends") == name for scenario in state.at("scenario"))
    return without_scenario(state, name) if set(state.at(*at)) == {"name"} and not is_extended else state


def is_set_by_scenario(answer: Answer, key: str) -> bool:
    """Whether the sliders' scenario sets this lever itself."""
    own = (scenario.trajectories for scenario in answer.file.scenario if scenario.name == answer.scenario)
    return key in next(own, ()) and not is_set_by_goal(answer, key)


def with_kept_scenario(state: PlanState, answer: Answer, name: str) -> PlanState:
    """The path on show, as a new scenario that stays on the chart."""
    return with_compared(_with_scenario(state, name, _as_scenario(answer)), name, True)


def with_compared(state: PlanState, name: str, is_compared: bool) -> PlanState:
    written = state.at("brief", "compare") or []
    others = [own for own in ([written] if isinstance(written, str) else written) if own.strip() != name.strip()]
    return state.with_key(("brief", "compare"), others + [name] * is_compared or None)


def with_renamed_scenario(state: PlanState, old: str, new: str) -> PlanState:
    """Whatever builds on it follows."""
    places: list[Location] = [("scenario", _names(state).index(old), "name"), ("impact", "against")]
    places += [("scenario", n, "extends") for n in range(len(_names(state)))]
    places += [("goal", n, "scenario") for n in range(len(state.at("goal") or ()))]
    for place in places:
        if str(state.at(*place)).strip() == old:
            state = state.with_value(place, new)
    if (without := with_compared(state, old, False)).document != state.document:
        state = with_compared(without, new, True)
    return replace(state, scenario=new) if state.scenario == old else state


def without_scenario(state: PlanState, name: str) -> PlanState:
    """A goal that built on it builds on the baseline."""
    for position, goal in enumerate(state.at("goal") or ()):
        if str(goal.get("scenario")).strip() == name.strip():
            state = state.with_value(("goal", position, "scenario"), None)
    return with_compared(state, name, False).with_value(("scenario", _names(state).index(name.strip())), None)


def _names(state: PlanState) -> list[str]:
    return [scenario["name"].strip() for scenario in state.at("scenario") or ()]


def _new_name(state: PlanState, stem: str) -> str:
    taken = {name.casefold() for name in _names(state)}
    return next(name for n in count(1) if (name := f"{stem} {n}" if n > 1 else stem).casefold() not in taken)


def _with_scenario(state: PlanState, name: str, keys: dict[str, Any]) -> PlanState:
    return state.with_value(("scenario", len(_names(state))), {"name": name, **keys})


def _edited_scenario(state: PlanState) -> tuple[PlanState, Location]:
    """Where the sliders' scenario is. One is made if there is none."""
    name = str(state.scenario or state.at("goal", state.goal, "scenario") or BASELINE_NAME).strip()
    if name == BASELINE_NAME:
        name = _new_name(state, t("What if") if state.scenario else t("Other changes"))
        state = _with_scenario(state, name, {})
        if state.scenario:
            state = replace(state, scenario=name)
        else:
            state = state.with_value(("goal", state.goal, "scenario"), name)
    return state, ("scenario", _names(state).index(name))


def _moves_whole_mix(state: PlanState, at: Location, answer: Answer) -> bool:
    written = state.at(*at, METHOD_MIX)
    return METHOD_MIX in answer.scenario_plan.trajectories if written is None else any(key.isdigit() for key in written)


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
    plan, goal, first = answer.scenario_plan, answer.shown_goal, answer.file.first_year
    paths = {key: _as_written(path) for key, path in plan.trajectories.items() if not is_set_by_goal(answer, key)}
    if goal and goal.year and answer.goal_result and answer.goal_result.is_plan:
        start = goal.start_year or first
        # A lever that starts later than its scenario, or in the midst of others, is given every year.
        is_plain = goal.solve_for not in (PACKAGE, LEAST_COST) and start == plan.start_year
        years = [goal.year] if is_plain else range(plan.start_year + 1, goal.year + 1)
        for key in _solved_levers(answer, goal):
            paths[key] = {str(year): _rounded(level_of(answer, key, year)) for year in years}
            if is_plain and goal.shape != plan.shape:
                paths[key]["shape"] = goal.shape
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
        return list(answer.scenario_plan.trajectories) if goal.solve_for == PACKAGE else []
    if goal.solve_for == PREVALENCE and METHOD_MIX in answer.scenario_plan.trajectories:  # the mix sets the split
        return [PREVALENCE]
    return [{"modern": MODERN, "all": PREVALENCE, None: goal.solve_for}[goal.growing]]
