"""How a part looks from one direction, to tell whether one view may stand for several parts of a mark."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weldbim.draft.projection.view import PARALLEL, View, looking_from
from weldbim.geometry.vectors import Floats, X, cross, norm, square_to, unit
from weldbim.model.parts import Part

SAME_LOOK = 0.75  # mm: outlines that differ by less would get the same figures
SAME_HOLE = 1.0  # mm: holes this near each other are within one step of the figures, and within a bolt's clearance
SAME_BALANCE = 0.2  # mm: a centroid that moves further within the same outline tells of a notch at the other end
RUNS_ALONG = 1e-3  # sine, 0.06°: a plate that is turned less than this from the member's axis runs along it
_ROUND = np.exp(2j * np.pi * np.arange(24) / 24)
_WAYS = np.column_stack([_ROUND.real, _ROUND.imag])  # in which an outline's reach is measured


@dataclass(frozen=True, eq=False)
class Look:
    """A part's outline and holes in a plane, measured from the lower left of its box, and where that corner is."""

    corner: Floats
    reach: Floats
    centroid: Floats
    holes: Floats

    @classmethod
    def of(cls, part: Part, axes: Floats) -> "Look":
        """Return how a part looks on the plane of the first two axes."""
        flat = axes[:2].T
        outline = part.solid.vertices @ flat
        corner = outline.min(axis=0)
        holes = np.reshape([hole.ends.mean(axis=0) for hole in part.holes], (-1, 3)) @ flat
        reach = ((outline - corner) @ _WAYS.T).max(axis=0)
        return cls(corner, reach, part.solid.centroid @ flat - corner, holes - corner)

    def matches(self, other: "Look") -> bool:
        """Tell whether two parts are the same way round, wherever they are."""
        if len(self.holes) != len(other.holes) or np.abs(self.reach - other.reach).max() > SAME_LOOK:
            return False
        misses = norm(self.holes[:, None] - other.holes).min(axis=1, initial=np.inf)
        return bool(norm(self.centroid - other.centroid) < SAME_BALANCE and (misses < SAME_HOLE).all())


def sets_seen_alike(directions: Mapping[Part, Floats], main: Part) -> list[list[Part]]:
    """Group parts of one mark that one view can stand for, given the direction in which each is to be seen.

    They are the same way round. Unless they are seen from the member's side, they are also in the same place across it.
    They may differ in their places along the member and in height, which the elevation gives for each.
    """
    if len(directions) == 1:
        return [list(directions)]
    sets: list[tuple[Look, Floats, list[Part]]] = []
    for part, direction in directions.items():
        from_side = abs(direction @ X) < RUNS_ALONG
        look = Look.of(part, _side_axes(part, direction, main) if from_side else _end_axes(direction))
        place = np.array([from_side, 0.0 if from_side else part.solid.bounds[0, 1]])
        alike = (parts for other, at, parts in sets if np.abs(at - place).max() < SAME_LOOK and look.matches(other))
        if (found := next(alike, None)) is None:
            sets.append((look, place, [part]))
        else:
            found.append(part)
    return [parts for _, _, parts in sets]


def one_of_each_look(parts: list[Part], view: View, main: Part) -> list[Part]:
    """Return those of a view's parts whose holes need figures: the last of each mark, and any that is turned from it.

    One that mirrors another about the middle of the main part needs none.
    """
    kept: list[Part] = []
    for part in reversed(parts):
        if not any(other.mark == part.mark and _repeats(part, other, view, main) for other in kept):
            kept.append(part)
    return kept[::-1]


def _repeats(part: Part, other: Part, view: View, main: Part) -> bool:
    """Tell whether a view shows one part as a copy of another, or as its image in a centre line of the main part."""
    shown = Look.of(other, view.axes)
    if Look.of(part, view.axes).matches(shown):
        return True
    middle = view.project(main.solid.bounds.mean(axis=0))[:2]
    for signs in np.array([(-1, 1), (1, -1), (-1, -1)]):
        image = Look.of(part, view.axes[:2] * signs[:, None])
        if image.matches(shown) and norm(image.corner + (1 - signs) * middle - shown.corner) < SAME_LOOK:
            return True
    return False


def _end_axes(direction: Floats) -> Floats:
    """Return axes for a look along the member, or on the skew, that are the same whichever face a normal is of."""
    return looking_from(X if abs(direction @ X) > PARALLEL else direction * np.sign(direction @ X))


def _side_axes(part: Part, direction: Floats, main: Part) -> Floats:
    """Return axes along the member and across it. For a part that stands out from the member, the second is outward."""
    across = unit(cross(X, square_to(direction, X)))
    across *= np.sign(across[np.argmax(np.abs(across))])
    own, theirs = part.solid.vertices @ across, main.solid.vertices @ across
    stands_out_behind = own.min() < theirs.min() - SAME_LOOK and own.max() < (theirs.min() + theirs.max()) / 2
    return np.array([X, -across if stands_out_behind else across])
