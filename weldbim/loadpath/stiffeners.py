"""Stiffeners inside a section, behind a flange force or a reaction.

What is put on the member's face is resolved into a force at each level of stiffeners. The levels take the direct force
equally, and its moment with any end of the connection that has no stiffener. At each level, the stiffeners share it
with the strip of web between them by their areas. Each takes its share in by the weld at that face, and gives it up
along the web.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from weldbim.connections.links import Link, Welded
from weldbim.connections.members import Member
from weldbim.connections.supports import ACROSS, Supports
from weldbim.geometry.vectors import Floats, cross, merge_spans, square_to, unit

SAME_WAY = 0.9  # the cosine from which a weld lies on the loaded face, or runs away from it
AT_THE_FACE = 110.0  # mm behind the loaded face, within which lies the weld that takes the force in
IN_FRONT = 1.0  # mm in front of that face, for rounding
BEYOND = 150.0  # mm past the outermost bolt or weld, within which a stiffener backs the connection
ONE_LEVEL = 30.0  # mm along the member
NEAR_FLANGE = 0.3  # of the connection's depth: a level this near its top or its bottom backs that flange
SPREAD = 5.0  # flange thicknesses of web that act with the stiffeners


class Edge(NamedTuple):
    """One welded edge of a stiffener."""

    joint: Welded
    middle: Floats
    length: float
    wall: float  # the thickness of what it is welded to


@dataclass(frozen=True, eq=False, kw_only=True)
class Stiffener:
    """One plate behind a loaded face."""

    id: str
    joints: tuple[Welded, ...]  # one to a rolled section; to a built-up one, a joint for each plate
    entry: Edge  # at that face
    far: Edge | None  # at the opposite face
    webs: tuple[Edge, ...]  # that run away from that face
    area: float  # of the plate, along its entry
    web_area: float

    @property
    def root(self) -> Floats:
        """The middle of its welds along the web."""
        return np.mean([web.middle for web in self.webs], axis=0)


def stiffener_forces(
    member: Member, links: Sequence[Link], supports: Supports, about: Floats
) -> Iterator[tuple[Stiffener, Floats]]:
    """Yield each stiffener behind some links on one face, with the matrix that gives its share of their load.

    The load and the share are both `about` a point.
    """
    link = links[0]
    along = member.frame.axes[0]
    if abs(link.normal @ along) > ACROSS:
        return
    out = unit(square_to(link.normal, along))
    out *= np.sign((link.centre - member.frame.origin) @ out)
    low, high = np.sort(member.stations(np.vstack([one.points for one in links])))[[0, -1]]
    behind = [
        one
        for one in _stiffeners(
            member, link, out, supports, among=supports.linked_between(member, low - BEYOND, high + BEYOND)
        )
        if low - BEYOND < member.stations(one.entry.middle) < high + BEYOND
    ]
    stations = [float(member.stations(one.entry.middle)) for one in behind]
    levels = merge_spans(((station, station) for station in stations), ONE_LEVEL)
    if not levels:
        return
    flanges = _flange_levels([sum(level) / 2 for level in levels], low, high)
    arms = flanges - flanges.mean()
    middle = link.centre + (flanges[: len(levels)].mean() - member.stations(link.centre)) * along
    for level, arm in zip(levels, arms, strict=False):
        own = [one for one, station in zip(behind, stations, strict=True) if level[0] <= station <= level[1]]
        turning = cross(along, out) * arm / max(float(arms @ arms), 1.0)
        force = np.concatenate([out / len(levels) + cross(turning, about - middle), turning])
        for one in own:
            share = one.area / (sum(other.area for other in own) + one.web_area)
            yield one, np.outer(share * force, out @ _acting_at(one.entry.middle, about))


def share_among_plates(stiffener: Stiffener, about: Floats) -> dict[Welded, Floats]:
    """Return, for each joint in a built-up member, the matrix that turns a stiffener's load into what it puts there.

    The webs take the force, and the two flanges take its moment as a couple. With one flange, the webs take that too.
    """
    shares = {joint: np.zeros((6, 6)) for joint in stiffener.joints}
    entry, far, webs = stiffener.entry, stiffener.far, stiffener.webs
    for web in webs:
        shares[web.joint][:3] += _acting_at(web.middle, about) / len(webs)
    moment = np.eye(6) - np.sum(list(shares.values()), axis=0)
    if far is None:
        for web in webs:
            shares[web.joint] += moment / len(webs)
    else:
        arm = entry.middle - far.middle
        couple = cross(moment[:, 3:], arm) / (arm @ arm)
        shares[entry.joint] += couple @ _acting_at(entry.middle, about)
        shares[far.joint] -= couple @ _acting_at(far.middle, about)
    shares[entry.joint] -= np.eye(6)
    return shares


def _acting_at(point: Floats, about: Floats) -> Floats:
    """Return the matrix that turns a force at a point into that force and its moment about another."""
    return np.hstack([np.eye(3), cross(point - about, np.eye(3))])


def _flange_levels(levels: Sequence[float], low: float, high: float) -> Floats:
    """Return the stiffeners' levels, and after them either end of the connection that has none."""
    reach = NEAR_FLANGE * (high - low)
    bare = [end for end, sign in ((low, 1), (high, -1)) if all(sign * (level - end) > reach for level in levels)]
    return np.array([*levels, *bare])


