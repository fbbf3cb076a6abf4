"""Telling a new export of a folder's job from another job.

No one sign will do. An export may have new GlobalIds or a new name; and two jobs often share a mark such as B1, a file
name such as out.ifc, or the GlobalIds of the model that both were begun from.
"""

import math
from collections.abc import Collection, Mapping
from functools import cached_property
from itertools import islice

import numpy as np

from weldbim.geometry.vectors import Floats, Frame, floats, norm
from weldbim.model.revisions import History, IssuedAssembly
from weldbim.revisions.match_marks import MOVED, SAME_PLACE

STRONG, WEAK = 2, 1  # the weight of a sign: GlobalIds and a pattern of welds are strong; marks, place and name are weak
ENOUGH = 3  # for two assemblies to be the same: a strong sign and one more, or all the weak ones
LEAST_SHARE = 0.1  # of the smaller job's assemblies, if no GlobalId is shared: any two jobs may have a like bracket

Points = set[tuple[int, ...]]


class _Signs:
    """What an assembly can be known by."""

    def __init__(self, mark: str, assembly: IssuedAssembly) -> None:
        self.assembly = assembly
        self.marks = (mark, assembly.part_marks[:1])
        self.ids = {part_id for copy in assembly.copies for part_id in copy.ids}
        self.origins = floats([copy.origin for copy in assembly.copies])

    @cached_property
    def pattern(self) -> Points:
        return _rounded(_on_assembly(self.assembly))

    @cached_property
    def welds_in_building(self) -> Points:
        return _rounded(_in_building(self.assembly))


def is_same_job(old: History, new: History, part_ids: Collection[str], *, is_model: bool) -> bool:
    """Tell whether an input is the job that a folder holds. `new` records it whole, and it has parts with these ids.

    A sketch or a joint file has no GlobalIds, and may be edited past knowing; so its name is enough.
    """
    was, now = _signs_of(old.assemblies), _signs_of(new.assemblies)
    same_name = not set(old.inputs).isdisjoint(new.inputs)
    if not was:
        return True
    if not is_model and (same_name or (not old.inputs and any(one.marks[0] in new.assemblies for one in was))):
        return True
    if not now:
        return same_name or any(not one.ids.isdisjoint(part_ids) for one in was)
    needed = ENOUGH - WEAK * same_name
    sharing_ids = ((one, other) for one in was for other in now if is_model and not one.ids.isdisjoint(other.ids))
    if any(STRONG + _weight(one, other) >= needed for one, other in sharing_ids):
        return True
    alike = (one for one in was if any(_may_be_alike(one, other) and _weight(one, other) >= needed for other in now))
    fewest = math.ceil(LEAST_SHARE * min(len(was), len(now)))
    return len(list(islice(alike, fewest))) == fewest


def is_unchanged(old: IssuedAssembly, new: IssuedAssembly) -> bool:
    """Tell whether an assembly has the quantity, the part marks and the welds that it had, whatever its axes."""
    before, after = (
        (len(one.copies), sorted(one.part_marks), [(weld.mark, weld.words) for weld in one.welds]) for one in (old, new)
    )
    return before == after and bool(np.allclose(_on_assembly(old), _on_assembly(new), atol=SAME_PLACE, rtol=0))


def _signs_of(assemblies: Mapping[str, IssuedAssembly]) -> list[_Signs]:
    return [_Signs(mark, one) for mark, one in assemblies.items() if one.copies]


def _may_be_alike(one: _Signs, other: _Signs) -> bool:
    """Rule out most pairs quickly: their place alone is never enough."""
    share_a_weld = not one.welds_in_building.isdisjoint(other.welds_in_building)
    return share_a_weld or one.marks == other.marks or not one.pattern.isdisjoint(other.pattern)


def _weight(one: _Signs, other: _Signs) -> int:
    """Return the weight of the signs, other than GlobalIds, that two assemblies are the same."""
    if _mostly_shared(one.welds_in_building, other.welds_in_building):
        return STRONG + WEAK
    same_place = bool(norm(one.origins[:, None] - other.origins).min() < MOVED)
    return STRONG * _mostly_shared(one.pattern, other.pattern) + WEAK * (same_place + (one.marks == other.marks))


def _mostly_shared(one: Points, other: Points) -> bool:
    return 2 * len(one & other) > min(len(one), len(other))


def _middles(assembly: IssuedAssembly) -> Floats:
    return floats([weld.at for weld in assembly.welds]).reshape(-1, 3)


def _on_assembly(assembly: IssuedAssembly) -> Floats:
    """Return where each weld lies on its assembly, whatever the order and the sense of the axes."""
    return np.sort(np.abs(_middles(assembly)), axis=1)


def _in_building(assembly: IssuedAssembly) -> Floats:
    middles = _middles(assembly)
    return np.vstack([Frame(floats(copy.origin), floats(copy.axes)).to_world(middles) for copy in assembly.copies])


def _rounded(points: Floats) -> Points:
    return set(map(tuple, points.round().astype(int).tolist()))
