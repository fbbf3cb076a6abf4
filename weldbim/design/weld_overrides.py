"""The overrides that name one weld, by its mark or by a point on it, and those that name nothing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.design.checks.capacity import with_capacity
from weldbim.design.codes import Code
from weldbim.design.sizing.as_specified import overridden
from weldbim.geometry.vectors import distance_to_path
from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint
from weldbim.model.overrides import Override
from weldbim.model.settings import Settings
from weldbim.model.welds import Weld

ON_WELD = 1.0  # mm from a weld's path: room for a rounded point, and less than half of the thinnest wall


def with_weld_overrides(joint: DesignedJoint, assembly: Assembly, settings: Settings, code: Code) -> DesignedJoint:
    """Return the joint as changed by each override that names one of its welds."""
    picks = _picks(joint, assembly, settings)
    if not picks:
        return joint
    changed = replace(joint.turned_back(), answers=())  # they were found for other welds
    for override, (line, side) in picks:
        if weld := _weld_on(changed, line, side) if override.at else _marked(changed, override):
            changed = overridden(changed, weld, override, code)
    return with_capacity(changed, code).seen_from(joint.load_axes[0]) if joint.load_axes else changed


def unused_overrides(settings: Settings, found: Sequence[Assembly], marked: Sequence[Assembly]) -> tuple[str, ...]:
    """Return a notice for each override that matches no joint and no weld."""
    used = {one for assembly in found for joint in assembly.joints for one in (joint.override, joint.kind_override)}
    used |= {override for one in marked for joint in one.joints for override, _ in _picks(joint, one, settings)}
    return tuple(
        f"{override.label.capitalize()} ({override.subject}) matches no weld, and is not used."
        for override in settings.overrides
        if not override.rule and override not in used
    )


def _picks(joint: DesignedJoint, assembly: Assembly, settings: Settings) -> list[tuple[Override, tuple[int, int]]]:
    """Return each override that names a weld of the joint, with that weld's line and side."""
    by_mark = [(one, weld) for one in settings.overrides if one.mark and (weld := _marked(joint, one))]
    picks = [(override, (weld.line, weld.side)) for override, weld in by_mark]
    return picks + [(one, place) for one in joint.weld_overrides if (place := _side_at(joint, assembly, one))]


def _marked(joint: DesignedJoint, override: Override) -> Weld | None:
    return next((weld for weld in joint.welds if weld.mark.casefold() == override.mark.casefold()), None)


def _weld_on(joint: DesignedJoint, line: int, side: int) -> Weld | None:
    """Return the weld on one side of a line. A groove is on both."""
    on_line = [weld for weld in joint.welds if weld.line == line]
    return next((weld for weld in on_line if weld.side == side or weld.preparation is not None), None)


def _side_at(joint: DesignedJoint, assembly: Assembly, override: Override) -> tuple[int, int] | None:
    """Return the welded line and side on which the override's point lies, in any instance of the assembly."""
    point = np.array([override.at], float)
    distances = [
        (float(distance_to_path(point, instance.frame.to_world(run.path))[0]), index, side)
        for instance in assembly.instances
        for index, line in enumerate(joint.lines)
        for side in (0, 1)
        if _weld_on(joint, index, side)
        for run in line.sides[side]
    ]
    distance, index, side = min(distances, default=(np.inf, 0, 0))
    return (index, side) if distance <= ON_WELD else None
