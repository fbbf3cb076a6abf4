"""A job's steel as groups, each of which is stored once and stands in one or more places."""

import math
from dataclasses import replace

import numpy as np

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.vectors import WORLD, Floats, Frame
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.parts import Part

AISLE = 1.3  # times the largest of the joints of a joint file: how far apart their middles are laid out


def groups_of(job: Job) -> list[Assembly]:
    """Return the job's assemblies, and then an assembly with no joints for each shape among the other parts."""
    welded = {part.id for one in job.assemblies if not one.site for own in one.instances for part in own.parts}
    assemblies = _side_by_side(job.assemblies) if job.scattered else job.assemblies
    return [*assemblies, *_like_parts([part for part in job.parts if part.id not in welded])]


def origin_of(groups: list[Assembly]) -> Floats:
    """Return a point in the midst of the steel. A browser's numbers have seven digits, and a site may lie far out."""
    points = [group.instances[0].frame.origin for group in groups]
    return np.median(points, axis=0).round() if points else np.zeros(3)


def _like_parts(parts: list[Part]) -> list[Assembly]:
    instances: dict[int, list[Instance]] = {}
    for part, (first, moved) in zip(parts, like_solids([part.solid for part in parts]), strict=True):
        frame = Frame(moved.to_world(parts[first].solid.middle), moved.axes)
        instances.setdefault(first, []).append(Instance(part.assembly_mark, frame, (part,)))
    return [
        Assembly("", (parts[first].seen_from(Frame(parts[first].solid.middle, WORLD.axes)),), (), tuple(own))
        for first, own in instances.items()
    ]


def _side_by_side(assemblies: tuple[Assembly, ...]) -> list[Assembly]:
    """Lay assemblies out in rows, each in the axes of its sheet."""
    boxes = [_bounds(assembly) for assembly in assemblies]
    step = AISLE * max((np.ptp(box, axis=0).max() for box in boxes), default=0)
    in_row = math.ceil(math.sqrt(len(assemblies)))
    laid = []
    for number, (assembly, box) in enumerate(zip(assemblies, boxes, strict=True)):
        row, column = divmod(number, in_row)
        frame = Frame(step * np.array([column, -row, 0]) - box.mean(axis=0), WORLD.axes)
        laid.append(replace(assembly, instances=(replace(assembly.instances[0], frame=frame),)))
    return laid


def _bounds(assembly: Assembly) -> Floats:
    """Return the box round an assembly's parts and welds. A group of typed lines has only welds."""
    paths = [weld.run.path for joint in assembly.joints for weld in joint.welds]
    points = np.vstack([*(part.solid.bounds for part in assembly.parts), *paths])
    return np.array([points.min(axis=0), points.max(axis=0)])
