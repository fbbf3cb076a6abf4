"""Bolts, nuts, washers and anchors, told by their shape."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.repair import merge, shells
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Bools, Floats, dot, norm, square_to, unit
from weldbim.model.parts import Bolt
from weldbim.read.bolt_bodies import drawn_hole, round_centre, sunk_head

LARGEST_NUT = 120.0  # mm across: an M64 washer
THICKEST_ROD = 70.0  # mm: an M64 anchor, with some to spare
WIDEST_WASHER, THICKEST_WASHER = 67.0, 6.0  # mm, for an M36: a larger ring is a plate unless it is named
CLEARANCE = 2.0  # mm: a hole's size over its bolt, where the file gives none
COAXIAL = 1.5  # mm: how far a nut or a washer may lie off its bolt's axis
SHANK_REACH, PIECE_REACH = 3, 2  # radii of each, summed: how far past a shank's end its head or nut may lie
SMALLEST_BORE = 2.0  # mm of radius: a corner nearer the axis is the middle of a solid end, and no hole

AXIS_TRIALS = 300  # the largest triangles whose normals are tried as the axis, which bounds the work
SQUARE, PARALLEL = 0.01, 0.9999  # cosines between a normal and a trial axis: each is within a degree
SIDE_FACE = 0.05  # cosine: a face whose normal is within 3° of square to the axis is a side
EQUAL_SIDES = 1.2  # the largest side's area over the smallest's, in a regular polygon
TALLEST_NUT = 2.5  # height over radius: anything taller is a bar or a sleeve
TALLEST_RING = 0.5  # height over radius, where the wall is thin: anything taller is a piece of tube
NARROWEST_BORE, WIDEST_BORE = 0.3, 0.7  # bore over radius, between which lie those of nuts and washers
CURVED_SHARE = 0.3  # of a rod's surface at least is curved; a plate's holes come to less
SOLID_SHARE = 0.6  # a rod's thickness over 4V/A is more than this; a tube's 4V/A is two walls, so its is a half

_NUT = re.compile(r"(?<![a-z])(nuts?|washers?|moer|ring|mutter|scheibe|[eé]crou|rondelle|tuerca)(?![a-z])", re.I)
_BOLT = re.compile(r"(?<![a-z])(bolts?|bout|schraube|boulon|tornillo)(?![a-z])", re.I)
_ANCHOR = re.compile(r"anchor|anker|ancrage|anclaje|(?<![a-z])studs?(?![a-z])|(?<=[/ ])(4\.6|8\.8|10\.9)$", re.I)


@dataclass(frozen=True, eq=False)
class Turned:
    """A shape seen as a body round an axis: the axis's two ends, and its corners' greatest and least radius."""

    ends: Floats
    radius: float
    bore: float

    @cached_property
    def height(self) -> float:
        """The length along the axis."""
        return float(norm(self.ends[1] - self.ends[0]))

    @cached_property
    def axis(self) -> Floats:
        """The unit vector from the first end to the second."""
        return unit(self.ends[1] - self.ends[0])


def as_turned(solid: Solid) -> Turned:
    """Measure a solid as a body round an axis. Open shells will do.

    The axis is the normal to which most of the surface is either parallel or square.
    """
    normals, areas = unit(solid.area_vectors), norm(solid.area_vectors)
    trials = normals[np.argsort(-areas)[:AXIS_TRIALS]]
    facing = np.abs(trials @ normals.T)
    axis = trials[np.argmax(((facing < SQUARE) | (facing > PARALLEL)) @ areas)]
    offsets = solid.vertices - solid.vertices.mean(axis=0)
    heights, radii = offsets @ axis, norm(square_to(offsets, axis))
    ends = solid.vertices.mean(axis=0) + np.outer([heights.min(), heights.max()], axis)
    return Turned(ends, float(radii.max()), float(radii.min()))


def is_hardware(solid: Solid, words: str) -> bool:
    """Tell whether a part is a bolt, a nut, a washer or an anchor.

    Small hexagons and rings are hardware by shape. A name counts only where the shape bears it out.
    """
    if (_ANCHOR.search(words) or _BOLT.search(words)) and _is_rod(solid):
        return True
    if norm(solid.bounds[1] - solid.bounds[0]) > 2 * LARGEST_NUT:
        return False
    turned = as_turned(solid)
    if max(2 * turned.radius, turned.height) > LARGEST_NUT:
        return False
    sides = _equal_sides(solid, turned.axis)
    if sides == 6 and turned.height < TALLEST_NUT * turned.radius:
        return True
    if sides > 4 and _NUT.search(words):
        tallest = TALLEST_NUT if turned.bore < WIDEST_BORE * turned.radius else TALLEST_RING
        return turned.height < tallest * turned.radius
    thin = turned.height <= THICKEST_WASHER and 2 * turned.radius <= WIDEST_WASHER
    return sides > 6 and thin and NARROWEST_BORE < turned.bore / turned.radius < WIDEST_BORE


def is_named_bolt(solid: Solid, words: str) -> bool:
    """Tell whether a part is called a bolt, and has the shape of one."""
    return bool(_BOLT.search(words)) and _is_rod(solid)


def _is_rod(solid: Solid) -> bool:
    """Tell whether a solid is no plate and no tube: much of it is curved, and it is slim and solid."""
    surface, diameter = solid.surface, 4 * solid.volume / solid.area
    curved = surface.areas[surface.curved].sum() > CURVED_SHARE * solid.area
    tube = any(circle.whole and circle.ring.inner and circle.radius > diameter for circle in surface.circles)
    return bool(curved) and not tube and diameter < min(THICKEST_ROD, solid.thickness / SOLID_SHARE)


def _equal_sides(solid: Solid, axis: Floats) -> int:
    """Count the faces that look outwards, square to the axis, if they are all about one size; otherwise return 0."""
    surface = solid.surface
    outwards = dot(surface.normals, surface.face_points - solid.centroid) > 0
    areas = surface.areas[outwards & (np.abs(surface.normals @ axis) < SIDE_FACE)]
    return len(areas) if len(areas) and areas.max() < EQUAL_SIDES * areas.min() else 0


def split_bolts(group_id: str, solid: Solid, diameter: float | None, hole_diameter: float | None) -> list[Bolt]:
    """Return the bolts in one fastener element. A diameter that is not stated is measured."""
    bodies = shells(solid)
    body_of = dict(zip(_each_turned(bodies), bodies, strict=True))
    pieces = [turned for turned in body_of if turned.height > 0]
    stacks = [{piece: body_of[piece] for piece in stack} for stack in _stack_by_axis(pieces)]
    bolts: list[Bolt] = []
    for number, like in enumerate(like_solids([merge(list(stack.values())) for stack in stacks])):
        if like.first == number:
            bolts.append(_bolt(f"{group_id}/{number}", stacks[number], diameter, hole_diameter))
        else:
            bolts.append(replace(bolts[like.first].seen_from(like.moved.inverse), id=f"{group_id}/{number}"))
    return bolts


def _bolt(bolt_id: str, stack: dict[Turned, Solid], diameter: float | None, hole_diameter: float | None) -> Bolt:
    """Measure one bolt from its pieces, of which the first is its shank."""
    shank = next(iter(stack))
    reach = np.concatenate([(piece.ends - shank.ends[0]) @ shank.axis for piece in stack])
    ends = shank.ends[0] + np.outer([reach.min(), reach.max()], shank.axis)
    nominal = diameter or 2 * min(piece.bore if piece.bore > SMALLEST_BORE else piece.radius for piece in stack)
    clear = hole_diameter or nominal + CLEARANCE
    holes = tuple(filter(None, (drawn_hole(body, shank.axis, nominal) for body in stack.values())))
    head = next(filter(None, (sunk_head(body, ends, nominal, clear) for body in stack.values())), None)
    return Bolt(bolt_id, ends, nominal, clear, holes=holes, head=head)


def _stack_by_axis(pieces: list[Turned]) -> list[list[Turned]]:
    """Gather each bolt's shank, head, nuts and washers. The longest piece, its shank, comes first."""
    waiting, stacks = sorted(pieces, key=lambda piece: -piece.height), []
    while waiting:
        shank, *others = waiting
        on_shank = _on_shank(others, shank)
        stacks.append([shank, *compress(others, on_shank)])
        waiting = list(compress(others, ~on_shank))
    return stacks


