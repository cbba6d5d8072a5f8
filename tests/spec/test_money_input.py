"""Costs, funding and savings as people type them."""

import re

import pytest

import projector

PLAN = """country = "Kenya"
plan_from = 2027
end_year = 2030
[baseline]
year = 2022
tfr = 3.4
in_union_pct = 60
method_use_pct = { pill = 40 }
[population.groups]
"Primary school" = [6, 11]
[methods]
pill = { cost_per_user = 8, source_mix_pct = { public = 60, private = 40 } }
"""
NEXT_LINE = PLAN.count("\n") + 1
COST, FUNDING = '[[cost]]\nname = "Training"\n', '[[funding]]\nname = "Donor"\n'
BUDGET = '[[goal]]\nyear = 2030\nbudget = "funding"\n'


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (COST + "amount = -5", 2, ['cost "Training", amount', "negative"]),
        (FUNDING + "amount = { 2027 = 5e6, 2028 = -1 }", 2, ['funding "Donor", amount in 2028', "negative"]),
        (COST + "amount = 5e6\nshare_of_services_pct = 3", 0, ['cost "Training"', "both"]),
        (COST, 0, ['cost "Training"', "either"]),
        (FUNDING, 0, ['funding "Donor", amount', "missing"]),
        (FUNDING + "share_of_services_pct = 3", 2, ["unknown key"]),
        ("[[cost]]\namount = 5e6", 0, ["cost number 1, name", "missing"]),
        (COST + "amount = { 2026 = 5e6 }", 2, ["2026 is outside the plan, which runs from 2027 to 2030"]),
        (FUNDING + "amount = { 2031 = 5e6 }", 2, ["2031 is outside the plan", "end_year"]),
        (FUNDING + 'amount = { "2027-2030" = 5e6 }', 2, ["not one year"]),
        (COST + "amount = [5e6, 4e6]", 2, ["is a list"]),
        (COST + "amount = nan", 2, ["finite"]),
        ('[programme]\nfunded_sources = ["pubic"]', 1, ['Did you mean "public"?']),
        ("[programme]\nfunded_sources = []", 1, ["not a list of 1 to 20 sources"]),
        ('condom = { cost_per_user = 3 }\n[programme]\nfunded_sources = ["public"]', 2, ["cost of condom is unknown"]),
        ('[savings]\nper_person = { "Primary scool" = 5 }', 1, ['Did you mean "Primary school"?']),
        ("[savings]\nper_birth = -3", 1, ["savings.per_birth", "negative"]),
        (BUDGET, 2, ["there are none"]),
        (BUDGET + COST + "amount = 2e6\n" + FUNDING + "amount = { 2028 = 7e6 }", 2, ["7,000,000", "of 8,000,000"]),
        (BUDGET + FUNDING + "amount = 0", 2, ["has any money for 2027 to 2030"]),
        (COST + 'amount = "1.2 million"', 2, ["in full"]),
        (COST + 'amount = "$1200000"', 2, ["no words or unit"]),
        (COST + 'amount = "1,200"', 2, ["Write 1200 or 1.2"]),
        (COST + 'amount = "250.000"', 2, ["Write 250000 or 250"]),
        (COST + "amount = 1,200,000", 2, ["cannot hold commas"]),
        (COST + "amount = 1 200 000", 2, ["cannot hold commas"]),
        (COST + "amount = 1.200.000", 2, ["cannot hold commas"]),
        (COST + "amount = { 2027 = 1,200,000, 2028 = 900,000 }", 2, ["cannot hold commas"]),
        (COST + "amount = 1.2 million", 2, ["in full"]),
        (COST + "amount = 1,2 millions", 2, ["in full"]),
    ],
)
def test_a_slip_gets_one_message_with_its_line_and_cause(write, text, line, words):
    with pytest.raises(projector.InputError) as caught:
        projector.load(write(PLAN + text + "\n"))
    assert re.findall(r"line (\d+)", str(caught.value)) == [str(NEXT_LINE + line)], str(caught.value)
    assert all(word in str(caught.value) for word in words), str(caught.value)


def test_funding_needs_prices(refusal):
    message = refusal(PLAN.replace("cost_per_user = 8, ", "") + FUNDING + "amount = 5e6")
    assert f"line {NEXT_LINE}" in message and "no method has a price" in message


@pytest.mark.parametrize("lines", [COST, FUNDING])
def test_the_number_of_lines_has_a_limit(refusal, lines):
    assert "there are 201; the limit is 200" in refusal(PLAN + (lines + "amount = 5e6\n") * 201)


@pytest.mark.parametrize("typed", ['"1,200,000"', '"1.200.000"', '"1 200 000"', '"1\u202f200\u202f000"', "1_200_000"])
def test_thousands_marks_are_read(run, typed):
    assert run(PLAN + FUNDING + f"amount = {typed}")["finance"][0]["funding"] == 1_200_000


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (COST + "amount = 1.2", "only 1.2. Write thousands and millions in full"),
        (COST + "share_of_services_pct = 0.12", "Did you mean 12?"),
        ((FUNDING + "amount = 5e6\n") * 2, "2 lines have this name"),
        ("[savings]\nper_post_abortion_case = 80", "post-abortion care are left out"),
    ],
)
def test_a_likely_slip_draws_a_warning(run, text, words):
    assert any(words in warning for warning in run(PLAN + text)["warnings"])


def test_a_line_is_changed_by_its_name(write):
    study = projector.load(write(PLAN + FUNDING + "amount = { 2027 = 5e6, 2028 = 4e6 }"))
    changed = study.with_changes({"funding.Donor.amount.2028": None, "funding.State": {"amount": 1e6}})
    assert projector.run(changed).finance["funding"].to_list() == [6e6, 1e6, 1e6, 1e6]
