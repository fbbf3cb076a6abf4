"""The edges that a view draws, projected and cut into the pieces that are seen and those that are hidden."""

from dataclasses import dataclass

import numpy as np
import shapely

from weldbim.draft.paper.shapes import Curve
from weldbim.draft.projection.view import ON_LIMIT, PARALLEL, View
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.extrude import prism
from weldbim.geometry.vectors import WORLD, Bools, Floats, Ints, X, Z, cross, norm, unit
from weldbim.model.parts import Part

END_ON = 1e-3  # mm: an edge that projects shorter than this is seen end on, as a point
FACING = 1e-3  # cosine: a facet turned less than this towards the eye is edge on, and so on the silhouette
NOTHING = 1e-9  # mm, or a share of an edge: less than this is rounding error
SLAB = 100.0  # mm that a cut face is extruded to make a solid of it; any depth would do
UPWARD = 0.5  # cosine: tells the top of that solid, at 1, from its sides, at 0

_NO_CIRCLE = np.full(3, np.nan)
_RIM = Curve(np.zeros(2), 1.0, "").points[np.arange(24)[:, None] + (0, 1)]  # a circle's chords


@dataclass(frozen=True, eq=False)
class Pieces:
    """Straight pieces of edges, each wholly seen or wholly hidden."""

    ends: Floats  # in u and v
    hidden: Bools
    circles: Floats  # (u, v, radius) where the piece is a chord of a circle seen face on, and otherwise NaN


@dataclass(frozen=True, eq=False)
class _Edges:
    """Projected segments. Those that stand for a circle seen face on have its (u, v, radius)."""

    segments: Floats
    circle: Floats | None = None


def edge_pieces(scene: Scene) -> Pieces | None:
    """Return the pieces of every edge within the view's limits, or None if no part comes into the view."""
    view = scene.view
    groups = [edges for part in scene.projected for edges in (*_part_edges(part, scene), *_bolt_holes(part, view))]
    groups += [edges for faces in scene.cuts.values() for face in faces for edges in _cut_edges(face, view.near)]
    if not groups:
        return None
    segments = np.concatenate([edges.segments for edges in groups])
    group_of = np.repeat(np.arange(len(groups)), [len(edges.segments) for edges in groups])
    shown = shares_within(segments, view)
    lengths = norm(np.diff(segments[:, :, :2], axis=1)[:, 0])
    kept = np.flatnonzero((shown[:, 1] > shown[:, 0]) & (lengths > END_ON))
    segments = segments[kept, :1] + shown[kept, :, None] * np.diff(segments[kept], axis=1)
    owners, spans, hidden = _seen_and_hidden(len(segments), *scene.hidden(segments))
    ends = segments[owners, :1, :2] + spans[:, :, None] * np.diff(segments[owners, :, :2], axis=1)
    circles = np.array([_NO_CIRCLE if edges.circle is None else edges.circle for edges in groups])
    return Pieces(ends, hidden, circles[group_of[kept[owners]]])


def shares_within(segments: Floats, view: View) -> Floats:
    """Return the (from, to) shares of each projected segment that lie within the view's limits."""
    start, step = segments[:, 0], segments[:, 1] - segments[:, 0]
    low, high = view.limits + np.array([[-ON_LIMIT], [ON_LIMIT]])
    level = np.abs(step) < NOTHING
    outside = ((start < low) | (start > high)) & level
    shares = np.sort((np.array([low, high])[:, None] - start) / np.where(level, 1, step), axis=0)
    enter, leave = np.where(level, 0, shares[0]).max(axis=1), np.where(level, 1, shares[1]).min(axis=1)
    return np.column_stack([np.maximum(enter, 0), np.where(outside.any(axis=1), -1, np.minimum(leave, 1))])


def _seen_and_hidden(count: int, owners: Ints, behind: Floats) -> tuple[Ints, Floats, Bools]:
    """Add the seen stretches of `count` segments to the hidden ones.

    Return the segment of each stretch, its (from, to) shares, and whether it is hidden.
    """
    every = np.concatenate([owners, np.arange(count)])
    starts, ends = np.concatenate([behind[:, 1], np.zeros(count)]), np.concatenate([behind[:, 0], np.ones(count)])
    by_start, by_end = np.lexsort((starts, every)), np.lexsort((ends, every))
    seen = np.column_stack([starts[by_start], ends[by_end]])
    some = seen[:, 1] > seen[:, 0] + NOTHING
    hidden = np.arange(some.sum() + len(owners)) >= some.sum()
    return np.concatenate([every[by_start][some], owners]), np.vstack([seen[some], behind]), hidden


def _part_edges(part: Part, scene: Scene) -> list[_Edges]:
    """Return a part's sharp edges, and the edges where a curved surface turns away from the eye."""
    surface, view, at = part.solid.surface, scene.view, scene.projected[part]
    facing = surface.normals @ view.toward > FACING
    drawn = (surface.left < surface.right) & (~surface.soft | (facing[surface.left] != facing[surface.right]))
    keys = surface.ends.min(axis=1) * len(at) + surface.ends.max(axis=1)
    groups, on_circles = [], []
    for circle in surface.circles:
        if abs(circle.axis @ view.toward) > PARALLEL:
            on_circles.append(keys[circle.edges])
            centre = view.project(circle.centre)[:2]
            groups.append(_Edges(at[surface.ends[circle.edges]], np.append(centre, circle.radius)))
    if on_circles:
        drawn &= ~np.isin(keys, np.concatenate(on_circles))
    return [_Edges(at[surface.ends[drawn]]), *groups]


def _bolt_holes(part: Part, view: View) -> list[_Edges]:
    """Return the edges of the holes that the model shows only by their bolts."""
    holes = [hole for hole in part.holes if not hole.cut]
    if not holes:
        return []
    ends = view.project(np.array([hole.ends for hole in holes]))
    radii = np.array([hole.diameter / 2 for hole in holes])[:, None, None]
    outside = ((ends + radii < view.limits[0]).all(axis=1) | (ends - radii > view.limits[1]).all(axis=1)).any(axis=1)
    ends, radii = ends[~outside], radii[~outside]
    axes = unit(ends[:, 1] - ends[:, 0])
    face_on = np.abs(axes[:, 2]) > PARALLEL
    sides = np.where(face_on[:, None], X, unit(cross(axes, Z)))
    rims = radii[..., None] * _RIM @ np.stack([sides, cross(axes, sides)], axis=1)[:, None]
    groups = []
    for both, rim, side, radius, is_round in zip(ends, rims, sides, radii.ravel(), face_on, strict=True):
        groups += [_Edges(end + rim, np.array([end[0], end[1], radius]) if is_round else None) for end in both]
        if not is_round:
            groups.append(_Edges(np.array([both + radius * side, both - radius * side])))
    return groups


def _cut_edges(face: shapely.Polygon, level: float) -> list[_Edges]:
    """Return the outline of a cut face, with its arcs found as on any solid."""
    surface = prism(face, level - SLAB, level, WORLD).surface
    straight = surface.normals[surface.left, 2] > UPWARD
    groups = []
    for circle in (circle for circle in surface.circles if straight[circle.edges[0]]):
        straight[circle.edges] = False
        groups.append(_Edges(surface.points[circle.edges], np.append(circle.centre[:2], circle.radius)))
    return [_Edges(surface.points[straight]), *groups]
