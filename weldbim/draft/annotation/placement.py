"""Finding room on a view for everything that hangs on a leader."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import shapely

from weldbim.draft.annotation.ink import Ink, as_linestrings, overlapping, path_of, steps_of
from weldbim.draft.annotation.slope_triangle import SLOPE
from weldbim.draft.paper.shapes import Block, Curve, Dimension, Line, Shape, Text, extent, flattened
from weldbim.geometry.vectors import Bools, Floats, Ints, norm

CLEARANCE = 0.9  # mm round every label, so that it does not seem to touch a line
LEADER_CLEARANCE = 0.5  # mm from a leader to any other leader or label, so that they print apart
OUTLINE_GRID = 0.02  # mm: outlines are snapped to this, so that ends that nearly meet enclose the steel
_ALL_ROUND = CLEARANCE * np.array([-1, -1, 1, 1])
BEAD_LAYERS = ("WELD-BEAD", "WELD-FAIL")

# The leaders that are tried.
LENGTHS = np.array([7.0, 10, 14, 19, 25, 32, 41, 52, 66, 85])  # mm
ANGLES = np.radians([quadrant + lean for quadrant in (0, 90, 180, 270) for lean in (22, 45, 68)])
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
WELL_WITHIN = 0.25  # cosine: a leader keeps 14° inside its bounds, so that its side of the joint is plain
LEAST_SLOPE = 0.3  # sine: a leader under 17° from level would be taken for its reference line
LEAN_BACK = 0.05  # sine: a leader that leans back by over 3° would come up under its own reference line
KINK = 4.0  # mm from the tip to the break of a broken arrow
KINK_TURN = np.radians(40)
BROKEN_EXTRA = 3.0  # mm that a broken arrow is longer, so that it shows beyond its break
AT_THE_TIP = 0.1  # of the way to the kink: an outline this near the tip is the one pointed at, and is not crossed
TRIED_AT_ONCE = 240  # leaders whose labels are tested for room together
WEIGHED_FIRST = 12  # of those with room: the cheapest, one of which usually rules out most of the rest

# Costs, as mm of extra leader.
CROSSES_OUTLINE = 2.5
CROSSES_EXTENSION = 12.0
CROSSES_A_ROW = 50.0  # more for an extension line that is crossed off the steel, on its way to its row
CROSSES_DIMENSION = 60.0  # for each line of a dimension that stands within the view
CROSSES_THE_MEASURE = 90.0  # more for its dimension line, so that an extension line is crossed instead
CROSSES_WELD = 30.0  # for a note's leader, which would seem to belong to the weld
CROSSES_WORDS = 200.0
ON_THE_STEEL = 22.0
AMONG_DIMENSIONS = 14.0
OFF_THE_DIAGONAL = 3.0  # for an upright leader; one at 45° costs nothing


@dataclass(frozen=True, eq=False)
class Target:
    """A point that a leader may touch."""

    tip: Floats
    bounds: tuple[Floats, ...] = ()  # it leaves within 90° of each of these directions
    cost: float = 0.0  # mm of leader
    broken: bool = False  # the leader has a kink, as a bevel's arrow does

    def leaders(self, way: int) -> tuple[Floats, Floats]:
        """Return the leaders to try, as from the origin, and their costs, for one way that the label may lie."""
        return _leaders_from_origin(self._directions, self.broken, way)

    @cached_property
    def _directions(self) -> tuple[bool, ...]:
        return tuple(directions_within(self.bounds).tolist()) if self.bounds else (True,) * len(DIRECTIONS)


@dataclass(frozen=True, eq=False)
class Spot:
    """The place that was found for a label."""

    target: int  # the index of the one that its leader touches
    leader: Floats  # from the tip to the elbow
    way: int  # 1 where the label lies to the right of the elbow, -1 to the left
    cost: float


class LabelSpace:
    """The lines, dimensions and labels that are on a view so far, among which a new label has to find room."""

    def __init__(self, drawn: Sequence[Shape], extensions: Sequence[Floats] = ()) -> None:
        self.body = extent(drawn)
        self._ink = Ink.of(drawn) + Ink(steps_of(extensions))
        outlines = _strokes(shape for shape in drawn if shape.layer == "OUTLINE")
        dimensions = _strokes(shape for shape in drawn if isinstance(shape, Dimension))
        self._dimensions = shapely.STRtree(dimensions)
        beads = flattened(shape for shape in drawn if shape.layer in BEAD_LAYERS)
        self._welds = shapely.STRtree(as_linestrings([path_of(one) for one in beads if isinstance(one, Line | Curve)]))
        self._obstacles = _obstacles(drawn, outlines, as_linestrings(extensions), dimensions)
        closing = [*outlines, *_strokes(shape for shape in drawn if shape.layer == "BREAK")]
        self._steel = shapely.STRtree(
            shapely.get_parts(shapely.polygonize([shapely.union_all(closing, grid_size=OUTLINE_GRID)]))
        )
        self._labels = np.empty((0, 4))
        self._leaders = Ink(steps_of([]))
        self._taken: tuple[shapely.Geometry, ...] = ()  # the labels and the leaders

    def trial(self) -> "LabelSpace":
        """Return a copy to try labels on."""
        return copy.copy(self)

    def with_ink(self, shapes: Sequence[Shape]) -> "LabelSpace":
        """Return a copy in which labels also keep clear of these shapes."""
        label_space = self.trial()
        label_space._ink = self._ink + Ink.of(shapes)
        return label_space

    def take(self, label: Floats, leader: Floats | None = None) -> None:
        """Reserve the room for a label's box and its leader."""
        self._labels = np.vstack([self._labels, label.ravel()])
        self._taken += (shapely.box(*label.ravel()),)
        if leader is not None:
            self._leaders += Ink(steps_of([leader]))
            self._taken += (shapely.linestrings(leader),)

    def free(self, boxes: Floats) -> Bools:
        """Tell whether each box is clear of all lines and labels."""
        return self.clear_of_lines(boxes) & self.clear_of_labels(boxes)

    def clear_of_lines(self, boxes: Floats) -> Bools:
        """Tell whether each box is clear of what was drawn before any label."""
        return ~self._ink.strikes(boxes.reshape(-1, 4) + _ALL_ROUND)

    def clear_of_labels(self, boxes: Floats) -> Bools:
        """Tell whether each box is clear of the labels and leaders that have been placed."""
        if not self._taken:
            return np.ones(len(boxes), dtype=bool)
        with_clearance = boxes.reshape(-1, 4) + _ALL_ROUND
        clear = ~self._leaders.strikes(with_clearance)
        clear[overlapping(with_clearance, self._labels)[0]] = False
        return clear

    def passes_labels(self, leaders: Floats) -> Bools:
        """Tell whether each leader keeps clear of the labels and leaders that have been placed."""
        clear = np.ones(len(leaders), dtype=bool)
        if self._taken:
            taken = shapely.STRtree(self._taken)
            clear[taken.query(shapely.linestrings(leaders), predicate="dwithin", distance=LEADER_CLEARANCE)[0]] = False
        return clear

    def crosses_dimension(self, leader: Floats) -> bool:
        """Tell whether a leader runs through a dimension that stands within the view."""
        return bool(len(self._dimensions.query(shapely.linestrings(leader), predicate="intersects")))

    def penalties(self, leaders: Floats, labels: Floats) -> Floats:
        """Return the cost of what each leader crosses and its label lies on."""
        past_tip = leaders.copy()
        past_tip[:, 0] += (leaders[:, 1] - leaders[:, 0]) * AT_THE_TIP
        penalties = np.zeros(len(leaders))
        tree, costs = self._obstacles
        crossing, crossed = tree.query(shapely.linestrings(past_tip), predicate="intersects")
        penalties += np.bincount(crossing, weights=costs[crossed], minlength=len(leaders))
        middles = (labels[:, 0] + labels[:, 1]) / 2
        penalties[self._steel.query(shapely.points(middles), predicate="intersects")[0]] += ON_THE_STEEL
        return penalties

    def crossing_welds(self, leaders: Floats) -> Ints:
        """Return the indices of the leaders that cross a weld."""
        return np.unique(self._welds.query(shapely.linestrings(leaders), predicate="intersects")[0])


