"""plan.zip, as people make it and as it may be abused."""

import gc
import io
import unicodedata
import zipfile

import pytest
from PIL import Image

import projector
from projector.sources import packed_plan
from support import PAKISTAN, toml

CENSUS = (
    "Age,Male,Female\n"
    + "".join(f"{age}-{age + 4},{9000 - 90 * age},{9100 - 80 * age}\n" for age in range(0, 80, 5))
    + "80+,500,700\n"
)
PEOPLE = sum(18_100 - 170 * age for age in range(0, 80, 5)) + 1200


def plan(census="census.csv", **top):
    population = {"table": census, "unit": "persons"}
    return toml(PAKISTAN, goals=[{"tfr": 3, "year": 2025}], country="Pakistan", population=population, **top)


def pack(members, name="plan.zip", compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(name, "w", compression) as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    return name


@pytest.mark.parametrize(
    "members",
    [
        {"plan.toml": plan(), "census.csv": CENSUS},
        {"My plan/": "", "My plan/P.TOML": plan(), "My plan/Census.CSV": CENSUS, "__MACOSX/My plan/._P.TOML": "x"},
        {"plans\\p.toml": plan("..\\data\\census.csv"), "data\\census.csv": CENSUS},
        {"./p.toml": plan("C:/Users/me/census.csv"), "./census.csv": CENSUS},
        {"p.toml": plan("recensé.csv").encode("utf-16"), unicodedata.normalize("NFD", "recensé.csv"): CENSUS},
    ],
)
def test_a_plan_is_read_however_it_was_packed(members):
    assert projector.run(projector.load(pack(members))).projection["population"][0] == pytest.approx(PEOPLE)


def test_every_command_takes_it(cli, cli_json, tmp_path):
    Image.new("RGB", (9, 9)).save(logo := io.BytesIO(), "PNG")
    pack({"p.toml": plan(brief={"logo": "logo.png"}), "census.csv": CENSUS, "logo.png": logo.getvalue()})
    assert "plan.zip is valid" in cli("check", "plan.zip").stdout
    assert cli_json("run", "plan.zip", "--set", "baseline.tfr=3.7")["baseline"]["tfr"] == 3.7
    assert (
        cli(
            "sweep",
            "plan.zip",
            "--x",
            "prevalence_pct=30:50",
            "--y",
            "effectiveness=0.8:0.9",
            "--no-plots",
            "--out",
            "s",
        ).exit_code
        == 0
    )
    assert cli("brief", "plan.zip", "--format", "html").exit_code == 0
    assert "data:image/png" in (tmp_path / "outputs/plan/brief_en.html").read_text("utf-8")
    pack({"p.toml": toml(PAKISTAN, areas={"table": "a.csv"}), "a.csv": "Region,TFR\nUp,5.1\nDown,2.5\n"}, "areas.zip")
    assert list(cli_json("run", "areas.zip")["areas"]) == ["Up", "Down"]


@pytest.mark.parametrize("name", ["census.csv", "../census.csv", "{folder}/census.csv"])
def test_it_reads_nothing_outside_itself(write, tmp_path, name):
    write(CENSUS, "census.csv")
    (tmp_path / "in").mkdir()
    for place in ("plan.zip", "in/plan.zip"):
        with pytest.raises(projector.InputError, match="not in the packed plan"):
            projector.load(pack({"p.toml": plan(name.format(folder=tmp_path))}, place))


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"p.toml": "", "../up.csv": ""}, "leads outside"),
        ({"p.toml": "", "/etc/x": ""}, "leads outside"),
        ({"p.toml": "", "C:\\x.csv": ""}, "leads outside"),
        ({"a.csv": ""}, "no scenario file"),
        ({"a.toml": "", "b.toml": ""}, "a.toml and b.toml"),
        ({"a.toml": "", "x.csv": "", "X.csv": ""}, "two files named"),
        ({"a.toml": "", **{f"{n}.csv": "" for n in range(100)}}, "limit of 100 files"),
        ({"a.toml": "", **{f"{n:0200}": "" for n in range(5000)}}, "limit of 100 files"),
        ({"a.toml": "", "big.csv": bytes(2 * 1024 * 1024)}, "unpacks to more than the limit"),
    ],
)
def test_a_bad_one_is_refused_and_nothing_is_written(members, cause, monkeypatch, tmp_path):
    monkeypatch.setattr(packed_plan, "MAX_MEGABYTES", 1 if "big.csv" in members else 300)
    with pytest.raises(projector.InputError, match=f"plan.zip: .*{cause}"):
        projector.load(pack(members))
    assert [path.name for path in tmp_path.iterdir()] == ["plan.zip"]


def test_damage_anywhere_is_explained(write):
    whole = write(b"", "plan.zip")
    pack({"p.toml": plan(), "census.csv": CENSUS})
    content = whole.read_bytes()
    for position in range(0, len(content), 5):
        whole.write_bytes(content[:position] + bytes([content[position] ^ 0x55]) + content[position + 1 :])
        try:
            people = projector.run(projector.load(whole)).projection["population"][0]
        except projector.InputError:
            continue
        assert people == pytest.approx(PEOPLE)
    for broken in (content[:-30], b"PK, and no more"):
        with pytest.raises(projector.InputError, match="damaged"):
            projector.load(write(broken, "plan.zip"))


def test_a_member_s_problem_is_under_its_own_name_and_its_copy_goes_with_the_study(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    with pytest.raises(projector.InputError, match=r"^census\.csv"):
        projector.load(pack({"p.toml": plan(), "census.csv": "nothing"}))
    gc.collect()
    assert list(scratch.iterdir()) == []


def test_a_scenario_file_that_is_only_named_zip_still_opens(write):
    assert projector.run(projector.load(write(toml(PAKISTAN), "plan.zip"))).baseline["tfr"] == 3.6
