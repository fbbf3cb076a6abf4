"""The figures and the words for a round tube's slots and shaped ends."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from weldbim.draft.annotation.row import Row
from weldbim.draft.parts.face_dimensions import row_through
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, X, Y, Z, cross, floats, unit
from weldbim.parts.round_tubes import SAME_PLACE, RoundTube, Saddle, TubeOpening, TubeSlot
from weldbim.units import figure

ENDS = ("LEFT", "RIGHT")
LINES = {"TOP": Y, "FRONT": Z, "UNDERSIDE": -Y, "BACK": -Z}  # the four lines along a tube that a shop marks out
LEAST_TURN = 0.5  # degrees: a smaller turn or mitre is none


def tube_rows(tube: RoundTube, view: View, *, is_front: bool) -> list[Row]:
    """Return rows for the slots that a view sees square, and in the front view for the other cuts."""
    slots = [slot for slot in tube.slots if abs(slot.across @ view.axes[1]) > PARALLEL]
    turned = [slot for slot in tube.slots if np.abs(slot.across).max() <= PARALLEL]
    along = [slot.corners for slot in (*slots, *(turned if is_front else ()))]
    along += [floats([tube.on_end(end, way) for end in (0, 1) for way in (Y, -Y)])] if is_front else []
    along += [opening.centre[None] for opening in tube.openings if is_front]
    ends = tube.cut[[tube.cut[:, 0].argmin(), tube.cut[:, 0].argmax()]]
    row = row_through(view, 0, view.project(np.vstack([ends, *along]))[:, :2])
    rows = [row] if len(row.true) > 2 else []
    for slot in (slot for slot in slots if slot.end == 0):  # another's extension lines would run along the tube
        sides = view.project(slot.corners)[:, :2]
        sides[:, 0] = sides[0, 0]
        rows.append(replace(row_through(view, 1, sides), fine=True))
    return rows


def tube_notes(tube: RoundTube, notation: Notation) -> Iterator[str]:
    """Yield a sentence for each slot and each shaped end, and for how they lie to each other round the tube."""
    for slot in tube.slots:
        yield _slot_words(slot, notation)
    for slot in tube.slots[1:]:
        yield _slots_lie(tube.slots[0], slot, notation)
    yield from _opening_words(tube.openings, notation)
    saddles = [tube.saddle(end) for end in (0, 1)]
    for end, saddle in enumerate(saddles):
        yield from _end_words(tube, end, saddle, notation)
    left, right = saddles
    if left and right:
        turn = _turn_words(left.along, right.along, 180)
        yield f"THE RIGHT SADDLE IS {turn} THE LEFT, SEEN FROM THE RIGHT." if turn else "THE SADDLES ARE IN ONE PLANE."


def _slot_name(slot: TubeSlot, notation: Notation) -> str:
    return f"SLOT AT {notation.length(slot.corners[0, 0])}" if slot.end is None else f"{ENDS[slot.end]} SLOT"


def _slot_words(slot: TubeSlot, notation: Notation) -> str:
    size = f"{notation.size(slot.width)} WIDE × {notation.length(slot.length)} LONG"
    walls = "BOTH WALLS" if len(slot.ways) > 1 else "ONE WALL"
    place = f"{notation.size(slot.offset)} OFF CENTRE" if slot.offset > SAME_PLACE else "ON CENTRE"
    return f"{_slot_name(slot, notation)}: {size}, THROUGH {walls}, {place}."


def _slots_lie(first: TubeSlot, other: TubeSlot, notation: Notation) -> str:
    period = 360 if len(first.ways) == len(other.ways) == 1 else 180
    turn = _turn_words(first.ways[0], other.ways[0], period)
    name, datum = _slot_name(other, notation), _slot_name(first, notation)
    if turn:
        return f"THE {name} IS {turn} THE {datum}, SEEN FROM THE RIGHT."
    return f"THE {name} IS NOT TURNED FROM THE {datum}."


def _opening_words(openings: Sequence[TubeOpening], notation: Notation) -> Iterator[str]:
    """Yield a sentence for the openings of each size on each line along the tube."""
    places: dict[str, list[str]] = {}
    for one in openings:
        is_round = abs(one.length - one.width) < SAME_PLACE
        size = f"{notation.length(one.length)} LONG × {notation.length(one.width)} WIDE"
        size = f"Ø{notation.size(max(one.length, one.width))}" if is_round else f"OPENING {size}"
        lines = [f"IN THE {name}" for name, way in LINES.items() if not _turn_words(way, one.way, 360)]
        line = lines[0] if lines else f"{_turn_words(Z, one.way, 360)} THE FRONT, SEEN FROM THE RIGHT"
        places.setdefault(f"{size} {line}", []).append(notation.length(one.centre[0]))
    for words, along in places.items():
        yield f"{len(along)} - {words}, AT {', '.join(along)} FROM THE LEFT END."


def _turn_words(first: Floats, second: Floats, period: float) -> str:
    """Return the words for the least turn about the tube from one direction to another, or none if they agree."""
    turn = math.degrees(math.atan2(cross(first, second)[0], first[1:] @ second[1:]))
    turn = (turn + period / 2) % period - period / 2
    if abs(turn) < LEAST_TURN:
        return ""
    sense = "" if period / 2 - abs(turn) < LEAST_TURN else " ANTICLOCKWISE" if turn > 0 else " CLOCKWISE"
    return f"TURNED {figure(abs(turn))}°{sense} FROM"


def _end_words(tube: RoundTube, end: int, saddle: Saddle | None, notation: Notation) -> Iterator[str]:
    """Yield the words for an end that is not square. Its lengths are back from its tip, on the outer face."""
    along = tube.end_corners(end)[:, 0]
    if not len(along) or np.ptp(along) < SAME_PLACE:
        return
    tip = along.max() if end else along.min()

    def back(way: Floats) -> float:
        return abs(float(tube.on_end(end, way)[0] - tip))

    if saddle:
        offset = f", {notation.size(saddle.offset)} OFF CENTRE" if saddle.offset > SAME_PLACE else ""
        way = unit(saddle.along * (0, 1, 1))
        heel, toe = sorted((back(way), back(-way)), reverse=True)
        sides = " AND ".join(dict.fromkeys(notation.length(back(sense * cross(X, way))) for sense in (1, -1)))
        crotch = f"CROTCH {notation.length(heel)}"
        if heel - toe > SAME_PLACE:
            crotch = f"TOE {notation.length(toe)}, HEEL {notation.length(heel)}"
        yield (
            f"{ENDS[end]} END: SADDLE TO FIT Ø{notation.size(saddle.diameter)} AT {figure(saddle.angle)}°{offset}. "
            f"BACK FROM THE TIP, ON THE OUTER FACE: {crotch}, SIDES {sides}."
        )
        return
    normal = tube.end_plane(end)
    kind = "SHAPED" if normal is None else f"CUT {figure(math.degrees(math.acos(abs(normal @ X))))}° OFF SQUARE"
    lengths = ", ".join(f"{name} {notation.length(back(way))}" for name, way in LINES.items())
    yield f"{ENDS[end]} END: {kind}. BACK FROM THE TIP: {lengths}."
