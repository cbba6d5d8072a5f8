"""A total counts one kind of women: all of them if every area in it can, and otherwise those in union."""

from collections.abc import Iterable
from dataclasses import replace

from projector.engine.areas.baselines import AreaBatch
from projector.engine.fertility.forward import Baseline
from projector.engine.notices import Notices
from projector.engine.programme.all_women import counts_all_women
from projector.engine.programme.path import project_programme
from projector.engine.start import Start
from projector.engine.study import Outcome, compare_paths
from projector.spec.levers import ALL_WOMEN
from projector.spec.schema import BASELINE_NAME


def has_all_women(start: Start) -> bool:
    return counts_all_women(start.programme, start.baseline.equations.known)


def total_has_all_women(areas: Iterable[AreaBatch]) -> bool:
    return all(has_all_women(area.start) for area in areas if area.is_counted.any())


def in_union_only(baseline: Baseline) -> Baseline:
    """Only this key can differ between areas: prevalence_not_in_union_pct is the file's, for them all."""
    values = {key: value for key, value in baseline.values.items() if key != ALL_WOMEN}
    equations = replace(baseline.equations, known=baseline.equations.known - {ALL_WOMEN})
    return replace(baseline, values=values, equations=equations)


def recounted_in_union(outcome: Outcome) -> Outcome:
    """The same paths, with the users and costs of women in union alone."""
    if not has_all_women(outcome.start):
        return outcome
    start, paths = replace(outcome.start, baseline=in_union_only(outcome.start.baseline)), {}
    for name, path in outcome.paths.items():
        programme = project_programme(start.programme, replace(path.projected, baseline=start.baseline))
        finance = start.programme.money.finance(programme.services_cost, start.years, name != BASELINE_NAME)
        paths[name] = replace(path, programme=programme, finance=finance)
    return replace(outcome, start=start, paths=paths, impacts=compare_paths(start, paths, Notices()))
