"""What is wrong with a user's input or output folder, and where. Every layer may use this module."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal

from projector.language import current, marked, plural, speaking, t

Location = tuple[str | int, ...]  # keys and list positions, from the top of a file

MAX_PROBLEMS_SHOWN = 200
MAX_QUOTED_CHARACTERS = 80
SCRATCH_PREFIX = "projector-scratch-"  # of the temporary folders that hold copies of the user's files
is_command_line: ContextVar[bool] = ContextVar("is_command_line", default=False)
_LINES = {"line": marked("line {number}"), "row": marked("row {number}"), "record": marked("record {number}")}
_SYSTEM_CAUSES = (
    marked("No such file or directory"),
    marked("Permission denied"),
    marked("Is a directory"),
    marked("Not a directory"),
    marked("No space left on device"),
    marked("Read-only file system"),
)


@dataclass(frozen=True)
class Problem:
    message: str
    location: Location = ()
    line: int | None = None
    place: str = ""  # the location as a person would say it
    line_word: str = "line"  # a data frame has rows
    language: str = field(default_factory=lambda: current().code, compare=False, repr=False)  # that of its message

    def __str__(self) -> str:
        with speaking(self.language):
            where = ", ".join(filter(None, [line_named(self.line_word, self.line) if self.line else "", self.place]))
            return printable(said_of(where, self.message) if where else self.message)


class Note(str):
    """A warning that only states a routine assumption, or says how to get more output."""


@dataclass(frozen=True)
class Remark:
    """A warning that is translated only when shown, because a study may be loaded in one and run in another."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)
    is_note: bool = False

    def text(self) -> str:
        return Note(self) if self.is_note else str(self)

    def about(self, name: str) -> "Remark":
        return Remark(marked("{subject}: {text}"), {"subject": name, "text": self}, self.is_note)

    def __str__(self) -> str:
        return t(self.template, **self.values)


class InputError(ValueError):
    """The input cannot be used. The message names the file and lists every problem found in it."""

    def __init__(self, file: object, problems: Sequence[Problem] | str) -> None:
        super().__init__(file, problems)
        self._file = printable(without_scratch(str(file)))
        self._problems = problems
        self._language = current().code  # it may be caught, and shown, where another is spoken

    def __str__(self) -> str:
        with speaking(self._language):
            if isinstance(self._problems, str):
                return said_of(self._file, printable(self._problems))
            file, count = self._file, len(self._problems)
            if count > MAX_PROBLEMS_SHOWN:
                heading = t(
                    "{file} has more than {count} problems. The first are:", file=file, count=MAX_PROBLEMS_SHOWN
                )
            else:
                heading = plural(
                    "{file} has {count} problem:", "{file} has {count} problems:", count, file=file, count=count
                )
        return "\n".join([heading, *(f"  {problem}" for problem in self._problems[:MAX_PROBLEMS_SHOWN])])


def problems_of(error: InputError) -> list[Problem]:
    """Each problem by itself, to be shown at its own place."""
    return [Problem(str(error))] if isinstance(error._problems, str) else list(error._problems)


class RunError(Exception):
    """Something other than the input failed, such as a disk or the network, and no file was changed."""


def without_scratch(text: str) -> str:
    """A copy of the user's file is called by its own name."""
    if SCRATCH_PREFIX not in text:
        return text
    import tempfile

    return re.sub(rf"{re.escape(tempfile.gettempdir())}[/\\]{SCRATCH_PREFIX}\w+[/\\]", "", text)


def option(name: str) -> str:
    """As its user gives it: a flag on the command line, and an argument in Python."""
    return f"--{name}" if is_command_line.get() else t("the argument {name}", name=name)


def said_of(subject: str, text: str) -> str:
    return t("{subject}: {text}", subject=subject, text=text)


def quoted(text: str) -> str:
    return t('"{text}"', text=text)


def line_named(line_word: str, number: int) -> str:
    return t(_LINES[line_word], number=number)


def system_cause(error: OSError) -> str:
    """The operating system's words, translated if they are among the usual ones."""
    return t(error.strerror) if error.strerror in _SYSTEM_CAUSES else str(error.strerror or error)


def printable(text: str) -> str:
    """The text with control characters spelled out, so that none of them acts on a terminal."""
    return "".join(f"\\x{ord(c):02x}" if c < " " or "\x7f" <= c <= "\x9f" else c for c in text)


def shorten(text: str) -> str:
    return text if len(text) <= MAX_QUOTED_CHARACTERS else text[: MAX_QUOTED_CHARACTERS - 3] + "..."


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The one choice that the word is a misspelling of, or the start of; None if there is none, or several."""
    typed, choices = _letters(word), list(dict.fromkeys(choices))
    if len(typed) > MAX_QUOTED_CHARACTERS:
        return None
    most = 1 if len(typed) < 6 else 2
    slips = {
        choice: _edit_distance(typed, _letters(choice))
        for choice in choices
        if abs(len(_letters(choice)) - len(typed)) <= most
    }
    matches = [choice for choice, count in slips.items() if count == min(most, *slips.values())]
    matches = matches or [choice for choice in choices if choice.casefold().startswith(f"{word.casefold()}_")]
    return matches[0] if len(matches) == 1 else None


def _letters(word: str) -> str:
    return "".join(character for character in word[: 2 * MAX_QUOTED_CHARACTERS].casefold() if character.isalnum())


def _edit_distance(typed: str, meant: str) -> int:
    """How many letters are wrong, missing or extra. Two that have changed places count once."""
    edits = [edit for edit in difflib.SequenceMatcher(None, typed, meant).get_opcodes() if edit[0] != "equal"]
    count = sum(max(end - start, other_end - other_start) for _, start, end, other_start, other_end in edits)
    return count - (count == 2 and sorted(typed) == sorted(meant))


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else lists them."""
    choices = list(choices)
    if match := nearest(word, choices):
        return t("Did you mean {match}?", match=match)
    return allowed_choices(choices[:40]) if choices else t("There is none to choose from.")


def allowed_choices(choices: Iterable[str]) -> str:
    return t("Allowed: {choices}.", choices=", ".join(choices))


def listed(words: Iterable[str], conjunction: Literal["and", "or"] = "and") -> str:
    *others, last = words
    template = marked("{others} and {last}") if conjunction == "and" else marked("{others} or {last}")
    return t(template, others=", ".join(others), last=last) if others else last
