"""The model and methods that a file chooses, and its typed values as arrays."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from projector.engine.fertility.links import Equations, PublishedModel
from projector.engine.fertility.method_use import keys_from_use, with_totals
from projector.engine.fertility.models import MODELS
from projector.engine.fertility.models.shared import DEMAND_GROWS, SHARES_BY_AGE
from projector.language import t
from projector.model.arrays import AGE_AXIS, METHOD_AXIS, Array, by_age, by_case, by_method, sum_methods
from projector.model.methods import CATCH_ALLS, Method
from projector.problems import InputError
from projector.sources.mapping import read_mapping
from projector.sources.population.un_population import rows_of, sub_saharan
from projector.spec.levers import quantity_of
from projector.spec.loading import read_draft
from projector.spec.messages import placed
from projector.spec.schema import ScenarioFile
from projector.spec.values import FIRST_YEAR, Value

SUB_SAHARAN = "is_sub_saharan"  # a constant: 1 or 0, or nan with no country
UN_ROW = "un_row"  # a constant: the country's place in the UN's extract, or nan for any other place


def country_constants(codes: Sequence[str | None]) -> dict[str, Array]:
    return {SUB_SAHARAN: by_case(sub_saharan(codes)), UN_ROW: by_case(rows_of(codes))}


@dataclass(frozen=True)
class FertilityModel:
    """A published model, with the methods of contraception and the options that a file gives it."""

    published: PublishedModel
    methods: Mapping[str, Method]
    constants: Mapping[str, Array]  # the model's, and those that the file's options fix
    options: Mapping[str, str]  # each option that the file sets, and the constant through which it acts
    abortion_estimate: str | None
    counts_people: bool = False  # if so, inputs that only the programme reads are not reported as unused
    surveyed_modern_pct: Mapping[float, float] = field(default_factory=dict)  # by year, besides the baseline's

    @classmethod
    def of(cls, file: ScenarioFile, counts_people: bool = False) -> "FertilityModel":
        published = MODELS[file.model]
        methods = file.method_table(published.effectiveness_set)
        options = {
            "method_effectiveness": by_method([method.effectiveness for method in methods.values()]),
            "method_is_modern": by_method([method.modern for method in methods.values()]),
            "method_is_catch_all": by_method([name in CATCH_ALLS for name in methods]),
            "adjust_teen_marital_rate": by_case(file.baseline.adjust_teen_marital_rate),
            **country_constants([file.country]),
        }
        if file.demand == "grows":
            options[DEMAND_GROWS] = by_case(1)
        acts_through = {
            "effectiveness_set": "method_effectiveness",
            "methods": "method_effectiveness",
            "adjust_teen_marital_rate": "adjust_teen_marital_rate",
        }
        typed = file.model_fields_set | file.baseline.model_fields_set
        chosen = {option: constant for option, constant in acts_through.items() if option in typed}
        surveyed = {survey.year: level for survey in file.survey if (level := survey.modern_prevalence_pct) is not None}
        constants = {**published.constants, **options}
        return cls(published, methods, constants, chosen, file.baseline.abortion_estimate, counts_people, surveyed)

    @classmethod
    def standard(cls, model: str, effectiveness_set: str | None = None) -> "FertilityModel":
        """The model with its default options, for a table that comes with no scenario file."""
        chosen = {"effectiveness_set": effectiveness_set} if effectiveness_set else {}
        source = read_mapping({"model": model, "baseline": {"year": FIRST_YEAR}, **chosen})
        draft = read_draft(source)
        if draft.problems:
            raise InputError(t("The call"), placed(draft.problems, source))
        return cls.of(draft.file)

    def equations(self, stated: Mapping[str, Array], assumed: Collection[str] = ()) -> Equations:
        """`assumed` names keys that count as given though they have no value."""
        given = {*stated, *assumed}
        if "in_union_pct" in assumed or ("in_union_pct" in stated and stated["in_union_pct"].shape[AGE_AXIS] > 1):
            given.add(SHARES_BY_AGE)
        if self.abortion_estimate:
            given.add(self.abortion_estimate)
        return Equations.of(self.published, {*given, *keys_from_use(given), *self.constants})

    def array(self, value: Value) -> Array:
        if not isinstance(value, dict):
            return by_age(value)
        shares = np.broadcast_arrays(*(by_age(value.get(name, 0.0)) for name in self.methods))
        return np.concatenate(shares, axis=METHOD_AXIS)

    def level(self, key: str, value: Value) -> Array:
        return rescaled(key, self.array(value))

    def levels(self, typed: Mapping[str, Value]) -> dict[str, Array]:
        return with_totals({key: self.level(key, value) for key, value in typed.items()})


def rescaled(key: str, values: Array) -> Array:
    """Typed values of a quantity. Shares that miss 100 by rounding are made to add up."""
    return values * (100 / sum_methods(values)) if quantity_of(key).is_mix else values
