"""Six ordinary jobs, from the start screen to the brief, through the forms alone. The figures are made up."""

import io
import json
import re
import threading
import zipfile
from datetime import date

import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect

from browser import serving
from dhs_mock import dhs_mock
from support import toml

YEAR = date.today().year
SURVEY = {"year": YEAR - 3, "tfr": 4.8, "prevalence_pct": 38, "modern_prevalence_pct": 31}
INDICATORS = {"FE_FRTR_W_TFR": 4.8, "FP_CUSM_W_ANY": 38, "FP_CUSM_W_MOD": 31, "FP_CUSM_W_IMP": 14, "MA_MSTA_W_UNI": 60}
AGES = {age: f"{age}-{age + 4}" if age < 80 else "80+" for age in range(0, 85, 5)}
REGIONS = {"Coast": (3.9, 47, 40, 3), "Lake": (5.9, 24, 20, 4), "Highlands": (4.4, 45, 37, 2)}  # the last is a size


def record(indicator, value, year=YEAR - 3, **more):
    survey = {"DHS_CountryCode": "TZ", "CountryName": "Tanzania", "SurveyYear": year, "SurveyType": "DHS"}
    return survey | {"IndicatorId": indicator, "Value": value} | more


def census(sizes):
    rows = [
        f"{name},{label},{size * (500_000 - 5_900 * age)},{size * (510_000 - 5_800 * age)}"
        for name, size in sizes.items()
        for age, label in AGES.items()
    ]
    return "\n".join(["Region,Age,Male,Female", *rows])


def started(new_tab, target="Ambitious", **figures):
    tab = new_tab()
    tab.choose("country", "Tanzania")
    for name, typed in (SURVEY | figures).items():
        tab.box(name).fill(str(typed))
    tab.page.keyboard.press("Enter")
    tab.page.get_by_role("dialog").get_by_role("button", name=target).click()
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    tab.rest()
    return tab


def saved(tab, server, name):
    tab.press("Save")
    tab.page.get_by_label("File name").fill(name)
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    return next(server.folder.glob(f"{name}.*"))


def brief_of(tab, folder):
    """Its text, which must have the page's own answer."""
    answer = " ".join(tab.answer.inner_text().split()).rpartition("From there")[2]
    tab.press("Download")
    pdf = pypdf.PdfReader(tab.download("Brief as PDF", folder))
    tab.press("Close")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert answer in text
    return text, pdf


def test_a_plan_for_the_next_five_years(new_tab, dhs, server, cli_json, tmp_path):
    pages = [[record(*pair) for pair in INDICATORS.items()], [record("FP_CUSM_W_MOD", 27, YEAR - 10)]]
    dhs.answer = lambda query, _: (200, {"TotalPages": 2, "Data": pages[int(query["page"]) - 1]})
    tab, before = new_tab(), len(dhs.queries)
    tab.choose("country", "Tanzania")
    expect(tab.field("fetch")).to_contain_text("uses the internet")
    assert len(dhs.queries) == before
    tab.press("Fetch the figures from the DHS")
    expect(tab.box("tfr")).to_have_value("4.8")
    tab.enter("tfr", 48)
    expect(tab.field("tfr")).to_contain_text("48 is out of range")
    tab.enter("tfr", "4,8")
    expect(tab.page.get_by_role("button", name="Even: 5 in 10")).to_be_focused()
    tab.page.keyboard.press("Enter")
    tab.rest()
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    results = cli_json("run", saved(tab, server, "one"))
    goal = results["goals"][0]
    assert (results["now"]["year"], goal["year"], goal["chance_on_trend"]) == (YEAR, YEAR + 5, pytest.approx(0.5))
    tab.says(f"to {goal['target_value']:.1f}% by {YEAR + 5}")
    expect(tab.page.locator(".chance")).to_contain_text("5 in 10")
    assert f"{YEAR - 10} DHS" in brief_of(tab, tmp_path)[0]


def test_the_form_stays_when_the_dhs_is_empty_failing_or_slow(new_tab, dhs):
    tab, released = new_tab(), threading.Event()
    tab.press("Fetch the figures from the DHS")
    expect(tab.field("country")).to_contain_text("Choose a country.")
    tab.choose("country", "Tanzania")
    for reply, cause in [
        ((200, {"Data": []}), "returned no figures"),
        ((404, {}), "error 404"),
        ((200, "x"), "login page"),
    ]:
        dhs.answer = lambda *_, reply=reply: reply
        tab.press("Fetch the figures from the DHS")
        expect(tab.field("fetch")).to_contain_text(cause)
    dhs.answer = lambda *_: released.wait(60) and (200, {"Data": [record(*pair) for pair in INDICATORS.items()]})
    tab.press("Fetch the figures from the DHS")
    expect(tab.field("fetch")).to_contain_text("Fetching")
    tab.choose("country", "Uganda")
    tab.box("tfr").fill("5.2")
    tab.box("tfr").blur()
    tab.page.wait_for_timeout(300)
    released.set()
    expect(tab.field("fetch")).not_to_contain_text("Fetching")
    expect(tab.box("tfr")).to_have_value("5.2")  # Tanzania's late reply is not taken for Uganda's


