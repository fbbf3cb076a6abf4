"""Choosing the fewest views in which every weld can be read, and every fitting and hole is seen square."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from weldbim.draft.anchors import FACE_ON, Anchor, blind_anchor, find_anchors
from weldbim.draft.callouts import Callout, gather, like_joints
from weldbim.draft.linework import holes_in
from weldbim.draft.scene import Scene
from weldbim.draft.viewpoints import close_up, is_small, joint_views, part_views, plate_normal, spreads_sideways
from weldbim.draft.views import View
from weldbim.model.joints import Assembly
from weldbim.model.parts import Part
from weldbim.model.space import Floats, norm, unit

WHOLE_VIEW_COST = 0.25  # against a gain of about 1 for each need that a view meets
SHOWS_WELDS = 0.45  # a plate is better seen from its welded side
FINE_SCALE = 5.0
BEHIND = 0.6  # what a part or a hole is worth when it is seen only in hidden lines


@dataclass(frozen=True, eq=False)
class Sight:
    """A need to see one of some like parts square to a direction: for a plate's shape, or for its holes."""

    parts: tuple[Part, ...]
    ways: tuple[Floats, ...]  # for each part


Need = Callout | Sight


@dataclass(eq=False)
class Plan:
    """A view, and what it is to show."""

    scene: Scene
    callouts: list[Callout] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    everything: bool = False  # it marks and places every part, as the elevation does
    last_resort: bool = False  # its symbol has to be placed here, seen or not
    _anchors: dict[Callout, list[Anchor]] = field(default_factory=dict)
    _sights: dict[Sight, tuple[float, Part]] = field(default_factory=dict)

    def anchors(self, callout: Callout) -> list[Anchor]:
        if callout not in self._anchors:
            found = find_anchors(callout, self.scene)
            self._anchors[callout] = found or ([blind_anchor(callout, self.scene)] if self.last_resort else [])
        return self._anchors[callout]

    def best_part(self, sight: Sight) -> tuple[float, Part]:
        if sight not in self._sights:
            found = [(_seen_square(self.scene, *pair), pair[0]) for pair in zip(sight.parts, sight.ways, strict=True)]
            self._sights[sight] = max(found, key=lambda option: option[0])
        return self._sights[sight]

    def quality(self, need: Need) -> float:
        if isinstance(need, Sight):
            return self.best_part(need)[0]
        return max((anchor.quality for anchor in self.anchors(need)), default=0.0)


def choose_views(assembly: Assembly, whole: Sequence[View], scales: Sequence[float]) -> list[Plan]:
    """The elevation comes first."""
    spare = [Plan(Scene(assembly.parts, view)) for view in whole]
    chosen = [spare.pop(0)]
    if spreads_sideways(assembly):
        chosen.append(spare.pop(0))
        chosen[-1].everything = True
    needed = list(chosen)
    sights = _sights(assembly)
    groups = [(joints, gather(assembly, joints)) for joints in like_joints(assembly)]

    def meet(needs: Sequence[Need], views: Callable[[], list[View]], enough: float) -> None:
        options: list[Plan] | None = None
        while unmet := [need for need in needs if max(plan.quality(need) for plan in chosen) < _enough(need, enough)]:
            options = [Plan(Scene(assembly.parts, view)) for view in views()] + spare if options is None else options
            have = {need: max(plan.quality(need) for plan in chosen) for need in needs}
            useful = [plan for plan in options if any(plan.quality(need) > have[need] + 0.1 for need in unmet)]
            if not useful:
                return
            chosen.append(max(useful, key=lambda plan: _gain(plan, have)))

    for sight in sights.pop(assembly.parts[0].mark, []):
        meet([sight], partial(part_views, assembly, assembly.parts[0], scales), BEHIND)
        sights.setdefault("", []).append(sight)
    for joints, callouts in groups:
        own = [sight for part_id in joints[0].parts for sight in sights.get(assembly.part(part_id).mark, [])]
        meet([*callouts, *own], partial(joint_views, assembly, joints[0], scales), FACE_ON)
        for callout in callouts:
            meet([callout], partial(joint_views, assembly, callout.places[0][0], scales), FACE_ON - 0.2)
            meet([callout], partial(close_up, assembly, *callout.places[0], scales), FACE_ON - 0.2)
    for sight in (sight for found in sights.values() for sight in found):
        meet([sight], partial(part_views, assembly, sight.parts[0], scales), BEHIND)
        plan = max(chosen, key=lambda plan: (round(plan.quality(sight), 1), -plan.scene.view.scale))
        if plan.quality(sight):
            plan.parts += [
                part for part in sight.parts if part is plan.best_part(sight)[1] or _beside(plan, sight, part)
            ]
    if len(chosen) == 1:  # one view never tells a joint's whole shape
        across = [view for view in joint_views(assembly, assembly.joints[0], scales) if abs(view.toward[1]) < 0.1]
        options = [Plan(Scene(assembly.parts, view)) for view in across] or spare[:1]
        chosen.append(max(options, key=lambda plan: _gain(plan, dict.fromkeys(groups[0][1], 0.0))))
        needed.append(chosen[-1])
    for _, callouts in groups:
        _assign(callouts, chosen)
    return [plan for plan in chosen if plan in needed or plan.callouts or plan.parts]


