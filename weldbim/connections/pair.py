"""The two parts of a joint, in the joint's own axes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from weldbim.connections.body import Body
from weldbim.geometry.vectors import Bools, Floats, Span, norm, square_to, unit
from weldbim.model.joint_lines import Form, Run
from weldbim.model.joints import Joint

END_ON = 0.3  # a part with more than this of its length out of a face ends on that face, and does not lie along it
PARALLEL = 0.98  # the cosine, about 11°, from which two directions are taken as one
MOST = 0.5  # of a joint's weld
NEARLY_ALL = 0.9  # of a joint's weld: the rest may turn round a root radius or an end
ONE_SIDED = 0.3  # the length of their mean, from which the normals round a tube are on one side of it


def cosine(first: Floats, second: Floats) -> float:
    """Return the cosine between two unit directions, whichever way each of them points."""
    return abs(float(first @ second))


@dataclass(eq=False)
class OnPart:
    """An assembly's joints on one of its parts. A chord may have hundreds, so what is asked of them all is kept."""

    body: Body
    pairs: list["Pair"] = field(default_factory=list)
    seams: dict[Body, list["Pair"]] = field(default_factory=dict)  # those that are seams, by the part they run along

    @cached_property
    def centres(self) -> Floats:
        """The centroid of each joint's welds."""
        return np.array([pair.centre for pair in self.pairs]).reshape(-1, 3)

    @cached_property
    def stretches(self) -> Floats:
        """For each joint, from where to where along the part its welds lie."""
        return np.array([pair.stretches[self.body] for pair in self.pairs]).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Pair:
    """A joint with its two parts, and the other parts and joints of its assembly."""

    joint: Joint
    bodies: tuple[Body, Body]  # the attached part and its support
    by_part: Mapping[Body, OnPart] = field(default_factory=dict)  # the assembly's joints on each part

    @property
    def attached(self) -> Body:
        """The part that is welded on."""
        return self.bodies[0]

    @property
    def support(self) -> Body:
        """The part that it is welded to."""
        return self.bodies[1]

    @cached_property
    def swapped(self) -> "Pair":
        """The same joint, with the support taken as the attached part."""
        joint = replace(self.joint, parts=self.joint.parts[::-1], steels=self.joint.steels[::-1])
        return Pair(joint, self.bodies[::-1], self.by_part)

    @cached_property
    def runs(self) -> list[Run]:
        """The runs of every line."""
        return [run for line in self.joint.lines for run in line.runs]

    @cached_property
    def points(self) -> Floats:
        """The corners of every run."""
        return np.vstack([run.path for run in self.runs])

    @cached_property
    def steps(self) -> Floats:
        """The length of each step of every run."""
        return np.concatenate([run.steps for run in self.runs])

    @cached_property
    def tangents(self) -> Floats:
        """The direction of each step."""
        return np.vstack([run.tangents for run in self.runs])

    @cached_property
    def middles(self) -> Floats:
        """The middle of each step."""
        return np.vstack([(run.path[:-1] + run.path[1:]) / 2 for run in self.runs])

    @cached_property
    def centre(self) -> Floats:
        """The centroid of the welds."""
        return self.steps @ self.middles / self.steps.sum()

    @cached_property
    def on_attached_edge(self) -> Bools:
        """For each step, whether it follows an edge of the attached part, and not one of the support."""
        lines = self.joint.lines
        return np.concatenate(
            [np.full(len(run.steps), line.parts == self.joint.parts) for line in lines for run in line.runs]
        )

    @cached_property
    def normals(self) -> Floats:
        """At each step, the way out of the support."""
        return np.vstack(self.normals_by_run)

    @cached_property
    def normals_by_run(self) -> list[Floats]:
        """The same, for each run. One that is inset lies on the end of the wall, and so faces the other way."""
        return [
            run.normals if (line.parts == self.joint.parts) != run.inset else -run.normals
            for line in self.joint.lines
            for run in line.runs
        ]

    @cached_property
    def normal(self) -> Floats:
        """The way out of the face that most of the weld lies on. On a round tube, it is that at the joint's middle."""
        mean = self.steps @ self.normals / self.steps.sum()
        if not self.on_one_face and self.support.shape == "round" and norm(mean) > ONE_SIDED:
            return unit(mean)
        return self._commonest_normal

    @cached_property
    def _commonest_normal(self) -> Floats:
        on_each = (self.normals @ self.normals.T > PARALLEL) @ self.steps
        same = self.normals @ self.normals[np.argmax(on_each.round(1))] > PARALLEL
        return unit(self.steps[same] @ self.normals[same])

    @cached_property
    def on_one_face(self) -> bool:
        """Whether the welds lie in one plane, and not in a corner of the support or round it."""
        return self.share_on(self._commonest_normal) > NEARLY_ALL

    @cached_property
    def form(self) -> Form:
        """The form that most of the weld has."""
        lengths: dict[Form, float] = {}
        for line in self.joint.lines:
            lengths[line.form] = lengths.get(line.form, 0.0) + sum(run.length for run in line.sides[0])
        return max(lengths, key=lengths.__getitem__)

    @cached_property
    def weld_direction(self) -> Floats:
        """The direction that most of the weld runs in, one way or the other."""
        return np.linalg.eigh(self.tangents.T @ (self.steps[:, None] * self.tangents))[1][:, -1]

    def share(self, steps: Bools) -> float:
        """Return the share of the weld's length that some of its steps have."""
        return float(steps @ self.steps / self.steps.sum())

    def share_along(self, way: Floats) -> float:
        """Return the share of the weld that runs in a direction."""
        return self.share(np.abs(self.tangents @ way) > PARALLEL)

    def share_on(self, normal: Floats) -> float:
        """Return the share of the weld that lies on faces with this normal, one way or the other."""
        return self.share(np.abs(self.normals @ normal) > PARALLEL)

    def extent(self, way: Floats) -> float:
        """Return how far the welds reach in a direction."""
        return float(np.ptp(self.points @ way))

    def thickness(self, position: int) -> float:
        """Return the thickest of one part's walls at the joint."""
        return max(line.thickness[line.parts.index(self.joint.parts[position])] for line in self.joint.lines)

    def ends_here(self, position: int) -> bool:
        """Tell whether one part is a section or a flat bar that meets the joint with its end."""
        body = self.bodies[position]
        if not body.is_elongated or self.share_along(body.axis) > MOST:
            return False
        return bool(np.abs(self.normals @ body.axis) @ self.steps / self.steps.sum() > END_ON)

    def way_out(self, position: int) -> Floats:
        """Return the way in which one part runs away from the joint: along its length, or straight out of the face."""
        body = self.bodies[position]
        if self.ends_here(position):
            return body.axis * np.sign((body.centroid - self.centre) @ body.axis or 1.0)
        out = self.normal * (-1 if position else 1)
        return out if body.normal is None or cosine(out, body.normal) > PARALLEL else unit(square_to(out, body.normal))

    def on_part(self, body: Body) -> OnPart:
        """Return the assembly's joints on any of its parts."""
        return self.by_part.get(body) or OnPart(body)

    def joints_of(self, position: int) -> list["Pair"]:
        """Return the assembly's other joints on one of the two parts."""
        own, mate = self.bodies[position], self.bodies[1 - position]
        return [other for other in self.on_part(own).pairs if mate not in other.bodies]

    @cached_property
    def stretches(self) -> dict[Body, Span]:
        """For each of the two parts, from where to where along its axis the welds lie."""
        stations = {body: self.points @ body.axis for body in self.bodies}
        return {body: (float(along.min()), float(along.max())) for body, along in stations.items()}

    def on_support_near(self, point: Floats, reach: float) -> list["Pair"]:
        """Return the support's other joints that come within reach of a point, measured along the support."""
        on_support, station = self.on_part(self.support), float(point @ self.support.axis)
        low, high = on_support.stretches.T
        near = (on_support.pairs[index] for index in np.flatnonzero((low - reach < station) & (station < high + reach)))
        return [other for other in near if self.attached not in other.bodies]

    def other_than(self, body: Body) -> Body:
        """Return the one of the two parts that is not this one."""
        return self.support if body is self.attached else self.attached
