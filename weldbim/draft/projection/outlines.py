"""Merging the pieces of edges into outlines and hidden lines, so that each line and arc is drawn once."""

from itertools import pairwise

import numpy as np
import shapely

from weldbim.draft.paper.shapes import Curve, Line
from weldbim.draft.projection.edges import Pieces
from weldbim.draft.projection.view import View
from weldbim.geometry.vectors import Bools, Floats, Span, dot, merge_spans, norm, subtract_spans, unit

SAME_DIRECTION = 2e-4  # radians between pieces that are parallel but for rounding
SAME_LINE = 0.04  # mm of paper between parallel pieces that would print as one line
LINE_GAP = 0.01  # mm: a gap in a line up to this long is rounding, and is closed
UPRIGHT = 0.01  # cosine to the u axis: a steeper line does not cross a break, but is in it or out of it
SPECK = 0.05  # mm of paper: shorter lines are left out
ANGLE_SHIFT = 0.0123  # radians added to directions, so that level lines do not fall either side of 0 and π
CIRCLE_SHIFT = 0.013  # mm added before circles are rounded to 0.1, so that usual sizes do not fall on a tie
ARC_GAP = 0.5  # degrees: a gap in an arc up to this wide is rounding, and is closed
SHORTEST_ARC = 1.0  # degrees: a shorter arc is a speck, and an arc this near a whole turn is a circle
LAYER_OF = ("OUTLINE", "HIDDEN")


def draw_outlines(pieces: Pieces, view: View) -> list[Line | Curve]:
    """Draw each line and arc once. Overlapping pieces are merged, and a seen one replaces a hidden one under it."""
    straight = np.isnan(pieces.circles[:, 0])
    return [
        *_draw_lines(pieces.ends[straight], pieces.hidden[straight], view),
        *_draw_arcs(pieces.ends[~straight], pieces.hidden[~straight], pieces.circles[~straight], view),
    ]


def _draw_arcs(chords: Floats, hidden: Bools, circles: Floats, view: View) -> list[Curve]:
    """Draw true arcs in place of short chords, each of which comes with its circle."""
    offsets = chords - circles[:, None, :2]
    covered = np.sort(np.degrees(np.arctan2(offsets[..., 1], offsets[..., 0])) % 360, axis=1)
    found: dict[tuple[float, ...], tuple[Floats, list[list[Span]]]] = {}
    keys = map(tuple, np.round(circles + CIRCLE_SHIFT, 1).tolist())
    for index, (key, is_hidden, (low, high)) in enumerate(zip(keys, hidden.tolist(), covered.tolist(), strict=True)):
        if key not in found:
            found[key] = circles[index], [[], []]
        found[key][1][is_hidden] += [(low, high)] if high - low < 180 else [(0.0, low), (high, 360.0)]
    curves = []
    for circle, (seen, unseen) in found.values():
        if not view.breaks_out(circle[0]):
            curves += _arcs_of_circle(circle, seen, unseen, view)
    return curves


def _arcs_of_circle(circle: Floats, seen: list[Span], hidden: list[Span], view: View) -> list[Curve]:
    """Draw the seen and the hidden stretches of one circle, which are given in degrees."""
    seen = merge_spans(seen, ARC_GAP)
    hidden = subtract_spans(merge_spans(hidden, ARC_GAP), seen)
    curves = []
    for layer, spans in zip(LAYER_OF, (seen, hidden), strict=True):
        if len(spans) > 1 and spans[0][0] < ARC_GAP and spans[-1][1] > 360 - ARC_GAP:
            spans = [*spans[1:-1], (spans[-1][0], spans[0][1] + 360)]
        for low, high in (span for span in spans if span[1] - span[0] > SHORTEST_ARC):
            sweep = 360.0 if high - low > 360 - SHORTEST_ARC else high - low
            curves.append(Curve(view.paper(circle[:2]), circle[2] / view.scale, layer, start=low, sweep=sweep))
    return curves


def _draw_lines(ends: Floats, hidden: Bools, view: View) -> list[Line]:
    """Draw the straight pieces, less what the view's breaks leave out."""
    if not len(ends):
        return []
    collinear, alongs = _collinear_sets(ends, view)
    reaches = np.sort(dot(ends, alongs[:, None]), axis=1).tolist()
    asides = alongs[:, ::-1] * (-1, 1)
    bases = asides * dot(ends.mean(axis=1), asides)[:, None]
    is_hidden, starts, runs = hidden.tolist(), bases[:, 0].tolist(), alongs[:, 0].tolist()
    found: tuple[list[tuple[int, Span]], ...] = ([], [])  # the piece that gives each span its line
    for same in collinear:
        piece = min(same, key=is_hidden.__getitem__)
        start, run = starts[piece], runs[piece]
        if run <= UPRIGHT and view.breaks_out(start + run * reaches[same[0]][0]):
            continue
        gaps = [((a - start) / run, (b - start) / run) for a, b in view.breaks if run > UPRIGHT]
        seen = merge_spans([reaches[index] for index in same if not is_hidden[index]], LINE_GAP)
        unseen = merge_spans([reaches[index] for index in same if is_hidden[index]], LINE_GAP)
        unseen = subtract_spans(unseen, seen) if seen and unseen else unseen
        for kept, spans in zip(found, (seen, unseen), strict=True):
            kept += [(piece, span) for span in (subtract_spans(spans, gaps) if gaps and spans else spans)]
    lines = []
    for layer, kept in zip(LAYER_OF, found, strict=True):
        if kept:
            pieces, lengths = map(np.array, zip(*kept, strict=True))
            lines += chain_segments(view.paper(bases[pieces, None] + lengths[:, :, None] * alongs[pieces, None]), layer)
    return lines


def _collinear_sets(ends: Floats, view: View) -> tuple[list[list[int]], Floats]:
    """Return the indices of the pieces on each line, and for each piece the unit vector along its line."""
    steps = ends[:, 1] - ends[:, 0]
    angles = (np.arctan2(steps[:, 1], steps[:, 0]) + ANGLE_SHIFT) % np.pi
    by_angle = np.argsort(angles, kind="stable")
    turns = np.diff(angles[by_angle], prepend=-np.inf) > SAME_DIRECTION
    direction = np.cumsum(turns) - 1
    longest = by_angle[np.lexsort((-norm(steps[by_angle]), direction))[turns]]  # in each direction
    ways = unit(steps[longest])
    alongs = np.empty_like(steps)
    alongs[by_angle] = np.where(ways[:, :1] >= 0, ways, -ways)[direction]
    offsets = dot(ends.mean(axis=1), alongs[:, ::-1] * (-1, 1))
    order = by_angle[np.lexsort((offsets[by_angle], direction))]
    firsts = np.flatnonzero(turns | (np.diff(offsets[order], prepend=-np.inf) > SAME_LINE * view.scale)).tolist()
    pieces = order.tolist()
    return [pieces[first:last] for first, last in pairwise([*firsts, len(pieces)])], alongs


def chain_segments(segments: Floats, layer: str) -> list[Line]:
    """Chain segments into polylines, so that dashes run on round a curve."""
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.linestrings(segments.round(3)))))
    merged = merged[shapely.length(merged) > SPECK]
    points, ends = shapely.get_coordinates(merged), np.cumsum(shapely.get_num_coordinates(merged)).tolist()
    return [Line(points[start:end], layer) for start, end in pairwise([0, *ends])]
