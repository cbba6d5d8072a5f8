import random
import re
from pathlib import Path

import numpy as np
import openpyxl
import polars as pl
import pytest
import tomli
from pytest import approx

import projector
from plot_checks import drawn_texts
from support import ASFR, IN_UNION, ROOT, csv_rows, shared, toml

MODERN = "modern_prevalence_pct"
GROUPS = [f"{age:02}_{age + 4:02}" for age in range(0, 80, 5)] + ["80Plus"]
AGE_COLUMNS = [f"{sex}_{group}" for sex in "FM" for group in GROUPS]
BASE = {"year": 2019, "in_union_pct": IN_UNION, "method_mix_pct": {"pill": 50, "implant": 30, "withdrawal": 20}}
PRICES = {"pill": {"cost_per_user": 8}, "implant": {"cost_per_acceptor": 20}}
GOAL = {"name": "G", "tfr": 3.2, "year": 2025, "aim": "at_most"}


def regions(seed, count=4):
    uniform, rows = random.Random(seed).uniform, []
    for n in range(count):
        slope, use = uniform(0.05, 0.2), uniform(15, 55)
        people = {
            name: 2 * round(uniform(4000, 6000) * np.exp(-slope * (k % 17))) for k, name in enumerate(AGE_COLUMNS)
        }
        rows.append(
            {"place": f"R{n}", "tfr": uniform(3, 5), "prevalence_pct": use, "unmet_need_pct": uniform(15, 30)} | people
        )
    return rows


def run(rows, goals=(GOAL,), baseline=BASE, **top):
    plan = tomli.loads(toml(baseline, goals=goals, **{"country": "Kenya", "methods": PRICES} | top))
    return projector.run_areas(plan, pl.DataFrame(rows, infer_schema_length=None))


def assert_same(one, other):
    for key in one.columns:
        assert one[key].to_list() == approx(other[key].to_list()), key


@pytest.mark.parametrize("seed", range(3))
def test_one_areas_total_is_that_area(seed):
    results = run(regions(seed, 1))
    assert_same(results.total, results.projection)


