"""A women's file's histories: which births are recent, which were wanted, and which pregnancies were stillborn."""

import itertools

import numpy as np

from projector.language import marked, t
from projector.model.arrays import Array, Mask
from projector.model.survey import RATE_MONTHS
from projector.problems import InputError
from projector.sources.dhs.recode import Recode

_FULL_HISTORY = 20  # births that a DHS file has room for
_PREGNANCY_MONTHS, _STILLBIRTH = 9, 2  # the second is a code of p32
_YOUNGEST_MOTHER_MONTHS = 120
_MOST_IMPOSSIBLE = 0.05  # of births. An assumption: real files have a few slips, and a wrong variable has many.


def birth_dates(recode: Recode) -> list[Array]:
    """From the latest birth back. An extract that keeps too few of them would understate fertility."""
    count = next(n for n in itertools.count() if f"b3_{n + 1}" not in recode)
    dates, interview = [recode.numbers(f"b3_{n + 1}") for n in range(count)], recode.numbers("v008")
    if (dates[-1] >= interview - RATE_MONTHS).any() and not _is_complete(recode, dates):
        template = marked("lacks b3_{number:02}, so some recent births may be missing. Keep every b3 variable.")
        raise InputError(recode.path, t(template, number=count + 1))
    if not (mothers := (~np.isnan(dates[0])).sum()):
        raise InputError(recode.path, t("has no dates of births in b3_01, so it gives no TFR."))
    impossible = (dates[0] > interview) | (dates[0] < recode.numbers("v011") + _YOUNGEST_MOTHER_MONTHS)
    if impossible.sum() > _MOST_IMPOSSIBLE * mothers:
        message = t(
            "has impossible dates: many births (b3) fall after the interview (v008) or before the mother was 10 "
            "(v011). Use the dates as they were supplied."
        )
        raise InputError(recode.path, message)
    return dates


def _is_complete(recode: Recode, dates: list[Array]) -> bool:
    if len(dates) >= _FULL_HISTORY or np.isnan(dates[-1]).all():
        return True
    return "v201" in recode and bool(np.nanmax(recode.numbers("v201")) <= len(dates))


def wanted_births(recode: Recode, dates: list[Array]) -> list[Mask] | None:
    """Whether each recent birth was conceived while the mother had fewer living children than her ideal number.

    This is the DHS's rule. It counts the first of twins as living, and takes "up to God" for a large number.
    """
    names = ["v613", *(f"b7_{n + 1}" for n, date in enumerate(dates) if not np.isnan(date).all())]
    if not all(name in recode for name in names) or not _is_complete(recode, dates):
        return None
    wanted, ideal, since = [], recode.numbers("v613"), recode.numbers("v008") - RATE_MONTHS
    for position, date in enumerate(dates):
        mothers = np.flatnonzero(date >= since)
        living = np.zeros(len(mothers))
        for name, earlier in zip(names[position + 2 :] if len(mothers) else (), dates[position + 1 :], strict=False):
            age_at_death = recode.numbers(name)[mothers]
            # From two years on, an age at death is in whole years, so half a year is added.
            died = earlier[mothers] + age_at_death + 6 * (age_at_death >= 24)
            living += ~np.isnan(earlier[mothers]) & ~(died < date[mothers] - _PREGNANCY_MONTHS)
        wanted.append(np.zeros(len(date), bool))
        wanted[-1][mothers] = living < ideal[mothers]
    return wanted


def other_pregnancies(recode: Recode, dates: list[Array]) -> tuple[list[Array], Array]:
    """The dates of stillbirths, and that of each woman's last pregnancy. Only DHS-8 lists pregnancies."""
    stillbirths: list[Array] = []
    last = np.full(len(recode), np.nan)
    for number in itertools.takewhile(lambda n: f"p3_{n}" in recode and f"p32_{n}" in recode, itertools.count(1)):
        date = recode.numbers(f"p3_{number}")
        last = np.fmax(last, date)
        if (is_stillbirth := recode.numbers(f"p32_{number}") == _STILLBIRTH).any():
            for other in (*dates, *stillbirths):  # twins count once
                is_stillbirth &= date != other
            stillbirths.append(np.where(is_stillbirth, date, np.nan))
    return stillbirths, last
