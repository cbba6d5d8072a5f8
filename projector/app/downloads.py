"""The files that the page hands out. They are those of `projector.brief` and `projector.write`."""

import io
import zipfile
from dataclasses import dataclass, replace

import projector
from projector.app.answer import Answer
from projector.app.areas import run_areas, source_for_areas
from projector.app.attachments import names_files
from projector.app.open_plan import OpenPlan
from projector.app.saving import content_of
from projector.app.work import drawing_lock
from projector.language import current, t
from projector.results.results import findings_of, published
from projector.sources.packed_plan import SUFFIX
from projector.sources.scratch import scratch_folder

TABLES, PLOTS, PLAN_FILE = "tables", "plots", "toml"


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes
    warnings: tuple[str, ...] = ()


def download_labels() -> dict[str, str]:
    return {
        "pdf": t("Brief as PDF"),
        "docx": t("Brief for Word"),
        "html": t("Brief as a web page"),
        "xlsx": t("Brief for Excel"),
        TABLES: t("Tables (CSV, zipped)"),
        PLOTS: t("Plots (PNG, zipped)"),
        PLAN_FILE: t("The plan itself, to send"),
    }


def download(kind: str, plan: OpenPlan, answer: Answer | None) -> Download:
    """The brief and the plots lead with the path on show. With areas, the file need have no national answer."""
    stem, language = plan.saved.path.stem, current().code
    if kind == PLAN_FILE:
        path = plan.saved.path.with_suffix(SUFFIX) if names_files(plan.state) else plan.saved.path
        return Download(path.name, content_of(replace(plan.saved, path=path), plan.state))
    areas = run_areas(plan)
    national = None
    if answer and not (areas and areas.shared):
        findings = findings_of(projector.run(projector.load(source_for_areas(plan)))) if areas else answer.findings
        national = published(findings if kind == TABLES else findings.led_by(answer.name))
    with scratch_folder() as folder, drawing_lock:
        if kind not in (TABLES, PLOTS):
            path, subject = folder / f"brief.{kind}", national or areas
            assert subject is not None
            written = projector.brief(subject, path, language=language, areas=areas)
            return Download(f"{stem}_brief_{language}.{kind}", path.read_bytes(), tuple(written.warnings))
        warnings: list[str] = []
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for results, into in ((national, folder), (areas, folder / "areas")):
                if results is None:
                    continue
                written = projector.write(results, into, plot_formats=["png"] if kind == PLOTS else [])
                warnings += written.warnings
                for path in written.paths:
                    if (path.suffix == ".png") == (kind == PLOTS):
                        archive.write(path, path.relative_to(folder))
        return Download(f"{stem}_{kind}.zip", packed.getvalue(), tuple(warnings))
