import json
import socket
from pathlib import Path

import pytest
import tomli

from dhs_mock import dhs_mock
from projector.sources.dhs import online
from support import csv_rows, shared

USING = "Married women currently using"


def record(indicator, value, **more):
    survey = {"DHS_CountryCode": "NI", "CountryName": "Niger", "SurveyYear": 2012, "IsPreferred": 1}
    return survey | {"IndicatorId": indicator, "Value": value, "CharacteristicLabel": "Total"} | more


RECORDS = [
    record("FE_FRTR_W_TFR", 9.9, IsPreferred=0),
    record("FE_FRTR_W_TFR", 7.0, CILow=6.8, CIHigh=7.2),
    record("FP_CUSA_W_ANY", 11),
    record("FP_CUSM_W_ANY", 14),
    record("FP_CUSM_W_MOD", 12),
    record("FE_PPID_W_MDI", 15),
    record("FP_NADM_W_UNT", ""),
]
COLUMNS = list(RECORDS[0])
LONG = "\n".join([",".join(COLUMNS), *(",".join(str(row[key]) for key in COLUMNS) for row in RECORDS)])
NAMES = f"Total fertility rate 15-49,{USING} any modern method of contraception,{USING} any traditional method"
BY_ROWS = f"""Country,Survey,Characteristic,{NAMES},Unmet need for family planning
Niger,2012 DHS,Region : North,6,20,3,9
Niger,2012 DHS,Region : ..Oasis,5,30,3,9
Niger,2012 DHS,Total,7,12,2,9

Unmet need for family planning,Percentage of sexually active unmarried women with an unmet need
"""
BY_COLUMNS = f""",,Total fertility rate 15-49,,{NAMES.partition(",")[2]}
,,Residence,Total,,
Country,Survey,Urban,Total,Total,Total
Niger,2012 DHS,5,7,12,2
"ICF, 2015. The DHS Program STATcompiler."
"""


def baseline():
    return tomli.loads(Path("new.toml").read_text(encoding="utf-8"))["baseline"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", json.dumps({"Data": RECORDS})),
        ("a.csv", LONG),
        ("a.csv", LONG.replace("\n", "\n#country+code,,#date+year,,#indicator+code,#indicator+value\n", 1)),
        ("a.csv", BY_ROWS),
        ("a.csv", BY_COLUMNS),
    ],
    ids=["json", "csv", "hdx", "by rows", "by columns"],
)
def test_each_format(cli, write, name, content):
    assert cli("import", write(content, name), "--out", "new.toml").exit_code == 0
    base = baseline()
    assert (base["year"], base["tfr"], base["prevalence_pct"]) == (2012, 7, 14)
    assert base["method_use_pct"] == {"other_modern": 12, "other_traditional": 2} and "unmet_need_pct" not in base
    assert cli("run", "new.toml", "--no-plots").exit_code == 0


def test_a_median_is_named_and_nothing_is_overwritten(cli, write):
    source = write(json.dumps(RECORDS), "a.json")
    assert "insusceptibility_months is a median" in cli("import", source, "--out", "new.toml").stdout
    assert tomli.loads(Path("new.toml").read_text())["uncertainty"]["sd"] == {"tfr": 0.1}
    write("mine", "new.toml")
    assert "--force" in cli("import", source, "--out", "new.toml").stderr and Path("new.toml").read_text() == "mine"


def test_a_source_with_no_tfr_is_marked_and_another_can_fill_it(cli, write):
    use, tfr = write(json.dumps(RECORDS[2:]), "use.json"), write(json.dumps(RECORDS[:2]), "tfr.json")
    assert "FE_FRTR_W_TFR" in cli("import", use, "--out", "new.toml").stdout
    assert "# MISSING tfr" in Path("new.toml").read_text() and "no tfr" in cli("check", "new.toml").stderr
    cli("import", use, tfr, "--out", "new.toml", "--force")
    assert (baseline()["tfr"], baseline()["prevalence_pct"]) == (7, 14)


def test_choosing_among_surveys_and_regions(cli, write):
    source = write(
        BY_ROWS.replace("\n\n", "\nNiger,2006-07 DHS,Total,7.1,5,6,9\nMali,2018 DHS,Total,6,16,1,9\n\n"), "a.csv"
    )
    assert "Niger (2012 DHS, 2006-07 DHS); Mali (2018 DHS)" in cli("import", source, "--out", "new.toml").stderr
    cli("import", source, "--country", "NER", "--survey", "2006", "--out", "new.toml")
    assert baseline()["tfr"] == 7.1
    cli("import", source, "--country", "niger", "--out", "surveys.csv")
    assert [row["year"] for row in csv_rows("surveys.csv")] == ["2006", "2012"]
    assert "sub-regions" in cli("import", source, "--by", "region", "--out", "regions.csv").stdout
    assert [(row["place"], row["prevalence_pct"]) for row in csv_rows("regions.csv")] == [
        ("North", "23.0"),
        ("Oasis", "33.0"),
    ]


