"""What a form is made of."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from projector.app.open_plan import PlanState
from projector.app.typed import amount_in, box_text, number_in, numbers_in
from projector.language import t
from projector.problems import Location
from projector.report.text.labels import label_of, sentence_case
from projector.spec.levers import QUANTITIES, Quantity

Edit = Callable[[PlanState, str], PlanState]  # given what was typed or chosen
Reader = Callable[[str], object]  # from what was typed to the file's value

RESET = "\0reset"  # sent by a field's reset button in place of a value


@dataclass(frozen=True)
class Slider:
    value: float
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Field:
    id: str
    kind: str  # "number", "text", "select", "check" or "button"
    label: str
    text: str = ""  # what the box holds, or the option that is chosen
    edit: Edit = lambda state, typed: state
    unit: str = ""
    help: str = ""
    slider: Slider | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    tag: str = ""
    can_reset: bool = False
    location: Location = ()  # of the problems that are explained here


@dataclass(frozen=True)
class Group:
    id: str
    heading: str
    fields: Sequence[Field]
    note: str = ""
    is_collapsed: bool = False  # until it is clicked


def places_of(quantity: Quantity) -> int:
    if quantity.high <= 1:
        return 3
    return 0 if quantity.high > 1000 else 2 if quantity.high <= 15 else 1


def slider_for(quantity: Quantity, value: float, low: float | None = None, high: float | None = None) -> Slider:
    """Over the quantity's whole range, or the part of it that is worth dragging through."""
    low, high = min(quantity.low if low is None else low, value), max(quantity.high if high is None else high, value)
    step = 10.0 ** math.floor(math.log10(max(high - low, 1e-3) / 100))
    step = min(step, 0.5) if quantity.is_percent else step
    return Slider(value, round(math.floor(low / step + 1e-9) * step, 9), high, step)


def key_field(
    location: Location, label: str, value: object, unit: str = "", help: str = "", kind: str = "number"
) -> Field:
    """A box for one key of the file. Emptying it removes the key."""

    def edit(state: PlanState, typed: str) -> PlanState:
        readers: dict[str, Reader] = {"number": number_in, "list": numbers_in, "amount": amount_in}
        value = readers[kind](typed) if kind in readers else typed.strip() or None
        return state.without(*location) if value is None else state.with_value(location, value)

    name, box = ".".join(map(str, location)), "text" if kind in ("text", "list") else "number"
    return Field(name, box, label, box_text(value), edit, unit, help, location=location)


def unit_and_range(quantity: Quantity) -> str:
    ends = {"low": box_text(quantity.low), "high": box_text(quantity.high)}
    return t("{unit}, from {low} to {high}", unit=t(quantity.unit), **ends)


def with_labels(message: str) -> str:
    """A message about the file, for a person who sees only the form."""

    def label(key: re.Match[str]) -> str:
        return label_of(key[1]) if key[1] in QUANTITIES else key[0]

    return sentence_case(re.sub(r"\b(?:baseline\.)?(\w+_\w+|tfr)\b(?![.]\w| =)", label, message))
