import ast

import pytest
from babel.messages import Catalog

import translations
from projector import language
from projector.language import LOCALES, numeral, plural, speaking, t
from projector.report.text.numbers import three_figures
from support import ROOT


@pytest.mark.parametrize("path", sorted(LOCALES.glob("*/*.po")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_catalogue_has_every_message_and_no_other(path):
    assert translations.faults(translations.read(path), path.stem) == [], "run python tests/translations.py"


def test_missing_stale_and_altered_messages_are_found():
    catalogue = translations.read(LOCALES / "fr/reports.po")
    catalogue.add("Gone from the code", "Parti")
    catalogue.delete("Pill")
    catalogue["Condom"].flags.add("fuzzy")
    catalogue["In {year}"].string = "En {an}"
    kinds = sorted(fault.partition(":")[0] for fault in translations.faults(catalogue, "reports"))
    assert kinds == ["missing", "missing", "other fields", "stale"]


def test_french_numbers_and_plurals():
    with speaking("fr"):
        assert numeral(-1234567.891, ",.2f") == "-1\u202f234\u202f567,89"
        assert t("In {year}", year=2030) == "En 2030"
        assert [three_figures(n) for n in (1.96e6, 2.04e6, 3e9)] == [
            "1,96\u00a0million",
            "2,04\u00a0millions",
            "3,00\u00a0milliards",
        ]


@pytest.mark.parametrize("value", [1e26, 1e30, -1.7e308, 1e-30, 10**40, float("inf"), float("nan")])
@pytest.mark.parametrize("format_spec", [",.0f", "+,.2f", ".35f", "g", ".0%"])
def test_a_number_of_any_size_keeps_its_digits_in_french(value, format_spec):
    with speaking("fr"):
        assert numeral(value, format_spec) == format(value, format_spec).replace(",", "\u202f").replace(".", ",")


def test_a_new_catalogue_brings_its_own_plurals_and_grouping(tmp_path, monkeypatch):
    for code, forms in (("pl", ("one", "few", "many", "other")), ("hi", ("one", "other"))):
        catalogue = Catalog(code, fuzzy=False)
        catalogue.add(
            ("{count:,} row", "{count:,} rows"), tuple(f"{{count:,}} {form}" for form in forms[: catalogue.num_plurals])
        )
        (tmp_path / code).mkdir()
        translations.save(catalogue, tmp_path / code / "reports.po")
    monkeypatch.setattr(language, "LOCALES", tmp_path)

    def rows(count):
        return plural("{count:,} row", "{count:,} rows", count, count=count)

    with speaking("pl"):
        assert [rows(count) for count in (1, 3, 5, 22)] == ["1 one", "3 few", "5 many", "22 few"]
    with speaking("hi"):
        assert rows(12345678) == "1,23,45,678 other"


def test_no_message_hides_in_an_f_string_where_babel_would_miss_it():
    for path in (ROOT / "projector").rglob("*.py"):
        strings = [n for n in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(n, ast.JoinedStr)]
        calls = [node for string in strings for node in ast.walk(string) if isinstance(node, ast.Call)]
        literals = [
            c for c in calls if getattr(c.func, "id", "") in ("t", "plural") and isinstance(c.args[0], ast.Constant)
        ]
        assert literals == [], path
