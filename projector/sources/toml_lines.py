"""Where each key of a TOML document stands, which the parser does not keep."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import tomli

from projector.problems import Location

_TOKEN = re.compile(
    r"""(?P<skip>[ \t\r]+|\#[^\n]*)
    |(?P<word>"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|[^\s\[\]{}=,.\#"']+)
    |(?P<mark>.)""",
    re.VERBOSE | re.DOTALL,
)
Token = tuple[int, re.Match[str]]  # with its line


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
    found = []
    table: Location = ()
    table_counts: Counter[Location] = Counter()
    for tokens, start, end in _tokens_by_statement(text):
        pieces = [token.group() for _, token in tokens]
        if pieces[0] == "[":
            words = [_unquoted(token.group()) for _, token in tokens if token.lastgroup == "word"]
            table = _table_location(words, pieces[1] == "[", table_counts)
            located, value = [(table, tokens[0][0])], None
        else:
            located = list(_locations(tokens, table))
            value = tokens[pieces.index("=") + 1][1].start(), tokens[-1][1].end()
        found.append(Statement(table, located[0][0], start, end, value))
        for location, line in located:
            for length in range(1, len(location) + 1):
                lines.setdefault(location[:length], line)
    return lines, found


def _tokens_by_statement(text: str) -> Iterator[tuple[list[Token], int, int]]:
    """With where the statement starts and ends. It ends at the first newline outside brackets."""
    tokens: list[Token] = []
    line, start, depth = 1, 0, 0
    for token in _TOKEN.finditer(text + "\n"):
        piece = token.group()
        if piece == "\n" and not depth:
            if tokens:
                yield tokens, start, token.end()
            tokens, start = [], token.end()
        elif token.lastgroup != "skip":
            tokens.append((line, token))
            depth += (piece in "[{") - (piece in "]}")
        line += piece.count("\n")


def _locations(tokens: list[Token], table: Location) -> Iterator[tuple[Location, int]]:
    """The key of a statement, then each key and list item in its value, with their lines."""
    value: Location | None = None  # what is being given; None while a key is read
    brackets: list[tuple[str, Location]] = []
    words: list[str] = []
    for line, token in tokens:
        piece = token.group()
        if token.lastgroup == "word" and value is None:
            words.append(_unquoted(piece))
        elif piece == "=":
            value, words = (*(brackets[-1][1] if brackets else table), *words), []
            yield value, line
        elif piece == ",":
            bracket, owner = brackets[-1]
            value = (*owner, int(value[-1]) + 1) if bracket == "[" and value else None
        elif piece in "]}":
            value = brackets.pop()[1]
        elif value is not None and piece != "\n":
            yield value, line
            if piece in "[{":
                brackets.append((piece, value))
                value = (*value, 0) if piece == "[" else None


def _unquoted(word: str) -> str:
    return str(tomli.loads(f"key = {word}")["key"]) if word[0] in "\"'" else word


def _table_location(words: list[str], starts_item: bool, counts: Counter[Location]) -> Location:
    location: Location = ()
    for position, word in enumerate(words, start=1):
        location = (*location, word)
        if starts_item and position == len(words):
            counts[location] += 1
        if counts[location]:
            location = (*location, counts[location] - 1)
    return location
