"""Warnings and errors in the page's own words, which name a box on the screen in place of a key or a flag."""

import re
import string
from functools import lru_cache

from projector.language import current, marked, t
from projector.problems import quoted, without_scratch
from projector.report.brief.inputs import SETTINGS
from projector.report.text.labels import label_of, sentence_case
from projector.spec.levers import METHOD_MIX, METHOD_USE, QUANTITIES

_METHODS, _CENSUS = marked("Methods and prices"), marked("Census")
# The boxes whose labels are neither in the table of levers nor the brief's.
BOXES = {
    "title": marked("Title"),
    "baseline.year": marked("Year of the survey"),
    "population.table": _CENSUS,
    "population.year": marked("Year of the census"),
    "population.sheet": marked("Sheet of the census"),
    "population.place": marked("Place in the census"),
    "population.unit": marked("Unit of the census"),
    "areas.table": marked("Table of areas"),
    "areas.sheet": marked("Sheet of the table of areas"),
    "areas.boundaries": marked("Boundaries"),
    "areas.names": marked("Names that differ"),
    "population.spectrum": marked("Spectrum file"),
    "font": marked("Font"),
    "brief.logo": marked("Logo"),
    "brief.organisation": marked("Organisation"),
    "brief.author": marked("Author"),
    "brief.date": marked("Date"),
    "across_areas": marked("How the areas meet the target"),
    "solve_for": marked("Solve for"),
    "source_mix_pct": marked("Sources of services"),
    "funded_sources": marked("The plan pays"),
    "other_modern": marked("Other modern"),
    "other_traditional": marked("Other traditional"),
    METHOD_USE: _METHODS,
    METHOD_MIX: _METHODS,
}
_TABLES = {
    "baseline": marked("Assumptions"),
    "population": _CENSUS,
    "methods": _METHODS,
    "programme": marked("Currency and sources"),
    "impact": marked("Savings and impact"),
    "areas": marked("Areas"),
    "uncertainty": marked("Uncertainty"),
    "survey": marked("Surveys"),
    "goal": marked("Goal"),
    "cost": marked("Other costs"),
    "funding": marked("Funding"),
}
# These have no box, so a message keeps the key, and says where it is set.
_ONLY_IN_THE_FILE = re.compile(
    r"\b(start_year|earlier_survey|floor_pct|ceiling_pct|years_of_use|cyp_per_acceptor|discontinuation_pct|failure_pct"
    r"|units_per_year|rates_from|prevalence_not_in_union_pct|change_per_year|exposed_method_mix_pct)\b"
    r"|\b(model|font|shape) = |\[population\.groups]|methods\.\w+\.effectiveness"
)
_KEY = re.compile(
    r"(?<![\w./-])(?:(?:baseline|impact|programme|savings|uncertainty\.sd|methods\.\w+)\.(?=\w+_|tfr))?"
    r"(\w+\.\w+|\w+_\w+|tfr|country(?= = )|aim(?= = ))(?![\w/-]|\.\w)(?: = (\"[^\"]*\"|\w+))?"
)
_QUOTED_KEY = re.compile(rf'["\u00ab]\u00a0?({"|".join(key for key in QUANTITIES if "_" in key)})\u00a0?["\u00bb]')
_TABLE = re.compile(r"\[\[?(\w+)(?:\.\w+)?]]?")
# Whole sentences that swapping a key for a label would leave unclear. A test sees that each is still in use.
REWORDED = {
    "across_areas does nothing without a table of areas, so this is the whole's own answer.": marked(
        "these figures are for the country as a whole. The tab Areas shows how the target is shared."
    ),
    "[[survey]] is not applied to areas, since its figures are those of the whole.": marked(
        "The other surveys are not applied to areas, since their figures are those of the whole country."
    ),
    "the year before the plan, {year}, is {span} years after the survey of {survey}, and the trend was fitted to at "
    "most {most}. Add a later [[survey]], which may be your own estimate.": marked(
        "the year before the plan, {year}, is {span} years after the survey of {survey}, and the trend was fitted to "
        "at most {most}. Start from a later survey, which may be your own estimate."
    ),
    "The estimate for {year} rests on a survey of {survey}, which is {span} years older, so it may be far off. Add a "
    "later [[survey]] if there is one.": marked(
        "The estimate for {year} rests on a survey of {survey}, which is {span} years older, so it may be far off. If "
        "there is a later survey, add it in the tab Surveys."
    ),
    "{year:g} is in the future. A survey is what was observed; a target is a [[goal]].": marked(
        "{year} is in the future. A survey is what was observed; a target goes under Goal."
    ),
    "To make the plan longer, put end_year at the top of the file.": marked(
        "To make the plan longer, raise its last year in the tab Assumptions."
    ),
    "nothing can change by {last_year}. Put an end_year after {start} at the top of the file.": marked(
        "nothing can change by {last_year}. In the tab Assumptions, set a last year after {start}."
    ),
    'death rates are needed too: add country = "..." at the top, or a spectrum file.': marked(
        "death rates are needed too, so enter the country in the tab Assumptions."
    ),
    "acceptors cannot be counted without discontinuation_pct. Add it. Give a price per user otherwise.": marked(
        "this method is priced for a whole year. Move its price to the cost of a year of use."
    ),
    "this key is missing; add it.": marked("this must be filled in."),
    "this goes with a table.": marked("this goes with a census, so add that first."),
    'To settle a name without editing a file, put names = {{ "{name}" = "{other}" }} under [areas].': marked(
        'To settle a name, open "Names that differ", and enter it as each file spells it.'
    ),
    "{file} has this name at several levels, and the broadest is taken. For another, give its parent, as in names = "
    '{{ "{name}" = "PARENT, {name}" }} under [areas].': marked(
        '{file} has this name at several levels, and the broadest is taken. For another, open "Names that differ", and '
        'enter "{name}" beside "PARENT, {name}".'
    ),
    'If its unit is thousands, add unit = "thousands" under [population].': marked(
        'If it counts in thousands, say so in "Unit of the census".'
    ),
    "adds up to {total:,.0f}, about a thousandth of the country's population. Under [population], add unit = "
    '"thousands", or unit = "persons" if the place is that small.': marked(
        "adds up to {total}, about a thousandth of the country's population. Say what it counts in \"Unit of the "
        'census".'
    ),
    "It says thousands, which would be too many people, so it is read as persons. If that is wrong, add unit = "
    '"thousands" under [population].': marked(
        'It says thousands, which would be too many people, so it is read as persons. If that is wrong, change "Unit '
        'of the census".'
    ),
    "{file} is for {stated}, but is taken as the population of {year}. To carry it forward, add year = {stated} under "
    "[population].": marked(
        "{file} is for {stated}, but is taken as the population of {year}. To carry it forward, enter {stated} in "
        '"Year of the census".'
    ),
    "has a table by age and sex on each of the sheets {names}. Choose one under [population], as in sheet = "
    '"{example}".': marked(
        'has a table by age and sex on each of the sheets {names}. Enter one, such as {example}, in "Sheet of the '
        'census".'
    ),
    "has the years {offer}. Choose one with year = ... under [population].": marked(
        'has the years {offer}. Enter one in "Year of the census".'
    ),
    'has {count:,} populations: {names}. Choose one under [population], as in place = "{example}".': marked(
        'has {count} populations: {names}. Enter one, such as {example}, in "Place in the census".'
    ),
    'A place at a lower level has that name too. To read it, give place = "{name}".': marked(
        'A place at a lower level has that name too. To read it, enter "{name}" in "Place in the census".'
    ),
    "has a table on each of the sheets {names}. Choose one with {option}.": marked(
        "has a table on each of the sheets {names}. Enter one in the box for its sheet, or save that sheet by itself."
    ),
    "holds several surveys: {names}. Choose one with projector import.": marked(
        "holds several surveys: {names}. Enter the country and the year of one in the tab Assumptions."
    ),
    "Is it any method, or modern ones? Name it prevalence_pct or modern_prevalence_pct.": marked(
        "Is it any method, or modern ones? Name it CPR or mCPR."
    ),
    "Choose with --country and --survey, or take them all with {option}. It has: {surveys}.": marked(
        "Choose the country, and the year of the survey, then try again. It has: {surveys}."
    ),
    "has only whole countries, so it cannot be used with --by.": marked("has only whole countries, and no regions."),
    "For --by, it has: {names}.": marked("It has figures by: {names}."),
    "Cannot reach {address} ({reason}). If you are offline, export the figures from STATcompiler on another computer, "
    "and import that file.": marked(
        "The DHS cannot be reached at {address} ({reason}). Type the figures from the survey's report instead."
    ),
}