@pytest.mark.parametrize("folder", ["dhs_indicators", "statcompiler"])
def test_each_real_download_imports_or_says_what_it_lacks(cli, folder):
    for path in shared(f"data/{folder}").iterdir():
        by = ["--by", "region", "--survey", "all"] * ("subnational" in path.name)
        result = cli("import", path, *by, "--out", "t.csv", "--force")
        assert result.exit_code == 0 or (result.exit_code == 2 and "lacks FE_FRTR_W_TFR" in result.stderr), path


def test_afghanistan(cli, cli_json):
    cli("import", shared("data/dhs_indicators/afg0national.csv"), "--out", "new.toml")
    base = cli_json("run", "new.toml")["baseline"]
    assert (base["tfr"], base["prevalence_pct"]) == (5.3, 22.5)


@pytest.fixture
def api(cli, monkeypatch):
    """Runs the import against a server on loopback, whose answers come from a function of the query."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(online, "PAUSES_SECONDS", (0, 0, 0))
    monkeypatch.setattr(online, "TIMEOUT_SECONDS", 2.0)

    def ask(address):
        return cli("import", "--api-url", f"http://127.0.0.1:{address[1]}", "--country", "Niger", "--out", "new.toml")

    def api(answer):
        with dhs_mock(answer) as server:
            return ask(server.server_address), server.queries

    api.ask = ask
    return api


def test_the_api_is_paged_and_retried(api):
    def answer(query, count):
        if count <= 2:
            return (429, 503)[count - 1], {}
        if query["breakdown"] == "all":
            ages = [{"CharacteristicCategory": "Age", "CharacteristicLabel": f"{a}-{a + 4}"} for a in range(15, 50, 5)]
            return 200, {"TotalPages": 1, "Data": [record("MA_MSTA_W_UNI", 80, **age) for age in ages]}
        return 200, {
            "TotalPages": 2,
            "Page": query["page"],
            "Data": RECORDS[:3] if query["page"] == "1" else RECORDS[3:],
        }

    result, queries = api(answer)
    assert result.exit_code == 0 and {query["countryIds"] for query in queries} == {"NI"}
    assert (baseline()["tfr"], baseline()["prevalence_pct"], baseline()["in_union_pct"]) == (7, 14, [80] * 7)


@pytest.mark.parametrize(
    ("answer", "cause", "requests"),
    [
        ((500, {}), "error 500", 4),
        ((404, {}), "error 404", 1),
        ((200, {"TotalPages": 0, "Data": []}), "no figures for Niger", 1),
        ((200, "a login page"), "did not answer as the DHS API does", 1),
        ((200, {"TotalPages": 10**6, "Data": RECORDS}), "limit", 1),
    ],
)
def test_the_api_fails_clearly(api, answer, cause, requests):
    result, queries = api(lambda *_: answer)
    assert result.exit_code and cause in result.stderr and len(queries) == requests and not Path("new.toml").exists()


def test_no_connection_and_no_reply(api, monkeypatch):
    monkeypatch.setattr(online, "TIMEOUT_SECONDS", 0.1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        assert "offline" in api.ask(ours.getsockname()).stderr
        ours.listen()
        assert "timed out" in api.ask(ours.getsockname()).stderr


def import_records(cli, write, records, *options, out="new.toml"):
    result = cli("import", write(json.dumps({"Data": records}), "a.json"), "--out", out, *options)
    assert result.exit_code == 0, result.stderr
    return " ".join(result.output.split())


def test_two_values_for_one_figure_are_not_chosen_between(cli, write):
    assert "both 4.4 and 7" in import_records(cli, write, [*RECORDS, record("FE_FRTR_W_TFR", 4.4)])
    assert "tfr" not in baseline()


def test_the_three_year_rate_is_preferred(cli, write):
    periods = ",,Five years preceding the survey,Three years preceding the survey"
    table = f",,Total fertility rate 15-49,\n{periods}\nCountry,Survey,Total,Total\nKenya,2022 DHS,3.6,3.4\n"
    cli("import", write(table, "a.csv"), "--out", "new.toml")
    assert baseline()["tfr"] == 3.4


def test_a_partial_list_of_methods_needs_the_modern_total(cli, write):
    said = import_records(cli, write, [RECORDS[1], record("FP_CUSM_W_ANY", 60), record("FP_CUSM_W_PIL", 8)])
    assert "method_use_pct" not in baseline()
    assert "FP_CUSM_W_MOD" in said


def test_the_starter_goal_never_takes_contraception_away(cli, cli_json, write):
    import_records(cli, write, [record("FE_FRTR_W_TFR", 1.6), record("FP_CUSM_W_ANY", 60), record("FP_CUSM_W_MOD", 50)])
    assert cli_json("run", "new.toml")["goals"][0]["required"] == pytest.approx(60 + 55 - 50)
    assert 'aim = "at_least"' in Path("new.toml").read_text(encoding="utf-8")


def test_overlapping_breakdowns_are_not_mixed(cli, write):
    groups = [("Education (2 groups)", "None or primary"), ("Education", "Primary"), ("Education", "Higher")]
    records = [record("FE_FRTR_W_TFR", 4, CharacteristicCategory=c, CharacteristicLabel=g) for c, g in groups]
    import_records(cli, write, records, "--by", "education", out="t.csv")
    assert [row["place"] for row in csv_rows("t.csv")] == ["Primary", "Higher"]


def test_latest_goes_with_other_surveys(cli, write):
    records = [record("FE_FRTR_W_TFR", 7, SurveyYear=year) for year in (1998, 2006, 2012)]
    import_records(cli, write, records, "--survey", "latest", "--survey", 1998, out="t.csv")
    assert [row["year"] for row in csv_rows("t.csv")] == ["1998", "2012"]


@pytest.mark.parametrize("year", ["2,012", "2.012", "2 012", "2012.0"])
def test_a_year_survives_a_spreadsheets_formats(cli, write, year):
    import_records(cli, write, [record("FE_FRTR_W_TFR", 7, SurveyYear=year)])
    assert baseline()["year"] == 2012


def test_modern_use_among_all_women_is_imported(cli, write):
    figures = {"FE_FRTR_W_TFR": 4, "FP_CUSM_W_MOD": 30, "FP_CUSA_W_MOD": 23.5}
    rows = "".join(f"{name},{value},2019,Zambia\n" for name, value in figures.items())
    cli("import", write("IndicatorId,Value,SurveyYear,CountryName\n" + rows, "t.csv"), "--out", "new.toml")
    assert "all_women_modern_prevalence_pct = 23.5" in Path("new.toml").read_text(encoding="utf-8")


def test_the_latest_survey_is_one_that_can_make_a_plan(cli, write):
    source = write(BY_ROWS.replace("\n\n", "\nNiger,2021 MIS,Total,6.2,,,\n\n"), "a.csv")
    assert "2021 MIS is later" in cli("import", source, "--survey", "latest", "--out", "new.toml").stdout
    assert baseline()["year"] == 2012


def test_areas_by_another_name_and_with_modern_use_alone(cli, write):
    rows = [
        "Groups of Provinces : North (L1),5,20,9",
        "Provinces : Oasis (L2),6,25,10",
        "Provinces : Dune (L2),4,30,12",
    ]
    header = f"Country,Survey,Characteristic,{NAMES.rpartition(',')[0]},{USING} pill\n"
    cli(
        "import",
        write(header + "".join(f"Niger,2012 DHS,{r}\n" for r in rows), "a.csv"),
        "--by",
        "region",
        "--out",
        "t.csv",
    )
    found = [(row["place"], row["modern_prevalence_pct"], row["method_use_pct_pill"]) for row in csv_rows("t.csv")]
    assert found == [("Oasis", "25.0", "10.0"), ("Dune", "30.0", "12.0")]


@pytest.mark.parametrize("order", [1, -1])
def test_the_total_for_ages_15_to_49_comes_before_a_wider_one(cli, write, order):
    rows = [
        "FE_FRTR_W_TFR,Total,Total,2.0",
        "FP_CUSM_W_ANY,Total,Total,70.0",
        "FP_CUSM_W_ANY,Total 15-49,Total 15-49,70.2",
    ]
    header = "CountryName,SurveyYear,IndicatorId,CharacteristicCategory,CharacteristicLabel,Value\n"
    cli("import", write(header + "".join(f"Colombia,2015,{row}\n" for row in rows[::order]), "d.csv"), "--out", "t.csv")
    assert float(csv_rows("t.csv")[0]["prevalence_pct"]) == 70.2
