"""The page in a real browser. Expected figures are those of docs/reference/validation.md, or Bongaarts's formula by
hand.
"""

import json
import re
import zipfile
from datetime import date

import pypdf
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from browser import PHONE, serving
from projector.sources.examples import EXAMPLES

BANGLADESH, KENYA = "Bangladesh: replacement fertility by 2020", "Kenya: fertility from 2022 to 2030"
TEXT = (EXAMPLES / "bangladesh_2020.toml").read_text(encoding="utf-8")
MARKUP = "<img src=x onerror=alert(1)> {a|b} {c} $x$ &amp;"


def needed(tfr):
    return f"{100 * (1 - tfr / 2.7 * (1 - 1.08 * 0.88 * 0.558)) / (1.08 * 0.88):.1f}"


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def test_a_slider_changes_the_answer_and_a_run_of_the_saved_file_agrees(new_tab, write, tmp_path, cli_json):
    path = write(TEXT)
    with serving(tmp_path, path) as own:
        tab = new_tab(address=own.address)
        tab.says("to 66.8%")
        tab.slider("goal.target").fill("2.3")
        tab.says(f"to {needed(2.3)}%")
        expect(tab.box("lever.prevalence_pct")).to_have_value(needed(2.3))
        tab.press("Save")
        expect(tab.page.get_by_text("Saved plan.toml.")).to_be_visible()
        assert f"{cli_json('run', path)['goals'][0]['required']:.1f}" == needed(2.3)
        assert path.read_text("utf-8") == TEXT.replace('name = "Replacement by 2020"\ntfr = 2.1', "tfr = 2.3")

        path.write_text(theirs := TEXT + "# edited elsewhere\n", "utf-8")
        tab.enter("goal.target", 2.4)
        tab.press("Save")
        expect(tab.page.get_by_role("dialog")).to_contain_text("changed on disk")
        tab.page.get_by_label("File name").fill("mine")
        tab.press("Save")
        expect(tab.page.get_by_text("Saved mine.toml.")).to_be_visible()
        assert path.read_text("utf-8") == theirs and "tfr = 2.4" in (tmp_path / "mine.toml").read_text("utf-8")
        tab.page.close()


def test_what_ifs_are_kept_compared_and_undone(new_tab):
    tab = new_tab(BANGLADESH)
    tab.slider("lever.prevalence_pct").fill("65")
    tab.says("to 2.20 in 2020")
    tab.press("Keep as a scenario")
    tab.page.get_by_label("Name", exact=True).fill("Sixty-five")
    tab.press("Keep")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    tab.enter("lever.prevalence_pct", 60)
    tab.says("to 2.47 in 2020")
    expect(tab.page.locator(".chart svg")).to_contain_text("Sixty-five: 2.20")
    tab.press("Undo")
    tab.says("to 2.20 in 2020")
    expect(tab.box("lever.prevalence_pct")).to_have_value("65")
    tab.page.keyboard.press("Control+y")
    tab.says("to 2.47 in 2020")
    tab.turn_to("Compare")
    expect(tab.page.locator(".panel .report tr", has_text="Sixty-five").last).to_contain_text("2.20")


def test_each_dialog_can_be_left_by_its_button(new_tab):
    tab = new_tab(BANGLADESH)
    tab.enter("goal.target", 2.3)
    tab.says(f"to {needed(2.3)}%")
    exits = {"Keep as a scenario": "Cancel", "Save": "Cancel", "Download": "Close", "Start another plan": "Go back"}
    for opener, closer in exits.items():
        tab.press(opener)
        expect(tab.page.get_by_role("dialog")).to_be_visible()
        tab.press(closer)
        expect(tab.page.get_by_role("dialog")).to_have_count(0)
    tab.enter("goal.target", "2.30")
    expect(tab.box("goal.target")).to_have_value("2.3")


def test_every_download_arrives_and_leads_with_the_path_on_show(new_tab, server, tmp_path):
    tab = new_tab(BANGLADESH)
    tab.choose("shown", "Goal: Replacement with later marriage")
    tab.says("to 62.6%")
    tab.press("Download")
    text = pdf_text(tab.download("Brief as PDF", tmp_path))
    assert text.index("to 62.6%") < text.index("to 66.8%")
    assert "to 62.6%" in tab.download("Brief as a web page", tmp_path).read_text("utf-8")
    for label, member in [
        ("Brief for Word", "word/document.xml"),
        ("Brief for Excel", "xl/workbook.xml"),
        ("Tables (CSV, zipped)", "projection.csv"),
        ("Plots (PNG, zipped)", "tfr.png"),
    ]:
        assert member in zipfile.ZipFile(tab.download(label, tmp_path)).namelist()
    assert tab.download("The plan itself, to send", tmp_path).read_text("utf-8") == TEXT
    assert list(server.scratch.glob("projector*")) == []


