"""A closed triangle mesh, and what can be measured on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldbim.geometry.surface import Surface, build_surface
from weldbim.geometry.vectors import Bools, Floats, Frame, Ints, Span, cross, dot, norm, unit

ON_EDGE = 1e-7  # mm: a line this close to a triangle's edge still hits it, so that none slips between two
TOUCHING = 0.01  # mm: two shells this close are one stretch of steel
SAME_HIT = 1e-4  # mm: hits this close together are one crossing, seen by two triangles
GRAZING = 1e-7  # sine of the angle: a line that is flatter than this to a triangle runs along it, and does not cross
AT_FACE = 0.1  # mm: steel that starts this near a ray's origin is behind the face that the ray was set on
FLAT_PLATE = 1.05  # a plate may be this many times as deep as it is thick, as an export rounds its corners
AT_ONCE = 10_000  # lines times triangles that are tried together: more would not fit a processor's cache

PROBED_TRIANGLES = 4  # the thickness is probed behind this many of the largest face's triangles
THICKNESS_QUANTILE = 0.3  # of those readings: a low one, because some of them run on down a web
PROBE_SHARES = np.array([[0.7, 0.17, 0.13], [0.13, 0.7, 0.17], [0.17, 0.13, 0.7]])  # of the corners; off any centreline
LONGEST_EDGES = 600  # no more are tried as the lengthwise direction, which bounds the work on a fine mesh
LARGEST_FACES = 12  # as many as an I section has along it


@dataclass(frozen=True, eq=False)
class Solid:
    """A closed mesh, whose triangles wind anticlockwise seen from outside."""

    vertices: Floats
    triangles: Ints

    def seen_from(self, frame: Frame) -> "Solid":
        """Return the same solid in the frame's coordinates."""
        return Solid(frame.to_local(self.vertices), self.triangles)

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest corner of the bounding box."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @cached_property
    def middle(self) -> Floats:
        """A point near the solid. Sums are taken about it, so that a far-off site costs no precision."""
        return self.bounds.mean(axis=0)

    @cached_property
    def corners(self) -> Floats:
        """Each triangle's corners, relative to `middle`."""
        return (self.vertices - self.middle)[self.triangles]

    @cached_property
    def area_vectors(self) -> Floats:
        """Each triangle's outward normal, times its area."""
        a, b, c = self.corners.transpose(1, 0, 2)
        return cross(b - a, c - a) / 2

    @cached_property
    def area(self) -> float:
        """The area of the whole surface, in mm²."""
        return float(norm(self.area_vectors).sum())

    @cached_property
    def volume(self) -> float:
        """The volume in mm³, which is negative if the triangles wind inwards."""
        return float(dot(self.corners[:, 0], self.area_vectors).sum() / 3)

    @property
    def signature(self) -> tuple[int, float, float]:
        """A value that is equal for solids of one shape, wherever they stand."""
        return len(self.triangles), round(self.volume, 1), round(self.area, 1)

    @cached_property
    def centroid(self) -> Floats:
        """The centre of the volume."""
        cones = dot(self.corners[:, 0], self.area_vectors) / 3
        return self.middle + cones @ self.corners.sum(axis=1) / (4 * self.volume)

    @cached_property
    def surface(self) -> Surface:
        """The flat faces and the edges between them."""
        return build_surface(self.vertices, self.triangles)

    @cached_property
    def thickness(self) -> float:
        """The wall behind the largest face: a plate's thickness, a tube's wall, a beam's web or flange."""
        own = self.surface.broadest
        largest = own[np.argsort(-norm(self.area_vectors[own]))[:PROBED_TRIANGLES]]
        points = (PROBE_SHARES @ self.corners[largest]).reshape(-1, 3) + self.middle
        inward = np.repeat(-unit(self.area_vectors[largest]), 3, axis=0)
        depths = [high for spans in self.spans(points, inward) for low, high in spans if abs(low) < AT_FACE]
        return float(np.quantile(depths, THICKNESS_QUANTILE, method="lower")) if depths else 2 * self.volume / self.area

    @cached_property
    def plate_normal(self) -> Floats | None:
        """The normal of its faces, if it is a flat plate."""
        normal = self.surface.normals[np.argmax(self.surface.areas)]
        flat = np.ptp((self.vertices - self.middle) @ normal) < FLAT_PLATE * self.thickness
        broad = self.thickness**2 < FLAT_PLATE * self.surface.areas.max()  # otherwise that face is the end of a bar
        return normal if flat and broad else None

    @cached_property
    def lengthwise(self) -> Floats:
        """The direction of an edge, along which the least steel is seen."""
        surface = self.surface
        ways = surface.directions[np.argsort(-surface.lengths, kind="stable")[:LONGEST_EDGES]]
        return ways[np.argmin((np.abs(ways @ surface.normals.T) @ surface.areas).round(3))]

    @cached_property
    def least_breadth(self) -> float:
        """The least distance across the whole solid, square to any of its largest faces."""
        normals = self.surface.normals[np.argsort(-self.surface.areas, kind="stable")[:LARGEST_FACES]]
        return float(np.ptp((self.vertices - self.middle) @ normals.T, axis=0).min())

    def near(self, bounds: Floats, margin: float) -> bool:
        """Tell whether the solid's bounding box comes within the margin of another box."""
        return bool((self.bounds[0] <= bounds[1] + margin).all() and (self.bounds[1] >= bounds[0] - margin).all())

    @cached_property
    def _normals(self) -> Floats:
        return unit(self.area_vectors)

    @cached_property
    def _levels(self) -> Floats:
        return dot(self._normals, self.corners[:, 0])

    @cached_property
    def _edge_lines(self) -> Floats:
        """Plücker coordinates of each triangle's three edges."""
        ends = np.roll(self.corners, -1, axis=1)
        along = unit(ends - self.corners)
        return np.concatenate([cross(self.corners, along), along], axis=2).transpose(1, 2, 0).copy()

    def _pierced(self, lines: Floats) -> tuple[Ints, Ints]:
        """Return which lines, given by their Plücker coordinates, pass through which triangles."""
        count = len(self.triangles)
        step = max(AT_ONCE // count, 1)
        found = []
        for start in range(0, max(len(lines), 1), step):
            sides = lines[start : start + step] @ self._edge_lines
            left, right = sides >= -ON_EDGE, sides <= ON_EDGE
            within = (left[0] & left[1] & left[2]) | (right[0] & right[1] & right[2])
            found.append(within.ravel().nonzero()[0] + start * count)
        return np.divmod(np.concatenate(found), count)

    def _crossings(self, origins: Floats, directions: Floats) -> tuple[Ints, Floats, Bools]:
        """Find where endless lines cross the surface: which line, how far from its origin, and whether it leaves."""
        origins = origins - self.middle
        lines, triangles = self._pierced(np.concatenate([directions, cross(origins, directions)], axis=1))
        normals = self._normals.take(triangles, 0)
        facing = dot(normals, directions.take(lines, 0))
        heights = self._levels.take(triangles) - dot(normals, origins.take(lines, 0))
        square = np.abs(facing) > GRAZING
        facing = facing[square]
        return lines[square], heights[square] / facing, facing > 0

    def clear_for(self, origins: Floats, directions: Floats) -> Floats:
        """Return how far each ray goes before it meets the solid: 0 if it starts inside, infinity if it misses."""
        lines, distances, leaving = self._crossings(origins, directions)
        first, ahead = np.full((2, len(origins)), np.inf), distances > 0
        np.minimum.at(first, (leaving[ahead].astype(np.int64), lines[ahead]), distances[ahead])
        return np.where(first[1] < first[0] - SAME_HIT, 0.0, first[0])

    def spans(self, origins: Floats, directions: Floats) -> list[list[Span]]:
        """Return, for each endless line, the stretches inside the solid, as distances from its origin."""
        lines, distances, leaves = self._crossings(origins, directions)
        order = np.lexsort((distances, lines))
        hits: dict[int, list[tuple[float, bool]]] = {}
        in_order = zip(lines[order].tolist(), distances[order].tolist(), leaves[order].tolist(), strict=True)
        for line, distance, leaving in in_order:
            hits.setdefault(line, []).append((distance, leaving))
        return [_spans_inside(hits[line]) if line in hits else [] for line in range(len(origins))]

    def spans_by_row(self, origins: Floats, directions: Floats) -> list[list[list[Span]]]:
        """Do as `spans` for rows of lines, all in one cast. A row may have one direction for all its lines."""
        spans = self.spans(origins.reshape(-1, 3), np.broadcast_to(directions, origins.shape).reshape(-1, 3))
        return [spans[start : start + origins.shape[1]] for start in range(0, len(spans), origins.shape[1])]


def solids_near(solids: Sequence[Solid], bounds: Floats, margin: float) -> list[Solid]:
    """Return those of the solids whose bounding boxes come within the margin of a box."""
    boxes = np.array([solid.bounds for solid in solids]).reshape(-1, 2, 3)
    near = ((boxes[:, 0] <= bounds[1] + margin) & (boxes[:, 1] >= bounds[0] - margin)).all(axis=1)
    return [solids[index] for index in np.flatnonzero(near).tolist()]


def _spans_inside(hits: list[tuple[float, bool]]) -> list[Span]:
    """Pair entries with exits, which come in order along the line. Shells of one solid may touch or overlap."""
    spans: list[Span] = []
    depth, start = 0, 0.0  # how many shells the line is in, and where it entered the first
    last = [-math.inf, -math.inf]  # the latest entry and the latest exit
    for distance, leaving in hits:
        repeated, last[leaving] = distance - last[leaving] < SAME_HIT, distance
        if repeated:
            continue
        depth += -1 if leaving else 1
        if depth == 1 and not leaving:
            start = spans.pop()[0] if spans and distance - spans[-1][1] < TOUCHING else distance
        elif depth == 0 and leaving and distance - start > SAME_HIT:
            spans.append((start, distance))
        elif depth < 0 and not _enters_at(hits, distance):
            depth = 0  # an exit with no entry; one that only grazes an edge has its entry at the same place
    if depth > 0 and last[True] - start > SAME_HIT:
        spans.append((start, last[True]))
    return spans


def _enters_at(hits: list[tuple[float, bool]], distance: float) -> bool:
    return any(abs(at - distance) < SAME_HIT for at, leaving in hits if not leaving)
