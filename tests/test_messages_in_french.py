import ast
import pickle
import re
from string import Formatter

import polars as pl
import pytest

import projector
import translations
from projector.language import LOCALES, speaking, t
from projector.problems import InputError, listed, problems_of, suggest
from projector.report.files.imported import import_notes
from projector.results.results import findings_of
from projector.sources.dhs.selection import Request, select
from support import BANGLADESH, ROOT, toml

SIMPLE = {"year": 2022, "tfr": 3.4, "prevalence_pct": 62.5, "modern_prevalence_pct": 56.9}
CENSUS = "age,female,male\n" + "".join(f"{age}-{age + 4},9000,9000\n" for age in range(0, 80, 5)) + "80+,900,900\n"


def plain(text):
    return re.sub("[\u00a0\u202f]", " ", str(text)).replace("\u2019", "'")


def refused_in_french(action):
    """The message is read after the language has gone back to English."""
    with pytest.raises(InputError) as caught, speaking("fr"):
        action()
    return plain(caught.value)


def run_in_french(path):
    with speaking("fr"):
        return projector.run(projector.load(path))


@pytest.mark.parametrize(
    ("text", "english", "french"),
    [
        (
            toml(BANGLADESH | {"tfr": 27.5}),
            "line 3, baseline.tfr: 27.5 is out of range; it must be from 0.1 to 15 (births per woman).",
            "ligne 3, baseline.tfr : 27.5 est hors limites ; il faut une valeur de 0.1 à 15 (enfants par femme).",
        ),
        (
            toml(BANGLADESH | {"prevalance_pct": 5}),
            "unknown key. Did you mean prevalence_pct?",
            "clé inconnue. Vouliez-vous dire prevalence_pct ?",
        ),
        (toml(BANGLADESH | {"isf": 5}), "The total fertility rate is tfr.", "fécondité (ISF) s'écrit tfr."),
        (
            toml(scenarios=[{"name": "{x}", "prevalence_pct": {2020: "60,5"}}]),
            'scenario "{x}", prevalence_pct in 2020: "60,5" has a decimal comma; write 60.5.',
            'scénario « {x} », prevalence_pct en 2020 : "60,5" contient une virgule décimale ; écrivez 60.5.',
        ),
        (
            toml(goals=[{"year": 2020}]),
            "goal number 1: it has no target",
            "objectif nº 1 : cet objectif n'a pas de cible",
        ),
        (
            toml(scenarios=[{"shape": "stepp"}]),
            "Did you mean step? Allowed: linear, s-curve, step.",
            "Vouliez-vous dire step ? Choix possibles : linear, s-curve, step.",
        ),
        (
            toml(SIMPLE | {"modern_prevalence_pct": 70.5}),
            "70.5 is more than prevalence_pct, 62.5,",
            "70,5 dépasse prevalence_pct (62,5)",
        ),
        (
            toml(SIMPLE, [{"postpartum_index": {2030: 0.5}}]),
            "Add postpartum_index, insusceptibility_months or breastfeeding_months to [baseline].",
            "Ajoutez postpartum_index, insusceptibility_months ou breastfeeding_months sous [baseline].",
        ),
        (toml(country="Kenyya"), "Did you mean Kenya?", "pays des données de l'ONU. Vouliez-vous dire Kenya ?"),
        ("[baseline]\nyear = 2020\ntfr = 2,7\n", "it has a decimal comma", "il y a une virgule décimale"),
        ("[baseline\n", "expected ']' at the end", "crochet ] attendu à la fin du titre de section, à la colonne 10."),
    ],
)
def test_a_bad_file_is_refused_in_french_and_then_in_english(write, refusal, text, english, french):
    assert french in refused_in_french(lambda: projector.load(write(text)))
    assert english in refusal(text)


