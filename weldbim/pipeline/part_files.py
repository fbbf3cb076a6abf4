"""The files of the single parts: their drawings, their cutting outlines and their NC files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import compress

from weldbim.draft.paper.shapes import Sheet
from weldbim.draft.parts.sheets import Cell, PartSheet, draw_part_sheets
from weldbim.draft.sheet.compose import finished
from weldbim.draft.sheet.contents import contents_of, describe_part
from weldbim.model.jobs import Job
from weldbim.model.revisions import Contents, IssuedFile, IssuedPart, Revisions
from weldbim.parts.gather import MarkedPart, gather_parts, place_of, with_marks_on_sheets
from weldbim.parts.prepare import PreparedPart, prepare_part
from weldbim.pipeline.causes import short_digest, style_digest
from weldbim.pipeline.file_naming import name_files
from weldbim.pipeline.inputs import Designed
from weldbim.pipeline.issue_sheets import render_sheet
from weldbim.pipeline.nc_files import nc_file, nc_notices, obstacle
from weldbim.pipeline.parallel import each
from weldbim.pipeline.revisions import PARTS_PDF, Issue
from weldbim.write.dxf.office_frame import Template
from weldbim.write.dxf.plate_outline import plate_outline_dxf
from weldbim.write.journal import SUPERSEDED
from weldbim.write.pdf import drawings_pdf, font_notices

NOT_A_MODEL = "A part's sizes that the input does not give are assumed. Check the part drawings before anything is cut."
NO_OUTLINE = "{} no cutting outline, as one would not be exact. See parts.pdf."
UNREAD_BOLTS = (
    "The model has bolts that could not be read, which are listed as skipped. "
    "A hole that only such a bolt gives is missing from the part drawings, the cutting outlines and the NC files."
)
NO_PARTS = "The input has no steel parts, so there are no part files."
OUT_OF_DATE = f"{{}} out of date, and {{}} moved to {SUPERSEDED}/. Give --parts to write {{}} again."


@dataclass(frozen=True)
class PartFile:
    """One file, and the marks of the parts in it."""

    name: str  # its path within the output folder
    subject: str  # the name of its sheet, or the mark of its part
    marks: tuple[str, ...]
    render: Callable[[Revisions], bytes]  # given the revisions that it has had
    sheet: Sheet | None = None  # where it is a drawing


def mark_parts(designed: Designed, issue: Issue) -> tuple[Job, list[MarkedPart]]:
    """Return the job with the marks of its part drawings on its sheets, and every part of the input by its mark."""
    marked, notices = gather_parts(designed.whole or designed.job, issue.parts)
    if marked and designed.source.suffix.lower() not in (".ifc", ".ifczip"):
        notices.append(NOT_A_MODEL)
    job = with_marks_on_sheets(designed.job, marked)
    return replace(job, notices=(*job.notices, *notices)), marked


def issue_parts(
    job: Job, marked: Sequence[MarkedPart], issue: Issue, template: Template | None, *, asked: bool
) -> list[str]:
    """Add the parts' files to an issue, and return the notices.

    If they are not `asked` for, none is written, and those in the folder stay only while they are up to date.
    """
    if not asked and not issue.part_files:
        return []
    prepared = each(prepare_part, marked, lambda one: len(one.part.solid.triangles))
    kept = {mark: (old.sheet, old.cell) for mark, old in issue.parts.items() if old.sheet}
    sheets, cells = draw_part_sheets(prepared, job, template.frame if template else None, kept, each=each)
    files = [*_drawing_files(sheets, template, job, issue), *_machine_files(job, prepared, issue)]
    if not asked:
        return _withdraw_out_of_date(files, issue)
    ids = {part.id for part in job.parts}
    wanted = {one.mark for one in marked if any(piece.part.id in ids for piece in one.pieces)}
    wanted.update(*(one.marks for one in sheets if wanted.intersection(one.marks)))
    chosen = [file for file in files if wanted.intersection(file.marks)]
    issued = _issue_files(chosen, issue, job.settings.date, _made_from(job, marked))
    pictures = _pictures(issued, template, job)
    if sheets:
        issue.add(PARTS_PDF, drawings_pdf(pictures, f"{job.settings.project or job.title}: parts"))
    for name in sorted(issue.part_files - {file.name for file in files} - ({PARTS_PDF} if sheets else set())):
        issue.withdraw(name)
    issue.parts = _record(marked, issue.parts, cells)
    made = [one for one in prepared if one.mark in wanted]
    unread = [UNREAD_BOLTS] if any(one.is_bolt for one in job.skipped) else []
    notices = [*_note_missing_outlines(made), *nc_notices(made, job), *unread, *font_notices(pictures, PARTS_PDF)]
    return notices if marked else [NO_PARTS]


def _note_missing_outlines(prepared: Sequence[PreparedPart]) -> list[str]:
    marks = [one.mark for one in prepared if one.shape.kind == "plate" and not one.can_be_burnt]
    if len(marks) == 1:
        return [NO_OUTLINE.format(f"The plate {marks[0]} has")]
    return [NO_OUTLINE.format(f"The plates {', '.join(marks)} have")] if marks else []


def _named(issue: Issue, pattern: str, subjects: Sequence[str]) -> list[str]:
    return name_files(issue, pattern, [IssuedFile("", subject=subject) for subject in subjects])


def _drawing_files(sheets: Sequence[PartSheet], template: Template | None, job: Job, issue: Issue) -> list[PartFile]:
    names = _named(issue, "parts/{}.dxf", [one.sheet.name for one in sheets])
    return [
        PartFile(name, one.sheet.name, one.marks, partial(render_sheet, one.sheet, template, job.settings), one.sheet)
        for one, name in zip(sheets, names, strict=True)
    ]


def _made_from(job: Job, marked: Sequence[MarkedPart]) -> dict[str, str]:
    """Return, for each mark, a digest of its part and of the assemblies whose welds it is prepared for."""
    in_assembly: dict[str, set[str]] = {}
    for assembly in job.assemblies:
        contents = short_digest(asdict(contents_of(assembly, job)))
        for part in (part for instance in assembly.instances for part in instance.parts):
            in_assembly.setdefault(part.id, set()).add(contents)
    style, digests = (style_digest(job.settings), job.title), {}
    for one in marked:
        assemblies = sorted({contents for piece in one.pieces for contents in in_assembly.get(piece.part.id, ())})
        digests[one.mark] = short_digest(style, describe_part(one.part), one.quantity, assemblies)
    return digests


def _issue_files(
    files: Sequence[PartFile], issue: Issue, date: str, made_from: Mapping[str, str]
) -> list[tuple[Sheet, Revisions]]:
    """Add files to the issue, and return the sheets among them with their revisions."""

    def revise(file: PartFile) -> tuple[bytes, Revisions]:
        contents, dated = (file.sheet.contents, date) if file.sheet else (Contents(), "")
        return issue.render_revised(file.name, file.render, contents, dated)

    sheets = []
    for file, (data, revisions) in zip(files, each(revise, files), strict=True):
        about = IssuedFile(
            "",
            revisions=revisions,
            contents=file.sheet.contents if file.sheet else None,
            subject=file.subject,
            made_from=short_digest([made_from[mark] for mark in file.marks]),
        )
        issue.add(file.name, data, about)
        if file.sheet:
            sheets.append((file.sheet, revisions))
    return sheets


def _pictures(issued: Sequence[tuple[Sheet, Revisions]], template: Template | None, job: Job) -> list[Sheet]:
    """Return the sheets as the PDF shows them, each in its frame."""
    sheets = [finished(sheet, template.frame if template else None, revisions) for sheet, revisions in issued]
    fields = job.settings.title_fields
    return [template.picture(sheet, fields) if template and sheet.bare else sheet for sheet in sheets]


def _machine_files(job: Job, prepared: Sequence[PreparedPart], issue: Issue) -> list[PartFile]:
    """Return the cutting outlines and the NC files."""
    plates = [one for one in prepared if one.can_be_burnt]
    machined = [one for one in prepared if not obstacle(one, job)]
    kinds = (("cutting/{}.dxf", plates, plate_outline_dxf), ("nc/{}.nc1", machined, partial(nc_file, job=job)))
    return [
        _unlettered(name, one, write)
        for pattern, parts, write in kinds
        for one, name in zip(parts, _named(issue, pattern, [one.mark for one in parts]), strict=True)
    ]


def _unlettered(name: str, part: PreparedPart, write: Callable[[PreparedPart], bytes]) -> PartFile:
    """Return a file for a machine. It is revised like a sheet, but does not show its letter."""
    return PartFile(name, part.mark, (part.mark,), lambda _: write(part))


def _withdraw_out_of_date(files: Sequence[PartFile], issue: Issue) -> list[str]:
    """Withdraw the files that would not come out as they are, and the PDF if any sheet differs."""
    unchanged = each(lambda file: issue.is_unchanged(file.name, file.render), files)
    current = {file.name for file in compress(files, unchanged)}
    drawings = {name for name in (*issue.part_files, *(file.name for file in files)) if name.startswith("parts/")}
    if drawings <= current:
        current.add(PARTS_PDF)
    stale = sorted(issue.part_files - current)
    for name in stale:
        issue.withdraw(name)
    if len(stale) == 1:
        return [OUT_OF_DATE.format(f"{stale[0]} is", "has", "it")]
    return [OUT_OF_DATE.format(f"{len(stale)} part files are", "have", "them")] if stale else []


def _record(
    marked: Sequence[MarkedPart], earlier: Mapping[str, IssuedPart], cells: Mapping[str, Cell]
) -> dict[str, IssuedPart]:
    """Return what the folder is to remember of each part mark."""
    record = {mark: IssuedPart(old.family) for mark, old in earlier.items()}
    for one in marked:
        ids, (sheet, cell) = tuple(piece.part.id for piece in one.pieces), cells.get(one.mark, (0, 0))
        record[one.mark] = IssuedPart(one.family, ids, tuple(map(place_of, one.pieces)), sheet=sheet, cell=cell)
    return record
