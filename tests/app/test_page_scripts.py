"""The page with other scripts, other keyboards and large files. No test needs a font for any script."""

import base64
import unicodedata
from xml.etree import ElementTree

from playwright.sync_api import expect

from projector.app import saving
from projector.app.open_plan import PlanState
from projector.sources.examples import EXAMPLES
from projector.sources.scratch import safe_name
from projector.sources.text import MEGABYTE

TITLE = "Bangladesh: replacement fertility by 2020"
TEXT = (EXAMPLES / "bangladesh_2020.toml").read_text(encoding="utf-8")
PLAN, NORTH = "خطة الأسرة", "الشمال"
DHAKA, AMHARA = "ঢাকা বিভাগ", "አማራ"
# Where a part of an element's text is drawn.
LEFT_OF = """(element, part) => {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), range = new Range();
  while (texts.nextNode()) {
    const at = texts.currentNode.data.indexOf(part);
    if (at < 0) continue;
    range.setStart(texts.currentNode, at);
    range.setEnd(texts.currentNode, at + part.length);
    return range.getBoundingClientRect().left;
  }
}"""


def opened(new_tab, text=TEXT, name="plan.toml"):
    tab = new_tab()
    tab.upload("plan files", name, text)
    tab.says("66.8%")
    return tab


def assert_from_left_to_right(element, *parts):
    for part in parts:
        expect(element).to_contain_text(part)
    places = [element.evaluate(LEFT_OF, part) for part in parts]
    assert places == sorted(places), element.text_content()


def test_arabic_runs_from_the_right_and_english_around_it_does_not(new_tab):
    tab = opened(new_tab, TEXT.replace(TITLE, f"{PLAN} (TFR)!").replace("Programme expansion", f"{NORTH}!"))
    page = tab.page
    assert_from_left_to_right(page.locator("h1"), "!", "TFR", PLAN)
    tab.choose("shown", f"Scenario: \u2067{NORTH}!\u2069")
    tab.says(NORTH)
    expect(tab.answer).to_have_css("direction", "ltr")
    assert_from_left_to_right(page.locator(".chart svg text", has_text=NORTH), "!", NORTH)
    page.set_viewport_size({"width": 500, "height": 720})
    assert_from_left_to_right(page.locator(".legend li", has_text=NORTH), "!", NORTH)
    tab.turn_to("File")
    line = page.locator(".cm-line", has_text="title =")
    expect(line.locator("[dir=rtl]")).to_be_visible()
    assert_from_left_to_right(line, "title", "!", "TFR", PLAN)
    tab.turn_to("Brief")
    title = page.get_by_label("Title", exact=True)
    expect(title).to_have_css("direction", "rtl")
    title.fill(f"{NORTH}: 2030 in the national plan")
    expect(title).to_have_css("direction", "ltr")
    title.press("Enter")
    assert_from_left_to_right(page.locator("h1"), NORTH, "2030", "national")


def test_the_browser_draws_the_names_of_areas(new_tab):
    tab = opened(new_tab)
    tab.turn_to("Areas")
    rows = "".join(f"{name},3.1,40,35\n" for name in (DHAKA, AMHARA, f"{DHAKA} {DHAKA}"))
    tab.upload("areas.table", f"{DHAKA}.csv", f"Region,TFR,CPR,mCPR\n{rows}")
    expect(tab.field("areas.table")).to_contain_text(DHAKA)
    picture = base64.b64decode(tab.page.locator("img.wide").get_attribute("src").partition(",")[2])
    styles = {text.text: text.get("style") for text in ElementTree.fromstring(picture).iterfind(".//{*}text")}
    for name in (DHAKA, AMHARA):
        assert "sans-serif" in styles[name] and "text-anchor: end" in styles[name]


def test_a_dropped_file_keeps_its_name_to_the_disk_and_the_download(new_tab, server, tmp_path):
    stem = f"{DHAKA} Côte d\u2019Ivoire، {AMHARA}"
    tab = opened(new_tab, name=unicodedata.normalize("NFD", f"{stem}.toml"))  # as a Mac may spell it
    expect(tab.page.locator(".names p")).to_contain_text(DHAKA)
    tab.press("Save")
    expect(tab.page.get_by_label("File name")).to_have_value(f"{stem}.toml")
    tab.press("Save")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    assert (server.folder / f"{stem}.toml").is_file()
    tab.press("Download")
    assert tab.download("The plan itself, to send", tmp_path).name == f"{stem}.toml"
    assert tab.download("Tables (CSV, zipped)", tmp_path).name == f"{stem}_tables.zip"


