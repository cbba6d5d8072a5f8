"""A picture's bytes, without the title and caption that the document sets as text."""

import io

from projector.report.brief.document import Picture
from projector.report.plots import style
from projector.report.plots.fonts import Fonts
from projector.report.plots.saving import laid_out, save

PAGE_INCHES, PHONE_INCHES = 7.2, 4.2


def drawn(picture: Picture, kind: str, fonts: Fonts, inches: float = PAGE_INCHES) -> bytes:
    output = io.BytesIO()
    with style.drawing(fonts), style.inside_a_document(inches):
        save(laid_out(picture.draw()), output, kind)
    return output.getvalue()
