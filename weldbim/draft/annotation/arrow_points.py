"""Where a symbol's arrow may touch its joint in a view, and from which directions it has to come."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weldbim.draft.annotation.callouts import Callout, RunInJoint
from weldbim.draft.annotation.placement import directions_within
from weldbim.draft.annotation.run_samples import IN_THE_OPEN, reaches_into, sample_run
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.vectors import Floats, Ints, distance_to_path, norm, unit
from weldbim.model.joint_lines import Run
from weldbim.model.joints import DesignedJoint
from weldbim.model.welds import Weld

BESIDE_ANOTHER = 2.5  # mm of paper: an arrow that ends this near another weld may be taken for that one's
MOST_RUNS = 25  # visible runs of like lines that are tried, to keep the search short; they are spread over all
POINTED = ("bevel", "j")  # the arrow of these points at the part to be prepared

TOWARDS_THE_EYE = 0.95  # cosine: a direction within 18° of the line of sight is seen end on
OFF_THE_PAPER = 0.35  # sine: a run that leans over 20° out of the paper is too foreshortened to read well
SHOWS_ON_PAPER = 0.5  # of its true length: a direction that is drawn shorter is no guide for a leader
FLAT_ON_PAPER = 0.9  # of its true length: a normal that is drawn longer belongs to a face that is seen edge on

# The quality of an arrow point is how well the joint can be read there, from 0 to 1. It depends on how it is seen.
END_ON, ALONGSIDE, FACE_ON, ASKEW = 1.0, 0.95, 0.7, 0.4
ALL_ROUND_END_ON = 0.9
CORNER_GROOVE_ALONGSIDE = ASKEW + 0.2
LAP_FACE_ON = ASKEW + 0.1
SINGLE_BEVEL_FACE_ON = FACE_ON - 0.12
UNWELDED_SIDE = 0.35  # taken off where the arrow touches a run that has no weld
HIDDEN_PER_BOUND = 0.01  # a hidden point is worse than any seen one, and better for each direction that shows


@dataclass(frozen=True, eq=False, kw_only=True)
class ArrowPoint:
    """A point on a joint line that a symbol's arrow may touch."""

    joint: DesignedJoint
    line: int
    side: int  # the arrow side
    tip: Floats  # on paper
    bounds: tuple[Floats, ...]  # the leader leaves the tip within 90° of each of these directions
    quality: float
    pointed: bool  # the arrow is broken, and points at the part to be prepared
    crowded: bool = False  # another of the joint's welds is close by


class _RootInView(NamedTuple):
    """The directions at one point of a run's root, in a view's axes."""

    along: Floats
    outward: Floats  # along the support, away from the part
    normal: Floats  # out of the support
    sides_apart: bool  # the two sides of the joint lie apart on the paper, and not one behind the other

    @property
    def end_on(self) -> bool:
        return bool(abs(self.along[2]) > TOWARDS_THE_EYE)


