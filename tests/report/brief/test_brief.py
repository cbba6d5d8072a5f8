import html
import re
from pathlib import Path

import docx
import openpyxl
import pypdf
import pytest
from PIL import Image

import projector
from projector.report.brief.inputs import SETTINGS
from projector.report.plots.fonts import HOUSE_FILES
from projector.spec.levers import QUANTITIES
from projector.spec.schema import ScenarioFile
from support import BANGLADESH, toml

FORMATS = ["pdf", "docx", "html", "xlsx"]
GOAL = {"tfr": 2.1, "year": 2020}
MARKUP = '=1+1 <b>x</b> &amp; #read("a") $x^2$ *y* {{z}}'


def read_back(path):
    match path.suffix:
        case ".pdf":
            parts = [page.extract_text() for page in pypdf.PdfReader(path).pages]
        case ".docx":
            word = docx.Document(path)
            cells = [cell for table in word.tables for row in table.rows for cell in row.cells]
            parts = [part.text for part in [*word.paragraphs, *cells]]
        case ".html":
            body = path.read_text(encoding="utf-8").partition("<body>")[2]
            parts = [html.unescape(re.sub(r"<[^>]*>", " ", body))]
        case _:
            cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
            assert "f" not in {cell.data_type for cell in cells}
            parts = [cell.value for cell in cells if isinstance(cell.value, str)]
    return " ".join(" ".join(parts).split())


@pytest.fixture
def brief(cli):
    """The text of a brief in each format."""

    def brief(file, *options, formats=("xlsx",), language="en"):
        chosen = [f"--format={kind}" for kind in formats]
        result = cli("brief", file, "--out", "out", "--language", language, *chosen, *options)
        assert result.exit_code == 0, result.stderr
        return [read_back(Path(f"out/brief_{language}.{kind}")) for kind in formats]

    return brief


