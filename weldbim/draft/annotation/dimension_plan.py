"""What each view of an assembly dimensions, so that every part and hole is placed and no figure is given twice."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from weldbim.draft.annotation.cuts import Cut, find_cuts
from weldbim.draft.annotation.dimension_parts import PartRows
from weldbim.draft.annotation.dimension_points import (
    SAME_PLACE,
    GivenFigures,
    extremes,
    hole_families,
    part_ends,
    row_of,
)
from weldbim.draft.annotation.looks import one_of_each_look
from weldbim.draft.annotation.row import Row
from weldbim.draft.annotation.skew_holes import SkewGroup, find_skew_groups
from weldbim.draft.annotation.skew_members import SkewMember, place_on_skew_members
from weldbim.draft.paper.shapes import Shape
from weldbim.draft.projection.linework import holes_in
from weldbim.draft.projection.view import PARALLEL
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.vectors import Floats, X, norm
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Hole, Part

MOST_SKEW_GROUPS = 6  # in one part: more are a staggered pattern, which level and upright rows give better
LONG_FLAT = 5.0  # times its width: a main plate as long as this is a member, whose notches are dimensioned
SHORTEST_MEMBER = 250.0  # mm: a shorter section is a cleat, whose cuts are left to its own drawing


@dataclass(eq=False)
class ViewDimensions:
    """What one view is to dimension. `shown` are the parts whose holes and sizes it is there to show."""

    scene: Scene
    shown: Sequence[Part] = ()
    rows: list[Row] = field(default_factory=list)
    skew_groups: list[SkewGroup] = field(default_factory=list)
    skew_members: list[SkewMember] = field(default_factory=list)
    cuts: list[Cut] = field(default_factory=list)
    guides: list[Shape] = field(default_factory=list)  # match lines and the like, which labels keep clear of


def plan_dimensions(assembly: Assembly, views: Sequence[ViewDimensions]) -> None:
    """Fill in what each view dimensions. The elevation comes first.

    It places the parts along the member, or along the skew member that they are on. Their own views place them across
    it, and any other view does what is left.
    """
    whole, local = ([one for one in views if bool(one.scene.view.title) == is_whole] for is_whole in (True, False))
    planner = PartRows(assembly, with_own_views=[part for one in local for part in one.shown])
    for one in views:
        one.rows = _hole_rows(one)
    for one in whole:
        one.skew_members = place_on_skew_members(assembly, planner.setting_out, one.scene.view)
    on_skew_members = planner.on_skew_members()
    for one in local:
        one.rows += planner.placing_rows(one.scene, [part for part in one.shown if part in on_skew_members])
    whole[0].rows += planner.length_rows(whole[0].scene)
    for one in local:
        one.rows += planner.placing_rows(one.scene, one.shown)
    for one in whole:
        one.rows += planner.running_row(one.scene, 1)
    for one in local:
        one.rows += planner.placing_rows(one.scene, planner.setting_out.attached)
        one.rows += planner.size_rows(one.scene, one.shown)
    on_sheet = GivenFigures()
    for one in views:
        one.rows = GivenFigures().new_rows(one.scene.view, one.rows)
        on_sheet.new_rows(one.scene.view, one.rows)
    for one in whole:
        one.rows += on_sheet.new_rows(one.scene.view, [_overall_row(one.scene, 1)])
    _share_out_cuts(assembly, whole)


def _overall_row(scene: Scene, axis: int) -> Row | None:
    return row_of(scene.view, "chain", axis, extremes(np.vstack(list(scene.projected.values())), axis))


def _hole_rows(one: ViewDimensions) -> list[Row]:
    """Return the rows for a view's holes, and record its skew groups. Only a group's first hole is in a row."""
    scene, view = one.scene, one.scene.view
    drilled: dict[Part, list[Hole]] = {}
    for part, hole in holes_in(scene):
        if part in one.shown:
            drilled.setdefault(part, []).append(hole)
    if not view.title:
        drilled = {part: drilled[part] for part in one_of_each_look(list(drilled), view, scene.all_parts[0])}
    square = {part: _set_aside_skew_groups(one, part, holes) for part, holes in drilled.items()}
    if view.title:
        main, every = scene.all_parts[0], [hole for holes in square.values() for hole in holes]
        start = part_ends(scene, main, 0)[0]
        rows = [row_of(view, "chain", 0, [start, *_centres(scene, holes)]) for holes in hole_families(every).values()]
        rows += [row_of(view, "chain", 1, [*part_ends(scene, main, 1), *_centres(scene, every)])] if every else []
    else:
        rows = [
            row_of(view, "chain", axis, [*_centres(scene, holes), *part_ends(scene, part, axis)])
            for axis in (0, 1)
            for part, holes in square.items()
        ]
    return [row for row in rows if row]


def _centres(scene: Scene, holes: Sequence[Hole]) -> Floats:
    return scene.view.project(np.array([hole.ends[0] for hole in holes]))[:, :2]


def _set_aside_skew_groups(one: ViewDimensions, part: Part, holes: list[Hole]) -> list[Hole]:
    """Record a part's skew groups of holes, and return the holes that still need level and upright dimensions."""
    view = one.scene.view
    centres = _centres(one.scene, holes)
    same = norm(centres[:, None] - centres) < SAME_PLACE  # holes in line with the eye
    distinct = np.unique(same.argmax(axis=1))
    groups = find_skew_groups(centres[distinct], max(hole.diameter for hole in holes), _free_edges(one.scene, part))
    following = np.zeros(len(holes), dtype=bool)
    for group in groups if len(groups) <= MOST_SKEW_GROUPS else []:
        reach = np.vstack([chain.points for chain in group.chains])[:, 0]
        if any(low < reach.max() and high > reach.min() for low, high in view.breaks):
            continue
        following |= same[distinct[group.indices[1:]]].any(axis=0)
        if not any(_same_points(group.centres, other.centres) for other in one.skew_groups):
            one.skew_groups.append(group)
    return [hole for hole, follows in zip(holes, following, strict=True) if not follows]


