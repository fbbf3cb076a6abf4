"""A figure: a finished view or detail, with its title and scale under it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from weldbim.draft.paper.lettering import HEADING, LINE_PITCH, TEXT, wrapped
from weldbim.draft.paper.shapes import Shape, Text, extent, line
from weldbim.geometry.vectors import Floats, floats
from weldbim.units import figure

ABOVE_TITLE = 4.0  # mm of paper between a view and its title
ABOVE_RULE = 1.3  # mm of paper between the title and the line under it
BELOW_RULE = 1.2  # mm of paper between that line and the scale
CAPTION_WIDTH = 50.0  # mm of paper that a caption may take under a narrower view


@dataclass(frozen=True, eq=False)
class Figure:
    """Shapes that are placed on a sheet together."""

    shapes: Sequence[Shape]
    whole: bool = False  # a view of the whole length: these line up under each other
    in_line: bool = False  # its heights are those of the elevation, so that it can stand level with it

    @cached_property
    def box(self) -> Floats:
        """The corners of the paper that it takes."""
        return extent(self.shapes)


def with_title(shapes: Sequence[Shape], title: str, scale: float | str, captions: Sequence[str] = ()) -> list[Shape]:
    """Return the shapes with an underlined title centred below them, over the scale or a remark in its place.

    The captions go under that.
    """
    (left, bottom), (right, _) = extent(shapes)
    ratio = scale if isinstance(scale, str) else f"1:{figure(scale)}" if scale >= 1 else f"{figure(1 / scale)}:1"
    heading = Text(title, floats(((left + right) / 2, bottom - ABOVE_TITLE - HEADING)), height=HEADING, align="centre")
    (start, _), (end, _) = extent([heading])
    level = heading.at[1] - ABOVE_RULE
    rows = [ratio, *(row for words in captions for row in wrapped(words, max(right - left, CAPTION_WIDTH), TEXT))]
    below = floats((heading.at[0], level - BELOW_RULE - TEXT))
    return [
        *shapes,
        heading,
        line("TEXT", (start, level), (end, level)),
        *(Text(row, below - (0, index * LINE_PITCH * TEXT), align="centre") for index, row in enumerate(rows)),
    ]
