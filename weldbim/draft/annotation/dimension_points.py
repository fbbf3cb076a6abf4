"""The points of a view that rows of dimensions go through."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import mul
from typing import Literal

import numpy as np

from weldbim.draft.annotation.row import Row
from weldbim.draft.projection.view import PARALLEL, View, sliced
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.vectors import Floats, Span, unit
from weldbim.model.joint_lines import Cutout
from weldbim.model.parts import Hole, Part

SAME_PLACE = 0.75  # mm: points closer than this get one dimension
EQUALLY_FAR = 0.02  # mm: points that differ by less along an axis are on one edge, to the accuracy of a model
SQUARE_TO_AXIS = 1e-4  # cosine: a circle whose axis is this square to a direction shows its full diameter along it


def cutout_rows(scene: Scene, cutouts: Sequence[Cutout], part: Part | None) -> list[Row]:
    """Return rows for each slot's ends and sides, or each plug's centre, from the edges of the part they are cut in."""
    if part is None or part not in scene.projected:
        return []
    view = scene.view
    rims = [view.project(cutout.centre[None] if cutout.round else cutout.rim(view.toward)) for cutout in cutouts]
    rows = []
    for axis in (0, 1):
        points = [point for rim in rims for point in extremes(rim, axis)]
        edges = part_ends(scene, part, axis)
        if axis == 0:  # along the part, only the nearer end is given
            edges = [min(edges, key=lambda end: abs(end[0] - points[0][0]))]
        rows.append(row_of(view, "chain", axis, [*points, *edges]))
    return [replace(row, fine=True) for row in GivenFigures().new_rows(view, rows)]


def hole_families(holes: Sequence[Hole]) -> dict[tuple[float, ...], list[Hole]]:
    """Group holes that have the same diameter and direction. Each key is the diameter, then the direction."""
    families: dict[tuple[float, ...], list[Hole]] = {}
    for hole in holes:
        direction = np.abs(unit(hole.ends[1] - hole.ends[0])).round(2)
        families.setdefault((round(hole.diameter, 1), *direction), []).append(hole)
    return families


def row_of(view: View, kind: Literal["chain", "running"], axis: int, points: Sequence[Floats]) -> Row | None:
    """Return a row through the points that are in the view's window, each place once, or None if under two are."""
    low, high = view.limits[:, :2]
    kept: list[Floats] = []
    for point in sorted(points, key=lambda point: point[axis]):
        if not low[axis] <= point[axis] <= high[axis]:
            continue
        point = np.minimum(np.maximum(point[:2], low), high)
        if kept and point[axis] - kept[-1][axis] < SAME_PLACE:
            kept[-1] = min(kept[-1], point, key=lambda at: at[1 - axis])
        else:
            kept.append(point)
    if len(kept) < 2:
        return None
    return Row(kind, axis, np.array(kept)[:, axis], view.paper(np.array(kept)), sized=True)


def extremes(points: Floats, axis: int) -> list[Floats]:
    """Return the first and last points along an axis. Of several equally far, take the one nearest the dimensions."""
    found = []
    for reach in (-points[:, axis], points[:, axis]):
        furthest = points[reach > reach.max() - EQUALLY_FAR]
        found.append(furthest[np.argmin(furthest[:, 1 - axis])])
    return found


def part_ends(scene: Scene, part: Part, axis: int) -> list[Floats]:
    """Return a part's two ends along an axis, true to its circles where their facets fall short."""
    view = scene.view
    cut, direction = sliced(part, view.axes, view.near, view.far), view.axes[axis]
    points = [cut if len(cut) else scene.projected[part]]
    for circle in part.solid.surface.circles:
        if not circle.whole or circle.ring.inner:
            continue
        if abs(circle.axis @ direction) < SQUARE_TO_AXIS and view.far <= circle.centre @ view.toward <= view.near:
            points.append(view.project(circle.centre + np.outer([-1, 1], direction * circle.radius)))
    return extremes(np.vstack(points), axis)


def true_ends(scene: Scene, part: Part, axis: int) -> list[Floats]:
    """Return those of a part's ends along an axis that are in the view, and are not where the view cuts it off."""
    whole, (low, high) = scene.projected[part][:, axis], scene.view.limits[:, axis]
    first, last = part_ends(scene, part, axis)
    ends = [(first, first[axis] < whole.min() + SAME_PLACE), (last, last[axis] > whole.max() - SAME_PLACE)]
    return [point for point, is_end in ends if is_end and low <= point[axis] <= high]


class GivenFigures:
    """The figures that have been given so far, each as its direction in the assembly and its two places along that."""

    def __init__(self) -> None:
        self._places: dict[tuple[float, ...], list[Span]] = {}

    def add(self, direction: Floats, start: float, end: float) -> bool:
        """Record a figure, and tell whether it is a new one."""
        way, (low, high) = tuple(direction.tolist()), sorted((float(start), float(end)))
        is_new = True
        for other, given in self._places.items():
            same_way = sum(map(mul, way, other))
            if abs(same_way) > PARALLEL:
                first, last = (low, high) if same_way > 0 else (-high, -low)
                is_new &= not any(abs(a - first) < SAME_PLACE and abs(b - last) < SAME_PLACE for a, b in given)
        self._places.setdefault(way, []).append((low, high))
        return is_new

    def new_rows(self, view: View, rows: Iterable[Row | None]) -> list[Row]:
        """Record the rows' figures, and return the rows without those that were given before."""
        kept = []
        for row in filter(None, rows):
            new = row.pairs[[self.add(view.axes[row.axis], *row.true[pair]) for pair in row.pairs]]
            pieces = np.split(new, np.flatnonzero(np.diff(new[:, 0]) > 1) + 1) if row.kind == "chain" else [new]
            kept += [row.only(np.unique(piece)) for piece in pieces if len(piece)]
        return kept
