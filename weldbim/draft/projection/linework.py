"""The lines of a view: its outlines and hidden edges, with hatching, centre lines and break lines."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from weldbim.draft.paper.shapes import Curve, Hatch, Line, Shape
from weldbim.draft.projection.edges import edge_pieces, shares_within
from weldbim.draft.projection.outlines import draw_outlines
from weldbim.draft.projection.view import PARALLEL, ROUGHLY_PARALLEL, View
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.vectors import clip_spans, unit
from weldbim.model.parts import Hole, Part

HATCH_PITCH = 1.2  # mm of paper: close enough to show in a thin plate
OVERRUN = 1.2  # mm of paper that centre lines and break lines go past an outline
AT_BREAK = 0.01  # mm of paper: a line that ends this near a break was stopped by it
ZIGZAG = 1.0  # mm of paper that a break line swings to each side, where it is long enough

_CROSS = np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])


def draw_parts(scene: Scene) -> list[Shape]:
    """Draw the steel that a view shows, with no welds, marks or dimensions."""
    pieces = edge_pieces(scene)
    if pieces is None:
        return []
    outlines = draw_outlines(pieces, scene.view)
    return [
        *_hatching(scene),
        *outlines,
        *_hole_crosses(scene),
        *_round_member_axes(scene),
        *break_lines(outlines, scene.view),
    ]


@lru_cache(maxsize=16)
def holes_in(scene: Scene) -> Sequence[tuple[Part, Hole]]:
    """Return the holes that are seen as circles, or would be but for a break."""
    low, high = scene.view.limits
    found = []
    for part in (part for part in scene.projected if part.holes):
        ends = scene.view.project(np.array([hole.ends for hole in part.holes]))
        face_on = np.abs(unit(ends[:, 1] - ends[:, 0])[:, 2]) > PARALLEL
        in_view = ((ends >= low) & (ends <= high)).all(axis=2).any(axis=1)
        found += [(part, part.holes[index]) for index in np.flatnonzero(face_on & in_view)]
    return found


def _hatching(scene: Scene) -> list[Hatch]:
    """Hatch the cut faces, each part the other way from the one before."""
    view = scene.view
    hatches = []
    for index, faces in enumerate(scene.cuts.values()):
        if view.window is not None:
            faces = shapely.get_parts(shapely.intersection(faces, shapely.box(*view.window.ravel())))
        for face in (face for face in faces if face.area > 0):
            rings = tuple(view.paper(np.array(ring.coords)[:-1]) for ring in shapely.get_rings(face))
            hatches.append(Hatch(rings, 135.0 if index % 2 else 45.0, HATCH_PITCH))
    return hatches


def _hole_crosses(scene: Scene) -> list[Line]:
    """Draw a cross of centre lines on each hole. Holes in line with the eye share one."""
    view = scene.view
    holes = [hole for _, hole in holes_in(scene)]
    if not holes:
        return []
    ends = view.project(np.array([hole.ends for hole in holes]))
    shown = view.holds(ends).any(axis=1)
    centres = view.paper(ends[shown, 0])
    arms = np.array([hole.diameter for hole in holes])[shown] / 2 / view.scale + OVERRUN / 2
    crosses = centres[:, None, None] + arms[:, None, None, None] * _CROSS
    by_place = dict(zip(map(tuple, centres.round(1).tolist()), crosses, strict=True))
    return [Line(arm, "CENTRE") for cross in by_place.values() for arm in cross]


def _round_member_axes(scene: Scene) -> list[Line]:
    """Draw the centre line of each round member that is seen from its side."""
    view = scene.view
    lines = []
    for part in scene.projected:
        ends = [circle for circle in part.solid.surface.circles if circle.whole and not circle.ring.inner]
        if ends and not part.hardware and abs(ends[0].axis @ view.toward) < ROUGHLY_PARALLEL:
            reach = (part.solid.vertices - ends[0].centre) @ ends[0].axis
            span = np.array([reach.min(), reach.max()]) + np.array([-1, 1]) * OVERRUN * view.scale
            axis = view.project(ends[0].centre + np.outer(span, ends[0].axis))
            axis[:, 2] = np.clip(axis[:, 2], view.far, view.near)
            for shares in clip_spans([tuple(shares_within(axis[None], view)[0])], 0, 1):
                lines.append(Line(view.paper(axis[0] + np.outer(shares, axis[1] - axis[0])), "CENTRE"))
    return lines


def break_lines(outlines: list[Line | Curve], view: View) -> list[Line]:
    """Draw a zigzag line across the members wherever a break or the view's window stops them."""
    paths = [shape.points for shape in outlines]
    ends = np.array([points[end] for points in paths for end in (0, -1)]).reshape(-1, 2)
    stops = [(0, float(view.paper(np.array([at, 0.0]))[0])) for span in view.breaks for at in span]
    if view.window is not None and not view.title:  # a whole view stops at match lines
        stops += [(axis, float(corner[axis])) for corner in view.paper(view.window) for axis in (0, 1)]
    lines = []
    for axis, at in stops:
        stopped = ends[np.abs(ends[:, axis] - at) < AT_BREAK, 1 - axis]
        if len(stopped) > 1:
            lines.append(_zigzag(axis, at, stopped.min() - OVERRUN, stopped.max() + OVERRUN))
    return lines


def _zigzag(axis: int, at: float, low: float, high: float) -> Line:
    """Draw a break line that crosses `axis` at `at`, and runs from `low` to `high` on the other axis."""
    middle, swing = (low + high) / 2, min(ZIGZAG, (high - low) / 6)
    across = at + swing * np.array([0, 0, 1, -1, 0, 0])
    along = [low, *(middle + swing * np.array([-1, -0.4, 0.4, 1])), high]
    points = np.column_stack([across, along])
    return Line(points[:, ::-1] if axis else points, "BREAK")
