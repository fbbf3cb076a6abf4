"""The sheets of one assembly."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.design.codes import find_code
from weldbim.draft.paper.shapes import Shape, Sheet
from weldbim.draft.paper.sizes import PAPERS, SCALES, USUAL_PAPERS, find_paper
from weldbim.draft.sheet.arrange import Arrangement, Paper
from weldbim.draft.sheet.border import (
    FAILED,
    STRIP_SIZE,
    TITLE_SIZE,
    draw_border,
    draw_revision_table,
    draw_strip,
    draw_title_block,
    drawing_space,
)
from weldbim.draft.sheet.contents import contents_of
from weldbim.draft.sheet.fitting import Fitted, first_paper, fit_views
from weldbim.draft.sheet.notes import draw_notes
from weldbim.draft.sheet.packing import INSET, Page, Piece
from weldbim.draft.sheet.places import draw_places
from weldbim.draft.sheet.tables import bolt_lists, parts_list, weld_schedule
from weldbim.draft.stretches.sheets import SCALE_RANGE, Stretcher, StretchPage
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.symbols.styles import find_style
from weldbim.draft.views.breaks import Features
from weldbim.draft.views.draw import DrawnViews
from weldbim.draft.views.isometric import draw_isometric
from weldbim.draft.views.preparation_detail import draw_preparations
from weldbim.draft.views.weld_group import draw_weld_group
from weldbim.draft.views.whole_views import readable_scale
from weldbim.errors import WeldbimError
from weldbim.geometry.vectors import floats
from weldbim.model.jobs import Assembly, Job
from weldbim.model.parallel_map import Each, one_by_one
from weldbim.model.parts import Part
from weldbim.model.revisions import Revisions
from weldbim.model.settings import Settings
from weldbim.model.sheet_frame import OfficeFrame
from weldbim.units import figure

FOR_LABELS = 85.0  # mm of a sheet's width that is left for what stands beside the elevation
FOR_TITLE = 105.0  # and of its height, for the title block and the heading of a table
MOST_REDUCTIONS = 3  # steps of scale that are given up to stay in an office's frame
MOST_JOINTS_WHOLE = 160  # an assembly with more is drawn in stretches: its views would be crowded, and slow to draw
FEW_JOINTS = 24  # one with no more is drawn whole at any scale, since its lettered views can show them all


def notation_for(settings: Settings) -> Notation:
    """Return the symbol style and the units that a job is drawn in."""
    return Notation(find_style(settings.symbols or find_code(settings.code).SYMBOLS), settings.units == "us")


def draw_sheets(assembly: Assembly, job: Job, frame: OfficeFrame | None = None, each: Each = one_by_one) -> list[Sheet]:
    """Draw an assembly's sheets, with no borders or title blocks yet.

    They are drawn for the office's frame if there is one, unless a view is too large for it. A long or crowded
    assembly is drawn in stretches, which `each` may share among processes.
    """
    notation = notation_for(job.settings)
    scales = SCALES[notation.inches]
    *usual, largest = USUAL_PAPERS[notation.inches]
    first = [find_paper(job.settings.sheet)] if job.settings.sheet else usual
    papers = _standard_papers(first)
    larger = _standard_papers([name for name in (*usual, largest) if PAPERS[name][0] > PAPERS[first[-1]][0]])
    framed = [Paper("", frame.size, frame.space + np.array([[0, INSET], [-INSET, 0]]), bare=True)] if frame else []
    if not _needs_stretches(assembly, scales, (framed or papers)[-1]):
        for step in range(MOST_REDUCTIONS + 1) if frame else ():
            if sheets := _lay_out(assembly, job, scales[step:], papers=framed, larger=[]):
                return sheets
        if sheets := _lay_out(assembly, job, scales, papers=papers, larger=larger):
            return sheets
    if not assembly.parts:
        raise WeldbimError("Its views do not fit on the largest sheet. Please report this.")
    spare = [*papers, *larger] if frame else larger
    stretcher = Stretcher(job=job, notation=notation, scales=scales, papers=framed or papers, larger=spare)
    return _sheets_of_stretches(assembly, job, stretcher.pages(assembly, each))


def is_crowded(assembly: Assembly) -> bool:
    """Tell whether an assembly has too many joints to be drawn whole, on any paper."""
    return len(assembly.joints) > MOST_JOINTS_WHOLE


def _needs_stretches(assembly: Assembly, scales: Sequence[float], paper: Paper) -> bool:
    """Tell whether an assembly is crowded, or has many joints and would be too small to read if drawn whole."""
    if is_crowded(assembly) or len(assembly.joints) <= FEW_JOINTS:
        return is_crowded(assembly)
    scale, _ = readable_scale(assembly, Features.of(assembly), scales, [paper.width - FOR_LABELS])
    return scale > SCALE_RANGE[1]


def _sheets_of_stretches(assembly: Assembly, job: Job, pages: Sequence[StretchPage]) -> list[Sheet]:
    """Give each page its title. A stretch's revisions name only its own parts and welds."""
    fields, contents = _title_fields(assembly, job), contents_of(assembly, job)
    sheets = []
    for number, page in enumerate(pages, 1):
        title = f"STRETCH {page.stretch.number}" if page.stretch else "KEY AND LISTS"
        own = {"TITLE": f"{fields['TITLE']}, {title}", "SCALE": f"1:{figure(page.scale)}", "PAPER": page.paper.name}
        sheet = _numbered(assembly.mark, page.shapes, page.paper, fields | own, (number, len(pages)))
        shown = contents_of(page.stretch.assembly, job) if page.stretch else contents
        sheets.append(replace(sheet, contents=replace(shown, topics=contents.topics)))
    return sheets


