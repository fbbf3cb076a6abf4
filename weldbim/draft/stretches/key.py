"""The key to an assembly's stretches: a small picture with each one's sheet, and tables of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from weldbim.draft.annotation.callouts import short_marks
from weldbim.draft.annotation.dimension_points import row_of
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.like_lines import grouped
from weldbim.draft.annotation.row import Row as DimensionRow
from weldbim.draft.paper.lettering import HEADING, SMALL, fitting_height
from weldbim.draft.paper.shapes import Curve, Line, Shape, Text, extent
from weldbim.draft.projection.view import View, looking_from
from weldbim.draft.sheet.tables import Column, Row, draw_table
from weldbim.draft.stretches.datum import draw_breaks, draw_datum_lines, running_row, span_words
from weldbim.draft.stretches.divide import ACROSS, ALONG, UP
from weldbim.draft.stretches.match_lines import draw_dashed
from weldbim.draft.stretches.stretch import Stretch
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.figure import Figure, with_title
from weldbim.geometry.vectors import Floats, Y, Z, floats
from weldbim.model.marks import number_ranges

SHARES = floats((0.8, 0.3))  # of the room's width and height: the most that one picture takes
MOST_REDUCED = 10.0  # times smaller than the stretches: a key that is still too long is drawn in several strips
ROUND_NUMBER = 1.2  # mm of paper that is kept clear round a sheet's number
PAST_STEEL = 2.0  # mm of paper that a match line runs on at each end
DATUM_DOT = 0.9  # mm of paper: its radius
RANGES_IN_A_ROW = 36  # of weld marks in the index: about five lines
PLACES = (
    Column("STRETCH", 20),
    Column("SHEET", 20),
    Column("TO THE RIGHT", 50),
    Column("UP", 45),
    Column("BEHIND", 45),
)
INDEX = (Column("SHEET", 20), Column("WELDS", 160))


@dataclass(frozen=True, eq=False)
class Key:
    """An assembly's stretches, and the sheets that each is on, by its number."""

    stretches: Sequence[Stretch]
    sheets: Mapping[int, range]
    datum: Floats
    notation: Notation

    def figures(self, room: Floats, scales: Sequence[float], of_stretches: float) -> tuple[float, list[Figure]]:
        """Return a scale, and a key elevation of each layer of stretches, or a key plan if all lie side by side."""
        spans = [len({tuple(one.box[:, axis]) for one in self.stretches}) for axis in range(3)]
        name, toward, depth = ("PLAN", Z, UP) if spans[UP] == 1 < spans[ACROSS] else ("ELEVATION", -Y, ACROSS)
        axes, limits = looking_from(toward), SHARES * room
        for_length, for_height = np.ptp(_steel_of(self.stretches) @ axes[:2].T, axis=0) / limits
        least = max(min(for_length, MOST_REDUCED * of_stretches), for_height, of_stretches)
        view = View(axes, next((scale for scale in scales if scale >= least), least))
        layers = grouped(self.stretches, lambda one: tuple(one.box[:, depth]))
        figures: list[Figure] = []
        for layer in layers:
            strips = _strips(layer, limits[0] * view.scale)
            where = span_words(_steel_of(layer)[:, depth], depth, self.datum, self.notation)
            captions = [f"{where} {'ABOVE' if depth == UP else 'BEHIND'} THE DATUM"] if len(layers) > 1 else []
            for strip in strips:
                title = f"KEY {name}" if strip is strips[0] else f"KEY {name}, CONTINUED"
                first = [] if figures else self._first_captions()
                shapes = self._draw_strip(strip, view, is_whole=len(strips) == 1)
                figures.append(Figure(with_title(shapes, title, view.scale, [*captions, *first])))
        return view.scale, figures

    def tables(self, tallest: float) -> list[list[Shape]]:
        """Draw the table of each stretch's sheets and place, and the index that gives each weld's sheet."""
        places, index = [], []
        for one in self.stretches:
            sheets = number_ranges(self.sheets[one.number], "")
            spans = (span_words(one.steel[:, axis], axis, self.datum, self.notation) for axis in (ALONG, UP, ACROSS))
            places.append(Row([str(one.number), sheets, *spans]))
            ranges = short_marks([weld for joint in one.assembly.joints for weld in joint.welds]).split(", ")
            for start in range(0, len(ranges), RANGES_IN_A_ROW):
                index.append(Row([sheets, ", ".join(ranges[start : start + RANGES_IN_A_ROW]) or "none"]))
        return [
            *draw_table("STRETCHES, AND THEIR PLACES FROM THE DATUM", PLACES, places, tallest),
            *draw_table("INDEX OF WELDS", INDEX, index, tallest),
        ]

    def _first_captions(self) -> list[str]:
        length, width, height = map(self.notation.length, np.ptp(_steel_of(self.stretches), axis=0))
        return [f"OVERALL {length} LONG, {height} HIGH AND {width} WIDE", "THE NUMBER AT EACH STRETCH IS ITS SHEET"]

    def _draw_strip(self, strip: Sequence[Stretch], view: View, is_whole: bool) -> list[Shape]:
        """Draw some stretches side by side: the parts' outlines, the match lines, the numbers and the places."""
        shapes: list[Shape] = []
        for stretch in strip:
            box = view.paper(view.project(stretch.steel))
            number = _number(str(self.sheets[stretch.number][0]), box, has_room_above=_is_topmost(stretch, strip))
            shapes += [*_outlines(stretch, view, box, number), *_match_lines(stretch, view, box), number]
        steel = _steel_of(strip)
        if ((steel[0] - 1 <= self.datum) & (self.datum <= steel[1] + 1)).all():
            shapes.append(Curve(view.paper(view.project(self.datum)), DATUM_DOT, "VIEW-MARK", filled=True))
        rows = self._rows(strip, view, is_whole)
        shapes += draw_datum_lines(rows)
        dimensions = draw_rows(rows, extent(shapes), self.notation)
        return [*shapes, *dimensions, *draw_breaks(dimensions, view.scale)]

    def _rows(self, strip: Sequence[Stretch], view: View, is_whole: bool) -> list[DimensionRow]:
        """Return the row from the datum to the ends of the stretches, and the strip's overall sizes."""
        steel = _steel_of(strip)
        (left, bottom), (right, top) = view.project(steel)[:, :2]
        ends = [floats((end, bottom)) for one in strip for end in one.steel[:, ALONG]]
        rows = running_row(view, 0, self.datum, ends, steel)
        overall = [row_of(view, "chain", 1, [floats((left, bottom)), floats((left, top))])]
        if is_whole and not np.isclose(left, self.datum[ALONG]):  # otherwise the last running figure is the length
            overall.append(row_of(view, "chain", 0, [floats((left, bottom)), floats((right, bottom))]))
        return [*rows, *filter(None, overall)]


