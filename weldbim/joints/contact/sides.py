"""Which runs are the two sides of one wall, and the form and thicknesses of the joint line that they make."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.geometry.vectors import Floats, connected, cross, distance_to_path, norm
from weldbim.joints.contact.runs import JOIN, LEAST_LEDGE
from weldbim.joints.contact.thickness import EdgeProbe, stations
from weldbim.model.joint_lines import Form, JointLine, Run
from weldbim.model.parts import Part

SEAM_SLACK = 0.5  # mm more than a flush ledge and the gap: the two parts' edges at one seam are no further apart
BACK_TO_BACK = -0.8  # cosine of 143°: runs that face this far apart may be on opposite faces of a wall
IN_LINE = 0.1  # of a wall: it may stand this far off its support and still be welded right through
LEAST_OVERHANG = 1.0  # mm: and any wall may stand this far off
EDGE_HEIGHT = 1.5  # thicknesses: a face that rises less is a plate's edge, which limits the leg
ROUNDED_TOE = 0.5  # mm: an edge that falls this much short of the thickness is the toe of a rolled section
SOLID_BAR = 2.2  # a section is solid if it is this many times as thick as its area over its girth; a round bar is 4

Sides = tuple[list[EdgeProbe], list[EdgeProbe]]
# For a seam that is an edge of both parts: the run that was dropped, by the id of the kept run's path.
Twins = dict[int, EdgeProbe]


def drop_twin_seams(probes: list[EdgeProbe], smaller: int) -> tuple[list[EdgeProbe], Twins]:
    """Keep one run of each seam that was found from both parts: a wall's edge, else the longer, else the thinner."""

    def preference(probe: EdgeProbe) -> tuple[bool, int, float, bool]:
        return not probe.stands, -round(probe.run.length), probe.thickness, probe.owner != smaller

    kept: list[EdgeProbe] = []
    twins: Twins = {}
    for probe in sorted(probes, key=preference):
        apart = LEAST_LEDGE + SEAM_SLACK + probe.run.gap
        for other in kept:
            flush = other.owner != probe.owner and other.run.kind == probe.run.kind != "corner"
            if flush and np.median(distance_to_path(stations(probe.run)[0], other.run.path)) < apart:
                twins[id(other.run.path)] = probe
                break
        else:
            kept.append(probe)
    return kept, twins


def gather_lines(probes: list[EdgeProbe], pair: tuple[Part, Part], twins: Twins) -> tuple[JointLine, ...]:
    """Gather the runs between two parts into joint lines, that with the longest run first."""
    return tuple(_joint_line(sides, pair, twins) for sides in _pair_sides(_mark_free_ends(probes)))


def _mark_free_ends(probes: list[EdgeProbe]) -> list[EdgeProbe]:
    """Mark the ends of each run at which no other of its kind carries on."""
    ends = np.array([probe.run.path[[0, -1]] for probe in probes]).reshape(-1, 3)
    kinds = np.repeat([probe.run.kind for probe in probes], 2)
    meeting = (norm(ends[:, None] - ends) < JOIN) & (kinds[:, None] == kinds)
    free = (meeting.sum(axis=1) == 1).reshape(-1, 2).tolist()
    return [
        replace(probe, run=replace(probe.run, free_ends=(start, end)))
        for probe, (start, end) in zip(probes, free, strict=True)
    ]


def _pair_sides(probes: list[EdgeProbe]) -> list[Sides]:
    """Sort the runs into the two sides of each wall. Item 2n is run n on side 0, and item 2n + 1 the same on side 1."""
    probes = sorted(probes, key=lambda probe: -round(probe.run.length, 1))
    links = []
    for j, probe in enumerate(probes):
        if not probe.stands:
            continue
        places = _behind_the_wall(probe)
        for i, other in enumerate(probes):
            may_be_far_side = other.on_wall_end or (other.stands and i < j)
            if may_be_far_side and _is_on_far_face(probe, other, *places):
                links += [(2 * i, 2 * j + 1), (2 * i + 1, 2 * j)]
    states = connected(2 * len(probes), links).reshape(-1, 2)
    lines: dict[int, Sides] = {}
    for probe, (as_first, as_second) in zip(probes, states.tolist(), strict=True):
        side = 1 if as_second < as_first else 0
        lines.setdefault(min(as_first, as_second), ([], []))[side].append(probe)
    return list(lines.values())


