"""Welds, symbols and slots drawn on the drafter's own sketch, clear of what is there."""

from dataclasses import replace

import numpy as np
import shapely

from weldbim.draft.annotation.arrow_points import find_arrow_points, hidden_arrow_point
from weldbim.draft.annotation.beads import draw_beads
from weldbim.draft.annotation.callouts import Callout, gather_callouts
from weldbim.draft.annotation.dimension_points import cutout_rows
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.leaders import Label, place_labels, slot_labels, weld_label
from weldbim.draft.annotation.placement import LabelSpace
from weldbim.draft.annotation.row import Row
from weldbim.draft.paper.lettering import TEXT
from weldbim.draft.paper.shapes import Curve, Line, Shape, Text, extent, flattened, scaled
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, Z, cross
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joint_lines import Cutout
from weldbim.model.joints import DesignedJoint
from weldbim.model.sketch import Sketch

SIZE_ON_PAPER = (70.0, 260.0)  # mm: a connection is taken to be plotted within these sizes, whatever its text says
FURTHEST_ROW = 120.0  # mm of paper that a row of dimensions may stand off to be clear
ROW_STEP = 2.0  # mm of paper between the places that are tried for it
USUAL_SIZE_ON_PAPER = 120.0  # mm, for a sketch with no text to tell its scale by
USUAL_CONNECTION = 500.0  # true mm, for a sketch with no connections to measure
LABEL_REACH = 160.0  # mm of paper: about the longest leader with its label; ink further off is ignored
NO_LENGTH = 1e-6  # mm of paper: the side between two arcs that meet has only rounding error for a length


def draw_overlay(job: Job, sketch: Sketch, notation: Notation) -> tuple[list[Shape], float, list[str]]:
    """Draw the welds, symbols and slots of each connection on the sketch.

    Return the shapes in the drawing's units, how many of those make a mm of paper, and the marks that found no room.
    """
    scale = _plot_scale(job, sketch)
    view = View(np.eye(3), scale, "SKETCH")
    sketched: list[Shape] = [Line(points / scale, "HIDDEN") for points in sketch.ink]
    for outline in sketch.outlines:
        sketched.append(Line(shapely.get_coordinates(outline.shape.exterior) / scale, "OUTLINE"))
    shapes: list[Shape] = []
    missed = []
    for assembly in map(_as_sketched, job.assemblies):
        scene = Scene(assembly.parts, view)
        corners = np.vstack([view.paper(points) for points in scene.projected.values()])
        box = np.array([corners.min(axis=0), corners.max(axis=0)])
        welds_and_slots, rows = _draw_welds_and_slots(assembly, scene)
        dimensions = _draw_rows_clear(rows, box, LabelSpace([*sketched, *shapes]), notation)
        shapes += [*welds_and_slots, *dimensions]
        labels = _labels(assembly, scene, notation, name_sheet=len(job.assemblies) > 1)
        placed, unplaced = place_labels(labels, LabelSpace(_within_reach([*sketched, *shapes], box)), crowded=True)
        shapes += placed
        missed += [weld.mark for label in unplaced if label.subject for weld in label.subject.welds]
    return [scaled(shape, scale / sketch.unit) for shape in shapes], scale / sketch.unit, missed


def _plot_scale(job: Job, sketch: Sketch) -> float:
    """Return the scale that the sketch is meant to be plotted at, from its text and the size of its connections."""
    sizes = []
    for assembly in job.assemblies:
        corners = np.vstack([part.solid.bounds[:, :2] for part in assembly.instances[0].parts])
        sizes.append(np.ptp(corners, axis=0).max())
    size = float(np.median(sizes or [USUAL_CONNECTION]))
    scale = sketch.text_height / TEXT or size / USUAL_SIZE_ON_PAPER
    return float(np.clip(scale, size / SIZE_ON_PAPER[1], size / SIZE_ON_PAPER[0]))


