"""Joins the places of a table of areas to those of a census or of boundaries: by code, name, parent and level."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from projector.language import marked, t
from projector.problems import listed, nearest, quoted, shorten
from projector.sources.places import Gazetteer, Place, Spellings, broadest, described, place_key, without_its_kind

_MOST_LISTED, _MOST_COMPARED = 30, 3000


@dataclass
class Joined:
    """By the position of each of the table's places."""

    found: dict[int, list[Place]] = field(default_factory=dict)  # several where a spelling lists its parts
    unclear: dict[int, list[Place]] = field(default_factory=dict)  # namesakes that nothing tells apart
    shared: list[int] = field(default_factory=list)  # they would all be the same place
    taken_as_broadest: list[int] = field(default_factory=list)  # a narrower place has that name too
    under_another_parent: list[int] = field(default_factory=list)  # joined, since neither file has a namesake
    left_over: list[Place] = field(default_factory=list)  # the other file's, that no joined place holds or lies in


def joined(wanted: Sequence[Place], offered: Gazetteer, spellings: Spellings, within: Place | None = None) -> Joined:
    """The spellings are keyed by `place_key`. Only the places `within` one are offered, if it is given."""
    result, top = Joined(), within or offered.whole
    uses_codes = _codes_agree(wanted, offered)
    candidates: dict[int, list[list[Place]]] = {}
    for row, place in enumerate(wanted):
        groups = [offered.called(offered.pieces_of(text)) for text in spelt(place, spellings)]
        groups = list(filter(None, groups)) or [_candidates(place, offered, spellings, uses_codes)]
        groups = [[own for own in group if top is offered.whole or top in own.lineage] for group in groups]
        if all(groups):
            candidates[row] = groups
    levels, times = _levels(wanted, candidates, offered), Counter(place_key(place.name) for place in wanted)
    for row, groups in candidates.items():
        best = levels[wanted[row].level]
        is_by_name = not spelt(wanted[row], spellings) and not (uses_codes and wanted[row].codes)
        if is_by_name and all(_is_elsewhere(wanted[row], own, offered, spellings) for own in groups[0]):
            if len(groups[0]) > 1 or times[place_key(wanted[row].name)] > 1:
                continue
            result.under_another_parent.append(row)
        picked = [broadest([own for own in group if own.level in best] or group) for group in groups]
        if unclear := next((group for group in picked if len(group) > 1), None):
            result.unclear[row] = unclear
            continue
        result.found[row] = list(dict.fromkeys(group[0] for group in picked))
        if any(_is_a_guess(group[0], rivals, best) for group, rivals in zip(picked, groups, strict=True)):
            result.taken_as_broadest.append(row)
    _unjoin_shared(wanted, result)
    result.left_over = list(left_over(top, [own for group in result.found.values() for own in group]))
    return result


def spelt(place: Place, spellings: Spellings) -> Sequence[str]:
    """A namesake's full name, such as "Newtown (North)", comes before its own."""
    names = (place_key(name) for name in (*place.other_names, place.name))
    return next((spellings[key] for key in names if key in spellings), ())


def _codes_agree(wanted: Sequence[Place], offered: Gazetteer) -> bool:
    """Two files may number their places differently, so codes count only if the names bear them out."""
    pairs = [(offered.coded(code), offered.named(place.name), code) for place in wanted for code in place.codes]
    agree = [not set(coded).isdisjoint(named) for coded, named, _ in pairs if coded and named]
    return all(agree) and (bool(agree) or not any(code.isdigit() for _, _, code in pairs))


def _candidates(place: Place, offered: Gazetteer, spellings: Spellings, uses_codes: bool) -> list[Place]:
    named = next(filter(None, map(offered.named, (*place.other_names, place.name))), [])
    named = named or offered.named_but_for_its_kind(place.name)
    if uses_codes and (coded := [own for code in place.codes for own in offered.coded(code)]):
        return [own for own in coded if own in named] or coded
    for parent in reversed(place.lineage[:-1]):
        known = _known_as(parent, offered, spellings)
        named = [own for own in named if not known.isdisjoint(own.lineage[:-1])] or named
    return named


def _known_as(place: Place, offered: Gazetteer, spellings: Spellings) -> set[Place]:
    return {own for name in (place.name, *spelt(place, spellings)) for own in offered.named(name)}


def _is_elsewhere(place: Place, match: Place, offered: Gazetteer, spellings: Spellings) -> bool:
    """Whether the other file has the place's parent too, but has the match under another."""
    known = _known_as(place.parent, offered, spellings) if place.parent else set()
    return known.isdisjoint(match.lineage) and any(own.level < match.level for own in known)


def _unjoin_shared(wanted: Sequence[Place], result: Joined) -> None:
    """Two areas cannot both be one place, unless one of them is the other's only part."""
    claims: dict[Place, list[int]] = {}
    for row, places in result.found.items():
        for place in places:
            claims.setdefault(place, []).append(row)
    for rows in claims.values():
        if rows[1:] and not any({wanted[row] for row in rows} <= set(wanted[own].lineage) for own in rows[:10]):
            result.shared += rows
    for row in result.shared:
        result.found.pop(row, None)


