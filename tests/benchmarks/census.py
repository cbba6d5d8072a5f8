"""One place's population from a census with ten times the rows: python tests/benchmarks/census.py"""

import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report

AGES = [f"{age}-{age + 4}" for age in range(0, 80, 5)] + ["80+"]
PLAN = 'country = "Kenya"\n[population]\ntable = "{}.csv"\nplace = "P7"\n[baseline]\nyear = 2019\ntfr = 3\n'


def long(rows):
    cells = [f"{sex},{age},{900 - 40 * n}" for sex in "FM" for n, age in enumerate(AGES)]
    return "Area,Sex,Age,Value\n" + "".join(f"P{n},{own}\n" for n in range(rows // len(cells)) for own in cells)


def wide(rows):
    header = ",".join(f"{sex}_{age}" for sex in "FM" for age in AGES)
    return f"ADM1_EN,{header}\n" + "".join(f"P{n}{',500' * 2 * len(AGES)}\n" for n in range(rows))


for layout in (long, wide):
    with tempfile.TemporaryDirectory() as folder:
        commands = {}
        for rows in (19_000, 190_000):
            Path(folder, f"{rows}.csv").write_text(layout(rows))
            Path(folder, f"{rows}.toml").write_text(PLAN.format(rows))
            commands[f"{layout.__name__}, {rows:,} rows"] = [*PROJECTOR, "check", f"{rows}.toml"]
        report(measure(commands, folder, rounds=3), *reversed(commands), 12)
