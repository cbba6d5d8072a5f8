"""Rules that join the population, programme and impact tables to the rest of a file."""

from collections.abc import Iterator

from projector.language import marked, t
from projector.model.methods import Method
from projector.problems import Problem, listed, quoted, suggest
from projector.sources.population import un_population
from projector.spec.levers import ALL_WOMEN
from projector.spec.programme import MAX_SOURCES, PRICES, MethodSettings, mixes_by_year
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.trajectory import TREND

MAX_CENSUS_AGE_YEARS = 15  # an assumption: beyond it, every child would come from the guess of constant fertility
_YEARLY_RATES = ("inflation_pct", "discount_pct")


def programme_problems(file: ScenarioFile) -> Iterator[Problem]:
    yield from _population_problems(file)
    table = file.method_table("bongaarts-potter")
    sources: set[str] = set()
    for name, settings in file.methods.items():
        own = list(dict.fromkeys(source for mix in file.source_mix(name, table[name]).values() for source in mix))
        sources.update(own)
        for key, message in _method_problems(settings, table[name], own):
            yield Problem(message, ("methods", name, key))
    if len(sources) > MAX_SOURCES:
        template = marked("there are {count} sources; the limit is {max_sources}.")
        yield Problem(t(template, count=len(sources), max_sources=MAX_SOURCES), ("methods",))

    if ALL_WOMEN in file.baseline.stated and "prevalence_not_in_union_pct" in file.programme.model_fields_set:
        message = t(
            "the baseline's all_women_modern_prevalence_pct already gives use outside union. Keep one of the two."
        )
        yield Problem(message, ("programme", "prevalence_not_in_union_pct"))

    impact, names = file.impact, _path_names(file)
    if impact.against not in (None, TREND, *names):
        choices = list(dict.fromkeys([*names, TREND]))
        message = t("no scenario has this name. {hint}", hint=suggest(str(impact.against), choices))
        yield Problem(message, ("impact", "against"))
    if (impact.aborted_pct or 0) + impact.miscarriage_pct > 100:
        message = t("with {miscarriage_pct:g}% miscarried, this passes 100.", miscarriage_pct=impact.miscarriage_pct)
        yield Problem(message, ("impact", "aborted_pct"))


def _path_names(file: ScenarioFile) -> list[str]:
    return [BASELINE_NAME, *(scenario.name for scenario in file.scenario), *(goal.title for goal in file.goal)]


def is_against_trend(file: ScenarioFile) -> bool:
    """A scenario or goal that is named "trend" keeps the name."""
    return file.impact.against == TREND and TREND not in _path_names(file)


def _population_problems(file: ScenarioFile) -> Iterator[Problem]:
    population, base = file.population, file.baseline.year
    if (population.table or population.total) and not (file.country or population.spectrum or population.rates_from):
        message = t('death rates are needed too: add country = "..." at the top, or a spectrum file.')
        yield Problem(message, ("population",))
    if not population.table:
        for key in sorted(population.model_fields_set & {"sheet", "unit", "year", "place", "rates_from"}):
            yield Problem(t("this goes with a table."), ("population", key))
    if population.year and file.plan_from and population.year > file.first_year:
        message = t("{year} must be before plan_from, {first}.", year=population.year, first=file.plan_from)
        yield Problem(message, ("population", "year"))
    elif population.year and not base - MAX_CENSUS_AGE_YEARS <= population.year <= file.first_year:
        template = marked("{year} must be the baseline year, {base}, or up to {limit} years before it.")
        message = t(template, year=population.year, base=base, limit=MAX_CENSUS_AGE_YEARS)
        yield Problem(message, ("population", "year"))
    first, last = un_population.FIRST_YEAR, un_population.LAST_YEAR
    if population.rates_from and population.spectrum:
        message = t("the spectrum file already gives the rates. Keep one of the two.")
        yield Problem(message, ("population", "rates_from"))
    year = population.year or base
    uses_the_uns = (file.country or population.rates_from) and not population.spectrum
    if uses_the_uns and not first <= year <= file.first_year <= last:
        message = t(
            "the UN data run from {first} to {last}, which leaves out {year}.", first=first, last=last, year=year
        )
        yield Problem(message, ("country",))


def _method_problems(settings: MethodSettings, method: Method, sources: list[str]) -> Iterator[tuple[str, str]]:
    has_acceptors = method.years_of_use or settings.discontinuation_pct is not None
    for key in PRICES:
        price = getattr(settings, key)
        if isinstance(price, dict) and price.keys() != set(sources):
            template = marked("it names {names}, but this method's sources are {sources}. See source_mix_pct.")
            yield (key, t(template, names=listed(price), sources=listed(sources)))
        elif price is not None and key == "cost_per_removal" and not method.removable:
            yield key, t("this method is not removable.")
        elif price is not None and not key.endswith("user") and not has_acceptors:
            yield (
                key,
                t("acceptors cannot be counted without discontinuation_pct. Add it. Give a price per user otherwise."),
            )
    if method.years_of_use and settings.discontinuation_pct is not None:
        message = t("this method's years_of_use already say how soon its users leave. Set those instead.")
        yield ("discontinuation_pct", message)
    if settings.cyp_per_acceptor is not None and not method.is_long_acting:
        message = t("this is for a method with years_of_use and no units_per_year. Others count their users.")
        yield ("cyp_per_acceptor", message)
    if settings.failure_pct is not None and not method.modern:
        yield "failure_pct", t("pregnancies averted are counted for modern methods only.")


def programme_doubts(file: ScenarioFile) -> Iterator[str]:
    """Warnings on what is allowed but is probably a slip."""
    shares = {f"impact.{key}": value for key, value in file.impact if key.endswith("_pct")}
    # A real rate of inflation can be under 1%, but seldom under a fifth of that.
    shares |= {f"programme.{key}": rate for key in _YEARLY_RATES if (rate := getattr(file.programme, key)) < 0.2}
    shares |= {f"cost.{quoted(line.name)}.share_of_services_pct": line.share_of_services_pct for line in file.cost}
    for name, settings in file.methods.items():
        rates = settings.discontinuation_pct
        shares[f"methods.{name}.discontinuation_pct"] = max(rates.values()) if isinstance(rates, dict) else rates
        if (settings.failure_pct or 0) > 100 * file.impact.pregnancy_rate:
            yield (
                t(
                    "methods.{name}.failure_pct is {failure_pct:g}, more than become pregnant with no method. "
                    "It is the share of users who do become pregnant.",
                    name=name,
                    failure_pct=settings.failure_pct,
                )
            )
        if name in ("iud", "implant") and settings.cyp_per_acceptor and not settings.years_of_use:
            yield t(
                "methods.{name} has cyp_per_acceptor alone. If the device lasts longer, give years_of_use too.",
                name=name,
            )
    for place, share in shares.items():
        if 0 < (share or 0) < 1:
            template = marked("{place} is {typed}%. Did you mean {meant}?")
            yield t(template, place=place, typed=format(share, "g"), meant=format(100 * share, "g"))
    yield from _sources_spelt_twice(file)


def _sources_spelt_twice(file: ScenarioFile) -> Iterator[str]:
    mixes = [file.programme.source_mix_pct, *(settings.source_mix_pct for settings in file.methods.values())]
    spellings: dict[str, str] = {}
    for source in dict.fromkeys(name for mix in mixes if mix for own in mixes_by_year(mix).values() for name in own):
        if (first := spellings.setdefault(source.casefold(), source)) != source:
            template = marked('"{first}" and "{source}" are counted as two sources. Spell them alike if they are one.')
            yield t(template, first=first, source=source)
