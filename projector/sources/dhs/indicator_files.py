"""Observations from the API's CSV or JSON, from HDX's copies of it, and from STATcompiler's two layouts."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from projector.language import t
from projector.problems import InputError, Problem, line_named, shorten
from projector.sources.cells import read_year
from projector.sources.dhs.compilations import HEADERS
from projector.sources.dhs.extract import ISO_CODES
from projector.sources.dhs.indicators import ESSENTIAL, LABELS, UNMET_NEED, Observation, named
from projector.sources.population.un_population import country_code
from projector.sources.table import MAX_MEGABYTES, Row, find_header, header_key, read_rows
from projector.sources.text import decode, read_bytes

_LONG = ("indicatorid", "value", "surveyyear", "countryname")
_WIDE = ("country", "survey", "characteristic")
_IDS = {header_key(label): indicator for indicator, label in LABELS.items()}
_NO_VALUE = ("", "*", "-", "..", "na", "n/a", "none")  # a star marks a figure suppressed for too few cases
_WIDTH_IN_ERRORS = 4  # the DHS's confidence limits lie two standard errors each side


def table_rows(path: Path, sheet: str | None) -> list[Row]:
    """A JSON file has none."""
    return [] if path.suffix.lower() == ".json" else read_rows(path, (*_LONG, *_WIDE, *HEADERS), sheet)


def read_indicators(path: Path, rows: list[Row]) -> list[Observation]:
    """Raises `InputError` if there is none that we can use."""
    if path.suffix.lower() == ".json":
        found = from_records(
            enumerate(records_of(decode(read_bytes(path, MAX_MEGABYTES), path), path), start=1), path, "record"
        )
    else:
        _, position = find_header((cells for _, cells in rows), (*_LONG, *_WIDE))
        header = [header_key(cell) for cell in rows[position][1]] if rows else []
        if set(header) >= set(_LONG):
            found = from_records(_long_records(rows[position + 1 :], header, path), path, "line")
        elif set(header) >= set(_WIDE[:2]):
            found = from_records(_wide_records(rows, position, header), path, "line")
        else:
            raise InputError(
                path,
                t(
                    "is not a table of DHS figures, which has the columns IndicatorId, Value, SurveyYear and "
                    "CountryName, or STATcompiler's Country and Survey. So it lacks {indicators}.",
                    indicators=named(ESSENTIAL),
                ),
            )
    if not found:
        raise InputError(
            path, t("has no indicator that a baseline uses. It lacks {indicators}.", indicators=named(ESSENTIAL))
        )
    return found


def reply_of(text: str, source: object) -> dict[str, Any]:
    """The API's reply, with a list of records under "Data"."""
    try:
        reply = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(source, t("is cut short, or is not JSON.")) from None
    reply = {"Data": reply} if isinstance(reply, list) else reply
    if (
        not isinstance(reply, dict)
        or not isinstance(reply.get("Data"), list)
        or not all(isinstance(r, dict) for r in reply["Data"])
    ):
        raise InputError(source, t('is not a reply of the DHS API, which has its records under "Data".'))
    return reply


def records_of(text: str, path: Path) -> list[dict[str, Any]]:
    return list(reply_of(text, path)["Data"])


def _long_records(rows: list[Row], header: list[str], path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    for line, cells in rows:
        if "".join(cells[len(header) :]).strip():
            raise InputError(
                path, t("line {line} has more cells than the header. A decimal comma needs quotes.", line=line)
            )
        yield line, dict(zip(header, cells, strict=False))


def _wide_records(rows: list[Row], position: int, header: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each indicator is a column. Groups are in rows of their own, or else in columns under the indicator's name."""
    country, survey = header.index("country"), header.index("survey")
    by_rows = "characteristic" in header
    definitions = {header_key(cells[0]): cells[1] for _, cells in rows[position + 1 :] if cells[1:]}
    above = ["" for _ in rows[:position]]
    for column, key in enumerate(header):
        for n, (_, cells) in enumerate(rows[:position]):
            if "".join(cells[column : column + 1]).strip():  # a merged cell runs on to the right
                above[n:] = [cells[column], *[""] * (len(above) - n - 1)]
        period = next((text for text in above if "preceding the survey" in text.casefold()), "")
        headings = [text for text in above if text and text != period]
        name = key if by_rows else next((header_key(text) for text in headings if header_key(text) in _IDS), "")
        # Three indicators share this label; the export's footer tells them apart.
        if name not in _IDS or (
            _IDS[name] == UNMET_NEED and "married or in union" not in definitions.get(name, "married or in union")
        ):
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
        indicator, value = record.get("indicatorid", "").upper(), record.get("value", "")
        if (
            indicator not in LABELS
            or record.get("ispreferred", "1").casefold() in ("0", "0.0", "false")
            or value.casefold() in _NO_VALUE
        ):
            continue
        level, low, high = (_number(record.get(key, "")) for key in ("value", "cilow", "cihigh"))
        date = read_year(record.get("surveyyear", ""))
        year = int(date) if date and 1000 <= date < 3000 else None
        if level is None or year is None:
            message = (
                t('the value "{typed}" is not a number.', typed=shorten(value))
                if level is None
                else t("the survey's year is not a year.")
            )
            problems.append(Problem(message, place=f"{line_named(unit, number)}, {indicator}"))
            continue
        country, group = record.get("countryname", ""), record.get("characteristiclabel", "Total")
        if country.casefold() in _NO_VALUE:
            problems.append(
                Problem(t("the country's name is missing."), place=f"{line_named(unit, number)}, {indicator}")
            )
            continue
        iso_code = ISO_CODES.get(record.get("dhs_countrycode", ""))
        with suppress(ValueError):
            iso_code = iso_code or country_code(country)
        is_total = group.casefold() in ("total", "total 15-49")
        category = "" if is_total else record.get("characteristiccategory") or "other"
        in_id = re.fullmatch(r"[A-Z]{2}[0-9]{4}([A-Z]{3,4})", record.get("surveyid", ""))  # as in LB2022MIS
        survey = f"{record.get('surveyyearlabel') or year} {record.get('surveytype') or (in_id[1] if in_id else 'DHS')}"
        sd = round((high - low) / _WIDTH_IN_ERRORS, 4) if low is not None and high is not None and high > low else None
        name = source.name if isinstance(source, Path) else str(source)
        period = record.get("byvariablelabel", "")
        period = period if "preceding" in period.casefold() else ""
        found.append(Observation(country, iso_code, year, survey, category, group, indicator, level, sd, name, period))
    if problems:
        raise InputError(source, problems)
    return found


def _number(text: str) -> float | None:
    """Brackets mark a figure from few cases."""
    try:
        value = float(text.strip("()% ").replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
