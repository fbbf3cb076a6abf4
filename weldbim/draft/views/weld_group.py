"""The figure of a bare weld group: its lines in their plane, with their symbols and dimensions."""

from collections.abc import Sequence

import numpy as np

from weldbim.draft.annotation.beads import draw_beads
from weldbim.draft.annotation.callouts import gather_callouts
from weldbim.draft.annotation.dimension_points import row_of
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.leaders import Label, place_labels, slot_labels, weld_label
from weldbim.draft.annotation.placement import LabelSpace
from weldbim.draft.annotation.row import Row
from weldbim.draft.paper.shapes import Curve, Line, Shape, extent
from weldbim.draft.projection.view import View, looking_from
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.figure import Figure, with_title
from weldbim.draft.views.scoring import ChosenView
from weldbim.errors import WeldbimError
from weldbim.geometry.vectors import Floats, X, Y, Z
from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint
from weldbim.model.welds import Weld

LARGEST = 150.0  # mm of paper that the group may take, which sets the scale


def draw_weld_group(assembly: Assembly, scales: Sequence[float], notation: Notation) -> tuple[Figure, float]:
    """Draw an assembly that is one weld group with no parts. Return the figure and its scale."""
    (joint,) = assembly.joints
    size = np.ptp(np.vstack([weld.run.path for weld in joint.welds]), axis=0).max()
    scale = next((scale for scale in scales if size / scale <= LARGEST), scales[-1])
    view = View(looking_from(-Y), scale, "WELD PATTERN")
    scene = Scene((), view)
    shapes: list[Shape] = [*(_root_line(weld, view) for weld in joint.welds), *draw_beads([joint], scene)]
    rows = _dimension_rows(joint, view)
    labels = _weld_labels(assembly, scene, notation)
    placed, unplaced = place_labels(labels, LabelSpace(shapes, [ends for row in rows for ends in row.extensions()]))
    if unplaced:
        placed, unplaced = place_labels(labels, LabelSpace(shapes), crowded=True)
    if any(label.subject for label in unplaced):
        raise WeldbimError(f"joint '{joint.name}': there is no room for all its symbols. Split it into two joints.")
    shapes += placed
    shapes += draw_rows(rows, extent(shapes), notation)
    return Figure(with_title(shapes, view.title, scale), whole=True), scale


def _dimension_rows(joint: DesignedJoint, view: View) -> list[Row]:
    """Return a chain of dimensions each way, and an overall one where a chain has several links."""
    points = view.project(np.vstack([_points_to_dimension(weld) for weld in joint.welds]))
    rows = [row for axis in (0, 1) if (row := row_of(view, "chain", axis, list(points)))]
    return rows + [row.overall for row in rows if len(row.true) > 2]


def _weld_labels(assembly: Assembly, scene: Scene, notation: Notation) -> list[Label]:
    """Return the group's weld symbols, and the notes on its slots."""
    (joint,) = assembly.joints
    chosen = ChosenView(scene, gather_callouts(assembly, [joint]), last_resort=True)
    labels = [weld_label(callout, chosen.arrow_points(callout), notation) for callout in chosen.callouts]
    return labels + slot_labels(scene, [weld.run.cutout for weld in joint.welds if weld.run.cutout], notation)


def _root_line(weld: Weld, view: View) -> Shape:
    """Draw the line that a weld runs along, as a true arc where it is one."""
    arc = weld.run.arc
    if arc is None:
        return Line(view.paper(view.project(weld.run.path)), "OUTLINE")
    u, v, _ = view.project(arc.start)
    start, sweep = float(np.degrees(np.arctan2(v, u))), round(float(np.degrees(arc.sweep)), 6)
    if arc.axis @ view.toward < 0:
        start -= sweep
    return Curve(view.paper(view.project(arc.centre)), arc.radius / view.scale, "OUTLINE", start=start, sweep=sweep)


def _points_to_dimension(weld: Weld) -> Floats:
    """Return the extremes of a slot or a ring, the ends and the centre of an arc, or else the corners."""
    run = weld.run
    if run.cutout or (run.arc and run.closed):
        middle, half = (run.path.min(axis=0) + run.path.max(axis=0)) / 2, np.ptp(run.path, axis=0) / 2
        return middle + np.array([X, -X, Z, -Z]) * half
    return np.vstack([run.path[[0, -1]], run.arc.centre]) if run.arc else run.path
