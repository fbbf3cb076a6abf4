"""Designing every joint of a job."""

from dataclasses import replace

from weldbim.design.basis import NO_LEGAL_FILLET
from weldbim.design.marks import with_part_marks, with_weld_marks
from weldbim.design.sizing import design_joint
from weldbim.model.joints import Job, Joint, Review


def design_job(job: Job) -> Job:
    assemblies = []
    review = list(job.review)
    for assembly in job.assemblies:
        joints = tuple(design_joint(joint, job.settings) for joint in assembly.joints)
        assembly = with_weld_marks(with_part_marks(replace(assembly, joints=joints)))
        assemblies.append(assembly)
        for joint in assembly.joints:
            if doubt := _doubt(joint):
                review += [Review(assembly.ids_in(copy, joint.parts), doubt) for copy in assembly.copies]
    return replace(job, assemblies=tuple(assemblies), review=tuple(review))


def _doubt(joint: Joint) -> str:
    if any(weld.governed_by == NO_LEGAL_FILLET for weld in joint.welds):
        worst = max(
            (check for check in joint.checks if check.limit == "detailing"), key=lambda check: check.utilisation
        )
        return f"No fillet meets every rule here ({worst.title.lower()}, {worst.clause}): the nearest size is drawn."
    if any(line.form == "lap" and line.runs[0].kind == "seam" for line in joint.lines):
        return "The parts lie flush on each other, with no corner for a fillet: their edges are given a groove weld."
    return ""
