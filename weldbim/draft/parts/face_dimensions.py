"""The dimensions of one face. Every corner and every hole is placed by them, so nothing has to be scaled off."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import numpy as np

from weldbim.draft.annotation.dimension_aligned import AlignedChain
from weldbim.draft.annotation.row import Row, pitch_runs
from weldbim.draft.annotation.skew_holes import SkewGroup, find_skew_groups
from weldbim.draft.parts.face_view import Arc, FaceView, sides_of
from weldbim.draft.projection.view import View
from weldbim.geometry.vectors import Floats, cosine, floats, unit
from weldbim.parts.contours import Contour, Edge

SAME_PLACE = 0.3  # mm: points closer than this along a row get one dimension
TANGENT = cosine(1.0)  # an arc that leaves a straight edge within this of its direction runs into it
IN_LINE = cosine(0.05)
WIDEST_FILLET = 135.0  # degrees: the straight edges beside a longer arc meet too far off, or not at all
SHALLOW_ARC = 100.0  # degrees: the ends and the radius of a longer arc do not fix it well, so its centre is given
LONGEST_CHAIN = 14  # steps: a longer row is given from one end, so that errors in marking out do not add up
WIDEST_STEP = 7.0  # mm in a web's outline, between its own root gap and a flange's
TOLD_APART = 1.0  # mm of paper: nobody can see which of two closer lines a hole is on


def skew_groups(view: FaceView) -> list[SkewGroup]:
    """Return the groups of holes that are better dimensioned along their own axis. A broken view has none."""
    holes = view.face.holes
    if len(holes) < 2 or view.view.breaks:
        return []
    edges = view.seen(floats([edge.points() for edge in view.face.outline.edges if not edge.radius]).reshape(-1, 2, 2))
    centres = view.seen(floats([hole.centre for hole in holes]))
    ways = unit(edges[:, 1] - edges[:, 0])
    groups = []
    for group in find_skew_groups(centres, max(hole.diameter for hole in holes), edges):
        # Any two holes are in line, so a pair is a row only where the outline follows it.
        axes = floats([group.direction, group.direction[::-1] * (-1, 1)])
        follows_edge = bool((np.abs(ways @ axes.T) > TANGENT).any())
        is_one_size = np.ptp([holes[index].diameter for index in group.indices]) < SAME_PLACE
        if is_one_size and (len(group.indices) > 2 or follows_edge):
            groups.append(group)
    return groups


def own_gauges(view: FaceView, on_skew: Sequence[SkewGroup]) -> dict[tuple[int, ...], AlignedChain]:
    """Return a chain across the face for each run of holes whose gauges could not be told from those before it.

    Its key is the indices of those holes.
    """
    centres = view.seen(floats([hole.centre for hole in view.face.holes]).reshape(-1, 2))
    skew = {index for group in on_skew for index in group.indices.tolist()}
    order = [index for index in np.argsort(centres[:, 0], kind="stable").tolist() if index not in skew]
    runs: list[list[int]] = [[]]
    for column in np.split(np.array(order, dtype=int), np.flatnonzero(np.diff(centres[order, 0]) > SAME_PLACE) + 1):
        apart = np.abs(centres[column, 1, None] - centres[runs[-1], 1])
        if ((apart > SAME_PLACE) & (apart < TOLD_APART * view.view.scale)).any():
            runs.append([])
        runs[-1] += column.tolist()
    lowest = view.seen(view.face.outline.points)[:, 1].min()
    return {
        tuple(run): AlignedChain(np.vstack([centres[run], (centres[run[0], 0], lowest)]), floats((0, 1)))
        for run in runs[1:]
    }


def face_rows(view: FaceView, on_skew: Sequence[SkewGroup], gauged: Collection[int] = ()) -> list[Row]:
    """Return a face's rows for each axis: its holes, then its cuts, then its overall size.

    Of a group of holes that is dimensioned `on_skew`, only the first is placed. Those that are `gauged` already are
    placed only along the part.
    """
    following = {index for group in on_skew for index in group.indices[1:].tolist()}
    corners = [point for contour in view.contours for point in _fixing_points(contour, view)]
    outline = view.seen(view.face.outline.points)
    rows = []
    for axis, placed in enumerate((following, following.union(gauged))):
        holes = [floats(hole.centre) for index, hole in enumerate(view.face.holes) if index not in placed]
        ends = _extremes(view, outline, axis)
        tiers = [np.vstack([ends, view.seen(floats(points))]) for points in (holes, corners) if points]
        rows += _distinct([row_through(view.view, axis, points) for points in (*tiers, ends)])
    return rows


def _distinct(rows: list[Row]) -> list[Row]:
    """Leave out each row that has the same places as the one before it, or as the overall size, which is last."""
    *inner, overall = rows
    kept = [row for row in inner if len(row.true) > 2]
    if len(kept) == 2 and len(kept[0].true) == len(kept[1].true) and np.ptp(kept[0].true - kept[1].true) < SAME_PLACE:
        kept.pop()
    return [*kept, overall]


def arc_centres(view: FaceView) -> list[Floats]:
    """Return the centres of the arcs that are placed by them."""
    sides = [side for contour in view.contours for side in sides_of(contour)]
    return [side.centre for side in sides if isinstance(side, Arc) and abs(side.sweep) > SHALLOW_ARC]


def _extremes(view: FaceView, outline: Floats, axis: int) -> Floats:
    """Return the first and the last point of a face along an axis. Along a section they are the whole part's ends."""
    ends = []
    for limit in (outline[:, axis].min(), outline[:, axis].max()):
        on_limit = outline[np.abs(outline[:, axis] - limit) < SAME_PLACE / 10]
        ends.append(on_limit[np.argmin(on_limit[:, 1 - axis])])
    found = floats(ends)
    if not axis:
        found[:, 0] = 0, view.shape.length
    return found


