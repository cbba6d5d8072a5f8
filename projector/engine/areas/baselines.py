"""Where each row of a table of areas starts from: its own values, and the file's for the rest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars as pl

from projector.engine.areas.batches import Batch, batches, report_refusals
from projector.engine.fertility.baseline import resolve_baseline
from projector.engine.fertility.checks import KeyChecks, check_trajectories
from projector.engine.fertility.forward import Baseline, Values
from projector.engine.fertility.lag import EarlierSurvey
from projector.engine.fertility.method_use import knows_only_modern_use, with_totals
from projector.engine.fertility.overrides import overridden
from projector.engine.fertility.setting import SUB_SAHARAN, Setting
from projector.engine.goals.checks import check_costs
from projector.engine.inputs import key_problems
from projector.engine.notices import Notices
from projector.engine.programme.all_women import check_all_women
from projector.engine.programme.demography import load_demography
from projector.engine.programme.setting import ProgrammeSetting
from projector.engine.study import Start
from projector.model.arrays import Array, Mask, by_case
from projector.problems import MAX_PROBLEMS_SHOWN, InputError, Problem
from projector.sources.population.un_population import FIRST_YEAR, LAST_YEAR, countries, country_code, sub_saharan
from projector.spec import consistency
from projector.spec.goals import LEAST_COST
from projector.spec.levers import ALL_WOMEN, LEVERS, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS
from projector.spec.schema import ScenarioFile
from projector.spec.surveys import Column, Surveys, refuse_repeats

MAX_PROJECTION_ROWS = 20_000_000
_ROWS_FOR_A_POPULATION = 10  # about as many as its programme adds


@dataclass(frozen=True)
class AreaBatch:
    batch: Batch
    start: Start  # its file has the batch's baseline year


def area_baselines(file: ScenarioFile, surveys: Surveys, folder: Path) -> list[AreaBatch]:
    """Raises `InputError` with every bad row."""
    if title := next((goal.title for goal in file.goal if goal.solve_for == LEAST_COST), None):
        cause = "the least-cost mix is for one place at a time. Take that goal out."
        raise InputError(surveys.path, f'cannot be run with the goal "{title}": {cause}')
    refuse_repeats(surveys, ["place"])
    if file.survey:
        surveys.warnings.append("[[survey]] is not applied to areas, since its figures are those of the whole.")
        file = file.model_copy(update={"survey": []})
    _read_countries(surveys)
    surveys.labels = surveys.labels.with_columns(year=surveys.labels["year"].floor().fill_null(file.baseline.year))
    paths, years = (
        1 + len(file.scenario) + len(file.goal),
        np.maximum(file.last_year - surveys.labels["year"].to_numpy(), 0) + 1,
    )
    weights = 1 + _ROWS_FOR_A_POPULATION * (surveys.labels["has_country"] | surveys.labels["has_total"]).to_numpy()
    if (size := int(paths * (years * weights).sum())) > MAX_PROJECTION_ROWS and not surveys.problems:
        message = f"would give about {size:,} rows of results; the limit is {MAX_PROJECTION_ROWS:,}. Split it."
        raise InputError(surveys.path, message)

    setting = Setting.of(file)
    national = setting.levels(file.baseline.stated)
    whole = resolve_baseline(setting, file.baseline.year, national, Notices()).values
    filled = _fill_blanks(surveys, national)
    found = []
    for batch in batches(surveys, setting, also_by=["year", "has_country", "has_total"]):
        year = int(batch.labels["year"])
        # The file's earlier survey is of the whole, so it says nothing of how an area changed.
        own = file.baseline.model_copy(update={"year": year, "earlier_survey": None})
        own_file = file.model_copy(
            update={"baseline": own, "uncertainty": None, "end_year": file.end_year and max(file.end_year, year)}
        )
        programme = _programme_of(batch, own_file, surveys, folder)
        batch = replace(batch, setting=_setting_of(batch, surveys, counts_people=programme.demography is not None))
        stated = _stated_for(batch, national, whole)
        baseline = resolve_baseline(batch.setting, year, stated, batch.notices, cases=len(batch.rows))
        problems = [*consistency.year_problems(own_file), *consistency.span_problems(own_file)]
        problems += key_problems(own_file, KeyChecks(batch.setting, stated), batch.setting.counts_people)
        check_trajectories(own_file, batch.setting, baseline, batch.notices)
        check_costs(own_file, batch.setting, programme.supply, baseline, batch.notices)
        check_all_women(programme, baseline, batch.notices)
        report_refusals(surveys, batch, (_placed(problem, file) for problem in problems))
        _note_what_the_file_supplies(surveys, batch, filled, stated, baseline)
        found.append(AreaBatch(batch, Start(own_file, batch.setting, programme, baseline)))
    surveys.raise_problems()
    if EarlierSurvey.of(file, setting):
        surveys.warnings.append("earlier_survey is not applied to areas, so their indices are not lagged.")
    if any(goal.target_key in ("budget", "additional_modern_users") for goal in file.goal):
        surveys.warnings.append("A goal's budget or number of users applies whole to each area; it is not divided.")
    if file.uncertainty:
        surveys.warnings.append("[uncertainty] is not applied to areas.")
    return found


def _setting_of(batch: Batch, surveys: Surveys, counts_people: bool) -> Setting:
    constants = dict(batch.setting.constants)
    if batch.labels["has_country"]:
        constants[SUB_SAHARAN] = by_case(sub_saharan(surveys.labels["country"].gather(batch.rows)))
    return replace(batch.setting, constants=constants, counts_people=counts_people)


def _stated_for(batch: Batch, national: Values, whole: Mapping[str, Array]) -> Values:
    """A row's values over the file's. `whole` holds what the file's own values work out to."""
    own = dict(batch.stated)
    given = own.keys() & set(USE_KEYS)
    if given in ({MODERN}, {TRADITIONAL}) and TRADITIONAL in whole and not knows_only_modern_use(national):
        other = TRADITIONAL if MODERN in own else MODERN
        batch.notices.warn(True, "the table has no {key}, so the file's value is used.", "inherited", key=other)
        own = with_totals(own | {other: np.minimum(whole[other], 100 - own[next(iter(given))])})
    elif given == {MODERN} and PREVALENCE in national:
        message = "the row needs prevalence_pct too, since the file does not say how much of its own is traditional."
        batch.notices.refuse(True, ("baseline", MODERN), message)
    if ALL_WOMEN in national and ALL_WOMEN not in own and (given or "in_union_pct" in own):
        template = "the file's {key} would not fit the row's own use or unions, so it is left out. Add it as a column."
        batch.notices.warn(True, template, key=ALL_WOMEN)
        national = {key: value for key, value in national.items() if key != ALL_WOMEN}
    return overridden(national, own, batch.setting)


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


