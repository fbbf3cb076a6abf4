"""From a structure to its distinct welded assemblies."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.joints.bolts import drill, holes_line_up, passes_through_hole
from weldbim.joints.choosing import is_asked_for, with_choices
from weldbim.joints.clashes import run_through
from weldbim.joints.contacts import find_stretches
from weldbim.joints.likeness import Placed, group_alike
from weldbim.joints.lines import SHORTEST_RUN
from weldbim.joints.neighbours import near_each_other, near_pairs
from weldbim.joints.prepared import WIDEST_ROOT
from weldbim.joints.welding import ASSUMED, HOLES, NOT_CUT, OFF_JOINT, weld_up
from weldbim.model.beads import Bead
from weldbim.model.joints import Assembly, Job, Joint
from weldbim.model.mapping import Each
from weldbim.model.naming import natural_order
from weldbim.model.parts import Part, Review, Structure
from weldbim.model.settings import Settings
from weldbim.model.space import connected

APART = "The parts touch and no bolt joins them, but they are in different assemblies: no weld is given."
SITE = "SITE WELDS"
AT_THE_BEAD = 1.0  # mm from a weld's body to the parts that it may join


def find_joints(structure: Structure, settings: Settings, each: Each) -> Job:
    """The joints are yet to be sized, and the assemblies to be given marks of their own."""
    steel = drill([part for part in structure.parts if not part.hardware], structure.bolts)
    steel = with_choices(steel, settings.choices)
    beads, review = _located(structure.beads, steel)
    groups, across, doubts = _gathered(steel, beads, settings)
    review += [*structure.review, *doubts]
    hardware: dict[str, list[Part]] = {}
    for part in (part for part in structure.parts if part.hardware and part.assembly_id):
        hardware.setdefault(part.assembly_id, []).append(part)
    shop = [_place(parts, hardware.get(parts[0].assembly_id, [])) for parts in groups if len(parts) > 1]
    site = [
        replace(_place(list(pair), []), mark="+".join(part.assembly_mark or part.label for part in pair))
        for pair in across
    ]
    review += [Review(bead.parts, OFF_JOINT.format(bead.id)) for bead in _share_out(beads, shop + site)]
    kinds = [
        (first, on_site)
        for placed, on_site in ((shop, False), (site, True))
        for first in group_alike(sorted(placed, key=lambda one: (not one.mark, natural_order(one.mark))))
    ]
    found = each(
        lambda kind: _welded(kind[0], settings, steel if kind[1] else ()), kinds, lambda kind: len(kind[0].parts)
    )
    assemblies = []
    for (first, on_site), (joints, doubts) in zip(kinds, found, strict=True):
        own = tuple(part.seen_from(first.frame) for part in first.parts)
        assembly = Assembly(first.mark, own, tuple(joints), tuple(first.copies), SITE * on_site, on_site, first.mark)
        review += [Review(assembly.ids_in(copy, one.parts), one.reason) for copy in assembly.copies for one in doubts]
        assemblies += [assembly] if joints else []
    assumed = any(ASSUMED in joint.notes for assembly in assemblies for joint in assembly.joints)
    notices = structure.notices + ((ASSUMED,) if assumed else ())
    drilled = {part.id: part for part in steel}
    parts = tuple(drilled.get(part.id, part) for part in structure.parts)
    return Job(structure.title, settings, parts, tuple(assemblies), _once(review), structure.skipped, notices)


def _located(beads: Sequence[Bead], steel: Sequence[Part]) -> tuple[list[Bead], list[Review]]:
    """A weld that names no parts is given those at its body."""
    bodies = {
        bead: np.sort(bead.edges.reshape(-1, 3), axis=0)[[0, -1]]
        for bead in beads
        if not bead.parts and bead.edges is not None
    }
    near: dict[Bead, list[str]] = {}
    listed = list(bodies)
    for index, number in near_pairs(list(bodies.values()), [part.solid.bounds for part in steel], AT_THE_BEAD):
        near.setdefault(listed[index], []).append(steel[number].id)
    found = [replace(bead, parts=bead.parts or tuple(near.get(bead, ()))) for bead in beads]
    lost = [Review(bead.parts, OFF_JOINT.format(bead.id)) for bead in found if len(bead.parts) < 2]
    return [bead for bead in found if len(bead.parts) > 1], lost


def _gathered(
    steel: Sequence[Part], beads: Sequence[Bead], settings: Settings
) -> tuple[list[list[Part]], list[tuple[Part, Part]], list[Review]]:
    """The parts of each assembly, the pairs that are welded from one assembly to another, and doubts about the rest."""
    gap, stated = settings.gap_tolerance, any(part.assembly_id for part in steel)
    beaded = {frozenset(bead.parts): bead for bead in beads}
    links: list[tuple[int, int]] = []
    across: list[tuple[int, int]] = []
    review = []
    for i, j in near_each_other([part.solid.bounds for part in steel], max(gap, WIDEST_ROOT) + 0.1):
        first, second = pair = steel[i], steel[j]
        if first.assembly_id and first.assembly_id == second.assembly_id:
            continue
        unstated = not first.assembly_id and not second.assembly_id and first.assembly_mark == second.assembly_mark
        together = unstated and bool(first.assembly_mark or not stated)
        bead, asked = beaded.get(frozenset((first.id, second.id))), is_asked_for(pair, settings.choices)
        if bead or (asked and _doubt(first, second, gap)):
            (links if unstated and not (bead and bead.site) else across).append((i, j))
        elif not first.bolts & second.bolts and first.solid.near(second.solid.bounds, gap + 0.1):
            reason = _doubt(first, second, gap)
            reason = HOLES if reason == APART and together and holes_line_up(first, second, gap) else reason
            links += [(i, j)] if reason == APART and together else []
            review += [Review((first.id, second.id), reason)] if reason and not (reason == APART and together) else []
    homes = [
        part.assembly_id or cluster for part, cluster in zip(steel, connected(len(steel), links).tolist(), strict=True)
    ]
    groups: dict[str | int, list[Part]] = {}
    for part, home in zip(steel, homes, strict=True):
        groups.setdefault(home, []).append(part)
    return list(groups.values()), [(steel[i], steel[j]) for i, j in across if homes[i] != homes[j]], review


def _doubt(first: Part, second: Part, gap: float) -> str:
    """What there is to say of two parts that are not known to belong together."""
    if passes_through_hole(first, second) or passes_through_hole(second, first):
        return ""
    if run_through(first.solid, second.solid, gap):
        return NOT_CUT
    for part, support in ((first, second), (second, first)):
        if sum(stretch.length for stretch in find_stretches(part.solid, support.solid, gap)) >= SHORTEST_RUN:
            return APART
    return ""


def _place(parts: list[Part], hardware: list[Part]) -> Placed:
    """The main part is the heaviest."""
    parts = sorted(parts, key=lambda part: -float(f"{part.solid.volume:.4g}"))
    mark = Counter(part.assembly_mark for part in parts).most_common(1)[0][0]
    return Placed(mark or parts[0].mark * parts[0].leads, [*parts, *hardware])


def _share_out(beads: Sequence[Bead], placed: Sequence[Placed]) -> list[Bead]:
    """Give each weld to the assembly that has two of its parts. Those that find none are returned."""
    homes: dict[str, list[Placed]] = {}
    for one in placed if beads else ():
        for part in one.parts:
            homes.setdefault(part.id, []).append(one)
    lost = []
    for bead in beads:
        counts = Counter(home for part_id in bead.parts for home in homes.get(part_id, ()))
        if counts and max(counts.values()) > 1:
            counts.most_common(1)[0][0].beads.append(bead)
        else:
            lost.append(bead)
    return lost


def _welded(placed: Placed, settings: Settings, site: Sequence[Part]) -> tuple[list[Joint], list[Review]]:
    """`site` has all the steel, where the parts are of two assemblies and meet with the rest standing round them."""
    frame = placed.frame
    parts = tuple(part.seen_from(frame) for part in placed.parts)
    near = (
        part
        for part in site
        if part not in placed.parts and all(part.solid.near(own.solid.bounds, 200) for own in placed.parts)
    )
    beads = [bead.seen_from(frame) for bead in placed.beads]
    joints, review = weld_up(parts, settings, beads, [part.solid.seen_from(frame) for part in near])
    return [replace(joint, site=True) if site else joint for joint in joints], review


def _once(review: list[Review]) -> tuple[Review, ...]:
    return tuple({(frozenset(entry.parts), entry.reason): entry for entry in review}.values())
