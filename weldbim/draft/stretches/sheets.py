"""The pages of an assembly that is drawn in stretches: first its key and its lists, and then each stretch."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from weldbim.draft.annotation.callouts import Callout
from weldbim.draft.paper.shapes import Shape
from weldbim.draft.sheet.arrange import Arrangement, Paper
from weldbim.draft.sheet.notes import all_notes, draw_note_blocks, failure_notes, general_notes
from weldbim.draft.sheet.packing import Piece
from weldbim.draft.sheet.places import draw_places
from weldbim.draft.sheet.tables import bolt_lists, parts_list, weld_schedule
from weldbim.draft.stretches.datum import draw_breaks, find_datum
from weldbim.draft.stretches.dimensions import plan_stretch
from weldbim.draft.stretches.divide import ACROSS, Region, divide
from weldbim.draft.stretches.key import Key
from weldbim.draft.stretches.match_lines import with_sheet_numbers
from weldbim.draft.stretches.stretch import Stretch, stretches_of
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.draw import DrawnViews
from weldbim.draft.views.preparation_detail import draw_preparations
from weldbim.draft.views.whole_views import section_depth, whole_views
from weldbim.errors import WeldbimError
from weldbim.geometry.vectors import Floats, floats
from weldbim.model.jobs import Assembly, Job
from weldbim.model.marks import number_ranges
from weldbim.model.parallel_map import Each

ROUND_THE_STEEL = floats((140.0, 240.0))  # mm of the room's width and height, for figures, labels and the title block
LEAST_SHARES = floats((0.45, 0.35))  # of the room's width and height, that the steel has even on small paper
ROOM_SHARES = floats([(1, 1), (0.65, 1), (0.65, 0.65)])  # of what that leaves, tried until no stretch loses its scale
SCALE_RANGE = (10.0, 50.0)  # 1:n: the largest and the smallest that stretches are meant to be drawn at
LEGIBLE_SECTION = 5.0  # mm of paper: the least depth of the main part, within that range
MOST_STEPS_DOWN = 2  # of scale, that a stretch gives up to fit on its paper
FOR_LAST_ROW = 35.0  # mm: a table may pass its height by one row, and a row of many marks is about this tall
RANGES_IN_A_ROW = 3  # of the marks in a tail: a large assembly's are long, and seldom in one run
MOST_LETTERS = 120  # of the marks in one row of the weld list


@dataclass(frozen=True, eq=False)
class StretchPage:
    """What is on one sheet, apart from its frame. The first sheets have no stretch."""

    paper: Paper
    shapes: tuple[Shape, ...]
    scale: float
    stretch: Stretch | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Stretcher:
    """A drawer of one job's assemblies in stretches.

    All of an assembly's sheets take the first of `papers` that holds each stretch on one, or else the last. The
    `larger` ones are for a view that is too large for that.
    """

    job: Job
    notation: Notation
    scales: Sequence[float]
    papers: Sequence[Paper]
    larger: Sequence[Paper]

    def pages(self, assembly: Assembly, each: Each) -> list[StretchPage]:
        """Return an assembly's pages in order. `each` may share the stretches among processes."""
        for share in ROOM_SHARES:
            stretches, scale = self._divide(assembly, share)
            draw = partial(_draw_stretch, self.notation, self.scales, scale, self.papers[-1])
            items = [(one, self._stretch_notes(one)) for one in stretches]
            drawn = each(draw, items, lambda item: len(item[0].assembly.joints))
            if all(own_scale == scale for _, own_scale in drawn):
                break
        holding = (paper for paper in self.papers[:-1] if all(one.count_pages(paper) == 1 for one, _ in drawn))
        paper = next(holding, self.papers[-1])
        own = {one: self._lay_out(*result, paper, one) for one, result in zip(stretches, drawn, strict=True)}
        front, sheets = self._front_pages(assembly, own, paper, scale)
        first = {number: numbers[0] for number, numbers in sheets.items()}
        return front + [
            replace(page, shapes=tuple(with_sheet_numbers(shape, first) for shape in page.shapes))
            for pages in own.values()
            for page in pages
        ]

    def _divide(self, assembly: Assembly, share: Floats) -> tuple[list[Stretch], float]:
        """Return stretches that fit in a share of the room at a legible scale, and the largest scale that suits all.

        A smaller scale is taken if it saves slicing the assembly's depth, or saves stretches that have no weld.
        """
        largest, smallest = SCALE_RANGE
        usual = [scale for scale in self.scales if largest <= scale <= smallest]
        legible = max((one for one in usual if section_depth(assembly) / one >= LEGIBLE_SECTION), default=usual[0])
        space = np.ptp(self.papers[-1].space, axis=0)
        room = share * np.maximum(space - ROUND_THE_STEEL, LEAST_SHARES * space)
        datum, smaller = find_datum(assembly), [scale for scale in usual if scale >= legible]
        tries = (divide(assembly, room * scale, datum, self.notation.inches) for scale in smaller)
        regions = min(tries, key=_awkwardness)
        sizes = np.array([np.ptp(region.steel, axis=0) for region in regions])
        least = max(sizes[:, 0].max() / room[0], sizes[:, 1:].sum(axis=1).max() / room[1])
        return stretches_of(assembly, regions), next((scale for scale in usual if scale >= least), usual[-1])

    def _lay_out(
        self, arrangement: Arrangement, scale: float, paper: Paper, stretch: Stretch | None = None
    ) -> list[StretchPage]:
        for one in (paper, *self.larger):
            if pages := arrangement.pages(one):
                placed = (tuple(shape for piece, corner in page for shape in piece.at(corner)) for page in pages)
                return [StretchPage(one, shapes, scale, stretch) for shapes in placed]
        raise WeldbimError("Its views do not fit on the largest sheet. Please report this.")

    def _front_pages(
        self, assembly: Assembly, own: Mapping[Stretch, Sequence[StretchPage]], paper: Paper, scale: float
    ) -> tuple[list[StretchPage], dict[int, range]]:
        """Return the pages of the key and the lists, and the numbers of each stretch's sheets, which follow them."""
        room, notation = np.ptp(paper.space, axis=0), self.notation
        tallest = room[1] - paper.title_size[1] - FOR_LAST_ROW
        notes = [*dict.fromkeys(all_notes(assembly, self.job, notation)), _datum_note(assembly)]
        lists = [
            *draw_note_blocks(notes, notation, tallest),
            *parts_list(assembly, notation, tallest),
            *bolt_lists(assembly, notation, tallest),
            *draw_places(assembly, self.job),
        ]
        welds = weld_schedule(assembly, notation, tallest, MOST_LETTERS)
        count = 1
        while True:  # the key gives sheets' numbers, which depend on how many pages it and the lists take
            starts = np.cumsum([count + 1, *map(len, own.values())]).tolist()
            sheets = {one.number: range(*starts[index : index + 2]) for index, one in enumerate(own)}
            key = Key(list(own), sheets, find_datum(assembly), notation)
            key_scale, figures = key.figures(room, self.scales, scale)
            tables = [Piece.of(table) for table in (*lists, *key.tables(tallest), *welds)]
            pages = self._lay_out(Arrangement(figures, tables, []), key_scale, paper)
            if len(pages) <= count:
                blank = [StretchPage(paper, (), key_scale)] * (count - len(pages))
                return pages + blank, sheets
            count = len(pages)

    def _stretch_notes(self, stretch: Stretch) -> list[Piece]:
        tallest = np.ptp(self.papers[-1].space[:, 1]) - self.papers[-1].title_size[1] - FOR_LAST_ROW
        notes = [*general_notes(stretch.assembly, self.job, self.notation), *_scope_notes(stretch)]
        return [Piece.of(block) for block in draw_note_blocks(notes, self.notation, tallest)]