def _as_sketched(assembly: Assembly) -> Assembly:
    """Return the assembly with its parts and joints in the axes of the sketch."""
    back = assembly.instances[0].frame.inverse
    return replace(
        assembly,
        parts=tuple(part.seen_from(back) for part in assembly.parts),
        joints=tuple(joint.seen_from(back) for joint in assembly.joints),
    )


def _cutouts(joint: DesignedJoint) -> list[Cutout]:
    return [weld.run.cutout for weld in joint.welds if weld.run.cutout]


def _draw_welds_and_slots(assembly: Assembly, scene: Scene) -> tuple[list[Shape], list[Row]]:
    """Draw the welds and the outlines of their slots and plug holes, and return the rows that dimension those."""
    shapes: list[Shape] = list(draw_beads(assembly.joints, scene))
    rows = []
    for joint in assembly.joints:
        if cutouts := _cutouts(joint):
            shapes += [shape for cutout in cutouts for shape in _draw_cutout(cutout, scene.view.scale)]
            rows += cutout_rows(scene, cutouts, assembly.part(joint.parts[0]))
    return shapes, rows


def _labels(assembly: Assembly, scene: Scene, notation: Notation, *, name_sheet: bool) -> list[Label]:
    """Return the weld symbols and the notes on slots for each joint."""
    labels = []
    for joint in assembly.joints:
        for callout in gather_callouts(assembly, [joint]):
            if name_sheet:
                callout = _with_note(callout, f"SHEET {assembly.mark}")
            arrow_points = find_arrow_points(callout, scene)
            if not arrow_points:
                callout = _with_note(callout, "ON THE BACK")
                arrow_points = [hidden_arrow_point(callout, scene)]
            labels.append(weld_label(callout, arrow_points, notation))
        labels += slot_labels(scene, _cutouts(joint), notation)
    return labels


def _with_note(callout: Callout, note: str) -> Callout:
    return replace(callout, scope=(*callout.scope, note))


def _within_reach(shapes: list[Shape], box: Floats) -> list[Shape]:
    """Return the shapes that could be in the way of a label for the connection in `box`."""
    low, high = box[0] - LABEL_REACH, box[1] + LABEL_REACH
    near = []
    for shape in shapes:
        lower_left, upper_right = extent([shape])
        if (lower_left < high).all() and (upper_right > low).all():
            near.append(shape)
    return near


def _draw_cutout(cutout: Cutout, scale: float) -> list[Shape]:
    """Draw the outline of a slot or a plug hole, as four arcs and the straight sides between them."""
    axes = np.array([cutout.along, cross(Z, cutout.along)])[:, :2]
    turn = float(np.degrees(np.arctan2(axes[0, 1], axes[0, 0])))
    half = np.array([cutout.length, cutout.width]) / 2 - cutout.radius
    signs = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    centres: Floats = (cutout.centre[:2] + half * signs @ axes) / scale
    arcs = [
        Curve(centre, cutout.radius / scale, "OUTLINE", start=turn + 90 * quarter, sweep=90)
        for quarter, centre in enumerate(centres)
    ]
    sides = [
        np.array([arc.points[-1], onward.points[0]]) for arc, onward in zip(arcs, arcs[1:] + arcs[:1], strict=True)
    ]
    return [*arcs, *(Line(ends, "OUTLINE") for ends in sides if np.ptp(ends, axis=0).max() > NO_LENGTH)]


def _draw_rows_clear(rows: list[Row], box: Floats, label_space: LabelSpace, notation: Notation) -> list[Shape]:
    """Draw each axis's dimensions, moved out from `box` until their figures are clear, or as far as they may go."""
    shapes: list[Shape] = []
    for axis in (0, 1):
        stack = [row for row in rows if row.axis == axis]
        if not stack:
            continue
        for offset in np.arange(0, FURTHEST_ROW, ROW_STEP):
            dimensions = draw_rows(stack, box - offset, notation)
            figures = [extent([shape]) for shape in flattened(dimensions) if isinstance(shape, Text)]
            if label_space.free(np.array(figures)).all():
                break
        shapes += dimensions
    return shapes
