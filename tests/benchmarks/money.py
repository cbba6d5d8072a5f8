"""What costs, funding and savings add to a run: python tests/benchmarks/money.py"""

import re
import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report
from projector.sources.examples import EXAMPLES

with tempfile.TemporaryDirectory() as folder:
    text = (EXAMPLES / "ghana_2030.toml").read_text(encoding="utf-8")
    bare = re.sub(r"\[\[cost\]\].*(?=\[impact\])", "", text, flags=re.DOTALL).replace("\nfunded_", "\n# funded_")
    Path(folder, "with.toml").write_text(text, encoding="utf-8")
    Path(folder, "without.toml").write_text(bare, encoding="utf-8")
    commands = {}
    for kind in ("without", "with"):
        commands[f"plots {kind}"] = run = [*PROJECTOR, "run", f"{kind}.toml"]
        commands[f"no plots {kind}"] = [*run, "--no-plots", "--out", kind]
    timings = measure(commands, folder)
report(timings, "no plots with", "no plots without", 1.1)
report(timings, "plots with", "plots without", 1.1)
