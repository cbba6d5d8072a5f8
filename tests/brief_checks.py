"""The text of a brief, read back from its file."""

import docx
import pypdf

import projector


def brief_text(results):
    projector.brief(results, "brief.docx")
    document = docx.Document("brief.docx")
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return " ".join(" ".join([*(paragraph.text for paragraph in document.paragraphs), *cells]).split())


def pages(results, **options):
    projector.brief(results, "brief.pdf", **options)
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader("brief.pdf").pages]