def _free_edges(scene: Scene, part: Part) -> Floats:
    """Return the edges that a part's holes are measured to: a plate's outline, or the outermost lines of a section."""
    view, surface = scene.view, part.solid.surface
    if part.solid.plate_normal is None:
        corners = shapely.get_coordinates(shapely.multipoints(scene.projected[part][:, :2]).convex_hull)
        return np.stack([corners[:-1], corners[1:]], axis=1)
    outline = (surface.normals[surface.left] @ view.toward > PARALLEL) & ~surface.hollow[surface.right]
    return view.project(surface.points[outline])[..., :2]


def _same_points(first: Floats, second: Floats) -> bool:
    return first.shape == second.shape and bool((norm(first[:, None] - second).min(axis=1) < SAME_PLACE).all())


def _share_out_cuts(assembly: Assembly, whole: Sequence[ViewDimensions]) -> None:
    """Give the members' cuts to an elevation and to a plan. One member of each mark stands for the rest."""
    members = {part.mark: part for part in reversed(assembly.parts) if is_member(part, assembly)}
    by_direction = {round(abs(one.scene.view.toward[1])): one for one in reversed(whole)}
    for part in reversed(members.values()):
        along = X if part is assembly.parts[0] else part.solid.lengthwise
        found = [(one, cut) for one in by_direction.values() for cut in find_cuts(part, one.scene.view, along)]
        for one, cut in found:
            if not any(cut.repeats(other) for view, other in found if view is not one):
                one.cuts.append(cut)


def is_member(part: Part, assembly: Assembly) -> bool:
    """Tell whether a part has its cuts dimensioned on the assembly's sheet."""
    sizes = np.ptp(part.solid.bounds, axis=0)
    if part.solid.plate_normal is not None:
        return part is assembly.parts[0] and sizes[0] > LONG_FLAT * sizes[1:].max()
    return part is assembly.parts[0] or (not part.hardware and float(norm(sizes)) > SHORTEST_MEMBER)
