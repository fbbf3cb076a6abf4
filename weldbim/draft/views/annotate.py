"""Drawing one chosen view with its weld symbols, part marks, section marks and dimensions."""

from dataclasses import replace
from functools import lru_cache

from weldbim.draft.annotation.beads import draw_beads
from weldbim.draft.annotation.callouts import Callout
from weldbim.draft.annotation.dimension_plan import ViewDimensions
from weldbim.draft.annotation.dimension_points import GivenFigures, cutout_rows
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.dimension_within import Within, draw_within
from weldbim.draft.annotation.leaders import Label, place_labels, ring_label, slot_labels, weld_label
from weldbim.draft.annotation.placement import LabelSpace
from weldbim.draft.annotation.remarks import with_remarks
from weldbim.draft.annotation.rows_above import count_crossings, with_crossed_rows_above
from weldbim.draft.annotation.section_marks import detail_ring, draw_section_marks, name_ring_above, shows_edge_on
from weldbim.draft.paper.shapes import Line, Shape, Text, extent
from weldbim.draft.projection.linework import draw_parts
from weldbim.draft.projection.view import PARALLEL
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.hole_notes import hole_notes
from weldbim.draft.views.part_marks import mark_every_part, mark_parts
from weldbim.draft.views.scoring import ChosenView
from weldbim.geometry.vectors import Floats
from weldbim.model.jobs import Assembly
from weldbim.model.joint_lines import Cutout


def draw_annotated(
    assembly: Assembly, chosen: ChosenView, notation: Notation, *, marked: list[tuple[str, Scene]], is_elevation: bool
) -> tuple[list[Shape], list[Callout]]:
    """Return a view's shapes, and the symbols that there was no room for.

    `marked` has the letter and the scene of each local view whose place this one shows.
    """
    scene = chosen.scene
    shapes = list(_steel_and_beads(assembly, scene))
    shapes += chosen.dimensions.guides if chosen.dimensions else []
    cutouts = _cutouts_in(chosen)
    to_come = [detail_ring(local, scene.view) for _, local in marked if not shows_edge_on(scene.view, local.view)]
    within = draw_within(_with_cutout_rows(assembly, chosen, cutouts), [*shapes, *to_come], notation)
    shapes += within.shapes
    view_marks, rings, label_space = _mark_local_views(scene, marked, _room_for_labels(shapes, within))
    ring_labels = {words: ring_label(words, ring) for words, ring in rings.items()}
    labels = list(ring_labels.values())
    shapes += view_marks
    for callout in chosen.callouts:
        if arrow_points := chosen.arrow_points(callout):
            labels.append(weld_label(callout, arrow_points, notation))
    labels += within.labels
    labels += slot_labels(scene, cutouts, notation)
    labels += hole_notes(scene, chosen.parts, notation)
    labels += _on_the_drawing(_part_labels(assembly, chosen, is_elevation), label_space.body)
    placed, unplaced = place_labels(labels, label_space)
    # Figures within a view keep clear of the rows as they are, so then the rows stay.
    if not (scene.view.title or within.shapes) and (rows := with_crossed_rows_above(within.rows, placed, shapes)):
        other = replace(within, rows=rows)
        again, left_out = place_labels(labels, _room_for_labels(shapes, other))
        if set(left_out) <= set(unplaced) and count_crossings(rows, again) < count_crossings(within.rows, placed):
            within, placed, unplaced = other, again, left_out
    shapes += placed
    for words in (words for words, label in ring_labels.items() if label in unplaced):
        shapes += name_ring_above(words, rings[words], extent(shapes)[1, 1])
    called_out = {label.subject for label in labels if label not in unplaced}
    left_over = [callout for callout in chosen.callouts if callout not in called_out]
    lost = [label.remark for label in unplaced if label.remark and label not in ring_labels.values()]
    remarks = [*within.remarks, *(f"ALSO IN THIS VIEW: {words}" for words in lost), *_assumed_remarks(scene)]
    return with_remarks([*shapes, *draw_rows(within.rows, extent(shapes), notation)], remarks), left_over


