"""Uses the page's forms with no browser."""

from dataclasses import replace

from projector.app.answer import quick_answer
from projector.app.contents import TABS
from projector.app.forms.goal import goal_groups
from projector.app.forms.grid import Cells
from projector.app.forms.levers import lever_groups
from projector.app.pasting import pasted
from projector.app.refusals import refusals
from projector.app.starting import from_example
from projector.problems import InputError, problems_of
from projector.progress import unwatched


class Planner:
    def __init__(self, plan):
        self.plan = from_example(plan) if isinstance(plan, str) else plan
        self.take(self.plan.state)

    def take(self, state):
        self.answer = quick_answer(replace(self.plan, state=state), unwatched)
        self.plan = self.plan.changed(self.answer.state)
        forms = (goal_groups, lever_groups, *(tab.form for tab in TABS.values()))
        self.fields = {field.id: field for form in forms for group in form(self.answer) for field in group.fields}
        return self

    def enter(self, name, text):
        self.entry = replace(self.fields[name], text=str(text))
        return self.take(self.entry.applied(self.plan.state))

    def paste(self, name, text, row=0, column=0):
        grid = self.fields[name].grid
        return self.enter(name, pasted(grid, grid.cells, row, column, text))

    def clear(self, name, row):
        rows = self.fields[name].grid.cells.rows
        return self.enter(name, Cells([[""] * len(own) if n == row else own for n, own in enumerate(rows)]))

    def refusal(self, name, text, row=0, column=0):
        """Of a paste, with the cells that it leaves in the grid."""
        try:
            self.paste(name, text, row, column)
        except InputError as error:
            return refusals({name: self.entry}, problems_of(error))[name], Cells.of(self.entry.text)
        raise AssertionError("the paste was accepted")

    def at(self, *location):
        return self.plan.state.at(*location)

    @property
    def text(self):
        return self.plan.state.text

    @property
    def row(self):
        return self.answer.shown.headline_row.figures
