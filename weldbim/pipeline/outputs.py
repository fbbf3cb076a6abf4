"""Every file of a detailed job. All are made before any is written, so a refusal leaves nothing behind."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from weldbim.draft.paper.shapes import Sheet
from weldbim.draft.sheet.compose import finished, notation_for
from weldbim.draft.sketch_overlay import draw_overlay
from weldbim.errors import InputError
from weldbim.model.jobs import Job
from weldbim.model.revisions import IssuedFile, Revisions
from weldbim.model.sketch import Sketch
from weldbim.pipeline.drawing import draw_all_sheets, with_failures_listed
from weldbim.pipeline.file_naming import name_files
from weldbim.pipeline.inputs import Designed
from weldbim.pipeline.issue_sheets import issue_sheets, sheet_files
from weldbim.pipeline.options import Options
from weldbim.pipeline.parallel import FEWEST, each
from weldbim.pipeline.part_files import issue_parts, mark_parts
from weldbim.pipeline.progress import begin_stage
from weldbim.pipeline.revisions import Issue
from weldbim.read.dxf.file import open_dxf
from weldbim.read.dxf.sheet_frame import read_template, set_frame
from weldbim.read.dxf.sketch import COPY_ENDING
from weldbim.write.bcf.archive import BCF_FILE, review_bcf
from weldbim.write.dxf.cutting import cutting_outlines
from weldbim.write.dxf.drawing_set import DrawingSet
from weldbim.write.dxf.office_frame import Template
from weldbim.write.html.report import report_html
from weldbim.write.html.review.library import library_notices
from weldbim.write.html.review.page import review_html
from weldbim.write.member_map import MAP_FILE, member_map_csv
from weldbim.write.pdf import drawings_pdf, font_notices
from weldbim.write.review_list import review_rows
from weldbim.write.schedule import schedule_rows, schedule_xlsx, table_csv, with_totals

Files = dict[Path, bytes]
Makers = dict[Path, Callable[[], bytes]]


def make_files(designed: Designed, issue: Issue, options: Options, others: Makers) -> tuple[Job, Files]:
    """Return the job with the notices that drawing it gave, and each document by its path.

    The drawings are added to the issue. The files in `others` are made along with the documents.
    """
    has_parts = options.parts or bool(issue.parts)  # a folder keeps the marks that its parts were cut under
    job, marked = mark_parts(designed, issue) if has_parts else (designed.job, [])
    template = Template(*read_template(Path(job.settings.template))) if job.settings.template else None
    frame = template.frame if template else None
    begin_stage("Drawing the assemblies")
    drawn = draw_all_sheets(job, frame)
    notices = [*drawn.notices, *library_notices()]
    begin_stage("Making the sheets' files")
    revisions = issue_sheets(drawn.sheets, issue, template, job.settings)
    sheets = [finished(sheet, frame, revisions[sheet.name]) for sheet in drawn.sheets]
    if designed.sketch:
        notices += _issue_sketch_files(job, designed.sketch, designed.source, issue)
    if options.into:
        own_sheets = [] if template else sheets
        notices += _issue_drawing_set(job, Path(options.into), issue, own_sheets=own_sheets, revisions=revisions)
    if job.member_map:
        issue.add(MAP_FILE, member_map_csv(job.member_map))
    if has_parts:
        begin_stage("Drawing the parts")
        notices += issue_parts(job, marked, issue, template, asked=options.parts)
    issue.withdraw_the_rest(job)
    fields = job.settings.title_fields
    pictures = [template.picture(sheet, fields) if template and sheet.bare else sheet for sheet in sheets]
    notices += font_notices(pictures, "drawings.pdf")
    job = with_failures_listed(job, drawn.failures)
    job = replace(job, notices=job.notices + tuple(dict.fromkeys(notices + issue.notices)))
    makers = others | _document_makers(job, pictures, issue.folder)
    makers[issue.folder / "review.html"] = partial(review_html, job, sheets, sheet_files(issue))
    begin_stage("Making the documents")
    # The documents of a job with many sheets are each slow enough to be worth a process.
    documents = each(lambda make: make(), list(makers.values()), fewest=2 if len(sheets) >= FEWEST else len(makers) + 1)
    return job, dict(zip(makers, documents, strict=True))


def _document_makers(job: Job, pictures: list[Sheet], folder: Path) -> Makers:
    """Return what makes the PDF, the report and the schedules, by their paths."""
    schedule = with_totals(schedule_rows(job))
    return {
        folder / "drawings.pdf": partial(drawings_pdf, pictures, job.settings.project or job.title),
        folder / "report.html": partial(report_html, job, pictures),
        folder / BCF_FILE: partial(review_bcf, job),
        folder / "schedule.xlsx": partial(schedule_xlsx, schedule, review_rows(job)),
        folder / "schedule.csv": partial(table_csv, schedule),
    }


def _issue_sketch_files(job: Job, sketch: Sketch, source: Path, issue: Issue) -> list[str]:
    """Add a sketch's cutting outlines and its annotated copy to the issue, and return the notices."""
    drawing = DrawingSet(open_dxf(source), source, job.title)
    shapes, size, unplaced = draw_overlay(job, sketch, notation_for(job.settings))
    drawing.annotate(shapes, size)
    notices = list(drawing.notices)
    if unplaced:
        notices.append(f"The copy of the sketch has no room for the symbols of {', '.join(unplaced)}: see the sheets.")
    outlines = cutting_outlines(job, sketch)
    records = [IssuedFile("", subject=subject) for subject, _ in outlines]
    names = name_files(issue, "cutting/{}.dxf", records, revised=False)
    for name, (_, data), record in zip(names, outlines, records, strict=True):
        issue.add(name, data, record)
    issue.add(_name_annotated_sketch(job.title, source, issue.folder, notices), drawing.to_bytes())
    return notices


