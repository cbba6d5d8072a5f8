"""The guide's steps are taken on the real page, which must show all that the guide quotes."""

import re

import pytest

from browser import LAPTOP, Tab
from guide_pictures import GUIDE, PICTURES, steps, table

TEXT = re.sub(r"(?s)```.*?```", "", GUIDE.read_text(encoding="utf-8"))
FIGURE = r"\d+(?:[.,]\d+)+"  # with decimals or thousands


def in_one_line(text):
    return " ".join(text.split())


@pytest.fixture(scope="module")
def shown(browser, server):
    """The page's words, and what its boxes hold, at every step."""
    context, texts = browser.new_context(viewport=LAPTOP), []
    for _, tab in steps(lambda: Tab(context, server.address)):
        texts.append(tab.page.locator("body").inner_text())
        texts += tab.page.locator("[type=text]").evaluate_all("boxes => boxes.map(box => box.value)")
        assert tab.faults == []
    context.close()
    return in_one_line(" ".join(texts))


def test_the_page_says_all_that_the_guide_quotes(shown):
    quotes = [in_one_line(quote.replace(">", "")) for quote in re.findall(r"(?m)(?:^> .*\n)+", TEXT)]
    labels = [in_one_line(bold) for bold in re.findall(r"\*\*([^*]+)\*\*", TEXT) if not bold.endswith(".")]
    assert quotes and labels
    assert [text for text in quotes + labels if text not in shown] == []

    def numbers(text):
        return {float(figure.replace(",", "")) for figure in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)}

    dropped = numbers(table("Region"))  # a file, which no box shows
    assert numbers(" ".join(re.findall(FIGURE, TEXT))) - numbers(shown) - dropped == set()


def test_the_guide_shows_the_pictures_that_the_script_draws():
    assert set(re.findall(r"\(pictures/(\w+)\.png\)", TEXT)) == PICTURES.keys() - {"gallery"}
