"""Each area gets its own people, and nobody is counted twice."""

import random

import polars as pl
import pytest
from pytest import approx

import projector
from support import shared, toml

AGES = ["00_09", "10_19", "20_29", "30_39", "40_49", "50_59", "60_69", "70Plus"]
SHARES = [0.235, 0.225, 0.185, 0.135, 0.09, 0.06, 0.04, 0.03]
BASELINE = {"year": 2022, "tfr": 3.5, "prevalence_pct": 50, "modern_prevalence_pct": 45, "in_union_pct": 60}


def census(header, *rows):
    """Each row is its labels and its people."""
    lines = [f"{header}," + ",".join(f"{sex}_{age}" for sex in "FM" for age in AGES)]
    lines += [f"{labels}," + ",".join(f"{n * share / 2:.10g}" for share in SHARES * 2) for labels, n in rows]
    return "\n".join(lines) + "\n"


@pytest.fixture
def areas(write):
    def areas(table, people=None, baseline=BASELINE, **settings):
        plan = {"country": "Kenya", "baseline": baseline, "areas": {"table": str(write(table, "areas.csv"))} | settings}
        return projector.run_areas(
            plan | ({"population": {"table": str(write(people, "census.csv"))}} if people else {})
        )

    return areas


def people_of(results):
    return {place: round(count) for place, count in results.projection.select("place", "population").rows()}


def total(results):
    return round(results.total["population"][0])


def says(results, *words):
    return any(all(word in warning for word in words) for warning in results.warnings)


COUNTIES = census(
    "County,Code,SubCounty",
    ("Lake,,ALL", 6e5), ("Lake,L1,Lake", 1e5), ("Lake,L2,Hills", 2e5), ("Lake,L3,Newtown", 3e5),
    ("Coast,C1,Port", 25e4), ("Coast,C2,Newtown", 15e4),
)  # fmt: skip


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("place,tfr\nLake,3\nHills,3\nPort,3\n", {"Lake": 1e5, "Hills": 2e5, "Port": 25e4}),
        ("place,tfr\nLake,3\nCoast,3\n", {"Lake": 6e5, "Coast": 4e5}),
        ("place,parent,tfr\nNewtown,Coast,3\nNewtown,Lake,3\n", {"Newtown (Coast)": 15e4, "Newtown (Lake)": 3e5}),
        (
            "Region,District,tfr\nCoast,Newtown,3\nLake,Lake,3\nLake,Hills,3\n",
            {"Newtown": 15e4, "Lake": 1e5, "Hills": 2e5},
        ),
        ("place,code,tfr\nNewtown,C2,3\nThe hills,L2,3\n", {"Newtown": 15e4, "The hills": 2e5}),
        ("place,parent,tfr\nLake,,3\nLake,Lake,3\n", {"Lake": 6e5, "Lake (Lake)": 1e5}),
    ],
    ids=["sub-counties", "counties", "by parent", "two columns", "by code", "a part with its parent's name"],
)
def test_a_place_is_joined_by_name_parent_level_and_code(areas, table, expected):
    assert people_of(areas(table, COUNTIES)) == expected


def test_namesakes_that_nothing_tells_apart_are_asked_about(areas):
    table = "place,tfr\nNewtown,3\nHills,3\n"
    with pytest.raises(projector.InputError, match='"Lake, Newtown" and "Coast, Newtown"'):
        areas(table, COUNTIES)
    assert people_of(areas(table, COUNTIES, names={"Newtown": "Coast, Newtown"}))["Newtown"] == 15e4


def test_a_name_at_two_levels_with_no_other_clue_draws_a_warning(areas):
    results = areas("place,tfr\nLake,3\n", COUNTIES)
    assert people_of(results) == {"Lake": 6e5} and says(results, "several levels")


def test_a_namesake_is_not_taken_from_another_parent(areas):
    people = census("State,Town", ("North,New", 1e5), ("South,Old", 2e5))
    with pytest.raises(projector.InputError, match=r'not in \S*census.csv \(1\): "New \(South\)"'):
        areas("place,parent,tfr\nNew,North,3\nNew,South,3\n", people)


def test_codes_that_the_names_contradict_are_not_used(areas):
    people = census("Code,Town", ("1,Port", 1e5), ("2,Hills", 2e5))
    assert people_of(areas("place,code,tfr\nHills,1,3\nPort,2,3\n", people)) == {"Hills": 2e5, "Port": 1e5}


