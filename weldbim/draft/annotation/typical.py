"""Which like fittings share a `TYP` symbol, and the words that say which they are."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from weldbim.draft.annotation.fitting_edges import Edges
from weldbim.draft.annotation.footing import station_of
from weldbim.draft.annotation.hands import SAME_DIRECTION, Hand, Place, are_mirror_images, facing, leading_run
from weldbim.draft.annotation.like_lines import grouped
from weldbim.draft.annotation.setting_out import SettingOut
from weldbim.draft.annotation.skew_members import fittings_on_skew_members
from weldbim.draft.projection.view import View, looking_from
from weldbim.geometry.vectors import Y, Z
from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint
from weldbim.model.marks import natural_order
from weldbim.model.parts import Part

MOST_MARKS = 3  # of attached parts, or of supports, under one symbol; a longer list is slower to read than two symbols
SAME_STATION = 3.0  # mm along the member: parts that start nearer than this are not told apart by their dimensions
ATTACHED, SUPPORT = 0, 1  # a part's position in a joint


@dataclass(frozen=True, eq=False)
class Typical:
    """The same edges of one or more parts, and the words for them."""

    members: Sequence[Edges]
    words: tuple[str, ...]
    stations: tuple[float, ...] = ()  # from the main part's end, where only some parts of a mark are meant


def find_typical(assembly: Assembly, all_edges: Sequence[Edges]) -> list[Typical]:
    """Gather edges into as few symbols as can say without doubt which parts they are for."""
    if len(all_edges) == 1 or not assembly.parts:
        return [Typical([edges], edges.words + _fitting_words(assembly, edges)) for edges in all_edges]
    finder = _Finder(assembly)
    complete: list[list[Edges]] = []
    found = []
    for alike in grouped(all_edges, lambda edges: (finder.marks_of(edges), edges.key)):
        for members in _split_by_hand(alike):
            if rivals := finder.rivals(members):
                found += finder.some_of_a_mark(members, rivals)
            else:
                complete.append(members)
    for kin in grouped(complete, lambda members: finder.kinship(members[0])):
        found += [finder.described(members) for members in finder.joined_across_marks(kin)]
    order = {edges: index for index, edges in enumerate(all_edges)}
    return sorted(found, key=lambda typical: order[typical.members[0]])


class _Finder:
    """An assembly's parts and joints by their marks, which are all that a tail has to name them by."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.between: dict[frozenset[str], list[DesignedJoint]] = {}
        for joint in assembly.joints:
            self.between.setdefault(frozenset(assembly.marks(joint.parts)), []).append(joint)
        self.number_of = Counter(part.mark for part in assembly.parts)
        self.joints_on = Counter(part_id for joint in assembly.joints for part_id in joint.parts)

    def marks_of(self, edges: Edges) -> Hashable:
        """Return the marks of the parts that some edges join."""
        return tuple(sorted(self.assembly.marks(edges.pair(joint)) for joint in edges.joints))

    def kinship(self, edges: Edges) -> Hashable:
        """Return a value that is equal for the same edges of parts that are alike but for their marks."""
        if edges.in_cutouts:
            return edges
        joint, line = edges.places[0]
        part = self.assembly.part(edges.pair(joint)[ATTACHED])
        section = part.profile if part.solid.plate_normal is None else round(joint.lines[line].thickness[0])
        return edges.key, section, len(edges.joints), None if edges.whole else repr(joint.signature[1:])

    def rivals(self, members: Sequence[Edges]) -> list[Part]:
        """Return the parts that the same marks would name, but that do not have these welds."""
        position = self._counted_position(members)
        attached, supports = (self._marks(members, at) for at in (ATTACHED, SUPPORT))
        named, own = self._marks(members, position or ATTACHED), set(_joints(members))
        between = (joint for pair in product(attached, supports) for joint in self.between.get(frozenset(pair), ()))
        ids = {part_id for joint in between if joint not in own for part_id in joint.parts}
        return [
            part
            for part in self.assembly.parts
            if part.mark in named and (part.id in ids or not self.joints_on[part.id])
        ]

    def some_of_a_mark(self, members: list[Edges], rivals: list[Part]) -> list[Typical]:
        """Return one symbol if their places along the member tell these parts from the rest, or else one for each."""
        position = self._counted_position(members)
        parts = _parts(self.assembly, members, position) if len(members) > 1 and position is not None else []
        if parts and self._on_skew_members.isdisjoint(parts):
            stations = np.sort([self._station(part) for part in parts])
            if np.abs(stations[:, None] - [self._station(part) for part in rivals]).min() > SAME_STATION:
                distinct = stations[np.diff(stations, prepend=-np.inf) > SAME_STATION]
                return [Typical(members, self.described(members).words, tuple(distinct.tolist()))]
        return [self.described([edges]) for edges in members]

    def joined_across_marks(self, kin: list[list[Edges]]) -> list[list[Edges]]:
        """Put together the groups of like fittings on one support, and those of one part on like supports."""
        joined: list[list[Edges]] = []
        for members in kin:
            host = next((others for others in joined if self._can_join(others, members)), None)
            if host is None:
                joined.append(list(members))
            else:
                host += members
        return joined

    def described(self, members: Sequence[Edges]) -> Typical:
        """Return like edges with the words for them."""
        if len(members) == 1:
            return Typical(members, members[0].words + _fitting_words(self.assembly, members[0]))
        way_round = _way_round(members)
        return Typical(members, (*members[0].words, *self._typical_words(members), *filter(None, [way_round])))

    def _can_join(self, first: list[Edges], second: list[Edges]) -> bool:
        both = first + second
        positions = (ATTACHED, SUPPORT) if len(first[0].joints) == 1 else (SUPPORT,)
        shared = [at for at in positions if self._marks(first, at) == self._marks(second, at)]
        if not shared or len(self._marks(both, 1 - shared[0])) > MOST_MARKS:
            return False
        return self._counted_position(both) is not None and _way_round(both) is not None and not self.rivals(both)

    def _typical_words(self, members: Sequence[Edges]) -> list[str]:
        """Count the parts, and name what they are welded to unless that is all there is to weld them to."""
        position = self._counted_position(members)
        parts = [] if position is None else _parts(self.assembly, members, position)
        if position is None or self.assembly.parts[0] in parts:
            attached, supports = (_listed(self._marks(members, at)) for at in (ATTACHED, SUPPORT))
            return [f"TYP {len(members)} PLACES", f"{attached} TO {supports}"]
        all_of_them = len(parts) == sum(self.number_of[mark] for mark in {part.mark for part in parts})
        rows = [f"TYP {_counted(parts)}"]
        if not all_of_them or any(self.joints_on[part.id] > 1 for part in parts):
            rows.append(f"TO {_listed(self._marks(members, 1 - position))}")
        return rows

    def _counted_position(self, members: Sequence[Edges]) -> int | None:
        """Return the position in the joints of the smaller part that each member has one of, if there is any."""
        positions = (ATTACHED, SUPPORT) if len(members[0].joints) == 1 else (ATTACHED,)
        one_each = [at for at in positions if len(_parts(self.assembly, members, at)) == len(members)]
        ids = members[0].pair(members[0].joints[0])
        return min(one_each, key=lambda at: self.assembly.part(ids[at]).solid.volume, default=None)

    def _marks(self, members: Sequence[Edges], position: int) -> set[str]:
        return {part.mark for part in _parts(self.assembly, members, position)}

    @cached_property
    def _setting_out(self) -> SettingOut:
        return SettingOut(self.assembly)

    @cached_property
    def _on_skew_members(self) -> set[Part]:
        """The fittings that are placed along a skew member, and so have no figure from the main part's end."""
        views = (View(looking_from(toward), 1.0) for toward in (-Y, Z))
        found = (fittings_on_skew_members(self.assembly, self._setting_out, view) for view in views)
        return {part for by_member in found for parts in by_member.values() for part in parts}

    def _station(self, part: Part) -> float:
        """Return how far from the main part's end the elevation places a part."""
        return station_of(self.assembly, part, self._setting_out.fitted_before(part))


