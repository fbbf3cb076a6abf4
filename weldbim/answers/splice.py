"""Two plates butted end to end. The weld lies along x in the xy plane, and the plates run along z."""

import numpy as np
import shapely

from weldbim.answers.building import STUB, Built, flat_run, joint_of, laid_bounds, make_part, own_loads, part_ids
from weldbim.answers.search import shortest
from weldbim.design.sizing import design_joint
from weldbim.model.joints import Joint
from weldbim.model.kinds import ButtSplice
from weldbim.model.runs import JointLine
from weldbim.model.settings import Settings
from weldbim.model.space import X, Y, Z, floats

ON_EDGE = np.array([Z, -Y, X])  # the axes to draw it in: the plates lie along the sheet, face on


def solve_splice(splice: ButtSplice, settings: Settings) -> Built:
    def attempt(width: float) -> Joint:
        return design_joint(_joint(splice, width), settings)

    joint = attempt(splice.width) if splice.width else shortest("width", attempt, settings)
    brief, half = splice.brief, laid_bounds(joint)[1, 0]
    face = min(brief.thickness) / 2  # the plates are flush on the side that is welded first
    parts = tuple(
        make_part(brief, position, "PLATE", "", shapely.box(-half, face - thickness, half, face), *reach)
        for position, (thickness, reach) in enumerate(zip(brief.thickness, ((0, STUB), (-STUB, 0)), strict=True))
    )
    return Built(joint, parts, ON_EDGE)


def _joint(splice: ButtSplice, width: float) -> Joint:
    brief = splice.brief
    edge = floats([(width / 2, min(brief.thickness) / 2), (-width / 2, min(brief.thickness) / 2)])
    near, far = (flat_run(way * edge, "seam", effective=False) for way in (1, -1))
    line = JointLine(
        "butt", part_ids(brief), brief.thickness, ((near,), (far,) if brief.request.groove.both_sides else ())
    )
    stated = splice.force is not None or bool(splice.shear or splice.moment)
    force = Z * ((splice.force or 0.0) if stated else 1000.0) + X * splice.shear
    return joint_of(
        brief, [line], own_loads(brief, force, np.full(3, np.nan), Y * splice.moment, stated, capacity=True)
    )
