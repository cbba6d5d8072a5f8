import ast
import os
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import numpy as np
import pytest

import projector
import support
from manual import text_of
from projector import processor
from support import ROOT
from wheels_only import PYTHONS


def plain(name):
    return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")


def test_every_library_that_we_import_is_declared():
    modules = set()
    for path in (ROOT / "projector").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                modules |= {name.partition(".")[0] for name in names}
    packages = packages_distributions()
    not_libraries = {*sys.stdlib_module_names, "projector", "_typeshed"}  # the last exists only for mypy
    imported = {plain(packages.get(name, [name])[0]) for name in modules - not_libraries}
    assert imported == set(map(plain, tomllib.loads(text_of("pyproject.toml"))["project"]["dependencies"]))


def test_the_manual_installs_on_a_python_that_has_wheels():
    commands = re.findall(r"uv tool install[^`\n]*", text_of("README.md") + text_of("docs/reference/install.md"))
    assert commands
    assert all(re.search(r"--python \D*(\d\.\d+)", command)[1] in PYTHONS for command in commands)


def test_the_version_has_its_section_in_upgrading():
    assert f"\n## Version {projector.__version__}\n" in text_of("docs/reference/upgrading.md")


@pytest.mark.parametrize(
    ("found", "preferred"),
    [(["X86_V3"], "32"), (["AVX", "FMA3", "AVX2"], "32"), (["SSE42", "AVX", "F16C"], None), ([], None)],
)
def test_the_fast_build_of_polars_is_preferred_only_where_it_runs(monkeypatch, found, preferred):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(processor.platform, "machine", lambda: "AMD64")
    monkeypatch.setattr(np, "show_config", lambda mode: {"SIMD Extensions": {"baseline": ["X86_V2"], "found": found}})
    processor.choose_polars_build()
    assert os.environ.get("POLARS_PREFER_PKG") == preferred


@pytest.mark.parametrize(
    "entrance",
    [
        "import projector; projector.load",
        "from projector.cli import main; main(['check', 'bangladesh_2020'], standalone_mode=False)",
    ],
)
def test_the_build_is_chosen_before_polars_is_imported(entrance):
    environment = {key: value for key, value in os.environ.items() if not key.startswith("POLARS_")}
    code = f"{entrance}; import sys; print('_polars_runtime_32' in sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True, check=True)
    assert printed.stdout.split()[-1] == str(processor._runs_the_fast_build())


def test_a_reference_file_that_is_missing_fails_its_test(monkeypatch, tmp_path):
    monkeypatch.setattr(support, "SHARED", tmp_path)
    with pytest.raises(pytest.fail.Exception):
        support.shared("data/gone.csv")
    monkeypatch.setattr(support, "SHARED", tmp_path / "absent")
    with pytest.raises(pytest.skip.Exception):
        support.shared("data/gone.csv")
