"""Touching is not welded: sorting a structure's contacts into joints, bolted faces and cases for review."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldbim.joints.bolts import drill, holes_line_up, passes_through_hole
from weldbim.joints.clashes import run_through
from weldbim.joints.contacts import find_stretches
from weldbim.joints.likeness import Placed, group_alike
from weldbim.joints.lines import SHORTEST_RUN, meet
from weldbim.joints.neighbours import near_each_other
from weldbim.model.joints import Assembly, Job, Joint, Review
from weldbim.model.naming import natural_order
from weldbim.model.parts import Part, Structure
from weldbim.model.settings import Settings
from weldbim.model.solid import Solid
from weldbim.model.space import connected

WIDEST_ROOT = 8.0  # mm: a gap up to this, between edges, may be a root gap that was modelled

NOT_CUT = "The parts run through each other: they are not cut to fit, so no weld is given."
APART = "The parts touch and no bolt joins them, but they are in different assemblies: no weld is given."
HOLES = "The parts have holes in line and are taken as bolted, though the model has no bolt there."
NO_RUN = "The parts touch, but along no run that is long enough and within a welder's reach: no weld is given."
ENCLOSED = "Other parts shut this joint in: weld it before they are fitted."
NEAR_MISS = "The parts are edge to edge, but further apart than the gap tolerance: no weld is given."
LEFT_OPEN = "Most of the edges of this lap are flush, with no corner for a fillet: they are left unwelded."
LOOSE = "No weld or bolt holds this part to the rest of its assembly."
SPLIT = "No weld or bolt holds these parts to the main part of their assembly."
ASSUMED = "The model does not say which parts form an assembly: a shop weld is assumed where unbolted parts touch."


def find_joints(structure: Structure, settings: Settings) -> Job:
    """The distinct welded assemblies, with joints that are yet to be sized."""
    gap = settings.gap_tolerance
    steel = drill([part for part in structure.parts if not part.hardware], structure.bolts)
    stated = any(part.assembly_id for part in steel)
    homes = [part.assembly_id for part in steel]
    near = near_each_other([part.solid.bounds for part in steel], gap + 0.1)
    unbolted = [(i, j) for i, j in near if not steel[i].bolts & steel[j].bolts]

    review: list[Review] = []
    links = []
    for i, j in unbolted:
        first, second = steel[i], steel[j]
        if homes[i] and homes[i] == homes[j]:
            continue
        unstated = not homes[i] and not homes[j] and first.assembly_mark == second.assembly_mark
        reason = _doubt(first, second, gap)
        if reason == APART and unstated and (first.assembly_mark or not stated):
            if holes_line_up(first, second, gap):
                review.append(Review((first.id, second.id), HOLES))
            else:
                links.append((i, j))
        elif reason:
            review.append(Review((first.id, second.id), reason))

    groups: dict[str | int, list[Part]] = {}
    for part, home, cluster in zip(steel, homes, connected(len(steel), links).tolist(), strict=True):
        groups.setdefault(home or cluster, []).append(part)
    hardware: dict[str | int, list[Part]] = {}
    for part in structure.parts:
        if part.hardware:
            hardware.setdefault(part.assembly_id, []).append(part)
    placed = [_place(parts, hardware.get(key, [])) for key, parts in groups.items() if len(parts) > 1]

    assemblies = []
    for first_of_kind in group_alike(sorted(placed, key=lambda one: (not one.mark, natural_order(one.mark)))):
        own = tuple(part.seen_from(first_of_kind.frame) for part in first_of_kind.parts)
        joints, doubts = weld_up(own, gap)
        assembly = Assembly(first_of_kind.mark, own, tuple(joints), tuple(first_of_kind.copies))
        review += [
            Review(assembly.ids_in(copy, doubt.parts), doubt.reason) for copy in assembly.copies for doubt in doubts
        ]
        if assembly.joints:
            assemblies.append(assembly)
    assemblies = _marked(assemblies)
    assumed = any(ASSUMED in joint.notes for assembly in assemblies for joint in assembly.joints)
    notices = structure.notices + ((ASSUMED,) if assumed else ())
    return Job(structure.title, settings, structure.parts, tuple(assemblies), _once(review), structure.skipped, notices)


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
    mark = Counter(part.assembly_mark for part in parts).most_common(1)[0][0]
    return Placed(mark, [*sorted(parts, key=lambda part: -float(f"{part.solid.volume:.4g}")), *hardware])


def weld_up(parts: Sequence[Part], gap: float) -> tuple[list[Joint], list[Review]]:
    """The joints of one assembly, in its parts' own axes."""
    steel = [part for part in parts if not part.hardware]
    joints, review, held = [], [], []
    for i, j in near_each_other([part.solid.bounds for part in steel], max(gap, WIDEST_ROOT) + 0.1):
        pair = steel[i], steel[j]
        outcome = _join(pair, steel, gap)
        joints += [outcome.joint] if outcome.joint else []
        review += [Review((pair[0].id, pair[1].id), outcome.doubt)] if outcome.doubt else []
        held += [(i, j)] if outcome.joint or outcome.doubt == NOT_CUT else []
    held += [(i, j) for j in range(len(steel)) for i in range(j) if steel[i].bolts & steel[j].bolts]
    pieces = connected(len(steel), held).tolist()
    # A brush between parts that are both held elsewhere is no matter for review.
    loose = {part.id for part, piece in zip(steel, pieces, strict=True) if piece}
    review = [doubt for doubt in review if doubt.reason != NO_RUN or loose & set(doubt.parts)]
    for piece in range(1, max(pieces) + 1):
        ids = tuple(part.id for part, number in zip(steel, pieces, strict=True) if number == piece)
        review.append(Review(ids, LOOSE if len(ids) == 1 else SPLIT))
    return joints, review


