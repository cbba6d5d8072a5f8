"""Expected values come from Unicode's UAX #9, ECMA-376 part 1 and the HTML standard."""

import re

import docx
import openpyxl
import pypdf
import pytest

from projector.report.brief import as_docx, as_html, as_pdf, as_xlsx
from projector.report.brief.document import Bullets, Cell, Document, KeyFigures, Paragraph, Section, Table
from projector.report.plots.fonts import Fonts
from projector.report.text.direction import embedded, is_right_to_left, isolated, pieces

CAIRO, PLAN, HEBREW, BENGALI = "القاهرة", "خطة", "תוכנית", "বাংলাদেশ"
PERSIAN = "برنامه\u200cریزی"
TITLE, MIXED = f"{PLAN} DHS {CAIRO} 2030!", f"{PLAN} DHS {CAIRO}"
SENTENCE = f"{CAIRO}: 47 clinics are needed."


def written(renderer, folder, *blocks, title=TITLE):
    table = Table("Areas", ["Area", f"Cost ({PLAN})"], [[Cell(CAIRO), Cell(HEBREW)]])
    first, later = Section("", [Paragraph(SENTENCE), *blocks]), Section(PLAN, [table])
    document = Document("en", title, "", "", None, "", [first], [later], list, "Summary", "Footer")
    path = folder / f"brief.{renderer.__name__.rpartition('_')[2]}"
    renderer.render(document, Fonts(("DejaVu Sans", "Own font")) if renderer is as_docx else Fonts(), path)
    return path


@pytest.mark.parametrize(
    "text", [TITLE, f"2030 {PLAN}", f"FP2030 {PLAN}", f"{PLAN} Kenya", HEBREW, PERSIAN, "منصوبۂ ٹ"]
)
def test_a_text_of_its_own_reads_right_to_left(text):
    assert is_right_to_left(text)
    assert embedded(text) == text


@pytest.mark.parametrize(
    "marked",
    [
        f"[{CAIRO}]: 47 clinics are needed.",
        f"[{CAIRO}] needs 12 clinics, [{PLAN} 2], and [{PERSIAN}] (3.4).",
        f"[{PLAN} {PLAN} {PLAN} ({CAIRO})] (not reached)",
        f'"[2030 {PLAN}, {CAIRO}.]" changes: use.',
        f"Sur «\u00a0[{TITLE}]\u00a0», 8,05 millions",
        f'On "Plan for [{CAIRO}]", 8 million',
        f"Source: [{MIXED}، 2022]. Population: UN.",
        f"Cost ([{PLAN}])",
        f"It costs 555 [{PLAN}] from 2022.",
        f'Plain <b> "text", {BENGALI} and ١٢.',
        "",
    ],
)
def test_names_are_kept_apart_from_a_sentence(marked):
    text = re.sub(r"[\[\]]", "", marked)
    assert "".join(f"[{piece}]" if is_name else piece for piece, is_name in pieces(text)) == marked
    assert isolated(text) == marked.replace("[", "\N{RIGHT-TO-LEFT ISOLATE}").replace(
        "]", "\N{POP DIRECTIONAL ISOLATE}"
    )


def test_html_states_each_direction(tmp_path):
    blocks = Bullets([PLAN]), KeyFigures([(Cell("1"), PLAN)]), Paragraph(f'On "{PLAN} <i> {PLAN} {PLAN} {PLAN}"')
    page = written(as_html, tmp_path, *blocks).read_text(encoding="utf-8")
    for tag, text in [("h1", TITLE), ("h2", PLAN), ("li", PLAN), ("dt", PLAN), ("div", HEBREW)]:
        assert f'<{tag} dir="rtl">{text}</{tag}>' in page
    assert f'<th scope="row" dir="rtl">{CAIRO}</th>' in page
    assert f'<p class="body"><bdi dir="rtl">{CAIRO}</bdi>: 47 clinics are needed.</p>' in page
    assert f'data-label="Cost (\u2067{PLAN}\u2069)"' in page
    assert "<i>" not in page


