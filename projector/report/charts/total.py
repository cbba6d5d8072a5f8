"""Charts of the total of the areas, under the names that one run gives them."""

from projector.language import t
from projector.report.charts.colours import NEUTRAL, PALETTE
from projector.report.charts.description import Line, LineChart, Target
from projector.report.charts.series import distinct_lines
from projector.report.text.labels import label_of, path_label, sentence_case
from projector.report.text.numbers import figure, span
from projector.results.total import Total
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME

_KEYS = {
    "tfr": "tfr", "prevalence": PREVALENCE, "modern_use": MODERN, "all_women": ALL_WOMEN,
    "population": "population", "users": "modern_users",
}  # fmt: skip


def total_charts(total: Total) -> dict[str, LineChart]:
    """One with no data, or with only a flat line, is left out."""
    table = total.projection
    known = {name: key for name, key in _KEYS.items() if key in table and not table[key].has_nulls()}
    charts = {name: _chart(total, key) for name, key in known.items() if table["year"].n_unique() > 1}
    return {name: chart for name, chart in charts.items() if not chart.is_flat}


def _chart(total: Total, key: str) -> LineChart:
    table = total.projection
    names = table["scenario"].unique(maintain_order=True).to_list()[: len(PALETTE) + 1]
    colours = dict(zip(names, [NEUTRAL, *PALETTE], strict=False))
    lines = [
        Line(path_label(name), colours[name], table.filter(scenario=name).select("year", key).rows(), dash)
        for name in names
        for dash in ["dashed" if name in total.goals else "solid"]
    ]
    targets = [
        Target((goal.year, goal.target_value), colours[goal.name])
        for goal in total.goals.values()
        if goal.across_areas and goal.target and goal.target.key == key and goal.name in colours and goal.target_value
    ]
    label = sentence_case(label_of(key))
    if key == "modern_users":
        label = t("Modern users (all women)") if total.counts_all_women else t("Modern users (in union)")
    ends = [line.end for line, name in zip(lines, names, strict=True) if name != BASELINE_NAME] or [lines[0].end]
    words = {"start": figure(key, table[key][0]), "first": table["year"][0], "end": span(key, ends)}
    title = t("{label}: {start} in {first}, and {end} in {last}", label=label, last=table["year"][-1], **words)
    notes = [t("These figures are for the {count:,} areas together.", count=total.areas)]
    notes += [t("The TFR is the model's arithmetic, and is not a forecast.")] * (key == "tfr")
    notes += [t("Diamonds are targets.")] * bool(targets)
    return LineChart(key, title, notes, distinct_lines(lines, key), targets=targets)
