"""Other names that planners use for our keys and methods, and what to tell them."""

import re
from collections.abc import Iterable

from projector.language import marked, t
from projector.problems import nearest, suggest
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, TRADITIONAL

_ALL_WOMEN = marked(
    "For modern use among all women, give all_women_modern_prevalence_pct under [baseline], or as a goal's target."
)
# A pattern for the typed name, the key that it stands for if there is just one, and the advice. The first match wins.
_KEYS = (
    (r"all_?women|all_?wra|(^|_)aw(_|$)", None, _ALL_WOMEN),
    (
        r"unmarried|not_in_union|outside_union",
        None,
        marked(
            "For women not in union, give all_women_modern_prevalence_pct under [baseline], or "
            "prevalence_not_in_union_pct under [programme]."
        ),
    ),
    (
        r"(child|infant|neonatal|under_?(5|five))\w*(deaths|mortality)|^(u5mr|imr)",
        None,
        marked(
            "Child mortality is no input: it comes from the country's life table. Maternal deaths are another thing."
        ),
    ),
    (
        r"^mmr|maternal_mortality",
        "maternal_deaths_per_100000",
        marked("The maternal mortality ratio is {key}, under [impact]."),
    ),
    (
        r"^m_?cpr|^modern_(cpr|use|methods?|contracepti\w+)",
        MODERN,
        marked("Modern use among women in union is {key}; among all women it is all_women_modern_prevalence_pct."),
    ),
    (r"^t_?cpr|^traditional_(cpr|use|methods?)", TRADITIONAL, marked("Traditional use among women in union is {key}.")),
    (
        r"^cpr|^contraceptive_(prevalence|use)|^any_method",
        PREVALENCE,
        marked("Use of any method by women in union is {key}."),
    ),
    (r"^(total_)?fertility(_rate)?$|^isf$", "tfr", marked("The total fertility rate is {key}.")),
    (r"^tar$", "total_abortion_rate", marked("Abortions per woman are {key}.")),
    (r"^tmfr$", "marital_tfr", marked("The total marital fertility rate is {key}.")),
    (
        r"^(percent_|proportion_|currently_)?married(_pct)?$",
        "in_union_pct",
        marked("The share married or in union is {key}."),
    ),
    (r"^smam$|^age_at_(first_)?marriage", "mean_age_at_marriage", marked("The mean age at first marriage is {key}.")),
    (
        r"amenorrho?ea|^pp[ia]($|_)|^postpartum_(months|insusceptibility|infecundability)",
        "insusceptibility_months",
        marked("Postpartum amenorrhoea or abstinence, whichever is longer, is {key}."),
    ),
    (
        r"post_?abortion|^pac_",
        "needing_care_pct",
        marked("The share of unsafe abortions that need care is {key}, under [impact]."),
    ),
    (
        r"^cyp(_factor)?$",
        "cyp_per_acceptor",
        marked("The credit for a procedure is {key}; for supplies, give units_per_year."),
    ),
    (
        r"^(drop_?out|discontinuation_rate)",
        "discontinuation_pct",
        marked("The share who stop within 12 months is {key}."),
    ),
    (r"^program$", "programme", marked("The table is spelt [{key}].")),
    (r"^organization$", "organisation", marked("The key is spelt {key}, under [brief].")),
)
_METHODS = (
    (r"^female_sterilisation|tubal|tubectomy|^btl$", marked("Write female_sterilization.")),
    (r"^male_sterilisation|vasectomy", marked("Write male_sterilization.")),
    (r"^sterili[sz]ations?$", marked("Say which: female_sterilization or male_sterilization. Most is usually female.")),
    (r"^(iucd|coil|loop|diu)$", marked("Write iud.")),
    (r"^injections?$|^depo|^dmpa|sayana", marked("Write injectable.")),
    (r"^(norplant|jadelle|implanon)$", marked("Write implant.")),
    (r"^oral|^ocp?s?$", marked("Write pill.")),
    (r"^male_condoms?$", marked("Write condom.")),
    (
        r"^female_condoms?$|^emergency|^sdm$|^standard_days",
        marked("Count it under other_modern, or give it a [methods.NAME]."),
    ),
    (r"^lactational", marked("Write lam.")),
    (r"^(rhythm|calendar|safe_period)", marked("Write periodic_abstinence.")),
    (r"^(traditional|folk)(_methods?)?$", marked("Write other_traditional.")),
)


def _plain(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name[:100].casefold())


def key_synonym(name: str) -> tuple[str | None, str] | None:
    """The key that a known other name stands for, if any, and the advice to give."""
    return next(((key, t(advice, key=key)) for pattern, key, advice in _KEYS if re.search(pattern, _plain(name))), None)


def key_advice(name: str, choices: Iterable[str]) -> str:
    """What to tell somebody who typed an unknown key. A slip for the all-women key is a slip like any other."""
    choices, synonym = list(choices), key_synonym(name)
    return synonym[1] if synonym and nearest(name, choices) != ALL_WOMEN else suggest(name, choices)


def method_advice(name: str) -> str | None:
    return next((t(advice) for pattern, advice in _METHODS if re.search(pattern, _plain(name))), None)