def _each_turned(pieces: list[Solid]) -> Iterator[Turned]:
    """Measure each piece. The bolts of a group are mostly one shape, moved, so each shape is measured once."""
    known: dict[bytes, tuple[Floats, Turned]] = {}
    for piece in pieces:
        start = piece.vertices[0]
        shape = ((piece.vertices - start).round(2) + 0.0).tobytes()
        if shape not in known:
            known[shape] = start, _centred(piece)
        first, turned = known[shape]
        yield Turned(turned.ends + (start - first), turned.radius, turned.bore)


def _centred(piece: Solid) -> Turned:
    """Measure a piece of a bolt, about the centre of its circle if it has one."""
    turned = as_turned(piece)
    centre = round_centre(piece, turned.axis) if turned.height > 0 else None
    if centre is None:
        return turned
    radii = norm(square_to(piece.vertices - centre, turned.axis))
    return Turned(turned.ends + square_to(centre - turned.ends[0], turned.axis), float(radii.max()), float(radii.min()))


def _on_shank(pieces: list[Turned], shank: Turned) -> Bools:
    """Tell, for each piece, whether it lies on a shank's axis and within its reach."""
    offsets = np.array([piece.ends for piece in pieces]).reshape(-1, 2, 3) - shank.ends[0]
    reach = offsets @ shank.axis
    slack = SHANK_REACH * shank.radius + PIECE_REACH * np.array([piece.radius for piece in pieces])
    beside = (reach.min(axis=1) < shank.height + slack) & (reach.max(axis=1) > -slack)
    return beside & (norm(square_to(offsets, shank.axis)).max(axis=1) < COAXIAL)
