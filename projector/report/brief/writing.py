"""Writes a brief in one or more formats, all of them or none."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from projector.language import chosen_over, languages
from projector.problems import InputError, listed
from projector.report.brief import content
from projector.report.files.folder import replacing
from projector.report.files.outputs import Written
from projector.report.plots.fonts import Fonts
from projector.report.text.names import speaking_of
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.spec.values import as_typed

FORMATS = ("pdf", "docx", "html", "xlsx")


def write_briefs(
    results: Findings | None, paths: Sequence[Path], language: str | None, areas: AreaResults | None, force: bool
) -> Written:
    for path in paths:
        if path.suffix[1:].lower() not in FORMATS:
            raise InputError(path, f"a brief's name ends in {listed((f'.{kind}' for kind in FORMATS), 'or')}.")
    if len({path.parent for path in paths}) != 1:
        raise InputError("path", "give one path, or several in the same folder.")
    if language is not None and language not in languages():
        raise InputError("language", f"{as_typed(language)} is not known. Allowed: {', '.join(languages())}.")
    owner = results if results else areas
    assert owner is not None
    file, origin = owner.file, owner.origin
    if areas and areas.origin.document != origin.document:
        raise InputError("areas", "they were run with other inputs than these results. Run both from one study.")
    logo, fonts = content.read_logo(file.brief.logo, origin), Fonts.with_users(file.font, origin)

    results = results and results.plans_only()
    folder = replacing(paths[0].parent, "brief", not force, keep_others=True)
    with speaking_of(file, results, language or chosen_over(file.language)), folder as staging:
        document = content.compose(file, results, areas, logo)
        for path in paths:
            # Each format's library is slow to import, so only those asked for are.
            renderer = import_module(f"projector.report.brief.as_{path.suffix[1:].lower()}")
            renderer.render(document, fonts, staging / path.name)
    return Written(list(paths), warnings=[*fonts.warnings_for(document.texts()), *content.translation_warnings(file)])
