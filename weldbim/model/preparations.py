"""How the edges of a groove weld are cut, at the true angle of their joint.

A wall's skew is how far it leans away from the welder: the angle between its face and the plane of the joint, less 90°.
A square end on a wall with a skew already stands open by that much, so the bevel is only what is left of the groove.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

Root = Literal["open", "sealed", "backed"]

FLATTEST_BEVEL = 60.0  # degrees from a square end: a torch cuts a flatter bevel badly, and its edge burns away
NARROWEST_GROOVE = 30.0  # degrees: the least of AWS D1.1's prequalified bevels, so that an electrode reaches the root
ANGLE_SLACK = 0.5  # degrees: an angle that misses a limit by less is rounded to it on the sheet
# For a corner under so many degrees, the mm at its root that are not fused: the most that AWS D1.1 takes off as Z loss.
UNFUSED_IN_CORNER = ((45.0, 10.0), (60.0, 3.0), (math.inf, 0.0))


@dataclass(frozen=True)
class Preparation:
    """How the edges of a groove weld are cut. `angle` is the whole included angle, with any natural opening."""

    angle: float
    root_face: float
    gap: float
    radius: float = 0.0
    double: bool = False
    root: Root = "open"  # sealed by a run from the far side, or laid on a backing strip
    depth: float | None = None  # of each groove, where penetration is partial

    def bevel(self, skew: float, faces: int) -> float:
        """Return the angle from a square end at which each of the groove's prepared faces is cut."""
        return self.angle / faces - skew

    def at_skew(self, skew: float, faces: int) -> "Preparation":
        """Return the nearest preparation that can be cut at this skew. An end that is left square has no root face."""
        if not self.angle:
            return self
        if self.bevel(skew, faces) < ANGLE_SLACK:
            root_face = 0 if self.depth is None else self.root_face
            return replace(self, angle=round(faces * skew), root_face=root_face, radius=0.0)
        if skew < 0 and self.bevel(skew, faces) > FLATTEST_BEVEL + ANGLE_SLACK:
            return replace(self, angle=round(faces * (FLATTEST_BEVEL + skew)))
        return self

    def area(self, thickness: float, skew: float, faces: int) -> float:
        """Return the cross-section of the weld metal, filled flush with the faces of a wall of this thickness."""
        skews = (skew, -skew) if self.double else (skew,)
        depth = (thickness - self.root_face) / len(skews) if self.depth is None else self.depth
        radius = min(self.radius, depth)
        sloping = depth - radius
        widening = sum(_tan(self.bevel(one, faces)) + _tan(one) for one in skews)
        at_root = len(skews) * (radius * sloping + math.pi * radius**2 / 4)
        # A root face is square to its wall, so on a skew it stands off the joint, and the groove on one side with it.
        stand_off = self.root_face * abs(_tan(skew)) if self.angle else 0.0
        behind = self.root_face / 2 if self.depth is None else 0.0
        wedge = stand_off * (behind + (depth if max(skews) > 0 else 0.0))
        in_gap = self.gap * thickness / math.cos(math.radians(skew))
        return faces * (sloping**2 * widening / 2 + at_root + wedge) + in_gap


def corner_angle(skew: float, faces: int) -> float:
    """Return the angle between the two parts on the welder's side. At a mitre, both walls have the skew."""
    return faces * (90 + skew)


def is_too_sharp_to_bevel(skew: float, faces: int) -> bool:
    """Tell whether even the flattest bevel would leave a groove too narrow for an electrode."""
    return faces * (FLATTEST_BEVEL + skew) < NARROWEST_GROOVE - ANGLE_SLACK


def unfused_depth(angle: float) -> float:
    """Return how much of the root of a sharp corner a weld cannot be relied on to fuse."""
    return next(depth for below, depth in UNFUSED_IN_CORNER if angle < below - ANGLE_SLACK)


def filled_corner(angle: float, throat: float) -> Preparation:
    """Return a sharp corner as its own groove: uncut, and filled deep enough to leave this throat."""
    return Preparation(angle=round(angle), root_face=0, gap=0, depth=math.ceil(round(throat + unfused_depth(angle), 1)))


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))
