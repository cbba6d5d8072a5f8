"""Checks that installing needs no compiler on any system that the manual names: python tests/wheels_only.py

An installer takes each package's newest version, even one that it would have to compile. So the versions chosen with
wheels alone must also be those chosen without that rule.
"""

import subprocess
import sys
from itertools import product
from pathlib import Path

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
SYSTEMS = ("x86_64-pc-windows-msvc", "x86_64-apple-darwin", "aarch64-apple-darwin", "x86_64-unknown-linux-gnu")
PROJECT = Path(__file__).parent.parent / "pyproject.toml"


def versions(python, system, *options):
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--no-header", "--no-annotate", PROJECT]
    command += ["--python", sys.executable, "--python-version", python, "--python-platform", system, *options]
    return set(subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines())


if __name__ == "__main__":
    for python, system in product(PYTHONS, SYSTEMS):
        if compiled := versions(python, system) - versions(python, system, "--only-binary", ":all:"):
            sys.exit(f"Python {python} on {system} would compile {', '.join(sorted(compiled))}")
    print(f"Wheels alone will do for Python {', '.join(PYTHONS)} on {len(SYSTEMS)} systems.")
