"""One known population, laid out at random as statistical offices lay theirs out."""

import csv
import io
import random
from dataclasses import dataclass
from itertools import pairwise, product

WORDS = [
    {"age": "Age group", "sex": "Sex", "place": "Region", "year": "Year", "area": "Residence", "count": "Population"}
    | {"F": "Female", "M": "Male", "both": "Both sexes", "all": "Total", "to": "-", "open": "+"},
    {"age": "Groupe d'âges", "sex": "Sexe", "place": "Région", "year": "Année", "area": "Milieu", "count": "Effectif"}
    | {"F": "Femmes", "M": "Hommes", "both": "Ensemble", "all": "Total", "to": " à ", "open": " ans et plus"},
    {"age": "Edad", "sex": "Sexo", "place": "Provincia", "year": "Año", "area": "Zona", "count": "Población"}
    | {"F": "Mujeres", "M": "Hombres", "both": "Total", "all": "Total", "to": " a ", "open": " y más"},
]
PLACES = ("Malé", "Isla Mujeres", "Côte Sud", "North")
ALL = None


@dataclass
class Layout:
    text: str
    place: str | None  # to ask for
    women: list[int]  # by age group
    men: list[int]
    starts: list[int]


def layout(seed):
    dice = random.Random(seed)
    words = dice.choice(WORDS)
    starts = dice.choice([list(range(0, 85, 5)), [0, 1, *range(5, 90, 5)], list(range(0, 80, 10)), list(range(81))])
    values = {"age": starts, "sex": dice.choice([["F", "M"], ["M", "F"]])}
    for name, own in (
        ("place", PLACES[: dice.choice([2, 3, 4])]),
        ("year", [2009, 2019]),
        ("area", ["Urban", "Rural"]),
    ):
        if dice.random() < (0.7 if name == "place" else 0.3):
            values[name] = list(own)
    scale = dice.choice([300, 2000, 90_000])
    people = {cell: dice.randint(scale // 2, scale) for cell in product(*values.values())}
    names = list(values)

    def count(chosen):
        return sum(
            people[cell] for cell in product(*(values[n] if chosen.get(n) is ALL else [chosen[n]] for n in names))
        )

    shown = {name: list(own) for name, own in values.items()}
    for name in (name for name in names if name != "year" and dice.random() < 0.6):
        shown[name].insert(dice.choice([0, len(shown[name])]), ALL)
    ages = {
        first: f"{first}{words['to']}{end - 1}" if end > first + 1 else str(first) for first, end in pairwise(starts)
    }

    def label(name, value):
        if value is ALL:
            return words["both" if name == "sex" else "all"]
        return ages.get(value, f"{value}{words['open']}") if name == "age" else words.get(value, str(value))

    order = dice.sample(names, len(names))
    across = order[: dice.choice([0, 1, 1, 2])]
    across = [name for name in across if name != "age" or len(starts) < 30]
    down = [name for name in order if name not in across]
    rows = _rows(dice, words, across, down, shown, label, count)
    rows = [["Table 4: Population by age and sex"], []] * dice.randint(0, 1) + rows
    rows += [[], ["Source:"], ["National statistical office, 2021"], ["* Provisional"]] * dice.randint(0, 1)
    width, text = max(map(len, rows)) * dice.randint(0, 1), io.StringIO()
    csv.writer(text, delimiter=dice.choice(",;\t")).writerows(row + [""] * (width - len(row)) for row in rows)

    place = dice.choice(shown["place"]) if "place" in values else ALL
    by_sex = [[count({"age": age, "sex": sex, "place": place, "year": 2019}) for age in starts] for sex in "FM"]
    return Layout(text.getvalue(), place, *by_sex, starts)


def _rows(dice, words, across, down, shown, label, count):
    columns = list(product(*(shown[name] for name in across)))
    is_once, is_stacked = dice.random() < 0.5, len(down) > 1 and dice.random() < 0.35
    number = dice.choice([str, "{:,}".format, lambda n: f"{n:,}".replace(",", " ")])

    def counts(chosen):
        return [number(count(chosen | dict(zip(across, column, strict=True)))) for column in columns]

    def written(cells, before):
        """Blank where it only repeats."""
        same = next((n for n in range(len(cells)) if not (is_once and before) or cells[n] != before[n]), len(cells))
        return [""] * same + cells[same:]

    tiers = [[label(name, value) for name, value in zip(across, column, strict=True)] for column in columns]
    tiers = [written(own, before) for before, own in pairwise([None, *tiers])]
    stub = [words[down[-1]]] if is_stacked else [words[name] for name in down]
    stub = [""] * len(stub) if across and dice.random() < 0.25 else stub
    header = [list(tier) for tier in zip(*tiers, strict=True)] or [[words["count"]]]
    at = dice.randrange(len(header))
    rows = [(stub if n == at else [""] * len(stub)) + tier for n, tier in enumerate(header)]
    before, has_totals = None, dice.random() < 0.5 and "year" not in down[1:]
    for cell in product(*(shown[name] for name in down)):
        labels = [label(name, value) for name, value in zip(down, cell, strict=True)]
        chosen = dict(zip(down, cell, strict=True))
        if is_stacked:
            changed = next(n for n in range(len(down)) if not before or labels[n] != before[n])
            for n in range(changed, len(down) - 1):
                above = dict(list(chosen.items())[: n + 1])
                rows.append([labels[n], *(counts(above) if has_totals and ALL not in shown[down[n + 1]] else [])])
            rows.append([labels[-1], *counts(chosen)])
        else:
            rows.append([*written(labels, before), *counts(chosen)])
        before = labels
    return rows