def test_a_name_is_changed_only_where_a_disk_would_refuse_it():
    saved = saving.save(saving.unsaved(DHAKA * 20, "").saved, PlanState(""))
    assert saved.path.name.startswith(DHAKA * 5) and saved.path.suffix == ".toml"
    names = ["a/می\u200cشود.csv", "con.csv", "a?\u202eb.csv"]
    assert [*map(safe_name, names)] == ["می\u200cشود.csv", "_con.csv", "a_b.csv"]


def test_a_large_file_can_be_pasted_and_is_offered_back(new_tab, tmp_path):
    line = "# " + '"\\' * 495 + "\U0001f30d\n"  # escaped, the file is too long for localStorage
    count = 3 * MEGABYTE // len(line)
    tab = opened(new_tab)
    tab.turn_to("File")
    editor = tab.page.get_by_role("textbox", name="Scenario file")
    editor.press("Control+End")
    paste = """(editor, [line, count]) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", line.repeat(count));
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }"""
    editor.evaluate(paste, [line, count])
    tab.page.keyboard.type("#")
    expect(tab.page.locator(".names p")).to_contain_text("not saved")
    tab.rest()
    is_kept = "async () => (await projector.earlier([]))?.text.endsWith('#')"
    assert any(tab.page.evaluate(is_kept) or tab.page.wait_for_timeout(200) for _ in range(100))
    tab.page.close()
    later = new_tab()
    later.press("Restore it")
    later.says("66.8%")
    later.press("Download")
    is_whole = later.download("The plan itself, to send", tmp_path).read_text("utf-8") == f"{TEXT}{line * count}#"
    assert is_whole  # pytest would take minutes to show the difference


def test_shortcuts_follow_the_letter_on_a_latin_keyboard_and_the_key_on_any_other(new_tab):
    tab = opened(new_tab)
    device = tab.page.context.new_cdp_session(tab.page)

    def control(key, place, number, shift=False):
        event = {"key": key, "code": place, "windowsVirtualKeyCode": number, "modifiers": 10 if shift else 2}
        for kind in ("rawKeyDown", "keyUp"):
            device.send("Input.dispatchKeyEvent", {"type": kind, **event})

    target = tab.box("goal.target")
    tab.enter("goal.target", 2.3)
    expect(tab.page.locator(".names p")).to_contain_text("not saved")
    target.blur()
    keyboards = {
        "Arabic": [("ئ", "KeyZ", 90), ("غ", "KeyY", 89)],
        "Arabic, with Shift": [("ئ", "KeyZ", 90), ("~", "KeyZ", 90, True)],
        "Russian": [("я", "KeyZ", 90), ("\u043d", "KeyY", 89)],
        "AZERTY": [("z", "KeyW", 90), ("y", "KeyY", 89)],
        "Dvorak": [("z", "Slash", 90), ("y", "KeyT", 89)],
        "QWERTZ": [("z", "KeyY", 90), ("y", "KeyZ", 89)],
    }
    for undo, redo in keyboards.values():
        control(*undo)
        expect(target).to_have_value("2.1")
        control(*redo)
        expect(target).to_have_value("2.3")
    for other in [("w", "KeyZ", 87), (";", "KeyZ", 186), ("à", "KeyZ", 90)]:  # AZERTY, Dvorak and BÉPO
        control(*other)
    tab.turn_to("File")
    expect(target).to_have_value("2.3")
    editor = tab.page.get_by_role("textbox", name="Scenario file")
    editor.press("@")
    expect(editor).to_contain_text("@")
    control("ئ", "KeyZ", 90)
    expect(editor).not_to_contain_text("@")
    for save in [("س", "KeyS", 83), ("s", "Semicolon", 83)]:
        control(*save)
        expect(tab.page.get_by_role("dialog")).to_be_visible()
        tab.press("Cancel")
        expect(tab.page.get_by_role("dialog")).to_have_count(0)
