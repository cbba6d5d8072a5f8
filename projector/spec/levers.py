"""The one table of levers and other baseline quantities.

Validation, trajectories, goals, results, labels, the reference page and the page's form all read it. A range that no
definition fixes is an assumption, set wide enough for any population on record and narrow enough to catch a wrong
unit.
"""

from dataclasses import dataclass, replace
from enum import Enum

from projector.model.constants import MIN_INSUSCEPTIBLE_MONTHS


class Form(Enum):
    NUMBER = "number"
    BY_AGE = "by age"
    NUMBER_OR_BY_AGE = "number or by age"
    METHOD_SHARES = "by method, adding up to 100"
    BY_METHOD = "by method"
    METHOD_SHARES_BY_AGE = "by method and age, adding up to 100 at each age"


@dataclass(frozen=True)
class Quantity:
    key: str
    label: str
    unit: str
    low: float
    high: float
    feeds: str = ""  # the determinant whose index it enters
    form: Form = Form.NUMBER
    is_lever: bool = True  # whether a scenario may move it
    is_input: bool = True  # whether a baseline may state it
    # A value above 0 and no more than this was probably typed as a proportion.
    suspect_up_to: float = 0
    percent_places: int = 1  # decimals, if it is a percentage
    is_common: bool = False  # whether a form offers it first
    help: str = ""  # for a person who fills it in

    @property
    def is_percent(self) -> bool:
        return whole_key(self.key).endswith("_pct")

    @property
    def is_index(self) -> bool:
        return self.key.endswith("_index")

    @property
    def is_by_method(self) -> bool:
        return self.is_mix or self.form is Form.BY_METHOD

    @property
    def is_mix(self) -> bool:
        return self.form in (Form.METHOD_SHARES, Form.METHOD_SHARES_BY_AGE)

    @property
    def may_be_by_age(self) -> bool:
        return self.form in (Form.BY_AGE, Form.NUMBER_OR_BY_AGE, Form.METHOD_SHARES_BY_AGE)

    @property
    def range_text(self) -> str:
        return f"{self.low:g} to {self.high:g}"


_IN_UNION = "% of women in union"
_BIRTHS = "births per woman"
_EXPOSED = "% of exposed women"

