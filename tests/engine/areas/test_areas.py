from pathlib import Path

import pytest
from pytest import approx

from projector.results import areas
from support import BANGLADESH, IN_UNION, csv_rows, toml, warned

SCENARIOS = [{"prevalence_pct": {2020: 65}}]
GOALS = [{"tfr": 2.1, "year": 2020, "limit": 70}]
AGES = ",".join(f"in_union_pct_{age}" for age in range(15, 50, 5))
TABLE = f"""place,year,tfr,prevalence_pct,{AGES}
=North,,5.5,20,,,,,,,
South,2010.6,2.0,70,{",".join(map(str, IN_UNION))}
East,,3.0,..,,,,,,,
West,,2.5,60,,,,,,,
"""
ROWS = {
    "=North": {"tfr": 5.5, "prevalence_pct": 20},
    "South": {"year": 2010, "tfr": 2.0, "prevalence_pct": 70, "in_union_pct": IN_UNION},
    "East": {"tfr": 3.0},
    "West": {"tfr": 2.5, "prevalence_pct": 60},
}


def test_each_area_equals_its_own_run(cli_json, write, run):
    found = cli_json("run", write(toml(BANGLADESH, SCENARIOS, GOALS)), "--areas", write(TABLE, "t.csv"))["areas"]
    assert list(found) == list(ROWS)
    for place, row in ROWS.items():
        alone = run(toml(BANGLADESH | row, SCENARIOS, GOALS))
        assert found[place]["baseline"] == alone["baseline"]
        assert found[place]["goals"][0] == approx(alone["goals"][0])
        assert found[place]["scenarios"]["A"] == alone["scenarios"]["A"]
    assert warned(found["East"], "no prevalence_pct", "file's value") and not warned(found["West"], "file's value")


def test_the_csv_files_keep_the_tables_order_and_there_is_no_json(cli, write, monkeypatch):
    monkeypatch.setattr(areas, "_ROWS_AT_A_TIME", 100)
    result = cli("run", write(toml(BANGLADESH, SCENARIOS, GOALS)), "--areas", write(TABLE, "t.csv"), "--no-plots")
    assert "can be reached in 1 of 3 areas" in result.stdout and "1 other area has already met it" in result.stdout
    assert not list(Path("outputs/plan").glob("[!.]*.json"))
    projection = csv_rows("outputs/plan/projection.csv")
    assert [row["place"] for row in projection] == ["'=North"] * 42 + ["South"] * 33 + ["East"] * 42 + ["West"] * 42
    assert {row["in_union_pct_15"] for row in projection if row["place"] == "South"} == {"35.1"}
    assert [row["status"] for row in csv_rows("outputs/plan/goals.csv")] == [
        "unreachable",
        "solved",
        "unreachable",
        "solved",
    ]


def test_all_bad_rows_are_named_together(cli, write):
    table = (
        "place,year,tfr,prevalence_pct,effectiveness\nA,,x,50,\nB,,3,50,\nC,,3,99,1\nB,,3,50,\nD,2021,3,50,\nE,,,50,\n"
    )
    plan = toml({"year": 2007, "effectiveness": 0.9}, goals=GOALS)
    result = cli("run", write(plan), "--areas", write(table, "t.csv"))
    assert result.exit_code == 2 and not Path("outputs").exists()
    assert [line.split(",")[0].strip() for line in result.stderr.splitlines()[1:]] == [
        f"line {n}" for n in (2, 4, 5, 6, 7)
    ]


@pytest.mark.parametrize(
    ("table", "prevalence", "modern"),
    [
        ("place,prevalence_pct\nA,30", 30, 30 * 47.5 / 55.8),
        ("place,prevalence_pct,modern_prevalence_pct\nA,30,10", 30, 10),
        ("place,method_use_pct_pill,method_use_pct_withdrawal\nA,20,5", 25, 20),
        ("place,method_mix_pct_pill\nA,100", 55.8, 55.8),
    ],
)
def test_a_rows_use_displaces_the_national_totals(cli_json, write, table, prevalence, modern):
    area = cli_json("run", "bangladesh_2020", "--areas", write(table, "t.csv"))["areas"]["A"]
    assert (area["baseline"]["prevalence_pct"], area["baseline"]["modern_prevalence_pct"]) == approx(
        (prevalence, modern)
    )
    assert warned(area, "no tfr")
    assert warned(area, "file's effectiveness sets the level") == ("method" in table)


def test_an_areas_tfr_keeps_the_files_marriage_index(cli_json, write):
    plan = write(toml({"year": 2020, "tfr": 4, "marital_tfr": 6}))
    found = cli_json("run", plan, "--areas", write("place,tfr\nA,2.4", "t.csv"))["areas"]
    assert found["A"]["baseline"]["marriage_index"] == approx(4 / 6)


def test_an_areas_modern_use_needs_a_total_if_the_files_traditional_use_is_unknown(cli, write):
    result = cli("run", write(toml()), "--areas", write("place,modern_prevalence_pct\nA,20", "t.csv"))
    assert result.exit_code == 2 and "needs prevalence_pct too" in result.stderr
