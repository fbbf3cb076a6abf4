"""Every file of a detailed job. All are made before any is written, so a refusal leaves nothing behind."""

from dataclasses import replace
from pathlib import Path

from weldbim.draft.overlay import draw_overlay
from weldbim.draft.shapes import Sheet
from weldbim.draft.sheets import draw_sheets, finished, notation_for
from weldbim.model.errors import InputError
from weldbim.model.frames import OfficeFrame
from weldbim.model.joints import Job
from weldbim.model.sketch import Sketch
from weldbim.pipeline.inputs import Designed
from weldbim.pipeline.options import Options
from weldbim.read.dxf.frames import read_template, set_frame
from weldbim.read.dxf.opening import open_dxf
from weldbim.write.cutting import cutting_outlines
from weldbim.write.dxf import sheet_dxf
from weldbim.write.files import file_names
from weldbim.write.merging import Host
from weldbim.write.office import Template
from weldbim.write.pdf import drawings_pdf
from weldbim.write.report import report_html
from weldbim.write.schedule import schedule_csv, schedule_xlsx

Files = dict[str, bytes]


def make_files(designed: Designed, output: Path, options: Options) -> tuple[Job, Files]:
    """The job with any more notices, and each file by its place in the output folder."""
    job, source = designed.job, designed.source
    template = Template(*read_template(Path(job.settings.template))) if job.settings.template else None
    files: Files = {}
    notices: list[str] = []
    sheets = _sheets(job, template.frame if template else None, notices)
    for name, sheet in zip(file_names(sheet.name for sheet in sheets), sheets, strict=True):
        files[f"sheets/{name}.dxf"] = (
            template.sheet_dxf(sheet, job.settings.title_fields) if template and sheet.bare else sheet_dxf(sheet)
        )
    if designed.sketch:
        files |= _from_sketch(job, designed.sketch, source, notices)
    if options.into:
        files[Path(options.into).name] = _into_set(job, Path(options.into), output, [] if template else sheets, notices)
    job = replace(job, notices=job.notices + tuple(dict.fromkeys(notices)))
    pictures = [
        template.picture(sheet, job.settings.title_fields) if template and sheet.bare else sheet for sheet in sheets
    ]
    return job, files | {
        "drawings.pdf": drawings_pdf(pictures, job.settings.project or job.title),
        "schedule.csv": schedule_csv(job),
        "schedule.xlsx": schedule_xlsx(job),
        "report.html": report_html(job, pictures),
    }


def _sheets(job: Job, frame: OfficeFrame | None, notices: list[str]) -> list[Sheet]:
    sheets = [finished(sheet, frame) for assembly in job.assemblies for sheet in draw_sheets(assembly, job, frame)]
    if frame and (apart := [sheet.name for sheet in sheets if not sheet.bare]):
        notices.append(f"Too large for the office's frame, and drawn in weldbim's own: {', '.join(apart)}.")
    return sheets


def _from_sketch(job: Job, sketch: Sketch, source: Path, notices: list[str]) -> Files:
    host = Host(open_dxf(source), source, job.title)
    shapes, size, missed = draw_overlay(job, sketch, notation_for(job.settings))
    host.annotate(shapes, size)
    notices += host.notices
    notices += [f"The copy of the sketch has no room for the symbols of {', '.join(missed)}: see the sheets."] * bool(
        missed
    )
    outlines = cutting_outlines(job, sketch)
    names = file_names(name for name, _ in outlines)
    files = {f"cutting/{name}.dxf": data for name, (_, data) in zip(names, outlines, strict=True)}
    return files | {f"{job.title}_welded.dxf": host.to_bytes()}


def _into_set(job: Job, path: Path, output: Path, plain: list[Sheet], notices: list[str]) -> bytes:
    document = open_dxf(path)
    frame, host = set_frame(document), Host(document, path, job.title)
    if (output / path.name).exists() and (output / path.name).samefile(path) and not host.visited:
        raise InputError(
            f"{path}: the set is in the output folder, where its copy would replace it. Choose another -o."
        )
    sheets = plain if plain and not frame else _sheets(job, frame, notices)
    host.add_sheets(sheets, frame, job.settings.title_fields)
    notices += host.notices
    return host.to_bytes()