def _fixing_points(contour: Contour, view: FaceView) -> Iterator[Floats]:
    """Yield the points that fix a contour, given its radii. A rounded corner is fixed where its sides would meet."""
    sides = sides_of(contour)
    around = list(zip([sides[-1], *sides[:-1]], sides, [*sides[1:], sides[0]], strict=True))
    for before, side, after in around:
        if isinstance(side, Arc):
            yield from _arc_points(before, side, after)
        elif isinstance(before, Edge) and not _only_meets_flange(before, side, view):
            yield floats(side.start)


def _arc_points(before: Edge | Arc, arc: Arc, after: Edge | Arc) -> list[Floats]:
    if arc.is_circle:
        return [arc.centre]
    start, end = floats(arc.edges[0].start), floats(arc.edges[-1].end)
    centre = [arc.centre] if abs(arc.sweep) > SHALLOW_ARC else []
    if isinstance(before, Edge) and isinstance(after, Edge) and abs(arc.sweep) < WIDEST_FILLET:
        off_tangent = [
            (point - arc.centre) @ edge.direction / arc.radius for point, edge in ((start, before), (end, after))
        ]
        if max(map(abs, off_tangent)) ** 2 < 1 - TANGENT**2:
            return [start + before.direction * arc.radius * np.tan(np.radians(abs(arc.sweep)) / 2), *centre]
    return [start, end, *centre]


def _only_meets_flange(before: Edge, edge: Edge, view: FaceView) -> bool:
    """Tell whether a corner of a web is only where a flange's preparation begins, which that flange's view gives."""
    shape, level = view.shape, edge.start[1]
    flanges = [face for face in shape.faces if face.axes != view.face.axes] if view.face.axes[1] == 1 else []
    is_step = before.direction @ edge.direction > IN_LINE or min(before.chord, edge.chord) < WIDEST_STEP
    return bool(is_step) and any(abs(level - flange.far) < WIDEST_STEP / 2 for flange in flanges)


def row_through(view: View, axis: int, seen: Floats) -> Row:
    """Return the row through some points. Of those in line, the one nearest to the row has the extension line."""
    seen = seen[np.argsort(seen[:, axis], kind="stable")]
    cuts = [0, *(np.flatnonzero(np.diff(seen[:, axis]) > SAME_PLACE) + 1), len(seen)]
    kept = floats([min(seen[start:end], key=lambda point: round(point[1 - axis], 1)) for start, end in pairwise(cuts)])
    counts = pitch_runs(kept[:, axis])[1]
    # An edge distance that equals the pitch would be lost in a product, and no line would lead to the first hole.
    hides_end = max(counts[:1] + counts[-1:], default=1) > 1 and len(kept) <= LONGEST_CHAIN
    return Row(
        "running" if hides_end or len(counts) > LONGEST_CHAIN else "chain", axis, kept[:, axis], view.paper(kept)
    )
