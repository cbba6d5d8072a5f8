"""Scenario files built from Python values."""

import csv
import io
import json
import random
import re
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

# The Bangladesh study's inputs for 2007.
BANGLADESH = {
    "year": 2007,
    "tfr": 2.7,
    "prevalence_pct": 55.8,
    "effectiveness": 0.88,
    "marriage_index": 0.75,
    "insusceptibility_months": 5.8,
    "total_abortion_rate": 0.18,
}
IN_UNION = [35.1, 79.9, 91.2, 93.2, 92.3, 88.9, 85.8]
ASFR = [133, 158, 120, 77, 39, 11, 3]
PAKISTAN = {"year": 2018, "tfr": 3.6, "prevalence_pct": 34.2, "modern_prevalence_pct": 25.0}
MORE_USE = {"name": "More use", "prevalence_pct": {2020: 60}}
LONGER = {"name": "Longer", "insusceptibility_months": {2020: 10}}
# Words from a scenario file or the command line, which a brief or a plot must not show.
KEY_OR_COMMAND = re.compile(r"\w*[a-z]_[a-z]\w*|projector (?:run|check|brief)|--\w+|bongaarts-\d+|\w+\.csv|[Hh]istory")


def literal(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {literal(item)}" for key, item in value.items() if item is not None) + " }"
    return json.dumps(value, ensure_ascii=False)


def toml(baseline=BANGLADESH, scenarios=(), goals=(), **top):
    """A key whose value is None is left out."""
    tables = [("", top), ("[baseline]", baseline)]
    tables += [("[[scenario]]", {"name": "A"} | scenario) for scenario in scenarios]
    tables += [("[[goal]]", goal) for goal in goals]
    lines = []
    for heading, table in tables:
        lines += [heading] * bool(heading) + [f"{k} = {literal(v)}" for k, v in table.items() if v is not None]
    return "\n".join(lines) + "\n"


def column(results, key, scenario="A"):
    return [row[key] for row in results["scenarios"][scenario]]


def last(results, key="tfr", scenario="A"):
    return column(results, key, scenario)[-1]


def warned(results, *words):
    return any(all(word in warning for word in words) for warning in results["warnings"])


def random_baseline(seed):
    uniform = random.Random(seed).uniform
    pill = uniform(20, 80)
    return {
        "year": 2020,
        "tfr": uniform(2, 7),
        "prevalence_pct": uniform(5, 70),
        "method_mix_pct": {"pill": pill, "withdrawal": 100 - pill},
        "in_union_pct": [uniform(20, 85) for _ in range(7)],
        "breastfeeding_months": uniform(4, 30),
        "abortions_per_1000": uniform(1, 40),
    }


def baseline_for_every_model(seed):
    uniform, baseline = random.Random(seed + 1000).uniform, random_baseline(seed)
    pill = [uniform(30, 80) for _ in range(7)]
    return baseline | {
        "prevalence_pct": uniform(15, 55),
        "in_union_pct": [uniform(15, 30), *(uniform(55, 80) for _ in range(6))],
        "asfr_per_1000": [rate * baseline["tfr"] / 2.705 for rate in ASFR],
        "mean_age_at_marriage": uniform(19, 21),
        "exposed_pct": [uniform(30, 40), *(uniform(80, 90) for _ in range(6))],
        "exposed_prevalence_pct": [uniform(15, 50) for _ in range(7)],
        "overlap_pct": [uniform(1, 5) for _ in range(7)],
        "exposed_method_mix_pct": {"pill": pill, "withdrawal": [100 - share for share in pill]},
        "sexually_active_pct": uniform(70, 85),
        "infecund_pct": uniform(5, 20),
        "redundant_use_pct": uniform(1, 4),
    }


def shared(name):
    """A reference file from the folder beside this checkout. Without that folder, the test is skipped."""
    if not SHARED.is_dir():
        pytest.skip("the folder of reference files is not beside this checkout")
    if not (SHARED / name).exists():
        pytest.fail(f"the reference file {name} is missing from {SHARED}")
    return SHARED / name


def csv_rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def projection_file(country=None, **changes):
    """Nobody dies before 80, and 1,000 of each sex are at every age."""
    blocks = {
        "FirstYear MV2": [2000],
        "FinalYear MV2": [2002],
        "BigPop MV3": [1000] * 162,
        "SurvRate MV2": ([1] * 81 + [1e-9]) * 2,
        "ASFR MV": [5, 10, 20, 20, 20, 20, 10, 0],
        "SexBirthRatio MV": [100],
        "MigrRate MV2": [0, 0],
        "MigrAgeDist MV2": [0] * 34,
    } | changes
    text = "Tag,Description,Notes,Data\n"
    for tag, rows in blocks.items():
        if rows is None:
            continue
        lines = [f",<Value>,,{rows}"] if isinstance(rows, str) else [f",,,{value},{value},{value}" for value in rows]
        text += "\n".join([f"<{tag}>,,,", *lines, "<End>,,,\n"])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("made_up.DP", text)
        archive.writestr("made_up.PJN", f"<Projection Parameters>\n,Country Code,,\n,,,{country}\n")
    return packed.getvalue()
