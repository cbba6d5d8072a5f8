"""The one table of other names for a table's columns, as people write them."""

import re
from functools import lru_cache
from itertools import zip_longest

from projector.language import marked
from projector.sources.table import Meaning
from projector.sources.text import plain_words
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, TRADITIONAL

_TFR = r"tfr|total fertility( rate)?|fertility rate|isf|indice synthetique de fecondite|tgf"
_MODERN = (
    r"m ?cpr|(any )?modern( methods?| use| cpr| (contraceptive )?prevalence( rate)?| contraception)"
    r"|tpc ?m|methodes? modernes?"
)
_POPULATION = r"(total |projected |estimated |census )?(population|pop|poblacion|populacao)( totale?)?"
_TARGET = r"target|goal|cible|objectif"
# From the broadest to the narrowest, as most countries use the words.
_PLACES = (
    "region", "zone", "state|province|etat|estado|provincia|governorate", "county|departe?ment|departamento|division",
    "district|lga|distrito|sub ?county", "municipality|commune", "area|place|organi[sz]ation ?unit|org ?unit|",
)  # fmt: skip
_IN_UNION = re.compile(r" (among |for )?((currently )?married women|women in union|femmes en union)$")
# A pattern for the whole header, without its unit, and the key that it stands for.
_KEYS = {
    r"annee|ano|survey year|baseline year|period ?name": "year",
    r"pays|pais": "country",
    _TFR: "tfr",
    rf"wanted ({_TFR}|fertility)": "wanted_tfr",
    r"cpr|tpc|any method|all methods|contraceptive prevalence( rate)?|toutes methodes": PREVALENCE,
    _MODERN: MODERN,
    rf"({_MODERN}) (among |for )?all women|all women ({_MODERN})": ALL_WOMEN,
    r"t ?cpr|(any )?traditional( methods?| use)|methodes? traditionnelles?": TRADITIONAL,
    r"(total )?unmet need( for (family planning|fp))?|besoins non satisfaits": "unmet_need_pct",
    r"(currently )?(married|in union)( or in union)?": "in_union_pct",
    rf"({_TARGET}) ({_TFR})|({_TFR}) ({_TARGET})": "target_tfr",
    rf"({_TARGET}) ({_MODERN})|({_MODERN}) ({_TARGET})": f"target_{MODERN}",
    rf"({_TARGET}) year|annee cible": "target_year",
}
_UNE_METHODE = r"(une|n importe quelle|toutes?( les)?) methodes?"
_MODERNE = (
    rf"({_UNE_METHODE}|utilisation|contraception|(taux de )?prevalence( contraceptive)?( des methodes)?) modernes?"
    r"|modern contraceptive use"
)
_EN_UNION = r"(actuellement |mariees ou )?en union"
_OF_WOMEN_IN_UNION = rf"( (des |chez les )?(femmes )?{_EN_UNION}| in union)?"
# Mostly the French of the DHS and of our own reports. Tables that had these were accepted with the column unused, so
# such a heading counts only if nothing is wrong with its column.
_TENTATIVE_KEYS = {
    rf"({_UNE_METHODE}( quelconque)?|(taux de )?prevalence contraceptive){_OF_WOMEN_IN_UNION}": PREVALENCE,
    rf"({_MODERNE}|{_MODERN}){_OF_WOMEN_IN_UNION}": MODERN,
    rf"({_MODERNE}|{_MODERN}) (parmi |chez |de )?toutes (les )?femmes": ALL_WOMEN,
    rf"({_UNE_METHODE}|utilisation( de methodes)?) traditionnelles?|use of traditional methods": TRADITIONAL,
    r"regions": "place",
    r"effectif de (la )?population": "population",
    r"bns|besoins? non satisfaits?( en (matiere de )?(planification familiale|pf))?": "unmet_need_pct",
    rf"((part des |des? )?femmes )?{_EN_UNION}|(share|women) in union": "in_union_pct",
}
_PERCENTAGE_OF = re.compile(
    r"^(pourcentage|proportion|percentage) (de |des |of )?(femmes utilisant )?| en pourcentage$"
)
_CENSUS_POPULATION = rf"{_POPULATION} (au |du )?(census|recensement|rgph?\w{{0,2}}( \d)?)"
_QUESTIONS = {
    r"prevalence|(contraceptive|fp) use|use|contraception": (
        marked("Is it any method, or modern ones? Name it prevalence_pct or modern_prevalence_pct.")
    ),
    _TARGET: marked("Is it a TFR, or modern use? Name it target_tfr or target_modern_prevalence_pct."),
    r"(female |male )?sterili[sz]ation.*|(pills?|iud|implants?|injectables?|condoms?)( share| use)?|pilules?|diu": (
        marked("Is it a share of users, or of women? Name it method_mix_pct_NAME or method_use_pct_NAME.")
    ),
    r"women|wra|women 15 49": marked("Women come from the population: give that, or its columns by age and sex."),
}
_SCALES = {"million": 1e6, "thousand": 1e3, "millier": 1e3, "000": 1e3, "lakh": 1e5, "lac": 1e5, "crore": 1e7}
_UNITS = re.compile(rf"\b(pct|percent|per cent|births per woman|(in |en )?(?P<scale>{'|'.join(_SCALES)})s?)\b")
_YEAR = re.compile(r"\b(in |en )?(?P<year>(19|20)\d\d)\b")


