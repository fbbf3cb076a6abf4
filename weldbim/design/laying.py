"""Putting a weld of a chosen type and size on a run, and the limits on it that need no forces."""

import math
from dataclasses import replace

from weldbim.design.codes import Code
from weldbim.design.preparations import SHAPES, full_penetration
from weldbim.design.rules import Seat, at_most, fixed, given
from weldbim.model.checks import Check
from weldbim.model.joints import Joint
from weldbim.model.runs import JointLine, Run
from weldbim.model.welds import Preparation, Weld

WIDEST_GAP = 5.0  # mm at the root of a fillet
FLARE_THROAT = 5 / 16  # of the radius, filled flush: the least figure of AISC 360 Table J2.2
EDGE_SEAM_DEPTH = 0.7  # of the thinner part, where two flush faces are joined along their edges


def fillet(joint: Joint, line: int, side: int, run: Run, leg: float, code: Code) -> Weld:
    throat = code.throat(leg, run.angle)
    return Weld("fillet", run, line, side, throat, leg, site=joint.site, end_loss=code.end_loss(leg, throat))


def grooves(joint: Joint, index: int, governed_by: str) -> list[Weld]:
    """The groove weld of a line: full penetration through a wall, and as deep as it can be had elsewhere."""
    line = joint.lines[index]
    side = _welded_from(line)
    first = line.sides[side][0]
    if first.kind == "flare":
        throat = round(min(FLARE_THROAT * first.radius, line.thinner), 1)
        shape = Preparation(angle=0, root_face=0, gap=0, radius=round(first.radius, 1), depth=throat)
        weld = Weld("flare-v" if line.form == "butt" else "flare-bevel", first, index, side, throat, None, shape)
    elif line.form == "lap":
        throat = max(math.floor(EDGE_SEAM_DEPTH * line.thinner), 1)
        weld = Weld("v", first, index, side, throat, None, replace(SHAPES["v"], gap=0, root_face=0, depth=throat))
    else:
        thickness = line.thinner if line.form == "butt" else line.thickness[0]
        kind, shape = full_penetration(line.form, thickness, both_sides=bool(line.sides[1]))
        if line.bar:
            kind, shape, thickness = "bevel", replace(SHAPES["bevel"], root_face=0), thickness / 4
        weld = Weld(kind, first, index, side, thickness, None, shape)
    return [replace(weld, run=run, site=joint.site, governed_by=governed_by) for run in line.sides[side]]


def _welded_from(line: JointLine) -> int:
    """The side that covers more of the line; between equals, a flush one, and then the more open."""
    lengths = [sum(run.length for run in side) for side in line.sides]
    if abs(lengths[0] - lengths[1]) > 0.03 * max(lengths):
        return int(lengths[1] > lengths[0])
    ranks = [(side[0].kind == "seam", round(side[0].angle), -len(side)) for side in line.sides]
    return int(ranks[1] > ranks[0])


def detailing(joint: Joint, weld: Weld, code: Code) -> list[Check]:
    checks = code.detailing(Seat(weld, joint))
    if weld.leg is not None and math.isfinite(weld.run.ledge):
        room = given("ledge", weld.run.ledge + 0.05)
        checks.append(at_most("Fit", "Room for the leg on the support", given("leg", weld.leg), room))
    if weld.leg is not None and weld.run.gap > 0:
        checks.append(at_most("Fit", "Root gap of a fillet", given("gap", weld.run.gap), fixed(WIDEST_GAP)))
    return checks
