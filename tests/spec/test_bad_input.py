import pickle
import random

import pytest

import projector
from support import ASFR, BANGLADESH, IN_UNION, ROOT, toml

GOAL = {"tfr": 2.1, "year": 2020}


def baseline(**changes):
    return toml(BANGLADESH | changes)


def scenario(**keys):
    return toml(scenarios=[keys])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (baseline(prevalance_pct=50), ["line 9, baseline.prevalance_pct", "Did you mean prevalence_pct?"]),
        (baseline(method_mix_pct={"implants": 100}), ["method_mix_pct.implants", "Did you mean implant?"]),
        (toml().replace("2.7", "nan"), ["line 3, baseline.tfr", "nan", "0.1 to 15"]),
        (toml().replace("55.8", "-inf"), ["line 4", "-inf", "0 to 100"]),
        (baseline(prevalence_pct=120), ["120", "0 to 100"]),
        (baseline(prevalence_pct=10**400), ["out of range"]),
        (baseline(prevalence_pct=True), ["true is not a number"]),
        (baseline(prevalence_pct="55,8"), ["decimal comma"]),
        (baseline(effectiveness=88), ["Did you mean 0.88?"]),
        (baseline(year=None), ["line 1, baseline.year", "missing"]),
        (baseline(year=2007.5), ["2007.5 is not a year"]),
        (baseline(in_union_pct=[1, 2]), ["has 2 values", "seven"]),
        (baseline(in_union_pct=[*IN_UNION[:6], 101]), ["at ages 45-49", "101"]),
        (baseline(in_union_pct=[35, 1, 79, 9, 91, 2, 93, 2, 92, 3, 88, 9, 85, 8]), ["decimal comma"]),
        (baseline(in_union_pct=[5, 0, 9, 9, 9, 9, 9], asfr_per_1000=ASFR), ["0 at an age that has births"]),
        (baseline(tfr=None, asfr_per_1000=[rate / 1000 for rate in ASFR], total_abortion_rate=0), ["per 1,000"]),
        (baseline(tfr=None, marriage_index=None), ["no tfr", "marriage_index or in_union_pct"]),
        (baseline(marriage_index=0), ["baseline.marriage_index", "above 0"]),
        (baseline(prevalence_pct=99, effectiveness=1), ["contraception_index", "0 or below"]),
        (baseline(method_use_pct={"pill": 57}), ["57.0%", "55.8%"]),
        (baseline(method_use_pct={"pill": 50}, modern_prevalence_pct=45), ["modern methods", "45.0%"]),
        (baseline(modern_prevalence_pct=60), ["60 is more than prevalence_pct"]),
        (baseline(method_use_pct={"pill": 50}, method_mix_pct={"pill": 100}), ["keep one"]),
        (baseline(end_year=2030), ["top of the file"]),
        (scenario(prevalence_pct=65), ["65 has no year"]),
        (scenario(prevalence_pct={}), ["either values by year"]),
        (scenario(prevalence_pct={2020: 60, "change_per_year": 1}), ["either values by year"]),
        (scenario(prevalence_pct={"change_per_yr": 1}), ["Did you mean change_per_year?"]),
        (scenario(prevalence_pct={"change_per_year": 1}), ["end_year"]),
        (scenario(prevalence_pct={2000: 60}), ["line 11", "2000 is before the baseline year"]),
        (scenario(prevalence_pct={2007: 60}), ["cannot be 60 in 2007"]),
        (scenario(prevalence_pct={2010: 60}, start_year=2012), ["cannot be 60 in 2010"]),
        (scenario(prevalence_pct={2300: 60}), ["the limit is 200"]),
        (scenario(breastfeeding_months={2020: 12}), ["no baseline value"]),
        (scenario(unmet_need_pct={2020: 10}), ["cannot move this"]),
        (scenario(modern_prevalence_pct={2020: 60}), ["no baseline value", "method_use_pct"]),
        (scenario(prevalence_pct={2020: 60}, contraception_index={2020: 0.4}), ["cannot both move"]),
        (scenario(shape="curvy"), ['"curvy"', "s-curve"]),
        (scenario(name="baseline"), ["duplicate"]),
        (scenario(name="a\x1b[2J"), ["control character"]),
        (toml(scenarios=[{"name": "Expansion"}, {"extends": "Expansoin"}]), ['Did you mean "Expansion"?']),
        (toml(scenarios=[{}, {}]), ["line 12", "duplicate"]),
        (toml(scenarios=[{}], goals=[GOAL | {"name": "A"}]), ["duplicate"]),
        (toml(scenarios=[{"extends": "B"}, {"name": "B", "extends": "A"}]), ['cycle: "A" extends "B" extends "A"']),
        (toml(scenarios=[{"name": str(n)} for n in range(501)]), ["501", "the limit is 500"]),
        (toml(scenarios=[{}]).replace("[[scenario]]", "[scenario]"), ["double brackets"]),
        (
            toml(BANGLADESH | {"method_mix_pct": {"pill": 100}}, [{"method_mix_pct": {2030: {"pill": 60, "iud": 52}}}]),
            ['line 12, scenario "A", method_mix_pct in 2030: the shares add up to 112; they must add up to 100.'],
        ),
        (toml(BANGLADESH | {"in_union_pct": IN_UNION}, [{"in_union_pct": {2020: 70}}]), ["list of seven"]),
        (toml(BANGLADESH | {"effectiveness": None}, goals=[GOAL]), ["without effectiveness or method_mix_pct"]),
        (toml(scenarios=[{"contraception_index": {2020: 0.4}}], goals=[GOAL | {"scenario": "A"}]), ["both move"]),
        (toml(goals=[GOAL | {"year": 2007}]), ["must be after the baseline year"]),
        (toml(goals=[GOAL], end_year=2015), ["after end_year"]),
        (toml(goals=[GOAL | {"tfr": "low"}]), ['"low"', "replacement"]),
        (toml(goals=[GOAL | {"limit": 101}]), ["limit", "0 to 100"]),
        (toml(format=2, novelty=1), ["format 2 is newer"]),
        (toml(model="bongarts-1983"), ["Did you mean bongaarts-1983?"]),
        (toml(methods={"ring": {"modern": True}}), ["needs an effectiveness"]),
        (toml().replace("55.8", "55,8"), ["line 4", "decimal comma"]),
        (scenario(prevalence_pct={2020: 65.5}).replace("65.5", "65,5"), ["line 11", "decimal comma"]),
        (toml().replace("55.8", "55.8%"), ["bare %"]),
        ("title = \u201cPlan\u201d\n" + toml(), ["line 1", "curly quotes"]),
        ("title = My plan\n" + toml(), ["double quotes"]),
        (toml() + "tfr = 3\n", ["line 9", "second time"]),
        ("", ["needs a [baseline]"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_one_mistake_gives_one_message_that_names_it(refusal, text, words):
    message = refusal(text)
    assert "plan.toml has 1 problem:" in message
    for word in words:
        assert word in message


def test_problems_of_every_kind_come_at_once_in_the_order_of_the_file(refusal):
    message = refusal("""title = \u201cPlan\u201d
[baseline]
year = 2007
tfr = 2,7
prevalance_pct = 55.8
effectiveness = 1.5
in_union_pct = [
  35, 80,  # a comment with = and [ in it
  91, 193,
  92, 89, 86,
]
[[scenario]]
name = '''A'''
extends = "A"
prevalence_pct = { 2001 = 60, 2020 = 165 }
[scenario.breastfeeding_months]
2020 = 12
[[goal]]
tfr = nan
year = 2020
scenario = "B"
""")
    lines = [int(line.split()[1].strip(",:")) for line in message.splitlines()[1:]]
    assert lines == [1, 4, 5, 6, 9, 14, 15, 15, 16, 19, 21]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"#" * (5 * 1024 * 1024 + 1), "5 MB"),
        (b"PK\x03\x04\x00\x00\x81\x8d" * 9, "not plain text"),
        (b"a = " + b"[" * 5000, "nested"),
        (b"a = " + b"9" * 5000, "too long"),
        ('title = "\u041f\u043b\u0430\u043d"'.encode("cp1251"), "Save the file as UTF-8"),
        ('title = "C\u00f4te'.encode() + b'\xe9"', "Save the file as UTF-8"),
        (b"".join(b"key%d = 1\n" % n for n in range(5000)), "more than 200 problems"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_not_scenarios(refusal, content, cause):
    assert cause in refusal(content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_encodings_give_the_same_result(run, encoding, newline):
    text = toml(goals=[GOAL], title="C\u00f4te d\u2019Ivoire")
    results = run(text.replace("\n", newline).encode(encoding))
    assert results == run(text)
    assert results["title"] == "C\u00f4te d\u2019Ivoire"


def test_percent_signs_and_pasted_spaces_are_accepted(run):
    assert run(baseline(prevalence_pct="55.8%").replace(" = ", "\u00a0=\u00a0")) == run(toml())


def test_an_error_can_cross_processes():
    with pytest.raises(projector.InputError) as caught:
        projector.load("bangladesh_2002.toml")
    assert "Did you mean bangladesh_2020.toml?" in str(pickle.loads(pickle.dumps(caught.value)))


JUNK = [
    "0",
    "1",
    "100",
    "-1",
    "1e-300",
    "nan",
    '""',
    '"x"',
    "[]",
    "[1]",
    "{}",
    "{ a = 1 }",
    "[{}]",
    "true",
    "2020-01-01",
]
JUNK += ["[0, 0, 0, 0, 0, 0, 0]", "{ 2020 = 0 }", "{ 2020 = {} }", "{ pill = 0 }", "[", '"', "2007"]


@pytest.mark.parametrize("path", sorted((ROOT / "scenarios").glob("*.toml")), ids=lambda path: path.stem)
def test_a_damaged_example_runs_or_is_refused(run, path):
    choose = random.Random(path.stem)
    original = [line for line in path.read_text(encoding="utf-8").splitlines() if line and line[0] != "#"]
    for _ in range(150):
        lines = list(original)
        for position in choose.sample(range(len(lines)), choose.randint(1, 3)):
            key = choose.choice([lines[position]] * 3 + [choose.choice(original)]).split("=")[0].strip("[] ")
            lines[position] = choose.choice(["", *(f"{key} = {junk}" for junk in JUNK)])
        try:
            results = run("\n".join(lines))
        except projector.InputError as error:
            assert "plan.toml" in str(error)
        else:
            assert all(row["tfr"] >= 0 for rows in results["scenarios"].values() for row in rows)
