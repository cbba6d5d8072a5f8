"""The brief's sections on money, and its workbook's formulas."""

import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import projector
import worked_plan
from brief_checks import brief_text, pages
from projector.sources.examples import EXAMPLES
from support import csv_rows
from worked_plan import YEARS, plan, run

TOTALS = {
    "Total cost": "total_cost",
    "Total funding": "funding",
    "Funding gap": "gap",
    "Domestic share (%)": "domestic_share_pct",
}


def recalculated(book, tmp_path):
    """openpyxl saves no value beside a formula, so every one that comes back is LibreOffice's own."""
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    book.save("edited.xlsx")
    options = [f"-env:UserInstallation={(tmp_path / 'office').as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run([office, *options, "--outdir", "again", "edited.xlsx"], check=True, capture_output=True, timeout=120)
    return openpyxl.load_workbook("again/edited.xlsx", data_only=True)


def workbook(results, **options):
    projector.brief(results, "b.xlsx")
    return openpyxl.load_workbook("b.xlsx", **options)


def by_label(sheet):
    return {row[0]: row[3:] for row in sheet.iter_rows(values_only=True)}


def assert_the_worked_totals(book):
    rows, expected = by_label(book["Finance"]), [worked_plan.finance(year, True) for year in YEARS]
    for label, key in TOTALS.items():
        yearly = [row[key] for row in expected]
        total = 100 * 130_000 / sum(row["total_cost"] for row in expected) if "%" in label else sum(yearly)
        assert rows[label] == approx((*yearly, total))
    for name, year, *_, total, _, gap in book["Finance by path"].iter_rows(min_row=2, values_only=True):
        figures = worked_plan.finance(year, name == "A")
        assert (total, gap) == approx((figures["total_cost"], figures["gap"]))


def test_totals_and_gaps_are_formulas_that_hold_their_values(write):
    results = run(plan(write))
    formulas = by_label(workbook(results)["Finance"])
    assert all(cell.startswith("=") for label in (*TOTALS, "Management") for cell in formulas[label])
    assert_the_worked_totals(workbook(results, data_only=True))


def test_libreoffice_gives_the_same_totals(write, tmp_path):
    assert_the_worked_totals(recalculated(workbook(run(plan(write))), tmp_path))


def test_a_changed_amount_moves_the_gap(write, tmp_path):
    book = workbook(run(plan(write)))
    book["Finance"]["G2"].value += 1000  # services in 2004, of which management and outreach are 18.5%
    gap = by_label(recalculated(book, tmp_path)["Finance"])["Funding gap"][3]
    assert gap == approx(worked_plan.finance(2004, True)["gap"] + 1185)


def test_an_unknown_cost_has_no_formula_that_would_take_it_for_nothing(write):
    own = plan(write)
    own["baseline"]["method_use_pct"]["condom"] = 2
    rows = by_label(workbook(run(own))["Finance"])
    assert {*rows["Total cost"], *rows["Funding gap"]} == {"\u2013"}


def test_a_name_that_looks_like_a_formula_stays_text(write):
    name, own = "=1+1<b>#panic()", plan(write)
    own["cost"][0]["name"] = own["funding"][0]["name"] = name
    own["programme"] |= {"source_mix_pct": {name: 70, "private": 30}, "funded_sources": [name]}
    own["methods"] = {"pill": {"cost_per_user": 8}, "implant": {"cost_per_acceptor": 20}}
    results = run(own)
    cells = [cell for sheet in workbook(results) for row in sheet for cell in row if name in str(cell.value)]
    assert len(cells) > 4 and {cell.data_type for cell in cells} == {"s"}
    assert name in brief_text(results) and name in " ".join(pages(results))
    projector.brief(results, "b.html")
    assert "<b>#panic" not in Path("b.html").read_text(encoding="utf-8")
    projector.write(results, "out")
    assert {row["source"] for row in csv_rows("out/costed_plan_by_source.csv")} == {f"'{name}", "private"}


def test_the_brief_says_what_is_counted_and_what_it_is_not(write):
    text, saved = brief_text(run(plan(write))), worked_plan.impact()
    gaps = {year: float(f"{worked_plan.finance(year, True)['gap']:.3g}") for year in YEARS}
    assert all(f"{gap:,.0f} in {year}" in text for year, gap in gaps.items() if gap)
    for words in (
        f"saves {saved['return_low']:.2f} to {saved['return_high']:.2f}",
        "costs avoided within the plan's years, not cash",
        "count users at every source",
        '140 for each birth averted, 23 a year for each person fewer in "Infants"',
        "95 for each case of post-abortion care",
        'Nothing is saved yet in "School"',
        "both discounted by 11% a year",
        "is not carried over",
        "among adolescents is not modelled apart",
    ):
        assert words in text


@pytest.mark.parametrize(("country", "is_large"), [("Kenya", False), ("Australia", True)])
def test_the_brief_gives_growth_and_any_large_migration(country, is_large):
    results = run({"country": country, "end_year": 2030, "baseline": {"year": 2025, "tfr": 2}})
    text, last = brief_text(results), results.projection.to_dicts()[-1]
    change = last["population"] / results.projection["population"][-2] - 1
    assert f"grows by {100 * change:.2f}% a year" in text
    assert ("who immigrate" in text) == is_large


def test_a_plan_that_names_no_sources_has_its_brief_and_its_plot(results_of):
    text = re.sub(r"(?m)^(funded_sources|source_mix_pct) = .*$", "", (EXAMPLES / "ghana_2030.toml").read_text("utf-8"))
    results = results_of(text)
    html = projector.brief(results, "brief.html").paths[0].read_text("utf-8")
    assert "is for services" in html and "at these sources" not in html
    assert "finance" in projector.plots(results)
