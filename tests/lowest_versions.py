"""Prints each dependency pinned to the lowest version that pyproject.toml allows, for pip install -r."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    print("{}=={}{}".format(*re.fullmatch(r"([\w\[\]-]+)>=([\d.]+)(?:,<[\d.]+)?(;.*)?", requirement).groups("")))
