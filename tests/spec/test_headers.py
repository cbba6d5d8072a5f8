"""Headings as the DHS prints them, and as projector itself does."""

import pytest

import projector
from projector.language import languages, speaking
from projector.report.text.labels import label_of
from projector.spec.headers import header_meaning
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, TRADITIONAL


@pytest.mark.parametrize("language", languages())
@pytest.mark.parametrize("key", ["tfr", PREVALENCE, MODERN, ALL_WOMEN, TRADITIONAL, "unmet_need_pct", "in_union_pct"])
def test_a_figure_is_read_under_the_name_that_we_give_it(key, language):
    with speaking(language):
        assert header_meaning(label_of(key)).key == key


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("Une méthode quelconque", PREVALENCE),
        ("N'importe quelle méthode (%)", PREVALENCE),
        ("Une méthode moderne", MODERN),
        ("Prévalence contraceptive moderne des femmes en union", MODERN),
        ("TPCm, toutes les femmes", ALL_WOMEN),
        ("Une méthode traditionnelle", TRADITIONAL),
        ("Besoins non satisfaits en matière de planification familiale", "unmet_need_pct"),
        ("Femmes en union (%)", "in_union_pct"),
        ("Pourcentage de femmes en union", "in_union_pct"),
        ("Population (RGPH-5 2023)", "population"),
        ("% de femmes en union", "in_union_pct"),
        ("BNS (%)", "unmet_need_pct"),
        ("Régions", "place"),
        ("En union", "in_union_pct"),
        ("Modern use in union", MODERN),
    ],
)
def test_usual_headings(header, key):
    assert header_meaning(header).key == key


def test_a_table_whose_french_columns_went_unused_still_opens(write):
    table = (
        "place,TPC,Prévalence contraceptive,Femmes en union,Une méthode moderne\nA,30,31,120000,25\nB,40,41,90,haute\n"
    )
    results = projector.run_areas({"baseline": {"year": 2020, "tfr": 3}}, write(table, "areas.csv"))
    assert results.projection[PREVALENCE].to_list() == [30, 40]
    assert all(any(f'"{cell}" is not a percentage' in own for own in results.warnings) for cell in ("120000", "haute"))


@pytest.mark.parametrize(("top", "people"), [({"country": "Senegal"}, [4e6, 6e5]), ({}, None)])
def test_a_table_as_a_dhs_report_prints_it(write, top, people):
    table = "Région;ISF;Une méthode moderne;Population (RGPH-5 2023)\nA;(3,1);33,5;4 000 000\nB;*;(22,8);600 000\n"
    results = projector.run_areas({"baseline": {"year": 2023, "tfr": 4}} | top, write(table, "areas.csv"))
    rows = results.projection.to_dict(as_series=False)
    assert (rows["tfr"], rows[MODERN]) == ([3.1, 4], [33.5, 22.8])
    assert rows.get("population") == (people and pytest.approx(people))
    assert any("rest on few women" in warning for warning in results.warnings)
