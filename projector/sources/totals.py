"""The one place that recognises a total by its name. Each kind of table has its own words for one."""

import re

import numpy as np
import polars as pl

from projector.model.arrays import Mask
from projector.sources.cells import THOUSANDS
from projector.sources.population.un_population import known_code
from projector.sources.text import plain_words

# These three match plain words, in English, French, Spanish and Portuguese.
PEOPLE = (
    r"population|pop|poblacion|populacao|count|persons|people|number|no|value|effectifs?|nombre|valor|numero|personas"
    r"|pessoas|habitant(e?s)|obs value"
)
ALL_PLACES = (
    rf"(grand )?total( (general|country|pays|pais|national|{PEOPLE}))?|({PEOPLE}|country) ?totale?"
    r"|all( areas| regions)?|ensemble( du pays)?|whole country|national|nacional|todos|tous"
)
ALL_AGES = (
    r"(grand |sub ?|sous )?total( general| all ages| population)?|all( ages)?|ensemble|tous( les)? ages|tl"
    r"|todas( las| as)? (edades|idades)"
)
SUBTOTAL = r"(?i)\b(sub)?total\b|^ensemble\b"  # within a name, as in "Total Kolda"
_MAY_BE_A_TOTAL = r"(?i)total|na[tc]ional|ensemble|^(all|todos|tous|whole)\b"
_COUNT_OF_AREAS = re.compile(
    r"(?i)\(.*\)|[,:]? (of |for |des )?(all |the )?(\d+ )?"
    r"(states|counties|r[eé]gions|districts|provinces|d[eé]parte?ments|divisions|zones|areas)$"
)


def is_dhs_total(group: str) -> bool:
    return group.casefold() in ("total", "total 15-49")


def called_just_total(names: pl.Series) -> Mask:
    return names.str.contains(r"(?i)^(grand )?total$").fill_null(False).to_numpy()


def called_a_total(names: pl.Series, country: str | None) -> Mask:
    """In a table of areas: such as "Total", "Total (12 states)", "All counties" and "All India"."""
    is_total = np.zeros(len(names), bool)
    for row in np.flatnonzero(names.str.contains(_MAY_BE_A_TOTAL).to_numpy()):
        name = _COUNT_OF_AREAS.sub("", names[int(row)]).strip()
        is_whole_country = bool(country) and name[:3].lower() == "all" and known_code(name[4:]) == country
        words = " ".join(plain_words(THOUSANDS.sub("", name)))
        is_total[row] = is_whole_country or ("%" not in name and bool(re.fullmatch(ALL_PLACES, words)))
    return is_total
