"""`welds.json`: every joint of every assembly, in the model's coordinates."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from typing import Any

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import WORLD, Frame
from weldbim.model.calculation import Answer, Calculation
from weldbim.model.checks import Check
from weldbim.model.force_table import Trace
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joints import DesignedJoint
from weldbim.model.parts import Part
from weldbim.model.welds import Weld
from weldbim.write.review_list import review_records

FORMAT = 1
GREATEST_UTILISATION = 999.0  # stands for a demand where there is no capacity; JSON has no infinity


def job_record(job: Job) -> dict[str, Any]:
    drawn = {
        own.id: (part, assembly, instance)
        for assembly in job.assemblies
        if not assembly.site
        for instance in assembly.instances
        for own, part in zip(instance.parts, assembly.parts, strict=True)
    }
    shapes: dict[object, Solid] = {}
    parts = [_part(part, drawn.get(part.id), shapes) for part in job.parts]
    if job.part_marks:
        parts = [part | {"part_mark": job.part_marks.get(part["id"])} for part in parts]
    return {
        "format": FORMAT,
        "code": job.settings.code,
        "parts": [*parts, *_bare_parts(job)],
        "joints": [joint for assembly in job.assemblies for joint in _joints(assembly)],
        **review_records(job),
        "not_steel": [{"id": entry.id, "reason": entry.reason} for entry in job.not_steel],
        "notices": list(job.notices),
    }


def to_json(record: dict[str, Any]) -> str:
    """A line for each part and joint, so that two runs can be compared with a text diff."""

    value = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode

    def field(item: Any) -> str:
        return "[\n  " + ",\n  ".join(map(value, item)) + "\n ]" if isinstance(item, list) and item else value(item)

    return "{\n" + ",\n".join(f" {value(name)}: {field(item)}" for name, item in record.items()) + "\n}\n"


def _part(part: Part, drawn: tuple[Part, Assembly, Instance] | None, shapes: dict[object, Solid]) -> dict[str, Any]:
    """`shapes` has the first of each shape, so that each is measured once."""
    return {
        "id": part.id,
        "name": part.name,
        "mark": part.mark or (drawn[0].mark if drawn else ""),
        "assembly": drawn[2].mark if drawn else part.assembly_mark,
        "thickness": round(shapes.setdefault(part.solid.signature, part.solid).thickness, 2),
        "profile": part.profile,
        "grade": part.steel.name,
        "grade_assumed": part.steel.assumed,
        "hardware": part.hardware,
        "steel_guessed": bool(part.guess),
        "profile_measured": part.profile_measured,
    }


def _bare_parts(job: Job) -> list[dict[str, Any]]:
    """A group of typed lines has no solids, but its joint still names two parts."""
    return [
        {
            "id": part_id,
            "name": name,
            "mark": "",
            "assembly": assembly.mark,
            "thickness": round(thickness, 2),
            "profile": "",
        }
        | {"grade": steel.name, "grade_assumed": steel.assumed, "hardware": False}
        | {"steel_guessed": False, "profile_measured": False}
        for assembly in job.assemblies
        if not assembly.parts
        for joint in assembly.joints
        for part_id, name, thickness, steel in zip(
            joint.parts, ("attached part", "support"), joint.lines[0].thickness, joint.steels, strict=True
        )
    ]


def reported(value: float | None) -> float | None:
    return None if value is None else round(min(value, GREATEST_UTILISATION), 5)


def _joints(assembly: Assembly) -> Iterator[dict[str, Any]]:
    """Yield the joints of every instance. Checks that instances share are written out once, and then copied."""
    checks_of = cache(lambda joint: [_check(check) for check in joint.checks])
    for number, instance in enumerate(assembly.instances, 1):
        for joint in (one.in_instance(number - 1) for one in assembly.joints):
            checks = [check | {"values": dict(check["values"])} for check in checks_of(joint)]
            yield _joint(joint, assembly, instance, number=number, checks=checks)


def _joint(
    joint: DesignedJoint, assembly: Assembly, instance: Instance, *, number: int, checks: list[dict[str, Any]]
) -> dict[str, Any]:
    return {
        "name": joint.name + (f" ({number} of {len(assembly.instances)})" if len(assembly.instances) > 1 else ""),
        "parts": list(assembly.ids_in(instance, joint.parts)),
        "sheet": assembly.mark,
        "connection": joint.connection.kind,
        "status": joint.status,
        "utilisation": reported(joint.utilisation),
        "rating": {"N": joint.rating.tension, "V": joint.rating.shear, "M": joint.rating.moment},
        "welds": [_weld(weld, joint, instance) for weld in joint.welds],
        "checks": checks,
        "notes": [note.text for note in joint.notes],
        "not_checked": list(joint.connection.not_checked),
        "answers": {answer.name: _answer(answer) for answer in joint.answers},
        "group": joint.calculation and _group(joint.calculation, WORLD if joint.load_axes else instance.frame),
        "load_path": [{"source": trace.row.source, "path": trace.path} for trace in _traces(joint)],
    }


def _number(value: float) -> float:
    return float(f"{value:.9g}") + 0.0 if abs(value) > 1e-9 else 0.0


def _answer(answer: Answer) -> dict[str, Any]:
    required = None if answer.required is None else _number(answer.required)
    return {"value": _number(answer.value), "required": required, "governed_by": answer.governed_by}


def _traces(joint: DesignedJoint) -> tuple[Trace, ...]:
    return (
        joint.loads.traces[joint.calculation.case] if joint.calculation and joint.loads and joint.loads.traces else ()
    )


def _group(calculation: Calculation, frame: Frame) -> dict[str, Any]:
    return {
        "method": calculation.method,
        "length": _number(calculation.length),
        "area": _number(calculation.area),
        "centroid": [_number(value) for value in frame.to_world(calculation.centroid)],
        "inertia": [[_number(value) for value in row] for row in frame.axes.T @ calculation.inertia @ frame.axes],
        "actions": [_number(value) for value in (calculation.actions.reshape(2, 3) @ frame.axes).ravel()],
        "peak_force": _number(calculation.peak),
    }


def _weld(weld: Weld, joint: DesignedJoint, instance: Instance) -> dict[str, Any]:
    run, line = weld.run, joint.lines[weld.line]
    return {
        "mark": weld.mark,
        "type": weld.type,
        "leg": None if weld.leg is None else round(weld.leg, 4),
        "throat": round(weld.throat, 4),
        "length": round(weld.length, 2),
        "site": weld.site,
        "path": (instance.frame.to_world(run.path).round(3) + 0.0).tolist(),
        "line": weld.line,
        "side": weld.side,
        "opens_towards": ((run.opening[run.main] @ instance.frame.axes).round(4) + 0.0).tolist(),
        "angle": run.angle if run.kind == "corner" else 180.0,
        "angle_range": list(run.angle_range) if run.kind == "corner" else [180.0, 180.0],
        "gap": run.gap,
        "thickness": list(line.thickness if line.parts[0] == joint.parts[0] else line.thickness[::-1]),
        "all_round": run.closed,
        "governed_by": weld.governed_by,
        "effective_length": round(weld.counted_length, 2),
        "preparation": weld.preparation and asdict(weld.preparation),
        "skew_range": list(run.skew_range) if weld.preparation else None,
        "trim": round(run.trim, 1) or None,
        "intermittent": weld.intermittent_layout and asdict(weld.intermittent_layout),
        "fillet_over": weld.fillet_over or None,
        "cutout": run.cutout and {"width": run.cutout.width, "length": run.cutout.length, "radius": run.cutout.radius},
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "limit": check.limit,
        "clause": check.clause,
        "case": check.case,
        "utilisation": reported(check.utilisation),
        "title": check.title,
        "status": "fail" if check.fails else "warning" if check.exceeded else "pass",
        "demand": _number(check.demand),
        "capacity": _number(check.capacity),
        "unit": check.unit,
        "wall": check.wall or None,
        "values": {
            name: _number(value)
            for formula in (check.demand_formula, check.capacity_formula)
            for name, value in formula.inputs.items()
        },
    }
