"""Contours of TFR over two levers."""

import math

import contourpy
import numpy as np
import plotnine as p9
import polars as pl

from projector.language import numeral, t
from projector.report.charts.colours import BLUE, INK, VERMILION
from projector.report.plots import style
from projector.report.text.labels import axis_title, path_label
from projector.report.text.tables import sweep_sentence
from projector.results.sweep import SweepResults

_MOST_DRAWN = 200  # points along an axis


def sweep_plots(results: SweepResults) -> dict[str, p9.ggplot]:
    grid, target = results.grid, results.target_tfr
    steps = [
        np.unique(np.r_[0 : len(axis) : math.ceil(len(axis) / _MOST_DRAWN), len(axis) - 1]) for axis in (grid.x, grid.y)
    ]
    x, y, tfr = grid.x[steps[0]], grid.y[steps[1]], grid.tfr[np.ix_(*steps)]
    contours = contourpy.contour_generator(x, y, tfr.T, fill_type="ChunkCombinedOffset", line_type="Separate")
    levels = style.round_breaks(float(tfr.min()), float(tfr.max()) + 1e-9)

    lines, tags = [], []
    for level in [*(level for level in levels if abs(level - target) > np.ptp(tfr) / 15), target]:
        for number, points in enumerate(map(np.asarray, contours.lines(level))):
            kind = "target" if level == target else "other"
            lines += [{"x": a, "y": b, "line": f"{level} {number}", "kind": kind} for a, b in points]
            middle = (points[(len(points) - 1) // 2] + points[len(points) // 2]) / 2
            inside = all(0.04 < (v - axis[0]) / np.ptp(axis) < 0.96 for v, axis in zip(middle, (x, y), strict=True))
            if inside or kind == "target":
                text = t("Target {level:g}", level=level) if kind == "target" else numeral(level, "g")
                tags.append({"x": middle[0], "y": middle[1], "text": text, "kind": kind})
    plot = p9.ggplot(style.pandas_frame(pl.DataFrame({"x": x[[0, -1]], "y": y[[0, -1]]})), p9.aes("x", "y"))
    plot += [
        p9.geom_blank(),
        p9.scale_x_continuous(labels=style.axis_numbers()),
        p9.scale_y_continuous(labels=style.axis_numbers()),
        p9.scale_color_manual({"target": VERMILION, "other": BLUE}, guide=None),
        p9.scale_size_manual({"target": 1.6, "other": 0.6}, guide=None),
        p9.labs(x=axis_title(results.keys[0]), y=style.wrap(axis_title(results.keys[1]), 4)),
    ]
    if lines:
        plot += p9.geom_path(p9.aes(group="line", color="kind", size="kind"), style.pandas_frame(lines))
    if tags:
        plot += p9.geom_label(
            p9.aes(label="text", color="kind"), style.pandas_frame(tags), size=style.TEXT_POINTS, label_size=0
        )
    notes = [t("Each line joins the combinations that give one TFR.")]
    if x[0] <= grid.starts[0] <= x[-1] and y[0] <= grid.starts[1] <= y[-1]:
        plot += p9.annotate("point", x=grid.starts[0], y=grid.starts[1], size=3, color=INK)
        notes.append(t("The dot is the baseline."))
    if results.scenario:
        notes.append(t('Everything else follows "{name}".', name=path_label(results.scenario)))
    caption = " ".join([*notes, style.credit(results.file.baseline.source, results.file.model)])
    return {"sweep": style.framed(plot, sweep_sentence(results), results.file.title, caption, 4.8)}
