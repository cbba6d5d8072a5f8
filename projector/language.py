"""Every sentence and number for people passes through here. Templates are whole sentences, so that they translate.

English is in the code. Each other language is a folder of gettext catalogues in `locale/`, and only those import Babel.
"""

import gettext
import io
import re
import string
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from functools import cache, lru_cache
from numbers import Number
from pathlib import Path

LOCALES = Path(__file__).with_name("locale")
ENGLISH = "en"
SUBJECT = "as the subject of a sentence, with its article"  # the context of a label's second translation


@dataclass(frozen=True)
class Language(string.Formatter):
    code: str = ENGLISH
    catalogue: gettext.NullTranslations = field(default_factory=gettext.NullTranslations)
    own_texts: Mapping[str, str] = field(default_factory=dict)  # the user's translations of the user's text

    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        is_local = self.code != ENGLISH and isinstance(value, Number)
        return _local_number(text, "," in format_spec, self.code) if is_local else text

    def fill(self, template: str, values: Mapping[str, object]) -> str:
        # Python's own formatting is many times quicker, and a table of areas may have a million warnings.
        return template.format_map(values) if self.code == ENGLISH or not values else self.vformat(template, (), values)


@lru_cache(maxsize=4096)
def _local_number(english: str, is_grouped: bool, code: str) -> str:
    """The same digits, with the marks, signs and grouping that CLDR gives the language."""
    from babel import Locale, numbers

    parts = re.fullmatch(r"([+-]?)([0-9,]+(?:\.([0-9]+))?)(.*)", english)
    if parts is None:
        return english
    sign, digits, decimals, exponent = parts.groups("")
    locale = Locale.parse(code)
    pattern = locale.decimal_formats[None].pattern.partition(".")[0]
    if decimals:
        pattern += "." + "0" * len(decimals)
    signs = {"+": numbers.get_plus_sign_symbol(locale), "-": numbers.get_minus_sign_symbol(locale), "": ""}
    with localcontext(prec=len(digits)):  # Babel raises an error if the number has more digits than this
        number = numbers.format_decimal(Decimal(digits.replace(",", "")), pattern, locale, group_separator=is_grouped)
    return signs[sign] + number + exponent


_current: ContextVar[Language | None] = ContextVar("language", default=None)
_ENGLISH = Language()


def current() -> Language:
    return _current.get() or _ENGLISH


def chosen_over(stated: object) -> str:
    """A language that was chosen by a flag or on the page comes before the one that a file states."""
    if chosen := _current.get():
        return chosen.code
    return stated if isinstance(stated, str) and stated in languages() else ENGLISH


def languages() -> list[str]:
    return [ENGLISH, *sorted({path.parent.name for path in LOCALES.glob("*/*.po")})]


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """Compiled in memory, so that a translator's .po file works as soon as it is saved."""
    whole = gettext.NullTranslations()
    for path in [] if code == ENGLISH else sorted((LOCALES / code).glob("*.po")):
        from babel.messages import mofile, pofile

        with path.open("rb") as file:
            mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(file))
        whole.add_fallback(gettext.GNUTranslations(io.BytesIO(compiled.getvalue())))
    return whole


@contextmanager
def speaking(code: str, own_texts: Mapping[str, str] | None = None) -> Iterator[None]:
    token = _current.set(Language(code, _catalogue(code), own_texts or {}))
    try:
        yield
    finally:
        _current.reset(token)


def t(template: str, /, **values: object) -> str:
    """The template in the current language, with its values filled in. The user's text belongs in the values."""
    language = current()
    return language.fill(template and language.catalogue.gettext(template), values)


def marked(template: str, /) -> str:
    """Puts a template in the catalogues and leaves it in English, for `t` to translate when it is shown."""
    return template


def plural(one: str, several: str, number: int, /, **values: object) -> str:
    """`t` for a template whose words depend on a number. A language may have any number of forms."""
    language = current()
    return language.fill(language.catalogue.ngettext(one, several, number), values)


def numeral(value: float, format_spec: str) -> str:
    """A bare number in the current language."""
    return current().format_field(value, format_spec)


def as_subject(label: str) -> str:
    subject = current().catalogue.pgettext(SUBJECT, label)
    return t(label) if subject == label else subject


def own(text: str) -> str:
    """The user's text on one line, in the user's own translation if there is one."""
    return " ".join(current().own_texts.get(text, text).split())
