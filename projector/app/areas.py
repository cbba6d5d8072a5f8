"""Runs the plan for each row of an uploaded table, or of the one that it names."""

from dataclasses import replace

import projector
from projector.app.answer import source_of
from projector.app.contents import Content, listing
from projector.app.open_plan import OpenPlan
from projector.app.scratch import scratch_folder, without_scratch
from projector.app.work import drawing_lock
from projector.language import current, t
from projector.report.brief.area_needs import ranking, shares
from projector.report.brief.areas import area_caveats, areas_page, map_section, total_by_year
from projector.report.brief.as_html import sections_html
from projector.report.plots.gallery import fonts_for
from projector.report.plots.saving import text_for_a_browser
from projector.report.text.direction import isolated
from projector.report.text.names import speaking_of
from projector.results.areas import AreaResults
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
    if plan.areas is None:
        return projector.run_areas(source) if names_areas(source) else None
    with scratch_folder() as folder:
        (table := folder / plan.areas.name).write_bytes(plan.areas.content)
        return projector.run_areas(source, table)


def areas_content(plan: OpenPlan) -> Content:
    if (results := run_areas(plan)) is None:
        return Content()
    with speaking_of(results.file, None, current().code), drawing_lock, text_for_a_browser(isolated):
        sections = [
            *areas_page(results),
            map_section(results),
            ranking(results),
            *shares(results),
            total_by_year(results),
        ]
        sections += [area_caveats(results), listing(t("Warnings and notes"), [*map(without_scratch, results.warnings)])]
        return Content(html=sections_html([section for section in sections if section], fonts_for(results)))
