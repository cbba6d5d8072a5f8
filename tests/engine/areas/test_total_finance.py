"""Other costs and funding belong to the total of the areas."""

from pathlib import Path

import polars as pl
import pytest
from pytest import approx

import projector

KEYS = ("place", "population", "tfr", "prevalence_pct", "unmet_need_pct", "in_union_pct")
ROWS = [("North", 4e6, 6.5, 8, 18, 70), ("Mid", 10e6, 3.6, 55, 16, 58), ("South", 6e6, 2.4, 72, 7, 50)]
YEARS = range(2023, 2027)
SHARED = {"name": "G", "year": 2026, "across_areas": "unmet_need"}


def run(goal, rows=ROWS, keys=KEYS, **changes):
    plan = {
        "country": "Kenya",
        "plan_from": 2023,
        "baseline": {"year": 2022, "method_mix_pct": {"pill": 50, "implant": 30, "withdrawal": 20}},
        "methods": {"pill": {"cost_per_user": 8}, "implant": {"cost_per_acceptor": 20}},
        "programme": {"source_mix_pct": {"public": 75, "shop": 25}, "funded_sources": ["public"], "inflation_pct": 4},
        "cost": [{"name": "C", "amount": {"2024": 3e6}}, {"name": "S", "share_of_services_pct": 10, "ongoing": True}],
        "funding": [{"name": "F", "amount": {"2023": 30e6, "2024": 9e6, "2025": 9e6}}],
        "savings": {"per_birth": 100},
        "impact": {"aborted_pct": 30},
        "goal": [goal],
    }
    return projector.run_areas(plan | changes, pl.DataFrame(rows, keys, orient="row"))


@pytest.mark.parametrize("goal", [SHARED | {"prevalence_pct": 52}, {"name": "G", "year": 2026, "prevalence_pct": 60}])
def test_the_total_bears_each_line_once(goal):
    results = run(goal)
    for row in results.finance.to_dicts():
        path = results.total.filter(scenario=row["scenario"], year=row["year"])
        fixed = 3e6 * 1.04**2 * (row["year"] == 2024 and row["scenario"] == "G")
        assert row["total_cost"] == approx(0.75 * path["cost"].item() * 1.1 + fixed)
    assert results.finance["funding"].to_list() == [30e6, 9e6, 9e6, 0] * 2
    whole = results.to_dict()
    assert whole["total"]["finance"] == results.finance.to_dicts()
    assert {(row["other_cost"], row["funding"]) for row in whole["areas"]["Mid"]["finance"]} == {(0, None)}


def test_the_total_has_the_return_and_an_area_has_only_its_savings():
    results = run({"name": "G", "year": 2026, "prevalence_pct": 60})  # the South would need less, so it keeps its use
    total, areas = results.to_dict()["total"]["savings"][0], results.impact.filter(pl.col("place") != "South")
    costs = dict(results.finance.group_by("scenario").agg(pl.sum("total_cost")).rows())
    savings = sorted(areas[key].sum() for key in ("savings_by_fertility", "savings_by_users"))
    assert [total["savings_low"], total["savings_high"]] == approx(savings)
    assert total["return_low"] == approx(savings[0] / (costs["G"] - costs["baseline"]))
    assert results.impact["return_low"].null_count() == 3


def test_shared_funding_pays_for_the_whole_cost_and_names_the_short_years():
    results = run(SHARED | {"budget": "funding"})
    assert results.finance.filter(scenario="G")["total_cost"].sum() == approx(48e6)
    assert "covers the total" in projector.summary(results) and "in 2026" in projector.summary(results)
    written = {path.name for path in projector.write(results, "out").paths}
    assert {"finance.csv", "finance.png", "total_savings.csv"} <= written
    projector.brief(results, "b.html")
    assert "Cost, funding and gap, the areas together" in Path("b.html").read_text(encoding="utf-8")


def test_funding_is_not_given_whole_to_each_area():
    with pytest.raises(projector.InputError, match="funding belongs to the total"):
        run({"name": "G", "year": 2026, "budget": "funding"})


def test_money_without_a_total_is_not_dropped_in_silence():
    results = run({"tfr": 3, "year": 2026}, [(row[0], *row[2:]) for row in ROWS], (KEYS[0], *KEYS[2:]))
    assert any("[[cost]] and [[funding]] are left out" in warning for warning in results.warnings)
