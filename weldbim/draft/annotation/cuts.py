"""The copes, notches, skew ends and openings of a member, as a view shows them."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

import numpy as np
import shapely

from weldbim.draft.annotation.dimension_aligned import SAME_PLACE, AlignedChain
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.geometry.slicing import cut_at
from weldbim.geometry.vectors import Floats, Span, floats, norm, unit
from weldbim.model.parts import Part
from weldbim.parts.arcs import with_arcs
from weldbim.parts.contours import Edge, straight_contour

SNAP = 0.01  # mm: the grid on which a part's triangles are joined into its outline
HAIRLINE = 0.05  # mm: half the widest crack that the joining leaves, which would make a hole part of the outline
STRAIGHT = 0.03  # mm: a corner that is nearer than this to the line past it is rounding in the model
FACES_EYE = 1e-3  # cosine: a triangle that is turned further away adds nothing to the outline
BELOW_FACE = 0.87  # mm into a flange at which it is sliced; odd, so as to lie in no face
FULL_WIDTH = 0.99  # of the member's width: a slice as wide as this is a flange, and not the crown of a tube
WHOLE_SECTION = 0.95  # of the member's mean section: a face that covers this much is a saw cut right through
MOST_CORNERS = 6  # of one cut: one with more is a curve, and only its length and depth are given
ROUNDED_CORNER = 2.1  # radii from an arc's centre: edges that would meet further off are not a rounded corner
LEAST_OPENING = 60.0  # mm across: anything narrower is a bolt hole or a slot, which has its own note
CAMBER = 0.015  # rise over run: an edge that leaves the line of the member by less is bowed
LEAST_CUT = 3.0  # mm: an end that is less out of square is sawn square


@dataclass(frozen=True, eq=False)
class Cut:
    """One cut in a member: its lengths from the nearer end, its depths from the nearer edge, and its arcs."""

    lengths: AlignedChain
    depths: AlignedChain
    arcs: tuple[Edge, ...]  # in the view's coordinates
    past_walls: bool = False  # it lies beyond the ends of the walls that face the eye, as under two copes

    def repeats(self, other: "Cut") -> bool:
        """Tell whether this is only what another view's cut leaves, seen from its edge."""
        own, others = (np.ptp(cut.lengths.points @ cut.lengths.direction) for cut in (self, other))
        return self.past_walls and not other.past_walls and bool(abs(own - others) < SAME_PLACE)


def find_cuts(part: Part, view: View, along: Floats) -> list[Cut]:
    """Return the cuts in a member that runs in the direction `along`, if that lies in the plane of the view."""
    return list(_cuts_seen_with(part, tuple(view.axes.ravel().tolist()), tuple(along.tolist())))


@lru_cache(maxsize=16)  # the cuts are the same at every scale that a view is tried at
def _cuts_seen_with(part: Part, view_axes: tuple[float, ...], direction: tuple[float, ...]) -> list[Cut]:
    view, along = View(np.reshape(view_axes, (3, 3)), scale=1.0), floats(direction)
    flat = view.project(along)
    if norm(flat[:2]) < PARALLEL or not _is_cut(part, along):
        return []
    axes = np.array([unit(flat[:2]), unit(flat[:2])[::-1] * (-1, 1)])
    at = view.project(part.solid.vertices)
    at[:, :2] = at[:, :2] @ axes.T
    box = np.array([at.min(axis=0), at.max(axis=0)])[:, :2]
    cuts = []
    walls, sloping = _facing_walls(part, at), _ends_sloping_away(part, view, along, at[:, 0])
    for outline in _outlines(part, at, view, walls):
        corners, arcs = _sharp_corners(outline.exterior)
        for run in _runs_off_the_box(corners, box):
            first, last = corners[run, 0].min(), corners[run, 0].max()
            if not _is_camber(corners[run]) and not any(low < first and last < high for low, high in sloping):
                cut = _cut(corners[run], [arc for index in run for arc in arcs[index]], at[:, :2], axes)
                cuts.append(replace(cut, past_walls=_is_past(corners[run], walls)))
        for opening in outline.interiors:
            bounds = np.reshape(opening.bounds, (2, 2))
            if np.ptp(bounds, axis=0).min() > LEAST_OPENING and not _is_hole(bounds.mean(axis=0) @ axes, part, view):
                cuts.append(_cut(bounds, [arc for own in _sharp_corners(opening)[1] for arc in own], at[:, :2], axes))
    return list({_places_of(cut): cut for cut in reversed(cuts)}.values())[::-1]


