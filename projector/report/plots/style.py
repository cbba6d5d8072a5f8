"""The one theme, and text that is wrapped by its measured width."""

import logging
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from copy import deepcopy
from functools import cache
from typing import Any, Self

import matplotlib as mpl
import pandas as pd
import plotnine as p9
import polars as pl
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ft2font import LoadFlags
from matplotlib.ticker import MaxNLocator

from projector._version import __version__
from projector.language import numeral, own, t
from projector.report.charts.colours import GRID, INK, MUTED
from projector.report.plots.fonts import HOUSE_FONT, Fonts
from projector.report.text.direction import LRM, RLM, embedded, has_right_to_left, is_right_to_left
from projector.report.text.labels import model_label, source_sentences

WIDTH_INCHES = 8.0
DOTS_PER_INCH = 160
TITLE_POINTS, TEXT_POINTS, CAPTION_POINTS = 12.5, 9.0, 7.5
LINE_SPACING = 1.25


_document_width: ContextVar[float | None] = ContextVar("document_width", default=None)
_families: ContextVar[tuple[str, ...]] = ContextVar("families", default=(HOUSE_FONT,))
_MARGIN_INCHES = 0.16
# Hinting is slow, and at this resolution only makes text wider than it was measured.
_SETTINGS: dict[Any, Any] = {"text.parse_math": False, "text.hinting": "no_hinting", "svg.hashsalt": "projector"}


def pandas_frame(table: pl.DataFrame | Sequence[Mapping[str, Any]], **orders: Sequence[str]) -> pd.DataFrame:
    """A frame for plotnine, with the named columns as categories in a given order."""
    frame = pd.DataFrame(table.to_dict(as_series=False) if isinstance(table, pl.DataFrame) else list(table))
    for column, order in orders.items():
        frame[column] = pd.Categorical(frame[column], categories=list(dict.fromkeys(order)))
    return frame


@cache
def _character_width(character: str, bold: bool) -> float:
    """In multiples of the font's size."""
    font = get_font(findfont(FontProperties(family=HOUSE_FONT, weight="bold" if bold else "normal")))
    if unicodedata.category(character) == "Cf":  # such as a mark of direction
        return 0.0
    if not font.get_char_index(ord(character)):
        return 1.2  # the box drawn for a missing character
    font.set_size(100, 72)
    return float(font.load_char(ord(character), flags=LoadFlags.NO_HINTING).linearHoriAdvance) / 65536 / 100


def text_inches(text: str, points: float = TEXT_POINTS, bold: bool = False) -> float:
    # Hinting widens small text by a few percent.
    return 1.03 * sum(_character_width(character, bold) for character in text) * points / 72


def wrap(text: str, inches: float, points: float = TEXT_POINTS, bold: bool = False) -> str:
    """Break between words, and inside a word only when it is wider than a line."""
    lines = [""]
    for word in re.findall(r"[^ \t\r\n]+", text):  # a no-break space keeps a number with its unit
        joined = f"{lines[-1]} {word}".lstrip()
        if text_inches(joined, points, bold) <= inches:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for character in word:
            if text_inches(lines[-1] + character, points, bold) > inches:
                lines.append("")
            lines[-1] += character
    if has_right_to_left(text):  # matplotlib would take each line's direction from its own first letter
        lines = [RLM + line if is_right_to_left(text) else LRM + embedded(line) for line in lines]
    return "\n".join(lines)


def height_inches(text: str, points: float = TEXT_POINTS) -> float:
    return (text.count("\n") + 1) * points * LINE_SPACING / 72


def whole_years(first: int, last: int, most: int = 8) -> list[int]:
    """Axis breaks at both ends, and at round years that keep clear of them."""
    step = next((step for step in (1, 2, 5, 10, 20, 25, 50, 100) if (last - first) / step < most), 200)
    clearance = (last - first) / most * 0.85
    inner = [y for y in range(first, last) if y % step == 0 and min(y - first, last - y) >= max(clearance, 1)]
    return sorted({first, *inner, last})


