"""The brief as one HTML file that needs nothing else."""

import base64
from pathlib import Path

import jinja2

from projector.report.brief.document import Document, Picture
from projector.report.brief.pictures import PAGE_INCHES, PHONE_INCHES, drawn
from projector.report.plots.fonts import Fonts


def _inline(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def render(document: Document, fonts: Fonts, path: Path) -> None:
    def picture(block: Picture, for_phone: bool) -> str:
        return _inline(drawn(block, "svg", fonts, PHONE_INCHES if for_phone else PAGE_INCHES), "svg+xml")

    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(Path(__file__).with_name("brief.html").read_text(encoding="utf-8"))
    logo = document.logo and _inline(document.logo, "png")
    path.write_text(template.render(document=document, logo=logo, picture=picture), encoding="utf-8")
