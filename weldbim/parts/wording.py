"""The words for bevels and countersinks, which a drawing and a cutting file share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from weldbim.model.joint_lines import Run
from weldbim.parts.contours import Bevel
from weldbim.parts.shapes import Countersink
from weldbim.units import figure

Sizes = Callable[[float], str]  # writes a size in the job's units

FLAT_SIDE = 0.12  # of a run round a tube: a step that is longer is a flat side, and no facet of a round one
FEATHER_EDGE = 0.25  # mm: a root face that is narrower is none
BELOW_HALF = 0.49  # of a step: where two like bevels cannot share evenly, the upper one is the deeper
HALF_GOES_UP = 1e-3  # mm added to a depth, so that it rounds as its dimension does


def saddle_places(run: Run) -> tuple[str, str, str]:
    """Return the words for where a run's angle is widest, where it is square, and where it is narrowest.

    On a round tube, the widest is to one side of the toe, and the sides are not square.
    """
    if run.steps.max() > FLAT_SIDE * run.length:
        return "AT THE TOE", "AT THE SIDES", "AT THE HEEL"
    narrowest = "AT THE HEEL" if run.has_square_sides else "WHERE THE ANGLE IS NARROWEST"
    return "WHERE THE ANGLE IS WIDEST", "WHERE THE ANGLE IS SQUARE", narrowest


def rounded_levels(levels: Sequence[float], step: float) -> list[float]:
    """Round the levels of a wall's lower face, the bottom and top of its root face, and its upper face to a step.

    The root face and the thickness are each the nearest figure, and the bevels share the rest, so that all add up.
    """
    lower, bottom, top, upper = levels
    thickness, root_face = (math.floor((size + HALF_GOES_UP) / step + 0.5) for size in (upper - lower, top - bottom))
    bevelled = bottom - lower + upper - top
    below = math.floor((thickness - root_face) * (bottom - lower) / bevelled + BELOW_HALF) if bevelled > 0 else 0
    return [count * step for count in (0, below, below + root_face, thickness)]


def rounded_bevels(bevels: Sequence[Bevel], thickness: float, step: float) -> tuple[list[Bevel], float]:
    """Return an edge's bevels and its wall's thickness as `rounded_levels` gives them."""
    far, near = (sum(bevel.depth for bevel in bevels if bevel.side == side) for side in ("far", "near"))
    _, bottom, top, upper = rounded_levels([0, far, thickness - near, thickness], step)
    return [replace(bevel, depth=bottom if bevel.side == "far" else upper - top) for bevel in bevels], upper


def bevel_words(bevels: Sequence[Bevel], thickness: float, size: Sizes) -> list[str]:
    """Return a phrase for each bevel of an edge, and then one for its root face."""
    phrases = []
    for bevel in bevels:
        radius = f", R{size(bevel.radius)} AT THE ROOT" if bevel.radius else ""
        phrases.append(
            f"{figure(bevel.angle)}° × {size(bevel.depth + HALF_GOES_UP)} DEEP, {bevel.side.upper()} FACE{radius}"
        )
    root_face = thickness - sum(bevel.depth for bevel in bevels)
    return [*phrases, f"ROOT FACE {size(root_face)}" if root_face > FEATHER_EDGE else "NO ROOT FACE"]


def countersink_words(sink: Countersink, size: Sizes) -> str:
    """Return the words for a countersink or a counterbore."""
    if sink.angle:
        return f"CSK Ø{size(sink.diameter)} × {figure(sink.angle, 0)}°, {sink.side.upper()} FACE"
    return f"C'BORE Ø{size(sink.diameter)} × {size(sink.depth)} DEEP, {sink.side.upper()} FACE"
