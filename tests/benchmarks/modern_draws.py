"""A million draws on a goal for modern use, against one for prevalence: python tests/benchmarks/modern_draws.py"""

import statistics
import time

import projector
from measure import Timing, report

USE = {"pill": 28.5, "injectable": 7, "condom": 4.5, "female_sterilization": 7.5, "withdrawal": 8.3}
PLAN = {
    "baseline": {"year": 2007, "tfr": 2.7, "prevalence_pct": 55.8, "effectiveness": 0.88, "method_use_pct": USE},
    "uncertainty": {"draws": 1_000_000, "sd": {"tfr": 0.06, "prevalence_pct": 0.8, "effectiveness": 0.02}},  # assumed
}
GOALS = {
    "prevalence for a TFR": {"tfr": 2.1},
    "modern use for a TFR": {"tfr": 2.1, "solve_for": "modern_prevalence_pct"},
    "a target of modern use": {"modern_prevalence_pct": 60},
}

samples = {name: [] for name in GOALS}
for _ in range(5):
    for name, goal in GOALS.items():
        study, start = projector.load(PLAN | {"goal": [goal | {"year": 2020}]}), time.perf_counter()
        projector.run(study)
        samples[name].append(time.perf_counter() - start)
timings = {name: Timing(statistics.median(seconds), 0) for name, seconds in samples.items()}
print({name: round(timing.seconds, 2) for name, timing in timings.items()})
for name in list(GOALS)[1:]:
    report(timings, name, "prevalence for a TFR", 1.5)
