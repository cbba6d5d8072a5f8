import csv
import re
import statistics
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import tomli
from pytest import approx

from projector.model.names import MODEL_NAMES
from projector.sources.dhs import recode
from projector.sources.dhs.extract import ISO_CODES
from projector.sources.dhs.method_labels import method_of
from projector.sources.population.un_population import countries
from support import csv_rows, shared

LABELS = {
    "v312": {0: "Not using", 1: "Pill", 11: "Lactational amenorrhea", 18: "Moon tea"},
    "v025": {1: "Urban", 2: "Rural"},
}


def women(count=900):
    random = np.random.default_rng(1)
    interview = random.integers(1380, 1384, count)
    last = np.where(random.random(count) < 0.7, interview - random.integers(0, 60, count), np.nan)
    table = {
        "caseid": [f"secret{n}" for n in range(count)],
        "v000": "NI6",
        "v005": random.integers(500_000, 1_500_000, count),
        "v008": interview,
        "v011": interview - random.integers(180, 600, count),
        "v021": random.integers(1, 13, count),
        "v025": random.integers(1, 3, count),
        "v312": random.choice([0, 0, 0, 1, 11, 18], count),
        "v502": random.choice([0, 1, 1, 1, 2], count),
        "v405": (interview - last <= 9).astype(int),
        "v406": 0,
        "v213": 0,
        "v536": random.integers(1, 4, count),
        "b3_01": last,
        "b3_02": last - random.choice([0, 20, 40], count),
        "b3_03": np.nan,
    }
    return pd.DataFrame(table)


def save(table, name="w.dta"):
    labels = {key: value for key, value in LABELS.items() if key in table}
    if name.endswith(".sav"):
        table = table.rename(columns=lambda column: column.upper().replace("_", "$"))
        pyreadstat.write_sav(table, name, variable_value_labels={key.upper(): value for key, value in labels.items()})
    else:
        pyreadstat.write_dta(table, name, variable_value_labels=labels)
    return name


@pytest.fixture
def imported(cli):
    def imported(*arguments):
        result = cli("import", *arguments, "--out", "new.toml", "--force")
        assert result.exit_code == 0, result.stderr
        return tomli.loads(Path("new.toml").read_text(encoding="utf-8"))

    return imported


