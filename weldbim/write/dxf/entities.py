"""Shapes as DXF entities. A sheet is drawn in model space at paper size, with entities that every reader knows."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from weldbim.draft.paper.lettering import TEXT
from weldbim.draft.paper.shapes import (
    LAYERS,
    Block,
    Curve,
    Dimension,
    Hatch,
    Line,
    Shape,
    Sheet,
    Text,
    all_moved,
)
from weldbim.geometry.vectors import Floats
from weldbim.read.dxf.file import OURS, is_ours
from weldbim.units import INCH
from weldbim.write.dxf import dimensions, librecad
from weldbim.write.dxf.attributes import show_as_text
from weldbim.write.dxf.document import new_document, sheet_bytes
from weldbim.write.dxf.fast_entities import DASHES_RUN_ON, FastEntities
from weldbim.write.dxf.xdata import LONGEST_NAME

STYLE = "WELDBIM"
FONT = "arial.ttf"
DECIMALS = 4  # of a mm of paper, in a coordinate
UNSEEN_HEIGHT = 0.01  # mm of paper: an invisible attribute stays out of the way even where all are displayed
_BY_LAYER = 256  # the colour index that takes the layer's colour
_OUTLINE, _HOLE = 1, 16  # the flags of a hatch's boundaries; ezdxf hatches over a hole that has none
_ALIGN = {"left": TextEntityAlignment.LEFT, "centre": TextEntityAlignment.CENTER, "right": TextEntityAlignment.RIGHT}


def sheet_dxf(sheet: Sheet) -> bytes:
    """Return a sheet as a DXF file of its own."""
    document = new_document()
    pen = _FastPen(document)
    pen.take_header()
    pen.draw(document.modelspace(), sheet.shapes)
    return sheet_bytes(document, sheet.size)


def literal(text: str) -> str:
    """Escape text, so that a CAD program prints it as it stands and does not read it as codes."""
    text = re.sub(r"[\x00-\x1f]", " ", text).replace("^", "^ ")
    text = re.sub(r"%{2,}", lambda signs: "%%%" * len(signs[0]), text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)


def table_name(name: str) -> str:
    """Return a name that any CAD program accepts for a block."""
    return re.sub(r"[^A-Za-z0-9.-]+", "_", name)[:LONGEST_NAME]


def _angles(arc: Curve) -> tuple[float, float]:
    return round(arc.start % 360, 3), round((arc.start + arc.sweep) % 360, 3)


class Pen:
    """A writer of shapes into a document, whose layers and styles it sets up.

    `size` is a mm of paper in the document's units.
    A `guest` in someone else's drawing takes no name that is theirs, and marks what it adds as its own.
    """

    def __init__(self, document: Drawing, size: float = 1.0, guest: bool = False) -> None:
        self.document, self.size, self.guest = document, size, guest
        self.places = DECIMALS + max(math.ceil(-math.log10(size)), 0)
        self.layers: dict[str, dict[str, Any]] = {}
        if guest and OURS not in document.appids:
            document.appids.add(OURS)
        self.has_header = False
        self.style = self._table_entry(document.styles, STYLE, font=FONT)
        look = {"dimtxsty": self.style} | dimensions.DIMSTYLE
        self.dimstyle = self._table_entry(document.dimstyles, STYLE, dxfattribs=look)

    def take_header(self) -> None:
        """Make our dimension style the drawing's current one, in which LibreCAD draws all of its dimensions."""
        dimensions.make_current(self.document, self.dimstyle, self.style, self.size)
        self.has_header = True

    def _table_entry(self, table: Any, wanted: str, **properties: Any) -> str:
        """Add a layer, style or linetype if we have none, and return its name. A name that is theirs is numbered."""
        names = itertools.chain([wanted], (f"{STYLE}-{number}-{wanted}" for number in itertools.count(2)))
        name = next(name for name in names if name not in table or is_ours(table.get(name)))
        if name not in table:
            self._mark_as_ours(table.add(name, **properties))
        return name

    def _mark_as_ours(self, entry: Any) -> None:
        if self.guest:
            entry.set_xdata(OURS, [(1000, "")])

    def _on_layer(self, key: str) -> dict[str, Any]:
        """Return the attributes that put an entity on one of our layers."""
        if key not in self.layers:
            layer = LAYERS[key]
            linetype, stretch = self._linetype(layer.dashes)
            wanted = f"{STYLE}-{key}" if self.guest and not key.startswith("WELD") else key
            look = {"color": layer.colour, "linetype": linetype, "lineweight": round(layer.weight * 100)}
            self.layers[key] = {"layer": self._table_entry(self.document.layers, wanted, **look)}
            entry = self.document.layers.get(self.layers[key]["layer"])
            if entry.dxf.linetype.endswith(f"{STYLE}_{key}"):  # an older weldbim's, which LibreCAD draws unbroken
                entry.dxf.linetype = linetype
            if layer.dashes and self.guest:
                self.layers[key]["ltscale"] = stretch * self.size / (self.document.header.get("$LTSCALE") or 1)
        return self.layers[key]

    def _linetype(self, dashes: tuple[float, ...]) -> tuple[str, float]:
        """Return the linetype for some dashes, and the scale that brings it to their length.

        A drawing that LibreCAD has saved has one of that name already, which is used as it is.
        """
        if not dashes:
            return "Continuous", 1.0
        name, linetypes = librecad.LINETYPES.get(dashes, f"{STYLE}_DASHES"), self.document.linetypes
        if name in linetypes and (theirs := linetypes.get(name).simplified_line_pattern()) and sum(theirs):
            return name, sum(dashes) / sum(theirs)
        signed = [length * (-1) ** index for index, length in enumerate(dashes)]
        return self._table_entry(linetypes, name, pattern=[sum(dashes), *signed]), 1.0

    def _style_for(self, text: str) -> str:
        """Return a text style in our usual font, under a name that gives LibreCAD a font with the text's letters."""
        name = librecad.font_for(text)
        return self._table_entry(self.document.styles, name, font=FONT) if name else self.style

    def _xy(self, point: Floats) -> tuple[float, float]:
        """Round a point. Adding 0.0 turns -0.0 into 0.0."""
        return round(float(point[0]), self.places) + 0.0, round(float(point[1]), self.places) + 0.0

    def draw(self, space: Any, shapes: Iterable[Shape]) -> None:
        """Add the shapes to a layout or a block."""
        for shape in shapes:
            match shape:
                case Line():
                    self._line(space, shape)
                case Curve():
                    self._curve(space, shape)
                case Text() if shape.text:
                    self._text(space, shape)
                case Hatch():
                    self._hatch(space, shape)
                case Dimension():
                    self._dimension(space, shape)
                case Block():
                    self._block(space, shape)

    def _line(self, space: Any, shape: Line) -> None:
        points, on = (shape.points.round(self.places) + 0.0).tolist(), self._on_layer(shape.layer)
        if shape.filled:
            space.add_solid([*points[:2], *points[:1:-1]], dxfattribs=on)
        elif len(points) == 2:
            space.add_line(*points, dxfattribs=on)
        else:
            polyline = space.add_lwpolyline((), close=shape.closed, dxfattribs=on | {"flags": DASHES_RUN_ON})
            polyline.lwpoints.set(np.pad(points, ((0, 0), (0, 3))))

    def _curve(self, space: Any, shape: Curve) -> None:
        (x, y), radius, on = self._xy(shape.centre), round(shape.radius, self.places), self._on_layer(shape.layer)
        if shape.filled:
            halves = [(x - radius / 2, y, 1), (x + radius / 2, y, 1)]
            space.add_lwpolyline(halves, format="xyb", close=True, dxfattribs=on | {"const_width": radius})
        elif shape.sweep >= 360:
            space.add_circle((x, y), radius, dxfattribs=on)
        else:
            space.add_arc((x, y), radius, *_angles(shape), dxfattribs=on)

    def _text(self, space: Any, shape: Text) -> None:
        self._place_text(space.add_text(literal(shape.text)), shape)

    def _place_text(self, entity: Any, shape: Text) -> None:
        entity.dxf.update(
            {
                **self._on_layer(shape.layer),
                "style": self._style_for(shape.text),
                "height": round(shape.height, self.places - 1),
                "rotation": round(shape.angle, 4),
            }
        )
        entity.set_placement(self._xy(shape.at), align=_ALIGN[shape.align])

    def _hatch(self, space: Any, shape: Hatch) -> None:
        hatch = space.add_hatch(color=_BY_LAYER, dxfattribs=self._on_layer(shape.layer))
        lines = [[45.0, (0, 0), (-1.0, 1.0), []]]  # LibreCAD's pitch; other programs draw the lines that are stored
        scale = shape.pitch / librecad.HATCH_PITCH
        hatch.set_pattern_fill("ANSI31", color=_BY_LAYER, angle=shape.angle - 45, scale=scale, definition=lines)
        hatch.dxf.pattern_angle = librecad.hatch_angle(shape.angle - 45)
        for index, ring in enumerate(shape.rings):
            hatch.paths.add_polyline_path([self._xy(point) for point in ring], flags=_HOLE if index else _OUTLINE)

    def _dimension(self, space: Any, shape: Dimension) -> None:
        """Add a dimension with its figure written out, and its own length factor so that it also measures true."""
        text, parts, beside = dimensions.taken_apart(shape, self.size)
        picture = self.document.blocks.new_anonymous_block(type_char="D")
        self.draw(picture, parts)
        middle = librecad.figure_middle(text)
        if self.has_header:
            middle = librecad.figure_place(shape, text, height=TEXT * self.size, gap=dimensions.GAP * self.size)
        value = shape.value / (INCH if shape.inches else 1)
        first, second = self._xy(shape.ends[0]), self._xy(shape.ends[1])
        attributes = {
            **self._on_layer(shape.layer),
            "dimstyle": self.dimstyle,
            "geometry": picture.name,
            "dimtype": 32 | 128,  # linear, with its own block, and its text where we put it
            "angle": round(shape.angle, 4),
            "defpoint": self._xy(shape.through),
            "defpoint2": first,
            "defpoint3": second,
            "text_midpoint": self._xy(middle),
            "text": text.text,
            "text_rotation": round(text.angle, 4),
            "actual_measurement": round(value, 4),
        }
        overrides = {"dimlfac": value / replace(shape, ends=np.array([first, second])).on_paper}
        overrides |= dimensions.number_format(shape)
        overrides |= {} if self.size == 1 else {"dimscale": self.size}
        self._add_dimension(space, attributes, overrides)
        self.draw(space, beside)

    def _add_dimension(self, space: Any, attributes: dict[str, Any], overrides: dict[str, Any]) -> None:
        override = space.new_entity("DIMENSION", attributes).override()
        override.update(overrides)
        override.commit()

    def _block(self, space: Any, shape: Block) -> None:
        """Define a block under a name that is free, and insert it. Tagged text becomes its attributes.

        What they say is shown as plain text: within a weld's symbol, which is moved as one, and beside any other block,
        which can then be inserted again with other figures.
        """
        is_symbol = bool(shape.hidden)
        name, number = f"{STYLE}_{table_name(shape.name)}", 1
        while name in self.document.blocks:
            number += 1
            name = f"{STYLE}_{table_name(shape.name)}_{number}"
        definition = self.document.blocks.new(name)
        self._mark_as_ours(definition.block_record)
        reference = space.add_blockref(name, self._xy(shape.origin), dxfattribs=self._on_layer(shape.layer))
        for placed, part in zip(shape.shapes, all_moved(shape.shapes, -shape.origin), strict=True):
            if isinstance(part, Text) and isinstance(placed, Text) and part.tag:
                flags = {"flags": int(is_symbol)}  # 1 hides it
                self._place_text(definition.add_attdef(part.tag, text=literal(part.text), dxfattribs=flags), part)
                self._place_text(reference.add_attrib(part.tag, literal(part.text), dxfattribs=flags), placed)
                if not is_symbol:
                    continue
            self.draw(definition, [part])
        show_as_text(reference, space)
        for tag, value in shape.hidden:
            unseen = {
                **self._on_layer(shape.layer),
                "flags": 1,
                "height": UNSEEN_HEIGHT * self.size,
                "style": self.style,
            }
            definition.add_attdef(tag, (0, 0), dxfattribs=unseen)
            reference.add_attrib(tag, re.sub(r"[\x00-\x1f]", " ", value), self._xy(shape.origin), dxfattribs=unseen)


