"""The datum that every stretch of an assembly is measured from, and figures that run from it."""

from collections.abc import Sequence

import numpy as np

from weldbim.draft.annotation.dimension_points import SAME_PLACE, part_ends
from weldbim.draft.annotation.row import Row
from weldbim.draft.paper.shapes import Curve, Dimension, Line, Shape
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, floats, norm, unit
from weldbim.model.jobs import Assembly

BEYOND = 12.0  # mm of paper outside a view, where the circle of a datum that is further off is drawn
FORESHORTENED = 0.5  # mm of paper: a dimension that is drawn shorter than its scale by more has a break
BREAK_FROM_DATUM = 5.0  # mm of paper along such a dimension's line
ZIGZAG = floats([(-1.2, 0), (-0.5, 1.5), (0.5, -1.5), (1.2, 0)])  # mm along the line, and across it
WAYS = (("LEFT OF", "RIGHT OF"), ("IN FRONT OF", "BEHIND"), ("BELOW", "ABOVE"))  # as the elevation sees each axis


def find_datum(assembly: Assembly) -> Floats:
    """Return the main part's left end, at its nearest and lowest edges."""
    main = assembly.parts[0]
    scene = Scene([main], View(np.eye(3), 1.0))
    return floats([part_ends(scene, main, axis)[0][axis] for axis in range(3)])


def place_words(place: float, axis: int, datum: Floats, notation: Notation) -> str:
    """Say where a place along an axis is, as in `9700 RIGHT OF`. The words `THE DATUM` may follow."""
    distance = place - datum[axis]
    return "AT" if abs(distance) < SAME_PLACE else f"{notation.length(abs(distance))} {WAYS[axis][int(distance > 0)]}"


def span_words(span: Floats, axis: int, datum: Floats, notation: Notation) -> str:
    """Say where a span along an axis is, as in `9700 TO 19300`. A place on the low side of the datum has a minus."""
    distances = (span - datum[axis]).tolist()
    return " TO ".join(f"{'-' if one < -SAME_PLACE else ''}{notation.length(abs(one))}" for one in distances)


def running_row(view: View, axis: int, datum: Floats, places: Sequence[Floats], steel: Floats) -> list[Row]:
    """Return the row from the datum to some projected points, or none if they are all at the datum.

    `steel` is the box round what the view shows. A datum that is far outside it is drawn just outside.
    """
    low, high = np.sort(view.project(steel), axis=0)[:, :2]
    start = view.project(datum)[:2]
    kept = [start]
    for point in sorted(places, key=lambda point: point[1 - axis]):
        if all(abs(point[axis] - other[axis]) > SAME_PLACE for other in kept):
            kept.append(point[:2])
    if len(kept) < 2:
        return []
    points = np.array(sorted(kept, key=lambda point: point[axis]))
    true = points[:, axis].copy()
    index = int(np.argmin(np.abs(true - start[axis])))
    reach = np.eye(2)[axis] * BEYOND * view.scale
    points[index] = np.clip(start, low - reach, high + reach)
    if not np.allclose(points[index], start):
        points[index, 1 - axis] = low[1 - axis]
    return [Row("running", axis, true, view.paper(points), datum=index)]


def draw_datum_lines(rows: Sequence[Row]) -> list[Line]:
    """Draw the start of each datum's extension line, so that other rows stand clear of one that is outside the view."""
    starts = ((row.points[row.datum], np.eye(2)[1 - row.axis]) for row in rows if row.kind == "running")
    return [Line(start - np.outer((1, 2), outward), "CENTRE") for start, outward in starts]


def draw_breaks(shapes: Sequence[Shape], scale: float) -> list[Line]:
    """Draw a zigzag on the line of each running row whose datum is further off than it is drawn."""
    breaks = {}
    for dimension in (shape for shape in shapes if isinstance(shape, Dimension)):
        rings = [shape.centre for shape in dimension.shapes if isinstance(shape, Curve)]
        if rings and dimension.value / scale - dimension.on_paper > FORESHORTENED:
            way = unit(max(dimension.measuring_line - rings[0], key=norm))
            points = rings[0] + BREAK_FROM_DATUM * way + ZIGZAG @ np.array([way, way[::-1] * (-1, 1)])
            breaks[dimension.upright] = Line(points, "BREAK")
    return list(breaks.values())
