"""The text to paste into the settings file, for the review entries that an override settles."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from weldbim.geometry.proximity import near_pairs
from weldbim.model.jobs import Job
from weldbim.model.joints import DesignedJoint
from weldbim.model.parts import Part
from weldbim.model.reasons import Reason
from weldbim.model.review_entries import Entry, Place

REACH = 11.0  # mm: more than the widest gap tolerance, so that parts further apart than this are never a joint
WILDCARDS = frozenset("*?[")
WHOLE_JOINT = "The override takes the place of the model's welds, so every edge of the joint is then welded."
STATED_KINDS = ("welded end", "end plate", "base plate", "tube node", "fin plate", "cleat", "gusset", "lap", "splice")


class Choice(NamedTuple):
    """When an override is right, and its line. `{leg}` stands for the size of the joint's fillets."""

    when: str
    line: str
    needs_rows: bool = False  # it helps only a joint that has rows of forces of its own


_ADD = 'action = "add"'
CHOICES: dict[Reason | None, tuple[Choice, ...]] = {
    Reason.APART: (Choice("If they are to be welded on site.", "site = true"),),
    Reason.HOLES: (Choice("If the parts are welded too.", _ADD),),
    Reason.NEAR_MISS: (Choice("If the gap is a root gap.", _ADD),),
    Reason.NOT_MODELLED: (Choice("If they are to be welded.", _ADD),),
    Reason.NO_BODY: (Choice(f"If the weld runs along the whole joint. {WHOLE_JOINT}", "leg = {leg}"),),
    Reason.LEG_OR_THROAT: (
        Choice(f"If the size is the leg. {WHOLE_JOINT}", "leg = {leg}"),
        Choice(f"If the size is the throat. {WHOLE_JOINT}", "throat = {leg}"),
    ),
    Reason.NO_CORNER: (Choice(f"If the joint is to have a full groove weld. {WHOLE_JOINT}", 'weld = "butt"'),),
    Reason.OWN_ROWS: (Choice("If the joint's own rows hold all its forces.", 'connection = "other"', needs_rows=True),),
    Reason.KIND_UNKNOWN: tuple(
        Choice(f"If the joint is of this kind: {kind}.", f'connection = "{kind}"') for kind in STATED_KINDS
    ),
}


@dataclass(frozen=True)
class Suggestion:
    """One way to settle an entry: the text for all its places, and for each of them alone."""

    when: str
    text: str
    by_place: tuple[str, ...]


class OverrideTexts:
    """Writes overrides for the entries of one job."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._parts = {part.id: part for part in job.parts}
        self._marked: dict[str, list[Part]] = {}
        for part in job.parts:
            self._marked.setdefault(part.mark.strip().casefold(), []).append(part)
        self._joints: dict[frozenset[str], DesignedJoint] = {
            frozenset(assembly.ids_in(instance, joint.parts)): joint.in_instance(number)
            for assembly in job.assemblies
            for number, instance in enumerate(assembly.instances)
            for joint in assembly.joints
        }

    def suggest(self, entry: Entry) -> list[Suggestion]:
        """Return the overrides that would take an entry off the list. For most kinds there is none."""
        places = entry.places
        are_pairs = all(len(place.parts) == 2 and self._parts.keys() >= set(place.parts) for place in places)
        if entry.kind not in CHOICES or self._job.scattered or not are_pairs:
            return []
        found = []
        for choice in CHOICES[entry.kind]:
            lines = [self._line(choice, place) for place in places]
            if all(lines):
                alone = tuple(_table(place, _by_ids(place), own) for place, own in zip(places, lines, strict=True))
                found.append(Suggestion(choice.when, self._for_all(places, lines), alone))
        return found

    def _line(self, choice: Choice, place: Place) -> str:
        """Return a choice's line for one place. It is empty if the joint lacks the rows or the one size it needs."""
        joint, line = self._joints.get(frozenset(place.parts)), choice.line
        if choice.needs_rows and not (joint and joint.loads):
            return ""
        if "{leg}" not in line:
            return line
        legs = {weld.leg and round(weld.leg, 2) for weld in joint.welds} if joint else set()
        return line.format(leg=f"{legs.pop():g}") if len(legs) == 1 and None not in legs else ""

    def _for_all(self, places: Sequence[Place], lines: Sequence[str]) -> str:
        """Return the overrides for all the places.

        Marks outlive a new export and keep like assemblies on one sheet, so they are used wherever they name no pair
        of parts but those that are meant.
        """
        alike: dict[tuple[str, str, str], list[Place]] = {}
        meant: dict[str, set[frozenset[str]]] = {}
        for place, line in zip(places, lines, strict=True):
            first, second = sorted(self._parts[one].mark for one in place.parts)
            alike.setdefault((first, second, line), []).append(place)
            meant.setdefault(line, set()).add(frozenset(place.parts))
        tables = []
        for (first, second, line), own in alike.items():
            if self._name_only(first, second, meant[line]):
                tables.append(_table(own[0], _parts_line(first, second), line, others=len(own) - 1))
            else:
                tables += [_table(place, _by_ids(place), line) for place in own]
        return "\n".join(tables)

    def _name_only(self, first: str, second: str, meant: set[frozenset[str]]) -> bool:
        """Tell whether every two parts with these marks that lie near each other are among those meant."""
        if self._job.partial or not (first.strip() and second.strip()) or WILDCARDS & set(first + second):
            return False
        these, those = (self._marked[mark.strip().casefold()] for mark in (first, second))
        near = near_pairs([part.solid.bounds for part in these], [part.solid.bounds for part in those], REACH)
        return all(frozenset((these[i].id, those[j].id)) in meant for i, j in near if these[i] is not those[j])


def _by_ids(place: Place) -> str:
    return _parts_line(*place.parts)


def _parts_line(*names: str) -> str:
    """Return the `parts` of an override. A JSON string is a TOML string, but for the delete character."""
    return "parts = " + json.dumps(names, ensure_ascii=False).replace("\x7f", "\\u007f")


def _table(place: Place, parts: str, line: str, others: int = 0) -> str:
    words = " at ".join(filter(None, (place.name, place.grid)))
    if others:
        words += f", and {others} like {'place' if others == 1 else 'places'}"
    comment = "".join(letter if letter.isprintable() else " " for letter in words)
    return f"# {comment}\n[[override]]\n{parts}\n{line}\n"
