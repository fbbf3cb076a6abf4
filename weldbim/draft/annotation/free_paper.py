"""The paper that is still free within a view, for figures that stand among its lines."""

import copy
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from weldbim.draft.annotation.ink import as_linestrings, path_of
from weldbim.draft.paper.shapes import Hatch, Shape, Text, flattened
from weldbim.geometry.vectors import Floats, Span, merge_spans

CLEARANCE = 0.4  # mm from a figure to any line, so that they print apart


class FreePaper:
    """The lines and figures of a view so far. `extensions` are those of the rows that will stand outside it."""

    def __init__(self, drawn: Sequence[Shape], extensions: Sequence[Floats] = ()) -> None:
        self._lines = shapely.STRtree([*_lines(drawn), *as_linestrings(extensions)])
        self._figures = shapely.STRtree(_figures(drawn))

    def trial(self) -> "FreePaper":
        """Return a copy to try shapes on."""
        return copy.copy(self)

    def take(self, shapes: Sequence[Shape]) -> None:
        """Add shapes that have been drawn."""
        self._lines = shapely.STRtree([*self._lines.geometries, *_lines(shapes)])
        self._figures = shapely.STRtree([*self._figures.geometries, *_figures(shapes)])

    def has_room_for(self, shapes: Sequence[Shape]) -> bool:
        """Tell whether the figures among the shapes would be clear, and their lines would strike no figure."""
        figures = _figures(shapes)
        if _is_near(self._lines, figures) or _is_near(self._figures, figures):
            return False
        return not (len(self._figures) and _is_near(self._figures, _lines(shapes)))

    def taken_along(self, strip: Floats, direction: Floats) -> list[Span]:
        """Return the lengths, along a direction, in which lines pass through a strip that has these corners."""
        area = shapely.polygons(strip)
        pieces = shapely.get_parts(shapely.intersection(self._lines.geometries[self._lines.query(area)], area))
        places = [shapely.get_coordinates(piece) @ direction for piece in pieces if not piece.is_empty]
        return merge_spans((at.min() - 2 * CLEARANCE, at.max() + 2 * CLEARANCE) for at in places)

    def crossings(self, shapes: Sequence[Shape]) -> int:
        """Count the lines that the lines among the shapes would cross."""
        return self._lines.query(np.array(_lines(shapes), dtype=object), predicate="crosses").shape[1]


def _is_near(tree: shapely.STRtree, new: list[shapely.Geometry]) -> bool:
    return bool(new and len(tree) and tree.query(new, predicate="dwithin", distance=CLEARANCE).size)


def _figures(shapes: Iterable[Shape]) -> list[shapely.Geometry]:
    boxes = [shape.points for shape in flattened(shapes) if isinstance(shape, Text)]
    return list(shapely.polygons(np.array(boxes))) if boxes else []


def _lines(shapes: Iterable[Shape]) -> list[shapely.Geometry]:
    """Return a path for each line and curve, and an area for each hatch."""
    paths, areas = [], []
    for shape in flattened(shapes):
        if isinstance(shape, Hatch):
            areas.append(shapely.make_valid(shapely.polygons(shape.rings[0])))
        elif not isinstance(shape, Text):
            paths.append(path_of(shape))
    return as_linestrings(paths) + areas
