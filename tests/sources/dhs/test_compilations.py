from pathlib import Path

import pytest
import tomli
from pytest import approx

from support import csv_rows, shared

TRACK20 = """division_numeric_code,start_date,end_date,is_in_union,data_series_type,group_type_relative_to_baseline,\
contraceptive_use_modern,contraceptive_use_any,unmet_need_any,has_geographical_region_bias
562,1998.2,1998.6,Y,DHS,MW,0.046,0.082,0.177,N
562,2006.1,2006.5,Y,PMA,MW,0.09,0.1,,N
562,2006.1,2006.4,Y,DHS,MW,0.05,0.112,,N
562,2011.9,2012.4,Y,DHS,MW,0.122,0.139,0.16,N
562,2011.9,2012.4,N,DHS,UW,0.01,0.02,,N
562,2015.5,2015.6,Y,PMA,MW,0.3,0.33,,Y
562,2017.5,2017.6,Y,Other,AL,0.2,0.23,,N
562,2019.5,2019.6,Y,Other,MW,0.2,,,N
148,2014.8,2015.3,Y,DHS,EM,0.05,0.057,,N
"""


@pytest.fixture
def imported(cli):
    def imported(*arguments):
        result = cli("import", *arguments, "--out", "new.toml", "--force")
        assert result.exit_code == 0, result.stderr
        return tomli.loads(Path("new.toml").read_text(encoding="utf-8")), result.stdout

    return imported


@pytest.mark.parametrize("table", [TRACK20, TRACK20.replace(",Y", ",yes").replace(",MW", ",mw.")], ids=range(2))
def test_the_latest_full_survey_is_the_baseline_and_partial_ones_are_named(imported, write, table):
    file, said = imported(write(table, "t.csv"), "--country", "Niger")
    base = file["baseline"]
    assert (base["year"], base["prevalence_pct"], base["modern_prevalence_pct"]) == (2011, 13.9, 12.2)
    assert base["tfr"] == approx(7.45, abs=0.1) and "the UN's TFR" in base["source"]
    assert [(s["year"], s["modern_prevalence_pct"], "tfr" in s) for s in file["survey"]] == [
        (1998, 4.6, False),
        (2006, 5, False),
        (2019, 20, False),
    ]
    assert "part of the country, and are left out: 2015 PMA" in said and "Next: projector run" in said


def test_a_dhs_table_gives_its_own_tfr_and_its_other_surveys(imported, write):
    rows = "FE_FRTR_W_TFR,7.6,2012,Niger\nFE_FRTR_W_TFR,7.2,1998,Niger\n"
    table = write(f"IndicatorId,Value,SurveyYear,CountryName\n{rows}", "dhs.csv")
    file, _ = imported(write(TRACK20, "t.csv"), table, "--country", "NER")
    assert (file["baseline"]["tfr"], file["baseline"]["prevalence_pct"], file["survey"][0]["tfr"]) == (7.6, 13.9, 7.2)


@pytest.mark.parametrize(
    ("table", "country", "cause"),
    [
        (TRACK20, "Peru", 'it has none of "Peru". It has: Niger'),
        (TRACK20, "Chad", "covers other women than those in union"),
        (TRACK20.replace("0.139", "13.9"), "Niger", 'line 5: contraceptive_use_any is "13.9"'),
        (TRACK20.replace(",,Y", ",,oui"), "Niger", 'line 7: has_geographical_region_bias is "oui"'),
    ],
    ids=range(4),
)
def test_what_a_download_cannot_give(cli, write, table, country, cause):
    assert cause in cli("import", write(table, "t.csv"), "--country", country, "--out", "new.toml").stderr


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("track20_surveys.csv", [], (2022, 62.5, 56.9)),
        ("UNPD_WCU2018_Country_Data_Survey-Based.xlsx", ["--survey", "2014"], (2014, 58, 53.2)),
    ],
)
def test_kenya_from_each_real_download(imported, cli_json, name, options, expected):
    file, _ = imported(shared(f"data/family_planning/{name}"), "--country", "Kenya", *options)
    base = cli_json("run", "new.toml")["baseline"]
    assert (base["year"], base["prevalence_pct"], base["modern_prevalence_pct"]) == approx(expected)
    assert {1993, 1998, 2003, 2008} < {survey["year"] for survey in file["survey"]}


def test_a_start_from_a_countrys_name(cli, cli_json):
    assert "projector new --country Ghana" in cli("run", "Ghana").stderr
    assert cli("new", "--country", "ghana").exit_code == 0
    text, base = Path("ghana.toml").read_text(encoding="utf-8"), cli_json("run", "ghana.toml")["baseline"]
    assert "# prevalence_pct = ?" in text and "the UN's projection" in text and base["prevalence_pct"] is None
    assert 2.5 < base["tfr"] < 3.6 and sum(base["asfr_per_1000"]) / 200 == approx(base["tfr"], abs=0.01)
    assert "Did you mean Ghana?" in cli("new", "--country", "Ghanna").stderr


@pytest.mark.parametrize(("year", "figures"), [(2013, (55, 18)), (2018, (62, 14))])
def test_the_columns_of_track20s_edition_of_2019(cli, write, year, figures):
    header = "division_numeric_code,start_date,end_date,is_in_union,data_series_type,contraceptive_use_modern,"
    header += "contraceptive_use_traditional,contraceptive_use_all,unmet_need_for_any_method\n"
    write(header + "404,2013.2,2013.7,Y,DHS,0.50,0.05,,0.18\n404,2018.2,2018.7,Y,PMA,0.60,0.02,0.62,0.14\n", "s.csv")
    cli("import", "s.csv", "--survey", year, "--out", "t.csv")
    (row,) = csv_rows("t.csv")
    assert (float(row["prevalence_pct"]), float(row["unmet_need_pct"])) == figures
