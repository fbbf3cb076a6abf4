"""What the views of a stretch dimension. Those of its whole length place every part from the assembly's datum."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.draft.annotation.braces import toes_along
from weldbim.draft.annotation.cuts import Cut, find_cuts
from weldbim.draft.annotation.dimension_plan import ViewDimensions, is_member, plan_dimensions
from weldbim.draft.annotation.dimension_points import (
    SAME_PLACE,
    GivenFigures,
    extremes,
    hole_families,
    part_ends,
    row_of,
)
from weldbim.draft.annotation.footing import root_behind_tip
from weldbim.draft.annotation.row import Row
from weldbim.draft.annotation.setting_out import fitting_order
from weldbim.draft.projection.linework import holes_in
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.stretches.datum import draw_datum_lines, find_datum, running_row
from weldbim.draft.stretches.match_lines import draw_match_lines
from weldbim.draft.stretches.stretch import Stretch
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Bools, Floats, X
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

NEAREST_AXIS = 0.7  # cosine of 45.6°: a toe on a sloping member has its figure along the axis nearest to that
ON_EDGE = 2.0  # mm: corners this near a part's lowest or leftmost point are on the edge that is measured to


def plan_stretch(stretch: Stretch, notation: Notation, assembly: Assembly, views: Sequence[ViewDimensions]) -> None:
    """Fill in what each view of a stretch dimensions, and give the whole views their match lines.

    Lettered views are planned as for any assembly. A part has a figure from the datum even if it sits against another,
    which may be on another sheet.
    """
    whole = [one for one in views if one.scene.view.title]
    uncropped = [ViewDimensions(_uncropped(one.scene), one.shown) for one in whole]
    plan_dimensions(assembly, [*uncropped, *(one for one in views if one not in whole)])
    datum, measured, cut_in = find_datum(assembly), set(), set()
    for one, entire in zip(whole, uncropped, strict=True):
        view = one.scene.view
        one.skew_members = [member for member in entire.skew_members if _shows(view, member.along.points).all()]
        looks_along = _assembly_axis(view.toward)
        one.cuts, points = ([], []) if looks_along in cut_in else _cuts_in(assembly, one.scene)
        cut_in.add(looks_along)
        rows = _hole_chains(one)
        for axis in (0, 1):
            places = [*points, *_first_holes(one, axis)]
            if _assembly_axis(view.axes[axis]) not in measured:
                measured.add(_assembly_axis(view.axes[axis]))
                places += _part_places(assembly, one.scene, entire.scene, axis)
            rows += running_row(view, axis, datum, places, stretch.steel)
        one.rows = GivenFigures().new_rows(view, rows)
        one.guides = [*draw_match_lines(stretch, view, datum, notation), *draw_datum_lines(one.rows)]


def _uncropped(scene: Scene) -> Scene:
    return Scene(scene.all_parts, replace(scene.view, window=None, near=np.inf, far=-np.inf))


def _assembly_axis(direction: Floats) -> int:
    return int(np.abs(direction).argmax())


def _shows(view: View, points: Floats) -> Bools:
    """Tell whether each point in the plane of a view is within its window."""
    low, high = view.limits[:, :2]
    return np.all((points >= low) & (points <= high), axis=1)


def _part_places(assembly: Assembly, scene: Scene, entire: Scene, axis: int) -> list[Floats]:
    """Return the point that each part is placed by along an axis of a view, where that is in the stretch.

    It is the lowest or leftmost point, or the foot of a part that overhangs it. The main part's far end is given
    too, and so is each toe of a brace.
    """
    view, order = scene.view, fitting_order(assembly)
    places = []
    for count, part in enumerate(order):
        root = root_behind_tip(assembly, part, order[:count], view.axes[axis])
        if len(root):
            places += _in_stretch(view, extremes(view.project(root), axis)[0], view.project(root), axis)
        else:
            places += _in_stretch(view, part_ends(entire, part, axis)[0], entire.projected[part], axis)
    for toe in toes_along(assembly, view.axes[axis], NEAREST_AXIS):
        corners = view.project(toe.corners)
        places += _in_stretch(view, extremes(corners, axis)[0], corners, axis)
    if view.axes[axis] @ X > PARALLEL:
        places += _in_stretch(view, part_ends(entire, order[0], axis)[1], entire.projected[order[0]], axis)
    return places


def _in_stretch(view: View, point: Floats, corners: Floats, axis: int) -> list[Floats]:
    """Return a point, moved along its edge into the view. Return none if that edge is all outside the view."""
    edge = np.vstack([point, corners[np.abs(corners[:, axis] - point[axis]) < ON_EDGE]])
    edge[:, axis] = point[axis]
    low, high = view.limits
    return [np.clip(point, low, high)] if (edge.min(axis=0) <= high).all() and (edge.max(axis=0) >= low).all() else []


def _hole_centres(one: ViewDimensions, axis: int) -> list[Floats]:
    """Return the centres of the holes that a view is to place: a set for each family along it, and one set up it."""
    holes = [hole for part, hole in holes_in(one.scene) if part in one.shown]
    families = [holes] if axis else list(hole_families(holes).values())
    return [one.scene.view.project(np.array([hole.ends[0] for hole in alike])) for alike in families if alike]


def _hole_chains(one: ViewDimensions) -> list[Row]:
    view = one.scene.view
    rows = (row_of(view, "chain", axis, list(centres)) for axis in (0, 1) for centres in _hole_centres(one, axis))
    return [row for row in rows if row]


def _first_holes(one: ViewDimensions, axis: int) -> list[Floats]:
    """Return the hole at the start of each chain, which has a figure from the datum."""
    return [extremes(centres, axis)[0] for centres in _hole_centres(one, axis)]


def _cuts_in(assembly: Assembly, scene: Scene) -> tuple[list[Cut], list[Floats]]:
    """Return the members' cuts that a view can dimension as usual, each kind once, and the points of the others.

    Those others are measured from an end or an edge that is beyond a match line, so they go from the datum instead.
    """
    view = scene.view
    cuts: dict[object, Cut] = {}
    points: list[Floats] = []
    for part in (part for part in scene.projected if is_member(part, assembly)):
        for cut in find_cuts(part, view, X if part is assembly.parts[0] else part.solid.lengthwise):
            own = np.vstack([cut.lengths.points, cut.depths.points])
            if _shows(view, own).all():
                cuts.setdefault(_kind_of_cut(part, own, scene), cut)
            else:
                points += list(own[_shows(view, own)])
    return list(cuts.values()), points


def _kind_of_cut(part: Part, points: Floats, scene: Scene) -> object:
    """Return a value that is equal for the same cut in parts of one mark that lie the same way."""
    on_part = (points - scene.projected[part].min(axis=0)[:2]) / SAME_PLACE
    return part.mark, frozenset(map(tuple, on_part.round().tolist()))
