"""Choosing the fewest views in which every weld can be read, and every fitting and hole is seen square."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from weldbim.draft.anchors import FACE_ON, Anchor, blind_anchor, find_anchors
from weldbim.draft.callouts import Callout, gather, like_joints
from weldbim.draft.scene import Scene
from weldbim.draft.sights import BEHIND, Sight, find_sights
from weldbim.draft.viewpoints import (
    FITTING,
    across_views,
    close_up,
    joint_views,
    part_views,
    spreads_sideways,
)
from weldbim.draft.views import View
from weldbim.model.joints import Assembly
from weldbim.model.parts import Part

WHOLE_VIEW_COST = 0.25  # against a gain of about 1 for each need that a view meets
SHOWS_WELDS = 0.45  # a plate is better seen from its welded side
SHOWS_EDGES = 0.7  # a symbol for three or more edges of a lap belongs where they are all seen
UNMARKED_COST = 0.5  # a view on the skew, which no other view can show the place of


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
            found = [(sight.worth(self.scene, part), part) for part in sight.parts]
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
    sights = find_sights(assembly)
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
        own = [
            sight
            for part_id in joints[0].parts
            for sight in sights.get(assembly.part(part_id).mark, [])
            if not sight.placing
        ]
        meet([*callouts, *own], partial(joint_views, assembly, joints[0], scales), FACE_ON)
        for callout in callouts:
            meet([callout], partial(joint_views, assembly, callout.places[0][0], scales), FACE_ON - 0.2)
            meet([callout], partial(close_up, assembly, *callout.places[0], scales), FACE_ON - 0.2)
    for sight in (sight for found in sights.values() for sight in found):
        meet([sight], partial(across_views if sight.placing else part_views, assembly, sight.parts[0], scales), BEHIND)
        plan = max(chosen, key=lambda plan: (round(plan.quality(sight), 1), -plan.scene.view.scale))
        if plan.quality(sight):
            plan.parts += [part for part in sight.parts if sight.worth(plan.scene, part)]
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


def _gain(plan: Plan, have: dict[Need, float]) -> float:
    view = plan.scene.view
    gain = sum(max(plan.quality(need) - quality, 0) for need, quality in have.items())
    gain += SHOWS_WELDS * any(isinstance(need, Callout) and plan.quality(need) for need in have)
    square = 0.12 * (np.abs(view.toward).max() > 0.9999) + 0.03 * (abs(view.toward[0]) > 0.7)
    if _along_member(have):
        return gain + bool(view.title)
    square -= UNMARKED_COST * (np.abs(view.toward[1:]).min() > 0.02)
    return gain + square - (WHOLE_VIEW_COST if view.title else 0.002 * view.scale)


def _along_member(needs: Iterable[Need]) -> bool:
    """Holes along a member are best shown, and measured from its end, in a view of its whole length."""
    return all(isinstance(need, Sight) and np.ptp(need.parts[0].solid.bounds[:, 0]) > FITTING for need in needs)


def _assign(callouts: list[Callout], chosen: list[Plan]) -> None:
    """A joint's symbols stay together where they can, in the larger and less crowded view."""

    def worth(plan: Plan, callout: Callout) -> float:
        together = np.mean([plan.quality(other) for other in callouts])
        if not plan.quality(callout):
            return -np.inf
        shows_part = not plan.scene.view.title and any(
            part.id in joint.parts for part in plan.parts for joint, _ in callout.places
        )
        joint, line = callout.places[0]
        run = joint.lines[line].runs[0]
        edges = joint.lines[line].form == "lap" and sum(other is joint for other, _ in callout.places) > 2
        return (
            plan.quality(callout)
            + SHOWS_EDGES * (edges and run.normals[run.main] @ plan.scene.view.toward > 0.9)
            + 0.4 * shows_part
            + 0.4 * together
            - 0.12 * np.log2(plan.scene.view.scale)
            - 0.015 * len(plan.callouts)
        )

    for callout in callouts:
        max(chosen, key=lambda plan: worth(plan, callout)).callouts.append(callout)
