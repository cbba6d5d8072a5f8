"""Observations from the API's CSV or JSON, from HDX's copies of it, and from STATcompiler's two layouts."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from projector.language import t
from projector.problems import InputError, Problem, line_named, shorten
from projector.sources.cells import read_figure, read_year
from projector.sources.dhs.compilations import HEADERS
from projector.sources.dhs.extract import ISO_CODES
from projector.sources.dhs.indicators import ESSENTIAL, LABELS, UNMET_NEED, Observation, named
from projector.sources.population.un_population import known_code
from projector.sources.table import MAX_MEGABYTES, Row, find_header, header_key, read_rows
from projector.sources.text import decode, read_bytes
from projector.sources.totals import is_dhs_total

_LONG = ("indicatorid", "value", "surveyyear", "countryname")
_WIDE = ("country", "survey", "characteristic")
_IDS = {header_key(label): indicator for indicator, label in LABELS.items()}
_NO_VALUE = ("", "*", "-", "..", "na", "n/a", "none")  # a star marks a figure suppressed for too few cases
_WIDTH_IN_ERRORS = 4  # the DHS's confidence limits lie two standard errors each side


def table_rows(path: Path, sheet: str | None) -> list[Row]:
    """A JSON file has none."""
    return [] if path.suffix.lower() == ".json" else read_rows(path, (*_LONG, *_WIDE, *HEADERS), sheet)


def is_dhs_table(path: Path, sheet: str | None, only_long: bool = False) -> bool:
    try:
        rows = table_rows(path, sheet)
    except InputError:
        return False
    header = {header_key(cell) for cell in rows[find_header(rows, (*_LONG, *_WIDE))[1]][1]} if rows else set()
    return "place" not in header and (header >= set(_LONG) or (header >= set(_WIDE[:2]) and not only_long))


def read_indicators(path: Path, rows: list[Row]) -> list[Observation]:
    """Raises `InputError` if there is none that we can use."""
    if path.suffix.lower() == ".json":
        reply = reply_of(decode(read_bytes(path, MAX_MEGABYTES), path), path)
        found = from_records(enumerate(reply["Data"], start=1), path, "record")
    else:
        _, position = find_header(rows, (*_LONG, *_WIDE))
        header = [header_key(cell) for cell in rows[position][1]] if rows else []
        if set(header) >= set(_LONG):
            found = from_records(_long_records(rows[position + 1 :], header, path), path, "line")
        elif set(header) >= set(_WIDE[:2]):
            found = from_records(_wide_records(rows, position, header), path, "line")
        else:
            message = t(
                "is not a table of DHS figures, which has the columns IndicatorId, Value, SurveyYear and "
                "CountryName, or STATcompiler's Country and Survey. So it lacks {indicators}.",
                indicators=named(ESSENTIAL),
            )
            raise InputError(path, message)
    if not found:
        message = t("has no indicator that a baseline uses. It lacks {indicators}.", indicators=named(ESSENTIAL))
        raise InputError(path, message)
    return found


def reply_of(text: str, source: object) -> dict[str, Any]:
    """The API's reply, with a list of records under "Data"."""
    try:
        reply = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(source, t("is cut short, or is not JSON.")) from None
    reply = {"Data": reply} if isinstance(reply, list) else reply
    records = reply.get("Data") if isinstance(reply, dict) else None
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(source, t('is not a reply of the DHS API, which has its records under "Data".'))
    return dict(reply)


