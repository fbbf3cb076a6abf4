"""A part as it leaves the saw and the burner: its description, less what its welds take off.

The part's drawing, its cutting outline and its NC file are all made from this one value.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Frame, distance_to_path, floats, norm, unit
from weldbim.model.parts import Part
from weldbim.parts.contours import Contour, Edge, Point
from weldbim.parts.cut_back import SAME_MOVE, Stretch, cut_back
from weldbim.parts.describe import describe_part
from weldbim.parts.gather import MarkedPart
from weldbim.parts.plate_names import name_fits
from weldbim.parts.round_tubes import RoundTube, round_tube
from weldbim.parts.shapes import Face, FaceHole, Flaw, PartShape
from weldbim.parts.weld_cuts import EdgeCut, WeldCuts, WeldHole
from weldbim.parts.weld_edges import ON_FACE, EdgeKey, find_stretches

FULL_ROUND = 0.01  # mm: a slot whose corners have half its width as their radius, to within this, has round ends
AT_THE_END = 1.5  # thicknesses from a weld's root: the corners of a solid within this belong to that end of the wall


@dataclass(frozen=True, eq=False)
class PreparedPart:
    """One part mark, ready to be cut. `part` and `loose` are in the frame of `shape`."""

    marked: MarkedPart
    shape: PartShape
    part: Part  # its solid has the root gaps taken off, and no other cut
    loose: WeldCuts  # the cuts that `shape` does not hold, which a drawing gives in words
    has_gaps: bool  # root gaps have been taken off
    mass: float  # kg. That of a plate is less all that its welds take off

    @property
    def mark(self) -> str:
        """The mark that it is made under."""
        return self.marked.mark

    @property
    def profile_name(self) -> str:
        """The model's name for its profile, or nothing if it is a plate that is not cut to the sizes in that name."""
        profile = self.shape.profile
        sizes = (profile.width, profile.height, self.shape.length)
        return self.part.profile if profile.kind != "plate" or name_fits(self.part.profile, sizes) else ""

    @property
    def is_described(self) -> bool:
        """Whether its faces are true to the model, so that it can be drawn and burnt from them."""
        return bool(self.shape.faces) and self.shape.flaw in (None, Flaw.PREPARATION)

    @cached_property
    def tube(self) -> RoundTube | None:
        """Its slots and its ends, if it is a round tube."""
        if self.shape.kind != "pipe":
            return None
        return round_tube(self.marked.part.solid.seen_from(self.shape.frame), self.shape.profile, self.part.solid)

    @property
    def can_be_burnt(self) -> bool:
        """Whether it is a plate whose outline is final, whatever is bevelled afterwards."""
        is_final = not (self.loose.holes or self.loose.toes or any(edge.shorter for edge in self.loose.edges))
        return self.shape.kind == "plate" and self.is_described and is_final


def prepare_part(marked: MarkedPart) -> PreparedPart:
    """Describe a part, and take its root gaps, its bevels and its holes for plugs off that description."""
    shape = uncut = describe_part(marked.part)
    part, cuts = marked.part.seen_from(shape.frame), marked.pieces[0].cuts.seen_from(shape.frame)
    part = replace(part, solid=_less_root_gaps(part.solid, cuts.edges))
    loose = cuts
    if shape.faces and shape.exact:
        shape, edges = _with_edges_cut(shape, cuts.edges)
        shape, holes = _with_weld_holes(shape, cuts.holes)
        loose = WeldCuts(tuple(edges), tuple(holes), cuts.toes)
    is_described = bool(shape.faces) and shape.exact
    is_not_a_bevel = any(edge.radius for edge in cuts.edges) or marked.pieces[0].tapered_to
    if shape.exact and (_needs_words(loose, has_faces=is_described) or is_not_a_bevel):
        shape = replace(shape, flaw=Flaw.PREPARATION)
    bounds = _bounds_of_faces(shape) if is_described else _bounds_of_solid(shape, part.solid)
    is_plate = is_described and shape.kind == "plate"
    corner = Frame(bounds[0], np.eye(3))
    return PreparedPart(
        marked=marked,
        shape=_from_corner(shape, bounds),
        part=part.seen_from(corner),
        loose=loose.seen_from(corner),
        has_gaps=any(edge.shorter for edge in cuts.edges if not is_described or edge not in loose.edges),
        mass=marked.part.mass * (_plate_volume(shape) / _plate_volume(uncut) if is_plate else 1.0),
    )


