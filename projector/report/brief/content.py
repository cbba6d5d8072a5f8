"""Puts a brief together from the results, in the current language."""

import hashlib
import io
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from PIL import Image, ImageOps
from pydantic import BaseModel

from projector._version import __version__
from projector.language import current, languages, own, t
from projector.problems import InputError, said_of, shorten
from projector.report.brief import caveats, finance, paths
from projector.report.brief.area_needs import ranking, shares
from projector.report.brief.areas import area_caveats, areas_in_detail, areas_page, total_by_year
from projector.report.brief.determinants import contributions_if_compared, determinants
from projector.report.brief.document import Document, Paragraph, Section
from projector.report.brief.first_page import first_page
from projector.report.brief.in_detail import in_detail
from projector.report.brief.programme import impact, programme_if_relevant
from projector.report.brief.sheets import area_tables, workbook_tables
from projector.report.brief.tracking import surveys
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.results.resolved_inputs import resolved_inputs
from projector.sources.text import read_bytes
from projector.sources.toml_file import TomlFile
from projector.spec.schema import ScenarioFile

MAX_LOGO_MEGABYTES, MAX_LOGO_PIXELS = 10, 50_000_000
_SECTIONS = (
    finance.funding, finance.saved, paths.population, paths.scenarios, contributions_if_compared, surveys, determinants,
    programme_if_relevant, impact, caveats.certainty, caveats.assumptions,
)  # fmt: skip
_LOGO_SIZE = (900, 300)  # pixels: sharp in print, and small in the file


def _texts_in(value: object) -> Iterator[str]:
    """Every text but the translations. pydantic 2.12 cannot dump a model in a union if its build was deferred."""
    match value:
        case str():
            yield value
        case BaseModel():
            yield from _texts_in([field for name, field in value if name != "translations"])
        case dict():
            yield from _texts_in(list(value.items()))
        case list() | tuple():
            for item in value:
                yield from _texts_in(item)


def translation_warnings(file: ScenarioFile) -> list[str]:
    written = {*_texts_in(file), *(goal.title for goal in file.goal)}
    warnings = []
    for code, texts in file.brief.translations.items():
        table = f"[brief.translations.{shorten(code)}]"
        if code not in languages():
            warnings.append(f"{table} is unused: the languages are {', '.join(languages())}.")
        unused = [shorten(text) for text in texts if text not in written]
        warnings += [f'{table}: "{text}" is not a text in this file, so it is unused.' for text in unused]
    return warnings


def compose(file: ScenarioFile, results: Findings | None, areas: AreaResults | None, logo: bytes | None) -> Document:
    """The areas come first, if there are any; the nation's own plan follows, if the file has one."""
    brief, fingerprint = file.brief, _fingerprint(results, areas)
    later = [Section(t("Remarks"), [Paragraph(own(text)) for text in brief.paragraphs]) if brief.paragraphs else None]
    national = first_page(results) if results else []
    if areas:
        later += [
            areas_in_detail(areas, has_map=areas.outlines is not None),
            total_by_year(areas),
            finance.total_funding(areas),
            finance.total_saved(areas),
            ranking(areas),
            *shares(areas),
        ]
        later.append(area_caveats(areas))
        later += [replace(section, heading=t("The nation, by itself")) for section in national[:1]] + national[1:]
    later += in_detail(results) if results else []
    return Document(
        language=current().code,
        title=own(file.title),
        byline=" \u00b7 ".join(own(text) for text in (brief.organisation, brief.author, brief.date) if text),
        author=own(brief.author or brief.organisation or ""),
        logo=logo,
        logo_description=t("Logo"),
        first_page=areas_page(areas) if areas else national,
        later_pages=[section for section in (*later, *(make(results) for make in _SECTIONS if results)) if section],
        sheets=lambda: [*(area_tables(areas) if areas else []), *(workbook_tables(results) if results else [])],
        summary_name=t("Summary"),
        footer=t("projector {version}; fingerprint of the inputs: {hash}", version=__version__, hash=fingerprint),
    )


def _fingerprint(results: Findings | None, areas: AreaResults | None) -> str:
    """The start of a SHA-256 of everything that the figures rest on, whatever its layout or language."""
    resolved = results.resolved_inputs if results else {}
    if areas and not results:
        resolved = resolved_inputs(areas.file, areas.parts[0][0].start.model)
    inputs = {key: value for key, value in resolved.items() if key not in ("projector_version", "baseline_derived")}
    digest = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode())
    if results and (demography := results.demography):
        digest.update(demography.start.round().tobytes())
    if areas:
        digest.update(areas.surveys.labels.drop("has_bad_year", "name", "code", "parent_row").write_csv().encode())
        for own_people in (area.start.programme.own_people for area, _ in areas.parts):
            digest.update(b"" if own_people is None else own_people.round().tobytes())
        for column in areas.surveys.columns:
            digest.update(column.key.encode() + column.values.tobytes())
    return digest.hexdigest()[:12]


def read_logo(name: str | None, origin: TomlFile) -> bytes | None:
    """As a small PNG, which every format can hold."""
    if name is None:
        return None
    path = origin.folder.file(name)
    if not path.is_file():
        raise InputError(origin.name, said_of("brief.logo", t("there is no file {path}.", path=path)))
    return small_logo(path)


def small_logo(path: Path) -> bytes:
    data, small = read_bytes(path, MAX_LOGO_MEGABYTES), io.BytesIO()
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, SyntaxError, Image.DecompressionBombError):
        problem = t("is not a PNG or JPEG picture of up to {limit:,} pixels, as a logo must be.", limit=MAX_LOGO_PIXELS)
        raise InputError(path, problem) from None
    upright.thumbnail(_LOGO_SIZE)
    upright.save(small, "PNG")
    return small.getvalue()
