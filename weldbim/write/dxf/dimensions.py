"""What a DIMENSION entity needs, so that it reads alike in a program that shows its picture and one that redraws it."""

from collections.abc import Callable
from typing import Any

from ezdxf.document import Drawing

from weldbim.draft.paper.lettering import TEXT
from weldbim.draft.paper.shapes import Dimension, Line, Shape, Text, axes_at, flattened

GAP = 0.7  # mm of paper round a figure
PAST_LINE = 1.2  # mm of paper that an extension line runs past the dimension line
NO_ARROW = 0.01  # mm: LibreCAD lengthens a short dimension line by the size of its arrows, even where it has ticks
ON_LINE = 0.05  # mm of paper: a point this near a line was drawn on it
TICK_REACH = 1.5  # mm of paper from the foot of an extension line, within which a line is its tick

DIMSTYLE = {
    "dimtxt": TEXT,
    "dimtsz": 1.13,  # half a tick's length
    "dimasz": NO_ARROW,
    "dimexe": PAST_LINE,
    "dimexo": 1.0,
    "dimgap": GAP,
    "dimdec": 0,
    "dimtad": 1,
    "dimtih": 0,
    "dimtoh": 0,
    "dimzin": 8,
    "dimdsep": ord("."),
    "dimlfac": 1,
    "dimscale": 1,
}
_FEET_AND_INCHES = {"dimlunit": 4, "dimdec": 4, "dimfrac": 2, "dimzin": 3}


def make_current(document: Drawing, dimstyle: str, text_style: str, size: float) -> None:
    """Copy our dimension style into a drawing's header, which is the only place where LibreCAD looks for it."""
    for name, value in (DIMSTYLE | {"dimstyle": dimstyle, "dimtxsty": text_style, "dimscale": size}).items():
        document.header[f"${name.upper()}"] = value


def number_format(dimension: Dimension) -> dict[str, Any]:
    """Return the changes to the style with which a CAD program would word a dimension's measurement as we do."""
    if dimension.inches:
        return _FEET_AND_INCHES
    return {"dimdec": 1} if dimension.fine else {}


def taken_apart(dimension: Dimension, size: float) -> tuple[Text, list[Shape], list[Shape]]:
    """Return a dimension's figure, its picture with that figure, and the rest, such as a tail to the figure.

    A program that redraws the dimension would lose the rest, so it is written beside the entity.
    `size` is a mm of paper in the drawing's units.
    """
    parts = list(flattened(dimension.shapes))
    figure = next(part for part in parts if isinstance(part, Text))
    is_redrawn = _redrawn_test(dimension, size)
    picture: list[Shape] = [part for part in parts if part is figure or (isinstance(part, Line) and is_redrawn(part))]
    return figure, picture, [part for part in parts if part not in picture]


def _redrawn_test(dimension: Dimension, size: float) -> Callable[[Line], bool]:
    """Return what tells whether a line is a dimension's own line, one of its extension lines or a tick."""
    axes = axes_at(dimension.angle) / size
    feet, steel = (axes @ (dimension.ends - dimension.through).T).tolist()
    low, high = min(*steel, -PAST_LINE) - ON_LINE, max(*steel, PAST_LINE) + ON_LINE

    def is_redrawn(part: Line) -> bool:
        along, across = (axes @ (part.points - dimension.through).T).tolist()
        first, last = min(along), max(along)
        from_feet = min(max(last - foot, foot - first) for foot in feet)
        off_line = max(map(abs, across))
        is_dimension_line = off_line < ON_LINE and min(feet) - ON_LINE < first and last < max(feet) + ON_LINE
        is_tick = max(from_feet, off_line) < TICK_REACH
        is_extension_line = from_feet < ON_LINE and low < min(across) and max(across) < high
        return bool(is_dimension_line or is_tick or is_extension_line)

    return is_redrawn
