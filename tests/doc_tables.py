"""The reference page's tables, made from the code. Run this file to refresh them."""

import re

from projector.model.methods import EFFECTIVENESS_SETS, METHOD_NAMES, standard_methods
from projector.spec.levers import INPUTS
from support import ROOT

PAGE = ROOT / "docs/reference/scenario-reference.md"


def table(header, rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def refreshed(text):
    sets = [standard_methods(name) for name in EFFECTIVENESS_SETS]
    tables = {
        "quantities": table(
            ["Key", "Meaning", "Unit", "Range", "Form", "Lever"],
            [
                [f"`{q.key}`", q.label, q.unit, q.range_text, q.form.value, "yes" if q.is_lever else "no"]
                for q in INPUTS.values()
            ],
        ),
        "methods": table(
            ["Method", "Modern", *(f"`{name}`" for name in EFFECTIVENESS_SETS)],
            [
                [f"`{name}`", "yes" if sets[0][name].modern else "no", *(f"{s[name].effectiveness:g}" for s in sets)]
                for name in METHOD_NAMES
            ],
        ),
    }
    for name, content in tables.items():
        text = re.sub(f"(?s)<!-- {name} -->.*<!-- /{name} -->", f"<!-- {name} -->\n{content}\n<!-- /{name} -->", text)
    return text


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