@lru_cache(maxsize=1024)
def header_meaning(header: str) -> Meaning | None:
    words = " ".join(plain_words(header))
    scale = next((match["scale"] for match in _UNITS.finditer(words) if match["scale"]), "")
    name = " ".join(_UNITS.sub("", words).split())
    year = int(dated["year"]) if (dated := _YEAR.search(name)) else None
    # Only a population may be dated: "TFR 2030" could be a target.
    if re.fullmatch(_POPULATION, " ".join(_YEAR.sub("", name, count=1).split())):
        return Meaning("population", _SCALES.get(scale, 1), year=year)
    if numbered := re.fullmatch(r"adm([1-4]) (?:(p?code)|en|fr|es|pt|name)", name):
        return Meaning("code" if numbered[2] else "place", narrowness=int(numbered[1]))
    for narrowness, kinds in enumerate(_PLACES):
        if name and (match := re.fullmatch(rf"(?:{kinds}) ?(?:ut|name|(p ?code|code))?", name)):
            return Meaning("code" if match[1] else "place", narrowness=narrowness)
    for pattern, key in _KEYS.items():
        is_of_use = key.endswith("_pct") and key != ALL_WOMEN
        if re.fullmatch(pattern, _IN_UNION.sub("", name) if is_of_use else name) and not scale:
            return Meaning(key)
    if re.fullmatch(_CENSUS_POPULATION, " ".join(_YEAR.sub("", name, count=1).split())) and not scale:
        return Meaning("population", year=year, is_tentative=True)
    for pattern, key in _TENTATIVE_KEYS.items():
        if re.fullmatch(pattern, _PERCENTAGE_OF.sub("", name)) and not scale:
            return Meaning(key, is_tentative=True)
    return next(
        (Meaning(None, question=text) for pattern, text in _QUESTIONS.items() if re.fullmatch(pattern, name)), None
    )


def with_parent(meanings: list[Meaning | None]) -> list[Meaning | None]:
    """Of several columns of places, the narrowest is the place and the next its parent. So too for their codes."""
    settled = list(meanings)
    for key, then in (("place", ["place", "parent"]), ("code", ["code"])):
        rivals = {n: own.narrowness for n, own in enumerate(meanings) if own and own.key == key}
        if len(rivals) > 1 and None not in rivals.values() and len(set(rivals.values())) == len(rivals):
            for position, own in zip_longest(sorted(rivals, key=lambda n: -(rivals[n] or 0)), then):
                settled[position] = Meaning(own) if own else None
    return settled