# fmt: off
_TABLE = (
    Quantity("tfr", "total fertility rate", _BIRTHS, 0.1, 15, is_lever=False, is_common=True,
             help="The children that a woman would have at one year's birth rates."),
    Quantity("asfr_per_1000", "age-specific fertility", "births per 1,000 women a year", 0, 700,
             form=Form.BY_AGE, is_lever=False,
             help="Births a year to each 1,000 women, in each age group."),
    Quantity("total_fecundity", "total fecundity", _BIRTHS, 5, 30, is_lever=False,
             help="The children that a woman would have with no brake at all."),
    Quantity("wanted_tfr", "wanted fertility", _BIRTHS, 0.1, 15, is_lever=False,
             help="The TFR if only wanted births occurred."),

    Quantity("prevalence_pct", "contraceptive prevalence", _IN_UNION, 0, 100, "contraception", suspect_up_to=1,
             is_common=True,
             help="Women in a marriage or union who use any method (CPR)."),
    Quantity("modern_prevalence_pct", "modern use", _IN_UNION, 0, 100, "contraception",
             suspect_up_to=1, is_common=True,
             help="Women in a marriage or union who use a modern method (mCPR)."),
    Quantity("traditional_prevalence_pct", "use of traditional methods", _IN_UNION, 0, 100, "contraception",
             help="Women in union who use withdrawal, periodic abstinence or a folk method."),
    Quantity("all_women_modern_prevalence_pct", "modern use among all women", "% of all women", 0, 100,
             is_lever=False, suspect_up_to=1, is_common=True,
             help="Women aged 15-49, in union or not, who use a modern method."),
    Quantity("unmet_need_pct", "unmet need", _IN_UNION, 0, 100, is_lever=False, suspect_up_to=1, is_common=True,
             help="Women in union who want to wait or stop, and use no method."),
    Quantity("demand_satisfied_pct", "demand satisfied by modern methods", "% of demand", 0, 100, is_lever=False,
             is_input=False, suspect_up_to=1,
             help="Modern use, as a share of all use plus unmet need."),
    Quantity("effectiveness", "contraceptive effectiveness", "share of conceptions prevented", 0, 1, "contraception",
             help="How well the methods in use work, on average: 1 prevents every conception."),
    Quantity("method_mix_pct", "method mix", "% of users", 0, 100, "contraception", Form.METHOD_SHARES,
             is_common=True,
             help="Each method's share of all users. As one grows, the others give way."),
    Quantity("method_use_pct", "use of each method", _IN_UNION, 0, 100, "contraception", Form.BY_METHOD,
             suspect_up_to=1, is_common=True,
             help="Women in union who use each method."),
    Quantity("effective_use_pct", "effective use among the exposed", _EXPOSED, 0, 100, "contraception", Form.BY_AGE,
             suspect_up_to=1,
             help="Use at each age, counted by how well its methods work."),
    Quantity("exposed_prevalence_pct", "prevalence among the exposed", _EXPOSED, 0, 100, "contraception", Form.BY_AGE,
             suspect_up_to=1,
             help="Use at each age among women who are in union or sexually active."),
    Quantity("overlap_pct", "use during postpartum insusceptibility", _EXPOSED, 0, 100, "contraception",
             Form.NUMBER_OR_BY_AGE,
             help="Use by women whom a recent birth already protects."),
    Quantity("exposed_effectiveness", "effectiveness among the exposed", "share of conceptions prevented", 0, 1,
             "contraception", Form.NUMBER_OR_BY_AGE,
             help="How well the methods in use work, at each age."),
    Quantity("exposed_method_mix_pct", "method mix among the exposed", "% of users", 0, 100, "contraception",
             Form.METHOD_SHARES_BY_AGE,
             help="Each method's share of the users at each age."),
    Quantity("redundant_use_pct", "use while infecund or amenorrhoeic", _IN_UNION, 0, 100, "contraception",
             help="Use by women who could not conceive anyway."),

    Quantity("in_union_pct", "share in union", "% of women", 0, 100, "marriage", Form.NUMBER_OR_BY_AGE,
             suspect_up_to=1, is_common=True,
             help="Women who are married or live with a partner."),
    Quantity("marital_tfr", "total marital fertility rate", _BIRTHS, 0.1, 25, "marriage", is_lever=False,
             help="The TFR of women in union alone."),
    Quantity("mean_age_at_marriage", "mean age at first marriage", "years", 12, 35, "marriage", is_common=True,
             help="Later marriage leaves fewer young women in union."),
    Quantity("sd_age_at_marriage", "standard deviation of age at first marriage", "years", 2, 10, "marriage",
             is_lever=False,
             help="How widely the ages at marriage are spread."),
    Quantity("exposed_pct", "share sexually exposed", "% of women", 0, 100, "marriage", Form.BY_AGE, suspect_up_to=1,
             help="Women at each age who are in union, sexually active, pregnant or abstaining after a birth."),
    Quantity("sexually_active_pct", "share sexually active", "% of women", 0, 100, "marriage", suspect_up_to=1,
             help="Women who had sex in the last month, are pregnant, or abstain after a birth."),

    Quantity("infecund_pct", "share infecund", "% of sexually active women", 0, 100, "infecundity", suspect_up_to=1,
             help="Women who can no longer conceive."),

    Quantity("breastfeeding_months", "mean duration of breastfeeding", "months", 0, 60, "postpartum", is_common=True,
             help="Longer breastfeeding delays the next pregnancy."),
    Quantity("insusceptibility_months", "mean postpartum insusceptibility", "months", MIN_INSUSCEPTIBLE_MONTHS, 48,
             "postpartum", is_common=True,
             help="The time after a birth when breastfeeding or abstinence prevents another pregnancy."),

    Quantity("abortions_per_1000", "abortion rate", "per 1,000 women aged 15-44 a year", 0, 500, "abortion",
             suspect_up_to=0.2,
             help="Induced abortions in a year."),
    Quantity("total_abortion_rate", "total abortion rate", "abortions per woman", 0, 15, "abortion",
             help="The abortions that a woman would have at one year's rates."),
    Quantity("years_of_schooling", "women's mean schooling", "years", 0, 20, "abortion", is_lever=False,
             help="It serves only to estimate abortion."),

    Quantity("marriage_index", "index of marriage", "index", 0, 1, "marriage",
             help="The share of fertility left after time outside union: 1 is no brake."),
    Quantity("contraception_index", "index of contraception", "index", 0, 1, "contraception",
             help="The share of fertility left after contraception: 1 is no brake."),
    Quantity("postpartum_index", "index of postpartum insusceptibility", "index", 0, 1, "postpartum",
             help="The share of fertility left after the protection that follows a birth: 1 is no brake."),
    Quantity("abortion_index", "index of abortion", "index", 0, 1, "abortion",
             help="The share of fertility left after abortion: 1 is no brake."),
    Quantity("infecundity_index", "index of infecundity", "index", 0, 1, "infecundity",
             help="The share of fertility left after infecundity: 1 is no brake."),

    Quantity("population", "population", "people", 10, 2e10, is_lever=False, is_input=False),
    Quantity("nrr", "net reproduction rate", "daughters per woman", 0.05, 7, is_lever=False, is_input=False,
             help="The daughters who would live to replace a woman: 1 is replacement."),
    Quantity("growth_rate_pct", "population growth rate", "% a year", -5, 10, is_lever=False, is_input=False,
             suspect_up_to=0.05, percent_places=2,
             help="Births less deaths, plus net migration, as a share of the population."),
    Quantity("modern_users", "users of modern methods", "women", 0, 2e9, is_lever=False, is_input=False),
    Quantity("additional_modern_users", "additional modern users", "women", 0, 2e9, is_lever=False, is_input=False,
             help="Users of modern methods, beyond those of the baseline's year."),
    Quantity("budget", "budget", "units of the currency", 0, 1e18, is_lever=False, is_input=False,
             help="The most that may be spent over all the years."),
)
# fmt: on

QUANTITIES = {quantity.key: quantity for quantity in _TABLE}
INPUTS = {key: quantity for key, quantity in QUANTITIES.items() if quantity.is_input}
LEVERS = {key: quantity for key, quantity in QUANTITIES.items() if quantity.is_lever}
INDICES = {quantity.feeds: key for key, quantity in QUANTITIES.items() if quantity.is_index}

PREVALENCE, MODERN, TRADITIONAL = "prevalence_pct", "modern_prevalence_pct", "traditional_prevalence_pct"
ALL_WOMEN = "all_women_modern_prevalence_pct"
METHOD_USE, METHOD_MIX = "method_use_pct", "method_mix_pct"  # one method of either moves alone, as KEY.METHOD
USE_TOTALS = (PREVALENCE, MODERN, TRADITIONAL)
USE_KEYS = (*USE_TOTALS, METHOD_USE, METHOD_MIX)


def whole_key(key: str) -> str:
    """method_mix_pct, for method_mix_pct.implant."""
    return key.partition(".")[0]


def quantity_of(key: str) -> Quantity:
    """One method's use or share is a single number, which may well be tiny."""
    whole = QUANTITIES[whole_key(key)]
    return replace(whole, key=key, form=Form.NUMBER, suspect_up_to=0) if "." in key else whole