def finished(sheet: Sheet, frame: OfficeFrame | None, revisions: Revisions) -> Sheet:
    """Return a sheet with its border, its title block and its revision table. It bears its last revision's date."""
    fields = {**sheet.fields, "REVISION": revisions[-1].letter, "DATE": revisions[-1].date}
    if sheet.bare and frame:
        corner, height = floats((frame.space[1, 0] - INSET, frame.space[0, 1] + INSET)), STRIP_SIZE[1]
        around: list[Shape] = [draw_strip(corner, fields)]
    else:
        corner, height = drawing_space(sheet.size)[[1, 0], [0, 1]], TITLE_SIZE[1]
        around = [*draw_border(sheet.size), draw_title_block(sheet.size, fields)]
    around += draw_revision_table(corner + (0, height), revisions)
    return replace(sheet, shapes=(*around, *sheet.shapes), fields=fields)


def _standard_papers(names: list[str]) -> list[Paper]:
    return [Paper(name, PAPERS[name], drawing_space(PAPERS[name])) for name in names]


def _lay_out(
    assembly: Assembly, job: Job, scales: Sequence[float], *, papers: list[Paper], larger: list[Paper]
) -> list[Sheet]:
    """Lay an assembly out on the first of the papers that holds it all, or else on several sheets of the last.

    The `larger` papers are for a view that is too large for that. Return no sheets if it is too large for those too.
    """
    fitted = _draw_everything(assembly, job, scales, papers=papers, larger=larger)
    if fitted is None:
        return []
    paper = fitted.paper
    fields = _title_fields(assembly, job) | {"SCALE": f"1:{figure(fitted.scale)}", "PAPER": paper.name}
    sheets = _number_sheets(assembly.mark, fitted.arrangement.pages(paper), paper, fields)
    return [replace(sheet, contents=contents_of(assembly, job)) for sheet in sheets]


def _draw_everything(
    assembly: Assembly, job: Job, scales: Sequence[float], *, papers: list[Paper], larger: list[Paper]
) -> Fitted | None:
    """Draw an assembly's figures and tables, and choose their paper. Return None if none is large enough."""
    notation = notation_for(job.settings)
    tallest = float(np.ptp(papers[0].space[:, 1])) - FOR_TITLE
    drawn = [
        *weld_schedule(assembly, notation, tallest),
        draw_notes(assembly, job, notation),
        *draw_places(assembly, job),
        *bolt_lists(assembly, notation, tallest),
        *parts_list(assembly, notation, tallest),
    ]
    tables = [Piece.of(table) for table in drawn]
    details = [Piece.of(one.shapes) for one in draw_preparations(assembly, notation)]
    if not assembly.parts:
        group, scale = draw_weld_group(assembly, scales, notation)
        arrangement = Arrangement([group], tables, details)
        paper = first_paper(arrangement, papers, larger)
        return Fitted(arrangement, paper, scale) if paper else None
    views = DrawnViews.choose(assembly, scales, [paper.width - FOR_LABELS for paper in papers], notation)
    isometric = [Piece.of(shapes) for shapes in draw_isometric(assembly, views.features)]
    return fit_views(Arrangement([], tables, details, isometric), views, papers, larger)


def _number_sheets(mark: str, pages: list[Page], paper: Paper, fields: dict[str, str]) -> list[Sheet]:
    placed = (tuple(shape for piece, corner in page for shape in piece.at(corner)) for page in pages)
    return [_numbered(mark, shapes, paper, fields, (number, len(pages))) for number, shapes in enumerate(placed, 1)]


def _numbered(mark: str, shapes: tuple[Shape, ...], paper: Paper, fields: dict[str, str], of: tuple[int, int]) -> Sheet:
    """Return one of an assembly's sheets. `of` has its number, and how many there are."""
    number, count = of
    return Sheet(
        name=mark if number == 1 else f"{mark} sheet {number}",
        assembly=mark,
        size=paper.size,
        shapes=shapes,
        fields=fields | {"SHEET": f"{number} of {count}"},
        bare=paper.bare,
    )


def _title_fields(assembly: Assembly, job: Job) -> dict[str, str]:
    settings = job.settings
    return {
        "COMPANY": settings.company,
        "PROJECT": settings.project or job.title,
        "TITLE": assembly.title or _name_and_profile(assembly.parts[0]) or "ASSEMBLY",
        "QUANTITY": str(len(assembly.instances)),
        "DRAWING": assembly.mark,
        "DRAWN": settings.drawn_by,
        "STATUS": _status_words(assembly),
    }


def _name_and_profile(part: Part) -> str:
    """Return a part's name and its profile, or only one of them if they are the same."""
    name = part.mark if part.mark.startswith(f"{part.name}.") else part.name  # not the mark of its other hand
    return " ".join(dict.fromkeys(filter(None, (name, part.profile))))


def _status_words(assembly: Assembly) -> str:
    """Return the status of an assembly's worst joint, as the title block gives it."""
    statuses = {joint.status for joint in assembly.joints}
    if "fail" in statuses:
        return FAILED
    return "UNCHECKED" if "unchecked" in statuses else "PASS"
