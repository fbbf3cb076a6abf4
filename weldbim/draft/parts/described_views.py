"""The views of a part that is described by its faces: each face that is cut, and the end of the stock."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from weldbim.draft.annotation.dimension_aligned import draw_aligned
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.leaders import place_labels
from weldbim.draft.annotation.placement import LabelSpace
from weldbim.draft.annotation.row import Row, without_repeats
from weldbim.draft.annotation.skew_holes import SkewGroup, draw_skew_group
from weldbim.draft.annotation.slope_triangle import LONG_SIDE, place_slope_triangle
from weldbim.draft.paper.lettering import TEXT
from weldbim.draft.paper.shapes import Line, Shape, Text, all_moved, extent, flattened, line, rectangle
from weldbim.draft.parts.face_dimensions import arc_centres, face_rows, own_gauges, skew_groups
from weldbim.draft.parts.face_notes import EdgeDetail, bevel_notes, hole_notes, radius_notes
from weldbim.draft.parts.face_view import FaceView
from weldbim.draft.projection.view import View
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, floats, norm
from weldbim.parts.shapes import Face, FaceName, PartShape

BETWEEN_VIEWS = 5.0  # mm of paper
CROSS = 1.5  # mm of paper: each arm of the cross at an arc's centre
SQUARE = 0.005  # sine of the angle: an edge this near an axis has no slope to give
PLAIN = 0.3  # mm: a face whose outline is this near the whole of its stock has no cut to show
# From the top of the sheet down. Each face is seen from outside, as if the part were rolled about its length.
TITLES: dict[FaceName, str] = {"top": "TOP", "front": "FRONT", "bottom": "UNDERSIDE", "back": "BACK, ROLLED OVER"}


@dataclass
class Views:
    """The views of one part, and the notes that found no room on them."""

    shapes: list[Shape] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add_below(self, shapes: list[Shape]) -> Floats:
        """Add a view under the others, in projection with them, and return how far it was moved."""
        drop = floats((0, extent(self.shapes)[0, 1] - BETWEEN_VIEWS - extent(shapes)[1, 1] if self.shapes else 0))
        self.shapes += all_moved(shapes, drop)
        return drop

    def add_beside(self, shapes: list[Shape], drop: Floats) -> None:
        """Add a view to the right of the others, level with the one that was moved by `drop`."""
        across = extent(self.shapes)[1, 0] + BETWEEN_VIEWS - extent(shapes)[0, 0]
        self.shapes += all_moved(shapes, drop + (across, 0))


def shown_faces(shape: PartShape) -> list[Face]:
    """Return the web or the plate, and each other face that has a cut which the web does not show."""
    faces = [face for name in TITLES if (face := shape.face(name))]
    return [face for face in faces if face.name == "front" or not _is_plain(face, shape)]


def _is_plain(face: Face, shape: PartShape) -> bool:
    outline = face.outline.polygon
    is_oblong = outline.envelope.area - outline.area < PLAIN * outline.envelope.length / 2
    breadth = shape.profile.height if face.axes[1] == 1 else shape.profile.width
    is_whole = outline.bounds[3] - outline.bounds[1] > breadth - PLAIN
    is_prepared = any(
        bevel.for_weld or bevel.depth < face.thickness - PLAIN for e in face.outline.edges for bevel in e.bevels
    )
    return is_oblong and is_whole and not (is_prepared or face.holes or face.openings)


def draw_described(
    shape: PartShape, view: View, details: dict[tuple[str, ...], EdgeDetail], notation: Notation
) -> Views:
    """Draw a part's faces one under another, with its end beside the front."""
    views, front = Views(), np.zeros(2)
    faces = shown_faces(shape)
    for face in faces:
        shapes, notes = _draw_face(FaceView(shape, face, view), details, notation)
        title = TITLES[face.name] if len(faces) > 1 else ""
        drop = views.add_below(with_view_title(shapes, title))
        views.notes += [f"{title}: {words}" if title else words for words in notes]
        front = drop if face.name == "front" else front
    views.add_beside(_draw_end(shape, view.scale, notation), front)
    return views