def _steel_of(stretches: Sequence[Stretch]) -> Floats:
    corners = np.vstack([stretch.steel for stretch in stretches])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _strips(layer: Sequence[Stretch], longest: float) -> list[list[Stretch]]:
    """Share stretches, from left to right, among strips that are no longer than this."""
    strips: list[list[Stretch]] = []
    for stretch in sorted(layer, key=lambda one: one.steel[0, ALONG]):
        if not strips or stretch.steel[1, ALONG] - strips[-1][0].steel[0, ALONG] > longest:
            strips.append([])
        strips[-1].append(stretch)
    return strips


def _is_topmost(stretch: Stretch, strip: Sequence[Stretch]) -> bool:
    """Tell whether no other stretch of a strip lies above this one in the key, be that an elevation or a plan."""
    return all((other.box[1, ACROSS:] <= stretch.box[1, ACROSS:]).all() for other in strip)


def _number(words: str, box: Floats, *, has_room_above: bool) -> Text:
    """Write a sheet's number in the middle of its stretch, or if there is room, above one that is too low for it."""
    (u, v), (width, depth) = box.mean(axis=0), np.ptp(box, axis=0)
    is_above = has_room_above and depth < 3 * HEADING
    height = min(fitting_height(words, width - ROUND_NUMBER, HEADING), HEADING if is_above else depth - ROUND_NUMBER)
    height = max(height, SMALL)
    at = floats((u, box[1, 1] + ROUND_NUMBER if is_above else v - height / 2))
    return Text(words, at, "VIEW-MARK", height, align="centre")


def _match_lines(stretch: Stretch, view: View, box: Floats) -> list[Line]:
    """Draw the match lines on the right of a stretch and above it. Its others are those of its neighbours."""
    lines = []
    for across in (0, 1):
        if (int(np.abs(view.axes[across]).argmax()), 1) in stretch.neighbours:
            ends = box + np.outer((-PAST_STEEL, PAST_STEEL), np.eye(2)[1 - across])
            ends[:, across] = box[1, across]
            lines += draw_dashed(ends)
    return lines


def _outlines(stretch: Stretch, view: View, box: Floats, number: Text) -> list[Line]:
    """Draw the outline of each part within a stretch's box, clear of its number. Nothing is hidden."""
    parts = (part for part in stretch.assembly.parts if part.solid.near(stretch.steel, 0.0) and not part.hardware)
    hulls = [shapely.multipoints(view.paper(view.project(part.solid.vertices))).convex_hull for part in parts]
    clear = shapely.Polygon(number.points).buffer(ROUND_NUMBER, join_style="mitre")
    kept = shapely.intersection(shapely.boundary(hulls), shapely.box(*box.ravel()) - clear)
    lines = (shapely.get_coordinates(piece) for piece in shapely.get_parts(kept) if piece.length > 0)
    return list({points.round(1).tobytes(): Line(points, "ISOMETRIC") for points in lines}.values())
