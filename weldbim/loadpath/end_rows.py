"""The rows of a force table that act at each end of each member."""

import itertools
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from weldbim.connections.members import Member
from weldbim.connections.supports import Supports
from weldbim.loadpath.rows import Rows
from weldbim.model.force_table import MemberSection, MinimumActions
from weldbim.model.reasons import Note, Reason, ReviewItem

NO_WELD = Note(
    "The forces at {} meet no weld: it is free there, or bolted, or held only between its ends.", Reason.NO_WELD
)
SPLICED = Note(
    "{} is one of several parts of an analysis member, and the forces at their splice are not known.", Reason.SPLICED
)

MemberEnd = tuple[str, int]  # a part's id, and 0 for its start or 1 for its end
EndRows = dict[MemberEnd, Rows]


def spliced_ends(in_line: Iterable[frozenset[str]], supports: Supports) -> list[MemberEnd]:
    """Return the ends at which two parts of one analysis member meet in line. Its end forces are not theirs."""
    found = set()
    for ids in set(in_line):
        for first, second in itertools.permutations(map(supports.member, ids), 2):
            found |= {(first.part.id, end) for end in (0, 1) if first.carries_on(end, second)}
    return sorted(found)


def with_minimum(member: Member, own: Rows, rule: MinimumActions) -> Rows:
    """Add each row again, with any action that is under the code's minimum raised to it. A minimum acts either way."""
    fy = member.part.steel.fy(member.part.solid.thickness)
    section = MemberSection(fy, member.section.area, member.shear_area, member.plastic_modulus)
    actions = np.array([row.actions for row in own.rows])
    least = rule.least(np.abs(actions).max(axis=0), section)
    raised = [
        replace(
            row,
            source=f"{row.source}, raised to {rule.standard} {rule.clause}",
            case=f"{row.case}, {rule.clause}",
            actions=at_least,
        )
        for row, at_least in zip(own.rows, np.copysign(np.maximum(np.abs(actions), least), actions), strict=True)
    ]
    return Rows.joined([own, Rows.of(raised)])


def ends_without_welds(rows: EndRows, reached: set[MemberEnd], supports: Supports) -> list[ReviewItem]:
    """List the ends whose forces meet no weld. A row that is for either end has been used if one of them is welded."""
    found = {}
    for (part_id, end), own in rows.items():
        member = supports.member(part_id)
        if (part_id, end) in reached or not own.actions.any():
            continue
        if member.directed:
            found[part_id, end] = NO_WELD.format(f"the {('start', 'end')[end]} of {member.label}")
        elif (part_id, 1 - end) not in reached:
            found[part_id, 0] = NO_WELD.format(f"either end of {member.label}")
        elif member.part.solid.plate_normal is None:
            found[part_id, end] = NO_WELD.format(f"one end of {member.label}")
    return [ReviewItem((part_id,), note) for (part_id, _), note in found.items()]
