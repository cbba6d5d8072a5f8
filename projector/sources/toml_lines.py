"""Where each key of a TOML document stands, which the parser does not keep."""

import re
from collections import Counter
from dataclasses import dataclass

import tomli

from projector.problems import Location

_TOKEN = re.compile(
    r"""(?P<skip>[ \t]+|\#[^\n]*)
    |(?P<word>"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|[^\s\[\]{}=,.\#"']+)
    |(?P<mark>.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(frozen=True)
class Statement:
    """A table's heading, or a key with its value. Its positions count characters, and take in its whole lines."""

    table: Location
    location: Location  # the table's, for a heading
    start: int
    end: int
    value: tuple[int, int] | None  # where it starts and ends


def key_lines(text: str) -> dict[Location, int]:
    """The first line of every table, key and list item in a document that parses."""
    return _scan(text)[0]


def statements(text: str) -> list[Statement]:
    return _scan(text)[1]


def _scan(text: str) -> tuple[dict[Location, int], list[Statement]]:
    lines: dict[Location, int] = {}
    found: list[Statement] = []
    pair: Location | None = None  # the key of the statement that is being read
    start, value_start, value_end = 0, None, 0
    table_counts: Counter[Location] = Counter()
    table: Location = ()
    value: Location | None = None  # what is being given; None while a key is read
    brackets: list[tuple[str, Location]] = []
    words: list[str] = []
    header_brackets = 0
    line = 1

    def record(location: Location) -> None:
        for length in range(1, len(location) + 1):
            lines.setdefault(location[:length], line)

    for token in _TOKEN.finditer(text + "\n"):
        piece = token.group()
        if pair and token.lastgroup != "skip" and piece != "\n":
            value_start, value_end = value_start or token.start(), token.end()
        if token.lastgroup == "word":
            if value is None:
                words.append(tomli.loads(f"key = {piece}")["key"] if piece[0] in "\"'" else piece)
            else:
                record(value)
        elif piece == "=":
            value, words = (*(brackets[-1][1] if brackets else table), *words), []
            pair = pair or value
            record(value)
        elif piece == "[" and value is None:
            header_brackets += 1
        elif piece in "[{" and value is not None:
            record(value)
            brackets.append((piece, value))
            value = (*value, 0) if piece == "[" else None
        elif piece == "," and brackets:
            bracket, owner = brackets[-1]
            value = (*owner, int(value[-1]) + 1) if bracket == "[" and value else None
        elif piece in "]}" and brackets:
            value = brackets.pop()[1]
        elif piece == "\n" and not brackets:
            if header_brackets:
                table = _table_location(words, header_brackets == 2, table_counts)
                record(table)
            if header_brackets or pair:
                span = (value_start, value_end) if value_start else None
                found.append(Statement(table, pair or table, start, token.end(), span))
            value, words, header_brackets = None, [], 0
            pair, start, value_start = None, token.end(), None
        line += piece.count("\n")
    return lines, found


def _table_location(words: list[str], starts_item: bool, counts: Counter[Location]) -> Location:
    location: Location = ()
    for position, word in enumerate(words, start=1):
        location = (*location, word)
        if starts_item and position == len(words):
            counts[location] += 1
        if counts[location]:
            location = (*location, counts[location] - 1)
    return location
