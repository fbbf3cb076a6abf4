"""Packing figures and tables on to sheets, with the lettered views in reading order."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from weldbim.draft.paper.shapes import Shape, all_moved, extent
from weldbim.draft.sheet.spare_room import GAP, empty_boxes, fits, spread
from weldbim.geometry.vectors import Floats, floats

INSET = 3.0  # mm from the border


@dataclass(frozen=True, eq=False)
class Piece:
    """Shapes that are placed together, with the shift that each group of them already has."""

    groups: tuple[tuple[Sequence[Shape], Floats], ...]
    box: Floats
    level: float | None = None  # of the member's axis, in a view that may stand in projection with the elevation

    @classmethod
    def of(cls, shapes: Sequence[Shape], level: float | None = None, box: Floats | None = None) -> "Piece":
        """Return the piece for one figure or table. `box` is the extent of its shapes, if that is known."""
        return cls(((shapes, np.zeros(2)),), extent(shapes) if box is None else box, level)

    @property
    def size(self) -> Floats:
        """Its width and its height."""
        return self.box[1] - self.box[0]

    def at(self, corner: Floats) -> list[Shape]:
        """Return the shapes, moved so that their lower left corner is here."""
        return [shape for shapes, shift in self.groups for shape in all_moved(shapes, corner - self.box[0] + shift)]


Page = list[tuple[Piece, Floats]]  # with the lower left corner of each


def stack(pieces: Sequence[Piece]) -> Piece:
    """Join pieces one under another, each keeping its place across the sheet."""
    groups, box, level = list(pieces[0].groups), pieces[0].box, pieces[0].level
    for below in pieces[1:]:
        drop = floats((0, box[0, 1] - GAP - below.box[1, 1]))
        groups += [(shapes, shift + drop) for shapes, shift in below.groups]
        box = np.array([np.minimum(box[0], below.box[0] + drop), np.maximum(box[1], below.box[1] + drop)])
        level = level if below.level is None else below.level + drop[1]
    return Piece(tuple(groups), box, level)


def pack(
    views: Sequence[Piece],
    tables: Sequence[Piece],
    space: Floats,
    title_size: tuple[float, float],
    *,
    loose: Sequence[Piece] = (),
    filler: Sequence[Piece] = (),
) -> list[Page] | None:
    """Return what goes where on each sheet, or None if something is too large for this paper.

    The first view stands at the top left, and the others follow in rows, in order. Tables fill from the bottom right,
    above and beside the title block. `loose` pieces go wherever there is room. `filler` is one more figure in several
    sizes, largest first, for the most room that is left.
    """
    drafts = _fill(views, tables, space, title_size, loose)
    if drafts is None:
        return None
    if filler and not any(draft.add_filler(filler) for draft in _and_a_new_one(drafts)):
        return None
    return [draft.finished() for draft in drafts if draft.boxes]


def count_pages(
    views: Sequence[Piece],
    tables: Sequence[Piece],
    space: Floats,
    title_size: tuple[float, float],
    loose: Sequence[Piece],
) -> int:
    """Return how many sheets `pack` would fill, or 0 if something is too large. Only the pieces' boxes are used."""
    return sum(bool(draft.boxes) for draft in _fill(views, tables, space, title_size, loose) or ())


