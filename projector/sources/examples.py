"""Finds a file that the user names: as given, in ./scenarios/, or among the shipped examples."""

from pathlib import Path

from projector.problems import InputError, nearest

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the examples inside the package; a checkout has them beside it.
EXAMPLES = _PACKAGE / "scenarios" if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent / "scenarios"
STARTER = _PACKAGE / "starter.toml"


def example_names(suffix: str) -> list[str]:
    return sorted(path.name for path in EXAMPLES.glob(f"*{suffix}"))


def find_file(name: str | Path, suffix: str) -> Path:
    """The first match, where the usual suffix may be left off."""
    try:
        for folder in (Path(), Path("scenarios"), EXAMPLES):
            for candidate in (folder / name, folder / f"{name}{suffix}"):
                if candidate.exists() and not candidate.is_dir():
                    return candidate
        if Path(name).is_dir():
            raise InputError(name, "is a folder, not a file.")
    except OSError as error:
        raise InputError(name, f"cannot be read: {error.strerror}.") from None
    examples = example_names(suffix)
    match = nearest(Path(name).stem, [path.stem for path in (*Path().glob(f"*{suffix}"), *map(Path, examples))])
    hint = f"Did you mean {match}{suffix}?" if match else f"The examples are {', '.join(examples)}."
    if suffix == ".toml" and not match:
        from projector.sources.population.un_population import countries, known_code

        if code := known_code(Path(name).name.removesuffix(suffix)):
            country = countries()[code].name
            hint = f"To start a file for that country: projector new --country {country if country.isalpha() else code}"
    raise InputError(name, f"no such file here, in ./scenarios/ or among the examples. {hint}")
