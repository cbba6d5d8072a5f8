"""What `plan_from` adds to one run, and to 1,000 areas: python tests/benchmarks/plan_from.py"""

import random
import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report
from projector.sources.examples import EXAMPLES

with tempfile.TemporaryDirectory() as folder:
    text, uniform = (EXAMPLES / "ghana_2030.toml").read_text(encoding="utf-8"), random.Random(1).uniform
    Path(folder, "with.toml").write_text(text, encoding="utf-8")
    Path(folder, "without.toml").write_text(text.replace("\nplan_from", "\n# plan_from"), encoding="utf-8")
    rows = (
        f"Area {n},{uniform(1e4, 5e4):.0f},{uniform(3, 6):.2f},{uniform(30, 45):.1f},{uniform(15, 29):.1f}\n"
        for n in range(1000)
    )
    Path(folder, "areas.csv").write_text("place,population,tfr,prevalence_pct,modern_prevalence_pct\n" + "".join(rows))
    commands = {}
    for kind in ("without", "with"):
        commands[f"one run {kind}"] = run = [*PROJECTOR, "run", f"{kind}.toml", "--no-plots"]
        commands[f"1,000 areas {kind}"] = [*run, "--areas", "areas.csv", "--out", kind]
    timings = measure(commands, folder)
report(timings, "one run with", "one run without", 1.1)
report(timings, "1,000 areas with", "1,000 areas without", 1.3)