def test_a_bad_value_is_explained_at_its_field_and_the_answer_stays(new_tab):
    tab = new_tab(BANGLADESH)
    for name, typed, cause in [
        ("goal.target", "two", "is not a number"),
        ("lever.breastfeeding_months", 300, "from 0 to 60"),
    ]:
        tab.enter(name, typed)
        expect(tab.field(name)).to_contain_text(cause)
        expect(tab.box(name)).to_have_value(str(typed))
        expect(tab.page.locator(".banner")).to_contain_text("out of date")
        tab.says("to 66.8%")
        tab.press("Undo")
        expect(tab.page.locator(".banner")).to_be_hidden()
        expect(tab.box(name)).not_to_have_value(str(typed))


def test_the_file_s_problems_are_shown_at_their_lines(new_tab):
    tab = new_tab(BANGLADESH)
    tab.turn_to("File")
    tab.page.locator(".cm-line", has_text="tfr = 2.7").click()
    tab.page.keyboard.press("Home")
    for _ in "tfr = 2":
        tab.page.keyboard.press("ArrowRight")
    tab.page.keyboard.type("9")
    expect(tab.page.locator(".bad-line")).to_contain_text(re.compile(r"tfr = 29\.7.*out of range"))
    expect(tab.page.locator(".banner")).to_contain_text("Line 10")
    expect(tab.slider("goal.target")).to_be_disabled()
    tab.page.keyboard.press("Backspace")
    tab.page.keyboard.press("Delete")
    tab.page.keyboard.press("Delete")
    tab.page.keyboard.type(".1 # typed at speed, while answers arrive", delay=25)
    tab.says("needs no change")
    expect(tab.page.locator(".cm-content")).to_contain_text("tfr = 2.1 # typed at speed, while answers arrive ")
    expect(tab.page.locator(".bad-line")).to_have_count(0)


def test_markup_in_a_name_stays_text(new_tab):
    tab = new_tab()
    marked = TEXT.replace(f'title = "{BANGLADESH}"', f"title = '{MARKUP}'").replace("Programme expansion", MARKUP)
    tab.upload("plan files", "../../up.toml", marked)
    expect(tab.page.locator(".names")).to_have_text(f"{MARKUP}up.toml")
    tab.choose("shown", f"Scenario: {MARKUP}")
    tab.says(MARKUP)
    expect(tab.page.locator(".chart svg")).to_contain_text("{c}")
    tab.page.locator(".chart svg").hover(position={"x": 300, "y": 100})
    expect(tab.page.locator(".tip")).to_contain_text(MARKUP)
    tab.turn_to("Compare")
    expect(tab.page.get_by_role("rowheader", name=MARKUP).first).to_be_visible()
    assert tab.page.locator("img").count() == 0


def test_french_has_no_english_left(new_tab):
    tab = new_tab(BANGLADESH)
    tab.says("66.8")
    tab.press("Fran\u00e7ais")
    tab.says("66,8")
    expect(tab.page.locator("html")).to_have_attribute("lang", "fr")
    for label in tab.page.get_by_role("tab").all_inner_texts()[:-1]:
        tab.turn_to(label)
        for summary in tab.page.locator("details:not([open]) summary").element_handles():
            summary.click()
        assert re.findall(r"\b(?:the|of|and|is|with)\b.{0,30}", tab.page.locator(".screen").inner_text()) == []
    tab.enter("goal.target", "2,3")
    tab.says(needed(2.3).replace(".", ","))
    tab.enter("goal.target", "deux")
    expect(tab.field("goal.target")).to_contain_text("pas un nombre")


def test_tabs_keep_their_own_work_through_a_reload_and_a_lost_connection(new_tab):
    one, other = new_tab(BANGLADESH), new_tab(BANGLADESH)
    one.enter("goal.target", 2.3)
    other.enter("goal.target", 2.5)
    for tab, target in ((one, 2.3), (other, 2.5)):
        tab.says(f"to {needed(target)}%")
        tab.page.reload()
        tab.says(f"to {needed(target)}%")
    one.page.evaluate("socket.io.engine.close()")
    one.page.wait_for_function("socket.connected")
    one.press("Undo")
    one.says("to 66.8%")
    other.says(f"to {needed(2.5)}%")

    other.rest()
    other.page.close()
    later = new_tab()
    later.press("Restore it")
    later.says(f"to {needed(2.5)}%")