def rates_month_by_month(table):
    births, months = np.zeros(7), np.zeros(7)
    for woman in table.itertuples():
        for month in range(woman.v008 - 36, woman.v008):
            if (group := (month - woman.v011) // 60 - 3) >= 0:
                months[group] += woman.v005
                births[group] += woman.v005 * [woman.b3_01, woman.b3_02].count(month)
    return 12_000 * births / months


def prevalence(table):
    married = table[table.v502 == 1]
    return 100 * np.average(married.v312 > 0, weights=married.v005)


@pytest.mark.parametrize("name", ["w.dta", "w.sav", "w.zip"])
def test_a_made_up_file_against_a_count_by_hand(imported, name):
    table = women()
    if name == "w.zip":
        with zipfile.ZipFile(name, "w") as archive:
            archive.write(save(table), "../NIIR61FL.DTA")
    else:
        save(table, name)
    file = imported(name)
    base = file["baseline"]
    assert (file["country"], base["year"]) == ("Niger", 2015)
    assert base["asfr_per_1000"] == approx(rates_month_by_month(table), abs=1e-3)
    assert base["prevalence_pct"] == approx(prevalence(table), abs=1e-3)
    assert base["method_use_pct"].keys() == {"pill", "lam", "other_traditional"}
    assert 8 < base["insusceptibility_months"] <= 9.5  # all last births, and no others, count for 9.5 months
    replicates = [prevalence(table[table.v021 != cluster]) for cluster in range(1, 13)]
    assert file["uncertainty"]["sd"]["prevalence_pct"] == approx(
        (11 * statistics.pvariance(replicates)) ** 0.5, abs=1e-3
    )
    text = Path("new.toml").read_text()
    assert "Moon tea" in text and "MISSING unmet_need_pct: v626a" in text and "secret" not in text


def test_an_ever_married_sample_uses_its_factors(imported, cli):
    plain = imported(save(women()))["baseline"]
    scaled = imported(save(women().assign(v020=1, awfactt=125)))["baseline"]
    assert (scaled["tfr"], scaled["prevalence_pct"]) == approx((plain["tfr"] / 1.25, plain["prevalence_pct"]), abs=1e-3)
    assert scaled["in_union_pct"] == approx(np.array(plain["in_union_pct"]) / 1.25, abs=1e-3)
    assert "awfactu" in cli("import", "w.dta", "--by", "v025", "--out", "t.csv").stderr


@pytest.mark.parametrize(("code", "months", "country"), [("NP7", 681, "Nepal"), ("ET7", -92, "Ethiopia")])
def test_another_calendar(imported, code, months, country):
    table = women().assign(v000=code)
    table[["v008", "v011", "b3_01", "b3_02"]] += months
    file = imported(save(table))
    assert (file["country"], file["baseline"]["year"]) == (country, 2015)


def test_groups_and_surveys_make_tables_that_the_other_commands_read(cli, cli_json, imported):
    table = women()
    table.loc[:20, "v025"] = 77
    imported(save(table))
    result = cli("import", "w.dta", "--by", "residence", "--out", "t.csv")
    assert "1 of the 3 groups of v025 have too few women" in result.stdout and "77" not in result.stdout
    areas = cli_json("run", "new.toml", "--areas", "t.csv")["areas"]
    assert areas["Rural"]["baseline"]["prevalence_pct"] == approx(prevalence(table[table.v025 == 2]), abs=1e-3)

    table[["v008", "v011", "b3_01", "b3_02"]] += 60
    assert cli("import", "w.dta", save(table, "later.dta"), "--out", "both.csv").exit_code == 0
    assert cli_json("decompose", "both.csv")["changes"][0]["to_year"] == 2020


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda table: table.rename(columns={"v005": "hv005"}), "household file"),
        (lambda table: table.rename(columns={"v005": "mv005"}), "men's"),
        (lambda table: table.assign(b3=1), "births or children"),
        (lambda table: table.drop(columns="v011"), "v011 (the date of birth)"),
        (lambda table: table.head(50), "too few women"),
        (lambda table: table.assign(v020=1), "awfactt"),
    ],
)
def test_the_wrong_file(cli, change, cause):
    result = cli("import", save(change(women())), "--out", "new.toml")
    assert result.exit_code == 2 and cause in result.stderr and not Path("new.toml").exists()


@pytest.mark.parametrize("name", ["w.dta", "w.sav"])
def test_a_truncated_or_oversized_file(cli, monkeypatch, name):
    path = Path(save(women(), name))
    path.write_bytes(path.read_bytes()[:20_000])
    assert "cut short" in cli("import", name, "--out", "new.toml").stderr
    monkeypatch.setattr(recode, "MAX_GIGABYTES", 1e-6)
    assert "limit" in cli("import", name, "--out", "new.toml").stderr


def test_grouping_by_a_personal_variable_shows_no_record(cli):
    for variable in ("caseid", "v011"):
        result = cli("import", save(women()), "--by", variable, "--out", "t.csv")
        assert result.exit_code == 2 and "secret" not in result.stderr and str(women().v011[0]) not in result.stderr


def test_every_dhs_code_is_a_country():
    assert set(ISO_CODES.values()) <= countries().keys() and len(set(ISO_CODES.values())) == len(ISO_CODES)


@pytest.mark.parametrize("suffix", ["dta", "sav"])
def test_the_dhs_model_file(imported, cli, run, suffix):
    path = shared(f"data/dhs_model/ZZIR62FL_subset_converted.{suffix}")
    base = imported(path)["baseline"]
    assert base["tfr"] == 4.718 and [round(rate) for rate in base["asfr_per_1000"]] == [119, 207, 216, 188, 125, 60, 28]
    use = [base[key] for key in ("prevalence_pct", "modern_prevalence_pct", "unmet_need_pct")]
    assert use == approx([17.54, 16.19, 24.95], abs=0.005)
    for model in MODEL_NAMES:
        results = run(f'model = "{model}"\n' + Path("new.toml").read_text())
        assert results["goals"][0]["status"] == "solved" and results["baseline"]["tfr_predicted"]
    cli("import", path, "--by", "v025", "--out", "t.csv")
    assert [round(float(row["tfr"]), 1) for row in csv_rows("t.csv")] == [3.5, 5.7]


