"""Follows docs/guide.md on the real page. `python tests/guide_pictures.py` redraws the guide's pictures.

The tables that are pasted are read from the guide itself. tests/app/test_guide.py takes the same steps.
"""

import io
import json
import re
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

from browser import LAPTOP, Tab, chromium, serving

ROOT = Path(__file__).parent.parent
GUIDE = ROOT / "docs/guide.md"
PICTURES = {
    name: ROOT / f"docs/pictures/{name}.png"
    for name in ("start", "targets", "answer", "tfr", "tracking", "money", "compare", "map")
} | {"gallery": ROOT / "outputs/gallery/page.png"}
SURVEY = {"year": 2022, "tfr": 3.9, "prevalence_pct": 36.3, "modern_prevalence_pct": 27.8, "unmet_need_pct": 23.4}
OUTLINES = {  # made up, as the areas are
    "North": [[0, 2], [3, 2.2], [6, 1.9], [5.6, 3], [0.4, 3.1]],
    "West": [[0.3, 0], [2, 0.2], [1.8, 2.12], [0, 2]],
    "Centre": [[2, 0.2], [4, 0], [4.2, 2.08], [3, 2.2], [1.8, 2.12]],
    "East": [[4, 0], [6.2, 0.5], [6, 1.9], [4.2, 2.08]],
}


def table(first_heading):
    """One of the guide's tables, as a spreadsheet would copy it."""
    text = re.search(rf"(?m)^\| {first_heading} \|.*\n(\|.*\n)+", GUIDE.read_text(encoding="utf-8"))[0]
    headings, _, *rows = text.splitlines()
    return "".join("\t".join(cell.strip() for cell in row.split("|")[1:-1]) + "\n" for row in [headings, *rows])


def enter(tab, name, text):
    tab.enter(name, text)
    tab.rest()


def measure(tab, label, target=None):
    tab.choose("goal.kind", label)
    tab.rest()
    if target is not None:
        enter(tab, "goal.target", target)


def scroll_to(locator):
    locator.first.evaluate("element => { element.scrollIntoView({block: 'start'}); window.scrollTo(0, 0); }")


def make_a_plan(tab):
    tab.choose("country", "Ghana")
    for name, typed in ({"plan_from": 2027, "end_year": 2030} | SURVEY).items():
        tab.box(name).fill(str(typed))
    yield "start", "Make a plan"
    tab.press("Next: choose a target")
    ambitious = tab.page.get_by_role("dialog").get_by_role("button", name="Ambitious")
    yield "targets", "Ambitious"
    ambitious.click()
    tab.says("must rise")
    tab.turn_to("Surveys")
    tab.paste("surveys", table("Year"), row=1)
    yield "earlier surveys", "39.8%"
    tab.turn_to("Plan")
    yield "answer", "In more detail"


def try_targets(tab):
    enter(tab, "goal.target", 44.4)
    yield "national target", "3.19 points"
    measure(tab, "Total fertility rate", 3.3)
    yield "tfr", "TFR of 3.30"
    measure(tab, "Demand satisfied by modern methods", 60)
    yield "demand satisfied", "60.0% of demand"
    measure(tab, "Unmet need", 18)
    yield "unmet need", "unmet need of 18.0%"
    measure(tab, "Population growth rate", 1.8)
    yield "growth", "growth of 1.80%"
    tab.turn_to("Assumptions")
    enter(tab, "baseline.in_union_pct", "7.5 33.9 64.0 80.9 77.3 79.6 77.1")
    enter(tab, "baseline.all_women_modern_prevalence_pct", 23.4)
    yield "assumptions", "all women: 23.4%"
    tab.turn_to("Plan")
    measure(tab, "Modern use among all women", 32)
    yield "all women", "to 32.0%"
    measure(tab, "Modern use", 40)
    yield "chosen target", "to 40.0%"


