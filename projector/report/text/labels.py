"""What people call each quantity, method and path."""

from projector.language import as_subject, own, t
from projector.model.methods import LABELS, UNLISTED_LABELS, Method
from projector.model.population import Demography
from projector.results.findings import Findings
from projector.sources.population.un_population import CREDIT
from projector.spec.goals import LEAST_COST, solved_quantity
from projector.spec.levers import METHOD_MIX, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME


def one_line(text: str) -> str:
    return " ".join(text.split())


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentences(*texts: str | None) -> str:
    """Those that there are, as one paragraph."""
    return " ".join(text for text in texts if text)


def path_label(name: str | None) -> str:
    return t("If nothing changes") if name is None or name == BASELINE_NAME else own(name)


def marked_label(results: Findings, name: str) -> str:
    """A goal's name must not pass for its result where it is missed."""
    goal = results.goal_named(name)
    return t("{name} (not reached)", name=path_label(name)) if goal and goal.is_missed else path_label(name)


DETERMINANT_LABELS = {"postpartum": "postpartum insusceptibility", "residual": "the residual"}  # or else the name


def determinant_label(name: str) -> str:
    return t(DETERMINANT_LABELS.get(name, name))


def model_label(name: str) -> str:
    """Bongaarts 1983, for bongaarts-1983."""
    return sentence_case(name.replace("-", " "))


def brake(name: str) -> str:
    """What holds fertility down, as the subject of a sentence."""
    return (
        t("Time spent outside union")
        if name == "marriage"
        else sentence_case(as_subject(DETERMINANT_LABELS.get(name, name)))
    )


def label_of(key: str) -> str:
    """The name of a quantity, or of what a goal solves for."""
    whole, _, method = key.partition(".")
    if not method:
        return t(solved_quantity(key).label)
    name = t(LABELS[method]) if method in LABELS else method.replace("_", " ")
    return t("the share of users ({method})", method=name) if whole == METHOD_MIX else t("use ({method})", method=name)


def short_label(key: str) -> str:
    """Where room is scarce."""
    short = {
        "tfr": t("TFR"),
        PREVALENCE: t("prevalence"),
        LEAST_COST: t("prevalence"),
        MODERN: t("modern use in union"),
    }
    return short.get(key) or label_of(key)


def subject_of(key: str) -> str:
    """The label as it stands in a sentence."""
    return label_of(key) if "." in key else as_subject(solved_quantity(key).label)


def population_credit(demography: Demography) -> str:
    return t("Population: {source}.", source=demography.source.replace(CREDIT, t(CREDIT)))


def source_sentences(source: str) -> list[str]:
    """One, or none if the file names no source."""
    return [t("Source: {source}.", source=own(source).rstrip("."))] if source else []


def method_label(method: Method) -> str:
    """A standard method's name in the current language, or the label that the user gave it."""
    return t(method.label) if method.label in (*LABELS.values(), *UNLISTED_LABELS.values()) else own(method.label)


def axis_title(key: str, separator: str = " ") -> str:
    unit = solved_quantity(key).unit
    return f"{sentence_case(label_of(key))}{separator}({t(unit)})"


def currency_of(results: Findings) -> str:
    return own(results.file.programme.currency or "")
