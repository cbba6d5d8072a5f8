"""The one table of targets. Validation, solving, tracking, the reports and the page's form all read it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from projector.language import marked
from projector.model.aggregate import demand_satisfied
from projector.model.constants import REPLACEMENT_TFR
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, QUANTITIES, Quantity

WANTED = "wanted"  # stands for the baseline's wanted_tfr
FUNDING = "funding"  # stands for the sum of the funding over a budget's years
# Assumptions: about two sampling errors of a national survey. Births per woman; points.
TFR_TOLERANCE, POINTS_TOLERANCE = 0.15, 2.0
UP, DOWN = 1, -1
# The words that stand for a level by its chance of being reached on the trend.
CHANCES = {"likely": 0.8, "even": 0.5, "ambitious": 0.25, "stretch": 0.1}
_BY_CHANCE = {word: word for word in CHANCES}


class Subject(Enum):
    FERTILITY = auto()
    USE = auto()
    POPULATION = auto()
    MONEY = auto()


class Needs(Enum):
    """What it takes to measure a target on a path."""

    BASELINE = auto()  # the fertility model gives it for any one year; the others depend on the whole path
    ALL_WOMEN = auto()
    POPULATION = auto()
    USERS = auto()


@dataclass(frozen=True, eq=False)
class Target:
    quantity: Quantity  # its key, label, unit and range
    direction: int  # in which a programme moves it
    subject: Subject
    phrase: str  # for a sentence, with its {value}, and perhaps the baseline's {year}
    phrase_in_union: str = ""  # in its place, where only women in union are counted
    words: Mapping[str, float | str] = field(default_factory=dict)  # that a file may give in place of a number
    # Surveys show traditional use standing still as modern use rises (docs/reference/methods.md), so some targets hold
    # it.
    growth: str = "all"
    stops_at_demand: bool = False  # unless the goal has a limit
    is_on_demand: bool = False  # measured against demand, so that it can move while use does not
    needs: Needs = Needs.BASELINE
    from_survey: Callable[[Mapping[str, float]], float | None] | None = None  # unless a survey states it
    tolerance: float = POINTS_TOLERANCE  # between a survey and the plan
    is_count: bool = False  # of people or money, so that it does not carry over from a whole to its areas
    can_be_shared: bool = True  # among areas
    # The levels that are worth trying, from its level with no change and the number of women. Default: its range.
    usual_range: Callable[[float, float], tuple[float, float]] | None = None

    @property
    def key(self) -> str:
        return self.quantity.key

    @property
    def is_budget(self) -> bool:
        return self.subject is Subject.MONEY

    @property
    def has_chances(self) -> bool:
        return self.words.keys() >= CHANCES.keys()

    @property
    def aim(self) -> str:
        """The aim under which going further in a programme's direction will do."""
        return "at_least" if self.direction == UP else "at_most"

    def in_survey(self, figures: Mapping[str, float]) -> float | None:
        return self.from_survey(figures) if self.from_survey else figures.get(self.key)


def _surveyed_demand_satisfied(figures: Mapping[str, float]) -> float | None:
    keys = (MODERN, PREVALENCE, "unmet_need_pct")
    return float(demand_satisfied(*(np.array(figures[key]) for key in keys))) if figures.keys() >= set(keys) else None


TFR = Target(
    QUANTITIES["tfr"],
    DOWN,
    Subject.FERTILITY,
    marked("a TFR of {value}"),
    words={"replacement": REPLACEMENT_TFR, WANTED: WANTED, **_BY_CHANCE},
    tolerance=TFR_TOLERANCE,
    usual_range=lambda level, _: (min(1, level // 1 or 0.5), level // 1 + 1.5),
)
MODERN_USE = Target(
    QUANTITIES[MODERN],
    UP,
    Subject.USE,
    marked("modern use of {value} among women in union"),
    words=_BY_CHANCE,
    growth="modern",
)
ALL_WOMEN_USE = Target(
    QUANTITIES[ALL_WOMEN],
    UP,
    Subject.USE,
    marked("modern use of {value} among all women"),
    words=_BY_CHANCE,
    growth="modern",
    needs=Needs.ALL_WOMEN,
)
UNMET_NEED = Target(
    QUANTITIES["unmet_need_pct"], DOWN, Subject.USE, marked("an unmet need of {value}"), is_on_demand=True
)
_TABLE = (
    TFR,
    Target(QUANTITIES[PREVALENCE], UP, Subject.USE, marked("a prevalence of {value}")),
    MODERN_USE,
    ALL_WOMEN_USE,
    UNMET_NEED,
    Target(
        QUANTITIES["demand_satisfied_pct"],
        UP,
        Subject.USE,
        marked("{value} of demand satisfied"),
        growth="modern",
        stops_at_demand=True,  # where demand is fixed, or the share would be met by passing it
        is_on_demand=True,
        from_survey=_surveyed_demand_satisfied,
    ),
    Target(
        QUANTITIES["nrr"],
        DOWN,
        Subject.FERTILITY,
        marked("a net reproduction rate of {value}"),
        needs=Needs.POPULATION,
        can_be_shared=False,
        usual_range=lambda level, _: (0.3, level // 1 + 1),
    ),
    Target(
        QUANTITIES["additional_modern_users"],
        UP,
        Subject.USE,
        marked("{value} additional modern users since {year}"),
        marked("{value} additional modern users in union since {year}"),
        growth="modern",
        needs=Needs.USERS,
        is_count=True,
        usual_range=lambda _, women: (0, women / 2),
    ),
    Target(
        QUANTITIES["budget"],
        UP,
        Subject.MONEY,
        marked("a budget of {value}"),
        words={FUNDING: FUNDING},
        stops_at_demand=True,  # or money would buy any amount of use
        needs=Needs.USERS,
        is_count=True,
        usual_range=lambda cost, _: (0, 2.5 * cost),
    ),
    Target(
        QUANTITIES["growth_rate_pct"],
        DOWN,
        Subject.POPULATION,
        marked("a population growth of {value} a year"),
        needs=Needs.POPULATION,
        usual_range=lambda level, _: (level // 1 - 2, level // 1 + 1),
    ),
)
TARGETS = {target.key: target for target in _TABLE}
