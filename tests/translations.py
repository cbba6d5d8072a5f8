"""Keeps the gettext catalogues in step with the code, through Babel.

python tests/translations.py        adds new messages to each catalogue, and drops those that are gone
python tests/translations.py es     starts a catalogue for another language
"""

import sys
from string import Formatter

from babel.messages import Catalog, extract, pofile

from projector.model.methods import LABELS
from projector.report.brief.inputs import CHOICES, SETTINGS
from projector.report.text.labels import DETERMINANT_LABELS
from projector.report.text.language import LOCALES, SUBJECT
from projector.sources.population.un_population import CREDIT
from projector.spec.goals import PACKAGE, YEAR, solved_quantity
from projector.spec.levers import INDICES, LEVERS, QUANTITIES
from support import ROOT


def template():
    """The messages in calls of `t` and `plural`, then the labels that the code keeps in tables."""
    catalogue = Catalog(project="projector")
    calls = extract.extract_from_dir(ROOT / "projector/report", keywords={"t": None, "plural": (1, 2)})
    for file, _, message, _, _ in calls:
        is_template = "{" in str(message)
        catalogue.add(message, locations=[(f"report/{file}", None)], flags=["python-brace-format"] * is_template)

    determinants = [DETERMINANT_LABELS.get(name, name) for name in INDICES]
    labels = [CREDIT, *LABELS.values(), *determinants, *CHOICES, *(text for pair in SETTINGS.values() for text in pair)]
    for quantity in [*QUANTITIES.values(), solved_quantity(YEAR), solved_quantity(PACKAGE)]:
        labels += [quantity.label, quantity.unit]
    for label in filter(None, labels):
        catalogue.add(label)
    for label in [*(lever.label for lever in LEVERS.values()), *determinants]:
        catalogue.add(label, context=SUBJECT)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "% of women" for a placeholder
    return catalogue


def read(path):
    with path.open("rb") as file:
        return pofile.read_po(file, abort_invalid=True)


def save(catalogue, path):
    catalogue.update(template(), no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags.discard("python-format")
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=120, ignore_obsolete=True)


def faults(catalogue):
    """What a catalogue lacks, holds in vain, or has translated with other fields than the English."""

    def fields(text):
        return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name}

    wanted, present = ({(m.context, m.id): m for m in messages if m.id} for messages in (template(), catalogue))
    found = [f"stale: {key}" for key in present if key not in wanted]
    for key, english in wanted.items():
        message = present.get(key)
        forms = [] if message is None else list(message.string) if english.pluralizable else [message.string]
        if not forms or not all(forms) or message.fuzzy:
            found.append(f"missing: {key}")
        elif any(fields(form) != fields(english.id[-1] if english.pluralizable else english.id) for form in forms):
            found.append(f"other fields: {key}")
    return found


if __name__ == "__main__":
    catalogues = {path: read(path) for path in LOCALES.glob("*.po")}
    for code in sys.argv[1:]:
        new = Catalog(code, project="projector", header_comment="# projector's messages.", fuzzy=False)
        catalogues.setdefault(LOCALES / f"{code}.po", new)
    for path, catalogue in catalogues.items():
        save(catalogue, path)
        print(path.name, *faults(read(path)) or ["is complete"], sep="\n  ")
