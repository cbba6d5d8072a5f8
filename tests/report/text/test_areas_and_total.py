"""What is said of a table of areas, of its populations and of its total."""

import openpyxl
import pytest
from pytest import approx

import projector
from brief_checks import brief_text

STATES = """State/UT,Population {year} (lakh),TFR,CPR,mCPR,Unmet need,Target TFR
Bihar,1231,2.98,55.8,44.4,13.6,2.1
Meghalaya,33,2.91,27.4,22.5,26.9,2.4
Tamil Nadu,764,1.76,68.6,65.5,7.5,
{last}
"""
OWN = {"name": "Own", "tfr": 2.1, "aim": "at_most", "year": 2030}
SHARED = OWN | {"name": "Shared", "tfr": 2.4, "across_areas": "unmet_need"}


@pytest.fixture
def states(write):
    def states(last="", year=2021):
        plan = {"country": "India", "baseline": {"year": 2020}, "goal": [OWN, SHARED]}
        return projector.run_areas(plan, write(STATES.format(last=last, year=year), "states.csv"))

    return states


@pytest.mark.parametrize(
    "last",
    [
        "Total (3 states),2028,,,,,",
        "TOTAL,2028,2.5,60,52,11,",
        "All states,2028,2.5,60,52,11,",
        "All India,13630,1.99,66.7,56.4,9.4,2.1",
        "India,13630,1.99,66.7,56.4,9.4,2.1",
        "India,,1.99,66.7,56.4,9.4,2.1",
    ],
)
def test_a_row_for_the_whole_changes_nothing_that_is_said_of_the_states(states, last):
    with_it, without = states(last), states()
    assert with_it.total["population"][0] == approx((1231 + 33 + 764) * 1e5)
    said = [projector.summary(each).partition("Warning")[0] for each in (with_it, without)]
    assert said[0] == said[1] and "2 of 3 areas" in said[0]


def test_a_blank_target_and_a_population_of_another_year_draw_warnings(states):
    assert any("Tamil Nadu" in text and "no target of its own" in text for text in states().warnings)
    assert not any("is taken as that of" in text for text in states().warnings)
    assert "is for 2011, but is taken as that of 2020" in states(year=2011).warnings[0]


def test_a_missing_population_is_one_problem(write):
    plan = {"country": "India", "baseline": {"year": 2020}, "goal": [OWN, SHARED]}
    with pytest.raises(projector.InputError) as caught:
        projector.run_areas(plan, write(STATES.replace("Population", "Size").format(last="", year=2021), "s.csv"))
    assert str(caught.value).count("A target for the total needs") == 1 and "Bihar" not in str(caught.value)


def test_each_states_share_and_the_doubtful_states_are_named(states):
    results = states()
    share = results.to_dict()["total"]["goals"][1]["shared_level"]
    for text in (projector.summary(results), brief_text(results)):
        assert f"{55.8 + share * 13.6:.1f}%" in text and f"{68.6 + share * 7.5:.1f}%" in text
        assert "said that they wanted, in Bihar." in text


def test_each_shared_target_has_a_sheet_of_its_own(write):
    goals = [OWN, SHARED, SHARED | {"name": "By points", "across_areas": "points"}]
    plan = {"country": "India", "baseline": {"year": 2020}, "goal": goals}
    projector.brief(projector.run_areas(plan, write(STATES.format(last="", year=2021), "s.csv")), "brief.xlsx")
    assert {"Shares", "Shares 3"} <= set(openpyxl.load_workbook("brief.xlsx").sheetnames)
