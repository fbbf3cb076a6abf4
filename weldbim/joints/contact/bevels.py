"""Walls whose end stands open at the face: a bevel cut in the model, a wide wedge, or a tube's rounded corner below.

Such a joint touches only at its root, so it is found by looking along the wall at several depths.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from weldbim.geometry.solid import AT_FACE, Solid
from weldbim.geometry.vectors import Floats, Ints, Span, clip_spans, cross, distance_to_path
from weldbim.joints.contact.access import SHARPEST_CORNER
from weldbim.joints.contact.runs import BELOW
from weldbim.joints.contact.stretches import THICKEST_END
from weldbim.joints.contact.thickness import SKIN, EdgeProbe, measure
from weldbim.model.joint_lines import Run

WIDE_OPEN = 5.0  # mm at the face: more than any fillet may bridge
WIDEST_ROOT = 8.0  # mm: a gap up to this may be a root gap that was modelled
PROBED = 0.25  # mm: how closely the rays find a root gap

# Which edges are tried, and where.
SHORTEST_WALL = 30.0  # mm: a shorter edge only crosses a wall's thickness
FACE_TO_END = 1.5  # a wall's face has more than this many times the area of its end or its bevel
OFF_MIDDLE = 0.071  # of the edge's length: the rays are cast this far from its middle, where a web may lie
BACK_FROM_EDGE = np.array([2.3, 17.3, THICKEST_END])  # mm: where the wall is measured, as a bevel may thin its end
THICKENING = 1.5  # times the nearer two readings, plus WIDE_OPEN: if the furthest is more, it ran into other steel
THINNEST_WALL = 1.0  # mm: nothing thinner is bevelled
DEPTHS = np.linspace(0.004, 0.996, 13)  # shares of the thickness, from just under one face to just under the other

# What the rays must find.
FURTHEST_END = 2.0  # thicknesses past the edge: a wall that goes on further does not end there
FURTHEST_BACK = 4.0  # thicknesses behind the edge: steel that ends further back is not this wall
WIDEST_GROOVE = 3.0  # thicknesses, at the face: that of a bevel of over 70°
BETWEEN_RAYS = 0.05  # of the opening: how much narrower a feather edge may be than the nearest ray finds
WIDENING = 0.01  # mm: a groove narrows all the way to its root, but for this much rounding
SQUARE_END = 0.1  # mm: a wall whose end varies by less through its thickness is cut square
LEAST_BEND = 0.2  # mm of change in the support's fall from ray to ray, summed: with more, it is rounded
LEAST_SLOPE = 1.0  # mm: a support that falls more than this across the wall is not square to it
CORNER_RADIUS = 2.0  # thicknesses: the usual outside radius of a tube's corner

SAME_RUN = 1.0  # mm: a run this near another is that one, found again from the wall's other face
GROOVE_REACH = 2.2  # thicknesses from the root: as far as the edges of a groove lie


@dataclass(frozen=True, eq=False)
class _WallEdge:
    """An edge at which a wall's face ends."""

    ends: Floats
    start: Floats  # the point on it from which the rays are set out
    face: Floats  # the normal of that face
    onward: Floats  # in the face, square to the edge and away from the wall


