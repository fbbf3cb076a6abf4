"""Meshes that are one shape in several places, so that what is measured on the first serves them all."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import WORLD, Floats, Frame, norm

SAME_PLACE = 1e-5  # mm between the corners of one shape, laid on another: only the rounding of a far-off site
MOST_TRIED = 4  # shapes that are nearly the same, which bounds the work


class Like(NamedTuple):
    """The index of the first solid of a shape, and the frame that carries that one's points to this one's."""

    first: int
    moved: Frame  # `to_world` takes a point of the first solid to this one


def like_solids(solids: Sequence[Solid]) -> Iterator[Like]:
    """Yield, for each solid, the first that has the same triangles and can be turned and moved on to it.

    That is the solid itself if there is no earlier one. A mirror image is another shape. Open shells will do.
    """
    firsts: dict[tuple[bytes, bytes], list[int]] = {}
    for index, solid in enumerate(solids):
        if not np.isfinite(solid.vertices).all():
            yield Like(index, WORLD)
            continue
        reach = norm(solid.vertices - solid.vertices[0]).round(1)
        earlier = firsts.setdefault((solid.triangles.tobytes(), reach.tobytes()), [])
        for first in earlier[-MOST_TRIED:]:
            if moved := _motion(solids[first].vertices, solid.vertices):
                yield Like(first, moved)
                break
        else:
            earlier.append(index)
            yield Like(index, WORLD)


def _motion(start: Floats, end: Floats) -> Frame | None:
    """Return the rigid motion that takes each point to its fellow, if there is one. The turn is Kabsch's."""
    before, after = start - start[0], end - end[0]
    if np.abs(after - before).max() < SAME_PLACE:
        return Frame(end[0] - start[0], WORLD.axes)
    left, _, right = np.linalg.svd(before.T @ after)
    turn = left @ right
    if np.linalg.det(turn) < 0 or np.abs(before @ turn - after).max() > SAME_PLACE:
        return None
    return Frame(end[0] - start[0] @ turn, turn)
