"""The joint lines between two parts: from where they touch to the runs that a welder can lay."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import distance_to_path
from weldbim.joints.contact.bevels import PROBED, WIDE_OPEN, in_the_groove, prepared_walls
from weldbim.joints.contact.edges import find_stretches
from weldbim.joints.contact.fit_up import length_standing_off
from weldbim.joints.contact.runs import JOIN, SHORTEST_RUN
from weldbim.joints.contact.sides import drop_twin_seams, gather_lines
from weldbim.joints.contact.stretches import Stretch
from weldbim.joints.contact.thickness import SHALLOWEST, EdgeProbe, measure, stations
from weldbim.joints.contact.toes import is_toe, with_end_faces, with_full_thickness
from weldbim.joints.contact.tracing import trace_runs
from weldbim.joints.contact.weldable import ProbedChain, weldable_runs
from weldbim.model.joint_lines import JointLine
from weldbim.model.parts import Part

SHORTEST_CORNER = 50.0  # mm: parts that meet corner to corner along less only brush each other
SMALLER = 0.999  # of the first part's volume: the second is the smaller only below this, so rounding decides nothing
SAME_LENGTH = 1.0  # mm: parts that stand on each other along lengths this close do so equally
SMALL_TUBE = 99.0  # mm across: no backing strip of 25 × 6 can be bent and tacked inside a tube under 100
MOSTLY_FLUSH = 2.0  # times the welded length: with more flush edge than this, a lap is mostly left open


@dataclass(frozen=True, kw_only=True)
class Meeting:
    """What two touching parts offer a welder."""

    lines: tuple[JointLine, ...]
    with_flush_laps: tuple[JointLine, ...]  # and the flush edges of laps, which take a weld only if the model has one
    attached: int  # 0 or 1: which of the two is attached to the other
    enclosed: bool = False  # other parts of the assembly shut the joint in
    left_open: bool = False  # most of the outline is flush edges, with no corner for a fillet
    unreached: bool = False  # a wall that stands on the joint has no weld on either face
    stands_off: bool = False  # some of an edge stops a little too far short of the support


@dataclass(frozen=True, eq=False, kw_only=True)
class _Contact:
    """Where two parts touch, whether or not they can be welded there."""

    stretches: list[list[Stretch]]  # of each part's edges, on the other
    prepared: list[EdgeProbe]  # walls that touch only at the root of a groove
    too_far: list[EdgeProbe]  # walls like those, whose root is wider than the gap tolerance
    open_corner: bool  # the parts meet only corner to corner


def find_joint_lines(pair: tuple[Part, Part], others: Sequence[Solid], gap: float) -> Meeting | None:
    """Find where two parts can be welded, with other steel standing round them. Return None if they do not touch."""
    solids = [pair[0].solid, pair[1].solid]
    smaller = int(solids[1].volume < solids[0].volume * SMALLER)
    contact = _find_contact(solids, smaller, gap)
    if not contact.prepared and not any(contact.stretches):
        return None
    chains = [ProbedChain([probe], loop=False) for probe in contact.prepared]
    for owner in (0, 1):
        chains += _probe_outline(contact, owner, solids, others)

    welded = weldable_runs(chains, [*solids, *others])
    enclosed = False
    if not welded and others:
        welded = weldable_runs(chains, solids)
        enclosed = bool(welded)
    welded, twins = drop_twin_seams(welded, smaller)
    welded = [probe for probe in welded if not _is_behind_butt(probe, welded)]
    every_edge = welded
    welded, left_open = _drop_flush_laps(welded)
    hollow = [any(stretch.rim for stretch in stretches) for stretches in contact.stretches]
    lines = every_line = gather_lines(with_end_faces(welded, hollow), pair, twins)
    if len(every_edge) > len(welded):
        every_line = gather_lines(with_end_faces(every_edge, hollow), pair, twins)
    return Meeting(
        lines=_with_small_tubes(lines, pair, hollow),
        with_flush_laps=_with_small_tubes(every_line, pair, hollow),
        attached=_attached_part(welded, smaller),
        enclosed=enclosed,
        left_open=left_open,
        unreached=_has_unreached_wall(chains, welded),
        stands_off=not any(map(is_toe, welded)) and _stands_off(contact, solids, welded, gap),
    )


def _with_small_tubes(
    lines: tuple[JointLine, ...], pair: tuple[Part, Part], hollow: Sequence[bool]
) -> tuple[JointLine, ...]:
    """Mark the lines at the end of a tube that is too small to have a backing strip inside it."""
    tubes = (part for part, is_hollow in zip(pair, hollow, strict=True) if is_hollow)
    small = {part.id for part in tubes if part.solid.plate_normal is None and part.solid.least_breadth < SMALL_TUBE}
    return tuple(
        replace(line, in_small_tube=True) if line.parts[0] in small and line.form != "lap" else line for line in lines
    )


def _find_contact(solids: Sequence[Solid], smaller: int, gap: float) -> _Contact:
    """Find the edges of each part that lie on the other, and the grooves. Failing both, try corner to corner."""
    stretches = [find_stretches(solids[owner], solids[1 - owner], gap) for owner in (0, 1)]
    # Where a tube touches another, its sides stand further off that one's rounded corners than any fit-up gap.
    flare_gap = max(gap, WIDE_OPEN) if any(stretches) else gap
    prepared, too_far = [], []
    for owner in (0, 1):
        for probe in prepared_walls(solids[owner], solids[1 - owner], owner, gap):
            if probe.run.gap <= PROBED + (flare_gap if probe.run.kind == "flare" else gap):
                prepared.append(probe)
            else:
                too_far.append(probe)
    open_corner = not prepared and sum(stretch.length for stretch in stretches[0] + stretches[1]) < SHORTEST_RUN
    if open_corner:
        corners = find_stretches(solids[smaller], solids[1 - smaller], gap, corner_to_corner=True)
        stretches[smaller] += [stretch for stretch in corners if stretch.length > SHORTEST_CORNER]
    return _Contact(stretches=stretches, prepared=prepared, too_far=too_far, open_corner=open_corner)


def _probe_outline(
    contact: _Contact, owner: int, solids: Sequence[Solid], others: Sequence[Solid]
) -> list[ProbedChain]:
    """Chain one part's stretches into runs, and measure the steel at each."""
    part, support = solids[owner], solids[1 - owner]
    traced = trace_runs(contact.stretches[owner], part, support, others)
    traced = [chain for chain in traced if sum(run.length for run in chain.runs) >= SHORTEST_RUN]
    runs = [run for chain in traced for run in chain.runs]
    on_curve = [curved for chain in traced for curved in chain.on_curve]
    measured = dict(zip(runs, measure(runs, part, support, owner=owner, on_curve=on_curve), strict=True))
    chains = []
    for chain in traced:
        probes = [with_full_thickness(measured[run], part) for run in chain.runs]
        kept = [probe for probe in probes if not _is_welded_elsewhere(probe, contact)]
        chains.append(ProbedChain(kept, loop=chain.loop and len(kept) == len(probes)))
    return chains


