import zipfile
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from projector.sources.bundled import DATA
from projector.sources.population import spectrum, un_population
from support import ASFR, BANGLADESH, column, csv_rows, last, projection_file, shared, toml, warned

COUNTRIES = ["Bangladesh", "Kenya", "Nigeria", "Niger", "Colombia"]
USE = {"prevalence_pct": 40, "effectiveness": 0.9}


def un_figures(country):
    rows = csv_rows(shared("cases/wpp_2024_check.csv"))
    return {
        int(row["year"]): {k: float(v) for k, v in list(row.items())[2:] if v}
        for row in rows
        if row["country"] == country
    }


@pytest.mark.parametrize("country", COUNTRIES)
def test_women_in_any_base_year_match_the_un(run, country):
    for year, figures in un_figures(country).items():
        if "women_15_49" in figures:
            (row,) = run(toml({"year": year, "tfr": figures["tfr"]}, country=country))["scenarios"]["baseline"]
            assert (row["women_15_49"], row["population"]) == approx(
                (figures["women_15_49"], figures["population"]), rel=0.02
            )


@pytest.mark.parametrize("country", COUNTRIES)
def test_the_uns_tfr_gives_the_uns_population_in_2050(run, country):
    figures = un_figures(country)
    path = {year: row["tfr"] for year, row in figures.items() if year > 2020}
    results = run(toml({"year": 2020, "tfr": figures[2020]["tfr"]} | USE, [{"tfr": path}], country=country))
    assert last(results, "population") == approx(figures[2050]["population"], rel=0.015)
    assert last(results, "births") == approx(figures[2050]["births"], rel=0.03)


def test_france_matches_spectrums_own_results(run):
    path = shared("data/spectrum/france_default.PJNZ")
    file, span = spectrum.SpectrumFile.read(path), slice(2007 - 1970, 2031 - 1970)
    tfr, births = (file.by_year(tag).ravel()[span] for tag in ("TFR MV", "Births MV"))
    people = file.by_year("BigPop MV3", 81, 2)[span]
    scenario = {"tfr": dict(zip(range(2008, 2031), tfr[1:], strict=True))}
    results = run(toml({"year": 2007, "tfr": tfr[0]} | USE, [scenario], population={"spectrum": str(path)}))
    assert column(results, "population") == approx(people.sum(axis=(1, 2)), rel=0.005)
    assert column(results, "women_15_49") == approx(people[:, 0, 15:50].sum(axis=1), rel=0.005)
    assert column(results, "births") == approx(births, rel=0.005)


def test_a_stationary_population_stays_so(run, write):
    write(projection_file(), "p.PJNZ")
    results = run(toml({"year": 2000, "tfr": 2}, end_year=2040, population={"spectrum": "p.PJNZ"}))
    for row in results["scenarios"]["baseline"]:
        figures = [row[key] for key in ("population", "women_15_49", "births", "deaths", "nrr", "dependency_ratio")]
        assert figures == approx([162_000, 35_000, 2000, 2000, 1, 31 / 50])
    assert warned(results, "held after 2002")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (projection_file()[:-50], "damaged"),
        (projection_file(**{"BigPop MV3": [1000] * 100}), "162 rows"),
        (projection_file(**{"SurvRate MV2": [99] * 164}), "out of range"),
        (projection_file(**{"FirstYear MV2": [2001]}), "covers 2001 to 2002"),
    ],
    ids=range(4),
)
def test_a_bad_spectrum_file(refusal, write, content, cause):
    write(content, "p.PJNZ")
    assert cause in refusal(toml({"year": 2000, "tfr": 2}, population={"spectrum": "p.PJNZ"}))


def test_an_oversized_spectrum_file_is_not_unpacked(refusal, write, monkeypatch):
    monkeypatch.setattr(spectrum, "MAX_UNPACKED_MEGABYTES", 0)
    monkeypatch.setattr(zipfile.ZipFile, "read", None)
    write(projection_file(), "p.PJNZ")
    assert "unpacks to more" in refusal(toml({"year": 2000, "tfr": 2}, population={"spectrum": "p.PJNZ"}))


@pytest.mark.parametrize("country", ["Kenya", "Qatar", "Syria", "Monaco"])
def test_the_books_balance_and_fewer_births_mean_fewer_women_later(run, country):
    results = run(toml(BANGLADESH, [{"prevalence_pct": {2008: 70}}], end_year=2030, country=country))
    for before, after in pairwise(results["scenarios"]["A"]):
        change = after["births"] - after["deaths"] + after["net_migrants"]
        assert after["population"] - before["population"] == approx(change)
        assert after["growth_rate_pct"] == approx(100 * change / before["population"])
    fewer = np.subtract(column(results, "women_15_49", "baseline"), column(results, "women_15_49"))
    assert not fewer[:16].any() and (fewer[16:] > 0).all()


