"""Reads a table with a row for each place or survey and baseline keys as columns, and checks each cell."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from projector.language import marked, t
from projector.model.arrays import AGES, Array, Mask, sum_methods
from projector.problems import InputError, Note, listed, shorten, suggest
from projector.sources.cells import is_missing, read_counts, read_numbers, read_years, without_thousands_marks
from projector.sources.examples import find_file
from projector.sources.frame import read_frame
from projector.sources.population.census_words import SEXES, label_of
from projector.sources.table import Meaning, Table, Vocabulary, read_table
from projector.sources.totals import called_just_total
from projector.spec.consistency import suspect_value, unit_doubt
from projector.spec.headers import header_meaning, with_parent
from projector.spec.levers import INPUTS, QUANTITIES, Form, Quantity
from projector.spec.schema import ABORTION_ESTIMATES
from projector.spec.surveys import OWN_TARGETS, UNIT_ADVICE, Column, Surveys
from projector.spec.values import FIRST_YEAR, LAST_YEAR, ROUNDING_POINTS, allowed_range

TableSource = str | os.PathLike[str] | pl.DataFrame
_TEXT_COLUMNS = (
    "place",
    "parent",
    "code",
    "group",
    "source",
    "country",
    "abortion_estimate",
    "adjust_teen_marital_rate",
)
_CHOICES = {"abortion_estimate": ABORTION_ESTIMATES, "adjust_teen_marital_rate": ("true", "false")}
_SMALL_SAMPLE = r"^(?:\(\s*(\d[\d.,]*\s*%?)\s*\)|\*)$"
_MAX_NAME_CHARACTERS = 200


def read_surveys(
    source: TableSource,
    methods: Sequence[str],
    required: Sequence[str],
    sheet: str | None = None,
    are_areas: bool = False,
    has_country: bool = False,
) -> Surveys:
    """Rows with problems are marked, not raised, so that later checks can add theirs.

    `has_country` says that the plan gives the death rates which a population needs.
    """
    layouts = [(quantity, names) for quantity in INPUTS.values() for names in _layouts(quantity, methods)]
    known = [*_TEXT_COLUMNS, "year", "level", "population", "target_year", *OWN_TARGETS]
    known += [*(name for _, names in layouts for name in names.ravel())]
    vocabulary = Vocabulary(dict.fromkeys(known), _meaning, with_parent if are_areas else list)
    table = _read(source, vocabulary, required, sheet)
    _read_small_samples(table)
    _drop_unfit_columns(table, has_country)
    texts = {key: _text(table, key) for key in _TEXT_COLUMNS if key != "source"}
    years = read_years(table.cells("year"))
    labels = pl.DataFrame(texts).with_columns(year=pl.Series(years.values).fill_nan(None))
    surveys = Surveys(
        table.path, table.lines, labels, np.ones(len(labels), bool), [], table.problems, table.warnings, table.line_word
    )

    outside = years.unreadable | (years.values < FIRST_YEAR) | (years.values > LAST_YEAR)
    surveys.labels = labels.with_columns(has_bad_year=outside)
    template = marked(
        '"{typed}" is not a year; give one such as 2017, 2017.5 or 2017-18, and do not let a spreadsheet turn it '
        "into a date."
    )
    surveys.refuse_cells(outside, table.cells("year"), template)
    if "year" in required:
        surveys.refuse(np.isnan(years.values) & ~outside, "year", t("it is missing."))
    _unify_spellings(surveys, "place")
    _unify_spellings(surveys, "group")
    _check_labels(surveys)
    _read_populations(surveys, table)
    _read_plans(surveys, table)
    for quantity, names in layouts:
        if any(name in table.columns for name in names.ravel()):
            surveys.columns.append(_read_column(surveys, table, quantity, names))
    has_other_figures = surveys.by_age_and_sex or table.columns.keys() & {"country", "population", *OWN_TARGETS}
    if not surveys.columns and not has_other_figures:
        message = t("has no column with a baseline key, such as tfr.")
        raise InputError(table.path, " ".join([message, *table.warnings[:5]]))
    _refuse_two_forms(surveys)
    return surveys


def _read_small_samples(table: Table) -> None:
    """A DHS report puts a figure from few women in brackets, and a star in place of one from too few."""
    for key in [key for key in table.columns if key == "tfr" or "_pct" in key or "_per_1000" in key]:
        cells = table.columns[key]
        if (is_marked := cells.str.contains(_SMALL_SAMPLE)).any():
            table.columns[key] = cells.str.replace(_SMALL_SAMPLE, "${1}")
            template = marked("{key} has figures in brackets or stars, which rest on few women: {count:,}.")
            table.warnings.append(t(template, key=key, count=is_marked.sum()))


def _drop_unfit_columns(table: Table, has_country: bool) -> None:
    for key in [key for key in table.columns if key in QUANTITIES and table.meanings[key].is_tentative]:
        cells = table.columns[key]
        if key == "population":
            is_bad = ~(read_counts(cells) >= QUANTITIES[key].low) | (not has_country)
            template = marked('The column for {key} is not used. To have it read, head it "Population".')
        else:
            numbers = read_numbers(cells)
            is_bad = numbers.unreadable | (numbers.values < 0) | (numbers.values > 100)
            template = marked('The column for {key} is not used, because "{typed}" is not a percentage.')
        if is_bad.any():
            table.warnings.insert(0, t(template, key=key, typed=shorten(cells[int(is_bad.argmax())])))
            del table.columns[key]


def _is_count_by_age_and_sex(header: str) -> bool:
    label = label_of(header)
    return label.age is not None and label.kind in SEXES


def _meaning(header: str) -> Meaning | None:
    """A count by sex and age, such as F_15_19, keeps its own name."""
    return Meaning(header) if _is_count_by_age_and_sex(header) else header_meaning(header)


def _read_plans(surveys: Surveys, table: Table) -> None:
    """Each area's own target and year, and its level."""
    numbers = {name: _read_cells(surveys, table.cells(name), QUANTITIES[key])[0] for name, key in OWN_TARGETS.items()}
    both = np.all([~np.isnan(values) for values in numbers.values()], axis=0)
    surveys.refuse(both, "", t("it has {names}; a goal has one target, so keep one.", names=listed(OWN_TARGETS)))
    years = read_years(table.cells("target_year"))
    is_bad = years.unreadable | (years.values < FIRST_YEAR) | (years.values > LAST_YEAR) | (years.values % 1 > 0)
    surveys.refuse_cells(is_bad, table.cells("target_year"), marked('"{typed}" is not a whole year.'))
    numbers["target_year"] = np.where(is_bad, np.nan, years.values)
    numbers["level"] = read_numbers(table.cells("level")).values
    surveys.labels = surveys.labels.hstack(pl.DataFrame(numbers, nan_to_null=True))
    surveys.by_age_and_sex = {key: cells for key, cells in table.columns.items() if _is_count_by_age_and_sex(key)}
    surveys.unused = table.unused