def cost_the_plan(tab):
    tab.turn_to("Money")
    tab.paste("methods", table("Method"))
    tab.unfold("programme")
    enter(tab, "programme.currency", "illustrative USD")
    tab.paste("sources", table("Source"))
    tab.cell("sources", 1, 2).uncheck()
    tab.rest()
    yield "services", "these sources: Public"
    tab.paste("costs", table("Item"))
    tab.paste("funding", table("Name"))
    tab.cell("funding", 0, 5).check()
    tab.rest()
    yield "funding", "Domestic funding is 35%"
    scroll_to(tab.page.locator(".panel .chart"))
    yield "money", "Funding and gap"
    tab.turn_to("Methods")
    yield "methods", "Users, supplies and cost"
    tab.turn_to("People")
    yield "people", "What it averts"


def withdraw(tab, year):
    cell = tab.cell("funding", 1, year - 2026)
    cell.fill("0")
    cell.press("Enter")
    tab.rest()


def lose_a_donor(tab):
    tab.turn_to("Money")
    tab.unfold("funding")
    withdraw(tab, 2030)
    yield "donor leaves", "Funding is 55.0"
    measure(tab, "Budget")
    tab.field("goal.funding").get_by_role("checkbox").check()
    tab.rest()
    yield "budget", "A budget of 55.0"
    withdraw(tab, 2029)
    yield "too small a budget", "A budget of 46.0"
    measure(tab, "Modern use", 40)
    tab.paste("funding", "9000000\t8000000\n", row=1, column=3)


def compare(tab):
    tab.turn_to("Compare")
    yield "levers", "Add a lever"
    enter(tab, "baseline.mean_age_at_marriage", 22)
    tab.paste("scenarios", table("Scenario"))
    yield "scenarios", "Across the 3 scenarios"
    scroll_to(tab.page.locator(".panel .chart"))
    yield "compare", "by its cause"
    tab.choose("shown", "Scenario: Later marriage")
    tab.turn_to("People")
    yield "births at 15-19", 'for the path "Later marriage"'
    tab.field("shown").locator("select").select_option(index=0)
    tab.rest()


def send(tab):
    tab.turn_to("Brief")
    yield "brief", "Organisation"
    tab.press("Download")
    yield "downloads", "Brief as PDF"
    tab.press("Close")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    tab.press("Save")
    tab.page.get_by_label("File name").press("Enter")
    yield "saved", "Saved ghana.toml."


def share_among_areas(tab):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[*points, points[0]]]},
        }
        for name, points in OUTLINES.items()
    ]
    tab.turn_to("Areas")
    tab.upload("areas.table", "regions.csv", table("Region").replace("\t", ","))
    expect(tab.field("goal.across_areas")).to_be_visible()
    tab.rest()
    tab.upload("areas.boundaries", "regions.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
    tab.rest()
    tab.pick("goal.across_areas", "unmet need")
    yield "areas", "Each area must serve"
    scroll_to(tab.page.get_by_role("heading", name="The areas on a map"))
    yield "map", "What each area needs"


def track(tab):
    tab.press("Nigeria: are the targets for 2030 on track?")
    tab.says("Behind")
    tab.turn_to("Surveys")
    yield "tracking", "Behind"
    tab.turn_to("Assumptions")
    tab.enter("baseline.tfr", 39)
    yield "mistake", "out of range"


def steps(new_tab):
    """Yields a name and the tab wherever the guide stops, once the page shows the words that the step awaits."""
    ghana = make_a_plan, try_targets, cost_the_plan, lose_a_donor, compare, send, share_among_areas
    for parts in (ghana, [track]):
        tab = new_tab()
        for part in parts:
            for name, awaited in part(tab):
                expect(tab.page.locator("body")).to_contain_text(awaited)
                expect(tab.page.locator(".plan-screen.busy")).to_have_count(0)
                yield name, tab


def draw(tab, path):
    tab.page.mouse.move(0, 0)
    tab.page.wait_for_timeout(1200)  # for charts and dialogs to stop moving
    picture = Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(path, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty, serving(empty) as server, chromium() as browser:

        def new_tab():
            return Tab(browser.new_context(viewport=LAPTOP), server.address)

        for name, tab in steps(new_tab):
            if name in PICTURES:
                draw(tab, PICTURES[name])
        example = new_tab()
        example.press("Ghana: the plan for 2027 to 2030")
        example.says("44.4%")
        example.rest()
        draw(example, PICTURES["gallery"])
