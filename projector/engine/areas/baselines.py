"""Where each row of a table of areas starts from: its own values, and the file's for the rest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from projector.engine.areas.batches import Batch, batches, report_refusals
from projector.engine.areas.levels import drop_bare_totals, find_totals, making_up_the_whole, named_as_the_whole
from projector.engine.areas.people import OwnPeople, note_date, note_unit, own_people, programme_of, refuse_unjoined
from projector.engine.areas.places import name_places
from projector.engine.areas.targets import with_own_target, with_room_for_own_targets
from projector.engine.credibility.plan_start import ready_to_plan
from projector.engine.fertility.baseline import resolve_baseline
from projector.engine.fertility.checks import KeyChecks
from projector.engine.fertility.forward import Baseline, Values
from projector.engine.fertility.method_use import knows_only_modern_use, with_totals
from projector.engine.fertility.model import UN_ROW, FertilityModel, country_constants
from projector.engine.fertility.overrides import overridden
from projector.engine.inputs import check_start, key_problems
from projector.engine.notices import Notices
from projector.engine.programme.all_women import check_all_women
from projector.engine.start import Start
from projector.language import marked, t
from projector.model.arrays import Array, Mask, by_case
from projector.problems import MAX_PROBLEMS_SHOWN, InputError, Note, Problem
from projector.sources.plan_folder import PlanFolder
from projector.sources.population.un_population import countries, country_code
from projector.spec import consistency
from projector.spec.goals import LEAST_COST
from projector.spec.levers import ALL_WOMEN, LEVERS, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS
from projector.spec.places import item_named
from projector.spec.schema import ScenarioFile
from projector.spec.surveys import UNIT_ADVICE, Column, Surveys, refuse_repeats
from projector.spec.targets import FUNDING

MAX_PROJECTION_ROWS = 20_000_000
_BATCH_LABELS = ("year", "has_country", "has_total", "has_ages", "in_census", "own_target", "target_year")
_ROWS_FOR_A_POPULATION = 10  # about as many as its programme adds


@dataclass(frozen=True)
class AreaBatch:
    batch: Batch
    start: Start  # its file has the batch's baseline year
    is_counted: Mask  # whether each row is a part of the total


def area_baselines(file: ScenarioFile, surveys: Surveys, folder: PlanFolder) -> list[AreaBatch]:
    """Raises `InputError` with every bad row."""
    if title := next((goal.title for goal in file.goal if goal.solve_for == LEAST_COST), None):
        template = marked(
            'cannot be run with the goal "{title}": the least-cost mix is for one place at a time, since its '
            "floors and ceilings are. Take that goal out."
        )
        raise InputError(surveys.path, t(template, title=title))
    if title := next((goal.title for goal in file.goal if goal.target_value == FUNDING and not goal.across_areas), ""):
        template = marked(
            'cannot be run with the goal "{title}": the funding belongs to the total of the areas. '
            "To share it among them, add across_areas to that goal."
        )
        raise InputError(surveys.path, t(template, title=title))
    if file.survey:
        surveys.warnings.append(t("[[survey]] is not applied to areas, since its figures are those of the whole."))
        file = file.model_copy(update={"survey": []})
    model = FertilityModel.of(file)
    national = model.levels(file.baseline.stated)
    whole = resolve_baseline(model, file.baseline.year, national, Notices()).values
    if "tfr" not in whole:
        drop_bare_totals(surveys)
    if surveys.labels["place"].has_nulls():
        surveys.raise_problems()
    name_places(surveys)
    refuse_repeats(surveys, ["place"], t("If they are two places, add a column named parent or code."))
    _read_countries(surveys)
    surveys.labels = surveys.labels.with_columns(year=surveys.labels["year"].floor().fill_null(file.baseline.year))
    own_ages = own_people(file, surveys, folder)
    has_ages = np.isin(np.arange(len(surveys.lines)), list(own_ages.by_row))
    has_people = has_ages | (surveys.labels["has_country"] | surveys.labels["has_total"]).to_numpy()
    surveys.labels = surveys.labels.with_columns(has_ages=has_ages, in_census=own_ages.in_table)
    surveys.labels = surveys.labels.with_columns(is_whole=named_as_the_whole(surveys.labels, file.country))
    is_inferred = find_totals(surveys, own_ages)
    file = with_room_for_own_targets(file, surveys)
    is_counted = making_up_the_whole(surveys, has_people, own_ages.counts(surveys), is_inferred)
    _check_the_total(file, surveys, own_ages, has_people, is_counted)
    _refuse_too_many_rows(file, surveys, has_people)

    filled = _fill_blanks(surveys, national)
    found = []
    for batch in batches(surveys, model, also_by=_BATCH_LABELS):
        year, counts_people = int(batch.labels["year"]), bool(has_people[batch.rows[0]])
        batch = replace(batch, model=_model_of(batch, surveys, counts_people))
        stated = _stated_for(batch, national, whole)
        baseline = resolve_baseline(batch.model, year, stated, batch.notices, cases=len(batch.rows))
        own_file, baseline = with_own_target(_file_from(year, file), baseline, batch, surveys)
        tfr = baseline.values.get("tfr", by_case(np.nan))
        programme = programme_of(batch, own_file, surveys, own_ages, tfr, folder)
        programme = replace(programme, money=replace(programme.money, lacks_other_costs=bool(file.cost)))
        problems = [*consistency.year_problems(own_file), *consistency.span_problems(own_file)]
        problems += key_problems(own_file, KeyChecks(batch.model, stated), counts_people)
        lacks_people = not counts_people and bool(has_people.any() and is_counted[batch.rows].any())
        problems += _sharing_problems(own_file, baseline, lacks_people)
        is_uncapped = any(goal.across_areas for goal in file.goal) and "demand_pct" not in baseline.values
        template = marked("with no unmet_need_pct its demand is unknown, so nothing caps its share of a target.")
        batch.notices.warn(is_uncapped, template)
        check_all_women(programme, baseline, batch.notices)
        start = Start(own_file, batch.model, programme, baseline, baseline)
        if is_sound := not (problems or batch.notices.refusals):
            start = ready_to_plan(start, batch.notices)
        if is_sound or not file.plan_from:
            check_start(start, batch.notices)
        report_refusals(surveys, batch, (_placed(problem, file) for problem in problems))
        _note_what_the_file_supplies(surveys, batch, filled, stated, baseline)
        found.append(AreaBatch(batch, start, is_counted[batch.rows]))
    surveys.raise_problems()
    surveys.warnings += _warnings_on_national_settings(file)
    return found


def _check_the_total(
    file: ScenarioFile, surveys: Surveys, own_ages: OwnPeople, has_people: Mask, is_counted: Mask
) -> None:
    """Reports whatever makes its population doubtful."""
    refuse_unjoined(surveys, own_ages, is_counted & ~has_people, file.population.table or "")
    note = Note(t("it holds other rows, or lies within one, so it is not added to the total."))
    surveys.warn(~is_counted, lambda _: note)
    if not has_people.any() and any(goal.across_areas for goal in file.goal):
        needed = t("A target for the total needs a column headed Population. {advice}", advice=t(UNIT_ADVICE))
        surveys.problems.append(Problem(needed))
    note_unit(surveys, own_ages, is_counted, file.country)
    note_date(surveys)


def _refuse_too_many_rows(file: ScenarioFile, surveys: Surveys, has_people: Mask) -> None:
    paths = 1 + len(file.scenario) + len(file.goal)
    years = np.maximum(file.last_year - surveys.labels["year"].to_numpy(), 0) + 1
    size = int(paths * (years * (1 + _ROWS_FOR_A_POPULATION * has_people)).sum())
    if size > MAX_PROJECTION_ROWS and not surveys.problems:
        template = marked("would give about {size:,} rows of results; the limit is {max_projection_rows:,}. Split it.")
        raise InputError(surveys.path, t(template, size=size, max_projection_rows=MAX_PROJECTION_ROWS))


def _file_from(year: int, file: ScenarioFile) -> ScenarioFile:
    """The file for areas with this baseline year. Its earlier survey, errors, other costs and funding are national."""
    baseline = file.baseline.model_copy(update={"year": year, "earlier_survey": None})
    end_year = max(file.end_year, year) if file.end_year else None
    national: dict[str, object] = {"uncertainty": None, "cost": [], "funding": []}
    return file.model_copy(update={"baseline": baseline, "end_year": end_year, **national})


def _warnings_on_national_settings(file: ScenarioFile) -> Iterator[str]:
    if file.baseline.earlier_survey:
        yield t("earlier_survey is not applied to areas, so their indices are not lagged.")
    if any(goal.target.is_count and not goal.across_areas for goal in file.goal):
        yield t("A goal's budget or number of users applies whole to each area. To divide it, add across_areas.")
    if file.cost and any(goal.target.is_budget and not goal.across_areas for goal in file.goal):
        yield t("[[cost]] belongs to the total, so an area's own budget pays only for its services.")
    if file.uncertainty:
        yield t("[uncertainty] is not applied to areas: its errors are those of the whole, and an area's are larger.")


def _sharing_problems(file: ScenarioFile, baseline: Baseline, lacks_people: bool) -> Iterator[Problem]:
    for position, goal in enumerate(file.goal):
        if goal.across_areas and lacks_people:
            yield Problem(t("a target for the total needs each area's population."), ("goal", position))
        if goal.across_areas == "unmet_need" and "unmet_need_pct" not in baseline.values:
            yield Problem(t("sharing by unmet need needs each area's unmet_need_pct."), ("goal", position))


def _model_of(batch: Batch, surveys: Surveys, counts_people: bool) -> FertilityModel:
    constants = dict(batch.model.constants)
    if batch.labels["has_country"]:
        constants |= country_constants(surveys.labels["country"].gather(batch.rows).to_list())
    if not batch.labels["has_country"] or batch.labels["has_total"] or batch.labels["has_ages"]:
        constants[UN_ROW] = by_case(np.nan)  # it may be only a part of its country, and the UN's TFR is the whole's
    return replace(batch.model, constants=constants, counts_people=counts_people)


def _stated_for(batch: Batch, national: Values, whole: Mapping[str, Array]) -> Values:
    """A row's values over the file's. `whole` holds what the file's own values work out to."""
    own = dict(batch.stated)
    given = own.keys() & set(USE_KEYS)
    if given in ({MODERN}, {TRADITIONAL}) and TRADITIONAL in whole and not knows_only_modern_use(national):
        other = TRADITIONAL if MODERN in own else MODERN
        _say_inherited(batch, True, other)
        own = with_totals(own | {other: np.minimum(whole[other], 100 - own[next(iter(given))])})
    elif given == {MODERN} and PREVALENCE in national:
        template = marked(
            "the row needs prevalence_pct too, since the file does not say how much of its own is traditional."
        )
        batch.notices.refuse(True, ("baseline", MODERN), template)
    if ALL_WOMEN in national and ALL_WOMEN not in own and (given or "in_union_pct" in own):
        template = marked(
            "the file's {key} would not fit the row's own use or unions, so it is left out. Add it as a column."
        )
        batch.notices.warn(True, template, key=ALL_WOMEN)
        national = {key: value for key, value in national.items() if key != ALL_WOMEN}
    return overridden(national, own, batch.model)


