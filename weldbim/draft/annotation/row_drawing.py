"""The lines, ticks and figures of one row of dimensions. Lengths are in mm of paper."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.draft.annotation.figure_spacing import nearest_clear, spread_apart
from weldbim.draft.annotation.row import MILLIMETRE, OFF_STEEL, SIXTEENTH, Row
from weldbim.draft.paper.lettering import TEXT, text_width
from weldbim.draft.paper.shapes import Curve, Dimension, Line, Shape, Text, axes_at, line
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, Span, floats

LAYER = "DIMENSION"
PAST_LINE = 1.2  # mm that an extension line runs past the dimension line
TICK = 0.8  # mm each way from the foot of an extension line
SPACE = 0.7  # mm round a figure
BESIDE_END = 1.3  # mm from a chain's end to a figure that stands beside it, clear of the tick
ROOM_BESIDE_END = 3.0  # mm that such a figure may stand off; any further and it goes on a tail
PAST_FRACTION = 4.5  # mm between running figures that have a space within them, so that they do not read as one
TAIL_SLOPE = 0.3  # of the furthest that a running figure is pushed aside: tails any flatter would run together
TAIL_DROPS = (1.0, 8.0)  # mm: the least and the most that such tails fall


def draw_row(row: Row, counts: list[int], level: float, passing: list[Span], notation: Notation) -> list[Dimension]:
    """Draw a row outward from a level, with `counts` pitches in its steps. Its figures keep out of `passing`."""
    if row.kind == "running":
        return _draw_running_row(row, level - 1, passing, notation)
    chain = _Chain(row, level - (1 if row.axis else TEXT + SPACE), passing, notation)
    return [chain.draw_step(step, count) for step, count in enumerate(counts)]


class _Chain:
    """A chain of dimensions as it is drawn from its first step to its last, and the room that its figures take.

    A figure goes between its extension lines, or beside the chain's end, or else outside on a tail.
    """

    def __init__(self, row: Row, level: float, passing: list[Span], notation: Notation) -> None:
        self.row, self.level, self.notation = row, level, notation
        self.places = row.points[:, row.axis].tolist()
        self.taken_on_line = [*passing, *((at - TICK, at + TICK) for at in self.places)]
        self.taken_outside = list(passing)
        self.next_outside = -np.inf  # tails keep their order, so that they do not cross

    def draw_step(self, step: int, count: int) -> Dimension:
        """Draw the dimension from one point to the next, which are `count` equal pitches apart."""
        row, notation = self.row, self.notation
        value = row.true[step + 1] - row.true[step]
        prefix = _pitch_words(value, count, notation)
        words = prefix + (notation.size(value) if row.fine and not notation.inches else notation.length(value))
        figure = self._figure_on_line(step, words) or self._figure_on_tail(step, words)
        return _dimension(row, (step, step + 1), self.level, figure, prefix=prefix, inches=notation.inches)

    def _figure_on_line(self, step: int, words: str) -> list[Shape]:
        """Draw a figure on the dimension line, and carry the line on under it if need be. Draw none if it won't fit."""
        axis, level = self.row.axis, self.level
        width, (low, high) = text_width(words), self.places[step : step + 2]
        is_first, is_last = step == 0, step == len(self.places) - 2
        middle = nearest_clear((low + high) / 2, width, self.taken_on_line)
        if not low < middle < high and (is_first or is_last):
            beside = low - width / 2 - BESIDE_END if is_first else high + width / 2 + BESIDE_END
            middle = nearest_clear(beside, width, self.taken_on_line)
        start = low - width - ROOM_BESIDE_END if is_first else low
        end = high + width + ROOM_BESIDE_END if is_last else high
        if middle - width / 2 < start or middle + width / 2 > end:
            return []
        self.taken_on_line.append((middle - width / 2 - SPACE, middle + width / 2 + SPACE))
        text = self._text(words, middle, baseline=level - SPACE if axis else level + SPACE)
        if low < middle < high:
            return [text]
        return [_line_in_row(axis, (low, level), (middle + np.sign(middle - low) * width / 2, level)), text]

    def _figure_on_tail(self, step: int, words: str) -> list[Shape]:
        """Draw a figure outside the chain, with a tail from the middle of its step."""
        axis, level = self.row.axis, self.level
        width, centre = text_width(words), (self.places[step] + self.places[step + 1]) / 2
        middle = nearest_clear(centre, width, self.taken_outside, least=self.next_outside)
        self.next_outside = middle + width
        self.taken_outside.append((middle - width / 2 - 2 * SPACE, middle + width / 2 + 2 * SPACE))
        past_figures = level - (TEXT + SPACE + 0.3 if axis else 0.4)
        tail = _line_in_row(axis, (centre, level), (centre, past_figures), (middle, past_figures - 2.2))
        return [tail, self._text(words, middle, baseline=past_figures - 2.8 - (0 if axis else TEXT))]

    def _text(self, words: str, middle: float, baseline: float) -> Text:
        axis = self.row.axis
        return Text(words, _on_paper(axis, middle, baseline), LAYER, align="centre", upright=bool(axis))


