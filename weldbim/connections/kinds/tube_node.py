"""A branch or a cross plate on a hollow section.

A fillet counts only its effective length; a weld right through the wall counts in full. The chord is checked as a T,
Y, X or gap K joint. Outside the range of those formulas, and where branches overlap, the joint is unchecked.
"""

from dataclasses import replace

from weldbim.connections.measure.connection import measured
from weldbim.connections.pair import END_ON, cosine
from weldbim.connections.surroundings import Surroundings
from weldbim.model.connections import Connection, Face
from weldbim.model.reasons import Note, Reason
from weldbim.model.sizing_rules import FULL_STRENGTH, IN_SHEAR, SizingRule

WITHOUT_FORCES = SizingRule(FULL_STRENGTH, web=IN_SHEAR)  # so that the wall can yield where the chord is stiff
NOT_CHECKED = ("the chord as a member, and its shear", "branches in other planes", "buckling of the branch")
SIDEWAYS = 0.17  # the sine, about 10°, by which a branch may lean out of the chord's plane
NO_CHORD = Note(
    "The branch is not square on one face of a hollow section, so no formula covers it: the joint is unchecked.",
    Reason.OUT_OF_RANGE,
)
SPLIT_NODE = Note(
    "Another branch of this node is welded in another assembly, so the chord's load is not known: the joint is "
    "unchecked.",
    Reason.NOT_MEASURED,
)


def matches(joint: Surroundings) -> bool:
    """Tell whether a member ends on a hollow section, or a plate stands across one."""
    if joint.pair.form == "lap" or not joint.support.is_hollow:
        return False
    plate = joint.attached.normal
    return joint.pair.ends_here(0) or (plate is not None and cosine(plate, joint.support.axis) > 1 - END_ON)


def describe(joint: Surroundings) -> Connection:
    """Measure the branch, the chord's face and the branches beside it."""
    connection = measured(joint.pair)
    if not _is_square_on_a_chord(connection, joint):
        return replace(connection, doubts=(NO_CHORD,))
    return replace(connection, doubts=(SPLIT_NODE,)) if _has_a_branch_elsewhere(joint) else connection


def _is_square_on_a_chord(connection: Connection, joint: Surroundings) -> bool:
    """Tell whether the branch is on one face of a whole tube, and not over a corner or leaning to one side."""
    face = connection.support
    if not isinstance(face, Face) or face.shape == "web":
        return False
    return cosine(joint.pair.way_out(0), face.footprint.frame.axes[1]) < SIDEWAYS


def _has_a_branch_elsewhere(joint: Surroundings) -> bool:
    """Tell whether a branch near this one is in another assembly, where it is not measured as a neighbour."""
    pair, chord = joint.pair, joint.support
    near = joint.steelwork.linked_near(chord, pair.centre, chord.width + pair.extent(chord.axis) / 2)
    return any(third.welded and third.body not in pair.by_part and not third.body.is_plate for third in near)
