"""What a sheet is made of, and the layers it is drawn on."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal

import numpy as np
import shapely

from weldbim.draft.paper.lettering import DESCENT, TEXT, text_width
from weldbim.geometry.vectors import Floats, floats, unit
from weldbim.model.revisions import Contents

Align = Literal["left", "centre", "right"]

DEGREES_PER_CHORD = 15  # where an arc is taken as a polyline: its chords then stray by about 1% of its radius


@dataclass(frozen=True)
class Layer:
    """The pen that a layer is drawn with."""

    weight: float  # mm
    colour: int = 7  # AutoCAD colour index
    dashes: tuple[float, ...] = ()  # mm, on and off in turn


LAYERS = {
    "OUTLINE": Layer(0.35),
    "HIDDEN": Layer(0.18, 8, (2.0, 1.0)),
    "CENTRE": Layer(0.13, 8, (5.0, 1.0, 1.0, 1.0)),
    "HATCH": Layer(0.13, 8),
    "ISOMETRIC": Layer(0.18),
    "BREAK": Layer(0.18),
    "BEVEL": Layer(0.18),
    "WELD-BEAD": Layer(0.18, 5),
    "WELD-SYMBOL": Layer(0.25, 5),
    "WELD-FAIL": Layer(0.5, 1),
    "DIMENSION": Layer(0.18),
    "PART-MARK": Layer(0.18),
    "VIEW-MARK": Layer(0.35),
    "TEXT": Layer(0.25),
    "TABLE": Layer(0.18),
    "BORDER": Layer(0.7),
    "TITLE-BLOCK": Layer(0.35),
}


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline. A filled one is closed, and has three or four corners."""

    points: Floats
    layer: str
    closed: bool = False
    filled: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the points as bytes. Sheets pass between processes, and numpy's own way is slow for small arrays."""
        return _line_from_bytes, (floats(self.points).tobytes(), self.layer, self.closed, self.filled)


def _line_from_bytes(points: bytes, layer: str, closed: bool, filled: bool) -> Line:
    return Line(np.frombuffer(points).reshape(-1, 2), layer, closed, filled)


@dataclass(frozen=True, eq=False)
class Curve:
    """An arc, anticlockwise in degrees; a circle where it sweeps 360."""

    centre: Floats
    radius: float
    layer: str
    start: float = 0.0
    sweep: float = 360.0
    filled: bool = False

    def at(self, shares: Floats) -> Floats:
        """Return the points at these shares of the sweep."""
        turns = np.radians(self.start + shares * self.sweep)
        return self.centre + self.radius * np.column_stack([np.cos(turns), np.sin(turns)])

    @property
    def points(self) -> Floats:
        """The points of a polyline that follows the arc."""
        return self.centre + self.radius * _unit_arc(self.start, self.sweep)


@dataclass(frozen=True, eq=False)
class Text:
    """One line. `at` is on the baseline and `height` is that of a capital. A `tag` makes it an editable attribute."""

    text: str
    at: Floats
    layer: str = "TEXT"
    height: float = TEXT
    align: Align = "left"
    upright: bool = False  # reads from the bottom of the sheet to the top
    tag: str = ""
    turn: float = 0.0  # degrees anticlockwise from level, or from upright

    @property
    def angle(self) -> float:
        """The direction that it reads in, in degrees anticlockwise from level."""
        return 90 * self.upright + self.turn

    @property
    def points(self) -> Floats:
        """The corners of its box."""
        return self.at + _text_box(self.text, self.height, self.align, self.upright, self.turn)


@dataclass(frozen=True, eq=False)
class Hatch:
    """Section lines within rings: an outline, then its holes."""

    rings: tuple[Floats, ...]
    angle: float
    pitch: float
    layer: str = "HATCH"


@dataclass(frozen=True, eq=False)
class Dimension:
    """A linear dimension with its picture. `value` is the true size in mm, whatever the scale and the breaks."""

    ends: Floats
    through: Floats  # a point on the dimension line
    upright: bool
    value: float
    wording: str  # with <> for the figure
    shapes: tuple["Shape", ...]
    inches: bool = False
    fine: bool = False
    layer: str = "DIMENSION"
    turn: float = 0.0  # degrees anticlockwise from level, or from upright

    @property
    def angle(self) -> float:
        """The direction that it measures in, in degrees anticlockwise from level."""
        return 90 * self.upright + self.turn

    @property
    def measuring_line(self) -> Floats:
        """The two ends of its dimension line, between the extension lines."""
        way = axes_at(self.angle)[0]
        return self.through + np.outer((self.ends - self.through) @ way, way)

    @property
    def on_paper(self) -> float:
        """The length of its dimension line."""
        return abs(float((self.ends[1] - self.ends[0]) @ axes_at(self.angle)[0]))


@dataclass(frozen=True, eq=False)
class Block:
    """Shapes that are selected and moved as one. Their places are on the sheet, not relative to `origin`."""

    name: str
    origin: Floats
    shapes: tuple["Shape", ...]
    layer: str
    hidden: tuple[tuple[str, str], ...] = ()  # attributes that are not printed


Shape = Line | Curve | Text | Hatch | Dimension | Block
_GROUPS = (Dimension, Block)


@dataclass(frozen=True, eq=False)
class Sheet:
    """One finished drawing sheet, in mm of paper."""

    name: str
    assembly: str
    size: tuple[float, float]
    shapes: tuple[Shape, ...]
    fields: Mapping[str, str] = field(default_factory=dict)  # of its title block
    bare: bool = False  # it has no frame of its own, and goes in the office's
    contents: Contents = field(default_factory=Contents)  # by which its next revision tells what changed