def _draw_stretch(
    notation: Notation, scales: Sequence[float], first_scale: float, paper: Paper, item: tuple[Stretch, list[Piece]]
) -> tuple[Arrangement, float]:
    """Draw a stretch, and return it with its scale. That is smaller than the first only if it has to be."""
    stretch, notes = item
    details = [Piece.of(one.shapes) for one in draw_preparations(stretch.assembly, notation)]
    for scale in [scale for scale in scales if scale >= first_scale][: MOST_STEPS_DOWN + 1]:
        whole = [stretch.cropped(view) for view in whole_views(scale, ())]
        views = DrawnViews.of(stretch.assembly, whole, scales, notation, partial(plan_stretch, stretch, notation))
        for view in (*views.whole, *views.local):
            view.callouts = [_within(stretch, callout) for callout in view.callouts]
        figures = [replace(one, shapes=[*one.shapes, *draw_breaks(one.shapes, scale)]) for one in views.figures()]
        arrangement = Arrangement(figures, notes, details)
        if arrangement.count_pages(paper):
            break
    return arrangement, scale


def _awkwardness(regions: Sequence[Region]) -> tuple[int, int]:
    """Return the number of bands that some regions slice an assembly into, and the number of them with no weld."""
    bands = {tuple(region.box[:, ACROSS:].ravel()) for region in regions}
    return len(bands), sum(not len(region.joints) for region in regions)


def _within(stretch: Stretch, callout: Callout) -> Callout:
    """Return a callout whose tail, if it is for several joints, says that they are those of this stretch."""
    is_typical = len({joint for joint, _ in callout.places}) > 1
    scope = (*callout.scope, f"IN STRETCH {stretch.number}") if is_typical else callout.scope
    return replace(callout, scope=scope, ranges_in_a_row=RANGES_IN_A_ROW)


def _datum_note(assembly: Assembly) -> str:
    return (
        f"The DATUM is the left end of the main part, {assembly.parts[0].mark}, at its lowest and nearest edges. "
        "It is the dot in the key on sheet 1. Figures that run from a small circle are measured from it."
    )


def _scope_notes(stretch: Stretch) -> Iterator[str]:
    """Yield the notes that say what a stretch's figures are measured from, and what its symbols stand for."""
    yield _datum_note(stretch.assembly)
    yield (
        f"TYP, ALL, counts and the letters of views are for STRETCH {stretch.number} ONLY, within its match lines. "
        "A joint beyond them has its own symbol on another sheet. Do not cut a part at a match line."
    )
    if stretch.passing:
        marks = number_ranges(stretch.passing, "W")
        yield f"Long joints run on through the match lines. The index of welds gives the sheet for {marks}."
    yield from failure_notes(stretch.assembly)
    yield "The key, the lists and the OTHER NOTES start on sheet 1."
