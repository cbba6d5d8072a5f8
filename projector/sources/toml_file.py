"""Parses TOML, names the usual causes of a syntax error, and reads on past them to find the other problems."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import tomli

from projector.language import chosen_over, marked, speaking, t
from projector.problems import MAX_PROBLEMS_SHOWN, InputError, Location, Problem, shorten
from projector.sources.packed_plan import is_packed, starts_as_a_zip, unpack
from projector.sources.plan_folder import PlanFolder
from projector.sources.text import MEGABYTE, decode, read_bytes

MAX_MEGABYTES = 5
_REPARSE_BUDGET = 2 * MAX_MEGABYTES * MEGABYTE  # characters; keeps the refusal of a large broken file quick

# Stand-ins that let the parser go on. The file is refused all the same, so no result rests on them.
_REPAIRS = (
    (
        r"(?<![\"\d])(\d{4})[-/\u2013]\d\d(?:\d\d)?(?=\s*(?:[,}#]|$))",
        r"\1",
        marked('it has two years with no quotes; write "2023-24"'),
    ),
    (
        "[\u201c\u201d\u201e\u00ab\u00bb\u2018\u2019]",
        '"',
        marked('it has curly quotes; type straight ones (") instead'),
    ),
    (
        r"(?<=\d)(?:[, \u00a0\u202f]\d{3}|(?:\.\d{3}){2})(?:[,. \u00a0\u202f]\d{3})*(?=\s*(?:[,}#]|$))",
        "000",
        marked("a number cannot hold commas or spaces; write 1200000 for a large one, and 1.2 for a decimal"),
    ),
    (
        r"(?i)(?<=\d)(?:,\d+)? ?(?:(?:million|billion|thousand|milliard)s?|mille|m|k|bn)(?=\s*(?:[,}#]|$))",
        "000000",
        marked("it has a word in a number; write the number in full, as in 1200000"),
    ),
    (r"(?<=\d),(?=\d+\s*(?:[,}#%]|$))", ".", marked("it has a decimal comma; write numbers with a point, as in 55.8")),
    (
        r"(?<![\"\d.])([\d.]+) ?%",
        r"\1",
        marked('it has a bare % sign; leave it out, or quote the value, as in "55.8%"'),
    ),
    ("[\u2212\u2013\u2014]", "-", marked("it has a typographic dash; type a plain minus (-) instead")),
    (r"(?<=[=\s\[,-])\.(?=\d)", "0.", marked("it has a number with no digit before its point; write 0.5, not .5")),
)
# The parser's usual complaints. Any other is shown in its own English.
_PARSER_CAUSES = (
    marked("invalid value"),
    marked("invalid statement"),
    marked("invalid initial character for a key part"),
    marked("expected newline or end of document after a statement"),
    marked("expected '=' after a key in a key/value pair"),
    marked("expected ']' at the end of a table declaration"),
    marked("expected ']]' at the end of an array declaration"),
    marked("unclosed array"),
    marked("unclosed inline table"),
    marked("unterminated string"),
    marked("illegal character '\\n'"),
)
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200b\u202f\u3000\ufeff]")
_LANGUAGE = re.compile(r"""(?m)^[ \t]*language[ \t]*=[ \t]*["'](\w+)""")
_KEY_AND_VALUE = re.compile(r"\s*([\w.-]+)\s*[=:](.*)")


@dataclass(frozen=True)
class TomlFile:
    """A scenario's keys and values, from a file or from a Python mapping."""

    path: Path | None
    text: str
    document: dict[str, Any]
    problems: list[Problem]  # found before any value is checked; for a syntax error the document holds a stand-in
    changed: tuple[Location, ...] = ()  # values that are no longer those of the text
    folder: PlanFolder = field(default_factory=PlanFolder)  # where the files that it names are looked for

    @property
    def name(self) -> str:
        """How a message refers to it."""
        name = str(self.path or t("The mapping"))
        return t("{name} with your changes", name=name) if self.changed else name


