"""The general reader: any layout reads back exactly, and so do its places and its unit."""

import pytest
from pytest import approx

import projector
from census_layouts import layout
from projector.sources.population.census_choice import CensusTable, Wanted
from support import shared

AGES = ["0-9", "10-19", "20-29", "30-39", "40-49", "50-59", "60-69", "70+"]
SHARES = [0.235, 0.225, 0.185, 0.135, 0.09, 0.06, 0.04, 0.03]
CODED = ",".join(f"{sex}_{age}" for sex in "FM" for age in AGES)


def across(people, women=0.51):
    return ",".join(f"{people * share * part:.10g}" for part in (women, 1 - women) for share in SHARES)


def down(people, template="{age},{men:.0f},{women:.0f}"):
    rows = zip(AGES, SHARES, strict=True)
    return "".join(template.format(age=age, men=0.49 * people * n, women=0.51 * people * n) + "\n" for age, n in rows)


def people_in(table, country="Kenya", year=2022, **settings):
    plan = {"country": country, "population": {"table": str(table)} | settings, "baseline": {"year": year, "tfr": 3}}
    results = projector.run(projector.load(plan))
    return results.projection["population"][0], " ".join(results.warnings)


def test_a_population_reads_back_exactly_or_is_refused(write):
    refused = 0
    for seed in range(150):
        known = layout(seed)
        try:
            table = CensusTable(Wanted(write(known.text, "census.csv"), None, None, 2019, "KEN", 5e7))
            census = table.census_of(table.chosen(known.place))
        except projector.InputError as error:
            refused += 1
            assert str(error).count(" ") > 6, seed
        else:
            assert [list(own) for own in census.counts] == [known.women, known.men], seed
            assert census.starts == (known.starts, known.starts), seed
    assert refused <= 3


STACKED = "Lugar y edad,Hombres,Mujeres\n" + "".join(
    f"{name},{0.49 * people:.0f},{0.51 * people:.0f}\n{down(people)}"
    for name, people in [
        ("Costa", 240e3),
        ("Municipio Costa", 100e3),
        ("Costa", 60e3),
        ("Playa", 40e3),
        ("Alto", 140e3),
    ]
)
TABLES = {
    "a place named as a sex": (
        f"Locality,{CODED}\nRepublic,{across(5e5)}\nMalé,{across(2e5)}\nAtolls,{across(3e5)}\n",
        {},
        5e5,
    ),
    "without its accent": (f"Locality,{CODED}\nMale,{across(2e5)}\nAtolls,{across(3e5)}\n", {"place": "Male"}, 2e5),
    "sex and residence in one heading": (
        "age,male_rural,female_rural,male_overall,female_overall\n" + down(1e6, "{age},5,6,{men:.0f},{women:.0f}"),
        {},
        1e6,
    ),
    "urban and rural with no total": (
        "Age,Urban male,Urban female,Rural male,Rural female\n" + down(1e6, "{age},{men},{women},{men},{women}"),
        {},
        2e6,
    ),
    "a blank count": ("Age,Male,Female\n" + down(1e5) + "Not Stated,,\n", {}, 1e5),
    "a label once, and a footer": (
        f",,Female{',' * 8}Male\n,,{','.join(AGES * 2)}\nTotal Population,North,{across(3e5)}\n,South,{across(2e5)}\n"
        f"Household Population,North,{across(29e4)}\n,South,{across(19e4)}\n\nSource:\nAn office\n",
        {"place": "South"},
        2e5,
    ),
    "years across with no heading of ages": (
        ",,2021,2022\nMale" + down(1e6, ",{age},7,{men:.0f}") + "Female" + down(1e6, ",{age},7,{women:.0f}"),
        {},
        1e6,
    ),
    "a country among regions": (
        "Location,Time,AgeGrp,PopMale,PopFemale\n"
        + "".join(
            down(n, name + ",2022,{age},{men},{women}")
            for name, n in [("Africa", 14e5), ("Kenya", 54e3), ("Uganda", 47e3)]
        ),
        {"unit": "thousands"},
        54e6,
    ),
    "thousands in a footer": (f"Province,{CODED}\nNorth,{across(3000)}\n\nUnits:\nin thousands\n", {}, 3e6),
    "thousands in a title": ("Población (en miles)\nEdad,Hombres,Mujeres\n" + down(40_000), {}, 4e7),
    "miles that are no unit": ("Age,Male,Female\n" + down(1e4) + "\nThe district covers 70 square miles\n", {}, 1e4),
    "a town named as its province": (STACKED, {"place": "Costa"}, 240e3),
    "that town": (STACKED, {"place": "Municipio Costa, Costa", "unit": "persons"}, 60e3),
    "a region that has no row": (
        f"Region,District,{CODED}\nLake,A,{across(1e5)}\nLake,B,{across(25e4)}\nSea,A,{across(9e4)}\n",
        {"place": "Lake"},
        35e4,
    ),
    "a region whose total is in another language": (
        f"Region,District,{CODED}\nLake,A,{across(1e5)}\nLake,B,{across(25e4)}\nLake,C,{across(2e4)}\n"
        f"Lake,Jumla,{across(37e4)}\nSea,A,{across(9e4)}\n",
        {"place": "Lake"},
        37e4,
    ),
    "a namesake by its parent": (
        f"ADM2_EN,ADM1_EN,{CODED}\nA,Lake,{across(1e5)}\nA,Sea,{across(9e4)}\n",
        {"place": "A (Sea)"},
        9e4,
    ),
    "a table for each sex": (
        "Males\nAge,North,South\n"
        + down(1e5, "{age},1,{men}")
        + "Females\nAge,North,South\n"
        + down(1e5, "{age},1,{women}"),
        {"place": "South"},
        1e5,
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_of_each_kind(write, name):
    text, settings, people = TABLES[name]
    assert people_in(write(text, "census.csv"), **settings)[0] == approx(people)


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        (f"Town,{CODED}\nNew,{across(1e5)}\nNew,{across(3e4)}\n", {"place": "New"}, '"New, line 2" and "New, line 3"'),
        (
            f"A,B,{CODED}\nN,New,{across(1e5)}\nN,Old,{across(6e4)}\nS,New,{across(3e4)}\n",
            {"place": "New"},
            '"N, New" and "S, New"',
        ),
        ("Age,North,South\n" + down(1e5), {}, "What it has is: a header, ages and names"),
        (
            "District,Male,Female\nLake,4000,4100\n",
            {},
            "has no ages. What it has is: a header, females, males and names",
        ),
        ("Age,Male,Female\n" + down(1e5).replace("70+", "70-79") + "80+,,\n", {}, "not a count"),
    ],
    ids=range(5),
)
def test_a_refusal_says_what_was_found(write, text, settings, words):
    with pytest.raises(projector.InputError, match=words):
        people_in(write(text, "census.csv"), **settings)


