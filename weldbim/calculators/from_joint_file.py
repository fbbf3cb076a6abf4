"""From a joint file to a job, in which each joint is an assembly."""

from dataclasses import replace

import numpy as np

from weldbim.calculators.bracket import solve_bracket
from weldbim.calculators.butt_splice import solve_splice
from weldbim.calculators.components import CalculatorResult
from weldbim.calculators.lap_splice import solve_lap
from weldbim.calculators.parts import connection_of
from weldbim.calculators.pipe import solve_pipe
from weldbim.calculators.weld_group import solve_group
from weldbim.design.checks.capacity import with_capacity
from weldbim.design.checks.joint import with_connection_checks
from weldbim.design.codes import find_code
from weldbim.geometry.vectors import Frame
from weldbim.model.force_table import ForceTable, unmatched
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joint_file import Bracket, ButtSplice, CalculatorInput, Group, JointFile, LapSplice, Pipe
from weldbim.model.settings import Settings
from weldbim.model.steel import AssumedSteel, Steel, assumed_steel


def design_joint_file(file: JointFile, settings: Settings, default_steel: Steel, forces: ForceTable) -> Job:
    """Design every joint of the file, and list the rows of the force table that none of them used."""
    assumed = assumed_steel(default_steel, vouched=bool(settings.default_grade))
    assemblies = tuple(_design_assembly(_with_steels(one, assumed), settings) for one in file.joints)
    parts = tuple(part for assembly in assemblies for part in assembly.instances[0].parts)
    loads = (calculator_input.joint_spec.loads for calculator_input in file.joints)
    used = {trace.row for own in loads if own for traces in own.traces for trace in traces}
    skipped, notices = unmatched([*forces.ends, *(row for row in forces.on_joints if row not in used)])
    return Job(
        title=file.title,
        settings=settings,
        parts=parts,
        assemblies=assemblies,
        skipped=skipped,
        scattered=True,
        notices=file.notices + forces.notices + notices,
    )


def _with_steels(calculator_input: CalculatorInput, assumed: AssumedSteel) -> CalculatorInput:
    """Give the default grade, marked as assumed, to each part that names none."""
    joint_spec = calculator_input.joint_spec
    section = calculator_input.section if isinstance(calculator_input, Bracket | LapSplice) else None
    is_tube = isinstance(calculator_input, Pipe) or (section is not None and section.shape in ("pipe", "box"))
    attached, support = joint_spec.steels
    steels = attached or (assumed.tube if is_tube else assumed.plate), support or assumed.plate
    return replace(calculator_input, joint_spec=replace(joint_spec, steels=steels))


def _design_assembly(calculator_input: CalculatorInput, settings: Settings) -> Assembly:
    """Design one joint, and turn it and its parts into the axes that they are drawn in."""
    joint_spec, result = calculator_input.joint_spec, _solve(calculator_input, settings)
    code, connection = find_code(settings.code), connection_of(calculator_input, result)
    joint = with_capacity(with_connection_checks(replace(result.joint, connection=connection), code), code)
    frame = Frame(np.zeros(3), result.axes)
    return Assembly(
        mark=joint_spec.mark,
        parts=tuple(part.seen_from(frame) for part in result.parts),
        joints=(joint.seen_from(frame),),
        instances=(Instance(joint_spec.mark, frame, result.parts),),
        title=joint_spec.name,
    )


def _solve(calculator_input: CalculatorInput, settings: Settings) -> CalculatorResult:
    """Run the calculator for this kind of joint."""
    match calculator_input:
        case Group():
            return solve_group(calculator_input, settings)
        case Bracket():
            return solve_bracket(calculator_input, settings)
        case LapSplice():
            return solve_lap(calculator_input, settings)
        case ButtSplice():
            return solve_splice(calculator_input, settings)
        case Pipe():
            return solve_pipe(calculator_input, settings)
