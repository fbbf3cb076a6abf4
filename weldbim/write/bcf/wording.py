"""The title and the description of a topic. They are read in another program, with no report at hand."""

from collections.abc import Iterator, Sequence

from weldbim.counts import agreeing
from weldbim.draft.annotation.callouts import short_marks
from weldbim.model.checks import Check
from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint
from weldbim.model.reasons import Reason
from weldbim.model.review_entries import Entry, Place
from weldbim.model.welds import Weld
from weldbim.units import System
from weldbim.write.html.formulas import Figures
from weldbim.write.review_list import where
from weldbim.write.summary import check_words, failure_words, has_ratio, weld_words

LONGEST_TITLE = 200  # letters: programs show a title on one line, and the description repeats it in full
MOST_PLACES = 30  # that a description lists. The parts at all of them are selected

STRONGER_STEEL = "No weld can mend this. Use a thicker or stronger part, stiffen the joint, or lower the forces."
OWN_SIZE = "The weld is as the model or your settings give it. Change it there, or let weldbim size it."
MORE_WELD = "Make room for more weld, use thicker parts, or lower the forces."
MEET_THE_RULE = "Change the parts, or set the weld with an override, so that the rule is met."


def failure_title(joint: DesignedJoint) -> str:
    """Return the title of a joint that fails."""
    return _shortened(f"{joint.name} fails: {failure_words(joint)}")


def failure_description(assembly: Assembly, failing: Sequence[tuple[Place, DesignedJoint]], system: System) -> str:
    """Say what fails in the first of these instances of a joint, what to do, and where they all are."""
    joint = failing[0][1]
    checks = sorted((check for check in joint.checks if check.fails), key=lambda check: -check.utilisation)
    doubts = [note for note in joint.notes if note.kind is Reason.NO_SOLUTION] + [*joint.doubts, *joint.unproven]
    places = [
        f"{_place_words(place, system)}: {failure_words(own)}" for place, own in failing if place.point is not None
    ]
    count = len(assembly.instances)
    verb = agreeing(len(failing), "fails", "fail")
    heading = f"Where ({len(failing)} of {count} like assemblies {verb}):" if count > 1 else "Where:"
    return _paragraphs(
        [f"{joint.name} fails:", *(f"- {_check_line(check, Figures(system))}" for check in checks)],
        list(dict.fromkeys(note.text for note in doubts)),
        [f"To do: {_remedy(joint, checks)}"],
        [*_part_lines(assembly, joint), f"Welds: {_welds_in_words(joint, system)}."],
        _listed(heading, places),
        [f"See sheet {assembly.mark}, and the calculation in report.html."],
    )


def entry_title(entry: Entry) -> str:
    """Return the title of a review entry: its first place, and the first sentence of its reason."""
    more = f" (and {len(entry.places) - 1} more)" if len(entry.places) > 1 else ""
    return _shortened(f"{entry.places[0].name}{more}: {entry.reason.split('. ')[0].rstrip('.')}")


def entry_description(entry: Entry, system: System) -> str:
    """Say what was found, what to do about it, and where."""
    count = f" ({len(entry.places)} places)" if len(entry.places) > 1 else ""
    return _paragraphs(
        [entry.reason],
        [f"To do: {entry.action}"],
        [f"Parts: {entry.subject}."] if entry.subject else [],
        _listed(f"Where{count}:", [_place_words(place, system) for place in entry.places]),
        [f"This is entry {entry.key} of the review list."],
    )


def _check_line(check: Check, figures: Figures) -> str:
    words = f"{check_words(check)}, {check.clause}" + (f", in case {check.case}" if check.case else "")
    if not has_ratio(check):
        return f"{words}."
    demand, capacity = (figures.quantity(value, check.unit) for value in (check.demand, check.capacity))
    if check.limit != "detailing":
        return f"{words}: {demand} against a capacity of {capacity}, a ratio of {check.utilisation:.3f}."
    if check.minimum:
        return f"{words}: it is {capacity}, and has to be at least {demand}."
    return f"{words}: it is {demand}, and may be at most {capacity}."


def _remedy(joint: DesignedJoint, failed: Sequence[Check]) -> str:
    if any(check.of_connection for check in failed):
        return STRONGER_STEEL
    if any(weld.specified for weld in joint.welds):
        return OWN_SIZE
    return MEET_THE_RULE if all(check.limit == "detailing" for check in failed) else MORE_WELD


def _part_lines(assembly: Assembly, joint: DesignedJoint) -> Iterator[str]:
    for role, part_id in zip(("Attached part", "Support"), joint.parts, strict=True):
        if part_id in assembly.index:
            part = assembly.part(part_id)
            yield f"{role}: {', '.join(filter(None, (part.label, part.profile, part.grade)))}."


def _welds_in_words(joint: DesignedJoint, system: System) -> str:
    alike: dict[str, list[Weld]] = {}
    for weld in joint.welds:
        alike.setdefault(weld_words(weld, system), []).append(weld)
    return "; ".join(f"{words} ({short_marks(welds)})" for words, welds in alike.items())


def _place_words(place: Place, system: System) -> str:
    return " at ".join(filter(None, (place.name, where(place, system))))


def _listed(heading: str, lines: Sequence[str]) -> list[str]:
    if not lines:
        return []
    rest = [f"- and {len(lines) - MOST_PLACES} more"] if len(lines) > MOST_PLACES else []
    return [heading, *(f"- {line}" for line in lines[:MOST_PLACES]), *rest]


def _paragraphs(*paragraphs: Sequence[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _shortened(title: str) -> str:
    line = " ".join(title.split())
    return line if len(line) <= LONGEST_TITLE else f"{line[: LONGEST_TITLE - 1]}…"
