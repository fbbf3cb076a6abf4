"""Sizing the joints of a sketch. They are sized as a model's are, but a lap that is too short gains slots."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from weldbim.calculators.solve.length import chosen_leg, largest_leg, with_leg
from weldbim.calculators.solve.slot_layout import cutout_outline
from weldbim.calculators.solve.slots import with_cutouts
from weldbim.counts import agreeing, counted
from weldbim.design.checks.capacity import with_capacity
from weldbim.design.checks.joint import with_connection_checks
from weldbim.design.codes import find_code
from weldbim.design.design_job import size_joint
from weldbim.design.sizing.few_legs import with_few_legs
from weldbim.geometry.extrude import pierced
from weldbim.geometry.vectors import Floats, X, Z, cross, norm, unit
from weldbim.joints.bolts import drill
from weldbim.model.connections import Connection
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import DesignedJoint, Lap, LoadedJoint
from weldbim.model.parts import Part
from weldbim.model.settings import Settings
from weldbim.sketch.drawing_axes import in_drawing_axes
from weldbim.sketch.find import FoundSketch, is_lapped, overlap_of
from weldbim.sketch.solids import StackedPart

ALONG_FORCE = 0.99  # the cosine between a weld and the force, from which it is a side weld


def size_sketch(job: Job[LoadedJoint], found: FoundSketch) -> Job:
    """Size every joint, cut the slots that parts have gained, and turn each assembly for its sheet."""
    assemblies = [_size_assembly(assembly, found, job.settings) for assembly in job.assemblies]
    drawn = {part.id: part for assembly in assemblies for part in assembly.instances[0].parts}
    parts = tuple(drawn.get(part.id, part) for part in job.parts)
    notices = list(job.notices)
    for name, count in Counter(part.steel.name for part in parts if part.steel.assumed).items():
        some = counted(count, "part has no grade in its label", "parts have no grade in their label")
        notices.append(f"{some}; {name} is assumed for {agreeing(count, 'it', 'them')}.")
    return replace(job.with_assemblies(assemblies), parts=parts, notices=tuple(notices))


def _size_assembly(assembly: Assembly[LoadedJoint], found: FoundSketch, settings: Settings) -> Assembly:
    code = find_code(settings.code)
    sized = with_few_legs([_size(joint, found, settings) for joint in assembly.joints], settings)
    joints = [with_capacity(joint, code) for joint in sized]
    parts = [_with_gained_slots(one, joints) for part_id, one in found.stacked.items() if part_id in assembly.index]
    parts = drill(sorted(parts, key=lambda part: -part.solid.volume), ())
    return in_drawing_axes(replace(assembly.with_joints(joints), parts=tuple(parts)))


def _size(joint: LoadedJoint, found: FoundSketch, settings: Settings) -> DesignedJoint:
    """Size one joint. A lap that has a size or slots, or is traced on the WELD layer, is checked as it is drawn."""
    if joint.loads is None or not is_lapped(joint, found.stacked):
        return size_joint(joint, settings)
    force = joint.loads.forces[np.argmax(norm(joint.loads.forces))]
    along = unit(force) if norm(force) else X
    length, width = _overlap_size(joint, along, found)
    has_slots = any(line.runs[0].cutout for line in joint.lines)
    all_along = all(abs(run.tangents @ along).min() > ALONG_FORCE for line in joint.lines for run in line.runs)
    joint = replace(joint, lap=Lap(length, width if all_along and not has_slots else None))
    designed, region = size_joint(joint, settings), overlap_of(joint, found.stacked)
    as_drawn = has_slots or joint.spec.sized or joint.parts in found.traced
    if as_drawn or not region.area:
        return designed
    joint = replace(joint, connection=Connection())  # slots can mend the welds, but not a part that is too weak
    if designed.status != "fail" or size_joint(joint, settings).status != "fail":
        return designed
    largest = largest_leg(joint, settings)
    slotted = with_cutouts(with_leg(joint, largest), region, along=along, extra="slots", settings=settings, width=width)
    return with_connection_checks(
        replace(chosen_leg(slotted, largest), connection=designed.connection), find_code(settings.code)
    )


def _overlap_size(joint: LoadedJoint, along: Floats, found: FoundSketch) -> tuple[float, float]:
    """Return how far the two outlines overlap, along a direction and across it."""
    upper, lower = (found.stacked[part_id].outline.shape for part_id in joint.parts)
    corners = shapely.get_coordinates(upper.intersection(lower))
    length, width = np.ptp(corners @ np.array([along, cross(Z, along)])[:, :2].T, axis=0).tolist()
    return length, width


def _with_gained_slots(stacked: StackedPart, joints: Sequence[DesignedJoint]) -> Part:
    welds = [weld for joint in joints if joint.parts[0] == stacked.part.id for weld in joint.welds]
    slots = [cutout_outline(weld.run.cutout) for weld in welds if weld.run.cutout]
    gained = [slot for slot in slots if stacked.outline.shape.contains(slot)]
    top = stacked.level + stacked.outline.label.thickness
    return replace(stacked.part, solid=pierced(stacked.part.solid, gained, stacked.level, top))
