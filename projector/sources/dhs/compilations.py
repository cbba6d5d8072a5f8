"""Every country's surveys of contraceptive use, from Track20's database or the UN's World Contraceptive Use."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from projector.language import marked, t
from projector.problems import InputError, Problem, listed, shorten
from projector.sources.cells import read_figure, read_year
from projector.sources.dhs.extract import Extract, Figure
from projector.sources.population.un_population import Country, by_number
from projector.sources.table import Row, find_header, header_key

_TRACK20 = ("division_numeric_code", "start_date", "end_date", "is_in_union", "contraceptive_use_modern")
_UN = ("country_or_area", "iso_code", "survey_start_year", "survey_end_year")
HEADERS = (*_TRACK20, *_UN)
_ANY, _MODERN = "prevalence_pct", "modern_prevalence_pct"
_TRACK20_KEYS = {
    "contraceptive_use_any": _ANY, "contraceptive_use_modern": _MODERN, "unmet_need_any": "unmet_need_pct",
    "contraceptive_use_traditional": "traditional",
    "contraceptive_use_all": _ANY, "unmet_need_for_any_method": "unmet_need_pct",  # as in the edition of 2019
}  # fmt: skip
_UN_KEYS = {"any_method": _ANY, "any_modern_method": _MODERN, "unmet_need_total": "unmet_need_pct"}
_UN_METHODS = {
    "female_sterilization": "female_sterilization", "male_sterilization": "male_sterilization", "iud": "iud",
    "implant": "implant", "injectable": "injectable", "pill": "pill", "male_condom": "condom",
    "lactational_amenorrhea_method_(lam)": "lam", "rhythm": "periodic_abstinence", "withdrawal": "withdrawal",
}  # fmt: skip
_TRADITIONAL = ("periodic_abstinence", "withdrawal")
_BLANK = ("", "..", "...", "-", "na", "n/a")
_PREFERRED = ("DHS", "MICS")  # of surveys in one year
_ROUNDING_POINTS = 0.3
_PART_OF_THE_COUNTRY = marked("only part of the country")
_OTHER_WOMEN = marked("other women than those in union")
_SOME_WOMEN = marked("only some of the women in union")


@dataclass(frozen=True)
class Compiled:
    """One survey of women in union."""

    country: Country
    start: float
    end: float
    series: str  # such as "DHS"
    figures: dict[str, float]  # in %
    partial: str  # why it does not stand for all the country's women in union; or nothing
    methods: dict[str, float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        first, last = int(self.start), int(self.end)
        return f"{first}-{last % 100:02} {self.series}" if last > first else f"{first} {self.series}"


def compiled_in(rows: list[Row], path: Path) -> list[Compiled] | None:
    """None if the table is neither compilation. Places that are no country of today are passed over."""
    _, position = find_header(rows, HEADERS)
    header = [header_key(cell) for cell in rows[position][1]] if rows else []
    if set(header) >= set(_TRACK20):
        read = _from_track20
    elif set(header) >= set(_UN) and rows[position + 1 :]:
        position, read = position + 1, _from_un
        below = [header_key(cell) for cell in rows[position][1]]
        header = [lower or upper for upper, lower in zip_longest(header, below, fillvalue="")]
    else:
        return None
    found, problems = [], []
    for line, cells in rows[position + 1 :]:
        record = dict(zip(header, (" ".join(cell.split()) for cell in cells), strict=False))
        number = record.get("division_numeric_code", record.get("iso_code", "")).removesuffix(".0")
        try:
            if number.isdecimal() and len(number) < 5 and (country := by_number().get(int(number))):
                found += read(record, country)
        except ValueError as error:
            problems.append(Problem(str(error), line=line))
    if problems:
        raise InputError(path, problems)
    return found


def _percentages(record: Mapping[str, str], keys: Mapping[str, str], most: float) -> dict[str, float]:
    found = {}
    for column, key in keys.items():
        if (text := record.get(column, "")).casefold() not in _BLANK:
            value = read_figure(text)
            if value is None or not 0 <= value <= most:
                template = marked('{column} is "{typed}"; it must be a number from 0 to {most:g}.')
                raise ValueError(t(template, column=column, typed=shorten(text), most=most))
            found[key] = round(100 * value / most, 1)
    return found


def _dates(record: Mapping[str, str], *columns: str) -> Iterator[float]:
    for column in columns:
        year = read_year(text := record.get(column, ""))
        if year is None or not 1900 < year < 2200:
            raise ValueError(t('{column} is "{typed}", which is not a year.', column=column, typed=shorten(text)))
        yield year


def _code(record: Mapping[str, str], *columns: str, absent: str = "") -> str:
    """The code in the first of these columns that the table has, such as Y or MW, however it was typed."""
    typed = next((record[column] for column in columns if column in record), absent)
    return unicodedata.normalize("NFKC", typed).upper().rstrip(".")


def _is_yes(record: Mapping[str, str], column: str) -> bool:
    code = _code(record, column)
    if code not in ("Y", "YES", "N", "NO") and code.casefold() not in _BLANK:
        raise ValueError(t('{column} is "{typed}"; it must be Y or N.', column=column, typed=shorten(record[column])))
    return code in ("Y", "YES")


def _from_track20(record: Mapping[str, str], country: Country) -> list[Compiled]:
    if not _is_yes(record, "is_in_union") or record.get("region_code", "").casefold() not in _BLANK:
        return []
    flags = {
        _PART_OF_THE_COUNTRY: _is_yes(record, "has_geographical_region_bias"),
        _OTHER_WOMEN: _code(record, "group_type_relative_to_baseline", absent="MW") != "MW",
        _SOME_WOMEN: _is_yes(record, "has_non_pregnant_and_other_positive_biases"),
    }
    start, end = _dates(record, "start_date", "end_date")
    series, partial = record.get("data_series_type", "Other"), next((cause for cause in flags if flags[cause]), "")
    series = "survey" if series == "Other" else series
    figures = _percentages(record, _TRACK20_KEYS, 1)
    if (traditional := figures.pop("traditional", None)) is not None and _MODERN in figures:
        figures = {_ANY: round(figures[_MODERN] + traditional, 1)} | figures
    return [Compiled(country, start, end, series, figures, partial)]


def _from_un(record: Mapping[str, str], country: Country) -> list[Compiled]:
    group = _code(record, "population", "population_group", absent="MW")
    flags = {
        _PART_OF_THE_COUNTRY: bool(record.get("note_on_country")),
        _OTHER_WOMEN: group not in ("MW", "MWRA"),
        _SOME_WOMEN: bool(record.get("contraceptive_use:_population")),
    }
    start, end = _dates(record, "survey_start_year", "survey_end_year")
    figures, methods = _percentages(record, _UN_KEYS, 100), _percentages(record, _UN_METHODS, 100)
    traditional = sum(methods.get(name, 0) for name in _TRADITIONAL)
    fits = figures.keys() >= {_ANY, _MODERN} and traditional <= figures[_ANY] - figures[_MODERN] + _ROUNDING_POINTS
    fits = fits and sum(methods.values()) - traditional <= figures[_MODERN] + _ROUNDING_POINTS
    partial = next((cause for cause in flags if flags[cause]), "")
    return [Compiled(country, start, end, record.get("source") or "survey", figures, partial, methods if fits else {})]


def compiled_extracts(surveys: list[Compiled], file: str) -> list[Extract]:
    """One for each country and year. The notes on what is left out go with each of the country's other surveys."""
    kept: dict[tuple[str, int], Compiled] = {}
    left_out: dict[str, dict[tuple[str, str], list[str]]] = {}
    for survey in sorted(surveys, key=lambda own: (*(own.series.upper() != name for name in _PREFERRED), -own.end)):
        place, figures = (survey.country.code, int(survey.start)), survey.figures
        if survey.partial:
            template = marked("{country}: these surveys cover {part}, and are left out: {surveys}.")
        elif not figures or figures.get(_MODERN, 0) > figures.get(_ANY, 100):
            template = marked("{country}: these surveys have no sound figures, and are left out: {surveys}.")
        elif kept.setdefault(place, survey) is not survey:
            template = marked(
                "{country}: these surveys share their year with one that is kept, and are left out: {surveys}."
            )
        else:
            continue
        left_out.setdefault(place[0], {}).setdefault((template, survey.partial), []).append(survey.label)
    extracts = []
    for (code, year), survey in sorted(kept.items()):
        extract = Extract(survey.country.name, code, year, survey.label, may_take_un_tfr=True)
        extract.figures = {
            key: Figure(value, t("{file}; women in union", file=file)) for key, value in survey.figures.items()
        }
        if survey.methods:
            extract.figures["method_use_pct"] = Figure(
                survey.methods, t("{file}; the totals supply the other methods", file=file)
            )
        needed = ("method_use_pct", "in_union_pct", "insusceptibility_months")
        extract.lacking = {key: t("the survey's own report") for key in needed if key not in extract.figures}
        extract.notes = [
            t(template, country=survey.country.name, part=t(part), surveys=listed(sorted(labels)))
            for (template, part), labels in left_out.get(code, {}).items()
        ]
        extracts.append(extract)
    return extracts
