"""A view: where it looks from, what it cuts away, and how it comes on to paper."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldbim.geometry.vectors import Bools, Floats, Span, X, Y, Z, cross, square_to, unit
from weldbim.model.parts import Part

BREAK_WIDTH = 3.0  # mm of paper left where a length is broken out
PARALLEL = 0.9999  # cosine, 0.8°: directions this close are the same on paper, so that a circle is drawn as one
NEARLY_PARALLEL = 0.999  # cosine, 2.6°: directions this close are served by the same view
ROUGHLY_PARALLEL = 0.9  # cosine, 26°: one direction runs much more along the other than across it
OVERHEAD = 0.995  # cosine, 5.7°: a line of sight this near to z cannot have z up the sheet
ON_LIMIT = 1e-6  # mm: a point this far outside a view's limits is on them, but for rounding

WHOLE_VIEWS = {"ELEVATION": -Y, "PLAN FROM ABOVE": Z, "PLAN FROM BELOW": -Z, "ELEVATION FROM BEHIND": Y}


@dataclass(frozen=True, eq=False)
class View:
    """A direction to look from, a scale, and the region that is drawn.

    View coordinates are u to the right, v up and w towards the eye. Only `far` <= w <= `near` is drawn.
    """

    axes: Floats
    scale: float  # 10 for 1:10
    title: str = ""  # given for the views of the whole assembly; the others are lettered
    near: float = math.inf
    far: float = -math.inf
    window: Floats | None = None  # lower left and upper right, in u and v
    breaks: tuple[Span, ...] = ()  # lengths of u that are left out

    @property
    def toward(self) -> Floats:
        """The unit vector towards the eye."""
        return self.axes[2]

    def project(self, points: Floats) -> Floats:
        """Return points of the assembly in view coordinates."""
        return points @ self.axes.T

    @cached_property
    def limits(self) -> Floats:
        """The least and greatest u, v and w that are drawn."""
        window = np.array([[-np.inf] * 2, [np.inf] * 2]) if self.window is None else self.window
        return np.column_stack([window, [self.far, self.near]])

    def holds(self, projected: Floats) -> Bools:
        """Tell, for each projected point, whether it is within the limits and in no break."""
        within = (projected >= self.limits[0]) & (projected <= self.limits[1])
        inside = within[..., 0] & within[..., 1] & within[..., 2]
        for low, high in self.breaks:
            inside &= (projected[..., 0] <= low) | (projected[..., 0] >= high)
        return inside

    def breaks_out(self, u: float) -> bool:
        """Tell whether a break leaves out this place along the view."""
        return any(low < u < high for low, high in self.breaks)

    def paper(self, projected: Floats) -> Floats:
        """Return projected points in mm of paper, with the breaks closed up."""
        flat = projected[..., :2] / self.scale
        for low, high in self.breaks:
            share = np.minimum(np.maximum((projected[..., 0] - low) / (high - low), 0), 1)
            flat[..., 0] -= share * ((high - low) / self.scale - BREAK_WIDTH)
        return flat


def looking_from(toward: Floats) -> Floats:
    """Return axes for an eye in this direction, with the assembly's z up if it can be, and else its length level."""
    if abs(toward @ Z) < OVERHEAD:
        up = unit(square_to(Z, toward))
        return np.array([cross(up, toward), up, toward])
    right = unit(square_to(X, toward))
    return np.array([right, cross(toward, right), toward])


def sliced(part: Part, axes: Floats, near: float, far: float) -> Floats:
    """Return the corners, in a view's axes, of what lies between two planes."""
    at = part.solid.vertices @ axes.T
    least, most = at[:, 2].min(), at[:, 2].max()
    if far <= least and most <= near:
        return at
    points = [at[(at[:, 2] <= near) & (at[:, 2] >= far)]]
    if least < near and most > far:
        start, end = at[part.solid.surface.ends.T]
        for level in (level for level in (near, far) if least < level < most):
            crossing = (start[:, 2] < level) & (end[:, 2] > level)
            step = end[crossing] - start[crossing]
            points.append(start[crossing] + step * (level - start[crossing, 2:]) / step[:, 2:])
    return np.concatenate(points)
