"""Areas with their own people and a shared target: python tests/benchmarks/shared_target.py"""

import random
import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report

ONE = Path(__file__).with_name("one_goal.toml").read_text()
COLUMNS = [f"{sex}_{group}" for sex in "FM" for group in [*(f"{a}_{a + 4}" for a in range(0, 80, 5)), "80Plus"]]


def row(number, uniform=random.Random(0).uniform):  # noqa: B008
    people = (round(uniform(4000, 6000) * 0.88 ** (n % 17)) for n in range(len(COLUMNS)))
    return (
        f"A{number},{uniform(2.2, 3.2):.2f},{uniform(40, 60):.1f},{uniform(15, 25):.1f},{','.join(map(str, people))}\n"
    )


with tempfile.TemporaryDirectory() as folder:
    Path(folder, "one.toml").write_text(ONE)
    Path(folder, "shared.toml").write_text(f'country = "Bangladesh"\n{ONE}across_areas = "unmet_need"\n')
    commands = {"one run": [*PROJECTOR, "run", "--no-plots", "one.toml"]}
    for count in (1000, 10_000):
        header = f"place,tfr,prevalence_pct,unmet_need_pct,{','.join(COLUMNS)}\n"
        Path(folder, f"{count}.csv").write_text(header + "".join(map(row, range(count))))
        commands[f"{count:,} areas"] = [*PROJECTOR, "run", "--no-plots", "shared.toml", "--areas", f"{count}.csv"]
    timings = measure(commands, folder, rounds=3)
report(timings, "1,000 areas", "one run", 3.5)
report(timings, "10,000 areas", "1,000 areas", 12)