def _say_inherited(batch: Batch, rows: Mask | bool, key: str) -> None:
    """Inheriting fertility or use draws a warning. Other inputs are often national, so they draw only a note."""
    say = batch.notices.warn if key in ("tfr", PREVALENCE, MODERN) else batch.notices.note
    say(rows, marked("the table has no {key}, so the file's value is used."), "inherited", key=key)


def _read_countries(surveys: Surveys) -> None:
    typed, codes = surveys.labels["country"], {}
    for name in typed.drop_nulls().unique(maintain_order=True).head(2 * len(countries()) + MAX_PROBLEMS_SHOWN):
        try:
            codes[name] = country_code(name)
        except ValueError as error:
            surveys.refuse((typed == name).fill_null(False).to_numpy(), "country", lambda _, error=error: str(error))  # type: ignore[misc]
    surveys.labels = surveys.labels.with_columns(
        country=typed.replace_strict(codes, default=None, return_dtype=pl.String),
        has_country=typed.is_not_null(),
        has_total=pl.col("population").is_not_null(),
    )


def _placed(problem: Problem, file: ScenarioFile) -> Problem:
    match problem.location:
        case ("scenario", int(position), *_):
            return replace(problem, place=item_named("scenario", file.scenario[position].name))
        case ("goal", int(position), *_):
            return replace(problem, place=item_named("goal", file.goal[position].title))
    return problem


