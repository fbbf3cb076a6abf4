"""A sheet as SVG, for the report and the symbol charts."""

from collections.abc import Iterable

import numpy as np
from markupsafe import Markup, escape

from weldbim.draft.paper.lettering import CAPITAL
from weldbim.draft.paper.shapes import LAYERS, Curve, Hatch, Line, Shape, Text, flattened, hatch_strokes
from weldbim.geometry.vectors import Floats

COLOURS = {1: "#c00000", 5: "#0033aa", 7: "#000000", 8: "#555555"}  # by AutoCAD colour index
_HALVES = np.array([0, 0.5, 1])
_TEXT_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def shapes_svg(shapes: Iterable[Shape], size: tuple[float, float]) -> Markup:
    """Return the shapes as an SVG element of this size in mm, with a path for each layer's strokes and its fills."""
    strokes: dict[str, list[str]] = {}
    fills: dict[str, list[str]] = {}
    texts = []
    for shape in flattened(shapes):
        match shape:
            case Text() if shape.text:
                texts.append(_text(shape, size[1]))
            case Hatch():
                strokes.setdefault(shape.layer, []).extend(_polyline(ends, size[1]) for ends in hatch_strokes(shape))
            case Line() | Curve():
                (fills if shape.filled else strokes).setdefault(shape.layer, []).append(_path_data(shape, size[1]))
    paths = [
        f'<path fill="none" stroke="{COLOURS[LAYERS[name].colour]}" stroke-width="{LAYERS[name].weight}" '
        f'stroke-dasharray="{" ".join(map(str, LAYERS[name].dashes)) or "none"}" d="{"".join(traces)}"/>'
        for name, traces in strokes.items()
    ]
    paths += [f'<path fill="{COLOURS[LAYERS[name].colour]}" d="{"".join(traces)}"/>' for name, traces in fills.items()]
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size[0]:g} {size[1]:g}" stroke-linejoin="round" '
        f'font-family="Arial, Helvetica, sans-serif"><rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(paths)}{''.join(texts)}</svg>"
    )


def _polyline(points: Floats, height: float) -> str:
    """Return path data through the points. In SVG, y runs down from the top of a sheet of this height."""
    return "M" + " ".join(f"{x:.2f} {height - y:.2f}" for x, y in points.tolist())


def _path_data(shape: Line | Curve, height: float) -> str:
    """Return the path data of a line or a curve. A curve is drawn in halves, since one SVG arc cannot be a circle."""
    if isinstance(shape, Line):
        return _polyline(shape.points, height) + ("Z" if shape.closed else "")
    first, *others = ((x, height - y) for x, y in shape.at(_HALVES).tolist())
    halves = "".join(f"A{shape.radius:.2f} {shape.radius:.2f} 0 0 0 {x:.2f} {y:.2f}" for x, y in others)
    return f"M{first[0]:.2f} {first[1]:.2f}{halves}"


def _text(shape: Text, height: float) -> str:
    x, y = f"{shape.at[0]:.2f}", f"{height - shape.at[1]:.2f}"
    turned = f' transform="rotate({-shape.angle:g} {x} {y})"' if shape.angle else ""
    look = f'font-size="{shape.height / CAPITAL:.2f}" fill="{COLOURS[LAYERS[shape.layer].colour]}"'
    return (
        f'<text x="{x}" y="{y}" {look} text-anchor="{_TEXT_ANCHORS[shape.align]}"{turned}>{escape(shape.text)}</text>'
    )
