"""The whole cost, funding, the gap, what money buys, and savings."""

import random

import polars as pl
import pytest
from pytest import approx

import projector
import worked_plan
from support import warned
from worked_plan import YEARS, plan, run

ON_USE = {"year": 2004, "solve_for": "modern_prevalence_pct"}


def impact_of(results, name="A"):
    return results.impact.filter(scenario=name).to_dicts()[0]


def test_every_field_of_the_worked_case(write):
    results = run(plan(write))
    expected = [
        {"scenario": name, "year": year, **worked_plan.finance(year, name == "A")}
        for name in ("baseline", "A")
        for year in YEARS
    ]
    assert results.finance.to_dicts() == [approx(row) for row in expected] == results.to_dict()["finance"]
    assert {bool(row["gap"]) for row in expected} == {True, False}
    assert {key: impact_of(results)[key] for key in worked_plan.impact()} == approx(worked_plan.impact())
    births = [worked_plan.births(year, True) * 60 / 760 for year in (2000, *YEARS)]
    assert results.projection.filter(scenario="A")["births_15_19"].to_list() == approx(births)


def test_the_costed_plan_by_source(write):
    results = run(plan(write))
    rows = results.costed_plan_by_source.filter(scenario="A", year=2002)
    pill = rows.filter(method="pill", source="private").to_dicts()[0]
    assert (pill["cost_per_user"], pill["cost"]) == approx((13 * 1.07**2, 6300 * 0.3 * 13 * 1.07**2))
    assert rows.filter("is_funded")["cost"].sum() == approx(worked_plan.finance(2002, True)["services_cost"])
    assert rows["cost"].sum() == approx(results.costed_plan.filter(scenario="A", year=2002)["cost"].sum())


def test_the_money_keys_change_no_other_figure(write):
    whole = plan(write)
    bare = plan(write, cost=None, funding=None, savings=None)
    del bare["programme"]["funded_sources"]
    with_money, without = run(whole), run(bare)
    assert with_money.projection.equals(without.projection) and with_money.programme.equals(without.programme)
    assert impact_of(with_money)["extra_cost"] == impact_of(without)["extra_cost"]
    assert without.finance["total_cost"].to_list() == without.projection.filter(pl.col("year") > 2000)["cost"].to_list()
    assert without.finance["gap"].null_count() == len(without.finance), "no funding given is not the same as none"


def random_plan(write, seed):
    uniform = random.Random(seed).uniform

    def amount(scale):
        by_year = {str(year): uniform(0.1, 1) * scale for year in YEARS if uniform(0, 1) < 0.7}
        return by_year if by_year and uniform(0, 1) < 0.6 else uniform(0.1, 1) * scale

    costs = [{"name": f"C{n}", "amount": amount(9000), "ongoing": uniform(0, 1) < 0.5} for n in range(3)]
    costs += [{"name": f"S{n}", "share_of_services_pct": uniform(2, 30), "ongoing": n == 0} for n in range(2)]
    funding = [{"name": f"F{n}", "amount": amount(40_000), "domestic": n == 1} for n in range(3)]
    own = plan(write, cost=costs, funding=[*funding, {"name": "Base", "amount": 45_000}], scenario=None)
    own["programme"]["inflation_pct"] = uniform(1, 15)
    return own | {"plan_from": 2001} if seed % 2 else {key: own[key] for key in own if key != "plan_from"}


@pytest.mark.parametrize("seed", range(6))
def test_the_parts_add_up_in_every_year(write, seed):
    own = random_plan(write, seed) | {"goal": [{"name": "G", "modern_prevalence_pct": 48, **ON_USE}]}
    results = run(own)

    def typed(line, year):
        return line["amount"].get(str(year), 0) if isinstance(line["amount"], dict) else line["amount"]

    for row in results.finance.to_dicts():
        year, index = row["year"], (1 + own["programme"]["inflation_pct"] / 100) ** (row["year"] - 2000)
        services = results.programme.filter(scenario=row["scenario"], year=year, source="public")["cost"].sum()
        lines = [line for line in own["cost"] if line["ongoing"] or row["scenario"] == "G"]
        other = sum(typed(line, year) * index for line in lines if "amount" in line)
        other += services * sum(line.get("share_of_services_pct", 0) for line in lines) / 100
        funding = sum(typed(line, year) for line in own["funding"])
        found = row["services_cost"], row["other_cost"], row["total_cost"], row["funding"], row["gap"]
        assert found == approx((services, other, services + other, funding, max(services + other - funding, 0)))
    assert results.goals["plan_cost"].item() == approx(results.finance.filter(scenario="G")["total_cost"].sum())


@pytest.mark.parametrize("seed", range(6))
def test_a_budget_equal_to_a_goals_cost_buys_that_goal(write, seed):
    own, level = random_plan(write, seed), random.Random(seed).uniform(37, 60)
    cost = run(own | {"goal": [{"modern_prevalence_pct": level, **ON_USE}]}).goals["plan_cost"].item()
    bought = run(own | {"goal": [{"budget": cost, **ON_USE}]}).goals
    assert (bought["required"].item(), bought["plan_cost"].item()) == approx((level, cost))


@pytest.mark.parametrize("seed", range(4))
def test_more_funding_never_buys_less(write, seed):
    own, levels = random_plan(write, seed) | {"goal": [{"budget": "funding", **ON_USE}]}, []
    for n in range(6):
        own["funding"].append({"name": f"More {n}", "amount": {str(random.Random(n).choice(YEARS)): 20_000 * 2**n}})
        goal = run(own).goals.to_dicts()[0]
        levels.append(goal["modern_prevalence_pct"])
    assert levels == sorted(levels) and levels[0] < levels[-1]


