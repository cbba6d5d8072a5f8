"""What the labels of a census table mean, in English, French, Spanish and Portuguese."""

import math
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from projector.sources.cells import THOUSANDS
from projector.sources.text import plain_words
from projector.sources.totals import ALL_AGES, ALL_PLACES, PEOPLE

SEXES = FEMALE, MALE, BOTH, OTHER = "female", "male", "both", "other"
TOTAL, UNSTATED = "total", "unstated"
Span = tuple[int, float]  # the first and last age; the last is infinite in an open group
Age = Span | str

_OF_SEX = rf"(({PEOPLE}|total|sexe?|sexo) ?)?({{}})( ({PEOPLE}|total))?"
_OF_A_DATE = (
    r"census|recensement|censo|mid|year|as|of|at|on|in|au|en|al|de|em|\d\d?(st|er)?|(jan|jun|jul|jui|d[ei]c)\w*"
)
# The first kind whose pattern matches the whole label decides.
_KINDS = {
    FEMALE: _OF_SEX.format("females?|women|f|fem|femmes?|feminin[oes]?|mujer(es)?|femenino|mulher(es)?"),
    MALE: _OF_SEX.format("males?|men|m|masc|h|hommes?|masculin[oes]?|hombres?|varon(es)?|homem|homens"),
    BOTH: r"both( sex(es)?)?|all sexes|(les )?deux sexes|ambos( (los |os )?sexos)?|hm|mf|t",
    OTHER: r"trans ?genders?|intersex|third gender|non ?binary",
    "whole": rf"{ALL_PLACES}|overall|ensemble de la population",
    "residence": r"((area|zona|milieu|total|population|poblacion|populacao) )?((semi|peri) ?)?"
    r"(urban[ao]?s?|urbaine?|rurale?s?|nomad(e|ic)?s?)( (areas?|total|population))?",
    "sex column": r"sex|gender|sexe|sexo|genre|genero",
    "year column": r"(reference |census )?year|annee|ano|time( period)?|periode?",
    "code column": r"(\w+ ){0,3}(\w*code|codigo|cod|id|iso[23]?)|(codigo|cod|cve|code)( \w+){1,3}",
    "aside": r"age ?(grp)?(min|max|start|end|span)|population group|source( year)?|contributor|reliability|(value )?"
    r"(foot)?notes?|remarks?|comments?|indicator|unit",
    "share": r"(.* )?(percent|percentage|per cent|pct|pourcentage|porcentaje|percentagem|ratio|rapport|razon|razao"
    r"|indice)( .*)?",
    "age column": r"(\w+ ){0,6}(ages?|agegroups?|agegrp|edad(es)?|idades?|etari[oa]s?)( \w+){0,4}",
    "count": PEOPLE,
    "subgroup": r"(household|institutional|de facto|de jure) population|(present|absent) residents",
    "year": rf"(({PEOPLE}|{_OF_A_DATE}) ){{0,8}}(19|20)[0-9]{{2}}( 0)?",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _KINDS.items()}

_UNITS = re.compile(
    r"\b(years?|yrs?|old|ans?|anos?|aged?|ages|of|(de )?(edad|idade)|revolus|(sub ?-?)?total)\b|^de\b|[()]"
)
_FOOTNOTE_MARK = re.compile(r"(?<=\S)\s*(\([0-9a-z]\)|\*+)$|\s+(/[a-z0-9]|[a-z0-9]/)$")
_UNSTATED = re.compile(
    r"(age |edad |idade )?(not ?(stated|known|specified|reported)|un(known|stated|specified)|n ?[sd]|dk|don t know"
    r"|non (declare|precise|determine)e?s?|inconnu|indetermine|(no|nao) (especificad|declarad)[oa]|ignorad[oa]"
    r"|desconocid[oa]|desconhecid[oa]|(sin|sem) (dato|informacion|especificar|declaracao)s?)"
)
_UNDER = re.compile(r"(?:<|under|less than|below|moins d[e']|menos de|menor(?:es)? de)\s*([0-9]{1,2}|one|un|um)")
_OPEN = re.compile(
    r"([0-9]{1,3})\s*_?(?:\+|plus|(?:and|or|&|et|ou|y|o|e) ?(?:over|above|older|more|up|plus|mas|mais|\+))"
    r"|(?:>=|\u2265)\s*([0-9]{1,3})"
)
_OVER = re.compile(r"(?:>|over|above|(?:plus|mas|mais) de)\s*([0-9]{1,3})")
_RANGE = re.compile(r"([0-9]{1,3})(?:\.(?!000$)0+)?(?:\s*(?:[-_\u2010-\u2015\u2212]+|to|a)\s*([0-9]{1,3}))?")
_SEX_AND_AGE = re.compile(r"([^\W\d_]+)[\s_.-]*((?:[0-9<]|tl$).*)")  # as in HDX's F_00_04 and T_TL
_NON_NATIONAL = re.compile(r"(?i)\bnon[ -]?national|\bforeign|\bextranjer")
_OLDEST = 130


