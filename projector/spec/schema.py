"""Format 1 of the scenario file. The keys of the baseline and of scenarios come from the table of levers."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, create_model

from projector.language import ENGLISH, languages, t
from projector.model.methods import EFFECTIVENESS_SETS, Method, standard_methods
from projector.model.names import MODEL_NAMES
from projector.sources.population.un_population import country_code
from projector.spec import values
from projector.spec.areas import Areas
from projector.spec.finance import MAX_LINES, Cost, Funding, Savings
from projector.spec.goals import Goal
from projector.spec.levers import INPUTS, LEVERS, METHOD_MIX, METHOD_USE, MODERN, QUANTITIES, TRADITIONAL
from projector.spec.observations import Observation
from projector.spec.programme import (
    NO_SOURCE,
    ONE_SOURCE,
    FileName,
    Impact,
    MethodSettings,
    Population,
    Programme,
    mixes_by_year,
)
from projector.spec.trajectory import Trajectory, lever_type
from projector.spec.values import Name, Shape, Table, Value, Year, as_typed, one_of, text_of, value_type

FORMAT = 1
MAX_ITEMS = {"scenario": 500, "goal": 500, "survey": 200, "methods": 50, "cost": MAX_LINES, "funding": MAX_LINES}
BASELINE_NAME = "baseline"  # of the path on which nothing changes
MAX_PARAGRAPHS = 20
MAX_DRAWS = 2_000_000
MAX_DRAWN_VALUES = 2_000_000_000  # draws x paths x years
ABORTION_ESTIMATES = ("westoff", "residual", "rough")
_TRAJECTORIES = {**LEVERS, "tfr": QUANTITIES["tfr"]}  # the TFR is no lever: prevalence is solved to follow it


class _Quantities(Table):
    @property
    def stated(self) -> dict[str, Value]:
        return {key: value for key in INPUTS if (value := getattr(self, key)) is not None}


class _Survey(_Quantities):
    year: Year
    source: Annotated[str, text_of(1000, may_be_empty=True)] = ""


class _Scenario(Table):
    name: Name
    extends: Name | None = None
    shape: Shape | None = None
    start_year: Year | None = None

    @property
    def trajectories(self) -> dict[str, Trajectory]:
        """By lever, with a key such as method_use_pct.implant for each method that moves alone."""
        found: dict[str, Trajectory] = {}
        for key in _TRAJECTORIES:
            if isinstance(value := getattr(self, key), dict):
                found |= {f"{key}.{method}": trajectory for method, trajectory in value.items()}
            elif value is not None:
                found[key] = value
        return found


if TYPE_CHECKING:
    Survey = _Survey
    Deviations = _Quantities
    Scenario = _Scenario
else:
    Survey = create_model(
        "Survey",
        __base__=_Survey,
        **{key: (value_type(quantity) | None, values.described(quantity)) for key, quantity in INPUTS.items()},
    )
    Deviations = create_model(
        "Deviations",
        __base__=_Quantities,
        **{key: (value_type(quantity, is_spread=True) | None, None) for key, quantity in INPUTS.items()},
    )
    Scenario = create_model(
        "Scenario",
        __base__=_Scenario,
        **{key: (lever_type(lever) | None, values.described(lever)) for key, lever in _TRAJECTORIES.items()},
    )


class Baseline(Survey):
    adjust_teen_marital_rate: StrictBool = True
    abortion_estimate: Annotated[str, one_of(ABORTION_ESTIMATES)] | None = None
    earlier_survey: Survey | None = None


class Uncertainty(Table):
    draws: Annotated[int, values.whole_number(10, MAX_DRAWS)] = 10_000
    seed: Annotated[int, values.whole_number(0, 2**63 - 1)] = 0
    sd: Deviations


Line = Annotated[str, text_of(200)]
LongText = Annotated[str, text_of(3000)]


def _paragraphs(value: object) -> object:
    paragraphs = [value] if isinstance(value, str) else value
    if not isinstance(paragraphs, list) or len(paragraphs) > MAX_PARAGRAPHS:
        raise ValueError(t("give a list of up to {max_paragraphs} texts.", max_paragraphs=MAX_PARAGRAPHS))
    return paragraphs


def _scenario_names(value: object) -> object:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, list) or len(names) > MAX_ITEMS["scenario"]:
        raise ValueError(t('give a list of the names of scenarios, such as ["Later marriage"].'))
    return names


class Brief(Table):
    author: Line | None = None
    organisation: Line | None = None
    date: Line | None = None
    logo: FileName | None = None
    paragraphs: Annotated[list[LongText], BeforeValidator(_paragraphs)] = Field(default_factory=list)
    compare: Annotated[list[Name], BeforeValidator(_scenario_names)] = Field(default_factory=list)
    translations: dict[str, dict[str, LongText]] = Field(default_factory=dict)  # by language, then by the text itself


def _method_name(name: str) -> str:
    # The name becomes part of a column's header.
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", name):
        raise ValueError(t("a method's name is up to 40 lower-case letters, digits and _, and starts with a letter."))
    return name


def _known_format(value: object) -> int:
    if isinstance(value, bool) or value not in (FORMAT, str(FORMAT)):
        raise ValueError(t("{typed} is not a format; the only one is {format}.", typed=as_typed(value), format=FORMAT))
    return FORMAT


class ScenarioFile(Table):
    """A baseline, the scenarios that start from it, and the goals to solve."""

    format: Annotated[int, BeforeValidator(_known_format)] = FORMAT
    title: Annotated[str, text_of(300)] = "Fertility projection"
    language: Annotated[str, one_of(languages())] = ENGLISH
    model: Annotated[str, one_of(MODEL_NAMES)] = MODEL_NAMES[0]
    plan_from: Year | None = None
    end_year: Year | None = None
    effectiveness_set: Annotated[str, one_of(EFFECTIVENESS_SETS)] | None = None
    demand: Annotated[str, one_of(("grows", "fixed"))] = "grows"
    country: Annotated[str, text_of(200), AfterValidator(country_code)] | None = None
    methods: dict[Annotated[str, AfterValidator(_method_name)], MethodSettings] = Field(default_factory=dict)
    baseline: Baseline
    survey: list[Observation] = Field(default_factory=list)
    scenario: list[Scenario] = Field(default_factory=list)
    goal: list[Goal] = Field(default_factory=list)
    uncertainty: Uncertainty | None = None
    population: Population = Field(default_factory=Population.model_construct)
    programme: Programme = Field(default_factory=Programme.model_construct)
    brief: Brief = Field(default_factory=Brief.model_construct)
    font: FileName | None = None
    impact: Impact = Field(default_factory=Impact.model_construct)
    areas: Areas = Field(default_factory=Areas.model_construct)
    cost: list[Cost] = Field(default_factory=list)
    funding: list[Funding] = Field(default_factory=list)
    savings: Savings = Field(default_factory=Savings.model_construct)

    @property
    def first_year(self) -> int:
        """From which every path starts. With `plan_from` it is the year before the plan, and is called now."""
        return max(self.plan_from - 1, self.baseline.year) if self.plan_from else self.baseline.year

    @property
    def first_plan_year(self) -> int:
        """The first that totals, budgets and impact cover."""
        return self.plan_from or self.baseline.year

    @property
    def last_year(self) -> int:
        mentioned = [self.baseline.year, self.first_plan_year, *(goal.year for goal in self.goal if goal.year)]
        for scenario in self.scenario:
            mentioned += [year for trajectory in scenario.trajectories.values() for year in trajectory.points]
        return self.end_year or max(mentioned)

    @property
    def plan_years(self) -> range:
        return range(self.first_plan_year, self.last_year + 1)

    @property
    def has_finance(self) -> bool:
        """Whether it says what the plan pays for, or who pays. Otherwise its cost is that of all services."""
        return bool(self.cost or self.funding or self.programme.funded_sources)

    def method_table(self, default_set: str) -> dict[str, Method]:
        """The standard methods with the file's changes, then the file's own methods."""
        given = self.baseline.stated.keys()
        has_only_totals = given.isdisjoint({METHOD_MIX, METHOD_USE}) and not given.isdisjoint({MODERN, TRADITIONAL})
        table = standard_methods(self.effectiveness_set or default_set, self.country, has_only_totals)
        for name, settings in self.methods.items():
            standard = table.get(name, Method(name.replace("_", " ").capitalize(), modern=True, effectiveness=0))
            stated = {key: value for key, value in settings if key in vars(standard) and value is not None}
            if settings.years_of_use is not None:
                stated.setdefault("cyp_per_acceptor", settings.years_of_use)
            table[name] = method = replace(standard, **stated)
            if method.modern and method.failure_pct is None:  # rough, and a note says so
                table[name] = replace(method, failure_pct=round(100 * (1 - method.effectiveness), 9))
        return table

    def source_mix(self, name: str, method: Method) -> dict[int, dict[str, float]]:
        """By year. A traditional method has no source unless it is given one."""
        own = self.methods[name].source_mix_pct if name in self.methods else None
        return mixes_by_year(
            own or ((self.programme.source_mix_pct or {ONE_SOURCE: 100.0}) if method.modern else {NO_SOURCE: 100.0})
        )


def json_schema() -> dict[str, Any]:
    schema = ScenarioFile.model_json_schema()
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": "projector scenario file"}
