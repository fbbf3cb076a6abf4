"""The notes of a sheet, and the key to its symbols."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from weldbim.counts import agreeing
from weldbim.design.codes import find_code
from weldbim.draft.annotation.callouts import short_marks
from weldbim.draft.paper.lettering import LINE_PITCH, SMALL, TEXT, wrapped
from weldbim.draft.paper.shapes import Shape, Text, all_moved, arrowhead, extent, line
from weldbim.draft.parts.camber_note import camber_words
from weldbim.draft.projection.view import looking_from
from weldbim.draft.symbols.notation import Notation, SymbolSide
from weldbim.draft.symbols.symbol import LAYER, Symbol, draw_symbol
from weldbim.draft.views.attitude import slope_in
from weldbim.draft.views.whole_views import is_third_angle
from weldbim.geometry.camber import measure_camber
from weldbim.geometry.vectors import Y, Z, floats
from weldbim.model.jobs import Assembly, Job
from weldbim.model.marks import natural_order
from weldbim.model.reasons import Reason, ReviewItem
from weldbim.model.settings import Settings
from weldbim.model.welds import Weld

WIDTH = 180.0  # mm, as the title block
INDENT = 6.0  # mm from a note's number to its words
RIGHT_MARGIN = 2.0  # mm
ABOVE_RULE, BELOW_RULE = 1.5, 0.6  # mm between the rule and the heading, and the rule and the notes
ABOVE_KEY = 2.5  # mm
KEY_PITCH = 41.0  # mm from one sample symbol to the next, so that four fill the width
KEY_TIP = (-4.0, -4.5)  # mm from a sample's elbow to the tip of its arrow
KEY_WORDS = 13.5  # mm from there to its meaning, just past its reference line
BY_CONNECTION = "by the usual rule for their kind of connection, which need not develop the parts"
NOT_FOR_THE_SHOP = (Reason.NO_WELD,)  # about the table of forces, and about no weld that is on a sheet


def draw_notes(assembly: Assembly, job: Job, notation: Notation) -> list[Shape]:
    """Draw the numbered notes of an assembly's sheet, and the key to its symbols under them."""
    return draw_note_blocks(all_notes(assembly, job, notation), notation, math.inf)[0]


def draw_note_blocks(notes: Iterable[str], notation: Notation, tallest: float) -> list[list[Shape]]:
    """Draw numbered notes, in one block or in several of about `tallest` mm. The key to the symbols comes last."""
    blocks = [_draw_heading("NOTES")]
    level = -BELOW_RULE
    for number, note in enumerate(notes, 1):
        for row, words in enumerate(wrapped(note, WIDTH - INDENT - RIGHT_MARGIN, SMALL)):
            if level < -tallest:
                blocks.append(_draw_heading("NOTES, CONTINUED"))
                level = -BELOW_RULE
            level -= LINE_PITCH * SMALL
            if not row:
                blocks[-1].append(Text(f"{number}.", floats((0, level)), height=SMALL))
            blocks[-1].append(Text(words, floats((INDENT, level)), height=SMALL))
    key = _draw_key(notation)
    (left, _), (_, top) = extent(key)
    blocks[-1] += all_moved(key, floats((INDENT, level - ABOVE_KEY)) - (left, top))
    return blocks


def _draw_heading(title: str) -> list[Shape]:
    return [Text(title, floats((0, ABOVE_RULE)), height=TEXT), line("TITLE-BLOCK", (0, 0), (WIDTH, 0))]


def general_notes(assembly: Assembly, job: Job, notation: Notation) -> Iterator[str]:
    """Yield the notes that say how to read a sheet."""
    projection = f"{'Third' if is_third_angle(notation) else 'First'} angle projection. " if assembly.parts else ""
    code = find_code(job.settings.code).TITLE
    yield f"Dimensions are in {notation.length_unit}. Do not scale. {projection}Welds to {code}."
    yield f"Weld symbols follow {notation.style.title}. {notation.size_note} No length means the whole joint."