@dataclass(frozen=True, eq=False)
class _Groove:
    """The space beyond a wall's end. The arrays have a row for each of DEPTHS, with distances onward from the edge."""

    thickness: float
    origins: Floats
    wall_end: Floats
    support_face: Floats
    openings: Floats  # between those two
    root: int  # the row with the least opening

    @property
    def root_gap(self) -> float:
        """The least opening. A root inside the wall may be a feather edge that lies between two rays."""
        if 0 < self.root < len(DEPTHS) - 1:
            return float(self.openings[self.root] - BETWEEN_RAYS * self.openings[1])
        return float(self.openings[self.root])

    @property
    def is_flare(self) -> bool:
        """True if the wall is cut square, and it is the support that curves away."""
        bend = np.diff(self.support_face[1 : self.root + 1], 2)
        return bool(np.ptp(self.wall_end) < SQUARE_END and len(bend) > 2 and bend.sum() > LEAST_BEND)

    @property
    def support_slopes(self) -> bool:
        """True if the support's face is not square to the wall."""
        return bool(np.ptp(self.support_face[1:]) > LEAST_SLOPE)

    @property
    def skew(self) -> float:
        """The degrees by which a square-cut wall leans away from its open face on a flat support; otherwise 0."""
        if np.ptp(self.wall_end) > SQUARE_END or self.is_flare or not self.support_slopes:
            return 0.0
        falls = -np.diff(self.support_face[1:])
        if np.ptp(falls) > LEAST_BEND:
            return 0.0
        return float(np.degrees(np.arctan2(falls.mean(), (DEPTHS[1] - DEPTHS[0]) * self.thickness)))

    def is_joint(self, gap: float) -> bool:
        """Tell whether it is open at the face, and narrows from there to a root that could be welded.

        A wall that lies flatter, over a crevice, has a corner at its end face, and that takes a fillet.
        """
        openings, root_gap = self.openings, self.root_gap
        narrows = (np.diff(openings[1 : self.root + 1]) < WIDENING).all()
        # A wall that stands off is taken from its more open face only.
        stands_off = root_gap > gap + PROBED and openings[1] > openings[-2] - PROBED
        is_open = min(openings[0], 2 * openings[1]) > WIDE_OPEN or stands_off
        has_root = -gap <= openings[self.root] and root_gap <= max(gap + PROBED, WIDEST_ROOT)
        return bool(narrows and is_open and has_root and self.skew < 90 - SHARPEST_CORNER)


def prepared_walls(part: Solid, support: Solid, owner: int, gap: float) -> list[EdgeProbe]:
    """Return both faces of each such wall of the part, as runs in the plane of the root.

    Those that stand further off than `gap`, up to the widest root, are among them.
    """
    probes: list[EdgeProbe] = []
    for edge, groove in _grooves_beyond(_open_edges(part, support), part, support):
        if not groove.is_joint(gap):
            continue
        thickness = round(groove.thickness, 2)
        for run in _root_runs(edge, groove, support):
            middle = run.path.mean(axis=0)[None]
            if all(distance_to_path(middle, known.run.path)[0] > SAME_RUN for known in probes):
                (probe,) = measure([run], part, support, owner=owner, on_curve=[False])
                if groove.support_slopes:  # the run's plane is not its face, so nothing was measured square to that
                    probe = replace(probe, support_width=np.inf, support_depth=support.thickness)
                probes.append(
                    replace(probe, across=thickness, rise=np.inf, depth=thickness, cover=thickness, prepared=True)
                )
    return probes


def in_the_groove(probe: EdgeProbe, prepared: EdgeProbe) -> bool:
    """Tell whether a run is only an edge of the groove that a prepared wall stands for."""
    middle = probe.run.stations(np.array([0.5]))[0]
    close = distance_to_path(middle, prepared.run.path)[0] < GROOVE_REACH * prepared.across
    within = -prepared.across - WIDE_OPEN < (middle[0] - prepared.run.path[0]) @ prepared.run.outward[0] < WIDE_OPEN
    return bool(close and within and not probe.prepared)


def _edges_ending_a_face(part: Solid, support: Solid) -> Ints:
    """Return the long, sharp edges near the support at which a broad face of the part meets a narrow one."""
    surface = part.surface
    middles = surface.points.mean(axis=1)
    near = ((middles > support.bounds[0] - THICKEST_END) & (middles < support.bounds[1] + THICKEST_END)).all(axis=1)
    broad = surface.areas[surface.left] > FACE_TO_END * surface.areas[surface.right]
    sharp = surface.convex & ~surface.soft & ~surface.curved[surface.right]
    return np.flatnonzero(near & broad & sharp & (surface.lengths > SHORTEST_WALL))


def _open_edges(part: Solid, support: Solid) -> list[_WallEdge]:
    """Return the edges of the part's walls that do not have the support straight ahead of them."""
    surface = part.surface
    edges = _edges_ending_a_face(part, support)
    if not len(edges):
        return []
    ends, faces, along = surface.points[edges], surface.normals[surface.left[edges]], surface.directions[edges]
    onward = cross(along, faces)
    starts = ends.mean(axis=1) + OFF_MIDDLE * surface.lengths[edges, None] * along
    return [
        _WallEdge(ends[index], starts[index], faces[index], onward[index])
        for index, ahead in enumerate(support.spans(starts - SKIN * faces, onward))
        if not any(low < WIDE_OPEN / 2 and high > 0 for low, high in ahead)
    ]