def find_arrow_points(callout: Callout, scene: Scene) -> list[ArrowPoint]:
    """Return the visible points on a callout's joint lines that a leader can reach from the right side."""
    visible = _visible_samples([one for one in callout.runs if reaches_into(one.run, scene.view)], scene)
    arrow_points: dict[tuple[object, ...], ArrowPoint] = {}
    for where, points, steps in visible[:: 1 + len(visible) // MOST_RUNS]:
        for point, step in zip(points, steps.tolist(), strict=True):
            arrow_point = _arrow_point_at(where, point, step, scene)
            if arrow_point and directions_within(arrow_point.bounds).any():
                arrow_points.setdefault((where.line, where.side, *arrow_point.tip.round(1)), arrow_point)
    return _mark_crowded(list(arrow_points.values()), callout, scene.view)


def best_quality_from(callout: Callout, toward: Floats) -> float:
    """Return a quality that none of a callout's arrow points can pass, in any view from this direction."""
    along, outward = np.abs(callout.root_directions @ toward)
    if along.max() > TOWARDS_THE_EYE or any(weld.run.cutout for weld in callout.welds):
        return END_ON
    on_paper = along <= OFF_THE_PAPER
    if not on_paper.any():
        return ASKEW
    return ALONGSIDE if outward[on_paper].min() ** 2 < 1 - SHOWS_ON_PAPER**2 else FACE_ON


def hidden_arrow_point(callout: Callout, scene: Scene) -> ArrowPoint:
    """Return a point on the callout's first weld, reached from its own side, whatever lies in front of it."""
    (joint, line), weld, view = callout.places[0], callout.welds[0], scene.view
    middle, step = weld.run.stations(np.array([0.5]))
    directions = view.project(np.array([weld.run.outward[step[0]], weld.run.opening[step[0]]]))[:, :2]
    bounds = tuple(unit(direction) for direction in directions if norm(direction) > SHOWS_ON_PAPER)
    return ArrowPoint(
        joint=joint,
        line=line,
        side=weld.side,
        tip=view.paper(view.project(middle[0])),
        bounds=bounds,
        quality=HIDDEN_PER_BOUND * len(bounds),
        pointed=False,
    )


def _visible_samples(runs: list[RunInJoint], scene: Scene) -> list[tuple[RunInJoint, Floats, Ints]]:
    """Return each run that shows, with its sample points that show and their steps. One test serves them all."""
    if not runs:
        return []
    samples = [(where, *sample_run(where.joint, where.run, scene.view)) for where in runs]
    probes = [points + IN_THE_OPEN * where.run.opening[steps] for where, points, steps in samples]
    seen = np.split(scene.sees(np.vstack(probes)), np.cumsum([len(points) for points in probes])[:-1])
    return [
        (where, points[shown], steps[shown])
        for (where, points, steps), shown in zip(samples, seen, strict=True)
        if shown.any()
    ]


def _mark_crowded(arrow_points: list[ArrowPoint], callout: Callout, view: View) -> list[ArrowPoint]:
    """Mark the points that lie beside a weld of the same joint that the callout does not stand for."""
    own = set(callout.welds)
    joints = {arrow_point.joint for arrow_point in arrow_points}
    others = [weld for joint in joints for weld in joint.welds if weld not in own]
    if not others:
        return arrow_points
    tips = np.array([arrow_point.tip for arrow_point in arrow_points])
    distances = [distance_to_path(tips, view.paper(view.project(weld.run.path))) for weld in others]
    close = np.min(distances, axis=0) < BESIDE_ANOTHER
    return [
        replace(arrow_point, crowded=bool(crowded)) for arrow_point, crowded in zip(arrow_points, close, strict=True)
    ]


def _arrow_point_at(where: RunInJoint, point: Floats, step: int, scene: Scene) -> ArrowPoint | None:
    """Return the arrow point at a point of a run's root, or None if an arrow there could be misread."""
    (joint, line, side, run), view = where, scene.view
    along, outward, normal = view.project(np.array([run.tangents[step], run.outward[step], run.normals[step]]))
    welds = [weld for weld in joint.welds if weld.line == line]
    if run.cutout and welds[0].filled:  # the arrow of a plug goes to the middle of its hole
        if normal[2] <= TOWARDS_THE_EYE:
            return None
        tip = view.paper(view.project(run.cutout.centre))
        return ArrowPoint(joint=joint, line=line, side=side, tip=tip, bounds=(), quality=END_ON, pointed=False)

    root = _RootInView(along, outward, normal, sides_apart=bool(norm(outward[:2]) > SHOWS_ON_PAPER))
    if not root.sides_apart and outward[2] < 0:  # seen face on, only the near side can be the arrow side
        return None
    bounds = _bounds_from_the_arrow_side(root, run)
    pointed = welds[0].type in POINTED
    if pointed:
        pointing = _bounds_towards_the_prepared_part(root, run)
        if pointing is None:
            return None
        bounds += pointing
    elif _support_is_edge_on(root) and _part_behind_support(where, point, step, scene):
        bounds.append(unit(normal[:2]))  # an arrow that came across that part would seem to be its own

    quality = _quality(root, where, welds[0])
    if not any(weld.run is run for weld in welds):
        quality -= UNWELDED_SIDE
    tip = view.paper(view.project(point))
    return ArrowPoint(
        joint=joint, line=line, side=side, tip=tip, bounds=tuple(bounds), quality=quality, pointed=pointed
    )


def _quality(root: _RootInView, where: RunInJoint, weld: Weld) -> float:
    """Return how well a joint can be read from the way that its root is seen."""
    if root.end_on:
        return ALL_ROUND_END_ON if where.run.closed else END_ON
    if abs(root.along[2]) > OFF_THE_PAPER:
        return ASKEW
    if root.sides_apart:
        if weld.preparation is None:
            return ALONGSIDE
        return CORNER_GROOVE_ALONGSIDE if where.run.kind == "corner" else ASKEW
    if where.joint.lines[where.line].form == "lap":
        return LAP_FACE_ON
    single_groove = weld.preparation is not None and not weld.preparation.double
    return SINGLE_BEVEL_FACE_ON if single_groove and weld.type in POINTED else FACE_ON


def _bounds_from_the_arrow_side(root: _RootInView, run: Run) -> list[Floats]:
    """Return the bounds that keep a leader on its own side of the joint, and out of a support that is seen end on."""
    bounds = []
    if root.sides_apart:
        bounds.append(unit(root.outward[:2]))
    if root.end_on and run.kind != "seam":
        bounds.append(unit(root.normal[:2]))
    return bounds


def _bounds_towards_the_prepared_part(root: _RootInView, run: Run) -> list[Floats] | None:
    """Return the bounds that aim a broken arrow at the part to be prepared, or None if this view cannot show which."""
    normal = root.normal[:2]
    if root.sides_apart and run.kind == "corner":
        if norm(normal) <= SHOWS_ON_PAPER:
            return []
        return [unit(unit(root.outward[:2]) - unit(normal))]  # nearly square to the wall, and not at the support
    if norm(normal) < SHOWS_ON_PAPER:
        return None
    return [-unit(normal)]


def _support_is_edge_on(root: _RootInView) -> bool:
    """Tell whether the wall is seen face on and its support edge on, so that a leader could cross the support."""
    return not root.sides_apart and bool(norm(root.normal[:2]) > FLAT_ON_PAPER)


def _part_behind_support(where: RunInJoint, point: Floats, step: int, scene: Scene) -> bool:
    """Tell whether a third part, other than the assembly's main one, stands on the far face of the support."""
    joint, line, _, run = where
    wall, support = joint.lines[line].thickness
    behind = point - (support + IN_THE_OPEN) * run.normals[step] - wall / 2 * run.outward[step]
    within = ((scene.boxes[:, 0] < behind) & (behind < scene.boxes[:, 1])).all(axis=1)
    return any(scene.all_parts[index].id not in joint.parts for index in np.flatnonzero(within).tolist() if index > 0)