def _long_records(rows: list[Row], header: list[str], path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    for line, cells in rows:
        if "".join(cells[len(header) :]).strip():
            message = t("line {line} has more cells than the header. A decimal comma needs quotes.", line=line)
            raise InputError(path, message)
        yield line, dict(zip(header, cells, strict=False))


def _headings_above(rows: list[Row], width: int) -> Iterator[list[str]]:
    """For each column, from the top down. A merged cell runs on to the right."""
    above = [""] * len(rows)
    for column in range(width):
        for level, (_, cells) in enumerate(rows):
            if column < len(cells) and cells[column].strip():
                above[level:] = [cells[column]] + [""] * (len(rows) - level - 1)
        yield [text for text in above if text]


def _wanted_labels(rows: list[Row]) -> set[str]:
    """Three indicators share the label of unmet need; the export's footer tells them apart."""
    definitions = {header_key(cells[0]): cells[1] for _, cells in rows if cells[1:]}
    of_other_women = {name for name, text in definitions.items() if "married or in union" not in text}
    return {name for name, indicator in _IDS.items() if indicator != UNMET_NEED or name not in of_other_women}


def _wide_records(rows: list[Row], position: int, header: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each indicator is a column. Groups are in rows of their own, or else in columns under the indicator's name."""
    country, survey = header.index("country"), header.index("survey")
    by_rows = "characteristic" in header
    wanted = _wanted_labels(rows[position + 1 :])
    for column, (key, above) in enumerate(zip(header, _headings_above(rows[:position], len(header)), strict=True)):
        period = next((text for text in above if "preceding the survey" in text.casefold()), "")
        headings = [text for text in above if text != period]
        name = key if by_rows else next((header_key(text) for text in headings if header_key(text) in _IDS), "")
        if name not in wanted:
            continue
        for line, cells in rows[position + 1 :]:
            if len(cells) > column and re.match(r"\s*\d{4}\b", cells[survey]):
                characteristic = cells[header.index("characteristic")] if by_rows else rows[position][1][column]
                category, _, group = characteristic.rpartition(" : ")
                if not category and not by_rows and header_key(headings[-1]) != name:
                    category = headings[-1]
                years, _, kind = cells[survey].strip().partition(" ")
                yield line, {
                    "indicatorid": _IDS[name], "value": cells[column], "countryname": cells[country],
                    "surveyyear": years[:4], "surveyyearlabel": years, "surveytype": kind,
                    "characteristiccategory": category, "characteristiclabel": group, "byvariablelabel": period,
                }  # fmt: skip


def from_records(records: Iterable[tuple[int, Mapping[str, Any]]], source: object, unit: str) -> list[Observation]:
    """The preferred figures of the indicators that we use."""
    found, problems = [], []
    for number, raw in records:
        record = {key.casefold(): " ".join(str(value).split()) for key, value in raw.items()}
        indicator = record.get("indicatorid", "").upper()
        is_preferred = record.get("ispreferred", "1").casefold() not in ("0", "0.0", "false")
        if indicator in LABELS and is_preferred and record.get("value", "").casefold() not in _NO_VALUE:
            try:
                found.append(_observation(record, indicator, source.name if isinstance(source, Path) else str(source)))
            except ValueError as error:
                problems.append(Problem(str(error), place=f"{line_named(unit, number)}, {indicator}"))
    if problems:
        raise InputError(source, problems)
    return found


def _observation(record: Mapping[str, str], indicator: str, file: str) -> Observation:
    """Raises `ValueError` with the cause."""
    # Brackets mark a figure from few cases.
    level, low, high = (read_figure(record.get(key, "").strip("()% ")) for key in ("value", "cilow", "cihigh"))
    if level is None:
        raise ValueError(t('the value "{typed}" is not a number.', typed=shorten(record["value"])))
    date = read_year(record.get("surveyyear", ""))
    if date is None or not 1000 <= date < 3000:
        raise ValueError(t("the survey's year is not a year."))
    year, country, group = int(date), record.get("countryname", ""), record.get("characteristiclabel", "Total")
    if country.casefold() in _NO_VALUE:
        raise ValueError(t("the country's name is missing."))
    iso_code = ISO_CODES.get(record.get("dhs_countrycode", "")) or known_code(country)
    category = "" if is_dhs_total(group) else record.get("characteristiccategory") or "other"
    in_id = re.fullmatch(r"[A-Z]{2}[0-9]{4}([A-Z]{3,4})", record.get("surveyid", ""))  # as in LB2022MIS
    survey = f"{record.get('surveyyearlabel') or year} {record.get('surveytype') or (in_id[1] if in_id else 'DHS')}"
    sd = round((high - low) / _WIDTH_IN_ERRORS, 4) if low is not None and high is not None and high > low else None
    period = record.get("byvariablelabel", "")
    period = period if "preceding" in period.casefold() else ""
    return Observation(country, iso_code, year, survey, category, group, indicator, level, sd, file, period)
