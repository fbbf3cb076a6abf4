"""The short table that the command line prints."""

import math
from collections import Counter
from collections.abc import Iterator

from weldbim.model.calculation import Answer
from weldbim.model.checks import Check
from weldbim.model.jobs import Job
from weldbim.model.joints import DesignedJoint
from weldbim.model.reasons import Note, Reason
from weldbim.model.welds import Weld
from weldbim.units import INCH, System, in_words, inch_fraction, significant, usual_size

HEADINGS = ("Joint", "Weld", "Utilisation", "Connection", "Governs", "Status")
IN_SHORT = {
    Reason.SHARE_UNKNOWN: "its share of the force is not known",
    Reason.FORCES_MISSING: "some forces are missing",
    Reason.CASE_MISSING: "a load case is missing",
    Reason.OWN_ROWS: "its rows may leave out members' forces",
    Reason.ZERO_FORCES: "every force is zero",
    Reason.UNNAMED_CASE: "an arrow names no case",
    Reason.KIND_UNKNOWN: "its kind needs a row that names it",
    Reason.NOT_MEASURED: "a part could not be measured",
    Reason.OUT_OF_RANGE: "outside the formulas' range",
    Reason.GRADE: "a grade is not known",
}
SOME_UNLOADED = Note("Some of the like assemblies have no forces on this joint.", Reason.FORCES_MISSING)


def weld_words(weld: Weld, system: System) -> str:
    """Return a weld in words, such as `6 fillet` or `single V, throat 7.5`."""

    def size(value: float) -> str:
        return (
            inch_fraction(value)
            if system == "us" and abs(math.remainder(value, INCH / 16)) < 0.02
            else significant(value / usual_size(system, "length"), 3)
        )

    if weld.leg:
        return f"{size(weld.leg)} {weld.description}"
    return weld.description + ("" if weld.full_penetration or weld.filled else f", throat {size(weld.throat)}")


def answer_words(answer: Answer, system: System) -> str:
    """Return something that was found, with its value."""
    return (
        f"{answer.name} {in_words(answer.value, answer.kind, system) if answer.kind else significant(answer.value, 3)}"
    )


def check_words(check: Check) -> str:
    """Return a check's title, with its wall where it has one."""
    return f"{check.title} ({check.wall})" if check.wall else check.title


def governing_words(joint: DesignedJoint) -> str:
    """Name the check that governs a joint, or else what set the size of its welds."""
    if check := joint.governing:
        return f"{check_words(check)}, {check.clause}"
    return "; ".join(dict.fromkeys(weld.governed_by for weld in joint.welds))


def why_unchecked(joint: DesignedJoint) -> list[Note]:
    """Return every reason why a joint that forces reach has earned no pass. One that has no forces has none."""
    if joint.status != "unchecked":
        return []
    reasons = [note for one in (joint, *joint.by_instance) for note in (*one.doubts, *one.unproven)]
    if joint.loads is None:
        reasons += [note for note in joint.notes if note.kind in IN_SHORT]
    if any(one.loads is None for one in joint.by_instance):
        reasons.append(SOME_UNLOADED)
    return list(dict.fromkeys(reasons))


def short_reasons(joint: DesignedJoint) -> list[str]:
    """Return those reasons in a few words each."""
    return list(dict.fromkeys(IN_SHORT.get(note.kind, "a part or a weld is in doubt") for note in why_unchecked(joint)))


def verdict_words(joint: DesignedJoint) -> str:
    """Say in a few words why a joint that forces reach is unchecked. For any other, say what governs."""
    return f"Not proven: {why}" if (why := "; ".join(short_reasons(joint))) else governing_words(joint)


def has_ratio(check: Check) -> bool:
    """Tell whether a check's ratio means anything. That of a rule which is only met or broken does not."""
    return check.capacity > 0 and bool(check.unit or check.limit != "detailing")


def failure_words(joint: DesignedJoint) -> str:
    """Name the worst check of a joint that fails, with its ratio."""
    check = joint.governing
    assert check is not None
    return check_words(check) + (f", at a ratio of {check.utilisation:.3f}" if has_ratio(check) else "")


def joint_row(joint: DesignedJoint, system: System) -> tuple[str, ...]:
    """Return a joint's cells, in the order of `HEADINGS`."""
    welds = "; ".join(dict.fromkeys(weld_words(weld, system) for weld in joint.welds))
    used = "-" if joint.utilisation is None else f"{min(joint.utilisation, 999):.3f}"
    return joint.name, welds, used, joint.connection.kind, verdict_words(joint), joint.status


def joint_table(job: Job) -> str:
    """Return the table. Under a joint's row come what was found for it, and any warning."""
    system = job.settings.units or "metric"
    joints = [joint for assembly in job.assemblies for joint in assembly.joints]
    rows = [HEADINGS, *(joint_row(joint, system) for joint in joints)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row, joint in zip(rows, [None, *joints], strict=True):
        lines.append("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
        if joint and joint.spec.one_size:
            lines += [f"    {remark}" for remark in _remarks(joint, system)]
    return "\n".join(lines)


def _remarks(joint: DesignedJoint, system: System) -> Iterator[str]:
    found = [answer_words(answer, system) for answer in joint.answers if answer.name not in ("leg", "load factor")]
    warnings = [f"warning: {check.title.lower()}" for check in joint.checks if check.advisory and check.exceeded]
    if found or warnings:
        yield "; ".join(found + warnings)
    if joint.status == "fail":
        yield from (note.text for note in joint.notes if note.kind is Reason.NO_SOLUTION)


def totals(job: Job) -> str:
    """Return one line that counts the welds, the joints of each status, and what is left for a person."""
    joints = [
        joint.in_instance(number)
        for one in job.assemblies
        for number in range(len(one.instances))
        for joint in one.joints
    ]
    welds = [weld for joint in joints for weld in joint.welds]
    if welds:
        statuses = ", ".join(f"{count} {status}" for status, count in sorted(Counter(j.status for j in joints).items()))
        metres = sum(weld.length for weld in welds) / 1000
        found = f"Welds: {len(welds)}, {metres:.1f} m in all. Joints: {statuses}."
    else:
        found = "No welds found." if job.parts or job.skipped else "No welds: the input holds no steel."
    return f"{found} For review: {len(job.review_list.to_decide)}. Skipped: {len(job.skipped)}."
