"""One edge of a part over one face of its support: how much of it lies there, and where a weld's root would be."""

from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from weldbim.geometry.surface import Surface
from weldbim.geometry.vectors import Floats, Span, cross, norm, plane_axes, square_to, unit

THICKEST_END = 65.0  # mm: the widest face that is taken for the cut end of a wall
SLACK = 0.01  # mm: a gap of exactly the tolerance is within it
LEVEL_EDGE = 0.02  # rise over length: an edge that slopes less is parallel to the support
OPPOSITE_EDGE = -0.98  # cosine of 169°: two edges of a wall's end that run against each other bound its thickness
SHARPEST, FLATTEST = 1.0, 178.0  # degrees: a face at any other angle lies on the support, and does not rise from it
STEEP_FROM, STEEP_TO = 30.0, 150.0  # degrees: a face at any other angle would meet the support far from its edge

# A face's own two axes, and its outline in them.
Outline = tuple[Floats, shapely.Geometry]


@dataclass(frozen=True, eq=False, kw_only=True)
class Stretch:
    """A straight piece of a part's edge, brought down on to the support. It runs with the part on its left."""

    start: Floats
    end: Floats
    normal: Floats  # out of the support
    angle: float  # degrees between the support and the face that rises from this edge
    gap: float
    radius: float  # of the rising face, where that is rounded; otherwise 0
    on_curve: bool
    rim: bool  # the edge is that of a hole, or the inside of a tube
    misfit: float  # how far the facets of two round parts may stand off each other here

    @cached_property
    def length(self) -> float:
        """The distance from its start to its end."""
        return float(norm(self.end - self.start))

    @cached_property
    def tangent(self) -> Floats:
        """The unit vector from its start to its end."""
        return unit(self.end - self.start)

    def between(self, low: float, high: float) -> "Stretch":
        """Return the piece between two distances from its start."""
        if low == 0 and high == self.length:
            return self
        return replace(self, start=self.start + low * self.tangent, end=self.start + high * self.tangent)


