"""Which things lie near each other, or have something in common, without trying every pair."""

import itertools
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from weldbim.geometry.vectors import Floats, Ints, norm


def near_pairs(first: Sequence[Floats], second: Sequence[Floats], margin: float) -> list[tuple[int, int]]:
    """Return the sorted pairs of indices of a box in `first` and a box in `second` that come within the margin."""
    if not len(first) or not len(second):
        return []
    a, b = np.array(first), np.array(second)
    a = a + np.array([[-margin], [margin]])
    height = int(np.argmin(np.ptp(b[:, 0], axis=0)))  # the tree is flat: leave out the axis that separates least
    tree_axes = [axis for axis in range(3) if axis != height]
    import shapely  # only now, since the command line loads this module to print its help

    tree = shapely.STRtree(shapely.box(*b[:, :, tree_axes].reshape(-1, 4).T))
    i, j = tree.query(shapely.box(*a[:, :, tree_axes].reshape(-1, 4).T))
    level = (a[i, 0, height] <= b[j, 1, height]) & (a[i, 1, height] >= b[j, 0, height])
    return sorted(zip(i[level].tolist(), j[level].tolist(), strict=True))


def near_each(first: Sequence[Floats], second: Sequence[Floats], margin: float) -> list[list[int]]:
    """Return, for each box in `first`, the indices of those in `second` that come within the margin, in order."""
    found: list[list[int]] = [[] for _ in first]
    for i, j in near_pairs(first, second, margin):
        found[i].append(j)
    return found


def near_points(first: Floats, second: Floats, within: float) -> Ints:
    """Return, as sorted rows, the indices of a point in `first` and one in `second` that are closer than a distance."""
    first, second = first.reshape(-1, 3), second.reshape(-1, 3)
    own, theirs = (list(np.stack([points, points], axis=1)) for points in (first, second))
    pairs = np.array(near_pairs(own, theirs, within), dtype=np.int64).reshape(-1, 2)
    return pairs[norm(first[pairs[:, 0]] - second[pairs[:, 1]]) < within]


def bounds_of(points: Floats) -> Floats:
    """Return the lowest and the highest corner of the box round some points."""
    return np.array([points.min(axis=0), points.max(axis=0)])


def box_between(first: Floats, second: Floats) -> Floats:
    """Return the box that two boxes share. Along an axis on which they are apart, it spans the gap."""
    return np.sort([np.maximum(first[0], second[0]), np.minimum(first[1], second[1])], axis=0)


def sharing_a_key(keys: Iterable[Iterable[Hashable]]) -> set[tuple[int, int]]:
    """Return each pair of items that have a key in common, with the lower index first."""
    holders: dict[Hashable, list[int]] = {}
    for index, own in enumerate(keys):
        for key in own:
            holders.setdefault(key, []).append(index)
    return {pair for indices in holders.values() for pair in itertools.combinations(indices, 2)}


def near_each_other(boxes: Sequence[Floats], margin: float) -> list[tuple[int, int]]:
    """Return each pair of boxes that come within the margin once, with the lower index first."""
    return [(i, j) for i, j in near_pairs(boxes, boxes, margin) if i < j]
