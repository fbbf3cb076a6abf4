"""Standing a chain above its view, where its extension lines would otherwise shut a leader in."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.row import Row, without_repeats
from weldbim.draft.paper.shapes import Line, Shape
from weldbim.geometry.vectors import Floats, merge_spans

ON_EDGE = 0.05  # mm of paper: a point this near an upright edge is on it
STEEL_LAYERS = ("OUTLINE", "HIDDEN")


def count_crossings(rows: Sequence[Row], labels: Sequence[Shape]) -> int:
    """Count the places where the leaders of some labels cross the extension lines of some rows."""
    return FreePaper([], [ends for row in rows for ends in without_repeats(row)[0].extensions()]).crossings(labels)


def with_crossed_rows_above(rows: list[Row], labels: Sequence[Shape], drawn: Sequence[Shape]) -> list[Row]:
    """Return the rows with each level chain that a leader crosses moved above the view, or none if there is none."""
    level = [row for row in rows if row.axis == 0 and row.kind == "chain"]
    if not level or not count_crossings(level, labels):
        return []
    edges = _upright_edges(drawn)
    return [_above(row, edges) if row in level and count_crossings([row], labels) else row for row in rows]


def _upright_edges(drawn: Sequence[Shape]) -> Floats:
    paths = [shape.points for shape in drawn if isinstance(shape, Line) and shape.layer in STEEL_LAYERS]
    edges = np.concatenate([np.empty((0, 2, 2)), *(np.stack([path[:-1], path[1:]], axis=1) for path in paths)])
    return edges[np.ptp(edges[:, :, 0], axis=1) < ON_EDGE]


def _above(row: Row, edges: Floats) -> Row:
    """Return a row that stands above the view. A point on an upright edge moves to the top of that edge."""
    points = row.points.copy()
    for point in points:
        heights = np.sort(edges[np.abs(edges[:, 0, 0] - point[0]) < ON_EDGE, :, 1], axis=1)
        spans = merge_spans((low - ON_EDGE, high + ON_EDGE) for low, high in heights.tolist())
        point[1] = next((high for low, high in spans if low <= point[1] <= high), point[1])
    return replace(row, points=points, above=True)
