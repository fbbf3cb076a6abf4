"""Giving each drawn sheet its revision, and adding its DXF to an issue."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial

from weldbim.draft.paper.shapes import Sheet
from weldbim.draft.sheet.compose import finished
from weldbim.model.revisions import IssuedFile, Revisions
from weldbim.model.settings import Settings
from weldbim.pipeline.causes import short_digest, style_digest
from weldbim.pipeline.file_naming import name_files
from weldbim.pipeline.parallel import each
from weldbim.pipeline.revisions import Issue
from weldbim.write.dxf.entities import sheet_dxf
from weldbim.write.dxf.office_frame import Template


def render_sheet(sheet: Sheet, template: Template | None, settings: Settings, revisions: Revisions) -> bytes:
    """Return a sheet's DXF, in its frame and with these revisions."""
    whole = finished(sheet, template.frame if template else None, revisions)
    return template.sheet_dxf(whole, settings.title_fields) if template and sheet.bare else sheet_dxf(whole)


def issue_sheets(
    sheets: Sequence[Sheet], issue: Issue, template: Template | None, settings: Settings
) -> dict[str, Revisions]:
    """Add each sheet's DXF to the issue, and return the revisions that each has had, by its name."""

    def revise(entry: tuple[str, Sheet]) -> tuple[bytes, Revisions]:
        name, sheet = entry
        return issue.render_revised(
            name, partial(render_sheet, sheet, template, settings), sheet.contents, settings.date
        )

    records = [IssuedFile("", assembly=one.assembly, contents=one.contents, subject=one.name) for one in sheets]
    names = name_files(issue, "sheets/{}.dxf", records)
    named = list(zip(names, sheets, strict=True))
    rendered = each(revise, named, size=lambda entry: len(entry[1].shapes))
    by_name, style = {}, style_digest(settings)
    for (name, sheet), record, (data, revisions) in zip(named, records, rendered, strict=True):
        made_from = short_digest(style, asdict(sheet.contents))
        issue.add(name, data, replace(record, revisions=revisions, made_from=made_from))
        by_name[sheet.name] = revisions
    return by_name


def sheet_files(issue: Issue) -> dict[str, str]:
    """Return the path of each current sheet's DXF within the folder, by the sheet's name."""
    return {file.subject: name for name, file in issue.record.items() if name.startswith("sheets/") and file.digest}
