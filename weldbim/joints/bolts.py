"""Which bolts pass through which parts, and the holes in each part."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.proximity import near_pairs
from weldbim.geometry.solid import AT_FACE, Solid
from weldbim.geometry.vectors import Floats, Span, clip_spans, norm, plane_axes, square_to, unit
from weldbim.model.parts import Bolt, Hole, Part, Sink, SunkHead

BESIDE_HOLE = 1.7  # mm: steel is looked for this far outside a hole's rim
GRIP = 0.6  # mm of a wall that a bolt must span to pass through it
DEEPEST_HOLE = 150.0  # mm: anything longer is the bore of a tube
SAME_AXIS = 2.0  # mm: holes this close are one, or are in line. It is the usual clearance of a bolt
NEAR_BOLT = 1.0  # mm: a part is tried against the bolts that come this near its bounding box
SAME_DIAMETER = 0.3  # mm: a hole's facets may make it measure this much less than it is
FLUSH = 0.25  # mm: a sunk head that is this near a face is level with it
OFF_AXIS = 0.013  # mm from a hole's middle, so that no ray runs through a corner of a rod's mesh
BOLTS_AT_ONCE = 8  # tried against one part, which bounds the memory that a fine mesh takes

# Eight points round a hole, turned a little so that none lies in a face. Each is opposite the fourth after it.
_RING = np.array([[np.cos(turn), np.sin(turn)] for turn in np.arange(8) * np.pi / 4 + 0.1])


def drill(parts: Sequence[Part], bolts: Sequence[Bolt]) -> list[Part]:
    """Return the parts, each with its holes and the ids of the bolts through it."""
    near: dict[int, list[Bolt]] = {}
    for index, number in near_pairs([part.solid.bounds for part in parts], [bolt.bounds for bolt in bolts], NEAR_BOLT):
        near.setdefault(index, []).append(bolts[number])
    rays = {bolt: _rays_beside(bolt) for bolt in {bolt for own in near.values() for bolt in own}}
    crossed = {index: _bolts_through(parts[index].solid, own, rays) for index, own in near.items()}
    # A bolt that is drawn with its holes has no others: a wall that it meets elsewhere is only in the way of its tip.
    with_holes = {bolt for own in crossed.values() for bolt, wall in own if _drawn_hole(bolt, wall)}
    drilled = []
    for index, (part, holes) in enumerate(zip(parts, _cut_holes_of_each(parts), strict=True)):
        own = crossed.get(index, [])
        for hole in part.holes:  # those that a sketch shows, and that could not be cut
            _add_hole(holes, hole)
        for bolt, wall in own:
            if bolt not in with_holes or _drawn_hole(bolt, wall):
                _add_hole(holes, _bolt_hole(bolt, wall))
        drilled.append(replace(part, holes=tuple(holes), bolts=frozenset(bolt.id for bolt, _ in own)))
    return drilled


def _cut_holes_of_each(parts: Sequence[Part]) -> list[list[Hole]]:
    """Return the holes that are cut in each part. They are sought once in each shape."""
    found: list[list[Hole]] = []
    for index, like in enumerate(like_solids([part.solid for part in parts])):
        if like.first == index:
            found.append(cut_holes(parts[index].solid))
        else:
            found.append([replace(hole, ends=like.moved.to_world(hole.ends)) for hole in found[like.first]])
    return found


def _drawn_hole(bolt: Bolt, wall: Span) -> Hole | None:
    """Return the hole that the model draws with a bolt in one wall, if there is one."""
    for drawn in bolt.holes:
        low, high = sorted((drawn.ends - bolt.ends[0]) @ bolt.axis)
        if low < sum(wall) / 2 < high:
            return drawn
    return None


def _add_hole(holes: list[Hole], hole: Hole) -> None:
    """Add a bolt's hole to those of a part. One that is there already takes only the bolt's countersink."""
    middle = hole.middle
    for index, other in enumerate(holes):
        if math.dist(other.middle, middle) < SAME_AXIS:
            if hole.sink:
                holes[index] = replace(other, ends=hole.ends, sink=hole.sink)
            return
    holes.append(hole)


def _bolt_hole(bolt: Bolt, wall: Span) -> Hole:
    """Return the hole that a bolt needs in a wall: as the model draws it with the bolt, or else a plain round one."""
    axis = bolt.axis
    hole = Hole(bolt.ends[0] + np.outer(wall, axis), bolt.hole_diameter, cut=False, in_doubt=bolt.in_doubt)
    if drawn := _drawn_hole(bolt, wall):
        is_as_stated = abs(drawn.diameter - bolt.hole_diameter) < SAME_DIAMETER
        ends = hole.ends + square_to(drawn.ends[0] - bolt.ends[0], axis)
        hole = replace(hole, ends=ends, diameter=hole.diameter if is_as_stated else drawn.diameter, slot=drawn.slot)
    return _countersunk(hole, bolt.head) if bolt.head else hole


def _countersunk(hole: Hole, head: SunkHead) -> Hole:
    """Return a hole with the countersink for as much of a head as lies in its wall."""
    depths = (hole.ends - head.ends[0]) @ unit(head.ends[1] - head.ends[0])
    face, back = sorted(depths.tolist())
    face = 0.0 if abs(face) < FLUSH else face
    diameter = head.diameter - 2 * face * math.tan(math.radians(head.angle / 2))
    depth = min(float(norm(head.ends[1] - head.ends[0])), back) - face
    if back < GRIP or depth <= 0 or diameter < hole.diameter + SAME_DIAMETER:
        return hole
    return replace(hole, ends=hole.ends[np.argsort(depths)], sink=Sink(diameter, depth, head.angle))


def cut_holes(solid: Solid) -> list[Hole]:
    """Return the round holes that the model has cut in a solid, each once. The bore of a tube is not one."""
    surface = solid.surface
    holes: list[Hole] = []
    for circle in surface.circles:
        if not (circle.whole and circle.ring.inner and surface.convex[circle.edges].all()):
            continue
        inward = -surface.normals[circle.ring.face]
        rim = circle.centre + unit(circle.ring.points[0] - circle.centre) * (circle.radius + BESIDE_HOLE)
        depth = next((high for low, high in solid.spans(rim[None], inward[None])[0] if abs(low) < AT_FACE), np.inf)
        middle = circle.centre + inward * min(depth, DEEPEST_HOLE) / 2
        tube_end = surface.areas[circle.ring.face] < np.pi * circle.radius**2 and depth > circle.radius / 2
        if depth <= DEEPEST_HOLE and not tube_end and not _has_hole_at(holes, middle):
            holes.append(Hole(circle.centre + np.outer([0, depth], inward), 2 * circle.radius, cut=True))
    return holes


def holes_line_up(first: Part, second: Part, gap: float) -> bool:
    """Tell whether a hole in one part runs straight on into the other."""
    return any(
        norm(a.ends[:, None] - b.ends).min() < gap + SAME_AXIS
        and norm(square_to(b.ends - a.ends[0], unit(a.ends[1] - a.ends[0]))).max() < SAME_AXIS
        for a in first.holes
        for b in second.holes
    )


def passes_through_hole(rod: Part, part: Part) -> bool:
    """Tell whether a rod fills a hole in the part, which the model may show only by a bolt."""
    middles = np.array([hole.ends for hole in part.holes]).reshape(-1, 2, 3).mean(axis=1) + OFF_AXIS
    within = ((middles > rod.solid.bounds[0]) & (middles < rod.solid.bounds[1])).all(axis=1)
    for index in np.flatnonzero(within):
        hole, middle = part.holes[index], middles[index]
        axis = unit(hole.ends[1] - hole.ends[0])
        along, across = rod.solid.spans(np.array([middle, middle]), np.array([axis, plane_axes(axis)[0]]))
        if any(a < 0 < b for a, b in along) and any(a < 0 < b and b - a <= hole.diameter for a, b in across):
            return True
    return False


def _rays_beside(bolt: Bolt) -> Floats:
    """Return the origins, and then the directions, of the lines that run along a bolt just outside its hole."""
    origins = bolt.ends[0] + _RING @ plane_axes(bolt.axis) * (bolt.hole_diameter / 2 + BESIDE_HOLE)
    return np.array([origins, [bolt.axis] * len(origins)])


def _bolts_through(solid: Solid, bolts: Sequence[Bolt], rays: Mapping[Bolt, Floats]) -> list[tuple[Bolt, Span]]:
    """Return each wall of a solid that one of these bolts crosses, with that bolt."""
    found = []
    for start in range(0, len(bolts), BOLTS_AT_ONCE):
        batch = bolts[start : start + BOLTS_AT_ONCE]
        lines = solid.spans(*np.concatenate([rays[bolt] for bolt in batch], axis=1))
        for bolt, first in zip(batch, range(0, len(lines), len(_RING)), strict=True):
            found += [(bolt, wall) for wall in _walls_crossed(bolt, lines[first : first + len(_RING)])]
    return found


def _walls_crossed(bolt: Bolt, lines: list[list[Span]]) -> list[Span]:
    """Return the walls that the bolt crosses: steel on opposite sides of its hole, at the same place along it."""
    length = math.dist(*bolt.ends.tolist())
    walls: list[Span] = []
    for here, opposite in zip(lines[:4], lines[4:], strict=True):
        on_both = [shared for span in here for shared in clip_spans(opposite, *span)]
        for low, high in on_both:
            gripped = min(high, length) - max(low, 0) > GRIP and high - low <= DEEPEST_HOLE
            if gripped and not any(low < other_high and high > other_low for other_low, other_high in walls):
                walls.append((low, high))
    return walls


def _has_hole_at(holes: Sequence[Hole], middle: Floats) -> bool:
    return any(math.dist(hole.middle, middle) < SAME_AXIS for hole in holes)
