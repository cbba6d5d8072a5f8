"""Imported figures as a commented scenario file, or as a table."""

from typing import Any

import tomlkit
from tomlkit.items import Table

from projector.language import ENGLISH, current, marked, plural, t
from projector.model.constants import REPLACEMENT_TFR
from projector.model.trend import LONGEST_SPAN
from projector.problems import InputError, listed
from projector.report.files.country_starter import last_plan_year, plan_from_line, starter_goal
from projector.sources.dhs.extract import Extract, country_name
from projector.sources.dhs.table import has_sub_regions, one_line, source_of, title_of
from projector.spec.levers import MODERN
from projector.spec.observations import OBSERVED

_NO_ABORTION = marked("most surveys do not measure it, and without it the index of abortion is 1")


def _add(table: Table, key: str, value: Any, comment: str) -> None:
    item = tomlkit.inline_table() if isinstance(value, dict) else tomlkit.item(value)
    if isinstance(value, dict):
        item.update(value)
    table.add(key, item)
    item.trivia.comment_ws, item.trivia.comment = "  ", f"# {one_line(comment)}"


def scenario_text(extract: Extract, plan_from: int | None = None) -> str:
    return figures_text(extract, plan_from) + _starter_goal(extract, plan_from)


def figures_text(extract: Extract, plan_from: int | None = None) -> str:
    """With no goal."""
    if plan_from and plan_from <= extract.year:
        template = marked("{year} is not after the survey's year, {base}. Give a later one, or take an earlier survey.")
        raise InputError("--plan-from", t(template, year=plan_from, base=extract.year))
    document, figures = tomlkit.document(), extract.figures
    for line in [t("Written by projector import. Lists are by age, 15-19 to 45-49."), *extract.notes]:
        document.add(tomlkit.comment(one_line(line)))
    document.update({"format": 1, "title": title_of(extract)})
    if current().code != ENGLISH:
        document["language"] = current().code
    if extract.iso_code:
        document["country"] = country_name(extract.iso_code)
    top, document = tomlkit.dumps(document), tomlkit.document()

    baseline = tomlkit.table()
    baseline.update({"year": extract.year, "source": source_of(extract)})
    by_age_mix = figures.get("exposed_method_mix_pct")
    for key, figure in figures.items():
        if figure is not by_age_mix:
            is_from_un = key == "tfr" and figure.is_stand_in
            _add(baseline, key, figure.value, figure.origin if is_from_un else f"{extract.survey}, {figure.origin}")
    for key, how in (extract.lacking | {"total_abortion_rate": t(_NO_ABORTION)}).items():
        baseline.add(tomlkit.comment(one_line(t("MISSING {key}: {how}", key=key, how=how))))
    if by_age_mix:
        baseline["exposed_method_mix_pct"] = by_age_mix.value
        baseline["exposed_method_mix_pct"].comment(one_line(f"{extract.survey}, {by_age_mix.origin}"))
    document["baseline"] = baseline

    if sds := {key: figure.sd for key, figure in figures.items() if figure.sd is not None}:
        document["uncertainty"] = {"draws": 2000, "seed": 1, "sd": sds}
        document["uncertainty"]["sd"].comment(t("standard errors"))
    top += f"{plan_from_line(plan_from, extract.year + 1)}\n\n"
    return top + tomlkit.dumps(document) + _other_surveys(extract)


def _other_surveys(extract: Extract) -> str:
    surveys = [
        {"year": other.year, "source": title_of(other)} | figures
        for other in extract.others
        if (figures := {key: other.figures[key].value for key in OBSERVED if key in other.figures})
    ]
    heading = t("The country's other surveys.")
    return f"\n# {heading}\n{tomlkit.dumps({'survey': surveys})}" if surveys else ""


def _starter_goal(extract: Extract, plan_from: int | None) -> str:
    tfr, modern = extract.figures.get("tfr"), extract.figures.get("modern_prevalence_pct")
    if tfr and tfr.value <= REPLACEMENT_TFR and not modern:
        return ""
    measured = None if tfr is None or (tfr.is_stand_in and modern) else tfr.value  # no survey could track the UN's
    keys = starter_goal(measured, modern.value if tfr and modern else None, extract.year)
    if plan_from:
        keys["year"] = year = last_plan_year(plan_from)
        if modern and year - extract.year <= LONGEST_SPAN:
            keys = {MODERN: "ambitious", "year": year}
    goal = tomlkit.dumps({"goal": [keys]})
    if "method_use_pct" in extract.figures or {"prevalence_pct", "modern_prevalence_pct"} <= extract.figures.keys():
        return "\n# " + t("An example to edit: it comes from no survey or policy.") + f"\n{goal}"
    commented = "".join(f"# {line}\n" for line in goal.splitlines())
    advice = t("A goal needs prevalence_pct, with method_use_pct or effectiveness. Add those, then this:")
    return f"\n# {advice}\n{commented}"


def import_notes(extracts: list[Extract]) -> list[str]:
    """What was assumed, and what was not found."""
    notes = [note for extract in extracts for note in extract.notes]
    if has_sub_regions(extracts):
        notes.append(t("Some rows are sub-regions. The columns level and parent see that no total counts one twice."))
    lacking = {key: how for extract in extracts for key, how in extract.lacking.items()}
    alike: dict[tuple[str, int], list[str]] = {}
    for key, how in lacking.items():
        alike.setdefault((how, sum(key in extract.lacking for extract in extracts)), []).append(key)
    for (how, count), keys in alike.items():
        values = {"keys": listed(keys), "how": how, "count": count, "rows": len(extracts)}
        if count < len(extracts):
            note = plural(
                "Not found in {count} of {rows} rows: {keys}. It needs {how}.",
                "Not found in {count} of {rows} rows: {keys}. They need {how}.",
                len(keys),
                **values,
            )
        else:
            note = plural(
                "Not found: {keys}. It needs {how}.", "Not found: {keys}. They need {how}.", len(keys), **values
            )
        notes.append(note)
    return list(dict.fromkeys(notes))
