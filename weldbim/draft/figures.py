"""Turning the chosen views into finished figures: drawn, labelled, dimensioned and titled."""

import string
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.draft.beads import draw_beads
from weldbim.draft.callouts import Callout
from weldbim.draft.choice import Plan
from weldbim.draft.cut_marks import cut_marks, detail_ring, shows_edge_on
from weldbim.draft.dimensions import draw_rows, without_repeats
from weldbim.draft.labels import Label, place_labels, ring_label, slot_labels, weld_label
from weldbim.draft.lettering import HEADING, TEXT
from weldbim.draft.linework import draw_parts
from weldbim.draft.measures import cutout_rows, local_view_rows, whole_view_rows
from weldbim.draft.notation import Notation
from weldbim.draft.part_marks import every_mark, hole_notes, some_marks
from weldbim.draft.placement import Board
from weldbim.draft.scene import Scene
from weldbim.draft.shapes import Shape, Text, extent, line
from weldbim.draft.viewpoints import close_up, spreads_sideways
from weldbim.draft.views import looking_from
from weldbim.model.errors import WeldbimError
from weldbim.model.joints import Assembly
from weldbim.model.space import floats
from weldbim.model.units import figure

_LETTERS = [letter for letter in string.ascii_uppercase if letter not in "IOW"]


@dataclass(frozen=True, eq=False)
class Figure:
    """Shapes that are placed on a sheet together."""

    shapes: Sequence[Shape]
    whole: bool = False  # a view of the whole length: these line up under each other


def draw_figures(assembly: Assembly, plans: list[Plan], scales: Sequence[float], notation: Notation) -> list[Figure]:
    """Local views are drawn first: a symbol that finds no room gets a view of its own, which the elevation marks."""
    whole = [plan for plan in plans if plan.scene.view.title]
    local = sorted((plan for plan in plans if not plan.scene.view.title), key=_place_along)
    drawn: dict[Plan, list[Shape]] = {}
    while waiting := [plan for plan in (*local, *whole) if plan not in drawn]:
        plan = waiting[0]
        marked = [
            (_letter(index), other.scene) for index, other in enumerate(local) if _marked_on(other, whole) is plan
        ]
        drawn[plan], left_over = _annotated(assembly, plan, marked, plan is whole[0], notation)
        for callout in left_over:
            if plan.last_resort:
                raise WeldbimError(f"There is no room for the symbol of {callout.welds[0].mark}. Please report this.")
            plan.callouts.remove(callout)
            views = close_up(assembly, *callout.places[0], scales)
            options = [Plan(Scene(assembly.parts, view), [callout], last_resort=True) for view in views]
            local.append(max(options, key=lambda option: option.quality(callout)))
            drawn = {done: shapes for done, shapes in drawn.items() if done is not _marked_on(local[-1], whole)}
    titles = {plan: plan.scene.view.title for plan in whole}
    titles |= {plan: _title(_letter(index), plan, _parent(plan, whole)) for index, plan in enumerate(local)}
    return [Figure(titled(drawn[plan], title, plan.scene.view.scale), plan in whole) for plan, title in titles.items()]


def _place_along(plan: Plan) -> float:
    view = plan.scene.view
    return float((np.append(view.limits[:, :2].mean(axis=0), view.near) @ view.axes)[0])


def _letter(index: int) -> str:
    repeats, place = divmod(index, len(_LETTERS))
    return _LETTERS[place] + (str(repeats) if repeats else "")


def _parent(plan: Plan, whole: list[Plan]) -> Plan | None:
    """The whole view in which this one's cutting plane shows as a line. A view from the front is a detail instead."""
    if plan.scene.view.toward[1] < -0.999:
        return None
    return next((other for other in whole if shows_edge_on(other.scene.view, plan.scene.view)), None)


def _marked_on(plan: Plan, whole: list[Plan]) -> Plan:
    return _parent(plan, whole) or whole[0]


