"""What a user's program can rely on: commands, Python names, file keys, output fields and headline figures.

To record a release, run this file with that release installed:  python tests/release/surface.py NAME
"""

import csv
import inspect
import json
import shlex
import shutil
import sys
import tempfile
import tomllib
from contextlib import chdir
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path

import click
from click.testing import CliRunner

import projector
from projector.cli import main

HERE = Path(__file__).resolve().parent
CORPUS = HERE / "corpus"

CASES = {path.stem: f"run {path.name} --json --no-plots" for path in sorted(CORPUS.glob("*.toml"))} | {
    "areas": "run four_figures.toml --areas areas.csv --json --no-plots",
    "districts": "run bangladesh_2020.toml --areas made_up_districts.csv --json --no-plots",
    "areas_with_people": "run bongaarts_1983.toml --areas areas.csv --json --no-plots",
    "sweep": "sweep bongaarts_2015.toml --x prevalence_pct=35:65:3 --y in_union_pct=50:70:3 --json --no-plots",
    "indices": "indices korea_us.csv --json --no-plots",
    "indices_1978": "indices bangladesh_subgroups.csv --model bongaarts-1978 --json --no-plots",
    "decompose": "decompose bangladesh_1975_2007.csv --json --no-plots",
    "decompose_groups": "decompose surveys.csv --json --no-plots",
    "hindcast": "hindcast surveys.csv --json --no-plots",
    "import_file": "import indicators.csv --out out/imported.toml",
    "import_table": "import indicators.csv --out out/imported.csv",
    "shared_targets": "run areas/shared.toml --areas regions.csv --json --no-plots",
    "own_targets": "run four_figures.toml --areas own_targets.csv --json --no-plots",
    "changed": "run four_figures.toml --set baseline.tfr=2.9 --language fr --verbose --json --no-plots",
    "trend": "trend made_up_track20.csv --json",
    "import_track20": "import made_up_track20.csv --country Kenya --out out/imported.toml",
}
_ROW_NAMES = (
    "name", "input", "place", "group", "scenario", "method", "source", "year", "from_year", "to_year", "goal",
    "tfr_goal", "use_goal", "key",
)  # fmt: skip
_HEADLINES_OF_A_PATH = (
    "tfr", "tfr_history", "tfr_low", "tfr_high", "prevalence_pct", "modern_prevalence_pct", "unmet_need_pct",
    "population", "births", "nrr", "users", "modern_users", "cost", "traditional_prevalence_pct",
    "all_women_modern_prevalence_pct", "demand_satisfied_pct", "modern_users_not_in_union", "cyp", "groups",
)  # fmt: skip
# The frames and other attributes that docs/reference/python.md promises of each function's result.
_ATTRIBUTES = {
    "run": ("projection", "goals", "programme", "costed_plan", "impact", "trend", "tracking", "baseline"),
    "run_areas": ("projection", "goals", "programme", "impact", "total"),
    "indices": ("rows",),
    "decompose": ("changes", "groups"),
    "hindcast": ("pairs", "scores"),
    "sweep": ("table",),
}


def interface():
    """One line for each fact about the commands, the Python names and the keys of a scenario file."""
    return sorted({*_commands(), *_python_names(), *_file_keys(), *_python_results()})


def _commands():
    for name, command in {"": main, **main.commands}.items():
        start = f"projector {name}".strip()
        yield f"{start} needs {sorted(p.opts[0] for p in command.params if p.required and p.opts[0][0] == '-')}"
        for parameter in command.params:
            is_option = isinstance(parameter, click.Option)
            for flag in parameter.opts if is_option else ["ARGUMENT"]:
                kind = "flag" if getattr(parameter, "is_flag", False) else "value"
                yield f"{start} {flag}: {kind}, {'many' if parameter.multiple or parameter.nargs < 0 else 'one'}"
                yield from (f"{start} {flag} takes {choice}" for choice in getattr(parameter.type, "choices", ()))
                if isinstance(parameter.default, str | list | tuple):
                    yield f"{start} {flag} is by default {json.dumps(parameter.default)}"


def _python_names():
    for name in projector.__all__:
        value = getattr(projector, name)
        yield f"projector.{name}"
        if inspect.isfunction(value):
            yield from _arguments(f"projector.{name}", value)
        elif inspect.isclass(value):
            yield from (f"projector.{name} is a {base.__name__}" for base in value.__mro__ if base is ValueError)
            members = [*(field.name for field in (fields(value) if is_dataclass(value) else ())), *dir(value)]
            for member in (member for member in members if not member.startswith("_")):
                yield f"projector.{name}.{member}"
                if inspect.isfunction(method := getattr(value, member, None)):
                    yield from _arguments(f"projector.{name}.{member}", method)


def _arguments(name, function):
    parameters = inspect.signature(function).parameters.values()
    yield f"{name} needs {[p.name for p in parameters if p.default is p.empty]}"
    for position, parameter in enumerate(parameters):
        place = "" if parameter.kind is parameter.KEYWORD_ONLY else f" at {position}"
        yield f"{name} takes {parameter.name}{place}"


