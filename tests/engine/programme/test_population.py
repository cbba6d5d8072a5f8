import zipfile
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from projector.model import decades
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


# Net migrants per 1,000 people in each calendar year from 2024 to 2032. UN World Population Prospects 2024, medium.
UN_MIGRATION = {
    "Bangladesh": [-2.727, -2.289, -2.089, -1.912, -1.783, -1.662, -1.585, -1.569, -1.681],
    "Nepal": [-13.533, -12.313, -9.856, -5.808, -0.998, -1.019, -0.995, -0.998, -0.943],
    "Pakistan": [-5.576, -4.84, -4.415, -3.695, -3.279, -3.143, -2.777, -2.569, -2.414],
}


@pytest.mark.parametrize(("country", "within"), [("Bangladesh", 0.8), ("Nepal", 2.6), ("Pakistan", 1.4)])
def test_migration_follows_the_uns_into_the_next_decade(run, country, within):
    results = run(toml({"year": 2025, "tfr": 2.5}, end_year=2032, country=country))
    migrants, people = (np.array(column(results, key, "baseline")) for key in ("net_migrants", "population"))
    ours, theirs = 1000 * migrants / people, np.convolve(UN_MIGRATION[country], [0.5, 0.5], "valid")
    assert ours == approx(theirs, abs=within)
    assert ours[6] - ours[5] == approx(theirs[6] - theirs[5], abs=0.3)  # from 2030 to 2031


def test_no_countrys_migration_jumps_after_2030():
    known = un_population.snapshots(list(un_population.countries()))
    rates = []
    for year in (2030, 2031):
        counted = decades.demography(known, year, year, "")
        before = counted.start / (1 + counted.rates.migration_rate[:, 0])
        rates.append(counted.start.sum(axis=(1, 2)) / before.sum(axis=(1, 2)))
    assert rates[0] == approx(rates[1], abs=1e-4)
    assert known.timing[:, ::10] == approx(1)  # so each decade ends at the UN's count


@pytest.mark.parametrize(
    ("name", "births_within"),
    [
        ("spectrum/france_default", 0.005),
        ("spectrum/bwa_aim-no-special-elig-numpmtct", 0.005),
        ("spectrum_older/Botswana2018", 0.035),
        ("spectrum_older/DominicanRepublic2017", 0.01),
    ],
)
def test_a_projection_matches_spectrums_own_results(run, name, births_within):
    path = shared(f"data/{name}.PJNZ")
    file, span = spectrum.SpectrumFile.read(path), slice(2000 - 1970, None)
    tfr, births = (file.by_year(tag).ravel()[span] for tag in ("TFR MV", "Births MV"))
    people, scenario = file.people()[span], {"tfr": dict(zip(file.years[31:], tfr[1:], strict=True))}
    results = run(toml({"year": 2000, "tfr": tfr[0]} | USE, [scenario], population={"spectrum": str(path)}))
    assert column(results, "population") == approx(people.sum(axis=(1, 2)), rel=0.005)
    assert column(results, "women_15_49") == approx(people[:, 0, 15:50].sum(axis=1), rel=0.005)
    assert column(results, "births") == approx(births, rel=births_within)


def test_an_older_spectrum_file_with_aids_deaths_and_another_country(run, write):
    totals_then_parts = [*[900] * 81, *[1] * 162, *[1000] * 81, *[2] * 162]
    aids = [0] * 81 + [250 * (age == 30) for age in range(81)]
    blocks = {"BigPop MV3": None, "BigPop MV2": totals_then_parts, "AidsDeathsByAge MV2": aids}
    write(projection_file(country=72, **blocks), "p.PJNZ")
    for country in ("Botswana", "Kenya"):
        results = run(toml({"year": 2000, "tfr": 2}, end_year=2001, country=country, population={"spectrum": "p.PJNZ"}))
        assert column(results, "women_15_49", "baseline") == approx([35_000, 35_000 - 1000 * 250 / 1250])
        assert warned(results, "is a projection of Botswana") == (country == "Kenya")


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
    assert all(un_population.country_code(own.name) == code for code, own in un_population.countries().items())
    assert len(un_population.countries()) == 230 and (DATA / "wpp.npz").stat().st_size < 3e6
    assert "Did you mean Kenya?" in refusal(toml(country="Kenyaa"))


def test_a_total_scales_the_country(run, cli_json, write):
    whole, part = (run(toml(country="Kenya", end_year=2020, population=more)) for more in ({}, {"total": 250_000}))
    scale = 250_000 / column(whole, "population", "baseline")[0]
    assert last(part, "births", "baseline") == approx(scale * last(whole, "births", "baseline"))

    table = write('place,country,population\nA,,"250,000"\nB,Chad,\nC,,\nD,KEN,\n', "t.csv")
    areas = cli_json("run", write(toml(country="Kenya", end_year=2020)), "--areas", table)["areas"]
    assert last(areas["A"], "births", "baseline") == approx(last(part, "births", "baseline"))
    assert last(areas["D"], "births", "baseline") == approx(last(whole, "births", "baseline"))
    assert "population" not in areas["C"]["scenarios"]["baseline"][0] and warned(areas["C"], "no population")


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Republic of Korea", "KOR"),
        ("Korea, Dem. People's Rep.", "PRK"),
        ("Congo, Dem. Rep.", "COD"),
        ("Congo Democratic Republic", "COD"),
        ("Congo, Rep.", "COG"),
        ("St. Vincent & the Grenadines", "VCT"),
        ("West Bank and Gaza", "PSE"),
        ("China, Hong Kong SAR", "HKG"),
        ("Kosovo", "XKX"),
    ],
)
def test_the_names_of_the_un_the_world_bank_and_the_dhs(name, code):
    assert un_population.country_code(name) == code


def test_a_country_with_approximated_data_says_so(run, refusal):
    results = run(toml({"year": 2020, "tfr": 6.4}, country="Somalia"))
    assert last(results, "population", "baseline") == approx(16_537_000, rel=0.002)  # World Population Prospects 2022
    assert warned(results, "Somalia is approximate")
    assert "North Korea or South Korea" in refusal(toml(country="Korea"))


def test_every_country_gives_a_sound_population(cli_json, write):
    table = write("place,country\n" + "".join(f"{code},{code}\n" for code in un_population.countries()), "t.csv")
    for name, area in cli_json("run", write(toml({"year": 2024, "tfr": 2.1}, end_year=2034)), "--areas", table)[
        "areas"
    ].items():
        first, *_, final = area["scenarios"]["baseline"]
        assert 0.1 < first["women_15_49"] / first["population"] < 0.35, name
        assert 0.75 < final["population"] / first["population"] < 1.4, name
