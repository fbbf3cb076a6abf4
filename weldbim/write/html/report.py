"""`report.html`: the calculations, on one page that needs no other file. It prints values and computes none."""

from collections.abc import Sequence

import numpy as np

from weldbim.design.codes import find_code
from weldbim.draft.annotation.callouts import like_joints, short_marks
from weldbim.draft.paper.shapes import Sheet
from weldbim.draft.picture.joint import draw_picture
from weldbim.model.force_table import Trace
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import DesignedJoint
from weldbim.model.welds import Weld
from weldbim.write.html.attention import failures, unchecked_by_reason
from weldbim.write.html.connections import grouped_checks, sharing_words, slack_stretches, wall_sharing
from weldbim.write.html.formulas import Figures, names_in
from weldbim.write.html.group_plot import critical_point, group_plot
from weldbim.write.html.joint_picture import picture_svg
from weldbim.write.html.render import render_page
from weldbim.write.review_list import by_reason, review_records
from weldbim.write.summary import (
    check_words,
    failure_words,
    has_ratio,
    totals,
    verdict_words,
    weld_words,
    why_unchecked,
)
from weldbim.write.svg import shapes_svg

MOST_CASES = 12  # that are listed, beside those that govern
MOST_PICTURES = 150  # each takes about 30 ms and 5 kB, so in a large job only the worst joints get one
MOST_UNFOLDED = 12  # joints under one reason in the summary; a longer list opens with a click
_FIRST = {"fail": 0, "unchecked": 2, "pass": 1}
_ANSWER_UNITS = {"length": "mm", "force": "kN", "moment": "kN m", None: ""}


def report_html(job: Job, sheets: Sequence[Sheet]) -> bytes:
    """Return the page, with these sheets shown above their assemblies' calculations."""
    figures, code = Figures(job.settings.units or "metric"), find_code(job.settings.code)
    groups = [(assembly, _distinct(assembly)) for assembly in job.assemblies]
    numbered = [(assembly, joints) for assembly, distinct in groups for joints in distinct]
    ranked = sorted(numbered, key=lambda entry: (_FIRST[entry[1][0].status], -(entry[1][0].utilisation or 0)))
    return render_page(
        "report.html",
        job=job,
        code=code.TITLE,
        default_electrode=code.DEFAULT_ELECTRODE,
        totals=totals(job),
        f=figures,
        groups=groups,
        anchors={joints[0]: f"joint-{number}" for number, (_, joints) in enumerate(numbered, 1)},
        named={joint.name: joints[0] for _, joints in numbered for joint in joints},
        ranked=ranked,
        failures=failures(ranked),
        unchecked=unchecked_by_reason(ranked),
        most_unfolded=MOST_UNFOLDED,
        pictured=_pictured(ranked),
        lists={name: by_reason(records) for name, records in review_records(job).items() if name != "skipped"},
        drawings={
            assembly: [shapes_svg(one.shapes, one.size) for one in sheets if one.assembly == assembly.mark]
            for assembly in job.assemblies
        },
        names=names_in([check for _, joints in numbered for check in joints[0].checks]),
        weld_words=lambda joint: "; ".join(dict.fromkeys(weld_words(weld, figures.system) for weld in joint.welds)),
        weld_rows=_weld_rows,
        governs=verdict_words,
        check_words=check_words,
        failure_words=failure_words,
        has_ratio=has_ratio,
        why_unchecked=why_unchecked,
        wall_sharing=lambda joint: wall_sharing(joint, code),
        sharing_words=sharing_words,
        slack_stretches=slack_stretches,
        critical_point=critical_point,
        case_name=_case_name,
        grouped=grouped_checks,
        picture=lambda assembly, joint: picture_svg(draw_picture(assembly, joint, _governing_row(joint)), figures),
        governing_row=_governing_row,
        answer_units=_ANSWER_UNITS,
        cases=_cases,
        sources=_sources,
        plot=lambda joint, slack: group_plot(joint, joint.calculation, figures, slack),
        stated=lambda point: not np.isnan(point).all(),
    )


def _pictured(ranked: list[tuple[Assembly, list[DesignedJoint]]]) -> set[DesignedJoint]:
    """Return the first joints that have forces and real parts."""
    loaded = [joints[0] for assembly, joints in ranked if joints[0].calculation and assembly.marks(joints[0].parts)]
    return set(loaded[:MOST_PICTURES])


def _distinct(assembly: Assembly) -> list[list[DesignedJoint]]:
    """Group the like joints that share a calculation: those with no forces, of one kind, and with the same doubts."""
    groups: dict[object, list[DesignedJoint]] = {}
    for number, joints in enumerate(like_joints(assembly)):
        for joint in joints:
            key = joint if joint.loads else (number, joint.connection.kind, *why_unchecked(joint))
            groups.setdefault(key, []).append(joint)
    return list(groups.values())


def _weld_rows(joints: list[DesignedJoint]) -> list[tuple[str, Weld, int, tuple[float, float]]]:
    alike: dict[object, list[Weld]] = {}
    thickness: dict[object, tuple[float, float]] = {}
    for joint in joints:
        for weld in joint.welds:
            line = joint.lines[weld.line]
            key = weld.section, round(weld.length), line.thickness
            alike.setdefault(key, []).append(weld)
            thickness[key] = line.thickness if line.parts == joint.parts else line.thickness[::-1]
    return [(short_marks(welds), welds[0], len(welds), thickness[key]) for key, welds in alike.items()]


def _governing_row(joint: DesignedJoint) -> int:
    """Return the row of the loads for the check that governs; or, if that has no case, for the welds."""
    assert joint.calculation is not None
    return joint.governing.row if joint.governing and joint.governing.case else joint.calculation.case


def _case_name(joint: DesignedJoint, row: int) -> str:
    """Name a row of the loads. Where a case has several, as when signs are tried both ways, they are numbered."""
    assert joint.loads is not None
    names = joint.loads.names
    return f"{names[row]} ({names[: row + 1].count(names[row])})" if names.count(names[row]) > 1 else names[row]


def _cases(joint: DesignedJoint) -> list[int]:
    """Return the rows that govern, and one row of each of the first cases."""
    assert joint.loads is not None
    names, governing = joint.loads.names, {check.row for check in joint.checks if check.case}
    shown = {names[row] for row in governing}
    first = list(dict(zip(names[::-1], range(len(names) - 1, -1, -1), strict=True)).values())
    return sorted(governing | {row for row in sorted(first)[:MOST_CASES] if names[row] not in shown})


def _sources(joint: DesignedJoint) -> list[Trace]:
    assert joint.loads is not None
    traces = (trace for row in _cases(joint) for trace in joint.loads.traces[row]) if joint.loads.traces else ()
    return list({(trace.row, trace.path): trace for trace in traces}.values())