def _plate_volume(shape: PartShape) -> float:
    """Return the steel in a plate, less its bevels and the holes that are cut in it."""
    (face,) = shape.faces
    holes = [one.polygon for one in face.openings] + [one.polygon for one in face.holes if one.cut]
    area = face.outline.polygon.area - sum(hole.area for hole in holes)
    bevels = sum(edge.chord * bevel.width * bevel.depth / 2 for edge in face.outline.edges for bevel in edge.bevels)
    return float(area * face.thickness - bevels)


def _needs_words(loose: WeldCuts, *, has_faces: bool) -> bool:
    """Tell whether any cut is left that the description lacks. A round tube's length can hold its root gaps."""
    edges = [edge for edge in loose.edges if has_faces or edge.near or edge.far or edge.varies]
    return bool(edges or loose.holes or loose.toes)


def _less_root_gaps(solid: Solid, cuts: Sequence[EdgeCut]) -> Solid:
    """Move the corners at each prepared end back along the wall, each by the most that any cut there asks for."""
    moves = np.zeros_like(solid.vertices)
    for cut in (cut for cut in cuts if cut.shorter):
        near = np.flatnonzero(distance_to_path(solid.vertices, cut.path) < AT_THE_END * cut.thickness)
        near = near[norm(moves[near]) < cut.shorter]
        middles = (cut.path[:-1] + cut.path[1:]) / 2
        moves[near] = cut.shorter * cut.into[np.argmin(norm(solid.vertices[near, None] - middles), axis=1)]
    return Solid(solid.vertices + moves, solid.triangles) if moves.any() else solid


def _with_edges_cut(shape: PartShape, cuts: Sequence[EdgeCut]) -> tuple[PartShape, Sequence[EdgeCut]]:
    """Return the shape with its edges cut back and bevelled, and the cuts that could not be made on it."""
    if not cuts:
        return shape, cuts
    stretches, loose = find_stretches(shape, cuts)
    faces = []
    for face in shape.faces:
        contours = [_cut_contour(contour, face, stretches) for contour in (face.outline, *face.openings)]
        if not all(contours):
            return shape, cuts
        outline, *openings = filter(None, contours)
        faces.append(replace(face, outline=outline, openings=tuple(openings)))
    start, end = (
        cut if _stays_flat(shape, stretches, way) else None for cut, way in zip(shape.ends, (-1, 1), strict=True)
    )
    return replace(shape, faces=tuple(faces), ends=(start, end)), loose


def _cut_contour(contour: Contour, face: Face, stretches: dict[EdgeKey, list[Stretch]]) -> Contour | None:
    own = [stretches.get((face.name, edge), []) for edge in contour.edges]
    return cut_back(contour, own) if any(own) else contour


def _stays_flat(shape: PartShape, stretches: dict[EdgeKey, list[Stretch]], way: int) -> bool:
    """Tell whether every wall is cut back alike at the end that looks this way along X."""
    gaps = []
    for face in shape.faces:
        for edge in (edge for edge in face.outline.edges if way * edge.direction[1] > 1 - ON_FACE):
            own = [one.gap for one in stretches.get((face.name, edge), []) if one.gap]
            gaps += own or [0.0]
    return max(gaps, default=0.0) - min(gaps, default=0.0) < SAME_MOVE


def _with_weld_holes(shape: PartShape, holes: Sequence[WeldHole]) -> tuple[PartShape, list[WeldHole]]:
    """Return the shape with the holes for its plugs and slots, and those that go through none of its walls."""
    faces, loose = list(shape.faces), []
    for hole in holes:
        across = [index for index, face in enumerate(faces) if abs(hole.normal[face.axes[2]]) > ON_FACE]
        off = {index: abs(hole.cutout.centre[faces[index].axes[2]] - faces[index].near) for index in across}
        index = min(off, key=off.__getitem__, default=None)
        if index is not None and (drilled := _with_hole(faces[index], hole)):
            faces[index] = drilled
        else:
            loose.append(hole)
    return replace(shape, faces=tuple(faces)), loose


