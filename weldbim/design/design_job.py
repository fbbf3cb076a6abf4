"""Sizing every joint of a job, and then marking its welds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from weldbim.design.checks.joint import checked, checked_in_groups
from weldbim.design.codes import Code, find_code
from weldbim.design.numbering import with_weld_marks
from weldbim.design.review import HELPED, doubts_from_review, reasons_for_review
from weldbim.design.sizing.few_legs import with_few_legs
from weldbim.design.sizing.joint import design_joint
from weldbim.design.weld_overrides import unused_overrides, with_weld_overrides
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import DesignedJoint, LoadedJoint
from weldbim.model.parallel_map import Each
from weldbim.model.reasons import Note, ReviewItem
from weldbim.model.settings import Settings

Marking = Callable[[Assembly], tuple[Assembly, int]]  # gives welds their earlier marks, and tells the last one used


def size_job(job: Job[LoadedJoint], each: Each) -> Job:
    """Size every joint."""

    def size_assembly(assembly: Assembly[LoadedJoint]) -> list[DesignedJoint]:
        return with_few_legs([size_joint(joint, job.settings) for joint in assembly.joints], job.settings)

    sized = each(size_assembly, job.assemblies)
    return job.with_assemblies(
        assembly.with_joints(joints) for assembly, joints in zip(job.assemblies, sized, strict=True)
    )


def size_joint(joint: LoadedJoint, settings: Settings) -> DesignedJoint:
    """Size one joint for all the instances of its assembly. One that an override removes gets no welds."""
    if joint.removed:
        return joint.with_welds(())
    sized = design_joint(joint, settings)
    if joint.loads is None:
        return sized
    overloaded = any(check.fails and check.limit != "detailing" for check in sized.checks)
    if overloaded and joint.stiffened and not (joint.specified or joint.override):
        return design_joint(replace(joint, loads=None, instance_rows=(), doubts=()).noting(HELPED), settings)
    # An instance with no forces needs the size that it would have alone, and so does a joint that may have more.
    if joint.doubts or not all(map(len, joint.instance_rows)):
        plain = design_joint(replace(joint, loads=None), settings)
        loaded = checked(replace(plain, loads=joint.loads), plain.welds, find_code(settings.code))
        return sized if any(check.fails and check.limit == "weld" for check in loaded.checks) else loaded
    return sized


def finish_job(job: Job, earlier: Marking) -> Job:
    """Mark every weld, apply the overrides that name a weld by its mark, and list what is for review."""
    settings, code = job.settings, find_code(job.settings.code)
    assemblies, review, before_overrides = [], list(job.review), []
    doubts = doubts_from_review(job)
    for assembly in job.assemblies:
        removed = [replace(joint, welds=()) for joint in assembly.joints if joint.removed]
        assembly, taken = earlier(assembly.with_joints(joint for joint in assembly.joints if not joint.removed))
        marked = with_weld_marks(assembly, taken)
        before_overrides.append(marked)
        joints = [with_weld_overrides(joint, marked, settings, code) for joint in marked.joints]
        joints = [_with_doubts(joint, doubts(assembly, joint)) for joint in joints]
        review += _review_items(assembly, [*joints, *removed], code)
        if welded := [joint for joint in joints if joint.welds]:
            assembly = with_weld_marks(assembly.with_joints(welded), max(taken, _last_weld_number(marked)))
            assemblies.append(assembly.with_joints(_checked_by_instance(joint, code) for joint in assembly.joints))
    return replace(
        job,
        assemblies=tuple(assemblies),
        review=tuple(review),
        notices=settings.notices + job.notices + unused_overrides(settings, job.assemblies, before_overrides),
        before_overrides=tuple(before_overrides),
    )


def _with_doubts(joint: DesignedJoint, doubts: tuple[Note, ...]) -> DesignedJoint:
    """Keep a joint from passing beside a doubt, and give every reason why it does not among its notes."""
    return replace(joint, doubts=tuple(dict.fromkeys(joint.doubts + doubts))).noting(*doubts, *joint.unproven)


def _last_weld_number(assembly: Assembly) -> int:
    return max((weld.number for joint in assembly.joints for weld in joint.welds), default=0)


def _review_items(assembly: Assembly, joints: Sequence[DesignedJoint], code: Code) -> Iterator[ReviewItem]:
    for joint in joints:
        for note in reasons_for_review(joint, code):
            for instance in assembly.instances:
                yield ReviewItem(assembly.ids_in(instance, joint.parts), note)


def _checked_by_instance(joint: DesignedJoint, code: Code) -> DesignedJoint:
    """Where the instances of an assembly have different loads, check the joint under each one's own."""
    distinct = {rows.tobytes(): rows for rows in joint.instance_rows}
    if len(distinct) < 2 or joint.loads is None:
        return joint
    loaded = {key: rows for key, rows in distinct.items() if len(rows)}
    own = dict(zip(loaded, checked_in_groups(joint, list(loaded.values()), code), strict=True))
    own |= {key: checked(replace(joint, loads=None), joint.welds, code) for key in distinct.keys() - loaded.keys()}
    return replace(joint, by_instance=tuple(own[rows.tobytes()] for rows in joint.instance_rows))