def test_a_namesake_can_be_chosen_as_the_message_says(write):
    table = write(f"Town,{CODED}\nNew,{across(1e5)}\nNew,{across(3e4)}\n", "census.csv")
    assert people_in(table, place="New, line 3")[0] == approx(3e4)


def test_a_whole_that_is_far_from_the_uns_count_draws_a_warning(write):
    assert "against the UN's" in people_in(write("Age,Male,Female\n" + down(5e6), "census.csv"))[1]
    assert "against the UN's" not in people_in(write("Age,Male,Female\n" + down(5e7), "census.csv"))[1]


def test_regions_are_added_up_only_if_they_make_the_country(write):
    rows = f"Region,{CODED}\nLake,{across(31e6)}\nSea,{across(22e6)}\n"
    people, warnings = people_in(write(rows, "census.csv"))
    assert people == approx(53e6) and "2 parts are added up" in warnings
    with pytest.raises(projector.InputError, match="has 2 populations"):
        people_in(write(rows, "census.csv"), country="Nigeria")


@pytest.mark.parametrize(
    ("name", "country", "year", "place", "people"),
    [
        ("pakistan_2023_islamabad.csv", "Pakistan", 2023, None, 2_283_244),
        ("philippines_2020.xlsx", "Philippines", 2020, None, 109_033_245),
        ("philippines_2020.xlsx", "Philippines", 2020, "Cebu", 3_325_385),
        ("philippines_projection.xlsx", "Philippines", 2022, None, approx(110_940_000, abs=5000)),  # ages are rounded
        ("dominican_republic_2022.xlsx", "Dominican Republic", 2022, None, 10_773_983),
        ("dominican_republic_2022.xlsx", "Dominican Republic", 2022, "Puerto Plata", 338_355),
    ],
)
def test_published_tables(name, country, year, place, people):
    found, _ = people_in(shared(f"data/census/{name}"), country, year, **({"place": place} if place else {}))
    assert round(found) == people


def test_a_year_within_a_heading(write):
    header = ",Population as of 31.12.2021,,Population as of 31.12.2022,\nAge,Male,Female,Male,Female\n"
    table = write(header + down(1e6, "{age},900,800,{men},{women}"), "census.csv")
    assert people_in(table)[0] == approx(1e6)
    people, said = people_in(table, place="Population as of 31.12.2021")
    assert people == approx(1700 * len(AGES)) and "is for 2021" in said


def test_ages_that_a_program_saved_with_decimals(write):
    rows = "".join(f"{age}.000000,{900 - age},{1000 - age}\n" for age in range(80))
    assert people_in(write(f"age,males,females\n{rows}80+,50,70\n", "census.csv"))[0] == approx(152_000 - 6320 + 120)


def test_the_name_that_is_offered_reads_that_place(write):
    table = write(f"ADM1_EN,ADM2_EN,{CODED}\nLake,Lake,{across(3e5)}\nLake,Hills,{across(1e5)}\n", "census.csv")
    with pytest.raises(projector.InputError, match='place = "Lake, Lake"'):
        people_in(table)
    assert people_in(table, place="Lake, Lake")[0] == approx(3e5)
    people, said = people_in(table, place="Lake")
    assert people == approx(4e5) and 'give place = "Lake, Lake"' in said


def test_a_total_is_checked_against_its_urban_and_rural_people(write):
    header = "Age,Population urbaine,,Population rurale,,Ensemble de la population,\n" + ",Hommes,Femmes" * 3 + "\n"
    people, said = people_in(write(header + down(1e6, "{age},{men},{women},900,800,{men},{women}"), "census.csv"))
    assert people == approx(1e6) and f"rural people add up to {1e6 + 1700 * len(AGES):,.0f}" in said
