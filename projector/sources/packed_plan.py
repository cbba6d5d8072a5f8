"""A packed plan: a zip of one scenario file and the files that it names.

No member's name ever chooses where something is written: each is copied to a temporary folder of its own.
"""

import io
import re
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from projector.language import t
from projector.problems import InputError, listed, shorten, system_cause
from projector.sources.archive import check_unpacked_size, pieces_of
from projector.sources.plan_folder import PlanFolder, name_key
from projector.sources.scratch import HeldFile
from projector.sources.text import MEGABYTE

SUFFIX = ".zip"
MAX_MEMBERS, MAX_MEGABYTES = 100, 300  # the size is both packed and unpacked
_LITTER = re.compile(r"(?i)(^|/)(__macosx/|\.|thumbs\.db$|desktop\.ini$|~\$)|~$")  # what systems and editors add
_LEADS_OUT = re.compile(r"(?i)^/|^[a-z]:|(^|/)\.\.(/|$)")
_END_MARK, _END_BYTES = b"PK\x05\x06", 22 + 65_535  # the zip's last record, with its longest comment
_MOST_LISTING_BYTES = MEGABYTE
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError, struct.error)
_NAME_IS_UTF_8, _IS_ENCRYPTED = 0x800, 0x1


def is_packed(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def starts_as_a_zip(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(2) == b"PK"
    return False


def leads_out(name: str) -> bool:
    return bool(_LEADS_OUT.search(name.replace("\\", "/")))


def holds_a_plan(path: Path) -> bool:
    """Without unpacking it."""
    with suppress(InputError, OSError, *_DAMAGE):
        _refuse_by_its_end(path)
        with zipfile.ZipFile(path) as archive:
            return bool(_scenario_among(list(_members(archive, path)), path))
    return False


def unpack(path: Path) -> tuple[HeldFile, PlanFolder]:
    """The scenario file, and all the others."""
    try:
        _refuse_by_its_end(path)
        with zipfile.ZipFile(path) as archive:
            members = _members(archive, path)
            own_name = _scenario_among(list(members), path)
            held = {name: HeldFile(name, pieces_of(archive, member)) for name, member in members.items()}
    except _DAMAGE:
        raise InputError(path, t("is damaged, or is not a zip file. Ask for it to be sent again.")) from None
    except OSError as error:
        raise InputError(path, t("cannot be read: {cause}.", cause=system_cause(error))) from None
    return held.pop(own_name), PlanFolder(None, held, own_name)


def packed(path: Path, own_name: str, scenario: bytes, files: Mapping[str, Path]) -> bytes:
    """The content of a packed plan at this path. One that could not be opened again is refused."""
    if len(files) >= MAX_MEMBERS:
        raise _too_many(path)
    if len(scenario) + sum(file.stat().st_size for file in files.values()) > MAX_MEGABYTES * MEGABYTE:
        raise InputError(path, t("unpacks to more than the limit of {limit} MB.", limit=MAX_MEGABYTES))
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(own_name, scenario)
        for name, file in files.items():
            archive.write(file, name)
    return content.getvalue()


def _too_many(path: Path) -> InputError:
    return InputError(path, t("holds more than the limit of {limit} files.", limit=MAX_MEMBERS))


def _refuse_by_its_end(path: Path) -> None:
    """Before the list of members is read, which for a million of them takes seconds."""
    if (size := path.stat().st_size) > MAX_MEGABYTES * MEGABYTE:
        raise InputError(path, t("is larger than the limit of {limit} MB.", limit=MAX_MEGABYTES))
    with path.open("rb") as file:
        file.seek(max(size - _END_BYTES, 0))
        before, mark, record = file.read().rpartition(_END_MARK)
    _, large_mark, large_record = before[-76:].partition(b"PK\x06\x06")  # a large zip has a second record before it
    if large_mark and struct.unpack_from("<Q", large_record, 36)[0] > _MOST_LISTING_BYTES:
        raise _too_many(path)
    if mark and not large_mark and struct.unpack_from("<I", record, 8)[0] > _MOST_LISTING_BYTES:
        raise _too_many(path)


def _members(archive: zipfile.ZipFile, path: Path) -> dict[str, zipfile.ZipInfo]:
    named = [(_name_of(member), member) for member in archive.infolist()]
    if outside := next((name for name, _ in named if leads_out(name)), None):
        raise InputError(path, t('holds "{name}", whose name leads outside the plan.', name=shorten(outside)))
    named = [(name, member) for name, member in named if not name.endswith("/") and not _LITTER.search(name)]
    if len(named) > MAX_MEMBERS:
        raise _too_many(path)
    check_unpacked_size((member for _, member in named), MAX_MEGABYTES, path)
    if any(member.flag_bits & _IS_ENCRYPTED for _, member in named):
        raise InputError(path, t("is locked with a password. Unpack it, and open the scenario file in it."))
    if any(member.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA) for _, member in named):
        # Python unpacks these with no bound on memory, whatever size the member states.
        raise InputError(path, t("is packed in an unusual way. Unpack it, and open the scenario file in it."))
    counts = Counter(name_key(name) for name, _ in named)
    if twice := next((name for name, _ in named if counts[name_key(name)] > 1), None):
        raise InputError(path, t('holds two files named "{name}". Keep one.', name=shorten(twice)))
    return dict(named)


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _NAME_IS_UTF_8:  # macOS writes UTF-8 without saying so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return re.sub(r"^(\./)+", "", name.replace("\\", "/")) or "./"


def _scenario_among(names: list[str], path: Path) -> str:
    match [name for name in names if name.lower().endswith(".toml")]:
        case [name]:
            return name
        case []:
            raise InputError(path, t("holds no scenario file, whose name would end in .toml."))
        case several:
            names = [shorten(name) for name in several[:10]]
            raise InputError(path, t("holds several scenario files: {names}. Keep one.", names=listed(names)))
