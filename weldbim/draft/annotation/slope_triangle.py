"""The small triangle that gives a slope as a rise on a base of 1000, or of 12 on a sheet in inches."""

import numpy as np

from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.row_drawing import LAYER, SPACE
from weldbim.draft.paper.lettering import SMALL
from weldbim.draft.paper.shapes import Block, Shape, Text, line
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, floats, norm, unit
from weldbim.units import INCH, figure, inch_fraction

SLOPE = "SLOPE"  # the name of its block
BASE = {False: 1000.0, True: 12 * INCH}  # true mm, by whether the sheet is in inches
LONG_SIDE = 8.0  # mm of paper: the side that stands for the base
OFF_LINE = (1.2, 3.0, 7.0)  # mm of paper from the sloping line to the triangle
STEP = 4.0  # mm of paper between the places that are tried along the line
MOST_PLACES = 12  # along one line; more would only slow the search


def slope_triangle(middle: Floats, direction: Floats, notation: Notation, *, above: bool = True) -> Block:
    """Draw a slope's triangle with the middle of its sloping side at a point, and its square corner above or below."""
    steep = bool(abs(direction[1]) > abs(direction[0]))
    run, rise = direction * np.sign(direction[1]) / np.abs(direction).max()
    low, high = middle + np.outer([-0.5, 0.5], (run, rise)) * LONG_SIDE
    corner = floats((low[0], high[1]) if above else (high[0], low[1]))
    level_words, upright_words = (_side_words(abs(share), notation) for share in (run, rise))
    outward = 1.0 if corner[0] > middle[0] else -1.0
    level_at = floats((middle[0], corner[1] + (SPACE if above else -SPACE - SMALL)))
    upright_at = floats((corner[0] + outward * SPACE, middle[1] - SMALL / 2))
    # The short side's figure is longer than the side, so it is moved to stand clear of the sloping line.
    if steep:
        level = Text(
            level_words,
            floats((corner[0] - outward * min(abs(run) * LONG_SIDE, 2 * SPACE), level_at[1])),
            LAYER,
            SMALL,
            "left" if outward > 0 else "right",
        )
    else:
        level = Text(level_words, level_at, LAYER, SMALL, "centre")
        upright_at[1] = corner[1] - SMALL / 2 + (-1 if above else 1) * max(rise * LONG_SIDE / 2 - SMALL / 2, 0)
    upright = Text(upright_words, upright_at, LAYER, SMALL, "left" if outward > 0 else "right")
    return Block(SLOPE, corner, (line(LAYER, low, corner, high, closed=True), level, upright), LAYER)


def place_slope_triangle(ends: Floats, free: FreePaper, notation: Notation) -> list[Shape]:
    """Draw the triangle beside a sloping line between two points on paper, as near its middle as there is room.

    Draw nothing if there is no room. The caller then takes that room from `free`.
    """
    direction, length = unit(ends[1] - ends[0]), float(norm(ends[1] - ends[0]))
    up = direction[::-1] * (-1, 1) * np.sign(direction[0])
    reach = max(length - LONG_SIDE, 0) / 2
    places = np.linspace(-reach, reach, min(int(2 * reach / STEP) + 1, MOST_PLACES) | 1)
    for off in OFF_LINE:
        for along in sorted(places, key=abs):
            for side in (1, -1):
                middle = ends.mean(axis=0) + along * direction + side * off * up
                triangle = slope_triangle(middle, direction, notation, above=side > 0)
                if free.has_room_for([triangle]) and not free.crossings([triangle]):
                    return [triangle]
    return []


def slope_words(direction: Floats, notation: Notation) -> str:
    """Say in words what a slope's triangle would."""
    run, rise = (_side_words(share, notation) for share in np.abs(direction) / np.abs(direction).max())
    return f"{'RISES' if direction[0] * direction[1] > 0 else 'FALLS'} {rise} IN {run} TO THE RIGHT"


def _side_words(share: float, notation: Notation) -> str:
    """Write the length of a side that is a share of the base."""
    length = share * BASE[notation.inches]
    return inch_fraction(length) if notation.inches else figure(length, 0)
