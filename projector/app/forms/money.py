"""The plan's other costs, its funding, who provides its services, and the prices of what it saves."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from projector.app.answer import Answer
from projector.app.forms.fields import Group, grid_field, input_field, setting_field
from projector.app.forms.grid import Column, Grid, Row, heading_words, refuse, require_names, with_list
from projector.app.forms.methods import method_groups, price_year_sentence
from projector.app.open_plan import PlanState
from projector.language import t
from projector.problems import Location
from projector.report.brief.inputs import SETTINGS
from projector.report.text.labels import currency_of, sentence_case
from projector.spec.finance import Line
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE

_PATTERNS = {
    "share_of_services_pct": r"\bpct\b|share|percent|pourcent",
    "ongoing": r"ongoing|recurr|permanent",
    "domestic": r"domestic|national|interieur",
}
_DERIVED = re.compile(r"\b((sub)?totals?|totaux|gaps?|shortfall|deficit|ecart|solde)\b")
_IMPACT = ("aborted_pct", "unsafe_pct", "needing_care_pct", "maternal_deaths_per_100000")


def money_groups(answer: Answer) -> Iterator[Group]:
    file, is_new = answer.file, not answer.file.funding
    keys = [
        *(key for key in (PREVALENCE, MODERN) if answer.findings.baseline.figure(key) is None),
        "in_union_pct",
        ALL_WOMEN,
    ]
    fields = [setting_field(answer, "country", kind="text")] * (answer.findings.demography is None)
    fields += [input_field(answer, key) for key in keys]
    note = t(
        "These figures from the survey are needed to count users. Without use among all women, only women in union "
        "are costed."
    )
    yield Group("women", t("Women to count"), fields, note, True, not len(answer.findings.programme))
    yield from method_groups(answer, starts_open=is_new)
    help = t("These are beyond services, such as training. Give a line either amounts or a share of services.")
    costs = _lines_grid(answer, "cost", file.cost, ("share_of_services_pct", "ongoing"))
    yield Group("costs", t("Other costs"), [grid_field("costs", t("Other costs"), costs, help)], "", True, is_new)
    help = t("Give each source of money a line. Tick the country's own money as domestic.")
    funding = _lines_grid(answer, "funding", file.funding, ("domestic",))
    yield Group("funding", t("Funding"), [grid_field("funding", t("Funding"), funding, help)], "", True, is_new)
    fields = [setting_field(answer, "programme", "currency", kind="text")]
    fields += [setting_field(answer, "programme", key) for key in ("inflation_pct", "discount_pct")]
    if (sources := _sources_grid(answer)) is not None:
        help = t("With no rows, the plan pays for all services.")
        fields.append(grid_field("sources", t("Sources of services"), sources, help))
    yield Group("programme", t("Currency and sources"), fields, price_year_sentence(answer), is_collapsed=True)
    fields = [setting_field(answer, "savings", key, kind="amount") for key in ("per_birth", "per_post_abortion_case")]
    fields += [setting_field(answer, "impact", key) for key in _IMPACT]
    yield Group("impact", t("Savings and impact"), fields, is_collapsed=True)


def _lines_grid(answer: Answer, table: str, lines: Sequence[Line], keys: Sequence[str]) -> Grid:
    years, currency = answer.file.plan_years, currency_of(answer.findings)
    columns = [Column(t("Name"), "text", r"^(item|line|activit|categor|source|donor|bailleur|poste|rubrique|nom)")]
    columns += [Column(str(year), "amount", rf"^\D*{year}\D*$", currency) for year in years]
    for key in keys:
        kind = "number" if key.endswith("_pct") else "check"
        columns.append(Column(sentence_case(t(SETTINGS[key][0])), kind, _PATTERNS[key], t(SETTINGS[key][1])))
    names, after_years = ["name", *map(str, years), *keys], 1 + len(years)

    def amounts(line: Line) -> list[float | None]:
        return [line.amount.get(str(year)) if isinstance(line.amount, dict) else line.amount for year in years]

    def keys_of(row: Row) -> dict[str, Any]:
        changed = {names[n]: row.values[n] for n in sorted(row.changed) if not 0 < n < after_years}
        if row.changed & set(range(1, after_years)):
            typed = dict(zip(names[1:after_years], row.values[1:], strict=False))
            changed["amount"] = {year: amount for year, amount in typed.items() if amount is not None} or None
        return changed

    def apply(state: PlanState, rows: list[Row]) -> PlanState:
        require_names(rows, t("give this line a name."))
        derived = (row for row in rows if 0 in row.changed and _DERIVED.search(heading_words(row.values[0] or "")))
        advice = t("this looks like a total or a gap, which would be counted as money. Remove the row, or rename it.")
        refuse([row.problem(0, advice) for row in derived])
        empty = (row for row in rows if not row.is_blank and not any(isinstance(own, float) for own in row.values))
        refuse([row.problem(1, t("enter an amount for at least one year.")) for row in empty])
        return with_list(state, table, rows, keys_of)

    def cell_of(filled: list[int], location: Location) -> tuple[int | None, int | None] | None:
        if location[:1] != (table,) or not isinstance(position := (*location, None)[1], int) or position >= len(filled):
            return None
        return filled[position], names.index(str(location[-1])) if location[-1] in names else None

    values = [
        [line.name, *amounts(line), *(None if (own := getattr(line, key)) is False else own for key in keys)]
        for line in lines
    ]
    return Grid(columns, values, apply, cell_of)


def _sources_grid(answer: Answer) -> Grid | None:
    """None if the mix changes over time, or differs by method. That is edited in the file."""
    programme, mix = answer.file.programme, answer.state.at("programme", "source_mix_pct") or {}
    is_by_method = any(own.source_mix_pct for own in answer.file.methods.values())
    if is_by_method or not all(isinstance(share, int | float) for share in mix.values()):
        return None
    columns = [
        Column(t("Source"), "text", r"sector|secteur"),
        Column(t("Share"), "number", r"pct|share|part", t("% of users")),
        Column(t("The plan pays"), "check", r"fund|pai|pay|financ"),
    ]
    funded = programme.funded_sources or mix
    values = [[name, share, name in funded or None] for name, share in mix.items()]
    return Grid(columns, values, _with_sources, _source_cell)


def _with_sources(state: PlanState, rows: list[Row]) -> PlanState:
    require_names(rows, t("give this line a name."))
    filled = [row.values for row in rows if not row.is_blank]
    funded = [name for name, _, is_funded in filled if is_funded]
    state = state.with_key(("programme", "funded_sources"), funded if 0 < len(funded) < len(filled) else None)
    return state.with_key(("programme", "source_mix_pct"), {name: share or 0 for name, share, _ in filled} or None)


def _source_cell(filled: list[int], location: Location) -> tuple[int | None, int | None] | None:
    return (None, 1) if location[:2] == ("programme", "source_mix_pct") else None
