"""Arranging an assembly's figures on its paper."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from weldbim.draft.paper.shapes import rectangle
from weldbim.draft.sheet.border import STRIP_SIZE, TITLE_SIZE
from weldbim.draft.sheet.packing import Page, Piece, count_pages, pack, stack
from weldbim.draft.views.figure import Figure
from weldbim.geometry.vectors import Floats

ISOMETRIC_SHARE = 0.24  # of the room's width: the most that the isometric view takes


@dataclass(frozen=True, eq=False)
class Paper:
    """A size of sheet, and the corners of the room on it. A bare one goes in an office's frame."""

    name: str
    size: tuple[float, float]
    space: Floats
    bare: bool = False

    @property
    def width(self) -> float:
        """The width of the room on it."""
        return float(np.ptp(self.space[:, 0]))

    @property
    def title_size(self) -> tuple[float, float]:
        """The room that its title block and revision table take."""
        return STRIP_SIZE if self.bare else TITLE_SIZE


@dataclass(frozen=True, eq=False)
class Arrangement:
    """All that goes on an assembly's sheets."""

    figures: Sequence[Figure]  # the whole views from the top down, and then the others in the order that they are read
    tables: Sequence[Piece]
    loose: Sequence[Piece]  # details that have no letter
    isometric: Sequence[Piece] = ()  # in several sizes, the largest first
    _counts: dict[Paper, int] = field(default_factory=dict, init=False)

    @cached_property
    def views(self) -> list[Piece]:
        """The views as pieces. Those in projection with the elevation above and below it are one."""
        pieces = [Piece.of(one.shapes, 0.0 if one.in_line else None, one.box) for one in self.figures]
        count = sum(figure.whole for figure in self.figures)
        return [stack(pieces[:count]), *pieces[count:]] if count else pieces

    def with_whole_views(self, size: Floats) -> "Arrangement":
        """Return the arrangement as it would be if its whole views took another size, for counting its sheets."""
        stand_in = Figure([rectangle("OUTLINE", np.array([0 * size, size]))], whole=True)
        return replace(self, figures=[stand_in, *(figure for figure in self.figures if not figure.whole)])

    def count_pages(self, paper: Paper) -> int:
        """Return the sheets that it takes, or 0 if something is too large."""
        if paper not in self._counts:
            loose = [*self.loose, *self.isometric[-1:]]
            self._counts[paper] = count_pages(self.views, self.tables, paper.space, paper.title_size, loose)
        return self._counts[paper]

    def pages(self, paper: Paper) -> list[Page]:
        """Return what goes where on each sheet."""
        small = [piece for piece in self.isometric[:-1] if piece.size.max() <= ISOMETRIC_SHARE * paper.width]
        filler = [*small, *self.isometric[-1:]]
        return pack(self.views, self.tables, paper.space, paper.title_size, loose=self.loose, filler=filler) or []
