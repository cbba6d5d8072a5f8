"""Reads any mix of DHS sources, and picks the surveys that the user asked for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from projector.language import marked, t
from projector.problems import InputError, listed, nearest, shorten
from projector.sources.dhs import indicators
from projector.sources.dhs.compilations import Compiled, compiled_extracts, compiled_in
from projector.sources.dhs.extract import Extract, Figure
from projector.sources.dhs.indicator_files import read_indicators, table_rows
from projector.sources.dhs.indicators import ESSENTIAL, Observation, named
from projector.sources.population.un_population import known_code, un_tfr, un_tfr_origin

_MOST_LISTED = 40
WOMEN_SUFFIXES = (".dta", ".sav", ".zip")


@dataclass(frozen=True)
class Request:
    sources: Sequence[Path]
    country: str | None
    surveys: Sequence[str]  # years or labels, or "latest" or "all"
    by: str | None
    sheet: str | None
    address: str | None  # of the API, if it is to be asked
    allows_several: bool

    @property
    def name(self) -> str:
        names = [str(path) for path in self.sources]
        return listed([*names, t("the DHS API")] if self.address else names)


def select(request: Request) -> list[Extract]:
    found: list[Extract] = []
    observations: list[Observation] = []
    compiled: list[Extract] = []
    for path in request.sources:
        if not path.is_file():
            raise InputError(path, t("no such file. To fetch a country's figures, use --online --country NAME."))
        if path.suffix.lower() in WOMEN_SUFFIXES:
            from projector.sources.dhs.women import read_women

            found += read_women(path, request.by)
        elif (surveys := compiled_in(rows := table_rows(path, request.sheet), path)) is None:
            observations += read_indicators(path, rows)
        elif request.by:
            raise InputError(path, t("has only whole countries, so it cannot be used with --by."))
        else:
            compiled += compiled_extracts(surveys, path.name)
            _refuse_only_partial(surveys, request, path)
    if request.address:
        from projector.sources.dhs.online import fetch_indicators

        observations += fetch_indicators(request.address, request.country or "", request.by)
    published = indicators.extracts(observations, request.by)
    for extract in found:
        extract.survey = next((other.survey for other in published if _covers(other, extract)), extract.survey)
    # A compilation may date a survey otherwise, and the survey's own figures come first.
    for extract in compiled:
        same = (own for own in found + published if _is_same_survey(own, extract))
        extract.survey = next((own.survey for own in same), extract.survey)
    found = _merged(found + published + compiled)
    if not found:
        raise InputError(request.name, _nothing_found(observations, request.by))
    chosen = _chosen(found, request)
    if not request.allows_several:
        chosen[0].others = _others(chosen[0], found)
    for extract in chosen:
        _offer_un_tfr(extract)
    return chosen


def regions_in(paths: Sequence[Path], country: str | None, year: str, sheet: str | None) -> list[Extract]:
    """From the survey of that year, or else from the latest."""
    request = Request(paths, country, [year], "region", sheet, None, allows_several=True)
    try:
        extracts = select(request)
    except InputError:
        extracts = select(replace(request, surveys=["latest"]))
    if len(titles := list(dict.fromkeys(extract.title for extract in extracts))) > 1:
        message = t("holds several surveys: {names}. Choose one with projector import.", names="; ".join(titles[:20]))
        raise InputError(request.name, message)
    return extracts


def _nothing_found(observations: list[Observation], by: str | None) -> str:
    categories = ", ".join(sorted({seen.category for seen in observations if seen.category}))
    offer = t("For --by, it has: {names}.", names=categories) if categories else t("It has no breakdown.")
    if by:
        return t("lacks figures by {group}. {offer}", group=by, offer=offer)
    return t("lacks the whole country's {indicators}. {offer}", indicators=named(ESSENTIAL), offer=offer)


def _refuse_only_partial(surveys: list[Compiled], request: Request, path: Path) -> None:
    own = [survey for survey in surveys if survey.country.code == known_code(request.country or "")]
    if own and all(survey.partial for survey in own) and len(request.sources) == 1:
        template = marked("has no survey of all of {country}'s women in union: one covers {part}.")
        raise InputError(path, t(template, country=own[0].country.name, part=t(own[0].partial)))


def _is_same_survey(own: Extract, compiled: Extract) -> bool:
    same_series = own.survey.partition(" ")[2] == compiled.survey.partition(" ")[2]
    is_near = own.year == compiled.year or (own.year == compiled.year + 1 and "-" in compiled.survey)
    return own.iso_code == compiled.iso_code and same_series and is_near


def _others(baseline: Extract, found: list[Extract]) -> list[Extract]:
    """One for each year but the baseline's; the first source wins."""
    by_year = {baseline.year: baseline}
    for extract in found:
        if _country_of(extract) == _country_of(baseline) and not extract.survey.endswith("only)"):
            by_year.setdefault(extract.year, extract)
    return [extract for _, extract in sorted(by_year.items()) if extract is not baseline]


def _country_of(extract: Extract) -> str:
    return extract.iso_code or extract.country


def _offer_un_tfr(extract: Extract) -> None:
    """A DHS has a TFR of its own, which is better fetched; so there the UN's is only quoted."""
    if "tfr" in extract.figures or not extract.iso_code or extract.group:
        return
    tfr, origin = un_tfr(extract.iso_code, extract.year)
    if extract.may_take_un_tfr:
        extract.figures = {"tfr": Figure(tfr, origin, is_stand_in=True)} | extract.figures
        message = t("tfr is the UN's, since the source has none. Put the survey's own in its place if you can.")
        extract.note_on("tfr", message)
    elif extract.lacking.get("tfr") == (needed := named(ESSENTIAL[:1])):
        origin = un_tfr_origin(extract.year)
        extract.lacking["tfr"] = t(
            "{needed}. Failing that, {tfr} is {origin}", needed=needed, tfr=format(tfr, "g"), origin=origin
        )


