"""Packing figures and tables on to sheets."""

from collections.abc import Sequence

import numpy as np

from weldbim.draft.frame import TITLE_SIZE, drawing_space
from weldbim.draft.shapes import Shape, all_moved, extent
from weldbim.model.space import Floats, floats

GAP = 7.0  # mm between figures
INSET = 3.0  # mm from the border
MOST_SPREAD = 1.6


def stacked(figures: Sequence[Sequence[Shape]]) -> list[Shape]:
    """One under another, each keeping its place across the sheet."""
    shapes: list[Shape] = []
    for figure in figures:
        drop = extent(shapes)[0, 1] - GAP - extent(figure)[1, 1] if shapes else 0.0
        shapes += all_moved(figure, floats((0, drop)))
    return shapes


def pack(
    views: Sequence[Sequence[Shape]], tables: Sequence[Sequence[Shape]], size: tuple[float, float]
) -> list[list[Shape]] | None:
    """The shapes of each sheet, or None if something is too large for this paper.

    Views fill from the top left, in order. Tables fill from the bottom right, above and beside the title block.
    """
    space = drawing_space(size)
    title = floats([(space[1, 0] - TITLE_SIZE[0], space[0, 1]), (space[1, 0], space[0, 1] + TITLE_SIZE[1])])
    inside = space + np.array([[INSET], [-INSET]])
    for_tables = inside + np.array([[0, 0], [INSET, 0]])
    groups = [*views, *tables]
    extents = [extent(group) for group in groups]
    pages: list[dict[int, Floats]] = []
    # The elevation goes first, so that the tables cannot take its room.
    for index in (0, *range(len(views), len(groups)), *range(1, len(views))):
        table = index >= len(views)
        for page in [*pages, {}]:
            box = _room(np.ptp(extents[index], axis=0), [title, *page.values()], for_tables if table else inside, table)
            if box is not None:
                pages += [] if page else [page]
                page[index] = box
                break
        else:
            return None
    sheets = []
    for page in pages:
        fixed = [title, *(box for index, box in page.items() if index >= len(views))]
        page |= _spread({index: box for index, box in page.items() if index < len(views)}, fixed, inside)
        sheets.append(
            [shape for index in sorted(page) for shape in all_moved(groups[index], page[index][0] - extents[index][0])]
        )
    return sheets


def _fits(box: Floats, taken: Sequence[Floats], space: Floats) -> bool:
    within = (box[0] >= space[0] - 1e-6).all() and (box[1] <= space[1] + 1e-6).all()
    clear = GAP / 2 - 1e-6
    return bool(within) and all(((box[0] >= other[1] + clear) | (box[1] <= other[0] - clear)).any() for other in taken)


def _room(size: Floats, taken: Sequence[Floats], space: Floats, table: bool) -> Floats | None:
    if table:
        lefts = sorted({space[1, 0] - size[0], *(box[0, 0] - GAP / 2 - size[0] for box in taken)}, reverse=True)
        bottoms = sorted({space[0, 1], *(box[1, 1] + GAP / 2 for box in taken)})
        corners = [(left, bottom) for left in lefts for bottom in bottoms]
    else:
        lefts = sorted({space[0, 0], *(box[1, 0] + GAP for box in taken)})
        bottoms = sorted({space[1, 1] - size[1], *(box[0, 1] - GAP - size[1] for box in taken)}, reverse=True)
        corners = [(left, bottom) for bottom in bottoms for left in lefts]
    boxes = (np.array([corner, corner + size]) for corner in floats(corners))
    return next((box for box in boxes if _fits(box, taken, space)), None)


def _spread(boxes: dict[int, Floats], fixed: Sequence[Floats], space: Floats) -> dict[int, Floats]:
    """Move the views apart, away from the top left corner, so that spare room is shared between them."""
    origin = floats((space[0, 0], space[1, 1]))
    for axis in (0, 1):
        for factor in np.arange(MOST_SPREAD, 1, -0.03):
            stretch = np.eye(2)[axis] * (factor - 1)
            tried = {index: box + stretch * (box.mean(axis=0) - origin) for index, box in boxes.items()}
            roomy = {
                index: box + stretch * np.ptp(box, axis=0) / 2 * np.array([[-1], [1]]) * 0.999
                for index, box in tried.items()
            }
            if all(_fits(box, fixed, space) for box in roomy.values()) and all(
                _fits(box, [other for key, other in tried.items() if key != index], space)
                for index, box in tried.items()
            ):
                boxes = tried
                break
    return boxes