def _stiffeners(
    member: Member, link: Link, out: Floats, supports: Supports, *, among: list[str]
) -> Iterator[Stiffener]:
    """Yield the plates across the member that are welded to nothing else, and have a weld just behind the face."""
    own = supports.parts_of(member)
    for part_id in among:
        plate, links = supports.links.parts[part_id].solid, supports.links.of(part_id)
        joints = tuple(
            one for one in links.values() if isinstance(one, Welded) and one.joint.connection.kind == "stiffener"
        )
        if len(joints) < len(links) or not links.keys() <= set(own) or plate.plate_normal is None:
            continue
        if abs(plate.plate_normal @ member.frame.axes[0]) > SAME_WAY and (
            found := _at_face(part_id, joints, link, out, thickness=plate.thickness)
        ):
            yield found


def _at_face(
    part_id: str, joints: tuple[Welded, ...], link: Link, out: Floats, *, thickness: float
) -> Stiffener | None:
    """Return the plate as a stiffener of the link's face, if it has a weld just behind that and one along a web."""
    near, far, webs = [], [], []
    for edge, normal, tangent in _edges(joints):
        if normal @ out < -SAME_WAY and -IN_FRONT < (link.centre - edge.middle) @ out < AT_THE_FACE:
            near.append(edge)
        elif normal @ out > SAME_WAY:
            far.append(edge)
        elif abs(tangent @ out) > SAME_WAY:
            webs.append(edge)
    if not near or not webs:
        return None
    entry = max(near, key=lambda edge: edge.length)
    return Stiffener(
        id=part_id,
        joints=joints,
        entry=entry,
        far=max(far, key=lambda edge: edge.length, default=None),
        webs=tuple(webs),
        area=entry.length * thickness,
        web_area=min(web.wall for web in webs) * (thickness + SPREAD * entry.wall),
    )


def _edges(joints: Sequence[Welded]) -> Iterator[tuple[Edge, Floats, Floats]]:
    """Yield each edge that these joints weld, with the normal of the face that it is on and its own direction."""
    for joint in joints:
        frame = joint.instance.frame
        for line in joint.joint.lines:
            run = max(line.runs, key=lambda one: one.length)
            middle = frame.to_world(np.mean([one.path.mean(axis=0) for one in line.runs], axis=0))
            edge = Edge(joint, middle, run.length, line.thickness[1])
            yield edge, run.normals[run.main] @ frame.axes, run.tangents[run.main] @ frame.axes
