"""Measuring the camber of a member, as a string line along one of its edges would."""

from dataclasses import dataclass

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, cosine, dot, norm, square_to, unit

SHORTEST_MEMBER = 500.0  # mm of chord: anything shorter is a bent fitting
SLENDER = 3.0  # a member's chord is at least this many times its breadth
CORNER = cosine(3)  # faces that turn by less are facets of one side, and have no edge between them
RUNS_ON = cosine(25)  # an edge that turns by less is the same edge, bent
LONG_EDGE = 0.6  # of the longest: a shorter edge is that of a cut
FEWEST_EDGES = 4  # of a bar. With fewer, only one side is shaped
SAME_WAY = cosine(30)
LEAST_RISE = 1.0  # mm: a member that is bowed by less is straight
ON_ARC = 0.5  # mm: the corners of an edge that is one arc lie this near it
FEWEST_ON_ARC = 4  # corners, since any three lie on a circle


@dataclass(frozen=True, eq=False)
class Camber:
    """The bow of a member's longest edge."""

    rise: float  # from the middle of the chord
    chord: float
    along: Floats  # the chord's direction
    towards: Floats  # from the chord to the edge
    radius: float  # 0 unless the edge is one arc


def measure_camber(solid: Solid) -> Camber | None:
    """Return the camber of a member whose long edges all bow one way. A taper or a haunch is no camber."""
    surface, size = solid.surface, float(norm(np.ptp(solid.bounds, axis=0)))
    is_corner = dot(surface.normals[surface.left], surface.normals[surface.right]) < CORNER
    if size < SHORTEST_MEMBER or not is_corner.any() or surface.lengths[is_corner].max() > LONG_EDGE * size:
        return None
    edges = [surface.vertices[path] for path in _paths(surface.ends[is_corner].tolist(), surface.directions[is_corner])]
    lengths = [float(norm(np.diff(edge, axis=0)).sum()) for edge in edges]
    order = sorted(range(len(edges)), key=lambda index: -lengths[index])
    bows = [_bow(edges[index]) for index in order if lengths[index] > LONG_EDGE * lengths[order[0]]]
    if len(bows) < FEWEST_EDGES or (longest := bows[0]) is None:
        return None
    if not all(bow and bow.towards @ longest.towards > SAME_WAY for bow in bows):
        return None
    breadth = np.ptp(solid.vertices @ np.cross(longest.along, longest.towards))
    return longest if longest.chord > max(SHORTEST_MEMBER, SLENDER * breadth) else None


def _paths(ends: list[list[int]], directions: Floats) -> list[list[int]]:
    """Join edges, which are listed once each way, into paths that turn gently. Closed loops are left out."""
    leaving: dict[int, list[int]] = {}
    for index, (start, _) in enumerate(ends):
        leaving.setdefault(start, []).append(index)
    onward = {}
    for index, (_, end) in enumerate(ends):
        others = leaving.get(end, [])
        turns = directions[others] @ directions[index]
        if others and turns.max() > RUNS_ON:
            onward[index] = others[int(np.argmax(turns))]
    paths = []
    for first in sorted(set(range(len(ends))) - set(onward.values())):
        path, step = list(ends[first]), first
        while step in onward:
            step = onward.pop(step)
            path.append(ends[step][1])
        if path[0] < path[-1]:
            paths.append(path)
    return paths


def _bow(edge: Floats) -> Camber | None:
    """Return the bow of one edge, or None if it is straight. Facets that lie on an arc are taken as that arc."""
    chord, along = float(norm(edge[-1] - edge[0])), unit(edge[-1] - edge[0])
    from_middle = edge - (edge[0] + edge[-1]) / 2
    offsets = square_to(from_middle, along)
    furthest = int(np.argmax(norm(offsets)))
    if norm(offsets[furthest]) < LEAST_RISE:
        return None
    towards = unit(offsets[furthest])
    x, y = from_middle @ along, offsets @ towards
    centre = float((x[furthest] ** 2 + y[furthest] ** 2 - chord**2 / 4) / (2 * y[furthest]))
    radius = float(np.hypot(chord / 2, centre))
    if len(edge) >= FEWEST_ON_ARC and np.abs(norm(from_middle - centre * towards) - radius).max() < ON_ARC:
        return Camber(radius + centre, chord, along, towards, radius)
    rise = float(np.interp(0, np.maximum.accumulate(x), y))
    return Camber(rise, chord, along, towards, 0.0) if rise >= LEAST_RISE else None