@cache
def _python_results():
    """The attributes of what each function returns, with each frame's columns and their types, and the plots' names."""
    study, surveys = projector.load(CORPUS / "targets.toml"), CORPUS / "surveys.csv"
    returned = {
        "run": projector.run(study),
        "run_areas": projector.run_areas(CORPUS / "areas/shared.toml", CORPUS / "regions.csv"),
        "indices": projector.indices(CORPUS / "korea_us.csv"),
        "decompose": projector.decompose(surveys),
        "hindcast": projector.hindcast(surveys),
        "sweep": projector.sweep(study, "prevalence_pct=35:65:3", "in_union_pct=50:70:3"),
    }
    lines = []
    for function, results in returned.items():
        lines += [f"{function}() has the plot {name}" for name in projector.plots(results)]
        for name in (*_ATTRIBUTES[function], "warnings", "to_dict"):
            value = getattr(results, name, None)
            lines.append(f"{function}().{name}: {'method' if callable(value) else type(value).__name__}")
            lines += [f"{function}().{name}[{key}]: {kind}" for key, kind in getattr(value, "schema", {}).items()]
    with tempfile.TemporaryDirectory() as folder:
        written = projector.write(returned["indices"], folder, plot_formats=[])
    return lines + [f"write().{name}" for name in ("paths", "removed", "warnings") if hasattr(written, name)]


def _file_keys():
    schema = json.loads(CliRunner().invoke(main, ["schema"]).stdout)

    def keys(node, path):
        if "$ref" in node:
            yield from keys(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        yield from (f"key {path} takes {choice}" for choice in node.get("enum", ()))
        for part in [
            *node.get("anyOf", ()),
            *node.get("oneOf", ()),
            node.get("items"),
            node.get("additionalProperties"),
        ]:
            yield from keys(part, path) if isinstance(part, dict) else ()
        for key, part in node.get("properties", {}).items():
            yield f"key {path}.{key}"
            yield from keys(part, f"{path}.{key}")

    return keys(schema, "file")


def observe(case, changes=()):
    """A case's output fields, one line each, and its headline figures by name."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(CORPUS, folder, dirs_exist_ok=True)
        arguments = shlex.split(CASES[case])
        if "--no-plots" in arguments:
            arguments += ["--out", "out"]
        arguments += [f"--set={change}" for change in changes]
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        outputs = {path.name: _read(path) for path in sorted(Path("out").glob("[!.]*"))}
        costed_plan = _last_year_of(Path("out/costed_plan.csv"))
    printed = json.loads(result.stdout) if "--json" in arguments else next(iter(outputs.values()))
    if outputs.get("results.json") == printed:
        outputs["results.json"] = "the same as --json"
    found = {line for name, value in {"--json": printed, **outputs}.items() for line in _fields(value, name)}
    return {"fields": sorted(found), "figures": dict(_figures(_headlines(printed) | {"costed_plan": costed_plan}, ""))}


def _last_year_of(path):
    """The baseline's last rows of a table that is only written as CSV."""
    rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()) if path.exists() else ()
    rows = [row for row in rows if row["scenario"] == "baseline"]
    return [
        {key: text if key in _ROW_NAMES or text[0].isalpha() else float(text) for key, text in row.items() if text}
        for row in rows
        if row["year"] == rows[-1]["year"]
    ]


def _read(path):
    text = path.read_text(encoding="utf-8-sig")
    if path.suffix == ".csv":
        reader = csv.DictReader(text.splitlines())
        return {"columns": dict.fromkeys(reader.fieldnames, "")}
    return tomllib.loads(text) if path.suffix == ".toml" else json.loads(text)


def _fields(value, path):
    """Each path with its type. A null has none, so a later release may fill it in."""
    if isinstance(value, dict):
        is_named_by_the_user = path.endswith((".scenarios", ".areas"))
        for key, item in value.items():
            yield from _fields(item, f"{path}.{'*' if is_named_by_the_user else key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for item in value:
            yield from _fields(item, f"{path}[]")
    else:
        yield path
        if value is not None and ".columns." not in path:
            yield f"{path}: {type(value).__name__}"


def _headlines(printed):
    """Without the warnings, whose words may change, and with the long tables cut to their last year."""
    kept = {key: value for key, value in printed.items() if key not in ("warnings", "pairs", "columns")}
    if isinstance(printed.get("areas"), dict):
        by_place = printed["areas"] | {"total": printed.get("total") or {}}
        return {place: _headlines(results) for place, results in by_place.items()}
    if "scenarios" in printed:
        ends = {name: rows[-1] for name, rows in printed["scenarios"].items()}
        kept["scenarios"] = {name: {key: row.get(key) for key in _HEADLINES_OF_A_PATH} for name, row in ends.items()}
        end = ("baseline", ends["baseline"]["year"])
        kept["programme"] = [row for row in printed["programme"] if (row["scenario"], row["year"]) == end]
    return kept


def _figures(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _figures(item, f"{path}/{key}")
    elif isinstance(value, list):
        for position, item in enumerate(value):
            names = [str(item[key]) for key in _ROW_NAMES if key in item] if isinstance(item, dict) else []
            has_own_name = isinstance(item, dict) and "name" in item
            yield from _figures(item, f"{path}/{' '.join(names[:1] if has_own_name else names) or position}")
    elif value is not None:
        yield path[1:], float(f"{value:.10g}") if isinstance(value, float) else value


if __name__ == "__main__":
    record = {"interface": interface(), "cases": {case: observe(case) for case in CASES}}
    for case in record["cases"].values():  # a field with a type need not be listed without it too
        typed = {line.partition(": ")[0] for line in case["fields"] if ": " in line}
        case["fields"] = [line for line in case["fields"] if line not in typed]
    (HERE / f"{sys.argv[1]}.json").write_text(json.dumps(record, indent=0) + "\n", encoding="ascii")
