"""Puts a brief together from the results, in the current language."""

import hashlib
import io
import json

from PIL import Image, ImageOps

from projector._version import __version__
from projector.problems import InputError, shorten
from projector.report.brief import caveats, paths
from projector.report.brief.areas import ranking
from projector.report.brief.determinants import determinants
from projector.report.brief.document import Document, Paragraph, Section
from projector.report.brief.first_page import first_page
from projector.report.brief.programme import impact, programme
from projector.report.brief.sheets import workbook_tables
from projector.report.brief.tracking import surveys
from projector.report.text.language import current, languages, own, t
from projector.report.text.targets import goal_name
from projector.results.areas import AreaResults
from projector.results.results import Results, context_of
from projector.sources.text import named_in, read_bytes
from projector.sources.toml_file import TomlFile
from projector.spec.schema import ScenarioFile

MAX_LOGO_MEGABYTES, MAX_LOGO_PIXELS = 10, 50_000_000
_LOGO_SIZE = (900, 300)  # pixels: sharp in print, and small in the file


def default_names(file: ScenarioFile, results: Results) -> dict[str, str]:
    """The names that we gave for want of the user's, in the current language."""
    names = {file.title: t("Fertility projection")} if "title" not in file.model_fields_set else {}
    for goal, row in zip(file.goal, results.goals.iter_rows(named=True), strict=True):
        if goal.name is None:
            names[goal.title] = goal_name(results, row)
    return names


def translation_warnings(file: ScenarioFile) -> list[str]:
    written = json.dumps(
        [file.model_dump(exclude={"brief": {"translations"}}, warnings=False), [g.title for g in file.goal]],
        default=str,
    )
    warnings = []
    for code, texts in file.brief.translations.items():
        if code not in languages():
            warnings.append(
                f"[brief.translations.{shorten(code)}] is unused: the languages are {', '.join(languages())}."
            )
        warnings += [
            f'[brief.translations.{shorten(code)}]: "{shorten(text)}" is not a text in this file, so it is unused.'
            for text in texts
            if json.dumps(text) not in written
        ]
    return warnings


def compose(file: ScenarioFile, results: Results, areas: AreaResults | None, logo: bytes | None) -> Document:
    brief = file.brief
    remarks = [Paragraph(own(text)) for text in brief.paragraphs]
    later = [
        Section(t("Remarks"), [*remarks]) if remarks else None,
        surveys(results),
        paths.scenarios(results),
        determinants(results),
        paths.age_groups(results),
        paths.milestones(results),
        programme(results),
        impact(results),
        ranking(areas) if areas else None,
        caveats.certainty(results),
        caveats.assumptions(results),
    ]
    return Document(
        language=current().code,
        title=own(results.title),
        byline=" \u00b7 ".join(own(text) for text in (brief.organisation, brief.author, brief.date) if text),
        author=own(brief.author or brief.organisation or ""),
        logo=logo,
        logo_description=t("Logo"),
        first_page=first_page(results),
        later_pages=[section for section in later if section],
        sheets=lambda: workbook_tables(results),
        summary_name=t("Summary"),
        footer=t(
            "projector {version}; fingerprint of the inputs: {hash}",
            version=__version__,
            hash=_fingerprint(results, areas),
        ),
    )


def _fingerprint(results: Results, areas: AreaResults | None) -> str:
    """The start of a SHA-256 of everything that the figures rest on, whatever its layout or language."""
    context = context_of(results)
    inputs = {
        key: value
        for key, value in context.resolved_inputs.items()
        if key not in ("projector_version", "baseline_derived")
    }
    digest = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode())
    if demography := context.demography:
        digest.update(demography.start.round().tobytes())
    if areas:
        digest.update(areas.surveys.labels.drop("has_bad_year").write_csv().encode())
        for column in areas.surveys.columns:
            digest.update(column.key.encode() + column.values.tobytes())
    return digest.hexdigest()[:12]


def read_logo(name: str | None, origin: TomlFile) -> bytes | None:
    """As a small PNG, which every format can hold."""
    if name is None:
        return None
    path = named_in(origin.folder, name)
    if not path.is_file():
        raise InputError(origin.name, f"brief.logo: there is no file {path}.")
    data, small = read_bytes(path, MAX_LOGO_MEGABYTES), io.BytesIO()
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, SyntaxError, Image.DecompressionBombError):
        raise InputError(
            path, f"is not a PNG or JPEG picture of up to {MAX_LOGO_PIXELS:,} pixels, as a logo must be."
        ) from None
    upright.thumbnail(_LOGO_SIZE)
    upright.save(small, "PNG")
    return small.getvalue()
