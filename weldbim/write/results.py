"""`welds.json`: every joint of every assembly, in the model's coordinates."""

import json
from typing import Any

from weldbim.model.checks import Check
from weldbim.model.joints import Assembly, Copy, Job, Joint
from weldbim.model.parts import Part
from weldbim.model.welds import Weld

FORMAT = 1
GREATEST_UTILISATION = 999.0  # stands for a demand where there is no capacity; JSON has no infinity


def job_record(job: Job) -> dict[str, Any]:
    drawn = {
        own.id: (part, assembly, copy)
        for assembly in job.assemblies
        for copy in assembly.copies
        for own, part in zip(copy.parts, assembly.parts, strict=True)
    }
    return {
        "format": FORMAT,
        "code": job.settings.code,
        "parts": [_part(part, drawn.get(part.id)) for part in job.parts],
        "joints": [
            _joint(joint, assembly, copy, number)
            for assembly in job.assemblies
            for number, copy in enumerate(assembly.copies, 1)
            for joint in assembly.joints
        ],
        "review": [{"parts": list(entry.parts), "reason": entry.reason} for entry in job.review],
        "skipped": [{"id": entry.id, "reason": entry.reason} for entry in job.skipped],
        "notices": list(job.notices),
    }


def to_json(record: dict[str, Any]) -> str:
    """A line for each part and joint, so that two runs can be compared with a text diff."""

    def value(item: Any) -> str:
        return json.dumps(item, ensure_ascii=False, allow_nan=False)

    def field(item: Any) -> str:
        return "[\n  " + ",\n  ".join(map(value, item)) + "\n ]" if isinstance(item, list) and item else value(item)

    return "{\n" + ",\n".join(f" {value(name)}: {field(item)}" for name, item in record.items()) + "\n}\n"


def _part(part: Part, drawn: tuple[Part, Assembly, Copy] | None) -> dict[str, Any]:
    return {
        "id": part.id,
        "name": part.name,
        "mark": part.mark or (drawn[0].mark if drawn else ""),
        "assembly": drawn[2].mark if drawn else part.assembly_mark,
        "thickness": round((drawn[0] if drawn else part).solid.thickness, 2),
        "profile": part.profile,
        "grade": part.steel.name,
        "grade_assumed": part.steel.assumed,
        "hardware": part.hardware,
    }


def _utilisation(value: float | None) -> float | None:
    return None if value is None else round(min(value, GREATEST_UTILISATION), 5)


def _joint(joint: Joint, assembly: Assembly, copy: Copy, number: int) -> dict[str, Any]:
    return {
        "name": joint.name + (f" ({number} of {len(assembly.copies)})" if len(assembly.copies) > 1 else ""),
        "parts": list(assembly.ids_in(copy, joint.parts)),
        "sheet": assembly.mark,
        "status": joint.status,
        "utilisation": _utilisation(joint.utilisation),
        "welds": [_weld(weld, joint, copy) for weld in joint.welds],
        "checks": [_check(check) for check in joint.checks],
        "notes": list(joint.notes),
    }


def _weld(weld: Weld, joint: Joint, copy: Copy) -> dict[str, Any]:
    run, line = weld.run, joint.lines[weld.line]
    return {
        "mark": weld.mark,
        "type": weld.type,
        "leg": None if weld.leg is None else round(weld.leg, 4),
        "throat": round(weld.throat, 4),
        "length": round(weld.length, 2),
        "site": weld.site,
        "path": (copy.frame.to_world(run.path).round(3) + 0.0).tolist(),
        "line": weld.line,
        "side": weld.side,
        "opens_towards": ((run.opening[run.main] @ copy.frame.axes).round(4) + 0.0).tolist(),
        "angle": run.angle if run.kind == "corner" else 180.0,
        "gap": run.gap,
        "thickness": list(line.thickness if line.parts[0] == joint.parts[0] else line.thickness[::-1]),
        "all_round": run.closed,
        "governed_by": weld.governed_by,
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "limit": check.limit,
        "clause": check.clause,
        "case": check.case,
        "utilisation": _utilisation(check.utilisation),
        "title": check.title,
        "status": "fail" if check.fails else "warning" if check.exceeded else "pass",
    }
