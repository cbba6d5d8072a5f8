"""The columns that we need from a women's (IR) file: Stata, SPSS, or the zip that either comes in."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import pyreadstat

from projector.language import marked, t
from projector.model.arrays import Array, Mask
from projector.problems import InputError, listed, suggest
from projector.sources.archive import pieces_of

MAX_GIGABYTES = 12  # India's file, the largest, is about 5
REQUIRED = {
    "v005": marked("the weight"),
    "v008": marked("the date of interview"),
    "v011": marked("the date of birth"),
    "b3_1": marked("the dates of births"),
}
OPTIONAL = (
    *("v000", "v001", "v007", "v020", "v021", "v024", "v025", "v133", "v201", "v213", "v312", "v313", "v404", "v405"),
    *("v406", "v501", "v502", "v536", "v613", "v623", "v625a", "v626", "v626a", "awfactt", "aidsex"),
)
# Every birth's date and age at death; and the date and outcome of the pregnancies that three years have room for.
_HISTORIES = re.compile(r"b[37]_\d+|p32?_[1-6]")
_OTHER_FILES = {
    "hv005": marked("a household file"),
    "mv005": marked("a men's or couples' file"),
    "b3": marked("a file of births or children"),
}


@dataclass(frozen=True)
class Recode:
    """Variables are in lower case, and a birth's is like b3_1 however the file spells it."""

    path: Path
    columns: pl.DataFrame
    labels: dict[str, dict[int, str]]

    def __len__(self) -> int:
        return len(self.columns)

    def of(self, women: Mask) -> "Recode":
        """Some of the women. A question that none of them was asked is left out, as if it were not in the file."""
        columns = self.columns if women.all() else self.columns.filter(women)
        unasked = [name for name in OPTIONAL if name in columns and not columns[name].count()]
        return replace(self, columns=columns.drop(unasked))

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def numbers(self, name: str) -> Array:
        """nan where it is missing."""
        if self.columns[name].dtype == pl.String:
            message = t("has text in {name}, where the DHS has codes. Use the file as it was supplied.", name=name)
            raise InputError(self.path, message)
        return self.columns[name].cast(pl.Float64).to_numpy()

    def has(self, name: str, *codes: int) -> Mask:
        return np.isin(self.numbers(name), codes)

    def answered(self, *names: str) -> Mask:
        return np.asarray(np.all([~np.isnan(self.numbers(name)) for name in names], axis=0))


def read_recode(path: Path, also: Collection[str], needed: str | None) -> Recode:
    """`also` names further variables to read if they are there; `needed` is one that must be."""
    _check_size(path, path.stat().st_size)
    if path.suffix.lower() != ".zip":
        return _read(path, path, also, needed)
    if not zipfile.is_zipfile(path):
        raise InputError(path, t("is cut short or damaged. Download it again."))
    try:
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
            member = _data_member(archive, path)
            _check_size(path, member.file_size)
            if member.file_size > shutil.disk_usage(folder).free:
                raise InputError(path, t("is too large to unpack in the temporary folder. Unpack it yourself."))
            unpacked = Path(folder, f"women{Path(member.filename).suffix.lower()}")
            with unpacked.open("wb") as target:
                target.writelines(pieces_of(archive, member))
            return _read(unpacked, path, also, needed)
    except NotImplementedError:
        raise InputError(path, t("is packed in a way that cannot be read here. Unpack it yourself.")) from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise InputError(path, t("is cut short, damaged or locked with a password.")) from None


def _check_size(path: Path, size: int) -> None:
    if size > MAX_GIGABYTES * 1024**3:
        raise InputError(path, t("holds more than the limit of {max_gigabytes} GB.", max_gigabytes=MAX_GIGABYTES))


def _data_member(archive: zipfile.ZipFile, path: Path) -> zipfile.ZipInfo:
    members = [m for m in archive.infolist() if m.filename.lower().endswith((".dta", ".sav"))]
    members = [m for m in members if "__MACOSX" not in m.filename]
    members = [m for m in members if Path(m.filename).name[2:4].upper() == "IR"] or members
    if not members:
        raise InputError(path, t("must hold one Stata (.dta) or SPSS (.sav) women's file; it has none."))
    if len({Path(member.filename).stem.casefold() for member in members}) > 1:
        found = listed([member.filename for member in members[:10]])
        message = t("must hold one Stata (.dta) or SPSS (.sav) women's file; it has {found}.", found=found)
        raise InputError(path, message)
    return members[0]


def _plain(name: str) -> str:
    return re.sub(r"[_$.]0*(\d+)$", r"_\1", name.lower())


def _check_variables(names: Collection[str], needed: str | None, shown: Path) -> None:
    for mark, kind in _OTHER_FILES.items():
        if mark in names:
            message = t("is {kind}. Use the women's file, whose name has IR in it, as in KEIR8CFL.DTA.", kind=t(kind))
            raise InputError(shown, message)
    if missing := [f"{name} ({t(meaning)})" for name, meaning in REQUIRED.items() if name not in names]:
        raise InputError(shown, t("lacks {names}, which a DHS women's file has.", names=listed(missing)))
    if needed and needed not in names:
        hint = suggest(needed, ["v024", "v025", "v106", "v190"])
        raise InputError(shown, t("has no variable {needed} to group by. {hint}", needed=needed, hint=hint))


def _read(file: Path, shown: Path, also: Collection[str], needed: str | None) -> Recode:
    reader: Callable[..., Any] = pyreadstat.read_sav if file.suffix.lower() == ".sav" else pyreadstat.read_dta

    def read(**options: Any) -> Any:
        # Older files hold labels in a Western code page, without saying so.
        for encoding in (None, "latin1"):
            try:
                return reader(
                    file, encoding=encoding, disable_datetime_conversion=True, output_format="polars", **options
                )
            except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeDecodeError) as error:
                if not isinstance(error, UnicodeDecodeError) and "convert" not in str(error):
                    break
        template = marked("is cut short or damaged, or is not a {suffix} file. Download it again.")
        raise InputError(shown, t(template, suffix=file.suffix.lower()))

    _, layout = read(metadataonly=True)
    names = {_plain(name): name for name in layout.column_names}
    _check_variables(names, needed, shown)

    wanted = {*REQUIRED, *OPTIONAL, *also}
    chosen = {name: plain for plain, name in names.items() if plain in wanted or _HISTORIES.fullmatch(plain)}
    columns, details = read(usecols=list(chosen))
    if not len(columns) or len(columns) < (layout.number_rows or 0):
        raise InputError(shown, t("is empty or cut short. Download it again."))
    labels = {
        chosen[name]: {
            int(code): str(label)
            for code, label in table.items()
            if isinstance(code, int | float) and np.isfinite(code)
        }
        for name, table in details.variable_value_labels.items()
    }
    columns = columns.rename(chosen)
    if needed and columns[needed].dtype == pl.String:
        message = t("has text in {needed}, so it cannot be grouped by it. Try v024, v025, v106 or v190.", needed=needed)
        raise InputError(shown, message)
    return Recode(shown, columns, labels).of(np.ones(len(columns), bool))
