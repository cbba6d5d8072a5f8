"""The page names its boxes, and not the file's keys or the command's flags."""

import re
import string

import pytest

import translations
from projector.app.wording import REWORDED, in_page_words
from projector.language import speaking, t

TEMPLATES = {message.id: message for message in translations.template("messages") if isinstance(message.id, str)}
KEY_OR_FLAG = re.compile(r"[a-z]_[a-z]|--\w|\[\[?[a-z]|\btfr\b")


def filled(template):
    return t(template, **{name: 7 for _, name, _, _ in string.Formatter().parse(template) if name})


@pytest.mark.parametrize("language", ["en", "fr"])
def test_each_reworded_sentence_is_still_said_and_is_recognised(language):
    assert REWORDED.keys() <= TEMPLATES.keys()
    with speaking(language):
        for old, new in REWORDED.items():
            assert in_page_words(f"a.csv: {filled(old)} More.") == f"a.csv: {filled(new)} More."


@pytest.mark.parametrize("language", ["en", "fr"])
def test_what_the_engine_says_names_a_box_or_else_the_file_s_tab(language):
    said = [text for text, own in TEMPLATES.items() if any(file.startswith("engine/") for file, _ in own.locations)]
    with speaking(language):
        texts = [in_page_words(filled(template)) for template in said]
        assert [
            text for text in texts if KEY_OR_FLAG.search(text) and t("That is set in the tab File.") not in text
        ] == []


def test_a_user_s_own_names_are_left_alone():
    message = "tfr.csv: my_unmet_need_pct and data/in_union_pct.xlsx [draft] have no header."
    assert in_page_words(message) == message