def test_replacement_allows_for_mortality(run):
    needs = {}
    for country in ("Japan", "Chad"):
        goal = {"name": "A", "nrr": 1.0, "year": 2020}
        results = run(toml(BANGLADESH | {"asfr_per_1000": ASFR}, goals=[goal], country=country))
        assert last(results, "nrr") == approx(1, abs=1e-10)
        needs[country] = results["goals"][0]["tfr"]
    assert 2.05 < needs["Japan"] < 2.1 and needs["Chad"] > 2.4


@pytest.mark.parametrize("name", ["CIV", "ci", "Cote d'Ivoire", "C\u00f4te d\u2019Ivoire", "ivory coast"])
def test_a_country_by_any_of_its_names(name):
    assert un_population.country_code(name) == "CIV"


def test_every_country_is_found_and_the_extract_is_small(refusal):
    assert all(un_population.country_code(names[0]) == code for code, names in un_population.countries().items())
    assert len(un_population.countries()) == 187 and (DATA / "wpp.npz").stat().st_size < 3e6
    assert "Did you mean Kenya?" in refusal(toml(country="Kenyaa"))


CENSUS = (
    "age,male,female\n"
    + "".join(f"{age}-{age + 4},{20_000 - 200 * age},{21_000 - 200 * age}\n" for age in range(0, 80, 5))
    + "80+,1500,2500\n"
)


def with_census(write, table, **settings):
    write(table, "census.csv")
    return toml(country="Kenya", population={"table": "census.csv"} | settings)


@pytest.mark.parametrize(
    "table",
    [
        CENSUS,
        CENSUS.replace(",", ";").replace("20000", "20.000").replace("21000", "21 000").replace("-", " to ")
        + "Total;201500;218500\n",
        CENSUS.replace("0-4,20000,21000", 'Under 1,"5,000",5000\n1-4,15000,16000', 1),
        "age,male,female\n"
        + "".join(f"{a},{4000 - 200 * (a // 5)},{4200 - 200 * (a // 5)}\n" for a in range(80))
        + "80 and over,1500,2500",
        "Age,Sex,Population\n"
        + "".join(f"{a},M,{m}\n{a},F,{f}\n" for a, m, f in (line.split(",") for line in CENSUS.split()[1:])),
    ],
    ids=range(5),
)
def test_a_census_in_its_usual_forms(run, write, table):
    (row,) = run(with_census(write, table))["scenarios"]["baseline"]
    assert (row["population"], row["women_15_49"]) == approx((420_000, 105_000))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (CENSUS.replace("10-14,18000,19000\n", ""), "ages 10 to 14 are missing"),
        (CENSUS.replace("10-14", "9-14"), "age 9 is in two rows"),
        (CENSUS.replace("\n5-9", "\n09-May"), "date"),
        (CENSUS.replace("20000", "-3"), "not a count"),
        (CENSUS + "Total,1,1\n", "but the total is 1"),
        (CENSUS[: CENSUS.index("50-54")], "older ages are missing"),
        (CENSUS.replace("00,", "0,").replace("00\n", "0\n"), 'unit = "thousands"'),
        (CENSUS.replace("00,", "00000,"), "over twice the country's"),
    ],
    ids=range(8),
)
def test_a_bad_census(refusal, write, table, cause):
    assert cause in refusal(with_census(write, table))


def test_an_older_census_is_carried_forward(run, write):
    then = run(
        with_census(write, CENSUS).replace("year = 2007", "year = 2004").replace("country", "end_year = 2007\ncountry")
    )
    now = run(with_census(write, CENSUS, year=2004))
    assert last(now, "population", "baseline") == approx(last(then, "population", "baseline"), rel=1e-4)


def test_a_total_scales_the_country(run, cli_json, write):
    whole, part = (run(toml(country="Kenya", end_year=2020, population=more)) for more in ({}, {"total": 250_000}))
    scale = 250_000 / column(whole, "population", "baseline")[0]
    assert last(part, "births", "baseline") == approx(scale * last(whole, "births", "baseline"))

    table = write('place,country,population\nA,,"250,000"\nB,Chad,\nC,,\nD,KEN,\n', "t.csv")
    areas = cli_json("run", write(toml(country="Kenya", end_year=2020)), "--areas", table)["areas"]
    assert last(areas["A"], "births", "baseline") == approx(last(part, "births", "baseline"))
    assert last(areas["D"], "births", "baseline") == approx(last(whole, "births", "baseline"))
    assert "population" not in areas["C"]["scenarios"]["baseline"][0] and warned(areas["C"], "no population")


def test_three_decimals_are_not_taken_for_thousands(run, write):
    cells = [line.split(",") for line in CENSUS.split()[1:]]
    table = "age,male,female\n" + "".join(f"{age},{int(m) / 4200:.3f},{int(f) / 4200:.3f}\n" for age, m, f in cells)
    (row,) = run(with_census(write, table, total=420_000))["scenarios"]["baseline"]
    assert row["women_15_49"] == approx(105_000, rel=1e-3)