def test_with_no_connection_the_figures_can_be_typed(new_tab, tmp_path):
    with dhs_mock() as closed:
        pass
    with serving(tmp_path, "--api-url", closed.address, no_proxy="127.0.0.1") as own:
        tab = new_tab(address=own.address)
        tab.choose("country", "Tanzania")
        tab.press("Fetch the figures from the DHS")
        expect(tab.field("fetch")).to_contain_text("Type the figures from the survey's report instead.")
        tab.press("Next: choose a target")
        expect(tab.page.get_by_role("dialog")).to_contain_text("No target can be offered by its chance")
        tab.press("Go on without a target")
        tab.says("The TFR is")
        tab.page.close()


def test_a_new_survey_shows_whether_last_year_s_plan_is_on_track(new_tab, server, cli_json, tmp_path):
    goal = {"modern_prevalence_pct": 46, "year": YEAR + 3}
    (path := server.folder / "two.toml").write_text(toml(SURVEY, goals=[goal], country="Tanzania", plan_from=YEAR - 1))
    tab = new_tab("two.toml")
    tab.turn_to("Surveys")
    tab.type_row("surveys", 1, YEAR, 4.7, 39, "32,5")
    tab.says("Behind")
    tab.press("Save")
    expect(tab.page.get_by_text("Saved two.toml.")).to_be_visible()
    results = cli_json("run", path)
    now, tracked = results["now"]["modern_prevalence_pct"], results["tracking"][0]
    assert (tracked["observed"], tracked["planned"]) == (32.5, pytest.approx(now + (46 - now) * 2 / 5))
    tab.says(f"{tracked['planned']:.1f}%")
    assert "Are we on track?" in brief_of(tab, tmp_path)[0]


def test_a_pasted_mix_prices_costs_and_funding_give_the_gap(new_tab, server, cli_json, tmp_path):
    tab = started(new_tab)
    tab.turn_to("Money")
    tab.enter("baseline.in_union_pct", 60)
    tab.paste(
        "methods", "Method\tShare\tPrice\r\nImplants\t45%\t$18.00\r\nInjectables\t35%\t$9.50\r\nPills\t20%\t$8.00\r\n"
    )
    tab.paste("costs", f"Item\t{YEAR + 1}\t{YEAR + 2}\nTraining\t1 800 000\t700 000\n")
    tab.type_row("funding", 0, "Government", *["4,000,000"] * 5)
    expect(tab.page.locator(".headline")).to_contain_text("Funding gap")
    tab.rest()
    results = cli_json("run", saved(tab, server, "three"))
    years = [row for row in results["finance"] if row["scenario"] == results["goals"][0]["name"]]
    gap = sum(row["services_cost"] for row in years) + 2.5e6 - 20e6
    assert sum(row["gap"] for row in years) == pytest.approx(gap)
    expect(tab.page.locator(".headline dl div", has_text="Funding gap")).to_contain_text(f"{gap / 1e6:.3g}")
    assert f"{gap / 1e6:.3g}" in brief_of(tab, tmp_path)[0]


def test_a_target_is_shared_among_regions_saved_and_reopened(new_tab, server, cli_json, tmp_path):
    rows = [
        record(key, value, CharacteristicCategory="Region", CharacteristicLabel=name)
        for name, values in REGIONS.items()
        for key, value in zip(INDICATORS, values[:3], strict=False)
    ]
    squares = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[[x, -7], [x + 2, -7], [x + 2, -5], [x, -5], [x, -7]]]},
        }
        for name, x in zip(REGIONS, (37, 33, 35), strict=True)
    ]
    tab = started(new_tab, in_union_pct=60)
    tab.turn_to("Areas")
    tab.upload("areas.table", "dhs.json", json.dumps({"Data": rows}))
    tab.upload(
        "population.table",
        "census.csv",
        census({name.replace("Lake", "Nyanza"): own[3] for name, own in REGIONS.items()}),
    )
    tab.upload("areas.boundaries", "map.geojson", json.dumps({"type": "FeatureCollection", "features": squares}))
    expect(tab.page.get_by_role("tabpanel")).to_contain_text('open "Names that differ"')
    tab.unfold("names")
    tab.type_row("names", 0, "Lake", "Nyanza")
    tab.pick("goal.across_areas", "gains the same points")
    tab.says("points")
    tab.rest()
    answer, path = tab.answer.inner_text(), saved(tab, server, "four")
    assert set(zipfile.ZipFile(path).namelist()) == {"four.toml", "dhs.json", "census.csv", "map.geojson"}

    with serving(server.folder) as next_day:
        tab = new_tab("four.zip", next_day.address)
        tab.says(answer)
        expect(tab.page.get_by_role("heading", name="The areas on a map")).to_be_visible()
        goals = {name: area["goals"][0] for name, area in cli_json("run", path)["areas"].items()}
        assert list(goals) == list(REGIONS)
        for name, goal in goals.items():
            expect(
                tab.page.locator(
                    ".panel .report tr",
                    has_text=name,
                )
                .filter(has_text=f"{goal['modern_prevalence_pct']:.1f}")
                .first
            ).to_be_visible()
        assert "The boundaries are the user's own, from map.geojson" in brief_of(tab, tmp_path)[0]
        tab.page.close()


