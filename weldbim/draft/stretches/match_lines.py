"""The match lines round a stretch, each with its place and the sheets that carry on from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.counts import agreeing
from weldbim.draft.paper.lettering import LINE_PITCH, TEXT
from weldbim.draft.paper.shapes import Align, Line, Shape, Text
from weldbim.draft.projection.view import View
from weldbim.draft.stretches.datum import place_words
from weldbim.draft.stretches.stretch import Stretch
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, floats

LAYER = "VIEW-MARK"
PAST_STEEL = (3.0, 9.0)  # mm of paper that a match line runs on: at its start, and at the end that has its words
BESIDE_END = 1.5  # mm from that end to the words
ROOM_FOR_WORDS = 140.0  # mm: the words stand over a view that is wider than this, and to each side of any other
DASHES = floats((0.0, 7.0, 8.2, 9.2, 10.4, 11.4))  # mm: where a long dash and two short ones start and stop
DASH_PITCH = 12.6  # mm
WIDE_NUMBER = 888  # stands for a sheet's number until that is known, and keeps room for it


@dataclass(frozen=True, eq=False)
class SheetReference(Text):
    """Words that name the sheets of some stretches, whose numbers are not known until all are laid out."""

    stretches: tuple[int, ...] = ()


def with_sheet_numbers(shape: Shape, sheet_of: Mapping[int, int]) -> Shape:
    """Return a shape as it is, or a reference with its true numbers. `sheet_of` has each stretch's first sheet."""
    if not isinstance(shape, SheetReference):
        return shape
    return Text(_see([sheet_of[one] for one in shape.stretches]), shape.at, shape.layer, align=shape.align)


def draw_match_lines(stretch: Stretch, view: View, datum: Floats, notation: Notation) -> list[Shape]:
    """Draw the match lines that a view sees edge on. Their words are above it or on its right, clear of the rows."""
    steel = view.paper(np.sort(view.project(stretch.steel), axis=0))
    shapes: list[Shape] = []
    for (axis, end), neighbours in sorted(stretch.neighbours.items()):
        for across in np.flatnonzero(np.abs(view.axes[:2, axis]) > 0.5).tolist():
            ends = steel + np.outer((-PAST_STEEL[0], PAST_STEEL[1]), np.eye(2)[1 - across])
            ends[:, across] = view.paper(view.project(stretch.box[end]))[across]
            place = f"{place_words(stretch.box[end, axis], axis, datum, notation)} THE DATUM"
            is_first = bool(ends[0, across] < steel[:, across].mean())
            inward = not across and np.ptp(steel[:, 0]) > ROOM_FOR_WORDS
            words = _words(ends[1], across, is_first != inward, place=place, neighbours=neighbours)
            shapes += [*draw_dashed(ends), *words]
    return shapes


def _words(end: Floats, across: int, backward: bool, *, place: str, neighbours: Sequence[int]) -> list[Text]:
    """Write a match line's two rows at its end. If `backward`, they lie to the left of it or below it."""
    pitch = LINE_PITCH * TEXT
    align: Align = "left"
    if across:
        lower = end + (BESIDE_END, -TEXT - pitch if backward else 0.0)
    else:
        lower, align = end + (0, BESIDE_END), "right" if backward else "left"
    wide = _see([WIDE_NUMBER] * len(neighbours))
    return [
        SheetReference(wide, lower + (0, pitch), LAYER, align=align, stretches=tuple(neighbours)),
        Text(place, lower, LAYER, align=align),
    ]


def _see(sheets: Sequence[int]) -> str:
    return f"MATCH LINE, SEE {agreeing(len(sheets), 'SHEET', 'SHEETS')} {', '.join(map(str, sorted(sheets)))}"


def draw_dashed(ends: Floats) -> list[Line]:
    """Draw a line of long dashes with two short ones between them. It starts and ends with a long one."""
    length = float(np.abs(ends[1] - ends[0]).max())
    repeats = max(round((length - DASHES[1]) / DASH_PITCH), 1)
    stops = np.concatenate([*(DASHES + number * DASH_PITCH for number in range(repeats)), DASHES[:2]])
    stops[-2:] += repeats * DASH_PITCH
    points = ends[0] + np.outer(stops / stops[-1], ends[1] - ends[0])
    return [Line(dash, LAYER) for dash in points.reshape(-1, 2, 2)]
