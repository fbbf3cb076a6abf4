"""Choosing a part's own frame, so that like parts lie alike wherever they stand in the model."""

from collections.abc import Sequence

import numpy as np
import shapely

from weldbim.geometry.camber import measure_camber
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Frame, cross, dot, floats, norm, plane_axes, square_to, unit
from weldbim.model.parts import Hole

AS_SMALL = 1.15  # a rectangle with this many times the least area is as good, if the plate is easier to mark out in it
LEAST_SIDE = 0.04  # of a plate's girth: a shorter edge is a snipe or a facet, and no side of a square corner
SQUARE = 1e-3  # sine of the angle: an edge this near an axis lies along it
ALONG_BAR = 0.01  # sine of the angle: a face this nearly along a bar is one of its sides
ROUND = 1.02  # times the square of a circle's girth: a plate of that area with no more than this is a disc
SAME_SIZE = 0.05  # mm: a plate whose sides differ by less may lie either way
SAME_PLACE = 0.002  # mm: centroids this close do not tell two ways of lying apart


def boxed(solid: Solid, axes: Floats) -> Frame:
    """Return the frame with these axes whose origin is the lowest corner of the solid's bounding box."""
    return Frame(solid.middle + ((solid.vertices - solid.middle) @ axes.T).min(axis=0) @ axes, axes)


def plate_axes(solid: Solid, normal: Floats, holes: Sequence[Hole] = ()) -> list[Floats]:
    """Return each way in which a plate can lie in its blank, with the long side along X.

    Of the rectangles that are nearly the smallest, the blank is one with a square corner of the plate's on its sides,
    and then the one that most of the plate's edges lie along.
    """
    flat = plane_axes(normal)
    hull = shapely.get_coordinates(shapely.multipoints((solid.vertices - solid.middle) @ flat.T).convex_hull)
    steps = np.diff(hull, axis=0)
    if norm(steps).sum() ** 2 < ROUND * 4 * np.pi * shapely.Polygon(hull).area and len(holes) > 1:
        steps = _pitch_of_disc(floats([hole.ends.mean(axis=0) - solid.middle for hole in holes]) @ flat.T)
    ways = unit(steps)
    across = ways[:, ::-1] * (-1, 1)
    sizes = np.column_stack([np.ptp(hull @ ways.T, axis=0), np.ptp(hull @ across.T, axis=0)])
    areas = sizes.prod(axis=1)
    lengths = norm(steps)
    on_axes = floats([(np.abs(axis @ ways.T) < SQUARE) @ lengths for axis in (ways, across)])
    has_corner = on_axes.min(axis=0) > LEAST_SIDE * lengths.sum()
    merits = has_corner * lengths.sum() + on_axes.sum(axis=0) + SQUARE * lengths
    best = int(np.argmax(np.where(areas < AS_SMALL * areas.min(), merits, 0)))
    long_sides = floats([ways[best], across[best]])[sizes[best] > sizes[best].max() - SAME_SIZE] @ flat
    return [floats([x, cross(z, x), z]) for side in long_sides for x in (side, -side) for z in (normal, -normal)]


def blank_sides(solid: Solid, normal: Floats, holes: Sequence[Hole] = ()) -> tuple[float, float]:
    """Return the width and the length of the blank that a plate lies in on its own drawing."""
    length, width, _ = np.ptp(solid.vertices @ plate_axes(solid, normal, holes)[0].T, axis=0).tolist()
    return width, length


def _pitch_of_disc(centres: Floats) -> Floats:
    """Return the step from a disc's outermost hole to the next on its circle, by which it lies: it has no sides."""
    radii = norm(centres)
    first = int(np.argmax(radii))
    steps = np.delete(centres - centres[first], first, axis=0)
    off_circle = np.delete(radii[first] - radii, first).round()
    return steps[np.lexsort((norm(steps), off_circle))[:1]]


def usual_frame(solid: Solid, holes: Sequence[Hole], choices: Sequence[Floats]) -> Frame:
    """Choose among the ways that a part can lie: with its cuts towards +Z, or else upwards, or else at the far end."""
    frames = [boxed(solid, axes) for axes in choices]
    middles = floats([hole.ends.mean(axis=0) for hole in holes if not hole.cut]).reshape(-1, 3)

    def measures(frame: Frame) -> Floats:
        drilled = frame.to_local(middles)
        corners = frame.to_local(solid.vertices)
        twists = [dot(points, np.roll(points, 1, axis=1)).mean() for points in (drilled, corners) if len(points)]
        spread = -drilled.mean(axis=0)[::-1] * (1, -1, -1) if len(drilled) else []
        return floats([*frame.to_local(solid.centroid)[::-1], *spread, *np.sqrt(np.abs(twists))])

    table = floats([measures(frame) for frame in frames])
    left = np.arange(len(frames))
    for column in table.T:
        left = left[column[left] < column[left].min() + SAME_PLACE]
    return frames[left[0]]


def bar_axes(solid: Solid) -> list[Floats]:
    """Return the eight ways in which a bar can lie along X with its broadest side square to an axis."""
    camber = measure_camber(solid)
    surface, along = solid.surface, camber.along if camber else solid.lengthwise
    sides = np.abs(surface.normals @ along) < ALONG_BAR
    across = surface.normals[np.argmax(surface.areas * sides)] if sides.any() else plane_axes(along)[0]
    first = unit(square_to(across, along))
    second = cross(along, first)
    return [floats([x, y, cross(x, y)]) for x in (along, -along) for y in (first, second, -first, -second)]
