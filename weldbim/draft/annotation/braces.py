"""Where each end of a brace or a diagonal lands on a member, which a fitter marks along that member."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from weldbim.draft.annotation.footing import LEANS, foot_of
from weldbim.geometry.vectors import Floats, cosine, cross
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

IN_LINE = cosine(5)  # a part that lies more nearly along a member does not brace it
AT_END = 0.2  # of a brace's length: a joint that is further than this from its middle is at an end
LONG_FLAT = 5.0  # times its width: a plate as long as this is a member, such as a built-up girder's flange
EQUALLY_FAR = 0.02  # mm: corners that differ by less along a member are on one edge, to the accuracy of a model


@dataclass(frozen=True, eq=False)
class Toe:
    """The edge at which the outer face of a brace meets a member, on the open side of the angle between them."""

    brace: Part
    member: Part
    corners: Floats


def toes_along(assembly: Assembly, direction: Floats, within: float) -> list[Toe]:
    """Return the toes on the members that lie along a direction, to within the angle that has this cosine."""
    return [toe for toe in brace_toes(assembly) if abs(toe.member.solid.lengthwise @ direction) > within]


def brace_toes(assembly: Assembly) -> Iterator[Toe]:
    """Yield a toe for each end of a section that lands on a member on a skew."""
    for joint in (joint for joint in assembly.joints if joint.welds):
        brace, member = (assembly.parts[assembly.index[part_id]] for part_id in joint.parts)
        if brace is assembly.parts[0] or brace.solid.plate_normal is not None or not _is_member(member):
            continue
        own, along = brace.solid.lengthwise, member.solid.lengthwise
        if not LEANS < abs(own @ along) < IN_LINE:
            continue
        foot = foot_of(assembly, brace, [member])
        points = foot if len(foot) else np.vstack([weld.run.path for weld in joint.welds])
        from_middle = (points.mean(axis=0) - brace.solid.centroid) @ own
        if abs(from_middle) > AT_END * np.ptp(brace.solid.vertices @ own):
            reach = points @ along * np.sign(from_middle * (own @ along))
            yield Toe(brace, member, points[reach > reach.max() - EQUALLY_FAR])


def _is_member(part: Part) -> bool:
    solid = part.solid
    if solid.plate_normal is None:
        return True
    length, width = np.ptp(
        solid.vertices @ np.array([solid.lengthwise, cross(solid.plate_normal, solid.lengthwise)]).T, axis=0
    )
    return bool(length > LONG_FLAT * width)