def _with_hole(face: Face, hole: WeldHole) -> Face | None:
    """Return a face with one more hole, unless it has that already; or None if the hole is not within it."""
    cutout = hole.cutout
    centre, along = cutout.centre[face.axes[:2]], unit(cutout.along[face.axes[:2]])
    if not face.outline.polygon.contains(shapely.Polygon(cutout.rim(hole.normal)[:, face.axes[:2]])):
        return None
    cut = [one.polygon for one in face.holes] + [one.polygon for one in face.openings]
    if any(shapely.contains_xy(area, *centre) for area in cut):
        return face
    if cutout.width / 2 - cutout.radius > FULL_ROUND:
        return replace(face, openings=(*face.openings, _rounded_slot(hole, centre, along)))
    angle = 0.0 if cutout.round else round(math.degrees(math.atan2(along[1], along[0])), 2) % 180
    drilled = FaceHole(_point(centre), cutout.width, max(cutout.length - cutout.width, 0.0), angle)
    return replace(face, holes=(*face.holes, drilled))


def _rounded_slot(hole: WeldHole, centre: Floats, along: Floats) -> Contour:
    """Return the clockwise contour of a slot with square ends and rounded corners."""
    radius, axes = hole.cutout.radius, floats([along, along[::-1] * (-1, 1)])
    x, y = hole.cutout.length / 2, hole.cutout.width / 2
    half = floats([(radius - x, y), (x - radius, y), (x, y - radius), (x, radius - y)])
    corners = [_point(point) for point in centre + np.vstack([half, -half]) @ axes]
    edges = zip(corners, [*corners[1:], corners[0]], (0.0, -radius) * 4, strict=True)
    return Contour(tuple(Edge(*edge) for edge in edges if edge[0] != edge[1]))


def _bounds_of_faces(shape: PartShape) -> Floats:
    """Return the corners of the box round a described part. Only a plate's height can have changed."""
    left, bottom, right, top = shapely.total_bounds([face.outline.polygon for face in shape.faces])
    low, high = (bottom, top) if shape.kind == "plate" else (0.0, shape.profile.height)
    bounds = floats([(left, low, 0), (right, high, shape.profile.width)])
    uncut = floats([(0, 0, 0), (shape.length, shape.profile.height, shape.profile.width)])
    return np.where(np.abs(bounds - uncut) < SAME_MOVE / 2, uncut, bounds)


def _bounds_of_solid(shape: PartShape, solid: Solid) -> Floats:
    return floats([(solid.bounds[0, 0], 0, 0), (solid.bounds[1, 0], shape.profile.height, shape.profile.width)])


def _from_corner(shape: PartShape, bounds: Floats) -> PartShape:
    """Return a shape with its origin at the lowest corner of these bounds, and with their length and height."""
    length, height, _ = np.ptp(bounds, axis=0).tolist()
    return replace(
        shape,
        frame=Frame(shape.frame.to_world(bounds[0]), shape.frame.axes),
        profile=replace(shape.profile, height=height),
        length=length,
        faces=tuple(_moved_face(face, -bounds[0, face.axes[:2]]) for face in shape.faces),
    )


def _moved_face(face: Face, by: Floats) -> Face:
    if not by.any():
        return face

    def moved(point: Point) -> Point:
        return _point(point + by)

    outline, *openings = (_moved_contour(contour, moved) for contour in (face.outline, *face.openings))
    holes = tuple(replace(hole, centre=moved(hole.centre)) for hole in face.holes)
    return replace(face, outline=outline, openings=tuple(openings), holes=holes)


def _moved_contour(contour: Contour, moved: Callable[[Point], Point]) -> Contour:
    return Contour(tuple(replace(edge, start=moved(edge.start), end=moved(edge.end)) for edge in contour.edges))


def _point(values: Floats) -> Point:
    return float(values[0]), float(values[1])