@pytest.mark.parametrize(
    ("goal", "funding"), [({}, 263_000), ({"year": 2003}, 221_000), ({"budget_from": 2003}, 79_000)]
)
def test_funding_as_a_budget_is_that_of_the_budgets_years(write, goal, funding):
    results = run(plan(write, goal=[{"budget": "Funding", **ON_USE, **goal}]))
    assert results.goals["target_value"].item() == funding


def test_the_answer_names_the_years_that_are_short_though_the_total_is_covered(write):
    funding = [{"name": "Early", "amount": {"2001": 200_000, "2002": 20_000, "2003": 110_000}}]
    results = run(plan(write, funding=funding, goal=[{"name": "G", "budget": "funding", **ON_USE}]))
    rows = results.finance.filter(scenario="G")
    assert rows["total_cost"].sum() == approx(330_000)
    assert rows.filter(pl.col("gap") > 0)["year"].to_list() == [2002, 2004]
    assert warned(results.to_dict(), "falls short in 2002 and 2004")
    answer = projector.summary(results).splitlines()[3]
    assert "covers the total" in answer and "in 2002 and" in answer and "in 2003" not in answer


def test_funding_that_is_spent_exactly_leaves_no_gap(write):
    own = plan(write, end_year=2001, scenario=None, cost=None, funding=[{"name": "F", "amount": 61_234.5}])
    results = run(own | {"goal": [{"name": "G", "budget": "funding", "year": 2001}]})
    assert results.finance.filter(scenario="G").select("total_cost", "gap").row(0) == (approx(61_234.5), 0)


def test_funding_that_cannot_keep_up_use_says_what_it_can_keep(write):
    results = run(plan(write, goal=[{"budget": "funding", "year": 2004}]))
    goal = results.goals.to_dicts()[0]
    assert goal["required"] < 45 and not goal["is_plan"]
    assert f"only if use falls steadily to a prevalence of {goal['required']:.1f}%" in projector.summary(results)


def test_a_missing_price_makes_the_total_unknown(write):
    own = plan(write, goal=[{"modern_prevalence_pct": 45, **ON_USE}])
    own["baseline"]["method_use_pct"]["condom"] = 2
    results = run(own)
    for key in ("services_cost", "other_cost", "total_cost", "gap", "domestic_share_pct"):
        assert results.finance[key].null_count() == len(results.finance)
    assert results.goals["plan_cost"].item() is None and impact_of(results)["return_low"] is None
    assert "The cost and the gap are not known, because the plan does not have a price for every" in projector.summary(
        results
    )


def test_a_method_that_the_plan_does_not_pay_for_needs_no_price(write):
    own = plan(write, goal=[{"budget": 400_000, **ON_USE}])
    own["baseline"]["method_use_pct"]["condom"] = 2
    own["methods"]["condom"] = {"source_mix_pct": {"private": 100}}
    results = run(own)
    assert results.finance["total_cost"][0] == approx(worked_plan.finance(2001, False)["total_cost"])
    assert results.goals["plan_cost"].item() == approx(400_000)


@pytest.mark.parametrize(
    ("changes", "account"),
    [
        ({"impact": None}, "savings_by_fertility"),
        ({"savings": {"per_person": {"Infants": 23}}}, "savings_by_fertility"),
        ({"savings": {"per_post_abortion_case": 95}}, "savings_by_users"),
        ({"scenario": [{"name": "A", "in_union_pct": {"2004": 50}}]}, "savings_by_fertility"),
    ],
)
def test_with_one_account_both_ends_are_that_one(write, changes, account):
    found = impact_of(run(plan(write, **changes)))
    assert found["savings_low"] == found["savings_high"] == found[account] > 0


def test_there_are_no_default_prices(write):
    assert "savings_low" not in run(plan(write, savings=None)).impact


def test_the_return_is_against_the_reference_that_the_file_chooses(write):
    own = plan(write)
    own["scenario"].append({"name": "B", "method_use_pct": {"implant": {"2004": 11}}})
    against_nothing = run(own)
    own["impact"]["against"] = "B"
    against_b = run(own)
    for key in ("extra_total_cost", "savings_by_fertility", "savings_by_users"):
        assert impact_of(against_b)[key] == approx(
            impact_of(against_nothing)[key] - impact_of(against_nothing, "B")[key]
        )
    assert impact_of(against_b, "baseline")["return_low"] is None, "it costs less than the reference"


def test_the_trend_bears_only_the_ongoing_costs(write):
    own = plan(write, scenario=[{"name": "A", "modern_prevalence_pct": "trend"}])
    own["impact"]["against"] = "trend"
    results = run(own)
    services = results.finance.filter(scenario="A")["services_cost"].sum()
    assert impact_of(results)["extra_total_cost"] == approx(9000 * 1.07 + 2500 * 1.07**3 + 0.065 * services)


def test_the_return_beyond_the_trend_is_that_against_it(write):
    own = plan(write, scenario=[{"name": "A", "modern_prevalence_pct": {"2004": 55}}])
    found = impact_of(run(own))
    own["impact"]["against"] = "trend"
    against_trend = impact_of(run(own))
    assert found["return_low_beyond_trend"] == approx(against_trend["return_low"]) != approx(found["return_low"])


def test_an_early_goal_does_not_hide_the_later_gap(write):
    results = run(plan(write, goal=[{"name": "G", "modern_prevalence_pct": 38, **ON_USE, "year": 2002}]))
    later = float(f"{results.finance.filter(pl.col('year') > 2002, scenario='G')['gap'].sum():.3g}")
    assert f"a further gap of {later:,.0f} XOF from 2003 to 2004" in projector.summary(results)


def test_savings_by_one_account_draw_a_warning(write):
    assert warned(run(plan(write, impact=None)).to_dict(), "Savings have no range", "aborted_pct")
