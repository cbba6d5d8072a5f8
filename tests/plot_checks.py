import io
from itertools import combinations

from matplotlib.text import Text

from projector.report.plots.saving import laid_out
from projector.report.plots.style import drawing


def drawn_texts(plot):
    """The plot's texts, having checked that none overlaps another or leaves the page."""
    with drawing():
        figure = laid_out(plot)
        drawn, draw = {}, Text.draw

        def recording(text, renderer):
            draw(text, renderer)
            if text.get_visible() and text.get_text().strip():
                drawn[text] = text.get_window_extent(renderer)

        Text.draw = recording
        try:
            figure.savefig(io.BytesIO(), format="raw", dpi=figure.dpi)
        finally:
            Text.draw = draw
    for text, box in drawn.items():
        frame = text.axes.bbox if text.axes and text in text.axes.texts else figure.bbox
        assert frame.padded(2).contains(box.x0, box.y0) and frame.padded(2).contains(box.x1, box.y1), text
    for (one, box), (other, other_box) in combinations(drawn.items(), 2):
        assert not box.padded(-1).overlaps(other_box.padded(-1)), (one, other)
    return [" ".join(text.get_text().split()) for text in drawn]
