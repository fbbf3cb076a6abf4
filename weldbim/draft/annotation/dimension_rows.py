"""Rows of dimensions, rounded together and stacked outside a view. Lengths are in mm of paper."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from weldbim.draft.annotation.dimension_rounding import round_places
from weldbim.draft.annotation.row import MILLIMETRE, SAME_PITCH, SIXTEENTH, TENTH, Row, without_repeats
from weldbim.draft.annotation.row_drawing import SPACE, draw_row, turned_dimension
from weldbim.draft.paper.shapes import Dimension, axes_at, extent
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, Span

RowPrinter = Callable[[Floats, Sequence[Span]], list[Dimension]]

FIRST_ROW = 3.5  # mm from the drawing to the nearest figure
TOP_TO_LEFT = -90.0  # degrees: the turn of the axes in which the top of a sheet is its left side
TOTAL_WEIGHT = 4.0  # steps of a chain that may be rounded the other way, to keep its total or its longest step as it is
REMAINDER_WEIGHT = 0.5  # under one step's: what is left of a total is the first figure to be rounded the other way


def draw_rows(rows: list[Row], drawn: Floats, notation: Notation, taken: Sequence[Span] = ()) -> list[Dimension]:
    """Draw the rows, stacked outward in the order given from `drawn`, the box round all that is in the view.

    Figures keep out of the lengths `taken` along their row.
    """
    dimensions: list[Dimension] = []
    for axis in (0, 1):
        level = drawn[0, 1 - axis] - FIRST_ROW
        if axis and dimensions:  # a figure beside the first chain's end may stand out past the drawing
            level = min(level, extent(dimensions)[0, 0] - SPACE)
        stack = _as_printed([without_repeats(row) for row in rows if row.axis == axis], notation)
        dimensions += _draw_stack([one for one in stack if not one[0].above], level, notation, taken)
        if above := [(_on_turned_sheet(row), counts) for row, counts in stack if row.above]:
            turned = _draw_stack(above, -drawn[1, 1] - FIRST_ROW, notation, taken)
            dimensions += [turned_dimension(dimension, TOP_TO_LEFT) for dimension in turned]
    return dimensions


def row_printer(row: Row, notation: Notation) -> RowPrinter:
    """Return what draws one row as `draw_rows` does, given `drawn` and `taken`. It is rounded once, for many tries."""
    stack = _as_printed([without_repeats(row)], notation)
    return lambda drawn, taken: _draw_stack(stack, drawn[0, 1 - row.axis] - FIRST_ROW, notation, taken)


def _draw_stack(
    stack: list[tuple[Row, list[int]]], level: float, notation: Notation, taken: Sequence[Span]
) -> list[Dimension]:
    """Draw the rows along one axis outward from a level. Those that are clear of each other share a tier."""
    dimensions: list[Dimension] = []
    tier: list[Dimension] = []
    for index, (row, counts) in enumerate(stack):
        passing = [*taken, *_room_for_extension_lines([outer for outer, _ in stack[index + 1 :]])]
        found = draw_row(row, counts, level, passing, notation)
        if tier and not _side_by_side(found, tier, row.axis):
            level, tier = extent(tier)[0, 1 - row.axis] - 2 * SPACE, []
            found = draw_row(row, counts, level, passing, notation)
        tier += found
        dimensions += found
    return dimensions


def _on_turned_sheet(row: Row) -> Row:
    """Return a row that stands above its view as the upright row that it is on a sheet with its top to the left."""
    return replace(row, axis=1, points=row.points @ axes_at(TOP_TO_LEFT).T, above=False)


def _side_by_side(first: list[Dimension], second: list[Dimension], axis: int) -> bool:
    """Tell whether two sets of dimensions are clear of each other along their axis, and so can share a tier."""
    (low, high), (other_low, other_high) = extent(first)[:, axis], extent(second)[:, axis]
    return bool(max(low - other_high, other_low - high) > 2 * SPACE)


def _as_printed(stack: list[tuple[Row, list[int]]], notation: Notation) -> list[tuple[Row, list[int]]]:
    """Round the places of the rows along one axis together, and leave out any step that then comes to nothing."""
    rounded: dict[Row, Floats] = {}
    for step in {_rounding_step(row, notation) for row, _ in stack}:
        rows = [row for row, _ in stack if _rounding_step(row, notation) == step]
        starts = np.cumsum([0, *(len(row.true) for row in rows)])
        figures = np.vstack([start + row.pairs for start, row in zip(starts, rows, strict=False)])
        weights = np.concatenate([_weights(row, rows) for row in rows])
        places = round_places(np.concatenate([row.true for row in rows]), figures, weights, step)
        rounded |= zip(rows, np.split(places, starts[1:-1]), strict=True)
    printed = []
    for row, counts in stack:
        apart = np.diff(rounded[row], prepend=-np.inf) > 0
        if row.kind == "running":
            apart = (apart & (rounded[row] != rounded[row][row.datum])) | (np.arange(len(apart)) == row.datum)
        if apart.sum() > 1:
            kept = replace(row, true=rounded[row]).only(np.flatnonzero(apart))
            printed.append((kept, list(compress(counts, apart[1:]))))
    return printed


def _rounding_step(row: Row, notation: Notation) -> float:
    if notation.inches:
        return SIXTEENTH
    return TENTH if row.fine else MILLIMETRE


def _weights(row: Row, stack: list[Row]) -> Floats:
    """Return how much it matters that each of a row's figures is the nearest to its true length."""
    lengths = np.diff(row.true[row.pairs])[:, 0]
    totals = (other.true for other in stack if len(other.true) == 2)
    has_total = any(np.abs(total - row.true[[0, -1]]).max() < SAME_PITCH for total in totals)
    remainder = lengths > lengths.sum() / 2
    remainder[1:-1] = False
    if row.kind == "chain" and has_total and not row.sized and len(lengths) > 1 and remainder.any():
        return np.where(remainder, REMAINDER_WEIGHT, 1.0)
    return np.where((lengths == lengths.max()) & (row.kind == "chain"), TOTAL_WEIGHT, 1.0)


def _room_for_extension_lines(rows: list[Row]) -> list[Span]:
    """Return the lengths along their axis that the rows' extension lines take up."""
    return [(at - SPACE, at + SPACE) for row in rows for at in row.points[:, row.axis].tolist()]