@pytest.mark.parametrize(
    ("text", "french"),
    [
        ("place,tfr\nA,x\n", "ligne 2, « A », tfr : « x » n'est pas un nombre ; donnez-en un de 0.1 à 15"),
        ("place,tfr\nA,3\nA,4\n", "cette ligne répète la ligne 2 pour place"),
        ("place,tfr\nA,3,5\nB,4\n", "ligne 2 : elle a 3 cellules, mais l'en-tête en a 2."),
        ("place,tfr\n", "le tableau a un en-tête, mais aucune ligne."),
        ("place,prevalence\nA,3\n", "« prevalence » est ambiguë et n'est pas utilisée. S'agit-il de toutes les"),
        ("place,tfr,population\nA,3,many\n", "n'est pas un effectif d'au moins 10 personnes. Si les chiffres sont"),
    ],
)
def test_a_bad_table_is_refused_in_french(write, text, french):
    def action():
        projector.run_areas(write(toml()), write(text, "areas.csv"))

    assert french in refused_in_french(action)
    with pytest.raises(InputError) as caught:
        action()
    assert str(caught.value).isascii()


def test_a_missing_file_and_a_bad_census_are_refused_in_french(write):
    assert "ce fichier n'existe ni ici" in refused_in_french(lambda: projector.load("nowhere"))
    path = write(toml(SIMPLE, country="Kenya", population={"table": "census.csv"}))
    assert "lecture impossible : fichier ou dossier introuvable." in refused_in_french(lambda: projector.load(path))
    write(CENSUS.replace("5-9,9000,9000\n", "", 1), "census.csv")
    assert "ligne 3 : les âges de 5 à 9 ans manquent" in refused_in_french(lambda: projector.load(path))


def test_an_error_keeps_its_language(write):
    with pytest.raises(InputError) as caught, speaking("fr"):
        projector.load(write(toml(BANGLADESH | {"tfr": 0, "effectiveness": 88})))
    assert "présente 2 problèmes :" in plain(pickle.loads(pickle.dumps(caught.value)))
    assert [str(problem)[:7] for problem in problems_of(caught.value)] == ["ligne 3", "ligne 5"]


def test_lists_and_suggestions_have_their_own_words():
    with speaking("fr"):
        assert (listed("abc"), listed("ab", "or")) == ("a, b et c", "a ou b")
        assert plain(suggest("zzz", ["pill", "iud"])) == "Choix possibles : pill, iud."


def test_a_file_whose_name_starts_with_digits_is_not_taken_for_a_number(tmp_path):
    with speaking("fr"):
        assert t("{name}", name=(tmp_path / "01.5.csv").relative_to(tmp_path)) == "01.5.csv"


def test_warnings_are_in_french_and_then_in_english(write, run):
    scenario = {"name": "{A}", "prevalence_pct": {"change_per_year": 10}, "insusceptibility_months": {2020: 4}}
    text = toml(BANGLADESH | {"in_union_pct": 0.75}, [scenario], [{"tfr": 2.1, "year": 2020}])
    english, results = run(text)["warnings"], run_in_french(write(text))
    french = [plain(warning) for warning in results.warnings]
    assert "baseline.in_union_pct vaut 0.75, alors que son unité est « % des femmes ». Vouliez-vous dire 75 ?" in french
    assert "« {A} » : prevalence_pct dépasserait 100 en 2012, et s'arrête donc à 100." in french
    assert any("l'expérience d'autres pays" in warning for warning in french)
    assert results.goals["name"].to_list() == ["TFR 2.1 by 2020"]
    assert run(text)["warnings"] == english
    assert len(english) == len(french)
    assert set(english).isdisjoint(results.warnings)
    assert not any("history" in warning.casefold() for warning in english)


def test_a_study_warns_in_the_language_of_its_run(write):
    write(CENSUS + "Not stated,50,50\n", "census.csv")
    path = write(toml(SIMPLE, country="Kenya", population={"table": "census.csv"}))
    study = projector.load(path)
    with speaking("fr"):
        results, loaded_in_french = projector.run(study), projector.load(path)
    assert any(plain(note).startswith("census.csv : Les personnes d'âge non") for note in findings_of(results).notes)
    assert projector.run(loaded_in_french).warnings == projector.run(study).warnings


