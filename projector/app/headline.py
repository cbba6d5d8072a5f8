"""What stays in view above the tabs: the answer, its figures, one chance, and the warnings."""

from collections.abc import Sequence
from html import escape

from projector.app.answer import Answer
from projector.app.wording import in_page_words
from projector.language import t
from projector.report.brief import cells
from projector.report.brief.as_html import sections_html
from projector.report.brief.document import KeyFigures, Paragraph, Section
from projector.report.brief.key_figures import KeyFigure, key_figures
from projector.report.plots.fonts import Fonts
from projector.report.text.chances import chance_in_view
from projector.report.text.decision import verdict_sentence
from projector.report.text.direction import isolated
from projector.report.text.names import with_own_names

_MOST_WARNINGS = 3


def plan_headline(answer: Answer) -> str:
    results, warnings = answer.shown, [in_page_words(with_own_names(text)) for text in answer.warnings]
    figures = key_figures(results, with_chance=False)
    return headline_html(verdict_sentence(results), figures, chance_in_view(results), warnings)


def headline_html(
    sentence: str, figures: list[KeyFigure], chance: tuple[float | None, str], warnings: Sequence[str]
) -> str:
    html = sections_html(
        [Section("", [Paragraph(sentence, "answer"), *[KeyFigures(figures)] * bool(figures)])], Fonts()
    )
    odds = "" if chance[0] is None else f'<b aria-hidden="true">{escape(cells.in_ten(chance[0]).text)}</b>'
    html += f'<p class="chance">{odds}<span>{escape(isolated(chance[1]))}</span></p>'
    shown = list(warnings[:_MOST_WARNINGS])
    if more := len(warnings) - len(shown):
        shown[-1] += " " + t("Further warnings, at the end of the plan or its areas: {count:,}.", count=more)
    items = "".join(f"<li>{escape(isolated(text))}</li>" for text in shown)
    label = t("Warnings")
    return html + (f'<ul class="warnings" tabindex="0" aria-label="{label}">{items}</ul>' if items else "")
