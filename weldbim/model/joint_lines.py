"""Where a weld can be laid: runs, and the joint lines they belong to."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from weldbim.geometry.vectors import Floats, Frame, Ints, cross, dot, norm, unit

# corner: the support runs on past the part.  seam: the two end flush.  flare: a rounded face leaves the support.
RunKind = Literal["corner", "seam", "flare"]
# tee: a wall stands on a face.  butt: two walls meet edge to edge.  lap: two faces lie on each other.
Form = Literal["tee", "butt", "lap"]

ONE_SKEW = 10.0  # degrees: AWS D1.1's tolerance on a groove's angle, within which one bevel serves a whole run
END_FACE_LEAN = 90.0  # degrees: the lean of a run whose `angles` are those of a wall's end, and not of its face
STEEPEST_SKEW = 88.0  # degrees: any more is taken as this, so that a groove's width stays finite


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
        """Return the points at these shares of the way along."""
        turn = (shares * self.sweep)[:, None]
        return self.centre + np.cos(turn) * self.start + np.sin(turn) * cross(self.axis, self.start)


@dataclass(frozen=True, eq=False)
class Cutout:
    """A hole or a slot in the upper part of a lap. A hole is as long as it is wide."""

    centre: Floats
    along: Floats
    length: float
    width: float
    radius: float  # of its corners
    to_edge: float = math.inf  # clear distances, as measured on the outline
    to_next_across: float = math.inf
    to_next_along: float = math.inf

    @property
    def round(self) -> bool:
        return self.length < self.width + 1e-6

    @property
    def area(self) -> float:
        return self.length * self.width - (4 - math.pi) * self.radius**2

    def rim(self, normal: Floats, steps: int = 12) -> Floats:
        """Return its outline, closed, and clockwise from above: the part is on the left."""
        across = cross(normal, self.along)
        points = []
        for quarter, signs in enumerate(((1, 1), (-1, 1), (-1, -1), (1, -1))):
            turns = (quarter + np.linspace(0, 1, steps + 1)) * np.pi / 2
            corner = (np.array([self.length, self.width]) / 2 - self.radius) * signs
            points.append(corner + self.radius * np.column_stack([np.cos(turns), np.sin(turns)]))
        flat = np.vstack(points)[::-1]
        flat = flat[norm(flat - np.roll(flat, 1, axis=0)) > 1e-6]
        return self.centre + np.vstack([flat, flat[:1]]) @ np.array([self.along, across])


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
    inset: bool = False  # it follows the edge of a support that stops short on the end of the wall
    opened: bool = False  # the model already shows a groove on this side
    lean: float = 0.0  # degrees of the wall's skew that `angles` do not show
    trim: float = 0.0  # how far a feather edge is cut back along its outer face, to leave the end face that rises here
    cutout: Cutout | None = None  # the path is its rim
    effective: bool = False  # the path is the weld at full size: what is lost at its ends is laid beyond it
    partial: bool = False  # the weld stops short of the joint's end, so its length has to be stated
    sided: bool = True  # false for a line typed with no word on which side of it the part lies

    @cached_property
    def steps(self) -> Floats:
        return norm(self.path[1:] - self.path[:-1])

    @cached_property
    def length(self) -> float:
        if self.cutout:
            return 2 * (self.cutout.length + self.cutout.width) - (8 - 2 * math.pi) * self.cutout.radius
        return self.arc.radius * self.arc.sweep if self.arc else float(self.steps.sum())

    @property
    def closed(self) -> bool:
        return len(self.path) > 3 and bool(norm(self.path[0] - self.path[-1]) < 1e-6)

    @cached_property
    def tangents(self) -> Floats:
        return unit(self.path[1:] - self.path[:-1])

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
    def half_turns(self) -> Floats:
        """At each point of the path, the tangent of half its turn towards the part."""
        before = np.roll(self.tangents, 1, axis=0)
        turns = np.tan(np.arctan2(dot(cross(before, self.tangents), self.normals), dot(before, self.tangents)) / 2)
        turns[0] *= self.closed
        return np.append(turns, turns[0])

    @cached_property
    def main(self) -> int:
        """The longest step."""
        return int(self.steps.round(2).argmax())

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

    @cached_property
    def skews(self) -> Floats:
        """For each step, the degrees by which the wall leans away from the welder, from square to the joint."""
        return np.clip(self.angles - 90 + self.lean, -STEEPEST_SKEW, STEEPEST_SKEW)

    @cached_property
    def skew_range(self) -> tuple[float, float]:
        """The skews at the heel and at the toe."""
        skews = self.skews[[self.main]] if self.straight else self.skews
        return round(float(skews.min()), 1), round(float(skews.max()), 1)

    @property
    def skew_varies(self) -> bool:
        """Whether the skew changes along the run by more than one preparation allows for."""
        return self.skew_range[1] - self.skew_range[0] > ONE_SKEW

    @property
    def has_square_sides(self) -> bool:
        """Whether the skew passes through square between heel and toe, as it does at the sides of a leaning tube."""
        return self.skew_varies and self.skew_range[0] < -ONE_SKEW / 2 and self.skew_range[1] > ONE_SKEW / 2

    @property
    def skew(self) -> float:
        """The skew that a groove on the run is prepared for. One that varies is taken where it is square."""
        return 0.0 if self.skew_varies else round(sum(self.skew_range) / 2, 1)

    @property
    def over_crevice(self) -> bool:
        """Whether the run is on the end face of a plate that meets its support at a shallow angle."""
        return self.lean == END_FACE_LEAN

    def stations(self, shares: Floats) -> tuple[Floats, Ints]:
        """Return the points at these shares of the length, and the step that each lies on."""
        reached = np.concatenate([[0.0], np.cumsum(self.steps)])
        wanted = shares * reached[-1]
        step = np.clip(np.searchsorted(reached, wanted, side="right") - 1, 0, len(self.steps) - 1)
        return self.path[step] + (wanted - reached[step])[:, None] * self.tangents[step], step

    def on_wall_face(self) -> "Run":
        """Return, for an inset run, the seam on the wall's own face, where a groove is cut from."""
        if not self.inset or not math.isfinite(self.ledge):
            return self
        path = (self.path + self.ledge * self.outward[self.main])[::-1]
        return replace(self, path=path, normals=-self.normals, kind="seam", inset=False, free_ends=self.free_ends[::-1])

    def seen_from(self, frame: Frame) -> "Run":
        """Return the run in other axes."""
        arc, cutout, axes = self.arc, self.cutout, frame.axes.T
        return replace(
            self,
            path=frame.to_local(self.path),
            normals=self.normals @ axes,
            arc=arc and Arc(frame.to_local(arc.centre), arc.axis @ axes, arc.start @ axes, arc.sweep),
            cutout=cutout and replace(cutout, centre=frame.to_local(cutout.centre), along=cutout.along @ axes),
        )

    def lengthened(self, by: float) -> "Run":
        """Return the run with each free end carried on a little."""
        start, end = (by * free for free in self.free_ends)
        if self.arc:
            sweep = min(self.arc.sweep + (start + end) / self.arc.radius, 2 * math.pi)
            first = self.arc.at(np.array([-start / self.length]))[0]
            arc = replace(self.arc, start=first - self.arc.centre, sweep=sweep)
            return replace(self, path=arc.at(np.linspace(0, 1, len(self.path))), arc=arc)
        path = self.path.copy()
        path[0] -= start * self.tangents[0]
        path[-1] += end * self.tangents[-1]
        return replace(self, path=path)

    def parallel_to(self, other: "Run") -> bool:
        """Tell whether the two runs' longest steps are parallel."""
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
    bar: float = 0.0  # where the line goes round a solid bar: its area over its girth
    overlap: float = 0.0  # where the wall overhangs its support: how much of its thickness lands
    back_to_back: tuple[bool, bool] = (False, False)  # that part has another loaded weld on its far face
    filled: bool = False  # its runs are the rims of cutouts that are to be filled
    in_small_tube: bool = False  # the wall is that of a closed tube with no room inside for a backing strip
    assumed: bool = False  # the form was guessed from typed lines, so limits that hang on it only warn

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.sides[0] + self.sides[1]

    def seen_from(self, frame: Frame) -> "JointLine":
        """Return the line in other axes."""
        near, far = (tuple(run.seen_from(frame) for run in side) for side in self.sides)
        return replace(self, sides=(near, far))

    def on_face(self, position: int) -> bool:
        """Tell whether that part meets the joint with a face, and not with the end of a wall."""
        return self.form == "lap" or (self.form == "tee" and position == 1)

    @property
    def thinner(self) -> float:
        return min(self.thickness)

    @property
    def thicker(self) -> float:
        return max(self.thickness)