@lru_cache(maxsize=8)  # a whole view is annotated again after each close-up that it gives a symbol to
def _steel_and_beads(assembly: Assembly, scene: Scene) -> tuple[Shape, ...]:
    return *draw_parts(scene), *draw_beads(assembly.joints, scene)


def _room_for_labels(shapes: list[Shape], within: Within) -> LabelSpace:
    label_space = LabelSpace(shapes, within.extensions())
    # The strokes of a section's mark may cross the drawing, but not the words of a match line.
    words = [extent([shape]) for shape in shapes if isinstance(shape, Text) and shape.layer == "VIEW-MARK"]
    for box in (*within.figure_boxes(), *words):
        label_space.take(box)
    return label_space


def _assumed_remarks(scene: Scene) -> list[str]:
    """Return a remark for each assumed size that a view shows. One that points at the eye is not seen."""
    sizes = ((part.mark, part.assumed) for part in scene.projected if part.assumed)
    seen = [(mark, size) for mark, size in sizes if abs(size.direction @ scene.view.toward) < PARALLEL]
    return [f"THE {size.name.upper()} OF {mark} IS ASSUMED" for mark, size in seen]


def _cutouts_in(chosen: ChosenView) -> list[Cutout]:
    """Return, once each, the slots and plug holes whose welds have their symbols in this view."""
    cutouts = (weld.run.cutout for callout in chosen.callouts for weld in callout.welds)
    return list({id(cutout): cutout for cutout in cutouts if cutout}.values())


def _with_cutout_rows(assembly: Assembly, chosen: ChosenView, cutouts: list[Cutout]) -> ViewDimensions:
    """Return what a view is to dimension, with the rows for its slots and plug holes first."""
    plan = chosen.dimensions or ViewDimensions(chosen.scene)
    if not cutouts:
        return plan
    joint, _ = chosen.callouts[0].places[0]
    rows = cutout_rows(chosen.scene, cutouts, assembly.part(joint.parts[0])) + plan.rows
    return replace(plan, rows=GivenFigures().new_rows(chosen.scene.view, rows))


def _mark_local_views(
    scene: Scene, marked: list[tuple[str, Scene]], label_space: LabelSpace
) -> tuple[list[Shape], dict[str, Line], LabelSpace]:
    """Ring each detail and mark each section's plane. Return those shapes, the rings by name, and the room left."""
    shapes: list[Shape] = []
    rings = {}
    for letter, local in sorted(marked, key=lambda mark: shows_edge_on(scene.view, mark[1].view)):
        if shows_edge_on(scene.view, local.view):
            shapes += draw_section_marks(letter, local, scene.view, label_space)
        else:
            ring = detail_ring(local, scene.view)
            shapes.append(ring)
            label_space = label_space.with_ink([ring])
            rings[f"DETAIL {letter}"] = ring
    return shapes, rings, label_space


def _on_the_drawing(marks: list[Label], body: Floats) -> list[Label]:
    """Return part marks with only the dots that are within the box round a view's lines.

    A close-up may show a broad face and none of its edges, and a dot out there would point at blank paper.
    """
    kept = []
    for mark in marks:
        if targets := [one for one in mark.targets if ((body[0] <= one.tip) & (one.tip <= body[1])).all()]:
            kept.append(replace(mark, targets=targets, boxes=mark.boxes[: len(targets)]))
    return kept


def _part_labels(assembly: Assembly, chosen: ChosenView, is_elevation: bool) -> list[Label]:
    """Mark every part in the elevation and in a plan of everything, and elsewhere those that the view is about."""
    if is_elevation or chosen.everything:
        return mark_every_part(chosen.scene, with_sides=is_elevation and assembly.parts[0] in chosen.scene.projected)
    joined = {part_id for callout in chosen.callouts for joint, _ in callout.places for part_id in joint.parts}
    about = [*chosen.parts, *(part for part in assembly.parts if part.id in joined)]
    return mark_parts(about or assembly.parts, chosen.scene)
