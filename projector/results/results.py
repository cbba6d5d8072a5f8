"""The object that `projector.run` returns. Its frames and dicts are made from the typed findings."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import polars as pl

from projector.engine.inputs import warnings_from
from projector.engine.notices import Notices
from projector.engine.study import Outcome
from projector.problems import Note, Remark
from projector.results import tables
from projector.results.comparisons import agreement_table, tracking_table, use_agreement_table
from projector.results.finance import finance_table
from projector.results.findings import Findings
from projector.results.goals import goals_table, now_table, pace_table, trend_table
from projector.results.notebook import ShownInNotebooks
from projector.results.programme import impact_table, programme_table
from projector.results.records.comparisons import Agreement, Tracking, UseAgreement
from projector.results.records.finance import FinanceYear
from projector.results.records.goals import GoalResult, Pace
from projector.results.records.impact import Impact
from projector.results.records.years import BaselineResult, Now, TrendYear
from projector.results.resolved_inputs import resolved_inputs
from projector.results.rows import Rows, record_of
from projector.sources.toml_file import TomlFile
from projector.spec.consistency import unit_doubts
from projector.spec.schema import FORMAT


@dataclass(frozen=True, eq=False)
class Results(ShownInNotebooks):
    """The baseline, each year of every path, and what each goal requires. See docs/reference/results.md."""

    title: str
    model: str
    baseline: dict[str, Any] = field(repr=False)
    projection: pl.DataFrame = field(repr=False)
    goals: pl.DataFrame = field(repr=False)
    programme: pl.DataFrame = field(repr=False)
    impact: pl.DataFrame = field(repr=False)
    warnings: list[str] = field(repr=False)
    _findings: Findings = field(repr=False)

    @property
    def now(self) -> dict[str, Any] | None:
        """The estimate for the year before the plan; None without `plan_from`."""
        return asdict(self._findings.now) if self._findings.now else None

    @cached_property
    def trend(self) -> pl.DataFrame:
        """Modern use from the latest survey on, with its 80% band. See docs/reference/tracking.md."""
        return self._findings.trend.to_frame()

    @cached_property
    def tracking(self) -> pl.DataFrame:
        """Each goal against the latest survey after the baseline. See docs/reference/tracking.md."""
        return self._findings.tracking.to_frame()

    @property
    def costed_plan(self) -> pl.DataFrame:
        """A row for each path, year and modern method, with its unit costs. See docs/reference/programme.md."""
        return self._findings.costed_plan

    @property
    def costed_plan_by_source(self) -> pl.DataFrame:
        """The same for each source, and whether the plan pays for it."""
        return self._findings.costed_plan_by_source

    @cached_property
    def finance(self) -> pl.DataFrame:
        """Each path's total cost, funding and gap, in each of the plan's years. See docs/reference/money.md."""
        return self._findings.finance.to_frame()

    def to_dict(self) -> dict[str, Any]:
        """The same object as results.json."""
        return as_dict(self._findings)


def findings_of(results: Results) -> Findings:
    return results._findings


def published(findings: Findings) -> Results:
    file, baseline = findings.file, copy.deepcopy(dict(findings.baseline.figures))
    frames = findings.projection, findings.goals.to_frame(), findings.programme, findings.impact.to_frame()
    return Results(file.title, file.model, baseline, *frames, findings.warnings, findings)


def as_dict(findings: Findings) -> dict[str, Any]:
    extras: dict[str, Any] = {}
    if findings.sensitivity is not None:
        extras["sensitivity"] = [asdict(row) for row in findings.sensitivity]
    if findings.start.programme.supply.has_prices or findings.file.cost or findings.money.has_savings:
        extras["currency"] = findings.file.programme.currency
    return {
        "format": FORMAT,
        "title": findings.file.title,
        "model": findings.file.model,
        "baseline": copy.deepcopy(findings.baseline.figures),
        "now": findings.now and asdict(findings.now),
        "scenarios": tables.rows_by_path(findings.projection, findings.projection_keys, list(findings.methods)),
        "goals": findings.goals.to_dicts(),
        "pace": findings.paces.to_dicts(),
        "agreement": findings.agreements.to_dicts(),
        "use_agreement": findings.use_agreements.to_dicts(),
        **extras,
        "trend": findings.trend.to_dicts(),
        "tracking": findings.tracking.to_dicts(),
        "programme": findings.programme.to_dicts(),
        "impact": findings.impact.to_dicts(),
        "finance": findings.finance.to_dicts(),
        "warnings": list(findings.warnings),
    }


def assemble(origin: TomlFile, outcome: Outcome, notices: Notices, remarks: list[Remark]) -> Results:
    file = outcome.start.file
    caveats = {notice.kind for notice in notices.warnings} | ({"suspect"} if any(unit_doubts(file)) else set())
    warnings = warnings_from(file, notices) + [remark.text() for remark in remarks]
    return published(next(findings_by_case(origin, outcome, [warnings], frozenset(caveats))))


def notes_among(warnings: Iterable[str]) -> frozenset[str]:
    return frozenset(str(warning) for warning in warnings if isinstance(warning, Note))


def findings_by_case(
    origin: TomlFile, outcome: Outcome, warnings: Iterable[list[str]], caveats: frozenset[str] = frozenset()
) -> Iterator[Findings]:
    """`warnings` has those of each case."""
    start, cases = outcome.start, outcome.start.baseline.cases
    makers = goals_table, agreement_table, pace_table, programme_table, impact_table, trend_table, tracking_table
    later = use_agreement_table, now_table, finance_table
    whole = [make(outcome) for make in (tables.projection_table, *makers, *later)]
    keys, inputs = tables.projection_keys(outcome), resolved_inputs(start.file, start.model)
    ends = {
        name: people.last_by_sex_and_age for name, path in outcome.paths.items() if (people := path.programme.people)
    }
    baselines = tables.baseline_figures(start.model, start.baseline)
    for case, (baseline, own_warnings) in enumerate(zip(baselines, warnings, strict=True)):
        projection, goals, pairs, paces, programme, impact, trend, tracking, use_pairs, now, finance = (
            table.slice(case * len(table) // cases, len(table) // cases) for table in whole
        )
        yield Findings(
            origin=origin,
            start=start,
            baseline=record_of(BaselineResult, baseline),
            now=Rows.of(Now, now).first(),
            projection=projection,
            projection_keys=keys,
            goals=Rows.of(GoalResult, goals),
            paces=Rows.of(Pace, paces.drop_nulls("to_year")),
            agreements=Rows.of(Agreement, _compared_only(pairs)),
            use_agreements=Rows.of(UseAgreement, _compared_only(use_pairs)),
            tracking=Rows.of(Tracking, tracking),
            trend=Rows.of(TrendYear, trend),
            impact=Rows.of(Impact, impact),
            programme=programme,
            finance=Rows.of(FinanceYear, finance),
            sensitivity=outcome.input_ranges.sensitivity if outcome.input_ranges else None,
            end_by_age={name: people[min(case, len(people) - 1)] for name, people in ends.items()},
            resolved_inputs=inputs | {"baseline_derived": baseline},
            warnings=list(map(str, own_warnings)),
            notes=notes_among(own_warnings),
            caveats=caveats,
        )


def _compared_only(pairs: pl.DataFrame) -> pl.DataFrame:
    return pairs.drop_nulls("verdict") if len(pairs) else pairs