@pytest.mark.parametrize(("name", "language"), [("bangladesh_2020", "en"), ("kenya_2030", "fr")])
def test_every_format_has_the_results_headline_figures(brief, cli_json, name, language):
    results = cli_json("run", name)
    goal, base = results["goals"][0], results["baseline"]
    figures = [f"{goal['required']:.1f}", f"{base['prevalence_pct']:.1f}", f"{goal['change_per_year']:.2f}"]
    figures = [text.replace(".", ",") if language == "fr" else text for text in [*figures, f"{goal['tfr']:.2f}"]]
    for text in brief(name, formats=FORMATS, language=language):
        assert re.search(".*".join([figures[3], figures[1], figures[0], figures[2]]), text[:800])
        assert text.count("quotas") == 1

    pdf = Path(f"out/brief_{language}.pdf")
    pages = pypdf.PdfReader(pdf).pages
    assert 2 <= len(pages) <= 5
    assert not any(page.images for page in pages), "plots are vectors"
    assert pdf.stat().st_size < 2e6

    book = openpyxl.load_workbook(f"out/brief_{language}.xlsx")
    summary, scenarios = book.worksheets[0], book[{"en": "Scenarios", "fr": "Scénarios"}[language]]
    assert pytest.approx(goal["required"]) in [cell.value for cell in summary["B"]]
    assert (scenarios.freeze_panes, scenarios["B2"].value, scenarios["B2"].number_format) == ("B2", base["tfr"], "0.00")

    page = Path(f"out/brief_{language}.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    assert page.count("<img") == len(re.findall(r'alt="[^"]', page)) > 0
    word = docx.Document(f"out/brief_{language}.docx")
    assert "Heading 1" in {paragraph.style.name for paragraph in word.paragraphs}
    assert not word.element.xpath("//w:tbl/following-sibling::*[1][self::w:tbl]"), "Word would join these tables"


def test_markup_stays_text(brief, write):
    Image.new("RGB", (40, 20)).save("logo.jpg")
    details = {"author": f"{MARKUP} 2", "paragraphs": [f"{MARKUP} 3"], "logo": "logo.jpg"}
    scenario = {"name": "=$\\frac{$ #a", "prevalence_pct": {2020: 60}}
    file = write(toml(scenarios=[scenario], title=f"{MARKUP} 1", brief=details))
    for text in brief(file, formats=FORMATS):
        for typed in (f"{MARKUP} 1", f"{MARKUP} 2", f"{MARKUP} 3", scenario["name"]):
            assert typed in text


@pytest.mark.parametrize(
    ("content", "said", "unsaid"),
    [
        ({"goals": [GOAL]}, "must rise from 55.8% to 66.8%", "Users"),
        ({"goals": [GOAL | {"tfr": 2.7}]}, "needs no change", "must rise"),
        ({"goals": [GOAL | {"tfr": 3}]}, "already met: the TFR is 2.70 in 2007, which is below 3.00.", "chance of"),
        ({"goals": [GOAL | {"limit": 66.77}]}, "the closest is just short of it", "Many countries"),
        ({"goals": [GOAL | {"solve_for": "contraception_index"}]}, "without saying what use it takes", "Areas"),
        ({"goals": [GOAL | {"limit": 60}]}, "cannot be reached", "must rise"),
        ({"scenarios": [{"prevalence_pct": {2020: 50}}]}, "from 2.70 in 2007 to 3.02 in 2020", "pace been achieved"),
        ({"goals": [GOAL, GOAL | {"year": 2030}]}, "by 2030, contraceptive prevalence must rise", "Areas"),
        ({}, "2.70", "milestones"),
    ],
)
def test_sentences_fit_the_case_in_both_languages(brief, write, content, said, unsaid):
    file = write(toml(**content))
    (english,), (french,) = brief(file), brief(file, language="fr")
    assert said in english
    assert unsaid not in english
    assert not re.findall(r"\b(?:the|of|to|by|and|TFR|is)\b", french)


def test_areas_are_ranked(brief, write):
    table = write("place,tfr,prevalence_pct\nMiddle,3,\nLow,2,\nHigh,4,\nUnknown,,50\n", "areas.csv")
    (text,) = brief(write(toml(goals=[GOAL])), "--areas", table)
    assert re.search("High .*Middle .*Low .*already met", text)
    assert "Unknown" not in text
    assert "for want of a TFR of their own: 1." in text
    assert "the file's is used: contraceptive prevalence" in text


def test_a_budget_that_cannot_all_be_spent_says_so(brief, write):
    baseline = BANGLADESH | {"method_mix_pct": {"pill": 100}}
    top = {"country": "Bangladesh", "methods": {"pill": {"cost_per_user": 1}}, "programme": {"currency": "taka"}}
    goals = [{"budget": 9e9, "year": 2020, "limit": 60}]
    (text,) = brief(write(toml(baseline, goals=goals, **top)))
    assert re.search(r"A budget of 9.00 billion taka .* Only (\d+ million taka) of it .* Services cost \1", text)

    # A package that costs less than doing nothing is solved at 0%, which is not a target already reached.
    goals = [{"budget": 9e9, "year": 2020, "solve_for": "package", "scenario": "A"}]
    (text,) = brief(write(toml(baseline, [{"marriage_index": {2020: 0.6}}], goals, **top)))
    assert 'buys 0% of "A"' in text


def test_a_translation_that_does_nothing_is_reported(cli, write):
    details = {"translations": {"FR": {"Plan": "Projet"}, "fr": {"Plna": "Projet"}}}
    said = cli("brief", write(toml(title="Plan", brief=details)), "--format", "xlsx", "--language", "fr").output
    assert "translations.FR" in said
    assert '"Plna"' in said


def test_the_fingerprint_follows_the_inputs_alone(brief, write):
    def fingerprint(text, language="en"):
        return re.search(r": ([0-9a-f]{12})\b", brief(write(text), language=language)[0])[1]

    assert fingerprint(toml()) == fingerprint(f"# A comment\n{toml()}", "fr")
    assert fingerprint(toml()) != fingerprint(toml(BANGLADESH | {"tfr": 2.71}))


def test_a_failure_leaves_the_earlier_brief_whole(brief, cli, write):
    brief(write(toml()))
    earlier = Path("out/brief_en.xlsx").read_bytes()
    write("not a picture", "text.png")
    Path("out/brief_en.html").mkdir()
    for logo, status, cause in [("gone.png", 2, "no file"), ("text.png", 2, "not a PNG"), (None, 1, "brief_en.html")]:
        file = write(toml(title="New", brief={"logo": logo}))
        result = cli("brief", file, "--out", "out", "--format", "html", "--format", "xlsx")
        assert (result.exit_code, cause in result.stderr) == (status, True), result.stderr
        assert Path("out/brief_en.xlsx").read_bytes() == earlier


def test_an_edited_brief_and_other_languages_are_kept(brief, cli, write):
    file = write(toml())
    brief(file, language="fr")
    brief(file)
    brief(file, language="fr")
    Path("out/brief_en.xlsx").write_text("edited")
    assert "has been edited" in cli("brief", file, "--out", "out", "--format", "xlsx").stderr
    assert Path("out/brief_en.xlsx").read_text() == "edited"
    assert "2.70" in brief(file, "--force")[0]


def test_a_script_that_the_fonts_lack_says_how_to_name_one(cli, write):
    # Mathematical italics are in matplotlib's STIX font and not in the house font.
    title, font = "\U0001d44e\U0001d44f", HOUSE_FILES[0].with_name("STIXGeneralItalic.ttf")
    assert "font =" in cli("brief", write(toml(title=title))).output
    assert "font =" not in cli("brief", write(toml(title=title, font=str(font)))).output
    assert "not installed" in cli("brief", write(toml(font="No Such Font"))).stderr


def test_the_inputs_sheet_can_label_every_key():
    tables = ScenarioFile.model_json_schema()["$defs"]
    keys = {
        key for name, table in tables.items() if name not in ("Brief", "Areas") for key in table.get("properties", ())
    }
    assert keys - {*SETTINGS, *QUANTITIES} == {"name", "label", "change_per_year"}


def test_the_workbook_has_the_costed_plan_for_every_year_and_method(brief):
    brief("kenya_2030")
    plan = projector.run(projector.load("kenya_2030")).costed_plan
    header, *rows = openpyxl.load_workbook("out/brief_en.xlsx")["Costed plan"].iter_rows(values_only=True)
    for name, key in (("Year", "year"), ("Cost (illustrative USD)", "cost"), ("Cost of starting", "cost_per_acceptor")):
        assert [row[header.index(name)] for row in rows] == pytest.approx(plan[key].to_list())
    assert plan["year"].unique().sort().to_list() == list(range(2022, 2031))
