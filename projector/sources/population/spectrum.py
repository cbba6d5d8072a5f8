"""The demographic inputs in a Spectrum projection (.PJNZ): a zip whose .DP member is CSV in tagged blocks."""

import csv
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from projector.language import marked, t
from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, divide_or
from projector.model.population import Demography, Rates
from projector.problems import InputError
from projector.sources.archive import check_unpacked_size, pieces_of
from projector.sources.text import read_bytes

MAX_MEGABYTES, MAX_UNPACKED_MEGABYTES = 100, 200
_AGES = 81  # 0 to 80+
_FIRST_NUMBER = 3  # the column
_FIRST_YEAR_END_VERSION = 6.2  # from it, counts are for 31 December


@dataclass(frozen=True)
class SpectrumFile:
    path: Path
    text: str
    country_number: int | None  # the UN's

    @classmethod
    def read(cls, path: Path) -> "SpectrumFile":
        data = read_bytes(path, MAX_MEGABYTES)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = [member for member in archive.infolist() if member.filename.upper().endswith(".DP")]
                if len(members) != 1:
                    message = t("holds {count} .DP files; a Spectrum projection has one.", count=len(members))
                    raise InputError(path, message)
                members += [member for member in archive.infolist() if member.filename.upper().endswith(".PJN")][:1]
                check_unpacked_size(members, MAX_UNPACKED_MEGABYTES, path)
                # Only tags and numbers are read, and those are ASCII in any encoding that Spectrum uses.
                text, *about = (b"".join(pieces_of(archive, member)).decode("latin-1") for member in members)
                number = re.search(r",Country Code[,\s]+([0-9]{1,3})\b", "".join(about))
                return cls(path, text, int(number[1]) if number else None)
        except InputError:
            raise
        except NotImplementedError:
            raise InputError(path, t("is packed in a way that cannot be read here. Save it again as .PJNZ.")) from None
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
            raise InputError(path, t("is damaged, or is not a Spectrum projection. Save it again as .PJNZ.")) from None

    @property
    def years(self) -> range:
        first, last = (self.numbers(tag, 1, 1).item() for tag in ("FirstYear MV2", "FinalYear MV2"))
        if not 1800 <= first <= last <= 2400:
            message = t("is damaged: its years run from {first:g} to {last:g}.", first=first, last=last)
            raise InputError(self.path, message)
        return range(int(first), int(last) + 1)

    @property
    def is_mid_year(self) -> bool:
        version = re.search(r'<ValidVers MV>[,\s]*<Value>,+"?([0-9]+)[.,]([0-9]+)', self.text)
        return version is not None and float(f"{version[1]}.{version[2]}") < _FIRST_YEAR_END_VERSION

    def has(self, tag: str) -> bool:
        return f"\n<{tag}>" in self.text

    def people(self) -> Array:
        if self.has("BigPop MV3") or not self.has("BigPop MV2"):
            return self.by_year("BigPop MV3", _AGES, 2)
        return self.by_year("BigPop MV2", 3 * _AGES, 2)[..., :_AGES]  # each sex's total, then its urban and rural

    def _with_aids(self, survival: Array, people: Array) -> Array:
        """Spectrum's survival ratios leave out AIDS, whose deaths it lists by the age reached."""
        if not self.has("AidsDeathsByAge MV2"):
            return survival
        deaths = np.maximum(self.by_year("AidsDeathsByAge MV2", _AGES, 2), 0)
        spared = np.where(people > 0, divide_or(people, people + deaths, 1.0), 1.0)
        return np.asarray(survival * np.concatenate([spared, spared[..., -1:]], axis=-1))

    def numbers(self, tag: str, rows: int, columns: int) -> Array:
        """The block's last rows that hold numbers. Any before them are headings."""
        start = self.text.find(f"\n<{tag}>")
        if start < 0:
            raise InputError(self.path, t("has no <{tag}>. Open it in Spectrum 6 and save it again.", tag=tag))
        block = self.text[start : self.text.find("\n<End>", start)]
        try:
            lines = [cells[_FIRST_NUMBER:] for cells in csv.reader(block.splitlines())]
            lines = [cells for cells in lines if cells and cells[0]]
            values = np.array([[cell.replace(",", ".") for cell in cells[:columns]] for cells in lines[-rows:]], float)
        except (ValueError, csv.Error):
            values = np.empty(0)
        if values.shape != (rows, columns) or len(lines) > rows + 1 or not np.isfinite(values).all():
            template = marked("is damaged: <{tag}> should have {rows} rows of {columns} numbers.")
            raise InputError(self.path, t(template, tag=tag, rows=rows, columns=columns))
        return values

    def by_year(self, tag: str, rows: int = 1, sexes: int = 1) -> Array:
        """With the axes (year, sex, row), and females first."""
        return self.numbers(tag, sexes * rows, len(self.years)).T.reshape(-1, sexes, rows)[:, ::-1]

    def demography(self, year: int) -> Demography:
        years = self.years
        if year not in years:
            template = marked("covers {first} to {last}, but the population is needed for {year}.")
            raise InputError(self.path, t(template, first=years[0], last=years[-1], year=year))
        every_year = self.people()
        people = every_year[years.index(year)]
        survival, pattern = self.by_year("SurvRate MV2", _AGES + 1, 2), self.by_year("ASFR MV", len(AGES))[:, 0]
        boys_per_100_girls = self.by_year("SexBirthRatio MV")[:, 0, 0]
        if min(people.min(), pattern.min()) < 0 or not (people.any() and pattern.any(axis=1).all()):
            message = t("has an empty or negative population or age pattern. Project it in Spectrum first.")
            raise InputError(self.path, message)
        if not ((survival > 0) & (survival <= 1)).all() or not (abs(boys_per_100_girls - 100) < 50).all():
            raise InputError(self.path, t("is damaged: its survival rates or sex ratios at birth are out of range."))

        groups = _AGES // AGE_GROUP_YEARS
        by_group = self.by_year("MigrRate MV2", 1, 2) * self.by_year("MigrAgeDist MV2", groups + 1, 2) / 100
        widths = np.array([AGE_GROUP_YEARS] * groups + [1])
        migrants = np.repeat(by_group / widths, widths, axis=-1)
        girls, shares = 100 / (100 + boys_per_100_girls), pattern / pattern.sum(axis=1, keepdims=True)
        survival = self._with_aids(survival, every_year)
        rates = Rates(survival[None], np.zeros((1, 1, 1, 1)), migrants[None], girls[None], shares[None])
        source = f"Spectrum, {self.path.name}"
        return Demography(people[None], rates.after(years.index(year)), years[-1], self.is_mid_year, source)
