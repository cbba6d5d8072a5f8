"""A baseline for the `stationary` fixture, and the number of women aged 15-49 in its population."""

BASE = {"year": 2000, "tfr": 2, "in_union_pct": 60, "method_use_pct": {"pill": 30, "withdrawal": 10}}
WOMEN = 35_000