def _fitting_words(assembly: Assembly, edges: Edges) -> tuple[str, ...]:
    """Return the row that names a fitting and its supports, where it has several."""
    if len(edges.joints) == 1:
        return ()
    fitting, supports = (_counted(_parts(assembly, [edges], at)) for at in (ATTACHED, SUPPORT))
    return (f"{fitting} TO {supports}",)


def _split_by_hand(alike: list[Edges]) -> list[list[Edges]]:
    """Keep like edges together if one word says which way round each is welded, or else part them by that way."""
    return [alike] if _way_round(alike) is not None else _by_facing(alike)


def _way_round(members: Sequence[Edges]) -> str | None:
    """Return the words for which face of each part is meant. They are empty if needless, and None if none will do."""
    if len(members) == 1 or members[0].hand is not Hand.ONE_FACE:
        return ""
    first, *others = _by_facing(members)
    if not others:
        return "ALL FACING ONE WAY"
    return "MIRRORED" if len(others) == 1 and are_mirror_images(_places(first), _places(others[0])) else None


def _by_facing(members: Sequence[Edges]) -> list[list[Edges]]:
    """Group the edges whose welds are on faces that look the same way."""
    faces = {edges: facing(leading_run(edges.places[0])) for edges in members}
    return grouped(members, lambda edges: next(one for one in members if faces[one] @ faces[edges] > SAME_DIRECTION))


def _places(members: Iterable[Edges]) -> list[Place]:
    return [place for edges in members for place in edges.places]


def _joints(members: Iterable[Edges]) -> list[DesignedJoint]:
    return [joint for edges in members for joint in edges.joints]


def _parts(assembly: Assembly, members: Iterable[Edges], position: int) -> list[Part]:
    """Return the attached parts or the supports, once each."""
    ids = (edges.pair(joint)[position] for edges in members for joint in edges.joints)
    return [assembly.part(part_id) for part_id in dict.fromkeys(ids)]


def _counted(parts: Iterable[Part]) -> str:
    """Write such as `2 × p3, p4`."""
    counts = Counter(part.mark for part in parts)
    marks = sorted(counts, key=natural_order)
    return ", ".join(mark if counts[mark] == 1 else f"{counts[mark]} × {mark}" for mark in marks)


def _listed(marks: Iterable[str]) -> str:
    return ", ".join(sorted(marks, key=natural_order))
