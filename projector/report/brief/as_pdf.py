"""The brief as a PDF. The content reaches Typst as JSON data, so none of it can be read as markup or code."""

import json
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typst

from projector.report.brief.document import Document, Picture, Section, Table
from projector.report.brief.pictures import drawn
from projector.report.plots.fonts import Fonts


def render(document: Document, fonts: Fonts, path: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def plain(section: Section) -> dict[str, Any]:
            blocks = []
            for block in section.blocks:
                if isinstance(block, Picture):
                    file = folder / f"{id(block)}.svg"
                    file.write_bytes(drawn(block, "svg", fonts))
                    content: dict[str, Any] = {
                        "file": file.name,
                        "description": block.description,
                        "caption": block.caption,
                    }
                elif isinstance(block, Table):
                    content = {"headers": block.headers, "rows": [[cell.text for cell in row] for row in block.rows]}
                    content["widths"] = block.widths
                else:
                    content = asdict(block)
                blocks.append(content | {"kind": block.kind})
            return {"heading": section.heading, "blocks": blocks}

        data = {
            key: getattr(document, key)
            for key in ("language", "title", "byline", "author", "logo_description", "footer")
        }
        data |= {"fonts": fonts.families, "has_logo": bool(document.logo)}
        data |= {"first_page": [*map(plain, document.first_page)], "later_pages": [*map(plain, document.later_pages)]}
        (folder / "content.json").write_text(json.dumps(data), encoding="ascii")
        (folder / "logo.png").write_bytes(document.logo or b"")
        (folder / "brief.typ").write_bytes(Path(__file__).with_name("brief.typ").read_bytes())
        for number, file in enumerate(fonts.files):
            (folder / f"font{number}{file.suffix}").write_bytes(file.read_bytes())
        path.write_bytes(typst.compile(str(folder / "brief.typ"), font_paths=[name], ignore_system_fonts=True))
