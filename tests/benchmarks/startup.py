"""One run against the bare import of its libraries: python tests/benchmarks/startup.py"""

import sys
import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report

IMPORTS = "import numpy, scipy.optimize, polars, click; from pydantic import BaseModel"
RUN = [*PROJECTOR, "run", Path(__file__).with_name("one_goal.toml").resolve()]

with tempfile.TemporaryDirectory() as folder:
    commands = {
        "imports": [sys.executable, "-c", IMPORTS],
        "imports with plotnine": [sys.executable, "-c", f"{IMPORTS}; import plotnine"],
        "--help": [*PROJECTOR, "--help"],
        "run --no-plots": [*RUN, "--no-plots"],
        "run": RUN,
    }
    timings = measure(commands, folder, rounds=21)  # the margin is narrow
report(timings, "--help", "imports", 0.3)
report(timings, "run --no-plots", "imports", 1.4)
report(timings, "run", "imports with plotnine", 2.2)
