"""The parts round an assembly, in its axes: what each is linked to, and whether it is a member or a fitting."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from weldbim.connections.body import Body
from weldbim.connections.links import Link, Links, Welded
from weldbim.connections.pair import END_ON, cosine
from weldbim.connections.supports import LARGEST_CLEAT, LARGEST_PLATE
from weldbim.geometry.vectors import WORLD, Floats, Frame
from weldbim.model.parallel_map import R
from weldbim.model.parts import Part

NEAR_END = 0.25  # of a member's length, or its own depth if that is more: a link within this is at its end
EDGE_ON = 0.85  # the cosine, about 32°, between a plate's normal and a face's, below which it meets that face edge on
SLENDER = 4.0  # a section this many times longer than it is wide is a member, however short it is
SHORT_BEAM = 1.5  # and so is a channel this many times longer than it is deep


@dataclass(frozen=True, eq=False)
class Held:
    """A part that is welded or bolted to the one in question."""

    body: Body
    link: Link

    @cached_property
    def points(self) -> Floats:
        """The corners of the welds, or the bolts."""
        return self.body.frame.to_local(self.link.points)

    @cached_property
    def centre(self) -> Floats:
        """The middle of the welds or the bolts."""
        return self.body.frame.to_local(self.link.centre)

    @cached_property
    def normal(self) -> Floats:
        """The normal of the faces that meet there, one way or the other."""
        return self.body.frame.axes @ self.link.normal

    @property
    def welded(self) -> bool:
        """Whether the link is a weld, and not bolts."""
        return isinstance(self.link, Welded)

    @property
    def lies_flat(self) -> bool:
        """Whether the two parts are face to face: bolted, or lapped."""
        return not isinstance(self.link, Welded) or all(line.form == "lap" for line in self.link.joint.lines)

    @property
    def at_its_end(self) -> bool:
        """Whether the link is near one end of this part, which does not run on past it."""
        return self.body.overhangs(self.points)[0] < max(NEAR_END * self.body.length, self.body.width)

    def meets_edge_of(self, plate: Body) -> bool:
        """Tell whether the plate is welded to this part with its edge."""
        return self.welded and plate.normal is not None and cosine(self.normal, plate.normal) < EDGE_ON

    def is_across_end_of(self, member: Body) -> bool:
        """Tell whether the member is welded to this part with its end."""
        is_end_on = self.welded and cosine(self.normal, member.axis) > END_ON
        return is_end_on and member.overhangs(self.points)[0] < member.width

    def extent(self, way: Floats) -> float:
        """Return how far the welds or the bolts reach in a direction."""
        return float(np.ptp(self.points @ way))


class Steelwork:
    """A job's parts as they are seen from one instance of an assembly. Each is worked out once.

    What does not hang on the axes is worked out in `whole`, which is in the model's own and serves every assembly.
    """

    def __init__(self, links: Links, frame: Frame = WORLD, whole: "Steelwork | None" = None) -> None:
        self.links, self.frame, self.whole = links, frame, whole or self
        self._bodies: dict[str, Body] = {}
        self._held: dict[str, list[Held]] = {}
        self._known: dict[tuple[object, str], Any] = {}

    def once(self, work: Callable[["Steelwork", Body], R], body: Body) -> R:
        """Return what some work finds about a part, in the model's axes. It is done once for the whole job."""
        whole, key = self.whole, (work, body.id)
        if key not in whole._known:
            whole._known[key] = work(whole, whole.body(body.modelled))
        return whole._known[key]

    @cached_property
    def _bounds_of_parts(self) -> tuple[list[Part], Floats]:
        parts = list(self.links.parts.values())
        return parts, np.array([part.solid.bounds for part in parts])

    def body(self, part: Part) -> Body:
        """Return a part in the assembly's axes."""
        if part.id not in self._bodies:
            self._bodies[part.id] = Body(self.links.parts.get(part.id, part), self.frame)
        return self._bodies[part.id]

    def linked_to(self, body: Body, *, but: Body | None = None) -> list[Held]:
        """Return the parts that are welded or bolted to one."""
        if body.id not in self._held:
            parts = self.links.parts
            found = self.links.of(body.id) if body.id in parts else {}
            self._held[body.id] = [Held(self.body(parts[one]), link) for one, link in found.items() if one in parts]
        return [one for one in self._held[body.id] if one.body is not but]

    def linked_near(self, body: Body, point: Floats, reach: float) -> list[Held]:
        """Return those of the parts linked to one whose welds or bolts come within reach of a point, along its axis."""
        held, middles, halves = self.once(Steelwork._links_along, body)
        station = self.frame.to_world(point) @ body.modelled.solid.lengthwise
        near = (held[index] for index in np.flatnonzero(np.abs(middles - station) - halves < reach))
        return [Held(self.body(one.body.modelled), one.link) for one in near]

    def _links_along(self, body: Body) -> tuple[list[Held], Floats, Floats]:
        """Return a part's links, with the station of each one's middle and half of its extent."""
        held = self.linked_to(body)
        middles = np.array([one.centre @ body.axis for one in held])
        return held, middles, np.array([one.extent(body.axis) / 2 for one in held])

    def are_linked(self, first: Body, second: Body) -> bool:
        """Tell whether two parts are welded or bolted together."""
        return {first.id, second.id} <= self.links.parts.keys() and second.id in self.links.of(first.id)

    def has_member_within(self, reach: float, origins: Floats, ways: Floats) -> bool:
        """Tell whether any of some rays, in the model's axes, soon meets a member or a plate that is fixed to one."""
        low, high = origins.min(axis=0) - reach, origins.max(axis=0) + reach
        parts, bounds = self.whole._bounds_of_parts
        near = np.flatnonzero((bounds[:, 0] <= high).all(axis=1) & (bounds[:, 1] >= low).all(axis=1))
        met = [self.body(parts[one]) for one in near if parts[one].solid.clear_for(origins, ways).min() < reach]
        fixed_to = [one.body for body in met if body.is_plate for one in self.linked_to(body) if one.welded]
        return any(body.length > LARGEST_CLEAT and not body.is_plate for body in met + fixed_to)

    def is_member(self, body: Body) -> bool:
        """Tell whether a part is a beam, a column or a brace, or one plate of a girder, and not a fitting."""
        if body.is_plate:
            is_long = body.length > (LARGEST_CLEAT if body.is_elongated else LARGEST_PLATE)
            return is_long and not self.once(Steelwork._stands_along_a_longer_part, body)
        if body.length > min(LARGEST_CLEAT, SLENDER * body.width):
            return True
        return body.shape == "i" or (body.shape == "channel" and body.length > SHORT_BEAM * body.width)

    def _stands_along_a_longer_part(self, plate: Body) -> bool:
        """Tell whether a plate is long only as a deep fin plate or stiffener is: along the edge that it stands on."""
        return any(
            one.meets_edge_of(plate) and one.extent(plate.axis) > plate.length / 2
            for one in self.linked_to(plate)
            if one.body.length > 2 * plate.length
        )
