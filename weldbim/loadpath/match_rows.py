"""Which parts and joints the rows of a force table are for."""

import re
from collections.abc import Sequence
from functools import cached_property

from weldbim.connections.links import Links, Welded
from weldbim.geometry.vectors import norm
from weldbim.model.force_table import EndForce, JointForce
from weldbim.model.parts import Part

_ByName = dict[str, list[tuple[str, Part]]]  # by a name in lower case: each part, with that name as the part has it
_WHOLE_NUMBER = re.compile(r"^0*(\d+)(?:\.0+)?$")  # a spreadsheet's format may show the mark 7 as 007 or 7.00


class Names:
    """A GlobalId, then a part's mark, then its name, then an assembly's mark for its main part."""

    def __init__(self, links: Links, drawn_marks: dict[str, str]) -> None:
        """`drawn_marks` has, by id, those that the sheets give to parts that have none."""
        self._links = links
        self._marks: _ByName = {}
        self._names: _ByName = {}
        mains: dict[str, Part] = {}
        for part in links.parts.values():
            mark = part.mark or drawn_marks.get(part.id, "")
            self._marks.setdefault(mark.casefold(), []).append((mark, part))
            self._names.setdefault(part.name.casefold(), []).append((part.name, part))
            if part.assembly_id and part.solid.volume > mains.setdefault(part.assembly_id, part).solid.volume:
                mains[part.assembly_id] = part
        self._mains: _ByName = {}
        for part in mains.values():
            self._mains.setdefault(part.assembly_mark.casefold(), []).append((part.assembly_mark, part))

    def parts(self, name: str) -> list[Part]:
        """Return the parts that go by a name. Letter case counts only where some part has the very same letters."""
        if name in self._links.parts:
            return [self._links.parts[name]]
        if not name:
            return []
        for spelling in (name, _WHOLE_NUMBER.sub(r"\1", name)):
            for fold in (str, str.casefold):
                for known in (self._marks, self._names, self._mains):
                    alike = known.get(spelling.casefold(), [])
                    if found := [part for own, part in alike if fold(own) == fold(spelling)]:
                        return found
        return []

    def members(self, row: EndForce) -> list[Part]:
        """Return the parts that a row is for. An analysis program's numbers are never taken for marks."""
        name = row.names[0]
        if not row.analysed:
            return self.parts(name)
        exact = [part for part in self.parts(name) if name in (part.id, part.mark)]
        return [] if row.unmapped or name.isdigit() else exact

    @cached_property
    def _joints_by_name(self) -> dict[str, list[Welded]]:
        found: dict[str, list[Welded]] = {}
        for link in self._links.joints:
            for name in set(_joint_names(link)):
                found.setdefault(name, []).append(link)
        return found

    def joints(self, row: JointForce) -> list[tuple[Welded, float]]:
        """Return a row's joints, each with 1 if it acts on the attached part or else -1. A point picks the nearest."""
        if len(row.names) == 1:
            found = [(link, 1.0) for link in self._joints_by_name.get(row.names[0].casefold(), ())]
        else:
            supports = {part.id for part in self.parts(row.names[1])}
            found = [
                (link, 1.0 if link.ids[0] == part.id else -1.0)
                for part in self.parts(row.names[0])
                for other, link in self._links.of(part.id).items()
                if other in supports and isinstance(link, Welded)
            ]
        point = row.point
        return found if point is None else sorted(found, key=lambda one: float(norm(one[0].centre - point)))[:1]


def _joint_names(link: Welded) -> Sequence[str]:
    """Return `B3-J2 p1 to b12`, and `B3-J2` for short; and each of them followed by `(2 of 5)`."""
    whole = link.joint.name.casefold()
    short = re.match(r".*?-j\d+|.*", whole)
    names = [whole, short[0] if short else whole]
    return [*names, *(f"{name} ({link.number + 1} of {len(link.assembly.instances)})" for name in names)]
