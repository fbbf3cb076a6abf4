"""Putting a groove weld on a line: its side, its type, its preparation and its throat."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldbim.design.codes import Code
from weldbim.design.sizing.make_weld import SPECK, plain_weld
from weldbim.design.sizing.penetration import Penetration
from weldbim.design.sizing.preparations import SHAPES, Wall, choose_groove, on_backing
from weldbim.model.joint_lines import JointLine, Run
from weldbim.model.joints import LoadedJoint
from weldbim.model.preparations import (
    ANGLE_SLACK,
    FLATTEST_BEVEL,
    Preparation,
    corner_angle,
    filled_corner,
    is_too_sharp_to_bevel,
    unfused_depth,
)
from weldbim.model.weld_spec import Groove, WeldSpec
from weldbim.model.welds import BEVELLED, Weld, WeldType, prepared_faces

FULL_PENETRATION = "full penetration"
TOO_LARGE = "a fillet would be too large"

# Shares of the radius, filled flush: the least figures of AISC 360 Table J2.2, taken for every code.
FLARE_THROAT = {"flare-bevel": 5 / 16, "flare-v": 1 / 2}
FLARE_RADIUS = 2  # thicknesses: the outside radius of a tube's corner, where none is known
EDGE_SEAM_DEPTH = 0.7  # of the thinner part, where two flush faces are joined along their edges
LEAST_SEAM_DEPTH = 1  # mm: rounding down must leave thin sheet a groove
LEAST_SEAM_THROAT = 0.5  # mm: a code's deduction at the root must leave that groove a throat
SADDLE_ROOT_FACE = 1  # mm, at the open root of a tube that is small, or is cut to a saddle
SAME_GAP = 0.25  # mm: a gap in the model that is wider than the usual one by less is its rounding
SAME_LENGTH = 0.03  # of the longer: two sides that differ by less cover the line equally
MOST_OF_LINE = 0.75  # of the longer side: an open side that covers this much is welded rather than a sharp one
FACING = np.array([0.1, -0.5, 1.0])  # of two like sides, the upper or the nearer is welded, so that twins agree


class CrossSection(NamedTuple):
    """The type, the preparation and the throat that all the groove welds of a line share."""

    type: WeldType
    preparation: Preparation
    throat: float


def needs_groove(line: JointLine) -> bool:
    """Tell whether a line is a butt, or has no corner that could hold a fillet."""
    return line.form == "butt" or not any(run.kind == "corner" for run in line.runs)


def grooves(
    joint: LoadedJoint, index: int, code: Code, *, governed_by: str = "", throat: float | None = None
) -> list[Weld]:
    """Return the groove welds of a line.

    They go right through a wall unless a throat is given, and are as deep as can be had elsewhere.
    """
    line, spec = joint.lines[index], joint.spec
    sides = _welded_sides(line)
    kind, preparation, size = _cross_section(line, sides, spec, code, throat=throat)
    return [
        replace(
            plain_weld(joint, kind, run.on_wall_face(), size, line=index, side=side),
            preparation=preparation,
            governed_by=governed_by,
            fillet_over=spec.groove.fillet_over or 0.0,
        )
        for side in sides
        for run in line.sides[side]
    ]


def _is_typed(line: JointLine) -> bool:
    """Tell whether the user typed the line into a joint file; otherwise it was found between two parts."""
    return line.runs[0].effective


def _welded_sides(line: JointLine) -> list[int]:
    """Return the sides that get a weld. Typed lines either side of a wall get one each; in a model, one serves both."""
    if _is_typed(line):
        return [side for side in (0, 1) if line.sides[side]]
    return [_side_to_weld_from(line)]


def _side_to_weld_from(line: JointLine) -> int:
    """Return the side that the model bevels; or that covers more of the line; or is flush; or has the wider corner."""
    if any(run.opened for run in line.runs):
        return 0 if line.sides[0][0].opened else 1
    lengths = [sum(run.length for run in side) for side in line.sides]
    for side in (0, 1):
        if lengths[side] > MOST_OF_LINE * max(lengths) and _is_sharp(line.sides[1 - side]):
            return side
    if abs(lengths[0] - lengths[1]) > SAME_LENGTH * max(lengths):
        return 1 if lengths[1] > lengths[0] else 0

    def preference(runs: tuple[Run, ...]) -> tuple[float, ...]:
        first = runs[0]
        return first.kind == "seam", round(first.angle), -len(runs), round(first.outward[first.main] @ FACING, 1)

    return 1 if preference(line.sides[1]) > preference(line.sides[0]) else 0


def _is_sharp(runs: tuple[Run, ...]) -> bool:
    """Tell whether the wall leans so far over these runs that the usual bevel could not be cut from their side."""
    return bool(runs) and SHAPES["bevel"].bevel(runs[0].skew, 1) > FLATTEST_BEVEL + ANGLE_SLACK


def _cross_section(
    line: JointLine, sides: list[int], spec: WeldSpec, code: Code, *, throat: float | None
) -> CrossSection:
    """Choose between a flare, an edge seam, a bevel round a bar and a groove through a wall."""
    first_run = line.sides[sides[0]][0]
    if first_run.kind == "flare" or spec.type in FLARE_THROAT:
        return _flare(line, first_run, spec, throat)
    if line.form == "lap" and not spec.grooved:
        return _edge_seam(line, code)
    if line.form == "lap" and first_run.kind == "seam" and spec.type == "v" and throat is not None:
        return _edge_seam(line, code, throat)
    if line.bar:
        return _bevel_round_bar(line)
    return _groove_in_wall(line, sides, spec, code, throat=throat)


def _flare(line: JointLine, run: Run, spec: WeldSpec, throat: float | None) -> CrossSection:
    """Fill the groove that a rounded face leaves. Its throat is rounded down to 0.1 mm."""
    is_v = spec.type == "flare-v" if spec.grooved else line.form == "butt"
    kind: WeldType = "flare-v" if is_v else "flare-bevel"
    radius = spec.groove.radius or run.radius or FLARE_RADIUS * line.thickness[0]
    size = min(math.floor(10 * FLARE_THROAT[kind] * radius) / 10, line.thinner, throat or math.inf)
    return CrossSection(kind, Preparation(angle=0, root_face=0, gap=0, radius=round(radius, 1), depth=size), size)


def _edge_seam(line: JointLine, code: Code, most: float = math.inf) -> CrossSection:
    """Cut a shallow V between the flush edges of two lapped parts, no deeper than it takes for a throat of `most`."""
    deepest = max(math.floor(EDGE_SEAM_DEPTH * line.thinner), LEAST_SEAM_DEPTH)
    for depth in range(LEAST_SEAM_DEPTH, deepest + 1):
        preparation = replace(SHAPES["v"], gap=0, root_face=0, depth=depth)
        throat = code.partial_throat("v", preparation, 2 * line.thinner)
        if throat >= most:
            break
    return CrossSection("v", preparation, min(max(throat, LEAST_SEAM_THROAT), most))


def _bevel_round_bar(line: JointLine) -> CrossSection:
    """Bevel a solid bar all round, down to its core."""
    return CrossSection("bevel", replace(SHAPES["bevel"], root_face=0), line.thickness[0] / 2)


def _groove_in_wall(
    line: JointLine, sides: list[int], spec: WeldSpec, code: Code, *, throat: float | None
) -> CrossSection:
    """Prepare the wall for full penetration, and then cut that back if a smaller throat or depth is specified."""
    run, butt = line.sides[sides[0]][0], line.form == "butt"
    wall = Wall(
        thickness=line.thinner if butt else line.thickness[0], butt=butt, skew=run.skew, two_welds=len(sides) > 1
    )
    groove = _fitted_to_line(spec.groove, line, throat)
    kind, shape = choose_groove(wall, spec.type if spec.grooved and spec.type != "butt" else None, groove)
    if kind in BEVELLED and is_too_sharp_to_bevel(wall.skew, prepared_faces(kind)):
        return _fill_corner(wall, code, throat=throat, depth=groove.depth)
    if shape.root == "open" and not (shape.double or wall.two_welds):
        spec = replace(spec, groove=replace(spec.groove, root="open"))
    if shape.root != "backed":
        full = shape
    elif groove.root is None and (run.skew_varies or line.in_small_tube):  # no backing strip fits there
        full = replace(shape, root="open", root_face=SADDLE_ROOT_FACE)
    else:
        full = on_backing(kind, shape, wall, groove)
    penetration = Penetration(
        kind=kind, full=full, unbacked=shape, thickness=wall.thickness, welds=len(sides), code=code
    )
    preparation, size = penetration.as_specified(spec, throat)
    if spec.groove.gap is None:
        preparation = _with_modelled_gap(preparation, line)
    return CrossSection(kind, preparation, min(size, line.overlap or math.inf))


def _with_modelled_gap(preparation: Preparation, line: JointLine) -> Preparation:
    """Widen the root gap to that of the model, as parts fitted any closer would make the assembly short."""
    if any(run.skew_varies or run.over_crevice for run in line.runs):
        return preparation
    modelled = round(min(run.gap for run in line.runs), 1)
    return replace(preparation, gap=modelled) if modelled > preparation.gap + SAME_GAP else preparation


def _fill_corner(wall: Wall, code: Code, *, throat: float | None, depth: float | None) -> CrossSection:
    """Weld in a corner that is too sharp to bevel. It counts as a partial groove, as in EN 1993-1-8 4.3.2.1."""
    kind: WeldType = "v" if wall.butt else "bevel"
    angle, wanted = corner_angle(wall.skew, prepared_faces(kind)), min(throat or math.inf, wall.thickness)
    preparation = filled_corner(angle, wanted)
    if depth is not None:
        preparation, wanted = replace(preparation, depth=depth), min(wanted, max(depth - unfused_depth(angle), SPECK))
    return CrossSection(kind, preparation, min(wanted, code.partial_throat(kind, preparation, wall.thickness)))


def _fitted_to_line(groove: Groove, line: JointLine, throat: float | None) -> Groove:
    """Add what the line shows to the user's groove: whether its root can be reached, and whether it is double."""
    if not _is_typed(line):
        groove = replace(groove, both_sides=bool(line.sides[1]))
    if line.runs[0].over_crevice:  # its root can be neither backed nor sealed, whatever is asked
        groove = replace(groove, root=None, angle=None, root_face=None, gap=None, double=False)
    bevelled_sides = sum(side[0].opened for side in line.sides if side)
    if groove.double is None and (bevelled_sides or throat is not None or groove.depth is not None):
        return replace(groove, double=bevelled_sides == 2)  # a size that is given is never counted twice unasked
    return groove
