"""What lies behind the face that a part is welded to: one web, two walls, or the rest of a tube."""

from dataclasses import replace

import numpy as np
import shapely

from weldbim.connections.body import Body
from weldbim.connections.measure.footprints import face_frame, measure_footprint
from weldbim.connections.measure.sections import CLEAR
from weldbim.connections.pair import END_ON, PARALLEL, Pair, cosine
from weldbim.geometry.plane_shapes import crossings
from weldbim.geometry.vectors import Frame, Span
from weldbim.model.connections import Face, Flange, Footprint, Neighbour, SectionShape
from weldbim.model.reasons import Note, Reason
from weldbim.model.section_shapes import shape_of

SEAM = 1.5  # mm: half the widest gap between the plates of a built-up section
ALONG_THE_SEAM = 0.8  # of the weld between two plates of a built-up section, that runs along them
WALL = 2.0  # thicknesses that steel must stand off the face to hold it; anything less is a lip or a taper
LARGEST_ROOT = 2.5  # thicknesses of the flange: more than this is its taper, and not its root radius
AT_THE_END = 5.0  # mm: a support that reaches no further past the welds ends at them
WIDEST_GAP = 15.0  # mm between the welds' roots and the face: a root gap, or the drop round a tube's corner
ON_WEB = 0.01  # mm: a corner this near the plane of a web lies on it
CUTS = (0.0, 0.31, -0.37)  # of the footprint's length, from its middle: one of them misses the bolt holes
PROBES = (0.13, 0.25, 0.37, 0.63, 0.75, 0.87)  # of a face's width; a tapered flange is as thick as it is at a quarter

NO_FACE = Note(
    "The face that the part is welded to could not be measured, so its bending is not known: the joint is unchecked.",
    Reason.NOT_MEASURED,
)

Support = tuple[Flange | Face | None, tuple[Note, ...]]
RIGID: Support = None, ()
UNKNOWN: Support = None, (NO_FACE,)


def measure_support(pair: Pair, shape: SectionShape | None) -> Support:
    """Describe the face under the joint, or say that this cannot be done. `shape` is that of the attached part.

    There is no face to describe on a plain plate, a solid bar, a section's end or the edge of a wall.
    """
    mates = built_up_with(pair, 1) if pair.support.is_plate else []
    if (pair.support.is_plate and not mates) or pair.support.shape == "bar" or _is_on_the_end(pair):
        return RIGID
    frame = face_frame(pair)
    if frame is None:
        return UNKNOWN
    footprint = measure_footprint(pair, frame, shape)
    outline = _outline_under(footprint, [pair.support, *mates])
    if not outline.area:
        return UNKNOWN
    if pair.support.shape == "round":
        return _with_neighbours(_round_face(footprint, pair.support), pair), ()
    if pair.form == "lap" and shape_of(outline) == "plate":
        return RIGID  # a web with both its flanges coped, which a cleat loads in its own plane
    support, doubts = _flat_support(footprint, outline)
    return (_with_neighbours(support, pair) if isinstance(support, Face) else support), doubts


def built_up_with(pair: Pair, position: int) -> list[Body]:
    """Return the other plates and sections that make up one member with one of a joint's parts."""
    part, excluded = pair.bodies[position], pair.bodies[1 - position]
    found = [part]
    for body in found:
        joints = pair.on_part(body)
        if part not in joints.seams:
            joints.seams[part] = [other for other in joints.pairs if _is_seam(other, part)]
        for other in joints.seams[part]:
            mate = other.other_than(body)
            if mate is not excluded and mate not in found:
                found.append(mate)
    return found[1:]


def _is_seam(pair: Pair, part: Body) -> bool:
    """Tell whether a joint's parts both run along a part, and are welded for more than half of its length."""
    in_line = all(cosine(body.axis, part.axis) > PARALLEL for body in pair.bodies)
    return in_line and pair.share_along(part.axis) > ALONG_THE_SEAM and pair.extent(part.axis) > part.length / 2


def _is_on_the_end(pair: Pair) -> bool:
    faces_along = cosine(pair.normal, pair.support.axis) > END_ON
    return faces_along and pair.support.overhangs(pair.points)[0] < AT_THE_END


def _outline_under(footprint: Footprint, bodies: list[Body]) -> shapely.Geometry:
    """Cut the support at the joint, in the footprint's y and z."""
    frame = footprint.frame
    cuts = []
    for share in CUTS:
        at = Frame(frame.origin + (share * footprint.length + CLEAR) * frame.axes[0], frame.axes)
        cuts.append(shapely.union_all([body.cut(at) for body in bodies]))
    outline = max(cuts, key=lambda cut: round(cut.area))
    if len(bodies) == 1:
        return outline
    return outline.buffer(SEAM, join_style="mitre").buffer(-SEAM, join_style="mitre")


