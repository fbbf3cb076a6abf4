"""From a structure to its distinct welded assemblies."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldbim.geometry.proximity import box_between, near_each, near_pairs
from weldbim.geometry.solid import Solid
from weldbim.joints.assemblies import group_into_assemblies
from weldbim.joints.bolts import drill
from weldbim.joints.identical_assemblies import Placed, group_alike
from weldbim.joints.overrides import with_overrides
from weldbim.joints.trimming import with_trimmed_ends
from weldbim.joints.welded_or_bolted import ASSUMED, off_joint, weld_up
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import Joint
from weldbim.model.marks import natural_order
from weldbim.model.modelled_welds import ModelledWeld
from weldbim.model.parallel_map import Each, one_by_one
from weldbim.model.parts import Part, Structure
from weldbim.model.reasons import ReviewItem
from weldbim.model.settings import Settings

SITE = "SITE WELDS"
AT_THE_WELD = 1.0  # mm from a modelled weld's body to the parts that it may join
IN_THE_WAY = 200.0  # mm from a site joint's parts, within which other steel may hinder the welder
MANY_PARTS = 40  # in one assembly: sharing out the pairs of fewer gains nothing
MUCH_OF_THE_JOB = 0.2  # of the parts to be worked: one process with more would keep the others waiting

_ToWeld = tuple[Placed, list[Solid] | None]  # an assembly; and, if it is a site joint, the steel round it
_Welded = tuple[list[Joint], list[ReviewItem]]


def find_joints(structure: Structure, settings: Settings, each: Each) -> Job[Joint]:
    """Find the distinct assemblies and their joints. The assemblies are yet to be given marks of their own."""
    steel = drill([part for part in structure.parts if not part.hardware], structure.bolts)
    steel = with_overrides(steel, settings.overrides)
    modelled_welds, review = _with_parts_at_bodies(structure.modelled_welds, steel)
    groups, across, ungrouped = group_into_assemblies(steel, modelled_welds, settings)
    shop, site = _in_shop(groups, structure.parts), [_on_site(pair) for pair in across]
    review += [*structure.review, *ungrouped, *map(off_joint, _share_out(modelled_welds, shop + site))]

    site = _distinct(site, settings)
    distinct: list[_ToWeld] = [(first, None) for first in _distinct(shop, settings)]
    distinct += zip(site, _steel_round(site, steel), strict=True)
    found = _weld_up_all(distinct, settings, each)
    assemblies = []
    for (first, around), (joints, items) in zip(distinct, found, strict=True):
        assembly = _assembly(first, joints, on_site=around is not None)
        review += [
            ReviewItem(assembly.ids_in(instance, item.parts), item.note)
            for instance in assembly.instances
            for item in items
        ]
        if joints:
            assemblies.append(assembly)
    drilled = {part.id: part for part in steel}
    return Job(
        title=structure.title,
        settings=settings,
        parts=tuple(drilled.get(part.id, part) for part in structure.parts),
        assemblies=tuple(assemblies),
        review=_without_repeats(review),
        skipped=structure.skipped,
        bolts=structure.bolts,
        grid=structure.grid,
        project_id=structure.project_id,
        not_steel=structure.not_steel,
        notices=structure.notices + _assumed_notice(assemblies),
    )


def _with_parts_at_bodies(
    welds: Sequence[ModelledWeld], steel: Sequence[Part]
) -> tuple[list[ModelledWeld], list[ReviewItem]]:
    """Give a weld that names no parts those at its body. One that is left with fewer than two is for review."""
    bodies = {
        weld: np.sort(weld.edges.reshape(-1, 3), axis=0)[[0, -1]]
        for weld in welds
        if not weld.parts and weld.edges is not None
    }
    near: dict[ModelledWeld, list[str]] = {}
    listed = list(bodies)
    for index, number in near_pairs(list(bodies.values()), [part.solid.bounds for part in steel], AT_THE_WELD):
        near.setdefault(listed[index], []).append(steel[number].id)
    found = [replace(weld, parts=weld.parts or tuple(near.get(weld, ()))) for weld in welds]
    return [weld for weld in found if len(weld.parts) > 1], [off_joint(weld) for weld in found if len(weld.parts) < 2]


def _in_shop(groups: Sequence[list[Part]], every_part: Sequence[Part]) -> list[Placed]:
    """Return each group of two or more parts as an assembly, with its nuts, washers and anchors."""
    hardware: dict[str, list[Part]] = {}
    for part in (part for part in every_part if part.hardware and part.assembly_id):
        hardware.setdefault(part.assembly_id, []).append(part)
    return [_place(parts, hardware.get(parts[0].assembly_id, [])) for parts in groups if len(parts) > 1]


def _on_site(pair: tuple[Part, Part]) -> Placed:
    return replace(_place(list(pair), []), mark="+".join(part.assembly_mark or part.label for part in pair))


def _distinct(placed: Sequence[Placed], settings: Settings) -> list[Placed]:
    """Return the first of each set of like assemblies, in the order of their marks."""
    return group_alike(
        sorted(placed, key=lambda one: (not one.mark, natural_order(one.mark))), settings.assembly_tolerance
    )


def _assembly(first: Placed, joints: Sequence[Joint], *, on_site: bool) -> Assembly[Joint]:
    on_part: dict[str, list[Joint]] = {part.id: [] for part in first.parts}
    for joint in joints:
        for part_id in joint.parts:
            on_part[part_id].append(joint)
    return Assembly(
        mark=first.mark,
        parts=tuple(with_trimmed_ends(part.seen_from(first.frame), on_part[part.id]) for part in first.parts),
        joints=tuple(joints),
        instances=tuple(first.instances),
        title=SITE if on_site else "",
        site=on_site,
        family=first.mark,
    )


def _assumed_notice(assemblies: Sequence[Assembly[Joint]]) -> tuple[str, ...]:
    assumed = any(ASSUMED in joint.notes for assembly in assemblies for joint in assembly.joints)
    return (ASSUMED.text,) if assumed else ()


def _place(parts: list[Part], hardware: list[Part]) -> Placed:
    """Return some parts as an assembly. Its main part is the heaviest."""
    parts = sorted(parts, key=lambda part: -float(f"{part.solid.volume:.4g}"))
    mark = Counter(part.assembly_mark for part in parts).most_common(1)[0][0]
    return Placed(mark or (parts[0].mark if parts[0].leads else ""), [*parts, *hardware])


def _share_out(modelled_welds: Sequence[ModelledWeld], placed: Sequence[Placed]) -> list[ModelledWeld]:
    """Give each weld to the assembly that has two of its parts. Those that find none are returned."""
    homes: dict[str, dict[Placed, int]] = {}  # by part: its assemblies, with their places in the list
    for index, one in enumerate(placed if modelled_welds else ()):
        for part in one.parts:
            homes.setdefault(part.id, {})[one] = index
    lost = []
    for modelled_weld in modelled_welds:
        # The part with the most homes, such as a chord with many site welds, is only looked up in those of the others.
        own = sorted((homes.get(part_id, {}) for part_id in modelled_weld.parts), key=len)
        counts = {home: sum(home in theirs for theirs in own) for some in own[:-1] for home in some}
        best = [home for home, count in counts.items() if count == max(2, *counts.values())]
        if best:
            _first_named(best, modelled_weld, homes).modelled_welds.append(modelled_weld)
        else:
            lost.append(modelled_weld)
    return lost


def _first_named(tied: list[Placed], weld: ModelledWeld, homes: dict[str, dict[Placed, int]]) -> Placed:
    """Choose among assemblies that have equally many of a weld's parts: that with the part which it names first."""
    ranked = (
        (position, homes[part_id][home], home)
        for position, part_id in enumerate(weld.parts)
        for home in tied
        if home in homes.get(part_id, ())
    )
    return min(ranked, key=lambda one: one[:2])[2]


