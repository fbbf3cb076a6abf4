"""What fixes each part's place for the fitter: the faces that it sits against, and the figures given so far."""

from collections.abc import Collection
from itertools import takewhile

import numpy as np

from weldbim.geometry.vectors import Floats, Ints, dot, norm, unit
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

FIT_UP = 2.1  # mm: a part this near a face is pushed up to it, or centred in the gap, and needs no figure
FLUSH = 0.75  # mm: edges this near each other are set flush
FACING = -0.9999  # cosine, 0.8°: faces this near to opposite lie against each other
LEAST_SEAT = 100.0  # mm²: a smaller face is a chamfer or a toe, and no part is set by it
NEW_DIRECTION = 0.5  # sine, 30°: a figure nearer than this to what is known already would place a part poorly


class SettingOut:
    """The directions along which each part's place is known. Three that differ fix it, given its angle."""

    def __init__(self, assembly: Assembly) -> None:
        self.main, *self.attached = fitting_order(assembly)
        self._known: dict[Part, list[Floats]] = {part: [] for part in self.attached}
        self._hosts: dict[Part, Part] = {}
        for count, part in enumerate(self.attached):
            touched = [
                other for other in (self.main, *self.attached[:count]) if part.solid.near(other.solid.bounds, FIT_UP)
            ]
            seats = {other: normals for other in touched if len(normals := seat_normals(part, other))}
            self._hosts[part] = next(iter(seats), self.main)
            flush = [axis for other in (self.main, *seats) for axis in _flush_axes(part, other, other is self.main)]
            for direction in (*(normal for normals in seats.values() for normal in normals), *flush):
                self._add(part, direction)

    def host(self, part: Part) -> Part:
        """Return the part that this one is set on: the main part, unless it sits only against others."""
        return self._hosts.get(part, self.main)

    def fitted_before(self, part: Part) -> list[Part]:
        """Return the parts that are in place when this one is fitted."""
        return list(takewhile(lambda other: other is not part, (self.main, *self.attached)))

    def needs(self, part: Part, direction: Floats) -> bool:
        """Tell whether a figure along a direction is still wanted to place a part."""
        return part in self._known and bool(norm(self._unknown(part, direction)) > NEW_DIRECTION)

    def give(self, part: Part, direction: Floats, apart: Collection[Part] = ()) -> None:
        """Record a figure that places a part. It also serves the like parts in line with it, except those `apart`."""
        reach = _reach(part, direction)
        for other in (other for other in self.attached if other.mark == part.mark and other not in apart):
            if np.abs(_reach(other, direction) - reach).max() < FLUSH:
                self._add(other, direction)

    def _add(self, part: Part, direction: Floats) -> None:
        if self.needs(part, direction):
            self._known[part].append(unit(self._unknown(part, direction)))

    def _unknown(self, part: Part, direction: Floats) -> Floats:
        """Return what is left of a direction when those that are known are taken out of it."""
        known = np.reshape(self._known[part], (-1, 3))
        return direction - (known @ direction) @ known


def fitting_order(assembly: Assembly) -> list[Part]:
    """Return the parts, main part first, so that each comes after one that it is welded to where there is one."""
    order, waiting = [assembly.parts[0]], [part for part in assembly.parts[1:] if not part.hardware]
    while waiting:
        fitted = {part.id for part in order}
        joined = {part_id for joint in assembly.joints if fitted.intersection(joint.parts) for part_id in joint.parts}
        order += [part for part in waiting if part.id in joined] or waiting[:1]
        waiting = [part for part in waiting if part not in order]
    return order


def _reach(part: Part, direction: Floats) -> Floats:
    along = part.solid.vertices @ direction
    return np.array([along.min(), along.max()])


def _flush_axes(part: Part, other: Part, lengthwise: bool) -> list[Floats]:
    """Return the axes along which a part ends flush with another. The member's own counts only if `lengthwise`."""
    flush = np.flatnonzero((np.abs(part.solid.bounds - other.solid.bounds) < FLUSH).any(axis=0))
    return [np.eye(3)[axis] for axis in flush if lengthwise or axis > 0]


def seat_normals(part: Part, other: Part) -> Floats:
    """Return the normals of the flat faces of a part that lie against flat faces of another."""
    own, theirs = part.solid.surface, other.solid.surface
    first, second = _flat_faces(part), _flat_faces(other)
    rows, columns = np.nonzero(own.normals[first] @ theirs.normals[second].T < FACING)
    first, second = first[rows], second[columns]
    normals, boxes, other_boxes = own.normals[first], own.face_bounds[first], theirs.face_bounds[second]
    gaps = dot(theirs.face_points[second] - own.face_points[first], theirs.normals[second])
    overlaps = np.minimum(boxes[:, 1], other_boxes[:, 1]) - np.maximum(boxes[:, 0], other_boxes[:, 0])
    over = (overlaps > -FIT_UP).all(axis=1) & ((overlaps > FLUSH).sum(axis=1) >= 2)
    return normals[over & (np.abs(gaps) < FIT_UP)]


def _flat_faces(part: Part) -> Ints:
    surface = part.solid.surface
    return np.flatnonzero(~surface.curved & (surface.areas > LEAST_SEAT))
