"""Giving assemblies and welds the marks that they had in the last issue."""

import itertools
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldbim.design.numbering import assembly_marks, with_part_marks
from weldbim.geometry.proximity import near_points
from weldbim.geometry.vectors import WORLD, Bools, Floats, Frame, Ints, dot, floats, norm
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joints import Joint
from weldbim.model.revisions import History, IssuedAssembly, IssuedInstance
from weldbim.model.welds import Weld

SAME_PLACE = 3.0  # mm: a weld that has shifted by less has not moved
MOVED = 150.0  # mm: a weld between parts of the same marks that is further off is another weld
SAME_WAY = 0.5  # cosine: welds that open within 60° of each other are on the same side of their joint
COST_PLACES = 2  # decimals of a mm to which distances are compared, so that rounding noise breaks no tie

KEPT_NAME = (
    "The sheet '{}' keeps the name that it was issued under, though that is no longer read as a mark. "
    "Issue into a new folder to rename it."
)

_GIVEN_MARK = re.compile(r"p\d+")
_HALF_TURNS = 2 * WORLD.axes - 1  # the signs that half a turn about each axis gives to x, y and z


class _Welds(NamedTuple):
    """The welds of an assembly in one issue, with a row or an entry for each."""

    middles: Floats
    openings: Floats  # towards the welder
    part_ids: list[frozenset[str]]
    part_marks: list[frozenset[str]]


def place_of(weld: Weld) -> tuple[Floats, Floats]:
    """Return a weld's middle and the way that it opens, whatever point its path begins at."""
    run = weld.run
    shares = run.steps / run.steps.sum()
    return shares @ (run.path[:-1] + run.path[1:]) / 2, shares @ run.opening


def with_earlier_names(history: History, job: Job[Joint], shown: Mapping[str, str] | None = None) -> Job[Joint]:
    """Return the job with its assemblies and their parts marked as they were in the last issue.

    Marks that weldbim gave (A1, B3.2, p1) stay where they were, and one that has gone is not given again.
    `shown` has, by id, the part marks that this run has already settled on.
    """
    candidates = [
        ((evidence, job.assemblies[index].mark == mark, -index, mark), index, mark)
        for (index, mark), evidence in _evidence_of_same_assemblies(history, job.assemblies).items()
    ]
    given: set[str] = set()
    kept: dict[int, str] = {}
    stated = {assembly.family for assembly in job.assemblies}
    for _, index, mark in sorted(candidates, reverse=True):
        stated_for_another = mark in stated and mark != job.assemblies[index].family
        if index not in kept and mark not in given and not stated_for_another:
            kept[index] = mark
            given.add(mark)
    marked = assembly_marks(job.assemblies, kept, history.assemblies.keys())
    odd = [mark for index, mark in sorted(kept.items()) if history.assemblies[mark].family != marked[index].family]
    assemblies = (_with_earlier_part_marks(history.assemblies.get(one.mark), one, shown or {}) for one in marked)
    return replace(job, assemblies=tuple(assemblies), notices=(*job.notices, *map(KEPT_NAME.format, odd)))


def _unused_marks(assembly: Assembly[Joint]) -> set[str]:
    """Return the placeholders in the model that an earlier issue may have taken for the assembly's mark."""
    parts = [part for instance in assembly.instances for part in instance.parts]
    unused = {mark for part in parts for mark in (part.unused_assembly_mark, part.unused_mark)} - {""}
    if assembly.site:  # its mark is made of those of its two parts
        first, second = (
            {part.unused_assembly_mark, part.assembly_mark, part.unused_mark, part.label} - {""}
            for part in assembly.instances[0].parts
        )
        return {f"{one}+{other}" for one in first for other in second}
    return unused


def _with_earlier_part_marks(
    old: IssuedAssembly | None, new: Assembly[Joint], shown: Mapping[str, str]
) -> Assembly[Joint]:
    """Mark the unmarked parts as they were: by their GlobalIds, or else in their order if there are as many."""
    old = old or IssuedAssembly(taken=0)
    was = {part_id: mark for copy in old.copies for part_id, mark in zip(copy.ids, old.part_marks, strict=False)}
    kept = {
        drawn.id: was[part.id]
        for instance in new.instances
        for drawn, part in zip(new.parts, instance.parts, strict=True)
        if part.id in was
    }
    if not kept and len(old.part_marks) == len(new.parts):
        kept = {part.id: mark for part, mark in zip(new.parts, old.part_marks, strict=True)}
    retired = old.part_marks if kept else ()
    kept |= {part.id: shown[part.id] for part in new.parts if part.id in shown and not new.site}
    return with_part_marks(new, {at: mark for at, mark in kept.items() if _GIVEN_MARK.fullmatch(mark)}, retired)


