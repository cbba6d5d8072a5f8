"""Runs the files in cases/, whose README says how to read them."""

import ast
import math
import operator
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import projector
from support import projection_file

CASES = Path(__file__).with_name("cases")
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def calculated(node):
    match node:
        case ast.Constant(value):
            return value
        case ast.UnaryOp(ast.USub(), operand):
            return -calculated(operand)
        case ast.Call(ast.Name("ln"), [argument]):
            return math.log(calculated(argument))
    return OPERATORS[type(node.op)](calculated(node.left), calculated(node.right))


def laid_over(under, over):
    if isinstance(under, dict) and isinstance(over, dict):
        return under | {key: laid_over(under.get(key), value) for key, value in over.items()}
    return over


def population_file(people):
    women = [*np.repeat(people["women"][:-1], 5), people["women"][-1]]
    survival = [*people["child_survival"], *[1] * (81 - len(people["child_survival"])), 1e-12]
    blocks = {"BigPop MV3": [count * people["men_per_woman"] for count in women] + women, "SurvRate MV2": survival * 2}
    return projection_file(**blocks, **{"SexBirthRatio MV": [people["boys_per_100_girls"]]})


@pytest.mark.parametrize("path", sorted(CASES.glob("[!_]*.toml")), ids=lambda path: path.stem)
def test_a_worked_case(write, path):
    case = laid_over(*(tomllib.loads(file.read_text(encoding="utf-8")) for file in (CASES / "_common.toml", path)))
    if "country" not in case["plan"]:
        case["plan"].setdefault("population", {})["spectrum"] = write(population_file(case["people"]), "made_up.PJNZ")
    results = projector.run(projector.load(case["plan"]))

    assert case["expect"]
    for expected in case["expect"]:
        why, where, over = (
            expected.pop("why"),
            {"scenario": "baseline"} | expected.pop("where"),
            expected.pop("over", None),
        )
        table = getattr(results, where.pop("table"))
        rows = table.filter(**where)
        assert len(rows) and expected, why
        for key, working in expected.items():
            found = sum(rows[key]) / (sum(table.filter(**where | {"scenario": over})[key]) if over else 1)
            assert found == approx(calculated(ast.parse(f"({working})", mode="eval").body), rel=1e-9, abs=1e-9), (
                why,
                key,
            )