@dataclass(eq=False, kw_only=True, slots=True)
class EdgeOverFace:
    """An edge of the part, and a face of the support that it may lie on.

    The part's face on the left of the edge is turned to the support. The one on its right rises from the joint.
    """

    part: Surface
    edge: int
    support: Surface
    face: int
    heights: Floats  # of the edge's two ends above the plane of the face

    @property
    def misfit(self) -> float:
        """How far the facets of two round parts may stand off each other here."""
        rising = self.part.right[self.edge]
        if self.part.curved[rising] and not self.part.soft[self.edge]:
            return self.part.sag[rising] + self.support.sag.max()
        return 0

    def span_within(self, gap: float) -> Span | None:
        """Return the piece of the edge, as distances along it, that is close enough to the plane of the face."""
        heights, length = self.heights, float(self.part.lengths[self.edge])
        if np.abs(heights).max() <= gap:
            return 0.0, length
        rise = heights[1] - heights[0]
        if abs(rise) < LEVEL_EDGE * length and heights.min() > 0 and self._is_lifted(gap):
            return 0.0, length
        if heights.min() > gap or abs(rise) < SLACK:
            return None
        low, high = sorted((np.array([-gap, gap]) - heights[0]) / rise * length)
        return (max(low, 0.0), min(high, length)) if high > 0 and low < length else None

    def spans_on(self, outline: Outline, inset: float) -> list[Span]:
        """Return the pieces of the edge that are over the face, when it is moved in under the part by `inset`."""
        part, edge, (axes, polygon) = self.part, self.edge, outline
        inward = cross(part.normals[part.left[edge]], part.directions[edge])
        inward = unit(square_to(inward, self.support.normals[self.face]))
        ends = (part.points[edge] + inset * inward - self.support.face_points[self.face]) @ axes.T
        step, length = ends[1] - ends[0], part.lengths[edge]
        line = shapely.linestrings(ends)
        if not shapely.intersects(polygon, line):
            return []
        if shapely.contains_properly(polygon, line):
            return [(0.0, float(length))]
        pieces = shapely.get_parts(shapely.intersection(polygon, line))
        shares = [(shapely.get_coordinates(piece) - ends[0]) @ step / (step @ step) for piece in pieces if piece.length]
        return [(float(share.min() * length), float(share.max() * length)) for share in shares]

    def stretch(self, span: Span) -> Stretch | None:
        """Bring a piece of the edge down on to the face. Return None if no face of the part rises from it."""
        part, edge = self.part, self.edge
        normal, along = self.support.normals[self.face], part.directions[edge]
        rising_normal = part.normals[part.right[edge]]
        outward = unit(cross(normal, along))
        angle = float(np.degrees(np.arctan2(rising_normal @ outward, -rising_normal @ normal)))
        if not SHARPEST < angle < FLATTEST:
            return None
        heights = self.heights[0] + (self.heights[1] - self.heights[0]) * np.array(span) / part.lengths[edge]
        # The root is where the rising face would meet the support; a shallow face is dropped straight down instead.
        lean = 1 / np.tan(np.radians(angle)) if STEEP_FROM <= angle <= STEEP_TO and not part.soft[edge] else 0.0
        end, start = part.points[edge, 0] + np.outer(span, along) - np.outer(heights, normal + lean * outward)
        radius = self._rising_radius()
        return Stretch(
            start=start,
            end=end,
            normal=normal,
            angle=angle,
            gap=float(heights.mean() - (0 if radius else self.support.sag[self.face])),
            radius=radius,
            on_curve=bool(self.support.curved[self.face]),
            rim=any(ring.inner and edge in ring.edges for ring in part.rings(int(part.left[edge]))),
            misfit=self.misfit,
        )

    def _is_lifted(self, gap: float) -> bool:
        """Tell whether this is the raised edge of a square-cut wall at a skew, whose other edge touches."""
        part, edge = self.part, self.edge
        end_face = part.left[edge]
        if part.soft[edge] or part.curved[end_face]:
            return False
        across = cross(part.normals[end_face], part.directions[edge])
        fall = -float(across @ self.support.normals[self.face])
        opposite = np.flatnonzero((part.left == end_face) & (part.directions @ part.directions[edge] < OPPOSITE_EDGE))
        widths = (part.points[opposite].mean(axis=1) - part.points[edge, 0]) @ across
        widths = widths[(widths > 0) & (widths < THICKEST_END)]
        return len(widths) > 0 and abs(self.heights.mean() - fall * widths.min()) <= gap

    def _rising_radius(self) -> float:
        """Return the radius of the face that rises from the edge, or 0 if that is not rounded."""
        part, edge = self.part, self.edge
        lying, rising = part.left[edge], part.right[edge]
        if not (part.soft[edge] and part.curved[rising]):
            return 0.0
        turn = np.arccos(min(float(part.normals[lying] @ part.normals[rising]), 1.0))
        radius = float(part.areas[rising] / part.lengths[edge] / turn)
        return radius if part.curved[lying] else radius / 2  # the first facet after a flat turns half as far


_outlines: WeakKeyDictionary[Surface, dict[int, Outline]] = WeakKeyDictionary()


def face_outline(surface: Surface, face: int) -> Outline:
    """Return the outline of a face in its own plane, less its holes. It is traced only once."""
    known = _outlines.setdefault(surface, {})
    if face not in known:
        known[face] = _trace_outline(surface, face)
        shapely.prepare(known[face][1])
    return known[face]


def _trace_outline(surface: Surface, face: int) -> Outline:
    axes = plane_axes(surface.normals[face])
    rings = [
        (ring.inner, shapely.make_valid(shapely.Polygon((ring.points - surface.face_points[face]) @ axes.T)))
        for ring in surface.rings(face)
        if len(ring.points) > 2
    ]
    outline = shapely.union_all([polygon for inner, polygon in rings if not inner])
    holes = [polygon for inner, polygon in rings if inner]
    return axes, outline.difference(shapely.union_all(holes)) if holes else outline
