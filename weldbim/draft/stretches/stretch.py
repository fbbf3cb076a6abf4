"""A stretch: the part of an assembly between match lines, as a small assembly that can be drawn by itself."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from weldbim.draft.projection.view import View
from weldbim.draft.stretches.divide import Region, joint_bounds
from weldbim.geometry.proximity import near_each_other, near_pairs
from weldbim.geometry.vectors import Floats
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

TOUCHING = 1e-6  # mm: boxes this near each other share a side
Side = tuple[int, int]  # an axis of the assembly, and 0 for its low end or 1 for its high one


@dataclass(frozen=True, eq=False)
class Stretch:
    """What one set of views shows.

    Its `assembly` has the joints that it calls out, and the parts that reach into it, whole but for their holes
    elsewhere. The main part comes first even if it is not in the stretch, since all places are measured from it.
    """

    number: int  # from 1
    assembly: Assembly
    box: Floats
    steel: Floats  # the corners of the box round the steel that is within it
    neighbours: dict[Side, list[int]] = field(default_factory=dict)  # the stretches that its parts run on into
    passing: list[int] = field(default_factory=list)  # the welds of long joints that another stretch calls out

    def cropped(self, view: View) -> View:
        """Return a view of the whole assembly, cut down to this stretch."""
        limits = np.sort(view.project(self.box), axis=0)
        return replace(view, window=limits[:, :2], far=float(limits[0, 2]), near=float(limits[1, 2]))


def stretches_of(assembly: Assembly, regions: Sequence[Region]) -> list[Stretch]:
    """Return a stretch for each region, which knows its neighbours."""
    stretches = [
        Stretch(number, _own_assembly(assembly, region), region.box, region.steel)
        for number, region in enumerate(regions, 1)
    ]
    boxes = [region.box for region in regions]
    for first, second in near_each_other(boxes, TOUCHING):
        sides = np.argwhere(np.abs(boxes[first] - boxes[second][::-1]) < TOUCHING).tolist()
        if len(sides) == 1 and len(np.intersect1d(regions[first].parts, regions[second].parts)):
            ((end, axis),) = sides
            stretches[first].neighbours.setdefault((axis, end), []).append(second + 1)
            stretches[second].neighbours.setdefault((axis, 1 - end), []).append(first + 1)
    for joint, stretch in near_pairs([joint_bounds(joint) for joint in assembly.joints], boxes, 0.0):
        if joint not in regions[stretch].joints:
            stretches[stretch].passing.extend(weld.number for weld in assembly.joints[joint].welds)
    return stretches


def _own_assembly(assembly: Assembly, region: Region) -> Assembly:
    joints = tuple(assembly.joints[index] for index in region.joints)
    joined = (assembly.index[part_id] for joint in joints for part_id in joint.parts)
    indices = sorted({0, *region.parts.tolist(), *joined})
    parts = tuple(_with_holes_in(assembly.parts[index], region.box) for index in indices)
    instances = tuple(replace(one, parts=tuple(one.parts[index] for index in indices)) for one in assembly.instances)
    return replace(assembly, parts=parts, joints=joints, instances=instances, bolts=())


def _with_holes_in(part: Part, box: Floats) -> Part:
    if not part.holes:
        return part
    centres = np.array([hole.ends for hole in part.holes]).mean(axis=1)
    inside = np.flatnonzero(((centres >= box[0]) & (centres < box[1])).all(axis=1))
    return replace(part, holes=tuple(part.holes[index] for index in inside))
