"""What is wrong with a user's input or output folder, and where. Every layer may use this module."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Location = tuple[str | int, ...]  # keys and list positions, from the top of a file

MAX_PROBLEMS_SHOWN = 200
MAX_QUOTED_CHARACTERS = 80


@dataclass(frozen=True)
class Problem:
    message: str
    location: Location = ()
    line: int | None = None
    place: str = ""  # the location as a person would say it
    line_word: str = "line"  # a data frame has rows

    def __str__(self) -> str:
        where = ", ".join(part for part in (f"{self.line_word} {self.line}" if self.line else "", self.place) if part)
        return printable(f"{where}: {self.message}" if where else self.message)


class InputError(ValueError):
    """The input cannot be used. The message names the file and lists every problem found in it."""

    def __init__(self, file: object, problems: Sequence[Problem] | str) -> None:
        super().__init__(file, problems)
        self._file = printable(str(file))
        self._problems = problems

    def __str__(self) -> str:
        if isinstance(self._problems, str):
            return f"{self._file}: {printable(self._problems)}"
        count = len(self._problems)
        lines = [f"  {problem}" for problem in self._problems[:MAX_PROBLEMS_SHOWN]]
        if count > MAX_PROBLEMS_SHOWN:
            return "\n".join([f"{self._file} has more than {MAX_PROBLEMS_SHOWN} problems. The first are:", *lines])
        return "\n".join([f"{self._file} has {count} problem{'' if count == 1 else 's'}:", *lines])


def problems_of(error: InputError) -> list[Problem]:
    """Each problem by itself, to be shown at its own place."""
    return [Problem(str(error))] if isinstance(error._problems, str) else list(error._problems)


class RunError(Exception):
    """Something other than the input failed, such as a disk or the network, and no file was changed."""


def printable(text: str) -> str:
    """The text with control characters spelled out, so that none of them acts on a terminal."""
    return "".join(f"\\x{ord(c):02x}" if c < " " or "\x7f" <= c <= "\x9f" else c for c in text)


def shorten(text: str) -> str:
    return text if len(text) <= MAX_QUOTED_CHARACTERS else text[: MAX_QUOTED_CHARACTERS - 3] + "..."


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The one choice that the word is a slip of spelling for, or the start of. A word that differs more is no slip."""
    typed, choices = _letters(word), list(dict.fromkeys(choices))
    if len(typed) > MAX_QUOTED_CHARACTERS:
        return None
    most = 1 if len(typed) < 6 else 2
    slips = {
        choice: _slips(typed, _letters(choice)) for choice in choices if abs(len(_letters(choice)) - len(typed)) <= most
    }
    matches = [choice for choice, count in slips.items() if count == min(most, *slips.values())]
    matches = matches or [choice for choice in choices if choice.casefold().startswith(f"{word.casefold()}_")]
    return matches[0] if len(matches) == 1 else None


def _letters(word: str) -> str:
    return "".join(character for character in word[: 2 * MAX_QUOTED_CHARACTERS].casefold() if character.isalnum())


def _slips(typed: str, meant: str) -> int:
    """How many letters are wrong, missing or extra. Two that have changed places count once."""
    edits = [edit for edit in difflib.SequenceMatcher(None, typed, meant).get_opcodes() if edit[0] != "equal"]
    count = sum(max(end - start, other_end - other_start) for _, start, end, other_start, other_end in edits)
    return count - (count == 2 and sorted(typed) == sorted(meant))


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else lists them."""
    choices = list(choices)
    if match := nearest(word, choices):
        return f"Did you mean {match}?"
    return f"Allowed: {', '.join(choices[:40])}." if choices else "There is none to choose from."


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last
