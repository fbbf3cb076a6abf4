"""The welds within a member that its forces cross: those of its stiffeners, and its seams."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldbim.connections.links import Link, Welded
from weldbim.connections.members import Member
from weldbim.connections.supports import Supports
from weldbim.geometry.vectors import Floats
from weldbim.loadpath.feeders import hanging_on
from weldbim.loadpath.flows import Flow
from weldbim.loadpath.routes import BACKS, FAR_END, Routes
from weldbim.loadpath.seams import seam_forces
from weldbim.loadpath.stiffeners import BEYOND, Stiffener, share_among_plates, stiffener_forces

STEP = "backed by the stiffener {}"


class Delivery(NamedTuple):
    """Forces that cross some links on one face into a member; or, at its own end, that leave it by them."""

    part: str
    links: tuple[Link, ...]
    flows: list[Flow]
    leaving: bool = False


_Faces = list[tuple[Stiffener, list[Flow]]]  # one plate as each loaded face has it, with what it takes in there


def load_stiffeners(delivered: Sequence[Delivery], routes: Routes, supports: Supports, loaded: Collection[str]) -> None:
    """Give each stiffener its share of all that is put on the faces at its ends."""
    known = {frozenset(link.ids) for one in delivered for link in one.links}
    for plate_id, faces in _shares_by_plate(delivered, supports).items():
        stiffener = faces[0][0]
        routes.worked_out.update(stiffener.joints)
        if len(stiffener.joints) == 1:
            _load_in_a_section(faces, routes)
        else:
            _load_among_plates(faces, routes)
        for other in _unknown_in_front(stiffener, known, supports, loaded):
            routes.give_reason(stiffener.joints, BACKS.format(supports.label([plate_id]), other.label))


def _shares_by_plate(delivered: Sequence[Delivery], supports: Supports) -> dict[str, _Faces]:
    """Return what each stiffener takes in. Where a link is loaded from both sides, the one force counts once."""
    entering = {(one.part, frozenset(one.links[0].ids)) for one in delivered if not one.leaving}
    by_plate: dict[str, _Faces] = {}
    for part_id, links, flows, leaving in delivered:
        counted = leaving and (part_id, frozenset(links[0].ids)) in entering
        if counted or not flows or not supports.has_stiffeners(part_id):
            continue
        about = flows[0].point
        for stiffener, matrix in stiffener_forces(supports.whole_member(part_id), links, supports, about):
            step, sign = STEP.format(supports.label([stiffener.id])), -1.0 if leaving else 1.0
            own = [flow.through(sign * matrix, about, step).about(stiffener.entry.middle) for flow in flows]
            _at_its_face(by_plate.setdefault(stiffener.id, []), stiffener).extend(own)
    return by_plate


def _at_its_face(faces: _Faces, stiffener: Stiffener) -> list[Flow]:
    """Return the flows that come in by the same edge as this stiffener's. If there are none yet, start the list."""
    for other, flows in faces:
        if np.array_equal(other.entry.middle, stiffener.entry.middle):
            return flows
    faces.append((stiffener, []))
    return faces[-1][1]


def _load_in_a_section(faces: _Faces, routes: Routes) -> None:
    """Load a stiffener's one joint with the force that passes through it.

    Each end takes in its own force, with the couple of them all. The web takes them all together.
    """
    joint = faces[0][0].entry.joint
    routes.through.add(joint)
    for stiffener, flows in faces:
        others = [flow.about(other.root) for other, some in faces if other is not stiffener for flow in some]
        couples = [replace(flow, share=flow.share * [0, 0, 0, 1, 1, 1]) for flow in others]
        routes.load(joint, stiffener.id, [*flows, *couples])
    if len(faces) > 1:
        routes.load(joint, faces[0][0].id, [flow.about(one.root) for one, flows in faces for flow in flows])


def _load_among_plates(faces: _Faces, routes: Routes) -> None:
    """Load each of a stiffener's joints in a built-up member."""
    by_joint: dict[Welded, list[Flow]] = {}
    for stiffener, flows in faces:
        about = stiffener.entry.middle
        for joint, matrix in share_among_plates(stiffener, about).items():
            by_joint.setdefault(joint, []).extend(flow.through(matrix, about) for flow in flows)
    for joint, flows in by_joint.items():
        routes.load(joint, faces[0][0].id, flows)


def _unknown_in_front(
    stiffener: Stiffener, known: Collection[frozenset[str]], supports: Supports, loaded: Collection[str]
) -> Iterator[Member]:
    """Yield the members whose ends this stiffener backs too, across a link whose forces are not `known`."""
    ids = stiffener.entry.joint.ids
    member = supports.whole_member(ids[ids[0] == stiffener.id])
    station = float(member.stations(stiffener.entry.middle))
    near = supports.linked_between(member, station - BEYOND, station + BEYOND)
    for own in supports.parts_of(member):
        for other in near:
            link = supports.links.of(own).get(other)
            if link is None or other == stiffener.id or frozenset(link.ids) in known:
                continue
            hanging = [one.member for one in hanging_on(other, [own], supports, loaded, stop=())]
            backed = stiffener_forces(member, [link], supports, link.centre) if hanging else ()
            if any(one.id == stiffener.id for one, _ in backed):
                yield from hanging


def load_seams(ends: Collection[tuple[str, int]], routes: Routes, supports: Supports) -> None:
    """Give the seams of each built-up member the shear flow from either of its ends.

    An end with no forces is taken as free, unless something holds it.
    """
    for part_id in dict.fromkeys(part_id for part_id, _ in ends if supports.is_taken_whole(part_id)):
        member = supports.member(part_id)
        unknown = any((part_id, end) not in ends and supports.carriers(member, end) for end in (0, 1))
        for seam, forces in seam_forces(member, supports):
            if unknown:
                routes.give_reason([seam], FAR_END.format(member.label))
            routes.worked_out.add(seam)
            for end in (end for end in (0, 1) if (part_id, end) in ends):
                routes.load(seam, seam.ids[0], [_shear_flow(member, end, seam.centre, forces)])


def _shear_flow(member: Member, end: int, point: Floats, forces: Floats) -> Flow:
    share = np.zeros((6, 6))
    share[1:4, 0] = forces
    path = "as shear flow, summed along the seam"
    return Flow(member=member, end=end, point=point, share=share, path=path, is_shear_flow=True)
