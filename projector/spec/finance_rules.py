"""Rules that join costs, funding and savings to the rest of a file."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from projector.language import marked, t
from projector.problems import Problem, listed, quoted, said_of, suggest
from projector.spec.finance import Line
from projector.spec.places import item_named
from projector.spec.programme import COSTS, NO_SOURCE, ONE_SOURCE
from projector.spec.schema import ScenarioFile
from projector.spec.targets import FUNDING

SMALLEST_PLAUSIBLE_COUNT = 1000  # of users, or of money. An assumption.
_SAME_WITHIN = 1e-4  # of an amount, for sums of figures that were rounded
_NEEDED_FOR_CASES = ("aborted_pct", "unsafe_pct", "needing_care_pct")


def _lines(file: ScenarioFile) -> Iterator[tuple[str, int, Line]]:
    yield from (("cost", position, line) for position, line in enumerate(file.cost))
    yield from (("funding", position, line) for position, line in enumerate(file.funding))


def line_problems(file: ScenarioFile) -> Iterator[Problem]:
    for position, cost in enumerate(file.cost):
        if cost.amount is None and cost.share_of_services_pct is None:
            yield Problem(t("give either an amount or a share_of_services_pct."), ("cost", position))
        elif cost.amount is not None and cost.share_of_services_pct is not None:
            message = t("it has both an amount and a share_of_services_pct. Keep one, or make two lines.")
            yield Problem(message, ("cost", position))
    for position, funding in enumerate(file.funding):
        if funding.amount is None:
            yield Problem(t("this key is missing; add it."), ("funding", position, "amount"))
    for position, goal in enumerate(file.goal):
        if goal.target_value == FUNDING and not file.funding:
            message = t('"funding" stands for the sum of the [[funding]] lines, but there are none. Add one.')
            yield Problem(message, ("goal", position, goal.target.key))


def amount_year_problems(file: ScenarioFile) -> Iterator[Problem]:
    span = {"first": file.first_plan_year, "last": file.last_year}
    for kind, position, line in _lines(file):
        for year in line.amount if isinstance(line.amount, dict) else ():
            if int(year) not in file.plan_years:
                message = t("{year} is outside the plan, which runs from {first} to {last}.", year=year, **span)
                if int(year) > file.last_year:
                    message += " " + t("To make the plan longer, put end_year at the top of the file.")
                yield Problem(message, (kind, position, "amount", year))


def finance_problems(file: ScenarioFile) -> Iterator[Problem]:
    priced = [name for name, own in file.methods.items() if any(_is_priced(getattr(own, key)) for key in COSTS)]
    if file.funding and not priced:
        message = t(
            "funding is set against the cost of services, but no method has a price. "
            "Add cost_per_user or cost_per_acceptor under [methods.NAME]."
        )
        yield Problem(message, ("funding", 0))
    yield from _source_problems(file, priced)
    groups = file.population.groups or {}
    for name in file.savings.per_person or ():
        if name not in groups:
            hint = suggest(quoted(name), map(quoted, groups)) if groups else t("Add it there, with its ages.")
            message = t("[population.groups] has no group of this name. {hint}", hint=hint)
            yield Problem(message, ("savings", "per_person", name))


def _is_priced(price: float | dict[str, float] | None) -> bool:
    return any(price.values()) if isinstance(price, dict) else bool(price)


def _source_problems(file: ScenarioFile, priced: list[str]) -> Iterator[Problem]:
    if (funded := file.programme.funded_sources) is None:
        return
    location, methods = ("programme", "funded_sources"), file.method_table("bongaarts-potter")
    mixes = {name: file.source_mix(name, method).values() for name, method in methods.items()}
    sources = {name: dict.fromkeys(source for mix in by_year for source in mix) for name, by_year in mixes.items()}
    known = list(dict.fromkeys(source for own in sources.values() for source in own))
    named = [quoted(source) for source in known if source not in (ONE_SOURCE, NO_SOURCE)]
    if unknown := [source for source in funded if source not in known]:
        hint = suggest(quoted(unknown[0]), named) if named else t("Add source_mix_pct under [programme].")
        yield Problem(t('no source_mix_pct names the source "{name}". {hint}', name=unknown[0], hint=hint), location)
    elif unplaced := [name for name in priced if sources[name].keys() <= {ONE_SOURCE, NO_SOURCE} - set(funded)]:
        template = marked("the plan's part of the cost of {names} is unknown. Give each of them a source_mix_pct.")
        yield Problem(t(template, names=listed(unplaced)), location)


def _subtotals(lines: Sequence[Line], years: range) -> Iterator[tuple[Line, int]]:
    """Each line that equals, in every year, the sum of some that stand just below it or just above it."""
    amounts = np.array([line.amounts_in(years) for line in lines]).reshape(len(lines), len(years))
    for position in np.flatnonzero(amounts.any(axis=1)).tolist():
        for others in (amounts[position + 1 :], amounts[:position][::-1]):
            is_sum = np.isclose(others.cumsum(axis=0), amounts[position], rtol=_SAME_WITHIN).all(axis=1)
            if is_sum.any() and others[: is_sum.argmax() + 1].any(axis=1).sum() > 1:
                yield lines[position], int(is_sum.argmax()) + 1
                break


def finance_doubts(file: ScenarioFile) -> Iterator[str]:
    """Warnings on what is allowed but is probably a slip."""
    for kind, _, line in _lines(file):
        amounts = line.amount.values() if isinstance(line.amount, dict) else [line.amount or 0]
        if small := next((amount for amount in amounts if 0 < amount < SMALLEST_PLAUSIBLE_COUNT), None):
            text = t("an amount is only {amount:g}. Write thousands and millions in full.", amount=small)
            yield said_of(item_named(kind, line.name), text)
    for kind, lines in (("cost", file.cost), ("funding", file.funding)):
        for line, count in _subtotals(lines, file.plan_years):
            text = t("it is the sum of the {count} lines beside it, so it may be counted twice.", count=count)
            yield said_of(item_named(kind, line.name), text)
    for (kind, name), count in Counter((kind, line.name) for kind, _, line in _lines(file)).items():
        if count > 1:
            yield said_of(item_named(kind, name), t("{count} lines have this name, and all are added.", count=count))
    lacking = [key for key in _NEEDED_FOR_CASES if getattr(file.impact, key) is None]
    if file.impact.aborted_pct is None and file.savings.per_birth is not None:
        yield t(
            "Savings have no range, and may be far too high. For the count of users, add aborted_pct under [impact]."
        )
    if lacking and file.savings.per_post_abortion_case is not None:
        yield t("Savings on post-abortion care are left out. Under [impact], add {keys}.", keys=listed(lacking))