def _pitch_words(total: float, count: int, notation: Notation) -> str:
    """Write what goes before the total of some equal pitches: their product, if that is exact as printed."""
    if count == 1:
        return ""
    steps = round(total / (SIXTEENTH if notation.inches else MILLIMETRE))
    return f"{count} EQ=" if steps % count else f"{count}×{notation.length(total / count)}="


def _draw_running_row(row: Row, level: float, passing: list[Span], notation: Notation) -> list[Dimension]:
    """Draw running dimensions. Figures stand beyond the line on tails, pushed apart where their points crowd.

    They read along the line, which is the only way that LibreCAD can show a dimension's figure.
    """
    places = np.delete(row.points[:, row.axis], row.datum)
    figures = [notation.length(end - start) for start, end in row.true[row.pairs]]
    widths = np.array([text_width(words) + (PAST_FRACTION if " " in words else 2 * SPACE) for words in figures])
    packed = np.cumsum(widths) - widths / 2
    middles: list[float] = []
    least = -np.inf
    for wanted, width in zip(spread_apart(places - packed, 0.0) + packed, widths, strict=True):
        middles.append(nearest_clear(wanted, width - SPACE, passing, least + width / 2))
        least = middles[-1] + width / 2
    drop = float(np.clip(TAIL_SLOPE * np.abs(middles - places).max(), *TAIL_DROPS))
    end = level - PAST_LINE - drop
    dimensions = []
    for pair, place, words, middle in zip(row.pairs.tolist(), places, figures, middles, strict=True):
        tail = _line_in_row(row.axis, (place, level - PAST_LINE), (middle, end), (middle, end - SPACE))
        baseline = end - 2 * SPACE - (0 if row.axis else TEXT)
        text = Text(words, _on_paper(row.axis, middle, baseline), LAYER, align="centre", upright=bool(row.axis))
        dimensions.append(_dimension(row, tuple(pair), level, [tail, text], prefix="", inches=notation.inches))
    return dimensions


def _dimension(
    row: Row, pair: tuple[int, int], level: float, figure: list[Shape], *, prefix: str, inches: bool
) -> Dimension:
    """Return the dimension between a pair of a row's points, with its figure as already drawn."""
    first, second = pair
    return Dimension(
        ends=row.points[[first, second]],
        through=_on_paper(row.axis, row.points[second, row.axis], level),
        upright=bool(row.axis),
        value=float(row.true[second] - row.true[first]),
        wording=f"{prefix}<>",
        shapes=(*_draw_lines_and_ticks(row, pair, level), *figure),
        inches=inches,
        fine=row.fine,
    )


def _draw_lines_and_ticks(row: Row, pair: tuple[int, int], level: float) -> list[Shape]:
    """Draw a dimension line, its extension lines and its ticks. The datum of a running row also has a ring."""
    feet = [_on_paper(row.axis, row.points[index, row.axis], level) for index in pair]
    outward = -np.eye(2)[1 - row.axis]
    tick = TICK * floats((-1 if row.axis else 1, 1))  # it turns with the line, as a CAD program draws it
    shapes: list[Shape] = [line(LAYER, *feet)]
    for index, foot in zip(pair, feet, strict=True):
        shapes.append(line(LAYER, row.points[index] + OFF_STEEL * outward, foot + PAST_LINE * outward))
        datum = row.kind == "running" and index == row.datum
        shapes.append(line(LAYER, foot - tick, foot + tick))
        if datum:
            shapes.append(Curve(foot, TICK, LAYER))
    return shapes


def turned_dimension(dimension: Dimension, turn: float) -> Dimension:
    """Return a dimension turned anticlockwise about the origin. That of a chain has only lines and text."""
    axes = axes_at(turn)
    shapes: Sequence[Shape] = [
        replace(shape, at=shape.at @ axes, turn=turn)
        if isinstance(shape, Text)
        else Line(shape.points @ axes, shape.layer, shape.closed, shape.filled)
        for shape in dimension.shapes
        if isinstance(shape, Text | Line)
    ]
    return replace(
        dimension, ends=dimension.ends @ axes, through=dimension.through @ axes, shapes=tuple(shapes), turn=turn
    )


def _on_paper(axis: int, along: float, level: float) -> Floats:
    """Return the point that is `along` a row's axis and at `level` on the other."""
    return floats((level, along) if axis else (along, level))


def _line_in_row(axis: int, *points: tuple[float, float]) -> Line:
    """Draw a line through points that are each given as a place along a row's axis and a level."""
    return line(LAYER, *(_on_paper(axis, along, level) for along, level in points))
