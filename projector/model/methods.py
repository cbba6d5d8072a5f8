"""Contraceptive methods and the published sets of their effectiveness."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Method:
    label: str
    modern: bool
    effectiveness: float  # the share of conceptions that use prevents, 0 to 1
    years_of_use: float = 0.0  # for each acceptor of a long-acting method; 0 for any other
    units_per_year: float = 0.0  # for each user of a short-acting method
    removable: bool = False


EFFECTIVENESS_SETS = ("bongaarts-potter", "bongaarts-2015", "spectrum")

# bongaarts-potter: Bongaarts and Potter (1983), as given by the lecture notes. They lack implant, injectable and LAM,
#   which come from the next set; other_modern is an assumption.
# bongaarts-2015: Rodriguez (2017).
# spectrum: Avenir Health's defaults (FPEffectiveness_V2.JSON); other_modern is an assumption.
_METHODS = {
    "female_sterilization": ("Female sterilization", True, (1.0, 1.0, 0.995)),
    "male_sterilization": ("Male sterilization", True, (1.0, 1.0, 0.9985)),
    "iud": ("IUD", True, (0.95, 0.95, 0.988)),
    "implant": ("Implant", True, (0.95, 0.95, 0.997)),
    "injectable": ("Injectable", True, (0.90, 0.90, 0.980)),
    "pill": ("Pill", True, (0.90, 0.90, 0.937)),
    "condom": ("Condom", True, (0.90, 0.70, 0.902)),
    "lam": ("LAM", True, (0.70, 0.70, 0.76)),
    "other_modern": ("Other modern", True, (0.90, 0.70, 0.81)),
    "periodic_abstinence": ("Periodic abstinence", False, (0.80, 0.70, 0.810)),
    "withdrawal": ("Withdrawal", False, (0.70, 0.70, 0.827)),
    "other_traditional": ("Other traditional", False, (0.70, 0.70, 0.8185)),
}

# USAID's conversion factors for couple-years of protection: a copper IUD, a three-year implant, pill cycles,
# three-month injections and condoms.
_SUPPLY: dict[str, dict[str, Any]] = {
    "iud": {"years_of_use": 4.6, "removable": True},
    "implant": {"years_of_use": 2.5, "removable": True},
    "injectable": {"units_per_year": 4.0},
    "pill": {"units_per_year": 15.0},
    "condom": {"units_per_year": 120.0},
}
_STERILIZATION_YEARS = 10.0
_STERILIZATION_YEARS_BY_COUNTRY = {"BGD": 13.0, "IND": 13.0, "NPL": 13.0}

METHOD_NAMES = tuple(_METHODS)
CATCH_ALLS = ("other_modern", "other_traditional")  # take the use that no named method accounts for
LABELS = {name: label for name, (label, _, _) in _METHODS.items()}


def standard_methods(effectiveness_set: str, country: str | None = None) -> dict[str, Method]:
    column = EFFECTIVENESS_SETS.index(effectiveness_set)
    permanent = {"years_of_use": _STERILIZATION_YEARS_BY_COUNTRY.get(country or "", _STERILIZATION_YEARS)}
    supply = _SUPPLY | {"female_sterilization": permanent, "male_sterilization": permanent}
    return {
        name: Method(label, modern, values[column], **supply.get(name, {}))
        for name, (label, modern, values) in _METHODS.items()
    }
