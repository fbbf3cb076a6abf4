"""What holds each part of a job, in the model's own axes: welded joints and groups of bolts."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldbim.geometry.proximity import near_each, near_each_other
from weldbim.geometry.vectors import Floats, norm, square_to, unit
from weldbim.joints.bolts import SAME_AXIS, holes_line_up, passes_through_hole
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joints import Joint
from weldbim.model.parts import Hole, Part

TOUCHING = 2.0  # mm between two faces that holes in line show to be bolted
SHORTEST_ANCHOR = 150.0  # mm
PACKING = 45.0  # mm between two plies that one bolt holds


@dataclass(frozen=True, eq=False)
class Welded:
    """One joint, in one instance of its assembly."""

    assembly: Assembly[Joint]
    number: int  # of the instance
    joint: Joint

    @property
    def instance(self) -> Instance:
        return self.assembly.instances[self.number]

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return self.assembly.ids_in(self.instance, self.joint.parts)

    @cached_property
    def _steps(self) -> tuple[Floats, Floats, Floats]:
        runs = [run for line in self.joint.lines for run in line.runs]
        middles = np.vstack([(run.path[:-1] + run.path[1:]) / 2 for run in runs])
        normals = np.vstack([run.normals for run in runs])
        return (
            self.instance.frame.to_world(middles),
            normals @ self.instance.frame.axes,
            np.concatenate([r.steps for r in runs]),
        )

    @property
    def length(self) -> float:
        return float(self._steps[2].sum())

    @property
    def centre(self) -> Floats:
        return self._steps[2] @ self._steps[0] / self.length

    @property
    def normal(self) -> Floats:
        """The normal of the face that most of it lies on, one way or the other."""
        _, normals, lengths = self._steps
        return np.linalg.eigh(normals.T @ (lengths[:, None] * normals))[1][:, -1]

    @property
    def points(self) -> Floats:
        return self.instance.frame.to_world(np.vstack([run.path for line in self.joint.lines for run in line.runs]))

    def bears(self, part_id: str) -> bool:
        """Tell whether the other part only stands on this one's face."""
        own = self.joint.parts[self.ids.index(part_id)]
        return all(line.form == "tee" and line.parts[1] == own for line in self.joint.lines)


@dataclass(frozen=True, eq=False)
class Bolted:
    """The holes in which two parts are bolted together."""

    ids: tuple[str, ...]
    points: Floats
    normal: Floats

    @property
    def centre(self) -> Floats:
        return self.points.mean(axis=0)


Link = Welded | Bolted


class Links:
    """The welds and the bolts between the parts of a job."""

    def __init__(self, job: Job[Joint]) -> None:
        self.parts = {part.id: part for part in job.parts if not part.hardware}
        self.joints = [
            Welded(assembly, number, joint)
            for assembly in job.assemblies
            for number in range(len(assembly.instances))
            for joint in assembly.joints
            if not joint.removed
        ]
        self._welded: dict[str, dict[str, Link]] = {}
        for link in self.joints:
            for own, other in (link.ids, link.ids[::-1]):
                self._welded.setdefault(own, {})[other] = link
        holed = [part for part in self.parts.values() if part.holes]
        self._near: dict[str, list[Part]] = {}
        for i, j in near_each_other([part.solid.bounds for part in holed], PACKING):
            self._near.setdefault(holed[i].id, []).append(holed[j])
            self._near.setdefault(holed[j].id, []).append(holed[i])
        self._anchors = [part for part in job.parts if part.hardware]
        self._known: dict[str, dict[str, Link]] = {}

    def is_anchored(self, part_id: str) -> bool:
        """Tell whether a long rod that is no bolt passes through one of a plate's holes."""
        plate = self.parts[part_id]
        return any(passes_through_hole(rod, plate) for rod in self._rods[part_id])

    @cached_property
    def _rods(self) -> dict[str, list[Part]]:
        """The long rods that reach each part's bounding box."""
        rods = [rod for rod in self._anchors if norm(np.ptp(rod.solid.bounds, axis=0)) > SHORTEST_ANCHOR]
        near = near_each([part.solid.bounds for part in self.parts.values()], [rod.solid.bounds for rod in rods], 0.0)
        return {part_id: [rods[at] for at in indices] for part_id, indices in zip(self.parts, near, strict=True)}

    def of(self, part_id: str) -> dict[str, Link]:
        """Return a part's links, by the id of the other part. Where there are both, the weld counts."""
        if part_id not in self._known:
            part = self.parts[part_id]
            bolted = {other.id: link for other in self._near.get(part_id, ()) if (link := _bolted(part, other))}
            self._known[part_id] = {**bolted, **self._welded.get(part_id, {})}
        return self._known[part_id]


def _holes_near(part: Part, other: Part) -> list[Hole]:
    """Return those of a part's holes that a bolt could share with another part."""
    ends = np.array([hole.ends for hole in part.holes])
    low, high = other.solid.bounds + np.array([[-2 * PACKING], [2 * PACKING]])
    return list(itertools.compress(part.holes, ((ends > low) & (ends < high)).all(axis=2).any(axis=1)))


def _bolted(part: Part, other: Part) -> Bolted | None:
    """Return the bolts that two parts share. Holes in line count where the model has no bolts."""
    if not (part.bolts & other.bolts or (not part.bolts and not other.bolts and holes_line_up(part, other, TOUCHING))):
        return None
    points, axis, theirs = [], None, [hole.ends for hole in _holes_near(other, part)]
    for hole in _holes_near(part, other):
        way = unit(hole.ends[1] - hole.ends[0])
        for ends in theirs:
            in_line = norm(square_to(ends - hole.ends[0], way)).max() < 2 * SAME_AXIS
            if in_line and norm(ends[:, None] - hole.ends).min() < PACKING:
                points.append(ends.mean(axis=0))
                axis = way
                break
    return None if axis is None else Bolted((part.id, other.id), np.array(points), axis)