@pytest.mark.parametrize("rule", [None, "unmet_need", "points", "floor"])
@pytest.mark.parametrize("seed", range(2))
def test_halving_an_area_or_reordering_the_rows_changes_no_total(seed, rule):
    first, *others = rows = regions(seed)
    halves = [first | {name: first[name] // 2 for name in AGE_COLUMNS} | {"place": place} for place in "AB"]
    totals = [run(table, [GOAL | {"across_areas": rule}]).total for table in (rows, [*others[::-1], *halves])]
    assert_same(*totals)


def test_the_total_by_hand():
    rows = regions(5, 2)
    for row, union, order in zip(rows, (50, 80), (1, -1), strict=True):
        row |= {"in_union_pct": union, "tfr": None} | {
            f"asfr_per_1000_{15 + 5 * n}": rate for n, rate in enumerate(ASFR[::order])
        }
    results = run(rows, [], {"year": 2019, "tfr": 3, "method_mix_pct": {"pill": 100}})
    women = np.array([[row[name] for name in AGE_COLUMNS[3:10]] for row in rows])
    in_union, use = women.sum(axis=1) * [0.5, 0.8], np.array([row["prevalence_pct"] for row in rows])
    (total,) = results.total.to_dicts()
    assert total["tfr"] == approx(((women * [ASFR, ASFR[::-1]]).sum(axis=0) / women.sum(axis=0)).sum() / 200)
    assert (total["prevalence_pct"], total["cost"]) == approx((in_union @ use / in_union.sum(), in_union @ use * 0.08))
    found = results.to_dict()["total"]
    assert found["programme"][0]["supplies"] == approx(in_union @ use * 0.15)
    assert found["against_file"] == [{"key": "tfr", "file": 3, "total": total["tfr"]}]


TARGETS = [{"tfr": 3.3}, {MODERN: 42}, {"additional_modern_users": 9000}, {"demand_satisfied_pct": 62}]


@pytest.mark.parametrize("rule", ["unmet_need", "points", "floor"])
@pytest.mark.parametrize("seed", range(4))
def test_a_shared_target_projected_forward_is_met_by_its_rule(seed, rule):
    rows, ((key, target),) = regions(seed), TARGETS[seed].items()
    results = run(rows, [{"name": "G", key: target, "year": 2025, "across_areas": rule}])
    (answer,) = results.to_dict()["total"]["goals"]
    assert answer["verdict"] == "needs_change" and results.total.filter(scenario="G")[key][-1] == approx(target)

    lever, level = "prevalence_pct" if key == "tfr" else MODERN, answer["shared_level"]
    for row, goal in zip(rows, results.goals.to_dicts(), strict=True):
        start, need = row["prevalence_pct"] * (1 if key == "tfr" else 0.8), row["unmet_need_pct"]
        wanted = {"unmet_need": start + level * need, "points": start + level, "floor": level}[rule]
        assert goal[lever] == approx(min(max(wanted, start), 100 if "demand" in key else start + need))
        assert (goal["pace_grade"] is not None) == (wanted > start)


def test_a_total_that_is_out_of_reach_already_met_or_a_budget():
    rows = regions(0)
    goals = [GOAL | {"name": str(tfr), "tfr": tfr, "across_areas": "points"} for tfr in (1, 6)]
    results = run(rows, [*goals, {"name": "B", "budget": 2e6, "year": 2025, "across_areas": "floor"}])
    far, met, _ = results.to_dict()["total"]["goals"]
    assert (far["status"], far["required"], met["verdict"]) == ("unreachable", None, "already_met")
    assert far["best"] == approx(results.total.filter(scenario="1")["tfr"][-1])
    assert results.goals.filter(name="1")["prevalence_pct"].to_list() == approx(
        [r["prevalence_pct"] + r["unmet_need_pct"] for r in rows]
    )
    assert results.total.filter(scenario="B")["cost"].sum() == approx(2e6)
    assert "out of reach for the areas together" in projector.summary(results)


def test_each_areas_own_target_and_year():
    rows = regions(1, 3)
    rows[0] |= {"target_tfr": 2.8, "target_year": 2030}
    rows[1] |= {f"target_{MODERN}": 60}
    results = run(rows)
    assert results.goals.select("target", "target_value", "year").rows() == [
        ("tfr", 2.8, 2030),
        (MODERN, 60, 2025),
        ("tfr", 3.2, 2025),
    ]
    assert (results.goals["tfr"][0], results.goals[MODERN][1]) == approx((2.8, 60)) and results.total["year"][
        -1
    ] == 2030


@pytest.mark.parametrize("lacking", [None, "R0", "R2"])
def test_a_parent_is_never_added_to_its_parts(lacking):
    rows = regions(2)
    rows[1]["parent"] = rows[2]["parent"] = "r0"
    sizes = {row["place"]: sum(row[name] for name in AGE_COLUMNS) for row in rows}
    rows = [row | (dict.fromkeys(AGE_COLUMNS) if row["place"] == lacking else {}) for row in rows]
    counted = ["R0", "R3"] if lacking == "R2" else ["R1", "R2", "R3"]
    assert run([*rows, rows[3] | {"place": "Total"}]).total["population"][0] == approx(
        sum(sizes[name] for name in counted)
    )


def census(rows, names):
    lines = [
        f"{name},{column[0]},{column[2:].replace('_', '-').replace('Plus', '+')},{row[column]}"
        for row, name in zip(rows, names, strict=True)
        for column in AGE_COLUMNS
    ]
    return "\n".join(["Region,Sex,Age,Value", *lines])


def test_a_census_is_joined_by_name_and_carried_forward(write):
    rows, names = regions(3, 2), ["Taita/Taveta", "Murang'a"]
    write(census(rows, ["TAITA TAVETA", "Múranga"]), "c.csv")
    bare = [
        {key: row[key] for key in ("tfr", "prevalence_pct")} | {"place": name}
        for row, name in zip(rows, names, strict=True)
    ]
    assert run(bare, population={"table": "c.csv"}).total["births"].to_list() == approx(
        run(rows).total["births"].to_list()
    )
    earlier = run(bare, [], BASE | {"year": 2016}, population={"table": "c.csv"}, end_year=2019).total["population"][-1]
    assert run(bare, population={"table": "c.csv", "year": 2016}).total["population"][0] == approx(earlier, rel=1e-3)
    with pytest.raises(projector.InputError, match=r'\(2\): "Taita" and "Lamu"\. .*"TAITA TAVETA"'):
        run([bare[1], bare[0] | {"place": "Taita"}, bare[0] | {"place": "Lamu"}], population={"table": "c.csv"})


def test_headers_as_people_write_them(cli, cli_json, write):
    table = write("Région,ISF,Any method (%),mCPR,Population (millions),Use,Notes\nA,4,30,25,1.250,1,x\n", "t.csv")
    area = cli_json("run", write(toml(BASE, country="Mali")), "--areas", table)["areas"]["A"]
    row, said = area["scenarios"]["baseline"][0], " ".join(area["warnings"])
    assert [row[key] for key in ("tfr", "prevalence_pct", MODERN, "population")] == approx([4, 30, 25, 1.25e6])
    assert (
        '"mCPR" as modern_prevalence_pct' in said
        and "Is it any method, or modern ones?" in said
        and "nation's age" in said
    )
    assert cli_json("indices", table)["rows"][0]["tfr"] == 4
    assert 'Which of "State" and "County"' in cli("indices", write("State,County,TFR\nA,B,3\n", "u.csv")).stderr
    assert cli_json("indices", write("place,Region,TFR\nA,B,3\n", "u.csv"))["rows"][0]["place"] == "A"
    assert '"Fert."' in cli("run", "plan.toml", "--areas", write("State,Fert.,CPR\nA,3,30\n", "u.csv")).stderr


def test_the_files_that_went_wrong(cli, cli_json):
    folder = shared("faults/areas")
    areas = cli_json("run", folder / "india.toml", "--areas", folder / "everyday_headers.csv")["areas"]
    goal = areas["Meghalaya"]["goals"][0]
    assert (goal["target_value"], areas["Bihar"]["goals"][0]["year"]) == (2.4, 2035)
    said = cli("run", folder / "india.toml", "--areas", folder / "millions.csv", "--no-plots").stdout
    assert "thousands or millions" in said and "already met" in next(
        line for line in said.splitlines() if line.startswith("Kerala")
    )
    areas = cli_json("run", folder / "kenya.toml", "--areas", folder / "own_ages.csv")["areas"]
    assert [area["scenarios"]["baseline"][0]["women_15_49"] for area in areas.values()] == approx([8400, 4200])
    assert cli_json("indices", folder / "attribute_order.xlsx")["rows"][0]["tfr_predicted"] == approx(4.53, abs=0.005)


def test_the_plot_sets_apart_those_that_have_met_their_target():
    rows = regions(0)
    rows[0]["tfr"] = 2.5
    texts = drawn_texts(projector.plots(run(rows))["gap"])
    assert {"Already met", "Needed", "R0"} <= set(texts)


def test_the_recipe_from_a_dhs_table_and_a_census_to_a_brief(cli, write):
    page = ROOT / "docs/reference/areas.md"
    blocks = dict(reversed(re.findall(r"(?s)```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"))))
    using = "Married women currently using"
    header = f"Country,Survey,Characteristic,Total fertility rate 15-49,{using} any method of contraception,"
    header += f"{using} any modern method of contraception,{using} pill,Unmet need for family planning"
    figures = {
        "North": "4.6,30,25,9,30",
        "..Upper": "4.4,35,30,9,28",
        "..Lower": "4.8,25,20,9,32",
        "South": "3.3,45,40,9,20",
    }
    write("\n".join([header, *(f"Ghana,2022 DHS,Region : {name},{own}" for name, own in figures.items())]), "dhs.csv")
    write(census(rows := regions(4, 3), ["upper", "lower", "south"]), "census.csv")
    write(blocks["toml"])
    for line in blocks["text"].splitlines():
        assert cli(*line.split()[1:], *["--no-plots"] * (" run " in line)).exit_code == 0, line
    assert cli("import", "dhs.csv", "--by", "region", "--out", "regions.csv").exit_code == 0
    assert [row["parent"] for row in csv_rows("regions.csv")] == ["", "North", "North", ""]
    people = sum(row[name] for row in rows for name in AGE_COLUMNS)
    assert people < float(csv_rows("outputs/plan/total.csv")[0]["population"]) < 1.04 * people
    book = openpyxl.load_workbook("outputs/plan/brief_en.xlsx")
    assert any("the areas together must go" in (cell.value or "") for cell in book["Summary"]["A"][:20])
    assert {row[0] for row in book["Supplies by area"].values} == {"Area", "Upper", "Lower", "South"}


def test_the_total_takes_no_contraception_away():
    rows = regions(0)
    rows[0]["tfr"] = 2.5
    with_aim, without = (run(rows, [GOAL | {"aim": aim}]) for aim in ("at_most", None))
    assert_same(with_aim.total, without.total)
    assert_same(*(own.total_programme().sort("scenario", "year", "method") for own in (with_aim, without)))


@pytest.mark.parametrize(
    ("south", "people", "is_doubted"), [(None, 17e6, False), (2e6, 5e6, True), (14e6, 17e6, False)]
)
def test_a_nation_beside_its_parts(south, people, is_doubted):
    rows = [("Kenya", None, 17e6), ("North", "Kenya", 3e6), ("South", "Kenya", south)]
    rows = [dict(zip(("place", "parent", "population"), row, strict=True)) for row in rows]
    results = run(rows, [GOAL | {"across_areas": "points"}], BASE | {"tfr": 4, "prevalence_pct": 30})
    projector.brief(results, "b.html")
    assert results.total["population"][0] == approx(people)
    assert ("Check the total" in Path("b.html").read_text(encoding="utf-8")) == is_doubted
