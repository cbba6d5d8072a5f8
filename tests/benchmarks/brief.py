"""A PDF brief against a run with plots: python tests/benchmarks/brief.py"""

import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report

for name in ("bangladesh_2020", "kenya_2030", "ghana_2030"):
    with tempfile.TemporaryDirectory() as folder:
        timings = measure({command: [*PROJECTOR, command, name] for command in ("run", "brief")}, folder)
        kilobytes = Path(folder, "outputs", name, "brief_en.pdf").stat().st_size / 1e3
    report(timings, "brief", "run", 1)
    print(f"{name}: {kilobytes:.0f} kB (target: under 2,000)")
