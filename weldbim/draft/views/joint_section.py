"""The cross-section of a prepared joint, at its true angle.

The prepared wall lies level on the left, and is welded from above. Lengths are in mm, from the foot of its end.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldbim.geometry.vectors import Floats, floats
from weldbim.model.joint_lines import Form
from weldbim.model.preparations import Preparation
from weldbim.model.welds import prepared_faces
from weldbim.parts.steps import NO_STEP, Step

SCALES = (0.2, 0.5, 1.0, 2.0, 5.0, 10.0)
THICKEST, WIDEST = 30.0, 40.0  # mm of paper that a wall's thickness and its groove's width may take: they set the scale
WIDEST_TOE = 65.0  # mm of paper for a feather edge, which is long and low
RUN_ON = 9.0  # mm of paper that the parts are drawn past the groove
SKEWED_RUN_ON = 1.4  # thicknesses: a skewed wall is drawn longer, so that its direction can be read
BACKING = (25.0, 6.0)  # mm: the width and thickness of the usual backing strip
THICKEST_BACKING = 4.0  # mm of paper, so that the strip does not swamp an enlarged detail
ROOT_POINTS = 9  # on the root radius of a J or a U: enough to look round
LEAST_RISE = 0.1  # of a root radius: the least that its arc is taken to rise, so that nothing is divided by 0


@dataclass(frozen=True, kw_only=True)
class JointSection:
    """A wall with its prepared end, and what it is welded to."""

    type: str
    preparation: Preparation
    thickness: float
    form: Form
    skew: float
    in_corner: bool = False  # nothing is bevelled: the weld fills the corner above the wall
    step: Step = NO_STEP  # at a butt, `thickness` is that of the thinner wall, and levels are from its lower face

    @property
    def faces(self) -> int:
        """The number of faces that are prepared."""
        return prepared_faces(self.type)

    @property
    def bevels(self) -> tuple[float, float]:
        """The degrees from a square end at which the wall is cut, from above and from below."""
        return self.preparation.bevel(self.skew, self.faces), self.preparation.bevel(-self.skew, self.faces)

    @property
    def plane(self) -> Floats:
        """The way up the plane of the joint."""
        return direction(-self.skew)

    @property
    def root_levels(self) -> tuple[float, float]:
        """The bottom and the top of the root face."""
        if self.type == "square" or self.in_corner:
            return 0.0, self.thickness
        if self.form == "lap" and self.faces == 2:
            return 0.0, self.thickness - (self.preparation.depth or 0)
        depth = max(self.thickness - self.preparation.root_face, 0) / (2 if self.preparation.double else 1)
        return depth if self.preparation.double else 0.0, self.thickness - depth

    def levels(self, position: int | None = None) -> tuple[float, float, float, float]:
        """Return the levels of a lower face, the bottom and top of a root face, and an upper face.

        They are those of the left wall (0) or the right (1), or else of the thinner.
        """
        step = self.step if position == self.step.position else NO_STEP
        lower, upper, (bottom, top) = -step.below, self.thickness + step.above, self.root_levels
        if self.type == "square" or self.in_corner or (position == 1 and self.faces == 1):
            return lower, lower, upper, upper
        return lower, bottom if self.preparation.double else lower, top, upper

    def end_of(self, position: int) -> Floats:
        """Return the points of a wall's end, from its lower face to its upper, as they would lie on the left."""
        lower, bottom, top, upper = self.levels(position)
        foot, head = (self.on_root_face(level, position) for level in (bottom, top))
        above = head + self._cut_face(self.bevels[0], upper - top) * (-1, 1)
        below = foot + self._cut_face(self.bevels[1], bottom - lower) * (-1, -1)
        return np.vstack([below[::-1], above])

    @cached_property
    def end(self) -> Floats:
        """The points of the left wall's end."""
        return self.end_of(0)

    @cached_property
    def scale(self) -> float:
        """The largest scale at which the joint fits."""
        width = np.ptp([*self.end[:, 0], (self.on_plane(self.thickness) + self.across_gap)[0]])
        height = self.thickness + self.step.height + self.fill_leg
        least = max(height / THICKEST, width / (WIDEST_TOE if self.form == "lap" else WIDEST))
        return next((scale for scale in SCALES if scale >= least), SCALES[-1])

    @property
    def fill_leg(self) -> float:
        """How far a weld that fills a corner reaches along each of its faces."""
        if not self.in_corner:
            return 0.0
        return float((self.preparation.depth or 0) / np.cos(np.radians(self.preparation.angle / 2)))

    @property
    def left(self) -> float:
        """Where the prepared wall is broken off."""
        run_on = max(RUN_ON * self.scale, SKEWED_RUN_ON * self.thickness if self.skew else 0.0)
        return float(self.end[:, 0].min() - self.fill_leg - run_on)

    @property
    def across_gap(self) -> Floats:
        """The level step from the root face to the other part."""
        return floats((self.preparation.gap / self.plane[1], 0))

    def on_plane(self, level: float) -> Floats:
        """Return the point at this level on the plane of the joint, where the root gap begins."""
        return level * self.plane / self.plane[1]

    def on_root_face(self, level: float, position: int = 0) -> Floats:
        """Return the point at this level on a wall's root face.

        That of a bevelled wall is square to it, and on a skew only its nearer corner reaches the plane of the joint.
        """
        if self.type == "square" or self.in_corner or (position == 1 and self.faces == 1):
            return self.on_plane(level)
        return floats((min(self.on_plane(corner)[0] for corner in self.root_levels), level))

    def mirrored(self, points: Floats) -> Floats:
        """Return points of the prepared wall as they lie on the other wall of a butt."""
        normal = self.plane[::-1] * (1, -1)
        return points - 2 * ((points - self.across_gap / 2) @ normal)[..., None] * normal

    def outlines(self) -> tuple[Floats, Floats]:
        """Return the outlines of the wall and of the other part, each open where it is broken off."""
        if self.form == "lap" and self.faces == 2:  # two plates on edge, face to face
            wall = np.vstack([self.end, (-self.thickness, self.thickness), (-self.thickness, 0)])
            return wall, self.mirrored(wall)
        wall = _wall(self.end, self.left)
        run_on = RUN_ON * self.scale
        if self.faces == 2:
            other = self.end_of(1)
            return wall, self.mirrored(_wall(other, self.left + other[:, 0].min() - self.end[:, 0].min()))
        if self.form == "butt":
            other = self.end_of(1)[[0, -1]]
            return wall, self.mirrored(_wall(other, other[:, 0].min() - run_on))
        foot, head = self.on_plane(0), self.on_plane(self.thickness)
        below = run_on / 2
        if self.preparation.root == "backed":
            below += self._backing_depth / self.plane[1]
        elif self.form == "lap":  # far enough to show the crevice
            below = -self.left
        face = floats([foot - below * self.plane, head + (run_on / 2 + self.fill_leg) * self.plane]) + self.across_gap
        behind = run_on * self.plane[::-1] * (1, -1)
        return wall, np.vstack([face[0] + behind, face, face[1] + behind])

    def backing_strip(self) -> Floats:
        """Return the outline of the strip under the root: against a support or a step, or else across a butt."""
        gap = self.across_gap[0]
        width = min(BACKING[0], gap + RUN_ON * self.scale)
        depth = self._backing_depth
        if self.form != "butt" or self.step.below:
            edge = floats([self.on_plane(0), self.on_plane(-depth)]) + self.across_gap
            back = min(gap - width, edge[1, 0] - depth)
            strip = np.vstack([edge, (back, -depth), (back, 0)])
            return strip if self.step.position else self.mirrored(strip)
        middle = floats([self.on_plane(0), self.on_plane(-depth)]) + self.across_gap / 2
        back = min((gap - width) / 2, middle[1, 0] - depth)
        half = np.vstack([middle[0], (back, 0), (back, -depth), middle[1]])
        return np.vstack([half, self.mirrored(half[1:3])[::-1]])

    @property
    def _backing_depth(self) -> float:
        return min(BACKING[1], THICKEST_BACKING * self.scale)

    def _cut_face(self, bevel: float, depth: float) -> Floats:
        """Return points from the root face out to a surface: how far the face is cut back, and how far it has risen."""
        slope = np.radians(bevel)
        if not depth:
            return np.zeros((1, 2))
        radius = min(self.preparation.radius, depth / max(1 - np.sin(slope), LEAST_RISE))
        turns = np.linspace(0, np.pi / 2 - slope, ROOT_POINTS if radius else 1)
        curve = radius * np.column_stack([np.sin(turns), 1 - np.cos(turns)])
        return np.vstack([curve, (curve[-1, 0] + (depth - curve[-1, 1]) * np.tan(slope), depth)])


def _wall(end: Floats, left: float) -> Floats:
    """Return the outline of a wall with this end, broken off at `left`."""
    return np.vstack([(left, end[0, 1]), end, (left, end[-1, 1])])


def direction(degrees: float) -> Floats:
    """Return the unit vector that leans so far to the left of upright."""
    return floats((-np.sin(np.radians(degrees)), np.cos(np.radians(degrees))))