def test_the_pdf_places_words_by_their_direction(tmp_path):
    title, sentence = f"{PLAN} A {PLAN} B", f'on "{PLAN} C {PLAN} D {PLAN}" or {CAIRO}: 7'
    page = pypdf.PdfReader(written(as_pdf, tmp_path, Paragraph(sentence), title=title)).pages[0]
    starts = []
    # Layout mode gives the letters as they stand on the page, from left to right.
    lines = page.extract_text(extraction_mode="layout").splitlines()
    page.extract_text(visitor_operand_before=lambda op, _, matrix, text: starts.append((op, matrix[4] + text[4])))
    assert re.findall("[A-D]", "".join(lines)) == ["B", "A", "D", "C"]
    assert [line.rstrip()[-1] for line in lines if "C" in line] == ["7"]
    assert next(x for op, x in starts if op in (b"TJ", b"Tj")) > page.mediabox.width / 2


def test_word_marks_paragraphs_and_runs(tmp_path):
    word = docx.Document(written(as_docx, tmp_path, Paragraph(f"Source: {MIXED}."), Paragraph(f"{BENGALI} 2030")))
    title, sentence, source, bengali, heading = word.paragraphs
    assert title._p.xpath("w:pPr/w:bidi")
    assert [(run.text, run.font.rtl) for run in title.runs] == [
        (f"{PLAN} ", True),
        ("DHS", None),
        (f" {CAIRO} 2030!", True),
    ]
    assert not sentence._p.xpath("w:pPr/w:bidi")
    assert [run.text for run in sentence.runs if run.font.rtl] == [f"\u200f{CAIRO}\u200f"]
    assert sentence.text.endswith("\u200e: 47 clinics are needed.")
    assert "".join(source._p.xpath("w:dir[@w:val='rtl']//w:t/text()")) == f"\u202b{MIXED}\u202c"
    assert [(run.text, run.font.complex_script) for run in bengali.runs] == [(BENGALI, True), (" 2030", None)]
    assert [each.tag.partition("}")[2] for each in heading._p.pPr] == ["pStyle", "pageBreakBefore", "bidi"]
    cell = word.tables[0].cell(1, 1).paragraphs[0]
    assert cell.alignment is None, 'with w:bidi, "right" is the left edge'
    assert cell._p.xpath("self::*[w:pPr/w:bidi]//w:lang/@w:bidi") == ["he-IL"]


def test_word_gives_complex_scripts_the_same_size_and_weight(tmp_path):
    word = docx.Document(written(as_docx, tmp_path))
    for name, half_points, bold in [("Title", "36", True), ("Heading 1", "25", True), ("Normal", "19", False)]:
        style = word.styles[name]
        assert style.element.xpath("w:rPr/w:sz/following-sibling::w:szCs/@w:val") == [half_points]
        assert style.element.xpath("w:rPr/w:rFonts/@w:cs") == ["Own font"]
        assert style.font.cs_bold is bold
        assert not style.element.xpath("w:rPr/w:spacing"), "Arabic letters must touch"
    for run in word.tables[0].cell(0, 1).paragraphs[0].runs:
        assert (run._r.xpath("w:rPr/w:szCs/@w:val"), run.font.cs_bold) == (["16"], True)


def test_the_workbook_states_each_reading_order(tmp_path):
    summary, areas = openpyxl.load_workbook(written(as_xlsx, tmp_path, Paragraph("Plain")))
    cells = summary["A1"], areas["A2"], summary["A2"], summary["A3"]
    # readingOrder: 0 follows the first letter, 1 is left to right and 2 is right to left.
    assert [(cell.value, cell.alignment.readingOrder, cell.alignment.horizontal) for cell in cells] == [
        (TITLE, 2, "right"),
        (CAIRO, 2, "right"),
        (f"\u200e\u202b{CAIRO}\u202c\u200e: 47 clinics are needed.", 1, "left"),
        ("Plain", 0, None),
    ]
