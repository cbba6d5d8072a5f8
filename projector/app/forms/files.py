"""The boxes for a plan's files, and for the keys that go with them: the census, the areas and the brief."""

from collections.abc import Iterator
from dataclasses import replace

from projector.app import goal_edits
from projector.app.answer import Answer
from projector.app.attachments import AREAS_TABLE, BOUNDARIES, CENSUS, LOGO, SUFFIXES, missing_files
from projector.app.forms.fields import Accepts, Field, Group, file_field, grid_field, key_field
from projector.app.forms.grid import Column, Grid, Row, refuse, require_names
from projector.app.open_plan import PlanState
from projector.app.wording import box_label
from projector.language import t
from projector.problems import Location
from projector.report.brief.content import MAX_LOGO_MEGABYTES
from projector.sources import boundaries, table
from projector.sources.dhs.selection import WOMEN_SUFFIXES
from projector.spec.goals import Goal

SURVEY_MEGABYTES, _MOST_DHS_FILES = 2000, 20
MISSING = "missing."  # starts the id of the box for a file that did not come with the plan
_MEGABYTES: dict[Location, int] = {BOUNDARIES: boundaries.MAX_MEGABYTES, LOGO: MAX_LOGO_MEGABYTES}


def _file(state: PlanState, location: Location, help: str = "") -> Field:
    accepts = Accepts(SUFFIXES[location], _MEGABYTES.get(location, table.MAX_MEGABYTES))
    if location == AREAS_TABLE:
        accepts = Accepts((*accepts.suffixes, *WOMEN_SUFFIXES), SURVEY_MEGABYTES, _MOST_DHS_FILES)
    return file_field(state, location, box_label(*location), accepts, help)


def _key(answer: Answer, *location: str, kind: str = "text") -> Field:
    return key_field(location, box_label(*location), answer.state.at(*location), kind=kind)


def missing_groups(state: PlanState) -> Iterator[Group]:
    """These need no answer, since there may be none without them."""
    if missing := missing_files(state):
        fields = [
            replace(
                _file(state, location, t("Drop {name} here, or go on without it.", name=name)),
                id=MISSING + ".".join(map(str, location)),
            )
            for location, name in missing.items()
        ]
        yield Group("missing", t("This plan names files that did not come with it"), fields)


def _census_details(answer: Answer) -> list[Field]:
    units = {"": "", "persons": t("Persons"), "thousands": t("Thousands")}
    return [
        _key(answer, "population", "year", kind="number"),
        _key(answer, "population", "sheet"),
        _key(answer, "population", "place"),
        replace(_key(answer, "population", "unit"), kind="select", options=units),
    ]


def census_groups(answer: Answer) -> Iterator[Group]:
    help = t("People by age and sex, as it was published. Without it, the UN's are used.")
    fields = [_file(answer.state, CENSUS, help), *_census_details(answer)]
    yield Group("census", t("Census"), fields, is_collapsed=True)


def area_groups(answer: Answer) -> Iterator[Group]:
    file, state = answer.file, answer.state
    help = t(
        "One or more DHS files by region, or your own table with headings such as Region, TFR, CPR, mCPR and "
        "Population."
    )
    census = _file(
        state, CENSUS, t("Each area's people by age and sex. Without it, the table needs a Population column.")
    )
    files = [_file(state, AREAS_TABLE, help), census, _file(state, BOUNDARIES, t("For the map."))]
    yield Group("area files", t("The files"), files, is_collapsed=True, starts_open=not file.areas.table)
    if file.areas.table and answer.goal and answer.goal.growing:
        yield Group("sharing", "", [_sharing(answer, answer.goal)])
    details = [*_census_details(answer), _key(answer, "areas", "sheet")]
    yield Group("file details", t("Years and sheets"), details, is_collapsed=True, starts_open=not file.areas.table)
    help = t("Use this where the files spell a name differently, or where one area is several places in another file.")
    names = grid_field("names", box_label("areas", "names"), _names_grid(answer), help)
    yield Group("names", box_label("areas", "names"), [names], is_collapsed=True)


def _sharing(answer: Answer, goal: Goal) -> Field:
    rules = {
        "": t("Each area meets it by itself"),
        "unmet_need": t("Shared: each meets the same share of its unmet need"),
        "points": t("Shared: each gains the same points"),
        "floor": t("Shared: each is raised to a common floor"),
    }

    def edit(state: PlanState, rule: str) -> PlanState:
        return goal_edits.with_sharing(state, answer, rule or None)

    label, at = box_label("across_areas"), ("goal", answer.state.goal, "across_areas")
    return Field("goal.across_areas", "choice", label, goal.across_areas or "", edit, options=rules, location=at)


def _names_grid(answer: Answer) -> Grid:
    def apply(state: PlanState, rows: list[Row]) -> PlanState:
        require_names(rows, t("give this line a name."))
        filled = [row for row in rows if not row.is_blank]
        refuse([row.problem(1, t("give this line a name.")) for row in filled if not row.values[1]])
        names: dict[str, list[str]] = {}
        for row in filled:
            names[row.values[0]] = list(dict.fromkeys([*names.get(row.values[0], ()), row.values[1]]))
        return state.with_key(
            ("areas", "names"), {name: own if own[1:] else own[0] for name, own in names.items()} or None
        )

    columns = [Column(t("In the table of areas"), "text"), Column(t("In the census or the boundaries"), "text")]
    values = [[name, other] for name, others in answer.file.areas.names.items() for other in others]
    return Grid(columns, values, apply, lambda filled, location: None, key_of=lambda name: None)


def brief_groups(answer: Answer) -> Iterator[Group]:
    fields = [_key(answer, "title"), *(_key(answer, "brief", key) for key in ("organisation", "author", "date"))]
    note = t("These stand at the top of the brief. Download gives the brief as PDF, or for Word or Excel.")
    yield Group("brief", "", [*fields, _file(answer.state, LOGO)], note)
