"""Where the match lines of an assembly fall: between its joints, so that each stretch fits on a sheet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from weldbim.draft.projection.edges import shares_within
from weldbim.draft.projection.view import View
from weldbim.draft.views.attitude import FITTING
from weldbim.geometry.vectors import Floats, Ints, Span, floats, merge_spans, subtract_spans
from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint

MOST_JOINTS = 48  # in one stretch: more crowd the sheet, and a view's cost grows faster than its joints
AIM = 0.9  # of what a stretch may hold: cuts move to the nearest gap, and this leaves them room to
CLEAR = 40.0  # mm between a match line and the root of a weld, a hole or the end of a part
ROOMY_GAP = 150.0  # mm: a narrower gap between joints is used only if there is no wider one
LONG_JOINT = 1500.0  # mm: a match line may cross a longer joint, such as a girder's web to its flange, if it has to
LAYER_GAP = 2000.0  # mm: frames that stand further apart, one behind another, are drawn apart
OPEN_MARGIN = 100.0  # mm from the steel to a side of a stretch that has no match line
ROUND_PLACES = (100.0, 10.0)  # mm: a match line is a multiple of the first of these that its gap has, from the datum
ROUND_INCHES = (152.4, 25.4)  # likewise, 6 in and 1 in
ALONG, ACROSS, UP = 0, 1, 2


@dataclass(frozen=True, eq=False)
class Region:
    """A box in the assembly's axes, and what is in it. Parts and joints are given by their indices."""

    assembly: Assembly
    box: Floats
    parts: Ints  # those that reach into it
    joints: Ints  # those whose welds it calls out

    @cached_property
    def steel(self) -> Floats:
        """The corners of the box round the steel in it. It is empty if there is none."""
        view = View(np.eye(3), 1.0, near=self.box[1, UP], far=self.box[0, UP], window=self.box[:, :UP])
        edges = np.vstack([np.empty((0, 2, 3)), *(self.assembly.parts[one].solid.surface.points for one in self.parts)])
        shares = shares_within(edges, view)
        ends = (edges[:, :1] + shares[..., None] * (edges[:, 1:] - edges[:, :1]))[shares[:, 1] > shares[:, 0]]
        return np.array([ends.min(axis=(0, 1)), ends.max(axis=(0, 1))]) if len(ends) else np.empty((0, 3))


def joint_bounds(joint: DesignedJoint) -> Floats:
    """Return the corners of the box round the roots of a joint's welds."""
    points = np.vstack([weld.run.path for weld in joint.welds])
    return np.array([points.min(axis=0), points.max(axis=0)])


def divide(assembly: Assembly, room: Floats, datum: Floats, inches: bool) -> list[Region]:
    """Divide an assembly into regions, each within the true width and height `room` if its joints allow that.

    The height is for an elevation and a plan together. Every joint is in exactly one region.
    """
    divider = _Divider(assembly, room, datum, ROUND_INCHES if inches else ROUND_PLACES)
    return [region for layer in divider.layers() for region in divider.divided(layer)]


