"""Fitting a cylinder to points on some of its surface."""

from dataclasses import dataclass

import numpy as np

from weldbim.geometry.vectors import Floats, dot, norm, plane_axes, square_to, unit

ROUNDS = 4  # of the Gauss-Newton method, which is plenty from an axis that is right within a few degrees


@dataclass(frozen=True, eq=False)
class Cylinder:
    """An endless cylinder. Its `centre` is any point on its axis."""

    centre: Floats
    axis: Floats
    radius: float

    def miss(self, points: Floats) -> float:
        """Return how far the furthest of some points lies off the surface."""
        return float(np.abs(norm(square_to(points - self.centre, self.axis)) - self.radius).max())


def fit_cylinder(points: Floats, axis: Floats) -> Cylinder:
    """Return the cylinder that best fits some points in any order, given roughly the direction of its axis."""
    centre, ones = points.mean(axis=0), np.ones(len(points))
    flat = (points - centre) @ plane_axes(axis).T
    centre = centre + np.linalg.lstsq(np.column_stack([2 * flat, ones]), dot(flat, flat), rcond=None)[0][
        :2
    ] @ plane_axes(axis)
    for _ in range(ROUNDS):
        axes, offsets = plane_axes(axis), points - centre
        spokes = offsets @ axes.T
        slopes = np.column_stack([unit(spokes), unit(spokes) * (offsets @ axis)[:, None], ones])
        step = np.linalg.lstsq(slopes, norm(spokes), rcond=None)[0]
        centre, axis = centre + step[:2] @ axes, unit(axis + step[2:4] @ axes)
    return Cylinder(centre, axis, float(step[4]))
