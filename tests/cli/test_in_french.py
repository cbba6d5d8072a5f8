"""`new`, `check` and `import` in French; and what Python calls the things that the command calls flags."""

import json
from pathlib import Path

import pytest
import tomli

import projector
from support import toml


def figures_in(path):
    document = tomli.loads(Path(path).read_text("utf-8"))
    return {key: value for key, value in document["baseline"].items() if key != "source"}, document.get("language")


@pytest.mark.parametrize("options", [[], ["--country", "Senegal", "--plan-from", 2027], ["--example", "kenya_2030"]])
def test_a_new_file_has_the_same_figures_in_french_and_is_checked_in_french(cli, options):
    cli("new", "en.toml", *options)
    assert "fr.toml a été écrit" in cli("new", "fr.toml", "--language", "fr", *options).stdout
    assert figures_in("fr.toml") == (figures_in("en.toml")[0], "fr")
    assert "est valide" in cli("check", "fr.toml").stdout
    assert "est valide" in cli("check", "en.toml", "--language", "fr").stdout
    assert "is valid" in cli("check", "fr.toml", "--language", "en").stdout


def test_an_import_speaks_and_comments_in_french(cli, write):
    values = {"FE_FRTR_W_TFR": 4, "FP_CUSM_W_ANY": 26.5, "FP_CUSM_W_MOD": 25.6}
    rows = [
        {"IndicatorId": key, "Value": own, "CountryName": "Senegal", "SurveyYear": 2023} for key, own in values.items()
    ]
    printed = cli("import", write(json.dumps({"Data": rows}), "a.json"), "--out", "p.toml", "--language", "fr").stdout
    text = Path("p.toml").read_text("utf-8")
    assert "p.toml a été écrit" in printed and "Écrit par projector import" in text
    assert [word for word in (" the ", " and ", "MISSING", " needs ") if word in text + printed] == []


def test_python_names_an_argument_where_the_command_names_a_flag(cli, write):
    path = write(toml())
    assert (
        "--y: it moves the same lever as --x"
        in cli("sweep", path, "--x", "prevalence_pct=50:70", "--y", "prevalence_pct=1:9").stderr
    )
    with pytest.raises(projector.InputError, match="the argument y: it moves the same lever as the argument x"):
        projector.sweep(projector.load(path), "prevalence_pct=50:70", "prevalence_pct=1:9")


def test_a_syntax_error_is_in_the_files_language(cli, write):
    path = write('language = "fr"\n[baseline]\nyear = 2023\ntfr = 4,0\n')
    assert "virgule décimale" in cli("check", path).stderr
    assert "decimal comma" in cli("check", path, "--language", "en").stderr
