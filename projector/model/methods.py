"""Contraceptive methods and the published sets of their effectiveness."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Method:
    label: str
    modern: bool
    effectiveness: float  # the share of conceptions that use prevents, 0 to 1
    failure_pct: float | None = None  # of users who become pregnant in 12 months; for modern methods
    years_of_use: float = 0.0  # how long an acceptor stays a user; 0 if that is not known
    cyp_per_acceptor: float = 0.0  # couple-years of protection that a procedure is credited with
    units_per_year: float = 0.0  # for each user of a short-acting method
    removable: bool = False

    @property
    def is_long_acting(self) -> bool:
        """Whether it is supplied once for each acceptor, and not by the year."""
        return self.years_of_use > 0 and not self.units_per_year


EFFECTIVENESS_SETS = ("bongaarts-potter", "bongaarts-2015", "spectrum")

# bongaarts-potter: Bongaarts and Potter (1983), as given by the lecture notes. They lack implant, injectable and LAM,
#   which come from the next set.
# bongaarts-2015: Rodriguez (2017).
# spectrum: Avenir Health's defaults (FPEffectiveness_V2.JSON).
# In the first and last, other_modern is an assumption: the same as the pill, since it takes all unlisted modern use.
_METHODS = {
    "female_sterilization": ("Female sterilization", True, (1.0, 1.0, 0.995)),
    "male_sterilization": ("Male sterilization", True, (1.0, 1.0, 0.9985)),
    "iud": ("IUD", True, (0.95, 0.95, 0.988)),
    "implant": ("Implant", True, (0.95, 0.95, 0.997)),
    "injectable": ("Injectable", True, (0.90, 0.90, 0.980)),
    "pill": ("Pill", True, (0.90, 0.90, 0.937)),
    "condom": ("Condom", True, (0.90, 0.70, 0.902)),
    "lam": ("LAM", True, (0.70, 0.70, 0.76)),
    "other_modern": ("Other modern", True, (0.90, 0.70, 0.937)),
    "periodic_abstinence": ("Periodic abstinence", False, (0.80, 0.70, 0.810)),
    "withdrawal": ("Withdrawal", False, (0.70, 0.70, 0.827)),
    "other_traditional": ("Other traditional", False, (0.70, 0.70, 0.8185)),
}

# USAID's conversion factors for couple-years of protection: a copper IUD, a three-year implant, pill cycles,
# three-month injections and condoms. For an IUD or an implant the factor is also its mean years of use.
_SUPPLY: dict[str, dict[str, Any]] = {
    "iud": {"years_of_use": 4.6, "cyp_per_acceptor": 4.6, "removable": True},
    "implant": {"years_of_use": 2.5, "cyp_per_acceptor": 2.5, "removable": True},
    "injectable": {"units_per_year": 4.0},
    "pill": {"units_per_year": 15.0},
    "condom": {"units_per_year": 120.0},
}
# The credit is USAID's. The years run to age 50 from Spectrum's default age at the procedure: 35, or 26 in South Asia.
_STERILIZATION = {"years_of_use": 15.0, "cyp_per_acceptor": 10.0}
_EARLY_STERILIZATION = {"years_of_use": 24.0, "cyp_per_acceptor": 13.0}
_EARLY_STERILIZATION_IN = ("BGD", "IND", "NPL")

# % who become pregnant in 12 months of typical use. Sterilization: Trussell (2004). IUD to condom: DHS, in Polis and
# others (2016). LAM: what Spectrum's effectiveness leaves. other_modern is an assumption: the same as the pill.
_FAILURE_PCT = {
    "female_sterilization": 0.5,
    "male_sterilization": 0.15,
    "iud": 1.4,
    "implant": 0.6,
    "injectable": 1.7,
    "pill": 5.5,
    "condom": 5.4,
    "lam": 24.0,
    "other_modern": 5.5,
}

METHOD_NAMES = tuple(_METHODS)
CATCH_ALLS = ("other_modern", "other_traditional")  # take the use that no named method accounts for
UNLISTED_LABELS = {"other_modern": "Unspecified modern", "other_traditional": "Unspecified traditional"}
LABELS = {name: label for name, (label, _, _) in _METHODS.items()}


def standard_methods(
    effectiveness_set: str, country: str | None = None, has_only_totals: bool = False
) -> dict[str, Method]:
    """With only totals, other_modern is every modern method and not the rare ones. It is assumed to match the pill."""
    column = EFFECTIVENESS_SETS.index(effectiveness_set)
    effectiveness = {name: values[column] for name, (_, _, values) in _METHODS.items()}
    if has_only_totals:
        effectiveness["other_modern"] = effectiveness["pill"]
    permanent = _EARLY_STERILIZATION if country in _EARLY_STERILIZATION_IN else _STERILIZATION
    supply = _SUPPLY | {"female_sterilization": permanent, "male_sterilization": permanent}
    return {
        name: Method(label, modern, effectiveness[name], _FAILURE_PCT.get(name), **supply.get(name, {}))
        for name, (label, modern, _) in _METHODS.items()
    }
