"""Whether a welder can get a torch to a run."""

import itertools
from collections.abc import Sequence

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Bools, Floats, Ints, Span, clip_spans, cross, total_length, unit
from weldbim.joints.contact.runs import BELOW, IN_CORNER
from weldbim.joints.contact.thickness import stations
from weldbim.model.joint_lines import JointLine, Run

TORCH = 200.0  # mm of clear line out of the joint
OPEN_AIR = 3000.0  # mm: a line this long that meets nothing has left the assembly
WAYS_OUT = 3  # such lines from the torch's handle; inside a tube or a box there are two at most
ABOVE = 0.07  # mm off the support, so that no line starts in its face
NARROWEST = 8.0  # mm: a slot that is narrower has no room for a fillet
WORK_ANGLE = 15.0  # degrees that the torch keeps from either face
TRAVEL_ANGLES = np.radians([0.0, 31.0, -31.0, 56.0, -56.0])  # its lean along the run
STAND_OFF = 3.1  # mm from the root to the torch's tip, which is clear of both faces there
SHARPEST_CORNER = 2 * WORK_ANGLE - 1  # degrees: room for the work angle on both sides, less a degree for rounding
SWINGS = (0.02, 1, -1)  # shares of the room to swing: about midway, though off any plane of symmetry, and to each face
SEAM_HALF_ANGLE = 75.0  # degrees to either side of straight out, that a flush seam is taken to leave open
FLARE_HALF_ANGLE = 30.0  # degrees: the same at the mouth of a flare
FLARE_RISE = 0.5  # rise over run of the way out of a flare, which is about midway between its faces
ACROSS_CORNER = np.linspace(0.004, 0.996, 7)  # shares of a corner's angle: a fan of rays from one face to the other
LONG_RUN = 2 * TORCH  # mm: a torch cannot reach the middle of a longer run from its ends
LEAST_RISE = 0.3  # sine of 17°: a member at a flatter angle lies along its support, and does not stand on it
PARALLEL = 1e-12  # stands for a direction's zero component, so that nothing is divided by zero

# To the 26 neighbours of a cell in a grid, a little askew so that no ray lies in a face.
_ALL_ROUND = unit(np.array(list(itertools.product((-1.01, 0.02, 1.0), repeat=3)))[np.arange(27) != 13])


def reachable(run: Run, solids: Sequence[Solid]) -> bool:
    """Tell whether, at most points along the run, a torch fits with its handle in the open."""
    if run.kind == "corner" and run.angle < SHARPEST_CORNER:
        return False
    roots, steps = stations(run)
    tips, aims = _torch_positions(run, roots, steps)
    if run.kind == "corner" and _is_narrow_slot(run, tips, steps, solids):
        return False
    starts, along = np.tile(tips, (len(SWINGS), 1)), np.tile(run.tangents[steps], (len(SWINGS), 1))
    compass = _ALL_ROUND @ np.array([along[0], run.outward[steps[0]], run.normals[steps[0]]])

    reached = np.zeros(len(tips), dtype=bool)
    for lean in TRAVEL_ANGLES:
        ways = np.cos(lean) * aims + np.sin(lean) * along
        clear = _clear_for(starts, ways, solids)
        fits = clear >= OPEN_AIR
        if not _most(reached | _at_any_swing(fits)):
            handles = np.flatnonzero((clear >= TORCH) & ~fits)
            fits[handles] = _in_the_open(starts[handles] + TORCH * ways[handles], compass, solids)
        reached |= _at_any_swing(fits)
        if _most(reached):
            return True
    return False


def inside_section(run: Run, solids: Sequence[Solid], owner: int) -> bool:
    """Tell whether steel closes right round a run on the edge of `solids[owner]`. The first two solids meet there.

    Other parts count only round a long run: a short one between two stiffeners is welded from its open end.
    """
    if run.kind == "flare":
        return False
    closing = solids if run.length > LONG_RUN else solids[:2]
    roots, steps = stations(run)
    if run.kind == "corner":
        angles, way_out = run.angles[steps], run.opening[steps]
    else:
        angles, way_out = np.full(len(steps), 90.0), run.outward[steps]
    turns = np.radians(np.outer(ACROSS_CORNER, angles))[..., None]
    up = run.normals[steps] + _lean_along_run(run, solids[owner]) * run.tangents[steps]
    ways = unit(np.cos(turns) * run.outward[steps] + np.sin(turns) * up).reshape(-1, 3)
    origins = roots + STAND_OFF * way_out + ABOVE * run.normals[steps]
    shut = (_clear_for(np.tile(origins, (len(turns), 1)), ways, closing) < OPEN_AIR).reshape(len(turns), -1)
    return _most(np.asarray(shut.all(axis=0)))


