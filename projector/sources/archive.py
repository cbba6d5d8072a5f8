"""A member of a zip file, including those that Windows packs with Deflate64, which Python cannot read."""

import copy
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from projector.language import t
from projector.problems import InputError
from projector.sources.text import MEGABYTE

_DEFLATE_64 = 9
_PACKED_PIECE = 4096  # bytes: few enough that even the tightest packing unpacks to little at a time


def check_unpacked_size(members: Iterable[zipfile.ZipInfo], max_megabytes: int, path: Path) -> None:
    if sum(member.file_size for member in members) > max_megabytes * MEGABYTE:
        raise InputError(path, t("unpacks to more than the limit of {limit} MB.", limit=max_megabytes))


def pieces_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """Never more than the size that the member states.

    Raises `BadZipFile` if it is damaged, and `NotImplementedError` if its packing cannot be read.
    """
    if member.compress_type != _DEFLATE_64:
        with archive.open(member) as source:
            yield from iter(lambda: source.read(MEGABYTE), b"")
        return
    try:
        import inflate64
    except ImportError:  # it is not installed on a Python for which it would need a compiler
        raise NotImplementedError("Deflate64") from None

    packed = copy.copy(member)
    packed.compress_type, packed.file_size = zipfile.ZIP_STORED, member.compress_size
    del packed.CRC  # it is that of the unpacked bytes, and is checked below
    inflater, size, checksum = inflate64.Inflater(), 0, 0
    with archive.open(packed) as source:
        while (piece := source.read(_PACKED_PIECE)) and size <= member.file_size:
            try:
                piece = inflater.inflate(piece)
            except (ValueError, SystemError):
                break
            size, checksum = size + len(piece), zlib.crc32(piece, checksum)
            yield piece[: max(len(piece) - max(size - member.file_size, 0), 0)]
    if (size, checksum) != (member.file_size, member.CRC):
        raise zipfile.BadZipFile(member.filename)
