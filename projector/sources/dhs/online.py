"""The DHS Program's API. It has been tried only against a stand-in, never against the live service."""

import time
from collections.abc import Iterator
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import urlopen

from projector.language import marked, t
from projector.problems import InputError, RunError
from projector.sources.dhs.extract import ISO_CODES, breakdown_of
from projector.sources.dhs.indicator_files import from_records, reply_of
from projector.sources.dhs.indicators import IN_UNION, LABELS, Observation
from projector.sources.population.un_population import country_code
from projector.sources.text import MEGABYTE

TIMEOUT_SECONDS = 30.0
PAUSES_SECONDS = (1.0, 2.0, 4.0)  # before each further try
LONGEST_PAUSE_SECONDS = 30.0
MAX_PAGES, MAX_PAGE_MEGABYTES, _PAGE_ROWS = 200, 20, 1000


def fetch_indicators(address: str, country: str, by: str | None) -> list[Observation]:
    if not address.startswith(("http://", "https://")):
        raise InputError(address, t("is not a web address; it must start with https:// or http://."))
    try:
        iso_code = country_code(country)
    except ValueError as error:
        raise InputError("--country", str(error)) from None
    code = next((code for code, iso in ISO_CODES.items() if iso == iso_code), None)
    if code is None:
        raise InputError(country, t("has no DHS that we know of."))
    breakdown = "national" if by is None else "subnational" if breakdown_of(by) == "region" else "all"
    records = list(_records(address, countryIds=code, indicatorIds=",".join(LABELS), breakdown=breakdown))
    # A mistyped query succeeds with no rows, so an empty reply must not pass for an answer.
    if not records:
        raise InputError(address, t("returned no figures for {country} (DHS code {code}).", country=country, code=code))
    if by is None:
        records += _records(address, countryIds=code, indicatorIds=IN_UNION, breakdown="all")
    return from_records(enumerate(records, start=1), "DHS API", "record")


def _records(address: str, **query: str) -> Iterator[dict[str, Any]]:
    for page in range(1, MAX_PAGES + 1):
        paged = urlencode(query | {"f": "json", "perPage": _PAGE_ROWS, "page": page}, safe=",")
        url = f"{address.rstrip('/')}/rest/dhs/data?{paged}"
        try:
            reply = reply_of(_get(url, address), address)
            pages = int(reply.get("TotalPages") or 1)
        except (TypeError, ValueError, OverflowError):
            message = t("{address} did not answer as the DHS API does. Is a login page in the way?", address=address)
            raise RunError(message) from None
        if pages > MAX_PAGES or (pages > 1 and not reply["Data"]):
            template = marked("{address} announced {pages:,} pages , but page {page} is empty or the limit is {limit}.")
            raise RunError(t(template, address=address, pages=pages, page=page, limit=MAX_PAGES))
        yield from reply["Data"]
        if page >= pages:
            return


def _body(response: HTTPResponse, address: str) -> str:
    body, deadline = b"", time.monotonic() + 4 * TIMEOUT_SECONDS
    while piece := response.read1(MEGABYTE):
        body += piece
        if len(body) > MAX_PAGE_MEGABYTES * MEGABYTE:
            template = marked("{address} sent more than the limit of {limit} MB in one page.")
            raise RunError(t(template, address=address, limit=MAX_PAGE_MEGABYTES))
        if time.monotonic() > deadline:
            raise TimeoutError(t("timed out"))
    return body.decode("utf-8-sig", errors="replace")


def _get(url: str, address: str) -> str:
    pauses = iter(PAUSES_SECONDS)
    while True:
        try:
            with urlopen(url, timeout=TIMEOUT_SECONDS) as response:
                return _body(response, address)
        except HTTPError as error:
            asked = error.headers.get("Retry-After", "")
            error.close()
            pause = next(pauses, None) if error.code == 429 or error.code >= 500 else None
            if pause is None:
                message = t("{address} answered with error {code}. Try again later.", address=address, code=error.code)
                raise RunError(message) from None
            time.sleep(min(float(asked), LONGEST_PAUSE_SECONDS) if asked.isdecimal() else pause)
        except (OSError, HTTPException) as error:
            reason = getattr(error, "reason", error)
            message = t(
                "Cannot reach {address} ({reason}). If you are offline, export the figures from STATcompiler on "
                "another computer, and import that file.",
                address=address,
                reason=reason,
            )
            raise RunError(message) from None