class Search:
    """Every place that one label might go, the cheapest leader first. Each array has a row for each place.

    What the drawing adds to a place's cost is worked out only if it is wanted, and is kept for the next time that the
    label is placed among other labels.
    """

    def __init__(
        self, targets: Sequence[Target], boxes: Sequence[dict[int, Floats]], drawing: LabelSpace, is_note: bool
    ) -> None:
        self._targets, self._drawing, self._is_note = targets, drawing, is_note
        owners = [(index, way) for index in range(len(targets)) for way in boxes[index]]
        found = [targets[index].leaders(way) for index, way in owners]
        owner = np.repeat(np.arange(len(owners)), [len(costs) for _, costs in found])
        tips = np.reshape([targets[index].tip for index, _ in owners], (-1, 1, 2))
        self._leaders = tips[owner] + np.concatenate([np.empty((0, 3, 2)), *(paths for paths, _ in found)])
        self._boxes = (
            self._leaders[:, -1:] + np.reshape([boxes[index][way] for index, way in owners], (-1, 2, 2))[owner]
        )
        self._owners = np.reshape(owners, (-1, 2))[owner]  # the index of the target, and the way
        costs = np.concatenate([[], *(costs for _, costs in found)])
        costs = np.array([targets[index].cost for index, _ in owners])[owner] + costs
        left, bottom = drawing.body[0]
        self._costs = costs + AMONG_DIMENSIONS * ((self._boxes[:, 0, 0] < left) | (self._boxes[:, 0, 1] < bottom))
        self._order = np.argsort(self._costs, kind="stable")
        self._clear: dict[int, Ints] = {}  # the places in each batch whose labels lie on no line
        self._totals = np.full(len(costs), np.nan)

    def cheapest(self, label_space: LabelSpace) -> Spot | None:
        """Return the cheapest place that the labels in a trial of the drawing leave, or None if there is no room."""
        best, least = None, np.inf
        # Penalties only add to a cost, so the search can stop at the first place that starts dearer than the best.
        for start in range(0, len(self._order), TRIED_AT_ONCE):
            if self._costs[self._order[start]] >= least:
                break
            batch = self._clear_of_lines(start)
            batch = batch[label_space.clear_of_labels(self._boxes[batch])]
            for some in (batch[:WEIGHED_FIRST], batch[WEIGHED_FIRST:]):
                place = self._first_to_pass(self._cheaper_than(least, some), label_space)
                if place is not None:
                    best, least = place, float(self._totals[place])
        if best is None:
            return None
        index, way = self._owners[best].tolist()
        return Spot(index, self._leaders[best] if self._targets[index].broken else self._leaders[best, ::2], way, least)

    def _first_to_pass(self, places: Ints, label_space: LabelSpace) -> int | None:
        """Return the cheapest of some places whose leader passes the other labels. That is usually the cheapest."""
        places = places[np.argsort(self._totals[places], kind="stable")]
        for some in (places[:1], places[1:]):
            if len(some) and len(passing := some[label_space.passes_labels(self._leaders[some])]):
                return int(passing[0])
        return None

    def _clear_of_lines(self, start: int) -> Ints:
        if start not in self._clear:
            batch = self._order[start : start + TRIED_AT_ONCE]
            self._clear[start] = batch[self._drawing.clear_of_lines(self._boxes[batch])]
        return self._clear[start]

    def _cheaper_than(self, least: float, places: Ints) -> Ints:
        """Return those of some places that cost less than `least` with their penalties."""
        places = places[self._costs[places] < least]
        if len(new := places[np.isnan(self._totals[places])]):
            self._totals[new] = self._costs[new] + self._drawing.penalties(self._leaders[new], self._boxes[new])
            if self._is_note:
                self._totals[new[self._drawing.crossing_welds(self._leaders[new])]] += CROSSES_WELD
        return places[self._totals[places] < least]


