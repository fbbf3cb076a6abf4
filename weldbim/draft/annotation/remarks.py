"""Remarks under a view, which state in words what there was no room to draw in it."""

from collections.abc import Iterable, Sequence

from weldbim.draft.paper.lettering import LINE_PITCH, TEXT, wrapped
from weldbim.draft.paper.shapes import Shape, Text, extent
from weldbim.geometry.vectors import floats

BELOW_VIEW = 2.0  # mm of paper between a view's last row of dimensions and its first remark
NARROWEST = 70.0  # mm of paper that a remark may take, even under a narrower view


def with_remarks(shapes: Sequence[Shape], remarks: Iterable[str]) -> list[Shape]:
    """Return a view's shapes with each remark, once, centred below them."""
    if not (distinct := dict.fromkeys(remarks)):
        return list(shapes)
    (left, bottom), (right, _) = extent(shapes)
    lines = [words for remark in distinct for words in wrapped(remark, max(right - left, NARROWEST), TEXT)]
    first = floats(((left + right) / 2, bottom - BELOW_VIEW - TEXT))
    written = [Text(words, first - (0, row * LINE_PITCH * TEXT), align="centre") for row, words in enumerate(lines)]
    return [*shapes, *written]
