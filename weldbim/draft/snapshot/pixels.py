"""Which triangle a camera sees at each pixel.

A point (x, y, 1) of the image lies in a triangle if it is a sum of the three corners with no negative share. The shares
are linear in x and y, and they add up to 1 / depth. This also holds for a triangle that runs on behind the camera, so
none has to be clipped.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Ints, Z, cross, dot, unit

NEAREST = 1.0  # mm: whatever is nearer to the camera than this is taken to be at this depth
EDGE_ON = 1e-3  # mm³: a triangle that spans less than this with the eye shows no face
FLATTEST = 1e-12  # stands for no change along a row, so that a level edge can be divided by
DEPTH_STEPS = 2.0**38  # of 1 / depth in each 1 / mm: at 5 m, a step is 0.0001 mm
INDEX_BITS = 24  # a pixel's number holds its nearness, and in these lowest bits its triangle


@dataclass(frozen=True, eq=False)
class Camera:
    """A perspective camera, with the model's z up. Its field of view is in degrees, from the top to the bottom."""

    eye: Floats
    direction: Floats
    field_of_view: float

    @property
    def axes(self) -> Floats:
        """The unit vectors to the right, downwards and ahead."""
        right = unit(cross(self.direction, Z))
        return np.array([right, cross(self.direction, right), self.direction])

    def focal_length(self, height: int) -> float:
        """Return the focal length in pixels, for an image of this height."""
        return height / 2 / math.tan(math.radians(self.field_of_view / 2))


@dataclass(frozen=True, eq=False)
class Triangles:
    """The triangles of several solids, in one list."""

    corners: Floats  # by corner, and then by triangle
    normals: Floats
    owners: Ints  # which of the solids each belongs to

    @classmethod
    def of(cls, solids: Sequence[Solid]) -> "Triangles":
        """Gather the triangles of some solids."""
        corners = np.concatenate([solid.vertices.take(solid.triangles.T, 0) for solid in solids], axis=1)
        owners = np.repeat(np.arange(len(solids)), [len(solid.triangles) for solid in solids])
        return cls(corners, unit(cross(corners[1] - corners[0], corners[2] - corners[0])), owners)

    def only(self, rows: Ints) -> "Triangles":
        """Return some of the triangles."""
        return Triangles(self.corners.take(rows, 1), self.normals.take(rows, 0), self.owners.take(rows))


def seen_triangles(triangles: Triangles, camera: Camera, size: tuple[int, int]) -> Ints:
    """Return an image of this width and height that holds the nearest triangle at each pixel, or -1 for none."""
    width, height = size
    focal = camera.focal_length(height)
    to_pixels = np.array([[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]]) @ camera.axes
    facing = np.flatnonzero(dot(triangles.normals, triangles.corners[0] - camera.eye) < 0)
    corners = (triangles.corners.take(facing, 1) - camera.eye) @ to_pixels.T
    first, counts = _rows_crossed(corners, size)
    shown = np.flatnonzero(counts > 0)
    a, b, c = corners.take(shown, 1)
    shares = np.array([cross(b, c), cross(c, a), cross(a, b)])
    shares /= np.minimum(dot(shares[0], a), -EDGE_ON)[:, None]

    counts = counts[shown]
    rows = _runs(first[shown], np.ones_like(counts), counts)
    left, lengths = _spans(shares, counts, rows, width)
    filled = np.flatnonzero(lengths > 0)
    which = np.repeat(np.arange(len(shown)), counts)[filled]
    rows, left, lengths = rows[filled], left[filled], lengths[filled]

    across, down, constant = shares.sum(axis=0).T.take(which, 1)
    start = across * left + down * rows + constant
    ends = np.array([start, start + across * (lengths - 1)]).clip(0, 1 / NEAREST)
    near, far = (ends * DEPTH_STEPS).astype(np.int64)
    steps = (far - near) // np.maximum(lengths - 1, 1)
    numbers = _runs((near << INDEX_BITS) + facing[shown[which]] + 1, steps << INDEX_BITS, lengths)
    image = np.zeros(width * height, np.int64)
    np.maximum.at(image, _runs(rows * width + left, np.ones_like(lengths), lengths), numbers)
    image &= (1 << INDEX_BITS) - 1
    image -= 1
    return image.reshape(height, width)


def _rows_crossed(corners: Floats, size: tuple[int, int]) -> tuple[Ints, Ints]:
    """Return the first row of the image that each triangle may cross, and how many. One that is out of sight has 0."""
    x, y, depth = corners.transpose(2, 0, 1).copy()
    outside = np.array([x < 0, x > (size[0] - 1) * depth, y < 0, y > (size[1] - 1) * depth]).all(axis=1).any(axis=0)
    rows = y / np.maximum(depth, NEAREST)
    is_ahead = (depth > NEAREST).all(axis=0)
    first = np.where(is_ahead, np.ceil(rows.min(axis=0)), 0).clip(0, size[1])
    after = np.where(is_ahead, np.floor(rows.max(axis=0)) + 1, size[1]).clip(0, size[1])
    return first.astype(np.int64), np.where(outside, 0, after - first).astype(np.int64)


def _spans(shares: Floats, counts: Ints, rows: Ints, width: int) -> tuple[Ints, Ints]:
    """Return, for each row of each triangle, the first pixel that it covers and how many."""
    left, right = np.zeros(len(rows)), np.full(len(rows), width - 1.0)
    for across, down, constant in shares.transpose(0, 2, 1):
        across = np.where(across == 0, FLATTEST, across)
        crossing = np.repeat(-down / across, counts) * rows - np.repeat(constant / across, counts)
        is_left = np.repeat(across > 0, counts)
        np.maximum(left, crossing, out=left, where=is_left)
        np.minimum(right, crossing, out=right, where=~is_left)
    first = np.ceil(np.minimum(left, width)).astype(np.int64)
    return first, np.floor(np.maximum(right, -1)).astype(np.int64) - first + 1


def _runs(starts: Ints, steps: Ints, counts: Ints) -> Ints:
    """Return runs of evenly spaced whole numbers, one after another. No run may be empty."""
    changes = np.repeat(steps, counts)
    jumps = starts.copy()
    jumps[1:] -= (starts + steps * (counts - 1))[:-1]
    changes[np.cumsum(counts) - counts] = jumps
    return np.cumsum(changes, out=changes)