@pytest.mark.parametrize("came_as", ["zip", "attachments", "plan alone"])
def test_a_plan_that_came_by_email_is_changed_and_sent_back(new_tab, cli_json, tmp_path, came_as):
    Image.new("RGB", (60, 20), "red").save(logo := io.BytesIO(), "PNG")
    goal, population = {"modern_prevalence_pct": 42, "year": YEAR + 4}, {"table": "data/people.csv", "unit": "persons"}
    text = toml(SURVEY, goals=[goal], country="Tanzania", population=population, brief={"logo": "crest.png"})
    files = {"theirs.toml": text.encode(), "people.csv": census({"Tanzania": 7}).encode(), "crest.png": logo.getvalue()}
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    dropped = {
        name: {"name": name, "mimeType": "", "buffer": own}
        for name, own in (files | {"theirs.zip": packed.getvalue()}).items()
    }
    tab = new_tab()
    names = {"zip": ["theirs.zip"], "attachments": list(files), "plan alone": ["theirs.toml"]}[came_as]
    tab.drop("plan files", *map(dropped.get, names))
    if came_as == "plan alone":
        tab.drop("missing.population.table", dropped["people.csv"])
        tab.drop("missing.brief.logo", dropped["crest.png"])
        expect(tab.page.locator(".missing")).to_be_hidden()
    tab.says("to 42.0%")
    tab.enter("goal.target", 40)
    tab.says("to 40.0%")
    assert len(brief_of(tab, tmp_path)[1].pages[0].images) == 1
    tab.press("Download")
    sent = tab.download("The plan itself, to send", tmp_path)
    assert {name: zipfile.ZipFile(sent).read(name) for name in list(files)[1:]}.items() <= files.items()
    results = cli_json("run", sent)
    assert results["scenarios"]["baseline"][0]["population"] == pytest.approx(
        7 * sum(1_010_000 - 11_700 * age for age in range(0, 85, 5))
    )
    tab.says(f"({(results['goals'][0]['target_value'] - 31) / 7:.2f} points a year)")


def test_contraception_later_marriage_and_both_are_compared(new_tab, server, cli_json, tmp_path):
    tab = started(new_tab)
    tab.turn_to("Compare")
    tab.enter("baseline.mean_age_at_marriage", 20.5)
    expect(tab.field("scenarios")).to_contain_text("Mean age at first marriage")
    for row, cells in enumerate([("More contraception", "", 45), ("Later marriage", "", "", 22), ("Both", "", 45, 22)]):
        tab.type_row("scenarios", row, *cells)
    expect(tab.page.locator(".chart svg").first).to_contain_text("Both")
    tab.rest()
    path = saved(tab, server, "six")
    ends = {name: rows[-1] for name, rows in cli_json("run", path)["scenarios"].items()}
    ratios = {name: row["tfr"] / ends["baseline"]["tfr"] for name, row in ends.items()}
    assert ratios["Both"] == pytest.approx(ratios["More contraception"] * ratios["Later marriage"])
    parts = [f"{ends['Both'][f'tfr_change{part}']:.2f}" for part in ("_from_contraception", "_from_marriage", "")]
    expect(tab.page.locator(".panel .report tr", has_text="Both").first).to_have_text(re.compile(r"\s*".join(parts)))
    assert f"Both {' '.join(parts)}" in brief_of(tab, tmp_path)[0]
    later = new_tab("six.toml")
    expect(later.page.locator(".chart svg")).to_contain_text("More contraception")


def test_next_waits_for_a_fetch_that_is_under_way(new_tab, dhs):
    tab, released = new_tab(), threading.Event()
    dhs.answer = lambda *_: released.wait(60) and (200, {"Data": [record(*pair) for pair in INDICATORS.items()]})
    tab.choose("country", "Tanzania")
    tab.press("Fetch the figures from the DHS")
    tab.press("Next: choose a target")
    tab.page.wait_for_timeout(500)
    released.set()
    expect(tab.page.get_by_role("dialog")).to_contain_text("Choose a target for modern use")


def test_typing_replaces_a_last_year_that_has_just_followed_the_first(new_tab):
    tab = new_tab()
    tab.box("plan_from").fill("2022")
    tab.page.keyboard.press("Tab")
    expect(tab.box("end_year")).to_have_value("2026")
    tab.page.keyboard.type("2027")
    expect(tab.box("end_year")).to_have_value("2027")


def test_a_pasted_price_for_one_unit_is_worked_out_for_a_year(new_tab):
    tab = started(new_tab, in_union_pct=60)
    tab.turn_to("Money")
    tab.paste("methods", "Method\tShare\tUnit price\nInjectables\t60\t1.5\nPills\t40\t0.4\n")
    tab.field("methods").locator("select").select_option(label="Price of one unit")
    expect(tab.cell("methods", 4, 2)).to_have_value("6")
    expect(tab.page.locator(".headline")).to_contain_text("Cost of services")
