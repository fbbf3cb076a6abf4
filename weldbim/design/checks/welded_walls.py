"""Which wall of a section a weld holds, and how much of that wall is welded."""

from collections.abc import Sequence

from weldbim.model.joints import Joint
from weldbim.model.welds import Weld

FLANGE, WEB = "flange", "web"
THINNER = 0.95  # of the thickest wall: a thinner one is the web


def welded_share(joint: Joint, welds: Sequence[Weld], line: int) -> float:
    """Return how much of a wall's length has a weld on one face or the other."""
    offered = max(sum(run.length for run in side) for side in joint.lines[line].sides)
    laid = (sum(weld.run.length for weld in welds if (weld.line, weld.side) == (line, side)) for side in (0, 1))
    return max(laid) / offered


def wall_name(joint: Joint, weld: Weld) -> str:
    """Name the wall that a weld holds, where a section's flanges and its web each have their own size."""
    own = joint.connection.walls
    if own is None or own.section.shape not in ("i", "channel", "tee"):
        return ""
    thickness = [line.thickness[line.parts.index(joint.parts[own.position])] for line in joint.lines]
    if min(thickness) > THINNER * max(thickness):
        return WEB if len(thickness) == 1 else ""
    return FLANGE if thickness[weld.line] > (min(thickness) + max(thickness)) / 2 else WEB
