"""What the headings and labels of a census table mean, in English, French, Spanish and Portuguese."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from projector.sources.cells import THOUSANDS
from projector.sources.text import plain_words
from projector.sources.totals import ALL_AGES, ALL_PLACES, PEOPLE

FEMALE, MALE, BOTH = "female", "male", "both"
TOTAL, UNSTATED = "total", "unstated"
Span = tuple[int, float]  # the first and last age; the last is infinite in an open group
Age = Span | str

# The first kind whose pattern matches the whole label decides.
_KINDS = {
    FEMALE: rf"(({PEOPLE}|total|sexe?|sexo) ?)?(females?|women|f|fem|femmes?|feminin[oes]?|mujer(es)?|femenino"
    rf"|mulher(es)?)( ({PEOPLE}|total))?",
    MALE: rf"(({PEOPLE}|total|sexe?|sexo) ?)?(males?|men|m|masc|h|hommes?|masculin[oes]?|hombres?|varon(es)?|homem"
    rf"|homens)( ({PEOPLE}|total))?",
    BOTH: r"both( sex(es)?)?|(les )?deux sexes|ambos( (los |os )?sexos)?|hm|mf|t",
    "whole": ALL_PLACES,
    "sex column": r"sex|gender|sexe|sexo|genre|genero",
    "year column": r"(reference |census )?year|annee|ano|time( period)?|periode?",
    "aside": r"age ?(grp)?(min|max|start|end|span)|population group|source( year)?|contributor|reliability|(value )?"
    r"(foot)?notes?|remarks?|comments?",
    "share": r"(.* )?(percent|percentage|per cent|pct|pourcentage|porcentaje|percentagem|ratio|rapport|razon|razao"
    r"|indice)( .*)?",
    "age column": r"(\w+ ){0,3}(ages?|agegroup|agegrp|edad(es)?|idades?|etari[oa]s?)( \w+){0,4}",
    "count": PEOPLE,
    "year": r"(19|20)[0-9]{2}( 0)?",
}
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _KINDS.items()}

_UNITS = re.compile(r"\b(years?|yrs?|old|ans?|anos?|aged?|ages|(sub ?-?)?total)\b|^de\b|[()]")
_FOOTNOTE_MARK = re.compile(r"(?<=\S)\s*(\([0-9a-z]\)|\*+)$")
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
_RANGE = re.compile(r"([0-9]{1,3})(?:\.0)?(?:\s*(?:[-_\u2010-\u2015\u2212]|to|a)\s*([0-9]{1,3}))?")
_SEX_AND_AGE = re.compile(r"([^\W\d_]+)[\s_.-]*((?:[0-9<]|tl$).*)")  # as in HDX's F_00_04 and T_TL
_OLDEST = 130


@dataclass(frozen=True)
class Label:
    """A heading or a cell. One that is both a sex and an age has the kind of its sex."""

    text: str
    kind: str  # a key of _KINDS, or "age" or "name"
    age: Age | None

    @property
    def is_bare_number(self) -> bool:
        return self.text.removesuffix(".0").isdigit()


@lru_cache(maxsize=4096)
def label_of(cell: str) -> Label:
    text = " ".join(cell[:200].split()).strip("'\u200b\ufeff")
    bare = _FOOTNOTE_MARK.sub("", THOUSANDS.sub("", text).strip())
    words, letters = " ".join(plain_words(bare)), _unaccented(bare)
    if (span := _span(letters)) is not None:
        return Label(text, "age", span)
    if coded := _SEX_AND_AGE.fullmatch(letters):
        kind, age = _kind(coded[1]), TOTAL if coded[2] == "tl" else _span(coded[2])
        if age is not None and kind in (FEMALE, MALE, BOTH, "whole"):
            return Label(text, BOTH if kind == "whole" else kind, age)
    age = TOTAL if re.fullmatch(ALL_AGES, words) else UNSTATED if _UNSTATED.fullmatch(words) else None
    kind = "share" if "%" in text else _kind(words)
    return Label(text, "age" if age and kind in ("name", "age column") else kind, age)


def _kind(words: str) -> str:
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.fullmatch(words)), "name")


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("\u2019", "'"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _span(letters: str) -> Span | None:
    text = " ".join(_UNITS.sub("", letters).split()).strip(" _*")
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
        label = label_of(str(key))
        return label.kind not in ("name", "year", "share") and not label.is_bare_number
