"""A pipe that stands on a plate, welded all round. The plate's face is the xy plane, and the force acts downwards."""

import numpy as np

from weldbim.answers.building import (
    MARGIN,
    STANDING,
    STUB,
    Built,
    arc_run,
    grown,
    has_size,
    joint_of,
    laid_bounds,
    make_part,
    own_loads,
    part_ids,
    support_under,
)
from weldbim.design.sizing import design_joint
from weldbim.joints.prisms import section_outline
from weldbim.model.kinds import Pipe
from weldbim.model.runs import Arc, JointLine
from weldbim.model.sections import Section
from weldbim.model.settings import Settings
from weldbim.model.space import X, Y, Z
from weldbim.model.units import figure


def solve_pipe(pipe: Pipe, settings: Settings) -> Built:
    brief, wall = pipe.brief, pipe.brief.thickness[0]
    run = arc_run(Arc(np.zeros(3), Z, X * pipe.diameter / 2, 2 * np.pi), effective=False)
    stated = pipe.force is not None or bool(pipe.axial or pipe.torsion)
    force = Z * pipe.axial - Y * ((pipe.force or 0.0) if stated else 1000.0)
    loads = own_loads(brief, force, Z * pipe.eccentricity, Z * pipe.torsion, stated, has_size(brief))
    joint = design_joint(
        joint_of(brief, [JointLine("tee", part_ids(brief), brief.thickness, ((run,), ()))], loads), settings
    )
    profile = pipe.profile or f"CHS{figure(pipe.diameter)}×{figure(wall)}"
    section = Section(profile, "pipe", pipe.diameter, pipe.diameter, wall, wall)
    member = make_part(
        brief, 0, "PIPE", section.name, section_outline(section), 0, max(pipe.eccentricity + MARGIN, STUB)
    )
    return Built(joint, (member, support_under(brief, grown(laid_bounds(joint)))), STANDING)