def test_areas_warn_in_the_language_of_their_run(write):
    table = pl.DataFrame({"place": ["A", "B", "C"], "isf": [3.0, 4.0, 5.0], "prevalence_pct": [0.5, 0.4, 40]})
    with speaking("fr"):
        results = projector.run_areas(write(toml(SIMPLE)), table)
    assert any(
        plain(text).startswith("« A » (et 1 autre ligne) : prevalence_pct vaut 0.5") for text in results.warnings
    )
    assert "Les colonnes ont été lues ainsi : « isf » comme tfr." in map(plain, results.notes)
    assert any("Aucune donnée sur" in text for text in results.to_dict()["areas"]["C"]["warnings"])


def test_a_survey_with_no_year_of_its_own_is_warned_of_without_one():
    table = pl.DataFrame({"place": ["A"], "tfr": [5.0], "breastfeeding_months": [59.0]})
    with speaking("fr"):
        assert any(re.search(r"dépasse \d+,\d\. La courbe", text) for text in projector.indices(table).warnings)


def indicators(write, name, **values):
    rows = "".join(f"Niger,2012,{indicator},{value}\n" for indicator, value in values.items())
    return write("CountryName,SurveyYear,IndicatorId,Value\n" + rows, name)


def test_an_import_speaks_french(write):
    mean = indicators(write, "a.csv", FE_PPIS_W_MNI=16, FP_CUSM_W_MOD=12)
    medians = indicators(write, "b.csv", FE_PPID_W_MDI=15, CN_BFDR_C_MDA=20)
    with speaking("fr"):
        notes = plain(import_notes(select(Request([mean, medians], None, [], None, None, None, False)))[0])
        every = plain(" ".join(import_notes(select(Request([medians], None, [], None, None, None, False)))))
    assert notes.startswith("breastfeeding_months est une médiane")
    assert re.search(r"Donnée introuvable : tfr\. .* À défaut, \d\.\d+ est l'estimation de l'ONU pour 2012", every)
    request = Request([mean], "Mali", [], None, None, None, False)
    assert "il n'y en a aucune pour « Mali »" in refused_in_french(lambda: select(request))


def warnings_proper(results):
    return [warning for warning in results.warnings if warning not in findings_of(results).notes]


@pytest.mark.parametrize(
    "goal",
    [
        {"tfr": 3, "year": 2030, "aim": "at_most"},
        {"tfr": 2.5, "year": 2050, "aim": "at_most"},
        {"modern_prevalence_pct": 64, "year": 2030, "aim": "at_least"},
    ],
)
def test_an_ordinary_file_draws_notes_and_hardly_a_warning(write, goal):
    path = write(toml(SIMPLE, goals=[goal], country="Kenya"))
    english, french = projector.run(projector.load(path)), run_in_french(path)
    assert "No abortion input is given, so abortion_index is 1." in findings_of(english).notes
    assert findings_of(english).notes <= set(english.warnings)
    assert len(warnings_proper(english)) == len(warnings_proper(french)) <= 1
    assert {type(warning) for warning in english.warnings} == {str}


@pytest.mark.parametrize("path", sorted((ROOT / "scenarios").glob("*.toml")), ids=lambda path: path.stem)
def test_an_example_draws_few_warnings(path):
    assert len(warnings_proper(projector.run(projector.load(path)))) <= 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (toml(SIMPLE | {"unmet_need_pct": 0.14}), "Did you mean 14?"),
        (toml(BANGLADESH | {"contraception_index": 0.3}), "The first sets the level"),
        (toml(SIMPLE | {"infecund_pct": 10}), "Not used by"),
        (toml(SIMPLE | {"unmet_need_pct": 5}, [{"prevalence_pct": {2030: 75}}]), "passes the stated demand"),
        (toml(SIMPLE, goals=[{"tfr": 4, "year": 2030}]), "add aim ="),
        (toml(SIMPLE | {"method_use_pct": {"pill": 40, "withdrawal": 5.6}}), "leave 16.9 points"),
    ],
)
def test_what_could_change_a_decision_is_no_note(write, text, words):
    assert any(words in warning for warning in warnings_proper(projector.run(projector.load(write(text)))))


def test_a_remainder_from_rounding_is_a_note(write):
    text = toml(SIMPLE | {"method_use_pct": {"pill": 56.6, "withdrawal": 5.6}})
    assert any("leave 0.3 points" in note for note in findings_of(projector.run(projector.load(write(text)))).notes)


