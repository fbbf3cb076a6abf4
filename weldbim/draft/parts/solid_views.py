"""The views of a part that has no faces to draw from: its solid from the front, from above and from its end."""

import numpy as np

from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.leaders import Label, hole_arrow, note, place_labels
from weldbim.draft.annotation.placement import LabelSpace, Target
from weldbim.draft.annotation.row import Row, without_repeats
from weldbim.draft.paper.shapes import Shape, extent
from weldbim.draft.parts.described_views import TITLES, Views, with_view_title
from weldbim.draft.parts.face_dimensions import LONGEST_CHAIN, row_through
from weldbim.draft.parts.tube_cuts import tube_notes, tube_rows
from weldbim.draft.projection.linework import draw_parts, holes_in
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.hole_notes import hole_notes
from weldbim.geometry.vectors import Floats, Span, X, Y, Z, floats
from weldbim.model.parts import Part
from weldbim.parts.prepare import PreparedPart
from weldbim.parts.round_tubes import RoundTube
from weldbim.parts.shapes import Flaw
from weldbim.parts.weld_cuts import EdgeCut

FRONT, TOP, END = (
    floats([X, Y, Z]),
    floats([X, -Z, Y]),
    floats([-Z, Y, X]),
)  # each view's right, up, and towards the eye
AT_LIMIT = 0.05  # mm: a corner this near the end of a part is on it
ALONG_WELD = 5  # places on a prepared edge at which its note may point


def features_of_solid(part: Part) -> list[Span]:
    """Return the lengths along a part in which it is not plain stock."""
    surface = part.solid.surface
    along = np.sort(surface.points[:, :, 0], axis=1)
    lengthwise = np.abs(surface.directions[:, 0]) > PARALLEL
    spans = np.vstack([along[~lengthwise], along[lengthwise][:, [0, 0]], along[lengthwise][:, [1, 1]]])
    holes = [(hole.ends[:, 0].min() - hole.diameter, hole.ends[:, 0].max() + hole.diameter) for hole in part.holes]
    return [*map(tuple, np.unique(spans.round(), axis=0).tolist()), *holes]


def is_round(prepared: PreparedPart) -> bool:
    """Tell whether a part is a round tube with plain ends, which looks the same from above as from the front."""
    shape = prepared.shape
    is_plain = shape.kind == "pipe" and shape.flaw is not Flaw.PIPE_CUT
    return is_plain and all(end and not end.flange_angle for end in shape.ends)


def draw_from_solid(prepared: PreparedPart, view: View, notation: Notation) -> Views:
    """Draw a part's solid, with its sizes, its corners and its holes dimensioned, and its weld preparations noted."""
    views, part, tube = Views(), prepared.part, prepared.tube
    views.notes += tube_notes(tube, notation) if tube else ()
    # A round tube's facets fall short of its diameter, which its profile gives.
    along, across = ((0,), ()) if prepared.shape.kind == "pipe" else ((0, 1), (0,))
    if not is_round(prepared) or part.holes:
        top = Scene([part], View(TOP, view.scale, breaks=view.breaks))
        views.add_below(with_view_title(_draw_scene(top, [], _rows(top, along, tube), notation), TITLES["top"]))
    front = Scene([part], View(FRONT, view.scale, breaks=view.breaks))
    labels = [_edge_label(cut, number, front.view) for number, cut in enumerate(prepared.loose.edges, 1)]
    shapes = _draw_scene(front, labels, _rows(front, along, tube), notation)
    drop = views.add_below(with_view_title(shapes, TITLES["front"] if views.shapes else ""))
    end = Scene([part], View(END, view.scale))
    views.add_beside(_draw_scene(end, [], _rows(end, across, None), notation), drop)
    return views


def _draw_scene(scene: Scene, labels: list[Label], rows: list[Row], notation: Notation) -> list[Shape]:
    """Draw one view, with its notes and its dimensions."""
    (part,) = scene.all_parts
    shapes = draw_parts(scene)
    space = LabelSpace(shapes, [ends for row in rows for ends in without_repeats(row)[0].extensions()])
    placed, _ = place_labels([*hole_notes(scene, [part], notation), *labels], space, crowded=True)
    shapes += placed
    return [*shapes, *draw_rows(rows, extent(shapes), notation)]


def _rows(scene: Scene, axes: tuple[int, ...], tube: RoundTube | None) -> list[Row]:
    """Return a view's rows along some axes. A round tube has its slots and its ends in the place of its corners."""
    rows = [row for axis in axes for row in _rows_along(scene, axis, with_corners=tube is None)]
    if tube is None:
        return rows
    return [*rows[:-1], *tube_rows(tube, scene.view, is_front=scene.view.axes is FRONT), rows[-1]]


def _rows_along(scene: Scene, axis: int, *, with_corners: bool) -> list[Row]:
    """Return the rows along one axis of a view: its holes, its corners if they are few, and its overall size."""
    (part,), view = scene.all_parts, scene.view
    points = view.project(part.solid.vertices)[:, :2]
    along = points[:, axis]
    ends = points[(along < along.min() + AT_LIMIT) | (along > along.max() - AT_LIMIT)]
    overall = row_through(view, axis, ends)
    if view.axes is END:
        return [overall]
    rows = []
    if holes := [view.project(hole.ends[0])[:2] for _, hole in holes_in(scene)]:
        rows.append(row_through(view, axis, np.vstack([ends, *holes])))
    corners = row_through(view, axis, np.vstack([ends, _corners(part, view)]))
    if with_corners and not axis and len(corners.true) <= LONGEST_CHAIN:
        rows.append(corners)
    return [*(row for row in rows if len(row.true) > 2), overall]


def _corners(part: Part, view: View) -> Floats:
    """Return the corners that are on no curve, as a view sees them."""
    surface = part.solid.surface
    on_curve = surface.ends[surface.curved[surface.left]].ravel()
    is_corner = np.bincount(surface.ends[:, 0], minlength=len(surface.vertices)) > 2
    is_corner[on_curve] = False
    return view.project(surface.vertices[is_corner])[:, :2]


def _edge_label(cut: EdgeCut, number: int, view: View) -> Label:
    points = view.project(cut.path if len(cut.path) > 2 else np.linspace(cut.path[0], cut.path[1], ALONG_WELD))
    shown = [point for point in points[:: 1 + len(points) // (2 * ALONG_WELD)] if not view.breaks_out(point[0])]
    return note(f"EDGE {number}", [Target(view.paper(point)) for point in shown], "DIMENSION", hole_arrow)