def _programme_of(batch: Batch, file: ScenarioFile, surveys: Surveys, folder: Path) -> ProgrammeSetting:
    """An area has a population only if its row gives a total or a country: the file's is that of the whole."""
    labels = surveys.labels[batch.rows]
    programme = replace(ProgrammeSetting.of(file, batch.setting), expects_population=False)
    if not (batch.labels["has_country"] or batch.labels["has_total"]):
        has_one = bool(file.country or file.population.spectrum)
        batch.notices.warn(has_one, "the table gives no population or country, so there are no counts of people.")
        return programme
    codes, rows = np.unique(labels["country"].fill_null("").to_numpy(), return_inverse=True)
    in_range = FIRST_YEAR <= file.baseline.year <= LAST_YEAR
    tfr, named = file.baseline.stated.get("tfr"), [code for code in codes if code]
    demography = load_demography(file, folder, tfr, named)[0] if in_range else None  # type: ignore[arg-type]
    if demography is None:
        message = (
            f"a population needs a country, in the row or in the file, and a year from {FIRST_YEAR} to {LAST_YEAR}."
        )
        batch.notices.refuse(True, ("baseline", "population"), message)
        return programme
    scale = (labels["population"] / demography.start.sum(axis=(1, 2))[rows]).fill_null(1).to_numpy()
    return replace(programme, demography=demography, rows=rows if len(codes) > 1 else rows[:1], scale=scale)


def _placed(problem: Problem, file: ScenarioFile) -> Problem:
    match problem.location:
        case ("scenario", int(position), *_):
            return replace(problem, place=f'scenario "{file.scenario[position].name}"')
        case ("goal", int(position), *_):
            return replace(problem, place=f'goal "{file.goal[position].title}"')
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
    expected = dict.fromkeys(["tfr", "prevalence_pct", *(column.key for column in surveys.columns)])
    if batch.setting.counts_people:
        expected |= dict.fromkeys(["in_union_pct", *["method_mix_pct"] * ("method_use_pct" not in batch.stated)])
    for key in expected:
        if key == PREVALENCE and not batch.stated.keys().isdisjoint({MODERN, TRADITIONAL}):
            continue  # it is made from the row's own figure
        blank = filled[key][batch.rows] if key in filled else key in stated and key not in batch.stated
        batch.notices.warn(blank, "the table has no {key}, so the file's value is used.", "inherited", key=key)
    for key, derived in _overruled(batch, stated, baseline):
        template = (
            "the file's {derived} sets the level, whatever the table's {key}. Add it as a column if it differs by area."
        )
        batch.notices.warn(True, template, key=key, derived=derived)


def _overruled(batch: Batch, stated: Values, baseline: Baseline) -> Iterator[tuple[str, str]]:
    """Each key of the rows, with any value of the file that would otherwise have been computed from it."""
    for key in batch.stated:
        moved = baseline.wiring.moved_by("method_mix_pct" if key == "method_use_pct" else key)
        yield from (
            (key, derived)
            for derived in stated
            if derived in moved and derived in LEVERS and derived not in (*batch.stated, *USE_KEYS)
        )