@dataclass(frozen=True, eq=False)
class Label:
    """A heading or a cell. One that is both a sex and an age has the kind of its sex."""

    text: str
    kind: str  # a key of _KINDS, or "age" or "name"
    age: Age | None = None
    depth: int = 0  # the dots that indent it

    @property
    def is_span(self) -> bool:
        return isinstance(self.age, tuple)

    @property
    def year(self) -> int:
        return int(re.findall(r"(?:19|20)[0-9]{2}", _unaccented(self.text))[-1])

    @property
    def starts_at_birth(self) -> bool:
        return isinstance(self.age, tuple) and self.age[0] == 0


@lru_cache(maxsize=16384)
def label_of(cell: str) -> Label:
    typed = " ".join(cell[:200].split()).strip("'\u200b\ufeff")
    text = _FOOTNOTE_MARK.sub("", typed.lstrip(". ") or typed)
    bare, depth = THOUSANDS.sub("", text).strip(), len(typed) - len(typed.lstrip("."))
    words, letters = " ".join(plain_words(bare)), _unaccented(bare)
    if (span := _span(letters)) is not None:
        return Label(text, "age", span)
    if coded := _SEX_AND_AGE.fullmatch(letters):
        kind, age = _kind(coded[1]), TOTAL if coded[2] == "tl" else _span(coded[2])
        if age is not None and kind in (*SEXES, "whole"):
            return Label(text, BOTH if kind == "whole" else kind, age)
    age = TOTAL if re.fullmatch(ALL_AGES, words) else UNSTATED if _UNSTATED.fullmatch(words) else None
    kind = "share" if "%" in text else "name" if bare.casefold() == "mal\u00e9" else _kind(words)
    return Label(text, "age" if age and kind in ("name", "age column") else kind, age, depth)


def labels_together(cells: Collection[str]) -> dict[str, Label]:
    """Beside non-nationals, "National" is not the whole."""
    is_part = any(map(_NON_NATIONAL.search, cells))
    return {own: Label(own, "name") if is_part and "ational" in own else label_of(own) for own in cells}


def sex_and_rest(heading: str) -> tuple[Label, Label] | None:
    """Of a heading that holds a sex and something else, such as "female_rural" or "2019 Males"."""
    words = re.split(r"[\s_:,/()]+", heading.strip(" _:,/()"))
    for first, count in ((n, count) for count in (2, 1) for n in range(len(words))):
        sex, rest = label_of(" ".join(words[first : first + count])), words[:first] + words[first + count :]
        if sex.kind in SEXES and sex.age is None and rest:
            return sex, label_of(re.sub(r"(?<=\d) (?=\d)", "-", " ".join(rest)).strip(" -"))
    return None


def _kind(words: str) -> str:
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.fullmatch(words)), "name")


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("\u2019", "'"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _span(letters: str) -> Span | None:
    text = " ".join(_UNITS.sub("", letters.replace("age_", "")).split()).strip(" _*")
    if match := _UNDER.fullmatch(text):
        return 0, (max(int(match[1]), 1) if match[1].isdigit() else 1) - 1
    if match := _OPEN.fullmatch(text):
        return int(match[1] or match[2]), math.inf
    if match := _OVER.fullmatch(text):  # "over 64" and "over 65" both follow 60-64
        return int(match[1]) + (int(match[1]) % 5 != 0), math.inf
    match = _RANGE.fullmatch(text)
    if match and int(match[1]) <= int(match[2] or match[1]) <= _OLDEST:
        return int(match[1]), int(match[2] or match[1])
    return None


class Headings:
    """Tells whether a heading is one that a census may have, through `in`."""

    def __contains__(self, key: object) -> bool:
        if re.search(r"[,;|]", text := str(key)) or len(text) > 40 or re.fullmatch(r"\d{1,3}", text):
            return False
        return bool({label_of(own).kind for own in (text, text.replace("_", " "))} - {"name", "share"})
