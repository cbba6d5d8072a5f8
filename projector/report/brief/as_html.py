"""The brief as one HTML file that needs nothing else, and its sections for the page."""

import base64
from collections.abc import Sequence
from pathlib import Path

from projector.report.brief.document import Document, Picture, Section
from projector.report.brief.pictures import PAGE_INCHES, PHONE_INCHES, drawn
from projector.report.markup.templates import TEMPLATES
from projector.report.plots.fonts import Fonts

SECTIONS_CSS = Path(__file__).with_name("sections.css")


def _inline(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def sections_html(sections: Sequence[Section], fonts: Fonts) -> str:
    def picture(block: Picture, for_phone: bool) -> str:
        return _inline(drawn(block, "svg", fonts, PHONE_INCHES if for_phone else PAGE_INCHES), "svg+xml")

    return TEMPLATES.get_template("brief/sections.html").render(sections=sections, picture=picture)


def render(document: Document, fonts: Fonts, path: Path) -> None:
    html = TEMPLATES.get_template("brief/brief.html").render(
        document=document,
        logo=document.logo and _inline(document.logo, "png"),
        css=SECTIONS_CSS.read_text(encoding="utf-8"),
        first_page=sections_html(document.first_page, fonts),
        later_pages=sections_html(document.later_pages, fonts),
    )
    path.write_text(html, encoding="utf-8")
