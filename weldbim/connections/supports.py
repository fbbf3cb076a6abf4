"""What holds each member's end, and what each plate or cleat rests on in its turn."""

from collections.abc import Collection, Iterable
from functools import partial

import numpy as np

from weldbim.connections.links import PACKING, Bolted, Link, Links, Welded
from weldbim.connections.members import SPLICE_GAP, Member, member_of
from weldbim.geometry.vectors import Floats, norm

BEYOND = 2.0  # mm: what carries a member's end reaches at least this far past it
END_ZONE = 150.0  # mm from the end, or the member's depth, within which its first weld or bolt lies
LARGEST_PLATE, LARGEST_CLEAT = 2000.0, 750.0  # mm: anything longer is a member, with forces of its own
ACROSS = 0.3  # a face whose normal has less than this along the member lies beside it, and not at its end
IN_LINE = 0.999  # the cosine between the two lengths of a spliced member
LEAST_DEPTH = 1 / 3  # of a member's depth: anything slighter in line with it is a dowel or an anchor
SAME_VOLUME = 0.02  # two cleats that differ by less are a pair


class Supports:
    """Answers from the geometry and the bolts alone, whatever the forces."""

    def __init__(self, links: Links) -> None:
        self.links = links
        self._members: dict[str, Member] = {}
        self._built_up: dict[Member, tuple[str, ...]] = {}
        self._wholes: dict[str, Member] = {}
        self._taken_whole: set[str] = set()
        self._carriers: dict[tuple[Member, int], dict[str, Link]] = {}
        self._seams: dict[str, list[Welded]] = {}
        self._stretches: dict[Member, tuple[list[str], Floats]] = {}
        self._stiffened: dict[str, bool] = {}

    def member(self, part_id: str) -> Member:
        """Return a part with its axis and its section."""
        if part_id not in self._members:
            stood = [link for other, link in self.links.of(part_id).items() if _only_stands_on(link, other)]
            self._members[part_id] = member_of(self.links.parts[part_id], stood[0].normal if len(stood) == 1 else None)
        return self._members[part_id]

    def seams_of(self, part_id: str) -> list[Welded]:
        """Return the seams of the built-up member that a part belongs to. A batten's welds are none."""
        if part_id not in self._seams:
            self._seams[part_id] = self._find_seams(part_id)
        return list(self._seams[part_id])

    def _find_seams(self, part_id: str) -> list[Welded]:
        ids = [part_id]
        seams: dict[Welded, None] = {}
        for own in ids:
            for other, link in self.links.of(own).items():
                if isinstance(link, Welded) and link.joint.connection.kind == "built-up" and self._is_along(own, other):
                    seams[link] = None
                    if other not in ids:
                        ids.append(other)
        return list(seams)

    def _is_along(self, first: str, second: str) -> bool:
        solids = self.links.parts[first].solid, self.links.parts[second].solid
        return all(float(solid.surface.lengths.max()) > LARGEST_CLEAT for solid in solids)

    def whole_member(self, part_id: str) -> Member:
        """Return the member that a part belongs to: with the parts that are welded along it, out to either end."""
        if part_id not in self._wholes:
            ids = {one: None for seam in self.seams_of(part_id) for one in seam.ids if one != part_id}
            self._wholes[part_id] = self.member(part_id)
            if mates := [self.links.parts[one] for one in ids if self._reaches_an_end(one, part_id)]:
                self._wholes[part_id] = member_of(self.links.parts[part_id], mates=mates)
                self._built_up[self._wholes[part_id]] = (part_id, *(mate.id for mate in mates))
        return self._wholes[part_id]

    def _reaches_an_end(self, mate: str, part_id: str) -> bool:
        member, corners = self.member(part_id), self.links.parts[mate].solid.vertices
        return bool(min(member.from_end(corners, end).min() for end in (0, 1)) < END_ZONE)

    def take_whole(self, part_id: str) -> None:
        """Let a part stand for its whole built-up member from now on."""
        self._members[part_id] = self.whole_member(part_id)
        self._taken_whole.add(part_id)

    def is_taken_whole(self, part_id: str) -> bool:
        """Tell whether a part stands for a built-up member."""
        return part_id in self._taken_whole

    def parts_of(self, member: Member) -> tuple[str, ...]:
        """Return the ids of the parts that a member is made of."""
        return self._built_up.get(member, (member.part.id,))

    def links_of(self, member: Member) -> dict[str, Link]:
        """Return a link to each other part that a member is joined to."""
        own = self.parts_of(member)
        return {other: link for one in reversed(own) for other, link in self.links.of(one).items() if other not in own}

    def linked_between(self, member: Member, low: float, high: float) -> list[str]:
        """Return the other parts that are joined to a member anywhere between two of its stations."""
        if member not in self._stretches:
            self._stretches[member] = self._stretches_along(member)
        others, stretches = self._stretches[member]
        return [others[at] for at in np.flatnonzero((stretches[:, 0] <= high) & (stretches[:, 1] >= low))]

    def _stretches_along(self, member: Member) -> tuple[list[str], Floats]:
        """Return the parts that are joined to a member, and the first and last station of each one's links."""
        own = self.parts_of(member)
        stations: dict[str, list[float]] = {}
        for other, link in (item for one in own for item in self.links.of(one).items() if item[0] not in own):
            stations.setdefault(other, []).extend(member.stations(link.points).tolist())
        return list(stations), np.array([(min(some), max(some)) for some in stations.values()]).reshape(-1, 2)

    def has_stiffeners(self, part_id: str) -> bool:
        """Tell whether any stiffener is welded to a part."""
        if part_id not in self._stiffened:
            welds = (link for link in self.links.of(part_id).values() if isinstance(link, Welded))
            self._stiffened[part_id] = any(link.joint.connection.kind == "stiffener" for link in welds)
        return self._stiffened[part_id]

    def label(self, ids: Iterable[str]) -> str:
        """Name some parts for a message."""
        labels = [self.links.parts[one].label for one in ids]
        return " and ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))

    def is_fitting(self, part_id: str) -> bool:
        """Tell whether a part is a plate or a cleat that passes forces on, and not a member."""
        solid = self.links.parts[part_id].solid
        return float(solid.surface.lengths.max()) <= (LARGEST_CLEAT if solid.plate_normal is None else LARGEST_PLATE)

    def can_hold(self, part_id: str) -> bool:
        """Tell whether a part can take a force away: it is a member, a member's own plate, or drilled for bolts."""
        welds = (link for link in self.links.of(part_id).values() if isinstance(link, Welded))
        is_own_plate = any(link.joint.connection.kind in ("base plate", "end plate") for link in welds)
        return is_own_plate or bool(self.links.parts[part_id].holes) or not self.is_fitting(part_id)

    def carriers(self, member: Member, end: int) -> dict[str, Link]:
        """Return what holds an end: parts that reach past it, and do not merely stand on the member's side."""
        if (member, end) not in self._carriers:
            self._carriers[member, end] = self._find_carriers(member, end)
        return dict(self._carriers[member, end])

    def _find_carriers(self, member: Member, end: int) -> dict[str, Link]:
        from_end = partial(member.from_end, end=end)
        found = {}
        for other, link in self.links_of(member).items():
            end_on = isinstance(link, Welded) and abs(link.normal @ member.frame.axes[0]) > ACROSS
            past = from_end(self.links.parts[other].solid.vertices).min() < -BEYOND
            near = (
                from_end(link.points).min() < max(END_ZONE, member.depth) and from_end(link.centre) < member.length / 2
            )
            if (end_on or past) and near and not _only_stands_on(link, link.ids[link.ids[0] == other]):
                found[other] = link
        return found

    def are_twins(self, carriers: dict[str, Link]) -> bool:
        """Tell whether they are two like cleats or plates, on either side of one wall."""
        if len(carriers) != 2:
            return False
        (first, one), (second, other) = carriers.items()
        alike = abs(self.links.parts[first].solid.volume / self.links.parts[second].solid.volume - 1) < SAME_VOLUME
        return alike and type(one) is type(other) and bool(norm(one.centre - other.centre) < PACKING)

    def are_spliced(self, first: str, second: str) -> bool:
        """Tell whether two parts are lengths of one member, end to end."""
        solids = self.links.parts[first].solid, self.links.parts[second].solid
        if abs(solids[0].lengthwise @ solids[1].lengthwise) < IN_LINE or second in self.links.of(first):
            return False
        one, other = self.member(first), self.member(second)
        if min(one.depth, other.depth) < LEAST_DEPTH * max(one.depth, other.depth):
            return False
        for end in (0, 1):
            gap = -float(one.from_end(other.part.solid.vertices, end).max())
            if -BEYOND < gap < SPLICE_GAP and one.carries_on(end, other):
                return True
        return False

    def ribs(self, first: str, second: str) -> list[tuple[str, Welded]]:
        """Return each third part that is welded to both, once with each of those two joints."""
        far = self.links.of(second)
        return [
            (third, link)
            for third, near in self.links.of(first).items()
            if isinstance(near, Welded) and isinstance(other := far.get(third), Welded)
            for link in (near, other)
        ]

    def others(self, fitting: str, sources: Collection[str]) -> dict[str, Link]:
        """Return what else a fitting is joined to: not its stiffeners, nor plies on the bolts that bring the forces."""
        held = self.links.of(fitting)
        bringing = [link for one in sources if isinstance(link := held.get(one), Bolted)]

        def is_ply(other: str, link: Link) -> bool:
            on_those_bolts = any(norm(link.centre - one.centre) < PACKING for one in bringing)
            return isinstance(link, Bolted) and on_those_bolts and self.is_fitting(other)

        return {
            other: link
            for other, link in held.items()
            if other not in sources and not self._stiffens(other, fitting) and not is_ply(other, link)
        }

    def _stiffens(self, other: str, fitting: str) -> bool:
        """Tell whether the other part is a rib that stands on the fitting, and on all else that it touches."""
        held = self.links.of(other)
        stands_on_all = all(_only_stands_on(link, third) for third, link in held.items())
        return fitting in held and len(held) > 1 and stands_on_all and self.is_fitting(other)

    def is_held_by(self, other: str, fitting: str, sources: Collection[str]) -> bool:
        """Tell whether the other part is something that the fitting holds, and not the fitting's support."""
        held = self.links.of(fitting)
        link = held[other]
        if any(_side_by_side(fitting, link, held[one]) for one in sources):
            return True
        if any(self.are_spliced(one, other) for one in sources):
            return False
        if not self.is_fitting(other):
            return any(fitting in self.carriers(self.member(other), end) for end in (0, 1))
        return len(self.links.of(other)) == 1 and not (isinstance(link, Welded) and link.ids[0] == fitting)

    def next_support(self, fitting: str, sources: Collection[str]) -> str | None:
        """Return the part that a fitting passes its forces to, if there is just one."""
        others = list(self.others(fitting, sources))
        return others[0] if len(others) == 1 and not self.is_held_by(others[0], fitting, sources) else None


def _only_stands_on(link: Link, part_id: str) -> bool:
    """Tell whether the link's other part only stands on this one's face."""
    return isinstance(link, Welded) and link.bears(part_id)


def _side_by_side(part_id: str, first: Link, second: Link) -> bool:
    """Tell whether both stand on one face of the part, as a column and a gusset do on a base plate."""
    standing = _only_stands_on(first, part_id) and _only_stands_on(second, part_id)
    return standing and bool(abs((first.centre - second.centre) @ first.normal) < BEYOND)
