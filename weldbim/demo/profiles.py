"""The outlines of plates and sections, in mm."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely


@dataclass(frozen=True)
class Tube:
    """A round section; solid if it has no wall."""

    diameter: float
    wall: float | None = None

    def polygon(self, sides: int = 24) -> shapely.Polygon:
        """Return the section with straight sides."""
        outer = shapely.Point(0, 0).buffer(self.diameter / 2, quad_segs=sides // 4)
        bore = shapely.Point(0, 0).buffer(self.diameter / 2 - self.wall, quad_segs=sides // 4) if self.wall else None
        return outer.difference(bore) if bore else outer


def rectangle(width: float, height: float) -> shapely.Polygon:
    """Return a rectangle about the origin."""
    return shapely.box(-width / 2, -height / 2, width / 2, height / 2)


def i_section(depth: float, width: float, web: float, flange: float, radius: float = 0) -> shapely.Polygon:
    """Return an I about the origin, with its depth along y."""
    bay = shapely.box(web / 2 + radius, flange - depth / 2 + radius, width, depth / 2 - flange - radius)
    bay = bay.buffer(radius, quad_segs=4) if radius else bay
    return rectangle(width, depth).difference(bay).difference(shapely.transform(bay, lambda at: at * (-1, 1)))


def angle(first: float, second: float, wall: float) -> shapely.Polygon:
    """Return an angle with its heel at the origin, and its first leg along x."""
    return shapely.Polygon([(0, 0), (first, 0), (first, wall), (wall, wall), (wall, second), (0, second)])


def box_section(width: float, height: float, wall: float, radius: float = 0) -> shapely.Polygon:
    """Return a hollow rectangle about the origin. The radius is that of its outer corners."""

    def rounded(inset: float) -> shapely.Polygon:
        corner = max(radius - inset, 0)
        core = rectangle(width - 2 * (inset + corner), height - 2 * (inset + corner))
        return core.buffer(corner, quad_segs=4) if corner else core

    return rounded(0).difference(rounded(wall))


def channel(depth: float, width: float, wall: float) -> shapely.Polygon:
    """Return a channel with the middle of its back at the origin, and its flanges along x."""
    hollow = shapely.box(wall, wall - depth / 2, width, depth / 2 - wall)
    return shapely.box(0, -depth / 2, width, depth / 2).difference(hollow)


def drilled(outline: shapely.Polygon, centres: Sequence[tuple[float, float]], diameter: float) -> shapely.Polygon:
    """Return an outline with round holes."""
    return outline.difference(shapely.multipoints(centres).buffer(diameter / 2, quad_segs=6))
