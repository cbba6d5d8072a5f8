"""The ranked table of areas."""

import polars as pl

from projector.report.brief import cells
from projector.report.brief.cells import more_in_workbook
from projector.report.brief.document import Block, Cell, Paragraph, Section
from projector.report.text.labels import label_of
from projector.report.text.language import t
from projector.report.text.tables import areas_sentence, gap_sentence, requirement
from projector.results.areas import AreaResults
from projector.results.views import Row
from projector.spec.goals import PACKAGE, YEAR

_MOST_AREAS = 20  # on a page


def ranking(results: AreaResults) -> Section:
    inherited = results.inherited()
    unmeasured = inherited.pop("tfr", set())
    gaps = results.gaps().filter(~pl.col("place").is_in(list(unmeasured)))
    notes = [t("Areas left out for want of a TFR of their own: {count:,}.", count=len(unmeasured))] * bool(unmeasured)
    if not len(gaps):
        return Section(t("Areas"), [Paragraph(notes[0])])
    if borrowed := [label_of(key) for key, places in inherited.items() if places - unmeasured]:
        notes.append(t("Where an area has no value of its own, the file's is used: {keys}.", keys=", ".join(borrowed)))
    if len(gaps) > _MOST_AREAS:
        notes.append(more_in_workbook(len(gaps) - _MOST_AREAS))

    goal = next(iter(results.file.goal), None)
    gap = t("Gap to the target (births)") if goal and goal.target_key == "tfr" else t("Gap to replacement (births)")
    columns: list[cells.Column] = [
        (t("Area"), lambda row: Cell(row["place"])),
        (t("TFR (births per woman)"), lambda row: cells.decimal(row["tfr"], 2)),
        (gap, lambda row: cells.decimal(row["gap"], 2)),
    ]
    text = [gap_sentence(gaps)]
    if goal:
        key = goal.solve_for
        text.append(areas_sentence(gaps))
        now = (t("Now: {lever}", lever=label_of(key)), lambda row: cells.with_unit(key, row["baseline_value"]))
        header = {YEAR: t("Year reached"), PACKAGE: t("Share of the package needed")}.get(key)
        columns += [(header, _needed)] if header else [now, (t("Needed"), _needed)]
    table = cells.table(t("Areas"), columns, gaps.to_dicts(), range(min(len(gaps), _MOST_AREAS)))
    blocks: list[Block] = [Paragraph(" ".join(text)), table, *[Paragraph(" ".join(notes), "note")] * bool(notes)]
    return Section(t("Areas, from the widest gap"), blocks)


def _needed(row: Row) -> Cell:
    if row["verdict"] != "needs_change" or not row["is_plan"]:
        return Cell(requirement(row))
    return cells.with_unit(row["solve_for"], row["required"])
