"""Keeps the gettext catalogues in step with the code, through Babel.

python tests/translations.py        adds new messages to each catalogue, and drops those that are gone
python tests/translations.py es     starts the catalogues for another language
"""

import sys
from string import Formatter

from babel.messages import Catalog, extract, pofile

from projector.language import LOCALES, SUBJECT
from projector.model.methods import LABELS, UNLISTED_LABELS
from projector.report.brief.inputs import CHOICES, SETTINGS
from projector.report.text.labels import DETERMINANT_LABELS
from projector.sources.population.un_population import CREDIT
from projector.spec.goals import PACKAGE, YEAR, solved_quantity
from projector.spec.levers import INDICES, LEVERS, QUANTITIES
from support import ROOT

DOMAINS = ("reports", "messages")  # what is said of the results, and what is said of the inputs
_KEYWORDS = {"t": None, "marked": None, "plural": (1, 2)}
REPORT_FILES_WITH_MESSAGES = ("report/files/folder.py", "report/files/imported.py", "report/plots/fonts.py")


def _domain_of(file):
    is_report = file.startswith(("report/", "app/", "cli/")) and file not in REPORT_FILES_WITH_MESSAGES
    return "reports" if is_report or file == "spec/targets.py" else "messages"


def template(domain):
    """The messages that the code marks, then the labels that it keeps in tables."""
    catalogue = Catalog(project="projector")
    for file, _, message, _, _ in extract.extract_from_dir(ROOT / "projector", keywords=_KEYWORDS):
        if _domain_of(file) == domain:
            catalogue.add(message, locations=[(file, None)], flags=["python-brace-format"] * ("{" in str(message)))
    if domain == "reports":
        _add_labels(catalogue)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "% of women" for a placeholder
    return catalogue


def _add_labels(catalogue):
    determinants = [DETERMINANT_LABELS.get(name, name) for name in INDICES]
    labels = [CREDIT, *LABELS.values(), *determinants]
    labels += [text for texts in (*CHOICES.values(), *SETTINGS.values()) for text in texts]
    labels += UNLISTED_LABELS.values()
    for quantity in [*QUANTITIES.values(), solved_quantity(YEAR), solved_quantity(PACKAGE)]:
        labels += [quantity.label, quantity.unit, quantity.help]
    for label in filter(None, labels):
        catalogue.add(label)
    for label in [*(lever.label for lever in LEVERS.values()), *determinants]:
        catalogue.add(label, context=SUBJECT)


def read(path):
    with path.open("rb") as file:
        return pofile.read_po(file, abort_invalid=True)


def save(catalogue, path):
    catalogue.update(template(path.stem), no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags.discard("python-format")
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=120, ignore_obsolete=True)


def faults(catalogue, domain):
    """What a catalogue lacks, holds in vain, or has translated with other fields than the English."""

    def fields(text):
        return {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name}

    wanted, present = ({(m.context, m.id): m for m in messages if m.id} for messages in (template(domain), catalogue))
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
    catalogues = {path: read(path) for path in LOCALES.glob("*/*.po")}
    for code in sys.argv[1:]:
        (LOCALES / code).mkdir(exist_ok=True)
        for domain in DOMAINS:
            new = Catalog(code, project="projector", header_comment=f"# projector's {domain}.", fuzzy=False)
            catalogues.setdefault(LOCALES / code / f"{domain}.po", new)
    for path, catalogue in catalogues.items():
        save(catalogue, path)
        print(path.relative_to(LOCALES), *faults(read(path), path.stem) or ["is complete"], sep="\n  ")