def _is_welded_elsewhere(probe: EdgeProbe, contact: _Contact) -> bool:
    """Tell whether a run is only an edge of a groove, or the inside of an open corner, which is welded outside."""
    if contact.open_corner and probe.stands:
        return True
    return any(in_the_groove(probe, prepared) for prepared in contact.prepared)


def _is_behind_butt(probe: EdgeProbe, probes: list[EdgeProbe]) -> bool:
    """Tell whether a run is the flare behind a plate butted to a rounded toe: the root of that butt, and no joint."""
    if probe.run.kind != "flare":
        return False
    middle = probe.run.stations(np.array([0.5]))[0]
    return any(other.stands and distance_to_path(middle, other.run.path)[0] < other.across + JOIN for other in probes)


def _drop_flush_laps(probes: list[EdgeProbe]) -> tuple[list[EdgeProbe], bool]:
    """Leave out flush laps, unless there is nothing else to weld. Also tell whether that leaves most edges open."""
    flush = [probe for probe in probes if not probe.stands and probe.run.kind == "seam"]
    kept = [probe for probe in probes if probe not in flush] or flush
    return kept, _run_length(flush) > MOSTLY_FLUSH * _run_length(kept)


def _run_length(probes: list[EdgeProbe]) -> float:
    return sum(probe.run.length for probe in probes)


def _attached_part(welded: list[EdgeProbe], smaller: int) -> int:
    """Return which part is attached to the other: the one with more wall standing on the joint, else the smaller."""
    standing = [probe for probe in welded if probe.stands]
    first, second = (_run_length([probe for probe in standing if probe.owner == owner]) for owner in (0, 1))
    return smaller if abs(first - second) < SAME_LENGTH else int(second > first)


def _has_unreached_wall(chains: list[ProbedChain], welded: list[EdgeProbe]) -> bool:
    """Tell whether a wall stands on the joint with no weld, as the heel of a tube at a sharp angle does."""
    return any(probe.stands and _is_unwelded(probe, welded) for chain in chains for probe in chain.probes)


def _stands_off(contact: _Contact, solids: Sequence[Solid], welded: list[EdgeProbe], gap: float) -> bool:
    """Tell whether a wall or a length of edge has no weld because it stops too far short of the other part."""
    if any(_is_unwelded(probe, welded) for probe in contact.too_far):
        return True
    return any(
        length_standing_off(solids[owner], solids[1 - owner], touching=touching, welded=welded, gap=gap)
        > SHORTEST_CORNER
        for owner, touching in enumerate(contact.stretches)
    )


def _is_unwelded(probe: EdgeProbe, welded: list[EdgeProbe]) -> bool:
    """Tell whether a wall that is long enough to matter has no weld on either face."""
    if probe.tip or probe.run.length < SHORTEST_CORNER:
        return False
    footprint = probe.across / max(math.sin(math.radians(probe.run.angle)), SHALLOWEST)
    points = stations(probe.run)[0]
    middle, reach = points[len(points) // 2][None], 2 * probe.across + footprint + JOIN + probe.run.gap
    return not any(distance_to_path(middle, other.run.path)[0] < reach for other in welded)
