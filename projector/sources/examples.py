"""Finds a file that the user names: as given, in ./scenarios/, or among the shipped examples."""

import re
from pathlib import Path

from projector.language import LOCALES, current, t
from projector.problems import InputError, nearest, system_cause

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the examples inside the package; a checkout has them beside it.
EXAMPLES = _PACKAGE / "scenarios" if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent / "scenarios"
_STARTER_PLAN_FROM = 2027  # as starter.toml has it


def example_names(suffix: str) -> list[str]:
    return sorted(path.name for path in EXAMPLES.glob(f"*{suffix}"))


def starter_text(name: str) -> str:
    """Its comments are most of it, so a language translates the whole file."""
    translated = LOCALES / current().code / name
    return (translated if translated.is_file() else _PACKAGE / name).read_text(encoding="utf-8")


def made_up_starter(plan_from: int | None) -> str:
    """Its years move with the plan's first."""
    text = starter_text("starter.toml")
    if plan_from is None:
        return text
    text = re.sub(r"\b20[23]\d\b", lambda year: str(int(year[0]) + plan_from - _STARTER_PLAN_FROM), text)
    return re.sub(r"# (plan_from = \d+)", r"\1  ", text)


def find_file(name: str | Path, suffix: str) -> Path:
    """The first match, where the usual suffix may be left off."""
    try:
        for folder in (Path(), Path("scenarios"), EXAMPLES):
            for candidate in (folder / name, folder / f"{name}{suffix}"):
                if candidate.exists() and not candidate.is_dir():
                    return candidate
        if Path(name).is_dir():
            raise InputError(name, t("is a folder, not a file."))
    except OSError as error:
        raise InputError(name, t("cannot be read: {cause}.", cause=system_cause(error))) from None
    examples = example_names(suffix)
    match = nearest(Path(name).stem, [path.stem for path in (*Path().glob(f"*{suffix}"), *map(Path, examples))])
    hint = t("The examples are {names}.", names=", ".join(examples))
    if match:
        hint = t("Did you mean {match}?", match=match + suffix)
    if suffix == ".toml" and (not match or match + suffix in examples):
        from projector.sources.population.un_population import countries, known_code

        if code := known_code(Path(name).name.removesuffix(suffix)):
            country = countries()[code].name if countries()[code].name.isalpha() else code
            start = t("To start a file for that country: projector new --country {country}", country=country)
            hint = f"{hint} {start}" if match else start
    raise InputError(name, t("no such file here, in ./scenarios/ or among the examples. {hint}", hint=hint))