def test_a_long_run_shows_progress_and_gives_way(new_tab):
    tab = new_tab()
    tab.upload("plan files", "long.toml", TEXT + "[uncertainty]\ndraws = 2000000\nsd.tfr = 0.1\n")
    tab.says("to 66.8%")
    expect(tab.page.locator("progress.running[value]")).to_be_visible()
    tab.enter("goal.target", 2.3)
    tab.says(f"to {needed(2.3)}%")
    expect(tab.page.locator(".panel")).not_to_contain_text("Allowing for error")


def test_surveys_and_areas_are_read_and_their_files_deleted(new_tab, server):
    rows = {"FE_FRTR_W_TFR": 3.9, "FP_CUSM_W_ANY": 36.3, "FP_CUSM_W_MOD": 27.8}
    data = [
        {"IndicatorId": key, "Value": value, "CountryName": country, "SurveyYear": 2022, "SurveyType": "DHS"}
        for key, value in rows.items()
        for country in ("Ghana", "Togo")
    ]
    tab = new_tab()
    tab.upload("survey files", "notes.exe", "x")
    expect(tab.page.get_by_text("notes.exe: is not a kind of file")).to_be_visible()
    tab.upload("survey files", "two.json", json.dumps({"Data": data}))
    expect(tab.page.get_by_text("two.json: holds 2 surveys. Choose the country")).to_be_visible()
    tab.choose("country", "Ghana")
    tab.press("Try again")
    expect(tab.box("prevalence_pct")).to_have_value("36.3")
    tab.enter("end_year", date.today().year + 2)
    tab.page.get_by_role("button", name="Ambitious").click()
    tab.says("must rise")
    tab.turn_to("Areas")
    tab.upload("areas.table", "regions.csv", "Region,TFR,CPR,mCPR\nUp,5.1,20,18\nDown,2.5,40,30\n")
    expect(tab.page.get_by_role("row", name="Down").first).to_be_visible()
    assert [path.name for path in server.scratch.glob("projector*/*")] == ["regions.csv"]  # the plan holds that one


def test_an_upload_past_its_limit_is_refused_by_the_page_and_by_the_server(new_tab):
    tab = new_tab()
    tab.press(KENYA)
    tab.turn_to("Brief")
    with tab.page.expect_request(re.compile("/upload/")) as sent:
        tab.upload("brief.logo", "wrong.png", "x")
    expect(tab.field("brief.logo")).to_contain_text("wrong.png: is not a PNG or JPEG picture")
    tab.upload("brief.logo", "large.png", "#" * 11_000_000)
    expect(tab.page.get_by_text("too much at once")).to_be_visible()
    script = "url => fetch(url, {method: 'POST', body: '#'.repeat(11e6)}).then(reply => reply.json())"
    assert "10 MB" in tab.page.evaluate(script, sent.value.url)["error"]


def test_the_keyboard_alone_reaches_everything(new_tab):
    tab = new_tab()
    keys = tab.page.keyboard

    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(80):
            if target.evaluate("element => element === document.activeElement"):
                return
            keys.press("Tab")
        pytest.fail(f"Tab never reaches {target}")

    tab_to(tab.page.get_by_role("button", name=BANGLADESH, exact=True))
    keys.press("Enter")
    tab_to(tab.slider("goal.target"))
    for _ in range(10):
        keys.press("ArrowRight")
    tab.says(f"to {needed(2.2)}%")
    tab_to(tab.page.get_by_role("tab", name="Plan"))
    keys.press("End")
    keys.press("Enter")
    tab_to(tab.page.get_by_role("textbox", name="Scenario file"))
    tab_to(tab.page.get_by_role("button", name="Save", exact=True))
    keys.press("Enter")
    expect(tab.page.get_by_label("File name")).to_be_focused()
    keys.press("Enter")
    expect(tab.page.get_by_text("Saved bangladesh_2020.toml.")).to_be_visible()