@lru_cache(maxsize=1024)
def _unit_arc(start: float, sweep: float) -> Floats:
    arc = Curve(np.zeros(2), 1.0, "", start, sweep)
    return arc.at(np.linspace(0, 1, max(int(sweep / DEGREES_PER_CHORD), 2) + 1))


@lru_cache(maxsize=4096)
def _text_box(text: str, height: float, align: Align, upright: bool, turn: float) -> Floats:
    """Return the corners of the box of a text that stands at the origin."""
    width = text_width(text, height)
    left = -width * {"left": 0, "centre": 0.5, "right": 1}[align]
    low = -DESCENT * height * any(letter in "gjpqy(),;/_Q" for letter in text)
    box = np.array([[left, low], [left + width, low], [left + width, height], [left, height]])
    box = box[:, ::-1] * (-1, 1) if upright else box
    return box @ axes_at(turn) if turn else box


@lru_cache(maxsize=256)
def axes_at(degrees: float) -> Floats:
    """Return the sheet's two axes, as rows, turned anticlockwise by an angle."""
    turn = np.radians(degrees)
    axes = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    axes.flags.writeable = False  # every caller shares it
    return axes


def line(layer: str, *points: Floats | tuple[float, float], closed: bool = False, filled: bool = False) -> Line:
    """Draw a polyline through the points."""
    return Line(np.array(points, dtype=np.float64), layer, closed or filled, filled)


def rectangle(layer: str, box: Floats) -> Line:
    """Draw a rectangle from its lower left and upper right corners."""
    (left, bottom), (right, top) = box
    corners = (left, bottom), (right, bottom), (right, top), (left, top)
    return line(layer, *corners, closed=True)


def arrowhead(layer: str, tip: Floats, towards_tail: Floats, length: float = 2.6) -> Line:
    """Draw a filled arrowhead that is three times as long as it is wide."""
    back = unit(towards_tail) * length
    side = np.array([-back[1], back[0]]) / 6
    return line(layer, tip, tip + back + side, tip + back - side, filled=True)


def hatch_strokes(hatch: Hatch) -> list[Floats]:
    """Return the lines of a hatch, for a format that has no hatching of its own."""
    axes = axes_at(hatch.angle)
    (start, low), (end, high) = np.sort(hatch.rings[0] @ axes.T, axis=0)[[0, -1]]
    levels = np.arange(np.ceil(low / hatch.pitch), high / hatch.pitch) * hatch.pitch
    lines = np.stack([np.column_stack([np.full(len(levels), at), levels]) for at in (start, end)], axis=1) @ axes
    region = shapely.make_valid(shapely.Polygon(hatch.rings[0], hatch.rings[1:]))
    pieces = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), region))
    return [shapely.get_coordinates(piece) for piece in pieces[shapely.length(pieces) > 0]]


def moved(shape: Shape, by: Floats) -> Shape:
    """Return the shape moved by a vector."""
    match shape:
        case Line():
            return Line(shape.points + by, shape.layer, shape.closed, shape.filled)
        case Curve():
            return replace(shape, centre=shape.centre + by)
        case Text():
            return replace(shape, at=shape.at + by)
        case Hatch():
            return replace(shape, rings=tuple(ring + by for ring in shape.rings))
        case Dimension():
            return replace(shape, ends=shape.ends + by, through=shape.through + by, shapes=all_moved(shape.shapes, by))
        case Block():
            return replace(shape, origin=shape.origin + by, shapes=all_moved(shape.shapes, by))


def scaled(shape: Shape, factor: float) -> Shape:
    """Return the shape scaled about the origin. A dimension keeps its value."""
    match shape:
        case Line():
            return Line(shape.points * factor, shape.layer, shape.closed, shape.filled)
        case Curve():
            return replace(shape, centre=shape.centre * factor, radius=shape.radius * factor)
        case Text():
            return replace(shape, at=shape.at * factor, height=shape.height * factor)
        case Hatch():
            return replace(shape, rings=tuple(ring * factor for ring in shape.rings), pitch=shape.pitch * factor)
        case Dimension():
            parts = tuple(scaled(part, factor) for part in shape.shapes)
            return replace(shape, ends=shape.ends * factor, through=shape.through * factor, shapes=parts)
        case Block():
            return replace(
                shape, origin=shape.origin * factor, shapes=tuple(scaled(part, factor) for part in shape.shapes)
            )


def all_moved(shapes: Iterable[Shape], by: Floats) -> tuple[Shape, ...]:
    """Return the shapes, each moved by the same vector."""
    return tuple(moved(shape, by) for shape in shapes)


def flattened(shapes: Iterable[Shape]) -> Iterator[Line | Curve | Text | Hatch]:
    """Yield the shapes, with each dimension and block replaced by what it is drawn with."""
    for shape in shapes:
        if isinstance(shape, _GROUPS):
            yield from flattened(shape.shapes)
        else:
            yield shape


def extent(shapes: Iterable[Shape]) -> Floats:
    """Return the lower left and upper right corners of the box round the shapes."""
    points = np.concatenate(
        [shape.rings[0] if isinstance(shape, Hatch) else shape.points for shape in flattened(shapes)]
    )
    across = points.T.copy()  # numpy is several times quicker along a row than down a column
    return np.array([across.min(axis=1), across.max(axis=1)])
