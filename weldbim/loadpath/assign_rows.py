"""Giving each row of a force table to the ends of parts: by a map, by position, or by its name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from weldbim.connections.members import Member
from weldbim.connections.supports import Supports
from weldbim.loadpath.end_rows import EndRows, MemberEnd
from weldbim.loadpath.match_rows import Names
from weldbim.loadpath.position.locate import Located, OnPart, Position, locate
from weldbim.loadpath.position.signs import onto_support
from weldbim.loadpath.rows import Rows
from weldbim.model.analysis import MapEntry, MapLine, member_key
from weldbim.model.force_table import EndForce, ForceTable
from weldbim.model.parts import Part
from weldbim.model.reasons import Note, Reason, ReviewItem

TURNED = Note(
    "The section of {} is turned from that of its analysis member, so its shears and moments are not the ones that "
    "were analysed: the joint is unchecked.",
    Reason.SECTION_TURNED,
)
MAY_BE_TURNED = (
    "Parts whose web does not lie as the analysis program's default does: {}. The first is {}. The file gives no "
    "angles, so their strong axes are taken to agree. Export the frames' local axes to check that."
)
MAP_DIFFERS = (
    "Lines of the map that the positions do not bear out: {}. The first is for the member {}. The map is used as given."
)
NOT_MATCHED = "no part lies along the member"
ONLY_AXIAL = 0.05  # of the axial force: less shear and bending than this are much the same about either axis
END_NAMES = ("start", "end")


@dataclass
class Assigned:
    """Where the rows of a table act."""

    at_ends: EndRows = field(default_factory=dict)
    within: dict[str, Rows] = field(default_factory=dict)  # by part: those at the nodes that it runs through
    in_line: list[frozenset[str]] = field(default_factory=list)  # the parts of each member, where it has several
    unmatched: list[EndForce] = field(default_factory=list)
    lines: list[MapLine] = field(default_factory=list)
    review: list[ReviewItem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def along(self, part_id: str) -> Rows | None:
        """Return all the rows on a part: at its ends, and at the nodes between them."""
        found = (self.at_ends.get((part_id, 0)), self.at_ends.get((part_id, 1)), self.within.get(part_id))
        return Rows.joined(list(filter(None, found))) if any(found) else None


def assign_rows(table: ForceTable, names: Names, supports: Supports) -> Assigned:
    """Give every row to its parts. A map outranks position, and position outranks a name that is only a mark."""
    groups = _like_rows(table.ends)
    located = Located()
    wanted = {member_key(row.member): row.member for row, *_ in groups if _is_open(row, names)}
    given = {
        (member_key(row.member), part.id): bool(row.entry and row.entry.reversed)
        for row, *_ in groups
        if row.member and not row.analysed
        for part in names.members(row)
    }
    if table.frame and (wanted or given):
        located = locate(table.frame, supports, wanted.keys(), given)
    assigner = _Assigner(names, supports, located)
    for rows in groups:
        assigner.add(rows)
    found = assigner.finished()
    if table.frame and not any(row.entry or row.unmapped for row, *_ in groups):
        found.lines = list(_map_lines(groups, located, names))
    if located.is_sure and (differing := _differing(given, located, supports)):
        found.notices.append(MAP_DIFFERS.format(len(differing), differing[0]))
    return found


def _like_rows(rows: Sequence[EndForce]) -> list[list[EndForce]]:
    """Gather the rows that differ only in their cases, as they all go the same way."""
    groups: dict[object, list[EndForce]] = {}
    for row in rows:
        groups.setdefault((row.names, row.end, row.member, row.analysed, row.entry), []).append(row)
    return list(groups.values())


def _is_open(row: EndForce, names: Names) -> bool:
    """Tell whether a row is for an analysis member that nothing but its position could match for certain."""
    return row.analysed and not row.unmapped and not any(part.id == row.names[0] for part in names.members(row))


def _differing(given: dict[OnPart, bool], located: Located, supports: Supports) -> list[str]:
    """Return the members that lie along none of the parts that a map gives them, or the other way round."""
    borne_out = {
        key
        for (key, part_id), backwards in given.items()
        if (at := located.positions.get((key, part_id)))
        and (at.reversed == backwards or not supports.member(part_id).directed)
    }
    return list(dict.fromkeys(key for key, _ in given if key not in borne_out))


def _parts_by_name(row: EndForce, located: Located, names: Names) -> list[Part]:
    """Return the parts that a row names. Where the models are aligned, a member's name is like a mark by chance."""
    return [] if located.is_sure and _is_open(row, names) else names.members(row)


