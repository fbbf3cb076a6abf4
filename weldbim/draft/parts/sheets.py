"""The sheets of a job's parts. Small parts share a sheet, each in a cell that it keeps from issue to issue."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from weldbim.draft.paper.lettering import LINE_PITCH, SMALL, wrapped
from weldbim.draft.paper.shapes import Shape, Sheet, Text, all_moved, flattened, rectangle
from weldbim.draft.paper.sizes import PAPERS, SCALES, USUAL_PAPERS, find_paper
from weldbim.draft.parts.caption import part_fields
from weldbim.draft.parts.drawing import PartDrawing, draw_part
from weldbim.draft.sheet.arrange import Paper
from weldbim.draft.sheet.border import STRIP_SIZE, TITLE_SIZE, drawing_space
from weldbim.draft.sheet.compose import notation_for
from weldbim.draft.sheet.packing import INSET
from weldbim.errors import WeldbimError
from weldbim.geometry.vectors import Floats, floats
from weldbim.model.jobs import Job
from weldbim.model.marks import natural_order
from weldbim.model.parallel_map import Each
from weldbim.model.revisions import Contents
from weldbim.model.sheet_frame import OfficeFrame
from weldbim.parts.prepare import PreparedPart
from weldbim.units import figure

Cell = tuple[int, int]  # the number of a shared sheet, from 1, and a place on it, from 0 at the top left

SHARED = "PARTS-{}"  # the name of a shared sheet
LEAST_CELL = (120.0, 100.0)  # mm: an A3 sheet has six
IN_CELL = 2.0  # mm from a cell's lines to its drawing
SMALLEST_SHARED = 12.0  # 1:n. A part that needs a smaller scale to fit a cell has a sheet of its own
SMALLEST_USUAL = 24.0  # 1:n. One that needs a smaller scale than this has a larger sheet, if that helps
DIGEST_LETTERS = 8  # by which a revision knows that a part's drawing has changed
NOTES = (
    "Dimensions are in {unit}, to the finished part, unless its note says to take more off. No kerf is allowed for.",
    "Quantities are for the whole job. USED IN gives the number for all the assemblies of each mark.",
    "A bevel's angle is from a square edge. Its near face is the one that is seen; a dashed bevel is on the far face.",
    "Weld preparations are defaults: the welding procedure governs.",
)


@dataclass(frozen=True, eq=False)
class PartSheet:
    """A sheet, and the marks of the parts on it."""

    sheet: Sheet
    marks: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Drawn:
    drawing: PartDrawing
    paper: Paper | None  # of its own sheet; None if it goes in a cell


def draw_part_sheets(
    parts: Sequence[PreparedPart], job: Job, frame: OfficeFrame | None, kept: Mapping[str, Cell], *, each: Each
) -> tuple[list[PartSheet], dict[str, Cell]]:
    """Return the sheets, and the cell of each part that shares one. `kept` has the cells of the last issue."""
    papers = _papers(job, frame)
    drawn = dict(zip(parts, each(partial(_draw, job=job, papers=papers), parts, _effort), strict=True))
    small = sorted((part for part in parts if drawn[part].paper is None), key=_cutting_order)
    boxes = _cell_boxes(papers[0])
    cells = _give_cells([part.mark for part in small], kept, len(boxes))
    sheets = []
    for number in sorted({sheet for sheet, _ in cells.values()}):
        placed = {cells[part.mark][1]: part for part in small if cells[part.mark][0] == number}
        shapes: list[Shape] = [rectangle("TABLE", box) for box in boxes]
        for place in sorted(placed):
            shapes += all_moved(drawn[placed[place]].drawing.shapes, boxes[place][0] + IN_CELL)
        on_it = {part.mark: drawn[part].drawing for _, part in sorted(placed.items())}
        fields = {"TITLE": "SINGLE PARTS", "DRAWING": SHARED.format(number), "SCALE": "AS SHOWN"}
        sheets.append(_sheet(job, papers[0], shapes, fields, drawings=on_it))
    for part in parts:
        if paper := drawn[part].paper:
            sheets.append(_own_sheet(part, drawn[part].drawing, paper, job))
    return sheets, cells


def _effort(part: PreparedPart) -> int:
    return len(part.part.solid.triangles)


def _papers(job: Job, frame: OfficeFrame | None) -> list[Paper]:
    """Return the usual paper, and then the larger ones for a part that does not fit on it."""
    usual = USUAL_PAPERS[notation_for(job.settings).inches]
    first = find_paper(job.settings.sheet) if job.settings.sheet else usual[0]
    names = [first, *(name for name in usual if PAPERS[name][0] > PAPERS[first][0])]
    papers = [Paper(name, PAPERS[name], drawing_space(PAPERS[name])) for name in names]
    if frame:
        return [Paper("", frame.size, frame.space + np.array([[INSET], [-INSET]]), bare=True), *papers]
    return papers


def _above_title(paper: Paper) -> Floats:
    return paper.space + np.array([(0, (STRIP_SIZE if paper.bare else TITLE_SIZE)[1]), (0, 0)])


def _cell_boxes(paper: Paper) -> list[Floats]:
    """Return the corners of each cell of a shared sheet, in reading order."""
    (left, bottom), (right, top) = space = _above_title(paper)
    columns, rows = np.maximum(np.ptp(space, axis=0) // LEAST_CELL, 1).astype(int)
    xs, ys = np.linspace(left, right, columns + 1), np.linspace(top, bottom, rows + 1)
    return [floats([(xs[x], ys[y + 1]), (xs[x + 1], ys[y])]) for y in range(rows) for x in range(columns)]


def _draw(part: PreparedPart, job: Job, papers: list[Paper]) -> _Drawn:
    """Draw a part in a cell if it fits at a fair scale, and otherwise on the first paper that holds it."""
    notation = notation_for(job.settings)
    scales = (1.0, *SCALES[notation.inches])

    def within(box: Floats, smallest: float) -> PartDrawing | None:
        return draw_part(part, np.ptp(box, axis=0) - 2 * IN_CELL, [one for one in scales if one <= smallest], notation)

    if drawing := within(_cell_boxes(papers[0])[0], SMALLEST_SHARED):
        return _Drawn(drawing, None)
    for smallest in (SMALLEST_USUAL, scales[-1]):
        for paper in papers:
            if drawing := within(_above_title(paper), smallest):
                return _Drawn(drawing, paper)
    raise WeldbimError(f"The views of the part {part.mark} do not fit on the largest sheet. Please report this.")


def _cutting_order(part: PreparedPart) -> tuple[object, ...]:
    """Return a key that puts plates first, by their thickness, and then like sections together."""
    is_plate = part.shape.kind == "plate"
    stock = (round(part.shape.profile.width, 1), ()) if is_plate else (0.0, natural_order(part.part.profile))
    return not is_plate, stock, natural_order(part.mark), part.mark


def _give_cells(marks: Sequence[str], kept: Mapping[str, Cell], per_sheet: int) -> dict[str, Cell]:
    """Leave each part in the cell that it had, and put the new ones in the first free cells."""
    cells: dict[str, Cell] = {}
    for mark in marks:
        if mark in kept and kept[mark][1] < per_sheet and kept[mark] not in cells.values():
            cells[mark] = kept[mark]
    taken = set(cells.values())
    free: Iterator[Cell] = (
        (sheet, place) for sheet in count(1) for place in range(per_sheet) if (sheet, place) not in taken
    )
    return {mark: cells.get(mark) or next(free) for mark in marks}


def _own_sheet(part: PreparedPart, drawing: PartDrawing, paper: Paper, job: Job) -> PartSheet:
    profile = part_fields(part, notation_for(job.settings))["PROFILE"]
    fields = {
        "TITLE": f"SINGLE PART {profile}",
        "DRAWING": part.mark,
        "QUANTITY": str(part.marked.quantity),
        "SCALE": f"1:{figure(drawing.scale)}",
    }
    shapes = all_moved(drawing.shapes, _above_title(paper)[0] + IN_CELL)
    return _sheet(job, paper, shapes, fields, drawings={part.mark: drawing})


def _sheet(
    job: Job, paper: Paper, shapes: Sequence[Shape], fields: dict[str, str], *, drawings: Mapping[str, PartDrawing]
) -> PartSheet:
    settings = job.settings
    usual = {"COMPANY": settings.company, "PROJECT": settings.project or job.title, "DRAWN": settings.drawn_by}
    sheet = Sheet(
        name=fields["DRAWING"],
        assembly="",
        size=paper.size,
        shapes=(*shapes, *_draw_notes(paper, notation_for(settings).length_unit)),
        fields=usual | {"PAPER": paper.name, "SHEET": "1 of 1"} | fields,
        bare=paper.bare,
        contents=Contents(parts={mark: _digest(drawing) for mark, drawing in drawings.items()}),
    )
    return PartSheet(sheet, tuple(drawings))


def _draw_notes(paper: Paper, unit: str) -> list[Shape]:
    """Draw the general notes to the left of the title block, if there is room for them there."""
    (left, bottom), (right, _) = paper.space
    width, top = right - left - TITLE_SIZE[0] - 2 * INSET, _above_title(paper)[0, 1]
    rows = [row for sentence in NOTES for row in wrapped(sentence.format(unit=unit), max(width, SMALL), SMALL)]
    levels = top - IN_CELL - LINE_PITCH * SMALL * np.arange(1, len(rows) + 1)
    if levels[-1] < bottom + IN_CELL:
        return []
    return [Text(row, floats((left + INSET, level)), height=SMALL) for row, level in zip(rows, levels, strict=True)]


def _digest(drawing: PartDrawing) -> str:
    """Return a short text that changes with any figure or word of a drawing."""
    words = "\n".join(shape.text for shape in flattened(drawing.shapes) if isinstance(shape, Text))
    return hashlib.sha256(words.encode(errors="replace")).hexdigest()[:DIGEST_LETTERS]