def all_notes(assembly: Assembly, job: Job, notation: Notation) -> Iterator[str]:
    """Yield the notes in the order that they are printed."""
    yield from general_notes(assembly, job, notation)
    yield from _assumed_notes(assembly, notation)
    yield from _camber_notes(assembly, notation)
    yield from _part_notes(assembly)
    yield from _unchecked_notes(assembly, job.settings)
    yield from failure_notes(assembly)
    yield from _bearing_notes(assembly, job.settings)
    yield from _weld_notes([weld for joint in assembly.joints for weld in joint.welds])
    counts = Counter(instance.mark for instance in assembly.instances)
    if list(counts) != [assembly.mark]:
        instances = ", ".join(f"{count} × {mark}" for mark, count in counts.items())
        yield f"This sheet is for {instances} of the model."
    yield from _review_notes(assembly, job)


def _assumed_notes(assembly: Assembly, notation: Notation) -> Iterator[str]:
    """Yield a note for each size that a sketch does not give."""
    for part in {part.mark: part for part in assembly.parts if part.assumed}.values():
        if part.assumed and part.assumed.name == "height":
            yield (
                f"ASSUMED: the sketch gives no height for {part.mark}. Confirm it before cutting. It is drawn "
                f"{notation.length(part.assumed.size)} high, and its mass and the overall sizes follow from that."
            )
        elif part.assumed:
            yield (
                f"ASSUMED: the sketch shows one face of {part.mark}, so it is drawn as a plate "
                f"{notation.size(part.assumed.size)} thick. Its mass and the overall sizes leave out the rest of it."
            )


def _camber_notes(assembly: Assembly, notation: Notation) -> Iterator[str]:
    """Yield a note for each member that is cambered or curved."""
    notes = [
        f"{part.mark}: {camber_words(camber, looking_from(-Y), 'elevation', notation)}"
        for part in assembly.parts
        if not part.hardware and (camber := measure_camber(part.solid))
    ]
    yield from dict.fromkeys(notes)


def _part_notes(assembly: Assembly) -> Iterator[str]:
    """Yield the notes that explain the part marks, and that list the parts with no welds."""
    if any(part.solid.bounds[0, 1] > 0 for part in assembly.parts):
        yield "After a part's mark, FS is hidden on the far side, and BS is on both sides."
    welded = {part_id for joint in assembly.joints for part_id in joint.parts}
    loose = [part for part in assembly.parts if part.id not in welded]
    for words, bolted in (("Bolted, not welded", True), ("Not welded", False)):
        if marks := dict.fromkeys(part.mark for part in loose if bool(part.bolts) == bolted):
            yield f"{words}: {', '.join(marks)}."
    if any(slope_in(part, looking_from(toward)) for part in assembly.parts for toward in (Y, Z)):
        yield "An angle after a mark is from the main part's length to that part."
        yield "A plate that leans is placed by the foot of its face on the inside of the angle."


def _unchecked_notes(assembly: Assembly, settings: Settings) -> Iterator[str]:
    """Yield a note for the welds that are in doubt, and one for those that have no forces."""
    unchecked = [joint for joint in assembly.joints if joint.status == "unchecked"]
    unloaded = [weld for joint in unchecked if joint.loads is None or joint.loads.trial for weld in joint.welds]
    unproven = list({weld for joint in unchecked for weld in joint.welds}.difference(unloaded))
    if unproven:
        state = agreeing(len(unproven), "is UNCHECKED. It carries", "are UNCHECKED. They carry")
        yield f"{short_marks(unproven)} {state} the known forces; the report says what is in doubt."
    if unloaded:
        others = "Other " if unproven else ""
        yield f"{others}UNCHECKED welds have had no forces applied. {_sizing_basis(unloaded, settings)}."


def failure_notes(assembly: Assembly) -> Iterator[str]:
    """Yield a note for each check that welds fail."""
    failures: dict[str, list[Weld]] = {}
    for joint in assembly.joints:
        if (check := joint.governing) and check.fails:
            failures.setdefault(f"{check.title}, {check.clause}", []).extend(joint.welds)
    for reason, welds in failures.items():
        yield f"{short_marks(welds)} {agreeing(len(welds), 'FAILS', 'FAIL')}: {reason}."


