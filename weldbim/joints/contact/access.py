"""Whether a welder can get a torch to a run."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.geometry.proximity import box_between, near_each
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Bools, Floats, Ints, Span, clip_spans, cross, total_length, unit
from weldbim.joints.contact.runs import BELOW, IN_CORNER
from weldbim.joints.contact.thickness import STATIONS, EdgeProbe, stations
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
OFF_THE_PARTS = 500.0  # mm: no ray starts this far outside either part's box, even over a wide groove or a big flare
IN_SIGHT = OFF_THE_PARTS + TORCH + OPEN_AIR  # mm from where two parts meet: no ray looks for steel further away
PARALLEL = 1e-12  # stands for a direction's zero component, so that nothing is divided by zero

# To the 26 neighbours of a cell in a grid, a little askew so that no ray lies in a face.
_ALL_ROUND = unit(np.array(list(itertools.product((-1.01, 0.02, 1.0), repeat=3)))[np.arange(27) != 13])


@dataclass(frozen=True, eq=False)
class _Torch:
    """Where a torch is held at each station of a run."""

    run: Run
    steps: Ints  # that the stations lie on
    tips: Floats
    aims: Floats  # from the tips to the handle, for each of SWINGS in turn


def steel_round_pairs(pairs: Sequence[tuple[int, int]], solids: Sequence[Solid]) -> list[list[Solid]]:
    """Return, for each pair of the solids, those others that are near enough to be in a welder's way there."""
    boxes = [solid.bounds for solid in solids]
    near = near_each([box_between(boxes[i], boxes[j]) for i, j in pairs], boxes, IN_SIGHT)
    return [[solids[k] for k in indices if k not in pair] for pair, indices in zip(pairs, near, strict=True)]


def within_reach(probes: Sequence[EdgeProbe], solids: Sequence[Solid]) -> list[Run]:
    """Return the runs that a welder can get at. `solids` starts with the two parts that meet there.

    The rays of all the runs are cast together, as a cast costs much the same for few rays as for many.
    """
    runs = [probe.run for probe in probes if not (probe.run.kind == "corner" and probe.run.angle < SHARPEST_CORNER)]
    # Other parts shut in only a long run: a short one between two stiffeners is welded from its open end.
    parts = {probe.run: solids[probe.owner] for probe in probes}
    closable = [run for run in runs if run.kind != "flare"]
    shut = _inside_section({run: parts[run] for run in closable if run.length > LONG_RUN}, solids)
    shut += _inside_section({run: parts[run] for run in closable if run.length <= LONG_RUN}, solids[:2])
    torches = [_torch_at(run) for run in runs if run not in shut]
    slots = _in_narrow_slots([torch for torch in torches if torch.run.kind == "corner"], solids)
    return _reachable([torch for torch in torches if torch not in slots], solids)


def _reachable(torches: list[_Torch], solids: Sequence[Solid]) -> list[Run]:
    """Return the runs at most of whose stations a torch fits with its handle in the open."""
    if not torches:
        return []
    starts = np.array([np.tile(torch.tips, (len(SWINGS), 1)) for torch in torches])
    along = np.array([np.tile(torch.run.tangents[torch.steps], (len(SWINGS), 1)) for torch in torches])
    aims = np.array([torch.aims for torch in torches])
    reached = np.zeros((len(torches), len(STATIONS)), dtype=bool)
    for lean in TRAVEL_ANGLES:
        left = np.flatnonzero(~_most(reached))
        if not len(left):
            break
        ways = np.cos(lean) * aims[left] + np.sin(lean) * along[left]
        clear = _clear_for(starts[left], ways, solids)
        fits = clear >= OPEN_AIR
        for row in np.flatnonzero(~_most(reached[left] | _at_any_swing(fits))):
            handles = (clear[row] >= TORCH) & ~fits[row]
            places = starts[left[row], handles] + TORCH * ways[row, handles]
            fits[row, handles] = _in_the_open(places, torches[left[row]], solids)
        reached[left] |= _at_any_swing(fits)
    return [torch.run for torch, is_reached in zip(torches, _most(reached), strict=True) if is_reached]


def _inside_section(runs: dict[Run, Solid], solids: Sequence[Solid]) -> list[Run]:
    """Return the runs that the solids close right round. Each comes with the part whose edge it follows."""
    if not runs:
        return []
    origins, ways = np.array([_fan_across(run, part) for run, part in runs.items()]).swapaxes(0, 1)
    shut = _most(np.asarray((_clear_for(origins, ways, solids) < OPEN_AIR).all(axis=1)))
    return [run for run, is_shut in zip(runs, shut, strict=True) if is_shut]


