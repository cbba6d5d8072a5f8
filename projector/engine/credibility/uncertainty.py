"""How far the results move when the baseline's inputs are uncertain."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from projector.engine.credibility.draws import drawn_baseline, restated_for
from projector.engine.fertility.forward import Baseline, Values, project
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.solve import Solution, solve
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import Array, by_year
from projector.model.history import BAND
from projector.progress import Progress
from projector.spec.inheritance import Plan, plans
from projector.spec.schema import BASELINE_NAME, ScenarioFile, Uncertainty

_DRAWS_AT_A_TIME = 25_000  # small enough for the arrays to stay in the processor's cache
_VALUES_AT_A_TIME = 16_000_000  # draws times years, held to take their percentiles
_DRAWS_FOR_EACH_INPUT = 4000


@dataclass(frozen=True)
class RequiredRange:
    """The 80% range of a goal's answer; nan at an end that is out of reach."""

    required_low: float = np.nan
    required_high: float = np.nan
    unreachable_share: float = np.nan


@dataclass(frozen=True)
class Sensitivity:
    """The 80% range of one figure of one path, when this input alone is uncertain."""

    input: str
    scenario: str
    figure: str
    low: float | None
    high: float | None


@dataclass(frozen=True)
class InputRanges:
    tfr: dict[str, tuple[Array, Array]]  # each path's low and high
    required: dict[str, RequiredRange]
    sensitivity: list[Sensitivity]


@dataclass(frozen=True)
class DrawnStudy:
    """Runs a study's paths and goals again from baselines drawn around the stated one."""

    file: ScenarioFile
    uncertainty: Uncertainty
    model: FertilityModel
    baseline: Baseline
    years: Array
    solutions: Mapping[str, Solution]  # from the stated baseline
    offered: Sequence[str]  # the goals whose paths the reports show

    def ranges(self, notices: Notices, progress: Progress) -> InputRanges | None:
        """None if the model can start from none of the draws."""
        draws, names = self.uncertainty.draws, [*self._plans, *self.solutions]
        sds = {key: self.model.array(sd) for key, sd in self.uncertainty.sd.stated.items()}
        steps = (1 + len(self.solutions) + len(names)) * len(self.sizes(draws))
        done = iter(range(1, steps + 1))

        def counted(pieces: Iterable[Baseline]) -> Iterator[Baseline]:
            for piece in pieces:
                yield piece
                progress(next(done, steps) / steps)

        pieces = list(counted(self.draw(sds, draws)))
        kept = sum(piece.cases for piece in pieces)
        template = marked("{count:,} draws give a baseline that the model cannot start from, and are left out.")
        notices.warn(kept < draws, template, count=draws - kept)
        if not kept:
            return None

        required = {
            title: _required_range([self.required(title, piece) for piece in counted(pieces)])
            if solution.unknown.can_be_drawn
            else RequiredRange()
            for title, solution in self.solutions.items()
        }
        tfr = {name: self.tfr_band(name, pieces, counted(pieces)) for name in names}
        return InputRanges(tfr, required, self.sensitivity(sds))

    def tfr_band(self, name: str, pieces: Sequence[Baseline], counted: Iterable[Baseline]) -> tuple[Array, Array]:
        """A few years at a time, to bound memory. `counted` is the same pieces, and moves the progress bar."""
        values = sum(piece.cases for piece in pieces) * self.years.size
        bands: list[Array] = []
        for years in np.array_split(self.years, min(-(-values // _VALUES_AT_A_TIME), self.years.size), axis=1):
            by_piece = [self.tfr(name, piece, years).T for piece in (pieces if bands else counted)]
            bands.append(np.quantile(np.concatenate(by_piece, axis=1), BAND, axis=1, overwrite_input=True))
        low, high = np.concatenate(bands, axis=1)
        return by_year(low), by_year(high)

    def sizes(self, draws: int) -> list[int]:
        return [min(_DRAWS_AT_A_TIME, draws - first) for first in range(0, draws, _DRAWS_AT_A_TIME)]

    def draw(self, sds: Values, draws: int) -> Iterator[Baseline]:
        model, random = self.model, np.random.default_rng(self.uncertainty.seed)
        stated = model.levels(self.file.baseline.stated)
        if self.baseline.surveyed:
            stated = restated_for(self.baseline, stated)
        for size in self.sizes(draws):
            if (piece := drawn_baseline(model, self.baseline, stated, sds, size, random)).cases:
                yield piece

    def _scenario(self, name: str | None, piece: Baseline) -> ScenarioLevers:
        return ScenarioLevers(self.model, piece, self._plans[name or BASELINE_NAME])

    @cached_property
    def _plans(self) -> dict[str, Plan]:
        return plans(self.file)

    def required(self, title: str, piece: Baseline) -> Array:
        """An unreachable draw needs more than any that is reachable, so it counts as infinite and is not dropped."""
        goal, programme = self.solutions[title].goal, self.solutions[title].programme
        solution = solve(goal, self._scenario(goal.scenario, piece), programme)
        return np.where(
            solution.solved, solution.unknown.shown(solution.value), _beyond(solution, self.solutions[title])
        )

    def tfr(self, name: str, piece: Baseline, years: Array) -> Array:
        """For each draw and year. A goal's path is the central answer, carried out from the drawn baseline."""
        if solution := self.solutions.get(name):
            unknown = solution.unknown.for_draws(self._scenario(solution.goal.scenario, piece))
            levers = unknown.levers(solution.value, years)
        else:
            levers = self._scenario(name, piece).at(years)
        tfr = project(piece, levers, years, wanted="tfr").get("tfr", piece.values["tfr"])
        return np.broadcast_to(tfr[:, :, 0, 0], (piece.cases, years.size))

    def sensitivity(self, sds: Values) -> list[Sensitivity]:
        """The range of the headline figure when one input alone is uncertain, widest first."""
        solved = [
            title
            for title, solution in self.solutions.items()
            if solution.solved.all() and solution.unknown.can_be_drawn and title in self.offered
        ]
        name = next(iter([*solved, *self.offered, *list(self._plans)[1:], BASELINE_NAME]))
        rows = []
        for key, sd in sds.items():
            pieces = self.draw({key: sd}, min(self.uncertainty.draws, _DRAWS_FOR_EACH_INPUT))
            last_year = self.years[:, -1:]
            values = [self.required(name, p) if solved else self.tfr(name, p, last_year).ravel() for p in pieces]
            low, high = _percentiles(np.concatenate(values)) if values else (np.nan, np.nan)
            ends = (None if np.isnan(end) else end for end in (low, high))
            rows.append(Sensitivity(key, name, "required" if solved else "tfr", *ends))
        return sorted(rows, key=lambda row: -np.inf if row.low is None or row.high is None else row.low - row.high)


def _beyond(solution: Solution, central: Solution) -> Array:
    """Infinity on the side towards which each case's unknown moves or, where it cannot move, the central one does."""
    usual = np.sign(central.value - central.unknown.start) if (central.value != central.unknown.start).all() else 1.0
    direction = np.sign(solution.value - solution.unknown.start)
    return np.inf * np.where(direction == 0, usual, direction)


def _percentiles(values: Array) -> tuple[float, float]:
    """The ends of the 80% range. An end that falls among the unreachable draws is nan."""
    low, high = np.quantile(values, BAND, method="nearest")
    return (float(low) if np.isfinite(low) else np.nan, float(high) if np.isfinite(high) else np.nan)


def _required_range(pieces: list[Array]) -> RequiredRange:
    required = np.concatenate(pieces)
    return RequiredRange(*_percentiles(required), float(np.isinf(required).mean()))
