import math
import statistics
from pathlib import Path

import pytest
from pytest import approx
from scipy import stats

from plot_checks import drawn_texts
from projector.report.plots import saving
from support import csv_rows, shared

NAMES = ("marriage", "contraception", "postpartum", "abortion")


def test_indices_of_korea_and_the_us(cli_json):
    """Rodriguez (2017), table 1."""
    result = cli_json("indices", "korea_us.csv")
    fecundity, tfr = [16.16, 16.57, 15.47, 15.07], [6.13, 4.05, 2.72, 1.67]
    errors = [observed * (15.3 / implied - 1) for observed, implied in zip(tfr, fecundity, strict=True)]
    assert [row["total_fecundity_implied"] for row in result["rows"]] == approx(fecundity, abs=0.005)
    assert [row["phase"] for row in result["rows"]] == ["I", "III", "IV", "IV"]
    expected = {"bias": statistics.mean(errors), "sd_error": statistics.stdev(errors), "count": 4}
    assert result["summary"] == approx(expected | {"mean_total_fecundity": statistics.mean(fecundity)}, abs=0.005)
    share = math.log(0.56) / math.log(0.56 * 0.97 * 0.97 * 0.72)
    assert result["rows"][0]["births_inhibited_postpartum"] == approx((16.16 - 6.13) * share, abs=0.005)


def test_rows_with_no_tfr_get_a_prediction_and_no_error(cli_json):
    result = cli_json("indices", "bangladesh_subgroups.csv")
    urban = result["rows"][0]
    assert (urban["tfr"], urban["tfr_error"], result["summary"]["bias"]) == (None, None, None)
    assert urban["tfr_predicted"] == approx(15.3 * 0.619 * 0.411 * 0.844)
    assert sum(urban[f"births_inhibited_{name}"] for name in NAMES) == approx(15.3 - urban["tfr_predicted"])


def test_the_33_countries(cli_json):
    """Rogers and Stephenson, table 5."""
    changes = {row["place"]: row for row in cli_json("decompose", shared("cases/dhs_33_countries.csv"))["changes"]}
    printed = csv_rows(shared("cases/dhs_33_countries_printed.csv"))
    assert len(changes) == len(printed) == 33
    for row in printed:
        for name in set(NAMES) - set(row["does_not_follow"].split()):
            tolerance = 1.3 if name == "abortion" else 0.06
            assert changes[row["place"]][f"{name}_pct"] == approx(float(row[f"{name}_pct"]), abs=tolerance), row


def test_both_decompositions_add_up(cli_json):
    changes = cli_json("decompose", "bangladesh_1975_2007.csv")["changes"]
    assert [change["from_year"] for change in changes] == [1975, 1989, 1993, 1996, 2004]
    assert changes[0]["contraception_pct"] == approx(100 * (0.727 / 0.937 - 1))
    assert changes[0]["marriage_order_free_births"] == approx(math.log(0.85 / 0.867) * -1.21 / math.log(5.12 / 6.33))
    for change in changes:
        parts = (*NAMES, "residual")
        assert sum(change[f"{name}_pct"] for name in (*parts, "interaction")) == approx(change["change_pct"])
        assert sum(change[f"{name}_order_free_births"] for name in parts) == approx(
            change["to_tfr"] - change["from_tfr"]
        )


def test_groups_pair_each_places_first_and_last_survey(cli_json, write):
    table = """place,group,year,tfr,marriage_index,total_abortion_rate,prevalence_pct
A,G,2010,4.0,0.7,,
B,G,2000,6.0,0.9,,
A,,2000,5.0,0.8,,
a,G,2005,4.9,0.8,,
B,G,2010,5.5,0.9,1,20
C,G,2000,3.0,0.6,,
C,G,2010,3.0,0.5,,
D,G,2010,3.0,0.5,,
"""
    result = cli_json("decompose", write(table, "t.csv"))
    (group,), expected = result["groups"], stats.ttest_rel([4, 5.5, 3], [5, 6, 3])
    assert [(c["place"], c["to_year"]) for c in result["changes"]] == [
        ("A", 2005),
        ("A", 2010),
        ("B", 2010),
        ("C", 2010),
    ]
    assert (group["places"], group["tfr_t"], group["tfr_p_value"]) == approx((3, expected.statistic, expected.pvalue))
    assert (result["changes"][2]["abortion_pct"], result["changes"][2]["contraception_pct"]) == (None, None)
    assert result["changes"][3]["marriage_order_free_births"] == approx(3 * math.log(5 / 6))
    assert group["abortion_index_from"] is None
    assert any('"D"' in warning and "only survey" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    "arguments",
    [
        ["indices", "korea_us"],
        ["indices", "bangladesh_subgroups"],
        ["decompose", "bangladesh_1975_2007"],
        ["run", "bangladesh_2020", "--areas", "made_up_districts"],
        ["run", "colombia_2010"],
        ["run", "kenya_2030"],
        ["sweep", "bangladesh_2020", "--x", "prevalence_pct=50:75", "--y", "in_union_pct=60:85"],
        ["sweep", "bangladesh_2020", "--x", "method_mix_pct.iud=0:5:2", "--y", "breastfeeding_months=40:50:2"],
    ],
    ids=" ".join,
)
def test_the_examples_draw_clean_plots(cli, monkeypatch, arguments):
    plots = {}
    monkeypatch.setattr(saving, "save_plots", lambda drawn, *_: plots.update(drawn) or [])
    assert cli(*arguments, "--out", "o").exit_code == 0
    assert plots and list(Path("o").glob("*.csv"))
    for plot in plots.values():
        assert any("Computed with projector" in text for text in drawn_texts(plot))


def test_a_narrow_range_of_values_can_be_drawn(cli, write):
    table = write("place,tfr,marriage_index,contraception_index,postpartum_index\nA,4,0.7,0.55,0.68", "t.csv")
    assert cli("indices", table).exit_code == 0