def _fan_across(run: Run, part: Solid) -> tuple[Floats, Floats]:
    """Return the origins and the directions of rays: a row for each of ACROSS_CORNER, with a ray at each station."""
    roots, steps = stations(run)
    if run.kind == "corner":
        angles, way_out = run.angles[steps], run.opening[steps]
    else:
        angles, way_out = np.full(len(steps), 90.0), run.outward[steps]
    turns = np.radians(np.outer(ACROSS_CORNER, angles))[..., None]
    up = run.normals[steps] + _lean_along_run(run, part) * run.tangents[steps]
    ways = unit(np.cos(turns) * run.outward[steps] + np.sin(turns) * up)
    origins = roots + STAND_OFF * way_out + ABOVE * run.normals[steps]
    return origins[None].repeat(len(ways), axis=0), ways


def _lean_along_run(run: Run, part: Solid) -> float:
    """Return how far a member that is cut on the skew leans along a run, for each mm that it rises from the support.

    Rays that did not lean with it would leave its flange for its own web, and take the open section for a closed one.
    """
    if run.kind != "corner" or not run.straight:
        return 0.0
    rise = float(part.lengthwise @ run.normals[run.main])
    return float(part.lengthwise @ run.tangents[run.main]) / rise if abs(rise) > LEAST_RISE else 0.0


def _torch_at(run: Run) -> _Torch:
    roots, steps = stations(run)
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
    return _Torch(run, steps, roots + STAND_OFF * opening + ABOVE * run.normals[steps], aims)


def _in_narrow_slots(torches: list[_Torch], solids: Sequence[Solid]) -> list[_Torch]:
    """Return those in corners that have steel too close along either face to leave room for a fillet."""
    if not torches:
        return []
    tips = np.array([[torch.tips, torch.tips] for torch in torches])
    ways = np.array([[torch.run.outward[torch.steps], torch.run.rising[torch.steps]] for torch in torches])
    narrow = _most(_clear_for(tips, ways, solids, NARROWEST) < NARROWEST).any(axis=1)
    return [torches[index] for index in np.flatnonzero(narrow)]


def _in_the_open(handles: Floats, torch: _Torch, solids: Sequence[Solid]) -> Bools:
    """Tell for each place of the handle whether enough directions lead out of the assembly."""
    if not len(handles):
        return np.zeros(0, dtype=bool)
    run, step = torch.run, torch.steps[0]
    compass = _ALL_ROUND @ np.array([run.tangents[step], run.outward[step], run.normals[step]])
    starts, ways = np.broadcast_arrays(handles[:, None], compass)
    return (_clear_for(starts, ways, solids) >= OPEN_AIR).sum(axis=1) >= WAYS_OUT


def _at_any_swing(fits: Bools) -> Bools:
    return np.asarray(fits.reshape(len(fits), len(SWINGS), -1).any(axis=1))


def _most(at_stations: Bools) -> Bools:
    """Tell whether something holds at most of the stations, which lie along the last axis."""
    return at_stations.sum(axis=-1) > at_stations.shape[-1] / 2


def _clear_for(starts: Floats, ways: Floats, solids: Sequence[Solid], far_enough: float = OPEN_AIR) -> Floats:
    """Return how far each ray goes before it meets steel. Any distance past `far_enough` may be given as infinity.

    A solid is tried only by the rays that enter its box.
    """
    shape, starts, ways = ways.shape[:-1], starts.reshape(-1, 3), ways.reshape(-1, 3)
    clear = np.full(len(ways), np.inf)
    boxes = np.array([solid.bounds for solid in solids])
    slabs = (boxes[:, :, None] - starts) / np.where(np.abs(ways) < PARALLEL, PARALLEL, ways)
    near, far = np.minimum(slabs[:, 0], slabs[:, 1]), np.maximum(slabs[:, 0], slabs[:, 1])
    enter = np.maximum(np.maximum(near[..., 0], near[..., 1]), near[..., 2])  # far quicker than max() along an axis
    leave = np.minimum(np.minimum(far[..., 0], far[..., 1]), far[..., 2])
    aimed_at = (enter <= np.minimum(leave, far_enough)) & (leave > 0)
    for index in np.flatnonzero(aimed_at.any(axis=1)).tolist():
        aimed = np.flatnonzero(aimed_at[index] & (enter[index] < clear))
        if len(aimed):
            clear[aimed] = np.minimum(clear[aimed], solids[index].clear_for(starts[aimed], ways[aimed]))
    return clear.reshape(shape)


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
