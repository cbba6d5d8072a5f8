"""A total counts one kind of women, and a budget's remainder is stated."""

from pathlib import Path

import numpy as np
import openpyxl
import polars as pl
import pytest
from pytest import approx

import projector

ALL_WOMEN = "all_women_modern_prevalence_pct"
KEYS = ("place", "population", "tfr", "prevalence_pct", "unmet_need_pct", "in_union_pct", ALL_WOMEN)
ROWS = [("North", 4e6, 6.5, 8, 18, 70, 6), ("Mid", 10e6, 3.6, 55, 16, 58, 35), ("South", 6e6, 2.4, 72, 7, 50, 44)]
BUDGET = {"name": "G", "budget": 400e6, "year": 2030, "across_areas": "unmet_need"}
SERVICES = ("users", "acceptors", "supplies", "cost")


def run(goal, without=(), prices=None):
    rows = [dict(zip(KEYS, row, strict=True)) | ({ALL_WOMEN: None} if row[0] in without else {}) for row in ROWS]
    plan = {
        "country": "Kenya",
        "baseline": {"year": 2022, "method_mix_pct": {"pill": 50, "implant": 30, "withdrawal": 20}},
        "methods": prices or {"pill": {"cost_per_user": 8}, "implant": {"cost_per_acceptor": 20}},
        "goal": [goal],
    }
    return projector.run_areas(plan, pl.DataFrame(rows))


def in_brief(results):
    projector.brief(results, "b.html")
    return " ".join(Path("b.html").read_text(encoding="utf-8").split())


@pytest.mark.parametrize(
    "target", [{"budget": 105e6}, {"additional_modern_users": 500_000}, {"tfr": 3.3, "across_areas": None}]
)
@pytest.mark.parametrize("without", [["North"], ["Mid", "South"]])
def test_a_mixed_total_is_that_of_women_in_union(target, without):
    goal = {"name": "G", "year": 2030, "across_areas": "points"} | target
    goal = {key: value for key, value in goal.items() if value}
    mixed, none = run(goal, without), run(goal, [row[0] for row in ROWS])
    assert mixed.total.columns == none.total.columns
    for key in mixed.total.columns:
        assert mixed.total[key].to_list() == approx(none.total[key].to_list()), key
    for key in SERVICES:
        assert mixed.total_programme()[key].to_list() == approx(none.total_programme()[key].to_list()), key
    assert set(mixed.total_programme()["women_counted"]) == {mixed.to_dict()["total"]["women_counted"]} == {"in_union"}
    assert set(mixed.programme.filter(~pl.col("place").is_in(without))["women_counted"]) == {"all"}
    said = [[text for text in own.warnings if "the total's users" in text] for own in (mixed, none)]
    assert without[0] in said[0][0] and not said[1]


@pytest.mark.parametrize(("without", "words"), [([], "count all women."), (["North"], "count only women in union.")])
def test_the_totals_users_by_hand(without, words):
    results = run(BUDGET, without)
    women = results.projection.filter(scenario="baseline", year=2022)["women_15_49"].to_numpy()
    shares = [0.8 * row[3] * row[5] / 100 if without else row[6] for row in ROWS]
    assert results.total["modern_users"][0] == approx(women @ shares / 100)
    assert words in " ".join(projector.summary(results).split()) and words in in_brief(results)


def test_the_sheet_of_supplies_says_whom_each_row_counts():
    projector.brief(run(BUDGET, ["North"]), "b.xlsx")
    header, *rows = openpyxl.load_workbook("b.xlsx")["Supplies by area"].values
    assert header[-1] == "Women counted"
    assert {(row[0], row[-1]) for row in rows} == {
        ("North", "Women in union"),
        ("Mid", "All women"),
        ("South", "All women"),
    }


@pytest.mark.parametrize("limit", [None, 60])
def test_what_is_unspent_of_a_shared_budget(limit):
    prices = {"pill": {"cost_per_user": 10}, "implant": {"cost_per_user": 10}}
    results = run(BUDGET | ({"limit": limit} if limit else {}), ["North"], prices)
    spent = 0
    for place, _, _, use, need, in_union, _ in ROWS:
        women = results.projection.filter(place=place, scenario="G")["women_15_49"].to_numpy()
        end = max(min(use + need, limit or 100), use)
        spent += 10 * 0.8 * in_union / 100 * women @ np.linspace(use, end, 9) / 100
    (goal,) = results.to_dict()["total"]["goals"]
    assert (goal["unspent"], goal["budget_from"]) == approx((400e6 - spent, 2022))
    words = f"{(400e6 - spent) / 1e6:.0f} million is unspent"
    assert words in " ".join(projector.summary(results).split()) and words in in_brief(results)


@pytest.mark.parametrize(("budget", "words"), [(105e6, "takes the areas together"), (1e6, "is too small")])
def test_a_budget_that_leaves_nothing(budget, words):
    said = " ".join(projector.summary(run(BUDGET | {"budget": budget}, ["North"])).split())
    assert words in said and "unspent" not in said


def test_what_is_unspent_of_each_areas_own_budget():
    results = run({"name": "G", "budget": 400e6, "year": 2030})
    (goal,) = results.to_dict()["total"]["goals"]
    assert goal["unspent"] == approx(3 * 400e6 - results.total.filter(scenario="G")["cost"].sum())
    assert "is unspent" in " ".join(projector.summary(results).split())
