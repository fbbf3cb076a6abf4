"""The demo's sketch, and the pad on which it and the tests' sketches are drawn."""

from pathlib import Path

import ezdxf

from weldbim.read.dxf.file import undated

Point = tuple[float, float]


class Pad:
    """A drawing in mm, unless it is given the DXF code of another unit."""

    def __init__(self, units: int = 4, version: str = "R2010", text_height: float = 14) -> None:
        with undated():
            self.document = ezdxf.new(version, units=units)  # type: ignore[attr-defined]
        self.text_height = text_height
        self.space = self.document.modelspace()
        self.document.layers.add("WELD", color=5)
        self.document.layers.add("LOAD", color=1)

    def text(self, words: str, at: Point, layer: str = "0") -> "Pad":
        """Add a line of text."""
        self.space.add_text(words, height=self.text_height, dxfattribs={"insert": at, "layer": layer})
        return self

    def line(self, *points: Point, layer: str = "0", close: bool = False) -> "Pad":
        """Add a polyline."""
        self.space.add_polyline2d(points, close=close, dxfattribs={"layer": layer})
        return self

    def box(self, left: float, bottom: float, right: float, top: float, layer: str = "0") -> "Pad":
        """Add a rectangle."""
        return self.line((left, bottom), (right, bottom), (right, top), (left, top), layer=layer, close=True)

    def arrow(self, tail: Point, head: Point, words: str, at: Point) -> "Pad":
        """Add a force's arrow, and its words at a point beside it."""
        tip, back = complex(*head), (complex(*tail) - complex(*head)) / 5
        barbs = [(point.real, point.imag) for point in (tip + back * (1 + 0.3j), tip, tip + back * (1 - 0.3j))]
        return self.line(tail, head, layer="LOAD").line(*barbs, layer="LOAD").text(words, at, "LOAD")

    def save(self, path: Path) -> Path:
        """Write the drawing, and return its path."""
        self.document.saveas(path)
        return path


def channel_on_gusset() -> Pad:
    """Return a sketch of a channel that can lap only 300, so that welds on its sides and end are not enough."""
    pad = Pad().line((-160, -290), (120, -290), (300, -200), (300, 200), (120, 290), (-160, 290), close=True)
    pad.text("g1 PL12 E250", (-140, 230)).box(0, -150, 700, 150).text("m1 ISMC 300 E250", (420, 60))
    return pad.text("SITE RETURN", (-145, -130), "WELD").arrow((700, 0), (850, 0), "800 kN", (740, 20))