def _round_face(footprint: Footprint, tube: Body) -> Face:
    """Measure a round tube at the corners of its facets, which lie on the true circles."""
    outline = tube.outline
    radii = np.hypot(*(shapely.get_coordinates(outline) - shapely.get_coordinates(outline.convex_hull.centroid)).T)
    diameter = 2 * float(radii.max())
    # The wall's share of the area is the same for the facets as for the circles.
    bore = diameter * float(np.sqrt(1 - outline.area / outline.convex_hull.area))
    return Face(footprint=footprint, shape="round", thickness=(diameter - bore) / 2, width=diameter, depth=diameter)


def _flat_support(footprint: Footprint, outline: shapely.Geometry) -> Support:
    """Describe a flat face by the walls that hold it: one on each side of the footprint, or just one."""
    wall = _wall_under(outline)
    if wall is None:
        return UNKNOWN if shape_of(outline) == "box" else RIGID
    level, thickness = wall
    outline = shapely.transform(outline, lambda points: points - (0, level))
    _, bottom, _, top = outline.bounds
    behind = crossings(outline, 1, (bottom - thickness) / 2) if bottom < -WALL * thickness else []
    in_front = crossings(outline, 1, top / 2) if top > WALL * thickness else []
    walls = sorted(behind + in_front)
    if not walls:
        return UNKNOWN
    if face := _face_between(walls, footprint, outline, thickness):
        return face, ()
    web = min(walls, key=lambda wall: abs(wall[0] + wall[1]))
    flange = Flange(
        footprint=footprint,
        thickness=thickness,
        web_thickness=web[1] - web[0],
        web_at=(web[0] + web[1]) / 2,
        root=_root_radius(outline, web, thickness) if web in behind else 0.0,
        depth=top - bottom,
    )
    return flange, ()


def _wall_under(outline: shapely.Geometry) -> tuple[float, float] | None:
    """Return the level of the face under the footprint, and its wall's thickness. The edges of walls have neither."""
    tops = [high for _, high in crossings(outline, 0, CLEAR) if abs(high) < WIDEST_GAP]
    level = min(tops, key=abs, default=0.0)
    under = level - CLEAR
    faces = crossings(outline, 1, under)
    if not faces:
        return None
    left, right = min(faces, key=lambda face: max(face[0], -face[1]))
    spans = [span for share in PROBES for span in crossings(outline, 0, left + share * (right - left))]
    thickness = float(np.median([level - low for low, high in spans if low < under < high] or [np.inf]))
    return (level, thickness) if thickness < right - left else None


def _face_between(walls: list[Span], footprint: Footprint, outline: shapely.Geometry, thickness: float) -> Face | None:
    """Describe a face that has a wall on each side of the footprint's middle, and none behind that middle."""
    before, after = [wall for wall in walls if wall[1] < 0], [wall for wall in walls if wall[0] > 0]
    if not before or not after or len(before) + len(after) < len(walls):
        return None
    _, bottom, _, top = outline.bounds
    if shape_of(outline) == "box":
        return Face(
            footprint=footprint, shape="box", thickness=thickness, width=after[0][1] - before[-1][0], depth=-bottom
        )
    clear = after[0][0] - before[-1][1]
    return Face(footprint=footprint, shape="web", thickness=thickness, width=clear, depth=top - bottom)


def _root_radius(outline: shapely.Geometry, web: Span, thickness: float) -> float:
    """Return the radius between a web and the flange above it, from how far down the web the steel is wider."""
    corners = shapely.get_coordinates(outline)
    on_web = np.abs(corners[:, :1] - web).min(axis=1) < ON_WEB
    below = -thickness - corners[on_web, 1]
    down_the_web = below[below > -CLEAR].min(initial=np.inf)
    spread = [high - low for low, high in crossings(outline, 1, -thickness - ON_WEB) if low < web[1] and high > web[0]]
    beside_the_web = max(spread, default=0.0) - (web[1] - web[0])
    root = min(float(down_the_web), beside_the_web)
    return root if 0 < root < LARGEST_ROOT * thickness else 0.0


def _with_neighbours(face: Face, pair: Pair) -> Face:
    """Add the other parts that stand on the support here: branches beside this one, and anything straight behind."""
    frame, half = face.footprint.frame, face.footprint.length / 2
    neighbours, opposed = [], False
    for other in pair.on_support_near(frame.origin, half + face.width):
        stations = frame.to_local(other.points)[:, 0]
        gap = float(max(stations.min() - half, -half - stations.max()))
        theirs = face_frame(other) if other.support is pair.support and other.form != "lap" else None
        if theirs is None:
            continue
        facing = float(theirs.axes[2] @ frame.axes[2])
        opposed = opposed or (facing < -PARALLEL and gap < 0)
        if facing > PARALLEL and face.shape != "web" and _is_branch(pair) and _is_branch(other):
            footprint = measure_footprint(other, theirs, other.attached.shape)
            neighbours.append(Neighbour(parts=other.joint.parts, footprint=footprint, gap=gap))
    return replace(face, neighbours=tuple(neighbours), opposed=opposed)


def _is_branch(pair: Pair) -> bool:
    return not pair.attached.is_plate and pair.ends_here(0)