def _levels(
    wanted: Sequence[Place], candidates: dict[int, list[list[Place]]], offered: Gazetteer
) -> dict[float, list[float]]:
    """For each of the table's levels, the other file's levels that have most of its names; or the one that it fills."""
    votes: dict[float, Counter[float]] = {}
    for row, groups in candidates.items():
        for group in groups:
            votes.setdefault(wanted[row].level, Counter()).update({own.level for own in group})
    sizes, best = Counter(place.level for place in offered.places if not place.is_subgroup), {}
    for level, counts in votes.items():
        tied = [own for own, count in counts.items() if count == max(counts.values())]
        best[level] = sorted(own for own in tied if counts[own] == sizes[own])[:1] or tied
    return best


def _is_a_guess(picked: Place, rivals: list[Place], best: list[float]) -> bool:
    """A place that is its own only part has the same people at either level."""
    same, place = {picked}, picked
    while len(parts := [part for part in place.parts if not part.is_subgroup]) == 1:
        same.add(place := parts[0])
    return any(
        own not in same and not own.is_subgroup and (own.level in best or picked.level not in best) for own in rivals
    )


def left_over(top: Place, used: list[Place]) -> Iterator[Place]:
    """Beside the joined ones: at their levels, or broader."""
    above, taken = {own for place in used for own in place.lineage[:-1]}, set(used)
    levels, waiting = {place.level for place in used}, top.parts[::-1]
    while waiting:
        place = waiting.pop()
        if place in taken or place.is_subgroup:
            continue
        if place in above or (place.parts and place.level < min(levels, default=0)):
            waiting += place.parts[::-1]
        else:
            yield place


def advice_on(rows: Sequence[int], wanted: Sequence[Place], result: Joined, file: str) -> str:
    """What to do about the table's places that did not join."""
    sentences, example = [], None
    shared = set(result.shared).intersection(rows)
    lacking = [wanted[row] for row in rows if row not in result.unclear and row not in shared]
    spare = [own.name for place in result.left_over for own in (place, *place.within()) if not own.is_subgroup]
    lacking = _misspelt_parents(lacking, wanted, result, spare[:_MOST_COMPARED]) + lacking
    if lacking and not (result.found or result.unclear or shared):
        sentences.append(t("has no place that is in {file}, so that may be the wrong file or sheet.", file=file))
    elif lacking:
        template = marked("has places that are not in {file} ({count:,}): {names}.")
        sentences.append(t(template, file=file, count=len(lacking), names=some_names(map(full_name, lacking))))
    if lacking:
        near = [(full_name(own), _likeliest(own.name, spare[:_MOST_COMPARED])) for own in lacking[:_MOST_LISTED]]
        if pairs := [(name, match) for name, match in near if match]:
            guesses = (t('"{match}" for "{name}"', match=shorten(match), name=shorten(name)) for name, match in pairs)
            sentences.append(t("Did you mean {match}?", match=listed(guesses)))
        if result.left_over:
            others = some_names(place.name for place in result.left_over)
            sentences.append(t("The other places in {file} are {names}.", file=file, names=others))
        example = next(iter(pairs), (full_name(lacking[0]), "..."))
    for row in [row for row in rows if row in result.unclear][:5]:
        choices = [described(place, result.unclear[row]) for place in result.unclear[row]]
        template = marked('has "{name}", which may be any of these in {file}: {names}. Add a column named parent.')
        sentences.append(t(template, name=shorten(full_name(wanted[row])), file=file, names=some_names(choices)))
        example = example or (full_name(wanted[row]), choices[0])
    if names := [full_name(wanted[row]) for row in sorted(shared)]:
        template = marked("has places that would be one and the same in {file}: {names}.")
        sentences.append(t(template, file=file, names=some_names(names)))
    name, other = example or (names[0], "...")
    template = marked('To settle a name without editing a file, put names = {{ "{name}" = "{other}" }} under [areas].')
    return " ".join([*sentences, t(template, name=shorten(name), other=shorten(other))])


def _misspelt_parents(lacking: list[Place], wanted: Sequence[Place], result: Joined, spare: list[str]) -> list[Place]:
    """If one of these joined, its parts would need no people of their own."""
    parents = {place.parent for place in lacking} - set(lacking)
    unjoined = [place for row, place in enumerate(wanted) if place in parents and row not in result.found]
    return [place for place in unjoined[:_MOST_LISTED] if _likeliest(place.name, spare)]


def _likeliest(name: str, others: list[str]) -> str | None:
    """A note in brackets, such as "(post 2022)", says that the borders changed, so it is only ever suggested."""
    if match := nearest(name, others) or nearest(name.partition("(")[0], others):
        return match
    bare = {without_its_kind(other) or other: other for other in others}
    return bare.get(nearest(without_its_kind(name) or name, bare) or "")


def full_name(place: Place) -> str:
    return next(iter(place.other_names), place.name)


def some_names(names: Iterator[str] | Sequence[str]) -> str:
    every = [quoted(shorten(name)) for name in names]
    more = [t("{count:,} more", count=len(every) - _MOST_LISTED)] if len(every) > _MOST_LISTED else []
    return listed([*every[:_MOST_LISTED], *more])