def with_view_title(shapes: list[Shape], title: str) -> list[Shape]:
    """Return a view with its title, if it has one, above its left end."""
    top = extent(shapes)[1, 1]
    left = extent([shape for shape in shapes if shape.layer == "OUTLINE"])[0, 0]
    return [*shapes, Text(title, floats((left, top + TEXT / 2)), "VIEW-MARK")] if title else shapes


def _draw_face(
    view: FaceView, details: dict[tuple[str, ...], EdgeDetail], notation: Notation
) -> tuple[list[Shape], list[str]]:
    """Draw one face with its dimensions and its notes. Return too the notes that found no room."""
    shapes = view.draw()
    for centre in map(view.paper, arc_centres(view)):
        shapes += [line("CENTRE", centre - CROSS * way, centre + CROSS * way) for way in np.eye(2)]
    groups = skew_groups(view)
    free = FreePaper(shapes, _extensions(face_rows(view, groups)))
    on_skew: list[SkewGroup] = []
    for group in groups:
        if drawn := draw_skew_group(group, view.view.paper, free, notation):
            shapes += drawn
            on_skew.append(group)
    gauges, gauged = _draw_own_gauges(view, on_skew, shapes, notation)
    free.take(gauges)
    shapes += [*gauges, *_slope_triangles(view, free, notation)]
    rows = face_rows(view, on_skew, gauged)
    notes, tags = hole_notes(view, FreePaper(shapes, _extensions(rows)), notation)
    notes += [*bevel_notes(view, details, notation), *radius_notes(view, notation)]
    shapes += tags
    space = LabelSpace(shapes, _extensions(rows))
    for text in (shape for shape in flattened(shapes) if isinstance(shape, Text)):
        space.take(extent([text]))
    placed, unplaced = place_labels([one.label for one in notes], space, crowded=True)
    shapes += placed
    return [*shapes, *draw_rows(rows, extent(shapes), notation)], [one.words for one in notes if one.label in unplaced]


def _draw_own_gauges(
    view: FaceView, on_skew: list[SkewGroup], drawn: list[Shape], notation: Notation
) -> tuple[list[Shape], list[int]]:
    """Dimension the runs of holes that need their own gauges, where there is room. Return too which holes those are."""
    chains = own_gauges(view, on_skew)
    if not chains:
        return [], []
    free = FreePaper(drawn, _extensions(face_rows(view, on_skew, [index for run in chains for index in run])))
    shapes: list[Shape] = []
    gauged: list[int] = []
    for run, chain in chains.items():
        if dimensions := draw_aligned(chain, view.view.paper, free, notation):
            free.take(dimensions)
            shapes += dimensions
            gauged += run
    return shapes, gauged


def _extensions(rows: list[Row]) -> list[Floats]:
    return [ends for row in rows for ends in without_repeats(row)[0].extensions()]


def _slope_triangles(view: FaceView, free: FreePaper, notation: Notation) -> list[Shape]:
    """Give the slope of each skew cut on a section, by which the saw is set. A plate is marked out from its corners."""
    shapes: list[Shape] = []
    for edge in view.face.outline.edges if view.shape.kind != "plate" else ():
        ends = view.paper(floats([edge.start, edge.end]))
        if not edge.radius and np.abs(edge.direction).min() > SQUARE and norm(ends[1] - ends[0]) > LONG_SIDE:
            triangle = place_slope_triangle(ends, free, notation)
            free.take(triangle)
            shapes += triangle
    return shapes


def _draw_end(shape: PartShape, scale: float, notation: Notation) -> list[Shape]:
    """Draw the stock as it is seen from the right, with its width. That of a plate is its thickness."""
    profile = shape.profile
    shapes: list[Shape] = [rectangle("OUTLINE", floats([(-profile.width, 0), (0, profile.height)]) / scale)]
    if shape.kind != "plate" and not profile.outline.is_empty:
        rings = shapely.get_rings(shapely.get_parts(profile.outline))
        corners = [shapely.get_coordinates(ring)[:-1, ::-1] * (-1, 1) / scale for ring in rings]
        shapes = [Line(points, "OUTLINE", closed=True) for points in corners]
    true = floats([-profile.width, 0])
    row = Row("chain", 0, true, np.column_stack([true / scale, (0, 0)]), fine=shape.kind == "plate")
    return [*shapes, *draw_rows([row], extent(shapes), notation)]
