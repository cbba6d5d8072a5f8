"""What a population costs, and every country at once: python tests/benchmarks/population.py"""

import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report
from projector.sources.population.un_population import countries

PLAN = Path(__file__).with_name("one_goal.toml").read_text()

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "plain.toml").write_text(PLAN)
    Path(folder, "country.toml").write_text(f'country = "Bangladesh"\n{PLAN}')
    Path(folder, "to_2050.toml").write_text(f"end_year = 2050\n{PLAN}")
    Path(folder, "all.csv").write_text("place,country\n" + "".join(f"{code},{code}\n" for code in countries()))
    run = [*PROJECTOR, "run", "--no-plots"]
    commands = {
        "no population": [*run, "plain.toml"],
        "population and programme": [*run, "country.toml"],
        "every country to 2050": [*run, "to_2050.toml", "--areas", "all.csv"],
    }
    timings = measure(commands, folder, rounds=9)
report(timings, "population and programme", "no population", 1.25)
report(timings, "every country to 2050", "population and programme", 5)
