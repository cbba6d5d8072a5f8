"""Turns plots into files."""

import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

import matplotlib as mpl
import plotnine as p9
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from projector.progress import Progress, counted
from projector.report.plots import style
from projector.report.plots.fonts import Fonts
from projector.report.plots.style import DOTS_PER_INCH, drawing

_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}  # so the same results give the same file
_for_browser: ContextVar[Callable[[str], str] | None] = ContextVar("for_browser", default=None)


@contextmanager
def text_for_a_browser(prepared: Callable[[str], str]) -> Iterator[None]:
    """An SVG saved here holds each `prepared` text and not its outline, so a browser draws it in any font it has."""
    token = _for_browser.set(prepared)
    try:
        with mpl.rc_context({"svg.fonttype": "none"}):
            yield
    finally:
        _for_browser.reset(token)


def _leave_text_to_browser(figure: Figure, prepared: Callable[[str], str]) -> None:
    # matplotlib places the lines of a wrapped label by their widths in its own fonts. A line alone has an anchor.
    for label in [label for axes in figure.axes for label in axes.get_yticklabels()]:
        box, lines = label.get_window_extent().transformed(figure.transFigure.inverted()), label.get_text().split("\n")
        for row, line in enumerate(lines):
            height = box.y1 - box.height * (row + 0.5) / len(lines)
            look = {"size": label.get_fontsize(), "color": label.get_color()}
            figure.text(box.x1, height, prepared(line), look, ha="right", va="center")
        label.set_visible(False)
    for text in figure.findobj(Text):
        text.set_fontfamily([*style.font_families(), "sans-serif"])


def laid_out(plot: p9.ggplot) -> Figure:
    """The figure with its layout fixed, so that saving it draws it once and not twice."""
    figure = plot.draw()
    if len(families := style.font_families()) > 1:
        for text in figure.findobj(Text):
            text.set_fontfamily(families)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)
    return figure


def save(figure: Figure, target: Path | BinaryIO, kind: str) -> None:
    if kind == "png":
        _save_png(_pixels(figure), target)
    else:
        if prepared := _for_browser.get():
            _leave_text_to_browser(figure, prepared)
        figure.savefig(target, format=kind, dpi=DOTS_PER_INCH, metadata=_NO_DATE[kind])


def _pixels(figure: Figure) -> Image.Image:
    canvas = figure.canvas if isinstance(figure.canvas, FigureCanvasAgg) else FigureCanvasAgg(figure)
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels)


def _save_png(pixels: Image.Image, target: Path | BinaryIO) -> None:
    """Run-length coding suits flat colours, and is quicker than the default."""
    kind = None if isinstance(target, Path) else "PNG"  # given a suffix, Pillow need load only that format
    pixels.convert("RGB").save(target, kind, dpi=(DOTS_PER_INCH, DOTS_PER_INCH), compress_type=zlib.Z_RLE)


def save_plots(
    plots: Mapping[str, p9.ggplot], folder: Path, formats: Sequence[str], fonts: Fonts, progress: Progress
) -> list[str]:
    """Write each plot in each format, and return warnings. One picture is compressed while the next is drawn."""
    texts, compressing = [], []
    with drawing(fonts), ThreadPoolExecutor(1) as compressor:
        for name, plot in counted(plots.items(), progress):
            figure = laid_out(plot)
            texts += [text.get_text() for text in figure.findobj(Text)]
            for kind in formats:
                if kind == "png":
                    compressing.append(compressor.submit(_save_png, _pixels(figure), folder / f"{name}.png"))
                else:
                    save(figure, folder / f"{name}.{kind}", kind)
    for picture in compressing:
        picture.result()
    return fonts.warnings_for(texts)