def _read(source: TableSource, known: Vocabulary, required: Sequence[str], sheet: str | None) -> Table:
    if isinstance(source, pl.DataFrame):
        if sheet is not None:
            raise TypeError("a data frame has no sheets")
        return read_frame(source, known, required)
    if not isinstance(source, str | os.PathLike):
        raise TypeError("a table is a path or a polars DataFrame. For a pandas one, use polars.from_pandas(frame)")
    return read_table(find_file(Path(source), ".csv"), known, required, sheet)


def _layouts(quantity: Quantity, methods: Sequence[str]) -> Iterator[np.ndarray]:
    """The names of the columns that give a quantity, as a (method, age) array, for each form that it may take."""
    stems = [f"{quantity.key}_{method}" for method in methods] if quantity.is_by_method else [quantity.key]
    if quantity.form is Form.NUMBER_OR_BY_AGE or not quantity.may_be_by_age:
        yield np.array([[stem] for stem in stems], dtype=object)
    if quantity.may_be_by_age:
        yield np.array([[f"{stem}_{age}" for age in AGES] for stem in stems], dtype=object)


def _text(table: Table, key: str) -> pl.Series:
    cells = table.cells(key).str.normalize("NFC").str.replace_all(r"\s+", " ")
    # "NA" is Namibia, and North America.
    missing = is_missing(cells) if key in _CHOICES else cells.is_in(["", "..", "#N/A"])
    return pl.select(pl.when(~missing).then(cells.str.to_lowercase() if key in _CHOICES else cells)).to_series()


def _unify_spellings(surveys: Surveys, key: str) -> None:
    """Names that differ only in letter case or a final full stop take their commonest spelling."""
    typed = surveys.labels[key]
    folded = typed.str.normalize("NFKC").str.to_lowercase().str.strip_chars_end(".")
    if folded.n_unique() < typed.n_unique():
        names = pl.DataFrame({"typed": typed, "folded": folded}).with_columns(count=pl.len().over("typed"))
        usual = names.select(pl.col("typed").get(pl.col("count").arg_max()).over("folded")).to_series()
        surveys.labels = surveys.labels.with_columns(usual.alias(key))
        changed = (usual != typed).fill_null(False).to_numpy()
        template = marked('the {column} "{typed}" is taken to be "{usual}".')
        surveys.warn(changed, lambda row: t(template, column=key, typed=typed[row], usual=usual[row]))


def _read_populations(surveys: Surveys, table: Table) -> None:
    """The columns that give an area its population: a total, and a country."""
    totals = np.full(len(table.lines), np.nan)
    if (cells := table.columns.get("population")) is not None:
        scale, surveys.population_year = table.meanings["population"].scale, table.meanings["population"].year
        rates = [other for key, other in table.columns.items() if key == "tfr" or "_pct" in key]
        counts = cells if scale == 1 else without_thousands_marks(cells, rates)
        totals, missing = scale * read_counts(counts, is_whole=scale == 1), is_missing(cells).to_numpy()
        quantity = QUANTITIES["population"]
        bad = ~missing & ~((totals >= quantity.low) & (totals <= quantity.high))
        template = marked('"{typed}" is not a count of {low:g} people or more. {advice}')
        surveys.refuse_cells(bad, cells, template, low=quantity.low, advice=t(UNIT_ADVICE))
    surveys.labels = surveys.labels.with_columns(population=pl.Series(totals, nan_to_null=True))