def _title(letter: str, plan: Plan, parent: Plan | None) -> str:
    view = plan.scene.view
    turned = ", TURNED" if view.axes[0] @ looking_from(view.toward)[0] < 0.9999 else ""
    if parent:
        return f"{'SECTION' if plan.scene.cuts else 'VIEW'} {letter}-{letter}{turned}"
    side = "" if view.toward[1] < -0.999 else ", FROM BEHIND" if view.toward[1] > 0.999 else ", ON THE SKEW"
    return f"DETAIL {letter}{side}{turned}"


def titled(shapes: Sequence[Shape], title: str, scale: float) -> list[Shape]:
    (left, bottom), (right, _) = extent(shapes)
    ratio = f"1:{figure(scale)}" if scale >= 1 else f"{figure(1 / scale)}:1"
    heading = Text(title, floats(((left + right) / 2, bottom - 4 - HEADING)), height=HEADING, align="centre")
    (start, _), (end, _) = extent([heading])
    level = heading.at[1] - 1.3
    return [
        *shapes,
        heading,
        line("TEXT", (start, level), (end, level)),
        Text(ratio, floats((heading.at[0], level - 1.2 - TEXT)), align="centre"),
    ]


def _annotated(
    assembly: Assembly, plan: Plan, marked: list[tuple[str, Scene]], first: bool, notation: Notation
) -> tuple[list[Shape], list[Callout]]:
    """The view's shapes, and the symbols that there was no room for."""
    scene = plan.scene
    # Where there is a plan of everything, no sections place the parts, so the elevation gives their heights too.
    placing = ((0, 1) if spreads_sideways(assembly) else (0,)) if first else (1,) if plan.everything else ()
    shapes: list[Shape] = [*draw_parts(scene), *draw_beads(assembly.joints, scene)]
    rows = (
        whole_view_rows(scene, placing, plan.parts)
        if scene.view.title
        else local_view_rows(scene, plan.parts, assembly.joints)
    )
    cutouts = list(
        {id(w.run.cutout): w.run.cutout for callout in plan.callouts for w in callout.welds if w.run.cutout}.values()
    )
    rows = (
        cutout_rows(scene, cutouts, assembly.part(plan.callouts[0].places[0][0].parts[0]) if cutouts else None) + rows
    )
    board = Board(shapes, [ends for row in rows for ends in without_repeats(row)[0].extensions()])
    labels = []
    for letter, local in sorted(marked, key=lambda mark: shows_edge_on(scene.view, mark[1].view)):
        if shows_edge_on(scene.view, local.view):
            shapes += cut_marks(letter, local, scene.view, board)
        else:
            ring = detail_ring(local, scene.view)
            shapes.append(ring)
            board = board.with_ink([ring])
            labels.append(ring_label(f"DETAIL {letter}", ring))
    labels += [
        weld_label(callout, plan.anchors(callout), notation) for callout in plan.callouts if plan.anchors(callout)
    ]
    labels += [
        *slot_labels(scene, cutouts, notation),
        *hole_notes(scene, plan.parts, notation),
        *_part_labels(assembly, plan, first),
    ]
    placed, unplaced = place_labels(labels, board)
    shapes += placed
    called = {label.subject for label in labels if label not in unplaced}
    return [*shapes, *draw_rows(rows, extent(shapes), notation)], [one for one in plan.callouts if one not in called]


def _part_labels(assembly: Assembly, plan: Plan, first: bool) -> list[Label]:
    """In the elevation, and in a plan that the assembly spreads across, every part; elsewhere those it is about."""
    if first or plan.everything:
        return every_mark(plan.scene, sides=first)
    joined = {part_id for callout in plan.callouts for joint, _ in callout.places for part_id in joint.parts}
    about = [*plan.parts, *(part for part in assembly.parts if part.id in joined)]
    return some_marks(about or assembly.parts, plan.scene)
