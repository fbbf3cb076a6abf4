"""The welds themselves: a filled section where seen end on, and ticks along the run elsewhere."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldbim.draft.annotation.run_samples import IN_THE_OPEN, reaches_into
from weldbim.draft.paper.shapes import Line
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.vectors import Bools, Floats, Ints
from weldbim.model.joints import DesignedJoint
from weldbim.model.welds import Weld

TICK_PITCH = 1.1  # mm of paper
TICK_SLANT = 0.4  # along the run, for each unit across it
SMALLEST = 0.7  # mm of paper: a smaller weld is drawn this large, so that it prints
LONGEST_TICK = 2.5  # mm of paper: longer ticks would hide the joint
END_ON = 0.95  # cosine: a run within 18° of the line of sight is drawn in section
ARC_END_ON = 0.995  # cosine: within 6° for an arc, or several of its steps would each get a section
TOO_STEEP_FOR_TICKS = 0.8  # cosine: within 37° of the line of sight, ticks would crowd together
BEHIND_THE_CUT = 0.01  # mm behind a section plane, so that a weld's section is not cut away
GROOVE_MOUTH = 0.6  # of its depth: every groove is drawn this wide, whatever its angle
FLARE_MOUTH = 0.8  # of the radius of the rounded face


class _Section(NamedTuple):
    """A triangle of weld metal that is seen end on."""

    probe: Floats  # it is drawn if this point can be seen
    corners: Floats
    layer: str


class _Ticks(NamedTuple):
    """The ticks along one weld. Each array has a row for each tick."""

    probes: Floats  # a tick is drawn if its point can be seen
    strokes: Floats  # from the root and back
    numbers: Ints  # along the run
    layer: str


def draw_beads(joints: Sequence[DesignedJoint], scene: Scene) -> list[Line]:
    """Draw the welds that can be seen in a view. Those of a joint that fails go on a layer of their own."""
    view = scene.view
    sections, all_ticks = _sections_and_ticks(joints, view)
    probes = [np.array([section.probe for section in sections]).reshape(-1, 3), *(ticks.probes for ticks in all_ticks)]
    starts = np.cumsum([len(points) for points in probes])[:-1]
    sections_seen, *ticks_seen = np.split(scene.sees(np.vstack(probes)), starts)
    lines = [
        Line(view.paper(view.project(section.corners)), section.layer, closed=True, filled=True)
        for section, seen in zip(sections, sections_seen, strict=True)
        if seen
    ]
    for ticks, seen in zip(all_ticks, ticks_seen, strict=True):
        lines += _draw_ticks(ticks, seen, view)
    one_for_each_place = {line.points.round(1).tobytes(): line for line in lines}
    return list(one_for_each_place.values())


def _sections_and_ticks(joints: Sequence[DesignedJoint], view: View) -> tuple[list[_Section], list[_Ticks]]:
    """Return all that could be drawn of the welds in a view, whether or not it is hidden."""
    sections, all_ticks = [], []
    for joint in joints:
        layer = "WELD-FAIL" if joint.status == "fail" else "WELD-BEAD"
        for weld in joint.welds:
            if not reaches_into(weld.run, view):
                continue
            sections += _sections(weld, view, layer)
            if ticks := _ticks(weld, view, layer):
                all_ticks.append(ticks)
    return sections, all_ticks


def _sections(weld: Weld, view: View, layer: str) -> list[_Section]:
    """Return a weld's section on each step of its run that is seen end on, as near the eye as it shows."""
    run = weld.run
    if run.cutout:
        return []
    sections = []
    end_on = np.abs(run.tangents @ view.toward) > (ARC_END_ON if run.arc else END_ON)
    for step in np.flatnonzero(end_on).tolist():
        ends = run.path[step : step + 2]
        depths = ends @ view.toward
        share = (min(depths.max(), view.near) - BEHIND_THE_CUT - depths[0]) / (depths[1] - depths[0])
        if not 0 <= share <= 1:
            continue
        root = ends[0] + share * (ends[1] - ends[0])
        probe = root + IN_THE_OPEN * run.opening[step]
        sections += [_Section(probe, np.array(corners), layer) for corners in _triangles(weld, root, step, view.scale)]
    return sections


