"""The short table that the command line prints."""

from collections import Counter

from weldbim.model.joints import Job, Joint
from weldbim.model.units import figure

HEADINGS = ("Joint", "Weld", "Utilisation", "Governs", "Status")


def joint_row(joint: Joint) -> tuple[str, ...]:
    sizes = (f"{figure(weld.leg, 2)} {weld.description}" if weld.leg else weld.description for weld in joint.welds)
    check = joint.governing
    governs = (
        f"{check.title}, {check.clause}" if check else "; ".join(dict.fromkeys(w.governed_by for w in joint.welds))
    )
    used = "-" if joint.utilisation is None else f"{min(joint.utilisation, 999):.3f}"
    return joint.name, ", ".join(dict.fromkeys(sizes)), used, governs, joint.status


def joint_table(job: Job) -> str:
    rows = [HEADINGS, *(joint_row(joint) for assembly in job.assemblies for joint in assembly.joints)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    )


def totals(job: Job) -> str:
    joints = [joint for assembly in job.assemblies for joint in assembly.joints * len(assembly.copies)]
    welds = [weld for joint in joints for weld in joint.welds]
    if welds:
        statuses = ", ".join(f"{count} {status}" for status, count in sorted(Counter(j.status for j in joints).items()))
        metres = sum(weld.length for weld in welds) / 1000
        found = f"Welds: {len(welds)}, {metres:.1f} m in all. Joints: {statuses}."
    else:
        found = "No welds found." if job.parts else "No welds: the input holds no steel."
    return f"{found} For review: {len(job.review)}. Skipped: {len(job.skipped)}."