def test_areas_tell_notes_from_warnings(write):
    table = pl.DataFrame({"place": ["A", "B"], "tfr": [3.0, None]})
    results = projector.run_areas(write(toml(SIMPLE)), table)
    assert '"A" (and 1 more row): No abortion input is given, so abortion_index is 1.' in results.notes
    assert '"B": the table has no tfr, so the file\'s value is used.' in set(results.warnings) - results.notes
    assert results.notes < set(results.warnings)


def test_a_message_in_both_catalogues_has_one_translation():
    for folder in LOCALES.iterdir():
        messages, reports = (
            {(m.context, m.id): m.string for m in translations.read(folder / f"{domain}.po") if m.id}
            for domain in ("messages", "reports")
        )
        assert [key for key in messages.keys() & reports.keys() if messages[key] != reports[key]] == []


def test_the_french_is_typeset_as_french():
    for message in translations.read(LOCALES / "fr/messages.po"):
        for form in (message.string if message.pluralizable else [message.string]) if message.id else ():
            assert not re.search(r"'| [:;?%»]|« |\w[;?](\s|$)", form), form


SOURCES = [
    *(
        path
        for folder in ("engine", "spec", "sources", "analysis", "results")
        for path in sorted((ROOT / "projector" / folder).rglob("*.py"))
        if path.name != "levers.py"  # its labels are extracted from the table itself
    ),
    *(ROOT / "projector" / name for name in ("problems.py", *translations.REPORT_FILES_WITH_MESSAGES)),
]
MARKERS = {"t": 1, "marked": 1, "plural": 2}  # how many templates each takes
SAYING = {
    "Problem", "InputError", "RunError", "ValueError", "Remark", "Note", "Caution", "Link", "Cut",
    "warn", "warn_from_year", "note", "note_on", "refuse", "doubt_total",
}  # fmt: skip
FOR_PROGRAMMERS = {"TypeError", "ArithmeticError"}
WRITING_FILES = {"scenario_text", "_other_surveys", "_starter_goal"}


def called(node):
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def unmarked(node, is_said=False):
    """Any words that go straight into a message, and any sentence at all."""
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if is_docstring or called(node) in FOR_PROGRAMMERS or getattr(node, "name", "") in WRITING_FILES:
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        has_words = re.search(r"[a-z]{2} [a-z]{2}", node.value)
        if has_words and (is_said or re.fullmatch(r"[^|]*[a-z\]][.?]", node.value)):
            yield node.value
    templates = (
        [arg for arg in node.args[: MARKERS[called(node)]] if isinstance(arg, ast.Constant)]
        if called(node) in MARKERS
        else []
    )
    for child in ast.iter_child_nodes(node):
        if child not in templates:
            yield from unmarked(child, is_said or called(node) in SAYING)


@pytest.mark.parametrize(
    "code",
    [
        'Problem("it is empty")',
        'notices.warn(True, f"{key} is unknown")',
        'raise InputError(path, t(f"has no {key} at all"))',
        'surveys.refuse(rows, "", lambda _: "it is missing")',
        'message = "Give each its own name."',
    ],
)
def test_the_guard_finds_an_unmarked_message(code):
    assert list(unmarked(ast.parse(code)))


def test_no_message_is_unmarked():
    found = {path.name: texts for path in SOURCES if (texts := list(unmarked(ast.parse(path.read_bytes()))))}
    assert found == {}, "put each in t(...), or in marked(...) if it is translated later"


def test_every_template_is_in_the_catalogue_and_is_given_its_values():
    messages = [m for domain in translations.DOMAINS for m in translations.read(LOCALES / f"fr/{domain}.po")]
    known = {m.id[0] if m.pluralizable else m.id for m in messages}
    for path in SOURCES:
        for call in ast.walk(ast.parse(path.read_bytes())):
            if called(call) in MARKERS and isinstance(template := call.args[0], ast.Constant):
                assert template.value in known, path
                given = {keyword.arg for keyword in call.keywords}
                fields = {name for _, name, _, _ in Formatter().parse(template.value) if name}
                assert called(call) == "marked" or None in given or fields <= given, template.value
