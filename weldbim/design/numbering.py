"""Naming assemblies, parts and joints, and numbering welds, so that like welds get consecutive marks."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from weldbim.model.jobs import AnyStage, Assembly, Job
from weldbim.model.joints import Joint
from weldbim.model.marks import natural_order
from weldbim.model.welds import Weld

SAME_SHAPE = ".3g"  # parts whose volumes and areas agree to three figures are taken as one shape


def named_job(job: Job[AnyStage]) -> Job[AnyStage]:
    """Mark the parts that have no mark, and name the joints that have no name."""
    return job.with_assemblies(with_joint_names(with_part_marks(assembly)) for assembly in job.assemblies)


def assembly_marks(
    assemblies: Sequence[Assembly[AnyStage]], kept: Mapping[int, str], retired: Collection[str]
) -> tuple[Assembly[AnyStage], ...]:
    """Give each assembly a mark of its own: A1, A2 where the model has none, and B3.2 for a second kind of B3.

    `kept` has, by index, the marks that are already settled. No new mark is one of those that are `retired`.
    """
    taken = {
        mark.casefold() for mark in (*retired, *(instance.mark for one in assemblies for instance in one.instances))
    }
    used = {mark.casefold() for mark in kept.values()}
    marked = []
    for index, assembly in enumerate(assemblies):
        mark = kept.get(index, assembly.mark)
        if index not in kept and (not mark or mark.casefold() in used):
            mark = next(
                new for new in _new_marks(mark, "A") if new.casefold() not in used and new.casefold() not in taken
            )
        used.add(mark.casefold())
        instances = tuple(replace(instance, mark=instance.mark or mark) for instance in assembly.instances)
        marked.append(replace(assembly, mark=mark, instances=instances))
    return tuple(marked)


def _new_marks(own: str, prefix: str) -> Iterator[str]:
    """Yield the marks to try in turn: B3.2, B3.3 after a mark of B3, or the prefix with 1, 2 where there is none."""
    return (f"{own}.{number}" for number in count(2)) if own else (f"{prefix}{number}" for number in count(1))


def with_part_marks(
    assembly: Assembly[AnyStage], kept: Mapping[str, str] | None = None, retired: Collection[str] = ()
) -> Assembly[AnyStage]:
    """Give each unmarked part a mark, shared by parts of one shape. If two shapes share a mark, number the second.

    `kept` has, by id, the marks that unmarked parts were given before. No new mark is one of those that are `retired`.
    """
    shapes = [
        (part.mark, part.steel.name, format(part.solid.volume, SAME_SHAPE), format(part.solid.area, SAME_SHAPE))
        for part in assembly.parts
    ]
    taken = {part.mark for part in assembly.parts}
    marks: dict[tuple[str, ...], str] = {}
    for part, shape in zip(assembly.parts, shapes, strict=True):
        earlier = (kept or {}).get(part.id)
        if earlier and not part.mark and shape not in marks and earlier not in taken:
            marks[shape] = earlier
            taken.add(earlier)
    taken.update(retired)
    used = set(marks.values())
    for part, shape in zip(assembly.parts, shapes, strict=True):
        if shape not in marks:
            mark = part.mark
            if not mark or mark in used:
                mark = next(new for new in _new_marks(mark, "p") if new not in used and new not in taken)
            marks[shape] = mark
            used.add(mark)
    parts = (replace(part, mark=marks[shape]) for part, shape in zip(assembly.parts, shapes, strict=True))
    return replace(assembly, parts=tuple(parts))


def with_joint_names(assembly: Assembly[AnyStage]) -> Assembly[AnyStage]:
    """Name and sort the joints by their parts and places alone, so that a force table's names do not hang on forces."""

    def order(joint: Joint) -> tuple[object, ...]:
        place = np.mean([run.path.mean(axis=0) for line in joint.lines for run in line.runs], axis=0)
        return [natural_order(mark) for mark in assembly.marks(joint.parts)], *place.round()

    joints = (
        replace(joint, name=joint.name or f"{assembly.mark}-J{number} {' to '.join(assembly.marks(joint.parts))}")
        for number, joint in enumerate(sorted(assembly.joints, key=order), 1)
    )
    return replace(assembly, joints=tuple(joints))


def with_weld_marks(assembly: Assembly, taken: int = 0) -> Assembly:
    """Number the welds that have no mark, after those that have one and after the first `taken` numbers."""
    ranks = _weld_ranks(assembly)
    taken = max([taken, *(weld.number for weld in ranks if weld.mark)])
    new = sorted((weld for weld in ranks if not weld.mark), key=ranks.__getitem__)
    marks = {weld: f"{mark_prefix(assembly)}{number}" for number, weld in enumerate(new, taken + 1)}
    marked = []
    for joint in assembly.joints:
        welds = [replace(weld, mark=marks[weld]) if weld in marks else weld for weld in joint.welds]
        marked.append(replace(joint, welds=tuple(sorted(welds, key=lambda weld: weld.number))))
    return replace(assembly, joints=tuple(marked))


def _weld_ranks(assembly: Assembly) -> dict[Weld, tuple[object, ...]]:
    """Return a sort key for each weld that brings together like joints, then like lines, and then like welds."""
    signatures = [(assembly.marks(joint.parts), repr(joint.signature)) for joint in assembly.joints]
    ranks: dict[Weld, tuple[object, ...]] = {}
    firsts: dict[object, int] = {}
    for position, joint in enumerate(assembly.joints):
        first_like_joint = firsts.setdefault(signatures[position], position)
        for weld in joint.welds:
            longest = max(round(other.length) for other in joint.welds if other.line == weld.line)
            line = joint.line_signatures[weld.line], -longest
            ranks[weld] = first_like_joint, line, repr(weld.section), -round(weld.length), position, weld.line
    return ranks


def mark_prefix(assembly: Assembly) -> str:
    """Return what comes before the number in each of the assembly's weld marks."""
    return f"{assembly.mark.replace(',', '.')}-W"  # a symbol lists its marks with commas between
