"""Sentences on the population's growth, and on births to adolescents."""

from projector.language import marked, t
from projector.report.text.impact import reference_label
from projector.report.text.labels import sentences
from projector.report.text.numbers import figure, three_figures
from projector.results.findings import Findings
from projector.results.records.years import PathYear

_LARGE_MIGRATION = 0.25  # points of yearly growth. An assumption.
_DECISIVE_MIGRATION = 0.05  # the same, where growth is the target


def _ends(results: Findings) -> list[PathYear]:
    """The first year, and the headline path in the year that matters."""
    return list({row.year: row for row in (results.first_row, results.headline_row)}.values())


def growth_sentences(results: Findings) -> str:
    texts = []
    for row in _ends(results):
        rate = row.level("growth_rate_pct")
        template = marked("In {year} there are {people} people, and their number grows by {rate:.2f}% a year.")
        if rate < 0:
            template = marked("In {year} there are {people} people, and their number falls by {rate:.2f}% a year.")
        texts.append(t(template, year=row.year, people=figure("population", row.population), rate=abs(rate)))
        texts.append(_migration_sentence(row))
    return sentences(*texts)


def _points_from_migration(row: PathYear) -> float:
    return row.level("net_migrants") * (100 + row.level("growth_rate_pct")) / row.level("population")


def relies_on_migration_sentence(row: PathYear) -> str | None:
    """For a target on growth, which no plan's lever controls alone."""
    if abs(points := _points_from_migration(row)) < _DECISIVE_MIGRATION:
        return None
    template = marked("The answer counts on migration, which adds {points:.2f} points to growth in {year}.")
    if points < 0:
        template = marked("The answer counts on emigration, which takes {points:.2f} points off growth in {year}.")
    doubt = t("That figure is rough.")
    return sentences(t(template, points=abs(points), year=row.year), doubt)


def teen_births_sentence(results: Findings) -> str | None:
    """Where later marriage is part of the plan."""
    row, impact = results.headline_row, results.impact_on(results.headline_path)
    if not impact or (row.tfr_change_from_marriage or 0) > -1e-9 or impact.births_15_19_averted < 0.5:
        return None
    template = marked('Against "{name}", it averts roughly {count} births at ages 15-19 from {first} to {last}.')
    words = {
        "count": three_figures(impact.births_15_19_averted),
        "first": results.first_plan_year,
        "last": results.last_year,
    }
    return t(template, name=reference_label(impact), **words)


def _migration_sentence(row: PathYear) -> str:
    migrants, points = row.level("net_migrants"), _points_from_migration(row)
    if abs(points) < _LARGE_MIGRATION:
        return ""
    template = marked("That includes a net {count} who immigrate, which adds {points:.2f} points to growth.")
    if migrants < 0:
        template = marked("That includes a net {count} who emigrate, which takes {points:.2f} points off growth.")
    return t(template, count=three_figures(abs(migrants)), points=abs(points))


def adolescent_sentences(results: Findings) -> str:
    row, impact = results.headline_row, results.impact_on(results.headline_path)
    births = figure("population", row.births_15_19)
    texts = [t("In {year}, women aged 15-19 have {count} births.", year=row.year, count=births)]
    if impact and abs(averted := impact.births_15_19_averted) >= 0.5:
        template = marked('From {first} to {year}, the fertility model gives them {count} fewer births than "{name}".')
        if averted < 0:
            template = marked(
                'From {first} to {year}, the fertility model gives them {count} more births than "{name}".'
            )
        count = three_figures(abs(averted))
        texts.append(
            t(
                template,
                first=results.first_plan_year,
                year=results.last_year,
                count=count,
                name=reference_label(impact),
            )
        )
    if results.start.model.published.by_age:
        texts.append(t("Their use follows the file's figures by age. No programme for adolescents is modelled apart."))
    else:
        texts.append(t("Use of contraception among adolescents is not modelled apart, so these figures are rough."))
    return sentences(*texts)
