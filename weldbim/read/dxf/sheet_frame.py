"""Finding the frame and title block of a drawing set or a template, and the room that they leave."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely
from ezdxf.document import Drawing

from weldbim.errors import InputError
from weldbim.geometry.vectors import Bools, Floats
from weldbim.model.sheet_frame import OfficeFrame
from weldbim.read import backslashes
from weldbim.read.dxf.entities import read_contents
from weldbim.read.dxf.file import is_ours, open_dxf
from weldbim.units import INCH

CELL = 2.0  # mm: the grid on which free room is looked for, finer than any margin
WIDEST_IN_INCHES = 60.0  # drawing units: a narrower frame is drawn in inches, as no sheet is so few mm wide
PAPER_WIDTHS = (250.0, 1300.0)  # mm: the long side of a frame, from A4 to A0 with some to spare
LEAST_SPACE = (200.0, 140.0)  # mm: less free room than this is too little to draw in
IN_THE_CORNER = 0.04  # of a frame's size: how far the margin may keep a title block from two of its edges


def set_frame(document: Drawing) -> OfficeFrame | None:
    """Return the frame of a drawing set, from the first paper layout that has one with a title block."""
    for name in document.layouts.names_in_taborder()[1:]:
        theirs = [entity for entity in _without_viewports(document, name) if not is_ours(entity)]
        if frame := _measure_frame(name, _border_and_title_blocks(theirs)):
            return frame
    return None


def read_template(path: Path) -> tuple[Drawing, OfficeFrame]:
    """Open a template and find its frame: as in a drawing set, or else all that its model space or a layout holds."""
    if (typed := backslashes.as_typed(str(path))) != str(path):
        raise InputError(f"{typed}: the template's path is not read as it is typed. {backslashes.ADVICE}")
    document = open_dxf(path)
    frame = set_frame(document)
    for layout in document.layouts.names_in_taborder():
        frame = frame or _measure_frame(layout, _without_viewports(document, layout))
    if frame is None:
        raise InputError(
            f"{path}: no sheet frame was found. Draw one at paper size, in mm or inches, with room inside."
        )
    return document, frame


def _without_viewports(document: Drawing, layout: str) -> list[Any]:
    return [entity for entity in document.layouts.get(layout) if entity.dxftype() != "VIEWPORT"]


def _border_and_title_blocks(entities: list[Any]) -> list[Any]:
    """Return the largest block or polyline, and the blocks with attributes in its corners.

    Return nothing if none of them has attributes, for then there is no title block to fill in.
    """
    boxes = {
        entity: box
        for entity in entities
        if entity.dxftype() in ("INSERT", "LWPOLYLINE") and (box := _extents([entity])) is not None
    }
    if not boxes:
        return []
    border = max(boxes, key=lambda entity: np.ptp(boxes[entity], axis=0).prod())
    border_box = boxes.pop(border)
    titles = [entity for entity, box in boxes.items() if _has_attributes(entity) and _is_in_a_corner(box, border_box)]
    return [border, *titles] if titles or _has_attributes(border) else []


def _has_attributes(entity: Any) -> bool:
    return bool(getattr(entity, "attribs", None))


def _is_in_a_corner(box: Floats, border: Floats) -> bool:
    return bool((np.abs(box - border).min(axis=0) < IN_THE_CORNER * np.ptp(border, axis=0)).all())


def _extents(entities: list[Any]) -> Floats | None:
    """Return the lower left and upper right corners of the entities' lines, in drawing units."""
    strokes = read_contents(entities, 1.0).strokes
    if not strokes:
        return None
    points = np.vstack([stroke.points for stroke in strokes])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _measure_frame(layout: str, entities: list[Any]) -> OfficeFrame | None:
    """Return the frame that the entities make, or None if it is no paper's size or leaves too little room."""
    box = _extents(entities)
    if box is None:
        return None
    unit = INCH if np.ptp(box[:, 0]) < WIDEST_IN_INCHES else 1.0
    width, height = (np.ptp(box, axis=0) * unit).tolist()
    if not PAPER_WIDTHS[0] < max(width, height) < PAPER_WIDTHS[1]:
        return None
    ink = [points - box[0] * unit for points in read_contents(entities, unit).ink]
    space = _largest_rectangle(_free_cells(ink, width, height)) * CELL
    if (np.ptp(space, axis=0) < LEAST_SPACE).any():
        return None
    handles = tuple(entity.dxf.handle for entity in entities)
    return OfficeFrame(layout=layout, handles=handles, unit=unit, corner=box[0], size=(width, height), space=space)


def _free_cells(ink: list[Floats], width: float, height: float) -> Bools:
    """Return, row by row, whether each cell of the paper is clear of the ink."""
    x, y = np.meshgrid(np.arange(0, width, CELL), np.arange(0, height, CELL))
    cells = shapely.box(x.ravel(), y.ravel(), x.ravel() + CELL, y.ravel() + CELL)
    inked, _ = shapely.STRtree([shapely.LineString(points) for points in ink]).query(cells, predicate="intersects")
    free = np.ones(x.size, dtype=bool)
    free[inked] = False
    return free.reshape(x.shape)


def _largest_rectangle(free: Bools) -> Floats:
    """Return two opposite corners of the largest free rectangle, in cells.

    Each row keeps how far the free cells reach below it, and is searched as a skyline.
    """
    best, corners = 0, np.zeros((2, 2))
    depths = np.zeros(free.shape[1], dtype=int)
    for row, cells in enumerate(free):
        depths = (depths + 1) * cells
        open_columns: list[tuple[int, int]] = []
        for column, depth in enumerate([*depths.tolist(), 0]):
            start = column
            while open_columns and open_columns[-1][1] >= depth:
                start, reach = open_columns.pop()
                if (area := reach * (column - start)) > best:
                    best, corners = area, np.array([[start, row + 1 - reach], [column, row + 1]], dtype=float)
            open_columns.append((start, depth))
    return corners
