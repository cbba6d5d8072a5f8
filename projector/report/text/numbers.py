"""Figures rounded for people, with their units."""

import math
from collections.abc import Iterable

from projector.language import numeral, plural, t
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import QUANTITIES
from projector.spec.targets import CHANCES, TARGETS
from projector.spec.verdicts import ROUNDS_TO_ONE_IN_TEN

_COUNTS = ("population", "modern_users", "users", "cost")


def figure(key: str, value: float | None) -> str:
    """A value rounded for people."""
    if value is None:
        return t("unknown")
    if key in _COUNTS or (key in TARGETS and TARGETS[key].is_count):
        return three_figures(value)
    if "_pct" in key or key == LEAST_COST:
        return t("{change}%", change=numeral(value, f".{percent_places(key)}f"))
    if key == PACKAGE:
        return t("{value:.0f}%", value=100 * value)
    if key.endswith("_months"):
        return t("{value:.1f} months", value=value)
    if key == "mean_age_at_marriage":
        return t("{value:.1f} years", value=value)
    if key.endswith(("_index", "effectiveness")):
        return numeral(value, ".3f")
    if key == "abortions_per_1000":
        return t("{value:.1f} per 1,000", value=value)
    return numeral(value, ".1f" if key == YEAR else ".2f")


def percent_places(key: str) -> int:
    return QUANTITIES[key].percent_places if key in QUANTITIES else 1


def three_figures(value: float) -> str:
    """People or money, to three significant figures."""
    if abs(value) < 0.5:
        return "0"
    rounded = float(f"{value:.3g}")
    if abs(rounded) < 1e6:
        return numeral(rounded, ",.0f")
    scaled = rounded / (1e6 if abs(rounded) < 1e9 else 1e9)
    digits, whole = numeral(scaled, f",.{max(2 - int(math.log10(abs(scaled))), 0)}f"), int(abs(scaled))
    if abs(rounded) < 1e9:
        return plural("{value}\u00a0million", "{value}\u00a0million", whole, value=digits)
    return plural("{value}\u00a0billion", "{value}\u00a0billion", whole, value=digits)


def money(value: float, currency: str | None) -> str:
    return t("{count} {currency}", count=three_figures(value), currency=currency) if currency else three_figures(value)


def price(value: float) -> str:
    return numeral(value, ",.2f" if value < 100 and value % 1 else ",.0f")


def span(key: str, values: Iterable[float]) -> str:
    """One figure, or the ends of several."""
    values = list(values)
    low, high = figure(key, min(values)), figure(key, max(values))
    return low if low == high else t("between {low} and {high}", low=low, high=high)


def signed(value: float, places: int = 2) -> str:
    rounded = round(value, places)
    return numeral(rounded + 0.0, f"{'+' if rounded else ''}.{places}f")


def signed_percent(share: float) -> str:
    return t("{change}%", change=signed(100 * share, 1))


def is_one_in_four(chance: float) -> bool:
    """That of an ambitious target, which would round to either 2 or 3 in 10."""
    return abs(chance - CHANCES["ambitious"]) < 0.01


def in_ten(share: float) -> str:
    if share < ROUNDS_TO_ONE_IN_TEN:
        return t("fewer than 1 in 10")
    return t("more than 9 in 10") if share >= 0.95 else t("about {count} in 10", count=int(10 * share + 0.5))


def yearly_change(key: str, change: float) -> str:
    """Without its sign."""
    if "_pct" in key or key == LEAST_COST:
        return t("{rate:.2f} points a year", rate=abs(change))
    return t("{rate:.2g} a year", rate=abs(change))