def _fill_blanks(surveys: Surveys, national: Values) -> dict[str, Mask]:
    """Put the file's value in blank cells where that changes nothing else, so that fewer batches are needed."""
    keys, filled = [column.key for column in surveys.columns], {}
    for position, column in enumerate(surveys.columns):
        value = national.get(column.key)
        is_tied = column.key in (*USE_KEYS, ALL_WOMEN, "asfr_per_1000", "marital_tfr") or keys.count(column.key) > 1
        is_tied |= column.key == "tfr" and "asfr_per_1000" in keys
        if value is not None and value.shape[1:] == column.values.shape[1:] and not is_tied:
            filled[column.key] = ~column.given
            values = np.where(column.given[:, None, None, None], column.values, value)
            surveys.columns[position] = Column(column.key, values, np.ones_like(column.given))
    return filled


def _note_what_the_file_supplies(
    surveys: Surveys, batch: Batch, filled: dict[str, Mask], stated: Values, baseline: Baseline
) -> None:
    expected = ["tfr", PREVALENCE, *(column.key for column in surveys.columns)]
    if batch.model.counts_people:
        expected += ["unmet_need_pct", "in_union_pct"]
        if "method_use_pct" not in batch.stated:
            expected.append("method_mix_pct")
    for key in dict.fromkeys(expected):
        if key == PREVALENCE and not batch.stated.keys().isdisjoint({MODERN, TRADITIONAL}):
            continue  # it is made from the row's own figure
        blank = filled[key][batch.rows] if key in filled else key in stated and key not in batch.stated
        _say_inherited(batch, blank, key)
    for key, derived in _overruled(batch, stated, baseline):
        template = marked(
            "the file's {derived} sets the level, whatever the table's {key}. Add it as a column if it differs by area."
        )
        batch.notices.warn(True, template, key=key, derived=derived)


def _overruled(batch: Batch, stated: Values, baseline: Baseline) -> Iterator[tuple[str, str]]:
    """Each key of the rows, with any value of the file that would otherwise have been computed from it."""
    for key in batch.stated:
        moved = baseline.equations.moved_by("method_mix_pct" if key == "method_use_pct" else key)
        for derived in stated:
            if derived in moved and derived in LEVERS and derived not in (*batch.stated, *USE_KEYS):
                yield key, derived
