"""The grid of methods: each one's use in the survey, and its prices."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from projector.app.answer import Answer
from projector.app.forms.fields import Group, grid_field
from projector.app.forms.grid import Column, Either, Grid, Row, plain_name, refuse
from projector.app.open_plan import PlanState
from projector.language import t
from projector.model.methods import LABELS
from projector.problems import Location, Problem, quoted, shorten
from projector.report.brief.inputs import SETTINGS
from projector.report.text.labels import currency_of, method_label, sentence_case, sentences
from projector.sources.dhs.method_labels import method_of
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, QUANTITIES
from projector.spec.values import ROUNDING_POINTS

_USE, _PRICES = 1, {2: "cost_per_user", 3: "cost_per_acceptor"}
_MONEY = r"price|cost|prix|cout|tarif"
_PER_UNIT = r"\b(units?|unitaires?|unites?|cycles?|doses?|vials?|pieces?|injections?|plaquettes?|commodit\w+|total)\b"
# The names that the DHS's English labels do not cover, in plain words. The first match decides.
_OTHER_NAMES = (
    (r"preservatif feminin|urgence|jours fixes|collier|spermicid|\b(sdm|ec)\b", "other_modern"),
    (r"sterilisation feminine|ligature|tubectom", "female_sterilization"),
    (r"sterilisation masculine", "male_sterilization"),
    (r"\bdiu\b|sterilet|\biu[ds]s\b", "iud"),
    (r"[a-z]planon|levoplant", "implant"),
    (r"depo provera|noristerat|\bnet en\b", "injectable"),
    (r"preservatif", "condom"),
    (r"\bmama\b", "lam"),
    (r"retrait|coit", "withdrawal"),
    (r"\b(coc|pop)s?\b|oral contracep|contracepti\w+ ora", "pill"),
)
_UNCLEAR = re.compile(r"(others?|autres?)( methode?s?)?")  # modern or traditional


def method_groups(answer: Answer, starts_open: bool = False) -> Iterator[Group]:
    file, methods = answer.file, answer.findings.methods
    whole = METHOD_MIX if METHOD_MIX in file.baseline.stated else METHOD_USE
    levels = given if isinstance(given := file.baseline.stated.get(whole), dict) else {}
    labels = {name: method_label(method) for name, method in methods.items()}
    prices = {name: [getattr(file.methods.get(name), key, None) for key in _PRICES.values()] for name in methods}
    values = [
        [labels[name], levels.get(name), *(None if isinstance(own, dict) else own for own in prices[name])]
        for name in methods
    ]
    hints = [["", "", *(t("by source") if isinstance(own, dict) else "" for own in prices[name])] for name in methods]
    use_unit = t(QUANTITIES[whole].unit) if levels else t("% of women in union, or % of users")
    price = [sentence_case(t(SETTINGS[key][0])) for key in _PRICES.values()]
    columns = [
        Column(t("Method"), "text", r"^(contracepti\w+ )?method(s|es?)?$"),
        Column(t("Use"), "number", rf"^(?!.*({_MONEY})).*(pct|\buse|mix|share|part|utilis|preval|repart)", use_unit),
        Column(
            price[0],
            "amount",
            rf"({_MONEY}).*(user|year|annual|cyp|utilisat|\ban\b|annee|annuel)|annual ({_MONEY})",
            currency_of(answer.findings),
        ),
        Column(
            price[1],
            "amount",
            rf"({_MONEY}).*(start|accept|insert|procedure|pose|debut|demarr)",
            currency_of(answer.findings),
        ),
    ]
    named = partial(_method_named, labels)

    def price_column(label: str) -> int:
        return 3 if (name := named(label)) and methods[name].is_long_acting else 2

    def units_priced(label: str) -> float:
        if (name := named(label)) is None:
            return 0
        return 1 if methods[name].is_long_acting else methods[name].units_per_year

    def cell_of(filled: list[int], location: Location) -> tuple[int | None, int | None] | None:
        match location:
            case ("baseline", key, *method) if key in (METHOD_USE, METHOD_MIX):
                return list(methods).index(str(method[0])) if method and method[0] in methods else None, _USE
            case ("methods", str(name), key, *_) if name in methods and key in _PRICES.values():
                return list(methods).index(name), 2 + list(_PRICES.values()).index(str(key))
        return None

    grid = Grid(
        columns,
        values,
        partial(_apply, answer, labels),
        cell_of,
        can_grow=False,
        hints=hints,
        key_of=named,
        whole_column=_USE,
        whole_sums=[
            100,
            1,
            *(level for key in (MODERN, PREVALENCE) if (level := answer.findings.typed_baseline.figure(key))),
        ],
        either=Either(2, t("Cost, as suits each method"), _MONEY, price_column, t("Price of one unit"), units_priced),
        doubtful=(
            _PER_UNIT,
            t(
                'Pills, injectables and condoms need the cost of a whole year. Choose "Price of one unit" to have it '
                "worked out from the units that a woman needs."
            ),
        ),
    )
    help = t(
        "Figures that add up to 100 are taken as shares of users; shares of modern users become % of women in union. "
        "A pasted mix replaces the old one. Price implants, IUDs and sterilization for each woman who starts, and the "
        "others for a whole year of use."
    )
    field = grid_field("methods", t("Methods and prices"), grid, sentences(help, price_year_sentence(answer)))
    yield Group("methods", t("Methods and prices"), [field], is_collapsed=True, starts_open=starts_open)


def price_year_sentence(answer: Answer) -> str:
    return t("Give the prices of {year}.", year=answer.findings.money.price_year)


def _method_named(labels: Mapping[str, str], typed: str) -> str | None:
    words = plain_name(typed)
    if not isinstance(words, str) or _UNCLEAR.fullmatch(words):
        return None
    own = (name for name, label in labels.items() if words in map(plain_name, (label, name, LABELS.get(name, ""))))
    others = (name for pattern, name in _OTHER_NAMES if re.search(pattern, words))
    return next(own, next(others, None)) or (None if words.isdecimal() else method_of(-1, words)) or None


def _apply(answer: Answer, labels: Mapping[str, str], state: PlanState, rows: list[Row]) -> PlanState:
    """Several rows may be one method to us, such as two kinds of implant."""
    by_method: dict[str, list[Row]] = {name: [row] for name, row in zip(labels, rows, strict=False)}
    problems: list[Problem] = []
    for row in (row for row in rows[len(labels) :] if not row.is_blank):
        if name := _method_named(labels, row.values[0] or ""):
            by_method[name].append(row)
        else:
            message = t(
                "{typed} is not a known method. Give it the name of a row above, or remove its row.",
                typed=quoted(shorten(row.values[0] or "")),
            )
            problems.append(row.problem(0, message))
    for name, own in by_method.items():
        for column, key in _PRICES.items():
            prices = {row.values[column] for row in own} - {None}
            if len(prices) > 1:
                message = t(
                    "these rows are all {method}, which can have one price. Enter their average once.",
                    method=quoted(labels[name]),
                )
                problems += [row.problem(column, message) for row in own if row.values[column] is not None]
            elif any(column in row.changed for row in own):
                state = state.with_key(("methods", name, key), next(iter(prices), None))
    refuse(problems)
    if not any(_USE in row.changed for row in rows):
        return state
    figures = {
        name: [row.values[_USE] for row in own if row.values[_USE] is not None] for name, own in by_method.items()
    }
    refuse([row.problem(_USE, t("it cannot be negative.")) for row in rows if (row.values[_USE] or 0) < 0])
    return _with_use(state, answer, {name: round(sum(own), 9) for name, own in figures.items() if own}, rows)


def _with_use(state: PlanState, answer: Answer, levels: dict[str, Any], rows: list[Row]) -> PlanState:
    """No prevalence comes near 100, so the sum tells shares of users from shares of women."""
    stated, total = answer.file.baseline.stated, sum(levels.values())
    modern, prevalence = stated.get(MODERN), stated.get(PREVALENCE)
    if abs(total - 1) <= ROUNDING_POINTS / 100 and len(levels) > 1 and isinstance(prevalence, float) and prevalence > 5:
        levels, total = {name: round(100 * level, 9) for name, level in levels.items()}, 100 * total
    whole, are_shares = METHOD_USE, abs(total - 100) <= ROUNDING_POINTS
    are_modern = all(answer.findings.methods[name].modern for name, level in levels.items() if level)
    if are_shares and are_modern and isinstance(modern, float):
        levels = {name: round(modern * level / total, 4) for name, level in levels.items()}
    elif are_shares:
        whole = METHOD_MIX
    elif isinstance(prevalence, float) and total > prevalence + ROUNDING_POINTS:
        message = t(
            "the figures add up to {total:.1f}. Shares of users must add up to 100, and shares of women in union to no "
            "more than the prevalence, {prevalence:g}.",
            total=total,
            prevalence=prevalence,
        )
        refuse([row.problem(_USE, message) for row in rows if row.values[_USE] is not None])
    state = state.without("baseline", METHOD_MIX if whole == METHOD_USE else METHOD_USE)
    if not (written := state.at("baseline", whole)) or not levels:
        return state.with_key(("baseline", whole), levels or None)
    for name in dict.fromkeys([*levels, *written]):  # one at a time, so that each keeps its comment
        if levels.get(name) != written.get(name):
            state = state.with_key(("baseline", whole, name), levels.get(name))
    return state
