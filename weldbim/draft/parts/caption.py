"""The caption of a part's drawing: what to cut it from, how many to make, and where they go."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from weldbim.draft.paper.lettering import HEADING, LINE_PITCH, SMALL, TEXT, fitting_height, wrapped
from weldbim.draft.paper.shapes import Shape, Text, rectangle
from weldbim.draft.parts.camber_note import camber_words
from weldbim.draft.parts.loose_cuts import loose_cut_notes, root_gap_notes
from weldbim.draft.sheet.border import CAPTION
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.camber import measure_camber
from weldbim.geometry.vectors import floats
from weldbim.model.marks import natural_order
from weldbim.parts.prepare import PreparedPart
from weldbim.parts.shapes import Flaw
from weldbim.parts.steps import TAPER
from weldbim.units import figure

ROW = 8.5  # mm: the height of the row of boxes
PAD = 1.0  # mm between a box's lines and its text
WIDEST = 180.0  # mm, as the title block
# Each box's share of the row, and the height of its value.
_BOXES = {
    "PART": (0.2, HEADING),
    "QTY": (0.09, HEADING),
    "PROFILE": (0.23, TEXT),
    "LENGTH": (0.13, TEXT),
    "GRADE": (0.17, TEXT),
    "MASS": (0.09, SMALL),
    "SCALE": (0.09, SMALL),
}


def part_fields(prepared: PreparedPart, notation: Notation) -> dict[str, str]:
    """Return what the boxes of a part's caption hold, apart from its scale."""
    part, shape = prepared.part, prepared.shape
    profile = part.profile or part.name
    if shape.kind == "plate":
        profile = f"PL{notation.size(shape.profile.width)}×{notation.length(shape.profile.height)}"
    return {
        "PART": prepared.mark,
        "QTY": str(prepared.marked.quantity),
        "PROFILE": profile,
        "LENGTH": notation.length(shape.length),
        "GRADE": part.grade,
        "MASS": notation.mass(prepared.mass),
    }


def caption_notes(prepared: PreparedPart, notation: Notation) -> Iterator[str]:
    """Yield the sentences that go under a part's boxes."""
    shape, marked = prepared.shape, prepared.marked
    if used := marked.assemblies:
        yield f"USED IN: {', '.join(f'{mark} ({count})' for mark, count in used.items())}"
    if loose := marked.quantity - sum(used.values()):
        yield f"NOT IN A MARKED ASSEMBLY: {loose}"
    aliases = Counter(marked.shown_as)
    for sheet, mark in sorted(aliases, key=lambda pair: natural_order(" ".join(pair))):
        yield f"SHEET {sheet} SHOWS {mark} IN THE PLACE OF {aliases[sheet, mark]} OF THESE."
    part = prepared.part
    if not part.profile_measured and _plain(prepared.profile_name) not in (
        "",
        _plain(part_fields(prepared, notation)["PROFILE"]),
    ):
        yield f"THE MODEL'S PROFILE IS {part.profile}."
    if camber := measure_camber(part.solid if prepared.has_gaps else marked.part.solid.seen_from(shape.frame)):
        yield camber_words(camber, np.eye(3), "front view", notation).upper()
    if part.steel.assumed:
        yield "THE GRADE IS ASSUMED."
    yield from root_gap_notes(prepared)
    if thinner := marked.pieces[0].tapered_to:
        yield f"TAPER THE BUTTED EDGE AT 1 IN {TAPER} TO {notation.size(thinner)} THICK."
    if shape.flaw and shape.flaw is not Flaw.PREPARATION:
        yield f"DRAWN FROM THE MODEL'S SOLID, AND MAY NOT BE FULLY DIMENSIONED: IT HAS {shape.flaw.value.upper()}."
    yield from loose_cut_notes(prepared, notation)


def _plain(profile: str) -> str:
    return profile.upper().replace("×", "*").replace("X", "*").replace(" ", "")


def draw_caption(
    fields: dict[str, str], notes: Sequence[str], *, scale: float, width: float, mass_unit: str
) -> list[Shape]:
    """Draw the row of boxes with its top left corner at the origin, and the notes under it within `width`."""
    values = fields | {"SCALE": f"1:{figure(scale)}"}
    shapes: list[Shape] = []
    left = 0.0
    for name, (share, height) in _BOXES.items():
        box, words = share * min(width, WIDEST), values[name]
        heading = f"{mass_unit} EACH" if name == "MASS" else name
        shapes += [
            rectangle("TABLE", floats([(left, -ROW), (left + box, 0)])),
            Text(
                heading, floats((left + PAD, -PAD - CAPTION)), "TABLE", fitting_height(heading, box - 2 * PAD, CAPTION)
            ),
            Text(words, floats((left + PAD, 1.4 * PAD - ROW)), height=fitting_height(words, box - 2 * PAD, height)),
        ]
        left += box
    lines = [row for sentence in notes for row in wrapped(sentence, width - 2 * PAD, SMALL)]
    for number, words in enumerate(lines, 1):
        shapes.append(Text(words, floats((PAD, -ROW - number * LINE_PITCH * SMALL)), height=SMALL))
    return shapes