def _is_past(corners: Floats, walls: list[shapely.Polygon]) -> bool:
    """Tell whether there are walls, and none of them runs on beside these corners."""
    start, end = corners[:, 0].min() + SAME_PLACE, corners[:, 0].max() - SAME_PLACE
    return bool(walls) and not any(wall.bounds[0] < end and wall.bounds[2] > start for wall in walls)


def _ends_sloping_away(part: Part, view: View, along: Floats, places: Floats) -> list[Span]:
    """Return the reach of each saw cut that slopes only towards the eye. `places` has each vertex's place along.

    Such an end shows the member's own section, foreshortened, and its corners are no cuts. Another view has its slope.
    """
    surface = part.solid.surface
    facing, sideways = np.abs(surface.normals @ np.array([along, np.cross(along, view.toward)]).T).T
    is_whole = surface.areas * facing > WHOLE_SECTION * part.solid.volume / np.ptp(places)
    reaches = [places[surface.ends[surface.left == face]] for face in np.flatnonzero(is_whole & (sideways < FACES_EYE))]
    return [(reach.min() - SAME_PLACE, reach.max() + SAME_PLACE) for reach in reaches if np.ptp(reach) > LEAST_CUT]


def _is_camber(corners: Floats) -> bool:
    """Tell whether some corners stand off the member's box only because it is bowed, and not because it is cut."""
    along, across = np.abs(np.diff(corners, axis=0)).T
    return bool(((across > SAME_PLACE) & (across < CAMBER * along)).any())


def _places_of(cut: Cut) -> frozenset[tuple[int, int]]:
    """Return what a cut measures, in whole mm. It is the same for a cut that two outlines show."""
    chains = enumerate((cut.lengths, cut.depths))
    return frozenset((axis, round(at)) for axis, chain in chains for at in chain.points @ chain.direction)


def _is_cut(part: Part, along: Floats) -> bool:
    """Tell whether a member has any corner that is neither at one of its ends nor on a hole."""
    places = part.solid.vertices @ along
    between = part.solid.vertices[(places > places.min() + LEAST_CUT) & (places < places.max() - LEAST_CUT)]
    for hole in part.holes:
        reach = np.hypot(hole.diameter, norm(hole.ends[1] - hole.ends[0])) / 2 + SAME_PLACE
        between = between[norm(between - hole.ends.mean(axis=0)) > reach]
    return len(between) > 0


def _is_hole(middle: Floats, part: Part, view: View) -> bool:
    return any(norm(view.project(hole.ends[0])[:2] - middle) < SAME_PLACE for hole in part.holes)


def _facing_walls(part: Part, at: Floats) -> list[shapely.Polygon]:
    """Return the member's nearest and furthest walls, where they face the eye and are as wide as it is."""
    levels = (at[:, 2].max() - BELOW_FACE, at[:, 2].min() + BELOW_FACE)
    faces = [face for level in levels for face in cut_at(part.solid.triangles, at, level)]
    return [face for face in faces if face.bounds[3] - face.bounds[1] > FULL_WIDTH * np.ptp(at[:, 1])]


