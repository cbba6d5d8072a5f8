"""The object that `projector.run` returns."""

import copy
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from projector.engine.inputs import warnings_from
from projector.engine.notices import Notices
from projector.engine.programme.all_women import counts_all_women
from projector.engine.study import Outcome, Start
from projector.model.arrays import Array
from projector.model.methods import LABELS, UNLISTED_LABELS, Method
from projector.model.population import Demography
from projector.problems import Note, Remark
from projector.results import tables
from projector.results.columns import gather
from projector.results.costed_plan import costed_plan_table
from projector.results.goals import agreement_table, goals_table, pace_table
from projector.results.notebook import ShownInNotebooks
from projector.results.programme import impact_table, programme_table
from projector.results.resolved_inputs import resolved_inputs
from projector.results.tables import GROUP_PREFIX
from projector.results.tracking import tracking_table, trend_table
from projector.sources.toml_file import TomlFile
from projector.spec.consistency import unit_doubts
from projector.spec.levers import METHOD_MIX, METHOD_USE
from projector.spec.schema import FORMAT, ScenarioFile


@dataclass(frozen=True)
class Context:
    """What the reports need besides the public fields. It is not part of the public interface."""

    origin: TomlFile
    start: Start
    row_keys: list[str]
    agreements: list[dict[str, Any]]
    paces: list[dict[str, Any]]
    trend: pl.DataFrame
    tracking: pl.DataFrame
    sensitivity: list[dict[str, Any]] | None
    resolved_inputs: dict[str, Any]
    caveats: frozenset[str]  # the kinds of warning that were given
    notes: frozenset[str]  # the warnings that only state a routine assumption, or say how to get more output
    end_by_age: dict[str, Array]  # each path's last population by sex and age, if there is one
    leading: str | None = None  # the scenario that reports are about, if one was chosen

    @property
    def file(self) -> ScenarioFile:
        return self.start.file

    @property
    def source(self) -> str:
        return self.file.baseline.source

    @property
    def demography(self) -> Demography | None:
        return self.start.programme.demography

    @property
    def counts_all_women(self) -> bool:
        return counts_all_women(self.start.programme, self.start.baseline.equations.known)

    @property
    def start_by_age(self) -> Array:
        assert self.demography is not None
        return np.asarray(self.demography.start[0])

    @cached_property
    def methods(self) -> Mapping[str, Method]:
        """Where the baseline lists no method, its users are not on "other" ones."""
        methods = dict(self.start.model.methods)
        if self.start.baseline.stated.isdisjoint({METHOD_MIX, METHOD_USE}):
            unlisted = {name: label for name, label in UNLISTED_LABELS.items() if methods[name].label == LABELS[name]}
            methods |= {name: replace(methods[name], label=label) for name, label in unlisted.items()}
        return methods

    @property
    def determinants(self) -> tuple[str, ...]:
        return self.start.model.published.determinants


@dataclass(frozen=True, eq=False)
class Results(ShownInNotebooks):
    """The baseline, each year of every scenario and goal, and what each goal requires. See docs/results.md."""

    title: str
    model: str
    baseline: dict[str, Any] = field(repr=False)
    projection: pl.DataFrame = field(repr=False)
    goals: pl.DataFrame = field(repr=False)
    programme: pl.DataFrame = field(repr=False)
    impact: pl.DataFrame = field(repr=False)
    warnings: list[str] = field(repr=False)
    _context: Context = field(repr=False)

    @property
    def trend(self) -> pl.DataFrame:
        """Modern use from the latest survey on, with its 80% band. See docs/tracking.md."""
        return self._context.trend

    @property
    def tracking(self) -> pl.DataFrame:
        """Each goal against the latest survey after the baseline. See docs/tracking.md."""
        return self._context.tracking

    @cached_property
    def costed_plan(self) -> pl.DataFrame:
        """A row for each path, year and modern method, with its unit costs. See docs/programme.md."""
        return costed_plan_table(self.programme, self._context.start)

    def to_dict(self) -> dict[str, Any]:
        """The same object as results.json."""
        keys, methods = self._context.row_keys, list(self._context.methods)
        scenarios: dict[str, list[dict[str, Any]]] = {}
        for row in self.projection.iter_rows(named=True):
            values = {key: gather(key, row, methods) for key in keys if not key.startswith(GROUP_PREFIX)}
            if groups := {key.removeprefix(GROUP_PREFIX): row[key] for key in keys if key.startswith(GROUP_PREFIX)}:
                values["groups"] = groups
            scenarios.setdefault(row["scenario"], []).append({"year": row["year"], **values})
        extras: dict[str, Any] = {"pace": self._context.paces, "agreement": self._context.agreements}
        if self._context.sensitivity is not None:
            extras["sensitivity"] = self._context.sensitivity
        if self._context.start.programme.supply.has_prices:
            extras["currency"] = self._context.file.programme.currency
        return {
            "format": FORMAT,
            "title": self.title,
            "model": self.model,
            "baseline": copy.deepcopy(self.baseline),
            "scenarios": scenarios,
            "goals": self.goals.to_dicts(),
            **copy.deepcopy(extras),
            "trend": self.trend.to_dicts(),
            "tracking": self.tracking.to_dicts(),
            "programme": self.programme.to_dicts(),
            "impact": self.impact.to_dicts(),
            "warnings": list(self.warnings),
        }