def _steel_round(site: Sequence[Placed], steel: Sequence[Part]) -> list[list[Solid]]:
    """Return, for each site joint, the other steel that is near both of its parts."""
    between = [box_between(*(part.solid.bounds for part in one.parts)) for one in site]
    near = near_each(between, [part.solid.bounds for part in steel], IN_THE_WAY)
    return [
        [steel[index].solid for index in indices if _is_in_the_way(steel[index], one)]
        for one, indices in zip(site, near, strict=True)
    ]


def _is_in_the_way(part: Part, placed: Placed) -> bool:
    return part not in placed.parts and all(part.solid.near(own.solid.bounds, IN_THE_WAY) for own in placed.parts)


def _weld_up_all(distinct: Sequence[_ToWeld], settings: Settings, each: Each) -> list[_Welded]:
    """Share the assemblies among processes. Of one that is much of the job, its pairs of parts are shared instead."""
    sizes = [len(placed.parts) for placed, _ in distinct]
    big = max(MANY_PARTS, MUCH_OF_THE_JOB * sum(sizes))
    small = [one for one, size in zip(distinct, sizes, strict=True) if size < big]
    found = iter(each(lambda one: _weld_up(*one, settings, one_by_one), small, lambda one: len(one[0].parts)))
    return [
        next(found) if size < big else _weld_up(*one, settings, each) for one, size in zip(distinct, sizes, strict=True)
    ]


def _weld_up(placed: Placed, around: Sequence[Solid] | None, settings: Settings, each: Each) -> _Welded:
    """Find one assembly's joints. A site joint comes with the steel `around` it, and a shop assembly with None."""
    frame = placed.frame
    parts = tuple(part.seen_from(frame) for part in placed.parts)
    modelled_welds = [modelled_weld.seen_from(frame) for modelled_weld in placed.modelled_welds]
    joints, review = weld_up(
        parts, settings, modelled_welds, [solid.seen_from(frame) for solid in around or ()], each=each
    )
    return [joint if around is None else replace(joint, site=True) for joint in joints], review


def _without_repeats(review: list[ReviewItem]) -> tuple[ReviewItem, ...]:
    return tuple({(frozenset(entry.parts), entry.note): entry for entry in review}.values())
