import pytest
import xlsxwriter
from pytest import approx

from support import column, last, shared, toml, warned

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


def test_three_decimals_are_not_taken_for_thousands(run, write):
    cells = [line.split(",") for line in CENSUS.split()[1:]]
    table = "age,male,female\n" + "".join(f"{age},{int(m) / 4200:.3f},{int(f) / 4200:.3f}\n" for age, m, f in cells)
    (row,) = run(with_census(write, table, total=420_000))["scenarios"]["baseline"]
    assert row["women_15_49"] == approx(105_000, rel=1e-3)


GROUPS = [line.split(",") for line in CENSUS.split()[1:]]


def lines(header, row, groups=GROUPS):
    return (
        "\n".join([*filter(None, [header]), *(row(age, int(male), int(female)) for age, male, female in groups)]) + "\n"
    )


def in_words(age, between, open_ended):
    return age.replace("-", between).replace("+", open_ended)


def long_rows(prefix, scale=1):
    return lines(
        "",
        lambda a, m, f: "\n".join(
            f"{prefix},{s},{a},{n * scale}" for s, n in (("Both Sexes", m + f), ("Male", m), ("Female", f))
        ),
    )


def across(prefix, scale=1):
    return (
        f"{prefix},{420_000 * scale},"
        + ",".join(str(int(group[sex]) * scale) for sex in (2, 1) for group in GROUPS)
        + "\n"
    )


def with_subtotals(label):
    def rows(age, male, female):
        first = int(age[:-1].split("-")[0]) if "-" in age else 80
        singles = [f"{first + n},{male // 5},{female // 5}" for n in range(5)] if first < 80 else []
        return "\n".join([*singles, f"{label(age) if singles else age},{male},{female}"])

    return lines("Age,Male,Female\nTotal,201500,218500", rows)


CODES = [
    f"{sex}_{'_'.join(part.zfill(2) for part in age.split('-')).replace('+', 'Plus')}"
    for sex in "FM"
    for age, *_ in GROUPS
]
WIDE = f"ADM1_EN,ADM1_PCODE,T_TL,{','.join(CODES)}\n" + across("North,X1", 2) + across("Côte Sud,X2")
UNDATA = "Country or Area,Year,Area,Sex,Age,Value\n" + "".join(
    long_rows(f"{country},{year},{area}", 1 if (country, year, area) == ("Kenya", 2007, "Total") else 3)
    for country in ("Chad", "Kenya")
    for year in (1999, 2007)
    for area in ("Urban", "Total")
)
SECTIONS = (
    "Age,Male,Female\n" + "Urban,,\n" + lines("", lambda a, m, f: f"{a},{m * 2},{f * 2}") + "Rural,201500,218500\n"
)


def regions(*shares):
    rows = (f"{name},{age},{int(m) * share},{int(f) * share}\n" for name, share in shares for age, m, f in GROUPS)
    return "Region,Age,Male,Female\n" + "".join(rows)


