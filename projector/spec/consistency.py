"""Rules that join several parts of a scenario file, whatever the model."""

from collections.abc import Iterator

import numpy as np

from projector.language import marked, t
from projector.model.arrays import METHOD_AXIS, Array, by_age
from projector.model.constants import LAG_YEARS
from projector.model.methods import METHOD_NAMES
from projector.problems import Location, Problem, listed, nearest, quoted, said_of, suggest
from projector.spec.finance_rules import SMALLEST_PLAUSIBLE_COUNT, finance_doubts
from projector.spec.goals import YEAR
from projector.spec.inheritance import lineage, plans
from projector.spec.levers import MODERN, Quantity, quantity_of
from projector.spec.places import item_numbered
from projector.spec.programme_rules import programme_doubts
from projector.spec.schema import BASELINE_NAME, MAX_DRAWN_VALUES, ScenarioFile
from projector.spec.synonyms import method_advice
from projector.spec.targets import FUNDING
from projector.spec.trajectory import FollowsTrend
from projector.spec.values import MAX_YEARS, Value


def name_problems(file: ScenarioFile) -> Iterator[Problem]:
    owners = {BASELINE_NAME: t("the path on which nothing changes")}
    named = [("scenario", position, scenario.name) for position, scenario in enumerate(file.scenario)]
    named += [("goal", position, goal.title) for position, goal in enumerate(file.goal)]
    for kind, position, name in named:
        if name in owners:
            template = marked('"{name}" is a duplicate: it is already the name of {owner}. Give each its own name.')
            message = t(template, name=name, owner=owners[name])
            yield Problem(message, (kind, position, "name"))
        owners.setdefault(name, item_numbered(kind, position))

    parents = {scenario.name: scenario.extends for scenario in file.scenario}
    references: list[tuple[Location, str | None]] = [
        (("scenario", n, "extends"), scenario.extends) for n, scenario in enumerate(file.scenario)
    ]
    references += [(("goal", n, "scenario"), goal.scenario) for n, goal in enumerate(file.goal)]
    references += [(("brief", "compare"), name) for name in file.brief.compare]
    for location, parent in references:
        if parent not in (None, BASELINE_NAME, *parents):
            itself = file.scenario[int(location[1])].name if location[0] == "scenario" else None
            choices = [f'"{name}"' for name in parents if name != itself]
            unknown = t('no scenario is named "{name}".', name=parent)
            yield Problem(unknown + " " + suggest(f'"{parent}"', choices), location)

    in_cycles: set[str] = set()
    for position, scenario in enumerate(file.scenario):
        line = lineage(parents, scenario.name)
        if parents[line[-1]] == scenario.name and scenario.name not in in_cycles:
            in_cycles.update(line)
            cycle = t(" extends ").join(f'"{name}"' for name in [*line, scenario.name])
            message = t("this is a cycle: {cycle}. Remove one link.", cycle=cycle)
            yield Problem(message, ("scenario", position, "extends"))


def _standard_method_hint(name: str) -> str:
    if advice := method_advice(name):
        return " " + t("Is it a standard method? {advice}", advice=advice)
    return " " + t("Did you mean {match}?", match=match) if (match := nearest(name, METHOD_NAMES)) else ""


def method_problems(file: ScenarioFile) -> Iterator[Problem]:
    for name, settings in file.methods.items():
        if name not in METHOD_NAMES and settings.effectiveness is None:
            hint = _standard_method_hint(name)
            yield Problem(t("a new method needs an effectiveness, from 0 to 1.{hint}", hint=hint), ("methods", name))
        if name in ("other_modern", "other_traditional") and settings.modern not in (None, name == "other_modern"):
            message = t("{name} cannot change its group; define a new method.", name=name)
            yield Problem(message, ("methods", name, "modern"))
    if {"method_mix_pct", "method_use_pct"} <= file.baseline.stated.keys():
        message = t("method_use_pct already gives the mix; keep one of the two.")
        yield Problem(message, ("baseline", "method_mix_pct"))


