"""The one place where a user's file becomes text."""

import codecs
import re
import unicodedata
from pathlib import Path

from projector.language import t
from projector.problems import InputError, system_cause

MEGABYTE = 1024 * 1024

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


# Any bytes pass for Windows-1252, so other encodings are told by what no Western language writes.
_NOT_WESTERN = re.compile(
    rb"[\xc0-\xff]{4}|[\x80-\x9f\xa1-\xff]{5}"  # long runs: Cyrillic, Arabic and East Asian code pages
    rb"|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]"  # UTF-8 mixed in
    rb"|[A-Za-z][\x82-\x84\x86-\x8b\x8e\x93\x99\xa1-\xa5][a-z]|[a-z][\x82\x8a\x8e]"  # Mac and DOS accents
)


def read_bytes(path: Path, max_megabytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_megabytes * MEGABYTE + 1)
    except OSError as error:
        raise InputError(path, t("cannot be read: {cause}.", cause=system_cause(error))) from None
    if len(data) > max_megabytes * MEGABYTE:
        raise InputError(path, t("is larger than the limit of {max_megabytes} MB.", max_megabytes=max_megabytes))
    return data


def decode(data: bytes, path: Path) -> str:
    """Text with plain newlines and composed accents, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and "\0" not in text and (odd := _NOT_WESTERN.search(data)):
            line = data.count(b"\n", 0, odd.start()) + 1
            message = t("line {line} is in an encoding that cannot be identified. Save the file as UTF-8.", line=line)
            raise InputError(path, message)
        if "\0" not in text:
            text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
            return unicodedata.normalize("NFC", text)
    raise InputError(path, t("is not plain text in UTF-8, UTF-16 or Windows-1252. Save it as plain text in UTF-8."))


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # Unmarked UTF-16 shows itself by the zero byte in each ASCII character.
    head = data[:4096]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4:
            return (encoding,)
    return ("utf-8", "cp1252")


def plain_words(name: str) -> list[str]:
    """A name's words, whatever its case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", name[:200].casefold())
    return re.findall(r"[^\W_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))
