"""The method mix in the baseline and wherever a scenario changes it."""

import math

import plotnine as p9

from projector.language import numeral, t
from projector.model.methods import CATCH_ALLS
from projector.report.charts.colours import BLUE, INK, ORANGE
from projector.report.charts.series import shown_series
from projector.report.plots import style
from projector.report.plots.lines import caption
from projector.report.text.labels import method_label, path_label
from projector.results.columns import gather
from projector.results.findings import Findings


def method_mix_plot(results: Findings) -> p9.ggplot:
    methods, base = results.methods, results.baseline.method_mix_pct or {}
    shown = [series.name for series in shown_series(results)]
    mixes = [(t("In {year}", year=results.baseline.year), base)]
    for row in results.final_rows:
        label = path_label(row.scenario)
        mix = gather("method_mix_pct", row.figures, list(methods))
        if row.scenario in shown and not any(_same(mix, drawn) for _, drawn in mixes):
            mixes.append((label if str(row.year) in label else f"{label}, {row.year}", mix))

    used = [name for name in methods if any(mix[name] for _, mix in mixes)]
    names = [style.wrap(method_label(methods[name]), 2.0) for name in used]
    columns = min(len(mixes), 2 if len(mixes) == 4 else 3)
    panel_width = (style.WIDTH_INCHES - 0.9 - min(max(map(style.text_inches, names)), 2.0)) / columns - 0.1
    headings = [style.wrap(heading, panel_width, bold=True) for heading, _ in mixes]
    kinds = {True: t("Modern"), False: t("Traditional")}
    bars = [
        {"panel": panel, "method": name, "share": mix[name], "text": " " + numeral(mix[name], ".1f")}
        | {"kind": kinds[methods[name].modern]}
        for panel, (_, mix) in enumerate(mixes)
        for name in used
    ]
    longest = max(share for _, mix in mixes for share in mix.values())
    plot = p9.ggplot(style.pandas_frame(bars, method=used[::-1]), p9.aes("method", "share"))
    plot += [
        p9.geom_col(p9.aes(fill="kind"), width=0.72),
        p9.geom_text(p9.aes(label="text"), ha="left", size=style.TEXT_POINTS, color=INK),
        p9.facet_wrap("panel", ncol=columns, labeller=lambda panel: headings[int(panel)]),  # type: ignore[arg-type]
        p9.scale_x_discrete(labels=names[::-1]),
        p9.scale_y_continuous(minor_breaks=[], limits=(0, longest / (1 - 0.5 / panel_width)), breaks=[], expand=(0, 0)),
        p9.scale_fill_manual(values={kinds[True]: BLUE, kinds[False]: ORANGE}),
        p9.coord_flip(),
        p9.labs(x="", y=t("Share of users (%)")),
    ]
    row_height = (
        max(len(used), 3) * (max(map(style.height_inches, names)) + 0.1) + max(map(style.height_inches, headings)) + 0.2
    )
    note = t("A path is drawn only if its mix differs from those before it.") if len(shown) > len(mixes) else ""
    height = 0.3 + math.ceil(len(mixes) / columns) * row_height + 0.8
    return style.framed(
        plot, _title(results, [mix for _, mix in mixes]), results.file.title, caption(results, note), height,
        panel_grid_major=p9.element_blank(), strip_text=p9.element_text(ha="left", ma="left"),
    )  # fmt: skip


def _same(one: dict[str, float], other: dict[str, float]) -> bool:
    return all(math.isclose(one[name], other[name], abs_tol=0.05) for name in one)


def _title(results: Findings, mixes: list[dict[str, float]]) -> str:
    methods, base, year = results.methods, mixes[0], results.baseline.year
    name, share = max(((name, mix[name]) for mix in mixes for name in mix), key=lambda end: end[1] - base[end[0]])
    if share - base[name] >= 1 and name not in CATCH_ALLS:
        words = {"method": method_label(methods[name]), "start": base[name], "end": share}
        return t("The largest gain in the mix: {method}, from {start:.1f}% to {end:.1f}% of users", **words)
    first, second, *_ = sorted(base, key=lambda name: -base[name])
    if first in CATCH_ALLS or math.isclose(base[first], base[second]):
        modern = sum(share for name, share in base.items() if methods[name].modern)
        return t("{share:.1f}% of users have a modern method in {year}", share=modern, year=year)
    words = {"method": method_label(methods[first]), "year": year, "share": base[first]}
    return t("The most used method in {year}: {method}, with {share:.1f}% of users", **words)
