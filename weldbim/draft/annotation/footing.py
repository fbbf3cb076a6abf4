"""Where a part stands on its support, which is what a fitter marks out."""

from collections.abc import Collection

import numpy as np

from weldbim.draft.annotation.setting_out import FIT_UP, FLUSH
from weldbim.draft.projection.view import PARALLEL
from weldbim.geometry.vectors import Floats, X
from weldbim.model.jobs import Assembly
from weldbim.model.joint_lines import Run
from weldbim.model.parts import Part

ON_SUPPORT = 0.3  # mm: corners that are this little further from the support than the nearest one stand on it too
WIDEST_GAP = 12.0  # mm: a corner that is further from the support than any root gap does not stand on it
LEANS = 0.014  # sine, 0.8°: a plate that is nearer than this to square with its support does not lean
SAME_FACE = 0.1  # mm: corners this near one plane are on the same face of a plate
LARGEST_SNIPE = 50.0  # mm: a square edge that stops this near a part's foot has only had its corner clipped


def root_behind_tip(assembly: Assembly, part: Part, supports: Collection[Part], direction: Floats) -> Floats:
    """Return a part's foot if the part overhangs it at its start along a direction, and so is to be placed by it."""
    foot, surface = foot_of(assembly, part, supports), part.solid.surface
    tip = (part.solid.vertices @ direction).min()
    overhang = (foot @ direction).min(initial=np.inf) - tip
    starts_square = (surface.face_points[surface.normals @ direction < -PARALLEL] @ direction < tip + FLUSH).any()
    return foot if overhang > (LARGEST_SNIPE if starts_square else FLUSH) else foot[:0]


def station_of(assembly: Assembly, part: Part, supports: Collection[Part]) -> float:
    """Return how far from the main part's end the elevation places a part, given those that are fitted before it."""
    root = root_behind_tip(assembly, part, supports, X)
    points = root if len(root) else part.solid.bounds
    return float(points[:, 0].min() - assembly.parts[0].solid.bounds[0, 0])


def foot_of(assembly: Assembly, part: Part, supports: Collection[Part]) -> Floats:
    """Return the points at which a part stands on some others. There are none if it meets one of them any other way."""
    ids = {support.id for support in supports}
    joints = [joint for joint in assembly.joints if part.id in joint.parts and ids.intersection(joint.parts)]
    lines = [line for joint in joints for line in joint.lines]
    stands = all(line.form == "tee" and line.parts[0] == part.id for line in lines)
    runs = [run for line in lines for run in line.runs if stands and run.kind == "corner" and not run.inset]
    return np.vstack([np.empty((0, 3)), *(_foot_along(run, part) for run in runs)])


def corners_at_welds(assembly: Assembly, member: Part, other: Part) -> Floats:
    """Return all the corners of each end of a member that is welded to another part, wherever the welds stop."""
    joints = [joint for joint in assembly.joints if set(joint.parts) == {member.id, other.id}]
    surface, corners = member.solid.surface, member.solid.vertices
    on_ends = np.zeros(len(corners), dtype=bool)
    for face in np.flatnonzero(~surface.curved & (np.abs(surface.normals @ member.solid.lengthwise) > LEANS)):
        point, normal = surface.face_points[face], surface.normals[face]
        paths = (weld.run.path for joint in joints for weld in joint.welds)
        if any(np.abs((path - point) @ normal).max() < FIT_UP for path in paths):
            on_ends |= np.abs((corners - point) @ normal) < SAME_FACE
    return corners[on_ends]


def _foot_along(run: Run, part: Part) -> Floats:
    """Return a part's corners on the face that a run lies on, or the run's own points if that face is curved.

    A plate that leans has only those on the inside of the angle. The knife edge on the outside may be cut off square.
    """
    up, corners = run.normals[run.main], part.solid.vertices
    if not run.straight and (run.normals @ up).min() < PARALLEL:
        return run.path
    heights = np.abs((corners - run.path[run.main]) @ up)
    foot = corners[heights < min(heights.min() + ON_SUPPORT, WIDEST_GAP)]
    normal = part.solid.plate_normal
    if normal is None or abs(normal @ up) < LEANS:
        return foot
    through = foot @ normal * np.sign(normal @ up)
    return foot[through < through.min(initial=np.inf) + SAME_FACE]
