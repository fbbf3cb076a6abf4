"""Naming joints and numbering welds, so that like welds get consecutive marks."""

from dataclasses import replace

import numpy as np

from weldbim.model.joints import Assembly, Joint
from weldbim.model.naming import natural_order


def with_part_marks(assembly: Assembly) -> Assembly:
    """Give each unmarked part a mark, shared by parts of one shape, and part a mark that two shapes share."""
    taken = {part.mark for part in assembly.parts}
    marks: dict[tuple[object, ...], str] = {}
    parts = []
    for part in assembly.parts:
        shape = (part.mark, part.steel.name, f"{part.solid.volume:.3g}", f"{part.solid.area:.3g}")
        if shape not in marks:
            mark, number = part.mark, int(bool(part.mark))
            while not mark or mark in marks.values() or (mark != part.mark and mark in taken):
                number += 1
                mark = f"{part.mark}.{number}" if part.mark else f"p{number}"
            marks[shape] = mark
        parts.append(replace(part, mark=marks[shape]))
    return replace(assembly, parts=tuple(parts))


def with_weld_marks(assembly: Assembly) -> Assembly:
    def pair(joint: Joint) -> tuple[str, ...]:
        return assembly.marks(joint.parts)

    def order(joint: Joint) -> tuple[object, ...]:
        place = np.mean([run.path.mean(axis=0) for line in joint.lines for run in line.runs], axis=0)
        return [natural_order(mark) for mark in pair(joint)], repr(joint.likeness), *place.round()

    joints = sorted(assembly.joints, key=order)
    kinds = [order(joint)[:2] for joint in joints]
    ranks = {}
    for position, joint in enumerate(joints):
        for weld in joint.welds:
            longest = max(round(other.length) for other in joint.welds if other.line == weld.line)
            line = joint.line_likeness[weld.line], -longest
            ranks[weld] = (
                kinds.index(kinds[position]),
                line,
                repr(weld.section),
                -round(weld.length),
                position,
                weld.line,
            )
    numbers = {weld: number for number, weld in enumerate(sorted(ranks, key=ranks.__getitem__), 1)}
    prefix = assembly.mark.replace(",", ".")  # a symbol lists its marks with commas between
    marked = []
    for position, joint in enumerate(joints, 1):
        welds = [
            replace(weld, mark=f"{prefix}-W{numbers[weld]}") for weld in sorted(joint.welds, key=numbers.__getitem__)
        ]
        name = joint.name or f"{assembly.mark}-J{position} {' to '.join(pair(joint))}"
        marked.append(replace(joint, name=name, welds=tuple(welds)))
    return replace(assembly, joints=tuple(marked))
