"""An assembly as one view sees it: the faces that a section cuts, and what hides what."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from weldbim.draft.projection.view import View
from weldbim.geometry.slicing import cut_at
from weldbim.geometry.vectors import Bools, Floats, Ints, cross
from weldbim.model.parts import Part

IN_FRONT = 0.05  # mm: a face must be this much nearer the eye to hide a line
ON_OUTLINE = 1e-5  # mm: a line this near a triangle's edge is behind it, so that none shows between two
EDGE_ON = 1e-4  # a face whose normal is this near square to the eye hides nothing
NO_AREA = 1e-9  # mm²: a triangle that projects smaller than this hides nothing
BEHIND_CUT = 1e-6  # mm that a cut face is set back from the cutting plane, so that it is not itself cut away
BOX_SLACK = 1e-3  # mm by which a line may miss a triangle's box, through rounding, and still be tested
FAR_OFF = 1e9  # mm: stands in for the cutting plane of a view that has none, to keep the arithmetic finite
SAME_SHARE = 1e-7  # of a segment: hidden stretches this close are one
PAIRS_AT_ONCE = 500_000  # of a segment and a triangle, which bounds the memory used


@dataclass(frozen=True, eq=False)
class Scene:
    """The parts of an assembly, and a view of them."""

    all_parts: Sequence[Part]
    view: View

    @cached_property
    def projected(self) -> dict[Part, Floats]:
        """The vertices of each part that comes into the view."""
        low, high = self.view.limits
        every = {part: self.view.project(part.solid.vertices) for part in self.all_parts}
        return {
            part: at for part, at in every.items() if (at.min(axis=0) < high).all() and (at.max(axis=0) > low).all()
        }

    @cached_property
    def boxes(self) -> Floats:
        """The bounds of every part."""
        return np.array([part.solid.bounds for part in self.all_parts]).reshape(-1, 2, 3)

    @cached_property
    def cuts(self) -> dict[Part, list[shapely.Polygon]]:
        """The faces that the section plane makes in each part it passes through."""
        near = self.view.near
        found = {
            part: cut_at(part.solid.triangles, at, near) for part, at in self.projected.items() if at[:, 2].max() > near
        }
        return {part: faces for part, faces in found.items() if faces}

    def _facing_triangles(self) -> Floats:
        """Return the projected corners of the triangles that face the eye, with those of the cut faces."""
        faces = [np.empty((0, 3, 3))]
        for part, at in self.projected.items():
            normals = part.solid.area_vectors
            facing = normals @ self.view.toward > EDGE_ON * np.sqrt((normals**2).sum(axis=1)) + NO_AREA
            faces.append(at[part.solid.triangles[facing]])
        for face in (face for cut in self.cuts.values() for face in cut):
            flat = shapely.get_coordinates(shapely.orient_polygons(shapely.constrained_delaunay_triangles(face)))
            flat = flat.reshape(-1, 4, 2)[:, :3]
            faces.append(np.dstack([flat, np.full(flat.shape[:2], self.view.near - BEHIND_CUT)]))
        return np.concatenate(faces)

    @cached_property
    def _screens(self) -> tuple[Floats, Floats]:
        """The triangles that face the eye, as their boxes and four planes: those of their three sides, and their own.

        The last axis of each array runs over the triangles, and a plane's factors of u, v and 1 come first.
        """
        corners = self._facing_triangles()
        normals = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        kept = (corners[:, :, 2].min(axis=1) < self.view.near) & (normals[:, 2] > NO_AREA)
        corners, normals = corners[kept], normals[kept]
        steps = np.roll(corners[:, :, :2], -1, axis=1) - corners[:, :, :2]
        inward = steps[:, :, ::-1] * (-1, 1) / np.hypot(steps[..., :1], steps[..., 1:])
        sides = np.dstack([inward, ON_OUTLINE - (inward * corners[:, :, :2]).sum(axis=2)])
        slopes = -normals[:, :2] / normals[:, 2:]
        planes = np.column_stack([slopes, corners[:, 0, 2] - (slopes * corners[:, 0, :2]).sum(axis=1)])
        boxes = np.array([corners.min(axis=1).T, corners.max(axis=1).T], order="C")
        return boxes, np.concatenate([sides, planes[:, None]], axis=1).T.copy()

    def hidden(self, segments: Floats) -> tuple[Ints, Floats]:
        """Return each hidden stretch of projected segments, in order: its segment's index and (from, to) shares."""
        owners, spans = [np.empty(0, dtype=np.int64)], [np.empty((0, 2))]
        low, high = np.minimum(segments[:, 0], segments[:, 1]), np.maximum(segments[:, 0], segments[:, 1])
        for rows, planes in self._in_front_of(low, high):
            first, last = (_margins(segments[rows, end], planes, self.view.near) for end in (0, 1))
            possible = ((first >= 0) | (last >= 0)).all(axis=0)
            start, end = _hidden_shares(first[:, possible], last[:, possible])
            owners.append(rows[possible][end > start])
            spans.append(np.column_stack([start, end])[end > start])
        return _merge_stretches(np.concatenate(owners), np.concatenate(spans))

    def sees(self, points: Floats) -> Bools:
        """Tell whether each point of the assembly is in the view with nothing in front of it."""
        projected = self.view.project(points)
        seen = self.view.holds(projected)
        tried = np.flatnonzero(seen)
        if len(tried):
            at = projected[tried]
            for rows, planes in self._in_front_of(at, at):
                seen[tried[rows[(_margins(at[rows], planes, self.view.near) >= 0).all(axis=0)]]] = False
        return seen

    def _in_front_of(self, low: Floats, high: Floats) -> Iterator[tuple[Ints, Floats]]:
        """Yield, in batches, the index of a box and the planes of a triangle whose own box may hide some of it."""
        (least, most), planes = self._screens
        count = planes.shape[-1]
        at_once = max(PAIRS_AT_ONCE // max(count, 1), 1)
        for start in range(0, len(low) if count else 0, at_once):
            lows, highs = low[start : start + at_once, :, None], high[start : start + at_once, :, None]
            overlap = lows[:, 2] + IN_FRONT < most[2]
            for axis in (0, 1):
                overlap &= lows[:, axis] <= most[axis] + BOX_SLACK
                overlap &= highs[:, axis] >= least[axis] - BOX_SLACK
            rows, faces = np.divmod(np.flatnonzero(overlap), count)
            yield start + rows, planes.take(faces, axis=2)


def _margins(points: Floats, planes: Floats, near: float) -> Floats:
    """Return five rows that are none of them negative where a point is hidden by its own triangle.

    The point is within its three sides and behind it, and the triangle is not cut away there.
    """
    u, v, w = points.T.copy()
    margins = np.empty((5, len(points)))
    margins[:4] = planes[0] * u + planes[1] * v + planes[2]
    margins[4] = min(near, FAR_OFF) - margins[3]
    margins[3] = margins[3] - w - IN_FRONT
    return margins


def _hidden_shares(first: Floats, last: Floats) -> tuple[Floats, Floats]:
    """Return the shares from and to which segments with these margins at their ends are hidden. If not, from >= to."""
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = first / (first - last)
    return np.where(first >= 0, 0, crossing).max(axis=0), np.where(last >= 0, 1, crossing).min(axis=0)


def _merge_stretches(owners: Ints, spans: Floats) -> tuple[Ints, Floats]:
    """Merge the stretches of each segment that overlap. Segments are set 2 apart, so one pass serves them all."""
    if not len(owners):
        return owners, spans
    order = np.lexsort((spans[:, 0], owners))
    owners, spread = owners[order], spans[order] + 2.0 * owners[order, None]
    reach = np.maximum.accumulate(spread[:, 1])
    starts = np.flatnonzero(np.concatenate([[True], spread[1:, 0] > reach[:-1] + SAME_SHARE]))
    ends = np.concatenate([starts[1:], [len(owners)]]) - 1
    return owners[starts], np.column_stack([spread[starts, 0], reach[ends]]) - 2.0 * owners[starts, None]
