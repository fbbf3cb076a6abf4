"""What the named kinds are made of: runs in the weld plane, loads, and parts."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import ArrayLike

from weldbim.joints.prisms import prism
from weldbim.model.joints import Joint
from weldbim.model.kinds import Brief
from weldbim.model.loads import Loads
from weldbim.model.parts import Part
from weldbim.model.runs import Arc, JointLine, Run, RunKind
from weldbim.model.space import WORLD, Floats, Frame, X, Y, Z, floats
from weldbim.model.steel import Steel

ARC_STEPS = 72  # in a full circle
MARGIN = 50.0  # mm of support that is drawn round a joint
STUB = 250.0  # mm of member that is drawn beyond it

# The axes in which each kind is drawn: along the main part, away from the eye, and up.
LYING = np.array([X, -Z, Y])
STANDING = np.array([Z, X, Y])


@dataclass(frozen=True, eq=False)
class Built:
    """A designed joint in its own axes, its parts if it has any, and the axes to draw it in."""

    joint: Joint
    parts: tuple[Part, ...]
    axes: Floats


def part_ids(brief: Brief) -> tuple[str, str]:
    return f"{brief.mark}-1", f"{brief.mark}-2"


def steels(brief: Brief) -> tuple[Steel, Steel]:
    first, second = brief.steels
    assert first is not None and second is not None
    return first, second


def joint_of(brief: Brief, lines: list[JointLine], loads: Loads | None) -> Joint:
    notes = [f"No grade is given: {steels(brief)[0].name} is assumed."] if steels(brief)[0].assumed else []
    return Joint(
        brief.name, part_ids(brief), steels(brief), tuple(lines), brief.site, loads, brief.request, notes=tuple(notes)
    )


def flat_run(
    points: ArrayLike,
    kind: RunKind = "corner",
    angle: float = 90.0,
    free: tuple[bool, bool] = (True, True),
    effective: bool = True,
) -> Run:
    """Through points of the xy plane, with the part on its left."""
    path = np.pad(floats(points)[:, :2], ((0, 0), (0, 1)))
    steps = len(path) - 1
    return Run(path, np.tile(Z, (steps, 1)), np.full(steps, angle), kind, free_ends=free, effective=effective)


def arc_run(arc: Arc, kind: RunKind = "corner", angle: float = 90.0, effective: bool = True) -> Run:
    steps = max(round(ARC_STEPS * arc.sweep / (2 * np.pi)), 4)
    open_ended = bool(arc.sweep < 2 * np.pi - 1e-9)
    path = arc.at(np.linspace(0, 1, steps + 1))
    return Run(
        path,
        np.tile(Z, (steps, 1)),
        np.full(steps, angle),
        kind,
        free_ends=(open_ended, open_ended),
        arc=arc,
        effective=effective,
    )


def own_loads(brief: Brief, force: Floats, at: Floats, moment: Floats, stated: bool, capacity: bool) -> Loads | None:
    """The kind's own forces, or the file's load cases, which act at `at` unless they say where.

    With neither, a weld of known size gets a trial load.
    """
    if cases := brief.loads:
        return replace(cases, points=np.where(np.isnan(cases.points), at, cases.points))
    if not (stated or capacity):
        return None
    return Loads(("Load" if stated else "Capacity",), force[None], moment[None], at[None], trial=not stated)


def has_size(brief: Brief) -> bool:
    return brief.request.sized or brief.request.grooved


def laid_bounds(joint: Joint) -> Floats:
    points = np.vstack([weld.run.path[:, :2] for weld in joint.welds])
    return np.array([points.min(axis=0), points.max(axis=0)])


def make_part(
    brief: Brief,
    position: int,
    name: str,
    profile: str,
    outline: shapely.Polygon,
    low: float,
    high: float,
    frame: Frame = WORLD,
) -> Part:
    solid = prism(outline, low, high, frame)
    return Part(
        part_ids(brief)[position],
        name,
        f"p{position + 1}",
        profile,
        steels(brief)[position],
        solid,
        brief.mark,
        brief.mark,
    )


def support_under(brief: Brief, bounds: Floats, name: str = "SUPPORT") -> Part:
    return make_part(brief, 1, name, "", shapely.box(*bounds.ravel()), -brief.thickness[1], 0)


def grown(bounds: Floats, by: float = MARGIN) -> Floats:
    return bounds + np.array([[-by], [by]])
