"""What every DHS reader gives: one survey's baseline figures, for a country or for one group in it."""

from dataclasses import dataclass, field
from typing import Any

from projector.sources.population.un_population import countries

# The DHS's own two-letter codes, with the ISO code of each. They often differ from ISO's: NI is Niger.
_CODES = """
AF AFG AL ALB AM ARM AO AGO AZ AZE BD BGD BF BFA BJ BEN BO BOL BR BRA BT BWA BU BDI CD COD CF CAF CG COG CI CIV CM CMR
CO COL CV CPV DR DOM EC ECU EG EGY EK GNQ ER ERI ES SLV ET ETH GA GAB GH GHA GM GMB GN GIN GU GTM GY GUY HN HND HT HTI
IA IND ID IDN JO JOR KE KEN KH KHM KK KAZ KM COM KY KGZ LA LAO LB LBR LK LKA LS LSO MA MAR MB MDA MD MDG ML MLI MM MMR
MR MRT MV MDV MW MWI MX MEX MZ MOZ NC NIC NG NGA NI NER NM NAM NP NPL PE PER PG PNG PH PHL PK PAK PY PRY RW RWA SD SDN
SL SLE SN SEN ST STP SZ SWZ TD TCD TG TGO TH THA TJ TJK TL TLS TM TKM TN TUN TR TUR TT TTO TZ TZA UA UKR UG UGA UZ UZB
VN VNM WS WSM YE YEM ZA ZAF ZM ZMB ZW ZWE
"""
ISO_CODES = dict(zip(_CODES.split()[::2], _CODES.split()[1::2], strict=True))

# Each usual breakdown: its variables in a women's file, the first being the usual one, and its all-women factor.
BREAKDOWNS = {
    "region": (("v024", "v101"), "awfactr"),
    "residence": (("v025", "v102"), "awfactu"),
    "education": (("v106",), "awfacte"),
    "wealth": (("v190",), "awfactw"),
}


def breakdown_of(name: str) -> str:
    """The usual breakdown that a name or a variable stands for, or else the name itself."""
    name = name.strip().casefold()
    return next((key for key, (variables, _) in BREAKDOWNS.items() if name in variables), name)


def country_name(code: str) -> str:
    return countries()[code].name


@dataclass(frozen=True)
class Figure:
    value: Any  # in the form that a scenario file uses
    origin: str
    sd: Any = None
    is_stand_in: bool = False  # by another definition, so any other source's figure is preferred


@dataclass
class Extract:
    country: str
    iso_code: str | None
    year: int
    survey: str  # such as "2017-18 DHS"
    group: str | None = None
    figures: dict[str, Figure] = field(default_factory=dict)
    lacking: dict[str, str] = field(default_factory=dict)  # each missing key, and what would supply it
    notes: list[str] = field(default_factory=list)
    noted_keys: dict[str, str] = field(default_factory=dict)  # for each note that goes with one figure, its key
    may_take_un_tfr: bool = False  # its source never has a TFR
    others: list["Extract"] = field(default_factory=list)  # the country's other surveys, if this is to be a baseline

    def note_on(self, key: str, note: str) -> None:
        self.notes.append(note)
        self.noted_keys[note] = key

    @property
    def title(self) -> str:
        return f"{self.country} {self.survey}"
