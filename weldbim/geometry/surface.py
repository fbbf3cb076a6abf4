"""The flat faces of a mesh, the edges between them, and which of those only approximate a curve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldbim.geometry.vectors import Bools, Floats, Ints, connected, cosine, cross, dot, fit_circle, norm, unit

COPLANAR = cosine(0.25)  # triangles that turn less than this are one face; exports round their coordinates
BOWED = 1.0  # mm: triangles that together stand further out of one plane are the facets of a camber
SAME_FACET = cosine(0.005)  # and of those, only the ones that turn less than this are one face
FINE_FACET = cosine(31)  # a twelve-sided prism is a round bar
COARSE_FACET = cosine(46)  # and so is an eight-sided one, if its sides are equal
SLIVER = 1e-4  # mm: a triangle this narrow has no direction of its own
GREATEST_SAG = 4.0  # mm: a coarser surface is taken to be faceted on purpose
ROUND = 0.05  # mm: how far corners may lie off a circle
EQUAL_FACETS = 0.1  # facets whose areas differ by less than this share are equal
BROAD_FLAT = 2.5  # a face with this many times the area of the facets beside it is a flat, and no facet
FEWEST_ARC_EDGES = 3  # a circle can be drawn through the corners of any two edges, so two show nothing
SLIVER_PASSES = 3  # a sliver takes its neighbour's normal, which may be handed on through this many slivers
LEAST_LENGTH, LEAST_AREA = 1e-9, 1e-12  # mm and mm²: floors that keep a degenerate edge or face from dividing by zero


@dataclass(frozen=True, eq=False)
class Ring:
    """A closed outline of a face: its edges in order, and its corners."""

    face: int
    edges: Ints
    points: Floats
    inner: bool


@dataclass(frozen=True, eq=False)
class Circle:
    """A circle or an arc, and the edges that stand for it."""

    centre: Floats
    axis: Floats
    radius: float
    edges: Ints
    ring: Ring

    @property
    def whole(self) -> bool:
        """True for a full circle, and false for an arc."""
        return len(self.edges) == len(self.ring.edges)


@dataclass(frozen=True, eq=False)
class Surface:
    """The faces and edges of a mesh. Each edge is listed once for each of its two faces, with that face on its left."""

    vertices: Floats
    face_of: Ints  # for each triangle
    normals: Floats  # for each face
    areas: Floats
    ends: Ints  # for each edge: its two vertices
    left: Ints  # the face that it bounds
    right: Ints  # the face on its other side
    broadest: Ints  # the triangles of the largest face, taking the facets of a camber as one

    @cached_property
    def points(self) -> Floats:
        """The start and the end of each edge."""
        return self.vertices[self.ends]

    @cached_property
    def lengths(self) -> Floats:
        """The length of each edge."""
        return norm(self.points[:, 1] - self.points[:, 0])

    @cached_property
    def directions(self) -> Floats:
        """The unit vector along each edge."""
        return unit(self.points[:, 1] - self.points[:, 0])

    @cached_property
    def convex(self) -> Bools:
        """The edges that are outside corners."""
        return dot(cross(self.normals[self.left], self.normals[self.right]), self.directions) > 0

    @cached_property
    def edge_bounds(self) -> Floats:
        """The bounding box of each edge."""
        return np.sort(self.points, axis=1)

    @cached_property
    def face_bounds(self) -> Floats:
        """The bounding box of each face."""
        low, high = np.full((2, len(self.areas), 3), [[[np.inf]], [[-np.inf]]])
        np.minimum.at(low, self.left, self.points[:, 0])
        np.maximum.at(high, self.left, self.points[:, 0])
        return np.stack([low, high], axis=1)

    @cached_property
    def face_points(self) -> Floats:
        """One corner of each face."""
        points = np.zeros((len(self.areas), 3))
        points[self.left] = self.points[:, 0]
        return points

    @cached_property
    def widths(self) -> Floats:
        """For each edge, how far its left face reaches away from it, on average."""
        return self.areas[self.left] / np.maximum(self.lengths, LEAST_LENGTH)

    @cached_property
    def soft(self) -> Bools:
        """Edges inside a curved surface: those of a row of faces that each turn a little."""
        turn = dot(self.normals[self.left], self.normals[self.right])
        ratio = self.areas[self.left] / np.maximum(self.areas[self.right], LEAST_AREA)
        shallow = (turn > FINE_FACET) | ((turn > COARSE_FACET) & (np.abs(ratio - 1) < EQUAL_FACETS))
        neighbours = np.unique((self.left * len(self.areas) + self.right)[shallow])
        in_row = np.bincount(neighbours // len(self.areas), minlength=len(self.areas)) >= 2
        inner = shallow & in_row[self.left] & in_row[self.right]
        facet = np.zeros(len(self.areas), dtype=bool)
        facet[self.left[inner]] = True
        return shallow & (facet[self.left] | facet[self.right])

    @cached_property
    def curved(self) -> Bools:
        """Faces that are facets of a curved surface, and not the broad flats it runs into."""
        largest = np.zeros(len(self.areas))
        np.maximum.at(largest, self.left[self.soft], self.areas[self.right[self.soft]])
        return self.areas < BROAD_FLAT * largest

    @cached_property
    def hollow(self) -> Bools:
        """Facets of a surface that curves towards the outside, as a bore or a root radius does."""
        return self.curved & (np.bincount(self.left[self.soft & ~self.convex], minlength=len(self.areas)) > 0)

    @cached_property
    def sag(self) -> Floats:
        """For each face, how far it may lie from the curve that it stands for."""
        edges = np.flatnonzero(self.soft & self.curved[self.left] & self.curved[self.right])
        turns = np.arccos(np.minimum(dot(self.normals[self.left[edges]], self.normals[self.right[edges]]), 1))
        sag = np.full(len(self.areas), np.inf)
        np.minimum.at(sag, self.left[edges], self.widths[edges] * turns / 8)
        return np.where(np.isfinite(sag), np.minimum(sag, GREATEST_SAG), 0)

    @cached_property
    def _edges_of(self) -> list[Ints]:
        order = np.argsort(self.left, kind="stable")
        return np.split(order, np.cumsum(np.bincount(self.left, minlength=len(self.areas)))[:-1])

    @cached_property
    def _rings(self) -> dict[int, list[Ring]]:
        return {}

    def rings(self, face: int) -> list[Ring]:
        """Return the outlines of a face: its outer edge, and the rim of each hole in it."""
        if face not in self._rings:
            self._rings[face] = self._trace_rings(face)
        return self._rings[face]

    def _trace_rings(self, face: int) -> list[Ring]:
        leaving: dict[int, list[tuple[int, int]]] = {}
        edges = self._edges_of[face]
        for edge, (start, end) in zip(edges.tolist(), self.ends[edges].tolist(), strict=True):
            leaving.setdefault(start, []).append((edge, end))
        rings = []
        for first in leaving:
            while leaving[first]:
                loop, at = [], first
                while leaving.get(at):
                    edge, at = leaving[at].pop()
                    loop.append(edge)
                    if at == first:
                        break
                points = self.points[loop, 0]
                swept = cross(points[:-1] - points[0], points[1:] - points[0]).sum(axis=0)
                rings.append(Ring(face, np.array(loop), points, bool(swept @ self.normals[face] < 0)))
        return rings

    @cached_property
    def circles(self) -> list[Circle]:
        """The circles and arcs along which flat faces meet curved ones."""
        rim = self.curved[self.right] & ~self.soft
        faces = np.flatnonzero(np.bincount(self.left[rim], minlength=1) >= FEWEST_ARC_EDGES)
        return [circle for face in faces for ring in self.rings(int(face)) for circle in self._arcs(ring, rim)]

    def _arcs(self, ring: Ring, rim: Bools) -> list[Circle]:
        """Return the stretches of a ring that follow a curved face and lie on a circle."""
        on_rim = rim[ring.edges]
        turning = dot(self.directions[ring.edges], self.directions[np.roll(ring.edges, 1)])
        starts = np.flatnonzero(~on_rim | ~np.roll(on_rim, 1) | (turning < COARSE_FACET))
        stretches = np.split(np.roll(ring.edges, -starts[0]), starts[1:] - starts[0]) if len(starts) else [ring.edges]
        found = []
        for edges in stretches:
            if len(edges) >= FEWEST_ARC_EDGES:
                centre, axis, radius, miss = fit_circle(np.vstack([self.points[edges, 0], self.points[edges[-1], 1]]))
                if miss < ROUND:
                    found.append(Circle(centre=centre, axis=axis, radius=radius, edges=edges, ring=ring))
        return found


def twins(triangles: Ints) -> Ints:
    """Return, for side `3 * triangle + k`, the side that runs the other way along the same edge, or -1."""
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    count = int(triangles.max()) + 1
    keys, wanted = starts * count + ends, ends * count + starts
    order = np.argsort(keys, kind="stable")
    found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    return np.where(keys[found] == wanted, found, -1)


def _sums_by_face(face_of: Ints, area_vectors: Floats) -> Floats:
    return np.column_stack([np.bincount(face_of, column) for column in area_vectors.T])


def _bowed_faces(face_of: Ints, corners: Floats, area_vectors: Floats) -> Bools:
    """Tell which faces are not flat, as the small turns of a cambered flange add up."""
    sums = _sums_by_face(face_of, area_vectors)
    low, high = np.full(len(sums), np.inf), np.full(len(sums), -np.inf)
    levels = dot(corners - corners[0, 0], unit(sums)[face_of, None])
    np.minimum.at(low, face_of, levels.min(axis=1))
    np.maximum.at(high, face_of, levels.max(axis=1))
    return high - low > BOWED


def build_surface(vertices: Floats, triangles: Ints) -> Surface:
    """Merge the triangles that lie in one plane into faces, and find the edges between those."""
    corners = vertices[triangles]
    sides = np.roll(corners, -1, axis=1) - corners
    area_vectors = cross(sides[:, 0], sides[:, 1]) / 2
    normals = unit(area_vectors)
    owner = np.repeat(np.arange(len(triangles)), 3)
    twin = twins(triangles)
    other = np.where(twin >= 0, twin // 3, owner)
    side_lengths = norm(sides)
    slivers = np.flatnonzero(2 * norm(area_vectors) < SLIVER * side_lengths.max(axis=1))
    for _ in range(SLIVER_PASSES if len(slivers) else 0):
        normals[slivers] = normals[other[3 * slivers + side_lengths[slivers].argmax(axis=1)]]
    turns, pairs = dot(normals[owner], normals[other]), np.column_stack([owner, other])
    flat = (turns > COPLANAR) & (owner < other)
    face_of = connected(len(triangles), pairs[flat])
    broadest = np.flatnonzero(face_of == np.argmax(norm(_sums_by_face(face_of, area_vectors))))
    if (bowed := _bowed_faces(face_of, corners, area_vectors)).any():
        face_of = connected(len(triangles), pairs[flat & (~bowed[face_of[owner]] | (turns > SAME_FACET))])
    sums = _sums_by_face(face_of, area_vectors)
    border = face_of[owner] != face_of[other]
    ends = np.column_stack([triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()])[border]
    return Surface(
        vertices=vertices,
        face_of=face_of,
        normals=unit(sums),
        areas=norm(sums),
        ends=ends,
        left=face_of[owner[border]],
        right=face_of[other[border]],
        broadest=broadest,
    )
