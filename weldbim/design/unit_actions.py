"""The directions of a joint's tension, shear and moment, and the places where a real load might put them."""

from dataclasses import dataclass, replace

import numpy as np

from weldbim.design.checks.welded_walls import WEB
from weldbim.design.sizing.walls import wall_names
from weldbim.geometry.vectors import Floats, cross, norm, square_to, unit
from weldbim.model.joints import DesignedJoint
from weldbim.model.loads import LoadCases
from weldbim.model.welds import Weld

SAME_WAY = 0.999  # the cosine from which two directions are tried as one
AT_THE_WELDS = np.full(3, np.nan)


@dataclass(frozen=True, eq=False)
class UnitActions:
    """Cases of 1 N or 1 N mm, named N, V or M. An action has a case for each way and place that it may act."""

    loads: LoadCases
    extent: float  # of the welds, from end to end

    def at(self, sizes: Floats) -> LoadCases:
        """Return each case at a size of its own."""
        loads = self.loads
        return replace(loads, forces=loads.forces * sizes[:, None], moments=loads.moments * sizes[:, None])


def unit_actions(joint: DesignedJoint, bolts: Floats | None) -> UnitActions:
    """Return the cases that rate a joint. Each force acts at the welds' centroid, and where a member would put it."""
    main = _main_weld(joint)
    along = main.run.tangents[main.run.main]
    normal = main.run.normals[main.run.main] * (1 if joint.lines[main.line].parts == joint.parts else -1)
    pull, on_axis = _pull(joint, main, normal)
    if joint.connection.lap and joint.lines[main.line].form == "lap":
        across, moment_axis = unit(cross(normal, pull)), normal
    else:
        square = square_to(along, pull)
        across = unit(square if norm(square) > 1 - SAME_WAY else square_to(normal, pull))
        moment_axis = unit(cross(pull, across))
    shears = [across] if abs(along @ across) > SAME_WAY else [across, along]
    points = [AT_THE_WELDS] if on_axis is None else [AT_THE_WELDS, on_axis]
    shear_points = [AT_THE_WELDS] if bolts is None else [AT_THE_WELDS, bolts]

    none = np.zeros(3)
    cases = [("N", pull, none, point) for point in points]
    for sign in (1, -1):
        cases += [("V", sign * way, none, point) for way in shears for point in shear_points]
        cases.append(("M", none, sign * moment_axis, AT_THE_WELDS))
    names, forces, moments, places = zip(*cases, strict=True)
    loads = LoadCases(names, np.array(forces), np.array(moments), np.array(places), traces=((),) * len(names))
    return UnitActions(loads, float(norm(np.ptp(np.vstack([weld.run.path for weld in joint.welds]), axis=0))))


def _main_weld(joint: DesignedJoint) -> Weld:
    """Return the weld with the longest straight length: on the web, if the joint has one."""
    walls = wall_names(joint)
    return max(joint.welds, key=lambda weld: (walls[weld.line] == WEB, round(weld.run.steps[weld.run.main], 1)))


def _pull(joint: DesignedJoint, main: Weld, normal: Floats) -> tuple[Floats, Floats | None]:
    """Return the way that tension acts on the attached part and, for a section, a point on its own axis."""
    lap = joint.connection.lap
    sections = [own for own in joint.connection.sections if lap is None or own.position == lap.position]
    if not sections:
        return normal, None
    own = sections[0]
    frame, sign = own.section.frame, -1.0 if own.position else 1.0
    if lap is None:
        return sign * frame.axes[0], None if own.section.shape in ("plate", "bar") else frame.origin
    if joint.lines[main.line].form != "lap":
        return sign * lap.along, None
    return sign * lap.along, frame.origin - (frame.origin - main.run.path[0]) @ normal * normal