def _map_lines(groups: Sequence[Sequence[EndForce]], located: Located, names: Names) -> Iterator[MapLine]:
    """Yield the lines of a map that would match the members as they are matched now."""
    for key, row in {member_key(row.member): row for row, *_ in groups if row.member}.items():
        by_name = [] if located.entries(key) else _parts_by_name(row, located, names)
        if by_name:
            yield MapLine(MapEntry(row.member, row.names[0]), by_name[0].label)
        else:
            yield from located.lines.get(key, [MapLine(MapEntry(row.member), doubt=NOT_MATCHED)])


class _Assigner:
    def __init__(self, names: Names, supports: Supports, located: Located) -> None:
        self.names, self.supports, self.located = names, supports, located
        self._at_ends: dict[MemberEnd, list[Rows]] = {}
        self._within: dict[str, list[Rows]] = {}
        self._parts: dict[str, dict[str, MapEntry]] = {}  # of each member that a map or its position matches
        self._turned: dict[str, Member] = {}
        self._unmatched: list[EndForce] = []

    def add(self, rows: Sequence[EndForce]) -> None:
        """Give some like rows to their parts."""
        row, key = rows[0], member_key(rows[0].member)
        by_position = self.located.entries(key) if row.analysed else []
        targets = [(self.supports.links.parts[entry.part], entry) for entry in by_position]
        named = row.entry or MapEntry(row.member, row.names[0])
        targets = targets or [(part, named) for part in _parts_by_name(row, self.located, self.names)]
        if not targets:
            self._unmatched += rows
        for part, entry in targets:
            if by_position or row.of_several:
                self._parts.setdefault(key, {})[part.id] = entry
            self._add_to_part(rows, part, entry)

    def _add_to_part(self, rows: Sequence[EndForce], part: Part, entry: MapEntry) -> None:
        row, supports = rows[0], self.supports
        position = self.located.positions.get((member_key(row.member), part.id))
        if (position or _is_for_whole_member(row, part)) and supports.seams_of(part.id):
            supports.take_whole(part.id)
        member = supports.member(part.id)
        if position and member.directed and position.reversed != entry.reversed:
            position = None  # the map outranks it
        backwards = position.reversed if position else entry.reversed
        own_ends = [own for own in _members_ends(row) if entry.loads(END_NAMES[own])]
        if not own_ends:
            self._within.setdefault(part.id, []).append(Rows.of(rows))
        elif position or member.directed:
            for own in own_ends:
                signs = position if position and row.end and position.meets[own] else None
                self._at_ends.setdefault((part.id, own ^ backwards), []).append(self._rows_at(rows, member, own, signs))
        else:
            for end in (0, 1):
                self._at_ends.setdefault((part.id, end), []).append(Rows.of(rows, at_either_end=row.end is not None))

    def _rows_at(self, rows: Sequence[EndForce], member: Member, own_end: int, position: Position | None) -> Rows:
        """Return rows as they act at one of their member's ends: with their true signs, if its position tells those."""
        if position is None:
            return Rows.of(rows)
        web, backwards = position.web, position.reversed
        if web.direction is not None:
            return Rows.of(rows, onto_support(member, own_end ^ backwards, web.direction, backwards=backwards))
        if web.is_turned and _bends(rows, member):
            self._turned[member.part.id] = member
            if self.located.angles_given:
                rows = [replace(row, doubt=row.doubt or TURNED.format(member.label)) for row in rows]
        return Rows.of(rows)

    def finished(self) -> Assigned:
        """Return all that has been given out."""
        notices = list(self.located.notices)
        if self._turned and not self.located.angles_given:
            notices.append(MAY_BE_TURNED.format(len(self._turned), next(iter(self._turned.values())).label))
        several = [parts for parts in self._parts.values() if len(parts) > 1]
        return Assigned(
            at_ends={end: Rows.joined(some) for end, some in self._at_ends.items()},
            within={part_id: Rows.joined(some) for part_id, some in self._within.items()},
            in_line=[frozenset(parts) for parts in several],
            unmatched=self._unmatched,
            review=list(self.located.review),
            notices=notices,
        )


def _bends(rows: Sequence[EndForce], member: Member) -> bool:
    """Tell whether some rows have enough shear or bending for it to matter how the section lies."""
    axial, *shears, _, strong, weak = np.abs([row.actions for row in rows]).max(axis=0)
    return bool(max(*shears, max(strong, weak) / member.depth) > ONLY_AXIAL * axial)


def _members_ends(row: EndForce) -> tuple[int, ...]:
    """Return which of its member's ends a row is for. The reader of a map has put the part's end in the row."""
    if row.end is None:
        return 0, 1
    return (int(row.end == "end") ^ bool(row.entry and row.entry.reversed),)


def _is_for_whole_member(row: EndForce, part: Part) -> bool:
    """Tell whether a row is for all that is welded along a part: it names the assembly, or the part is a section."""
    return part.solid.plate_normal is None or row.analysed or row.names[0].casefold() == part.assembly_mark.casefold()