@dataclass(eq=False)
class _Draft:
    """One sheet as it fills."""

    space: Floats
    title: Floats
    boxes: dict[Piece, Floats] = field(default_factory=dict)
    lead: Piece | None = None
    rows: list[list[Piece]] = field(default_factory=list)
    loose: list[Piece] = field(default_factory=list)

    @property
    def taken(self) -> list[Floats]:
        return [self.title, *self.boxes.values()]

    def add_table(self, piece: Piece) -> bool:
        """Put a table as far right as it will go, and then as low. It may touch the border, as the title block does."""
        (width, height), space = piece.size, self.space + np.array([[0, 0], [INSET, 0]])
        lefts = sorted({space[1, 0] - width, *(box[0, 0] - GAP / 2 - width for box in self.taken)}, reverse=True)
        tops = sorted({space[0, 1] + height, *(box[1, 1] + GAP / 2 + height for box in self.taken)})
        return self._add_at_first_free(piece, [(left, top) for left in lefts for top in tops], space)

    def add_below(self, piece: Piece, top: float, left: float = -np.inf) -> bool:
        """Put a piece as high as it will go under a level, and then as far left as it may."""
        tops = sorted({top, *(min(box[0, 1] - GAP, top) for box in self.taken)}, reverse=True)
        lefts = self._lefts_from(max(left, self.space[0, 0]))
        return self._add_at_first_free(piece, [(left, top) for top in tops for left in lefts], self.space)

    def add_in_order(self, piece: Piece) -> bool:
        """Put a view to the right of the last one; or else begin a row under the last row, or under that view alone."""
        if self.rows:
            (left, bottom), (right, top) = self.boxes[self.rows[-1][-1]]
            if self._add_at_first_free(piece, [(one, top) for one in self._lefts_from(right + GAP)], self.space):
                self.rows[-1].append(piece)
                return True
            lowest = min(self.boxes[other][0, 1] for other in self.rows[-1])
            is_placed = self.add_below(piece, lowest - GAP) or self.add_below(piece, bottom - GAP, left)
        else:
            is_placed = self.add_below(piece, self.space[1, 1])
        if is_placed:
            self.rows.append([piece])
        return is_placed

    def add_loose(self, piece: Piece) -> bool:
        """Put a piece after the views if there is room there, and otherwise in any gap."""
        if self.add_in_order(piece):
            return True
        if self.add_below(piece, self.space[1, 1]):
            self.loose.append(piece)
            return True
        return False

    def add_filler(self, sizes: Sequence[Piece]) -> bool:
        """Put the first of the sizes that fits in the middle of the largest room that holds it."""
        rooms = empty_boxes(self.taken, self.space)
        for piece in sizes:
            for room in (room for room in rooms if (room[1] - room[0] >= piece.size).all()):
                self.boxes[piece] = room.mean(axis=0) + np.outer((-0.5, 0.5), piece.size)
                self.loose.append(piece)
                return True
        return False

    def finished(self) -> Page:
        """Return the page, with its spare room shared between the views."""
        rows, apart = [list(row) for row in self.rows], [[piece] for piece in self.loose]
        beside = self._row_beside_lead()
        if self.lead and not beside:
            apart.append([self.lead])
        self._line_up(beside)
        self._spread(rows, apart, with_first_row=[self.lead] if self.lead and beside else [])
        self._line_up(beside)
        return [(piece, box[0]) for piece, box in self.boxes.items()]

    def _spread(self, rows: list[list[Piece]], apart: list[list[Piece]], with_first_row: list[Piece]) -> None:
        number = {piece: index for index, piece in enumerate(self.boxes)}
        in_rows, others = ([[number[piece] for piece in group] for group in groups] for groups in (rows, apart))
        boxes = np.array([*self.boxes.values(), self.title])
        moved = spread(
            boxes, self.space, rows=in_rows, others=others, with_first_row=[number[one] for one in with_first_row]
        )
        self.boxes = dict(zip(self.boxes, moved, strict=False))

    def _row_beside_lead(self) -> list[Piece]:
        if self.lead and self.rows and self.boxes[self.rows[0][0]][0, 0] > self.boxes[self.lead][1, 0]:
            return self.rows[0]
        return []

    def _line_up(self, row: list[Piece]) -> None:
        """Bring the sections beside the elevation into projection with it, if they have the room."""
        levels = {
            piece: self.boxes[piece][0, 1] + piece.level - piece.box[0, 1]
            for piece in (self.lead, *row)
            if piece and piece.level is not None
        }
        if self.lead not in levels or len(levels) < 2:
            return
        others = [self.title, *(box for piece, box in self.boxes.items() if piece not in levels)]
        floor = max((self.boxes[piece][1, 1] for later in self.rows[1:] for piece in later), default=-np.inf)
        for level in sorted(levels.values(), reverse=True):
            tried = {piece: self.boxes[piece] + (0, level - own) for piece, own in levels.items()}
            in_order = all(tried[piece][0, 1] > floor for piece in row if piece in tried)
            if in_order and fits(np.array(list(tried.values())), others, self.space).all():
                self.boxes |= tried
                return

    def _lefts_from(self, least: float) -> list[float]:
        return sorted({least, *(max(box[1, 0] + GAP, least) for box in self.taken)})

    def _add_at_first_free(self, piece: Piece, top_lefts: list[tuple[float, float]], space: Floats) -> bool:
        width, height = piece.size
        boxes = floats(top_lefts)[:, None] + np.array([(0, -height), (width, 0)])
        free = boxes[fits(boxes, self.taken, space)]
        if len(free):
            self.boxes[piece] = free[0]
        return len(free) > 0


def _fill(
    views: Sequence[Piece],
    tables: Sequence[Piece],
    space: Floats,
    title_size: tuple[float, float],
    loose: Sequence[Piece],
) -> list[_Draft] | None:
    """Place every piece, close together. The first view goes first, so that the tables cannot take its room."""
    title = floats([(space[1, 0] - title_size[0], space[0, 1]), (space[1, 0], space[0, 1] + title_size[1])])
    drafts = [_Draft(space + np.array([[INSET], [-INSET]]), title, lead=views[0])]
    if not drafts[0].add_below(views[0], drafts[0].space[1, 1]):
        return None
    if not all(any(draft.add_table(table) for draft in _and_a_new_one(drafts)) for table in tables):
        return None
    for view in views[1:]:
        last = max((number for number, draft in enumerate(drafts) if draft.rows), default=0)
        if not any(draft.add_in_order(view) for draft in _and_a_new_one(drafts)[last:]):
            return None
    if not all(any(draft.add_loose(piece) for draft in _and_a_new_one(drafts)) for piece in loose):
        return None
    return drafts


def _and_a_new_one(drafts: list[_Draft]) -> list[_Draft]:
    """See that the drafts end with an empty one, and return them."""
    if drafts[-1].boxes:
        drafts.append(_Draft(drafts[0].space, drafts[0].title))
    return drafts