def test_a_near_spelling_is_suggested_and_never_assumed(areas):
    table = "place,tfr\nHils,3\nPort,3\n"
    with pytest.raises(projector.InputError, match=r'names = \{ "Hils" = "Hills" \} under \[areas\]'):
        areas(table, COUNTIES)
    assert total(areas(table, COUNTIES, names={"Hils": "Hills"})) == 45e4


def test_a_region_may_be_a_list_of_districts(areas):
    table = "place,tfr\nUplands,3\nPort,3\n"
    assert people_of(areas(table, COUNTIES, names={"Uplands": ["Hills", "L3"]}))["Uplands"] == 5e5
    with pytest.raises(projector.InputError, match='"Hils", for "Uplands"'):
        areas(table, COUNTIES, names={"Uplands": ["Hils", "L3"]})
    with pytest.raises(projector.InputError, match="one and the same"):
        areas(table, COUNTIES, names={"Uplands": ["Hills", "Port"]})


@pytest.mark.parametrize(("rows", "people"), [("Coast,Port,Hills", 6e5), ("Coast,Port,C2,Hills", 6e5)])
def test_an_area_within_another_by_the_census_is_not_added_to_it(areas, rows, people):
    table = "place,tfr\n" + "".join(f"{name},3\n" for name in rows.split(","))
    assert total(areas(table, COUNTIES, names={"C2": "C2"} if "C2" in rows else {})) == people


def test_namesakes_with_no_people(areas):
    results = areas("place,parent,tfr\nNewtown,North,3\nOldtown,North,3\nNewtown,South,2\nIsland,Island,1.6\n")
    assert list(results.to_dict()["areas"]) == ["Newtown (North)", "Oldtown", "Newtown (South)", "Island"]


def table_of(*rows):
    return "State,TFR,Population\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


A, B, C, D, E = ("A", 3.6, 4e6), ("B", 4.3, 3e6), ("C", 4.4, 2e6), ("D", 5.5, 6.5e6), ("E", 2.5, 1.2e6)
EAST, WEST, ALL = ("Mashariki", 4.0, 9e6), ("Magharibi", 5.0, 7.7e6), ("Jumla", 4.5, 16.7e6)


@pytest.mark.parametrize(
    "rows",
    [
        [EAST, A, B, C, WEST, D, E],
        [A, B, C, EAST, D, E, WEST, ALL],
        [ALL, EAST, A, B, C, WEST, D, E],
        [EAST, WEST, A, B, C, D, E],
        [ALL, EAST, WEST, A, B, C, D, E],
        [A, D, ALL, B, E, C],
        [EAST, A, B, C, D, E],
    ],
    ids=range(7),
)
def test_a_total_is_known_by_its_sum_in_any_language(areas, rows):
    results = areas(table_of(*rows))
    assert total(results) == 16.7e6
    assert all(says(results, f'"{row[0]}": its people are the sum of') for row in rows if row in (EAST, WEST, ALL))


def test_a_total_with_no_figures_is_left_out(areas):
    results = areas(table_of(A, B, C, ("Jumla", "", 9e6)), baseline={"year": 2022})
    assert total(results) == 9e6 and says(results, "Jumla", "left out")


def test_a_sum_is_not_listed_among_the_areas(areas):
    assert sorted(areas(table_of(A, B, C, EAST, D)).gaps()["place"]) == ["A", "B", "C", "D"]


def test_nacional_is_a_total_by_its_name(areas):
    assert total(areas(table_of(A, B, ("Nacional", 4, 7.5e6)))) == 7e6


def test_a_sum_by_chance_is_still_an_area(areas):
    assert total(areas(table_of(("Big", 2.0, 7e6), A, B))) == 14e6, "its TFR is not that of the two together"
    results = areas(table_of(("Big", 3.6, 7e6), A, ("B", 3.6, 3e6)))
    assert total(results) == 14e6 and says(results, "may be chance")
    rows = "".join(f"{name},{tfr},{people},1\n" for name, tfr, people in (EAST, A, B, C))
    assert total(areas("State,TFR,Population,level\n" + rows)) == 18e6


@pytest.mark.parametrize("seed", range(6))
def test_no_row_of_a_long_random_table_is_taken_for_a_total(areas, seed):
    dice = random.Random(seed)
    rows = [(f"Area {n}", round(dice.uniform(3, 4), 1), 1000 * dice.randint(20, 300)) for n in range(400)]
    assert total(areas(table_of(*rows))) == sum(row[2] for row in rows)


def test_a_whole_that_is_far_from_the_uns_count_draws_a_warning(areas):
    assert says(areas(table_of(A, B)), "against the UN's")
    assert not says(areas(table_of(("A", 3, 3e7), ("B", 3, 2.4e7))), "against the")


