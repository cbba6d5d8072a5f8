"""What a form is made of."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from projector.app.answer import Answer
from projector.app.attachments import with_file, without_file
from projector.app.forms.grid import Grid
from projector.app.open_plan import PlanState
from projector.app.typed import amount_in, box_text, number_in, numbers_in
from projector.language import t
from projector.problems import InputError, Location, problems_of
from projector.report.brief.inputs import SETTINGS
from projector.report.text.labels import label_of, sentence_case
from projector.sources.scratch import HeldFile
from projector.spec.levers import INPUTS, Quantity

Edit = Callable[[PlanState, str], PlanState]  # given what was typed or chosen
Reader = Callable[[str], object]  # from what was typed to the file's value

RESET = "\0reset"  # sent by a field's reset button in place of a value


@dataclass(frozen=True)
class Slider:
    value: float
    low: float
    high: float
    step: float
    marks: Sequence[float] = ()  # in the order of the choices that they stand for


@dataclass(frozen=True)
class Accepts:
    suffixes: Sequence[str]
    megabytes: int
    most_files: int = 1
    named: int | None = None  # how many of the suffixes the box names, if not all


@dataclass(frozen=True)
class Field:
    id: str
    kind: str  # "number", "text", "select", "choice", "check", "button", "grid" or "file"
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
    grid: Grid | None = None
    accepts: Accepts | None = None
    dropped: HeldFile | None = None  # a file that is not yet in the plan

    def applied(self, state: PlanState) -> PlanState:
        """Raises `InputError` for what cannot even be written in the file, with each problem placed at this field."""
        try:
            return with_file(state, self.location, self.dropped) if self.dropped else self.edit(state, self.text)
        except InputError as error:
            own = (self.id,) if self.grid else self.location
            problems = [replace(problem, location=own + problem.location) for problem in problems_of(error)]
            raise InputError("", problems) from None


@dataclass(frozen=True)
class Group:
    id: str
    heading: str
    fields: Sequence[Field]
    note: str = ""
    is_collapsed: bool = False  # until it is clicked
    starts_open: bool = False  # though it can be collapsed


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
        return state.with_key(location, value)

    name, box = ".".join(map(str, location)), "text" if kind in ("text", "list") else "number"
    return Field(name, box, label, box_text(value), edit, unit, help, location=location)


def setting_field(answer: Answer, *location: str, kind: str = "number", help: str = "") -> Field:
    """Under the name that the brief and the warnings give it."""
    label, unit = SETTINGS[location[-1]]
    return key_field(location, sentence_case(t(label)), answer.state.at(*location), sentence_case(t(unit)), help, kind)


def input_field(answer: Answer, key: str) -> Field:
    """One of the baseline's figures."""
    quantity, value = INPUTS[key], answer.file.baseline.stated.get(key)
    label, unit, kind = sentence_case(label_of(key)), unit_and_range(quantity), "number"
    if quantity.may_be_by_age:
        unit, kind = t("{unit}. By age: seven figures, from 15-19 to 45-49", unit=unit), "list"
    return key_field(("baseline", key), label, value, sentence_case(unit), t(quantity.help), kind)


def grid_field(name: str, label: str, grid: Grid, help: str = "") -> Field:
    return Field(name, "grid", label, str(grid.cells), grid.edit, help=help, grid=grid)


def file_field(state: PlanState, location: Location, label: str, accepts: Accepts, help: str = "") -> Field:
    """Its only entry is the button that takes the file away."""
    name = state.at(*location)
    return Field(
        id=".".join(map(str, location)),
        kind="file",
        label=label,
        text=name if isinstance(name, str) else "",
        edit=lambda old, _: without_file(old, location),
        help=help,
        location=location,
        accepts=accepts,
    )


def unit_and_range(quantity: Quantity) -> str:
    ends = {"low": box_text(quantity.low), "high": box_text(quantity.high)}
    return t("{unit}, from {low} to {high}", unit=t(quantity.unit), **ends)
