import json
import re

import pytest

import projector
from doc_tables import PAGE, refreshed
from manual import answers, blocks, lines_not_printed, run_commands, text_of
from projector.spec.schema import ScenarioFile
from support import BANGLADESH, ROOT, csv_rows, toml

RECIPES_START, *RECIPES = text_of("docs/reference/recipes.md").split("\n## ")


def test_the_reference_tables_are_current():
    text = PAGE.read_text(encoding="utf-8")
    assert text == refreshed(text), "run python tests/doc_tables.py"


def test_ci_runs_the_readmes_test_command():
    (command,) = [code for _, code in blocks(text_of("README.md")) if "pytest" in code]
    assert command in (ROOT / ".ci/run").read_text()


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert target.startswith("https://") or (page.parent / target).exists(), (page, target)


def test_links_lead_to_real_headings():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]:
        for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)", page.read_text(encoding="utf-8")):
            headings = re.findall(r"(?m)^#+ (.*)", text_of(page.parent / target if target else page))
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert anchor in anchors, (page, target, anchor)


@pytest.mark.parametrize("page", ["tables.md", "credibility.md", "brief.md"])
def test_a_pages_commands_run(cli, page):
    commands = [code for language, code in blocks(text_of(f"docs/reference/{page}")) if language == "sh"]
    assert commands
    run_commands(cli, "".join(commands))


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
    snippets = [code for language, code in blocks(text_of(f"docs/reference/{page}")) if language == "toml"]
    assert snippets
    for code in snippets:
        assert run(code + toml(BANGLADESH | {"method_mix_pct": {"pill": 100}}))["baseline"]["tfr"] == 2.7


def test_the_readmes_python_prints_what_it_says(capsys):
    (code,) = [code for language, code in blocks(text_of("README.md")) if language == "python"]
    exec(code)
    assert capsys.readouterr().out.startswith(re.search(r"# ([\d.]+?)\.\.\.", code)[1])


@pytest.mark.parametrize(
    ("page", "reference"), [("from-famplan.md", "programme.md"), ("glossary.md", "scenario-reference.md")]
)
def test_a_guide_names_real_keys(page, reference):
    known = json.dumps(ScenarioFile.model_json_schema()) + text_of(f"docs/reference/{reference}")
    keys = re.findall(r"`([a-z_]+)[` ]", text_of(f"docs/reference/{page}"))
    assert keys
    assert [key for key in keys if not re.search(f'["`]{key}["`]', known)] == []


def test_the_python_page_prints_what_it_says(capsys):
    (_, code), (_, printed) = blocks(text_of("docs/reference/python.md"))
    exec(code)
    assert capsys.readouterr().out == printed


def test_the_python_page_names_everything_public():
    page = text_of("docs/reference/python.md")
    assert [name for name in projector.__all__ if not re.search(rf"`(projector\.)?{name}\b", page)] == []


def test_the_architecture_page_names_real_files():
    page = text_of("docs/architecture.md")
    paths = re.findall(r"`(\w+/[\w/.]*)`", page)
    assert [
        path for path in paths if not any((ROOT / "projector").rglob(path.rstrip("/"))) and not (ROOT / path).exists()
    ] == []


def test_the_tutorial_prints_what_it_says(cli, write):
    assert lines_not_printed(cli, write, text_of("docs/reference/plan-file.md")) == []


@pytest.mark.parametrize("page", ["plan-from-today.md", "money.md"])
def test_a_page_on_the_ghana_example_prints_what_it_says(cli, write, page):
    assert lines_not_printed(cli, write, text_of(f"docs/reference/{page}")) == []


def test_the_snippets_on_money_make_a_plan(run):
    snippets = "".join(code for language, code in blocks(text_of("docs/reference/money.md")) if language == "toml")
    baseline = {"year": 2022, "tfr": 4, "in_union_pct": 60, "method_use_pct": {"pill": 30}}
    results = run(toml(baseline, country="Ghana", plan_from=2027, methods={"pill": {"cost_per_user": 6}}) + snippets)
    assert results["goals"][0]["plan_cost"] == pytest.approx(44e6) and results["impact"][0]["return_low"] > 0


def test_the_targets_page_prints_what_it_says(cli, write):
    for shown, printed in answers(cli, write, text_of("docs/reference/targets.md")):
        assert shown.strip() in printed


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.splitlines()[0])
def test_a_recipe_prints_what_it_says(cli, write, recipe):
    ((_, baseline),) = blocks(RECIPES_START)
    assert lines_not_printed(cli, write, recipe, baseline) == []
    if "[[goal]]" in recipe:
        assert {goal["status"] for goal in csv_rows("outputs/plan/goals.csv")} == {"solved"}


def test_a_wrong_answer_in_the_manual_would_be_caught(cli, write):
    wrong = text_of("docs/reference/plan-file.md").replace("to 64.0% by", "to 64.1% by")
    assert len(lines_not_printed(cli, write, wrong)) == 1


def test_the_tutorial_and_the_starter_ask_only_for_what_a_survey_prints():
    files = [code for language, code in blocks(text_of("docs/reference/plan-file.md")) if language == "toml"]
    assert not re.search("effectiveness|_index", "".join(files) + text_of("projector/starter.toml"))
