"""Designing every joint of a job."""

from dataclasses import replace

from weldbim.design.checking import NO_LEGAL_FILLET
from weldbim.design.codes import Code, find_code
from weldbim.design.limits import detailing
from weldbim.design.marks import with_part_marks, with_weld_marks
from weldbim.design.sizing import design_joint
from weldbim.model.joints import Job, Joint, Review


def design_job(job: Job) -> Job:
    """Size what has no welds yet, then mark everything."""
    assemblies = []
    review = list(job.review)
    for assembly in job.assemblies:
        joints = tuple(joint if joint.welds else design_joint(joint, job.settings) for joint in assembly.joints)
        assembly = with_weld_marks(with_part_marks(replace(assembly, joints=joints)))
        assemblies.append(assembly)
        for joint in assembly.joints:
            if doubt := _doubt(joint, find_code(job.settings.code)):
                review += [Review(assembly.ids_in(copy, joint.parts), doubt) for copy in assembly.copies]
    return replace(job, assemblies=tuple(assemblies), review=tuple(review), notices=job.settings.notices + job.notices)


def _doubt(joint: Joint, code: Code) -> str:
    excused = [weld for weld in joint.welds if weld.governed_by == NO_LEGAL_FILLET]
    if broken := [check for weld in excused for check in detailing(joint, weld, code) if check.fails]:
        worst = max(broken, key=lambda check: check.utilisation)
        return f"No fillet meets every rule here ({worst.title.lower()}, {worst.clause}): the nearest size is drawn."
    if any(line.form == "lap" and line.runs[0].kind == "seam" for line in joint.lines):
        return "The parts lie flush on each other, with no corner for a fillet: their edges are given a groove weld."
    return ""
