"""Importing 700,000 women against only reading their columns: python tests/benchmarks/large_import.py MODEL_FILE.dta"""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import PROJECTOR, measure, report
from projector.sources.dhs.recode import OPTIONAL, REQUIRED

# In a process of its own, since a child's peak memory counts its parent's. Each copy gets new clusters.
ENLARGE = """
import sys, pandas, pyreadstat
table, layout = pyreadstat.read_dta(sys.argv[1])
table = table[[name for name in table if name.startswith(("v0", "v2", "v3", "v4", "v5", "v6", "aw", "b3_", "b7_"))]]
table = table.astype({name: "float32" for name in table if name not in ("v000", "v005")})
copies = [table.assign(v021=table.v021 + 1000 * n) for n in range(700_000 // len(table) + 1)]
labels = {name: codes for name, codes in layout.variable_value_labels.items() if name in table}
pandas.concat(copies).head(700_000).to_stata("large.dta", write_index=False, value_labels=labels)
"""
NEEDED = [*REQUIRED, *OPTIONAL, *(f"{name}_{n:02}" for name in ("b3", "b7") for n in range(1, 21))]
READ = f"import pyreadstat; pyreadstat.read_dta('large.dta', usecols={NEEDED}, output_format='polars')"

with tempfile.TemporaryDirectory() as folder:
    subprocess.run([sys.executable, "-c", ENLARGE, Path(sys.argv[1]).resolve()], cwd=folder, check=True)
    commands = {
        "pyreadstat": [sys.executable, "-c", READ],
        "import": [*PROJECTOR, "import", "large.dta", "--out", "large.toml", "--force"],
    }
    timings = measure(commands, folder, rounds=3)
report(timings, "import", "pyreadstat", 2)
