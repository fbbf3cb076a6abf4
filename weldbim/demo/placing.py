"""Moving pieces and bolts to their places in a building."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from weldbim.demo.pieces import BoltGroup, Piece
from weldbim.geometry.vectors import Floats


@dataclass(frozen=True)
class Place:
    """A point on plan, and whether what is put there is first turned half round about the upright."""

    x: float
    y: float
    turned: bool = False

    def piece(self, piece: Piece) -> Piece:
        """Return a piece that is moved from the origin to here."""
        return replace(
            piece,
            origin=self._point(piece.origin),
            axis=self._way(piece.axis),
            across=self._way(piece.across),
            cuts=[(self._point(point), self._way(way)) for point, way in piece.cuts],
            openings=[self.piece(opening) for opening in piece.openings],
        )

    def bolts(self, group: BoltGroup) -> BoltGroup:
        """Return bolts that are moved from the origin to here."""
        return replace(group, heads=[self._point(head) for head in group.heads], axis=self._way(group.axis))

    def _way(self, way: ArrayLike) -> Floats:
        return np.array(way, float) * ((-1, -1, 1) if self.turned else 1)

    def _point(self, point: ArrayLike) -> Floats:
        return self._way(point) + (self.x, self.y, 0)
