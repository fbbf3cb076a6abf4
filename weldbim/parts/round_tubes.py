"""The slots, the holes and the saddles of a round tube, measured on its outer face. The tube lies along X."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from weldbim.geometry.cylinders import fit_cylinder
from weldbim.geometry.solid import Solid
from weldbim.geometry.surface import ROUND
from weldbim.geometry.vectors import Bools, Floats, Ints, X, connected, cosine, cross, dot, floats, norm, unit
from weldbim.parts.shapes import Profile

ON_SKIN = cosine(25)  # a facet of the outer face looks away from the axis to within this
ALONG_TUBE = 0.02  # sine of 1.1°: a face that leans less than this runs along the tube
FACING = -cosine(1.0)  # a slot's two sides look at each other to within this
SHORTEST_SLOT = 10.0  # mm: a shorter straight side is a facet of a hole, or a step
SAME_PLACE = 0.5  # mm
ONE_PLANE = 0.3  # mm: an end whose corners all lie this near a plane is a straight cut
ON_SADDLE = 0.012  # of the radius: how far the corners of a faceted saddle may lie off its cylinder
SQUARE_TO_CHORD = 0.03  # sine of 1.7°: the faces of a saddle run along its chord to within this
FLATTEST_SADDLE = cosine(5)  # no chord lies more nearly along the tube
FEWEST_HINGES = 6  # corners between the facets of a saddle: fewer do not fix its circle


@dataclass(frozen=True, eq=False)
class TubeSlot:
    """A slot along a tube, through one wall or straight through both."""

    end: int | None  # 0 at the left and 1 at the right; None if it is open at neither
    corners: Floats  # two opposite ones on the outer face, the left one first
    across: Floats  # from one side to the other
    ways: tuple[Floats, ...]  # from the axis through each wall that it cuts
    offset: float  # of its middle from the axis

    @property
    def width(self) -> float:
        """The distance between its sides."""
        return float(np.ptp(self.corners @ self.across))

    @property
    def length(self) -> float:
        """Its whole length, which is from the tube's very end if it is open there."""
        return float(np.ptp(self.corners[:, 0]))


@dataclass(frozen=True, eq=False)
class TubeOpening:
    """A hole in one wall of a tube, or any other opening that has no straight sides."""

    centre: Floats  # on the outer face
    way: Floats  # from the axis to that centre
    length: float
    width: float


@dataclass(frozen=True, eq=False)
class Saddle:
    """An end that is cut to fit a round chord."""

    diameter: float
    along: Floats  # the chord's axis
    offset: float  # between the axes of the tube and the chord

    @property
    def angle(self) -> float:
        """The degrees between the two axes, at most 90."""
        return math.degrees(math.acos(min(abs(self.along[0]), 1.0)))