def read_toml(path: Path) -> TomlFile:
    content, folder = read_plan(path)
    stated = _LANGUAGE.search(text := decode(content, path))
    with speaking(chosen_over(stated and stated[1])):  # so that a syntax error is in the file's language too
        return replace(parse_toml(text, path), folder=folder)


def read_plan(path: Path) -> tuple[bytes, PlanFolder]:
    """Of a scenario file, or of a packed plan."""
    if not (is_packed(path) and starts_as_a_zip(path)):  # a scenario file may have any name
        return read_bytes(path, MAX_MEGABYTES), PlanFolder(path.parent)
    scenario, folder = unpack(path)
    return read_bytes(scenario.path, MAX_MEGABYTES), folder


def parse_toml(text: str, path: Path) -> TomlFile:
    """`path` is where the text is or will be kept."""
    lines = text.split("\n")
    problems: list[Problem] = []
    for _ in range(min(MAX_PROBLEMS_SHOWN * 5, _REPARSE_BUDGET // (len(text) + 1) + 1)):
        try:
            return TomlFile(path, text, tomli.loads(text), problems, folder=PlanFolder(path.parent))
        except tomli.TOMLDecodeError as error:
            if not _repair(lines, error, problems):
                break
            text = "\n".join(lines)
        except (RecursionError, ValueError):
            raise InputError(path, t("holds a value that is too long or too deeply nested to read.")) from None
    raise InputError(path, problems or t("holds too many non-breaking spaces; replace them with plain ones."))


def value_at(document: object, location: Location) -> Any:
    """None if there is no such key."""
    for part in location:
        if isinstance(document, Mapping):
            document = document.get(part)
        else:
            is_there = isinstance(document, list) and isinstance(part, int) and part < len(document)
            document = document[part] if is_there else None  # type: ignore[index]
    return document


def _repair(lines: list[str], error: tomli.TOMLDecodeError, problems: list[Problem]) -> bool:
    """Record the cause of an error and mend its line. False when the rest of the file cannot be trusted."""
    position = error.lineno - 1
    line = lines[position]
    # Text pasted from a page or a document has spaces that nobody can see to be wrong.
    if _ODD_SPACES.match(line, error.colno - 1):
        lines[position] = line[: error.colno - 1] + " " + line[error.colno :]
        return True

    def report(cause: str) -> None:
        typed = shorten(line.strip())
        message = t("cannot read `{typed}`: {cause}.", typed=typed, cause=cause) if typed else f"{cause}."
        problems.append(Problem(message, line=error.lineno))

    repeated = error.msg.startswith(("Cannot overwrite", "Cannot declare", "Duplicate"))
    for pattern, stand_in, cause in () if repeated else _REPAIRS:
        if any(abs(match.start() - error.colno) <= 8 for match in re.finditer(pattern, line[:10_000])):
            report(t(cause))
            lines[position] = re.sub(pattern, stand_in, line)
            return True

    pair = _KEY_AND_VALUE.match(line)
    if not any(problem.line == error.lineno for problem in problems):
        if repeated:
            report(t("it gives the same key or table a second time"))
        elif pair and error.msg == "Invalid value" and pair[2].strip()[:1].isalpha():
            report(t("text needs straight double quotes around it, and true and false are in lower case"))
        elif "\\" in line and error.msg.startswith(("Unescaped", "Invalid hex")):
            report(
                t("it has a backslash between double quotes; write a path with forward slashes, as in data/census.csv")
            )
        else:
            cause = error.msg[0].lower() + error.msg[1:]
            cause = t(cause) if cause in _PARSER_CAUSES else cause
            report(t("{cause} at column {column}", cause=cause, column=error.colno))
    if not pair or pair[2].count("[") != pair[2].count("]") or pair[2].count("{") != pair[2].count("}"):
        return False
    lines[position] = "" if repeated else f"{pair[1]} = []"
    # An error on a line that is sound by itself comes from a bracket left open above it.
    return lines[position] != line and not error.msg.startswith("Unclosed")
