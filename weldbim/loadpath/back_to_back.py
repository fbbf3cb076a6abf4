"""Welds of two joints that lie back to back, and so load the same steel."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.geometry.proximity import bounds_of, near_each
from weldbim.geometry.vectors import Floats, distance_to_path
from weldbim.joints.contact.runs import JOIN
from weldbim.joints.contact.thickness import stations
from weldbim.model.joint_lines import JointLine
from weldbim.model.joints import LoadedJoint
from weldbim.model.reasons import Note

BEHIND = 2.0  # thicknesses of the plate between, from root to root
OPPOSED = 0.9  # the least cosine between the two faces of one plate

BACK_TO_BACK = Note(
    "Another loaded joint lies straight behind this one: the plate between is checked for twice these forces."
)


def with_back_to_back_lines(joints: Sequence[LoadedJoint]) -> tuple[LoadedJoint, ...]:
    """Mark each loaded line that has another straight behind it, on the far face of one of its parts."""
    loaded = [joint for joint in joints if joint.loads is not None and joint.lines]
    near = near_each([_reach_of(joint) for joint in loaded], [_bounds(joint) for joint in loaded], 0.0)
    marked = {
        joint: _with_back_to_back(joint, [loaded[at] for at in own]) for joint, own in zip(loaded, near, strict=True)
    }
    return tuple(marked.get(joint, joint) for joint in joints)


def _bounds(joint: LoadedJoint) -> Floats:
    return bounds_of(np.vstack([run.path for line in joint.lines for run in line.runs]))


def _reach_of(joint: LoadedJoint) -> Floats:
    """Return the box that any weld behind a joint must enter."""
    reach = BEHIND * max(line.thicker for line in joint.lines) + JOIN
    return _bounds(joint) + np.array([[-reach], [reach]])


def _with_back_to_back(joint: LoadedJoint, near: Sequence[LoadedJoint]) -> LoadedJoint:
    others = [line for other in near if other is not joint for line in other.lines]
    lines = []
    for line in joint.lines:
        first, second = (any(_behind(line, other, position) for other in others) for position in (0, 1))
        lines.append(replace(line, back_to_back=(first, second)))
    if not any(any(line.back_to_back) for line in lines):
        return joint
    return replace(joint, lines=tuple(lines)).noting(BACK_TO_BACK)


def _behind(line: JointLine, other: JointLine, position: int) -> bool:
    """Tell whether the two are on opposite faces of the part that each has in this position."""
    if line.parts[position] != other.parts[position] or not (line.on_face(position) and other.on_face(position)):
        return False
    reach = BEHIND * line.thickness[position] + JOIN
    return any(
        run.normals[run.main] @ far.normals[far.main] < -OPPOSED
        and np.count_nonzero(distance_to_path(stations(run)[0], far.path) < reach) > 1
        for run in line.runs
        for far in other.runs
    )