def round_breaks(low: float, high: float) -> list[float]:
    ticks = MaxNLocator(nbins=8, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [round(float(tick), 9) for tick in ticks if low <= tick <= high]


def axis_numbers(is_mirrored: bool = False) -> Callable[[Sequence[Any]], list[str]]:
    """Labels in the current language, whenever the plot comes to be drawn. A mirrored axis has no minus signs."""
    language = copy_context()
    return lambda breaks: language.copy().run(_numbers, [abs(value) if is_mirrored else value for value in breaks])


def _numbers(breaks: Sequence[Any]) -> list[str]:
    """All with as many decimals as any needs."""
    if max(map(abs, breaks), default=0) >= 1e10:
        return [t("{billions}bn", billions=text) for text in _numbers([value / 1e9 for value in breaks])]
    if max(map(abs, breaks), default=0) >= 1e6:
        return [t("{millions}M", millions=text) for text in _numbers([value / 1e6 for value in breaks])]
    places = next((n for n in range(6) if all(abs(round(value, n) - value) < 1e-9 for value in breaks)), 6)
    grouped = "," if max(map(abs, breaks), default=0) >= 10_000 else ""  # a year has no separator
    return [numeral(value + 0.0, f"{grouped}.{places}f") for value in breaks]


def credit(source: str, model: str) -> str:
    made = t("Computed with projector {version}, after {model}.", version=__version__, model=model_label(model))
    return " ".join([*source_sentences(source), made])


class _Literal(p9.theme_minimal):
    """Wherever a plot is drawn, a notebook included, the user's dollar signs do not start a formula."""

    def __init__(self) -> None:
        super().__init__(base_size=TEXT_POINTS, base_family=HOUSE_FONT)  # type: ignore[no-untyped-call]

    @property
    def rcParams(self) -> dict[str, Any]:
        return {**super().rcParams, **_SETTINGS}


class _Framed(p9.ggplot):
    """Its text is wrapped for one size of page, so a theme that a user adds changes its look and keeps its layout."""

    page: p9.theme

    def __iadd__(self, other: Any) -> Self:  # type: ignore[misc]
        for item in other if isinstance(other, Sequence) else [other]:
            if isinstance(item, p9.theme) and item.complete:
                self.theme = _Literal()
                self.theme.themeables = deepcopy(item.themeables)
                self.theme.add_theme(deepcopy(self.page))
            else:
                super().__iadd__(item)
        return self


def framed(plot: p9.ggplot, title: str, subtitle: str, caption: str, body_inches: float, **theme: Any) -> p9.ggplot:
    """The plot in the house theme, on a page as tall as its body and its wrapped text need."""
    room = WIDTH_INCHES - 2 * _MARGIN_INCHES
    title = wrap(title.rstrip("."), room, TITLE_POINTS, bold=True)
    subtitle, caption = wrap(own(subtitle), room), wrap(caption, room, CAPTION_POINTS)
    text = height_inches(title, TITLE_POINTS) + height_inches(subtitle) + height_inches(caption, CAPTION_POINTS)
    height = body_inches + text + 2 * _MARGIN_INCHES + 0.3
    is_bare = _document_width.get() is not None

    def block(points: float, **style: Any) -> p9.element_text:
        return p9.element_text(size=points, ha="left", ma="left", linespacing=LINE_SPACING, **style)

    page = p9.theme(
        figure_size=(width_inches(), body_inches + 0.1 if is_bare else height),
        dpi=DOTS_PER_INCH,
        plot_background=p9.element_rect(fill="white", color="white"),
        plot_margin=0.004 if is_bare else _MARGIN_INCHES / WIDTH_INCHES,
        plot_title_position="plot",
        plot_caption_position="plot",
        plot_title=block(TITLE_POINTS, weight="bold", margin={"b": 5, "unit": "pt"}),
        plot_subtitle=block(TEXT_POINTS, color=MUTED, margin={"b": 10, "unit": "pt"}),
        plot_caption=block(CAPTION_POINTS, color=MUTED, margin={"t": 8, "unit": "pt"}),
        axis_text=p9.element_text(size=TEXT_POINTS, color=INK),
        axis_text_x=p9.element_text(margin={"t": 6, "unit": "pt"}),
        axis_title=p9.element_text(size=TEXT_POINTS),
        strip_text=p9.element_text(size=TEXT_POINTS, weight="bold"),
        legend_position="bottom",
        legend_key_width=26,
        legend_key_spacing_x=14,
        legend_title=p9.element_blank(),
        legend_text=p9.element_text(size=TEXT_POINTS, ma="left"),
    )
    page.add_theme(p9.theme(**theme))
    look = p9.theme(
        text=p9.element_text(color=INK),
        axis_ticks=p9.element_blank(),
        panel_grid_major=p9.element_line(color=GRID, size=0.6),
        panel_grid_minor=p9.element_blank(),
    )
    labels = p9.labs() if is_bare else p9.labs(title=title, subtitle=subtitle, caption=caption)
    plot += [labels, _Literal().add_theme(look).add_theme(page)]  # in place, since + would copy the plot
    result = _Framed()
    vars(result).update(vars(plot), page=page)
    return result


@contextmanager
def inside_a_document(inches: float) -> Iterator[None]:
    """Plots made here have this width, and leave their titles and captions to the document."""
    token = _document_width.set(inches)
    try:
        yield
    finally:
        _document_width.reset(token)


def fitted(name: str) -> str:
    """A page cannot grow as a picture can, so there a long name loses its middle. The tables keep it whole."""
    return f"{name[:30]}\u2026{name[-20:]}" if _document_width.get() and len(name) > 52 else name


def font_families() -> tuple[str, ...]:
    return _families.get()


def width_inches() -> float:
    return _document_width.get() or WIDTH_INCHES


@contextmanager
def drawing(fonts: Fonts | None = None) -> Iterator[None]:
    """Settings under which text is drawn as typed: dollar signs do not start a formula."""
    token = _families.set((fonts or Fonts()).families)
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # a user's font need not have a bold
    try:
        with mpl.rc_context(_SETTINGS), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # `Fonts` reports missing characters once, in plain words
            yield
    finally:
        _families.reset(token)
