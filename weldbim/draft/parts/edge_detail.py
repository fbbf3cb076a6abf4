"""An enlarged section through a bevelled edge, with the near face uppermost."""

import math

import numpy as np

from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.row import Row
from weldbim.draft.paper.lettering import LINE_PITCH, SMALL, TEXT
from weldbim.draft.paper.shapes import Hatch, Line, Shape, Text, extent
from weldbim.draft.parts.face_notes import EdgeDetail
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, floats, norm
from weldbim.parts.contours import Bevel
from weldbim.parts.wording import FEATHER_EDGE, rounded_levels
from weldbim.units import figure

SCALES = (0.5, 1.0, 2.0, 5.0, 10.0, 20.0)
THICKEST, WIDEST = 16.0, 24.0  # mm of paper that the wall and its bevel may take
RUN_ON = 8.0  # mm of paper that the wall is drawn past its bevel
HATCH_PITCH = 1.6  # mm of paper
ROOT_POINTS = 7  # on the root radius of a J or a U
SAME_POINT = 1e-6  # mm of paper


def draw_edge_detail(detail: EdgeDetail, notation: Notation) -> list[Shape]:
    """Draw the section, with its depths and its root face dimensioned, and its title and its words under it."""
    thickness = detail.thickness
    by_side = {bevel.side: bevel for bevel in detail.bevels}
    lower = _cut_face(by_side.get("far"))[::-1] * (1, -1)
    upper = _cut_face(by_side.get("near"))
    end = np.vstack([lower - (0, lower[0, 1]), upper + (0, thickness - upper[-1, 1])])
    least = max(thickness / THICKEST, end[:, 0].max() / WIDEST)
    scale = next((one for one in SCALES if one >= least), SCALES[-1])
    far_end = end[:, 0].max() + RUN_ON * scale
    outline = np.vstack([(far_end, 0), end, (far_end, thickness)]) / scale
    outline = outline[norm(np.diff(outline, axis=0, prepend=np.inf)) > SAME_POINT]
    shapes: list[Shape] = [
        Hatch((outline,), 0.0 if len(by_side) > 1 else 135.0 if "near" in by_side else 45.0, HATCH_PITCH),
        Line(outline, "OUTLINE"),
        Line(outline[[0, -1]], "BREAK"),
        Text("NEAR", outline[-1] + (0, SMALL / 2), height=SMALL, align="right"),
    ]
    corners = end[[0, len(lower) - 1, len(lower), -1]]
    levels = floats(rounded_levels(corners[:, 1].tolist(), notation.size_step))
    apart = np.diff(corners[:, 1], prepend=-np.inf) > FEATHER_EDGE
    shapes += draw_rows([Row("chain", 1, levels[apart], corners[apart] / scale, fine=True)], extent(shapes), notation)
    (left, level), (right, _) = extent(shapes)
    ratio = f"1:{figure(scale)}" if scale >= 1 else f"{figure(1 / scale)}:1"
    for words, height in ((f"BEVEL {detail.letter} ({ratio})", TEXT), *((one, SMALL) for one in detail.words)):
        level -= LINE_PITCH * height
        shapes.append(Text(words, floats(((left + right) / 2, level)), height=height, align="centre"))
    return shapes


def _cut_face(bevel: Bevel | None) -> Floats:
    """Return points from the root face out to a surface: how far the face is cut back, and how far it has risen."""
    if bevel is None:
        return np.zeros((1, 2))
    slope = math.radians(bevel.angle)
    radius = min(bevel.radius, bevel.depth)
    turns = np.linspace(0, math.pi / 2 - slope, ROOT_POINTS if radius else 1)
    curve = radius * np.column_stack([np.sin(turns), 1 - np.cos(turns)])
    return np.vstack([curve, (curve[-1, 0] + (bevel.depth - curve[-1, 1]) * math.tan(slope), bevel.depth)])