def year_problems(file: ScenarioFile) -> Iterator[Problem]:
    if file.plan_from and file.plan_from <= file.baseline.year:
        template = marked(
            "{year} is not after the baseline's year, {base}. It is the plan's first year, so give a later one."
        )
        yield Problem(t(template, year=file.plan_from, base=file.baseline.year), ("plan_from",))
        return
    base = file.first_year
    for location, year in _years(file):
        # A start_year is the last year without change, so it may be the one before the plan.
        least = base if location[-1] == "start_year" else file.first_plan_year
        if year < least and file.plan_from:
            template = marked("{year} is before the plan, since plan_from is {first}; it must be {least} or later.")
            yield Problem(t(template, year=year, first=file.plan_from, least=least), location)
        elif year < least:
            message = t("{year} is before the baseline year; it must be {base} or later.", year=year, base=base)
            yield Problem(message, location)
        elif year > base + MAX_YEARS:
            template = marked("{year} is {span} years after the baseline; the limit is {limit}.")
            yield Problem(t(template, year=year, span=year - base, limit=MAX_YEARS), location)

    earlier = file.baseline.earlier_survey
    if earlier and file.baseline.year - earlier.year < LAG_YEARS:
        template = marked("{year} must be at least {lag_years} years before the baseline, the length of the lag.")
        message = t(template, year=earlier.year, lag_years=LAG_YEARS)
        yield Problem(message, ("baseline", "earlier_survey", "year"))

    by_name = plans(file)
    for position, scenario in enumerate(file.scenario):
        plan = by_name[scenario.name]
        if plan.start_year > base and isinstance(plan.trajectories.get(MODERN), FollowsTrend):
            yield Problem(t("the trend runs from the surveys, so it cannot have a start_year."), ("scenario", position))

    for position, goal in enumerate(file.goal):
        start = goal.start_year or base
        if goal.solve_for == YEAR and goal.limit is not None and goal.limit <= base:
            message = t("{limit:g} must be after {base}, the year that it starts from.", limit=goal.limit, base=base)
            yield Problem(message, ("goal", position, "limit"))
        if goal.year is None or goal.year < file.first_plan_year:
            continue
        if goal.budget_from and goal.budget_from > goal.year:
            template = marked("{budget_from} is after the goal's year, {year}, the last that the budget pays for.")
            message = t(template, budget_from=goal.budget_from, year=goal.year)
            yield Problem(message, ("goal", position, "budget_from"))
        if base <= goal.year <= start:
            if goal.start_year:
                message = t("{year} must be after start_year, {start}.", year=goal.year, start=start)
            else:
                message = t("{year} must be after the baseline year, {start}.", year=goal.year, start=start)
            yield Problem(message, ("goal", position, "year"))
        elif goal.year > file.last_year >= base:
            template = marked("{year} is after end_year, {last_year}. Raise end_year or leave it out.")
            message = t(template, year=goal.year, last_year=file.last_year)
            yield Problem(message, ("goal", position, "year"))


def span_problems(file: ScenarioFile) -> Iterator[Problem]:
    """Changes that the projection would end too soon to show."""
    for position, scenario in enumerate(file.scenario):
        start = scenario.start_year or file.first_year
        open_ended = any(trajectory.is_open_ended for trajectory in scenario.trajectories.values())
        if file.first_year <= file.last_year <= start and (open_ended or (file.end_year and scenario.trajectories)):
            message = t(
                "nothing can change by {last_year}. Put an end_year after {start} at the top of the file.",
                last_year=file.last_year,
                start=start,
            )
            yield Problem(message, ("scenario", position))


def uncertainty_problems(file: ScenarioFile) -> Iterator[Problem]:
    if file.uncertainty is None:
        return
    if not file.uncertainty.sd.stated:
        yield Problem(t("it is empty; give a standard deviation for at least one baseline key."), ("uncertainty", "sd"))
    paths, years = 1 + len(file.scenario) + len(file.goal), file.last_year - file.first_year + 1
    size = file.uncertainty.draws * paths * years
    if size > MAX_DRAWN_VALUES:
        template = marked("draws x paths x years is {size:,}; the limit is {limit:,}. Use fewer draws.")
        message = t(template, size=size, limit=MAX_DRAWN_VALUES)
        yield Problem(message, ("uncertainty", "draws"))


def _years(file: ScenarioFile) -> Iterator[tuple[Location, int]]:
    if file.end_year:
        yield ("end_year",), file.end_year
    for position, scenario in enumerate(file.scenario):
        if scenario.start_year:
            yield ("scenario", position, "start_year"), scenario.start_year
        for key, trajectory in scenario.trajectories.items():
            for year in trajectory.points:
                yield ("scenario", position, *key.split("."), str(year)), year
    for position, goal in enumerate(file.goal):
        for key in ("year", "budget_from", "start_year"):
            if year := getattr(goal, key):
                yield ("goal", position, key), year