def test_a_unit_in_the_footer_applies_to_each_area(areas):
    people = census("Province", ("North", 3000), ("South", 1000)) + "\nUnits:\nin thousands\n"
    assert total(areas("place,tfr\nNorth,3\nSouth,3\n", people)) == 4e6


def test_the_headers_of_dhis2(areas):
    header = (
        'organisationunitid,organisationunitname,TFR,"mCPR (Married Women, %)","Total Unmet Need (Married Women, %)"'
    )
    results = areas(f"{header}\nx1,Lake,3.5,55,14\nx2,Hills,4.2,44,19\n", baseline={"year": 2022})
    assert results.projection.select("modern_prevalence_pct", "unmet_need_pct").rows() == [
        approx((55, 14)),
        approx((44, 19)),
    ]


DHS = "CountryName,SurveyYear,IndicatorId,CharacteristicCategory,CharacteristicLabel,Value\n" + "".join(
    f"{country},{year},{indicator},Region,{region},{value + (year - 2022) / 10 + (country == 'Chad')}\n"
    for country in ("Kenya", "Chad")
    for year in (2014, 2022)
    for region, tfr in (("Lake", 4.0), ("..Lake", 3.0), ("..Hills", 4.4), ("..Newtown", 4.1), ("Coast", 3.5))
    for indicator, value in (("FE_FRTR_W_TFR", tfr), ("FP_CUSM_W_ANY", 50), ("FP_CUSM_W_MOD", 45))
)


@pytest.mark.parametrize(("year", "change"), [(2022, 0), (2014, -0.8), (2025, 0)])
def test_a_dhs_file_needs_no_import(areas, year, change):
    results = areas(DHS, COUNTIES, baseline={"year": year, "in_union_pct": 60})
    first = results.projection.group_by("place", maintain_order=True).first()
    assert first["tfr"].to_list() == approx([tfr + change for tfr in (4, 3, 4.4, 4.1, 3.5)])
    assert first["population"].to_list() == approx([6e5, 1e5, 2e5, 3e5, 4e5]) and total(results) == 1e6


def test_a_real_dhs_file_gives_what_its_import_gives(cli):
    source = shared("data/family_planning/fp2020_subnational_gha.csv")
    cli("import", source, "--by", "region", "--survey", "latest", "--out", "regions.csv")
    plan = {"country": "Ghana", "baseline": {"year": 2023, "tfr": 4}}
    assert projector.run_areas(plan, source).projection.equals(projector.run_areas(plan, "regions.csv").projection)


def test_the_plan_keeps_its_table(write, cli, cli_json, tmp_path):
    (tmp_path / "plans").mkdir()
    write(table_of(A, B), "plans/mine.csv")
    write(table_of(C, D), "other.csv")
    write('country = "Kenya"\nend_year = 2025\n[areas]\ntable = "mine.csv"\n[baseline]\nyear = 2022\n', "plans/p.toml")
    assert list(cli_json("run", "plans/p.toml")["areas"]) == ["A", "B"]
    assert list(cli_json("run", "plans/p.toml", "--areas", "other.csv")["areas"]) == ["C", "D"]
    assert cli("check", "plans/p.toml").exit_code == cli("brief", "plans/p.toml", "--format", "html").exit_code == 0
    assert "there is no file" in cli("run", "plans/p.toml", "--set", "areas.table=made_up_districts.csv").stderr


def test_the_total_has_the_plots_of_one_run():
    frame = pl.DataFrame([A, B], ["place", "tfr", "population"], orient="row")
    plan = {"country": "Kenya", "baseline": BASELINE, "goal": [{"tfr": 3, "year": 2030, "across_areas": "points"}]}
    results = projector.run_areas(plan, frame)
    plots = projector.plots(results)
    assert {"gap", "tfr", "prevalence", "modern_use", "population", "pyramid", "users", "costed_plan"} == set(plots)
    assert plots["tfr"].data["value"].min() == approx(3)
    bars = plots["pyramid"].data
    ends = results.total.filter(pl.col("year").is_in([2022, 2030]), scenario=results.headline_path)["population"]
    assert bars["people"].abs().groupby(bars["panel"], observed=True).sum().tolist() == approx(ends.to_list())