def _evidence_of_same_assemblies(
    history: History, assemblies: Sequence[Assembly[Joint]]
) -> dict[tuple[int, str], tuple[int, int]]:
    """Count the GlobalIds that a new assembly and an old one share, and the old instances that stand in its places.

    The counts are by the new one's index and the old one's mark, for those that could be the same.
    """
    issued = history.assemblies
    families = [{new.family, *_unused_marks(new)} for new in assemblies]
    shared, placed = _shared_ids(history, assemblies, families), _shared_places(history, assemblies, families)
    same_mark = [(index, new.family) for index, new in enumerate(assemblies) if new.family and new.family in issued]
    same_mark = [(index, mark) for index, mark in same_mark if issued[mark].family == mark]
    return {
        (index, mark): (shared[index, mark], placed[index, mark])
        for index, mark in (*shared, *placed, *same_mark)
        if issued[mark].family in families[index]
    }


def _shared_ids(
    history: History, assemblies: Sequence[Assembly[Joint]], families: Sequence[set[str | None]]
) -> Counter[tuple[int, str]]:
    marks_with: dict[tuple[str, str | None], list[str]] = {}
    for mark, old in history.assemblies.items():
        for part_id in (part_id for instance in old.copies for part_id in instance.ids):
            marks_with.setdefault((part_id, old.family), []).append(mark)
    return Counter(
        (index, mark)
        for index, new in enumerate(assemblies)
        for key in itertools.product({part.id for one in new.instances for part in one.parts}, families[index])
        for mark in marks_with.get(key, ())
    )


def _shared_places(
    history: History, assemblies: Sequence[Assembly[Joint]], families: Sequence[set[str | None]]
) -> Counter[tuple[int, str]]:
    issued: dict[str | None, list[tuple[str, IssuedInstance]]] = {}
    for mark, old in history.assemblies.items():
        issued.setdefault(old.family, []).extend((mark, instance) for instance in old.copies)
    present: dict[str | None, list[tuple[int, Instance]]] = {}
    for index, new in enumerate(assemblies):
        for family in families[index]:
            present.setdefault(family, []).extend((index, instance) for instance in new.instances)
    counts: Counter[tuple[int, str]] = Counter()
    for family in issued.keys() & present.keys():
        was, now = issued[family], present[family]
        pairs = near_points(floats([one.origin for _, one in was]), floats([one.frame.origin for _, one in now]), MOVED)
        counts.update((index, was[at][0]) for at, index in {(at, now[other][0]) for at, other in pairs.tolist()})
    return counts


def with_earlier_marks(history: History, assembly: Assembly) -> tuple[Assembly, int]:
    """Return the assembly with its welds marked as in the last issue, and the last weld number that it ever used.

    A weld that is new has no mark.
    """
    old = history.assemblies.get(assembly.mark)
    welds = [weld for joint in assembly.joints for weld in joint.welds]
    if old is None or not old.welds or not welds:
        return assembly, old.taken if old else 0
    before, after = _same_instance(old, assembly)
    now = _present_welds(assembly, after)
    was = _issued_welds(old, before, after.frame, now.middles)
    kept = {welds[new]: old.welds[issued].mark for new, issued in _match_welds(now, was).items()}
    joints = (
        replace(joint, welds=tuple(replace(weld, mark=kept.get(weld, "")) for weld in joint.welds))
        for joint in assembly.joints
    )
    return replace(assembly, joints=tuple(joints)), old.taken


def _present_welds(assembly: Assembly, instance: Instance) -> _Welds:
    places = [place_of(weld) for joint in assembly.joints for weld in joint.welds]
    parts = [joint.parts for joint in assembly.joints for _ in joint.welds]
    return _Welds(
        middles=np.array([middle for middle, _ in places]),
        openings=np.array([opening for _, opening in places]),
        part_ids=[frozenset(assembly.ids_in(instance, joined)) for joined in parts],
        part_marks=[frozenset(assembly.marks(joined)) for joined in parts],
    )


def _issued_welds(old: IssuedAssembly, instance: IssuedInstance, frame: Frame, new_middles: Floats) -> _Welds:
    middles, openings = _in_new_axes(old, instance, frame, new_middles)
    return _Welds(
        middles=middles,
        openings=openings,
        part_ids=[frozenset(instance.ids[index] for index in weld.parts) for weld in old.welds],
        part_marks=[frozenset(old.part_marks[index] for index in weld.parts) for weld in old.welds],
    )