def context_of(results: Results) -> Context:
    return results._context


def assemble(origin: TomlFile, outcome: Outcome, notices: Notices, remarks: list[Remark]) -> Results:
    file = outcome.start.file
    caveats = {notice.kind for notice in notices.warnings} | ({"suspect"} if any(unit_doubts(file)) else set())
    warnings = warnings_from(file, notices) + [remark.text() for remark in remarks]
    return next(assemble_each(origin, outcome, [warnings], frozenset(caveats)))


def notes_among(warnings: Iterable[str]) -> frozenset[str]:
    return frozenset(str(warning) for warning in warnings if isinstance(warning, Note))


def assemble_each(
    origin: TomlFile, outcome: Outcome, warnings: Iterable[list[str]], caveats: frozenset[str] = frozenset()
) -> Iterator[Results]:
    """The results of each case, given each one's warnings."""
    start, file, cases = outcome.start, outcome.start.file, outcome.start.baseline.cases
    rows = tables.baseline_table(start.model, start.baseline).iter_rows(named=True)
    whole = (
        tables.projection_table(outcome),
        goals_table(outcome),
        agreement_table(outcome),
        pace_table(outcome),
        programme_table(outcome),
        impact_table(outcome),
        trend_table(outcome),
        tracking_table(outcome),
    )
    keys, inputs = tables.projection_keys(outcome), resolved_inputs(file, start.model)
    sensitivity = [asdict(row) for row in outcome.input_ranges.sensitivity] if outcome.input_ranges else None
    ends = {
        name: people.last_by_sex_and_age for name, path in outcome.paths.items() if (people := path.programme.people)
    }
    for case, (row, own_warnings) in enumerate(zip(rows, warnings, strict=True)):
        baseline = baseline_dict(outcome, row)
        projection, goals, pairs, paces, programme, impact, trend, tracking = (
            table.slice(case * len(table) // cases, len(table) // cases) for table in whole
        )
        context = Context(
            origin=origin,
            start=start,
            row_keys=keys,
            agreements=[pair for pair in pairs.to_dicts() if pair["verdict"]],
            paces=paces.drop_nulls("to_year").to_dicts(),
            trend=trend,
            tracking=tracking,
            sensitivity=sensitivity,
            resolved_inputs=inputs | {"baseline_derived": baseline},
            caveats=caveats,
            notes=notes_among(own_warnings),
            end_by_age={name: people[min(case, len(people) - 1)] for name, people in ends.items()},
        )
        texts = list(map(str, own_warnings))
        yield Results(file.title, file.model, baseline, projection, goals, programme, impact, texts, context)


def baseline_dict(outcome: Outcome, row: Mapping[str, Any]) -> dict[str, Any]:
    methods = list(outcome.start.model.methods)
    return {
        "year": outcome.start.baseline.year,
        **{key: gather(key, row, methods) for key in tables.baseline_keys(outcome.start.baseline)},
        "chain": {key.removeprefix("chain_"): row[key] for key in tables.CHAIN},
        "phase": row["phase"],
    }