@pytest.mark.parametrize("label", ["Ensemble région", "Subtotal", "Total région", "Jumla"])
@pytest.mark.parametrize("order", [1, -1])
def test_the_subtotal_of_a_region_with_one_district(areas, label, order):
    rows = [("Capital,City", 312_347), (f"Capital,{label}", 312_347)][::order]
    people = census("Region,District", *rows, ("Lake,A", 1e5), ("Lake,B", 25e4))
    assert people_of(areas("Region,TFR\nCapital,3\nLake,4\n", people)) == {"Capital": 312_347, "Lake": 350_000}


@pytest.mark.parametrize("label", ["Sous-total", "Total Lake", "Jumla", ""])
def test_a_subtotal_among_the_districts_of_its_region(areas, label):
    rows = f"Lake,A,3,412345\nLake,B,5,300000\nLake,{label},3.8,712345\nSea,C,4,200000\nSea,D,4,150000\n"
    assert total(areas("Region,District,TFR,Population\n" + rows)) == 1_062_345


@pytest.mark.parametrize("label", ["Sous-total", "Total Lake"])
def test_a_subtotal_is_not_looked_for_in_the_census(areas, label):
    people = census("Region,District", ("Lake,A", 1e5), ("Lake,B", 25e4))
    assert total(areas(f"Region,District,TFR\nLake,A,3\nLake,B,5\nLake,{label},4.4\n", people)) == 35e4


def test_a_total_that_lacks_a_region_is_not_the_country(write, tmp_path):
    people = write(census("Region", ("North", 31e6), ("South", 19e6), ("Isles", 3e6)), "census.csv")
    goal = {"tfr": 3.2, "year": 2030, "across_areas": "points"}
    plan = {"country": "Kenya", "baseline": BASELINE, "population": {"table": str(people)}, "goal": [goal]}
    rows = pl.DataFrame({"place": ["North", "South", "Isles"], "tfr": [3.4, 3.8, 5.0]})
    whole, part = (projector.run_areas(plan, own) for own in (rows, rows[:2]))
    for results, name in ((whole, "whole.html"), (part, "part.html")):
        projector.brief(results, tmp_path / name)
    whole, part = ((tmp_path / name).read_text(encoding="utf-8") for name in ("whole.html", "part.html"))
    assert "as one country" in whole and "as one country" not in part
    assert "The total lacks these places of the census" in part and "Isles" in part


def test_a_misspelt_region_is_named_before_the_districts_that_it_leaves_without_people(areas):
    table = "place,parent,tfr\nNorthern,,4\nHills,Northern,4.2\nSouthern,,3\nPort,Southern,3.1\n"
    people = census("Region", ("Northen Region", 2e5), ("Southern", 3e5))
    with pytest.raises(projector.InputError, match='Did you mean "Northen Region" for "Northern"'):
        areas(table, people)
    assert total(areas(table, people, names={"Northern": "Northen Region"})) == 5e5


def test_a_census_with_none_of_the_areas_may_be_the_wrong_one(areas):
    with pytest.raises(projector.InputError, match="may be the wrong file or sheet"):
        areas("place,tfr\nHills,4\nPort,3\n", census("Region", ("Lake", 2e5), ("Coast", 3e5)))


def test_the_sheet_that_is_suggested_is_the_one_with_most_places(refusal):
    text = toml(BASELINE, country="Malawi", population={"table": str(shared("data/census/Malawi2018_SeriesA.xlsx"))})
    assert all(words in refusal(text) for words in ('as in sheet = "A5"', "Central, Southern)"))


def test_a_dhs_file_whose_row_looks_like_a_header_is_still_a_dhs_file(areas):
    lines = ["Indicator,Value,CountryName,SurveyYear,IndicatorId,CharacteristicCategory,CharacteristicLabel"]
    for name, tfr, need in (("Coast", 3.1, 20), ("Lake", 4.2, 13)):
        lines.append(f"Total fertility rate 15-49,{tfr},Kenya,2022,FE_FRTR_W_TFR,Region,{name}")
        lines.append(f"Unmet need for family planning,{need},Kenya,2022,FP_NADM_W_UNT,Region,{name}")
    rows = areas("\n".join(lines)).projection.select("place", "tfr", "unmet_need_pct").rows()
    assert rows == [("Coast", 3.1, approx(20)), ("Lake", 4.2, approx(13))]


def test_the_dhs_file_of_afghanistans_provinces_is_a_table_of_areas():
    plan = {"country": "Afghanistan", "baseline": {"year": 2015, "tfr": 5.3}}
    rows = projector.run_areas(plan, shared("data/dhs_indicators/afg0subnational.csv")).projection
    assert rows.filter(place="Kabul")["tfr"].to_list() == [4.6]
