"""What a map of 800 areas adds to a run: python tests/benchmarks/map.py"""

import json
import math
import random
import tempfile
from pathlib import Path

from measure import PROJECTOR, measure

ONE = Path(__file__).with_name("one_goal.toml").read_text()
AREAS, POINTS = 800, 500
uniform = random.Random(0).uniform


def feature(number):
    x, y = 3 + number % 32 / 3, 4 + number // 32 / 3
    turns = [(2 * math.pi * n / POINTS, uniform(0.15, 0.16)) for n in range(POINTS)]
    ring = [[round(x + size * math.cos(turn), 6), round(y + size * math.sin(turn), 6)] for turn, size in turns]
    geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
    return {"type": "Feature", "properties": {"shapeName": f"A{number}"}, "geometry": geometry}


with tempfile.TemporaryDirectory() as folder:
    rows = (f"A{n},{uniform(2.2, 4):.2f},{uniform(30, 60):.1f}\n" for n in range(AREAS))
    collection = {"type": "FeatureCollection", "features": [feature(n) for n in range(AREAS)]}
    files = {
        "areas.csv": "place,tfr,prevalence_pct\n" + "".join(rows),
        "areas.geojson": json.dumps(collection),
        "one.toml": ONE,
        "plain.toml": f'{ONE}[areas]\ntable = "areas.csv"\n',
        "map.toml": f'{ONE}[areas]\ntable = "areas.csv"\nboundaries = "areas.geojson"\n',
    }
    for name, text in files.items():
        Path(folder, name).write_text(text)
    timings = measure({name: [*PROJECTOR, "run", f"{name}.toml"] for name in ("one", "plain", "map")}, folder, rounds=3)
ratio = (timings["map"].seconds - timings["plain"].seconds) / timings["one"].seconds
print(f"The map adds {ratio:.2f} of one run with plots (target: at most 1){'' if ratio <= 1 else '  MISSED'}")
