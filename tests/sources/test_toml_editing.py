import copy
import random

import pytest
import tomli

from projector.sources.examples import EXAMPLES
from projector.sources.toml_editing import with_value
from projector.sources.toml_file import value_at

SCATTERED = """\
# Top
title = "x # y"

[[scenario]]
name = "A"
prevalence_pct = { 2020 = 65 }      # why
in_union_pct.2020 = [
  1, # young
  2,
]

# The goal comes between
[[goal]]
tfr = 2.1

[[scenario]]
name = 'B'
[scenario.method_mix_pct.2020]
pill = 60  # survey
iud = 40"""


def test_only_the_value_changes():
    changed = with_value(SCATTERED, ("scenario", 0, "prevalence_pct", "2020"), 60.25)
    assert changed == SCATTERED.replace("65 }      #", "60.25 }   #") + "\n"


def test_a_new_key_goes_above_the_next_table_s_comment():
    changed = with_value(SCATTERED, ("scenario", 0, "shape"), "step")
    assert ']\nshape = "step"\n\n# The goal comes between\n[[goal]]' in changed


def test_a_new_table_follows_the_last_of_its_kind():
    changed = with_value(SCATTERED, ("goal", 1), {"name": 'a "b"\\', "tfr": 3.0})
    assert 'tfr = 2.1\n\n[[goal]]\nname = "a \\"b\\"\\\\"\ntfr = 3\n\n[[scenario]]' in changed


def test_comments_inside_a_list_outlive_it():
    assert "= [5, 6]  # young\n" in with_value(SCATTERED, ("scenario", 0, "in_union_pct", "2020"), [5, 6])


def _locations(value, location=()):
    yield location
    if isinstance(value, dict) or (isinstance(value, list) and value and isinstance(value[0], dict)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from _locations(value[key], (*location, key))


def _without_empty_tables(value):
    if isinstance(value, dict):
        return {key: kept for key, item in value.items() if (kept := _without_empty_tables(item)) not in ({}, [])}
    return [_without_empty_tables(item) for item in value] if isinstance(value, list) else value


INLINE = 'scenario = [{ name = "A", tfr = { 2020 = 2 } }, { name = "B" }]\nbaseline.tfr = 3\nbaseline.year = 2000\n'


@pytest.mark.parametrize(
    "text", [SCATTERED, INLINE, *(path.read_text("utf-8") for path in EXAMPLES.glob("*.toml"))], ids=len
)
def test_any_change_reads_back_as_the_same_change_to_a_dict(text):
    chance, document = random.Random(16), tomli.loads(text)
    for _ in range(60):
        location = chance.choice([*_locations(document)][1:])
        old, value = value_at(document, location), chance.choice([1.5, "\u00e9 ]#", [1, 2], {"2030": 4}, None])
        if isinstance(location[-1], int):
            location, value = chance.choice([(location, None), ((*location[:-1], 999), {"name": "new"})])
        elif isinstance(old, dict) and value is not None:
            location = (*location, chance.choice(["new key", "z"]))
        expected = copy.deepcopy(document)
        parent = value_at(expected, location[:-1])
        if value is None:
            del parent[location[-1]]
        elif isinstance(parent, list):
            location = (*location[:-1], len(parent))
            parent.append(value)
        else:
            parent[location[-1]] = value
        assert _without_empty_tables(tomli.loads(with_value(text, location, value))) == _without_empty_tables(expected)
