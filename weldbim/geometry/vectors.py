"""Vectors, rigid frames and intervals on a line."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Span = tuple[float, float]

SHORTEST_VECTOR = 1e-300  # a length is raised to this before it divides, so that a zero vector stays zero
LEAST_SQUARED_STEP = 1e-12  # mm²: likewise for a step of a path that repeats a point
ROUNDING_GAP = 1e-6  # mm: intervals this close are parted only by rounding

X, Y, Z = np.eye(3)
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def floats(values: ArrayLike) -> Floats:
    """Return the values as an array of floats."""
    return np.asarray(values, dtype=np.float64)


def dot(a: Floats, b: Floats) -> Floats:
    """Return the scalar products, row by row."""
    return np.vecdot(a, b)


def cross(a: Floats, b: Floats) -> Floats:
    """Return the vector products, row by row. On short arrays this is several times quicker than numpy's."""
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def norm(vectors: Floats) -> Floats:
    """Return the length of each vector."""
    return np.sqrt(np.vecdot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    """Return the vectors scaled to a length of 1. A zero vector stays zero."""
    return vectors / np.maximum(norm(vectors), SHORTEST_VECTOR)[..., None]


def square_to(vectors: Floats, axis: Floats) -> Floats:
    """Return the components of the vectors that are square to a unit axis."""
    return vectors - dot(vectors, axis)[..., None] * axis


def plane_axes(normal: Floats) -> Floats:
    """Return two unit rows that make a right-handed set with the normal."""
    first = unit(square_to(np.eye(3)[np.argmin(np.abs(normal))], normal))
    return np.array([first, cross(normal, first)])


def cosine(degrees: float) -> float:
    """Return the cosine of an angle in degrees."""
    return float(np.cos(np.radians(degrees)))


def distance_to_path(points: Floats, path: Floats) -> Floats:
    """Return each point's distance from a polyline."""
    steps = path[1:] - path[:-1]
    offsets = points[:, None] - path[:-1]
    share = np.minimum(np.maximum(dot(offsets, steps) / np.maximum(dot(steps, steps), LEAST_SQUARED_STEP), 0), 1)
    return norm(offsets - share[..., None] * steps).min(axis=1)


@dataclass(frozen=True, eq=False)
class Frame:
    """A right-handed frame: its origin, and its unit axes as rows."""

    origin: Floats
    axes: Floats

    def to_local(self, points: Floats) -> Floats:
        """Return the coordinates in this frame of points given in the world's."""
        return (points - self.origin) @ self.axes.T

    def to_world(self, points: Floats) -> Floats:
        """Return the world coordinates of points given in this frame."""
        return points @ self.axes + self.origin

    @property
    def inverse(self) -> "Frame":
        """The world's axes, as seen from these."""
        return Frame(self.to_local(np.zeros(3)), self.axes.T)


WORLD = Frame(np.zeros(3), np.eye(3))


def merge_spans(spans: Iterable[Span], bridge: float = ROUNDING_GAP) -> list[Span]:
    """Return the union of the intervals in order, closing gaps up to `bridge`."""
    merged: list[Span] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + bridge:
            merged[-1] = (merged[-1][0], max(merged[-1][1], high))
        else:
            merged.append((low, high))
    return merged


def subtract_spans(spans: Iterable[Span], cuts: Iterable[Span]) -> list[Span]:
    """Return what is left of the intervals when the cuts are taken out."""
    cuts = merge_spans(cuts)
    left = []
    for low, high in spans:
        for cut_low, cut_high in cuts:
            if cut_high <= low or cut_low >= high:
                continue
            if cut_low > low:
                left.append((low, cut_low))
            low = cut_high
        if low < high:
            left.append((low, high))
    return left


def clip_spans(spans: Iterable[Span], low: float, high: float) -> list[Span]:
    """Return the parts of the intervals that lie between `low` and `high`."""
    return [(max(a, low), min(b, high)) for a, b in spans if min(b, high) > max(a, low)]


def total_length(spans: Iterable[Span]) -> float:
    """Return the sum of the intervals' lengths."""
    return sum(high - low for low, high in spans)


def connected(count: int, links: Sequence[Sequence[int]] | Ints) -> Ints:
    """Number the connected sets of `count` items from 0, in order of their first item."""
    # scipy.sparse.csgraph gives the same numbers, but the graphs here are small (a median of 28 items). On those of
    # 1,866 real meshes, version 1.17 took 0.72 s of CPU to this function's 0.12 s, and 0.28 s more to import.
    first, second = np.asarray(links, dtype=np.int64).reshape(-1, 2).T
    roots = np.arange(count)
    while True:
        low, high = np.minimum(roots[first], roots[second]), np.maximum(roots[first], roots[second])
        if (low == high).all():
            return (np.cumsum(roots == np.arange(count)) - 1)[roots]
        # Each set joins the lowest set that it is linked to, and then every item is pointed straight at its root.
        np.minimum.at(roots, high, low)
        while (roots != (above := roots[roots])).any():
            roots = above


def fit_circle(points: Floats) -> tuple[Floats, Floats, float, float]:
    """Fit a circle to points in order. Return its centre, the axis they turn about, its radius and the worst miss."""
    mean = points.mean(axis=0)
    local = points - mean
    axis = unit(cross(local[:-1], local[1:]).sum(axis=0))
    axes = plane_axes(axis)
    flat = local @ axes.T
    solution = np.linalg.lstsq(np.column_stack([2 * flat, np.ones(len(flat))]), dot(flat, flat), rcond=None)[0]
    radii = norm(flat - solution[:2])
    radius = float(radii.mean())
    miss = max(np.abs(radii - radius).max(), np.abs(local @ axis).max())
    return mean + solution[:2] @ axes, axis, radius, float(miss)