class _FastPen(Pen):
    """A pen for a document of our own, which is written at once and never looked into."""

    def __init__(self, document: Drawing) -> None:
        super().__init__(document)
        self._by_layout: dict[Any, FastEntities] = {}

    def _entities_in(self, space: Any) -> FastEntities:
        if space not in self._by_layout:
            self._by_layout[space] = FastEntities()
            space.add_entity(self._by_layout[space])
        return self._by_layout[space]

    def _line(self, space: Any, shape: Line) -> None:
        points = (shape.points.round(self.places) + 0.0).tolist()
        self._entities_in(space).add_line(shape, points, self._on_layer(shape.layer)["layer"])

    def _text(self, space: Any, shape: Text) -> None:
        at, layer = list(self._xy(shape.at)), self._on_layer(shape.layer)["layer"]
        style = self._style_for(shape.text)
        self._entities_in(space).add_text(shape, words=literal(shape.text), at=at, layer=layer, style=style)

    def _curve(self, space: Any, shape: Curve) -> None:
        centre, radius = self._xy(shape.centre), round(shape.radius, self.places)
        if shape.filled:
            super()._curve(space, shape)
        elif shape.sweep >= 360:
            self._entities_in(space).add_circle(centre, radius, self._on_layer(shape.layer)["layer"])
        else:
            self._entities_in(space).add_arc(centre, radius, _angles(shape), self._on_layer(shape.layer)["layer"])

    def _add_dimension(self, space: Any, attributes: dict[str, Any], overrides: dict[str, Any]) -> None:
        self._entities_in(space).add_dimension(attributes, overrides)
