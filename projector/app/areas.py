"""Runs the plan for each row of its table of areas."""

import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import projector
from projector.app.answer import source_of
from projector.app.contents import Content, listing
from projector.app.headline import headline_html
from projector.app.open_plan import OpenPlan
from projector.app.wording import in_page_words
from projector.app.work import drawing_lock
from projector.language import current, speaking, t
from projector.report.brief.area_needs import ranking, shares
from projector.report.brief.areas import area_caveats, area_figures, areas_in_detail, map_section, total_by_year
from projector.report.brief.as_html import sections_html
from projector.report.brief.document import Paragraph, Section
from projector.report.brief.finance import total_funding
from projector.report.plots.gallery import fonts_for
from projector.report.plots.saving import text_for_a_browser
from projector.report.text.area_answers import area_chance, five_area_answers
from projector.report.text.direction import isolated
from projector.report.text.names import speaking_of, warnings_and_notes
from projector.report.text.total import areas_headline
from projector.results.areas import AreaResults
from projector.sources.dhs.selection import WOMEN_SUFFIXES, regions_in
from projector.sources.dhs.table import survey_table
from projector.sources.toml_file import TomlFile
from projector.spec.reading import names_areas


def source_for_areas(plan: OpenPlan) -> TomlFile:
    """With only the goal in the form, since another may be of a kind that areas cannot have."""
    source = source_of(plan)
    goals = source.document.get("goal")
    if source.problems or not isinstance(goals, list) or len(goals) < 2 or plan.state.goal >= len(goals):
        return source
    return replace(source, document=source.document | {"goal": [goals[plan.state.goal]]}, changed=(("goal",),))


def run_areas(plan: OpenPlan) -> AreaResults | None:
    source = source_for_areas(plan)
    return projector.run_areas(source) if names_areas(source) else None


def areas_content(plan: OpenPlan) -> Content:
    if (results := run_areas(plan)) is None:
        return Content()
    with speaking_of(results.file, None, current().code), drawing_lock, text_for_a_browser(isolated):
        said = [Section(question, [Paragraph(text)]) for question, text in five_area_answers(results)]
        warnings, notes = (list(map(in_page_words, texts)) for texts in warnings_and_notes(results))
        sections = [
            map_section(results),
            *said,
            areas_in_detail(results, has_map=True),
            ranking(results),
            *shares(results),
            total_by_year(results),
        ]
        sections += [total_funding(results), area_caveats(results), listing(t("Warnings and notes"), warnings + notes)]
        html = sections_html([section for section in sections if section], fonts_for(results))
        total = results.summed and results.summed.goals.get(results.headline_path)
        chance = total.chance.value if total and total.chance else None, area_chance(results)
        figures = area_figures(results, with_chance=False)
        return Content(html=html, headline=headline_html(areas_headline(results), figures, chance, warnings))


def regional_totals(paths: Sequence[Path], country: str | None, year: str, language: str) -> tuple[bytes, list[str]]:
    """DHS files as one table of regions, with the notes. It runs in a process of its own."""
    with speaking(language):
        is_women = any(path.suffix.lower() in WOMEN_SUFFIXES for path in paths)  # such a file is of one survey
        extracts = regions_in(paths, None if is_women else country, year, None)
        survey_table(extracts).write_csv(table := io.BytesIO(), include_bom=True)
        said = t("The areas are the regions of {survey}.", survey=extracts[0].title)
        return table.getvalue(), [said, *dict.fromkeys(note for extract in extracts for note in extract.notes)]
