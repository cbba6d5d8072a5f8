"""Other names that planners use for our keys and methods, and what to tell them."""

import re
from collections.abc import Iterable

from projector.problems import nearest, suggest
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, TRADITIONAL

_ALL_WOMEN = f"For modern use among all women, give {ALL_WOMEN} under [baseline], or as a goal's target."
# A pattern for the typed name, the key that it stands for if there is just one, and the advice. The first match wins.
_KEYS = (
    (r"all_?women|all_?wra|(^|_)aw(_|$)", None, _ALL_WOMEN),
    (
        r"unmarried|not_in_union|outside_union",
        None,
        f"For women not in union, give {ALL_WOMEN} under [baseline], or prevalence_not_in_union_pct under [programme].",
    ),
    (
        r"(child|infant|neonatal|under_?(5|five))\w*(deaths|mortality)|^(u5mr|imr)",
        None,
        "Child mortality is no input: it comes from the country's life table. Maternal deaths are another thing.",
    ),
    (
        r"^mmr|maternal_mortality",
        "maternal_deaths_per_100000",
        "The maternal mortality ratio is {key}, under [impact].",
    ),
    (
        r"^m_?cpr|^modern_(cpr|use|methods?|contracepti\w+)",
        MODERN,
        f"Modern use among women in union is {{key}}; among all women it is {ALL_WOMEN}.",
    ),
    (r"^t_?cpr|^traditional_(cpr|use|methods?)", TRADITIONAL, "Traditional use among women in union is {key}."),
    (r"^cpr|^contraceptive_(prevalence|use)|^any_method", PREVALENCE, "Use of any method by women in union is {key}."),
    (r"^(total_)?fertility(_rate)?$|^isf$", "tfr", "The total fertility rate is {key}."),
    (r"^tar$", "total_abortion_rate", "Abortions per woman are {key}."),
    (r"^tmfr$", "marital_tfr", "The total marital fertility rate is {key}."),
    (r"^(percent_|proportion_|currently_)?married(_pct)?$", "in_union_pct", "The share married or in union is {key}."),
    (r"^smam$|^age_at_(first_)?marriage", "mean_age_at_marriage", "The mean age at first marriage is {key}."),
    (
        r"amenorrho?ea|^pp[ia]($|_)|^postpartum_(months|insusceptibility|infecundability)",
        "insusceptibility_months",
        "Postpartum amenorrhoea or abstinence, whichever is longer, is {key}.",
    ),
    (
        r"post_?abortion|^pac_",
        "needing_care_pct",
        "The share of unsafe abortions that need care is {key}, under [impact].",
    ),
    (r"^cyp(_factor)?$", "cyp_per_acceptor", "The credit for a procedure is {key}; for supplies, give units_per_year."),
    (r"^(drop_?out|discontinuation_rate)", "discontinuation_pct", "The share who stop within 12 months is {key}."),
    (r"^program$", "programme", "The table is spelt [{key}]."),
    (r"^organization$", "organisation", "The key is spelt {key}, under [brief]."),
)
_METHODS = (
    (r"^female_sterilisation|tubal|tubectomy|^btl$", "Write female_sterilization."),
    (r"^male_sterilisation|vasectomy", "Write male_sterilization."),
    (r"^sterili[sz]ations?$", "Say which: female_sterilization or male_sterilization. Most is usually female."),
    (r"^(iucd|coil|loop|diu)$", "Write iud."),
    (r"^injections?$|^depo|^dmpa|sayana", "Write injectable."),
    (r"^(norplant|jadelle|implanon)$", "Write implant."),
    (r"^oral|^ocp?s?$", "Write pill."),
    (r"^male_condoms?$", "Write condom."),
    (r"^female_condoms?$|^emergency|^sdm$|^standard_days", "Count it under other_modern, or give it a [methods.NAME]."),
    (r"^lactational", "Write lam."),
    (r"^(rhythm|calendar|safe_period)", "Write periodic_abstinence."),
    (r"^(traditional|folk)(_methods?)?$", "Write other_traditional."),
)


def _plain(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name[:100].casefold())


def key_synonym(name: str) -> tuple[str | None, str] | None:
    """The key that a known other name stands for, if any, and the advice to give."""
    return next(
        ((key, advice.format(key=key)) for pattern, key, advice in _KEYS if re.search(pattern, _plain(name))), None
    )


def key_advice(name: str, choices: Iterable[str]) -> str:
    """What to tell somebody who typed an unknown key. A slip for the all-women key is a slip like any other."""
    choices, synonym = list(choices), key_synonym(name)
    return synonym[1] if synonym and nearest(name, choices) != ALL_WOMEN else suggest(name, choices)


def method_advice(name: str) -> str | None:
    return next((advice for pattern, advice in _METHODS if re.search(pattern, _plain(name))), None)
