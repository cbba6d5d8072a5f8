"""The workbook's sheet of every input, with the defaults worked out."""

from collections.abc import Iterator, Mapping
from typing import Any

from projector.language import own, t
from projector.model.arrays import AGES, age_label
from projector.problems import said_of
from projector.report.brief import cells
from projector.report.brief.document import Cell, Table
from projector.report.text.labels import label_of, method_label, path_label, sentence_case
from projector.results.findings import Findings
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN, QUANTITIES, quantity_of, whole_key
from projector.spec.targets import CHANCES, FUNDING, TFR

_MONEY, _IN_UNION = "units of the currency", "% of women in union"
# The label and unit of each key that is not in the table of levers.
SETTINGS = {
    "model": ("model", ""),
    "demand": ("demand for contraception", ""),
    "country": ("country", ""),
    "plan_from": ("first year of the plan", ""),
    "end_year": ("last year", ""),
    "start_year": ("last year without change", ""),
    "year": ("year", ""),
    "source": ("source", ""),
    "adjust_teen_marital_rate": ("marital fertility adjusted at 15-19", ""),
    "abortion_estimate": ("estimate of abortion", ""),
    "earlier_survey": ("earlier survey", ""),
    "extends": ("builds on", ""),
    "scenario": ("builds on", ""),
    "shape": ("shape of the change", ""),
    "solve_for": ("solved for", ""),
    "limit": ("limit", ""),
    "aim": ("aim", ""),
    "across_areas": ("sharing among areas", ""),
    "growth": ("methods that grow", ""),
    "budget_from": ("first year of the budget", ""),
    "floor_pct": ("floor", _IN_UNION),
    "ceiling_pct": ("ceiling", _IN_UNION),
    "modern": ("modern method", ""),
    "years_of_use": ("duration of use", "years"),
    "cyp_per_acceptor": ("protection credited to an acceptor", "couple-years"),
    "discontinuation_pct": ("discontinuation", "% in 12 months"),
    "failure_pct": ("failure rate", "% in 12 months"),
    "needing_care_pct": ("cases that need care", "% of unsafe abortions"),
    "groups": ("age group", "years"),
    "removable": ("removable", ""),
    "units_per_year": ("supplies for a year of use", ""),
    "cost_per_user": ("cost of a year of use", _MONEY),
    "cost_per_acceptor": ("cost of starting", _MONEY),
    "cost_per_removal": ("cost of a removal", _MONEY),
    "fee_per_user": ("fee for a year of use", _MONEY),
    "fee_per_acceptor": ("fee for starting", _MONEY),
    "source_mix_pct": ("source mix", "% of users"),
    "funded_sources": ("sources that the plan pays for", ""),
    "amount": ("amount", _MONEY),
    "share_of_services_pct": ("share of services", "% of the cost of services"),
    "ongoing": ("also with no change", ""),
    "domestic": ("domestic", ""),
    "per_birth": ("cost of a birth", _MONEY),
    "per_post_abortion_case": ("cost of a case of post-abortion care", _MONEY),
    "per_person": ("cost of a person for a year", _MONEY),
    "currency": ("currency", ""),
    "inflation_pct": ("inflation", "% a year"),
    "discount_pct": ("discount rate", "% a year"),
    "prevalence_not_in_union_pct": ("prevalence outside union", "% of women not in union"),
    "against": ("compared with", ""),
    "pregnancy_rate": ("pregnancies without contraception", "per woman a year"),
    "miscarriage_pct": ("miscarriages", "% of pregnancies"),
    "aborted_pct": ("abortions", "% of unintended pregnancies"),
    "unsafe_pct": ("unsafe abortions", "% of abortions"),
    "maternal_deaths_per_100000": ("maternal deaths", "per 100,000 births"),
    "total": ("population", "people"),
    "table": ("census table", ""),
    "sheet": ("sheet", ""),
    "place": ("place in the census", ""),
    "rates_from": ("country whose rates are borrowed", ""),
    "unit": ("unit of the census", ""),
    "spectrum": ("Spectrum file", ""),
    "migration": ("migration", ""),
    "draws": ("draws", ""),
    "seed": ("random seed", ""),
    "sd": ("standard deviation", ""),
}
# The format's own words that each key may take. They are translated, unlike the user's.
CHOICES = {
    "shape": ("linear", "s-curve", "step"),
    "unit": ("persons", "thousands"),
    "abortion_estimate": ("residual", "rough"),
    "demand": ("grows", "fixed"),
    "growth": ("all", "modern"),
    "aim": ("at most", "at least", "exactly"),
    "budget": (FUNDING,),
    TFR.key: tuple(TFR.words),
    MODERN: ("trend", *CHANCES),
    ALL_WOMEN: tuple(CHANCES),
}