def suspect_value(values: Array) -> Array:
    """For each case, the part that best shows whether a proportion was typed for a percentage.

    A share may be tiny for one method, or at 15-19, but not for every method or at a later age.
    """
    largest = values.max(axis=METHOD_AXIS)[:, 0]
    adult = largest[:, 1:] if largest.shape[1] > 1 else largest
    return np.asarray(np.where(adult > 0, adult, np.inf).min(axis=1))


def _typed_values(file: ScenarioFile) -> Iterator[tuple[str, str, Value]]:
    """Each value's place, key and value."""
    for key, value in file.baseline.stated.items():
        yield f"baseline.{key}", key, value
    if earlier := file.baseline.earlier_survey:
        for key, value in earlier.stated.items():
            yield f"baseline.earlier_survey.{key}", key, value
    for survey in file.survey:
        for key, value in survey.figures.items():
            yield t("The survey of {year:g}: {key}", year=survey.year, key=key), key, value
    for scenario in file.scenario:
        for key, trajectory in scenario.trajectories.items():
            for year, value in trajectory.points.items():
                yield t('"{name}": {key} in {year}', name=scenario.name, key=key, year=year), key, value
    for goal in file.goal:
        if goal.limit and goal.turns_a_lever:
            yield said_of(quoted(goal.title), "limit"), goal.solve_for, goal.limit
        if not isinstance(goal.target_value, str):
            yield said_of(quoted(goal.title), goal.target.key), goal.target.key, goal.target_value


def unit_doubts(file: ScenarioFile) -> Iterator[str]:
    for place, key, value in _typed_values(file):
        quantity = quantity_of(key)
        parts = np.ravel(list(value.values()) if isinstance(value, dict) else value)
        suspect = float(suspect_value(parts.reshape(1, 1, -1, 1) if isinstance(value, dict) else by_age(parts))[0])
        if 0 < suspect <= quantity.suspect_up_to:
            yield unit_doubt(place, suspect, quantity)


def unit_doubt(place: str, suspect: float, quantity: Quantity) -> str:
    meant = suspect * (100 if quantity.is_percent else 1000)
    template = marked("{place} has the value {typed}, and its unit is {unit}. Did you mean {meant}?")
    return t(template, place=place, typed=format(suspect, "g"), unit=t(quantity.unit), meant=format(meant, "g"))


def doubts(file: ScenarioFile) -> Iterator[str]:
    """Warnings on what is allowed but is probably a slip."""
    yield from unit_doubts(file)
    yield from programme_doubts(file)
    yield from finance_doubts(file)
    for goal in file.goal:
        if goal.target.is_count and goal.target_value != FUNDING and 0 < goal.level < SMALLEST_PLAUSIBLE_COUNT:
            template = marked('"{title}": {target_key} is only {target:g}. Write thousands and millions in full.')
            yield t(template, title=goal.title, target_key=goal.target.key, target=goal.target_value)
    by_name = plans(file)
    for scenario in file.scenario:
        parent = by_name.get(scenario.extends or BASELINE_NAME, by_name[BASELINE_NAME])
        inherited = [key for key in parent.trajectories if key not in scenario.trajectories]
        if inherited and scenario.trajectories and scenario.start_year not in (None, parent.start_year):
            yield (
                t(
                    '"{name}": start_year = {start_year} also applies to the inherited {names}. '
                    "To delay one lever only, give it a point at its baseline value in {start_year} instead.",
                    name=scenario.name,
                    start_year=scenario.start_year,
                    names=listed(inherited),
                )
            )
    yield from _unused_methods(file)


def _unused_methods(file: ScenarioFile) -> Iterator[str]:
    used = {*METHOD_NAMES, *(goal.method for goal in file.goal)}
    used |= {key.partition(".")[2] for scenario in file.scenario for key in scenario.trajectories}
    used |= {name for _, _, value in _typed_values(file) if isinstance(value, dict) for name in value}
    for name in file.methods:
        if name not in used:
            hint = _standard_method_hint(name)
            yield t("[methods.{name}] defines a new method that no mix uses.{hint}", name=name, hint=hint)