@dataclass(frozen=True, eq=False)
class RoundTube:
    """A tube's solid, with a point on its axis. Lengths are taken on `cut`: the same corners, less any root gaps."""

    solid: Solid
    centre: Floats
    cut: Floats

    @cached_property
    def _skin(self) -> Bools:
        surface = self.solid.surface
        spokes = self._spokes(surface.face_points)
        is_outward = dot(surface.normals, unit(spokes)) > ON_SKIN
        return is_outward & (np.abs(surface.normals[:, 0]) < ALONG_TUBE)

    @cached_property
    def _rims(self) -> list[Ints]:
        """The edges of the outer face: a set for the left end, one for the right, and one for each opening."""
        surface = self.solid.surface
        edges = np.flatnonzero(self._skin[surface.left] & ~self._skin[surface.right])
        sets = connected(len(surface.vertices), surface.ends[edges])[surface.ends[edges, 0]]
        rims = [edges[sets == number] for number in np.unique(sets)]
        return sorted(rims, key=lambda rim: (not self._goes_round(rim), surface.points[rim, 0, 0].mean()))

    @property
    def is_whole(self) -> bool:
        """Whether its outer face has just two ends that go right round it, without which nothing is measured."""
        return sum(map(self._goes_round, self._rims)) == 2

    def _spokes(self, points: Floats) -> Floats:
        return (points - self.centre) * (0, 1, 1)

    def _goes_round(self, rim: Ints) -> bool:
        start, end = self._spokes(self.solid.surface.points[rim]).swapaxes(0, 1)
        return bool(abs(np.arctan2(cross(start, end)[:, 0], dot(start, end)).sum()) > math.pi)

    @cached_property
    def slots(self) -> list[TubeSlot]:
        """The slots from left to right. Two that a plate passes straight through are one."""
        found: list[TubeSlot] = []
        for slot in (slot for number in range(len(self._rims)) for slot in self._slots_in(number)):
            twin = next((one for one in found if _is_in_line(one, slot)), None)
            if twin is None:
                found.append(slot)
            elif len(twin.ways) == 1 and twin.ways[0] @ slot.ways[0] < 0:
                found[found.index(twin)] = replace(twin, ways=(*twin.ways, *slot.ways))
        return sorted(found, key=lambda slot: slot.corners[0, 0])

    def _slots_in(self, number: int) -> Iterator[TubeSlot]:
        """Yield a slot for each straight side in a rim that has another facing it in the same wall."""
        surface, rim = self.solid.surface, self._rims[number]
        is_straight = np.abs(surface.directions[rim, 0]) > 1 - ALONG_TUBE**2
        sides = rim[is_straight & (surface.lengths[rim] > SHORTEST_SLOT)]
        normals, points = surface.normals[surface.right[sides]], self.cut[surface.ends[sides]].mean(axis=1)
        corners = self.cut[surface.ends[rim, 0]]
        for across, point in zip(normals, points, strict=True):
            way = cross(X, across)
            widths = (points - point) @ across
            facing = (normals @ across < FACING) & (widths > SAME_PLACE) & (self._spokes(points) @ way > 0)
            if self._spokes(point) @ way <= 0 or not facing.any():
                continue
            width = widths[facing].min()
            between = np.abs((corners - point) @ across - width / 2) < width / 2 + SAME_PLACE
            along = corners[between & (self._spokes(corners) @ way > 0), 0]
            left = self.cut[:, 0].min() if number == 0 else along.min()
            right = self.cut[:, 0].max() if number == 1 else along.max()
            yield TubeSlot(
                end=number if number < 2 else None,
                corners=floats([(left, *point[1:]), (right, *(point + width * across)[1:])]),
                across=across,
                ways=(way,),
                offset=abs(float(self._spokes(point) @ across + width / 2)),
            )

    def _end_edges(self, end: int) -> Ints:
        """Return the edges round one end, less those of its slots."""
        surface, rim = self.solid.surface, self._rims[end]
        middles = self.cut[surface.ends[rim]].mean(axis=1)
        for slot in (slot for slot in self.slots if slot.end == end):
            outside = np.abs((middles - slot.corners.mean(axis=0)) @ slot.across) > slot.width / 2 + SAME_PLACE
            rim, middles = rim[outside], middles[outside]
        return rim

    def end_corners(self, end: int) -> Floats:
        """Return the corners round one end as it is cut, less those of its slots."""
        return self.cut[self.solid.surface.ends[self._end_edges(end)].ravel()]

    def end_plane(self, end: int) -> Floats | None:
        """Return the normal of an end that is one straight cut, apart from its slots."""
        points = self.solid.surface.points[self._end_edges(end)].reshape(-1, 3)
        if not len(points):
            return X
        normal = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][-1]
        return normal if np.ptp(points @ normal) < 2 * ONE_PLANE else None

    def saddle(self, end: int) -> Saddle | None:
        """Return the round chord that the whole of one end fits, if there is one."""
        if self.end_plane(end) is not None:
            return None
        surface, edges = self.solid.surface, self._end_edges(end)
        normals = surface.normals[surface.right[edges]]
        along = np.linalg.svd(normals * surface.lengths[edges, None], full_matrices=False)[2][-1]
        if np.median(np.abs(normals @ along)) > SQUARE_TO_CHORD or abs(along[0]) > FLATTEST_SADDLE:
            return None
        faces = np.isin(np.arange(len(surface.areas)), surface.right[edges])
        points = surface.points[edges, 0]
        chord = fit_cylinder(points, along)
        # If the chord itself is faceted, its true circle passes only through the corners where its facets meet.
        hinges = faces[surface.left] & faces[surface.right] & (np.abs(surface.directions @ along) > -FACING)
        if chord.miss(points) > ROUND and hinges.sum() > FEWEST_HINGES:
            chord = fit_cylinder(surface.points[hinges, 0], along)
        if not chord.miss(points) < ON_SADDLE * chord.radius + ONE_PLANE:
            return None
        offset = (chord.centre - self.centre) @ unit(cross(X, chord.axis))
        return Saddle(2 * chord.radius, chord.axis, abs(float(offset)))

    @cached_property
    def openings(self) -> list[TubeOpening]:
        """The holes and other openings in the wall that are not slots."""
        found = []
        for number in (number for number in range(2, len(self._rims)) if not any(self._slots_in(number))):
            rim = self._rims[number]
            points, way = self.cut[self.solid.surface.ends[rim, 0]], self._facing(rim)
            axes = floats([X, unit(cross(X, way)), unit(way * (0, 1, 1))])
            low, high = (points @ axes.T).min(axis=0), (points @ axes.T).max(axis=0)
            centre = floats([*(low + high)[:2] / 2, high[2]]) @ axes
            found.append(TubeOpening(centre, unit(self._spokes(centre)), *(high - low)[:2].tolist()))
        return found

    def on_end(self, end: int, way: Floats) -> Floats:
        """Return the point at which an end crosses the line along the tube that lies this way from its axis."""
        corners = self.end_corners(end)
        spokes = self._spokes(corners)
        turns = np.arctan2(spokes @ cross(X, way), spokes @ way)
        along = np.interp(0.0, turns, corners[:, 0], period=2 * math.pi)
        return floats((along, *(self.centre + way * norm(spokes).max())[1:]))

    def upright(self) -> Floats | None:
        """Return the way to have upwards, so that a slot, a saddle, a mitre or a hole is seen square from the front."""
        if self.slots:
            return self.slots[0].across
        leans = [saddle.along for end in (0, 1) if (saddle := self.saddle(end))]
        leans += [normal for end in (0, 1) if (normal := self.end_plane(end)) is not None]
        leans += [cross(X, self._facing(rim)) for rim in self._rims[2:]]
        return next((unit(lean * (0, 1, 1)) for lean in leans if norm(lean[1:]) > ALONG_TUBE / 10), None)

    def _facing(self, rim: Ints) -> Floats:
        """Return the way that an opening looks: square to the area that its rim goes round."""
        start, end = (self.solid.surface.points[rim] - self.centre).swapaxes(0, 1)
        return -unit(cross(start, end).sum(axis=0))


def _is_in_line(first: TubeSlot, second: TubeSlot) -> bool:
    """Tell whether two slots have the same sides and ends, in one wall or in opposite ones."""
    axes = floats([X, first.across])
    apart = np.sort(first.corners @ axes.T, axis=0) - np.sort(second.corners @ axes.T, axis=0)
    return bool(abs(first.across @ second.across) > -FACING and np.abs(apart).max() < SAME_PLACE)


def round_tube(solid: Solid, profile: Profile, cut: Solid | None = None) -> RoundTube | None:
    """Return a tube that is in its own frame, unless it is cut so that its two ends cannot be told."""
    centre = floats((0, *shapely.get_coordinates(profile.outline.centroid)[0]))
    tube = RoundTube(solid, centre, (cut or solid).vertices)
    return tube if tube.is_whole else None