def _wall_thicknesses(edges: list[_WallEdge], part: Solid) -> list[float]:
    """Return each wall's full thickness, behind any bevel."""
    origins = np.array([edge.start - BACK_FROM_EDGE[:, None] * edge.onward for edge in edges])
    thicknesses = []
    for rays in part.spans_by_row(origins, np.array([[-edge.face] for edge in edges])):
        readings = [next((high for low, high in spans if abs(low) < AT_FACE), 0.0) for spans in rays]
        thicknesses.append(min(max(readings), THICKENING * max(readings[:2]) + WIDE_OPEN))
    return thicknesses


def _grooves_beyond(edges: list[_WallEdge], part: Solid, support: Solid) -> list[tuple[_WallEdge, _Groove]]:
    """Measure the space beyond those edges at which a wall ends, with the support across that end."""
    walls = [
        (edge, thickness)
        for edge, thickness in zip(edges, _wall_thicknesses(edges, part) if edges else [], strict=True)
        if THINNEST_WALL < thickness < min(THICKEST_END, math.dist(*edge.ends))
    ]
    if not walls:
        return []
    origins = np.array([edge.start - (DEPTHS * thickness)[:, None] * edge.face for edge, thickness in walls])
    ways = np.array([[edge.onward] for edge, _ in walls])
    ahead = support.spans_by_row(origins, ways)
    rows = [row for row, rays in enumerate(ahead) if all(rays[1:])]
    grooves = (
        (walls[row][0], _groove(walls[row][1], origins[row], own, ahead[row]))
        for row, own in zip(rows, part.spans_by_row(origins[rows], ways[rows]), strict=True)
    )
    return [(edge, groove) for edge, groove in grooves if groove]


def _groove(thickness: float, origins: Floats, own: list[list[Span]], ahead: list[list[Span]]) -> _Groove | None:
    """Return the groove that rays find through a wall's `own` steel and the support `ahead` of it, if there is one."""
    wall_end = np.array([_end_of_wall(spans, thickness) for spans in own])
    rays = zip(ahead, wall_end, strict=True)
    support_face = np.array([next((low for low, high in spans if high > end), np.inf) for spans, end in rays])
    openings = support_face - wall_end
    if not np.isfinite(openings[1:]).all() or openings[1] > WIDEST_GROOVE * thickness:
        return None
    return _Groove(
        thickness=thickness,
        origins=origins,
        wall_end=wall_end,
        support_face=support_face,
        openings=openings,
        root=int(np.argmin(openings)),
    )


def _end_of_wall(spans: list[Span], thickness: float) -> float:
    """Return where the wall ends along a ray, or minus infinity if it does not end near the edge."""
    earliest, latest = -FURTHEST_BACK * thickness, FURTHEST_END * thickness
    return next((high for low, high in spans if low < 0 and earliest < high < latest), -np.inf)


def _root_runs(edge: _WallEdge, groove: _Groove, support: Solid) -> list[Run]:
    """Return the runs on the wall's open face and on its far one, wherever the support lies under the root."""
    along = cross(edge.face, edge.onward)
    extent = np.sort((edge.ends - edge.start) @ along)
    to_support = groove.support_face[groove.root]
    in_support = groove.origins[groove.root] + (to_support + BELOW) * edge.onward
    supported = clip_spans(support.spans(in_support[None], along[None])[0], *extent)
    root_gap = round(max(groove.root_gap, 0), 2)
    runs = []
    for low, high in supported:
        if high - low <= SHORTEST_WALL:
            continue
        path = edge.start + to_support * edge.onward + np.outer([low, high], along)
        run = Run(path, -edge.onward[None], np.array([90.0]), kind="seam", gap=root_gap, opened=True)
        if groove.is_flare:
            runs.append(replace(run, kind="flare", radius=CORNER_RADIUS * groove.thickness))
        else:
            far_path = path[::-1] - groove.thickness * edge.face
            far_open = bool(groove.openings[-2] > WIDE_OPEN / 2)
            runs += [replace(run, lean=groove.skew), replace(run, path=far_path, opened=far_open, lean=-groove.skew)]
    return runs
