"""Which lines of a joint share a leg: all those of a fitting, or a section's flanges and its web."""

from weldbim.design.checks.welded_walls import FLANGE, THINNER, WEB
from weldbim.model.joints import Joint

FLANGED = ("i", "channel", "tee")


def wall_names(joint: Joint) -> list[str]:
    """Name each line's wall as a flange or a web, if it is one of a section that stands on the other part."""
    connection, own = joint.connection, joint.connection.walls
    unnamed = [""] * len(joint.lines)
    if connection.lap or any(line.form == "lap" for line in joint.lines):
        return unnamed
    if own is not None and own.section.shape not in FLANGED:
        return unnamed
    part = joint.parts[own.position if own else 0]
    thickness = [line.thickness[line.parts.index(part)] for line in joint.lines]
    if min(thickness) > THINNER * max(thickness):
        is_lone_web = own is not None and not own.wholly_welded and len(thickness) == 1
        return [WEB] if is_lone_web else unnamed
    middle = (min(thickness) + max(thickness)) / 2
    return [FLANGE if one > middle else WEB for one in thickness]
