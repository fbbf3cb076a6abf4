"""What else loads a support where a part meets it: a tube's own forces, and the parts beside that one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from weldbim.connections.members import Member
from weldbim.geometry.plane_shapes import elastic_modulus
from weldbim.geometry.proximity import near_each
from weldbim.geometry.vectors import Floats, norm
from weldbim.model.connections import Face, Flange, Neighbour
from weldbim.model.joints import Joint, LoadedJoint
from weldbim.model.loads import ChordForces
from weldbim.model.reasons import Note

NO_CHORD_ROWS = Note(
    "The hollow section has no rows of its own, so its face is checked as if it had no stress along it."
)
BESIDE = Note(
    "Other parts load the same face close by. The support is checked with their forces too, by their nearness."
)

SAME_FACE = 0.98  # the cosine between the two faces
FLANGE_REACH = 12.0  # thicknesses of a flange, along which a force on it is felt
LEANING = 2.0  # times the distance in a face's plane: how far apart two footprints on one part may be in space


def is_on_a_tube(joint: Joint) -> bool:
    """Tell whether the joint's support is a hollow section."""
    return isinstance(joint.connection.support, Face) and joint.connection.support.shape != "web"


def greatest_compression(chord: Member, actions: Floats) -> float:
    """Return the greatest compressive stress that any row of actions gives a chord."""
    moduli = np.array([elastic_modulus(chord.section, coordinate) for coordinate in (1, 0)])
    bending = np.abs(actions[:, 4:]) @ (1 / moduli)
    return float(max((bending - actions[:, 0] / chord.section.area).max(), 0.0))


def with_neighbours_forces(joints: Sequence[LoadedJoint]) -> list[LoadedJoint]:
    """Give each loaded joint on a flange, a web or a tube the forces of the parts beside it."""
    by_parts = {joint.parts: joint for joint in joints}
    on_faces = [joint for joint in joints if joint.loads is not None and joint.connection.support is not None]
    boxes = [_felt_within(joint) for joint in on_faces]
    near = {
        joint: [on_faces[at] for at in own] for joint, own in zip(on_faces, near_each(boxes, boxes, 0.0), strict=True)
    }
    return [_with_neighbours(joint, by_parts, near[joint]) if joint in near else joint for joint in joints]


def _felt_within(joint: LoadedJoint) -> Floats:
    """Return a box round a joint. Two joints on one face whose boxes are apart do not feel each other."""
    face = joint.connection.support
    assert face
    footprint = face.footprint
    reach = LEANING * (_reach_on(face) + footprint.length + footprint.width)
    return footprint.frame.origin + np.array([[-reach], [reach]])


def _reach_on(face: Flange | Face) -> float:
    """Return how far along a face a force on it is felt."""
    return face.width if isinstance(face, Face) else FLANGE_REACH * face.thickness + 5 * face.root


def _with_neighbours(
    joint: LoadedJoint, by_parts: Mapping[tuple[str, str], LoadedJoint], near: Sequence[LoadedJoint]
) -> LoadedJoint:
    face = joint.connection.support
    branches = face.neighbours if isinstance(face, Face) else ()
    pulls = tuple(_pulls(by_parts[neighbour.parts], neighbour) for neighbour in branches)
    counted = {joint.parts, *(neighbour.parts for neighbour in branches)}
    beside: dict[str, Floats] = {}
    for other in (other for other in near if other.parts[1] == joint.parts[1] and other.parts not in counted):
        for name, actions in _felt_from(other, joint).items():
            beside[name] = beside.get(name, 0.0) + actions
    stress = joint.chord.stress if joint.chord else None
    joint = replace(joint, chord=ChordForces(stress, pulls, beside))
    if stress is None and is_on_a_tube(joint):
        joint = joint.noting(NO_CHORD_ROWS)
    return joint.noting(BESIDE) if beside else joint


def _felt_from(other: LoadedJoint, joint: LoadedJoint) -> dict[str, Floats]:
    """Return by case what another part on the same face adds under a joint. It falls off evenly with their distance."""
    assert joint.connection.support and other.connection.support and other.loads
    face, theirs = joint.connection.support, other.connection.support.footprint
    own = face.footprint
    apart = (
        np.abs(own.frame.to_local(theirs.frame.origin)[:2])
        - np.add((own.length, own.width), (theirs.length, theirs.width)) / 2
    )
    nearness = 1 - float(norm(np.maximum(apart, 0))) / _reach_on(face)
    if nearness <= 0 or own.frame.axes[2] @ theirs.frame.axes[2] < SAME_FACE:
        return {}
    actions = other.loads.about(theirs.frame.origin).reshape(-1, 2, 3) @ theirs.frame.axes.T
    bends = (apart[0] < 0) * (not other.connection.ductile)  # only a part alongside turns the same yield lines
    rows = np.column_stack(
        [actions[:, 0, 2], -actions[:, 0, 2], bends * np.abs(actions[:, 1, 1]), bends * np.abs(actions[:, 1, 0])]
    )
    names, of_row = other.loads.by_name
    greatest = np.zeros((len(names), 4))
    np.maximum.at(greatest, of_row, nearness * rows)
    return dict(zip(names, greatest, strict=True))


def _pulls(joint: LoadedJoint, neighbour: Neighbour) -> dict[str, tuple[float, float]]:
    """Return a branch's least and greatest pull on the face in each case."""
    if joint.loads is None:
        return {}
    (names, of_row), pulls = joint.loads.by_name, joint.loads.forces @ neighbour.footprint.frame.axes[2]
    least, greatest = np.full(len(names), np.inf), np.full(len(names), -np.inf)
    np.minimum.at(least, of_row, pulls)
    np.maximum.at(greatest, of_row, pulls)
    return dict(zip(names, zip(least.tolist(), greatest.tolist(), strict=True), strict=True))
