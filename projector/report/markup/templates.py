"""Loads the reports' HTML templates, which escape every text."""

import jinja2

from projector.report.text.direction import has_right_to_left, is_right_to_left, isolated, pieces

TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("projector.report", "."),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {"isolated": isolated, "pieces": pieces}
TEMPLATES.tests |= {"right_to_left": is_right_to_left, "partly_right_to_left": has_right_to_left}
