"""The conclusions that the results can state. Each value is the word that the CSV and JSON files hold."""

from enum import StrEnum, auto


class Verdict(StrEnum):
    """On a goal, from the worst."""

    OUT_OF_REACH = auto()
    NEEDS_CHANGE = auto()
    ALREADY_MET = auto()


class Status(StrEnum):
    """Whether a goal's arithmetic has a solution. A target that is already passed may have none."""

    SOLVED = auto()
    UNREACHABLE = auto()


class Held(StrEnum):
    """What a goal's answer keeps as it is."""

    TRADITIONAL_USE = auto()
    METHOD_MIX = auto()
    MODERN_USE = auto()
    OTHER_METHODS = auto()
    PREVALENCE = auto()
    OTHER_LEVERS = auto()


# Shares of comparable periods that were as fast, between which a pace is ambitious. Assumptions.
RARE_UP_TO, USUAL_ABOVE = 0.15, 0.35
ROUNDS_TO_ONE_IN_TEN = 0.05  # a chance below this is worded as less than 1 in 10


class PaceGrade(StrEnum):
    """How often other countries have raised use as fast."""

    USUAL = auto()
    AMBITIOUS = auto()
    RARE = auto()
    UNPRECEDENTED = auto()


PACE_GRADES = {PaceGrade.USUAL: USUAL_ABOVE, PaceGrade.AMBITIOUS: RARE_UP_TO, PaceGrade.RARE: 1e-9}  # above each share


class TrackingVerdict(StrEnum):
    BEHIND = auto()
    ON_TRACK = auto()
    AHEAD = auto()


class AgreementVerdict(StrEnum):
    """On a target for use, beside a target for the TFR."""

    FALLS_SHORT = auto()
    AGREE = auto()
    GOES_BEYOND = auto()


class NoChance(StrEnum):
    """Why the record of other countries gives a goal no chance."""

    TOO_FAR_AHEAD = auto()
    LEVER_NOT_COVERED = auto()
    USE_UNKNOWN = auto()
    YEAR_SURVEYED = auto()
    NOT_A_COUNTRY = auto()  # this and the next concern a total of areas
    DIFFERENT_YEARS = auto()
