"""Where a summary is printed."""

import io
from collections.abc import Sequence
from html import escape

from rich.console import Console
from rich.table import Table

from projector.language import t
from projector.problems import printable
from projector.report.text.labels import one_line

MAX_ROWS = 20  # the files hold the rest
_MOST_WARNINGS = 5
_WIDTH_WHEN_PIPED = 140


class Page:
    """Prints plain text: nothing in it is read as markup."""

    def __init__(self, file: io.StringIO | None = None, is_verbose: bool = False) -> None:
        """With a file, the text is the same wherever the program runs: it has no colours, and one width."""
        self.is_verbose = is_verbose
        self._console = Console(
            file=file,
            force_terminal=False if file else None,
            force_jupyter=False,
            markup=False,
            emoji=False,
            highlight=False,
        )
        if not self._console.is_terminal:
            self._console.width = _WIDTH_WHEN_PIPED

    def say(self, text: str = "", style: str | None = None) -> None:
        # A pipe gets whole sentences on one line; a terminal gets them wrapped between words.
        self._console.print(printable(text), style=style, soft_wrap=not self._console.is_terminal)

    def each(self, lines: Sequence[str], more_in: str, bullet: str = "", style: str | None = None) -> None:
        for line in lines[:MAX_ROWS]:
            self.say(bullet + one_line(line), style)
        self._more(len(lines), more_in)

    def table(self, headers: Sequence[str], rows: Sequence[Sequence[str]], more_in: str, total: int = 0) -> None:
        self._draw_table(headers, [[printable(one_line(cell)) for cell in row] for row in rows[:MAX_ROWS]])
        self._more(total or len(rows), more_in)

    def _draw_table(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0))
        table.add_column(headers[0], overflow="fold")
        for header in headers[1:]:
            table.add_column(" " + header, justify="right", overflow="fold")
        for row in rows:
            table.add_row(*row)
        self._console.print(table)

    def warnings(self, warnings: Sequence[str], more_in: str) -> None:
        if warnings:
            self.say()
            self.say(t("Warnings and notes"), "bold yellow")
            self.each(warnings, more_in, bullet="- ")

    def main_warnings(self, warnings: Sequence[str], notes: Sequence[str], more_in: str) -> None:
        """Those that could change a decision, and word of the rest."""
        if self.is_verbose:
            self.warnings([*warnings, *notes], more_in)
            return
        for warning in warnings[:_MOST_WARNINGS]:
            self.say(t("Warning: {text}", text=one_line(warning)), "yellow")
        if more := len(warnings[_MOST_WARNINGS:]):
            self.say(t("Further warnings: {count:,}. Add --verbose to see them.", count=more), "yellow")
        elif notes:
            self.say(t("Notes on what was assumed: {count:,}. Add --verbose to see them.", count=len(notes)))

    def _more(self, count: int, more_in: str) -> None:
        if count > MAX_ROWS:
            self.say(t("... and {count:,} more in {where}", count=count - MAX_ROWS, where=more_in))


class HtmlPage(Page):
    """Collects the same summary as HTML, for a notebook."""

    def __init__(self) -> None:
        self.is_verbose = False
        self._parts: list[str] = []

    @property
    def html(self) -> str:
        # These classes keep Jupyter from reading the user's dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(self._parts)}</div>'

    def say(self, text: str = "", style: str | None = None) -> None:
        look = f"margin:0 0 0 {(len(text) - len(text.lstrip())) / 2:g}em;min-height:0.8em"
        if style:
            look += ";font-weight:bold"
        self._parts.append(f'<p style="{look}">{escape(printable(text))}</p>')

    def _draw_table(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        from projector.report.markup.templates import TEMPLATES  # a run in a terminal does not wait for jinja2

        contents = TEMPLATES.get_template("markup/table_rows.html").render(headers=headers, rows=rows)
        self._parts.append(f"<table>{contents}</table>")