def inputs_table(results: Findings) -> Table:
    inputs, rows, no_year = results.resolved_inputs, [], Cell("")

    def add(part: str, table: Mapping[str, object], when: Cell = no_year, but: tuple[str, ...] = ()) -> None:
        for key in (key for key in table if key not in but):
            name, unit = _described(key)
            for detail, item in _parts(table[key], results):
                rows.append([Cell(part), Cell(sentence_case(name)), when, Cell(detail), _cell(key, item), Cell(unit)])

    add("", {key: inputs[key] for key in ("model", "demand", "plan_from", "end_year") if key in inputs})
    add(t("Baseline"), inputs["baseline"], cells.decimal(results.file.baseline.year, 0), but=("year",))
    for survey in inputs.get("survey", ()):
        add(t("Survey"), survey, cells.decimal(survey["year"], 1 if survey["year"] % 1 else 0), but=("year",))
    for scenario in inputs["scenario"]:
        for key, level, when in _points(scenario):
            add(own(scenario["name"]), {key: level}, when, but=("name",))
    for goal in inputs["goal"]:
        add(own(goal["name"]), goal, cells.decimal(goal.get("year"), 0), but=("name", "year"))
    for name, method in inputs["methods"].items():
        add(method_label(results.methods[name]), method, but=("label",))
    headings = {"population": t("Population"), "programme": t("Programme"), "impact": t("Impact")}
    for key, heading in (headings | {"savings": t("Savings"), "uncertainty": t("Uncertainty")}).items():
        add(heading, inputs.get(key) or {})
    for kind, heading in (("cost", t("Cost")), ("funding", t("Funding"))):
        for line in inputs.get(kind, ()):
            for key, amount, when in _points(line):
                add(said_of(heading, own(line["name"])), {key: amount}, when, but=("name",))
    return Table(t("Inputs"), [t("Part"), t("Input"), t("Year"), t("Detail"), t("Value"), t("Unit")], rows)


def _points(scenario: Mapping[str, object]) -> Iterator[tuple[str, object, Cell]]:
    """Each key with its value and year: a trajectory gives one for each of its points."""
    for key, value in scenario.items():
        for when, level in value.items() if isinstance(value, dict) else [("", value)]:
            undated = Cell(t("each year") if when == "change_per_year" else "")
            yield "shape" if when == "shape" else key, level, cells.decimal(int(when), 0) if when.isdigit() else undated


def _described(key: str) -> tuple[str, str]:
    if whole_key(key) in QUANTITIES:
        return label_of(key), t(quantity_of(key).unit)
    name, unit = SETTINGS[key]
    return t(name), t(unit)


def _cell(key: str, value: Any) -> Cell:
    if isinstance(value, bool):
        return Cell(t("yes") if value else t("no"))
    if isinstance(value, int | float):
        return Cell(str(value), value)
    if key == "solve_for":
        names = {LEAST_COST: t("least-cost mix"), PACKAGE: t("Share of the package needed"), YEAR: t("Year reached")}
        return Cell(names.get(value) or label_of(value))
    choice = str(value).replace("_", " ")
    return Cell(t(choice) if choice in CHOICES.get(key, ()) else path_label(str(value)))


def _parts(value: Any, results: Findings) -> Iterator[tuple[str, Any]]:
    methods = results.methods
    if isinstance(value, list) and isinstance(value[0], str):
        yield from (("", name) for name in value)
    elif isinstance(value, list | tuple) and len(value) == 2:
        yield "", "{}-{}".format(*value)
    elif isinstance(value, list | tuple):
        yield from zip(map(age_label, range(len(AGES))), value, strict=True)
    elif isinstance(value, dict):
        for name, part in value.items():
            label = method_label(methods[name]) if name in methods else t(name) if name == "all" else own(name)
            label = _described(name)[0] if name in QUANTITIES or name in ("year", "source") else label
            yield from ((f"{label} {detail}".strip(), number) for detail, number in _parts(part, results))
    elif value not in (None, ""):
        yield "", value
