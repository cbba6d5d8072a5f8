"""A women's file, altered as analysts alter them, gives each figure as it was or not at all."""

import struct
import sys
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import tomli
from pytest import approx

from support import csv_rows, shared

YES_OR_NO = {0: "No", 1: "Yes"}
LABELS = {
    "v020": {0: "All woman sample", 1: "Ever married sample"},
    "v025": {1: "Urban", 2: "Rural"},
    "v213": {0: "No or unsure", 1: "Yes"},
    "v312": {0: "Not using", 1: "Pill", 3: "Injections", 9: "Withdrawal"},
    "v404": YES_OR_NO,
    "v405": YES_OR_NO,
    "v406": YES_OR_NO,
    "v502": {0: "Never in union", 1: "Currently in union/living with a man", 2: "Formerly in union"},
    "v536": {0: "Never had sex", 1: "Active in last 4 weeks", 3: "Not active in last 4 weeks - not postpartum"},
    "v626a": {1: "Unmet need for spacing", 2: "Unmet need for limiting", 3: "Using for spacing", 7: "No unmet need"},
}
BIRTHS = [f"b3_{n:02}" for n in range(1, 6)]


def survey(seed=0, count=1500, code="GH6", month=1378):
    random = np.random.default_rng(seed)
    interview, age = month + random.integers(0, 3, count), random.integers(180, 600, count)
    union = np.where(random.random(count) < np.clip(2.6 - age / 120, 0.05, 1), 0, random.choice([1, 1, 1, 2], count))
    dates = interview[:, None] - np.cumsum(random.integers(0, 30, (count, 5)) + 12 * (np.arange(5) > 0), axis=1)
    dates = dates - (np.maximum(age - 400, 0) // 6)[:, None]
    has_it = (np.arange(5) < random.integers(0, 5, count)[:, None]) & (dates > (interview - age + 170)[:, None])
    dates = np.where(has_it, dates, np.nan)
    since = interview - dates[:, 0]
    table = {
        "v000": code,
        "v001": random.integers(1, 20, count),
        "v005": random.integers(300_000, 2_000_000, count),
        "v008": interview,
        "v011": interview - age,
        "v020": 0,
        "v025": random.integers(1, 3, count),
        "v213": random.random(count) < 0.08,
        "v312": random.choice([0, 0, 0, 1, 3, 9], count),
        "v404": since < 17,
        "v405": since < 8,
        "v406": since < 3,
        "v502": union,
        "v536": np.where(
            (union == 0) & ~has_it[:, 0], random.choice([0, 0, 1], count), random.choice([1, 1, 3], count)
        ),
        "v613": random.choice([1, 2, 3, 96], count),
        "v626a": random.choice([1, 2, 3, 7], count),
    }
    deaths = np.where(has_it & (random.random((count, 5)) < 0.2), random.choice([0, 7, 24, 36], (count, 5)), np.nan)
    table |= {name: dates[:, n] for n, name in enumerate(BIRTHS)} | {f"b7_{n + 1:02}": deaths[:, n] for n in range(5)}
    return pd.DataFrame(table).astype({name: float for name in table if name != "v000"})


@pytest.fixture
def imported(cli):
    """The baseline, or nothing if the file is refused; and all that was said."""

    def imported(table, *options, labels=LABELS):
        pyreadstat.write_dta(table, "w.dta", variable_value_labels={k: v for k, v in labels.items() if k in table})
        result = cli("import", "w.dta", *options, "--out", "new.toml", "--force")
        assert result.exit_code in (0, 2)
        text = "" if result.exit_code else Path("new.toml").read_text(encoding="utf-8")
        return tomli.loads(text).get("baseline", {}), text + result.output

    return imported


def renumbered(table, labels, random):
    names = [name for name in labels if name in table and random.random() < 0.7]
    codes = {name: dict(zip(labels[name], random.permutation(len(labels[name])) + 1.0, strict=True)) for name in names}
    new = {name: {int(codes[name][code]): label for code, label in labels[name].items()} for name in names}
    return table.assign(**{name: table[name].map(codes[name]) for name in names}), labels | new


FILTERS = ["v502 == 1", "v502 > 0", "v502 == 0", "b3_01 > 0", "v008 - b3_01 < 24", "v312 > 0", "v312 == 0"]
FILTERS += ["v008 - v011 < 540", "v008 - v011 >= 216", "v213 == 0", "v536 > 0", "v626a < 5"]


@pytest.mark.parametrize("seed", range(36))
def test_each_figure_is_the_originals_or_is_absent_with_a_reason(imported, seed):
    random, table, labels = np.random.default_rng(seed), survey(seed), LABELS
    original, _ = imported(table)
    is_whole = seed % 3 == 0
    if not is_whole:
        table = table.query(FILTERS[seed // 3])
    if random.random() < 0.5:
        table = pd.concat([table, survey(99, 500, *[("GH6", 1340), ("GH5", 1305), ("NG6", 1378)][seed // 3 % 3])])
    if seed % 3 == 2 or seed % 6 == 0:
        spare = ["v001", "v020", "v213", "v404", "v405", "v536", "v613", "v626a", "b3_03", "b3_05", "b7_02"]
        table, is_whole = table.drop(columns=random.choice(spare, 2, replace=False)), False
    table, labels = renumbered(table, labels, random)
    table = table.assign(v005=table.v005 * random.choice([1e-6, 1, 37.5])).sample(frac=1, random_state=seed)

    found, said = imported(
        table[random.permutation(table.columns)], "--country", "Ghana", "--survey", "2014", labels=labels
    )
    assert len(original) > 16 and found.keys() <= original.keys() and (not is_whole or len(found) == len(original))
    for key in original.keys() - {"source"}:
        if key in found:
            assert numbers(found[key]) == approx(numbers(original[key]), abs=0.0011), key
        else:
            assert f"MISSING {key}: " in said or (not found and "w.dta: " in said), key


def numbers(value):
    return np.ravel([*value.values()] if isinstance(value, dict) else value)


@pytest.mark.parametrize(
    ("kept", "women", "figure"),
    [("v502 == 1", "women in union", "prevalence_pct"), ("b3_01 > 0", "mothers", "insusceptibility_months")],
)
def test_an_extract_gives_what_it_can_support(imported, kept, women, figure):
    found, said = imported(survey().query(kept))
    assert figure in found and "tfr" not in found and f"holds only {women}" in said


def test_an_extract_that_hides_its_cut_and_codes_that_nothing_explains(imported):
    table = survey()
    found, said = imported(table.query("v502 == 1").drop(columns="v502"))
    assert "tfr" not in found and "so few are aged 15-19" in said
    found, said = imported(table.assign(v502=table.v502 + 1, v405=table.v405 + 1), labels={})
    assert "tfr" in found and "prevalence_pct" not in found and "v405 and v502 are not the DHS's" in said
    assert "unmet_need_pct" not in imported(table.assign(v626a=table.v626a.where(table.v626a < 5)))[0]
    assert "(Urban only)" in imported(table.query("v025 == 1"))[0]["source"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t: t.assign(**{name: t[name] - 700 for name in ["v008", "v011", *BIRTHS]}), "dated 1956"),
        (lambda t: t.assign(b3_01=t.b3_01 + 120), "impossible dates"),
        (
            lambda t: t.assign(
                **{name: t[name].where(t.v008 - t.v011 > 540) + 25 for name in BIRTHS[1:3]},
                b3_01=(t.v008 - 3).where(t.v008 - t.v011 > 540),
            ),
            "impossible age pattern",
        ),
        (lambda t: t.assign(v005=t.v005 / np.where(t.v025 == 1, 1e6, 1)), "two scales"),
        (lambda t: t.assign(v005=0), "all 0"),
        (lambda t: t.assign(aidsex=1), "only men"),
    ],
)
def test_an_impossible_file_is_refused_by_name(imported, change, cause):
    found, said = imported(change(survey()))
    assert not found and cause in said


def test_a_pause_in_fieldwork_is_no_second_survey(imported):
    later = survey(1, month=1392)
    assert "tfr" in imported(pd.concat([survey(), later.assign(v001=later.v001 + 100)]))[0]
    assert "[[survey]]\nyear = 2014" in imported(pd.concat([survey(), later]))[1]


def test_wanted_fertility_woman_by_woman(imported):
    table = survey()
    wanted = table.copy()
    for index, woman in table.iterrows():
        children = [(woman[name], woman[name.replace("3", "7", 1)]) for name in BIRTHS if woman[name] > 0]
        for position, (date, _) in enumerate(children):
            deaths = [born + age + (6 if age >= 24 else 0) for born, age in children[position + 1 :]]
            if sum(np.isnan(death) or death >= date - 9 for death in deaths) >= woman.v613:
                wanted.loc[index, BIRTHS[position]] = woman.v008 - 37  # out of the three years
    whole = imported(table)[0]
    assert whole["wanted_tfr"] == imported(wanted)[0]["tfr"] < 0.9 * whole["tfr"]


def test_insusceptibility_runs_from_a_stillbirth_too(imported):
    table = survey()
    table = table.assign(p3_01=table.b3_01, p32_01=np.where(table.b3_01 > 0, 1, np.nan))
    live, still = imported(table)[0], table.copy()
    chosen = (still.index % 3 == 0) & (still.b3_02 > 0)
    still.loc[chosen, "p32_01"] = 2
    still.loc[chosen, BIRTHS] = still.loc[chosen, BIRTHS].shift(-1, axis=1)
    found = imported(still)[0]
    assert found["insusceptibility_months"] == live["insusceptibility_months"] and found["tfr"] < live["tfr"]


def test_the_older_unmet_need_is_named_and_gives_way_to_a_published_one(imported, write):
    older = survey().rename(columns={"v626a": "v626"})
    assert "the older definition" in imported(older)[1]
    table = write("IndicatorId,Value,SurveyYear,CountryName\nFP_NADM_W_UNT,29.9,2014,Ghana\n", "t.csv")
    found, said = imported(older, table)
    assert found["unmet_need_pct"] == 29.9 and "older definition" not in said
    assert imported(survey(), table)[0]["unmet_need_pct"] != 29.9


def test_a_title_gives_the_surveys_type(imported, write):
    assert imported(survey().assign(aidsex=2))[0]["source"] == "Ghana 2014 AIS"
    malaria = survey().drop(columns=["v312", "v502"])
    table = write("IndicatorId,Value,SurveyYear,CountryName,SurveyId\nCN_BFDR_C_MDA,20,2014,Ghana,GH2014MIS\n", "t.csv")
    assert [imported(malaria, *more)[0]["source"] for more in ([], [table])] == ["Ghana 2014 survey", "Ghana 2014 MIS"]


@pytest.mark.parametrize("is_sound", [True, False])
def test_a_zip_packed_with_deflate64(imported, cli, monkeypatch, is_sound):
    inflate64 = pytest.importorskip("inflate64", reason="inflate64 has no wheel for this Python")
    expected, data, packer = imported(survey())[0], Path("w.dta").read_bytes(), inflate64.Deflater()
    packed = packer.deflate(data) + packer.flush()
    with zipfile.ZipFile("w.zip", "w") as archive:
        archive.writestr("GHIR72FL.DTA", packed)
    content = bytearray(Path("w.zip").read_bytes())
    for method in (8, content.rindex(b"PK\x01\x02") + 10):
        struct.pack_into("<H4xIII", content, method, 9, zlib.crc32(data) ^ (not is_sound), len(packed), len(data))
    Path("w.zip").write_bytes(content)
    result = cli("import", "w.zip", "--out", "zip.toml")
    assert tomli.loads(Path("zip.toml").read_text())["baseline"] == expected if is_sound else "damaged" in result.stderr
    monkeypatch.setitem(sys.modules, "inflate64", None)
    assert "Unpack it yourself" in cli("import", "w.zip", "--out", "other.toml").stderr


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("pooled.dta --survey 2008", {"year": 2008, "tfr": 3.333}),
        ("two_countries.dta --country Nigeria", {"source": "Nigeria 2014 DHS"}),
        ("renumbered.dta", {"prevalence_pct": 42.857, "in_union_pct": [70] * 7}),
        ("married.dta", {"tfr": None, "prevalence_pct": 42.857}),
        ("both_sexes.dta", {"tfr": 4.659}),
        ("nepal96.dta", {"year": 1996}),
        ("latest.csv --survey latest", {"tfr": 4.2, "prevalence_pct": 25}),
    ],
)
def test_the_files_that_were_misread(cli, command, expected):
    name, *options = command.split()
    cli("import", shared(f"faults/dhs/{name}"), *options, "--out", "new.toml")
    baseline = tomli.loads(Path("new.toml").read_text(encoding="utf-8"))["baseline"]
    assert {key: baseline.get(key) for key in expected} == expected


def test_a_region_with_no_weight_is_given_its_true_cause(cli):
    table = survey()
    table.loc[table.v025 == 2, "v005"] = 0
    pyreadstat.write_dta(table, "w.dta", variable_value_labels=LABELS)
    said = cli("import", "w.dta", "--by", "residence", "--out", "t.csv").stdout
    assert "all 0" in said and "too few" not in said and [row["place"] for row in csv_rows("t.csv")] == ["Urban"]