def _behind_the_wall(probe: EdgeProbe) -> tuple[Floats, Floats]:
    """Return the point on the far face of the wall at each station, and the way out from the run there."""
    points, steps = stations(probe.run)
    outward = probe.run.outward[steps]
    return points - outward * probe.across / np.sin(np.radians(probe.run.angles[steps]))[:, None], outward


def _is_on_far_face(probe: EdgeProbe, other: EdgeProbe, behind: Floats, outward: Floats) -> bool:
    """Tell whether the other run lies on the far face of the wall that stands at the first."""
    far = other.run
    reach = probe.across / 2 + LEAST_LEDGE + (far.ledge if other.on_wall_end else 0)
    far_steps = [far.main] if far.straight else np.flatnonzero(far.outward @ outward[len(outward) // 2] < BACK_TO_BACK)
    stations_needed = 2 if far.straight else 1  # a facet is too short to lie behind two
    for step in far_steps:
        opposed = behind[outward @ far.outward[step] < BACK_TO_BACK]
        if len(opposed) and (distance_to_path(opposed, far.path[step : step + 2]) < reach).sum() >= stations_needed:
            return True
    return False


def _joint_line(sides: Sides, pair: tuple[Part, Part], twins: Twins) -> JointLine:
    """Make the line of a wall's runs. Those on which it stands decide its form, and any others are inset."""
    deciding = [probe for probe in sides[0] + sides[1] if probe.stands] or sides[0]
    lead = deciding[0]
    twin = twins.get(id(lead.run.path))
    near, far = (tuple(replace(_run_of(probe, twins), inset=probe not in deciding) for probe in side) for side in sides)
    line = JointLine(
        form=_form(deciding, twin),
        parts=(pair[lead.owner].id, pair[1 - lead.owner].id),
        thickness=(lead.thickness, _support_thickness(deciding, twin)),
        sides=(near, far),
    )
    if lead.run.kind == "flare":
        return line
    if line.form == "lap":
        return _with_lap_edge(line, lead)
    return replace(line, overlap=_short_overlap(line, deciding), bar=_bar_ratio(lead.run, lead.thickness))


def _run_of(probe: EdgeProbe, twins: Twins) -> Run:
    """Return a probe's run. At a mitre the groove lies midway between the two walls, so each has their mean skew."""
    run, twin = probe.run, twins.get(id(probe.run.path))
    if twin is None or not (twin.stands and probe.stands and run.straight):
        return run
    if probe.prepared or twin.prepared:  # each was measured against the other's cut end, which tells nothing of a skew
        return replace(run, lean=0.0)
    return replace(run, lean=(twin.run.skew - run.skew) / 2)


def _form(probes: Sequence[EdgeProbe], twin: EdgeProbe | None) -> Form:
    lead = probes[0]
    if lead.run.kind == "flare":
        if twin:
            return "butt"
        return "tee" if lead.prepared else "lap"
    mitred = twin is not None and twin.stands and lead.stands
    if mitred or lead.butts or len({probe.owner for probe in probes}) > 1:
        return "butt"
    return "tee" if lead.stands else "lap"


def _support_thickness(probes: Sequence[EdgeProbe], twin: EdgeProbe | None) -> float:
    """Return the support's thickness. At a mitre or a flush lap, that is what was measured from its own edge."""
    if twin and (twin.stands or not probes[0].stands):
        return twin.thickness
    return min(probe.support_thickness for probe in probes)


def _with_lap_edge(line: JointLine, lead: EdgeProbe) -> JointLine:
    """Give a lap the thickness of its edge, where that limits the leg."""
    if lead.rise < EDGE_HEIGHT * lead.thickness:
        return replace(line, edge=lead.thickness, rounded=lead.rise < lead.thickness - ROUNDED_TOE)
    return line


def _short_overlap(line: JointLine, probes: Sequence[EdgeProbe]) -> float:
    """Return how much of a wall's thickness lands where it overhangs its support, or 0 where it does not."""
    if any(probe.prepared for probe in probes):
        return 0.0
    overlap = max(probe.overlap for probe in probes)
    needed = line.thinner if line.form == "butt" else line.thickness[0]
    return overlap if 0 < overlap < needed - max(IN_LINE * needed, LEAST_OVERHANG) else 0.0


def _bar_ratio(run: Run, thickness: float) -> float:
    """Return the area over the girth of the solid bar that a run goes round, or 0 if it goes round none."""
    if not run.closed:
        return 0.0
    offsets = run.path - run.path[0]
    over_girth = float(norm(cross(offsets[:-1], offsets[1:]).sum(axis=0))) / 2 / run.length
    return round(over_girth, 2) if thickness > SOLID_BAR * over_girth else 0.0
