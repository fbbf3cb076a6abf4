"""Where a weld can be laid: runs, and the joint lines they belong to."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from weldbim.model.space import Floats, Ints, cross, dot, norm, unit

# corner: the support runs on past the part.  seam: the two end flush.  flare: a rounded face leaves the support.
RunKind = Literal["corner", "seam", "flare"]
# tee: a wall stands on a face.  butt: two walls meet edge to edge.  lap: two faces lie on each other.
Form = Literal["tee", "butt", "lap"]


@dataclass(frozen=True, eq=False)
class Arc:
    """Turns anticlockwise about `axis`, from the radius vector `start`, through `sweep` radians."""

    centre: Floats
    axis: Floats
    start: Floats
    sweep: float

    @property
    def radius(self) -> float:
        return float(norm(self.start))

    def at(self, shares: Floats) -> Floats:
        turn = (shares * self.sweep)[:, None]
        return self.centre + np.cos(turn) * self.start + np.sin(turn) * cross(self.axis, self.start)


@dataclass(frozen=True, eq=False)
class Run:
    """The root of one unbroken weld. The arrays other than `path` have a row for each step of it.

    A path runs with the part on its left, seen from above the support, so the side of the joint is part of the run.
    """

    path: Floats
    normals: Floats  # out of the support
    angles: Floats  # degrees between the support and the part's face
    kind: RunKind = "corner"
    gap: float = 0.0
    ledge: float = math.inf  # how far the support runs on: the room for a leg
    free_ends: tuple[bool, bool] = (True, True)  # start and end: no other weld carries on from there
    arc: Arc | None = None  # the true curve, where the path stands for one
    radius: float = 0.0  # of a flare's rounded face

    @cached_property
    def steps(self) -> Floats:
        return norm(np.diff(self.path, axis=0))

    @cached_property
    def length(self) -> float:
        return self.arc.radius * self.arc.sweep if self.arc else float(self.steps.sum())

    @property
    def closed(self) -> bool:
        return len(self.path) > 3 and bool(norm(self.path[0] - self.path[-1]) < 1e-6)

    @cached_property
    def tangents(self) -> Floats:
        return unit(np.diff(self.path, axis=0))

    @cached_property
    def outward(self) -> Floats:
        """Along the support, away from the part."""
        return unit(cross(self.tangents, self.normals))

    @cached_property
    def rising(self) -> Floats:
        """Up the part's face, away from the root."""
        turn = np.radians(self.angles)[:, None]
        return np.cos(turn) * self.outward + np.sin(turn) * self.normals

    @cached_property
    def opening(self) -> Floats:
        """Out of the joint, towards the welder."""
        return self.outward if self.kind == "seam" else unit(self.outward + self.rising)

    @cached_property
    def main(self) -> int:
        """The longest step."""
        return int(np.argmax(np.round(self.steps, 2)))

    @cached_property
    def straight(self) -> bool:
        """One step makes up most of the run; the rest, if any, follows a root radius."""
        return not self.closed and bool(self.steps[self.main] > 0.6 * self.length)

    @cached_property
    def angle_range(self) -> tuple[float, float]:
        angles = self.angles[[self.main]] if self.straight else self.angles
        return round(float(angles.min()), 1), round(float(angles.max()), 1)

    @property
    def angle(self) -> float:
        """The widest angle, which gives the least throat."""
        return self.angle_range[1]

    def stations(self, shares: Floats) -> tuple[Floats, Ints]:
        """Points at shares of the length, and the step that each lies on."""
        reached = np.concatenate([[0.0], np.cumsum(self.steps)])
        wanted = shares * reached[-1]
        step = np.clip(np.searchsorted(reached, wanted, side="right") - 1, 0, len(self.steps) - 1)
        return self.path[step] + (wanted - reached[step])[:, None] * self.tangents[step], step

    def parallel_to(self, other: "Run") -> bool:
        return bool(abs(dot(self.tangents[self.main], other.tangents[other.main])) > 0.999)


@dataclass(frozen=True, eq=False)
class JointLine:
    """One wall or edge of a part where it meets another, with the runs on each of its two sides.

    Side 0 is never empty. Side 1 is empty at a lap, inside a tube, and where no welder can reach.
    """

    form: Form
    parts: tuple[str, str]  # the part whose edge the line follows, then the one it lies on
    thickness: tuple[float, float]
    sides: tuple[tuple[Run, ...], tuple[Run, ...]]
    edge: float | None = None  # a lap's edge thickness, where that limits the leg
    rounded: bool = False  # that edge is the toe of a rolled section
    bar: bool = False  # the line goes round a solid bar
    overlap: float | None = None  # how far a lap's faces lie on each other, behind this line

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.sides[0] + self.sides[1]

    @property
    def thinner(self) -> float:
        return min(self.thickness)

    @property
    def thicker(self) -> float:
        return max(self.thickness)
