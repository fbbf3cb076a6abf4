"""Giving the steel elements of a model their marks, profiles and grades."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Literal

from weldbim.counts import agreeing, counted
from weldbim.model.parts import Part
from weldbim.model.section_names import profile_from_shape
from weldbim.model.settings import Settings
from weldbim.model.steel import Steel
from weldbim.read.hardware import is_hardware
from weldbim.read.ifc.attributes import optional
from weldbim.read.ifc.grades import assumed_in_model, steel_of, subgrade_of
from weldbim.read.ifc.placeholders import has_figure, shared_mark, shared_profile
from weldbim.read.ifc.properties import Catalogue, Labels
from weldbim.read.ifc.steel_elements import Sorted, SteelElement

LONGEST_BARE_MARK = 3  # letters: an assembly's mark that is longer, and has no figure, is a word


def make_parts(
    steel: Sequence[SteelElement], catalogue: Catalogue, settings: Settings, default_steel: Steel, *, inches: bool
) -> dict[int, Part]:
    """Return the parts by entity number."""
    shared = _shared_values(steel)
    assumed = assumed_in_model((one.candidate.labels for one in steel), settings, default_steel)
    measured: dict[tuple[object, ...], tuple[bool, str, Steel]] = {}
    parts = {}
    for (element, part_id, labels, _), solid, guess in steel:
        if shared:
            labels = catalogue.labels(element, shared)
        words = " ".join((labels.name, labels.profile, *labels.materials))
        shape = words, labels.strengths, solid.signature
        if shape not in measured:  # a model has hundreds of each nut
            hardware = is_hardware(solid, words)
            derived = "" if hardware or has_figure(labels.profile) else profile_from_shape(solid, inches=inches)
            measured[shape] = hardware, derived, steel_of(labels, solid, settings, assumed)
        hardware, derived, grade = measured[shape]
        parts[element.id()] = Part(
            id=part_id,
            name=labels.name,
            mark=labels.mark,
            profile=derived or labels.profile,
            steel=grade,
            subgrade=subgrade_of(labels, grade),
            solid=solid,
            assembly_id=labels.assembly_id,
            assembly_mark=labels.assembly_mark,
            hardware=hardware,
            leads=labels.leads,
            role=_role(element),
            guess=guess,
            profile_measured=bool(derived),
            unused_mark=labels.unused_mark,
            unused_assembly_mark=labels.unused_assembly_mark,
        )
    return parts


def _shared_values(steel: Sequence[SteelElement]) -> frozenset[str]:
    """Return the values that say nothing, since parts that differ all have them."""
    labels: list[Labels] = [one.candidate.labels for one in steel]
    solids = [one.solid for one in steel]
    places = zip(*(one.marks_by_place for one in labels), strict=True)
    found = {shared_mark(values, solids) for values in places}
    found.add(shared_profile([one.profile for one in labels], solids))
    assembly_marks = [one.assembly_mark for one in labels]
    if not any(has_figure(mark) or len(mark) <= LONGEST_BARE_MARK for mark in filter(None, assembly_marks)):
        several = len({one.assembly_id for one in labels}) > 1 or not any(one.assembly_id for one in labels)
        found.add(shared_mark(assembly_marks, solids) if several else "")
    return frozenset(found - {""})


def _role(element: Any) -> Literal["column", "beam", "brace", ""]:
    if element.is_a("IfcColumn") or optional(element, "PredefinedType") == "POST":
        return "column"
    if element.is_a("IfcBeam"):
        return "beam"
    return "brace" if element.is_a("IfcMember") else ""


def notices_of_parts(parts: Sequence[Part], elements: Sorted) -> list[str]:
    """Return what was assumed about the parts, and what was left out beside them."""
    steel = [part for part in parts if not part.hardware]
    notices = [
        f"{counted(count, 'part has', 'parts have')} no known grade; {name} is assumed for {_them(count)}."
        for name, count in Counter(part.steel.name for part in steel if part.steel.assumed).most_common()
    ]
    if count := sum(bool(part.guess) for part in steel):
        notices.append(
            f"{counted(count, 'part is', 'parts are')} taken as steel by a guess, from shapes, names and neighbours. "
            f"Give {_them(count)} a material in the model."
        )
    if count := elements.guessed_out:
        notices.append(
            f"{counted(count, 'solid touches steel and is', 'solids touch steel and are')} left out by a guess, "
            f"with no weld: see what is skipped. To weld {_them(count)}, give {_them(count)} a steel material."
        )
    if elements.unusual:
        count = len(elements.not_steel)
        notices.append(
            f"{counted(count, 'solid touches steel and is', 'solids touch steel and are')} left out, "
            "as the model gives a material or a class that is not structural steel."
        )
    return notices


def _them(count: int) -> str:
    return agreeing(count, "it", "them")