def _name_annotated_sketch(title: str, source: Path, folder: Path, notices: list[str]) -> str:
    """Return the file name of a sketch's annotated copy.

    An input is never changed, so the copy of a copy that lies in the output folder takes the next number.
    """
    ending = COPY_ENDING.search(source.stem)
    if not (ending and (folder / source.name).is_file() and source.samefile(folder / source.name)):
        return f"{title}_welded.dxf"
    name = f"{title}_welded_{int(ending[1] or 1) + 1}.dxf"
    notices.append(f"{source.name} is the input, and is left as it is. Its welds are now in {name}: carry on in that.")
    return name


def _issue_drawing_set(
    job: Job, path: Path, issue: Issue, *, own_sheets: list[Sheet], revisions: dict[str, Revisions]
) -> list[str]:
    """Add a copy of a drawing set, with the job's sheets in it, to the issue, and return the notices.

    A set with no frame takes `own_sheets`, those in weldbim's own frame, if there are any. Otherwise its sheets are
    drawn afresh, and take the revisions of the loose ones.
    """
    issue.delivery.found(path.name)  # before it is read, so that a later save by the drafter is noticed
    document = open_dxf(path)
    frame = set_frame(document)
    drawing_set = DrawingSet(document, path, job.title)
    target = issue.folder / path.name
    in_place = target.exists() and target.samefile(path)
    if in_place and not drawing_set.visited:
        raise InputError(
            f"{path}: the set is in the output folder, where its copy would replace it. Choose another -o."
        )
    notices: list[str] = []
    sheets = own_sheets
    if frame or not own_sheets:
        drawn = draw_all_sheets(job.with_assemblies(one for one in job.assemblies if one.mark in revisions), frame)
        notices += drawn.notices
        notices += [f"{mark} could not be drawn in {path.name}. {cause}" for mark, cause in drawn.failures.items()]
        sheets = [finished(one, frame, revisions.get(one.name, revisions[one.assembly])) for one in drawn.sheets]
    only = {assembly.mark for assembly in job.before_overrides} if job.partial else None
    drawing_set.add_sheets(sheets, frame, job.settings.title_fields, only)
    notices += drawing_set.notices
    if in_place:  # the drafter's edits are in what was read
        issue.files[path.name] = drawing_set.to_bytes()
    else:
        issue.add(path.name, drawing_set.to_bytes())
    return notices
