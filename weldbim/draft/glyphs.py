"""The elementary weld symbols. The unit is the glyph's height; y points away from the reference line."""

from dataclasses import dataclass

import numpy as np

from weldbim.draft.shapes import Curve, Line
from weldbim.model.space import Floats, floats


@dataclass(frozen=True)
class Glyph:
    width: float
    strokes: tuple[tuple[tuple[float, float], ...], ...]
    arcs: tuple[tuple[float, float, float, float, float], ...] = ()  # centre x, y, radius, start and sweep
    height: float = 1.0

    def drawn(self, origin: Floats, size: float, side: int, layer: str) -> list[Line | Curve]:
        """`side` is 1 above the line and -1 below. Only y turns over: an upright stays on the reader's left."""
        stretch = np.array([size, size * side])
        lines = [Line(origin + floats(stroke) * stretch, layer) for stroke in self.strokes]
        curves = [
            Curve(origin + floats((x, y)) * stretch, radius * size, layer, start if side > 0 else -start - sweep, sweep)
            for x, y, radius, start, sweep in self.arcs
        ]
        return [*lines, *curves]


_UPRIGHT = ((0.0, 0.0), (0.0, 1.0))
_BOX = Glyph(1.6, (((0, 0), (0, 0.8), (1.6, 0.8), (1.6, 0)),), height=0.8)

GLYPHS = {
    "fillet": Glyph(1.0, (((0, 0), (0, 1), (1, 0), (0, 0)),)),
    "square": Glyph(0.7, (_UPRIGHT, ((0.7, 0), (0.7, 1)))),
    "v": Glyph(1.2, (((0, 1), (0.6, 0), (1.2, 1)),)),
    "bevel": Glyph(1.0, (((0, 1), (0, 0), (1, 1)),)),
    "u": Glyph(1.0, (((0.5, 0), (0.5, 0.5)),), ((0.5, 1, 0.5, 180, 180),)),
    "j": Glyph(0.6, (_UPRIGHT,), ((0, 1, 0.6, 270, 90),)),
    "flare-v": Glyph(1.85, (), ((0, 0, 0.8, 0, 90), (1.85, 0, 0.8, 90, 90)), 0.8),
    "flare-bevel": Glyph(1.05, (_UPRIGHT,), ((1.05, 0, 0.8, 90, 90),)),
    "plug": _BOX,
    "slot": _BOX,
    "sealed": Glyph(0.9, (), ((0.45, 0, 0.45, 0, 180),), 0.45),
    "backed": Glyph(1.8, (((0, 0), (0, 0.45), (1.8, 0.45), (1.8, 0)),), height=0.45),
}
