"""The plot of a table of areas: what each needs, or else how far its TFR is from the target."""

import math
from typing import assert_never

import plotnine as p9
import polars as pl

from projector.language import t
from projector.report.charts.area_map import area_map
from projector.report.charts.colours import BLUE, INK, PALETTE, VERMILION
from projector.report.plots import style
from projector.report.plots.area_map import map_plot
from projector.report.plots.tables import MAX_NAMED_ROWS, row_axis
from projector.report.plots.total import total_plots
from projector.report.text.labels import axis_title, label_of
from projector.report.text.numbers import signed
from projector.report.text.tables import gap_sentence, gap_target, requirement
from projector.report.text.total import areas_headline
from projector.results.areas import AreaResults, area_goals
from projector.spec.goals import Goal
from projector.spec.verdicts import Verdict


def area_plots(results: AreaResults) -> dict[str, p9.ggplot]:
    plots, credit = {"gap": area_plot(results)}, _credit(results)
    if chart := area_map(results):
        plots["map"] = map_plot(results, chart, credit)
    return plots | (total_plots(results, results.summed, credit) if results.summed else {})


def area_plot(results: AreaResults, most_named: int = MAX_NAMED_ROWS) -> p9.ggplot:
    goal = results.headline_goal
    return _needs_plot(results, goal, most_named) if goal and goal.turns_a_lever else _gap_plot(results)


def _credit(results: AreaResults) -> str:
    return style.credit(f"{results.surveys.path.name}; {results.file.baseline.source}".strip("; "), results.file.model)


def _label_and_colour(verdict: Verdict) -> tuple[str, str]:
    match verdict:
        case Verdict.NEEDS_CHANGE:
            return t("Needed"), BLUE
        case Verdict.OUT_OF_REACH:
            return t("Out of reach: the closest"), VERMILION
        case Verdict.ALREADY_MET:
            return t("Already met"), PALETTE[2]
        case _:
            assert_never(verdict)


def _needs_plot(results: AreaResults, goal: Goal, most_named: int) -> p9.ggplot:
    key, needs = results.in_its_measure(goal, results.needs(goal))
    in_legend = sorted(Verdict, key=lambda verdict: verdict is not Verdict.NEEDS_CHANGE)
    colours = dict(map(_label_and_colour, in_legend))
    labels = pl.col("verdict").replace(list(map(str, in_legend)), list(colours))
    count, short = len(needs), needs.filter(pl.col("verdict") != Verdict.ALREADY_MET).height
    is_named, row = count <= most_named, pl.int_range(count)
    if is_named and short:  # a blank row sets apart the areas that have met their target
        row += (row >= short).cast(pl.Int64)
    table = needs.select("place", "needed", now="baseline_value", kind=labels, row=row)
    table = table.gather_every(math.ceil(count / 400))  # more would not show
    present = [kind for kind in colours if kind in table["kind"]]
    frame, size = style.pandas_frame(table, kind=present), 2.8 if is_named else 1
    plot = p9.ggplot(frame, p9.aes(y="-row", color="kind"))
    plot += [
        p9.geom_segment(p9.aes("now", xend="needed", yend="-row"), size=size / 2.5, show_legend=False),
        p9.geom_point(p9.aes("now"), fill="white", size=size, stroke=size / 4, show_legend=False),
        p9.geom_point(p9.aes("needed"), size=size),
        p9.scale_color_manual([colours[kind] for kind in present], limits=present),
        p9.scale_x_continuous(labels=style.axis_numbers()),
        p9.labs(x=axis_title(key), y="" if is_named else t("Areas, from the largest change")),
    ]
    if is_named:
        names = dict(table.select("row", "place").iter_rows())
        axis, height = row_axis([style.fitted(names.get(n, " ")) for n in range(max(names) + 1)])
    else:
        axis, height = (p9.scale_y_continuous(labels=style.axis_numbers(is_mirrored=True)), 4.0)
    caption = f"{needs_note()} {_credit(results)}"
    if present == [_label_and_colour(Verdict.NEEDS_CHANGE)[0]]:  # the caption says all that a legend would
        plot, height = plot + p9.guides(color="none"), height - 0.9
    return style.framed(plot + axis, areas_headline(results), results.file.title, caption, height + 0.5)


def needs_note() -> str:
    return t("A hollow dot is an area's level at the baseline, and a solid one is the level that its target needs.")


def _gap_plot(results: AreaResults) -> p9.ggplot:
    gaps = results.gaps().with_row_index("row").cast({"row": pl.Int64})
    title = t("Baseline TFR less {target} (births per woman)", target=gap_target(gaps))
    if len(gaps) <= MAX_NAMED_ROWS:
        labels, note = gaps["place"].to_list(), ""
        if goal := results.headline_goal:
            labels = [f"{area.place} ({requirement(area.goal)})" for area in area_goals(gaps)]
            note = t("In brackets: {lever} needed.", lever=label_of(goal.solve_for))
        axis, height = row_axis(labels)
        plot = p9.ggplot(style.pandas_frame(gaps.select("row", "gap")))
        plot += [
            p9.geom_rect(p9.aes(xmax="gap", ymin="-row - 0.36", ymax="-row + 0.36"), xmin=0, fill=BLUE),
            p9.geom_vline(xintercept=0, color=INK),
            axis,
            p9.labs(x=title, y=""),
        ]
    else:
        # More points than this would not show, and would only slow the drawing.
        curve = pl.concat([gaps.gather_every(math.ceil(len(gaps) / 1000)), gaps.tail(1)]).select("row", "gap")
        plot = p9.ggplot(style.pandas_frame(curve))
        plot += [
            p9.geom_ribbon(p9.aes("row + 1", ymax="gap"), ymin=0, fill=BLUE),
            p9.geom_hline(yintercept=0, color=INK),
            p9.scale_x_continuous(labels=style.axis_numbers()),
            p9.labs(x=t("Areas, from the widest gap"), y=title),
        ]
        widest = ", ".join(f"{place} ({signed(gap)})" for place, gap in gaps.head(5).select("place", "gap").iter_rows())
        height, note = 4.0, t("Widest gaps: {places}.", places=widest)
    caption = f"{note} {_credit(results)}"
    grid = {"panel_grid_major_y": p9.element_blank()} if len(gaps) <= MAX_NAMED_ROWS else {}
    return style.framed(plot, gap_sentence(gaps), results.file.title, caption, height, **grid)
