"""The welds themselves: a filled section where seen end on, and ticks along the run elsewhere."""

from collections.abc import Sequence

import numpy as np

from weldbim.draft.anchors import IN_THE_OPEN
from weldbim.draft.scene import Scene
from weldbim.draft.shapes import Line
from weldbim.model.joints import Joint
from weldbim.model.space import Floats, norm, unit
from weldbim.model.welds import Weld

TICK_PITCH = 1.1  # mm of paper
SMALLEST = 0.7  # mm of paper: a smaller weld is drawn this large, so that it prints
END_ON = 0.95


def draw_beads(joints: Sequence[Joint], scene: Scene) -> list[Line]:
    view = scene.view
    marks: list[tuple[Floats, Floats, str]] = []  # the point that has to be seen, the corners to draw, and the layer
    for joint in joints:
        layer = "WELD-FAIL" if joint.status == "fail" else "WELD-BEAD"
        for weld in joint.welds:
            at = view.project(weld.run.path)
            if (at.min(axis=0) <= view.limits[1]).all() and (at.max(axis=0) >= view.limits[0]).all():
                marks += [(probe, corners, layer) for probe, corners in (*_sections(weld, scene), *_ticks(weld, scene))]
    if not marks:
        return []
    seen = scene.sees(np.array([probe for probe, _, _ in marks]))
    lines = {}
    for (_, corners, layer), shown in zip(marks, seen, strict=True):
        if shown:
            points = view.paper(view.project(corners))
            lines[tuple(points.round(1).ravel())] = Line(points, layer, closed=len(points) > 2, filled=len(points) > 2)
    return list(lines.values())


def _sections(weld: Weld, scene: Scene) -> list[tuple[Floats, Floats]]:
    view, run = scene.view, weld.run
    found = []
    end_on = np.abs(run.tangents @ view.toward) > (0.995 if run.arc else END_ON)
    for step in np.flatnonzero(end_on & (run.cutout is None)):
        ends = run.path[step : step + 2]
        depths = ends @ view.toward
        share = (min(depths.max(), view.near) - 0.01 - depths[0]) / (depths[1] - depths[0])
        if not 0 <= share <= 1:
            continue
        root, outward, normal = ends[0] + share * (ends[1] - ends[0]), run.outward[step], run.normals[step]
        if weld.leg is not None:
            size = max(weld.leg, SMALLEST * view.scale)
            shapes = [[root, root + size * outward, root + size * run.rising[step]]]
        elif run.kind == "flare":
            size = max(run.radius, SMALLEST * view.scale)
            shapes = [[root, root + size * outward, root + size * (outward + 0.8 * normal)]]
        else:
            shapes = _groove(weld, root, outward, normal, run.rising[step] if run.kind == "corner" else normal)
        found += [(root + IN_THE_OPEN * run.opening[step], np.array(corners)) for corners in shapes]
    return found


def _groove(weld: Weld, face: Floats, outward: Floats, normal: Floats, rising: Floats) -> list[list[Floats]]:
    """A wedge from each face that the groove is cut from."""
    shape = weld.preparation
    double = shape is not None and shape.double
    depth = weld.throat / 2 if double else weld.throat
    mouth = 0.6 * depth
    lower = -mouth / 2 if weld.type in ("v", "u", "square") else 0.0
    wedges = [[face - depth * outward, face + lower * normal, face + (lower + mouth) * rising]]
    if double:
        far = face - weld.throat * outward
        wedges.append([face - depth * outward, far + lower * normal, far + (lower + mouth) * rising])
    return wedges


def _ticks(weld: Weld, scene: Scene) -> list[tuple[Floats, Floats]]:
    view, run = scene.view, weld.run
    if (np.abs(run.tangents @ view.toward) > END_ON).all():
        return []
    count = max(int(run.length / (TICK_PITCH * view.scale)), 2)
    shares = (np.arange(count) + 0.5) / count
    starts, ends = np.array(weld.spans).T / run.length
    points, steps = run.stations(shares[((shares[:, None] >= starts) & (shares[:, None] <= ends)).any(axis=1)])
    kept = (np.abs(run.tangents[steps] @ view.toward) < 0.8) & view.holds(view.project(points))
    points, steps = points[kept], steps[kept]
    # Ticks lie on whichever face of the joint the eye sees more of.
    outward, rising = run.outward[steps], (run.rising if run.kind == "corner" else run.normals)[steps]
    ways = np.where((np.abs(outward @ view.toward) < np.abs(rising @ view.toward))[:, None], outward, rising)
    size = max(weld.leg or 0.5 * weld.throat, SMALLEST * view.scale)
    strokes = unit(ways + 0.5 * run.tangents[steps]) * size * norm(np.array([1, 0.5]))
    feet = points - strokes / 2 if run.kind == "seam" else points
    return list(zip(points + IN_THE_OPEN * run.opening[steps], np.stack([feet, feet + strokes], axis=1), strict=True))
