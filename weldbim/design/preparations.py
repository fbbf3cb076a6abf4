"""Groove preparations by thickness and access. They are drawing defaults: the welding procedure governs."""

import math
from dataclasses import replace

from weldbim.model.runs import Form
from weldbim.model.welds import Preparation, WeldType

# Within the ranges of ISO 9692-1. Angles are included angles, so a U of 20° has faces at 10°.
SHAPES: dict[WeldType, Preparation] = {
    "square": Preparation(angle=0, root_face=0, gap=2),
    "v": Preparation(angle=60, root_face=2, gap=2),
    "bevel": Preparation(angle=45, root_face=2, gap=2),
    "u": Preparation(angle=20, root_face=3, gap=2, radius=6),
    "j": Preparation(angle=20, root_face=2, gap=2, radius=8),
}
BACKED_GAP = 4.0  # mm: on a backing strip the root is opened and left with no face

# (is a butt, both sides can be reached): rows of (thickness up to, type, cut from both sides)
_CHOICES: dict[tuple[bool, bool], tuple[tuple[float, WeldType, bool], ...]] = {
    (True, True): ((6, "square", True), (20, "v", False), (40, "v", True), (math.inf, "u", True)),
    (True, False): ((4, "square", False), (25, "v", False), (math.inf, "u", False)),
    (False, True): ((16, "bevel", False), (40, "bevel", True), (math.inf, "j", True)),
    (False, False): ((25, "bevel", False), (math.inf, "j", False)),
}


def full_penetration(form: Form, thickness: float, both_sides: bool) -> tuple[WeldType, Preparation]:
    """A single groove gets a sealing run where its root can be reached, and a backing strip where it cannot."""
    kind, double = next(row[1:] for row in _CHOICES[form == "butt", both_sides] if round(thickness, 1) <= row[0])
    shape = SHAPES[kind]
    if double:
        return kind, replace(shape, double=True)
    if both_sides:
        return kind, replace(shape, root="sealed")
    return kind, replace(shape, root="backed", root_face=0, gap=BACKED_GAP)
