"""Which of a contact's runs are worth welding and can be reached, and which loops take one weld all round."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.joints.contact.access import within_reach
from weldbim.joints.contact.runs import SHORTEST_RUN, close_loop, with_true_arc
from weldbim.joints.contact.thickness import EdgeProbe

ALIKE = 1.15  # walls whose thickness differs by less than this ratio take one weld all round
SAME_ANGLE = 20.0  # degrees: a greater jump at a corner calls for another weld
SOLID_THROUGH = 0.9  # of a section's shorter side: with this much steel behind every face, it is not hollow
STOUT_BAR = 2.0  # width over thickness: a flat that is no broader has no faces and tips to tell apart
SMALL_BAR = 2 * SHORTEST_RUN  # mm: nor has one that is narrower than this
SKEW_TIP = 0.2  # of a wall's thickness: a run that crosses the wall to within this is its tip


@dataclass(frozen=True, eq=False)
class ProbedChain:
    """Measured runs that follow on from each other. It is a `loop` if the last ends where the first begins."""

    probes: list[EdgeProbe]
    loop: bool


def weldable_runs(chains: Sequence[ProbedChain], solids: Sequence[Solid]) -> list[EdgeProbe]:
    """Return the runs that can be welded with the solids in place. `solids` starts with the two parts that meet."""
    wanted = [chain.probes if _is_bar(chain) else _without_tips(chain.probes) for chain in chains]
    reached = set(within_reach([probe for probes in wanted for probe in probes], solids))
    return [
        _true_to_circle(probe)
        for chain, probes in zip(chains, wanted, strict=True)
        for probe in _joined_up(chain, [probe for probe in probes if probe.run in reached])
        if probe.run.length >= SHORTEST_RUN
    ]


def _joined_up(chain: ProbedChain, kept: list[EdgeProbe]) -> list[EdgeProbe]:
    """Return the runs that are kept of a chain: as one, if they are a whole loop that takes one weld."""
    bar = _is_bar(chain)
    unbroken = chain.loop and len(kept) == len(chain.probes)
    if unbroken and (bar or _takes_one_weld(kept)):
        return [_all_round(kept)]
    return [probe for probe in kept if not probe.tip] if bar else kept


def _is_bar(chain: ProbedChain) -> bool:
    """Tell whether a chain goes round a solid section that is too stout or too small to have faces and tips."""
    if not chain.loop:
        return False
    loop = chain.probes
    lengths = [probe.run.length for probe in loop]
    solid = len(loop) == 4 and all(probe.across > SOLID_THROUGH * min(lengths) and probe.stands for probe in loop)
    return solid and (max(lengths) <= STOUT_BAR * min(lengths) or max(lengths) < SMALL_BAR)


def _without_tips(chain: list[EdgeProbe]) -> list[EdgeProbe]:
    return [probe for probe in chain if not (probe.tip or _is_skew_tip(probe, chain))]


def _is_skew_tip(probe: EdgeProbe, chain: list[EdgeProbe]) -> bool:
    """Tell whether a run is the tip of a wall cut at a shallow angle: long, but only leading from face to face."""
    if probe.stands:
        return False
    index = chain.index(probe)
    faces = [other for other in (chain[index - 1], chain[(index + 1) % len(chain)]) if other.stands]
    return any(
        abs(probe.run.length * np.sin(np.radians(face.run.angle)) - face.across) < SKEW_TIP * face.across
        for face in faces
    )


def _takes_one_weld(loop: list[EdgeProbe]) -> bool:
    """Tell whether the form, the thickness and the angle stay much the same all round a loop."""
    thicknesses = [probe.thickness for probe in loop]
    jumps = [abs(a.run.angles[-1] - b.run.angles[0]) for a, b in zip(loop, loop[1:] + loop[:1], strict=True)]
    same_form = len({probe.stands for probe in loop}) == 1
    return same_form and max(thicknesses) <= ALIKE * min(thicknesses) and max(jumps) < SAME_ANGLE


def _all_round(loop: list[EdgeProbe]) -> EdgeProbe:
    """Join a loop into one run, with the steel of its longest side on the thinnest of the support."""
    longest = max(loop, key=lambda probe: probe.run.length)
    thinnest = min(loop, key=lambda probe: probe.support_thickness)
    lowest = min(probe.rise for probe in loop)  # round an angle that lies flat, its toe limits the whole weld
    run = close_loop([probe.run for probe in loop])
    return replace(longest, run=run, rise=lowest, support_depth=thinnest.support_depth)


def _true_to_circle(probe: EdgeProbe) -> EdgeProbe:
    """Give a round run its circle, and a tube its true wall, which facets thin by the cosine of half their turn."""
    run = with_true_arc(probe.run)
    if run.arc is None or not probe.stands:
        return replace(probe, run=run)
    half_turn = run.arc.sweep / len(probe.run.steps) / 2
    return replace(probe, run=run, across=round(probe.across / math.cos(half_turn), 2))