def _enough(need: Need, for_welds: float) -> float:
    return BEHIND if isinstance(need, Sight) else for_welds


def _beside(plan: Plan, sight: Sight, part: Part) -> bool:
    return _seen_square(plan.scene, part, sight.ways[sight.parts.index(part)]) > 0


def _gain(plan: Plan, have: dict[Need, float]) -> float:
    view = plan.scene.view
    gain = sum(max(plan.quality(need) - quality, 0) for need, quality in have.items())
    gain += SHOWS_WELDS * any(isinstance(need, Callout) and plan.quality(need) for need in have)
    square = 0.12 * (np.abs(view.toward).max() > 0.9999) + 0.03 * (abs(view.toward[0]) > 0.7)
    if _along_member(have):
        return gain + bool(view.title)
    return gain + square - (WHOLE_VIEW_COST if view.title else 0.002 * view.scale)


def _along_member(needs: Iterable[Need]) -> bool:
    """Holes along a member are best shown, and measured from its end, in a view of its whole length."""
    return all(isinstance(need, Sight) and np.ptp(need.parts[0].solid.bounds[:, 0]) > 900 for need in needs)


def _assign(callouts: list[Callout], chosen: list[Plan]) -> None:
    """A joint's symbols stay together where they can, in the larger and less crowded view."""

    def worth(plan: Plan, callout: Callout) -> float:
        together = np.mean([plan.quality(other) for other in callouts])
        if not plan.quality(callout):
            return -np.inf
        shows_part = not plan.scene.view.title and any(
            part.id in joint.parts for part in plan.parts for joint, _ in callout.places
        )
        return (
            plan.quality(callout)
            + 0.4 * shows_part
            + 0.4 * together
            - 0.12 * np.log2(plan.scene.view.scale)
            - 0.015 * len(plan.callouts)
        )

    for callout in callouts:
        max(chosen, key=lambda plan: worth(plan, callout)).callouts.append(callout)


def _sights(assembly: Assembly) -> dict[str, list[Sight]]:
    """By part mark."""
    alike: dict[tuple[str, int, int], list[tuple[Part, Floats]]] = {}
    for part in (part for part in assembly.parts if not part.hardware):
        normal = plate_normal(part) if is_small(part, assembly) else None
        ways = [] if normal is None else [normal]
        for axis in (unit(hole.ends[1] - hole.ends[0]) for hole in part.holes):
            ways += [axis] if all(abs(axis @ way) < 0.999 for way in ways) else []
        for index, way in enumerate(ways):
            alike.setdefault((part.mark, len(part.holes), index), []).append((part, way))
    sights: dict[str, list[Sight]] = {}
    for (mark, _, _), found in alike.items():
        sights.setdefault(mark, []).append(Sight(tuple(part for part, _ in found), tuple(way for _, way in found)))
    return sights


def _seen_square(scene: Scene, part: Part, way: Floats) -> float:
    view = scene.view
    if abs(way @ view.toward) < 0.9999 or part not in scene.projected:
        return 0.0
    drilled = [hole for hole in part.holes if abs(unit(hole.ends[1] - hole.ends[0]) @ way) > 0.999]
    if view.title and drilled and part is not scene.all_parts[0] and view.scale > FINE_SCALE:
        return 0.0  # a fitting's holes are too close to dimension among everything else
    if sum(owner is part for owner, _ in holes_in(scene)) < len(drilled):
        return 0.0
    if drilled:
        points = np.array([max(hole.ends, key=lambda end: end @ view.toward) for hole in drilled])
    elif view.holds(scene.projected[part]).all():
        front = part.solid.area_vectors @ view.toward > 0.9 * norm(part.solid.area_vectors)
        points = part.solid.corners[front].mean(axis=1)[:12] + part.solid.middle
    else:
        return 0.0
    return BEHIND + (1 - BEHIND) * float(scene.sees(points).mean())
