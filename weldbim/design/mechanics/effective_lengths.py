"""The part of each weld that carries load, and the points along it where stress is worked out."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from weldbim.design.mechanics.elastic import GroupProperties, arc_properties, area_properties, combined, line_properties
from weldbim.geometry.vectors import Floats, Span, cross, norm, unit
from weldbim.model.joint_lines import Arc, Cutout, Run
from weldbim.model.welds import Weld

STEPS_IN_CIRCLE = 12  # an arc has as many points as this number of straight strips to the full turn
NO_OVERLAP = 1e-9  # mm: a span that covers less of a step than this only touches its end
AT_CORNER = 1e-6  # mm: a strip that ends this near a corner of its run goes right into it
SHORTEST_STRIP = 0.01  # mm: a strip that its corners use up is left this long, so that it keeps a direction


@dataclass(frozen=True, eq=False)
class Points:
    """Places on a weld, each with its own axes."""

    at: Floats
    along: Floats
    normal: Floats  # out of the support

    @cached_property
    def outward(self) -> Floats:
        """The direction along the support, away from the part."""
        return unit(cross(self.along, self.normal))

    def resolve(self, vectors: Floats) -> tuple[Floats, Floats, Floats]:
        """Split vectors, by case and point, into their parts out of the support, across the weld and along it."""
        parts = self._axes @ vectors.transpose(1, 2, 0)
        return parts[:, 0].T, parts[:, 1].T, parts[:, 2].T

    @cached_property
    def _axes(self) -> Floats:
        return np.stack([self.normal, self.outward, self.along], axis=1)


@dataclass(frozen=True, eq=False)
class Strip:
    """A straight or circular length of full-size weld."""

    start: Floats
    end: Floats
    normal: Floats
    arc: Arc | None = None

    @cached_property
    def length(self) -> float:
        """The length along the line or the arc."""
        return self.arc.radius * self.arc.sweep if self.arc else float(norm(self.end - self.start))

    def properties(self, throat: float) -> GroupProperties:
        """Return the area, the centroid and the second moments of the strip's throat."""
        return arc_properties(self.arc, throat) if self.arc else line_properties(self.start, self.end, throat)

    def at(self, shares: Floats) -> Points:
        """Return the points at these shares of the strip's length."""
        if self.arc:
            places = self.arc.at(shares)
            along = unit(cross(self.arc.axis, places - self.arc.centre))
        else:
            step = self.end - self.start
            places, along = self.start + shares[:, None] * step, unit(step)[None].repeat(len(shares), axis=0)
        return Points(places, along, self.normal[None].repeat(len(shares), axis=0))

    def points(self, divisions: int) -> Points:
        """Return evenly spaced points from end to end. An arc is divided more finely, by how far it turns."""
        turns = int(np.ceil(STEPS_IN_CIRCLE * self.arc.sweep / (2 * np.pi))) if self.arc else 1
        return self.at(_even_shares(divisions * turns))


@cache
def _even_shares(divisions: int) -> Floats:
    return np.linspace(0, 1, divisions + 1)


def strips(weld: Weld) -> list[Strip]:
    """Return the strips of a weld that are at full size, and so carry load."""
    run = weld.run
    if (cutout := run.cutout) and not weld.filled and not cutout.round:
        return _long_sides(cutout, run.normals[0])
    inset = weld.throat / 2 if weld.preparation and not run.effective else 0.0  # a groove's run is on the wall's face
    if run.arc:
        return [_arc_strip(run, run.arc, span, inset) for span in weld.effective_spans]
    return [strip for span in weld.effective_spans for strip in _straight_strips(run, span, inset)]


def _long_sides(slot: Cutout, normal: Floats) -> list[Strip]:
    """Return the two long sides of a slot, along which its fillet counts. Together they are shorter than its rim."""
    half, aside = slot.along * slot.length / 2, cross(normal, slot.along) * slot.width / 2
    return [Strip(slot.centre + way * (aside - half), slot.centre + way * (aside + half), normal) for way in (1, -1)]


def _arc_strip(run: Run, arc: Arc, span: Span, inset: float) -> Strip:
    """Return the strip over a span of a circular run, moved into the wall by `inset`."""
    low, high = span
    ends = arc.at(np.array([low, high]) / run.length)
    ends -= inset * unit(ends - arc.centre) * np.sign(arc.axis @ run.normals[0])
    curve = replace(arc, start=ends[0] - arc.centre, sweep=(high - low) / arc.radius)
    return Strip(ends[0], ends[1], run.normals[0], curve)


def _straight_strips(run: Run, span: Span, inset: float) -> list[Strip]:
    """Return a strip for each step of a run that lies in a span, moved into the wall by `inset`."""
    low, high = span
    reached = np.concatenate([[0.0], np.cumsum(run.steps)])
    found = []
    for step in np.flatnonzero((reached[1:] > low + NO_OVERLAP) & (reached[:-1] < high - NO_OVERLAP)):
        reach = np.clip([low, high], reached[step], reached[step + 1]) - reached[step]
        if inset:  # inside a corner, the middle of a wall is shorter than its face
            at_corner = np.abs(reach - (0, run.steps[step])) < AT_CORNER
            reach += at_corner * (inset * run.half_turns[step : step + 2]) * (1, -1)
            reach[1] = max(reach[1], reach[0] + SHORTEST_STRIP)
        start, end = run.path[step] - inset * run.outward[step] + np.outer(reach, run.tangents[step])
        found.append(Strip(start, end, run.normals[step]))
    return found


def points_on(pieces: list[Strip], divisions: int) -> Points:
    """Return the points of all these strips, one strip after another."""
    return joined_points([strip.points(divisions) for strip in pieces])


def joined_points(each: list[Points]) -> Points:
    """Return several sets of points as one."""
    if len(each) == 1:
        return each[0]
    return Points(*(np.concatenate([getattr(points, name) for points in each]) for name in ("at", "along", "normal")))


def throat_properties(weld: Weld, pieces: list[Strip], with_thickness: bool = False) -> GroupProperties:
    """Return the properties of a weld's throat area.

    `with_thickness` adds the second moment across a straight weld's own throat, which a line has none of.
    """
    run = weld.run
    if run.cutout and weld.filled:
        return area_properties(run.path, run.cutout.area)
    each = [strip.properties(weld.effective_throat) for strip in pieces]
    properties = each[0] if len(each) == 1 else combined(each)
    if run.arc or not with_thickness:
        return properties
    across = run.outward[run.main] * weld.throat
    return replace(properties, spread=properties.spread + properties.area * np.outer(across, across) / 12)
