"""From a joint file to a job, in which each joint is an assembly."""

from dataclasses import replace

import numpy as np

from weldbim.answers.bracket import solve_bracket
from weldbim.answers.building import Built
from weldbim.answers.group import solve_group
from weldbim.answers.lap import solve_lap
from weldbim.answers.pipe import solve_pipe
from weldbim.answers.splice import solve_splice
from weldbim.design.capacity import with_capacity
from weldbim.design.codes import find_code
from weldbim.model.forces import Forces, unmatched
from weldbim.model.joints import Assembly, Copy, Job
from weldbim.model.kinds import Bracket, ButtSplice, Described, Group, JointFile, LapSplice, Pipe
from weldbim.model.settings import Settings
from weldbim.model.space import Frame
from weldbim.model.steel import Steel


def answer_file(file: JointFile, settings: Settings, default_steel: Steel, forces: Forces) -> Job:
    assumed = replace(default_steel, assumed=True)
    assemblies = []
    for described in file.joints:
        brief = described.brief
        brief = replace(brief, steels=(brief.steels[0] or assumed, brief.steels[1] or assumed))
        built = _solve(replace(described, brief=brief), settings)
        joint = with_capacity(built.joint, find_code(settings.code))
        frame = Frame(np.zeros(3), built.axes)
        parts = tuple(part.seen_from(frame) for part in built.parts)
        assemblies.append(
            Assembly(brief.mark, parts, (joint.seen_from(frame),), (Copy(brief.mark, frame, built.parts),), brief.name)
        )
    parts = tuple(part for assembly in assemblies for part in assembly.copies[0].parts)
    loads = (described.brief.loads for described in file.joints)
    used = {trace.row for own in loads if own for traces in own.traces for trace in traces}
    skipped, notices = unmatched([*forces.ends, *(row for row in forces.on_joints if row not in used)])
    return Job(file.title, settings, parts, tuple(assemblies), (), skipped, file.notices + forces.notices + notices)


def _solve(described: Described, settings: Settings) -> Built:
    match described:
        case Group():
            return solve_group(described, settings)
        case Bracket():
            return solve_bracket(described, settings)
        case LapSplice():
            return solve_lap(described, settings)
        case ButtSplice():
            return solve_splice(described, settings)
        case Pipe():
            return solve_pipe(described, settings)
