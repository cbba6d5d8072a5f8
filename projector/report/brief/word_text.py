"""Text in Word, which takes direction from markup and keeps a second size and weight for complex scripts."""

import re
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from projector.report.text.direction import LRM, PDF, RLE, RLM, is_right_to_left, left_to_right_words, pieces

# The scripts of South and South-East Asia, from Devanagari to Khmer, with the spaces and joiners between their words.
_LETTER = "[\u0900-\u109f\u1780-\u17ff]"
_COMPLEX = re.compile(f"({_LETTER}(?:[ \u200c\u200d]*{_LETTER})*)")
_HEBREW = re.compile("[\u05d0-\u05ea]")


def set_size_and_weight(font: Any, points: float, bold: bool) -> None:
    font.size, font.bold, font.cs_bold = Pt(points), bold, bold
    properties = font.element.rPr
    properties.remove_all("w:szCs")
    properties.sz.addnext(OxmlElement("w:szCs", {qn("w:val"): properties.sz.get(qn("w:val"))}))


def write(paragraph: Any, text: str) -> list[Any]:
    """Fills an empty paragraph, and returns its runs."""
    if is_right_to_left(text):
        # The format fixes the order. python-docx puts the properties that it knows on the proper side of this one.
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
        return _right_to_left(paragraph, text)
    runs = []
    for piece, is_name in pieces(text):
        runs += _name(paragraph, piece) if is_name else _left_to_right(paragraph, piece)
    return runs


def _name(paragraph: Any, text: str) -> list[Any]:
    """The marks keep the name's digits and punctuation in, and the sentence's out."""
    before = paragraph.add_run(LRM)
    if any(is_left_to_right for _, is_left_to_right in left_to_right_words(text)):
        # Without an embedding, a Latin word would cut the name into halves that run left to right.
        # Word's is w:dir. LibreOffice ignores that, and follows the control characters.
        runs = _right_to_left(paragraph, f"{RLE}{text}{PDF}")
        embedding = OxmlElement("w:dir", {qn("w:val"): "rtl"})
        embedding.extend(run._r for run in runs)
        paragraph._p.append(embedding)
    else:
        runs = _right_to_left(paragraph, f"{RLM}{text}{RLM}")
    return [before, *runs, paragraph.add_run(LRM)]


def _right_to_left(paragraph: Any, text: str) -> list[Any]:
    runs = []
    for piece, is_left_to_right in left_to_right_words(text):
        if is_left_to_right:
            runs += _left_to_right(paragraph, piece)
            continue
        runs.append(run := paragraph.add_run(piece))
        run.font.rtl = True
        if _HEBREW.search(piece):  # the default is Arabic, which orders "2022-2030" and "1/2" the other way
            run._r.rPr.append(OxmlElement("w:lang", {qn("w:bidi"): "he-IL"}))
    return runs


def _left_to_right(paragraph: Any, text: str) -> list[Any]:
    runs = [paragraph.add_run(piece) for piece in _COMPLEX.split(text) if piece]
    for run in runs:
        if _COMPLEX.match(run.text):
            run.font.complex_script = True
    return runs
