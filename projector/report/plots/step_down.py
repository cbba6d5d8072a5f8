"""From total fecundity to the TFR, on a log scale, where the order of the steps does not change their size."""

import math
from typing import Any

import plotnine as p9

from projector.language import numeral, t
from projector.report.charts.colours import BLUE, INK, NEUTRAL, ORANGE
from projector.report.plots import style
from projector.report.text.labels import brake, determinant_label, sentence_case
from projector.report.text.numbers import figure, signed_percent
from projector.results.findings import Findings
from projector.spec.levers import INDICES

_BREAKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000)


def log_scale(low: float, high: float, most: int = 10) -> dict[str, object]:
    """Arguments for a log axis of births per woman with plain numbers."""
    while len(breaks := [value for value in _BREAKS if low <= value <= high]) < 2:
        low, high = low / 1.1, high * 1.1
    breaks = breaks[:: math.ceil(len(breaks) / most) or 1]
    return {
        "limits": (low, high),
        "breaks": breaks,
        "labels": [numeral(value, "g") for value in breaks],
        "expand": (0, 0),
    }


def _known_indices(results: Findings) -> dict[str, float]:
    # An index of 1 for want of data says nothing of abortion.
    measured = [name for name in results.determinants if name != "abortion" or "no_abortion" not in results.caveats]
    return {name: index for name in measured if (index := results.baseline.figure(INDICES[name])) is not None}


def steps_of(results: Findings) -> list[tuple[str, float, str]] | None:
    """Each step's label, factor and colour; None if no determinant is known to act."""
    indices = _known_indices(results)
    if all(index == 1 for index in indices.values()):
        return None
    steps = [(determinant_label(name), index, BLUE) for name, index in indices.items()]
    unexplained = results.baseline.tfr / results.baseline.total_fecundity / math.prod(indices.values())
    if not math.isclose(unexplained, 1):
        is_complete = len(indices) == len(results.determinants)
        steps.insert(
            0, (t("not explained") if is_complete else t("not measured or not explained"), unexplained, ORANGE)
        )
    return steps


def strongest_brake(results: Findings) -> str:
    indices = _known_indices(results)
    strongest = min(indices, key=lambda name: indices[name])
    words = {"brake": brake(strongest), "year": results.baseline.year, "share": 100 * (1 - indices[strongest])}
    if len(indices) == 1:
        return t("{brake} lowers fertility by {share:.1f}% in {year}", **words)
    return t("{brake} is the strongest measured brake on fertility in {year}: it takes off {share:.1f}%", **words)


def _bars(results: Findings, separator: str) -> list[tuple[str, float, float, str, str]]:
    """Each step's label, lower and upper level, text and colour."""
    bars, level = [], results.baseline.total_fecundity
    for name, factor, colour in steps_of(results) or ():
        text = signed_percent(factor - 1) + separator + t("to {level:.2f}", level=level * factor)
        bars.append((name, level * min(factor, 1), level * max(factor, 1), text, colour))
        level *= factor
    return bars


def sideways_plot(results: Findings) -> p9.ggplot:
    """The same steps, one under another, for a narrow or a short space."""
    bars, is_narrow = _bars(results, ", "), style.width_inches() < 5
    labels = [style.wrap(f"{sentence_case(bar[0])} ({bar[3]})", 1.75 if is_narrow else 4) for bar in bars]
    rows = [{"row": -row, "low": low, "high": high, "fill": fill} for row, (_, low, high, _, fill) in enumerate(bars)]
    scale: dict[str, Any] = log_scale(
        min(bar[1] for bar in bars) / 1.15, max(bar[2] for bar in bars) * 1.15, 5 if is_narrow else 10
    )
    plot = p9.ggplot(style.pandas_frame(rows))
    plot += [
        p9.geom_rect(p9.aes(xmin="low", xmax="high", ymin="row - 0.34", ymax="row + 0.34", fill="fill", color="fill")),
        p9.scale_fill_identity(),
        p9.scale_color_identity(),
        p9.scale_x_log10(**scale),
        p9.scale_y_continuous(breaks=[-row for row in range(len(rows))], labels=labels),
        p9.labs(x=style.wrap(t("Births per woman (log scale)"), 2 if is_narrow else 4), y=""),
    ]
    height = len(bars) * (max(map(style.height_inches, labels)) + 0.08) + 0.6
    return style.framed(
        plot, "", "", "", height, panel_grid_major_y=p9.element_blank(), axis_text_y=p9.element_text(ma="right")
    )


def step_down_plot(results: Findings) -> p9.ggplot | None:
    if not (bars := _bars(results, "\n")):
        return None
    fecundity, tfr = results.baseline.total_fecundity, results.baseline.tfr
    floor, ceiling = min(bar[1] for bar in bars) / 1.6, max(bar[2] for bar in bars)
    bars.insert(0, (t("total fecundity (assumed)"), floor, fecundity, figure("tfr", fecundity), NEUTRAL))
    bars.append((t("total fertility rate"), floor, tfr, figure("tfr", tfr), NEUTRAL))
    frame = style.pandas_frame(
        [
            {"x": x, "low": low, "high": high, "text": text, "fill": fill}
            for x, (_, low, high, text, fill) in enumerate(bars)
        ]
    )
    headroom = (ceiling / floor) ** 0.16
    plot = p9.ggplot(frame)
    plot += [
        p9.geom_rect(p9.aes(xmin="x - 0.36", xmax="x + 0.36", ymin="low", ymax="high", fill="fill", color="fill")),
        p9.geom_label(
            p9.aes("x", "high", label="text"), va="bottom", nudge_y=math.log10(headroom) / 8,
            size=style.TEXT_POINTS, color=INK, fill="white", label_size=0, label_padding=0.1,
        ),
        p9.scale_fill_identity(),
        p9.scale_color_identity(),
        p9.scale_x_continuous(minor_breaks=[],
            breaks=list(range(len(bars))),
            labels=[style.wrap(sentence_case(bar[0]), 0.98, 8) for bar in bars],
            expand=(0.01, 0),
        ),
        p9.scale_y_log10(minor_breaks=[], **log_scale(floor, ceiling * headroom)),  # type: ignore[arg-type]
        p9.labs(x="", y=t("Births per woman (log scale)")),
    ]  # fmt: skip
    look = {"panel_grid_major_x": p9.element_blank(), "axis_text_x": p9.element_text(size=8, ma="center")}
    credit = style.credit(results.file.baseline.source, results.file.model)
    return style.framed(plot, strongest_brake(results), results.file.title, credit, 4.0, **look)
