"""What has to be seen of the parts: each plate's shape, every hole, and where each part sits across the member."""

from dataclasses import dataclass

import numpy as np

from weldbim.draft.annotation.looks import RUNS_ALONG, sets_seen_alike
from weldbim.draft.projection.linework import holes_in
from weldbim.draft.projection.view import NEARLY_PARALLEL, ON_LIMIT, PARALLEL, ROUGHLY_PARALLEL, looking_from, sliced
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.views.attitude import FITTING, hole_axis, is_fitting, slope_in, spreads_sideways
from weldbim.geometry.vectors import Floats, X, norm
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

FINE_SCALE = 5.0  # 1:n. In a whole view at a smaller scale, a fitting's holes are too close to dimension
BEHIND = 0.6  # the quality, out of 1, of a part or a hole that is seen only in hidden lines
NEAR_MAIN = 100.0  # mm: a part further from the main part's section is placed by the views of the whole length
MOST_SAMPLES = 12  # points of a plate's face that are tried: enough to tell how much of it is seen
_POSITION = -1  # in place of the number of a direction, for the requirement to see where a part sits


@dataclass(frozen=True, eq=False)
class ViewRequirement:
    """A need to see one of some like parts along a direction. They all look the same from there."""

    parts: tuple[Part, ...]
    directions: tuple[Floats, ...]  # for each part
    position_only: bool = False  # only its place is wanted, so a cut through it will do

    def quality(self, scene: Scene, part: Part) -> float:
        """Return how well a view meets the requirement with one of its parts, from 0 to 1."""
        direction, view = self.directions[self.parts.index(part)], scene.view
        if abs(direction @ view.toward) < PARALLEL or part not in scene.projected:
            return 0.0
        if self.position_only:
            cut = sliced(part, view.axes, view.near, view.far)
            inside = len(cut) > 0 and ((cut >= view.limits[0] - ON_LIMIT) & (cut <= view.limits[1] + ON_LIMIT)).all()
            return float(inside and scene.all_parts[0] in scene.projected)
        return _face_on_quality(scene, part, direction)


def find_requirements(assembly: Assembly) -> dict[str, list[ViewRequirement]]:
    """Return what the views must show of the parts, by part mark."""
    alike: dict[tuple[str, int, int], dict[Part, Floats]] = {}
    has_plan = spreads_sideways(assembly)
    for part in (part for part in assembly.parts if not part.hardware):
        directions = _directions_to_see(part, assembly)
        for index, direction in enumerate(directions):
            alike.setdefault((part.mark, len(part.holes), index), {})[part] = direction
        if _needs_cross_section(part, directions, assembly, has_plan):
            alike.setdefault((part.mark, 0, _POSITION), {})[part] = X
    requirements: dict[str, list[ViewRequirement]] = {}
    for (mark, _, index), found in alike.items():
        for parts in sets_seen_alike(found, assembly.parts[0]):
            each_direction = tuple(found[part] for part in parts)
            requirement = ViewRequirement(tuple(parts), each_direction, position_only=index == _POSITION)
            requirements.setdefault(mark, []).append(requirement)
    return requirements


def _directions_to_see(part: Part, assembly: Assembly) -> list[Floats]:
    """Return the normal of a plate that is a fitting, and each other direction in which the part is drilled."""
    normal = part.solid.plate_normal if is_fitting(part, assembly) else None
    directions = [] if normal is None else [normal]
    for axis in map(hole_axis, part.holes):
        if all(abs(axis @ direction) < NEARLY_PARALLEL for direction in directions):
            directions.append(axis)
    return directions


def _needs_cross_section(part: Part, directions: list[Floats], assembly: Assembly, has_plan: bool) -> bool:
    """Tell whether only a section of its own would show where a part sits across the member, or how it leans."""
    main = assembly.parts[0]
    if is_fitting(part, assembly) and slope_in(part, looking_from(X)):
        return True
    beside_main = part is not main and part.solid.near(main.solid.bounds, NEAR_MAIN) and _is_square(part)
    seen_along_member = any(abs(direction @ X) >= ROUGHLY_PARALLEL for direction in directions)
    return beside_main and not seen_along_member and not has_plan


def _is_square(part: Part) -> bool:
    """Tell whether a part is set square to the member, or is a plate that runs along it."""
    normal = part.solid.plate_normal
    direction = part.solid.lengthwise if normal is None else normal
    return bool(np.abs(direction).max() > PARALLEL or (normal is not None and abs(normal @ X) < RUNS_ALONG))


def _face_on_quality(scene: Scene, part: Part, direction: Floats) -> float:
    """Return how well a view shows a part's holes in this direction, or its face if it has none."""
    view = scene.view
    drilled = [hole for hole in part.holes if abs(hole_axis(hole) @ direction) > NEARLY_PARALLEL]
    fitting = part is not scene.all_parts[0] and np.ptp(part.solid.bounds[:, 0]) < FITTING
    if view.title and drilled and fitting and view.scale > FINE_SCALE:
        return 0.0
    if sum(owner is part for owner, _ in holes_in(scene)) < len(drilled):
        return 0.0
    if drilled:
        points = np.array([max(hole.ends, key=lambda end: end @ view.toward) for hole in drilled])
    elif view.holds(scene.projected[part]).all():
        front = part.solid.area_vectors @ view.toward > ROUGHLY_PARALLEL * norm(part.solid.area_vectors)
        points = part.solid.corners[front].mean(axis=1)[:MOST_SAMPLES] + part.solid.middle
    else:
        return 0.0
    return BEHIND + (1 - BEHIND) * float(scene.sees(points).mean())
