"""The fonts of plots and briefs, and what they cannot draw."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
from matplotlib import font_manager

from projector.language import t
from projector.problems import InputError, suggest
from projector.sources.toml_file import TomlFile
from projector.spec.named_files import FONT_SUFFIXES

HOUSE_FONT = "DejaVu Sans"  # ships with matplotlib
HOUSE_FILES = [Path(mpl.get_data_path(), "fonts", "ttf", name) for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")]


@dataclass(frozen=True)
class Fonts:
    """The house font, and then any of the user's for the characters that it lacks."""

    families: tuple[str, ...] = (HOUSE_FONT,)
    files: tuple[Path, ...] = tuple(HOUSE_FILES)

    @classmethod
    def with_users(cls, name: str | None, origin: TomlFile) -> "Fonts":
        """`name` is an installed font's, or a font file's beside the scenario file."""
        if name is None:
            return cls()
        manager = font_manager.fontManager
        if Path(name).suffix.lower() in FONT_SUFFIXES:
            path = origin.folder.file(name)
            try:
                manager.addfont(path)
            except (OSError, RuntimeError):
                raise InputError(origin.name, t("font: {path} is missing, or is not a font.", path=path)) from None
            return cls((HOUSE_FONT, font_manager.get_font(path).family_name), (*HOUSE_FILES, path))
        # matplotlib's list is cached, and may be older than the font.
        for fonts in (manager, font_manager.FontManager):
            entries = (fonts() if callable(fonts) else fonts).ttflist
            if found := [entry for entry in entries if entry.name.casefold() == name.casefold()]:
                for entry in found:
                    manager.addfont(entry.fname)
                return cls((HOUSE_FONT, found[0].name), (*HOUSE_FILES, *(Path(entry.fname) for entry in found)))
        raise InputError(
            origin.name,
            t(
                'font: "{name}" is not installed. {hint}',
                name=name,
                hint=suggest(name, sorted(manager.get_font_names())),
            ),
        )

    def warnings_for(self, texts: Iterable[str]) -> list[str]:
        characters = {c for text in texts for c in text if not unicodedata.category(c).startswith(("C", "Z"))}
        faces = [font_manager.get_font(path) for path in self.files]
        missing = sorted(c for c in characters if not any(face.get_char_index(ord(c)) for face in faces))
        if not missing:
            return []
        return [
            t(
                "The fonts lack some characters of your text ({names}), which may appear as boxes. "
                'At the top of the scenario file, name an installed font or a font file, as in font = "Noto Sans '
                'Bengali".',
                names=" ".join(missing[:10]),
            )
        ]
