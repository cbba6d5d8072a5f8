import json
import re
import shlex

import pytest

import projector
from doc_tables import PAGE, refreshed
from projector.spec.schema import ScenarioFile
from support import BANGLADESH, ROOT, toml


def blocks(page):
    return re.findall(r"(?s)```(\w+)\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"))


def test_the_reference_tables_are_current():
    text = PAGE.read_text(encoding="utf-8")
    assert text == refreshed(text), "run python tests/doc_tables.py"


def test_ci_runs_the_readmes_test_command():
    (command,) = [code for _, code in blocks("README.md") if "pytest" in code]
    assert command in (ROOT / ".ci/run").read_text()


def test_the_tutorial_can_be_followed(cli, write):
    plan = ""
    for language, code in blocks("docs/tutorial.md"):
        if language == "toml":
            write(plan := plan + code)
        elif language == "sh":
            run_commands(cli, code)
        else:
            assert code in cli("run", "plan.toml", "--no-plots").stdout


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page, target)


def run_commands(cli, code):
    for line in code.splitlines():
        if "SURVEYS" not in line:  # the reader's own table
            result = cli(*shlex.split(line)[1:], *["--no-plots"] * (line.split()[1] not in ("brief", "check", "new")))
            assert result.exit_code == 0, (line, result.stderr)


@pytest.mark.parametrize("page", ["tables.md", "credibility.md", "brief.md"])
def test_a_pages_commands_run(cli, page):
    commands = [code for language, code in blocks(f"docs/{page}") if language == "sh"]
    assert commands
    run_commands(cli, "".join(commands))


def test_each_recipe_runs_and_its_goals_are_solved(cli, run, write):
    (_, start), *recipes = blocks("docs/recipes.md")
    for language, code in recipes:
        if language == "toml":
            assert {goal["status"] for goal in run(start + code)["goals"]} == {"solved"}, code
        else:
            write(start)
            run_commands(cli, code)


@pytest.mark.parametrize(
    "page",
    [
        "scenario-reference.md",
        "tracking.md",
        "population.md",
        "programme.md",
        "impact.md",
        "credibility.md",
        "brief.md",
    ],
)
def test_a_pages_snippets_run(run, page):
    snippets = [code for language, code in blocks(f"docs/{page}") if language == "toml"]
    assert snippets
    for code in snippets:
        assert run(code + toml(BANGLADESH | {"method_mix_pct": {"pill": 100}}))["baseline"]["tfr"] == 2.7


def test_the_readmes_python_prints_what_it_says(capsys):
    (code,) = [code for language, code in blocks("README.md") if language == "python"]
    exec(code)
    assert capsys.readouterr().out.startswith(re.search(r"# ([\d.]+?)\.\.\.", code)[1])


def test_the_famplan_guide_names_real_keys():
    known = json.dumps(ScenarioFile.model_json_schema()) + (ROOT / "docs/programme.md").read_text(encoding="utf-8")
    keys = re.findall(r"`([a-z_]+)[` ]", (ROOT / "docs/from-famplan.md").read_text(encoding="utf-8"))
    assert keys
    assert [key for key in keys if not re.search(f'["`]{key}["`]', known)] == []


def test_the_python_page_prints_what_it_says(capsys):
    (_, code), (_, printed) = blocks("docs/python.md")
    exec(code)
    assert capsys.readouterr().out == printed


def test_the_python_page_names_everything_public():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in projector.__all__ if not re.search(rf"`(projector\.)?{name}\b", page)] == []


def test_the_architecture_page_names_real_files():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    paths = re.findall(r"`(\w+/[\w/.]*)`", page)
    assert [
        path for path in paths if not any((ROOT / "projector").rglob(path.rstrip("/"))) and not (ROOT / path).exists()
    ] == []


def test_the_targets_page_prints_what_it_says(cli, write):
    plan = ""
    for language, code in blocks("docs/targets.md"):
        if language == "toml":
            write(plan := code if "[baseline]" in code else plan + code)
        else:
            assert code.strip() in cli("run", "plan.toml", "--no-plots").stdout