def _bearing_notes(assembly: Assembly, settings: Settings) -> Iterator[str]:
    """Yield a note for each column whose welds were sized or checked on the strength of its bearing."""
    for joint in assembly.joints:
        own = joint.connection.sections
        is_nominal = settings.basis == "connection" and not all(weld.specified for weld in joint.welds)
        if joint.connection.bears and (joint.loads is not None or is_nominal) and own:
            column, plate = assembly.marks(joint.parts if own[0].position == 0 else joint.parts[::-1])
            yield f"Cut the end of {column} square, and fit it tight to {plate}: it carries its load in BEARING."


def _weld_notes(welds: list[Weld]) -> Iterator[str]:
    """Yield the notes on fillets that develop less than was asked, and on groove preparations."""
    limited: dict[str, list[Weld]] = {}
    for weld in welds:
        if weld.developed is not None:
            limited.setdefault(f"{weld.developed:.0%}", []).append(weld)
    if limited:
        shares = "; ".join(f"{short_marks(alike)}: {share}" for share, alike in limited.items())
        yield f"These are the largest fillets that the rules allow, and develop less. {shares}."
    if any(weld.preparation for weld in welds):
        yield (
            "Groove preparations are defaults: the welding procedure governs. "
            "Sizes here are before preparation. Trim parts for their root gaps, unless they are cut to part drawings."
        )


def _review_notes(assembly: Assembly, job: Job) -> Iterator[str]:
    """Yield one note for each reason to review parts that are all in one instance of this assembly.

    The notes and their marks are sorted, so that the order of an export revises no sheet.
    """
    homes = {
        own.id: (number, part.mark)
        for number, instance in enumerate(assembly.instances)
        for own, part in zip(instance.parts, assembly.parts, strict=True)
    }
    by_reason: dict[str, set[str]] = {}
    for item in (item for item in job.review if _concerns_sheet(item, assembly)):
        found = [homes[part_id] for part_id in item.parts if part_id in homes]
        if len(found) == len(item.parts) and len({number for number, _ in found}) == 1:
            marks = sorted((mark for _, mark in found), key=natural_order)
            by_reason.setdefault(item.note.text, set()).add(" and ".join(marks))
    for reason, places in sorted(by_reason.items()):
        yield f"REVIEW {'; '.join(sorted(sorted(places), key=natural_order))}. {reason}"


def _concerns_sheet(item: ReviewItem, assembly: Assembly) -> bool:
    """Tell whether an item may bear on the sheet. One of site welds shows a joint, and leaves its parts to others."""
    return item.note.kind not in NOT_FOR_THE_SHOP and not (assembly.site and len(item.parts) == 1)


def _sizing_basis(welds: list[Weld], settings: Settings) -> str:
    """Return the words that say how welds with no forces were sized."""
    specified = [weld for weld in welds if weld.specified]
    if len(specified) == len(welds):
        return "Their sizes are as given"
    developed = f"to develop {settings.develop_share:.0%} of the thinner part"
    words = {"connection": BY_CONNECTION, "develop": developed, "minimum": "to the code's minimum"}
    return f"They are sized {words[settings.basis]}" + (
        f", except {short_marks(specified)}: as given" if specified else ""
    )


def _draw_key(notation: Notation) -> list[Shape]:
    """Draw a row of sample symbols, each with its meaning."""
    fillet = SymbolSide("fillet")
    samples = {
        "ARROW SIDE": Symbol(fillet, None),
        "OTHER SIDE": Symbol(None, fillet),
        "BOTH SIDES": Symbol(fillet, fillet),
        "ALL ROUND, SITE": Symbol(fillet, None, all_round=True, site=True),
    }
    shapes: list[Shape] = []
    for index, (words, symbol) in enumerate(samples.items()):
        tip = floats(KEY_TIP)
        drawn = [*draw_symbol(symbol, notation.style, 1), line(LAYER, tip, (0, 0)), arrowhead(LAYER, tip, -tip)]
        drawn.append(Text(words, floats((KEY_WORDS, -SMALL / 2)), height=SMALL))
        shapes += [replace(shape, layer="TEXT") for shape in all_moved(drawn, floats((index * KEY_PITCH, 0)))]
    return shapes