def _triangles(weld: Weld, root: Floats, step: int, scale: float) -> list[list[Floats]]:
    """Return the triangles that make up a weld's section at a point of its root."""
    run = weld.run
    outward = run.outward[step]
    if weld.leg is not None:
        leg = max(weld.leg, SMALLEST * scale)
        return [[root, root + leg * outward, root + leg * run.rising[step]]]
    if run.kind == "flare":
        radius = max(run.radius, SMALLEST * scale)
        return [[root, root + radius * outward, root + radius * (outward + FLARE_MOUTH * run.normals[step])]]
    return _groove_triangles(weld, root, step)


def _groove_triangles(weld: Weld, root: Floats, step: int) -> list[list[Floats]]:
    """Return a wedge from each face that the groove is cut from, and then any fillet that is laid over each."""
    run = weld.run
    outward, normal, rising = run.outward[step], run.normals[step], run.rising[step]
    faces = [(root, outward)]
    if weld.preparation and weld.preparation.double:
        faces.append((root - weld.throat * outward, -outward))
    depth = weld.throat / len(faces)
    mouth = GROOVE_MOUTH * depth
    lower = -mouth / 2 if weld.type in ("v", "u", "square") else 0.0
    up = rising if run.kind == "corner" else normal
    triangles = [[root - depth * outward, at + lower * normal, at + (lower + mouth) * up] for at, _ in faces]
    if leg := weld.fillet_over:
        triangles += [[at, at + leg * away, at + leg * rising] for at, away in faces]
    return triangles


def _ticks(weld: Weld, view: View, layer: str) -> _Ticks | None:
    """Return the ticks where a weld is laid and is not seen end on, or None if there are none in the view."""
    run = weld.run
    side_on = np.abs(run.tangents @ view.toward) < TOO_STEEP_FOR_TICKS
    if not side_on.any():
        return None
    count = max(int(run.length / (TICK_PITCH * view.scale)), 2)
    shares = (np.arange(count) + 0.5) / count
    points, steps = run.stations(shares)
    kept = np.flatnonzero(side_on[steps] & view.holds(view.project(points)))
    starts, ends = np.array(weld.spans).T[:, :, None] / run.length
    kept = kept[((shares[kept] >= starts) & (shares[kept] <= ends)).any(axis=0)]
    if not len(kept):
        return None
    points, steps = points[kept], steps[kept]
    # Ticks lie on whichever face of the joint the eye sees more of.
    outward, rising = run.outward[steps], (run.rising if run.kind == "corner" else run.normals)[steps]
    across = np.where((np.abs(outward @ view.toward) < np.abs(rising @ view.toward))[:, None], outward, rising)
    length = min(max(weld.leg or 0.5 * weld.throat, SMALLEST * view.scale), LONGEST_TICK * view.scale)
    slanted = (across + TICK_SLANT * run.tangents[steps]) * length
    reach = np.array([0, 0.5, -0.5, 0] if run.kind == "seam" else [0, 1, 0])
    strokes = points[:, None] + reach[:, None] * slanted[:, None]
    return _Ticks(points + IN_THE_OPEN * run.opening[steps], strokes, kept, layer)


def _draw_ticks(ticks: _Ticks, seen: Bools, view: View) -> list[Line]:
    """Draw the ticks that are seen. Those that follow on are one polyline, which goes out and back along each."""
    if not seen.any():
        return []
    gaps = np.flatnonzero(np.diff(ticks.numbers[seen]) > 1) + 1
    unbroken = np.split(view.paper(view.project(ticks.strokes[seen])), gaps)
    return [Line(piece.reshape(-1, 2), ticks.layer) for piece in unbroken if len(piece)]