@pytest.mark.parametrize(("name", "tfr"), [("AWIR70", 4.011), ("EMIR70", 2.404)])
def test_files_with_fertility_alone(imported, cli, name, tfr):
    assert imported(shared(f"data/dhs_model/{name}_converted.dta"))["baseline"]["tfr"] == tfr
    assert "prevalence_pct" in cli("check", "new.toml").stdout


def test_the_main_methods_of_real_surveys_are_recognised():
    """Against the UN's harmonised codes."""
    ours = {"110": "pill", "101": "iud", "102": "implant", "103": "condom", "105": "female_sterilization"}
    ours |= {"106": "male_sterilization", "120": "injectable", "211": "periodic_abstinence", "220": "withdrawal"}
    text = shared("data/dhs_model/DHS_VariableTranslation_v312.csv").read_text(encoding="latin-1")
    rows = [row for row in csv.reader(text.splitlines()) if row[0] in ours]
    found = {(row[0], int(m[1]), m[2]) for row in rows for cell in row[2:] if (m := re.match(r"(\d+) = ([^{]+)", cell))}
    assert len(found) > 20 and all(method_of(code, label) == ours[key] for key, code, label in found)


@pytest.mark.parametrize("name", ["w.dta", "w.sav"])
def test_an_empty_variable_is_absent_not_zero(imported, name):
    table = women().assign(v312=np.nan, v406=np.nan, v626a=np.nan, v626=1, v501=1, v502=np.nan)
    baseline = imported(save(table, name))["baseline"]
    assert baseline.keys().isdisjoint({"prevalence_pct", "insusceptibility_months", "exposed_pct"})
    assert baseline["unmet_need_pct"] == 100


def test_a_question_put_to_half_the_sample_gives_that_halfs_figure(imported):
    asked = women().assign(v626a=lambda table: table.v536, v404=lambda table: table.v405)
    others = asked.assign(**dict.fromkeys(["v626a", "v312", "v404", "v405", "v406", "v536"], np.nan))
    alone, together = imported(save(asked))["baseline"], imported(save(pd.concat([asked, others])))["baseline"]
    for key in ("unmet_need_pct", "prevalence_pct", "insusceptibility_months", "breastfeeding_months"):
        assert together[key] == approx(alone[key], abs=0.002)
    assert "exposed_pct" in alone.keys() - together.keys()


def test_a_birth_history_that_is_cut_short_is_refused(cli):
    result = cli("import", save(women().drop(columns=["b3_02", "b3_03"])), "--out", "new.toml")
    assert result.exit_code == 2
    assert "lacks b3_02" in result.stderr


def test_a_womens_file_merges_with_the_table_of_a_survey_that_spans_two_years(imported, write):
    header = "IndicatorId,Value,SurveyYear,CountryName,SurveyYearLabel"
    table = write(f"{header}\nCN_BFDR_C_MDA,20,2014,Niger,2014-15\n", "t.csv")
    baseline = imported(save(women()), table)["baseline"]
    assert (baseline["source"], baseline["breastfeeding_months"]) == ("Niger 2014-15 DHS", 20)
    assert "breastfeeding_months is a median" in Path("new.toml").read_text(encoding="utf-8")


def test_modern_use_among_all_women(imported):
    table = women()
    expected = 100 * np.average(table.v312.isin([1, 11]), weights=table.v005)
    assert imported(save(table))["baseline"]["all_women_modern_prevalence_pct"] == approx(expected, abs=0.001)
    for unasked in (table.assign(v312=table.v312.where(table.v502 == 1)), table.assign(v020=1, awfactt=130)):
        assert "all_women_modern_prevalence_pct" not in imported(save(unasked))["baseline"]