class _Divider:
    """An assembly's parts and joints as boxes, and the cuts between them."""

    def __init__(self, assembly: Assembly, room: Floats, datum: Floats, steps: Sequence[float]) -> None:
        self.assembly, self.room, self.datum, self.steps = assembly, room, datum, steps
        self.parts = np.array([part.solid.bounds for part in assembly.parts])
        self.joints = np.reshape([joint_bounds(joint) for joint in assembly.joints], (-1, 2, 3))
        middles = [joint.welds[0].run.stations(floats([0.5]))[0][0] for joint in assembly.joints]
        self.middles = np.reshape(middles, (-1, 3))

    def layers(self) -> list[Region]:
        """Return the whole assembly, or each plane frame of one whose joints spread both across and up."""
        box = np.array([self.parts[:, 0].min(axis=0) - OPEN_MARGIN, self.parts[:, 1].max(axis=0) + OPEN_MARGIN])
        whole = Region(self.assembly, box, np.arange(len(self.parts)), np.arange(len(self.joints)))
        if not len(self.joints) or np.ptp(self.middles, axis=0)[ACROSS:].min() < LAYER_GAP:
            return [whole]
        within = self.middles[:, ACROSS].min(), self.middles[:, ACROSS].max()
        gaps = _gaps(within, self.joints[:, :, ACROSS])
        cuts = [self._place_in(gap, sum(gap) / 2, ACROSS) for gap in gaps if gap[1] - gap[0] > LAYER_GAP]
        return self._cut(whole, ACROSS, cuts)

    def divided(self, region: Region) -> list[Region]:
        """Return a region in pieces that each fit. One that has no gap to be cut at is left whole."""
        for axis, within, targets in self._wanted_cuts(region):
            if cuts := self._cuts_near(region, axis, within, targets):
                return [small for piece in self._cut(region, axis, cuts) for small in self.divided(piece)]
        return [region]

    def _wanted_cuts(self, region: Region) -> Iterator[tuple[int, Span, Floats]]:
        """Yield each axis that it would help to cut, the best first, with the bounds and the ideal places of cuts."""
        size = np.ptp(region.steel, axis=0)
        needs = {ALONG: size[ALONG] / self.room[0]}
        needs[UP if size[UP] >= size[ACROSS] else ACROSS] = size[ACROSS:].sum() / self.room[1]
        is_crowded = len(region.joints) > MOST_JOINTS
        for_joints = len(region.joints) / MOST_JOINTS
        for axis in sorted(needs, key=lambda axis: -needs[axis]):
            if needs[axis] > 1:
                is_last = sum(need > 1 for need in needs.values()) == 1 and axis == ALONG
                count = math.ceil(max(needs[axis], for_joints if is_last else 0) / AIM)
                low, high = region.steel[:, axis]
                yield axis, (low + CLEAR, high - CLEAR), np.linspace(low, high, count + 1)[1:-1]
        if is_crowded:
            middles = self.middles[region.joints]
            shares = np.linspace(0, 1, math.ceil(for_joints / AIM) + 1)[1:-1]
            for axis in np.argsort(-np.ptp(middles, axis=0).round(), kind="stable").tolist():
                places = middles[:, axis]
                yield axis, (places.min(), places.max()), np.quantile(places, shares)

    def _cuts_near(self, region: Region, axis: int, within: Span, targets: Floats) -> list[float]:
        """Return a place for a match line near each target. It avoids fittings too if it can, and all short joints."""
        joints = self.joints[region.joints][:, :, axis]
        short = joints[joints[:, 1] - joints[:, 0] < LONG_JOINT]
        features = self._features(region, axis)
        for obstacles in (np.vstack([joints, features]), joints, np.vstack([short, features]), short):
            if gaps := _gaps(within, obstacles):
                spans = floats([gap for gap in gaps if gap[1] - gap[0] > ROOMY_GAP] or gaps)
                nearest = (np.abs(np.clip(target, *spans.T) - target).argmin() for target in targets)
                places = (self._place_in(spans[gap], at, axis) for gap, at in zip(nearest, targets, strict=True))
                return sorted(set(places))
        return []

    def _features(self, region: Region, axis: int) -> Floats:
        """Return the spans along an axis of the fittings, the holes and the ends of the members in a region."""
        boxes = self.parts[region.parts]
        fittings = boxes[np.ptp(boxes, axis=1).max(axis=1) < FITTING][:, :, axis]
        ends = np.repeat(boxes[:, :, axis].reshape(-1, 1), 2, axis=1)
        holes = (hole for index in region.parts for hole in self.assembly.parts[index].holes)
        round_holes = [np.sort(hole.ends[:, axis]) + (-hole.diameter / 2, hole.diameter / 2) for hole in holes]
        return np.vstack([fittings, ends, np.reshape(round_holes, (-1, 2))])

    def _place_in(self, gap: Span, target: float, axis: int) -> float:
        """Return a round figure from the datum in a gap: near its middle, or near the target in a very long one."""
        low, high = gap
        place = (
            float(np.clip(target, low + LAYER_GAP, high - LAYER_GAP)) if high - low > 2 * LAYER_GAP else sum(gap) / 2
        )
        rounded = (self.datum[axis] + step * round((place - self.datum[axis]) / step) for step in self.steps)
        return float(next((one for one in rounded if low <= one <= high), place))

    def _cut(self, region: Region, axis: int, cuts: Sequence[float]) -> list[Region]:
        """Return the pieces of a region between some places along an axis, less those that have no steel."""
        homes = np.searchsorted(cuts, self.middles[region.joints, axis])
        low, high = self.parts[region.parts][:, :, axis].T
        pieces = []
        for number, (start, end) in enumerate(pairwise([region.box[0, axis], *cuts, region.box[1, axis]])):
            box = region.box.copy()
            box[:, axis] = start, end
            parts = region.parts[(low < end) & (high > start)]
            pieces.append(Region(self.assembly, box, parts, region.joints[homes == number]))
        return [piece for piece in pieces if len(piece.steel)]


def _gaps(within: Span, obstacles: Floats) -> list[Span]:
    """Return the spans that are clear of some others."""
    taken = merge_spans((low - CLEAR, high + CLEAR) for low, high in obstacles.tolist())
    return [gap for gap in subtract_spans([within], taken) if gap[1] > gap[0]]