@pytest.mark.parametrize("size", [None, PHONE], ids=["laptop", "phone"])
def test_axe_finds_nothing_serious_and_nothing_spills_sideways(new_tab, size):
    tab = new_tab()

    def check():
        tab.page.wait_for_timeout(500)  # for what fades in
        found = Axe().run(tab.page).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["nodes"][0]["failureSummary"], each["nodes"][0]["html"]) for each in serious] == []
        assert tab.page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    if size:
        tab.page.set_viewport_size(size)
    expect(tab.page.get_by_role("heading", name="Open an example")).to_be_visible()
    check()
    tab.press(KENYA)
    tab.unfold("more on the goal")
    for label in tab.page.get_by_role("tab").all_inner_texts():
        tab.turn_to(label)
        for summary in tab.page.locator(".panel details:not([open]) summary").element_handles():
            summary.click()
        check()
    tab.enter("goal.target", "x")
    check()
    tab.press("Undo")
    for label in ("Download", "Save"):
        tab.press(label)
        check()
        tab.page.keyboard.press("Escape")
        expect(tab.page.get_by_role("dialog")).to_have_count(0)


def test_the_funding_has_a_tab_and_a_budget_can_spend_it(new_tab):
    tab = new_tab()
    tab.press("Ghana: the plan for 2027 to 2030")
    tab.turn_to("Money")
    panel = tab.page.get_by_role("tabpanel", name="Money")
    expect(panel).to_contain_text("Funding is 63.0\u00a0million")  # the sum of the example's lines
    expect(panel).to_contain_text("not cash")
    expect(panel.locator(".legend")).to_contain_text("Funding gap")
    tab.choose("goal.kind", "Budget")
    tab.field("goal.funding").get_by_role("checkbox").check()
    tab.says("A budget of 63.0\u00a0million")
    tab.says("covers the total")


def test_an_answer_far_past_experience_does_not_lead_and_a_chance_stays_in_view(new_tab):
    tab = new_tab(KENYA)
    chance = tab.page.locator(".headline .chance")
    expect(chance).to_contain_text("If the plan is delivered, the chance")
    expect(tab.field("goal.target").locator(".track i")).to_have_count(4)
    tab.enter("lever.insusceptibility_months", 9)
    expect(chance).to_contain_text('On the trend alone, without "Other changes"')
    tab.press("Undo")
    tab.enter("lever.prevalence_pct", 90)
    tab.says('With "What if", experience elsewhere points to')
    expect(chance).to_contain_text(
        "the chance that modern use reaches 81.9% by 2030 is less than 1 in 10"
    )  # 90 x 56.9 / 62.5
    expect(tab.page.locator(".chart svg")).to_contain_text("By experience")
    tab.enter("lever.prevalence_pct", 60)
    expect(chance).to_contain_text("No chance is given, because this path does not raise modern use.")


def test_warnings_are_in_view_and_name_boxes(new_tab):
    tab = new_tab(BANGLADESH)
    tab.unfold("more on the goal")
    tab.choose("goal.aim", "Exactly")
    tab.enter("goal.target", 3)
    warning = tab.page.locator(".headline .warnings li").first
    expect(warning).to_contain_text('Add "Solve for" set to "Share in union" or "Index of marriage".')
    expect(warning).to_be_in_viewport(ratio=1)
    expect(tab.page.locator(".chart svg")).to_be_in_viewport(ratio=1)


def test_a_bad_paste_marks_its_cells_and_outlasts_a_reload(new_tab):
    tab = new_tab("Ghana: the plan for 2027 to 2030")
    tab.turn_to("Money")
    tab.unfold("funding")
    tab.paste("funding", "Donor\t2027\t2028\tContact\r\nA bank\t2 000 000\t1.5 million\tx\r\n")
    tab.page.reload()
    marked = tab.field("funding").locator("[aria-invalid=true]")
    expect(marked).to_have_count(2)
    expect(marked.first).to_have_value("1.5 million")
    expect(tab.field("funding")).to_contain_text("A bank, 2028:")
    expect(tab.page.locator(".banner")).to_contain_text("out of date")
    tab.field("funding").locator("select").select_option(label="Leave it out")
    expect(marked).to_have_count(1)
    marked.fill("1,500,000")
    marked.press("Enter")
    expect(tab.page.get_by_role("tabpanel")).to_contain_text("Funding is 66.5\u00a0million")  # 63 and 3.5
    tab.field("funding").get_by_role("button", name="Remove A bank").click()
    expect(tab.page.get_by_role("tabpanel")).to_contain_text("Funding is 63.0\u00a0million")
