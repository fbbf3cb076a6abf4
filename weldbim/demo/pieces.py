"""What a sample model is made of. Sizes are in mm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from weldbim.demo.profiles import Tube
from weldbim.geometry.vectors import Floats

X, Y, Z = np.eye(3)


@dataclass
class Piece:
    """A profile swept along `axis` from `origin`, with the profile's x along `across`."""

    mark: str
    profile: shapely.Polygon | Tube
    length: float
    origin: ArrayLike = (0, 0, 0)
    axis: ArrayLike = (0, 0, 1)
    across: ArrayLike = (1, 0, 0)
    assembly: str | None = "A"  # `B1#2` is a second assembly with the mark B1
    section: str = ""
    material: str | None = "STEEL/E250"
    ifc_class: str = "IfcPlate"
    name: str = "PLATE"
    cuts: Sequence[tuple[ArrayLike, ArrayLike]] = ()  # a point, and a direction into what is cut away
    openings: Sequence["Piece"] = ()
    more: Sequence[tuple[shapely.Polygon, float, float]] = ()  # other solids of its body: profile, start and length
    properties: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by set

    @property
    def axes(self) -> Floats:
        """The piece's own x, y and z, as rows."""
        z = np.array(self.axis, float) / np.linalg.norm(self.axis)
        x = np.array(self.across, float) - np.dot(self.across, z) * z
        x /= np.linalg.norm(x)
        return np.array([x, np.cross(z, x), z])


@dataclass
class BoltGroup:
    """Like bolts that point the same way."""

    heads: Sequence[ArrayLike]  # the point under each head
    axis: ArrayLike
    length: float
    diameter: float = 20


@dataclass
class ModelledWeld:
    """A weld in the model, between the pieces of two marks."""

    parts: tuple[str, str] | None
    properties: Mapping[str, Mapping[str, Any]]
    body: Piece | None = None


@dataclass
class Grid:
    """The lines of a square grid: the x of each letter, and the y of each number."""

    letters: Mapping[str, float]
    numbers: Mapping[str, float]


def plate(
    mark: str, outline: shapely.Polygon, thickness: float, origin: ArrayLike, axis: ArrayLike, across: ArrayLike
) -> Piece:
    """Return a plate, named by its thickness and its width."""
    left, bottom, right, top = outline.bounds
    section = f"PL{thickness:g}*{min(right - left, top - bottom):.0f}"
    return Piece(mark, outline, thickness, origin, axis, across, section=section)


def holes_for(groups: Sequence[BoltGroup]) -> list[Piece]:
    """Return the openings that drill a piece for these bolts, 2 mm oversize."""
    holes = []
    for group in groups:
        axis = np.array(group.axis, float)
        across = np.eye(3)[np.argmin(np.abs(axis))]
        starts = np.array(group.heads, float) - axis  # a little before the face, so that the cut is clean
        holes += [Piece("", Tube(group.diameter + 2), group.length, start, axis, across) for start in starts]
    return holes
