"""A closed triangle mesh, and what can be measured on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldbim.model.space import Floats, Frame, Ints, Span, cross, dot, merge_spans, norm, unit
from weldbim.model.surface import Surface, build_surface

ON_EDGE = 1e-7  # mm: a line this close to a triangle's edge still hits it, so that none slips between two
SAME_HIT = 1e-4  # mm: hits this close together are one crossing, seen by two triangles


@dataclass(frozen=True, eq=False)
class Solid:
    """Triangles wind anticlockwise seen from outside."""

    vertices: Floats
    triangles: Ints

    def seen_from(self, frame: Frame) -> "Solid":
        return Solid(frame.to_local(self.vertices), self.triangles)

    @cached_property
    def bounds(self) -> Floats:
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
        a, b, c = self.corners.transpose(1, 0, 2)
        return cross(b - a, c - a) / 2

    @cached_property
    def area(self) -> float:
        return float(norm(self.area_vectors).sum())

    @cached_property
    def volume(self) -> float:
        return float(dot(self.corners[:, 0], self.area_vectors).sum() / 3)

    @cached_property
    def centroid(self) -> Floats:
        cones = dot(self.corners[:, 0], self.area_vectors) / 3
        return self.middle + cones @ self.corners.sum(axis=1) / (4 * self.volume)

    @cached_property
    def surface(self) -> Surface:
        return build_surface(self.vertices, self.triangles)

    @cached_property
    def thickness(self) -> float:
        """The wall behind the largest face: a plate's thickness, a tube's wall, a beam's web or flange."""
        faces = self.surface.face_of
        own = np.flatnonzero(faces == np.argmax(self.surface.areas))
        largest = own[np.argsort(-norm(self.area_vectors[own]))[:4]]
        shares = np.array([[0.7, 0.17, 0.13], [0.13, 0.7, 0.17], [0.17, 0.13, 0.7]])
        points = (shares @ self.corners[largest]).reshape(-1, 3) + self.middle
        inward = np.repeat(-unit(self.area_vectors[largest]), 3, axis=0)
        depths = [high for spans in self.spans(points, inward) for low, high in spans if abs(low) < 0.1]
        return float(np.quantile(depths, 0.3, method="lower")) if depths else 2 * self.volume / self.area

    def near(self, bounds: Floats, margin: float) -> bool:
        return bool((self.bounds[0] <= bounds[1] + margin).all() and (self.bounds[1] >= bounds[0] - margin).all())

    @cached_property
    def _edge_lines(self) -> Floats:
        """Plücker coordinates of each triangle's three edges."""
        ends = np.roll(self.corners, -1, axis=1)
        along = unit(ends - self.corners)
        return np.concatenate([cross(self.corners, along), along], axis=2).transpose(1, 2, 0).copy()

    def spans(self, origins: Floats, directions: Floats) -> list[list[Span]]:
        """For each endless line, the stretches inside the solid, as distances from its origin."""
        origins = origins - self.middle
        sides = np.concatenate([directions, cross(origins, directions)], axis=1) @ self._edge_lines
        lines, triangles = np.nonzero((sides.min(axis=0) >= -ON_EDGE) | (sides.max(axis=0) <= ON_EDGE))
        normals = unit(self.area_vectors[triangles])
        facing = dot(normals, directions[lines])
        square = np.abs(facing) > 1e-7
        lines, triangles, normals, facing = lines[square], triangles[square], normals[square], facing[square]
        distances = dot(normals, self.corners[triangles, 0] - origins[lines]) / facing
        hits: list[tuple[list[float], list[float]]] = [([], []) for _ in origins]
        for line, distance, leaving in zip(lines.tolist(), distances.tolist(), (facing > 0).tolist(), strict=True):
            hits[line][leaving].append(distance)
        return [_inside(entries, exits) if entries else [] for entries, exits in hits]


def _inside(entries: list[float], exits: list[float]) -> list[Span]:
    """Pair entries with exits. Shells of one solid may touch or overlap."""
    events: list[tuple[float, int]] = []
    for distances, step in ((entries, 1), (exits, -1)):
        events += [(low, step) for low, _ in merge_spans(((at, at) for at in distances), SAME_HIT)]
    events.sort()
    spans = []
    depth, start = 0, 0.0
    for index, (distance, step) in enumerate(events):
        if step > 0:
            start = start if depth else distance
            depth += 1
        elif depth:
            depth = depth - 1 if any(later < 0 for _, later in events[index + 1 :]) else 0
            if not depth and distance - start > SAME_HIT:
                spans.append((start, distance))
    return merge_spans(spans, 0.01)
