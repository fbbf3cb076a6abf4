"""Following the rows of a force table to a job's joints."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from weldbim.connections.links import Links, Welded
from weldbim.connections.supports import Supports
from weldbim.loadpath.arriving import Arriving, arriving_at
from weldbim.loadpath.assign_rows import assign_rows
from weldbim.loadpath.chords import greatest_compression, is_on_a_tube
from weldbim.loadpath.end_rows import SPLICED, ends_without_welds, spliced_ends, with_minimum
from weldbim.loadpath.joint_rows import cases_on_joints
from weldbim.loadpath.load_table import load_table
from weldbim.loadpath.match_rows import Names
from weldbim.loadpath.trace import trace_forces
from weldbim.model.force_table import ForceTable, MinimumActions, unmatched
from weldbim.model.jobs import Job
from weldbim.model.joints import Joint, LoadedJoint
from weldbim.model.loads import ChordForces
from weldbim.model.reasons import Reason, ReviewItem

UNJOINED = {Reason.NOT_CUT, Reason.APART, Reason.NOT_MODELLED, Reason.NO_RUN}  # parts that meet, and have no joint


def apply_force_table(job: Job[Joint], table: ForceTable, minimum: MinimumActions | None) -> Job[LoadedJoint]:
    """Give each joint the cases that reach it, and list the rows that reach none."""
    links = Links(job)
    names, supports = Names(links, _drawn_marks(job)), Supports(links)
    assigned = assign_rows(table, names, supports)
    spliced = dict.fromkeys(spliced_ends(assigned.in_line, supports))
    rows = {end: own for end, own in assigned.at_ends.items() if end not in spliced}
    if minimum:
        rows = {end: with_minimum(supports.member(end[0]), own, minimum) for end, own in rows.items()}
    assigned = replace(assigned, at_ends=rows)
    routes = trace_forces(rows.keys(), supports, _unjoined(job))
    own_rows, no_joint = cases_on_joints(table.on_joints, names)
    arriving = {link: arriving_at(link, routes, assigned, own_rows.get(link, [])) for link in links.joints}

    @cache
    def stress_in(chord: str) -> float | None:
        along = assigned.along(chord)
        return greatest_compression(supports.member(chord), along.actions) if along else None

    for link, one in arriving.items():
        if one.cases and is_on_a_tube(link.joint):
            one.chord_stress = stress_in(link.ids[1])

    review = [ReviewItem(link.ids, note) for link, one in arriving.items() for note in one.for_review]
    review += [ReviewItem((part_id,), SPLICED.format(links.parts[part_id].label)) for part_id, _ in spliced]
    review += ends_without_welds(rows, routes.reached, supports)
    skipped, notices = unmatched([*assigned.unmatched, *no_joint], by_position=bool(assigned.lines))
    job = replace(
        job,
        review=(*job.review, *assigned.review, *review),
        skipped=job.skipped + skipped,
        notices=(*job.notices, *table.notices, *assigned.notices, *notices),
        member_map=tuple(assigned.lines),
    )
    return _with_arriving_loads(job, arriving)


def _drawn_marks(job: Job[Joint]) -> dict[str, str]:
    """Return, by id, the mark that the sheets give each part."""
    return {
        own.id: part.mark
        for assembly in job.assemblies
        for instance in assembly.instances
        for own, part in zip(instance.parts, assembly.parts, strict=True)
    }


def _unjoined(job: Job[Joint]) -> dict[str, set[str]]:
    """Return, for each part, those that it meets with no joint."""
    found: dict[str, set[str]] = defaultdict(set)
    for item in (item for item in job.review if item.note.kind in UNJOINED):
        for part_id in item.parts:
            found[part_id] |= set(item.parts) - {part_id}
    return found


def _with_arriving_loads(job: Job[Joint], arriving: Mapping[Welded, Arriving]) -> Job[LoadedJoint]:
    instances: dict[Joint, dict[Welded, Arriving]] = defaultdict(dict)
    for link, one in arriving.items():
        instances[link.joint][link] = one
    return job.with_assemblies(
        assembly.with_joints(_loaded(joint, instances[joint]) for joint in assembly.joints)
        for assembly in job.assemblies
    )


def _loaded(joint: Joint, instances: Mapping[Welded, Arriving]) -> LoadedJoint:
    """Return the joint with the cases of all its instances, turned into the assembly's own axes."""
    joint = joint.noting(*(note for one in instances.values() for note in (*one.notes, *one.for_review)))
    loads, instance_rows = load_table({link: one.cases for link, one in instances.items()})
    if loads is None:
        return joint.with_loads(None)
    stresses = [one.chord_stress for one in instances.values() if one.chord_stress is not None]
    return replace(
        joint.with_loads(loads),
        instance_rows=instance_rows,
        stiffened=any(one.stiffened for one in instances.values()),
        through=any(one.through for one in instances.values()),
        uniform=any(one.uniform for one in instances.values()),
        chord=ChordForces(max(stresses), ()) if stresses else None,
        doubts=tuple(dict.fromkeys(note for one in instances.values() if one.cases for note in one.for_review)),
    )
