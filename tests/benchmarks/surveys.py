"""What surveys, tracking and the trend add to a run: python tests/benchmarks/surveys.py"""

import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report

PLAN = Path(__file__).with_name("one_goal.toml").read_text()
SURVEYS = "".join(
    f"[[survey]]\nyear = {year}\ntfr = {2.7 - (year - 2007) / 40}\nprevalence_pct = {56 + (year - 2007) / 2}\n"
    f"modern_prevalence_pct = {47 + (year - 2007) / 2}\n"
    for year in (1990, 1994, 1997, 2000, 2004, 2011, 2014)
)

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "plain.toml").write_text(PLAN)
    Path(folder, "tracked.toml").write_text(
        f'{PLAN}\n{SURVEYS}[[scenario]]\nname = "Trend"\nmodern_prevalence_pct = "trend"\n'
    )
    run = [*PROJECTOR, "run", "--no-plots"]
    timings = measure({"no surveys": [*run, "plain.toml"], "surveys": [*run, "tracked.toml"]}, folder, rounds=25)
report(timings, "surveys", "no surveys", 1.1)
