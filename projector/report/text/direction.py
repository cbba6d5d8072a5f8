"""Which way a text reads, and where a right-to-left name starts and ends within one of our sentences.

Left alone, Unicode's bidirectional algorithm would join such a name to the numbers and names that follow it.
"""

import re
import unicodedata
from collections.abc import Iterator

LRM, RLM = "\u200e", "\u200f"  # invisible, and act as a letter of each direction
RLE, PDF = "\u202b", "\u202c"  # start and end a right-to-left embedding
_RLI, _PDI = "\u2067", "\u2069"  # the same for an isolate, which leaves its neighbours alone
_BLOCKS = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]")
_SMALL_WORD_WEIGHT = 4  # a word with no capital suggests one of our sentences, as in "(not reached)"

# These patterns read a text's `_shape`.
_TAIL = r"(?:[RAa0\u060c]|[-.,:/'\u2019](?=[RAa0]))*[!?%]*"
_WORD = rf"[RA0]{_TAIL}"
# Our own words never follow a name without a small letter or a punctuation mark, so the name runs on until then.
_NAME = rf"R{_TAIL}(?: (?:[-\u2013\u2014] )?{_WORD}| ?\((?=[RA]){_WORD}(?: {_WORD})*\))*"
_NAMES = re.compile(rf'(?P<open>"|\u00ab\u00a0)(?P<quoted>[^"\u00ab\u00bb]*)(?:"|\u00a0\u00bb)|{_NAME}')
_LEFT_TO_RIGHT = re.compile(r"[Aa](?:[^R()]*(?:[Aa0]|\([^R()]*\)))*")


def _shape(text: str) -> str:
    """As long as the text, with R for a right-to-left letter, a for a small one, A for any other and 0 for a digit."""
    shape: list[str] = []
    for character in text:
        kind = unicodedata.bidirectional(character)
        if kind == "L":
            shape.append("a" if character.islower() else "A")
        elif kind in ("NSM", "BN") and shape:  # vowel signs and Persian's non-joiner belong to their word
            shape.append(shape[-1])
        else:
            shape.append({"R": "R", "AL": "R", "EN": "0", "AN": "0"}.get(kind, character))
    return "".join(shape)


def has_right_to_left(text: str) -> bool:
    return bool(_BLOCKS.search(text)) and "R" in _shape(text)  # the search is quick, for sheets of a million cells


def is_right_to_left(text: str) -> bool:
    """As a whole. The first letter alone cannot tell, since an English sentence may open with a name."""
    if not has_right_to_left(text):
        return False
    # An acronym belongs to either language, so it is not counted.
    words = [re.sub("[^RAa]", "", word) for word in _shape(text).split()]
    starts = ["R" if "R" in word else word[0] for word in words if word.strip("A")]
    return starts[0] == "R" and starts.count("R") >= starts.count("A") + _SMALL_WORD_WEIGHT * starts.count("a")


def _names(text: str, shape: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    for found in _NAMES.finditer(shape, start, end):
        if not found["open"]:
            yield found.span()
        elif is_right_to_left(text[slice(*found.span("quoted"))]):
            yield found.span("quoted")
        else:
            yield from _names(text, shape, *found.span("quoted"))


def pieces(text: str) -> list[tuple[str, bool]]:
    """The whole text in order, and whether each piece is a name to keep apart from a left-to-right sentence."""
    if not has_right_to_left(text) or is_right_to_left(text):
        return [(text, False)]
    return _cut(text, _names(text, _shape(text), 0, len(text)))


def left_to_right_words(text: str) -> list[tuple[str, bool]]:
    """The whole of a right-to-left text in order, and whether each piece is Latin or the like, with its digits."""
    return _cut(text, (found.span() for found in _LEFT_TO_RIGHT.finditer(_shape(text))))


def _cut(text: str, spans: Iterator[tuple[int, int]]) -> list[tuple[str, bool]]:
    cut, done = [], 0
    for start, end in spans:
        cut += [(text[done:start], False), (text[start:end], True)]
        done = end
    return [(piece, is_span) for piece, is_span in (*cut, (text[done:], False)) if piece]


def isolated(text: str) -> str:
    """Plain text that reads properly in a left-to-right setting, by Unicode's isolates."""
    if is_right_to_left(text):
        return f"{_RLI}{text}{_PDI}"
    return "".join(f"{_RLI}{piece}{_PDI}" if is_name else piece for piece, is_name in pieces(text))


def embedded(text: str) -> str:
    """Keeps names apart by Unicode's older controls, for programs that may not know isolates."""
    return "".join(f"{LRM}{RLE}{piece}{PDF}{LRM}" if is_name else piece for piece, is_name in pieces(text))