def _outlines(part: Part, at: Floats, view: View, walls: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """Return the member's whole outline, and that of each flange that faces the eye and is notched on its own."""
    solid = part.solid
    facing = solid.area_vectors @ view.toward > FACES_EYE * norm(solid.area_vectors)
    whole = shapely.union_all(shapely.polygons(at[solid.triangles[facing], :2]), grid_size=SNAP)
    whole = whole.buffer(HAIRLINE, join_style="mitre").buffer(-HAIRLINE, join_style="mitre")
    outlines = [piece for piece in shapely.get_parts(whole.simplify(STRAIGHT)) if piece.area > LEAST_CUT**2]
    for wall in walls:
        if wall.convex_hull.area - shapely.Polygon(wall.exterior).area > LEAST_CUT**2 or _is_clipped(wall):
            outlines.append(wall)
    return outlines


def _is_clipped(face: shapely.Polygon) -> bool:
    """Tell whether a flange with no notch has a corner cut off, and so more than four."""
    return len(face.simplify(SAME_PLACE).exterior.coords) - 1 > 4


def _sharp_corners(ring: shapely.LinearRing) -> tuple[Floats, list[list[Edge]]]:
    """Return a ring's corners, with each rounded one made sharp, and the arcs that were at each."""
    points = shapely.get_coordinates(shapely.Polygon(ring).normalize().simplify(STRAIGHT).exterior)[:0:-1]
    edges = with_arcs(straight_contour(points).edges, inner=False).edges
    straight = [index for index, edge in enumerate(edges) if not edge.radius]
    corners: list[Floats] = []
    arcs: list[list[Edge]] = []
    for index, following in zip(
        straight, [*straight[1:], *(first + len(edges) for first in straight[:1])], strict=True
    ):
        before, *between, after = (edges[number % len(edges)] for number in range(index, following + 1))
        meeting = _meeting(before, after) if between else floats(before.end)
        if between and norm(meeting - between[0].centre) > ROUNDED_CORNER * abs(between[0].radius):
            on_arcs = np.vstack([arc.points() for arc in between])
            furthest = on_arcs[
                np.argmax(np.abs((on_arcs - on_arcs[0]) @ (unit(on_arcs[-1] - on_arcs[0])[::-1] * (-1, 1))))
            ]
            corners += [on_arcs[0], furthest, on_arcs[-1]]
            arcs += [[], between[:1], []]
        else:
            corners.append(meeting)
            arcs.append(between[:1])
    return np.reshape(corners, (-1, 2)), arcs


def _meeting(first: Edge, second: Edge) -> Floats:
    """Return where the lines of two straight edges meet. If they are parallel, that is infinitely far off."""
    normal = second.direction[::-1] * (-1, 1)
    if abs(first.direction @ second.direction) > PARALLEL:
        return np.full(2, np.inf)
    return first.end + first.direction * ((floats(second.start) - first.end) @ normal) / (first.direction @ normal)


def _runs_off_the_box(corners: Floats, box: Floats) -> list[list[int]]:
    """Return the corners of each cut. A cut ends at a corner of the member's box, or where an edge follows a side."""
    on_side = np.abs(corners[:, None] - box) < SAME_PLACE  # by corner, end of the box, and axis
    uncut = (np.abs(corners[:, None] - box).min(axis=1) - (LEAST_CUT, SAME_PLACE)).max(axis=1) < 0
    follows_side = (on_side & np.roll(on_side, 1, axis=0)).any(axis=(1, 2))
    numbers = np.cumsum(follows_side | uncut | np.roll(uncut, 1))
    numbers %= max(numbers.max(initial=0), 1)  # the last run goes on into the first
    order = [int(index) for index in np.argsort(numbers, kind="stable") if not uncut[index]]
    return [list(run) for _, run in groupby(order, key=lambda index: numbers[index])]


def _cut(corners: Floats, arcs: list[Edge], member: Floats, axes: Floats) -> Cut:
    """Return a cut from its corners and arcs, and the corners of the whole member, all in the member's own `axes`."""
    box = np.array([member.min(axis=0), member.max(axis=0)])
    if len(corners) > MOST_CORNERS:
        corners, arcs = corners[[*corners.argmin(axis=0), *corners.argmax(axis=0)]], []
    nearest = np.argmin(np.abs(corners.mean(axis=0) - box).round(1) - [[0, 0], [0, SAME_PLACE]], axis=0)
    datum = box[nearest, [0, 1]]
    chains = []
    for axis in (0, 1):
        # The far side of the box is the member's own length or depth, which is no part of the cut.
        points = corners[np.abs(corners[:, axis] - box[1 - nearest[axis], axis]) > SAME_PLACE]
        at_datum = member[np.abs(member[:, axis] - datum[axis]) < STRAIGHT]
        start = at_datum[np.argmin(norm(at_datum - corners.mean(axis=0)))]
        if axis and np.abs(corners[:, 1] - datum[1]).min() > SAME_PLACE:  # an opening, with no corner on the edge
            start = floats((corners[0, 0], datum[1]))
        chains.append(AlignedChain(np.vstack([start, points]) @ axes, axes[axis]))
    turned = tuple(Edge(tuple(arc.start @ axes), tuple(arc.end @ axes), arc.radius) for arc in arcs)
    return Cut(chains[0], chains[1], turned)