LAYOUTS = {
    "subtotals": (with_subtotals(lambda age: age), {}),
    "subtotals called total": (with_subtotals(lambda age: "Total"), {}),
    "broad groups": (CENSUS + "0-14,57000,60000\n65+,19500,23500\n18+,134000,148000\nMedian age,24.1,25\n", {}),
    "first ages": (
        lines("age,male,female", lambda a, m, f: f"{a.split('-')[0]},{m},{f}").replace(
            "0,20000,21000", "0,1,1\n1,19999,20999"
        ),
        {},
    ),
    "French": (
        lines(
            "Groupe d'âges;Hommes;Femmes;Ensemble",
            lambda a, m, f: f"{in_words(a, ' à ', ' ans et plus')};{m};{f};{m + f}",
        ),
        {},
    ),
    "Spanish letters": (lines("Edad,H,M", lambda a, m, f: f"De {in_words(a, ' a ', ' y más')} años,{m},{f}"), {}),
    "Portuguese": (
        lines(
            "Idade;Sexo;Valor",
            lambda a, m, f: (
                f"{in_words(a, ' a ', ' anos ou mais')};Homens;{m}\n{in_words(a, ' a ', ' anos ou mais')};Mulheres;{f}"
            ),
        ),
        {},
    ),
    "shares beside": (
        lines("Age,Male,,Female,,Sex ratio\n,Number,%,Number,%,", lambda a, m, f: f"{a},{m},4.5,{f},4.6,98"),
        {},
    ),
    "residences": (
        lines("Table 1,,,,\nAge,Urban,,Total,\n,Male,Female,Male,Female", lambda a, m, f: f"{a},5,6,{m},{f}"),
        {},
    ),
    "centred headings": (
        lines(
            ",,Urban,,,Rural,\nAge,Total,Male,Female,Total,Male,Female", lambda a, m, f: f"{a},11,5,6,{m + f},{m},{f}"
        ),
        {"place": "rural"},
    ),
    "sex above residence": (
        lines("Age,Male,,Female,\n,Urban,Rural,Urban,Rural", lambda a, m, f: f"{a},{m},5,{f},6"),
        {"place": "Urban"},
    ),
    "years across": (lines("Age,Sex,1999,2007", lambda a, m, f: f"{a},Male,5,{m}\n{a},Female,6,{f}"), {}),
    "ages across": (
        "Sex,"
        + ",".join(age for age, *_ in GROUPS)
        + "\n"
        + "".join(f"{sex}," + ",".join(group[n] for group in GROUPS) + "\n" for n, sex in ((1, "Male"), (2, "Female"))),
        {},
    ),
    "side by side": (
        "Age,Male,Female,Age,Male,Female\n"
        + "".join(
            ",".join([*left, *right]) + "\n" for left, right in zip(GROUPS[:9], [*GROUPS[9:], [""] * 3], strict=True)
        ),
        {},
    ),
    "over a page": (
        lines("Age,Male,Female", lambda a, m, f: f"{a},{m},{f}" + "\nContinued,,\nAge,Male,Female" * (a == "40-44")),
        {},
    ),
    "titled blocks": ("North,,\n" + CENSUS.replace("00\n", "\n") + "South,,\n" + CENSUS, {"place": "South"}),
    "sections": (SECTIONS + CENSUS.partition("\n")[2], {"place": "Rural"}),
    "a name written once": (
        lines("Region,Age,Male,Female", lambda a, m, f: f"{'East' * (a == '0-4')},{a},5,6")
        + lines("", lambda a, m, f: f"{'West' * (a == '0-4')},{a},{m},{f}"),
        {"place": "West"},
    ),
    "remarks": (lines("age,male,female,quality", lambda a, m, f: f"{a},{m},{f},{'good' if m > 9000 else 'poor'}"), {}),
    "numbered columns": (CENSUS.replace("female\n", "female\n(1),(2),(3)\n").replace("80+", "Over 79 (1)"), {}),
    "the UN's": (CENSUS.replace("age,male,female", "AgeGrp,PopMale,PopFemale"), {}),
    "a province named as its country": (regions(("Kenya", 0.25), ("Coast", 0.75), ("Total", 1)), {}),
    "the country above its provinces": (regions(("Kenya", 1), ("Lake", 0.25), ("Coast", 0.75)), {}),
    "nationals": (regions(("National", 0.25), ("Non-national", 0.75), ("Total", 1)), {}),
    "HDX wide": (WIDE, {"place": "cote-sud"}),
    "a name and a code": (WIDE, {"place": "Côte Sud, X2"}),
    "UNdata": (UNDATA + '\n"footnoteSeqID","Footnote"\n"1","Provisional."\n', {}),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_census_as_it_is_published(run, write, name):
    table, settings = LAYOUTS[name]
    (row,) = run(with_census(write, table, **settings))["scenarios"]["baseline"]
    assert (row["population"], row["women_15_49"]) == approx((420_000, 105_000))


@pytest.mark.parametrize(
    ("table", "settings", "cause"),
    [
        (with_subtotals(lambda age: age).replace("5-9,19000", "5-9,19900"), {}, "this subtotal is 19,900"),
        (with_subtotals(lambda age: "Total").replace("Total,19000", "Total,19900"), {}, "not the sum of the rows"),
        (regions(("Kenya", 0.75), ("Coast", 0.25)), {}, "has 2 populations"),
        (WIDE, {}, 'as in place = "North"'),
        (WIDE, {"place": "Nort"}, 'Did you mean "North"?'),
        (UNDATA, {"year": 2005}, "has the years 1999 and 2007"),
        (CENSUS + CENSUS.partition("\n")[2], {}, "age 0 is in two rows"),
        (lines("Age,Population", lambda a, m, f: f"{a},{m}"), {}, "has no counts of females and males"),
        (lines("Age,Sex,Population", lambda a, m, f: f"{a},1,{m}\n{a},2,{f}"), {}, "female"),
        (CENSUS.replace("20000", "20,000"), {}, "needs quotes"),
        ("age,male,female\n" + "0,1,1\n" * 1001, {}, "the limit is 1,000"),
    ],
    ids=range(11),
)
def test_a_census_that_needs_a_word(refusal, write, table, settings, cause):
    assert cause in refusal(with_census(write, table, **settings))


def test_the_advice_on_sheets_works(run, refusal):
    with xlsxwriter.Workbook("c.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "Age and sex")
        for name in ("T1", "T2"):
            sheet = book.add_worksheet(name)
            sheet.merge_range("A1:A2", "Age group")
            sheet.merge_range("B1:C1", "National")
            for row, cells in enumerate([[None, "Male", "Female"], *([a, int(m), int(f)] for a, m, f in GROUPS)]):
                sheet.write_row(row + 1, 0, cells)
    assert 'as in sheet = "T1"' in refusal(toml(country="Kenya", population={"table": "c.xlsx"}))
    results = run(toml(country="Kenya", population={"table": "c.xlsx", "sheet": "T1"}))
    assert last(results, "population", "baseline") == approx(420_000)


def test_a_title_that_says_more_than_the_file_draws_a_warning(run, write):
    results = run(with_census(write, "Census of 1999 (in thousands)\n" + CENSUS))
    assert warned(results, "add year = 1999") and warned(results, 'unit = "thousands"')


def test_a_total_gives_the_ages_that_are_not_listed(run, write):
    results = run(with_census(write, CENSUS[: CENSUS.index("50-54")] + "Total,201500,218500\n"))
    assert last(results, "population", "baseline") == approx(420_000) and warned(results, "ages stop at 49")


def test_a_census_borrows_another_countrys_rates(run, write):
    write(CENSUS, "census.csv")
    borrowed = run(toml(country="Tuvalu", end_year=2012, population={"table": "census.csv", "rates_from": "Samoa"}))
    own = run(toml(country="Samoa", end_year=2012, population={"table": "census.csv", "unit": "persons"}))
    for key in ("population", "births", "nrr"):
        assert column(borrowed, key, "baseline") == column(own, key, "baseline")
    assert warned(borrowed, "those of Samoa")


@pytest.mark.parametrize(
    ("name", "country", "settings", "people"),
    [
        ("faults/census/subtotals.csv", "Kenya", {}, 12_100),
        ("faults/census/undata.csv", "Kenya", {}, 16_900),
        ("faults/census/notstated.csv", "Kenya", {}, 2003),
        ("faults/census/two_row_header.xlsx", "Kenya", {"sheet": "T2"}, 2000),
        ("faults/census/french.csv", "Kenya", {}, 2000),
        ("faults/census/abridged.csv", "Kenya", {}, 16_900),
        ("faults/census/wide.csv", "Kenya", {}, 16_900),
        ("data/census/Malawi2018_SeriesA.xlsx", "Malawi", {"sheet": "A5"}, 17_563_749),
        ("data/census/Malawi2018_SeriesA.xlsx", "Malawi", {"sheet": "A5", "place": "Central, Rural"}, 6_224_555),
        ("data/census/cod_population_admin0.csv", "DR Congo", {}, 103_199_358),
        ("data/census/cod_population_admin0.csv", "Grenada", {"place": "VCT"}, 103_938),
    ],
)
def test_official_tables(run, name, country, settings, people):
    results = run(toml({"year": 2020, "tfr": 3}, country=country, population={"table": str(shared(name))} | settings))
    assert last(results, "population", "baseline") == approx(people)
