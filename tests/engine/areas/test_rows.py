"""How a table's rows become areas with populations."""

import pytest
from pytest import approx

import projector
from stationary_population import BASE
from support import column, last, toml


@pytest.mark.parametrize(
    ("rows", "lakhs"),
    [
        ("A;1.231;2,98\nB;33,5;2,91", 1264.5),
        ("A;1,231;2.98\nB;33.5;2.91", 1264.5),
        ("A;1,231;2,98\nB;33,5;2,91", 34.731),
        ("A;1.231;2.98\nB;1,033.5;2.91", 1034.731),
    ],
)
def test_a_scaled_population_has_the_decimal_mark_of_its_table(write, rows, lakhs):
    table = write(f"State;Population (lakh);TFR\n{rows}\n", "states.csv")
    results = projector.run_areas({"country": "India", "baseline": {"year": 2020}}, table)
    assert results.total["population"][0] == approx(lakhs * 1e5)


def test_a_bare_total_row_that_the_file_can_complete_is_still_run(write):
    indices = {"marriage_index": 0.7, "contraception_index": 0.5, "postpartum_index": 0.6}
    results = projector.run_areas({"baseline": {"year": 2020} | indices}, write("place,tfr\nA,3\nTotal,\n", "t.csv"))
    assert results.projection["tfr"].to_list() == approx([3, 15.3 * 0.7 * 0.5 * 0.6])


def test_each_area_has_its_own_total(cli_json, write):
    table = write("place,population\nA,50000\nB,300000\n", "t.csv")
    goals = [{"name": "G", "additional_modern_users": 1000, "year": 2003}]
    areas = cli_json("run", write(toml(BASE, goals=goals, country="Chad")), "--areas", table)["areas"].values()
    assert [column(area, "population", "G")[0] for area in areas] == approx([50_000, 300_000])
    assert [last(area, "additional_modern_users", "G") for area in areas] == approx([1000, 1000])


def test_areas_in_two_countries_each_keep_their_own(cli_json, run, write):
    goals = [{"name": "G", "additional_modern_users": 1e5, "year": 2003}]
    top = {"impact": {"aborted_pct": 30}, "methods": {"pill": {"discontinuation_pct": {2001: 40}}}}
    table = write("place,country\nChad,TCD\nPeru,PER\n", "t.csv")
    for name, area in cli_json("run", write(toml(BASE, goals=goals, **top)), "--areas", table)["areas"].items():
        alone = run(toml(BASE, goals=goals, country=name, **top))
        assert area["goals"][0]["required"] == approx(alone["goals"][0]["required"])
        assert area["impact"] == [approx(row) for row in alone["impact"]]
