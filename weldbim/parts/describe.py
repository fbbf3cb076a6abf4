"""From a part's solid to its description."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from weldbim.geometry.plane_shapes import crossings
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Span, X, cosine, cross, dot, floats, norm, unit
from weldbim.model.parts import Part
from weldbim.parts.exactness import is_exact
from weldbim.parts.frames import bar_axes, plate_axes, usual_frame
from weldbim.parts.holes import with_bolt_holes
from weldbim.parts.profiles import end_view, is_bent, profile_of, web_area
from weldbim.parts.round_tubes import round_tube
from weldbim.parts.shapes import EndCut, FaceName, Flaw, PartShape, Profile, axes_of
from weldbim.parts.walls import Wall, WallTracer

# Of the thickness: a wall is sliced first where no bevel is likely to end, and then through a shallow one on each side.
SLICES = (0.487, 0.03, 0.97)
BROAD_FACE = 0.55  # of its outline: a plate has a face this large. The sides of a round or a six-sided bar are smaller
THICKEST_PLATE = 1.05  # times its breadth: anything deeper is a bar that is seen from its end
SAME_PLANE = cosine(0.2)  # the faces of one flat cut are turned less than this from each other
IN_PLANE = 0.1  # mm: and lie this near one plane
WHOLE_END = 0.985  # of the section's area: a flat cut that takes in this much is the whole end
SAME_VOLUME = 2e-4  # a round tube that lacks a smaller share of its volume has nothing cut from it
LEAST_ROLL = 1e-3  # a direction with less than this across a tube does not tell how to roll it
SQUARE = 0.02  # degrees: an end that is less out of square is square


def describe_part(part: Part) -> PartShape:
    """Describe a part from its solid and its bolt holes. The frame is in the coordinates that the part is in.

    Where no description is exact, the likeliest is returned with its flaw.
    """
    tried = []
    for shape in _descriptions(part):
        if shape.flaw in (None, Flaw.SKEW_HOLE, Flaw.UNKNOWN_SLOT):
            return shape
        tried.append(shape)
    return tried[0]


def _descriptions(part: Part) -> Iterator[PartShape]:
    """Yield the ways of describing a part, the likeliest first."""
    solid = part.solid
    if solid.plate_normal is not None:
        yield from _as_plate(part, solid.plate_normal)
    bar = _as_stock(part)
    if bar.kind == "pipe":
        bar = _rolled(part, bar)
        yield _as_pipe(part.seen_from(bar.frame), bar)
    elif bar.kind != "other":
        yield from (_traced(part.seen_from(bar.frame), bar, share) for share in SLICES)
    elif solid.plate_normal is None:
        # A plate that is much bevelled, or a block, is thinner in places than its faces are apart.
        blocks = _as_plate(part, solid.surface.normals[np.argmax(solid.surface.areas)])
        yield from (block for block in blocks if block.exact)
    yield bar


def _as_plate(part: Part, normal: Floats) -> Iterator[PartShape]:
    frame = usual_frame(part.solid, part.holes, plate_axes(part.solid, normal, part.holes))
    own = part.seen_from(frame)
    length, height, thickness = own.solid.bounds[1].tolist()
    profile = Profile("plate", height, thickness, thickness, thickness, outline=shapely.box(0, 0, height, thickness))
    surface = own.solid.surface
    sides = [surface.areas[surface.normals[:, 2] * way > SAME_PLANE].sum() for way in (1, -1)]
    seen = surface.areas @ np.abs(surface.normals[:, 2]) / 2
    if max(sides) > BROAD_FACE * seen and thickness < THICKEST_PLATE * height:
        yield from (_traced(own, PartShape(frame, profile, length), share) for share in SLICES)


def _as_stock(part: Part) -> PartShape:
    """Return the bar that a part is cut from, in the usual one of the frames in which it lies as its kind must."""
    solid = part.solid
    choices = bar_axes(solid)
    seen = end_view(solid, choices[0])
    if seen.is_empty:  # it is thinner than an export's rounding
        seen = shapely.multipoints((solid.vertices - solid.middle) @ choices[0][1:].T).envelope

    def profile_in(axes: Floats) -> Profile:
        turned = shapely.transform(seen, lambda points: points @ choices[0][1:] @ axes[1:].T)
        return profile_of(shapely.transform(turned, lambda points: points - points.min(axis=0)))

    profiles = [(axes, profile_in(axes)) for axes in choices]
    fitting = [(axes, one) for axes, one in profiles if one.kind != "other"]
    if not fitting or is_bent(solid, choices[0][0]):
        upright = [(axes, one) for axes, one in profiles if one.height > one.width - IN_PLANE]
        fitting = [(axes, Profile("other", one.height, one.width, outline=one.outline)) for axes, one in upright]
    frame = usual_frame(solid, part.holes, [axes for axes, _ in fitting])
    profile = next(profile for axes, profile in fitting if axes is frame.axes)
    return PartShape(frame, profile, float(np.ptp(frame.to_local(solid.vertices)[:, 0])), flaw=Flaw.SECTION)


def _rolled(part: Part, bar: PartShape) -> PartShape:
    """Roll a round tube about its axis, so that its cuts or else its bolt holes are seen square from the front."""
    own = part.seen_from(bar.frame)
    tube = round_tube(own.solid, bar.profile)
    up = tube.upright() if tube else None
    if up is None and own.holes:
        up = cross(X, own.holes[0].ends[1] - own.holes[0].ends[0])
    if up is None or norm(up[1:]) < LEAST_ROLL:
        return bar
    along, up = bar.frame.axes[0], unit(up * (0, 1, 1)) @ bar.frame.axes
    # The slot that is seen square goes on the left, where the dimensions across the tube stand.
    end = tube.slots[0].end if tube and tube.slots else None
    ways = (along, -along) if end is None else ((along, -along)[end],)
    choices = [floats([x, y, cross(x, y)]) for x in ways for y in (up, -up)]
    frame = usual_frame(part.solid, part.holes, choices)
    turn = bar.frame.axes[1:] @ frame.axes[1:].T
    outline = shapely.transform(bar.profile.outline, lambda points: points @ turn - (points @ turn).min(axis=0))
    return replace(bar, frame=frame, profile=replace(bar.profile, outline=outline))


def _as_pipe(own: Part, bar: PartShape) -> PartShape:
    centre = shapely.get_coordinates(bar.profile.outline.centroid)[0]
    planes = [_end_plane(own.solid, bar.profile, way) for way in (-1, 1)]
    reaches = [(plane[1] - plane[0][1:] @ centre) / plane[0][0] for plane in planes if plane]
    is_plain = len(reaches) == 2 and not own.holes
    if is_plain:
        area = own.solid.surface.areas @ np.abs(own.solid.surface.normals[:, 0]) / 2
        is_plain = abs(own.solid.volume / (area * (reaches[1] - reaches[0])) - 1) < SAME_VOLUME
    return replace(bar, ends=_ends(own.solid, bar.profile), flaw=None if is_plain else Flaw.PIPE_CUT)


def _traced(own: Part, stock: PartShape, share: float) -> PartShape:
    """Trace each wall of a part that is in its own frame, slicing it at a share of its thickness."""
    tracers = [WallTracer(own.solid, wall) for wall in _walls(stock.profile, share)]
    if not all(tracer.pieces for tracer in tracers):
        return replace(stock, flaw=Flaw.CUT)
    traced = replace(stock, faces=tuple(tracer.face() for tracer in tracers), ends=_ends(own.solid, stock.profile))
    if not all(one.polygon.is_valid for face in traced.faces for one in (face.outline, *face.openings)):
        return replace(traced, faces=tuple(tracer.sliced_face() for tracer in tracers), flaw=Flaw.CUT)
    faces, flaw = with_bolt_holes(traced.faces, own.holes)
    if any(len(tracer.pieces) > 1 for tracer in tracers):
        flaw = Flaw.PIECES
    elif not is_exact(traced, own.solid):
        flaw = Flaw.CUT
    return replace(traced, faces=faces, flaw=flaw)


def _walls(profile: Profile, share: float) -> list[Wall]:
    height, width, web, flange = profile.height, profile.width, profile.web, profile.flange
    if profile.kind == "plate":
        return [Wall("front", width, 0.0, (1 - share) * width)]
    _, back, _, front = web_area(profile).bounds
    sides: dict[FaceName, Span] = {"front": (front, back), "top": (height, height - flange), "bottom": (0.0, flange)}
    if profile.kind == "box":
        sides |= {"front": (width, width - web), "back": (0.0, web)}
    if profile.kind == "angle":
        del sides["top"]
    walls = []
    for name, (near, far) in sides.items():
        level, is_flange = near + share * (far - near), axes_of(name)[2] == 1
        steel = crossings(profile.outline, 0 if is_flange else 1, level)
        walls.append(Wall(name, near, far, level, (steel[0][0], steel[-1][1]), profile.outline))
    return walls


def _ends(solid: Solid, profile: Profile) -> tuple[EndCut | None, EndCut | None]:
    def end_cut(way: int) -> EndCut | None:
        plane = _end_plane(solid, profile, way)
        if not plane:
            return None
        angles = [math.degrees(math.atan(across / plane[0][0])) for across in plane[0][1:]]
        return EndCut(*(angle if abs(angle) > SQUARE else 0.0 for angle in angles))

    return end_cut(-1), end_cut(1)


def _end_plane(solid: Solid, profile: Profile, way: int) -> tuple[Floats, float] | None:
    """Return the normal and the offset of the plane that the whole of one end lies in, if there is one."""
    surface = solid.surface
    seen = surface.areas * surface.normals[:, 0] * way
    normal = surface.normals[np.argmax(seen)]
    offsets = dot(surface.face_points, normal)
    offset = float(offsets[np.argmax(seen)])
    in_plane = (surface.normals @ normal > SAME_PLANE) & (np.abs(offsets - offset) < IN_PLANE)
    return (normal, offset) if seen[in_plane].sum() > WHOLE_END * profile.outline.area else None
