"""A loop of changes and runs in one process, against whole runs: python tests/benchmarks/changes.py"""

import statistics
import tempfile
import time
from pathlib import Path

import projector
from measure import PROJECTOR, Timing, measure, report

PLAN = """
[baseline]
year = 2007
tfr = 2.7
prevalence_pct = 55.8
effectiveness = 0.88

[[goal]]
tfr = 2.1
year = 2020
"""


def loop(study):
    start = time.perf_counter()
    for step in range(100):
        projector.run(study.with_changes({"baseline.tfr": 2.5 + step / 100}))
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as folder:
    (plan := Path(folder, "plan.toml")).write_text(PLAN)
    timings = measure({"run --no-plots": [*PROJECTOR, "run", plan, "--no-plots"]}, folder)
    timings["100 changes"] = Timing(statistics.median(loop(projector.load(plan)) for _ in range(5)), 0)
print(f"  100 changes and runs take {timings['100 changes'].seconds:.3f} s")
report(timings, "100 changes", "run --no-plots", 2)
