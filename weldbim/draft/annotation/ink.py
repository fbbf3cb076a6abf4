"""The ink of some shapes, in forms that are quick to test many boxes and leaders against."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from weldbim.draft.paper.shapes import Curve, Hatch, Line, Shape, Text, flattened
from weldbim.geometry.vectors import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Ink:
    """A segment for each step of a line, and an area for each text or hatch."""

    segments: Floats
    areas: tuple[shapely.Geometry, ...] = ()

    @classmethod
    def of(cls, shapes: Iterable[Shape]) -> "Ink":
        """Return the ink of some shapes."""
        paths, areas = [], []
        for shape in flattened(shapes):
            if isinstance(shape, Hatch):
                areas.append(shapely.Polygon(shape.rings[0], shape.rings[1:]))
            elif isinstance(shape, Text):
                areas.append(shapely.polygons(shape.points))
            else:
                paths.append(path_of(shape))
        return cls(steps_of(paths), tuple(areas))

    def __add__(self, other: "Ink") -> "Ink":
        """Return the ink of both."""
        return Ink(np.concatenate([self.segments, other.segments]), self.areas + other.areas)

    @property
    def geometries(self) -> list[shapely.Geometry]:
        """Each segment and each area."""
        return [*shapely.linestrings(self.segments).tolist(), *self.areas]

    @cached_property
    def _bounds(self) -> Floats:
        """The box round each segment, and then round each area."""
        start, end = self.segments[:, 0], self.segments[:, 1]
        bounds = np.hstack([np.minimum(start, end), np.maximum(start, end)])
        return np.vstack([bounds, shapely.bounds(self.areas)]) if self.areas else bounds

    def strikes(self, boxes: Floats) -> Bools:
        """Tell whether any of the ink touches each box. A box is a row: left, bottom, right and top."""
        struck = np.zeros(len(boxes), dtype=bool)
        rows, strokes = overlapping(boxes, self._bounds)
        if not len(rows):
            return struck
        is_segment = strokes < len(self.segments)
        near = rows[is_segment]
        struck[near[_line_meets(self.segments[strokes[is_segment]], boxes[near])]] = True
        in_doubt = ~struck[rows] & ~is_segment
        if in_doubt.any():
            near, areas = rows[in_doubt], np.array(self.areas)[strokes[in_doubt] - len(self.segments)]
            struck[near[shapely.intersects(shapely.box(*boxes[near].T), areas)]] = True
        return struck


def overlapping(boxes: Floats, others: Floats) -> tuple[Ints, Ints]:
    """Return the indices of each box and each of the others that touch. A box is a row: left, bottom, right and top."""
    (left, bottom, right, top), (lefts, bottoms, rights, tops) = boxes.T[:, :, None], others.T
    near = np.flatnonzero(
        (lefts <= right.max(initial=-np.inf))
        & (rights >= left.min(initial=np.inf))
        & (bottoms <= top.max(initial=-np.inf))
        & (tops >= bottom.min(initial=np.inf))
    )
    touching = (lefts[near] <= right) & (rights[near] >= left) & (bottoms[near] <= top) & (tops[near] >= bottom)
    rows, columns = np.divmod(np.flatnonzero(touching), max(len(near), 1))
    return rows, near[columns]


def _line_meets(segments: Floats, boxes: Floats) -> Bools:
    """Tell whether the endless line through each segment meets its own box."""
    (x, y, end_x, end_y), (left, bottom, right, top) = segments.reshape(-1, 4).T, boxes.T
    run, rise = end_x - x, end_y - y
    aside = run * (bottom + top - 2 * y) - rise * (left + right - 2 * x)
    return np.abs(aside) <= np.abs(run) * (top - bottom) + np.abs(rise) * (right - left)


def path_of(shape: Line | Curve) -> Floats:
    """Return the points that a pen passes through, with the first again at the end if the line is closed."""
    points = shape.points
    return np.concatenate([points, points[:1]]) if isinstance(shape, Line) and shape.closed else points


def steps_of(paths: Sequence[Floats]) -> Floats:
    """Return the two ends of each step of some paths."""
    if not paths:
        return np.empty((0, 2, 2))
    starts, ends = np.concatenate([path[:-1] for path in paths]), np.concatenate([path[1:] for path in paths])
    return np.hstack([starts, ends]).reshape(-1, 2, 2)


def as_linestrings(paths: Sequence[Floats]) -> list[shapely.Geometry]:
    """Return a geometry for each path. They are made in one call, which is many times quicker than one by one."""
    if not paths:
        return []
    owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    return list(shapely.linestrings(np.concatenate(paths), indices=owners).tolist())