def _covers(published: Extract, women: Extract) -> bool:
    """A women's file knows only its middle year, and perhaps not its type, where a table says "2015-16 MIS"."""
    named = re.fullmatch(r"(\d{4})(?:-(\d\d|\d{4}))? (\w+)", published.survey)
    if not named or not women.iso_code or published.iso_code != women.iso_code:
        return False
    is_within = 0 <= women.year - int(named[1]) <= (int(named[2] or named[1]) - int(named[1])) % 100
    return is_within and women.survey.partition(" ")[2] in (named[3], "survey")


def _merged(extracts: list[Extract]) -> list[Extract]:
    """Sources for the same survey fill each other's gaps; the first to give a key wins."""
    merged: dict[tuple[str, str, str | None], Extract] = {}
    for extract in extracts:
        first = merged.setdefault((_country_of(extract), extract.survey, extract.group), extract)
        if first is not extract:
            # A note on a figure goes with it.
            first.noted_keys |= extract.noted_keys
            for key in [key for key, figure in first.figures.items() if figure.is_stand_in and key in extract.figures]:
                del first.figures[key]
                first.notes = [note for note in first.notes if first.noted_keys.get(note) != key]
            first.notes += [note for note in extract.notes if first.noted_keys.get(note) not in first.figures]
            first.figures |= {key: figure for key, figure in extract.figures.items() if key not in first.figures}
            first.lacking = {key: how for key, how in first.lacking.items() if key not in first.figures}
            template = marked(
                "{title} is in several sources; where they overlap, a women's file is used, or else the first."
            )
            first.notes.append(t(template, title=extract.title))
    return list(merged.values())


def _latest(extracts: list[Extract]) -> dict[str, str]:
    """Each country's last survey with a TFR and a level of use, or failing that with a TFR. A note names later ones."""

    def worth(extract: Extract) -> tuple[bool, bool, int]:
        has_use = "prevalence_pct" in extract.figures or "modern_prevalence_pct" in extract.figures
        is_full = "prevalence_pct" in extract.figures and "modern_prevalence_pct" in extract.figures
        return "tfr" in extract.figures or (extract.may_take_un_tfr and is_full), has_use, extract.year

    best = {extract.country: extract for extract in sorted(extracts, key=worth)}
    for extract in best.values():
        later = dict.fromkeys(e.survey for e in extracts if e.country == extract.country and e.year > extract.year)
        extract.notes += [
            t("The {survey} is later, but lacks a TFR or prevalence. Take it by its year.", survey=survey)
            for survey in later
        ]
    return {country: extract.survey for country, extract in best.items()}


def _no_such_country(found: list[Extract], name: str) -> str:
    names = list(dict.fromkeys(extract.country for extract in found))
    if slip := None if known_code(name) else nearest(name, names):
        return t(
            'holds no such survey: it has none of "{typed}". Did you mean {match}?', typed=shorten(name), match=slip
        )
    offer = listed(names) if len(names) <= _MOST_LISTED else t("{count} other countries", count=len(names))
    return t('holds no such survey: it has none of "{typed}". It has: {offer}.', typed=shorten(name), offer=offer)


def _chosen(found: list[Extract], request: Request) -> list[Extract]:
    chosen, words = found, {word.casefold() for word in request.surveys}
    if request.country:
        name, code = request.country.casefold(), known_code(request.country)
        chosen = [e for e in found if e.country.casefold() == name or (code and e.iso_code == code)]
        if not chosen:
            raise InputError(request.name, _no_such_country(found, request.country))
    if not words and not request.allows_several and len(set(map(_country_of, chosen))) == 1:
        words = {"latest"}
    if words and "all" not in words:
        found, chosen = chosen, _named_by(words, chosen)
    count = len({extract.title for extract in chosen})
    if count == 1 or (count and request.allows_several and (words or not request.by)):
        return sorted(chosen, key=lambda extract: (extract.country, extract.year))
    raise InputError(request.name, _how_to_choose(count, chosen, found, request.allows_several))


def _named_by(words: set[str], extracts: list[Extract]) -> list[Extract]:
    """Those that the words of --survey name; or none, if any word names none."""
    latest = _latest(extracts) if "latest" in words else {}
    chosen, unmatched = [], set(words)
    for extract in extracts:
        names = {str(extract.year), extract.survey.casefold(), extract.survey.split()[0], extract.survey[:4]}
        if latest.get(extract.country) == extract.survey:
            names.add("latest")
        if names & words:
            chosen.append(extract)
            unmatched -= names
    return [] if unmatched else chosen


def _how_to_choose(count: int, chosen: list[Extract], found: list[Extract], allows_several: bool) -> str:
    by_country: dict[str, dict[str, None]] = {}
    for extract in chosen or found:
        by_country.setdefault(extract.country, {})[extract.survey] = None
    listing = [f"{country} ({', '.join(names)})" for country, names in by_country.items()]
    surveys = t("; ").join(listing) if len(listing) <= _MOST_LISTED else t("{count} countries", count=len(listing))
    advice = marked("Choose with --country and --survey, or take them all with {option}. It has: {surveys}.")
    sentences = [
        t("holds {count} surveys.", count=count) if count else t("holds no such survey."),
        t(advice, option="--survey all" if allows_several else "--out TABLE.csv", surveys=surveys),
    ]
    if not any("tfr" in e.figures or e.may_take_un_tfr for e in found):
        sentences.append(t("All lack {indicators}.", indicators=named(ESSENTIAL[:1])))
    return " ".join(sentences)
