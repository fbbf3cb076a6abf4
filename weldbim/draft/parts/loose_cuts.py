"""The words for the cuts that a part's views do not show. They give each place in the front view's coordinates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, norm
from weldbim.parts.prepare import PreparedPart
from weldbim.parts.weld_cuts import Chamfer, EdgeCut
from weldbim.parts.wording import FEATHER_EDGE
from weldbim.units import figure

ONE_FACE = 0.7  # the mean of a cut's face normals is shorter than this where the cut goes round a tube
_FACES = (("RIGHT-HAND", "LEFT-HAND"), ("UPPER", "LOWER"), ("NEAR", "FAR"))  # by axis, and then by sense


def loose_cut_notes(prepared: PreparedPart, notation: Notation) -> Iterator[str]:
    """Yield a sentence for each cut that is not in the part's description."""
    for number, cut in enumerate(prepared.loose.edges, 1):
        start, end = _place(cut.path[0], notation), _place(cut.path[-1], notation)
        place = f"EDGE {number}, AT {start}" if start == end else f"EDGE {number}, FROM {start} TO {end}"
        yield f"{place}: {_edge_words(cut, notation, is_cut_back=not prepared.is_described)}."
    for hole in prepared.loose.holes:
        cutout = hole.cutout
        size = f"Ø{notation.size(cutout.width)}"
        if not cutout.round:
            size = f"{notation.size(cutout.width)}×{notation.size(cutout.length)}, R{notation.size(cutout.radius)},"
        yield f"CUT {size} FOR A WELD AT {_place(cutout.centre, notation)}. IT IS NOT DRAWN."
    for trim in prepared.loose.toes:
        yield f"CUT THE KNIFE EDGE SQUARE, {notation.length(trim)} SHORTER THAN IT IS DRAWN."


def root_gap_notes(prepared: PreparedPart) -> Iterator[str]:
    """Yield the sentence that says which root gaps the dimensions allow for, if the part has any."""
    edges = enumerate(prepared.loose.edges if prepared.is_described else (), 1)
    left = [str(number) for number, cut in edges if cut.shorter]
    if left:
        others = " THE OTHERS ARE ALREADY TAKEN OFF." if prepared.has_gaps else ""
        gaps = "ROOT GAPS ARE STILL TO COME OFF EDGES" if len(left) > 1 else "A ROOT GAP IS STILL TO COME OFF EDGE"
        yield f"{gaps} {', '.join(left)}.{others}"
    elif prepared.has_gaps:
        yield "ROOT GAPS ARE ALREADY TAKEN OFF."


def _place(point: Floats, notation: Notation) -> str:
    return f"({notation.length(point[0])}, {notation.length(point[1])})"


def _edge_words(cut: EdgeCut, notation: Notation, *, is_cut_back: bool) -> str:
    def bevel(chamfer: Chamfer | None) -> str:
        return f"BEVEL {figure(chamfer.angle)}° × {notation.size(chamfer.depth)} DEEP" if chamfer else "NO BEVEL"

    welded, other = _face_names(cut)
    phrases = [f"{bevel(cut.near)} ON THE {welded} FACE" if cut.near else bevel(None)]
    if cut.varies:
        widest, square, narrowest = cut.places
        sides = f"{bevel(cut.at_sides)} {square} AND " if cut.at_sides else ""
        at_toe = bevel(cut.near) if cut.near else "CUT SQUARE TO THE WALL"  # which there opens the groove by itself
        phrases = [f"{at_toe} {widest}, CHANGING TO {sides}{bevel(cut.at_heel)} {narrowest}"]
    if cut.far:
        phrases.append(f"{bevel(cut.far)} ON THE {other} FACE")
    if cut.radius:
        phrases.append(f"R{notation.size(cut.radius)} AT THE ROOT")
    if cut.near or cut.at_sides:
        root_face = replace(cut, near=cut.at_sides or cut.near).root_face
        phrases.append(f"ROOT FACE {notation.size(root_face)}" if root_face > FEATHER_EDGE else "NO ROOT FACE")
    if cut.shorter:
        return f"{', '.join(phrases)}. {_gap_words(notation.size(cut.shorter), is_cut_back=is_cut_back)}"
    return ", ".join(phrases)


def _gap_words(gap: str, *, is_cut_back: bool) -> str:
    if is_cut_back:
        return f"ITS ROOT GAP OF {gap} IS ALREADY TAKEN OFF"
    return f"ITS ROOT GAP IS NOT IN THE DIMENSIONS: CUT TO THEM, THEN TAKE {gap} MORE OFF THIS EDGE"


def _face_names(cut: EdgeCut) -> tuple[str, str]:
    """Return the names of the welded face and of the other, as the front view has them."""
    steps = norm(np.diff(cut.path, axis=0))
    face = steps @ cut.face / steps.sum()
    if norm(face) < ONE_FACE:
        outward = ((cut.path[:-1] - cut.path.mean(axis=0)) * cut.face).sum() > 0
        return ("OUTER", "INNER") if outward else ("INNER", "OUTER")
    axis = int(np.argmax(np.abs(face)))
    first, second = _FACES[axis]
    return (first, second) if face[axis] > 0 else (second, first)