@dataclass(frozen=True)
class _Outcome:
    joint: Joint | None = None
    doubt: str = ""


def _join(pair: tuple[Part, Part], parts: Sequence[Part], gap: float) -> _Outcome:
    first, second = pair
    if first.bolts & second.bolts:
        return _Outcome()
    if run_through(first.solid, second.solid, gap):
        return _Outcome(doubt=NOT_CUT)
    if not first.assembly_id and holes_line_up(first, second, gap):
        return _Outcome(doubt=HOLES)
    others = [part.solid for part in parts if part not in pair]
    meeting = meet(pair, others, gap)
    if meeting is None:
        return _Outcome(doubt=NEAR_MISS if _nearly_butted(pair, others) else "")
    if not meeting.lines:
        return _Outcome(doubt=NO_RUN)
    attached, support = pair[meeting.attached], pair[1 - meeting.attached]
    notes = [
        f"The grade of {part.label} is not known: {part.steel.name} is assumed." for part in pair if part.steel.assumed
    ]
    notes += [] if first.assembly_id else [ASSUMED]
    notes += [ENCLOSED] if meeting.enclosed else []
    joint = Joint("", (attached.id, support.id), (attached.steel, support.steel), meeting.lines, notes=tuple(notes))
    return _Outcome(joint, ENCLOSED if meeting.enclosed else LEFT_OPEN if meeting.left_open else "")


def _nearly_butted(pair: tuple[Part, Part], others: list[Solid]) -> bool:
    """Edge to edge, with nothing but air between."""
    meeting = meet(pair, others, WIDEST_ROOT)
    for line in meeting.lines if meeting else ():
        run = line.runs[0]
        if line.form == "butt" and run.length > 2 * SHORTEST_RUN:
            middle, step = run.stations(np.array([0.47]))
            between = middle + run.gap / 2 * run.normals[step] - line.thinner / 2 * run.outward[step]
            if not any(low < 0 < high for other in others for low, high in other.spans(between, run.normals[step])[0]):
                return True
    return False


def _marked(assemblies: list[Assembly]) -> list[Assembly]:
    """Give every distinct assembly a mark of its own: A1, A2 where it has none, and B3.2 for a second kind of B3."""
    taken = {copy.mark.casefold() for assembly in assemblies for copy in assembly.copies}
    used: set[str] = set()
    marked = []
    for assembly in assemblies:
        mark, number = assembly.mark, 1 if assembly.mark else 0
        while not mark or mark.casefold() in used or (mark != assembly.mark and mark.casefold() in taken):
            number += 1
            mark = f"{assembly.mark}.{number}" if assembly.mark else f"A{number}"
        used.add(mark.casefold())
        copies = tuple(replace(copy, mark=copy.mark or mark) for copy in assembly.copies)
        marked.append(replace(assembly, mark=mark, copies=copies))
    return marked


def _once(review: list[Review]) -> tuple[Review, ...]:
    return tuple({(frozenset(entry.parts), entry.reason): entry for entry in review}.values())
