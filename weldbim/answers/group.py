"""A bare group of typed lines. What the lines leave unsaid of the joint is inferred, and noted."""

from dataclasses import replace

import numpy as np

from weldbim.answers.building import LYING, Built, arc_run, flat_run, joint_of, part_ids
from weldbim.answers.runs import fewest_runs
from weldbim.answers.slots import cutout_lines
from weldbim.design.sizing import design_joint
from weldbim.joints.cutouts import measured
from weldbim.model.joints import Lap
from weldbim.model.kinds import Group
from weldbim.model.runs import Form, JointLine, Run, RunKind
from weldbim.model.settings import Settings
from weldbim.model.space import cross, distance_to_path, norm

TOUCHING = 0.5  # mm between the ends of two lines that make one weld
ONE_WALL = 1.5  # thicknesses: parallel lines this close are the two faces of the attached part

_ASSUMED = {
    "tee": "The lines are taken as a tee, with no limit on the leg at an edge.",
    "lap": "The lines are taken as a lap: the limits at an edge and on a lap's length only warn.",
}


def solve_group(group: Group, settings: Settings) -> Built:
    brief = group.brief
    butt = group.form == "butt" or (
        group.form is None and brief.request.type in ("butt", "square", "v", "u", "flare-v")
    )
    kind: RunKind = "seam" if butt else "corner"
    runs = [flat_run(path[::-1] if group.side == "left" else path, kind, group.angle) for path in group.lines]
    runs += [arc_run(arc, kind, group.angle) for arc in group.arcs]
    runs = [
        replace(run, effective=not group.laid or brief.request.grooved, sided=group.side is not None) for run in runs
    ]
    pairs = _pairs(runs, brief.thickness[0] if group.form != "lap" else -np.inf)
    form = group.form or ("butt" if butt else _likely_form(group, pairs))
    assumed = group.form is None and not brief.request.grooved and not group.cutouts

    lines = []
    for pair in pairs:
        first, *second = (
            _with_ends(run, [other for both in pairs if both is not pair for other in both if other])
            for run in pair
            if run
        )
        edge = brief.thickness[0] if form == "lap" else None
        lines.append(
            JointLine(form, part_ids(brief), brief.thickness, ((first,), tuple(second)), edge, assumed=assumed)
        )
    cutouts = measured([cutout for cutout, _ in group.cutouts], None)
    for cutout, (_, filled) in zip(cutouts, group.cutouts, strict=True):
        lines += cutout_lines([cutout], part_ids(brief), brief.thickness, filled)
    joint = joint_of(brief, lines, brief.loads)
    notes = [f"{_ASSUMED[form]} Set 'form' to say which it is."] if assumed else []
    notes += (
        ["The parts' edges are not given, so the distance from a hole or slot to an edge is not checked."]
        if cutouts
        else []
    )
    joint = replace(joint, notes=(*joint.notes, *notes), lap=_lap(runs) if form == "lap" and not cutouts else None)
    return Built(fewest_runs(joint, settings) or design_joint(joint, settings), (), LYING)


def _pairs(runs: list[Run], thickness: float) -> list[tuple[Run, Run | None]]:
    """Each run with the one on the other face of the same wall, if it has one, both turned to face outwards."""
    pairs: list[tuple[Run, Run | None]] = []
    left = list(runs)
    while left:
        run = left.pop(0)
        twin = next((other for other in left if _beside(run, other, thickness)), None)
        if twin is None:
            pairs.append((run, None))
            continue
        left.remove(twin)
        run = _reversed(run) if (twin.path[0] - run.path[0]) @ run.outward[0] > 1e-6 else run
        twin = _reversed(twin) if twin.tangents[0] @ run.tangents[0] > 0 else twin
        pairs.append((run, replace(twin, angles=180 - twin.angles)))
    return pairs


def _beside(run: Run, other: Run, thickness: float) -> bool:
    if len(run.steps) > 1 or len(other.steps) > 1 or not run.parallel_to(other):
        return False
    reach = np.sort((other.path - run.path[0]) @ run.tangents[0])
    shared = min(reach[1], run.length) - max(reach[0], 0)
    return bool(
        shared > 0.5 * min(run.length, other.length)
        and abs((other.path[0] - run.path[0]) @ run.outward[0]) <= ONE_WALL * thickness + 1
    )


def _reversed(run: Run) -> Run:
    return replace(run, path=run.path[::-1], sided=False)


def _with_ends(run: Run, others: list[Run]) -> Run:
    ends = run.path[[0, -1]]
    apart = np.min([distance_to_path(ends, other.path) for other in others] or [np.full(2, np.inf)], axis=0)
    first, last = ((apart > TOUCHING) & (not run.closed)).tolist()
    return replace(run, free_ends=(first, last))


def _likely_form(group: Group, pairs: list[tuple[Run, Run | None]]) -> Form:
    """A lap is welded along single edges and loaded in its own plane."""
    if group.cutouts:
        return "lap"
    if group.brief.request.grooved or group.arcs or any(twin for _, twin in pairs):
        return "tee"
    loads = group.brief.loads
    actions = np.zeros((1, 6)) if loads is None else loads.about(np.zeros(3))
    return "tee" if np.abs(actions[:, 2:5]).max() > 1e-6 else "lap"


def _lap(runs: list[Run]) -> Lap | None:
    """Known only for two side fillets alone."""
    if len(runs) != 2 or any(len(run.steps) > 1 for run in runs) or not runs[0].parallel_to(runs[1]):
        return None
    apart = float(norm(cross(runs[1].path[0] - runs[0].path[0], runs[0].tangents[0])))
    return Lap(max(run.length for run in runs), apart) if apart > TOUCHING else None