def box_label(*location: str | int) -> str:
    key = ".".join(map(str, location))
    return t(BOXES[key])


def in_page_words(message: str) -> str:
    message = without_scratch(message)
    for pattern, template in _patterns(current().code):
        if found := pattern.search(message):
            message = message[: found.start()] + t(template, **found.groupdict()) + message[found.end() :]
    message = _TABLE.sub(_table_named, _KEY.sub(_box_named, _QUOTED_KEY.sub(r"\1", message)))
    return " ".join([message, t("That is set in the tab File.")]) if _ONLY_IN_THE_FILE.search(message) else message


@lru_cache
def _patterns(language: str) -> list[tuple[re.Pattern[str], str]]:
    """For the current language, whose code is the argument."""
    return [(_pattern_of(current().catalogue.gettext(old)), new) for old, new in REWORDED.items()]


def _pattern_of(template: str) -> re.Pattern[str]:
    parts: list[str] = []
    names = set()
    for text, name, _, _ in string.Formatter().parse(template):
        # A value at the very start takes in all that stands before it, and hands it back unchanged.
        value = f"(?P={name})" if name in names else f"(?P<{name}>.+?)" if text or parts else f"^(?P<{name}>.+?)"
        parts += [re.escape(text), value if name else ""]
        names.add(name)
    return re.compile("".join(parts), re.MULTILINE)


def _box_named(found: re.Match[str]) -> str:
    key, value = found[1], (found[2] or "").strip('".')
    if _ONLY_IN_THE_FILE.search(found[0]):
        return found[0]
    if key in BOXES:
        label = t(BOXES[key])
    elif key.partition(".")[0] in QUANTITIES:
        label = label_of(key) if "." not in key or key.startswith((METHOD_USE, METHOD_MIX)) else ""
    else:
        label = t(SETTINGS[key][0]) if key in SETTINGS else ""
    if not label:
        return found[0]
    box = quoted(sentence_case(label))
    value = quoted(sentence_case(t(value.replace("_", " ")))) if key == "aim" else _KEY.sub(_box_named, value)
    return t("{box} set to {value}", box=box, value=value) if value else box


def _table_named(found: re.Match[str]) -> str:
    return quoted(t(_TABLES[found[1]])) if found[1] in _TABLES and "groups" not in found[0] else found[0]