def _obstacles(
    drawn: Sequence[Shape],
    outlines: list[shapely.Geometry],
    extensions: list[shapely.Geometry],
    dimensions: list[shapely.Geometry],
) -> tuple[shapely.STRtree, Floats]:
    """Return all that a leader should not cross, and what it costs to cross each."""
    steel = shapely.box(*shapely.total_bounds(outlines)) if len(outlines) else shapely.Polygon()
    kinds = [
        (outlines, CROSSES_OUTLINE),
        (extensions, CROSSES_EXTENSION),
        (shapely.difference(extensions, steel).tolist(), CROSSES_A_ROW),
        (dimensions, CROSSES_DIMENSION),
        (as_linestrings([one.measuring_line for one in drawn if isinstance(one, Dimension)]), CROSSES_THE_MEASURE),
        (_strokes(shape for shape in drawn if isinstance(shape, Block) and shape.name == SLOPE), CROSSES_DIMENSION),
        (_strokes(shape for shape in flattened(drawn) if isinstance(shape, Text)), CROSSES_WORDS),
    ]
    costs = np.array([cost for found, cost in kinds for _ in found])
    return shapely.STRtree([one for found, _ in kinds for one in found]), costs


def directions_within(bounds: tuple[Floats, ...]) -> Bools:
    """Tell whether each of `DIRECTIONS` lies well within 90° of all the bounds."""
    return (np.array(bounds).reshape(-1, 2) @ DIRECTIONS.T > WELL_WITHIN).all(axis=0)


@cache
def _leaders_from_origin(directions: tuple[bool, ...], broken: bool, way: int) -> tuple[Floats, Floats]:
    """Return leaders in the allowed directions, each as its tip, its kink and its elbow, and what each costs."""
    allowed = np.array(directions)
    first = second = DIRECTIONS[allowed]
    if broken:
        turns = np.concatenate([ANGLES[allowed] + KINK_TURN, ANGLES[allowed] - KINK_TURN])
        first, second = np.tile(first, (2, 1)), np.column_stack([np.cos(turns), np.sin(turns)])
    usable = (np.abs(second[:, 1]) > LEAST_SLOPE) & (second[:, 0] * way > -LEAN_BACK)
    first, second = first[usable], second[usable]
    lengths = LENGTHS + (BROKEN_EXTRA if broken else 0.0)
    kinks = np.repeat(KINK * first, len(lengths), axis=0)
    elbows = kinks + (second[:, None] * (lengths - KINK)[:, None]).reshape(-1, 2)
    slant = np.repeat(np.abs(np.abs(second[:, 0]) - np.abs(second[:, 1])), len(lengths))
    leaders = np.stack([0 * kinks, kinks, elbows], axis=1)
    return leaders, norm(elbows - kinks) + OFF_THE_DIAGONAL * slant


def _strokes(shapes: Iterable[Shape]) -> list[shapely.Geometry]:
    return Ink.of(shapes).geometries