def _lean_along_run(run: Run, part: Solid) -> float:
    """Return how far a member that is cut on the skew leans along a run, for each mm that it rises from the support.

    Rays that did not lean with it would leave its flange for its own web, and take the open section for a closed one.
    """
    if run.kind != "corner" or not run.straight:
        return 0.0
    rise = float(part.lengthwise @ run.normals[run.main])
    return float(part.lengthwise @ run.tangents[run.main]) / rise if abs(rise) > LEAST_RISE else 0.0


def _torch_positions(run: Run, roots: Floats, steps: Ints) -> tuple[Floats, Floats]:
    """Return the torch's tip at each station, and the way from there to its handle for each of SWINGS in turn."""
    opening = run.opening[steps]
    if run.kind == "corner":
        half_angles = run.angles[steps] / 2
    elif run.kind == "seam":
        half_angles = np.full(len(steps), SEAM_HALF_ANGLE)
    else:
        roots = roots + run.outward[steps] * run.radius
        opening = unit(run.outward[steps] + FLARE_RISE * run.normals[steps])
        half_angles = np.full(len(steps), FLARE_HALF_ANGLE)
    room = np.radians(np.maximum(half_angles - WORK_ANGLE, 0))[:, None]
    sideways = cross(run.tangents[steps], opening)
    aims = np.vstack([np.cos(share * room) * opening + np.sin(share * room) * sideways for share in SWINGS])
    return roots + STAND_OFF * opening + ABOVE * run.normals[steps], aims


def _is_narrow_slot(run: Run, tips: Floats, steps: Ints, solids: Sequence[Solid]) -> bool:
    """Tell whether steel stands too close along either face of a corner to leave room for a fillet."""
    room = _clear_for(np.tile(tips, (2, 1)), np.vstack([run.outward[steps], run.rising[steps]]), solids)
    return bool(np.median(room.reshape(2, -1), axis=1).min() < NARROWEST)


def _in_the_open(handles: Floats, compass: Floats, solids: Sequence[Solid]) -> Bools:
    """Tell for each place of the handle whether enough of the compass's directions lead out of the assembly."""
    clear = _clear_for(np.repeat(handles, len(compass), axis=0), np.tile(compass, (len(handles), 1)), solids)
    return (clear >= OPEN_AIR).reshape(-1, len(compass)).sum(axis=1) >= WAYS_OUT


def _at_any_swing(fits: Bools) -> Bools:
    return np.asarray(fits.reshape(len(SWINGS), -1).any(axis=0))


def _most(at_stations: Bools) -> bool:
    return bool(at_stations.sum() > len(at_stations) / 2)


def _clear_for(starts: Floats, ways: Floats, solids: Sequence[Solid]) -> Floats:
    """Return how far each ray goes before it meets steel. A solid is tried only by the rays that enter its box."""
    clear = np.full(len(ways), np.inf)
    boxes = np.array([solid.bounds for solid in solids])
    slabs = (boxes[:, :, None] - starts) / np.where(np.abs(ways) < PARALLEL, PARALLEL, ways)
    near, far = np.minimum(slabs[:, 0], slabs[:, 1]), np.maximum(slabs[:, 0], slabs[:, 1])
    enter = np.maximum(np.maximum(near[..., 0], near[..., 1]), near[..., 2])  # far quicker than max() along an axis
    leave = np.minimum(np.minimum(far[..., 0], far[..., 1]), far[..., 2])
    aimed_at = (enter <= np.minimum(leave, OPEN_AIR)) & (leave > 0)
    for index in np.flatnonzero(aimed_at.any(axis=1)).tolist():
        aimed = np.flatnonzero(aimed_at[index] & (enter[index] < clear))
        if len(aimed):
            clear[aimed] = np.minimum(clear[aimed], solids[index].clear_for(starts[aimed], ways[aimed]))
    return clear


def covered_length(line: JointLine, pair: Sequence[Solid], others: Sequence[Solid]) -> float:
    """Return how much of a straight butt is left unwelded because other parts lie across it."""
    run = line.runs[0]
    if line.form != "butt" or not run.straight or not others:
        return 0.0
    seam = _whole_seam(run, pair)
    over_seam = run.path[run.main] + IN_CORNER * run.outward[run.main]
    covers = [span for solid in others for span in solid.spans(over_seam[None], run.tangents[run.main][None])[0]]
    covered = total_length(span for low, high in seam for span in clip_spans(covers, low, high))
    welded = max(sum(one.length for one in side) for side in line.sides)
    return min(covered, total_length(seam) - welded)


def _whole_seam(run: Run, pair: Sequence[Solid]) -> list[Span]:
    """Return where both parts lie along the line of a butt's run, as distances from the start of its main step."""
    root, along, outward, normal = (rows[run.main][None] for rows in (run.path, run.tangents, run.outward, run.normals))
    either_side = root - BELOW * outward + np.array([[-BELOW], [BELOW + run.gap]]) * normal
    first, second = ([span for spans in solid.spans(either_side, along[[0, 0]]) for span in spans] for solid in pair)
    return [span for low, high in first for span in clip_spans(second, low, high)]