def _check_labels(surveys: Surveys) -> None:
    place, parent = pl.col("place"), pl.col("parent")
    # A row with a region and no district is the region's own.
    own_row = {"place": place.fill_null(parent), "parent": pl.when(place.is_not_null()).then(parent)}
    labels = surveys.labels = surveys.labels.with_columns(**own_row)
    note = Note(t("this row counts as a place like any other, but is never added to the others."))
    surveys.warn(called_just_total(labels["place"]), lambda _: note)
    surveys.refuse(labels["place"].is_null().to_numpy(), "place", t("it is empty; name the place in every row."))
    for key in ("place", "group"):
        odd = (labels[key].str.len_chars() > _MAX_NAME_CHARACTERS) | labels[key].str.contains(r"\p{Cc}")
        message = t("a name has at most {limit} characters, and no control character.", limit=_MAX_NAME_CHARACTERS)
        surveys.refuse(odd.fill_null(False).to_numpy(), key, message)
    for key, choices in _CHOICES.items():

        def unknown(row: int, key: str = key, choices: Sequence[str] = choices) -> str:
            typed = labels[key][row]
            return t('"{typed}" is not known. {hint}', typed=shorten(typed), hint=suggest(typed, choices))

        surveys.refuse((~labels[key].is_in(choices)).fill_null(False).to_numpy(), key, unknown)


def _read_column(surveys: Surveys, table: Table, quantity: Quantity, names: np.ndarray) -> Column:
    values = np.full((len(table.lines), 1, *names.shape), np.nan)
    sound = np.ones(len(values), bool)
    for (method, age), name in np.ndenumerate(names):
        if name in table.columns:
            values[:, 0, method, age], readable = _read_cells(surveys, table.columns[name], quantity)
            sound &= readable

    has_age = ~np.isnan(values).all(axis=(1, 2))
    given, partial = has_age.all(axis=1), has_age.any(axis=1) & ~has_age.all(axis=1)

    def lacking(row: int) -> str:
        ages = ", ".join(f"_{age}" for age, has in zip(AGES, has_age[row], strict=True) if not has)
        return t("it has no value for {ages}; give all seven ages or none.", ages=ages)

    surveys.refuse(partial & sound, quantity.key, lacking)
    values = np.nan_to_num(values)  # a method left out is 0
    if quantity.is_by_method:
        totals = sum_methods(values).reshape(len(values), -1)
        miss = np.abs(totals - 100) if quantity.is_mix else totals - 100
        worst = totals[np.arange(len(totals)), miss.argmax(axis=1)]
        if quantity.is_mix:
            template = marked("the methods add up to {total:g}; they must add up to 100.")
        else:
            template = marked("the methods add up to {total:g}; they cannot pass 100.")
        off = given & sound & (miss.max(axis=1) > ROUNDING_POINTS)
        surveys.refuse(off, quantity.key, lambda row: t(template, total=worst[row]))
    suspect = suspect_value(values)
    surveys.warn(
        given & (suspect <= quantity.suspect_up_to), lambda row: unit_doubt(quantity.key, suspect[row], quantity)
    )
    return Column(quantity.key, values, given)


def _read_cells(surveys: Surveys, cells: pl.Series, quantity: Quantity) -> tuple[Array, Mask]:
    numbers = read_numbers(cells)
    is_share = quantity.high == 1
    values = np.where(numbers.has_percent_sign & is_share, numbers.values / 100, numbers.values)
    unreadable = numbers.unreadable | (numbers.has_percent_sign & (not is_share and not quantity.is_percent))
    outside = ~unreadable & ((values < quantity.low) | (values > quantity.high))
    allowed = allowed_range(quantity.low, quantity.high, quantity.unit)
    template = marked('"{typed}" is not a number; give one from {allowed}.')
    surveys.refuse_cells(unreadable, cells, template, allowed=allowed)
    template = marked("{typed} is out of range; it must be from {allowed}.")
    surveys.refuse_cells(outside, cells, template, allowed=allowed)
    return values, ~(unreadable | outside)


def _refuse_two_forms(surveys: Surveys) -> None:
    seen: dict[str, Mask] = {}
    for column in surveys.columns:
        key = "method_mix_pct" if column.key == "method_use_pct" else column.key
        if key in seen:
            if key != column.key:
                message = t("it is given as method_use_pct and as method_mix_pct; keep one.")
            else:
                message = t("it is given as one number and by age; keep one.")
            surveys.refuse(seen[key] & column.given, key, message)
        seen[key] = column.given
