"""The brief as a PDF. The content reaches Typst as JSON data, so none of it can be read as markup or code."""

import json
import tempfile
from pathlib import Path
from typing import Any

import typst

from projector.report.brief.document import Block, Bullets, Document, KeyFigures, Paragraph, Picture, Section, Table
from projector.report.brief.pictures import drawn
from projector.report.plots.fonts import Fonts
from projector.report.text.direction import is_right_to_left, isolated


def render(document: Document, fonts: Fonts, path: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def plain(section: Section) -> dict[str, Any]:
            blocks = [_content(block, fonts, folder) | {"kind": block.kind} for block in section.blocks]
            return {"heading": _words(section.heading), "blocks": blocks, "before_its_table": section.before_its_table}

        data = {
            key: getattr(document, key) for key in ("language", "author", "logo_description", "footer", "closing_from")
        }
        data |= {"name": document.title, "title": _words(document.title), "byline": _words(document.byline)}
        data |= {"fonts": fonts.families, "has_logo": bool(document.logo)}
        data |= {"first_page": [*map(plain, document.first_page)], "later_pages": [*map(plain, document.later_pages)]}
        (folder / "content.json").write_text(json.dumps(data), encoding="ascii")
        (folder / "logo.png").write_bytes(document.logo or b"")
        (folder / "brief.typ").write_bytes(Path(__file__).with_name("brief.typ").read_bytes())
        for number, file in enumerate(fonts.files):
            (folder / f"font{number}{file.suffix}").write_bytes(file.read_bytes())
        path.write_bytes(typst.compile(str(folder / "brief.typ"), font_paths=[name], ignore_system_fonts=True))


def _words(text: str) -> dict[str, Any]:
    is_turned = is_right_to_left(text)
    return {"text": text if is_turned else isolated(text), "rtl": is_turned}


def _content(block: Block, fonts: Fonts, folder: Path) -> dict[str, Any]:
    match block:
        case Paragraph():
            return {"words": _words(block.text), "style": block.style}
        case Bullets():
            return {"items": [*map(_words, block.items)]}
        case KeyFigures():
            return {"items": [(_words(cell.text), _words(label)) for cell, label in block.items]}
        case Picture():
            file = folder / f"{id(block)}.svg"
            file.write_bytes(drawn(block, "svg", fonts))
            return {"file": file.name, "description": block.description, "caption": _words(block.caption)}
        case Table():
            rows = [[*map(_words, row)] for row in block.texts]
            return {"headers": [*map(_words, block.headers)], "rows": rows, "widths": block.widths}
