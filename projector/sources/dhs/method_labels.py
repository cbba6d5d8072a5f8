"""The current method of contraception (v312). A code's meaning differs between surveys, so labels come first."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

NO_METHOD = ""

# The first pattern that matches decides, so the narrow ones come before the broad.
_LABELS = (
    (r"^not using|^no method|^none|^missing|don.?t know|^null$|utilise pas|^no (usa|esta usando)", NO_METHOD),
    (
        r"female cond|emergenc|lendemain|tomorrow|morning after|patch|\bring\b|diaph?ra|diafra|foam|jelly|mousse",
        "other_modern",
    ),
    (
        r"suppositor|intravag|vaginals|vaginal method|standard days|fixed days|cycle (beads|collar)|\bmjf|collier \(cs",
        "other_modern",
    ),
    (r"female ster|tubal lig", "female_sterilization"),
    (r"\bmale ster|vasectom", "male_sterilization"),
    (r"\biud\b|\biucd\b|intra.?uterine", "iud"),
    (r"implant|norplant|jadelle", "implant"),
    (r"inject|\bdmpa\b|sayana", "injectable"),
    (r"\bpil", "pill"),
    (r"condom", "condom"),
    (r"lact\w*\W* ?amen|\blam\b|^mela$", "lam"),
    (
        r"periodic|per\.? abs|rh?ythm|calen|mucus|billing|temperat|symptotherm|natural family|fertility wheel",
        "periodic_abstinence",
    ),
    (r"withdraw", "withdrawal"),
    (r"modern", "other_modern"),
    (
        r"^other( method)?$|tradit|tradl|folk|herb|plant(s|es)|gris|amulet|massage|douch|absti|breastf|\bbf\b|string",
        "other_traditional",
    ),
)
# These have kept their meaning in every phase of the DHS.
_STANDARD_CODES = {
    0: NO_METHOD,
    1: "pill",
    2: "iud",
    3: "injectable",
    4: "other_modern",
    5: "condom",
    6: "female_sterilization",
    7: "male_sterilization",
    8: "periodic_abstinence",
    9: "withdrawal",
    10: "other_traditional",
    99: NO_METHOD,
}
# Those of the recent phases, for a code with no label.
_RECENT_CODES = {11: "implant", 12: "other_traditional", 13: "lam"} | dict.fromkeys(range(14, 18), "other_modern")


def method_of(code: int, label: str | None) -> str | None:
    """Our name for the method, `NO_METHOD`, or None if it is not known."""
    if not label or label.isdecimal():
        return (_STANDARD_CODES | _RECENT_CODES).get(int(label or code))
    named = _named(label)
    return _STANDARD_CODES.get(code) if named is None else named


def methods_of(codes: Iterable[int], labels: Mapping[int, str]) -> list[str | None]:
    """Where the labels show that the codes were renumbered, a code alone says nothing."""
    if any(0 < code < 90 and _named(label) == NO_METHOD for code, label in labels.items()) and 0 not in labels:
        return [_named(labels.get(code, "")) for code in codes]
    return [method_of(code, labels.get(code)) for code in codes]


def _named(label: str) -> str | None:
    text = unicodedata.normalize("NFKD", label).casefold().strip()
    return next((method for pattern, method in _LABELS if re.search(pattern, text)), None)
