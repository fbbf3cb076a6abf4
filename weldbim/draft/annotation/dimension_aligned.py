"""Chains of dimensions that lie in any direction, and stand beside what they measure."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from weldbim.draft.annotation.dimension_rows import RowPrinter, row_printer
from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.row import Row
from weldbim.draft.annotation.row_drawing import LAYER, turned_dimension
from weldbim.draft.paper.shapes import Dimension, Text, axes_at, extent, flattened, rectangle
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats

ToPaper = Callable[[Floats], Floats]  # from true mm in the plane of a view to mm of paper

SAME_PLACE = 0.75  # true mm: points closer than this along a chain get one dimension
STAND_OFFS = (0.0, 3.0, 6.0, 9.0, 12.0, 16.0, 20.0, 25.0, 30.0, 37.0, 45.0)  # mm of paper, beyond the least
CROSSING = 4.0  # mm of stand-off that it is worth to cross one line fewer
MOST_NO_BETTER = 2  # stand-offs with room that gain nothing on one side; further out, its lines only cross more
FIGURE_SHIFT = 12.0  # mm of paper that a figure may be moved from its usual place, to clear a line
UPRIGHT_SLACK = 1e-3  # degrees: a chain this near to upright reads from the bottom of the sheet, as an upright one does


@dataclass(frozen=True, eq=False)
class AlignedChain:
    """Points, in true mm in the plane of a view, to dimension from one to the next along a unit direction."""

    points: Floats
    direction: Floats

    @property
    def measures(self) -> bool:
        """Whether its points are far enough apart to give a figure."""
        return bool(np.ptp(self.points @ self.direction) > SAME_PLACE)


def draw_aligned(chain: AlignedChain, to_paper: ToPaper, free: FreePaper, notation: Notation) -> list[Dimension]:
    """Draw a chain on the side, and at the distance, where it is clearest. Draw nothing if there is no room.

    The caller then takes that room from `free`.
    """
    slope = np.degrees(np.arctan2(chain.direction[1], chain.direction[0]))
    reading = float(90 - (90 - slope + UPRIGHT_SLACK) % 180 + UPRIGHT_SLACK)
    # Below the points it is a level row on a turned sheet, and above them an upright one.
    sides = [
        (turn, _row_on_turned_sheet(chain, to_paper, turn, axis)) for axis, turn in enumerate((reading, reading - 90))
    ]
    if any(len(row.true) < 2 for _, row in sides):
        return []
    printers = {row: row_printer(row, notation) for _, row in sides}
    best: list[Dimension] = []
    least = np.inf
    costs: dict[Row, list[float]] = {row: [] for row in printers}
    for stand_off, (turn, row) in product(STAND_OFFS, sides):
        if stand_off >= least:
            break
        if costs[row] and min(costs[row]) not in costs[row][-MOST_NO_BETTER:]:
            continue
        if drawn := _draw_clear(row, turn, free, printers[row], stand_off=stand_off):
            costs[row].append(stand_off + CROSSING * free.crossings(drawn))
            if costs[row][-1] < least:
                best, least = drawn, costs[row][-1]
    return best


def _draw_clear(row: Row, turn: float, free: FreePaper, draw: RowPrinter, *, stand_off: float) -> list[Dimension]:
    """Draw a row of a turned sheet, with its figures moved aside from any lines across it. Draw none if that fails."""
    box, axes = np.array([row.points.min(axis=0) - stand_off, row.points.max(axis=0)]), axes_at(turn)
    plain = draw(box, ())
    drawn = [turned_dimension(dimension, turn) for dimension in plain]
    if not drawn or free.has_room_for(drawn):
        return drawn
    figures = extent(shape for shape in flattened(plain) if isinstance(shape, Text))
    strip = figures + np.outer([-1, 1], np.eye(2)[row.axis]) * FIGURE_SHIFT
    taken = free.taken_along(rectangle(LAYER, strip).points @ axes, axes[row.axis])
    aside = draw(box, taken)
    if np.array_equal(_figure_places(aside), _figure_places(plain)):
        return []
    moved = [turned_dimension(dimension, turn) for dimension in aside]
    near = np.abs(extent(moved) - extent(drawn)).max() < FIGURE_SHIFT
    return moved if near and free.has_room_for(moved) else []


def _figure_places(dimensions: list[Dimension]) -> list[Floats]:
    return [shape.at for shape in flattened(dimensions) if isinstance(shape, Text)]


def _row_on_turned_sheet(chain: AlignedChain, to_paper: ToPaper, turn: float, axis: int) -> Row:
    """Return the chain as a row along an axis of a turned sheet. Of points in line, the nearest to the row is kept."""
    axes = axes_at(turn)
    true, paper = chain.points @ axes[axis], to_paper(chain.points) @ axes.T
    order = np.argsort(true, kind="stable")
    in_line = np.split(order, np.flatnonzero(np.diff(true[order]) > SAME_PLACE) + 1)
    kept = [indices[np.argmin(paper[indices, 1 - axis])] for indices in in_line]
    return Row("chain", axis, true[kept], paper[kept])