def _match_welds(now: _Welds, was: _Welds) -> dict[int, int]:
    """Return the index that each weld had: by GlobalIds, then by part marks and position, then by position alone."""
    pairs, same_ids = _possible_pairs(now, was)
    new, old = pairs.T
    apart = norm(now.middles[new] - was.middles[old])
    apart_in_joint = norm(_from_joint_middles(now)[new] - _from_joint_middles(was)[old])
    same_side = dot(now.openings[new], was.openings[old]) > SAME_WAY * norm(now.openings[new]) * norm(was.openings[old])
    same_marks = np.array([now.part_marks[one] == was.part_marks[other] for one, other in pairs.tolist()], dtype=bool)
    ids_changed = ~same_ids
    passes = (
        (same_ids & same_side & (apart < SAME_PLACE), apart),
        (same_ids & same_side, apart_in_joint),
        (same_ids & (apart < MOVED), apart),
        (ids_changed & same_marks & same_side & (apart < MOVED), apart),
        (ids_changed & same_side & (apart < SAME_PLACE), apart),
    )
    # The nearest pair is taken first, so a weld that has not moved keeps its mark. scipy's linear_sum_assignment makes
    # the most pairs instead: in each of 1,000 random rows of six welds that lost one at one end and gained one at the
    # other, it re-marked welds that had not moved. With those settled first it is better only among welds that have
    # all moved (36 rows in 1,000 mismatched, against 75), and scipy 1.17 takes 143 MB and 0.4 s to import.
    matches: dict[int, int] = {}
    taken: set[int] = set()
    for allowed, cost in passes:
        for present, issued in pairs[allowed][np.argsort(cost[allowed].round(COST_PLACES), kind="stable")].tolist():
            if present not in matches and issued not in taken:
                matches[present] = issued
                taken.add(issued)
    return matches


def _possible_pairs(now: _Welds, was: _Welds) -> tuple[Ints, Bools]:
    """Return, in order, each present weld with each issued one that it could be; and whether their ids are the same.

    Where both sets of parts are still known by their ids, a weld of one is never taken for a weld of the other.
    """
    present, issued = _by_joint(now), _by_joint(was)
    same = {pair for ids, own in present.items() for pair in itertools.product(own, issued.get(ids, ()))}
    new = [index for index, ids in enumerate(now.part_ids) if ids not in issued]
    old = [index for index, ids in enumerate(was.part_ids) if ids not in present]
    near = [(new[i], old[j]) for i, j in near_points(now.middles[new], was.middles[old], MOVED).tolist()]
    pairs = sorted([*same, *near])
    return np.array(pairs, dtype=np.int64).reshape(-1, 2), np.array([pair in same for pair in pairs], dtype=bool)


def _same_instance(old: IssuedAssembly, new: Assembly[Joint]) -> tuple[IssuedInstance, Instance]:
    """Return one instance as it was and as it is, found by its GlobalIds or else by where it stands."""
    instance_of = {part.id: instance for instance in new.instances for part in instance.parts}
    for before in old.copies:
        for part_id in before.ids:
            if part_id in instance_of:
                return before, instance_of[part_id]
    origins = np.array([instance.frame.origin for instance in new.instances])
    apart = norm(floats([instance.origin for instance in old.copies])[:, None] - origins)
    first, second = np.unravel_index(np.argmin(apart), apart.shape)
    return old.copies[first], new.instances[second]


def _in_new_axes(
    old: IssuedAssembly, before: IssuedInstance, frame: Frame, new_middles: Floats
) -> tuple[Floats, Floats]:
    """Return the old welds' middles and openings in the new axes.

    They are put as they stood in the building; or, if more then agree, as they lay on the assembly, either way round.
    """
    middles, openings = floats([weld.at for weld in old.welds]), floats([weld.opens for weld in old.welds])
    stood = Frame(floats(before.origin), floats(before.axes))
    trials = [(frame.to_local(stood.to_world(middles)), openings @ stood.axes @ frame.axes.T), (middles, openings)]
    trials += [(middles * signs, openings * signs) for signs in _HALF_TURNS]
    return max(trials, key=lambda trial: _count_unmoved(new_middles, trial[0]))


def _count_unmoved(new_middles: Floats, old_middles: Floats) -> int:
    return len(set(near_points(new_middles, old_middles, SAME_PLACE)[:, 0].tolist()))


def _by_joint(welds: _Welds) -> dict[frozenset[str], list[int]]:
    """Return the indices of the welds, by the ids of the parts that they join."""
    found: dict[frozenset[str], list[int]] = {}
    for index, ids in enumerate(welds.part_ids):
        found.setdefault(ids, []).append(index)
    return found


def _from_joint_middles(welds: _Welds) -> Floats:
    """Return each weld's middle, measured from the middle of its own joint."""
    middles = welds.middles.copy()
    for own in _by_joint(welds).values():
        middles[own] -= middles[own].mean(axis=0)
    return middles
