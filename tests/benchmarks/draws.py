"""A million draws against a plain loop, in one process: python tests/benchmarks/draws.py [--profile]"""

import cProfile
import resource
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import projector
from projector.engine.credibility.draws import drawn_baseline
from projector.engine.fertility.forward import project
from projector.model.arrays import by_case, by_year
from projector.results.results import findings_of

DRAWS = 1_000_000
SDS = {"tfr": 0.06, "prevalence_pct": 0.8, "effectiveness": 0.02}  # assumed
BASELINE = Path(__file__).with_name("one_goal.toml").read_text().split("[[scenario]]")[0]
GOAL = "[[goal]]\ntfr = 2.1\nyear = 2020\n"


def study(draws):
    sds = "".join(f"{key} = {sd}\n" for key, sd in SDS.items())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "draws.toml")
        path.write_text(f"{BASELINE}{GOAL}[uncertainty]\ndraws = {draws}\n[uncertainty.sd]\n{sds}")
        return projector.load(path)


def plain_loop():
    random, progress = np.random.default_rng(0), np.linspace(0, 1, 14)
    draws = random.normal([2.7, 55.8, 0.88], list(SDS.values()), (DRAWS, 3)).tolist()
    required, paths = np.empty(DRAWS), np.empty((DRAWS, 14))
    for draw, (tfr, start, effectiveness) in enumerate(draws):

        def projected(prevalence, tfr=tfr, start=start, slope=0.0108 * effectiveness):
            return tfr * (1 - slope * prevalence) / (1 - slope * start)

        required[draw] = brentq(lambda prevalence: projected(prevalence) - 2.1, 0, 100)
        paths[draw] = projected(start + (required[draw] - start) * progress)
    return np.quantile(required, [0.1, 0.9]), np.quantile(paths, [0.1, 0.9], axis=0)


def timed(work, rounds):
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


small, large = study(DRAWS // 10), study(DRAWS)
if "--profile" in sys.argv:
    cProfile.run("projector.run(large)", sort="tottime")
    sys.exit()
tenth, _ = timed(lambda: projector.run(small), 5)
ours, results = timed(lambda: projector.run(large), 3)
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

start = findings_of(results).start
sds = {key: by_case(sd) for key, sd in SDS.items()}
drawn = drawn_baseline(
    start.model,
    start.baseline,
    start.model.levels(start.file.baseline.stated),
    sds,
    DRAWS,
    np.random.default_rng(0),
)
levers, years = {"prevalence_pct": by_year(np.linspace(55.8, 66.8, 14))}, by_year(range(2007, 2021))
forward, _ = timed(lambda: project(drawn, levers, years, wanted="tfr"), 3)
loop, (expected, _) = timed(plain_loop, 1)

print(
    f"required, 80% range: ours {results.goals.select('required_low', 'required_high').row(0)}, the loop's {expected}"
)
print(
    f"seconds: {tenth:.2f} for a tenth, {ours:.2f} for all, {loop:.2f} for the loop, {forward:.2f} for a forward pass"
)
print(f"loop / ours: {loop / ours:.1f} (target: at least 5)")
print(f"all / a tenth: {ours / tenth:.1f} (target: at most 12)")
print(f"ours / one forward pass: {ours / forward:.1f}")
print(f"peak memory: {megabytes:.0f} MB (target: under 1,000)")
